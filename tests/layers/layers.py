"""Compares the includes of each folder with what its targets link."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

INCLUDE = re.compile(r'^\s*#\s*include\s*(?:"(.*)"|<(llvm(?:-c)?/.*)>)', re.M)
LLVM = "subsume_llvm"


@dataclass
class Target:
    folder: str
    links: list[str]
    # Those of its links whose headers its users may include too.
    public: list[str]


class LinkGraph:
    def __init__(self, build: Path) -> None:
        self.targets = {}
        for line in (build / "link_graph.txt").read_text().splitlines():
            name, folder, links, public = line.split("\t")
            self.targets[name] = Target(folder, links.split(";"),
                                        public.split(";"))

    def reached(self, name: str, privately: bool) -> set[str]:
        """The project's targets that `name` links, itself among them."""
        found, pending = {name}, list(self.targets[name].links)
        while pending:
            other = pending.pop()
            if other in self.targets and other not in found:
                found.add(other)
                target = self.targets[other]
                pending += target.links if privately else target.public
        return found

    def folder_of(self, path: Path) -> str:
        """The nearest folder above a file that has a target."""
        folders = {target.folder for target in self.targets.values()}
        return next((str(each) for each in path.parents
                     if str(each) in folders), "")

    def breaches(self, path: Path, text: str) -> Iterator[str]:
        """`path` is from the project's root."""
        own = self.folder_of(path)
        visible = {other for name, target in self.targets.items()
                   if target.folder == own
                   for other in self.reached(name, privately=False)}
        folders = {self.targets[name].folder for name in visible}
        for local, llvm in INCLUDE.findall(text):
            if (LLVM not in visible if llvm else ".." in local
                    or self.folder_of(Path(local)) not in folders):
                yield f"{path} includes {local or llvm}, and does not link it"

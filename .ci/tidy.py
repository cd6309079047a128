#!/usr/bin/env python3
"""Runs clang-tidy on every source file of a build, or on some folders' files.

Nearly all of its time goes to the headers of the standard library, so the
files of a folder are linted as one translation unit. A file whose private
names clash with another's waits for a further unit.
"""

import argparse
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

Flags = tuple[str, ...]


def groups_of(build: Path) -> dict[tuple[Path, Flags], list[Path]]:
    """The project's source files, by folder and by compiler flags."""
    groups = defaultdict(list)
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source = Path(entry["file"])
        words = shlex.split(entry["command"])
        if not source.is_relative_to(build):
            # The build's compiler may have warnings that Clang lacks.
            flags = (*words[1:words.index("-o")],
                     "-Wno-unknown-warning-option")
            groups[source.parent, flags].append(source)
    return groups


def run_on(sources: list[Path], command: list[str],
           flags: Flags) -> subprocess.CompletedProcess[str]:
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as unit:
        unit.writelines(f'#include "{path}" // NOLINT\n' for path in sources)
        unit.flush()
        return subprocess.run(
            [command[0], unit.name, *command[1:], *flags], text=True,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)


def compatible(sources: list[Path], flags: Flags) -> list[Path]:
    """Some of `sources`, the first among them, that compile as one."""
    while len(sources) > 1:
        trial = run_on(sources, ["clang++-19", "-fsyntax-only",
                                 "-ferror-limit=0"], flags)
        if trial.returncode == 0:
            break
        blamed = re.findall(r"^(.*?):\d+:\d+: error", trial.stdout, re.M)
        rest = [path for path in sources[1:] if str(path) not in blamed]
        sources = [sources[0], *rest][:len(sources) - 1]
    return sources


def lint(sources: list[Path], flags: Flags) -> bool:
    clean = True
    while sources:
        unit = compatible(sources, flags)
        report = run_on(unit, [
            "clang-tidy-19", "--quiet", f"--config-file={ROOT}/.clang-tidy",
            f"--header-filter=^{re.escape(str(ROOT))}/", "--"], flags)
        if report.returncode != 0:
            print(report.stdout, flush=True)
            clean = False
        sources = [path for path in sources if path not in unit]
    return clean


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a configured build folder")
    parser.add_argument("folders", type=Path, nargs="*", default=[ROOT])
    parser.add_argument("-j", "--jobs", type=int, default=os.cpu_count())
    arguments = parser.parse_args()
    groups = groups_of(arguments.build.resolve())
    with ThreadPoolExecutor(arguments.jobs) as pool:
        results = [pool.submit(lint, sources, flags)
                   for (folder, flags), sources in groups.items()
                   if any(folder.is_relative_to(wanted.resolve())
                          for wanted in arguments.folders)]
    return 0 if results and all(result.result() for result in results) else 1


if __name__ == "__main__":
    sys.exit(main())

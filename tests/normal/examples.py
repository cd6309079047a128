"""The definitions of the bundled examples, and open calls of them."""

import random
import re
from pathlib import Path

from asking import Program

FOLDER = Path(__file__).resolve().parents[2] / "examples"


def split_type(text: str) -> list[str]:
    """The parameters and the result of a printed type, or of the first of an
    overloaded name's, each as the name that it starts with or as ''."""
    if re.match(r"\(.*\) & \(", text):
        text = text[1:text.index(") & (")]
    while re.search(r"\([^()]*\)", text):
        text = re.sub(r"\([^()]*\)", "?", text)
    return ["" if "*" in part else re.split(r"[ ^?]", part)[0]
            for part in text.split(" -> ")]


class Example:
    def __init__(self, subsume: str, path: Path) -> None:
        self.program = Program(subsume, path.parent.name, [f'import "{path}"'])
        self.text = re.sub(r"--.*", "", path.read_text(encoding="utf-8"))
        self.names = sorted(set(re.findall(
            r"^(?:def rec|def|fun|and) ([a-z][\w']*)", self.text, re.M)))

    def signatures(self, names: list[str]) -> dict[str, list[str]]:
        answers = self.program.ask([f"typeof({name})" for name in names])
        return {name: split_type(answer.text)
                for name, answer in zip(names, answers) if not answer.error}

    def open_calls(self, chance: random.Random) -> list[str]:
        """For a nominal calculus. Their types may not fit."""
        constructors = self.signatures(sorted(
            {"Z", "S", *re.findall(r"[=|] *([A-Z][\w']*)", self.text)}))
        variables: list[str] = []

        def argument(wanted: str, depth: int) -> str:
            fitting = [name for name, parts in constructors.items()
                       if parts[-1] == wanted]
            if depth == 0 or not fitting or chance.random() < 0.3:
                variables.append(f"a{len(variables)}")
                return variables[-1]
            return applied(name := chance.choice(fitting), constructors[name],
                           depth - 1)

        def applied(name: str, parts: list[str], depth: int) -> str:
            arguments = (argument(part, depth) for part in parts[:-1])
            return f"({' '.join([name, *arguments])})"

        calls = []
        for name, parts in self.signatures(self.names).items():
            for depth in range(3):
                variables.clear()
                call = applied(name, parts, depth)
                if variables:
                    calls.append(f"\\{' '.join(variables)}. {call}")
        return calls


def examples(subsume: str, calculus: str) -> list[Example]:
    return [Example(subsume, path)
            for path in sorted((FOLDER / calculus).glob("*.sub"))]

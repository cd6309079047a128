"""Running a command, and comparing what it did with what it should do."""

import difflib
import os
import re
import signal
import subprocess
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


class Failure(Exception):
    """A test has failed, for the reason given."""


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    def then(self, later: "Outcome") -> "Outcome":
        return Outcome(later.status, self.out + later.out,
                       self.err + later.err)


@dataclass
class Harness:
    subsume: Path
    update: bool
    only: str
    timeout: float

    def wants(self, way: str) -> bool:
        return re.search(self.only, way) is not None

    def run(self, command: list[str], folder: Path, stdin: str = "",
            env: dict[str, str] | None = None) -> Outcome:
        """Runs `command` with the compiler under test first on the path."""
        path = f"{self.subsume.parent}{os.pathsep}{os.environ['PATH']}"
        pipe = subprocess.PIPE
        with subprocess.Popen(
                command, cwd=folder, stdin=pipe, stdout=pipe, stderr=pipe,
                env={**os.environ, "PATH": path, **(env or {})},
                start_new_session=True) as process:
            try:
                out, err = process.communicate(stdin.encode(), self.timeout)
            except subprocess.TimeoutExpired:
                raise Failure(f"timed out: {' '.join(command)}") from None
            finally:
                if process.poll() is None:
                    os.killpg(process.pid, signal.SIGKILL)
        return Outcome(process.returncode, decode(out), decode(err))


def decode(data: bytes) -> str:
    """Loses no byte, since a program may print a part of a character."""
    return data.decode(errors="surrogateescape")


def excerpt(text: str) -> str:
    lines = [ascii(line[:200])[1:-1] if not line.isprintable() else line[:200]
             for line in text.splitlines()[:30]]
    return "".join(f"\n    {line}" for line in lines)


def expect_text(what: str, expected: str, actual: str) -> None:
    if expected != actual:
        diff = difflib.unified_diff(expected.split("\n"), actual.split("\n"),
                                    "expected", "actual", n=1, lineterm="")
        raise Failure(f"{what} differs" + excerpt("\n".join(diff)))


def expect_status(way: str, expected: int, actual: Outcome) -> None:
    if actual.status != expected:
        raise Failure(f"{way}: status {actual.status}, not {expected}"
                      + excerpt(actual.err))

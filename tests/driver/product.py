"""What the tests of the executable share. $SUBSUME names it."""

import os
import subprocess
import tempfile
import time
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

SUBSUME = os.path.abspath(os.environ["SUBSUME"])
ROOT = Path(__file__).resolve().parents[2]
TIMEOUT = 120

Result = subprocess.CompletedProcess[str]
T = TypeVar("T")


def await_true(probe: Callable[[], T]) -> T:
    """Asks until the answer is true. A process may end as it is looked at."""
    deadline = time.monotonic() + TIMEOUT
    while time.monotonic() < deadline:
        try:
            if answer := probe():
                return answer
        except (FileNotFoundError, ProcessLookupError):
            pass
        time.sleep(0.005)
    raise AssertionError("waited in vain")


def status_fields(folder: Path) -> list[str]:
    """What follows a process's name in /proc: its state, its parent, ..."""
    try:
        return (folder / "stat").read_text().rpartition(")")[2].split()
    except OSError:
        return []


def state_of(process: int) -> list[str]:
    """A letter for each thread: R runs, S sleeps, and Z has ended."""
    return [state for thread in Path(f"/proc/{process}").glob("task/*")
            for state in status_fields(thread)[:1]]


def children_of(process: int) -> list[int]:
    return [int(folder.name) for folder in Path("/proc").glob("[0-9]*")
            if status_fields(folder)[1:2] == [str(process)]]


class ProductTest(unittest.TestCase):
    """Each test has an empty folder to work in."""

    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name).resolve()

    def write(self, name: str, text: str | bytes) -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode() if isinstance(text, str) else text)
        return path

    def files(self) -> list[str]:
        return sorted(path.name for path in self.folder.iterdir())

    def execute(self, *command: str, stdin: str = "", **env: str) -> Result:
        return subprocess.run(
            command, input=stdin, capture_output=True, encoding="utf-8",
            cwd=self.folder, env={**os.environ, **env}, timeout=TIMEOUT)

    def subsume(self, *words: str, stdin: str = "", **env: str) -> Result:
        return self.execute(SUBSUME, *words, stdin=stdin, **env)

    def shell(self, line: str) -> Result:
        return self.execute("bash", "-o", "pipefail", "-c", line,
                            SUBSUME=SUBSUME)

    def output(self, *words: str, stdin: str = "") -> str:
        """Of a command that must succeed and say nothing else."""
        result = self.subsume(*words, stdin=stdin)
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        return result.stdout

    def assert_misuse(self, result: Result, cause: str) -> None:
        self.assertEqual(result.returncode, 2, result.stderr)
        self.assertRegex(result.stderr, r"\Asubsume: error: .*\n\Z")
        self.assertIn(cause, result.stderr)

    def assert_rejected(self, result: Result, start: str) -> None:
        self.assertEqual(result.returncode, 1, result.stderr)
        self.assertEqual(result.stderr[:len(start)], start)
        self.assertLess(len(result.stderr), 2000)

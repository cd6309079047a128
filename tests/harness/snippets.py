"""Tests that are pages of the manual: their programs and their transcripts."""

import re
import tempfile
from pathlib import Path

from outcome import Failure, Harness, expect_status, expect_text

BLOCK = re.compile(r"^```(\w*) *(\S*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def shows(shown: str, actual: str) -> bool:
    """A line `...` stands for any lines, and a final ` ...` for any ending."""
    pattern = "".join(
        r"(?:.*\n)*?" if line.strip() == "..."
        else re.escape(line[:-4]) + r".*\n" if line.endswith(" ...")
        else re.escape(line) + r"\n"
        for line in shown.splitlines())
    return re.fullmatch(pattern, actual) is not None


def replay(harness: Harness, folder: Path, command: str, shown: str) -> str:
    """Gives what the page should show as the command's output."""
    actual = harness.run(["sh", "-c", f"exec 2>&1; {command}"], folder).out
    if shows(shown, actual):
        return shown
    if not harness.update:
        expect_text(f"the output of `{command}`", shown, actual)
    return actual


def test_page(harness: Harness, path: Path) -> None:
    page = path.read_text()
    latest = "example.sub"

    def test_block(block: re.Match[str]) -> str:
        nonlocal latest
        kind, name, body = block.groups()
        if kind == "sub":
            latest = name or "example.sub"
            (folder / latest).write_text(body)
            following = BLOCK.search(page, block.end())
            # A program may be wrong on purpose if the page shows the error.
            if not (following and following[1] in ("output", "console")
                    and "error[" in following[3]):
                ran = harness.run(["subsume", "check", latest], folder)
                expect_status("check", 0, ran)
        elif kind == "output":
            body = replay(harness, folder, f"subsume run {latest}", body)
        elif kind == "console":
            body = COMMAND.sub(
                lambda step: f"$ {step[1]}\n"
                + replay(harness, folder, step[1], step[2]), body)
        return block[0].partition("\n")[0] + f"\n{body}```"

    def test_located(block: re.Match[str]) -> str:
        try:
            return test_block(block)
        except Failure as failure:
            line = page.count("\n", 0, block.start()) + 1
            raise Failure(f"line {line}: {failure}") from None

    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        updated = BLOCK.sub(test_located, page)
    if updated != page:
        path.write_text(updated)

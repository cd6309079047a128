"""Tests that are .sub files: programs to run, and programs to refuse."""

import re
import shlex
import tempfile
from collections.abc import Iterator
from pathlib import Path

from outcome import (ROOT, Failure, Harness, Outcome, decode, expect_status,
                     expect_text)

MODES = ["erased", "explicit", "naive"]
LEVELS = ["-O0", "-O2"]
UNERASABLE = re.compile(
    r"^(calculus merge|import (overloading|forsythe))\b", re.MULTILINE)


class Test:
    """A .sub file, with the settings of its `-- test:` lines."""

    def __init__(self, harness: Harness, path: Path) -> None:
        self.harness = harness
        self.path = path
        self.source = decode(path.read_bytes())
        self.settings: dict[str, list[str]] = {
            key: [] for key in
            ["args", "command", "env", "flags", "skip", "stdin"]}
        name = re.escape(str(path.relative_to(ROOT)))
        apart = (ROOT / "tests/harness/examples.txt").read_text()
        for line in [*re.findall(r"^-- test: (.*)", self.source, re.MULTILINE),
                     *re.findall(f"^{name}: (.*)", apart, re.MULTILINE)]:
            key, *words = shlex.split(line)
            if key not in self.settings:
                raise Failure(f"unknown setting `{key}`")
            self.settings[key] += words

    def execute(self, command: list[str], **env: str) -> Outcome:
        for setting in self.settings["env"]:
            name, _, value = setting.partition("=")
            env[name] = value
        stdin = "".join(f"{line}\n" for line in self.settings["stdin"])
        return self.harness.run(command, self.path.parent, stdin, env)

    def subsume(self, *words: str) -> Outcome:
        command = [str(self.harness.subsume), *words, *self.settings["flags"],
                   self.path.name]
        if words[0] == "run":
            command += ["--", *self.settings["args"]]
        return self.execute(command)

    def expected(self, suffix: str) -> str | None:
        path = self.path.with_suffix(suffix)
        return decode(path.read_bytes()) if path.exists() else None

    def record(self, suffix: str, text: str, even_empty: bool) -> None:
        path = self.path.with_suffix(suffix)
        if text or even_empty:
            path.write_bytes(text.encode(errors="surrogateescape"))
        else:
            path.unlink(missing_ok=True)

    def wants(self, way: str) -> bool:
        return self.harness.wants(way) and not any(
            re.search(skipped, way) for skipped in self.settings["skip"])


def status_shown_by(err: str) -> int:
    if re.search(r"^\S.*: runtime error: ", err, re.MULTILINE):
        return 3
    if re.search(r"^\S.*: error\[", err, re.MULTILINE):
        return 1
    return 2 if err.startswith("subsume: error: ") else 0


def is_imported(path: Path) -> bool:
    return path.stem.startswith("lib_")


def test_diagnostic(harness: Harness, path: Path) -> None:
    if is_imported(path):
        return
    test = Test(harness, path)
    actual = test.subsume(*(test.settings["command"] or ["check"]))
    if harness.update:
        test.record(".err", actual.err, even_empty=True)
        test.record(".out", actual.out, even_empty=False)
    err = test.expected(".err")
    if err is None:
        raise Failure("there is no .err file")
    expect_text("standard error", err, actual.err)
    expect_text("standard output", test.expected(".out") or "", actual.out)
    expect_status("check", status_shown_by(err), actual)


def native_runs(test: Test, mode: str,
                level: str) -> Iterator[tuple[str, Outcome]]:
    flags = ["--coercions", mode, level]
    if test.wants(way := f"jit {mode} {level}"):
        yield way, test.subsume("run", "--verify", *flags)
    ways: dict[str, dict[str, str]] = {
        f"executable {mode} {level}": {},
        f"stress {mode} {level}": {"SUBSUME_GC_STRESS": "1"}}
    if not any(test.wants(way) for way in ways):
        return
    with tempfile.TemporaryDirectory() as folder:
        program = f"{folder}/program"
        built = test.subsume("build", *flags, "-o", program)
        expect_status(f"build {mode} {level}", 0, built)
        for way, env in ways.items():
            if test.wants(way):
                ran = test.execute([program, *test.settings["args"]], **env)
                yield way, built.then(ran)


def runs(test: Test) -> Iterator[tuple[str, Outcome]]:
    for mode in MODES:
        if mode == "erased" and UNERASABLE.search(test.source):
            refused = test.subsume("check", "--coercions", mode)
            if refused.status != 1 or "error[erasure]" not in refused.err:
                raise Failure("erased coercions were not refused")
            continue
        if test.wants(way := f"interpret {mode}"):
            yield way, test.subsume("run", "--interpret", "--coercions", mode)
        for level in LEVELS:
            yield from native_runs(test, mode, level)


def test_program(harness: Harness, path: Path) -> None:
    test = Test(harness, path)
    expect_status("check", 0, test.subsume("check", "--verify"))
    if is_imported(path):
        return
    if harness.update:
        oracle = test.subsume("run", "--interpret")
        test.record(".out", oracle.out, even_empty=True)
        if oracle.status == 3 or test.expected(".err") is not None:
            test.record(".err", oracle.err, even_empty=False)
    out, err = test.expected(".out"), test.expected(".err")
    if out is None:
        raise Failure("there is no .out file")
    for way, actual in runs(test):
        expect_status(way, status_shown_by(err or ""), actual)
        expect_text(f"{way}: standard output", out, actual.out)
        if err is not None:
            expect_text(f"{way}: standard error", err, actual.err)

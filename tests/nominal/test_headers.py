"""What a header makes acceptable is accepted without it. Where the manual says
that inference is incomplete, the error names a header that does help.

SUBSUME is the executable. NOMINAL_SEEDS multiplies the number of programs."""

import os
import re
import subprocess
import unittest
from pathlib import Path
from typing import Iterator

from definitions import Generator

SUBSUME = os.environ["SUBSUME"]
SEEDS = 40 * int(os.environ.get("NOMINAL_SEEDS", "1"))
HEADERS_TRIED = 12
CALCULI = ["sized", "guarded", "cs", "cs_guarded", "cs_sized"]
EXAMPLES = Path(__file__).resolve().parents[2] / "examples"

# Two definitions, and a type of the second.
AT_TOP_LEVEL = "def {} def {} check typeof(g) <: {}"
LOCAL = "check typeof(let {} in let {} in g) <: {}"

Result = subprocess.CompletedProcess[str]


def subsume(text: str, *words: str) -> Result:
    return subprocess.run([SUBSUME, *words, "-"], input=text,
                          capture_output=True, text=True, timeout=300)


def errors_of(prelude: str, programs: list[str]) -> list[str]:
    """For each program of one line, its errors. They share a few processes."""
    batch = 30  # Checking stops after 100 errors.
    errors = [""] * len(programs)
    for start in range(0, len(programs), batch):
        result = subsume(prelude + "\n".join(programs[start:start + batch]),
                         "check", "--verify")
        assert result.returncode in (0, 1), result.stderr
        for line, message in re.findall(
                r"^\S+:(\d+):\d+: (error.*(?:\n .*)*)", result.stderr, re.M):
            index = int(line) - prelude.count("\n") - 1
            assert index >= 0, result.stderr
            errors[start + index] += message + "\n"
    return errors


def follow_advice(program: str, error: str) -> str:
    """The program with the headers that its error names."""
    for name, header in re.findall(r"`(\S+)` has the header `(.*?)`", error):
        program = re.sub(
            rf"\b(rec|and) {name} ([\w' ]*)(?:: [^=]*)?=",
            lambda match: f"{match[1]} {name} : {header} ="
            + (f" \\{match[2]}." if match[2] else ""), program)
    return program


class RandomDefinitions(unittest.TestCase):
    def require_accepted(self, prelude: str, programs: list[str]) -> None:
        programs = list(dict.fromkeys(programs))
        self.assertGreater(len(programs), SEEDS / 2)
        refused = [(program, error) for program, error
                   in zip(programs, errors_of(prelude, programs)) if error]
        advised = [follow_advice(*each) for each in refused]
        summary = f"{len(refused)} of {len(programs)} are refused, such as"
        for program, error in zip(advised, errors_of(prelude, advised)):
            self.assertFalse(error, f"{summary}\n{program}\n{error}")
        self.assertLess(len(refused), len(programs) / 20)

    def check_calculus(self, calculus: str) -> None:
        generators = [Generator(calculus, seed) for seed in range(SEEDS)]
        prelude = generators[0].prelude

        libraries = list(dict.fromkeys(
            (generator, f, generator.header(f.shape))
            for generator in generators for f in [generator.library()]
            for _ in range(HEADERS_TRIED)))
        errors = errors_of(prelude, [f"def {f.under(header)}"
                                     for _, f, header in libraries])
        libraries = [each for each, error in zip(libraries, errors)
                     if not error]
        self.require_accepted(prelude, [
            program for _, f, header in libraries for program in [
                f"def {f.under(None)} check typeof(f) <: {header}",
                f"def it : {header} = let {f.under(None)} in f"]])

        clients = [(f, f_header, g, generator.header(g.shape))
                   for generator, f, f_header in libraries
                   for g in [generator.client(f)] for _ in range(4)]
        for form in (AT_TOP_LEVEL, LOCAL):
            errors = errors_of(prelude, [
                form.format(f.under(f_header), g.under(header), header)
                for f, f_header, g, header in clients])
            self.require_accepted(prelude, [
                form.format(f.under(None), g.under(kept), header)
                for (f, _, g, header), error in zip(clients, errors)
                if not error for kept in (None, header)])

    def test_headers_can_be_left_out(self) -> None:
        for calculus in CALCULI:
            with self.subTest(calculus):
                self.check_calculus(calculus)


# A parameter with its type, and then a whole header.
PARAMS = re.compile(r"\(([\w' ]+) : (?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)")
HEADER = re.compile(rf"\b((?:def|let)(?: rec)?|and) ([a-z][\w']*)"
                    rf"((?:\s+(?:[\w']+|{PARAMS.pattern}))*)\s*(:[^=]*)?=")
# A refusal may depend on a header, and so may a list of all minimal types.
EXACT = re.compile(r"fail |check not |ask |check .*typeof.*==")


def without_header(match: re.Match[str]) -> str:
    return match[1] + " " + match[2] + PARAMS.sub(r"\1", match[3]) + " ="


def needs_ml_header(declaration: str) -> bool:
    """Whether the body names a stage or a type variable, or has an operand or
    a projection whose type only a header may give."""
    body = HEADER.sub(without_header, declaration)
    return bool(re.search(r"\^| : [\w ]*\b[a-z]\b|[\w)]\.\d", body)
                or re.search(r"Real|String", declaration)
                and re.search(r" [<>=!]=? | [-+*/] ", body.split("=", 1)[1]))


def stripped_examples(calculus: str) -> Iterator[tuple[Path, str, str]]:
    for path in sorted((EXAMPLES / calculus).glob("*.sub")):
        text = re.sub(r"--.*", "", path.read_text())
        declarations = re.split(r"\n(?=[a-z])(?!and |in |end\b)", text)
        kept = [each for each in declarations if not EXACT.match(each)]
        stripped = [HEADER.sub(without_header, each)
                    if each.startswith("def ") and not needs_ml_header(each)
                    else each for each in kept]
        if stripped != kept:
            yield path, "\n".join(kept), "\n".join(stripped)


class Examples(unittest.TestCase):
    def test_headers_can_be_removed(self) -> None:
        for calculus in CALCULI:
            count = 0
            for path, original, stripped in stripped_examples(calculus):
                count += 1
                with self.subTest(path.relative_to(EXAMPLES)):
                    stripped = follow_advice(
                        stripped, subsume(stripped, "check").stderr)
                    before, after = (
                        subsume(text, "run", "--interpret", "--verify")
                        for text in (original, stripped))
                    self.assertEqual(before.returncode, 0, before.stderr)
                    self.assertEqual(after.returncode, 0, after.stderr)
                    self.assertEqual(after.stdout, before.stdout)
            self.assertGreater(count, 0, calculus)

"""The coercion of a typed pattern is never shown as a subtyping."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

PROGRAM = """calculus cs
data Nat = Z | S Nat
data Maybe extends Nat = Undef
def orZero (m : Maybe) : Nat = case m of Undef => Z | (n : Nat) => n end
def one : Nat = S Z
print orZero one
"""


def shown_by(*words: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "a.sub").write_text(PROGRAM)
        return subprocess.run(
            [os.environ["SUBSUME"], *words, "a.sub"], cwd=folder, check=True,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True).stdout


class Narrowing(unittest.TestCase):
    def test_stats(self) -> None:
        text = shown_by("run", "--coercions", "naive", "--stats")
        self.assertIn("a.sub:4:55: `Maybe` narrowed to `Nat`", text)
        self.assertIn("a.sub:6:14: `Nat` <: `Maybe`", text)

    def test_core(self) -> None:
        text = shown_by("emit", "core")
        self.assertIn("narrow_Maybe_Nat", text)
        self.assertIn("up_Nat_Maybe", text)

    def test_bench(self) -> None:
        text = shown_by("bench", "--runs", "1")
        self.assertIn("a.sub:4:55: Maybe narrowed to Nat", text)
        self.assertIn("a.sub:6:14: Nat <: Maybe", text)
        report = json.loads(shown_by("bench", "--runs", "1", "--json"))
        self.assertIn({"location": "a.sub:4:55", "source": "Maybe",
                       "target": "Nat", "count": 1},
                      report["results"][0]["modes"][-1]["sites"])

"""`subsume bench`: its outputs, and each way in which a measurement ends."""

import csv
import io
import json
import os
import pty
import signal
import subprocess
import time
from typing import Any
from xml.etree import ElementTree

from product import SUBSUME, TIMEOUT, ProductTest

UPCAST = """calculus equi
type List a = mu L. [Nil | Cons a L]
def rec to (n : Int) : List Int = if n == 0 then Nil else Cons n (to (n - 1))
def first (xs : List Real) : Real = case xs of Nil => 0.0 | Cons x _ => x end
def numbers = to (argInt 1 10)
print first numbers
"""
MERGE = "calculus merge\nprint (1 ,, true) + 2\n"
ENDLESS = """calculus equi
def rec spin (n : Int) : Int = if n < 0 then n else spin ((n + 1) % 7)
print spin (argInt 1 0)
"""
# Naive coercions copy the list in each round.
QUADRATIC = UPCAST + """
def rec count (xs : List Int) (n : Int) : Int =
  case xs of Nil => n | Cons _ rest => count rest (n + 1) end
print count numbers 0
"""
QUICK = ["bench", "-O0", "--runs", "1"]


class BenchTest(ProductTest):
    def modes(self, text: str) -> dict[str, Any]:
        modes = json.loads(text)["results"][0]["modes"]
        return {mode["mode"]: mode for mode in modes}

    def texts(self, plot: str) -> list[str]:
        root = ElementTree.parse(self.folder / plot).getroot()
        return [node.text or "" for node in root if node.tag.endswith("text")]

    def test_table(self) -> None:
        self.write("a.sub", UPCAST)
        self.write("m.sub", MERGE)
        table = self.output(*QUICK, "a.sub", "m.sub", "--", "1000")
        self.assertRegex(table, r"\n  erased +\S+ m?s +- +1.00x .* 0 +\S+ kB")
        self.assertRegex(table, r"\n  explicit .*[\d.]+x .* 2,001 ")
        self.assertIn("2,001  a.sub:6:13: List Int <: List Real\n", table)
        self.assertRegex(table, r"vs explicit.*\n  erased +not allowed\n")

    def test_json(self) -> None:
        self.write("a.sub", UPCAST)
        modes = self.modes(self.output("bench", "-O0", "--runs", "3", "--json",
                                       "a.sub", "--", "1000"))
        erased, explicit = modes["erased"], modes["explicit"]
        self.assertEqual(
            sorted(explicit["samples"]),
            [explicit[f"seconds{end}"] for end in ["Low", "", "High"]])
        self.assertAlmostEqual(explicit["ratio"],
                               explicit["seconds"] / erased["seconds"])
        self.assertEqual((erased["coercions"], erased["sites"]), (0, []))
        self.assertEqual(explicit["sites"], [
            {"location": "a.sub:6:13", "source": "List Int",
             "target": "List Real", "count": 2001}])
        self.assertGreater(modes["naive"]["coercions"], 2001)
        for figure in ["bytesAllocated", "codeBytes"]:
            self.assertGreater(explicit[figure], erased[figure])
        self.assertGreater(erased["peakMemoryBytes"], 0)

    def test_sweep(self) -> None:
        self.write("a.sub", UPCAST)
        rows = csv.DictReader(io.StringIO(self.output(
            *QUICK, "a.sub", "--sweep", "30,10", "--csv", "--plot", "a.svg")))
        self.assertEqual([(row["size"], row["coercions"]) for row in rows
                          if row["mode"] == "explicit"],
                         [("10", "21"), ("30", "61")])
        self.assertLessEqual({"a.sub", "10", "30", "naive"},
                             set(self.texts("a.svg")))

    def test_names_stay_text(self) -> None:
        name = '=1+2,"<b>&amp;\\.sub'
        self.write(name, MERGE)
        rows = csv.DictReader(io.StringIO(
            self.output(*QUICK, name, "--csv", "--plot", "a.svg")))
        self.assertEqual([(row["file"], row["status"]) for row in rows],
                         [("'" + name, status)
                          for status in ["not allowed", "ok", "ok"]])
        self.assertIn(name, self.texts("a.svg"))
        odd = os.fsdecode(b"a\xff\x1b\n.sub")
        self.write(odd, MERGE)
        text = self.output(*QUICK, odd, "--json", "--plot", "a.svg")
        self.assertEqual(json.loads(text)["results"][0]["file"],
                         "a\ufffd\x1b\n.sub")
        self.assertIn("a\ufffd\ufffd .sub", self.texts("a.svg"))

    def test_disagreement(self) -> None:
        # The one point on which fmeet's modes may differ: a negative zero.
        self.write("a.sub", "calculus fmeet\nprint 1\n"
                   "def negate = \\x : Int, Real. -x\n"
                   "print (negate : Real -> Real) 0\n")
        result = self.subsume(*QUICK, "a.sub", "--plot", "a.svg")
        self.assert_rejected(
            result, "subsume: error: the outputs of `a.sub` differ on line 2: "
            "erased prints `0.0`, but explicit prints `-0.0`\n")
        self.assertEqual((result.stdout, self.files()), ("", ["a.sub"]))

    def test_timeout(self) -> None:
        self.write("a.sub", QUADRATIC)
        modes = self.modes(self.output(*QUICK, "a.sub", "--timeout", "2",
                                       "--json", "--", "200000"))
        self.assertEqual([mode["status"] for mode in modes.values()],
                         ["ok", "ok", "timeout"])
        self.assertIsNone(modes["naive"]["seconds"])

    def test_failing_program(self) -> None:
        self.write("a.sub", "calculus equi\nprint 1 / strLength (input ())\n")
        result = self.subsume(*QUICK, "a.sub")
        self.assertEqual((result.returncode, result.stderr),
                         (3, "a.sub:2:7: runtime error: division by zero\n"))
        self.assertRegex(result.stdout, r"naive +failed")
        self.assertNotIn("failed",
                         self.output(*QUICK, "a.sub", "--input", "a.sub"))

    def test_mistakes_are_found_before_anything_runs(self) -> None:
        self.write("a.sub", ENDLESS)
        self.write("b.sub", "calculus equi\nprint 1 + true\n")
        self.write("c.sub", "calculus equi\nassume x : Int\nprint x\n")
        for name in ["b.sub", "c.sub"]:
            self.assert_rejected(self.subsume("bench", "a.sub", name), name)
        for words, cause in [
                (["d.sub"], "cannot read `d.sub`"),
                (["--runs", "0"], "--runs is"),
                (["--timeout", "nan"], "--timeout is"),
                (["--sweep", "1,,2"], "--sweep is"),
                (["--json", "--csv"], "excludes"),
                (["--input", "none"], "cannot read `none`"),
                (["--input", "."], "a plain file"),
                (["--plot", "a.sub"], "one of the programs"),
                (["--plot", "none/a.svg"], "cannot write `none/a.svg`")]:
            self.assert_misuse(self.subsume("bench", "a.sub", *words), cause)
        self.assert_misuse(self.subsume("bench", "a.sub", TMPDIR="none"),
                           "temporary folder")

    def test_progress_and_interruption(self) -> None:
        self.write("a.sub", ENDLESS)
        reader, terminal = pty.openpty()
        self.addCleanup(os.close, reader)
        with subprocess.Popen(
                [SUBSUME, *QUICK, "a.sub"], cwd=self.folder, stderr=terminal,
                env={**os.environ, "TMPDIR": str(self.folder)}) as process:
            os.close(terminal)
            shown = b""
            while b"a.sub, erased: warming up" not in shown:
                shown += os.read(reader, 100)
            time.sleep(0.2)
            process.terminate()
            self.assertEqual(process.wait(TIMEOUT), -signal.SIGTERM)
        self.assertEqual(self.files(), ["a.sub"])

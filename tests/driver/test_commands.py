"""The commands that run once: their options, output and status."""

import json
import os
import re
import shutil

from product import ROOT, SUBSUME, ProductTest

HELLO = 'calculus equi\nprint "hello"\n'
ECHO = 'calculus equi\nprint argString 1 "" ++ "," ++ argString 2 ""\n'
CLAIM = "mu a. Top -> a <: mu a. Int -> Int -> a"


class Usage(ProductTest):
    def test_help_and_version(self) -> None:
        self.assertRegex(self.output("--version"), r"^subsume \d+\.\d+\.\d+\n")
        listed = self.output("--help").split("Subcommands:")[1]
        commands = re.findall(r"^  (\w+)  ", listed, re.MULTILINE)
        self.assertIn("compare", commands)
        manual = (ROOT / "packaging/subsume.1.in").read_text()
        for command in commands:
            self.assertIn("Examples:", self.output(command, "--help"))
            self.assertRegex(manual, rf"\n\.B[IR]? {command}\b")

    def test_mistakes_get_one_line(self) -> None:
        self.write("a.sub", HELLO)
        for words, cause in [
                ("chekc a.sub", "did you mean `check`?"),
                ("a.sub", "subsume run FILE"),
                ("--color never", "name a command"),
                ("run", "FILE is required"),
                ("run a.sub --fast", "--fast"),
                ("run a.sub -O4", "0, 1, 2, 3"),
                ("run a.sub --coercions none", "erased, explicit, naive"),
                ("run a.sub --interpret --stats", "excludes"),
                ("check a.sub --calculus ml", "equi, iso"),
                ("check a.sub --subtyping amber", "amber"),
                ("check a.sub --fuel -1", "whole number"),
                ("check a.sub --explain=html", "text, latex"),
                ("check a.sub --explain=latex --json", "exclude"),
                ("emit c a.sub", "core, ir, llvm, asm"),
                ("check b.sub", "cannot read `b.sub`: No such file"),
                ("check .", "Is a directory"),
                ("compare Int<:Top --subtyping none", "`none`"),
                ("examples traps", "iso/traps"),
                ("examples iso/recrods", "did you mean `iso/records`?")]:
            with self.subTest(words):
                self.assert_misuse(self.subsume(*words.split()), cause)

    def test_color(self) -> None:
        def colored(*words: str) -> bool:
            return "\x1b[" in self.subsume("check", "-", *words).stderr
        self.assertFalse(colored())
        self.assertTrue(colored("--color", "always"))


class Check(ProductTest):
    def test_every_file_is_checked(self) -> None:
        self.write("bad.sub", "calculus iso\ncheck Top <: Int\n")
        self.write("good.sub", "calculus iso\nask Int <: Top\n")
        result = self.subsume("check", "bad.sub", "good.sub")
        self.assert_rejected(result, "bad.sub:2:")
        self.assertRegex(result.stdout, r"^yes\n")

    def test_calculus_option_overrides_the_file(self) -> None:
        for header in ["calculus iso\n", ""]:
            answer = self.output("check", "-", "--calculus", "equi",
                                 stdin=f"{header}ask {CLAIM}")
            self.assertRegex(answer, r"^yes\n")

    def test_json(self) -> None:
        name = 'a "b".sub'
        self.write(name, "calculus iso\nask Int <: Top\nprint (λ(x : Int). y)")
        result = self.subsume("check", "--json", name)
        self.assertEqual((result.returncode, result.stderr), (1, ""))
        [file] = json.loads(result.stdout)["files"]
        self.assertEqual((file["file"], file["calculus"], file["accepted"]),
                         (name, "iso", False))
        [error] = file["diagnostics"]
        self.assertEqual(
            [error[key] for key in ["class", "line", "column", "endColumn"]],
            ["scope", 3, 20, 21])
        [answer] = file["results"]
        self.assertEqual((answer["subject"], answer["answer"]),
                         ("Int <: Top", "yes"))

    def test_latex_keeps_names_as_text(self) -> None:
        latex = self.output("check", "--explain=latex", "-", stdin="""
            calculus iso
            assume type my_τ'
            check {a_b : my_τ'} <: {a_b : Top}
            ask typeof("\\\\input{x} $ % #")""")
        self.assertIn(r"my\_$\tau$$'$", latex)
        self.assertIn(r"\$ \% \#", latex)
        self.assertNotIn(r"\input", latex)
        self.assertEqual(latex.count(r"\begin{prooftree}"), 1)


class Run(ProductTest):
    def test_arguments_and_options_in_any_order(self) -> None:
        self.write("a.sub", ECHO)
        for words, printed in [("a.sub x y", "x,y"), ("a.sub -5", "-5,"),
                               ("-O0 a.sub x --interpret y", "x,y"),
                               ("a.sub run check", "run,check"),
                               ("a.sub ++ {}", "++,{}"),
                               ("a.sub [1,2] -- -O9", "[1,2],-O9"),
                               ("a.sub -- -- --help", "--,--help")]:
            with self.subTest(words):
                self.assertEqual(self.output("run", *words.split()),
                                 printed + "\n")

    def test_an_assumed_constant_does_not_run(self) -> None:
        self.write("a.sub", "calculus iso\nassume n : Int\nprint n\n")
        self.output("check", "a.sub")
        for command in ["run", "build"]:
            self.assert_rejected(self.subsume(command, "a.sub"),
                                 "a.sub:3:7: error[assumed]")
        self.assertEqual(self.files(), ["a.sub"])

    def test_each_stage_is_emitted(self) -> None:
        for stage in ["core", "ir", "llvm", "asm"]:
            self.assertIn("hello", self.output("emit", stage, "-",
                                               stdin=HELLO))

    def test_build_names_its_output(self) -> None:
        self.write("it's a \"dir\"/my $program.sub", ECHO)
        self.output("build", "it's a \"dir\"/my $program.sub")
        ran = self.execute("./my $program", "a", "b")
        self.assertEqual(ran.stdout, "a,b\n")


class Compare(ProductTest):
    def test_the_calculi_disagree(self) -> None:
        table = json.loads(self.output("compare", "--json", CLAIM))
        answers = {(row["calculus"], row["algorithm"]): row["answer"]
                   for row in table["results"]}
        self.assertEqual(answers["equi", "default"], "yes")
        self.assertEqual(answers["iso", "default"], "no")
        self.assertEqual(answers["iso", "amber"], "no")
        self.assertIn("fsub", [row["calculus"] for row in table["refusals"]])

    def test_a_claim_that_nobody_can_state(self) -> None:
        self.assert_rejected(self.subsume("compare", "Int <:"),
                             "<claim>:1:7: error[syntax]")
        self.assert_rejected(self.subsume("compare", "forall X. X <: Itn"),
                             "<claim>:1:16: error[scope]")


class Examples(ProductTest):
    def test_all_are_listed_and_printed(self) -> None:
        listing = self.output("examples")
        paths = sorted(ROOT.glob("examples/*/*.sub"))
        for path in paths:
            self.assertIn(f" {path.parent.name}/{path.stem} ", listing)
        name = f"{paths[0].parent.name}/{paths[0].stem}"
        self.assertEqual(self.output("examples", name), paths[0].read_text())

    def test_a_printed_example_finds_its_imports(self) -> None:
        for path in ROOT.glob("examples/*/*.sub"):
            if 'import "' in (text := path.read_text()):
                with self.subTest(path.name):
                    self.write("copy.sub", text)
                    saved = self.subsume("check", "copy.sub")
                    piped = self.subsume("check", "-", stdin=text + "\n")
                    self.assertEqual((saved.returncode, piped.returncode),
                                     (0, 0))

    def test_an_installed_tree_can_move(self) -> None:
        self.execute(os.environ["CMAKE"], "--install", os.environ["BUILD"],
                     "--prefix", "here").check_returncode()
        shutil.move(self.folder / "here", self.folder / "there")
        moved = str(self.folder / "there/bin/subsume")
        example = self.execute(SUBSUME, "examples", "sized/standard").stdout
        self.execute(moved, "build", "-", stdin=example).check_returncode()
        self.assertEqual(self.execute("./a.out").stdout,
                         (ROOT / "examples/sized/standard.out").read_text())

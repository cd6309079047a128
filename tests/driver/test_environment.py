"""Limits on memory, non-blocking pipes, files to spare, and children."""

import fcntl
import json
import os
import signal
import subprocess
import time
from pathlib import Path

from product import (SUBSUME, TIMEOUT, ProductTest, await_true, children_of,
                     state_of)

ANSWER = "calculus equi\nprint 42\n"
HOARD = """calculus equi
type List = mu L. [Nil | Cons Int L]
def rec grow (n : Int) (xs : List) : List =
  if n == 0 then xs else grow (n - 1) (Cons n xs)
def rec size (xs : List) : Int =
  case xs of Nil => 0 | Cons _ rest => 1 + size rest end
print size (grow (argInt 1 0) Nil)
"""


class MemoryLimits(ProductTest):
    def setUp(self) -> None:
        super().setUp()
        if self.shell('ulimit -v 8000000; "$SUBSUME" --version').returncode:
            self.skipTest("a sanitizer needs more addresses than any limit")

    def test_every_command_works(self) -> None:
        self.write("a.sub", ANSWER)
        for limit in ["-d 3000000", "-d 100000", "-v 3000000", "-v 300000"]:
            with self.subTest(limit):
                ran = self.shell(
                    f'set -e; ulimit {limit}; "$SUBSUME" check a.sub\n'
                    '"$SUBSUME" run a.sub; "$SUBSUME" run --interpret a.sub\n'
                    '"$SUBSUME" build a.sub; ./a\n'
                    'echo print 42 | "$SUBSUME" repl')
                self.assertEqual((ran.stdout, ran.stderr), ("42\n" * 4, ""))

    def test_a_program_gets_most_of_the_limit_and_then_an_error(self) -> None:
        self.write("a.sub", HOARD)
        self.output("build", "a.sub")
        for limit, cells in [("-d 100000", 2000000), ("-v 300000", 1500000),
                             ("-d 12000", 1000), ("-v 30000", 1000)]:
            with self.subTest(limit):
                ran = self.shell(f"ulimit {limit}; ./a {cells}; ./a -1")
                self.assertEqual(
                    (ran.returncode, ran.stdout, ran.stderr),
                    (3, f"{cells}\n", "a.sub:7:1: runtime error: out of "
                     f"memory (`ulimit {limit[:2]}` sets the limit)\n"))

    def test_the_back_end_may_run_out_anywhere(self) -> None:
        self.write("a.sub", "calculus equi\n" + "".join(
            f"print argInt 1 7 * {n} / argInt 2 1\n" for n in range(400)))
        for limit in range(4000, 20000, 1500):
            ran = self.shell(f'ulimit -d {limit}; "$SUBSUME" emit asm a.sub')
            if ran.returncode != 0:
                self.assertEqual(ran.returncode, 1, ran.stderr)
                self.assertRegex(ran.stderr, r"error\[limit\]: .* memory")

    def test_a_session_survives_the_limit(self) -> None:
        self.write("in", HOARD + "def kept = 7\nsize (grow (-1) Nil)\nkept\n")
        ran = self.shell('ulimit -d 100000; "$SUBSUME" repl < in')
        self.assertIn("out of memory (`ulimit -d`", ran.stderr)
        self.assertEqual(ran.stdout.splitlines()[-1], "7 : Int")


class NonBlocking(ProductTest):
    def through_pipes(self, words: list[str], text: str) -> tuple[int, str]:
        """The input is late, and the output is full from the start."""
        child_input, feed = os.pipe()
        drain, child_output = os.pipe()
        os.set_blocking(child_input, False)
        os.set_blocking(child_output, False)
        filler = fcntl.fcntl(drain, fcntl.F_SETPIPE_SZ, 4096)
        os.write(child_output, b"." * filler)
        with subprocess.Popen(words, cwd=self.folder, stdin=child_input,
                              stdout=child_output,
                              stderr=child_output) as process:
            os.close(child_output)

            def await_stall() -> None:
                time.sleep(0.02)
                await_true(lambda: set(state_of(process.pid)) <= {"S", "Z"})

            await_stall()
            os.write(feed, text.encode())
            os.close(feed)
            await_stall()
            with open(drain) as output:
                said = output.read()[filler:]
            os.close(child_input)
            return process.wait(TIMEOUT), said

    def test_every_command_waits(self) -> None:
        self.write("echo.sub", "calculus equi\nprint input ()\n")
        self.write("zero.sub", "calculus equi\nprint 1 / 0\n")
        self.write("quiet.sub", "calculus equi\n")
        request = json.dumps({"id": 1, "method": "initialize", "params": {}})
        for line, text in [
                ("run echo.sub", "x" * 50000),
                ("run --interpret echo.sub", "x" * 50000),
                ("run --interpret zero.sub", ""),
                ("run --stats quiet.sub", ""),
                ("check -", "calculus iso\ncheck Top <: Int\n"),
                ("emit llvm -", ANSWER),
                ("examples", ""),
                ("--help", ""),
                ("repl", "def x = 1\nx + 1\n1 / 0\n"),
                ("lsp", f"Content-Length: {len(request)}\r\n\r\n{request}")]:
            with self.subTest(line):
                words = [SUBSUME, *line.split()]
                plain = subprocess.run(
                    words, cwd=self.folder, input=text, text=True,
                    stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                    timeout=TIMEOUT)
                self.assertNotEqual(plain.stdout, "")
                self.assertEqual(self.through_pipes(words, text),
                                 (plain.returncode, plain.stdout))

    def test_unreadable_input_is_not_taken_for_empty(self) -> None:
        self.write("a.sub", "calculus equi\nprint input ()\n")
        for command in ["run", "run --interpret"]:
            ran = self.shell(f'"$SUBSUME" {command} a.sub < .')
            self.assertEqual(ran.returncode, 3)
            self.assertIn("cannot read standard input", ran.stderr)


class Outputs(ProductTest):
    WRITERS = ['"$SUBSUME" build {} -o {}',
               '"$SUBSUME" bench -O0 --runs 1 {} --plot {}',
               'SUBSUME_STATS_FILE={1} "$SUBSUME" run --stats {0}']
    TEXTS = {"a.sub": 'calculus equi\nimport "lib/b.sub"\nprint c\n',
             "lib/b.sub": 'calculus equi\nimport "c.sub"\n',
             "lib/c.sub": "calculus equi\ndef c = 1\n",
             "data": "precious"}

    def setUp(self) -> None:
        super().setUp()
        for name, text in self.TEXTS.items():
            self.write(name, text)

    def assert_untouched(self) -> None:
        for name, text in self.TEXTS.items():
            self.assertEqual((self.folder / name).read_text(), text)
        self.assertEqual(list(self.folder.glob("**/.subsume*")), [])

    def test_no_source_is_overwritten(self) -> None:
        os.symlink("lib/c.sub", self.folder / "soft")
        os.link(self.folder / "lib/b.sub", self.folder / "hard")
        for writer in self.WRITERS:
            for source, output in [
                    ("a.sub", "lib/../a.sub"), ("- < a.sub", "a.sub"),
                    ("a.sub", "lib/c.sub"), ("a.sub", "soft"),
                    ("a.sub", "hard")]:
                with self.subTest(writer.format(source, output)):
                    self.assert_misuse(
                        self.shell(writer.format(source, output)),
                        "would overwrite")
                    self.assert_untouched()

    def test_no_input_or_other_output_is_overwritten(self) -> None:
        build, bench, stats = self.WRITERS
        for line in [bench.format("a.sub --input data", "./data"),
                     bench.format("a.sub --csv >> data", "data"),
                     build.format("a.sub >> data", "data")]:
            self.assert_misuse(self.shell(line), "would overwrite")
        ran = self.shell(stats.format("a.sub < data", "data"))
        self.assertIn("would overwrite", ran.stderr)
        self.assert_untouched()
        self.shell(stats.format("a.sub > both", "both"))
        self.assertRegex((self.folder / "both").read_text(), r'\A1\n{"coer')

    def test_a_file_is_whole_or_as_it_was(self) -> None:
        os.symlink("data", self.folder / "link")
        for output in ["link", "new"]:
            line = self.WRITERS[2].format("a.sub", output)
            ran = self.shell(f"ulimit -f 0; {line}")
            self.assertIn("File too large", ran.stderr)
        self.assert_untouched()
        self.assertNotIn("new", self.files())
        (self.folder / "data").chmod(0o600)
        self.shell(self.WRITERS[1].format("a.sub", "link"))
        self.assertTrue((self.folder / "link").is_symlink())
        self.assertIn("</svg>", (self.folder / "data").read_text())
        self.assertEqual((self.folder / "data").stat().st_mode & 0o777, 0o600)


class Children(ProductTest):
    def assert_dies_with_its_parent(self, name: str, *words: str,
                                    **env: str) -> None:
        def named() -> list[int]:
            return [child for child in children_of(parent.pid)
                    if name in Path(f"/proc/{child}/comm").read_text()]

        with subprocess.Popen(
                [SUBSUME, *words], cwd=self.folder,
                env={**os.environ, "TMPDIR": str(self.folder), **env}
        ) as parent:
            try:
                child = await_true(named)[0]
            finally:
                parent.kill()
        try:
            await_true(lambda: set(state_of(child)) <= {"Z"})
        except AssertionError:
            os.kill(child, signal.SIGKILL)
            raise

    def test_a_measured_program(self) -> None:
        self.write("a.sub", "calculus equi\nprint let rec f (n : Int) : Int = "
                   "if n < 0 then n else f ((n + 1) % 7) in f (argInt 1 0)\n")
        self.assert_dies_with_its_parent("3", "bench", "-O0", "a.sub")

    def test_the_linker(self) -> None:
        self.write("a.sub", ANSWER)
        linker = self.write("linker", "#!/bin/sh\nexec sleep 600\n")
        linker.chmod(0o755)
        self.assert_dies_with_its_parent("sleep", "build", "a.sub",
                                         CC=str(linker))

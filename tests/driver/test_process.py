"""Files as people save them, bad input, and a machine that lets us down."""

import os
import signal
import subprocess

from product import SUBSUME, TIMEOUT, ProductTest

HELLO = 'calculus equi\nprint "hello"\n'


class Encodings(ProductTest):
    def test_files_imports_and_pipes(self) -> None:
        library = 'calculus equi\ndef word = "café"\n'
        program = ('calculus equi\nimport "lib.sub"\n'
                   'type T = µa. Int × a\nprint word ++ "é"')
        for encoding, newline in [("utf-8-sig", "\n"), ("utf-16", "\r\n"),
                                  ("utf-16-be", "\n"), ("cp1252", "\r")]:
            with self.subTest(encoding):
                for name, text in [("lib.sub", library), ("a.sub", program)]:
                    text = "#!/usr/bin/env subsume\n" + text
                    self.write(name,
                               text.replace("\n", newline).encode(encoding))
                ran = self.shell('"$SUBSUME" run --interpret a.sub && '
                                 '"$SUBSUME" run --interpret - < a.sub')
                self.assertEqual(ran.stdout, "caféé\n" * 2, ran.stderr)


class BadInput(ProductTest):
    def test_refusals_are_short(self) -> None:
        for text, start in [
                (b"", "1:1: error["),
                (bytes(range(256)) * 999, "1:1: error[syntax]: this is a bin"),
                (b"calculus iso {-" + b"x" * 10**6, "1:14: error[syntax]"),
                (b"calculus iso print " + b"9" * 5000, "1:20: error[syntax]"),
                (b"calculus iso print " + b"x" * 10**6, "1:20: error[scope]"),
                (b'calculus iso import "a.sub"', "1:21: error[import]"),
                (b'calculus iso import "."', "1:21: error[import]")]:
            with self.subTest(start):
                self.write("a.sub", text)
                self.assert_rejected(self.subsume("check", "a.sub"),
                                     "a.sub:" + start)

    def test_endless_input(self) -> None:
        self.assert_rejected(self.subsume("check", "/dev/zero"),
                             "/dev/zero:1:1: error[limit]")

    def test_many_diagnostics_are_cut_short(self) -> None:
        dead = "print case 1 of | _ => 1 | _ => 2 end\n"
        result = self.subsume(
            "check", "-", stdin="calculus iso\n" + (dead + "print )\n") * 150)
        self.assertEqual(result.stderr.count("error[syntax]"), 100)
        result = self.subsume("check", "-",
                              stdin="calculus iso\n" + dead * 150)
        self.assertEqual(result.stderr.count("warning["), 100)
        self.assertIn("50 more warnings", result.stderr)


class Output(ProductTest):
    def test_a_closed_pipe_is_quiet(self) -> None:
        self.write("a.sub", HELLO)
        self.write("bad.sub", "calculus iso\nask Int\ncheck Top <: Int\n")
        for words, status in [("run a.sub", 0), ("run --interpret a.sub", 0),
                              ("examples", 0), ("check --json bad.sub", 1)]:
            with self.subTest(words):
                reader, writer = os.pipe()
                os.close(reader)
                ran = subprocess.run(
                    [SUBSUME, *words.split()], cwd=self.folder, stdout=writer,
                    stderr=subprocess.PIPE, timeout=TIMEOUT)
                os.close(writer)
                self.assertEqual((ran.returncode, ran.stderr), (status, b""))

    def test_a_full_disk_is_reported(self) -> None:
        self.assert_misuse(self.shell('"$SUBSUME" examples > /dev/full'),
                           "No space left")


class Build(ProductTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("a.sub", HELLO)
        self.write("out", "older")
        self.write("tmp/linker", "").chmod(0o755)

    def assert_untouched(self) -> None:
        self.assertEqual(self.files(), ["a.sub", "out", "tmp"])
        self.assertEqual(os.listdir(self.folder / "tmp"), ["linker"])
        self.assertEqual((self.folder / "out").read_text(), "older")
        self.assertEqual((self.folder / "a.sub").read_text(), HELLO)

    def test_the_source_is_not_overwritten(self) -> None:
        self.assert_misuse(self.subsume("build", "a.sub", "-o", "./a.sub"),
                           "would overwrite")
        self.assert_misuse(self.shell('"$SUBSUME" build - -o a.sub < a.sub'),
                           "would overwrite")
        self.assert_misuse(self.subsume("build", "-", "-o", "a.sub",
                                        stdin='calculus equi import "a.sub"'),
                           "would overwrite")
        self.assert_untouched()

    def test_no_linker(self) -> None:
        self.assert_misuse(self.subsume("build", "a.sub", "-o", "out",
                                        CC="no-such-cc"), "no-such-cc")
        self.assert_untouched()

    def test_unwritable_output(self) -> None:
        for output in ["missing/out", "tmp"]:
            self.assert_misuse(self.subsume("build", "a.sub", "-o", output),
                               output)
        self.assert_untouched()

    def test_no_room_to_write(self) -> None:
        self.assert_misuse(self.shell(
            'ulimit -f 4; TMPDIR=tmp "$SUBSUME" build a.sub -o out'), "")
        self.assert_untouched()

    def test_interrupted_while_linking(self) -> None:
        linker = self.write("tmp/linker",
                            "#!/bin/sh\nkill -INT $PPID\nexec sleep 5\n")
        ran = self.subsume("build", "a.sub", "-o", "out", CC=str(linker),
                           TMPDIR=str(linker.parent))
        self.assertIn(ran.returncode, [-signal.SIGINT, 128 + signal.SIGINT])
        self.assert_untouched()


class Crash(ProductTest):
    def test_a_crash_is_called_a_bug(self) -> None:
        pipe = subprocess.PIPE
        with subprocess.Popen([SUBSUME, "repl"], stdin=pipe, stdout=pipe,
                              stderr=pipe, text=True) as session:
            assert session.stdin and session.stdout
            print(":help", file=session.stdin, flush=True)
            session.stdout.readline()
            session.send_signal(signal.SIGABRT)
            session.wait(TIMEOUT)
            self.assertIn("a bug in Subsume", session.communicate()[1])
        self.assertEqual(session.returncode, 70)

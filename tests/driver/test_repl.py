"""Interactive sessions, through a pipe and on a terminal."""

import os
import pty
import select
import signal
import subprocess
from pathlib import Path

from product import (SUBSUME, TIMEOUT, ProductTest, await_true, children_of,
                     status_fields)


class Piped(ProductTest):
    def session(self, text: str, *words: str) -> tuple[list[str], str]:
        result = self.subsume("repl", *words, stdin=text)
        self.assertEqual(result.returncode, 0)
        return result.stdout.splitlines(), result.stderr

    def test_values_and_types(self) -> None:
        self.assertEqual(
            self.session("def x = 20\nx + 1\n:type (x, true)\nprint x"),
            (["x : Int", "21 : Int", "Int * Bool", "20"], ""))

    def test_every_calculus(self) -> None:
        names = [line[2:].split()[0] for line in self.session(":calculus")[0]]
        self.assertEqual(len(names), 12)
        for name in names:
            with self.subTest(name):
                self.assertEqual(
                    self.session('def s = "a"\ns ++ s', "--calculus", name),
                    (["s : String", "aa : String"], ""))

    def test_an_error_keeps_the_definitions(self) -> None:
        out, err = self.session(
            "def x = 1\ndef x = y\ndef x = 1 / 0\ndef x = (\n:what\nx\n")
        self.assertEqual(out, ["x : Int", "1 : Int"])
        for cause in ["error[scope]", "runtime error", "error[syntax]",
                      "no command `:what`"]:
            self.assertEqual(err.count(cause), 1, cause)

    def test_entries_of_several_lines(self) -> None:
        out, err = self.session("""calculus cs
data Nat = Z
  | S Nat
fun count : Nat -> Int
| Z => 0
| (S n) => 1 + count n
count (S
(S Z))
:{
1
+ 2
:}
""")
        self.assertEqual((out[-2:], err), (["2 : Int", "3 : Int"], ""))

    def test_load(self) -> None:
        self.write("dir/lib.sub", "calculus iso\ndef a = 1\n")
        self.write("dir/good.sub", 'calculus iso\nimport "lib.sub"\n'
                   "def b = a + 1\ndef unused = 1 / 0\nprint 7\n")
        self.write("bad.sub", "calculus sized\ndef b = c\n")
        out, err = self.session("b\n:load bad.sub\n:load none.sub\nb + a\n"
                                ":calculus equi\nb\n", "dir/good.sub")
        self.assertEqual(out, ["2 : Int", "3 : Int"])
        self.assertRegex(err, r"(?s)bad.sub:2:9.*cannot read.*error\[scope\]")

    def test_a_lazy_value_fails_alike_each_time(self) -> None:
        out, err = self.session(
            "def a = 1 % 0\ndef b = a\ndef c = 2\nb\na\nb + c\nc\n",
            "--calculus", "fmeet")
        self.assertEqual(out[3:], ["2 : Int"])
        self.assertEqual(
            err, "<repl>:1:11: runtime error: division by zero\n" * 3)

    def test_a_library_changes_how_earlier_entries_run(self) -> None:
        out, err = self.session(
            "def a = 20\ndef f (n : Int) = n + a\nf 1\nimport forsythe\nf 2\n",
            "--calculus", "fmeet")
        self.assertEqual((out[2:], err), (["21 : Int", "22 : Int"], ""))

    def test_values_outlive_an_extension(self) -> None:
        out, err = self.session("""calculus cs
import nat
def two = ofInt 2
fun size : Nat -> Int | Z => 0 | (S n) => 1 + size n
fun double : Nat -> Int | n => 2 * size n
print double two
data More extends Nat = S More | Many
extend size : More -> Int | Many => 100
extend double : More -> Int
print (double (S Many), toInt (S two), S two, (two : More))
""")
        self.assertEqual((out[3], out[-1], err),
                         ("4", "(202, 3, S (S (S Z)), S (S Z))", ""))

    def test_it_ends_when_nobody_reads(self) -> None:
        ran = self.shell('{ yes 1 || true; } | "$SUBSUME" repl | head -1')
        self.assertEqual((ran.returncode, ran.stdout), (0, "1 : Int\n"))


class Conversation(ProductTest):
    """Sessions in which something happens between the entries."""

    def start(self, *words: str) -> None:
        self.repl = subprocess.Popen(
            [SUBSUME, "repl", *words], cwd=self.folder, text=True,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT)
        self.addCleanup(self.repl.communicate)
        self.addCleanup(self.repl.kill)

    def send(self, entries: str) -> None:
        print(entries, file=self.repl.stdin, flush=True)

    def ask(self, entries: str) -> str:
        assert self.repl.stdout
        self.send(entries + "\n:the-end")
        answer = ""
        while ":the-end" not in (line := self.repl.stdout.readline()):
            self.assertNotEqual(line, "", answer)
            answer += line
        return answer

    def begin_endless(self, entry: str) -> None:
        def ticks() -> int:
            return int(status_fields(Path(f"/proc/{self.repl.pid}"))[11])

        before = ticks()
        self.send(entry)
        await_true(lambda: ticks() > before + 5)

    def test_what_was_imported_is_kept(self) -> None:
        library = self.write("lib.sub", "calculus fmeet\ndef a = 1\ndef b = 2")
        self.write("user.sub", 'calculus fmeet\nimport "lib.sub"\ndef c = b')
        self.start("--calculus", "fmeet")
        self.ask('import "lib.sub"\ndef early = a + 10')
        library.write_text("calculus fmeet\ndef a = 5\ndef b = 6")
        self.assertEqual(self.ask("print early + a"), "12\n")
        library.unlink()
        # The library makes the session check all its entries again.
        self.assertEqual(self.ask('import "user.sub"\nimport overloading\n'
                                  "print early + b + c"), "15\n")

    def test_a_failed_import_is_read_again(self) -> None:
        self.write("lib.sub", "calculus equi\ndef a = 1\ndef b = c")
        self.start()
        self.assertIn("lib.sub:3:9", self.ask('import "lib.sub"'))
        self.write("lib.sub", "calculus equi\ndef a = 2")
        self.assertEqual(self.ask('import "lib.sub"\na'), "2 : Int\n")

    def test_load_sees_edits(self) -> None:
        self.write("deep.sub", "calculus iso\ndef a = 1")
        self.write("lib.sub", 'calculus iso\nimport "deep.sub"\ndef b = a')
        self.write("main.sub", 'calculus iso\nimport "lib.sub"\ndef c = b')
        self.start("main.sub")
        self.ask("def early = c")
        self.write("deep.sub", "calculus iso\ndef a = 2")
        self.assertEqual(self.ask(":load main.sub\nprint (early, c)"),
                         "(1, 2)\n")
        self.write("main.sub", "calculus iso\ndef c = 3\ndef d = e")
        self.assertIn("error[scope]", self.ask(":load main.sub"))
        self.assertEqual(self.ask("print c"), "2\n")

    def test_an_unchanged_import_keeps_its_datatypes(self) -> None:
        self.write("lib.sub", "calculus sized\ndata T = A")
        self.write("main.sub", 'calculus sized\nimport "lib.sub"\n'
                   "def f (t : T) = 1")
        self.start("main.sub")
        self.ask("def early = A")
        self.assertEqual(self.ask(":load main.sub\nprint f early"), "1\n")

    def test_load_replaces_what_cannot_be_shadowed(self) -> None:
        self.write("main.sub", "calculus cs\ndata T = A Int")
        self.start("main.sub")
        self.ask("def fits = 7\ndef misfit = A 1")
        self.write("main.sub", "calculus cs\ndata T = A Bool")
        self.assertRegex(self.ask(":load main.sub"),
                         r"(?s)\A<repl>.* warning.*misfit.* is forgotten\n\Z")
        self.assertEqual(self.ask("print (fits, A true)"), "(7, A true)\n")

    def test_an_interrupt_keeps_the_definitions(self) -> None:
        for calculus, entry in [("equi", "def x = loop 0"),
                                ("fmeet", "print late"),
                                ("equi", "ask normal loop 0")]:
            with self.subTest(entry):
                self.start("--calculus", calculus, "--fuel", "50000000")
                self.ask("def x = 42\ndef rec loop (n : Int) : Int = loop n")
                if calculus == "fmeet":
                    self.ask("def late = x + loop 0")
                for _ in range(2):
                    self.begin_endless(entry)
                    self.assertEqual(children_of(self.repl.pid), [])
                    self.repl.send_signal(signal.SIGINT)
                    self.assertEqual(self.ask("x"),
                                     "\ninterrupted\n42 : Int\n")


class OnTerminal(ProductTest):
    def start(self, blocking: bool = True) -> None:
        self.child, self.terminal = pty.fork()
        if self.child == 0:
            os.set_blocking(0, blocking)
            os.execve(SUBSUME, [SUBSUME, "repl"],
                      {**os.environ, "HOME": str(self.folder), "TERM": "vt100",
                       "NO_COLOR": "1"})
        self.unread = b""

    def await_text(self, text: str) -> None:
        while text.encode() not in self.unread:
            if not select.select([self.terminal], [], [], TIMEOUT)[0]:
                os.kill(self.child, signal.SIGKILL)
                self.fail(f"waited for {text!r}, and saw {self.unread!r}")
            self.unread += os.read(self.terminal, 4096)
        self.unread = self.unread.partition(text.encode())[2]

    def enter(self, keys: str, answer: str) -> None:
        self.await_text("equi> ")
        os.write(self.terminal, keys.encode())
        self.await_text(answer)

    def finish(self) -> None:
        self.await_text("equi> ")
        os.write(self.terminal, b":quit\n")
        self.assertEqual(os.waitpid(self.child, 0)[1], 0)
        os.close(self.terminal)

    def test_completion_history_and_interrupts(self) -> None:
        self.start()
        self.enter("def answer = (λ(x : Int). x) 42\n", "answer : Int")
        self.enter("answ\t\n", "42 : Int")
        self.enter("def rec loop (n : Int) : Int = loop n\n", "Int -> Int")
        # The session reads both declarations before it runs the first.
        self.enter("print 6 * 111 print loop 0\n", "666")
        os.write(self.terminal, b"\x03")
        self.enter("answer +  )\n", ": error[syntax]: expected an expression")
        self.enter("answer + 1\n", "43 : Int")
        self.finish()

        self.start()
        self.enter("\x10\x10\n", "error[scope]")
        self.finish()

    def test_a_non_blocking_terminal_and_a_foreign_history(self) -> None:
        history = self.write(".subsume_history", "calculus equi\n")
        self.start(blocking=False)
        self.enter("6 * 7\n", "42 : Int")
        self.finish()
        self.assertEqual(history.read_text(), "calculus equi\n")

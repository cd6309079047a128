"""Interactive sessions, through a pipe and on a terminal."""

import os
import pty
import select
import signal

from product import SUBSUME, TIMEOUT, ProductTest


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


class OnTerminal(ProductTest):
    def start(self) -> None:
        self.child, self.terminal = pty.fork()
        if self.child == 0:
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

"""Random fcc programs in which only evidence makes a use of a value safe.

A polymorphic function looks into its `x : a` after it has been given a proof
of `a <: T`. It is called at `T`, and then at another type, where whatever
should give the proof fails first. Code that looks too early crashes there.
"""

from builder import Scope
from generator import Generator
from shapes import BOOL, INT, REAL, STRING, Type, function
from terms import Program, Term, program_of, term

# `hide` is the identity, which the optimiser does not see through.
COMMON = """type Is a = sigma (_ | a <: T). Unit
def is [a | a <: T by T] (u : Unit) : Is a = pack [Unit] ()
def rec never [a] (n : Int) : Is a = never [a] (1 / n)
def rec hide [b] (y : b) (n : Int) : b = if n < 0 then y else hide [b] y (-1)
"""

# Each defines `guarded`, whose argument `prove` gives an `Is a`, and `look`
# stands for the use of `x`. They differ in what stands between the two.
GUARDS = [
    # A call in the same block.
    """def guarded [a] (x : a) (prove : Unit -> Is a) (n : Int) =
  unpack [_] u = prove () in (n, {look})""",
    # A recursive call whose result goes into a constructor.
    """type R a = Is a * Top * Seen
def rec nest [a] (x : a) (prove : Unit -> Is a) (n : Int) : R a =
  if n < 0 then unpack [_] u = prove () in hide [R a] (is [a] (), (), {look}) n
  else let r = nest [a] x prove (n - 1) in
    unpack [_] u = r.1 in (is [a] (), r, {look})
def guarded [a] (x : a) (prove : Unit -> Is a) (n : Int) =
  (nest [a] x prove n).3""",
    # A call whose result is a function, which is applied at once.
    """type F a = sigma (_ | a <: T). Seen -> Int * Seen
def rec make [a] (prove : Unit -> Is a) (n : Int) : F a =
  if n > 0 then make [a] prove (n - 1)
  else unpack [_] u = prove () in pack [Unit] (\\(s : Seen). (n, s))
def rec guarded [a] (x : a) (prove : Unit -> Is a) (n : Int) : Int * Seen =
  if n > 9 then guarded [a] x prove 0
  else unpack [_] f = make [a] prove n in f {look}""",
    # A test in a loop, from which the use does not vary.
    """def rec spin [a] (x : a) (w : [Yes (Is a) | No]) (n : Int)
    (seen : [Some Seen | None]) : [Some Seen | None] =
  if n < 0 then seen else spin [a] x w (n - 1)
    (case w of Yes p => unpack [_] u = p in Some {look} | No => seen end)
def guarded [a] (x : a) (prove : Unit -> Is a) (n : Int) =
  (spin [a] x No n None, spin [a] x (Yes (prove ())) n None)""",
]


class Evidence(Generator):
    def look(self, seen: Type) -> tuple[Type, Type, str]:
        """A type, the type of a part of it, and the term that takes that."""
        other = self.type(1)
        return self.random.choice([
            (Type("tuple", (seen, other)), seen, "(x : T).1"),
            (Type("tuple", (other, Type("tuple", (INT, seen)))), seen,
             "(x : T).2.2"),
            (Type("record", (other, seen), ("a", "b")), seen, "(x : T).b"),
            (function(INT, seen), seen, "((x : T) 1)"),
            (STRING, INT, "(strLength x)"), (STRING, INT, "(parseInt x 0)"),
            (STRING, BOOL, '((x : T) < "b")'),
            (STRING, STRING, '((x : T) ++ "s")'),
            (REAL, REAL, "((x : T) * 2.0)")])

    def call_guarded(self, type: str, value: Term, prove: str) -> Term:
        if self.random.random() < 0.8:
            prove = f"(hide [Unit -> Is {type}] {prove} 0)"
        return term("print guarded [@] @ @ @", type, value, prove,
                    self.rounds())

    def program(self) -> Program:
        whole, seen, look = self.look(self.type(1))
        # An immediate, so that a load from it faults.
        wrong = self.random.choice([INT, BOOL])
        return Program(program_of(self.calculus, [
            *self.preludes(),
            f"type T = {self.show(whole)}\ntype Seen = {self.show(seen)}",
            COMMON,
            self.random.choices(GUARDS, [1, 3, 1, 1])[0].format(look=look),
            self.call_guarded("T", self.exact(whole, Scope(1)), "(is [T])"),
            self.call_guarded(wrong.kind, self.exact(wrong, Scope(0)),
                              f"(\\(). never [{wrong.kind}] 0)")]))

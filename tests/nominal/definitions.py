"""Random recursive definitions on numbers, and headers to try on them. Many
have no type, or loop."""

import random
from typing import NamedTuple

PLAIN_NUMBERS = "data Nat = Z | S Nat\n"
OVERLOADED_NUMBERS = """data Even = Z | S Odd and Odd = S Even
data Nat extends Even, Odd = S Nat
"""
# Each has several types, of which none is the best.
FUNCTIONS = """def two n = case n of Z => Z | S _ => S (S Z) end
def rec zero n = case n of Z => Z | S p => zero p end
def pred n = case n of Z => n | S p => p end
def twice h n = h (h n)
def rec size n = case n of Z => 0 | S p => 1 + size p end
"""

# `N` is a number.
BINARY, ITERATOR, PAIR = "N -> N -> N", "(N -> N) -> N -> N -> N", \
    "N -> N -> N * N"


class Definition(NamedTuple):
    shape: str
    """With `{}` for each place of a header, after `def` or `let`."""
    text: str

    def under(self, header: str | None) -> str:
        return self.text.replace("{}", f": {header} " if header else "")


class Scope(NamedTuple):
    numbers: list[str]
    """What may be applied to a number."""
    steps: list[str]
    """Names with their shapes, and whether a call should decrease."""
    functions: list[tuple[str, str, bool]]


class Generator:
    def __init__(self, calculus: str, seed: int) -> None:
        self.dice = random.Random(f"{calculus} {seed}")
        self.has_heads = calculus.startswith("cs")
        self.has_stages = calculus.endswith("sized")
        self.has_guard = calculus.endswith("guarded")
        self.prelude = f"calculus {calculus}\n" + (
            OVERLOADED_NUMBERS if self.has_heads else PLAIN_NUMBERS
        ) + FUNCTIONS

    def part(self, scope: Scope, depth: int) -> str:
        """A number that may well be smaller than the parameter."""
        others = [f for f in scope.functions if not f[2]]
        if self.has_guard or not others or self.dice.random() < 0.4:
            return "p"
        return self.call(scope, self.dice.choice(others), depth, "p")

    def call(self, scope: Scope, function: tuple[str, str, bool], depth: int,
             first: str | None = None) -> str:
        name, shape, decreases = function
        if shape == ITERATOR:
            name += " " + ("h" if decreases else self.dice.choice(scope.steps))
        first = first or (self.part(scope, 0) if decreases
                          else self.number(scope, 0))
        operands = [first, self.number(scope, depth)]
        if self.dice.random() < 0.1:
            operands.reverse()
        call = f"({name} {' '.join(operands)})"
        if shape != PAIR:
            return call
        return f"(case {call} of (a, b) => {self.dice.choice('ab')} end)"

    def number(self, scope: Scope, depth: int) -> str:
        roll = self.dice.random()
        if depth <= 0 or roll < 0.1:
            return self.dice.choice(scope.numbers)
        if roll < 0.55 and scope.functions:
            return self.call(scope, self.dice.choice(scope.functions),
                             depth - 1)
        step = self.dice.choice(scope.steps)
        if roll > 0.9:
            step = "twice " + step
        return f"({step} {self.number(scope, depth - 1)})"

    def result(self, shape: str, scope: Scope, depth: int) -> str:
        if shape != PAIR:
            return self.number(scope, depth)
        return f"({self.number(scope, depth)}, {self.number(scope, depth)})"

    def binding(self, name: str, shape: str, group: list[str],
                known: list[tuple[str, str, bool]]) -> str:
        # An iterator that builds no number is polymorphic.
        is_generic = shape == ITERATOR and self.dice.random() < 0.8
        steps = ["h"] if is_generic else ["zero", "zero", "pred", "two", "S"]
        numbers = ["y"] if is_generic else ["y", "Z"]
        base = self.result(shape, Scope(numbers, steps, known),
                           self.dice.randrange(3))
        members = [(each, shape, True) for each in group]
        inner = Scope(numbers + ([] if is_generic else ["p"]), steps,
                      known + members)
        step = (self.result(shape, inner, 2) if shape == PAIR
                or self.dice.random() < 0.4
                else self.call(inner, self.dice.choice(members), 1))
        params = "h x y" if shape == ITERATOR else "x y"
        return (f"{name} {{}}= \\{params}. "
                f"case x of Z => {base} | S p => {step} end")

    def library(self) -> Definition:
        """A function `f`, at times with a second one in its group."""
        shape = self.dice.choice([BINARY, BINARY, ITERATOR, ITERATOR, PAIR])
        group = ["f", "f2"] if self.dice.random() < 0.25 else ["f"]
        return Definition(shape, "rec " + " and ".join(
            self.binding(name, shape, group, []) for name in group))

    def client(self, of: Definition) -> Definition:
        """A function `g` that may use `f`."""
        return Definition(BINARY, "rec " + self.binding(
            "g", BINARY, ["g"], [("f", of.shape, False)] * 2))

    def header(self, shape: str) -> str:
        pieces = shape.split("N")
        count = len(pieces) - 1
        # The `case` is on x, and has a branch for Z.
        x, results = (2 if shape == ITERATOR else 0), 1 + (shape == PAIR)
        writes_stages = self.has_stages and self.dice.random() < 0.85
        text = pieces[0]
        for place in range(count):
            is_given = place >= count - results or place < x - 1
            text += ("Nat" if not self.has_heads or place == x
                     else self.dice.choice(["Nat", "Even"]))
            if writes_stages:
                text += self.dice.choice(
                    ["^i"] if place == x
                    else ["", "^i", "^(i+1)", "^j", "^(j+1)", "^(k+1)"]
                    if is_given else ["", "", "^j", "^(k+1)"])
            text += pieces[place + 1]
        return text

#!/usr/bin/env python3
"""Families of large subtyping questions.

As a command, `families.py CALCULUS FAMILY N [WIDTH]` prints one as a program.
README.md gives the shapes. They are written once, over a notation, so that
OCaml's type checker can be asked the same questions.
"""

import argparse
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Notation:
    """Each pair stands before and after the rest of a type."""

    integer: str
    real: str
    top: str
    variable: str
    mu: tuple[str, str]
    sum: tuple[str, str]


SUBSUME = Notation("Int", "Real", "Top", "X{}", ("mu X{}. ", ""),
                   ("{} + ", ""))
OCAML = Notation("[`I]", "[`I | `R]", "unit", "'x{}", ("((", ") as 'x{})"),
                 ("[`L of {} | `R of ", "]"))


class Shapes:
    def __init__(self, notation: Notation, depth: int, width: int) -> None:
        self.notation, self.depth, self.width = notation, depth, width
        self.integer, self.real = notation.integer, notation.real
        self.top, self.x = notation.top, notation.variable.format

    def nest(self, count: int, layer: Callable[[int], str], core: str) -> str:
        """Binders 1 to `count` around `core`, each followed by its layer."""
        before, after = self.notation.mu
        levels = range(1, count + 1)
        return ("".join(before.format(k) + layer(k) for k in levels) + core
                + "".join(after.format(k) for k in reversed(levels)))

    def negative(self, result: str) -> str:
        return self.nest(self.depth, lambda _: f"{self.integer} -> ",
                         f"{self.x(self.depth)} -> {result}")

    def positive(self, param: str) -> str:
        layer = f"{param} -> {param} -> "
        nested = self.nest(self.depth, lambda _: layer, self.x(1))
        return f"{param} -> {nested}"

    def sum(self, last: str) -> str:
        before, after = self.notation.sum
        cases = (before.format(self.x(k)) for k in range(self.depth, 0, -1))
        return self.nest(self.depth, lambda _: f"{self.integer} -> ",
                         "".join(cases) + last + after * self.depth)

    def mixed(self, param: str, last: str) -> str:
        tenth = Shapes(self.notation, max(self.depth // 10, 1), self.width)
        parts = {"N": tenth.negative(self.real), "P": tenth.positive(param),
                 "U": tenth.sum(last)}
        order = "NPPUNUUUUUN"
        return (" * (".join(f"({parts[name]})" for name in order)
                + ")" * (len(order) - 1))

    def all_negative(self, param: str) -> str:
        def layer(k: int) -> str:
            return "".join(f"{self.x(j)} -> " for j in range(k - 1, 0, -1))
        return f"{param} -> " + self.nest(self.depth, layer, self.real)

    def records(self, base: str, method: str, inner: str) -> str:
        """In `method`, `{}` stands for the variable of the record's own mu."""
        def layer(k: int) -> str:
            own = method.format(self.x(k))
            fields = [f"b{k}_{j} : {base}, m{k}_{j} : {own}"
                      for j in range(1, self.width + 1)]
            nested = [f"{inner} : "] if k <= self.depth else []
            return "{" + ", ".join(fields + nested)
        return self.nest(self.depth + 1, layer, "}" * (self.depth + 1))

    def tapl(self, tops: int) -> str:
        last = self.depth + 1
        return self.nest(last, lambda k: f"{self.x(k)} -> " * (k < last),
                         f"{self.top} * (" * tops + self.x(last) + ")" * tops)


@dataclass(frozen=True)
class Family:
    sides: Callable[[Shapes], tuple[str, str]]
    holds: bool
    depth: int = 5000
    width: int = 0
    needs_unfolding: bool = False

    def answer(self, calculus: str) -> bool:
        return self.holds and (calculus == "equi" or not self.needs_unfolding)


def record_family(sub: tuple[str, str], sup: tuple[str, str], inner: str,
                  holds: bool) -> Family:
    return Family(lambda s: (s.records(*sub, inner), s.records(*sup, inner)),
                  holds, depth=100, width=1000)


FAMILIES = {
    "q1": Family(lambda s: (s.negative(s.integer), s.negative(s.real)), False),
    "q2": Family(lambda s: (s.negative(s.integer), s.negative(s.integer)),
                 True),
    "q3": Family(lambda s: (s.positive(s.real), s.positive(s.integer)), True),
    "q4": Family(lambda s: (s.sum(s.real), s.sum(s.integer)), False),
    "q5": Family(lambda s: (s.sum(s.real), s.sum(s.real)), True),
    "q6": Family(lambda s: (s.mixed(s.real, s.integer),
                            s.mixed(s.integer, s.real)), True),
    "q7": Family(lambda s: (s.sum(s.integer), s.sum(s.real)), True),
    "q8": Family(lambda s: (s.all_negative(s.real), s.all_negative(s.integer)),
                 True, depth=500),
    "r1": record_family(("Real", "Real -> {}"), ("Int", "Real -> {}"),
                        "z", False),
    "r2": record_family(("Int", "{} -> Real"), ("Real", "{} -> Real"),
                        "a", False),
    "r3": record_family(("Int", "Real -> {}"), ("Real", "Int -> {}"),
                        "z", True),
    "r4": record_family(("Int", "Top -> Int"), ("Real", "{} -> Real"),
                        "a", True),
    "tapl": Family(lambda s: (s.tapl(1), s.tapl(2)), True,
                   needs_unfolding=True),
}


def program(calculus: str, family: Family, depth: int, width: int) -> str:
    """It is accepted exactly if the question gets the right answer."""
    sub, sup = family.sides(Shapes(SUBSUME, depth, width))
    check = "check" if family.answer(calculus) else "check not"
    return (f"calculus {calculus}\ntype S = {sub}\ntype T = {sup}\n"
            f"{check} S <: T\n")


def ocaml_program(family: Family, depth: int) -> str:
    """`ocamlc -rectypes` accepts it if the question holds in equi."""
    sub, sup = family.sides(Shapes(OCAML, depth, 0))
    return f"type s = {sub}\ntype t = {sup}\nlet f (x : s) = (x : s :> t)\n"


def main() -> None:
    parser = argparse.ArgumentParser(description="Prints one large question.")
    parser.add_argument("calculus", choices=["iso", "equi"])
    parser.add_argument("family", choices=FAMILIES)
    parser.add_argument("depth", type=int)
    parser.add_argument("width", type=int, nargs="?", default=1000)
    options = parser.parse_args()
    print(program(options.calculus, FAMILIES[options.family], options.depth,
                  options.width), end="")


if __name__ == "__main__":
    main()

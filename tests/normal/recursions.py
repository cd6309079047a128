"""Random recursive definitions of the nominal calculi: `def rec`, `let rec`,
`fun` and `extend`, alone or in pairs, on any argument. Most are total."""

import random
from typing import NamedTuple

ARITY = 3
SIGNATURE = " -> ".join(["Nat"] * (ARITY + 1))
PRELUDE = [
    "data Nat = Z | S Nat",
    "def rec minus x y = case (x, y) of (S p, S q) => minus p q | _ => x end",
    # With stages, this passes a part on as well as a `case` does.
    "def split x z s = case x of Z => z | S p => s p end"]


class Scope(NamedTuple):
    variables: list[str]
    # The decreasing argument, as a template around a variable.
    around: str
    variable: str
    # The arguments that are smaller than it.
    smaller: list[str]


class Recursion:
    def __init__(self, calculus: str, chance: random.Random, tag: int) -> None:
        self.chance = chance
        self.staged = "sized" in calculus
        self.count = 0
        self.names = [f"f{tag}", f"g{tag}"][:chance.choice([1, 1, 2])]
        self.decreasing = {name: chance.randrange(ARITY)
                           for name in self.names}
        self.name = self.names[0]
        self.text = chance.choice(
            [self.top_level, self.local]
            + [self.equations, self.equations, self.extended]
            * calculus.startswith("cs"))()

    def fresh(self) -> str:
        self.count += 1
        return f"v{self.count}"

    def group(self) -> str:
        bindings = []
        for name in self.names:
            params = [self.fresh() for _ in range(ARITY)]
            scope = Scope(params, "{}", params[self.decreasing[name]], [])
            bindings.append(f"{name} ({' '.join(params)} : Nat) : Nat = "
                            + self.descent(scope, 3))
        return " and ".join(bindings)

    def top_level(self) -> str:
        return f"def rec {self.group()}"

    def local(self) -> str:
        return f"def {self.name} = let rec {self.group()} in {self.name}"

    def equation(self, name: str, pattern: str) -> str:
        """`pattern` is for the decreasing argument."""
        params = [self.fresh() for _ in range(ARITY)]
        k = self.decreasing[name]
        inner, patterns = params[k], params.copy()
        patterns[k] = pattern.format(inner)
        if "{}" not in pattern:
            del params[k]
            return f" | {' '.join(patterns)} => {self.chance.choice(params)}"
        scope = Scope(params, pattern, inner, [inner] * (pattern != "{}"))
        return f" | {' '.join(patterns)} => {self.body(scope, 3)}"

    def equations(self) -> str:
        return "fun " + " and ".join(
            f"{name} : {SIGNATURE}" + "".join(
                self.equation(name, pattern) for pattern in self.chance.choice(
                    [["{}"], ["Z", "(S {})"], ["Z", "(S Z)", "(S (S {}))"]]))
            for name in self.names)

    def extended(self) -> str:
        """The first member is at a datatype that has only `Z`."""
        def member(name: str) -> str:
            types = ["Nat"] * (ARITY + 1)
            types[self.decreasing[name]] = "Zero"
            return f"{name} : {' -> '.join(types)}{self.equation(name, 'Z')}"
        return ("fun " + " and ".join(map(member, self.names)) + " extend "
                + " and ".join(
                    f"{name} : {SIGNATURE}{self.equation(name, '(S {})')}"
                    for name in self.names))

    def descent(self, scope: Scope, depth: int) -> str:
        """Takes one more constructor off the decreasing argument."""
        part = self.fresh()
        rebuilt = [scope.around.format(part)] * (not self.staged)
        inner = self.body(Scope(scope.variables + [part], scope.around, part,
                                scope.smaller + [part] + rebuilt), depth - 1)
        other = self.chance.choice(scope.variables)
        return self.chance.choice(
            [f"(case {scope.variable} of Z => {other} | S {part} => {inner} "
             "end)"] * 3
            + [f"(case ({other}, {scope.variable}) of (S _, S {part}) => "
               f"{inner} | _ => {other} end)"]
            + [f"(split {scope.variable} {other} (\\{part}. {inner}))"]
            * self.staged)

    def call(self, scope: Scope) -> str:
        choose = self.chance.choice
        callee = choose(self.names)
        arguments = [choose(["{}", "{}", "(S {})", "Z"]).format(
            choose(scope.variables)) for _ in range(ARITY)]
        arguments[self.decreasing[callee]] = choose(
            ["{}"] * 3 + ["(minus {} Z)"] * self.staged).format(
                choose(scope.smaller))
        return f"({callee} {' '.join(arguments)})"

    def body(self, scope: Scope, depth: int) -> str:
        roll = self.chance.random()
        if depth > 0 and roll < 0.15:
            return f"(S {self.body(scope, depth - 1)})"
        if depth > 0 and roll < 0.3:
            return (f"(case {self.chance.choice(scope.variables)} of Z => "
                    f"{self.body(scope, depth - 1)} | S _ => "
                    f"{self.body(scope, depth - 1)} end)")
        if not scope.smaller or depth > 0 and roll < 0.55:
            return self.descent(scope, depth)
        return self.call(scope)


def prelude(calculus: str) -> list[str]:
    zero = ["data Zero = Z", "subtype Zero <: Nat"] * calculus.startswith("cs")
    return PRELUDE + zero


def open_call(name: str, chance: random.Random) -> str:
    """A function of three `Nat`s, which puts constructors around them."""
    arguments = (chance.choice(["{}", "{}", "(S {})", "(S (S {}))", "Z"])
                 .format(variable) for variable in "abc")
    return f"\\(a b c : Nat). {name} {' '.join(arguments)}"


def numerals(chance: random.Random) -> str:
    return " ".join(chance.choice(["Z", "(S Z)", "(S (S (S Z)))"])
                    for _ in range(ARITY))

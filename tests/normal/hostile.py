"""Random open terms whose binders have the names of built-ins, of top-level
definitions and of each other. Definitions bring those names under them."""

import random
import re

NOMINAL = ["sized", "guarded", "cs", "cs_guarded", "cs_sized"]
STRUCTURAL = ["equi", "iso", "merge", "fmu", "fsub", "fmeet", "fcc"]

BUILT_INS = ["not", "strLength", "showInt", "floor", "toReal", "div", "toInt",
             "ofInt"]
NAMES = BUILT_INS + ["w", "count", "x", "x1", "x2", "n", "inf"]
FUNCTION, FUNCTIONAL = "Int -> Int", "(Int -> Int) -> Int"
VALUES = {
    "Int": ["0", "3", "(-7)", "12"], "Bool": ["true", "false"],
    FUNCTION: ["(\\(q : Int). q * 3 + 1)", "(\\(q : Int). 5 - q)"],
    FUNCTIONAL: ["(\\(q : Int -> Int). q 2 - q 11)"]}

SHARED = [
    "assume w : Int",
    "def flip (b : Bool) : Bool = not b",
    "def digits (x : Int) : Int = strLength (showInt x)",
    "def third (x : Int) : Int = floor (toReal x / 3.0)",
    "def half (x : Int) : Int = div x 2",
    "def finite (x : Int) : Bool = toReal x < 1.0 / 0.0",
    "def never (b : Bool) : Int = if b && false then w else 1",
    "def shift (h : (Int -> Int) -> Int) (n : Int) : Int ="
    " h (\\(x : Int). x + n)"]
# `old` names a function that a later one hides.
COUNTING = [
    "import nat",
    "def rec count n = case n of Z => 0 | S n => 2 + count n end",
    "def old x = count (ofInt x)",
    "def rec count n = case n of Z => 1 | S x => 3 + count x end",
    "def new x = count (ofInt x) + toInt (ofInt x)"]

FORMS = {
    "Int": [("digits {}", ["Int"]), ("third {}", ["Int"]),
            ("half {}", ["Int"]), ("never {}", ["Bool"]),
            ("{} + {}", ["Int", "Int"]), ("{} - {}", ["Int", "Int"]),
            ("-{}", ["Int"]), ("{} {}", [FUNCTION, "Int"]),
            ("{} {}", [FUNCTIONAL, FUNCTION]),
            ("shift {} {}", [FUNCTIONAL, "Int"]),
            ("if {} then {} else {}", ["Bool", "Int", "Int"])],
    "Bool": [("flip {}", ["Bool"]), ("finite {}", ["Int"]),
             ("{} < {}", ["Int", "Int"]), ("{} || {}", ["Bool", "Bool"])]}


def declarations(calculus: str) -> list[str]:
    return SHARED + COUNTING * (calculus in NOMINAL)


class OpenTerm:
    """A function to `Int`. Only its own parameters have other types than
    `Int` once it is normal, so the erased annotations can be put back."""

    def __init__(self, calculus: str, chance: random.Random) -> None:
        self.calculus = calculus
        self.chance = chance
        self.types = ["Int", "Bool", FUNCTION, FUNCTIONAL, "Int"]
        chance.shuffle(self.types)
        params = list(zip(chance.choices(NAMES, k=5), self.types))
        self.text = binding(params) + self.term("Int", dict(params), 4)
        self.arguments = [
            " ".join(chance.choice(VALUES[t]) for t in self.types)
            for _ in range(2)]

    def term(self, wanted: str, scope: dict[str, str], depth: int) -> str:
        known = [name for name, own in scope.items() if own == wanted]
        choose = self.chance.choice
        if depth == 0 or wanted == FUNCTIONAL:
            return choose(known or VALUES[wanted])
        name = choose(NAMES)
        if wanted == FUNCTION:
            body = self.term("Int", scope | {name: "Int"}, depth - 1)
            return choose([*known, f"(\\({name} : Int). {body})"])
        if self.chance.random() < 0.25:
            own = choose(["Int", "Bool", FUNCTION])
            body = self.term(wanted, scope | {name: own}, depth - 1)
            return (f"((\\({name} : {own}). {body}) "
                    f"{self.term(own, scope, depth - 1)})")
        counts = wanted == "Int" and self.calculus in NOMINAL
        form, parts = choose(FORMS[wanted] + counts * [
            ("old {}", ["Int"]), ("new {}", ["Int"])])
        operands = (self.term(part, scope, depth - 1) for part in parts)
        return f"({form.format(*operands)})"

    def annotated(self, normal: str) -> str:
        """The printed normal form, as the calculus can check it."""
        if self.calculus in NOMINAL:
            return normal
        types = iter(self.types)
        return re.sub(r"\\([\w' ]+)\. ", lambda found: binding(
            [(name, next(types, "Int")) for name in found[1].split()]), normal)


def binding(params: list[tuple[str, str]]) -> str:
    return "".join(f"\\({name} : {own}). " for name, own in params)

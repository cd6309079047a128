"""Random types whose binders have the names of built-ins, of declared types
and of each other, over abbreviations that hide one another."""

import random

from hostile import NOMINAL

NAMES = ["Int", "Top", "Bool", "A", "B", "X", "X'", "a", "L", "_"]
# `{own}` is a type in the scope of the binder's `{name}`, and `{outer}` one
# outside it.
MU = ["mu {name}. {own} -> {own}"]
FORALL = ["forall {name}. {own}", "forall {name} <: {outer}. {own}"]
EXISTS = ["exists {name}. {own}"]
BINDERS = {
    "equi": MU, "iso": MU, "merge": MU, "fmu": MU + FORALL + EXISTS,
    "fsub": FORALL + EXISTS, "fmeet": FORALL,
    "fcc": MU + FORALL[:1] + EXISTS + [
        "pi ({name} | {own} <: {own}). {own}", "sigma {name} <: {own}. {own}"]}


class Types:
    def __init__(self, calculus: str, chance: random.Random) -> None:
        self.chance = chance
        self.binders = BINDERS.get(calculus, [])
        self.arities = {"Int": 0, "Bool": 0, "X": 0}
        self.declarations = [
            "data X = C" if calculus in NOMINAL else "assume type X"]
        if calculus in ("equi", "fcc"):
            self.declarations.append("type rec L = Int -> L")
            self.arities["L"] = 0
        for name in chance.choices("AB", k=5):
            params = chance.sample(NAMES[:-1], chance.randrange(2))
            body = self.type(self.arities | dict.fromkeys(params, 0), 2)
            self.declarations.append(
                f"type {' '.join([name, *params])} = {body}")
            self.arities[name] = len(params)

    def type(self, arities: dict[str, int], depth: int) -> str:
        roll = self.chance.random()
        if depth == 0 or roll < 0.35:
            name = self.chance.choice([name for name in arities
                                       if depth > 0 or arities[name] == 0])
            return (f"({name} {self.type(arities, depth - 1)})"
                    if arities[name] else name)
        name = self.chance.choice(NAMES)
        form = self.chance.choice(["{outer} -> {outer}"] + self.binders * 2)
        inner = arities | {name: 0}
        for hole, scope in ("{own}", inner), ("{outer}", arities):
            while hole in form:
                form = form.replace(hole, self.type(scope, depth - 1), 1)
        return f"({form.format(name=name)})"

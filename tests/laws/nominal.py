"""Worlds of the nominal calculi: a random order of datatypes, and types of one
shape over it."""

import random

from calculi import FEATURES
from trees import BOOL, INT, Tree, World, arrow, named, nodes

STAGES = [None, ("inf", 0), ("i", 0), ("i", 1), ("i", 2), ("j", 0), ("j", 1)]


class Datatypes:
    def __init__(self, calculus: str, draw: random.Random) -> None:
        self.draw = draw
        self.features = FEATURES[calculus]
        self.arities: dict[str, int] = {}
        self.constants: dict[str, list[str]] = {}
        self.edges: list[tuple[str, str]] = []

    def declare(self, arity: int) -> list[Tree]:
        """A datatype, and the `subtype`s that put earlier ones below it."""
        name = f"D{len(self.arities)}"
        bases = [base for base, other in self.arities.items()
                 if other == arity and "extends" in self.features
                 and self.draw.random() < 0.55]
        extended = [base for base in bases if self.draw.random() < 0.6]
        later = [base for base in bases if base not in extended]
        self.arities[name] = arity
        self.edges += [(base, name) for base in bases]

        def constants_of(datatypes: list[str]) -> list[str]:
            return sorted({f"K{name}"}.union(
                *(self.constants[datatype] for datatype in datatypes)))
        self.constants[name] = constants_of(bases)
        parameters = tuple(named(f"p{i}") for i in range(arity))
        link = f"S{arity}" if "extends" in self.features else f"S{name}"
        constructors = (
            *(Tree("member", name=tag) for tag in constants_of(later)),
            Tree("member", (*parameters, named(name, *parameters)), link))
        return [Tree("data", constructors, name,
                     tuple(p.name for p in parameters),
                     tuple(map(named, extended))),
                *(Tree("subtype", (named(base), named(name)))
                  for base in later)]

    def type(self, depth: int) -> Tree:
        kind = self.draw.choice(["->", "*", "data"] if depth else
                                ["atom", "data", "data", "data"])
        if kind == "atom":
            return self.draw.choice([INT, BOOL, named("a"), named("b")])
        if kind != "data":
            return Tree(kind, (self.type(depth - 1), self.type(depth - 1)))
        name = self.draw.choice([name for name, arity in self.arities.items()
                                 if depth or not arity])
        arguments = (self.type(depth - 1) for _ in range(self.arities[name]))
        return self.restaged(named(name, *arguments))

    def restaged(self, tree: Tree) -> Tree:
        if "stages" not in self.features:
            return tree
        return tree._replace(stage=self.draw.choice(STAGES))

    def moved(self, tree: Tree, up: bool, rate: float) -> Tree:
        if tree.kind == "->":
            return arrow(self.moved(tree.parts[0], not up, rate),
                         self.moved(tree.parts[1], up, rate))
        tree = tree.map(lambda part: self.moved(part, up, rate))
        if tree.kind != "name" or self.draw.random() > rate:
            return tree
        if self.draw.random() < 0.04:
            return self.type(0)
        if tree.name not in self.arities:
            return tree
        if "stages" in self.features and self.draw.random() < 0.5:
            if not tree.stage or tree.stage[0] == "inf":
                return tree if up else self.restaged(tree)
            offset = max(0, tree.stage[1] + (1 if up else -1))
            return tree._replace(stage=self.draw.choice(
                [(tree.stage[0], offset)] * 2 + [None] * up))
        ends = [edge[up] for edge in self.edges if edge[not up] == tree.name]
        return tree._replace(name=self.draw.choice(ends or [tree.name]))


def nominal_world(calculus: str, seed: int, size: int) -> World:
    draw = random.Random(f"{calculus} {seed}")
    datatypes = Datatypes(calculus, draw)
    arities = [0, *draw.choices([0, 0, 1, 1, 2], k=draw.randint(3, 7))]
    declared = [tree for arity in arities for tree in datatypes.declare(arity)]
    types = [datatypes.type(draw.randint(0, 3))]
    while len(types) < size:
        up = draw.random() < 0.5
        rate = 2 / sum(1 for _ in nodes(types[-up]))
        tree = datatypes.moved(types[-up], up, rate)
        if tree not in types or draw.random() < 0.2:
            types.insert(len(types) * up, tree)
    unused = datatypes.declare(0) + datatypes.declare(1)
    return World(calculus, seed, tuple(declared), tuple(unused), tuple(types))

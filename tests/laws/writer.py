"""Writes a world as a program, in one of several ways that mean the same."""

import random
from collections.abc import Sequence
from itertools import groupby

from calculi import FEATURES
from trees import QUANTIFIERS, Tree, World, free_names, nodes

STYLES = ("plain", "reordered", "renamed", "padded")

# No world uses String or Unit, so a declaration may hide them.
GLOBALS = "String Unit X Y Z T L X1 X'".split()
BINDERS = "Int Int Real Bool Top Bot X X a a r".split()
STAGES = {"i": "j", "j": "a"}


class Writer:
    """`reordered` shuffles each list whose order means nothing, `renamed`
    gives binders the names of whatever they can hide without capturing it, and
    `padded` adds the unused declarations."""

    def __init__(self, world: World, style: str) -> None:
        self.world, self.style = world, style
        self.draw = random.Random(f"{style} {world.seed}")
        self.names: dict[str, str] = {}
        self.labels: dict[str, str] = {}
        if style != "renamed":
            return
        declared = {tree.name for tree in world.declarations if tree.name}
        self.names = dict(zip(sorted(declared),
                              self.draw.sample(GLOBALS, len(declared))))
        if "data" in FEATURES[world.calculus]:
            self.names |= {"a": "b", "b": "i"}
        labels = sorted({node.name for tree in world.trees()
                         for node in nodes(tree) if node.kind == "member"})
        self.labels = {label: f"{label[0]}{number}" if label.islower() else
                       f"C{number}"
                       for number, label in enumerate(reversed(labels))}

    def header(self) -> list[str]:
        declarations = self.world.declarations
        if self.style == "padded":
            declarations += self.world.unused
        # `subtype`s go last, where they are checked together.
        lines = [f"calculus {self.world.calculus}"]
        for is_subtype, group in groupby(
                sorted(declarations, key=is_subtyping), is_subtyping):
            trees = list(group)
            lines += map(self.write,
                         self.ordered(trees) if is_subtype else trees)
        return lines

    def write(self, tree: Tree) -> str:
        return self.text(tree, self.names)

    def ordered(self, trees: Sequence[Tree]) -> Sequence[Tree]:
        if self.style != "reordered":
            return trees
        return self.draw.sample(trees, len(trees))

    def bind(self, binder: Tree, names: dict[str, str]) -> dict[str, str]:
        if self.style != "renamed" or not binder.binds:
            return names
        taken = {names.get(name, name) for name in free_names(binder)}
        inner = dict(names)
        for name in binder.binds:
            choices = [choice for choice in (*BINDERS, *names.values())
                       if choice not in taken]
            inner[name] = self.draw.choice(choices or [name])
            taken.add(inner[name])
        return inner

    def text(self, tree: Tree, outer: dict[str, str]) -> str:
        names = self.bind(tree, outer)

        def each(trees: Sequence[Tree]) -> list[str]:
            return [self.text(part, names) for part in trees]
        kind, name = tree.kind, outer.get(tree.name, tree.name)
        is_set = kind in ("&", "==", "record", "variant", "data")
        parts = each(self.ordered(tree.parts) if is_set else tree.parts)
        bound = [names.get(variable, variable) for variable in tree.binds]
        match kind:
            case "name":
                text = " ".join([name + self.stage(tree), *parts])
                return f"({text})" if parts else text
            case "member":
                label = self.labels.get(tree.name, tree.name)
                return " ".join([label, *[":"] * label.islower(), *parts])
            case "record":
                return "{" + ", ".join(parts) + "}"
            case "variant":
                return f"[{' | '.join(parts)}]"
            case "<:" | "==":
                return f" {kind} ".join(parts)
            case "mu":
                return f"(mu {bound[0]}. {parts[0]})"
            case "some":
                return f"some {self.block(tree, names)}"
            case "each":
                return f"each {self.block(tree, names)}. {parts[0]}"
            case _ if kind in QUANTIFIERS:
                return f"({kind} {self.block(tree, names)}. {parts[0]})"
            case "type" | "type rec":
                return " ".join([kind, name, *bound, "=", *parts])
            case "assume type":
                return " <: ".join([f"{kind} {name}", *parts])
            case "subtype":
                return f"subtype {parts[0]} <: {parts[1]}"
            case "data":
                bases = ", ".join(self.text(base, outer)
                                  for base in self.ordered(tree.given))
                return " ".join(["data", name, *bound,
                                 *["extends", bases] * bool(bases), "=",
                                 " | ".join(parts)])
        return "(" + f" {kind} ".join(parts) + ")"

    def stage(self, tree: Tree) -> str:
        if not tree.stage:
            return ""
        name, offset = tree.stage
        if self.style == "renamed":
            name = STAGES.get(name, name)
        return f"^({name}+{offset})" if offset else f"^{name}"

    def block(self, binder: Tree, names: dict[str, str]) -> str:
        bound = " ".join(names.get(name, name) for name in binder.binds)
        if "blocks" in FEATURES[self.world.calculus]:
            given = ", ".join(self.text(proposition, names)
                              for proposition in self.ordered(binder.given))
            by = ", ".join(self.text(witness, names) for witness in binder.by)
            return (f"({bound}" + f" | {given}" * bool(given)
                    + f" by {by}" * bool(by) + ")")
        if not binder.given:
            return bound
        sub, sup = binder.given[0].parts
        if sub.name in binder.binds:
            return f"{bound} <: {self.text(sup, names)}"
        return f"{bound} :> {self.text(sub, names)}"


def is_subtyping(declaration: Tree) -> bool:
    return declaration.kind == "subtype"

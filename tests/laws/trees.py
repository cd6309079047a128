"""Types, propositions and declarations, as trees of one kind of node."""

from collections.abc import Callable, Iterator
from typing import NamedTuple


class Tree(NamedTuple):
    """`kind` is the word or sign that writes the node, or else one of:

    name     `name` applied to `parts`, at `stage` if it has one
    record   its `parts` are members
    variant  the same
    member   the field, tag or constructor `name`, which holds `parts`

    A binder `binds` its names in the propositions that are `given` and in its
    `parts`. A bound is such a proposition, and `by` holds witnesses. A `data`
    declaration is given the datatypes that it extends."""
    kind: str
    parts: tuple["Tree", ...] = ()
    name: str = ""
    binds: tuple[str, ...] = ()
    given: tuple["Tree", ...] = ()
    by: tuple["Tree", ...] = ()
    stage: tuple[str, int] | None = None

    def children(self) -> tuple["Tree", ...]:
        return self.given + self.by + self.parts

    def map(self, change: Callable[["Tree"], "Tree"]) -> "Tree":
        return self._replace(parts=tuple(map(change, self.parts)),
                             given=tuple(map(change, self.given)),
                             by=tuple(map(change, self.by)))

    def holding(self, *parts: "Tree") -> "Tree":
        return self._replace(parts=parts)


class World(NamedTuple):
    """Types that are often related, the declarations that they use, and some
    that they do not. The `instances` of its abbreviations are only printed."""
    calculus: str
    seed: int
    declarations: tuple[Tree, ...]
    unused: tuple[Tree, ...]
    types: tuple[Tree, ...]
    instances: tuple[Tree, ...] = ()

    def trees(self) -> tuple[Tree, ...]:
        return self.types + self.instances + self.declarations + self.unused


def named(name: str, *arguments: Tree) -> Tree:
    return Tree("name", arguments, name)


def arrow(parameter: Tree, result: Tree) -> Tree:
    return Tree("->", (parameter, result))


def below(sub: Tree, sup: Tree) -> Tree:
    return Tree("<:", (sub, sup))


INT, REAL, BOOL, TOP, BOT = map(named, "Int Real Bool Top Bot".split())
QUANTIFIERS = ("forall", "exists", "pi", "sigma")


def nodes(tree: Tree) -> Iterator[Tree]:
    yield tree
    for child in tree.children():
        yield from nodes(child)


def free_names(tree: Tree) -> set[str]:
    names = {tree.name} if tree.kind == "name" else set()
    return names.union(*map(free_names, tree.children())) - set(tree.binds)


def replaced(trees: tuple[Tree, ...], index: int,
             *new: Tree) -> tuple[Tree, ...]:
    return trees[:index] + new + trees[index + 1:]


def substitute(tree: Tree, meanings: dict[str, Tree],
               fresh: Callable[[], str]) -> Tree:
    """Renames every binder on the way, so that none captures."""
    if tree.kind == "name" and tree.name in meanings:
        return meanings[tree.name]
    renamed = {name: named(fresh()) for name in tree.binds}
    inner = meanings | renamed
    return tree.map(lambda child: substitute(child, inner, fresh))._replace(
        binds=tuple(new.name for new in renamed.values()))

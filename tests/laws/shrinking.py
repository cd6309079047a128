"""Makes a world smaller for as long as it breaks a law."""

from collections.abc import Callable, Iterator

from trees import INT, Tree, World, nodes, replaced

NOT_TYPES = ("member", "<:", "==", "some", "each", "type", "type rec",
             "assume type", "data", "subtype")


def simpler(tree: Tree) -> Iterator[Tree]:
    if tree.kind not in NOT_TYPES and tree != INT:
        yield from (part for part in tree.parts if part.kind not in NOT_TYPES)
        yield INT
    if tree.kind in ("record", "variant") or len(tree.parts) > 2:
        for i in range(len(tree.parts)):
            yield tree.holding(*replaced(tree.parts, i))
    for i in range(len(tree.given)):
        yield tree._replace(given=replaced(tree.given, i), by=())


def rewritten(world: World, old: Tree, new: Tree) -> World:
    """Related types share parts, and stay related if all copies change."""
    def rewrite(tree: Tree) -> Tree:
        return new if tree == old else tree.map(rewrite)
    return World(world.calculus, world.seed, *(
        tuple(map(rewrite, trees)) for trees in
        (world.declarations, world.unused, world.types, world.instances)))


def smaller(world: World) -> Iterator[World]:
    for i in range(len(world.types) if len(world.types) > 1 else 0):
        yield world._replace(types=replaced(world.types, i))
    for i in range(len(world.instances)):
        yield world._replace(instances=replaced(world.instances, i))
    for i in range(len(world.unused)):
        yield world._replace(unused=replaced(world.unused, i))
    for i in range(len(world.declarations)):
        yield world._replace(declarations=replaced(world.declarations, i))
    for old in dict.fromkeys(node for tree in world.trees()
                             for node in nodes(tree)):
        for new in simpler(old):
            yield rewritten(world, old, new)


def shrink(world: World, still_fails: Callable[[World], bool]) -> World:
    while found := next(filter(still_fails, smaller(world)), None):
        world = found
    return world

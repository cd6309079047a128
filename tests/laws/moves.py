"""Worlds of the structural calculi: each type is a few moves up or down from
an earlier one. A move need not be sound, since no law asks which answer is
right, and one that just fails is as good a test as one that holds."""

import random
from collections.abc import Callable, Iterator
from typing import NamedTuple

from structural import FIELDS, TAGS, Scope, Types
from trees import (BOT, TOP, Tree, World, below, free_names, named, nodes,
                   replaced, substitute)

MOST_NODES = 60


class Site(NamedTuple):
    """A part of a type, the way to move it, and how to put it back."""
    type: Tree
    up: bool
    scope: Scope
    put: Callable[[Tree], Tree]


def sites(site: Site) -> Iterator[Site]:
    tree = site.type
    if tree.kind != "member":
        yield site
    for i, part in enumerate(tree.parts):
        def put(new: Tree, i: int = i) -> Tree:
            return site.put(tree.holding(*replaced(tree.parts, i, new)))
        yield from sites(Site(part, site.up != (tree.kind == "->" and i == 0),
                              site.scope.inside(tree), put))


def sites_of(tree: Tree, up: bool, scope: Scope) -> list[Site]:
    return list(sites(Site(tree, up, scope, lambda whole: whole)))


class Moves(Types):
    """Each move gives None where it does not apply."""

    def __init__(self, calculus: str, draw: random.Random) -> None:
        super().__init__(calculus, draw)
        # Hypotheses matter over several moves, so some worlds do little else.
        self.suppositions = draw.choice([1, 20])

    def moved(self, tree: Tree, up: bool) -> Tree:
        moves = [self.extreme, self.anything, self.unfold, self.distribute,
                 *[self.follow, self.widen, self.rebound] * 2]
        if "&" in self.formers:
            moves += [self.meet] * 3
        if "blocks" in self.features:
            moves += [self.generalize, self.instantiate]
            moves += [self.suppose, self.instantiate] * self.suppositions
        places = sites_of(tree, up, Scope())
        while True:
            move = self.draw.choice(moves)
            for site in self.draw.sample(places, len(places)):
                if new := move(site):
                    whole = site.put(new)
                    fits = sum(1 for _ in nodes(whole)) <= MOST_NODES
                    return whole if fits else tree

    def extreme(self, site: Site) -> Tree | None:
        if site.up:
            return TOP
        return BOT if "Bot" in self.features else None

    def anything(self, site: Site) -> Tree | None:
        if site.type == (BOT if site.up else TOP) or self.chance(0.05):
            return self.type(site.scope, 1)
        return None

    def follow(self, site: Site) -> Tree | None:
        ends = [fact[site.up] for fact in (*self.facts, *site.scope.facts)
                if fact[not site.up] == site.type]
        return self.draw.choice(ends) if ends else None

    def widen(self, site: Site) -> Tree | None:
        """Drops or adds a field or a tag."""
        tree = site.type
        if tree.kind not in ("record", "variant"):
            return None
        if site.up == (tree.kind == "record"):
            return self.without_one(tree) if tree.parts else None
        for label in FIELDS if tree.kind == "record" else TAGS:
            if all(member.name != label for member in tree.parts):
                return tree.holding(*tree.parts,
                                    self.member(label, site.scope, 1))
        return None

    def without_one(self, tree: Tree) -> Tree:
        return tree.holding(*replaced(tree.parts,
                                      self.draw.randrange(len(tree.parts))))

    def meet(self, site: Site) -> Tree | None:
        if not site.up:
            other = self.draw.choice([
                self.type(site.scope, 1),
                self.follow(site) or self.widen(site) or site.type])
            return Tree("&", (site.type, other))
        if site.type.kind != "&":
            return None
        rest = self.without_one(site.type)
        return rest if len(rest.parts) > 1 else rest.parts[0]

    def unfold(self, site: Site) -> Tree | None:
        tree = site.type
        if tree.kind == "mu":
            return self.opened(tree, (tree,))
        if tree.kind == "name" and tree.name in self.definitions:
            return self.opened(self.definitions[tree.name], tree.parts)
        return None

    def opened(self, binder: Tree, arguments: tuple[Tree, ...]) -> Tree:
        return substitute(binder.parts[0], dict(zip(binder.binds, arguments)),
                          self.fresh)

    def distribute(self, site: Site) -> Tree | None:
        """Takes `&` out of a former, or `forall` into one."""
        tree = site.type
        if tree.kind == "record" and len(tree.parts) > 1:
            singles = Tree("&", tuple(map(tree.holding, tree.parts)))
            return singles if "&" in self.formers else None
        if tree.kind not in ("->", "forall", "mu"):
            return None
        *before, last = tree.parts
        if last.kind == "&":
            return last.map(lambda part: tree.holding(*before, part))
        if tree.kind == "forall" and last.kind in ("->", "*"):
            *others, inner = last.parts
            if not any(free_names(t) & set(tree.binds) for t in others):
                return last.holding(*others, tree.holding(inner))
        return None

    def rebound(self, site: Site) -> Tree | None:
        """Moves a side of a bound or a constraint, or drops one."""
        tree = site.type
        if not tree.given:
            return None
        i = self.draw.randrange(len(tree.given))
        if tree.given[i].kind != "<:" or self.chance(0.2):
            return tree._replace(given=replaced(tree.given, i), by=())
        sub, sup = tree.given[i].parts
        is_upper = sub.name in tree.binds
        is_tighter = site.up == (tree.kind in ("forall", "pi"))
        inner = self.draw.choice(sites_of(sup if is_upper else sub,
                                          is_tighter != is_upper, site.scope))
        new = inner.put(self.follow(inner) or self.widen(inner)
                        or self.unfold(inner) or self.anything(inner)
                        or self.extreme(inner) or inner.type)
        return tree._replace(given=replaced(
            tree.given, i, below(sub, new) if is_upper else below(new, sup)))

    def outer_part(self, tree: Tree, up: bool, scope: Scope) -> Site | None:
        """A part that mentions no variable bound inside `tree`, nor any
        recursive one."""
        def is_outer(part: Site) -> bool:
            inner = part.scope.variables[len(scope.variables):]
            return not free_names(part.type) & {
                variable.name for variable in inner + part.scope.recursive}
        parts = list(filter(is_outer, sites_of(tree, up, scope)))
        return self.draw.choice(parts) if parts else None

    def generalize(self, site: Site) -> Tree | None:
        binder = self.binder("forall", site.scope)
        part = self.outer_part(site.type, site.up, site.scope)
        if site.up or not part:
            return binder.holding(site.type)
        return binder.holding(part.put(named(binder.binds[0])))

    def instantiate(self, site: Site) -> Tree | None:
        tree = site.type
        if tree.kind != ("forall" if site.up else "exists"):
            return None
        guesses = [side for p in tree.given if p.kind in ("<:", "==")
                   for side in p.parts
                   if not free_names(side) & set(tree.binds)]
        return self.opened(tree, tuple(
            self.draw.choice(guesses or [self.bound(site.scope)])
            for _ in tree.binds))

    def suppose(self, site: Site) -> Tree | None:
        """Adds a hypothesis, and changes the body as it allows."""
        tree = site.type
        if tree.kind != ("pi" if site.up else "sigma"):
            return None
        scope = site.scope.inside(tree)
        part = self.outer_part(tree.parts[0], site.up, scope)
        if not part:
            return None
        sides = part.type, self.bound(scope)
        hypothesis = self.relating(*(sides if part.up else sides[::-1]))
        body = part.put(sides[1])
        if hypothesis.kind == "some" and self.chance(0.7):
            body = hypothesis._replace(kind="forall").holding(body)
        return tree._replace(given=(*tree.given, hypothesis)).holding(body)


def structural_world(calculus: str, seed: int, size: int) -> World:
    draw = random.Random(f"{calculus} {seed}")
    moves = Moves(calculus, draw)
    declarations = [moves.declaration() for _ in range(draw.randint(0, 3))]
    if "diverges" in moves.features and moves.chance(0.25):
        declarations.append(moves.diverging())
    instances = [moves.applied(name, Scope(), 1) for name in moves.definitions]
    types = [moves.outermost(Scope(), draw.randint(1, 3))]
    if "blocks" in moves.features and moves.suppositions > 1:
        types = [moves.built(draw.choice(["pi", "pi", "sigma"]), Scope(), 2)]
    while len(types) < size:
        up = moves.chance(0.6)
        tree = draw.choice(types) if moves.chance(0.2) else types[-up]
        for _ in range(draw.choice([1, 1, 2])):
            tree = moves.moved(tree, up)
        types.insert(len(types) * up, tree)
    # A printer may use an abbreviation that the program did not.
    part = moves.outer_part(draw.choice(types), True, Scope())
    unused = [Tree("type", (part.type,), moves.fresh())] if part else []
    unused += [moves.declaration() for _ in range(2)]
    return World(calculus, seed, tuple(declarations), tuple(unused),
                 tuple(types), tuple(instances))

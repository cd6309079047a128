"""Random types and declarations of the structural calculi."""

import random
from itertools import count
from typing import NamedTuple

from calculi import FEATURES
from trees import (BOOL, BOT, INT, QUANTIFIERS, REAL, TOP, Tree, arrow, below,
                   named)

FIELDS, TAGS = ("x", "y", "z"), ("A", "B", "C")
GUARDS = ("->", "*", "record", "variant", "pi")


class Scope(NamedTuple):
    """`facts` are pairs of which the first is likely below the second."""
    variables: tuple[Tree, ...] = ()
    recursive: tuple[Tree, ...] = ()
    facts: tuple[tuple[Tree, ...], ...] = ()
    is_in_bound: bool = False

    def inside(self, binder: Tree) -> "Scope":
        bound = tuple(map(named, binder.binds))
        if binder.kind == "mu":
            return self._replace(recursive=self.recursive + bound)
        facts = [p.parts for p in binder.given if p.kind in ("<:", "==")]
        facts += [p.parts[::-1] for p in binder.given if p.kind == "=="]
        return self._replace(variables=self.variables + bound,
                             facts=self.facts + tuple(facts))


class Types:
    def __init__(self, calculus: str, draw: random.Random) -> None:
        self.draw = draw
        self.features = FEATURES[calculus]
        self.numbers = count()
        # A world with few formers has more types that meet.
        formers = [former for former in (*GUARDS, "&", "mu", "forall",
                                         "exists", "sigma")
                   if former in self.features]
        self.formers = ["->", *(f for f in formers if self.chance(0.65))]
        self.atoms = [INT, INT, REAL, BOOL, TOP]
        self.atoms += [BOT] * ("Bot" in self.features)
        self.facts: list[tuple[Tree, ...]] = [(INT, REAL)]
        self.definitions: dict[str, Tree] = {}

    def chance(self, probability: float) -> bool:
        return self.draw.random() < probability

    def fresh(self) -> str:
        return f"t{next(self.numbers)}"

    def type(self, scope: Scope, depth: int) -> Tree:
        if depth <= 0 or self.chance(0.12):
            local = scope.variables + scope.recursive * 2
            return self.draw.choice(local if local and self.chance(0.55)
                                    else self.atoms)
        if self.definitions and self.chance(0.15):
            return self.applied(self.draw.choice(list(self.definitions)),
                                scope, depth - 2)
        return self.built(self.draw.choice(self.formers), scope, depth)

    def applied(self, name: str, scope: Scope, depth: int) -> Tree:
        return named(name, *(self.type(scope, depth)
                             for _ in self.definitions[name].binds))

    def outermost(self, scope: Scope, depth: int) -> Tree:
        """Is often a binder, which then has the most parts under it."""
        binders = [f for f in self.formers if f in ("mu", *QUANTIFIERS)]
        return self.built(self.draw.choice(self.formers + binders * 2), scope,
                          depth)

    def built(self, former: str, scope: Scope, depth: int) -> Tree:
        if former in ("record", "variant"):
            labels = self.draw.sample(FIELDS if former == "record" else TAGS,
                                      self.draw.choice([0, 1, 1, 2, 2, 2, 3]))
            return Tree(former, tuple(self.member(label, scope, depth - 1)
                                      for label in labels))
        if former == "mu":
            mu = Tree("mu", binds=(self.fresh(),))
            return mu.holding(self.recursion(scope.inside(mu), depth))
        if former in QUANTIFIERS:
            binder = self.binder(former, scope)
            return binder.holding(self.type(scope.inside(binder), depth - 1))
        width = 3 if former != "->" and self.chance(0.2) else 2
        return Tree(former, tuple(self.type(scope, depth - 1)
                                  for _ in range(width)))

    def member(self, label: str, scope: Scope, depth: int) -> Tree:
        width = 1 if label in FIELDS else self.draw.choice([0, 1, 1, 2])
        return Tree("member", tuple(self.type(scope, depth)
                                    for _ in range(width)), label)

    def recursion(self, scope: Scope, depth: int) -> Tree:
        """The body of a recursive type, which must be guarded where that is
        its own unfolding."""
        if "rec" not in self.features and self.chance(0.4):
            return self.type(scope, depth - 1)
        guards = [former for former in self.formers if former in GUARDS]
        return self.built(self.draw.choice(guards), scope, depth)

    def bound(self, scope: Scope) -> Tree:
        if "blocks" in self.features:
            scope = scope._replace(recursive=())
        depth = 0 if scope.is_in_bound else self.draw.choice([0, 0, 1, 1, 2])
        return self.type(scope._replace(is_in_bound=True), depth)

    def binder(self, quantifier: str, scope: Scope) -> Tree:
        """A quantifier that lacks its body."""
        binder = Tree(quantifier, binds=(self.fresh(),))
        variable = named(binder.binds[0])
        if self.chance(0.3):
            return binder
        if "blocks" in self.features and self.chance(0.7):
            if quantifier in ("forall", "exists"):
                return self.coherent(binder, scope)
            return binder._replace(given=tuple(
                self.hypothesis(scope.inside(binder))
                for _ in range(self.draw.randint(1, 3))))
        sides = variable, self.bound(scope)
        is_lower = self.features & {"lower", "blocks"} and self.chance(0.4)
        return binder._replace(
            given=(below(*(sides[::-1] if is_lower else sides)),))

    def coherent(self, binder: Tree, scope: Scope) -> Tree:
        a, b = named(binder.binds[0]), named(self.fresh())
        bound = self.bound(scope)
        low, high = self.draw.choice([(INT, REAL), (bound, TOP), (BOT, bound)])
        each = Tree("each", (below(a, arrow(b, b)),), binds=(b.name,))
        return self.draw.choice([
            binder._replace(given=(Tree("==", (a, bound)),), by=(bound,)),
            binder._replace(given=(below(low, a), below(a, high))),
            binder._replace(given=(below(a, arrow(a, bound)),)),
            binder._replace(given=(below(a, bound), each)),
            binder._replace(given=(below(b, a), below(a, bound)),
                            binds=(a.name, b.name))])

    def hypothesis(self, scope: Scope) -> Tree:
        return self.relating(self.bound(scope), self.bound(scope))

    def relating(self, sub: Tree, sup: Tree) -> Tree:
        """A proposition from which `sub <: sup` may follow."""
        m = named(self.fresh())
        some = Tree("some", binds=(m.name,),
                    given=(below(sub, m), below(m, sup)))
        each = Tree("each", (below(m, sup),), binds=(m.name,),
                    given=(below(m, sub),))
        return self.draw.choice([below(sub, sup), Tree("==", (sub, sup)),
                                 some, some, each])

    def declaration(self) -> Tree:
        """Later types may use it."""
        name = self.fresh()
        if self.chance(0.4):
            bounded = "bounds" in self.features and self.chance(0.8)
            return self.assume(name, *[self.bound(Scope())] * bounded)
        parameters = [self.fresh() for _ in range(self.draw.randint(0, 2))]
        scope = Scope(tuple(map(named, parameters)))
        head = Tree("type", name=name, binds=tuple(parameters))
        if "rec" in self.features and self.chance(0.5):
            arguments = scope.variables
            if "blocks" in self.features and self.chance(0.3):
                arguments = tuple(arrow(INT, a) for a in arguments)
            scope = scope._replace(recursive=(named(name, *arguments),))
            head, body = head._replace(kind="type rec"), self.recursion(
                scope, 2)
        else:
            body = self.outermost(scope, 2)
        self.definitions[name] = head.holding(body)
        return self.definitions[name]

    def assume(self, name: str, *bound: Tree) -> Tree:
        self.atoms += [named(name)] * 2
        self.facts += [(named(name), above) for above in bound]
        return Tree("assume type", bound, name)

    def diverging(self) -> Tree:
        """An assumed type whose comparison with another type never ends
        (Pierce 6.2.3). Later types use both."""
        def under(bound: Tree, negates: bool) -> Tree:
            x = named(self.fresh())
            return Tree("forall", (under(x, False) if negates else x,),
                        binds=(x.name,), given=(below(x, bound),))
        name, x = self.fresh(), self.fresh()
        goal = under(named(name), True)
        self.atoms += [named(name), goal] * 3
        self.facts.append((named(name), goal))
        return self.assume(name, Tree(
            "forall", (under(under(named(x), True), False),), binds=(x,)))

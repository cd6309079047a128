"""Random types, and the terms that make a value of each. A term is built for a
type, and is only ever put where that type is expected."""

import random
from collections.abc import Callable
from dataclasses import dataclass, replace

from shapes import (BOOL, EVEN, FEATURES, INT, NAT, NUM, ODD, REAL, STRING,
                    TOP, Type, show)
from terms import Term, term


@dataclass(frozen=True)
class Scope:
    depth: int
    variables: tuple[tuple[str, Type], ...] = ()

    def having(self, *variables: tuple[str, Type]) -> "Scope":
        return replace(self, variables=self.variables + variables)

    def shallower(self) -> "Scope":
        return replace(self, depth=self.depth - 1)


Form = Callable[[Type, Scope], Term]


class Builder:
    def __init__(self, calculus: str, seed: int) -> None:
        self.calculus = calculus
        self.has = set(FEATURES[calculus].split())
        self.random = random.Random(f"{calculus} {seed}")
        self.names = 0
        self.forms: list[Form] = [self.build] * 4

    def fresh(self, stem: str) -> str:
        self.names += 1
        return f"{stem}{self.names}"

    def show(self, t: Type) -> str:
        return show(t, self.has)

    def rounds(self) -> str:
        """A small count, which the optimiser may or may not know."""
        count = self.random.randrange(5)
        return self.random.choice([str(count), f"(argInt 1 {count})"])

    # Types.

    def type(self, depth: int, scope: Scope = Scope(0)) -> Type:
        formers = sorted(self.has & {
            "fn", "tuple", "record", "variant", "list", "stream"})
        if depth == 0 or self.random.random() < 0.2:
            return self.random.choice(
                [INT] * 5 + [REAL] * 3 + [BOOL, STRING, STRING]
                + [t for t in (TOP, NAT) if t.kind in self.has]
                + [EVEN, ODD, NUM] * ("Num" in self.has)
                + [t for _, t in scope.variables if t.kind == "variable"])
        kind = self.random.choice(formers)
        names = {"record": "abcd", "variant": "ABCD"}.get(kind, "")
        count = {"list": 1, "stream": 1, "fn": 2}.get(
            kind, self.random.choice([2, 2, 2, 3]))
        labels = tuple(self.random.sample(names, count)) if names else ()
        return Type(kind, tuple(self.type(depth - 1, scope)
                                for _ in range(count)), labels)

    def related(self, t: Type, below: bool) -> Type:
        """A random subtype of `t`, or else a supertype."""
        if self.random.random() < 0.2 or t.kind in ("variable", "and"):
            return t
        if below and "and" in self.has and self.random.random() < 0.3:
            other = (Type("record", (INT,), (self.fresh("m"),))
                     if "merge" in self.has else self.related(t, False))
            return Type("and", (t, other))
        if t == TOP and below:
            return self.type(1)
        steps = [(EVEN, NUM), (ODD, NUM)]
        steps += [(INT, REAL)] * ("widening" in self.has)
        others = [low if below else high for low, high in steps
                  if t == (high if below else low)]
        if others:
            return self.random.choice(others)
        parts = tuple(
            self.related(part, below != (t.kind == "fn" and i == 0))
            for i, part in enumerate(t.parts))
        labels = t.labels
        if labels and below == (t.kind == "record"):
            extra = self.fresh("b" if t.kind == "record" else "B")
            parts, labels = parts + (self.type(0),), labels + (extra,)
        elif len(labels) > 1:
            parts, labels = parts[1:], labels[1:]
        return Type(t.kind, parts, labels)

    # Terms.

    def expr(self, t: Type, scope: Scope) -> Term:
        known = [name for name, own in scope.variables
                 if own == t or own.kind == "variable" and own.parts[0] == t]
        if known and self.random.random() < (0.7 if scope.depth <= 0 else 0.2):
            return Term([self.random.choice(known[-3:])])
        if scope.depth <= 0:
            return self.build(t, scope)
        result = self.random.choice(self.forms)(t, scope.shallower())
        result.smallest = str(self.build(t, replace(scope, depth=0)))
        return result

    def exact(self, t: Type, scope: Scope) -> Term:
        return term("(@ : @)", self.expr(t, scope), self.show(t))

    def folded(self, t: Type, inner: Term) -> Term:
        if "fold" not in self.has:
            return inner
        return term("(fold [@] @)", self.show(t), inner)

    def unfolded(self, name: str) -> str:
        return f"(unfold {name})" if "fold" in self.has else name

    def build(self, t: Type, scope: Scope) -> Term:
        if t.kind == "fn":
            x = self.fresh("x")
            body = self.exact(t.parts[1], scope.having((x, t.parts[0])))
            return term("(\\(@ : @). @)", x, self.show(t.parts[0]), body)
        if t.kind == "variable":
            return Term([self.random.choice(
                [name for name, own in scope.variables if own == t])])
        if t.kind == "and" and "merge" in self.has:
            return term("(@ ,, @)", *(self.exact(p, scope) for p in t.parts))
        if t.kind == "and" or t == TOP:
            return self.exact(t.parts[0] if t.parts else INT, scope)
        if t.kind in ("list", "stream"):
            return self.sequence(t, scope)
        if t.kind == "variant":
            i = self.random.randrange(len(t.parts) + 1)
            return (Term(["None"]) if i == len(t.parts) else
                    term("(@ @)", t.labels[i], self.expr(t.parts[i], scope)))
        if not t.parts:
            return self.scalar(t, scope)
        holes = [f"{label} = @" for label in t.labels] or ["@"] * len(t.parts)
        brackets = "{%s}" if t.labels else "(%s)"
        return term(brackets % ", ".join(holes),
                    *(self.expr(part, scope) for part in t.parts))

    def sequence(self, t: Type, scope: Scope) -> Term:
        if t.kind == "stream":
            go, n = self.fresh("from"), self.fresh("n")
            head = self.expr(t.parts[0], scope.having((n, INT)))
            cell = self.folded(t, term(f"(\\(). (@, {go} ({n} + 1)))", head))
            return term(f"(let rec {go} ({n} : Int) : @ = @ in {go} 1)",
                        self.show(t), cell)
        result = self.folded(t, Term(["Nil"]))
        if "loop" in self.has and scope.depth > 0 and self.random.randrange(2):
            go, n = self.fresh("upto"), self.fresh("n")
            head = self.expr(t.parts[0], scope.having((n, INT)))
            cell = self.folded(t, term(f"(Cons @ ({go} ({n} - 1)))", head))
            return term(f"(let rec {go} ({n} : Int) : @ = if {n} <= 0 then @ "
                        f"else @ in {go} @)",
                        self.show(t), result, cell, self.rounds())
        for _ in range(self.random.randrange(4)):
            head = self.expr(t.parts[0], scope.shallower())
            result = self.folded(t, term("(Cons @ @)", head, result))
        return result

    def scalar(self, t: Type, scope: Scope) -> Term:
        literals = {
            INT: ["0", "1", "2", "3", "7", "(-5)", "1000", "(argInt 1 4)",
                  "(argInt 1 1)", "(argInt 1 0)"],
            REAL: ["0.5", "2.0", "(-1.25)", "1e10", "(toReal (argInt 1 3))"],
            BOOL: ["true", "false", "(argInt 1 0 > 0)", "(argInt 1 1 > 0)"],
            STRING: ['""', '"ab"', '"q\\"x"', '"eight by"', '"nine byte"',
                     '(argString 1 "")', '(strSub "abc" 3 0)',
                     '(strSub "abc" 1 (argInt 1 0))',
                     '(strSub "sixteen bytes ..." 0 (argInt 1 16))'],
            NAT: ["Z", "(ofInt 3)"],
            EVEN: ["Z", "(S (S Z))"], ODD: ["(S Z)"], NUM: ["Z", "(S Z)"]}
        operations: dict[Type, list[tuple[str, list[Type]]]] = {
            INT: [(f"(@ {op} @)", [INT, INT]) for op in "+++---**%"] + [
                ("(div @ @)", [INT, INT]), ("(strLength @)", [STRING]),
                ("(@ % 3)", [INT]), ("(div @ (-2))", [INT]), ("(-@)", [INT]),
                ("(floor @)", [REAL]), ("(parseInt @ @)", [STRING, INT])],
            REAL: [(f"(@ {op} @)", [REAL, REAL]) for op in "+-*/"] + [
                ("(toReal @)", [INT]), ("(sqrt @)", [REAL])],
            BOOL: [("(@ < @)", [INT, INT]), ("(@ >= @)", [REAL, REAL]),
                   ("(@ == @)", [STRING, STRING]), ("(@ && @)", [BOOL, BOOL]),
                   ("(@ < @)", [STRING, STRING]), ('(@ == "")', [STRING]),
                   ("(@ != @)", [BOOL, BOOL]), ("(not @)", [BOOL])],
            STRING: [("(@ ++ showInt @)", [STRING, INT]),
                     ("(showInt @)", [INT]), ("(@ ++ @)", [STRING, STRING]),
                     ("(strSub @ 0 0)", [STRING]),
                     ("(let s = @ in strSub s 0 (div (strLength s) 2))",
                      [STRING]),
                     ("(showReal @ ++ @)", [REAL, STRING])],
            NAT: [("(S @)", [NAT])], NUM: [("(S @)", [NUM])],
            EVEN: [("(S @)", [ODD]), ("(plus2 @)", [EVEN])],
            ODD: [("(S @)", [EVEN]), ("(plus2 @)", [ODD])]}
        if scope.depth <= 0:
            return Term([self.random.choice(literals[t])])
        template, operands = self.random.choice(operations[t])
        inner = scope.shallower()
        return term(template, *(self.exact(each, inner) for each in operands))

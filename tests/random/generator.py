"""Well-typed random programs, rich in subtyping, closures, recursion and
run-time errors. A term is built for a type, and is only ever put where that
type is expected. Each recursion counts down or follows a list, so all stop."""

import random
from collections.abc import Callable
from dataclasses import dataclass, replace

from shapes import (BOOL, EVEN, FEATURES, INT, NAT, NUM, ODD, PRELUDES, REAL,
                    STRING, TOP, Type, function, show, variable)


@dataclass
class Term:
    """Text with holes, and a small text of the same type to shrink it to."""
    pieces: list["str | Term"]
    smallest: str | None = None

    def __str__(self) -> str:
        return "".join(map(str, self.pieces))


def term(template: str, *holes: "str | Term") -> Term:
    texts = template.split("@")
    pieces: list[str | Term] = [texts[0]]
    for hole, text in zip(holes, texts[1:], strict=True):
        pieces += [hole, text]
    return Term(pieces)


@dataclass(frozen=True)
class Scope:
    depth: int
    variables: tuple[tuple[str, Type], ...] = ()

    def having(self, *variables: tuple[str, Type]) -> "Scope":
        return replace(self, variables=self.variables + variables)


class Generator:
    def __init__(self, calculus: str, seed: int) -> None:
        self.calculus = calculus
        self.has = set(FEATURES[calculus].split())
        self.random = random.Random(f"{calculus} {seed}")
        self.names = 0
        forms: dict[str, Callable[[Type, Scope], Term]] = {
            "fn": self.call, "tuple": self.component, "record": self.field,
            "variant": self.case, "list": self.fold_list, "loop": self.loop,
            "stream": self.take, "forall": self.instance, "for": self.each,
            "exists": self.package, "block": self.block, "coerce": self.coerce,
            "Nat": self.count, "Num": self.count}
        self.forms = [self.build] * 4 + [self.subsume] * 3 + [
            self.let, self.branch, self.use, self.use, self.use,
            *(form for name, form in forms.items() if name in self.has)]

    def program(self) -> Term:
        whole = Term([f"calculus {self.calculus}\n"])
        whole.pieces += [text for feature, text in PRELUDES.items()
                         if feature in self.has]
        scope = Scope(3)
        for _ in range(2):
            name, t = self.fresh("g"), function(self.type(1), self.type(1))
            whole.pieces.append(
                term("def @ = @\n", name, self.exact(t, scope)))
            scope = scope.having((name, t))
        for _ in range(3):
            t = self.type(self.random.randrange(3), scope)
            whole.pieces.append(term("print @\n", self.exact(t, scope)))
        return whole

    def fresh(self, stem: str) -> str:
        self.names += 1
        return f"{stem}{self.names}"

    def show(self, t: Type) -> str:
        return show(t, self.has)

    # Types.

    def type(self, depth: int, scope: Scope = Scope(0)) -> Type:
        formers = sorted(self.has & {
            "fn", "tuple", "record", "variant", "list", "stream"})
        if depth == 0 or self.random.random() < 0.2:
            return self.random.choice(
                [INT] * 5 + [REAL] * 3 + [BOOL, STRING]
                + [t for t in (TOP, NAT) if t.kind in self.has]
                + [EVEN, ODD, NUM] * ("Num" in self.has)
                + [t for _, t in scope.variables if t.kind == "variable"])
        kind = self.random.choice(formers)
        names = {"record": "abcd", "variant": "ABCD"}.get(kind, "")
        labels = tuple(self.random.sample(names, 2)) if names else ()
        count = 1 if kind in ("list", "stream") else 2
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
        result = self.random.choice(self.forms)(
            t, replace(scope, depth=scope.depth - 1))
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
        for _ in range(self.random.randrange(4)):
            head = self.expr(t.parts[0], replace(scope, depth=scope.depth - 1))
            result = self.folded(t, term("(Cons @ @)", head, result))
        return result

    def scalar(self, t: Type, scope: Scope) -> Term:
        literals = {
            INT: ["0", "1", "2", "3", "7", "(-5)", "1000", "(argInt 1 4)"],
            REAL: ["0.5", "2.0", "(-1.25)", "1e10"], BOOL: ["true", "false"],
            STRING: ['""', '"ab"', '"q\\"x"'], NAT: ["Z", "(ofInt 3)"],
            EVEN: ["Z", "(S (S Z))"], ODD: ["(S Z)"], NUM: ["Z", "(S Z)"]}
        operations: dict[Type, list[tuple[str, list[Type]]]] = {
            INT: [(f"(@ {op} @)", [INT, INT]) for op in "++--*%"] + [
                ("(div @ @)", [INT, INT]), ("(strLength @)", [STRING]),
                ("(strAt \"abc\" @)", [INT]), ("(floor @)", [REAL]),
                ("(@ * 1537228672809129301)", [INT]), ("(-@)", [INT])],
            REAL: [(f"(@ {op} @)", [REAL, REAL]) for op in "+-*/"] + [
                ("(toReal @)", [INT]), ("(sqrt @)", [REAL])],
            BOOL: [("(@ < @)", [INT, INT]), ("(@ >= @)", [REAL, REAL]),
                   ("(@ == @)", [STRING, STRING]), ("(@ && @)", [BOOL, BOOL]),
                   ("(@ != @)", [BOOL, BOOL]), ("(not @)", [BOOL])],
            STRING: [("(@ ++ @)", [STRING, STRING]), ("(showInt @)", [INT]),
                     ("(showReal @)", [REAL])],
            NAT: [("(S @)", [NAT])], NUM: [("(S @)", [NUM])],
            EVEN: [("(S @)", [ODD]), ("(plus2 @)", [EVEN])],
            ODD: [("(S @)", [EVEN]), ("(plus2 @)", [ODD])]}
        if scope.depth <= 0:
            return Term([self.random.choice(literals[t])])
        template, operands = self.random.choice(operations[t])
        inner = replace(scope, depth=scope.depth - 1)
        return term(template, *(self.exact(each, inner) for each in operands))

    def subsume(self, t: Type, scope: Scope) -> Term:
        return self.exact(self.related(t, True), scope)

    def coerce(self, t: Type, scope: Scope) -> Term:
        sub = self.related(t, True)
        return term("(coerce auto[@ <: @] @)", self.show(sub), self.show(t),
                    self.exact(sub, scope))

    def let(self, t: Type, scope: Scope) -> Term:
        x, own = self.fresh("v"), self.type(2, scope)
        return term("(let @ = @ in @)", x, self.exact(own, scope),
                    self.expr(t, scope.having((x, own))))

    def branch(self, t: Type, scope: Scope) -> Term:
        return term("(if @ then @ else @)", self.exact(BOOL, scope),
                    self.exact(t, scope), self.exact(t, scope))

    def use(self, t: Type, scope: Scope) -> Term:
        """Takes a variable apart, and goes on with the part in scope."""
        usable = [(name, own) for name, own in scope.variables
                  if own.kind in ("fn", "tuple", "record", "variable")]
        if not usable:
            return self.call(t, scope)
        name, own = self.random.choice(usable[-4:])
        i = self.random.randrange(len(own.parts))
        if own.kind == "fn":
            i, part = 1, term("@ @", name, self.expr(own.parts[0], scope))
        elif own.kind == "variable":
            part = term("(@ : @)", name, self.show(own.parts[0]))
        else:
            part = Term([f"{name}.{own.labels[i] if own.labels else i + 1}"])
        x = self.fresh("u")
        return term("(let @ : @ = @ in @)", x, self.show(own.parts[i]), part,
                    self.expr(t, scope.having((x, own.parts[i]))))

    def call(self, t: Type, scope: Scope) -> Term:
        param = self.type(1, scope)
        return term("(@ @)", self.exact(function(param, t), scope),
                    self.expr(param, scope))

    def component(self, t: Type, scope: Scope) -> Term:
        pair = Type("tuple", (self.type(1, scope), t))
        return term("@.2", self.exact(pair, scope))

    def field(self, t: Type, scope: Scope) -> Term:
        return term("@.c", self.exact(Type("record", (t,), ("c",)), scope))

    def case(self, t: Type, scope: Scope) -> Term:
        payload, x, y = self.type(1, scope), self.fresh("p"), self.fresh("p")
        subject = Type("variant", (payload, Type("tuple", (INT, payload))),
                       ("A", "C"))
        return term(
            f"(case @ of C (1, {x}) => @ | A {y} => @ | _ => @ end)",
            self.exact(subject, scope),
            self.expr(t, scope.having((x, payload))),
            self.expr(t, scope.having((y, payload))), self.expr(t, scope))

    def loop(self, t: Type, scope: Scope) -> Term:
        go, n, acc = self.fresh("go"), self.fresh("n"), self.fresh("acc")
        step = self.exact(t, scope.having((n, INT), (acc, t)))
        again = self.random.choice(
            [f"{go} ({n} - 1) @", f"let {acc} = {go} ({n} - 1) {acc} in @"])
        return term(
            f"(let rec {go} ({n} : Int) ({acc} : @) : @ = if {n} <= 0 "
            f"then {acc} else {again} in {go} {self.random.randrange(4)} @)",
            self.show(t), self.show(t), step, self.expr(t, scope))

    def fold_list(self, t: Type, scope: Scope) -> Term:
        element = self.type(1, scope)
        whole = Type("list", (element,))
        go, xs, x, rest = (self.fresh(s) for s in ("go", "xs", "h", "r"))
        subject = self.exact(whole, scope)
        if "data" in self.has and self.random.random() < 0.5:
            subject = term("(map @ @)", self.exact(
                function(element, element), scope), subject)
        return term(
            f"(let rec {go} ({xs} : @) : @ = case {self.unfolded(xs)} of "
            f"Nil => @ | Cons {x} {rest} => let {rest} = {go} {rest} in @ end "
            f"in {go} @)", self.show(whole), self.show(t), self.expr(t, scope),
            self.expr(t, scope.having((x, element), (rest, t))), subject)

    def count(self, t: Type, scope: Scope) -> Term:
        n = self.fresh("n")
        measure, own = ("toInt", NAT) if "Nat" in self.has else ("size", NUM)
        return term(
            f"(case @ of S {n} => let {n} = {measure} {n} in @ | Z => @ end)",
            self.exact(own, scope), self.expr(t, scope.having((n, INT))),
            self.expr(t, scope))

    def take(self, t: Type, scope: Scope) -> Term:
        s = self.fresh("s")
        cell = f"({self.unfolded(s)} ())"
        return term(f"(let {s} = @ in let {s} = {cell}.2 in {cell}.1)",
                    self.exact(Type("stream", (t,)), scope))

    def abstract(self, t: Type, scope: Scope, template: str) -> Term:
        """`template` binds a variable `{X}` below `{bound}` and a value `{x}`
        of it. Its holes are a value of `{own}`, and then the body."""
        bound, name, x = self.type(1, scope), self.fresh("X"), self.fresh("x")
        own = self.related(bound, True)
        body = self.exact(t, scope.having((x, variable(name, bound))))
        return term(template.format(X=name, x=x, bound=self.show(bound),
                                    own=self.show(own)),
                    self.exact(own, scope), body)

    def instance(self, t: Type, scope: Scope) -> Term:
        return self.abstract(t, scope, "(let {x} = @ in (/\\{X} <: {bound}. "
                             "\\({x} : {X}). @) [{own}] {x})")

    def package(self, t: Type, scope: Scope) -> Term:
        return self.abstract(t, scope, "(unpack [{X}] {x} = (pack [{own}] @ : "
                             "exists {X} <: {bound}. {X}) in @)")

    def block(self, t: Type, scope: Scope) -> Term:
        return self.abstract(t, scope, "(let {x} = @ in ((block {X} <: {bound}"
                             ". \\({x} : {X}). @) ! [{own}]) {x})")

    def each(self, t: Type, scope: Scope) -> Term:
        x, own = self.fresh("x"), self.type(1, scope)
        return term(f"((\\{x} : @, @. @) @)", self.show(self.type(1, scope)),
                    self.show(own), self.exact(t, scope.having((x, own))),
                    self.exact(own, scope))

"""Well-typed random programs, rich in subtyping, closures, recursion and
run-time errors. Each recursion counts down or follows a list, so all stop."""

from builder import Builder, Form, Scope
from shapes import (BOOL, INT, NAT, NUM, PRELUDES, STRING, Type, function,
                    variable)
from terms import Program, Term, program_of, term

# Each fails for some values of its operand, which is an Int.
HAZARDS = ["div 7 (@ - 1)", "7 % @", "@ * 2305843009213693952",
           "4611686018427387902 + @", "(-4611686018427387903) - @",
           'strAt "ab" @', 'strLength (strSub "abc" @ 2)',
           "floor (toReal @ * 1e300)"]


def garbage(doublings: int) -> str:
    """An Int that takes allocations, which the optimiser cannot avoid."""
    return (f"strLength {'(double ' * doublings}(showInt (argInt 1 1))"
            + ")" * doublings)


class Generator(Builder):
    def __init__(self, calculus: str, seed: int) -> None:
        super().__init__(calculus, seed)
        needs: list[tuple[str, Form]] = [
            ("fn", self.call), ("fn", self.curried), ("tuple", self.component),
            ("record", self.field), ("variant", self.case),
            ("list", self.fold_list), ("loop", self.loop),
            ("loop", self.mutual_loop), ("stream", self.take),
            ("forall", self.instance), ("for", self.each),
            ("exists", self.package), ("block", self.block),
            ("coerce", self.coerce), ("Nat", self.count), ("Num", self.count),
            ("Nat", self.total_loop), ("Num", self.total_loop),
            ("data", self.twice), ("forall", self.twice), ("tuple", self.wide),
            ("tuple", self.match_text)]
        self.forms += [self.subsume] * 3 + [self.use] * 4
        self.forms += [self.let, self.branch, self.outlive]
        self.forms += [self.hazard] * self.random.choice([0, 0, 1, 2])
        self.forms += [form for need, form in needs if need in self.has]

    def preludes(self) -> list[str]:
        return [text for need, text in PRELUDES.items() if need in self.has]

    def program(self) -> Program:
        kept = self.type(self.random.randrange(3))
        declarations: list[str | Term] = [
            *self.preludes(), term("def kept = @", self.exact(kept, Scope(1)))]
        scope = Scope(3, (("kept", kept),))
        for t in [self.type(2), function(self.type(1), self.type(1)),
                  function(self.type(1), self.type(1))]:
            name = self.fresh("g")
            declarations.append(term("def @ = @", name, self.exact(t, scope)))
            scope = scope.having((name, t))
        for _ in range(3):
            declarations.append(self.print(scope))
        # Enough to fill the old space even without stress, now and then.
        doublings = 24 if self.random.random() < 0.1 else 3
        declarations += [f"print {garbage(doublings)}", "print kept"]
        return Program(program_of(self.calculus, declarations))

    def print(self, scope: Scope) -> Term:
        """A function is applied first, since printing it would not run it."""
        t = self.type(self.random.randrange(3), scope)
        value = self.exact(t, scope)
        while t.kind == "fn":
            value = term("@ @", value, self.expr(t.parts[0], scope))
            t = t.parts[1]
        return term("print @", value)

    def hazard(self, t: Type, scope: Scope) -> Term:
        """An error must come in its turn, even if its result is not used."""
        risky = term(self.random.choice(HAZARDS), self.exact(INT, scope))
        if self.random.random() < 0.5:
            return term("(let _ = @ in @)" if "for" not in self.has else
                        "(let unused = @ in @)", risky, self.expr(t, scope))
        return term("(if @ > 0 then @ else @)", risky, self.exact(t, scope),
                    self.exact(t, scope))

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

    def outlive(self, t: Type, scope: Scope) -> Term:
        """A value that is made before collections, and used after them."""
        x = self.fresh("o")
        return term(f"(let {x} = @ in if {garbage(4)} > 0 then {x} else @)",
                    self.exact(t, scope),
                    self.exact(t, Scope(0, scope.variables)))

    def wide(self, t: Type, scope: Scope) -> Term:
        """A block of over 32 fields has another form of header."""
        x, go = self.fresh("w"), self.fresh("f")
        parts = [self.type(0) for _ in range(self.random.choice([5, 31, 32]))]
        i = self.random.randrange(len(parts) + 1)
        whole = Type("tuple", (*parts[:i], t, *parts[i:]))
        fields = [self.exact(t, scope) if n == i else self.exact(own, Scope(0))
                  for n, own in enumerate(whole.parts)]
        return term(
            f"(let {go} = \\({x} : Int). ({', '.join('@' * len(fields))}) in "
            f"let {x} = if argInt 1 1 > 0 then {go} 1 else {go} 2 in "
            f"if {garbage(2)} > 0 then {x}.{i + 1} else ({go} 3).{i + 1})",
            *fields)

    def match_text(self, t: Type, scope: Scope) -> Term:
        return term('(case @ of "" => @ | "ab" => @ | _ => @ end)',
                    self.exact(STRING, scope),
                    *(self.exact(t, scope.shallower()) for _ in range(3)))

    def branch(self, t: Type, scope: Scope) -> Term:
        return term("(if @ then @ else @)", self.exact(BOOL, scope),
                    self.exact(t, scope), self.exact(t, scope))

    def use(self, t: Type, scope: Scope) -> Term:
        """Takes a variable apart, and goes on with the part in scope."""
        usable = [(name, own) for name, own in scope.variables
                  if own.kind in ("fn", "tuple", "record", "variable",
                                  "variant", "list")]
        if not usable:
            return self.call(t, scope)
        name, own = self.random.choice(usable[-4:])
        if own.kind in ("variant", "list"):
            return self.inspect(name, own, t, scope)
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

    def inspect(self, name: str, own: Type, t: Type, scope: Scope) -> Term:
        x, rest = self.fresh("p"), self.fresh("r")
        if own.kind == "list":
            subject, pattern = self.unfolded(name), f"Cons {x} {rest}"
            inner = scope.having((x, own.parts[0]), (rest, own))
        else:
            subject, pattern = name, f"{own.labels[0]} {x}"
            inner = scope.having((x, own.parts[0]))
        return term(f"(case ({subject}) of {pattern} => @ | _ => @ end)",
                    self.exact(t, inner), self.exact(t, scope))

    def curried(self, t: Type, scope: Scope) -> Term:
        """A function of more parameters than there are registers, which may
        work between two of them, and a partial application that is shared."""
        params = [(self.fresh("x"), self.type(self.random.choice([0, 0, 1])))
                  for _ in range(self.random.choice([2, 3, 4, 9]))]
        cut = self.random.randrange(1, len(params))
        early, late = params[:cut], params[cut:]
        work, part, first = self.fresh("w"), self.fresh("f"), self.fresh("v")

        def header(some: list[tuple[str, Type]]) -> str:
            return "".join(f"\\({x} : {self.show(own)}). " for x, own in some)

        def arguments(some: list[tuple[str, Type]], inner: Scope) -> Term:
            return term(" @" * len(some), *(
                self.exact(own, inner.shallower()) for _, own in some))
        return term(
            f"(let {part} = (@let {work} = @ in @@)@ in "
            f"let {first} = {part}@ in {part}@)", header(early),
            self.exact(INT, scope.having(*early).shallower()), header(late),
            self.exact(t, scope.having(*params, (work, INT))),
            arguments(early, scope), arguments(late, scope),
            arguments(late, scope.having((first, t))))

    def twice(self, t: Type, scope: Scope) -> Term:
        """All uses share one polymorphic function, so their values meet."""
        instance = "" if "data" in self.has else f" [{self.show(t)}]"
        return term(f"(twice{instance} @ @)",
                    self.exact(function(t, t), scope), self.exact(t, scope))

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
            [f"{go} ({n} - 1) @", f"let {acc} = {go} ({n} - 1) {acc} in @",
             f"{go} ({n} - 2) ({go} ({n} - 2) @)"])
        return term(
            f"(let rec {go} ({n} : Int) ({acc} : @) : @ = if {n} <= 0 "
            f"then {acc} else {again} in {go} {self.rounds()} @)",
            self.show(t), self.show(t), step, self.expr(t, scope))

    def mutual_loop(self, t: Type, scope: Scope) -> Term:
        ping, pong, n, x = (self.fresh(s) for s in ("ping", "pong", "n", "x"))
        own = self.type(1, scope)
        return term(
            f"(let rec {ping} ({n} : Int) ({x} : @) : @ = if {n} <= 0 then {x}"
            f" else {pong} @ {n} and {pong} ({x} : @) ({n} : Int) : @ = "
            f"{ping} ({n} - 1) @ in {ping} {self.rounds()} @)",
            self.show(t), self.show(t),
            self.exact(own, scope.having((n, INT), (x, t))),
            self.show(own), self.show(t),
            self.exact(t, scope.having((n, INT), (x, own))),
            self.expr(t, scope))

    def total_loop(self, t: Type, scope: Scope) -> Term:
        go, n, acc = self.fresh("go"), self.fresh("n"), self.fresh("acc")
        own = NAT if "Nat" in self.has else NUM
        return term(
            f"(let rec {go} ({n} : @) ({acc} : @) : @ = case {n} of Z => {acc}"
            f" | S {n} => {go} {n} @ end in {go} @ @)",
            self.show(own), self.show(t), self.show(t),
            self.exact(t, scope.having((acc, t))), self.exact(own, scope),
            self.expr(t, scope))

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

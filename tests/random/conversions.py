"""Random well-typed programs that convert values and take them apart.

A program builds a value, passes it through supertypes, and prints all that
can still be seen of it, by calling its functions and opening its packages. On
the way it goes to an equivalent type and back.
"""

import random
from dataclasses import dataclass

from terms import Program, program_of

BASES = ["Int", "Real", "Bool", "String"]
DATA = ["tuple", "record", "variant", "list"]
FORMERS = {
    "equi": [*DATA, "arrow", "stream"],
    "iso": [*DATA, "arrow", "stream", "both"],
    "merge": ["record", "arrow", "arrow", "stream", "both", "spare", "spare"],
    "fmu": [*DATA, "arrow", "stream", "forall", "exists"],
    "fsub": ["tuple", "record", "variant", "arrow", "forall", "exists"],
    "fmeet": ["arrow", "both", "forall"],
    "fcc": [*DATA, "arrow", "stream", "forall"],
}


@dataclass(frozen=True)
class Type:
    former: str
    parts: tuple["Type", ...] = ()
    labels: tuple[str, ...] = ()

    def __str__(self) -> str:
        parts = [str(part) for part in self.parts]
        members = list(zip(self.labels, parts))
        match self.former:
            case "tuple":
                return f"({' * '.join(parts)})"
            case "both":
                return f"({' & '.join(parts)})"
            case "spare":  # A type, with a top-like function beside it.
                return f"({parts[0]} & {{{self.labels[0]} : Int -> Top}})"
            case "arrow":
                return f"({' -> '.join(parts)})"
            case "record":
                return "{" + ", ".join(f"{x} : {t}" for x, t in members) + "}"
            case "variant":
                return f"[{' | '.join(f'{x} {t}' for x, t in members)}]"
            case "list":
                return f"(mu L. [Nil | Cons {parts[0]} L])"
            case "stream":
                return f"(mu S. {{item : {parts[0]}, rest : Unit -> S}})"
            case "forall":
                return f"(forall X <: {parts[0]}. X -> {parts[1]})"
            case "exists":
                return (f"(exists X <: {parts[0]}. "
                        f"{{hidden : X, shown : {parts[1]}}})")
        return self.former


class Conversions:
    def __init__(self, calculus: str, seed: int) -> None:
        self.calculus = calculus
        self.random = random.Random(f"{calculus} {seed}")
        self.folds = calculus in ["iso", "merge", "fmu"]
        self.names = 0
        self.spare_result = "n"

    def fresh(self, stem: str = "v") -> str:
        self.names += 1
        return f"{stem}{self.names}"

    def one_in(self, count: int) -> bool:
        return self.random.randrange(count) == 0

    def type(self, depth: int) -> Type:
        if depth <= 0 or self.one_in(6):
            return Type(self.random.choice(BASES))
        former = self.random.choice(FORMERS[self.calculus])
        parts = (self.type(depth - 1), self.type(depth - 1))
        if former in ["record", "variant"]:
            pool = "abcde" if former == "record" else "ABCDE"
            return Type(former, parts, tuple(self.random.sample(pool, 2)))
        if former == "both":
            return Type(former, (parts[0], self.vary(parts[0], True)))
        if former == "spare":
            return Type(former, parts[:1], (self.fresh("t"),))
        return Type(former, parts[:1] if former in ["list", "stream"]
                    else parts)

    def vary(self, type: Type, wider: bool) -> Type:
        """A supertype if `wider`, and otherwise a subtype that has values."""
        former, parts, labels = type.former, list(type.parts), type.labels
        if wider and self.one_in(20):
            return Type("Top")
        if former == "both":
            return self.vary_operands(type, wider)
        if former == ("Int" if wider else "Real") and self.calculus != "merge":
            return Type(self.random.choice(["Int", "Real"]))
        for n, part in enumerate(parts):
            if n > 0 or former not in ["arrow", "forall", "exists"]:
                parts[n] = self.vary(part, wider)
            elif former == "arrow" or self.calculus in ["fsub", "fmeet"]:
                parts[n] = self.vary(part, wider == (former == "exists"))
        if former in ["record", "variant"] and self.one_in(2):
            pool = "abcde" if former == "record" else "ABCDE"
            unused = [label for label in pool if label not in labels]
            if wider == (former == "record"):
                if len(parts) > 1:
                    parts, labels = parts[1:], labels[1:]
            elif unused:
                parts.append(self.type(1))
                labels += (self.random.choice(unused),)
        return Type(former, tuple(parts), labels)

    def vary_operands(self, type: Type, wider: bool) -> Type:
        """The least operand is first, or last if the type has a label."""
        least, other = type.parts[::-1] if type.labels else type.parts
        least = self.vary(least, wider)
        if wider and self.one_in(3):
            return least
        other = self.vary(least, True) if wider else other
        if self.one_in(2):
            return Type("both", (least, other))
        return Type("both", (other, least), ("reversed",))

    def equivalent(self, type: Type) -> Type:
        """A type that is both above and below, and has another layout."""
        if type.former in ["forall", "exists"]:
            return type
        parts = tuple(map(self.equivalent, type.parts))
        if type.former == "spare" and not self.one_in(10):
            return parts[0]
        if type.former == "both":
            return Type("both", parts[::-1],
                        () if type.labels else ("reversed",))
        return Type(type.former, parts, type.labels)

    def fold(self, type: Type, term: str) -> str:
        if self.folds:
            return f"(fold [{type}] {term})"
        return f"({term} : {type})"

    def unfold(self, term: str) -> str:
        return f"(unfold {term})" if self.folds else term

    def value(self, type: Type, text: str = '"t"') -> str:
        """A term of exactly `type` that depends on the string `text`."""
        built = self.vary(type, False) if self.one_in(4) else type
        return f"({self.build(built, text)} : {type})"

    def build(self, type: Type, text: str) -> str:
        parts, number = type.parts, self.random.randrange(-3, 9)
        match type.former:
            case "Int" | "Top":
                return f"(strLength {text} + {number})"
            case "Real":
                return f"({number}.5)"
            case "Bool":
                return f"(strLength {text} > {number})"
            case "String":
                return text
            case "tuple":
                return f"({', '.join(self.value(p, text) for p in parts)})"
            case "spare":
                return (f"({self.value(parts[0], text)} ,, {{{type.labels[0]}"
                        f" = \\(n : Int). ({self.spare_result} : Top)}})")
            case "both":
                return self.value(parts[-1 if type.labels else 0], text)
            case "record":
                return "{" + ", ".join(f"{x} = {self.value(p, text)}" for x, p
                                       in zip(type.labels, parts)) + "}"
            case "variant":
                n = self.random.randrange(len(parts))
                return f"({type.labels[n]} {self.value(parts[n], text)})"
            case "list":
                term = self.fold(type, "Nil")
                for _ in range(self.random.randrange(3)):
                    item = self.value(parts[0], text)
                    term = self.fold(type, f"(Cons {item} {term})")
                return term
            case "stream":
                name = self.fresh()
                fields = (f"{{item = {self.value(parts[0], text)}, "
                          f"rest = \\(). {name}}}")
                return (f"(let rec {name} : {type} = "
                        f"{self.fold(type, fields)} in {name})")
            case "exists":
                hidden = self.vary(parts[0], False)
                return (f"(pack [{hidden}] {{hidden = {self.value(hidden)}, "
                        f"shown = {self.value(parts[1], text)}}} : {type})")
        param, seen, variable = self.fresh(), self.fresh(), self.fresh("X")
        header = (f"\\({param} : {parts[0]})" if type.former == "arrow" else
                  f"/\\{variable} <: {parts[0]}. \\({param} : {variable})")
        return (f"({header}. let {seen} = {self.show(param, parts[0])} in "
                f"{self.value(parts[1], seen)})")

    def show(self, term: str, type: Type) -> str:
        """A string that tells what `term` is, when it is used at `type`."""
        name = self.fresh()
        return (f"(let {name} = ({term} : {type}) in "
                f"{self.show_variable(name, type)})")

    def show_variable(self, name: str, type: Type) -> str:
        parts, item = type.parts, self.fresh()
        match type.former:
            case "Int" | "Real":
                return f"show{type} {name}"
            case "Bool":
                return f'(if {name} then "T" else "F")'
            case "String":
                return name
            case "Top":
                return '"_"'
            case "tuple" | "record" | "both":
                paths = ([name] * 2 if type.former == "both" else
                         [f"{name}.{x}" for x in type.labels or "12"])
                return " ++ ".join(map(self.show, paths, parts))
            case "spare":
                return (f"let {item} = {name}.{type.labels[0]} 0 in "
                        f"{self.show(name, parts[0])}")
            case "variant":
                arms = [f'{tag} {item} => "{tag}" ++ {self.show(item, part)}'
                        for tag, part in zip(type.labels, parts)]
                return f"case {name} of {' | '.join(arms)} end"
            case "list":
                return (f"let rec go (xs : {type}) : String = case "
                        f'{self.unfold("xs")} of Nil => "." | Cons {item} more'
                        f" => {self.show(item, parts[0])} ++ go more end "
                        f"in go {name}")
            case "stream":
                rest = f"({self.unfold(name)}.rest ())"
                return self.show(f"{self.unfold(rest)}.item", parts[0])
            case "exists":
                return (f"unpack [{self.fresh('X')}] {item} = {name} in "
                        f"{self.show(f'{item}.hidden', parts[0])} ++ "
                        f"{self.show(f'{item}.shown', parts[1])}")
        given = self.vary(parts[0], False)
        instance = f"[{given}] " if type.former == "forall" else ""
        return self.show(f"{name} {instance}{self.value(given)}", parts[1])

    def conversions(self) -> list[str]:
        """Declarations that convert one value, in steps and all at once."""
        type = self.type(3)
        name = self.fresh()
        # These functions fail, unless a cast makes constants of them.
        self.spare_result = "1 / n"
        lines = [f"def first : {type} = {self.value(type)}",
                 f"def there : {self.equivalent(type)} = first",
                 f"def {name} : {type} = there"]
        self.spare_result = "n"
        lines.append(f"print {self.show(name, type)}")
        nested = name
        for _ in range(3):
            type = self.vary(type, True)
            previous, name = name, self.fresh()
            lines += [f"def {name} : {type} = {previous}", f"print {name}"]
            nested = f"({nested} : {type})"
        return lines + [f"print {self.show(term, type)}"
                        for term in [name, nested]]

    def finite_type(self, depth: int) -> Type:
        if depth == 0:
            return Type(self.random.choice(["Int", "Bool", "Bool", "String"]))
        parts = tuple(self.finite_type(depth - 1) for _ in range(3))
        if self.one_in(2):
            return Type("tuple", parts)
        return Type("variant", parts, ("A", "B", "C"))

    def sample(self, type: Type, binds: list[str] | None) -> str:
        """A value, or a pattern whose Int variables are added to `binds`."""
        if binds is not None and self.one_in(3):
            if type.former != "Int":
                return "_"
            binds.append(self.fresh())
            return binds[-1]
        if type.former == "tuple":
            return f"({', '.join(self.sample(p, binds) for p in type.parts)})"
        n = self.random.randrange(3)
        if type.former == "variant":
            return f"({type.labels[n]} {self.sample(type.parts[n], binds)})"
        return {"Int": ["0", "1", "2"], "Bool": ["true", "false", "true"],
                "String": ['""', '"a"', '"b"']}[type.former][n]

    def matches(self) -> list[str]:
        """Declarations that try many values on one overlapping `case`."""
        type = Type("tuple", tuple(self.finite_type(n) for n in [1, 0, 2, 0]))
        name = self.fresh()
        arms: list[str] = []
        while len(arms) < 24:
            binds: list[str] = []
            pattern = self.sample(type, binds)
            if pattern != "_":
                result = " + ".join([str(100 * len(arms)), *binds])
                arms.append(f"{pattern} => {result}")
        calls = [f"{name} {self.sample(type, None)}" for _ in range(30)]
        return [f"def {name} (x : {type}) : Int = "
                f"case x of {' | '.join(arms)} | _ => -1 end",
                f"print ({', '.join(calls)})"]

    def program(self) -> Program:
        lines = self.conversions()
        if "variant" in FORMERS[self.calculus] and self.one_in(3):
            lines += self.matches()
        return Program(program_of(self.calculus, [*lines]))

"""The types of random programs, and what each calculus can say about them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Type:
    """`kind` is a base type, a datatype, a variable, or one of the formers:
    fn, tuple, record, variant, list, stream, and."""
    kind: str
    parts: tuple["Type", ...] = ()
    labels: tuple[str, ...] = ()


INT, REAL, BOOL = Type("Int"), Type("Real"), Type("Bool")
STRING, TOP = Type("String"), Type("Top")
NAT, EVEN, ODD, NUM = Type("Nat"), Type("Even"), Type("Odd"), Type("Num")


def function(param: Type, result: Type) -> Type:
    return Type("fn", (param, result))


def variable(name: str, bound: Type) -> Type:
    return Type("variable", (bound,), (name,))


STRUCTURAL = "fn tuple record variant Top widening"
NOMINAL = "fn tuple list data"
FEATURES = {
    "equi": f"{STRUCTURAL} list stream coerce loop",
    "iso": f"{STRUCTURAL} list stream fold and loop",
    "merge": "fn record Top and merge loop",
    "fmu": f"{STRUCTURAL} list stream fold forall exists loop",
    "fsub": f"{STRUCTURAL} forall exists loop",
    "fmeet": "fn Top widening and forall for loop",
    "fcc": f"{STRUCTURAL} list stream coerce forall exists block loop",
    "sized": f"{NOMINAL} Nat",
    "guarded": f"{NOMINAL} Nat",
    "cs": f"{NOMINAL} Num loop",
    "cs_guarded": f"{NOMINAL} Num",
    "cs_sized": f"{NOMINAL} Num",
}

PRELUDES = {
    "fn": "def double (s : String) = s ++ s",
    "data": """data List a = Nil | Cons a (List a)
def rec map f xs = case xs of Nil => Nil | Cons x r => Cons (f x) (map f r) end
def twice f x = f (f x)""",
    "forall": "def twice [X] (f : X -> X) (x : X) : X = f (f x)",
    "Nat": "import nat",
    "Num": """data Even = Z | S Odd and Odd = S Even
data Num = Z | S Num
subtype Even <: Num
subtype Odd <: Num
fun plus2 : (Even -> Even) & (Odd -> Odd) & (Num -> Num) | n => S (S n)
fun size : Num -> Int | Z => 0 | (S n) => 1 + size n""",
}


def show(t: Type, features: set[str]) -> str:
    parts = [show(part, features) for part in t.parts]
    match t.kind:
        case "fn":
            return f"({parts[0]} -> {parts[1]})"
        case "tuple":
            return f"({' * '.join(parts)})"
        case "and":
            return f"({' & '.join(parts)})"
        case "record":
            fields = (f"{x} : {p}" for x, p in zip(t.labels, parts))
            return "{" + ", ".join(fields) + "}"
        case "variant":
            tags = (f"{tag} {p}" for tag, p in zip(t.labels, parts))
            return f"[{' | '.join(['None', *tags])}]"
        case "list" if "data" in features:
            return f"(List {parts[0]})"
        case "list":
            return f"(mu l. [Nil | Cons {parts[0]} l])"
        case "stream":
            return f"(mu s. Unit -> {parts[0]} * s)"
        case "variable":
            return t.labels[0]
    return t.kind

"""Short programs that no known method checks in polynomial time."""

from itertools import combinations, permutations

from shape import NOMINAL, Program, numbered, shape


@shape("equi cs", 12)
def pigeonhole_patterns(holes: int) -> Program:
    """One Bool says that a pigeon is in a hole. There is a pigeon too many."""
    pigeons = range(holes + 1)

    def branch(fixed: dict[tuple[int, int], str]) -> str:
        return "(" + ", ".join(fixed.get((pigeon, hole), "_") for pigeon
                               in pigeons for hole in range(holes)) + ") => 0"
    homeless = [branch({(pigeon, hole): "false" for hole in range(holes)})
                for pigeon in pigeons]
    crowded = [branch({(one, hole): "true", (other, hole): "true"})
               for hole in range(holes)
               for one, other in combinations(pigeons, 2)]
    subject = " * ".join(["Bool"] * (holes * len(pigeons)))
    return Program(f"def f (x : {subject}) = case x of "
                   f"{' | '.join(homeless + crowded)} end",
                   error="limit", mention="coverage")


@shape("cs cs_guarded cs_sized", 12)
def pigeonhole_overloading(holes: int) -> Program:
    """`differ` has a typing for each two distinct datatypes."""
    pairs = list(permutations(range(1, holes + 1), 2))
    typings = " & ".join(f"(D{a} -> D{b} -> Bool)" for a, b in pairs)
    equations = " ".join(f"| C{a} C{b} => true" for a, b in pairs)
    uses = " && ".join(f"differ x{a} x{b}"
                       for a, b in combinations(range(1, holes + 2), 2))
    return Program(f"""{numbered("data D# = C#", " ", holes)}
        fun differ : {typings} {equations}
        def f {numbered("x#", " ", holes + 1)} = {uses}""",
                   error="limit", mention="too many ways")


@shape(NOMINAL, 40)
def squared_types(n: int) -> Program:
    """Each `let` doubles the depth of the type, and so its size as a graph."""
    squares = numbered("let f# x = f@ (f@ x) in", " ", n)
    return Program(f"def g = let f0 x = (x, x) in {squares} f{n} 1",
                   error="limit")


@shape("fmeet", 40)
def many_alternatives(n: int) -> Program:
    params = numbered("\\x# : Int, Real.", " ", n)
    return Program(f"def f = {params} {numbered('x#', ' + ', n)}",
                   error="limit")


@shape("equi", 40)
def many_binders(n: int) -> Program:
    """Tn has 2^n paths, and its leaf uses every `X` that a path has bound."""
    level = "type T# a b = {l : mu X. {p : %}, r : mu X. {q : %}}".replace(
        "%", "T@ {outer : a, inner : X} b")
    return Program(f"""type T0 a b = {{uses : a, last : b}}
        {numbered(level, " ", n)}
        check T{n} Int Int <: T{n} Int Top""",
                   error="limit", mention="too many parts")


@shape("merge", 40)
def many_pairs(n: int) -> Program:
    """With 2 GB the memory ends before the budget, so the words vary."""
    return Program(many_binders(n).text, error="limit")


@shape("fmu", 40)
def many_bounds(n: int) -> Program:
    """Each of 2^n paths has its own bounds, and its leaf needs them all."""
    def tower(name: str, part: str) -> str:
        below = f"{name}@ (a * {part})"
        return f"type {name}0 a = a\n" + numbered(
            f"type {name}# a = (forall X <: Int. {below})"
            f" * (forall X <: Real. {below})", "\n", n) + "\n"
    return Program(tower("S", "X") + tower("T", "Real")
                   + f"check S{n} Int <: T{n} Int",
                   error="limit", mention="million pairs")

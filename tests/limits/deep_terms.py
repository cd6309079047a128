"""Each form of term and pattern, nested in itself."""

from shape import (EVERY, NOMINAL, QUANTIFIERS, RECORDS, TUPLES, Program, nest,
                   numbered, shape)

# A value that no optimiser can know.
ONE = "def one = argInt 1 1\n"


def printing(term: str, value: object, prelude: str = "") -> Program:
    return Program(f"{ONE}{prelude}\nprint {term}", f"{value}\n")


@shape(EVERY)
def parentheses(n: int) -> Program:
    return printing(nest("(", "one", ")", n), 1)


@shape("equi")
def comments(n: int) -> Program:
    return printing(nest("{- ", "", " -}", n) + " one", 1)


@shape(EVERY)
def annotations(n: int) -> Program:
    return printing(nest("(", "one", " : Int)", n), 1)


@shape(EVERY)
def left_sum(n: int) -> Program:
    return printing("0" + " + one" * n, n)


@shape(EVERY)
def right_sum(n: int) -> Program:
    return printing(nest("one + (", "0", ")", n), n)


@shape(EVERY)
def negations(n: int) -> Program:
    return printing("- " * n + "one", (-1) ** n)


@shape(EVERY)
def conjunctions(n: int) -> Program:
    return printing("one > 0 && " * n + "true", "true")


@shape(EVERY)
def let_bodies(n: int) -> Program:
    return printing("let x = 0 in " + "let x = x + one in " * n + "x", n)


@shape(EVERY)
def let_values(n: int) -> Program:
    return printing(nest("let x = ", "one", " in x", n), 1)


@shape("equi fmeet iso fsub fcc cs")
def recursive_lets(n: int) -> Program:
    return printing("let rec f (x : Int) : Int = f x in " * n + "one", 1)


@shape(EVERY)
def else_branches(n: int) -> Program:
    chain = numbered("if x == # then @ else", " ", n)
    return printing(f"f (one * {n}) + f one", n - 1,
                    f"def f (x : Int) = {chain} 0")


@shape("equi cs")
def long_loop(n: int) -> Program:
    """Its pieces make a cycle of tail calls through several object files."""
    chain = numbered("if i == 0 - # then (#, 0.5) else", " ", n)
    rounds = min(2_000_000 // n, 100)
    return printing(
        f"go (one * {rounds}) (0, 0.0)", f"({rounds}, {rounds}.0)",
        "def rec go (i : Int) (sum : Int * Real) : Int * Real = "
        f"if i == 0 then sum else {chain} go (i - 1) (sum.1 + 1, sum.2 + 1.0)")


@shape(EVERY)
def conditions(n: int) -> Program:
    return printing(nest("if ", "one > 0", " then true else false", n), "true")


@shape(EVERY)
def arguments(n: int) -> Program:
    return printing(nest("f (", "0", ")", n), n, "def f (x : Int) = x + one")


@shape(EVERY)
def functions(n: int) -> Program:
    return printing("\\(x : Int). " * n + "x", "<fun>")


@shape(EVERY)
def applications(n: int) -> Program:
    return printing("f" + " one" * n, 1,
                    "def f = " + "\\(x : Int). " * n + "x")


@shape(EVERY)
def redexes(n: int) -> Program:
    return printing(nest("(\\(x : Int). ", "x", ") one", n), 1)


@shape(TUPLES)
def tuples(n: int) -> Program:
    return printing(nest("(1, ", "one", ")", n), nest("(1, ", "1", ")", n))


@shape(TUPLES)
def projections(n: int) -> Program:
    return printing("t" + ".2" * n, 1,
                    "def t = " + nest("(1, ", "one", ")", n))


@shape(f"{RECORDS} merge")
def records(n: int) -> Program:
    return printing("r" + ".a" * n, 1,
                    "def r = " + nest("{a = ", "one", "}", n))


@shape(RECORDS)
def tags(n: int) -> Program:
    return printing(nest("A (", "A one", ")", n), nest("A (", "A 1", ")", n))


@shape("equi fcc")
def list_literal(n: int) -> Program:
    cells = nest("Cons 1 (", "Cons 1 Nil", ")", n)
    return printing(f"({cells} : mu l. [Nil | Cons Int l])", cells)


@shape(NOMINAL)
def constructors(n: int) -> Program:
    cells = nest("Cons 1 (", "Cons 1 Nil", ")", n)
    return printing(cells, cells, "data L a = Nil | Cons a (L a)")


@shape("iso fmu")
def folds(n: int) -> Program:
    return printing(f"({nest('fold (S (', 'fold Z', '))', n)} : N)",
                    nest("S (", "S Z", ")", n - 1), "type N = mu n. [Z | S n]")


@shape("iso merge fmu")
def unfolds(n: int) -> Program:
    return Program("assume x : mu a. a\ndef y = "
                   + nest("unfold (", "x", ")", n))


@shape(f"{TUPLES} merge")
def case_branches(n: int) -> Program:
    return printing(nest("case one of 0 => 0 | x => ", "x", " end", n), 1)


@shape(f"{TUPLES} merge")
def case_subjects(n: int) -> Program:
    return printing(nest("case ", "one", " of 0 => 0 | x => x end", n), 1)


@shape(TUPLES)
def tuple_patterns(n: int) -> Program:
    return printing(f"let {nest('(_, ', 'x', ')', n)} = t in x", 1,
                    "def t = " + nest("(1, ", "one", ")", n))


@shape("equi fcc")
def tag_patterns(n: int) -> Program:
    return printing(f"case z of {nest('S (', 'Z', ')', n)} => 0 | _ => 1 end",
                    1, "def z : mu n. [Z | S n] = Z")


@shape(NOMINAL)
def constructor_patterns(n: int) -> Program:
    return printing(f"case Z of {nest('S (', 'Z', ')', n)} => 0 | _ => 1 end",
                    1, "data N = Z | S N")


@shape(QUANTIFIERS)
def type_abstractions(n: int) -> Program:
    return printing("f" + " [Int]" * n, 1, "def f = " + "/\\X. " * n + "one")


@shape("fsub fmu fcc")
def unpacks(n: int) -> Program:
    return printing("unpack [X] x = p in " * n + "one", 1,
                    "def p : exists X. X = pack [Int] 1")


@shape("fsub fmu fcc")
def packs(n: int) -> Program:
    return printing(f"({nest('pack [Int] (', 'one', ')', n)} : "
                    f"{'exists X. ' * n}Int)", "<fun>")


@shape("fcc")
def blocks(n: int) -> Program:
    return printing("f" + " ! [Int]" * n, 1,
                    "def f = " + "block a. " * n + "one")


@shape("fmeet")
def alternatives(n: int) -> Program:
    return printing("for X in Int. " * n + "one", 1)


@shape("merge")
def merges(n: int) -> Program:
    return printing(f"({numbered('{a# = #}', ' ,, ', n)}).a1", 1)


@shape("fmeet")
def commands(n: int) -> Program:
    return printing("runInt (\\(v : IntVar). " + "v := v + 1; " * n + "skip)",
                    n, "import forsythe")


@shape("equi fcc")
def coercions(n: int) -> Program:
    return printing(nest("coerce (id [Int]) (", "one", ")", n), 1)


@shape("equi fcc")
def composed_coercions(n: int) -> Program:
    return printing("coerce c one", 1,
                    "coercion c = " + "id [Int] ; " * n + "id [Int]")


@shape("equi fcc")
def arrow_coercions(n: int) -> Program:
    return Program("coercion c = " + "id [Int] -> " * n + "top [Int]")

"""Each form of type, nested in itself, and types that share their parts.

A claim and its denial differ only at the very bottom, so a checker that
stops early gives a wrong answer to one of them."""

from shape import DOUBLINGS, NOMINAL, RECORDS, Program, nest, numbered, shape

STRUCTURAL = f"{RECORDS} fmeet merge"


def claims(before: str, after: str, n: int, prelude: str = "") -> Program:
    return Program(f"""{prelude}
        type F T = {nest(before, "T", after, n)}
        check F Int <: F Top
        check not F Int <: F Bool""")


def nominal_claims(before: str, after: str, n: int) -> Program:
    return Program(f"""data L a = Nil | Cons a (L a)
        type F t = {nest(before, "t", after, n)}
        def same (x : F Int) : F Int = x
        check F Int <: F Int
        check not F Int <: F Bool""")


@shape(STRUCTURAL)
def result_types(n: int) -> Program:
    return claims("Int -> ", "", n)


@shape(STRUCTURAL)
def parameter_types(n: int) -> Program:
    return claims("((", " -> Int) -> Int)", n // 2)


@shape(RECORDS)
def tuple_types(n: int) -> Program:
    return claims("(Int * ", ")", n)


@shape(f"{RECORDS} merge")
def record_types(n: int) -> Program:
    return claims("{a : ", "}", n)


@shape(RECORDS)
def variant_types(n: int) -> Program:
    return claims("Int + ", "", n)


@shape("iso fmu merge equi fcc")
def mu_types(n: int) -> Program:
    return claims("(mu a. {x : a, y : ", "})", n // 2)


@shape("fsub fmu fmeet")
def forall_types(n: int) -> Program:
    return claims("forall X. X -> ", "", n // 2)


@shape("fsub fmu")
def exists_types(n: int) -> Program:
    return claims("exists X. ", "", n)


@shape("iso merge")
def intersections(n: int) -> Program:
    return claims("(Unit & ", ")", n)


@shape(STRUCTURAL)
def abbreviation_arguments(n: int) -> Program:
    return claims("G (", ")", n, "type G T = Int -> T")


@shape(NOMINAL)
def nominal_result_types(n: int) -> Program:
    return nominal_claims("Int -> ", "", n)


@shape(NOMINAL)
def datatype_arguments(n: int) -> Program:
    return nominal_claims("L (", ")", n)


@shape(RECORDS)
def deep_coercion(n: int) -> Program:
    return Program(f"""def t = {nest("(1, ", "1", ")", n)}
        def u : {nest("(Int * ", "Real", ")", n)} = t
        print u{".2" * n}""", "1.0\n")


@shape(f"{RECORDS} merge")
def deep_mismatch(n: int) -> Program:
    return Program(f"""type F T = {nest("{a : ", "{last : T}", "}", n)}
        def f (x : F Int) : F Bool = x""", error="type", mention="last")


def doubled(former: str, n: int) -> str:
    return "type T0 a = a\n" + numbered(
        "type T# a = " + former.replace("%", "(T@ a)"), "\n", n) + "\n"


@shape(RECORDS, DOUBLINGS)
def shared_tuples(n: int) -> Program:
    return Program(doubled("% * %", n) + f"""
        check not T{n} Real <: T{n} Int
        def up (x : T{n} Int) : T{n} Real = x
        print up""", "<fun>\n")


@shape(STRUCTURAL, DOUBLINGS)
def shared_arrows(n: int) -> Program:
    return Program(doubled("(% -> Int) -> %", n) + f"""
        check not T{n} Int <: T{n} Bool
        def up (x : T{n} Int) : T{n} Top = x
        print 1""", "1\n")


@shape(f"{NOMINAL} {RECORDS}", DOUBLINGS)
def shared_signature(n: int) -> Program:
    return Program(doubled("% * %", n) + f"""
        check not T{n} Int <: T{n} Bool
        def same (x : T{n} Int) : T{n} Int = x
        print same""", "<fun>\n")


@shape(f"{NOMINAL} {RECORDS}", DOUBLINGS)
def shared_values(n: int) -> Program:
    return Program("def v0 = 1\n" + numbered("def v# = (v@, v@)", "\n", n)
                   + f"\nprint v{n}" + ".1" * n, "1\n")


@shape(f"{RECORDS} {NOMINAL}", DOUBLINGS)
def shared_mismatch(n: int) -> Program:
    return Program(doubled("% * %", n)
                   + f"def f (x : T{n} Int) : T{n} Bool = x", error="type")


@shape(f"{STRUCTURAL} {NOMINAL}", DOUBLINGS)
def shared_answers(n: int) -> Program:
    return Program(doubled("(% -> Int) -> %", n) + f"""
        ask T{n} Int
        ask T{n} Int <: T{n} Bool""")


@shape("fmu fsub", DOUBLINGS)
def shared_under_bounds(n: int) -> Program:
    former = "(forall X <: Int. %) * (exists X <: Bool. %)"
    return Program(doubled(former, n) + f"""
        check not (forall Y <: Int. T{n} Y) <: forall Y <: Int. T{n} Bool
        def up (x : forall Y <: Int. T{n} Y) : forall Y <: Int. T{n} Real = x
        print up""", "<fun>\n")


@shape("equi iso fmu fcc merge", DOUBLINGS)
def shared_under_mus(n: int) -> Program:
    former = "{l : mu m. {p : %, q : m}, r : mu m. {u : %, v : m}}"
    return Program(doubled(former, n) + f"""
        type Wide = mu z. {{a : T{n} z, b : Int}}
        type Narrow = mu z. {{a : T{n} z}}
        check not Narrow <: Wide
        def up (x : Wide) : Narrow = x
        print up""", "<fun>\n")

"""Programs with many declarations, and types with many members."""

from shape import (DEFINITIONS, EVERY, FIELDS, NOMINAL, QUANTIFIERS, RECORDS,
                   TUPLES, Program, numbered, shape)


def lines(pattern: str, n: int) -> str:
    return numbered(pattern, "\n", n) + "\n"


@shape(EVERY, DEFINITIONS)
def value_definitions(n: int) -> Program:
    return Program("def v0 = argInt 1 0\n" + lines("def v# = v@ + 1", n)
                   + f"print v{n}", f"{n}\n")


@shape(EVERY, DEFINITIONS)
def function_definitions(n: int) -> Program:
    return Program(
        "def f0 (x : Int) = x\n"
        + lines("def f# (x : Int) = if x < 0 then # else f@ (x + 1)", n)
        + f"print f{n} (argInt 1 0)", f"{n}\n")


@shape(EVERY, DEFINITIONS)
def prints(n: int) -> Program:
    return Program(lines("print #", n), lines("#", n))


@shape("equi fmeet iso fsub fcc cs", DEFINITIONS)
def recursive_group(n: int) -> Program:
    return Program(
        f"def rec f0 (x : Int) : Int = if x < 0 then f{n} x else x\n"
        + lines("and f# (x : Int) : Int = f@ (x + 1)", n)
        + f"print f{n} (argInt 1 0)", f"{n}\n")


@shape(NOMINAL, DEFINITIONS)
def decreasing_group(n: int) -> Program:
    return Program(
        "data N = Z | S N\n"
        f"def rec f0 x = case x of Z => 0 | S y => f{n} y end\n"
        + lines("and f# x = case x of Z => # | S y => f@ y end", n)
        + "print f0 (S Z)", f"{n}\n")


@shape(EVERY, DEFINITIONS)
def abbreviations(n: int) -> Program:
    return Program("type T0 = Int\n" + lines("type T# = Int -> T@", n)
                   + f"check not T{n} <: T{n - 1}")


@shape("equi fcc", DEFINITIONS)
def recursive_types(n: int) -> Program:
    def group(name: str, base: str) -> str:
        return (f"type rec {name}0 = {base} * {name}{n}\n"
                + lines(f"and {name}# = Int -> {name}@", n))
    return Program(group("A", "Int") + group("B", "Real")
                   + f"check A{n} <: B{n}\ncheck not B{n} <: A{n}")


@shape(QUANTIFIERS, DEFINITIONS)
def chain_of_bounds(n: int) -> Program:
    return Program("assume type X0 <: Int\n" + lines("assume type X# <: X@", n)
                   + f"check X{n} <: Real\ncheck not X{n} <: Bool")


@shape(NOMINAL, DEFINITIONS)
def datatypes(n: int) -> Program:
    return Program("data D0 = Z\n" + lines("data D# = E# | C# D@", n)
                   + f"print C{n} E{n - 1}", f"C{n} E{n - 1}\n")


@shape("equi", 3000)
def record_shapes(n: int) -> Program:
    """One wide record meets many narrow ones."""
    return Program(
        f"def big = {{{numbered('f# = #', ', ', n)}}}\n" + lines(
            "print (if argInt 1 # % 2 == 0 then big else {f# = -#}).f#", n),
        "".join(f"{-i if i % 2 else i}\n" for i in range(1, n + 1)))


@shape(f"{RECORDS} merge", FIELDS)
def record_fields(n: int) -> Program:
    return Program(f"""def r = {{extra = 0, {numbered("a# = #", ", ", n)}}}
        def s : {{{numbered("a# : Int", ", ", n)}}} = r
        print s.a{n}""", f"{n}\n")


@shape(f"{RECORDS} merge", FIELDS)
def one_wrong_field(n: int) -> Program:
    return Program(f"""
        type R T = {{{numbered("a# : Int", ", ", n)}, a5x : {{inner : T}}}}
        def f (r : R Int) : R Bool = r""", error="type", mention="inner")


@shape(TUPLES, FIELDS)
def tuple_components(n: int) -> Program:
    return Program(f"""def t = ({numbered("#", ", ", n)})
        print let ({numbered("x#", ", ", n)}) = t in x{n} + t.1""",
                   f"{n + 1}\n")


@shape(RECORDS, FIELDS)
def variant_tags(n: int) -> Program:
    return Program(f"""def f (v : [{numbered("A#", " | ", n)}]) =
        case v of {numbered("A# => #", " | ", n)} end
        print f A{n}""", f"{n}\n")


@shape(NOMINAL, FIELDS)
def datatype_constructors(n: int) -> Program:
    return Program(f"""data D = {numbered("A#", " | ", n)}
        def f v = case v of {numbered("A# => #", " | ", n)} end
        print f A{n}""", f"{n}\n")


@shape(f"{TUPLES} merge", FIELDS)
def literal_branches(n: int) -> Program:
    return Program(f"print case argInt 1 {n} of "
                   f"{numbered('# => @', ' | ', n)} | _ => 0 end",
                   f"{n - 1}\n")


@shape("equi", 10_000_000)
def long_string(n: int) -> Program:
    return Program(f'print strLength "{"x" * n}"', f"{n}\n")


@shape("equi fcc", 16)
def tangled_types(n: int) -> Program:
    def group(name: str, base: str) -> str:
        all_members = numbered(f"{name}#", " ", n)
        return "type rec " + numbered(
            f"{name}# = [Stop# {base} | Go {all_members}]", " and ", n) + "\n"
    return Program(group("A", "Int") + group("B", "Real") + """
        check not B1 <: A1
        def up (a : A1) : B1 = a
        print up (Stop1 1)""", "Stop1 1.0\n")


@shape(NOMINAL, 16)
def tangled_datatypes(n: int) -> Program:
    members = numbered("(D# a)", " ", n)
    return Program(
        "data " + numbered(f"D# a = Stop# a | Go# {members}", " and ", n)
        + "\ndef same (d : D1 Int) : D1 Int = d\nprint same (Stop1 1)",
        "Stop1 1\n")

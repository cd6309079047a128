"""Input that is past a limit, or is no program."""

from shape import Program, nest, shape


@shape("equi", 65 << 20)
def too_long(n: int) -> Program:
    return Program(" " * n, error="limit")


@shape("equi", 1_000_001)
def too_deep(n: int) -> Program:
    return Program("print " + nest("(", "1", ")", n), error="limit")


@shape("equi")
def unclosed_parentheses(n: int) -> Program:
    return Program("print " + "(" * n, error="syntax")


@shape("equi")
def unclosed_comments(n: int) -> Program:
    return Program("{- " * n, error="syntax")


@shape("equi", 1_000_000)
def binary_data(n: int) -> Program:
    return Program("".join(chr(i * i % 251) for i in range(n)), error="syntax")


@shape("equi", 5_000)
def long_integer(n: int) -> Program:
    return Program("print " + "9" * n, error="syntax")


@shape("equi fmeet cs", 1_000_000)
def long_name(n: int) -> Program:
    return Program(f"def {'x' * n} = 1\nprint {'x' * n}y", error="scope")


@shape("equi fmeet cs", 100_000)
def many_errors(n: int) -> Program:
    return Program("print unknown " * n, error="scope")


@shape("equi", 1)
def import_cycle(_: int) -> Program:
    return Program('import "main.sub"', error="import")


def past_the_fuel(before: str, after: str, n: int) -> Program:
    return Program(f"""type F T = {nest(before, "T", after, n)}
        check not F Int <: F Bool""", error="limit")


@shape("fcc", 100_000)
def foralls_past_the_fuel(n: int) -> Program:
    return past_the_fuel("forall X. X -> ", "", n)


@shape("fcc")
def exists_past_the_fuel(n: int) -> Program:
    return past_the_fuel("exists X. ", "", n)


@shape("fmeet")
def intersections_past_the_fuel(n: int) -> Program:
    return past_the_fuel("(Unit & ", ")", n)

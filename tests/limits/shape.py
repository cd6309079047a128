"""A shape is a family of programs that grow in one direction."""

from collections.abc import Callable
from dataclasses import dataclass

DEPTH = 200_000
DEFINITIONS = 20_000
FIELDS = 100_000
DOUBLINGS = 40

NOMINAL = "sized guarded cs cs_guarded cs_sized"
RECORDS = "equi iso fmu fsub fcc"
TUPLES = f"{RECORDS} {NOMINAL}"
EVERY = f"equi fmeet iso merge fmu fsub fcc {NOMINAL}"
QUANTIFIERS = "fsub fmu fmeet fcc"


@dataclass
class Program:
    """The text after the `calculus` line, and what must come of it."""
    text: str
    # What it prints after any answers. None if it is only to be checked.
    output: str | None = None
    # If it is refused: the class of the error, and a part of the message.
    error: str = ""
    mention: str = ""


Maker = Callable[[int], Program]


@dataclass
class Shape:
    name: str
    calculi: list[str]
    size: int
    make: Maker


SHAPES: list[Shape] = []


def shape(calculi: str, size: int = DEPTH) -> Callable[[Maker], Maker]:
    def register(make: Maker) -> Maker:
        SHAPES.append(Shape(make.__name__, calculi.split(), size, make))
        return make
    return register


def nest(before: str, inside: str, after: str, times: int) -> str:
    return before * times + inside + after * times


def numbered(pattern: str, separator: str, count: int) -> str:
    """`pattern` for each `#` from 1 to `count`; `@` is the number before."""
    return separator.join(
        pattern.replace("#", str(i)).replace("@", str(i - 1))
        for i in range(1, count + 1))

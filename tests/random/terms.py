"""Program text that remembers its structure, so that it can be shrunk."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field


@dataclass
class Term:
    """Text with holes, and a small text of the same type to shrink it to."""
    pieces: list["str | Term"]
    smallest: str | None = None

    def __str__(self) -> str:
        return "".join(map(str, self.pieces))


@dataclass
class Program:
    main: Term
    # The files that it imports, by name.
    imports: dict[str, str] = field(default_factory=dict)
    # What it prints, if that is known without running it.
    output: str | None = None


def term(template: str, *holes: "str | Term") -> Term:
    texts = template.split("@")
    pieces: list[str | Term] = [texts[0]]
    for hole, text in zip(holes, texts[1:], strict=True):
        pieces += [hole, text]
    return Term(pieces)


def program_of(calculus: str, declarations: list["str | Term"]) -> Term:
    return Term([f"calculus {calculus}\n",
                 *(Term([each, "\n"], smallest="") for each in declarations)])


def subterms(whole: Term) -> Iterator[Term]:
    """Outermost first, and reading each term only after it was given. The last
    part is first, so that a declaration goes after those that need it."""
    yield whole
    for piece in reversed(whole.pieces):
        if isinstance(piece, Term):
            yield from subterms(piece)


def shrink(program: Term, still_fails: Callable[[], bool]) -> None:
    for part in subterms(program):
        if part.smallest is not None and len(part.smallest) < len(str(part)):
            original, part.pieces = part.pieces, [part.smallest]
            if not still_fails():
                part.pieces = original

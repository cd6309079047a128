#!/usr/bin/env python3
"""The laws of `ask normal`, on seeded random terms and on the examples:

1. A printed normal form reads back as an equal term, and a type likewise.
2. A total calculus normalises open terms.
"""

import argparse
import random
import re
import sys
from collections import Counter

import hostile
import hostile_types
import recursions
from asking import Answer, Program
from examples import Example, examples

TOTAL = ["sized", "guarded", "cs_guarded", "cs_sized"]
# As in `(xs : List a)`, which only a definition's header can put in scope.
TYPE_VARIABLE_IN_PATTERN = r" : [^)]*\b[a-z]"


def variables_in(term: str) -> list[str]:
    """Strings and labels have none."""
    bare = re.sub(r'"(\\.|[^"])*"|[{,] ?\w+ [:=] |\.\w+', " ", term)
    return re.findall(r"(?<![\w'])[a-z][\w']*", bare)


def is_stable(program: Program, form: str) -> bool:
    """Whether it must read back as the very same text. In `merge` each reading
    adds a cast; explicit coercions keep only the branches of one typing; and
    stages may choose another decreasing parameter for a reduced `let rec`."""
    return not (program.calculus == "merge" or program.mode == "explicit"
                or "sized" in program.calculus and "let rec" in form)


class Laws:
    def __init__(self, subsume: str, seed: int, count: int) -> None:
        self.subsume, self.seed, self.count = subsume, seed, count
        self.checked: Counter[str] = Counter()
        self.broken: Counter[str] = Counter()

    def chance(self, purpose: str) -> random.Random:
        return random.Random(f"{purpose} {self.seed}")

    def require(self, law: str, holds: bool, program: Program,
                *evidence: tuple[str, Answer]) -> bool:
        key = f"{program.calculus}: {law}"
        self.checked[key] += 1
        self.broken[key] += not holds
        if not holds and self.broken[key] == 1:
            print(f"-- broken in {key}", program.source([]), sep="\n")
            for term, answer in evidence:
                print(f"{term}\n--   {answer.text[:2000]}")
        return holds

    def normalises(self, program: Program, terms: list[str]) -> dict[str, str]:
        """Gives the normal forms of the terms that the checker accepts."""
        return {term: answer.text
                for term, answer in zip(terms, program.normal(terms))
                if answer.error in ("", "limit") and self.require(
                    "open terms normalise", not answer.error, program,
                    (term, answer))}

    def agree(self, law: str, program: Program,
              pairs: list[tuple[str, str]]) -> None:
        answers = program.normal([term for pair in pairs for term in pair])
        for (left, right), ours, theirs in zip(pairs, answers[::2],
                                               answers[1::2]):
            self.require(law, not ours.error and ours == theirs, program,
                         (left, ours), (right, theirs))

    def read_back(self, program: Program, forms: dict[str, str],
                  arguments: dict[str, list[str]]) -> None:
        self.agree("a normal form is its own", program, [
            pair for pair in forms.items() if is_stable(program, pair[1])])
        self.agree("a normal form gives the same results", program, [
            (f"({term}) {values}", f"({form}) {values}")
            for term, form in forms.items() for values in arguments[term]])

    def hostile_names(self, calculus: str) -> None:
        chance = self.chance(calculus)
        program = Program(self.subsume, calculus,
                          hostile.declarations(calculus))
        made = (hostile.OpenTerm(calculus, chance) for _ in range(self.count))
        terms = {term.text: term for term in made}
        forms = self.normalises(program, list(terms))
        self.require("the terms are typed", len(forms) == len(terms), program)
        self.read_back(
            program,
            {text: terms[text].annotated(forms[text]) for text in forms},
            {text: term.arguments for text, term in terms.items()})

    def printed_types(self, calculus: str, number: int) -> None:
        made = hostile_types.Types(calculus, self.chance(f"types {number}"))
        program = Program(self.subsume, calculus, made.declarations)
        written = [made.type(made.arities, 3) for _ in range(40)]
        claims = [f"({own}) == ({printed.text})"
                  for own, printed in zip(written, program.ask(written))
                  if not printed.error and "..." not in printed.text]
        for claim, answer in zip(claims, program.ask(claims)):
            self.require("a type reads back as an equal one",
                         answer.text in ("yes", "unknown"), program,
                         (claim, answer))

    def recursion(self, calculus: str, mode: str, first: int) -> None:
        """What the guard accepts has a normal form in `cs` too."""
        chance = self.chance(f"{calculus} {mode} {first}")
        made = [recursions.Recursion(calculus, chance, first + i)
                for i in range(10)]
        program = Program(self.subsume, calculus, recursions.prelude(calculus)
                          + [each.text for each in made], mode)
        terms = [recursions.open_call(each.name, chance)
                 for each in made for _ in range(4)]
        forms = self.normalises(program, terms)
        self.require("most recursions are accepted",
                     2 * len(forms) > len(set(terms)), program)
        self.read_back(
            program,
            {term: f"({form} : {recursions.SIGNATURE})"
             for term, form in forms.items()},
            {term: [recursions.numerals(chance)] for term in forms})

    def total_example(self, example: Example) -> None:
        calls = example.open_calls(self.chance("".join(example.names)))
        forms = self.normalises(example.program, calls)
        self.agree("an example's normal form is its own", example.program,
                   [(term, form) for term, form in forms.items()
                    if not re.search(TYPE_VARIABLE_IN_PATTERN, form)])

    def unused_binders(self, example: Example) -> None:
        """Binders that are named after the words of a definition's normal form
        bind none of them."""
        program = example.program
        terms = {}
        for name, answer in zip(example.names, program.normal(example.names)):
            words = sorted(set(variables_in(answer.text)) & (
                {*example.names, *hostile.BUILT_INS} - {name}))
            if words and not answer.error:
                terms[hostile.binding([(word, "Int") for word in words])
                      + name] = len(words)
        for term, answer in zip(terms, program.normal(list(terms))):
            if answer.text.startswith("("):  # It was translated to a merge.
                continue
            words = variables_in(answer.text)
            self.require(
                "an unused binder binds nothing", not answer.error
                and not set(words[:terms[term]]) & set(words[terms[term]:]),
                program, (term, answer))

    def run(self, calculus: str) -> None:
        self.hostile_names(calculus)
        for number in range(self.count // 8):
            self.printed_types(calculus, number)
        if calculus in hostile.NOMINAL:
            for first in range(0, self.count, 10):
                mode = "explicit" if first % 30 == 10 else "erased"
                self.recursion(calculus, mode, first)
        for example in examples(self.subsume, calculus):
            self.unused_binders(example)
            if calculus in TOTAL:
                self.total_example(example)


def main() -> int:
    calculi = hostile.STRUCTURAL + hostile.NOMINAL
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--subsume", required=True)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=40,
                        help="terms, and recursions, for each calculus")
    parser.add_argument("--calculus", choices=calculi, action="append")
    options = parser.parse_args()
    laws = Laws(options.subsume, options.seed, options.count)
    for calculus in options.calculus or calculi:
        laws.run(calculus)
    for law, count in laws.checked.items():
        print(f"{law}: {count} cases, {laws.broken[law]} broken")
    return int(laws.broken.total() > 0)


if __name__ == "__main__":
    sys.exit(main())

"""The laws, and a trial of one world against them."""

from collections import Counter
from collections.abc import Hashable, Iterator
from itertools import combinations, permutations, product
from typing import NamedTuple

from calculi import ALGORITHMS, FEATURES, Algorithm
from oracle import FUEL, Crash, Program, Reply, ask
from trees import World, nodes
from writer import STYLES, Writer

Replies = dict[Hashable, Reply]

# The generator does not always keep to these two rules.
ILL_FORMED = ("coherence", "contractive")


class Breach(NamedTuple):
    law: str
    evidence: str


def breach(law: str, *replies: Reply) -> Breach:
    """The evidence is a program for each header that the replies have."""
    lines: list[str] = []
    header = None
    for reply in replies:
        if reply.header != header:
            header = reply.header
            lines += header
        option = f" --subtyping {reply.algorithm}" * bool(reply.algorithm)
        lines += [f"ask {reply.question}",
                  f"  -- with --fuel {FUEL}{option}: {reply.answer} "
                  f"{reply.error}".rstrip()]
    return Breach(law, "\n".join(lines))


def answers(*replies: Reply) -> list[str]:
    return [reply.answer for reply in replies]


class Trial:
    def __init__(self, subsume: str, world: World) -> None:
        self.subsume, self.world = subsume, world
        self.features = FEATURES[world.calculus]
        self.indices = range(len(world.types))
        self.seen: Counter[str] = Counter()

    def breaches(self) -> list[Breach]:
        try:
            return list(self.run())
        except Crash as crash:
            return [Breach("every question ends", str(crash))]

    def run(self) -> Iterator[Breach]:
        programs = [self.program(style) for style in STYLES]
        default = ask(self.subsume, programs)
        self.seen.update(default[0][i, "<:", j].answer
                         for i, j in permutations(self.indices, 2)
                         if self.world.types[i] != self.world.types[j])
        yield from self.of_one_algorithm(default)
        yield from self.reading_back(default)
        for algorithm in self.other_algorithms():
            # Names and unused declarations never reach an algorithm.
            other = ask(self.subsume, programs[:2], algorithm.name)
            self.seen[algorithm.name] += 1
            yield from self.of_one_algorithm(other)
            yield from self.agreement(algorithm, other[0], default[0])

    def other_algorithms(self) -> list[Algorithm]:
        has_meet = any(node.kind == "&" for tree in self.world.trees()
                       for node in nodes(tree))
        return [algorithm
                for algorithm in ALGORITHMS.get(self.world.calculus, [])
                if not (has_meet and algorithm.fails_meets)]

    def program(self, style: str) -> Program:
        """The two sides of a question are written apart, so they differ in
        order or in names even where they are one type."""
        writer = Writer(self.world, style)
        left, right = ([writer.write(tree) for tree in self.world.types]
                       for _ in range(2))
        questions: dict[Hashable, str] = dict(enumerate(
            left + [writer.write(tree) for tree in self.world.instances]))
        for i, j in product(self.indices, repeat=2):
            questions[i, "<:", j] = f"{left[i]} <: {right[j]}"
            if i < j:
                questions[i, "==", j] = f"{left[i]} == {right[j]}"
            if "data" in self.features:
                questions[i, "id", j] = (
                    f"typeof(\\x. x) <: {left[i]} -> {right[j]}")
            if "disjoint" in self.features:
                questions[i, "disjoint", j] = f"disjoint {left[i]} {right[j]}"
        return Program(writer.header(), questions)

    def of_one_algorithm(self, styles: list[Replies]) -> Iterator[Breach]:
        for style, replies in zip(STYLES, styles):
            for reply in replies.values():
                if reply.error and reply.answer not in ILL_FORMED:
                    yield breach(f"no `{reply.answer}` error is drawn", reply)
            yield from self.order(replies)
            yield from self.other_claims(replies)
            yield from self.invariance(style, styles[0], replies)

    def order(self, replies: Replies) -> Iterator[Breach]:
        for i in self.indices:
            if replies[i, "<:", i].answer == "no":
                yield breach("a type is below itself", replies[i, "<:", i])
        for i, j, k in permutations(self.indices, 3):
            steps = [replies[a, "<:", b] for a, b in ((i, j), (j, k), (i, k))]
            if answers(*steps[:2]) == ["yes", "yes"]:
                self.seen["compositions"] += 1
                if steps[2].answer == "no":
                    yield breach("two yeses never compose to a no", *steps)

    def other_claims(self, replies: Replies) -> Iterator[Breach]:
        for i, j in combinations(self.indices, 2):
            equal, *ways = (replies[key] for key in
                            ((i, "==", j), (i, "<:", j), (j, "<:", i)))
            if (equal.answer == "yes" and "no" in answers(*ways)
                    or answers(equal, *ways) == ["no", "yes", "yes"]):
                yield breach("`==` is `<:` both ways", equal, *ways)
        for i, j in product(self.indices, repeat=2):
            sub = replies[i, "<:", j]
            if "data" in self.features and differ(sub, replies[i, "id", j]):
                yield breach("the identity has the type `S -> T` just if "
                             "`S <: T`", sub, replies[i, "id", j])
            if "disjoint" in self.features:
                yield from self.disjointness(replies, i, j)

    def disjointness(self, replies: Replies, i: int,
                     j: int) -> Iterator[Breach]:
        apart = replies[i, "disjoint", j]
        if differ(apart, replies[j, "disjoint", i]):
            yield breach("disjointness is symmetric", apart,
                         replies[j, "disjoint", i])
        for k in self.indices:
            steps = apart, replies[j, "<:", k], replies[i, "disjoint", k]
            if answers(*steps) == ["yes", "yes", "no"]:
                yield breach("a supertype stays disjoint", *steps)

    def invariance(self, style: str, plain: Replies,
                   styled: Replies) -> Iterator[Breach]:
        for key, reply in plain.items():
            pair = reply, styled[key]
            if differ(*pair):
                yield breach(f"a {style} program has the same answers", *pair)
            elif ("fair" in self.features
                  and set(answers(*pair)) == {"yes", "unknown"}):
                yield breach(f"a {style} program loses no proof", *pair)

    def agreement(self, algorithm: Algorithm, other: Replies,
                  default: Replies) -> Iterator[Breach]:
        for key, reply in other.items():
            if differ(reply, default[key]) and (reply.answer == "yes"
                                                or not algorithm.smaller):
                yield breach("the algorithms agree", reply, default[key])

    def reading_back(self, styles: list[Replies]) -> Iterator[Breach]:
        programs = [Program(replies[0].header, {
            i: f"({replies[i].answer}) == {replies[i].question}"
            for i in range(len(self.world.types + self.world.instances))
            if not replies[i].error and "..." not in replies[i].answer})
            for replies in styles]
        # Only fmeet simplifies what it prints, which may then be hard to tell.
        equal = ("yes", "unknown") if "fair" in self.features else ("yes",)
        for printed, read in zip(styles, ask(self.subsume, programs)):
            for key, reply in read.items():
                self.seen["read back"] += 1
                if reply.answer not in equal:
                    yield breach("a printed type reads back as an equal one",
                                 printed[key], reply)


def differ(one: Reply, other: Reply) -> bool:
    return {one.answer, other.answer} == {"yes", "no"}

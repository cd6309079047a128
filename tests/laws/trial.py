"""The laws, and a trial of one world against them."""

from collections import Counter
from collections.abc import Hashable, Iterator
from itertools import combinations, islice, permutations, product
from typing import NamedTuple

from calculi import ALGORITHMS, FEATURES, Algorithm
from oracle import FUEL, Crash, Program, Reply, ask
from trees import World, nodes
from writer import STYLES, Writer

Replies = dict[Hashable, Reply]

# A random recursive type may be unguarded, and a random block may have no
# solution that the search finds within its fuel.
ILL_FORMED = ("contractive", "coherence", "limit")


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


def differ(*replies: Reply) -> bool:
    return set(answers(*replies)) == {"yes", "no"}


class Trial:
    """Has the programs of a world, and judges the replies to them."""

    def __init__(self, world: World) -> None:
        self.world = world
        self.features = FEATURES[world.calculus]
        self.indices = range(len(world.types))
        self.programs = [self.program(style) for style in STYLES]
        self.default: list[Replies] = []
        self.breaches: list[Breach] = []
        self.seen: Counter[str] = Counter()

    def judge_default(self, styles: list[Replies]) -> None:
        self.default = styles
        self.seen.update(styles[0][i, "<:", j].answer
                         for i, j in permutations(self.indices, 2)
                         if self.world.types[i] != self.world.types[j])
        self.breaches += self.of_one_algorithm(styles)

    def suits(self, algorithm: Algorithm) -> bool:
        return not algorithm.fails_meets or all(
            node.kind != "&" for tree in self.world.trees()
            for node in nodes(tree))

    def judge_other(self, algorithm: Algorithm, styles: list[Replies]) -> None:
        self.seen[algorithm.name] += 1
        self.breaches += self.of_one_algorithm(styles)
        for key, reply in styles[0].items():
            pair = reply, self.default[0][key]
            if differ(*pair) and (reply.answer == "yes"
                                  or not algorithm.smaller):
                self.breaches.append(breach("the algorithms agree", *pair))

    def readings(self) -> list[Program]:
        """Compares each printed type with the one that was asked for."""
        return [Program(replies[0].header, {
            i: f"({replies[i].answer}) == {replies[i].question}"
            for i in range(len(self.world.types + self.world.instances))
            if not replies[i].error and "..." not in replies[i].answer})
            for replies in self.default]

    def judge_readings(self, styles: list[Replies]) -> None:
        # Only fmeet simplifies what it prints, which may then be hard to tell.
        equal = ("yes", "unknown") if "fair" in self.features else ("yes",)
        for printed, read in zip(self.default, styles):
            self.seen["read back"] += len(read)
            self.breaches += (
                breach("a printed type reads back as an equal one",
                       printed[key], reply)
                for key, reply in read.items() if reply.answer not in equal)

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


def hold_trials(subsume: str, worlds: list[World]) -> list[Trial]:
    """The worlds are of one calculus, and share each run of `subsume`."""
    def ask_each(groups: list[list[Program]],
                 algorithm: str = "") -> list[list[Replies]]:
        replies = iter(ask(subsume, sum(groups, []), algorithm))
        return [list(islice(replies, len(group))) for group in groups]

    trials = [Trial(world) for world in worlds]
    try:
        for trial, styles in zip(trials,
                                 ask_each([t.programs for t in trials])):
            trial.judge_default(styles)
        for trial, styles in zip(trials,
                                 ask_each([t.readings() for t in trials])):
            trial.judge_readings(styles)
        for algorithm in ALGORITHMS.get(worlds[0].calculus, []):
            fit = [trial for trial in trials if trial.suits(algorithm)]
            # Names and unused declarations never reach an algorithm.
            groups = [trial.programs[:2] for trial in fit]
            for trial, styles in zip(fit, ask_each(groups, algorithm.name)):
                trial.judge_other(algorithm, styles)
    except Crash as crash:
        if len(worlds) > 1:
            return [hold_trials(subsume, [world])[0] for world in worlds]
        trials[0].breaches.append(Breach("every question ends", str(crash)))
    return trials

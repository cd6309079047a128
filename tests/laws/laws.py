#!/usr/bin/env python3
"""Tests the answers of `subsume check` against laws, since a no has no
certificate to verify. Each seed makes a few related types, and every pair of
them is compared in several spellings and by each algorithm. trial.py has the
laws. A breach is printed as a program."""

import argparse
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from calculi import ALGORITHMS, FEATURES
from moves import structural_world
from nominal import nominal_world
from shrinking import shrink
from trees import World
from trial import Breach, Trial, hold_trials

TYPES_IN_A_WORLD = 5
WORLDS_IN_A_RUN = 20
# Fewer worlds than this may miss an answer or an algorithm by chance.
ENOUGH_WORLDS = 40
# A search goes wrong on rarer types than a decision procedure does.
MORE_WORLDS = {"fcc": 150, "fmeet": 80}
LEAST_FOR_EACH_WORLD = {"yes": 2, "no": 2, "compositions": 10, "read back": 10}


def trials(subsume: str, calculus: str, seeds: range) -> Iterator[Trial]:
    make = nominal_world if "data" in FEATURES[calculus] else structural_world
    for i in range(0, len(seeds), WORLDS_IN_A_RUN):
        yield from hold_trials(subsume, [
            make(calculus, seed, TYPES_IN_A_WORLD)
            for seed in seeds[i:i + WORLDS_IN_A_RUN]])


def shrunk(subsume: str, world: World, law: str) -> Breach:
    def breaches(world: World) -> list[Breach]:
        return [breach for breach in hold_trials(subsume, [world])[0].breaches
                if breach.law == law]
    return breaches(shrink(world, lambda world: bool(breaches(world))))[0]


def shortfalls(calculus: str, worlds: int, seen: Counter[str]) -> list[str]:
    """What the run met too seldom for its success to mean anything."""
    least = {what: n * worlds for what, n in LEAST_FOR_EACH_WORLD.items()}
    least |= {algorithm.name: 1 for algorithm in ALGORITHMS.get(calculus, [])}
    if calculus == "guarded":  # Its subtyping is identity.
        del least["yes"]
    return [what for what, n in least.items()
            if worlds >= ENOUGH_WORLDS and seen[what] < n]


def test(options: argparse.Namespace, calculus: str) -> bool:
    seen: Counter[str] = Counter()
    broken: Counter[str] = Counter()
    count = options.count or MORE_WORLDS.get(calculus, ENOUGH_WORLDS)
    seeds = range(options.first_seed, options.first_seed + count)
    for trial in trials(options.subsume, calculus, seeds):
        firsts = {breach.law: breach for breach in reversed(trial.breaches)}
        seen += trial.seen
        broken.update(firsts.keys())
        for law, breach in firsts.items():
            if broken[law] > options.show:
                continue
            if options.shrink:
                breach = shrunk(options.subsume, trial.world, law)
            print(f"-- {calculus}, seed {trial.world.seed}, breaks the law: "
                  f"{law}\n{breach.evidence}\n", flush=True)
    print(f"{calculus}: "
          + ", ".join(f"{n} {what}" for what, n in seen.most_common()))
    for law, worlds in broken.items():
        print(f"  FAILED in {worlds} of {count} worlds: {law}")
    missing = shortfalls(calculus, count, seen)
    if missing:
        print(f"  FAILED: too few of {', '.join(missing)}")
    return not broken and not missing


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--subsume", type=Path, required=True)
    parser.add_argument("--calculi", nargs="+", choices=list(FEATURES),
                        default=list(FEATURES))
    parser.add_argument("--count", type=int,
                        help="how many seeds to try in each calculus")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--show", type=int, default=2, help="how many "
                        "breaches of each law to print for a calculus")
    parser.add_argument("--shrink", action="store_true",
                        help="make each of those as small as possible")
    options = parser.parse_args()
    options.subsume = str(options.subsume.resolve())
    passed = [test(options, calculus) for calculus in options.calculi]
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())

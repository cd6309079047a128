#!/usr/bin/env python3
"""Runs random programs under the interpreter and as native code, and fails if
the output, the exit status or the run-time error differs. A failing program is
shrunk, and saved as a .sub file."""

import argparse
import os
import random
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product
from pathlib import Path
from typing import NamedTuple

from generator import Generator, Term
from shapes import FEATURES


class Way(NamedTuple):
    runner: str
    mode: str
    level: str


class Outcome(NamedTuple):
    status: int
    output: str
    errors: list[str]


def execute(command: list[str], folder: str, stress: bool = False) -> Outcome:
    environment = os.environ | ({"SUBSUME_GC_STRESS": "1"} if stress else {})
    try:
        done = subprocess.run(command, cwd=folder, env=environment, timeout=60,
                              capture_output=True, text=True, errors="replace")
    except subprocess.TimeoutExpired:
        return Outcome(-1, "", ["timeout"])
    return Outcome(done.returncode, done.stdout,
                   [line for line in done.stderr.splitlines()
                    if "error" in line])


def run_natively(subsume: str, way: Way, folder: str) -> Outcome:
    options = ["--verify", "--coercions", way.mode, way.level, "random.sub"]
    if way.runner == "jit":
        return execute([subsume, "run", *options], folder)
    built = execute([subsume, "build", *options, "-o", "random"], folder)
    if built.status != 0:
        return built
    return execute(["./random"], folder, stress=way.runner == "stress")


def compare(subsume: str, text: str, ways: list[Way]) -> tuple[int, str]:
    """The interpreter's status, and what is wrong, if anything is."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "random.sub").write_text(text)
        oracle = execute([subsume, "run", "--interpret", "random.sub"], folder)
        if oracle.status not in (0, 3):
            return oracle.status, f"interpreter: {oracle}"
        for way in ways:
            if (outcome := run_natively(subsume, way, folder)) != oracle:
                return oracle.status, f"{' '.join(way)}: {outcome}; {oracle}"
        return oracle.status, ""


def subterms(term: Term) -> Iterator[Term]:
    """Outermost first, and reading each term only after it was given."""
    yield term
    for piece in term.pieces:
        if isinstance(piece, Term):
            yield from subterms(piece)


def shrink(program: Term, still_fails: Callable[[], bool]) -> None:
    for term in subterms(program):
        smallest = "" if str(term).startswith("print") else term.smallest
        if smallest is not None and len(smallest) < len(str(term)):
            original, term.pieces = term.pieces, [smallest]
            if not still_fails():
                term.pieces = original


def test(arguments: argparse.Namespace, seed: int) -> str:
    calculus = arguments.calculi[seed % len(arguments.calculi)]
    modes = ["explicit", "naive"] + ["erased"] * (calculus != "merge")
    ways = [Way(*way) for way in product(
        ["jit", "executable", "stress"], modes, ["-O0", "-O1", "-O2", "-O3"])]
    ways = random.Random(seed).sample(ways, min(arguments.ways, len(ways)))
    program = Generator(calculus, seed).program()
    status, fault = compare(arguments.subsume, str(program), ways)
    if not fault:
        return "ended normally" if status == 0 else "ended in a run-time error"

    def fault_now() -> str:
        return compare(arguments.subsume, str(program), ways)[1]
    culprit = fault.partition(":")[0]
    ways = [way for way in ways if " ".join(way) == culprit]
    shrink(program, lambda: fault_now().startswith(culprit))
    path = arguments.save / f"random_{calculus}_{seed}.sub"
    path.write_text(str(program))
    print(f"{path}: {fault_now()[:600]}", flush=True)
    return "failed"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--subsume", type=Path, required=True)
    parser.add_argument("--count", type=int, default=120)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--ways", type=int, default=2, help="how many of the "
                        "36 native ways of running to draw for each program")
    parser.add_argument("--calculi", nargs="+", choices=list(FEATURES),
                        default=list(FEATURES))
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--save", type=Path, default=Path.cwd(),
                        help="the folder for failing programs")
    arguments = parser.parse_args()
    arguments.subsume = str(arguments.subsume.resolve())
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.count)
    with ProcessPoolExecutor(arguments.jobs) as pool:
        counts = Counter(pool.map(partial(test, arguments), seeds))
    print(", ".join(f"{n} {what}" for what, n in sorted(counts.items())))
    return 1 if counts["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())

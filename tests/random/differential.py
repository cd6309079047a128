#!/usr/bin/env python3
"""Runs random programs under the interpreter and as native code, and fails if
the output, the exit status or the run-time error differs. A failing program is
shrunk, and saved in a folder with what it imports.

Each program is compiled in each coercion mode, at a level drawn for that mode.
One of the modes is built as an executable, which also runs under collector
stress, and the others use the JIT."""

import argparse
import os
import random
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product
from pathlib import Path
from typing import NamedTuple

from conversions import FORMERS, Conversions
from evidence import Evidence
from generator import Generator
from modules import Modules
from shapes import FEATURES
from terms import Program, shrink

LEVELS = ["-O0", "-O1", "-O2", "-O3"]
SECONDS = 120


class Way(NamedTuple):
    runner: str
    mode: str
    level: str


class Outcome(NamedTuple):
    status: int
    output: str
    errors: list[str]


class Fault(NamedTuple):
    """`way` is None if the interpreter itself is at fault."""
    way: Way | None
    outcome: Outcome


def execute(command: list[str], folder: str, stress: bool = False) -> Outcome:
    environment = os.environ | ({"SUBSUME_GC_STRESS": "1"} if stress else {})
    try:
        done = subprocess.run(command, cwd=folder, env=environment,
                              timeout=SECONDS, capture_output=True, text=True,
                              errors="replace")
    except subprocess.TimeoutExpired:
        return Outcome(-1, "", ["timeout"])
    return Outcome(done.returncode, done.stdout,
                   [line for line in done.stderr.splitlines()
                    if "error" in line])


def run_natively(subsume: str, way: Way, folder: str) -> list[Outcome]:
    options = ["--verify", "--coercions", way.mode, way.level, "random.sub"]
    if way.runner == "jit":
        return [execute([subsume, "run", *options], folder)]
    built = execute([subsume, "build", *options, "-o", "random"], folder)
    if built.status != 0:
        return [built]
    return [execute(["./random"], folder, stress) for stress in (False, True)]


def save(program: Program, folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    files = {"random.sub": str(program.main), **program.imports}
    for name, text in files.items():
        (folder / name).write_text(text)


def compare(subsume: str, program: Program,
            ways: list[Way]) -> tuple[Outcome, Fault | None]:
    """What the interpreter does, and the first way that does otherwise."""
    with tempfile.TemporaryDirectory() as folder:
        save(program, Path(folder))
        oracle = execute([subsume, "run", "--interpret", "random.sub"], folder)
        if (oracle.status not in (0, 3)
                or program.output not in (None, oracle.output)):
            return oracle, Fault(None, oracle)
        for way in ways:
            for outcome in run_natively(subsume, way, folder):
                if outcome != oracle:
                    return oracle, Fault(way, outcome)
        return oracle, None


def ways_for(calculus: str, seed: int,
             options: argparse.Namespace) -> list[Way]:
    modes = ["explicit", "naive"] + ["erased"] * (calculus != "merge")
    if options.every_way:
        return [Way(*way)
                for way in product(["jit", "executable"], modes, LEVELS)]
    draw = random.Random(seed)
    modes = draw.sample(modes, min(options.modes, len(modes)))
    return [Way("executable" if mode == modes[0] else "jit", mode,
                draw.choice(LEVELS)) for mode in modes]


def program_for(calculus: str, seed: int) -> Program:
    kinds: list[type[Generator | Conversions | Modules]] = [
        *[Generator] * 6, Modules]
    kinds += [Conversions] * 2 * (calculus in FORMERS)
    kinds += [Conversions] * 5 * (calculus == "merge")
    kinds += [Evidence] * 5 * (calculus == "fcc")
    kind = random.Random(f"kind {seed}").choice(kinds)
    return kind(calculus, seed).program()


def test(options: argparse.Namespace, seed: int) -> str:
    calculus = options.calculi[seed % len(options.calculi)]
    program = program_for(calculus, seed)
    oracle, fault = compare(options.subsume, program,
                            ways_for(calculus, seed, options))
    if not fault:
        return "ended " + ("in a run-time error" if oracle.status else "well")
    way, outcome = fault

    def still_fails() -> bool:
        now = compare(options.subsume, program, [way] if way else [])[1]
        return bool(now and now.way == way
                    and now.outcome.status == outcome.status)
    # A rejected program would shrink to one that lacks a declaration.
    if oracle.status != 1 and program.output is None:
        shrink(program.main, still_fails)
    path = options.save / f"random_{calculus}_{seed}"
    save(program, path)
    print(f"{path}: {' '.join(way or ['interpreter'])}: {str(outcome)[:400]}",
          flush=True)
    return "failed"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--subsume", type=Path, required=True)
    parser.add_argument("--count", type=int, default=360)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--modes", type=int, choices=[1, 2, 3], default=3,
                        help="how many modes to draw for each program")
    parser.add_argument("--every-way", action="store_true", help="use the JIT "
                        "and an executable in every mode at every level")
    parser.add_argument("--calculi", nargs="+", choices=list(FEATURES),
                        default=list(FEATURES))
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--save", type=Path, default=Path.cwd(),
                        help="the folder for failing programs")
    options = parser.parse_args()
    options.subsume = str(options.subsume.resolve())
    seeds = range(options.first_seed, options.first_seed + options.count)
    with ProcessPoolExecutor(options.jobs) as pool:
        counts = Counter(pool.map(partial(test, options), seeds))
    print(", ".join(f"{n} {what}" for what, n in sorted(counts.items())))
    return 1 if counts["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())

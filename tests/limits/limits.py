#!/usr/bin/env python3
"""Generates programs at the limits of docs/limits.md, and tries them.

It asserts outcomes and the size of messages, for each shape in its first
calculus. With --measure it takes every calculus, allows each run 2 GB and 10
seconds of processor time, and reports what each one took."""

import argparse
import os
import re
import resource
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from shape import DOUBLINGS, SHAPES, Program, Shape

MEMORY = 2_000_000 * 1024
MESSAGE_BYTES = 32_000

CHECKING = {
    "check": ["check"],
    "verify": ["check", "--verify"],
    "core": ["emit", "core"],
}
RUNNING = {
    "interpret": ["run", "--interpret"],
    "native": ["run"],
    "explicit": ["run", "--coercions", "explicit"],
}


@dataclass
class Outcome:
    status: int
    out: bytes
    err: str
    seconds: float
    megabytes: int


def execute(command: list[str], folder: Path,
            options: argparse.Namespace) -> Outcome:
    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 28, 1 << 28))
        if options.measure:
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        seconds = options.seconds * (1 if options.measure else 30)
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))

    with open(folder / "out", "wb") as out, open(folder / "err", "wb") as err:
        process = subprocess.Popen(command, cwd=folder, stdout=out, stderr=err,
                                   stdin=subprocess.DEVNULL, preexec_fn=limit)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    return Outcome(process.returncode, (folder / "out").read_bytes(),
                   (folder / "err").read_text(errors="replace"),
                   usage.ru_utime + usage.ru_stime, usage.ru_maxrss >> 10)


def fault_in(outcome: Outcome, program: Program, way: str) -> str | None:
    if outcome.status != (1 if program.error else 0):
        return f"status {outcome.status}: {outcome.err[:160]!r}"
    if len(outcome.err) > MESSAGE_BYTES:
        return f"a message of {len(outcome.err)} bytes"
    if program.error and (f"error[{program.error}]" not in outcome.err
                          or program.mention not in outcome.err):
        return f"the wrong message: {outcome.err[:160]!r}"
    if way in RUNNING and outcome.out.decode() != program.output:
        return f"the wrong output: {outcome.out[:160]!r}"
    if way == "check" and len(outcome.out) > MESSAGE_BYTES:
        return f"an answer of {len(outcome.out)} bytes"
    return None


def ways_for(program: Program) -> list[str]:
    if program.error:
        return ["check"]
    return [*CHECKING, *(RUNNING if program.output is not None else [])]


def size_for(shape: Shape, divisor: int) -> int:
    if shape.make(2).error in ["limit", "syntax"]:
        return shape.size
    return max(shape.size // divisor, min(shape.size, DOUBLINGS))


def try_shape(shape: Shape, calculus: str, folder: Path,
              options: argparse.Namespace) -> int:
    """Gives the number of faults."""
    faults = 0
    for way in ways_for(shape.make(2)):
        name = f"{shape.name} {calculus} {way}"
        if not re.search(options.only, name):
            continue
        program = shape.make(size_for(shape, options.divide))
        (folder / "main.sub").write_text(
            f"calculus {calculus}\n{program.text}\n", encoding="utf-8")
        words = (CHECKING | RUNNING)[way]
        outcome = execute([str(options.subsume.resolve()), *words, "main.sub"],
                          folder, options)
        fault = fault_in(outcome, program, way)
        if fault or options.measure:
            print(f"{name:46}{outcome.seconds:5.1f} s {outcome.megabytes:5} MB"
                  f"  {'FAILED, ' + fault if fault else ''}", flush=True)
        faults += fault is not None
        if fault and way == "check":
            break
    return faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--subsume", type=Path, required=True)
    parser.add_argument("--measure", action="store_true")
    parser.add_argument("--seconds", type=int, default=10)
    parser.add_argument("--only", default="", metavar="PATTERN",
                        help="a regular expression for 'SHAPE CALCULUS WAY'")
    parser.add_argument("--divide", type=int, default=1, metavar="N",
                        help="make each program N times smaller")
    parser.add_argument("--folder", type=Path,
                        help="leave the last program there, as main.sub")
    options = parser.parse_args()
    for module in ["deep_terms", "deep_types", "wide", "refusals", "blowups"]:
        import_module(module)

    faults = 0
    with tempfile.TemporaryDirectory() as scratch:
        for shape in SHAPES:
            for calculus in shape.calculi[:None if options.measure else 1]:
                faults += try_shape(shape, calculus,
                                    options.folder or Path(scratch), options)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())

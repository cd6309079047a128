#!/usr/bin/env python3
"""Times Subsume's executables against OCaml's and GHC's, and prints the table
of README.md, which also gives the method."""

from __future__ import annotations

import argparse
import csv
import os
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).resolve().parent
SUITES = ["programs", "unseen"]


class Failure(Exception):
    """Ends the run with a message."""


@dataclass
class Program:
    source: Path
    argument: str
    output: str


@dataclass
class Entrant:
    """One way to run one program, and its measurements."""

    label: str
    command: list[str]
    environment: dict[str, str] = field(default_factory=dict)
    seconds: float = float("inf")
    megabytes: float = 0


def read_suite(suite: str) -> list[Program]:
    with open(HERE / suite / "expected.tsv", encoding="utf-8") as table:
        return [
            Program(HERE / suite / (row["program"] + ".sub"),
                    row["argument"], row["output"])
            for row in csv.DictReader(table, delimiter="\t")
        ]


def tool(name: str, remedy: str) -> str:
    path = shutil.which(name)
    if path is None:
        raise Failure(f"cannot find `{name}`: {remedy}")
    return os.path.abspath(path)


def compile_in(folder: Path, command: list[str]) -> None:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True,
                          check=False)
    if done.returncode != 0:
        raise Failure(f"`{' '.join(command)}` failed:\n{done.stderr}")


def build(program: Program, subsume: str, folder: Path) -> list[Entrant]:
    """Ours comes first, then two settings of each peer that has a twin."""

    def executable(suffix: str, compiler: list[str]) -> str:
        source = shutil.copy(program.source.with_suffix(suffix), folder)
        output = f"{source}.exe"
        compile_in(folder, [*compiler, source, "-o", output])
        return output

    size = program.argument
    entrants = [
        Entrant("subsume", [executable(".sub", [subsume, "build"]), size])]
    ocamlopt = tool("ocamlopt", "install Debian's ocaml-nox")
    ocaml = executable(".ml", [ocamlopt, "-unsafe", "-inline", "200"])
    entrants += [
        Entrant("OCaml", [ocaml, size], {"OCAMLRUNPARAM": ""}),
        Entrant("OCaml s=1M", [ocaml, size], {"OCAMLRUNPARAM": "s=1M"})]
    if program.source.with_suffix(".hs").exists():
        ghc = tool("ghc", "install Debian's ghc")
        haskell = executable(".hs", [ghc, "-O2", "-XStrict", "-rtsopts"])
        entrants += [Entrant("GHC", [haskell, size]),
                     Entrant("GHC -A8m", [haskell, size, "+RTS", "-A8m"])]
    return entrants


def measure(entrant: Entrant, program: Program) -> None:
    with subprocess.Popen(entrant.command, stdout=subprocess.PIPE, text=True,
                          env={**os.environ, **entrant.environment}) as child:
        assert child.stdout is not None
        output = " ".join(child.stdout.read().splitlines())
        _, child.returncode, usage = os.wait4(child.pid, 0)
    if child.returncode != 0 or output != program.output:
        raise Failure(f"{program.source.stem} by {entrant.label} printed "
                      f"`{output[:200]}`, not `{program.output}`")
    entrant.seconds = min(entrant.seconds, usage.ru_utime + usage.ru_stime)
    entrant.megabytes = max(entrant.megabytes, usage.ru_maxrss / 1024)


def run_suite(programs: list[Program], subsume: str, runs: int) -> None:
    print("| program | size | Subsume, s | fastest peer | its time, s | ratio "
          "| Subsume, MB | peer, MB |")
    print("| --- | ---: | ---: | --- | ---: | ---: | ---: | ---: |")
    ratios = []
    for program in programs:
        with tempfile.TemporaryDirectory() as folder:
            entrants = build(program, subsume, Path(folder))
            for _ in range(runs):
                for entrant in entrants:
                    measure(entrant, program)
        ours = entrants[0]
        peer = min(entrants[1:], key=lambda entrant: entrant.seconds)
        ratios.append(ours.seconds / peer.seconds)
        print(f"| `{program.source.stem}` | {program.argument} "
              f"| {ours.seconds:.3f} | {peer.label} | {peer.seconds:.3f} "
              f"| {ratios[-1]:.2f} | {ours.megabytes:.0f} "
              f"| {peer.megabytes:.0f} |", flush=True)
    mean = statistics.geometric_mean(ratios)
    print(f"| geometric mean | | | | | **{mean:.2f}** | | |\n")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("subsume", help="the compiler to measure")
    parser.add_argument("names", nargs="*", help="programs (default: all)")
    parser.add_argument("--runs", type=int, default=5,
                        help="of each executable (default: 5)")
    options = parser.parse_args()
    suites = [read_suite(suite) for suite in SUITES]
    known = {program.source.stem for suite in suites for program in suite}
    if unknown := set(options.names) - known:
        parser.error(f"no such program: {', '.join(sorted(unknown))}")
    if options.runs < 1:
        parser.error("--runs must be at least 1")

    _, largest_stack = resource.getrlimit(resource.RLIMIT_STACK)
    resource.setrlimit(resource.RLIMIT_STACK, (largest_stack, largest_stack))
    try:
        subsume = tool(options.subsume, "build Subsume first")
        for suite in suites:
            chosen = [program for program in suite
                      if program.source.stem in (options.names or known)]
            if chosen:
                run_suite(chosen, subsume, options.runs)
    except Failure as failure:
        print(f"{parser.prog}: {failure}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())

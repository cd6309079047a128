#!/usr/bin/env python3
"""Times the checker on the families of families.py, and prints a table.

The time of a query is the one that `subsume check --json` reports for the
claim, whose types have been read by then. The time of a whole run is the
processor time of the process. Each is the least of several runs, and the
competitors take turns. A wrong answer ends the benchmark with an error.
"""

import argparse
import json
import math
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from families import FAMILIES, ocaml_program, program

ALGORITHMS = {
    "iso": ["default", "quicksub", "graph", "amber", "positive", "nominal",
            "double", "finite"],
    "equi": ["default", "pairs", "naive", "finite"],
}


@dataclass(frozen=True)
class Timing:
    """In seconds. A run that gave no answer has a reason in their place."""

    query: float = math.inf
    whole: float = math.inf
    failure: str = ""

    def show(self, seconds: float) -> str:
        return self.failure or f"{float(f'{1000 * seconds:.3g}'):g}"


class Bench:
    def __init__(self, options: argparse.Namespace, folder: Path) -> None:
        self.options, self.folder = options, folder

    def execute(self, command: Sequence[str]
                ) -> tuple["subprocess.CompletedProcess[str]", float]:
        def spent() -> float:
            usage = resource.getrusage(resource.RUSAGE_CHILDREN)
            return usage.ru_utime + usage.ru_stime

        def limit() -> None:
            hard = resource.getrlimit(resource.RLIMIT_STACK)[1]
            resource.setrlimit(resource.RLIMIT_STACK, (hard, hard))
            seconds = self.options.timeout
            resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))

        before = spent()
        done = subprocess.run(command, capture_output=True, text=True,
                              preexec_fn=limit, check=False)
        return done, spent() - before

    def timed_out(self, seconds: float) -> bool:
        return bool(seconds >= 0.9 * self.options.timeout)

    def subsume(self, source: Path, algorithm: str) -> Timing:
        done, seconds = self.execute([self.options.subsume, "check", "--json",
                                      "--subtyping", algorithm, str(source)])
        if done.returncode < 0 and self.timed_out(seconds):
            return Timing(failure="timeout")
        if done.returncode not in (0, 1):
            sys.exit(f"{source.name} under {algorithm}: {done.stderr[:500]}")
        [result] = json.loads(done.stdout)["files"]
        errors = result["diagnostics"]
        if errors and errors[0]["class"] == "limit":
            return Timing(failure="limit")
        if errors:
            sys.exit(f"{source.name}, {algorithm}: {errors[0]['message']}")
        return Timing(result["results"][0]["seconds"], seconds)

    def ocaml(self, source: Path, holds: bool) -> Timing:
        done, seconds = self.execute(
            ["ocamlc.opt", "-rectypes", "-stop-after", "typing", str(source)])
        if done.returncode < 0 and self.timed_out(seconds):
            return Timing(whole=seconds, failure="timeout")
        if (done.returncode != 0) if holds else "subtype" not in done.stderr:
            sys.exit(f"OCaml gave an unexpected answer to {source.name}")
        return Timing(whole=seconds)

    def race(self, runners: Sequence[Callable[[], Timing]]) -> list[Timing]:
        best = [run() for run in runners]
        for _ in range(self.options.runs - 1):
            for i, run in enumerate(runners):
                if not best[i].failure and not (new := run()).failure:
                    best[i] = Timing(min(best[i].query, new.query),
                                     min(best[i].whole, new.whole))
        return best

    def source(self, calculus: str, name: str, depth: int, width: int) -> Path:
        path = self.folder / f"{name}_{depth}_{width}.sub"
        path.write_text(program(calculus, FAMILIES[name], depth, width))
        return path

    def scaled(self, size: int) -> int:
        return max(math.ceil(size * float(self.options.scale)), min(size, 2))

    def queries(self) -> None:
        calculus = self.options.calculus
        algorithms = self.options.algorithms or ALGORITHMS[calculus]
        heading(["family", "depth", *algorithms, "whole run"])
        for name in self.options.families or FAMILIES:
            depth = self.scaled(FAMILIES[name].depth)
            source = self.source(calculus, name, depth,
                                 min(FAMILIES[name].width, 10 * depth))
            times = self.race([partial(self.subsume, source, algorithm)
                               for algorithm in algorithms])
            row([name, depth, *(each.show(each.query) for each in times),
                 times[0].show(times[0].whole)])

    def against_ocaml(self) -> None:
        heading(["family", "depth", "subsume check", "OCaml", "ratio"])
        for name in self.options.families or ["tapl", "q1", "q3", "q7"]:
            family = FAMILIES[name]
            depth = self.scaled(family.depth)
            theirs = self.folder / f"{name}.ml"
            theirs.write_text(ocaml_program(family, depth))
            ours, peer = self.race([
                partial(self.subsume, self.source("equi", name, depth, 0),
                        "default"),
                partial(self.ocaml, theirs, family.answer("equi"))])
            over = "over " * bool(peer.failure)
            row([name, depth, ours.show(ours.whole),
                 over + Timing().show(peer.whole),
                 f"{over}{peer.whole / ours.whole:.0f}"])

    def growth(self) -> None:
        """Nesting grows in the other families, and one record's width in r."""
        heading(["family", "size", "whole run", "at 10 times that", "ratio"])
        linear = [name for name in FAMILIES if name != "q8"]
        for name in self.options.families or linear:
            is_wide = FAMILIES[name].width > 0
            size = self.scaled(5000)
            sources = [self.source(self.options.calculus, name,
                                   1 if is_wide else n, n if is_wide else 0)
                       for n in (size, 10 * size)]
            small, large = self.race([partial(self.subsume, source, "default")
                                      for source in sources])
            row([name, f"{2 * size} fields" if is_wide else f"{size} binders",
                 small.show(small.whole), large.show(large.whole),
                 f"{large.whole / small.whole:.1f}"])


def row(cells: Iterable[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(titles: Sequence[str]) -> None:
    row(titles)
    row(["---"] * len(titles))


def main() -> None:
    tables = {"queries": Bench.queries, "ocaml": Bench.against_ocaml,
              "growth": Bench.growth}
    parser = argparse.ArgumentParser(
        description="Times subtyping on large types, in milliseconds.")
    parser.add_argument("table", choices=tables)
    parser.add_argument("--subsume", default="subsume", help="the executable")
    parser.add_argument("--calculus", choices=ALGORITHMS, default="iso")
    parser.add_argument("--algorithms", nargs="+", metavar="NAME")
    parser.add_argument("--families", nargs="+", choices=FAMILIES,
                        metavar="NAME")
    parser.add_argument("--scale", type=float, default=1,
                        help="multiplies each family's depth")
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--timeout", type=int, default=10,
                        help="seconds of processor time for one run")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        try:
            tables[options.table](Bench(options, Path(folder)))
        except FileNotFoundError as error:
            sys.exit(f"cannot run {error.filename}: it is not installed")


if __name__ == "__main__":
    main()

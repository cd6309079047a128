#!/usr/bin/env python3
"""Runs .sub files and the manual's snippets against what they should print.

docs/testing.md describes the kinds of test and their settings.
"""

import argparse
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from outcome import ROOT, Failure, Harness
from programs import test_diagnostic, test_program
from snippets import test_page


def find_tests(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    return sorted([*path.rglob("*.sub"), *path.rglob("*.md")])


def run_test(harness: Harness, path: Path) -> bool:
    try:
        if path.suffix == ".md":
            test_page(harness, path)
        elif "diagnostics" in path.parts[-3:]:
            test_diagnostic(harness, path)
        else:
            test_program(harness, path)
    except Failure as failure:
        print(f"FAILED {path.relative_to(ROOT)}: {failure}", flush=True)
        return False
    return True


def newest_build() -> Path | None:
    builds = list(ROOT.glob("build/*/bin/subsume"))
    return max(builds, key=os.path.getmtime) if builds else None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path,
                        help=".sub files, .md pages, or folders of them")
    parser.add_argument("--subsume", type=Path, default=newest_build(),
                        help="the compiler (default: the newest in build/)")
    parser.add_argument("--update", action="store_true",
                        help="rewrite the expectations, for review")
    parser.add_argument("--only", default="", metavar="REGEX",
                        help="run only the ways whose name matches, such as "
                        "check, interpret, 'jit erased -O2' or stress")
    parser.add_argument("--timeout", type=float, default=120,
                        help="seconds for each command")
    parser.add_argument("-j", "--jobs", type=int, default=1)
    arguments = parser.parse_args()
    if not arguments.subsume or not arguments.subsume.is_file():
        parser.error("build the compiler first, or name it with --subsume")
    tests = [test.resolve() for path in arguments.paths
             for test in find_tests(path)]
    if not tests or not all(test.is_file() for test in tests):
        parser.error("these paths do not name tests")

    harness = Harness(arguments.subsume.resolve(), arguments.update,
                      arguments.only, arguments.timeout)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        passed = sum(pool.map(lambda test: run_test(harness, test), tests))
    print(f"{passed} of {len(tests)} files passed")
    return 0 if passed == len(tests) else 1


if __name__ == "__main__":
    sys.exit(main())

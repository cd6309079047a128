"""Random programs print the same in every mode as in the interpreter.

usage: differential.py SUBSUME [SEEDS [CALCULUS...]]
"""

import subprocess
import sys
from pathlib import Path

from random_programs import FORMERS, Generator


def run(subsume: str, source: str, *flags: str) -> str:
    done = subprocess.run([subsume, "run", "--verify", *flags, "-"],
                          input=source, capture_output=True, text=True,
                          timeout=300, check=False)
    if done.returncode != 0:
        errors = [line for line in done.stderr.splitlines() if "error" in line]
        return f"status {done.returncode}: {errors[:1]}"
    return done.stdout


def disagreement(subsume: str, calculus: str, source: str) -> str | None:
    expected = run(subsume, source, "--interpret")
    if expected.startswith("status"):
        return f"--interpret: {expected}"
    ways = [["--coercions=explicit", "-O0"], ["--coercions=explicit", "-O2"],
            ["--coercions=naive", "-O0"],
            ["--coercions=explicit", "--interpret"]]
    if calculus != "merge":
        ways.append(["--coercions=erased", "-O0"])
    for flags in ways:
        actual = run(subsume, source, *flags)
        if actual != expected:
            return f"{' '.join(flags)}: {actual[:200]!r}"
    return None


def main(subsume: str, seeds: str = "1", *calculi: str) -> int:
    failures = 0
    for calculus in calculi or FORMERS:
        for seed in range(int(seeds)):
            source = Generator(calculus, seed).program(4)
            if problem := disagreement(subsume, calculus, source):
                kept = Path(f"random_{calculus}_{seed}.sub")
                kept.write_text(source)
                print(f"{kept.resolve()}: {problem}")
                failures += 1
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

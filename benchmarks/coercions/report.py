#!/usr/bin/env python3
"""Prints a table of docs/coercions.md.

usage: report.py SUBSUME coercions|programs [OPTION OF BENCH...]
"""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

BENCHMARKS = Path(__file__).resolve().parents[1]
SIZES = {
    "coercions": {
        "upcast_list": 30_000, "even_odd": 200_000, "read_fields": 100_000,
        "bounded": 30_000_000, "self_type": 20_000_000,
        "typed_terms": 100_000, "two_typings": 10_000_000,
        "merge_fields": 20_000_000, "stages": 200_000,
        "wrap_function": 100_000_000, "reorder_function": 20_000_000,
    },
    "programs": {
        "tak": 10, "trees": 18, "queens": 11, "redblack": 200_000,
        "quicksort": 200, "church": 10, "objects": 40_000, "sieve": 5000,
        "normalize": 4000, "mandelbrot": 800,
    },
}


def time_of(mode: dict[str, Any], baseline: str) -> str:
    if mode["status"] != "ok":
        return str(mode["status"])
    if mode["mode"] == baseline:
        return f"{mode['seconds'] * 1000:.0f} ms"
    return f"{'~' if mode['withinNoise'] else ''}{mode['ratio']:.2f}x"


def main(subsume: str, folder: str, *options: str) -> None:
    print("| program | size | erased | explicit | naive "
          "| coercions, explicit |\n| --- |" + " ---: |" * 5)
    for name, size in SIZES[folder].items():
        done = subprocess.run(
            [subsume, "bench", "--json", *options,
             str(BENCHMARKS / folder / f"{name}.sub"), "--", str(size)],
            stdout=subprocess.PIPE, check=False)
        result = json.loads(done.stdout)["results"][0]
        modes = result["modes"]
        times = " | ".join(time_of(mode, result["baseline"]) for mode in modes)
        count = modes[1]["coercions"]
        counted = "-" if count is None else f"{count:,}"
        print(f"| `{name}` | {size:,} | {times} | {counted} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])

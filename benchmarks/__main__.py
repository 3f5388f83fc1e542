"""Measure Scantling beside its peers, and print the table of docs/methods/performance.md.

python -m benchmarks [SUITE...]
"""

import os
import platform
import sys
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from multiprocessing import get_context

from benchmarks.table import Row

SUITES = (
    *("reading", "smith", "scan", "ocx", "scale", "documents", "bulkhead"),
    *("block", "floodable", "stability", "sizing"),
)


def line(row: Row) -> str:
    ours, theirs = (f"{value:.3g} {row.unit}" for value in (row.ours, row.theirs))
    cells = (
        row.work,
        ours,
        row.beside,
        theirs,
        f"{row.ratio:.2g}",
        f"{row.most:.2g}",
        "yes" if row.met else "**no**",
    )
    return f"| {' | '.join(cells)} |"


def main(names: list[str]) -> int:
    if unknown := sorted(set(names) - set(SUITES)):
        sys.exit(f"No benchmark is named {', '.join(unknown)}. Choose from {', '.join(SUITES)}.")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
    print("| Work | Scantling | Beside | Its figure | Ratio | At most | Met |\n|---|--:|---|--:|--:|--:|---|")
    missed = 0
    for name in names or SUITES:
        # Each in a fresh process, since a child's peak memory starts at its parent's.
        with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
            rows = fresh.submit(import_module(f"benchmarks.{name}").measure).result()
        for row in rows:
            print(line(row), flush=True)
            missed += not row.met
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

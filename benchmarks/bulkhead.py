"""The 19 m vessel's bulkhead from CAD to report, beside CalculiX's solve; and with ten times the elements.

Times are processor times, user and system, of whole processes and their children.
"""

import json
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.reading import REPEATS, Run, run
from benchmarks.table import Row

SCALE, MEMORY_LIMIT_GB = 10, 4.0
JOB = Path(__file__).parents[1] / "examples" / "collision_bulkhead_failing.toml"
DEFAULT_LIMIT_S, DEFAULT_LIMIT_GB = 15.0, 1.5

# This bulkhead fails one check, which is no failure of the run.
COMMAND = """
from scantling.cli.start import main
try:
    main()
except SystemExit as stop:
    raise SystemExit(stop.code not in (0, 1))
"""
CALCULIX = """
import subprocess, sys
subprocess.run(["ccx", "bulkhead"], cwd=sys.argv[1], check=True, stdout=subprocess.DEVNULL)
"""


def analysed(folder: str, *options: object) -> Run:
    return run("-c", COMMAND, "bulkhead", "--job", JOB, "--out", folder, "--json", *options)


def measure() -> list[Row]:
    with TemporaryDirectory() as folder:
        ours = min((analysed(folder) for _ in range(REPEATS)), key=lambda each: each.seconds)
        theirs = min(run("-c", CALCULIX, folder).seconds for _ in range(REPEATS))
        mesh = json.loads(ours.printed)["mesh"]
        # Narrow webs and flanges start with small elements, so the count grows more slowly than the square.
        fine = analysed(folder, "--size", round(0.93 * mesh["size_mm"] / SCALE**0.5, 1))
    count = json.loads(fine.printed)["mesh"]["elements"]
    work, finer = f"Bulkhead, CAD to report, {mesh['elements']:,} elements", f"The same, {count:,} elements"
    return [
        Row(work, ours.seconds, "CalculiX only solving our deck", theirs, 1),
        Row(work, ours.seconds, "The limit", DEFAULT_LIMIT_S, 1),
        Row(work, ours.peak_gb, "The limit", DEFAULT_LIMIT_GB, 1, "GB"),
        Row(finer, fine.seconds, "The default mesh", ours.seconds, count / mesh["elements"]),
        Row(finer, fine.peak_gb, "The limit", MEMORY_LIMIT_GB, 1, "GB"),
    ]

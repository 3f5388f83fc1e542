"""A scan of 100 stations: of the example tanker as a command, and of a ship that has 100 bays.

The command is timed by the clock, with no cache. The ship is made in memory, and timed in processor seconds
from the choice of its stations on. The limit is a fifth of the 29 s that the command once took.
"""

import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.block import BAY
from benchmarks.ships import ship
from benchmarks.table import Row, best_time
from scantling.job.load import with_options
from scantling.scanning.station import Station, StationReader
from scantling_geometry.section.cutting.section import Cutter

EXAMPLES = Path(__file__).parents[1] / "examples"
STATIONS = 100
LIMIT_S = 29 / 5


def command_s(*arguments: object) -> float:
    with TemporaryDirectory() as folder:
        words = ("-m", "scantling", "scan", *arguments, "--stations", STATIONS, "--no-cache", "--out", folder)
        command = [sys.executable, *map(str, words)]
        return best_time(lambda: subprocess.run(command, check=True, capture_output=True))


def like_bays() -> Row:
    one_bay = len(ship("holds", 1_000)[0].parts) // 2
    cutter = Cutter(ship("holds", STATIONS * one_bay)[0])
    assert cutter.ends_mm and round(cutter.ends_mm[1] / BAY) == STATIONS
    reader = StationReader(cutter, with_options(None, "section", yield_mpa=315), None)
    start = time.process_time()
    assert all(isinstance(reader(x_mm), Station) for x_mm in cutter.bay_stations())
    work = f"{STATIONS} like bays of {one_bay} parts with names of their own, on one core"
    return Row(work, time.process_time() - start, "The limit", LIMIT_S, 1.0)


def measure() -> list[Row]:
    work = f"`scantling scan` of the example tanker at {STATIONS} stations, by the clock"
    return [
        Row(work, command_s(EXAMPLES / "tanker.step"), "The limit", LIMIT_S, 1.0),
        like_bays(),
    ]

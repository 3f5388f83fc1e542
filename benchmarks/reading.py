"""From a STEP file to a report, beside OCCT's bare read: one hold and a whole ship, fresh and from the cache.

Times are of whole processes by the clock.
"""

import math
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest import mock

from benchmarks.table import Row

REPEATS = 3
SHIP_PARTS = 4000

BARE_READ = """
import sys
from OCP.STEPControl import STEPControl_Reader
reader = STEPControl_Reader()
reader.ReadFile(sys.argv[1])
reader.TransferRoots()
assert not reader.OneShape().IsNull()
"""
CADQUERY_SECTION = """
import sys
import cadquery as cq
model = cq.importers.importStep(sys.argv[1])
assert cq.Workplane("YZ").add(model).section(float(sys.argv[2])).faces().size()
"""
_GB_PER_RSS = 1e-9 if sys.platform == "darwin" else 1024e-9


@dataclass(frozen=True)
class Run:
    """`seconds` are processor time, user and system, with the children's."""

    seconds: float
    clock_s: float
    peak_gb: float
    printed: str


def run(*arguments: object) -> Run:
    command, start = [sys.executable, *map(str, arguments)], time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        printed = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    clock_s = time.perf_counter() - start
    return Run(usage.ru_utime + usage.ru_stime, clock_s, usage.ru_maxrss * _GB_PER_RSS, printed)


def tanker() -> Path:
    corpus = os.environ.get("SCANTLING_CORPUS")
    return (Path(corpus) / "cases" if corpus else Path(__file__).parents[1] / "examples") / "tanker.step"


def draw_ship(hold_file: Path, path: Path, drained: bool) -> int:
    """The hold again and again, as copies and not as instances. Returns the number of parts.

    With `drained`, every other part has a slanting hole, whose ellipses are work for the kernel.
    """
    import cadquery as cq

    hold = cq.importers.importStep(str(hold_file)).val()
    solids, ship = hold.Solids(), cq.Assembly(name="Ship")
    for number in range(0, len(solids), 2) if drained else ():
        face = max(solids[number].Faces(), key=lambda face: face.Area())
        way = (face.normalAt() + cq.Vector(0.5, 0, 0)).normalized()
        solids[number] = solids[number].cut(cq.Solid.makeCylinder(15, 120, face.Center() - way * 60, way))
    length = hold.BoundingBox().xlen
    for block in range(math.ceil(SHIP_PARTS / len(solids))):
        for number, solid in enumerate(solids):
            ship.add(solid.translate((block * length, 0, 0)), name=f"Block {block} part {number}")
    ship.export(str(path), write_pcurves=False)
    return len(ship.children)


def rows_of(model: str, path: Path, folder: Path, fresh_most: float, again_most: float) -> list[Row]:
    """The first run of each turn starts with an empty cache, and fills it."""
    turns = []
    for _ in range(REPEATS):
        with TemporaryDirectory(dir=folder) as home, mock.patch.dict(os.environ, SCANTLING_CACHE=home):
            section = ("-m", "scantling", "section", path, "--out", Path(home, "out"), "--yield")
            turns.append([run(*section, 315), run(*section, 355), run("-c", BARE_READ, path)])
    fresh, again, bare = (min(each.clock_s for each in runs) for runs in zip(*turns, strict=True))
    return [
        Row(f"STEP to report, {model}", fresh, "OCCT only reading the file", bare, fresh_most),
        Row("The same again, with another job", again, "OCCT only reading the file", bare, again_most),
    ]


def measure() -> list[Row]:
    import scantling

    hold = tanker()
    with TemporaryDirectory() as name:
        folder = Path(name)
        rows = rows_of("one hold", hold, folder, 1.3, 0.6)
        station_mm = scantling.load_section(hold, yield_mpa=315).station_mm
        peer = run("-c", CADQUERY_SECTION, hold, station_mm).clock_s
        rows.append(Row(rows[0].work, rows[0].ours, "CadQuery's `importStep` and `section`", peer, 1 / 4))
        for drained in (False, True):
            parts = draw_ship(hold, ship := folder / "ship.step", drained)
            model = f"{parts:,} parts" + ", half with slanting holes" * drained
            rows += rows_of(model, ship, folder, 0.5, 0.1)
    usage = min(run("-m", "scantling", "--help").clock_s for _ in range(REPEATS))
    return [*rows, Row("`scantling --help`", usage, "The limit", 0.3, 1.0)]

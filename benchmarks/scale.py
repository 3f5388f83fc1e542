"""Section, weight and bulkhead on ships of 5,000 and of 50,000 parts, which `benchmarks.ships` makes.

Each run is a process of its own, which is handed the model as a reader would return it. Its time is processor
time from there on, so it includes the materials and the orientation, but no imports. Its peak memory includes
everything.

python -m benchmarks.scale FOLDER             only makes the ships
python -m benchmarks.scale SHIP.pickle WORK   one run
"""

import pickle
import sys
import time
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from benchmarks.reading import run
from benchmarks.table import Row

KINDS = ("tanker", "holds", "tapering")
FEW, MANY = 5000, 50_000
LIMIT_S, LIMIT_GB, MOST_GROWTH = 3.0, 4.0, 12.0
WORKS = {
    "section": "Cut and recognise a section",
    "weight": "Weigh",
    "bulkhead": "Recognise the bulkhead at a station",
    "search": "Find the bulkheads with no station",
}


def _make_ships(folder: Path) -> None:
    from benchmarks.ships import ship

    for kind in KINDS:
        for parts in (FEW, MANY):
            (folder / f"{kind}-{parts}.pickle").write_bytes(pickle.dumps(ship(kind, parts)))


def _seconds(path: Path, work: str) -> float:
    from scantling import load_bulkhead, load_section, load_weight
    from scantling_geometry.bulkhead.stations import SeveralBulkheads

    import_module("scipy.ndimage")
    model, stations = pickle.loads(path.read_bytes())
    with patch("scantling.inputs.loading.read_model", return_value=model):
        start = time.process_time()
        if work == "section":
            load_section(model.source, yield_mpa=315)
        elif work == "weight":
            load_weight(model.source)
        elif work == "bulkhead":
            load_bulkhead(model.source, at_mm=stations[len(stations) // 2])
        else:
            found = 1
            try:
                load_bulkhead(model.source)
            except SeveralBulkheads as several:
                found = len(several.stations)
            assert found == len(stations)
        return time.process_time() - start


def measure() -> list[Row]:
    rows = []
    with TemporaryDirectory() as folder:
        # In a child, because the peak memory of a run starts at that of this process.
        run("-m", "benchmarks.scale", folder)
        for work, title in WORKS.items():
            peak_gb = 0.0
            for kind in KINDS:
                few, many = (
                    run("-m", "benchmarks.scale", Path(folder, f"{kind}-{parts}.pickle"), work)
                    for parts in (FEW, MANY)
                )
                name, seconds = f"{title}: {kind}, {MANY:,} parts", float(many.printed)
                rows.append(Row(name, seconds, "The limit", LIMIT_S, 1.0))
                rows.append(Row(name, seconds, f"{FEW:,} parts", float(few.printed), MOST_GROWTH))
                peak_gb = max(peak_gb, many.peak_gb)
            rows.append(Row(f"{title}: greatest peak memory", peak_gb, "The limit", LIMIT_GB, 1.0, "GB"))
    return rows


if __name__ == "__main__":
    if len(sys.argv) > 2:
        print(_seconds(Path(sys.argv[1]), sys.argv[2]))
    else:
        _make_ships(Path(sys.argv[1]))

"""Reading OCX, beside the bare parse of its XML; and a ship ten times as long.

Times are processor times in one warm process, the best of three. The reader itself is called, so no cached
model is used. The files are the exporters' own in SCANTLING_CORPUS, or else a ship that is written here.
"""

import os
import time
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.etree import ElementTree

from benchmarks.table import Row
from scantling_geometry.readers.ocx.read import read_ocx
from support.ocx_ships import ship

LIMIT_MS = 1.8
HOLDS, SCALE = 5, 10
EXPORTS = ("outside/*.3docx", "faults/files/TR03_*.3docx")


def processor_ms(work: Callable[[], object]) -> float:
    """timeit stops the garbage collector, as the reader does."""
    return 1e3 * min(timeit.repeat(work, timer=time.process_time, repeat=3, number=1))


def reading(path: Path) -> tuple[int, float]:
    """The file's parts, and the milliseconds in which it is read."""
    read = partial(read_ocx, path, None, None)
    return len(read().parts), processor_ms(read)


def measure() -> list[Row]:
    with TemporaryDirectory() as folder:
        block, whole = Path(folder, "block.3docx"), Path(folder, "ship.3docx")
        block.write_text(ship(HOLDS))
        whole.write_text(ship(HOLDS * SCALE))
        corpus = os.environ.get("SCANTLING_CORPUS")
        exports = [path for files in EXPORTS for path in sorted(Path(corpus).glob(files))] if corpus else []
        files = exports or [block]
        read = {path: reading(path) for path in dict.fromkeys([*files, block, whole])}
        parsing = sum(processor_ms(partial(ElementTree.parse, path)) for path in files)
    rows = [
        Row(f"Each of the {count:,} parts of {path.name}", total / count, "The limit", LIMIT_MS, 1, "ms")
        for path, (count, total) in read.items()
        if path in (*files, whole)
    ]
    count, total = (sum(read[path][column] for path in files) for column in (0, 1))
    # The parse has no target of its own, so the limit is put as a multiple of it.
    work, most = (
        f"OCX: {count:,} parts in {len(files)} file{'s' * (len(files) > 1)}",
        count * LIMIT_MS / parsing,
    )
    return [
        *rows,
        Row(work, total / 1e3, "Only parsing the XML", parsing / 1e3, most),
        Row(
            f"OCX: {read[whole][0]:,} parts",
            read[whole][1] / 1e3,
            "A tenth of them",
            read[block][1] / 1e3,
            12,
        ),
    ]

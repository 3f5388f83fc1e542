"""Reading OCX, beside the bare parse of its XML; and a ship ten times as long.

Times are processor times in one warm process, the best of three taken in turns. The reader itself is called,
so no cached model is used. The exporters' own files are read from SCANTLING_CORPUS, if that is set.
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

HOLDS, SCALE = 5, 10
# A curved plate costs many times what a bar does, so no one time for a part suits all files. Each target is a
# fifth of what a reader that builds one part at a time took, in bare parses of the same file.
EXPORTS = {
    "outside/NAPA-OCX_M8.3docx": ("NAPA, flat panels", 3.5),
    "outside/OHCM_MID-SHIP_napa_v286.3docx": ("NAPA, a shell with no surfaces", 4.1),
    "faults/files/TR03_TC10_cadhu.3docx": ("CADMATIC, a shell of many faces", 11.8),
}
GENERATED_MOST = 23.5


def in_turns(*works: Callable[[], object]) -> list[float]:
    """The least seconds of each. timeit stops the garbage collector, as the reader does."""
    turns = [[timeit.timeit(work, timer=time.process_time, number=1) for work in works] for _ in range(3)]
    return [min(times) for times in zip(*turns, strict=True)]


def beside_parsing(path: Path, kind: str, most: float) -> Row:
    read = partial(read_ocx, path, None, None)
    work = f"OCX: {len(read().parts):,} parts ({kind})"
    ours, parsing = in_turns(read, partial(ElementTree.parse, path))
    return Row(work, ours, "Only parsing the XML", parsing, most)


def measure() -> list[Row]:
    corpus = os.environ.get("SCANTLING_CORPUS")
    rows = [beside_parsing(Path(corpus, name), *about) for name, about in EXPORTS.items()] if corpus else []
    with TemporaryDirectory() as folder:
        block, whole = Path(folder, "block.3docx"), Path(folder, "ship.3docx")
        block.write_text(ship(HOLDS))
        whole.write_text(ship(HOLDS * SCALE))
        rows.append(beside_parsing(block, "generated", GENERATED_MOST))
        long, short = in_turns(*(partial(read_ocx, path, None, None) for path in (whole, block)))
    return [*rows, Row(f"OCX: the generated ship, {SCALE} times as long", long, "A tenth of it", short, 12)]

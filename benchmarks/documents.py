"""What --out and --pdf write for a tanker's element table repeated 10 and 100 times, in processor time."""

import time
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import scantling
from benchmarks.table import Row
from scantling.documents.pdf.typeset import Proof
from scantling.files.element_table import element_table_text, read_element_table
from scantling.section.api import HullSection

TABLE = Path(__file__).parents[1] / "examples" / "ships" / "tanker-1.csv"
REPEATS = 3


def repeated(times: int) -> HullSection:
    """Each copy lies a little higher, so that no two share a row of the modulus table."""
    elements = read_element_table(TABLE, half=True)
    items = [
        replace(each, name=f"{each.name}.{copy}", z_mm=each.z_mm + copy)
        for copy in range(times)
        for each in elements
    ]
    with TemporaryDirectory() as folder:
        path = Path(folder, "elements.csv")
        path.write_text(element_table_text(replace(elements, items=tuple(items))), "utf-8")
        return scantling.load_section(path, half=True)


def processor_times(section: HullSection) -> tuple[float, float]:
    """Of the files of --out, and then of the PDF. A result keeps its chapters, so each run has a new one."""
    result = HullSection(replace(section.loaded)).analyse()
    start = time.process_time()
    with TemporaryDirectory() as folder:
        result.save(folder)
    saved = time.process_time()
    Proof(result.paper).pdf()
    return saved - start, time.process_time() - saved


def measure() -> list[Row]:
    sections = repeated(10), repeated(100)
    runs = np.array([[processor_times(section) for section in sections] for _ in range(REPEATS)])
    tenth, whole = runs.min(axis=0).tolist()
    return [
        Row(
            f"Writing {flag} for 11,400 elements",
            whole[index],
            "a tenth of them",
            tenth[index],
            12,
        )
        for index, flag in enumerate(("--out", "--pdf"))
    ]

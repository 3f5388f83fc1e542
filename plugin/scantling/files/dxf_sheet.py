"""Outlines, lines and text as a DXF file of 2010.

The file around them is blank.dxf, which scripts/blank_dxf.py has ezdxf write. To import ezdxf here, and to
write through it, would take a quarter of a whole run of `scantling section`.
"""

import hashlib
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Literal

from scantling.files.ownership import DXF_OPENING

_BLANK = Path(__file__).with_name("blank.dxf")
# Handles: above all of the blank's, and that of its model space.
_FIRST_HANDLE, _MODEL_SPACE = 0x100, "17"
_ALIGNMENTS = {"left": "", "centre": " 72\n1\n", "right": " 72\n2\n"}
_MIDDLE = "100\nAcDbText\n 73\n2\n"

_Point = Iterable[float]


class DxfSheet:
    """Each `layer` is one of the blank's."""

    def __init__(self) -> None:
        self._entities: list[str] = []

    def outline(self, corners: list[list[float]], layer: str) -> None:
        points = "".join([f" 10\n{x}\n 20\n{y}\n" for x, y in corners])
        self._add("LWPOLYLINE", layer, f"100\nAcDbPolyline\n 90\n{len(corners)}\n 70\n1\n{points}")

    def line(self, start: _Point, end: _Point, layer: str) -> None:
        self._add("LINE", layer, f"100\nAcDbLine\n{_point(start, 0)}{_point(end, 1)}")

    def text(
        self,
        words: str,
        at: _Point,
        height: float,
        angle_deg: float,
        align: Literal["left", "centre", "right"],
        layer: str,
    ) -> None:
        """`at` is at half its height."""
        # A line break would end the record, and CAD programs read %%, %<, \ and ^ as the start of codes.
        words = re.sub(r"([%\\^])(?=\S)", r"\1 ", "".join(c if c.isprintable() else " " for c in words))
        turn = f" 50\n{float(angle_deg)}\n" if angle_deg else ""
        shown = f" 40\n{float(height)}\n  1\n{words.rstrip('^')}\n{turn}{_ALIGNMENTS[align]}"
        self._add("TEXT", layer, f"100\nAcDbText\n{_point(at, 0)}{shown}{_point(at, 1)}{_MIDDLE}")

    def written(self, centre: _Point, height: float) -> str:
        """It opens on a view of that centre and height. The same drawing gives the same text."""
        entities = "".join(self._entities)
        digest = hashlib.sha256(entities.encode()).hexdigest().upper()
        x, y = map(float, centre)
        gaps = {
            "x": x,
            "y": y,
            "height": float(height),
            "next_handle": self._next_handle,
            "guid": "-".join([digest[:8], digest[8:12], digest[12:16], digest[16:20], digest[20:32]]),
            "entities": entities,
        }
        return DXF_OPENING + re.sub(r"<(\w+)>", lambda gap: str(gaps[gap[1]]), _BLANK.read_text("utf-8"))

    @property
    def _next_handle(self) -> str:
        return f"{_FIRST_HANDLE + len(self._entities):X}"

    def _add(self, kind: str, layer: str, tags: str) -> None:
        handles = f"  5\n{self._next_handle}\n330\n{_MODEL_SPACE}\n"
        self._entities.append(f"  0\n{kind}\n{handles}100\nAcDbEntity\n  8\n{layer}\n{tags}")


def _point(point: _Point, place: int) -> str:
    x, y = map(float, point)
    return f" 1{place}\n{x}\n 2{place}\n{y}\n 3{place}\n0.0\n"

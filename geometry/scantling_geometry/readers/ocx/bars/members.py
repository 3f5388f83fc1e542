"""A stiffener, an edge reinforcement or a pillar as a cross-section and the lines that it follows."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar
from xml.etree.ElementTree import Element

import numpy as np
import shapely

from scantling_geometry.model import Label
from scantling_geometry.readers.ocx.bars.path import BarPath, Inclination
from scantling_geometry.readers.ocx.bars.seating import Seating
from scantling_geometry.readers.ocx.bars.sections import BarSection, bar_section, height_includes_flange
from scantling_geometry.readers.ocx.bars.sweeping import Placed, Sweep
from scantling_geometry.readers.ocx.curves import POINT_MM, subdivided, trace_of
from scantling_geometry.readers.ocx.document import Document, Unbuildable, child, direction, find, is_true
from scantling_geometry.readers.ocx.materials import Materials
from scantling_geometry.readers.ocx.plating.holes import hole_loops
from scantling_geometry.readers.ocx.solids import triangles_in, triangulated
from scantling_solver.arrays import Array

_TWIST_STEP, _LEAST_TWIST = math.radians(1), 1e-3
_Default = TypeVar("_Default")


class Bars:
    def __init__(self, document: Document, materials: Materials) -> None:
        self._document = document
        self._tees_overall = height_includes_flange(document, materials)
        self._sections: dict[Element, BarSection] = {}
        self._placed: dict[tuple[BarSection, float, float, bool], Placed] = {}

    def read(self, bar: Element, label: Label, seat: Seating) -> tuple[list[Sweep], list[str]]:
        """One sweep for each unbroken length of the trace line."""
        document, reference = self._document, child(bar, "SectionRef")
        section = self._section(reference)
        offset_u, offset_v = (document.quantity(reference, tag) or 0.0 for tag in ("OffsetU", "OffsetV"))
        lines = trace_of(document, bar) or self._rim(bar)
        sniped = [is_true(bar.find(tag), "sniped") for tag in ("EndCutEnd1", "EndCutEnd2")]
        if all(sniped):
            label = replace(label, sniped=True)
        key = section, offset_u, offset_v, bar.tag in ("Pillar", "Member") and not (offset_u or offset_v)
        if key not in self._placed:
            self._placed[key] = _placed(*key)
        placed, stiffener = self._placed[key], bar.tag == "Stiffener"
        sweeps = []
        for line in lines:
            first, last = line is lines[0], line is lines[-1]
            path = BarPath(line, self._inclinations(bar, line))
            sweep = Sweep(
                placed,
                path,
                self._distances(bar, path, first=first, last=last),
                seat if stiffener and offset_v >= 0 else None,
                self._offset(bar),
                label,
                placed.walls.profile if stiffener else None,
                (sniped[0] and first, sniped[1] and last),
            )
            sweeps.append(sweep)
        remarks = {
            "ocx.tee_height": section.kind == "TBar" and self._tees_overall is None,
            "ocx.details_uncut": any(entry.tag.startswith(("Penetration", "EndCut")) for entry in bar),
            "ocx.bar_holes": find(bar, "CutBy/*") is not None,
        }
        return sweeps, [remark for remark, applies in remarks.items() if applies]

    def _offset(self, bar: Element) -> float | Unbuildable:
        try:
            return self._document.quantity(bar, "Offset") or 0.0
        except Unbuildable as error:
            return error

    def _rim(self, bar: Element) -> list[Array]:
        """The edge of the hole that a bar with no trace line reinforces."""
        hole = self._document.target(bar.find("HoleContourRef"), "Hole2DContour")
        if hole is None:
            raise Unbuildable("it has no TraceLine")
        return hole_loops(self._document, hole)

    def _section(self, reference: Element) -> BarSection:
        entry = self._document.target(reference, "BarSection")
        if entry is None:
            raise Unbuildable("its section is not in the file's catalogue")
        if entry not in self._sections:
            self._sections[entry] = bar_section(self._document, entry, bool(self._tees_overall))
        return self._sections[entry]

    def _inclinations(self, bar: Element, line: Array) -> list[Inclination]:
        found = [
            Inclination(
                web,
                _optional(direction, entry, "FlangeDirection", np.zeros(3)),
                _optional(self._document.point_of, entry, "Position", line[0]),
            )
            for entry in bar.findall("Inclination")
            if (web := _optional(direction, entry, "WebDirection", None)) is not None
        ]
        if not found and bar.tag not in ("Pillar", "Member"):
            raise Unbuildable("it has no Inclination to say where its web points")
        return found

    def _distances(self, bar: Element, path: BarPath, *, first: bool, last: bool) -> list[float]:
        """Where the solid needs a cross-section: at its ends and corners, and often along a twist."""
        back_1, back_2 = (
            max(self._document.quantity(bar, f"EndCutEnd{end}/CutbackDistance") or 0.0, 0.0) for end in "12"
        )
        start, end = back_1 * first, float(path.corners[-1]) - back_2 * last
        if end - start < 1:
            raise Unbuildable("its end cuts leave nothing of it")
        marks, inner = path.twist_stations, path.corners
        if len(marks) > 1:
            turned = np.append(0, np.abs(np.diff(np.interp(marks, marks, path.twists))).cumsum())
            if turned[-1] > _LEAST_TWIST:
                inner = np.union1d(inner, np.interp(subdivided(turned, _TWIST_STEP), turned, marks))
        return [start, *(at for at in inner.tolist() if start + POINT_MM < at < end - POINT_MM), end]


def _optional(
    read: Callable[[Element, str], Array], parent: Element, tag: str, default: _Default
) -> Array | _Default:
    """Exporters leave out what they do not know, or write zeros or NaN."""
    try:
        return read(parent, tag)
    except Unbuildable:
        return default


def _placed(section: BarSection, offset_u: float, offset_v: float, centred: bool) -> Placed:
    outline, web_u = section.placed(offset_u, offset_v)
    if centred:
        outline = shapely.transform(outline, lambda uv: uv - (uv.min(axis=0) + uv.max(axis=0)) / 2)
    walls = section.walls.moved(np.subtract(outline.bounds[:2], section.outline.bounds[:2]))
    return Placed(*triangulated(triangles_in([outline])), walls, web_u, offset_v)

"""The recognised section as a DXF drawing: full size in mm, with X the ship's y and Y its z."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
import shapely

from scantling.files.dxf_sheet import DxfSheet
from scantling.report.drawing import outlines
from scantling.section.loaded import LoadedSection
from scantling.wording.numbers import number
from scantling_solver.arrays import Array
from scantling_solver.section.members import Plate, Section, Stiffener
from scantling_solver.section.properties import section_bounds

DXF_NAME = "recognised-section.dxf"

# The height of a label, as a share of the section's size and at most of the stiffeners' usual spacing.
_TEXT_OF_SIZE, _TEXT_OF_SPACING = 1 / 150, 1 / 13
_LETTER_WIDTH = 0.75


def section_dxf(loaded: LoadedSection) -> str:
    """Raises `InputError` for an element table."""
    section = loaded.need_members("A DXF drawing")
    sheet = DxfSheet()
    starboard, keel, port, top = section_bounds(section)
    size = max(port - starboard, top - keel)
    height = _text_height(section, size)
    tips = np.array([bar.point(bar.profile.height_mm) for bar in section.stiffeners]).reshape(-1, 2)
    centre = np.array([port + starboard, top + keel]) / 2
    for plate in section.plates:
        _outline(sheet, _steel(plate), "PLATES")
        _label_plate(sheet, plate, height, tips, centre)
    for bar in section.stiffeners:
        _outline(sheet, _steel(bar), "STIFFENERS" if bar.continuous else "NOT-CONTINUOUS-NOTES")
        _label_stiffener(sheet, bar, height)
    for piece in loaded.recognition.leftovers if loaded.recognition else ():
        _outline(sheet, piece.polygon, "LEFT-OUT-NOTES")

    axis, reach = loaded.properties.neutral_axis_m * 1e3, size / 25
    sheet.line((starboard - reach, axis), (port + reach, axis), "AXES")
    sheet.line((0, keel - reach / 2), (0, top + reach), "AXES")
    _text(sheet, f"NA {axis:z.0f}", (port + reach / 3, axis + height), 0, height, "AXES")
    for line, words in enumerate(_title(loaded, section)):
        _text(sheet, words, (starboard, keel - reach - line * size / 60), 0, size / 110, "TITLE")
    return sheet.written(centre, 1.3 * size)


def _title(loaded: LoadedSection, section: Section) -> list[str]:
    figures = loaded.properties
    return [
        *(f"{key.replace('_', ' ').capitalize()}: {text}" for key, text in loaded.notes.project),
        f"{loaded.source} at x = {section.station_mm:z.0f} mm, looking aft: port is on the right. In mm.",
        f"As built: area {number(figures.area_m2)} m2, inertia {number(figures.inertia_m4)} m4.",
        "Labels give the name, the scantlings and the yield stress in MPa.",
    ]


def _text_height(section: Section, size_mm: float) -> float:
    if len(section.stiffeners) < 2:
        return _TEXT_OF_SIZE * size_mm
    roots = shapely.points([bar.root for bar in section.stiffeners])
    _, gaps = shapely.STRtree(roots).query_nearest(roots, return_distance=True, exclusive=True)
    return min(_TEXT_OF_SIZE * size_mm, _TEXT_OF_SPACING * float(np.median(gaps)))


def _steel(member: Plate | Stiffener) -> Any:
    if isinstance(member, Plate) and member.curved:
        line = shapely.LineString(member.path)
        return line.buffer(member.thickness_mm / 2, cap_style="flat", join_style="mitre")
    pieces = [shapely.Polygon(quad) for quad in member.rectangles()]
    return pieces[0] if len(pieces) == 1 else shapely.union_all(pieces, grid_size=1e-3)


def _outline(sheet: DxfSheet, steel: Any, layer: str) -> None:
    for ring in outlines(steel):
        sheet.outline(ring[:-1].round(3).tolist(), layer)


def _label_plate(sheet: DxfSheet, plate: Plate, height: float, tips: Array, centre: Array) -> None:
    """Along the plate, on the side with fewer stiffeners, and small enough to fit."""
    line = shapely.LineString(plate.path)
    before, middle, after = shapely.get_coordinates(line.interpolate([0.49, 0.5, 0.51], normalized=True))
    along = (after - before) / math.dist(before, after)
    normal = along[::-1] * (1, -1)
    near = tips[np.hypot(*(tips - middle).T) < plate.width_mm / 2] - middle
    own = near[np.abs(near @ normal) < 10 * height] @ normal
    side = -float(np.sign(own).sum()) or float(normal @ (middle - centre))
    words = f"{plate.name} t {round(plate.thickness_mm, 1):g} ({plate.yield_mpa:g})"
    height = max(min(height, plate.width_mm / (_LETTER_WIDTH * len(words))), height / 3)
    place = middle + normal * math.copysign(plate.thickness_mm / 2 + height, side)
    _text(sheet, words, place, math.degrees(math.atan2(along[1], along[0])), height, "PLATE-TEXT", True)


def _label_stiffener(sheet: DxfSheet, bar: Stiffener, height: float) -> None:
    """Its name on one side of the web and its scantlings on the other, clear of the flange."""
    clear = max(bar.profile.flange_width_mm, bar.profile.base_width_mm) + bar.profile.web_thickness_mm
    one_sided = bar.profile.kind in ("angle", "bulb")
    name, size = f"{bar.name} ({bar.yield_mpa:g})", bar.profile.label.replace(" + ", "+").replace("×", "x")
    for words, across in (
        (name, clear if one_sided else clear / 2),
        (size, -0.0 if one_sided else -clear / 2),
    ):
        place = bar.point(height, across + math.copysign(height, across))
        _text(sheet, words, place, bar.angle_deg, height, "STIFFENER-TEXT")


def _text(
    sheet: DxfSheet,
    words: str,
    place: Sequence[float] | Array,
    angle_deg: float,
    height: float,
    layer: str,
    centred: bool = False,
) -> None:
    """It runs from `place` at the angle, and is turned round where it would be upside down."""
    turned = not -89 < (angle_deg + 180) % 360 - 180 <= 91
    align: Literal["left", "centre", "right"] = "centre" if centred else "right" if turned else "left"
    sheet.text(words, place, height, angle_deg + 180 * turned, align, layer)

"""Refuse a model of a size that no ship has, and name the unit in which it would be one.

There are two witnesses: the size of the whole, and the thickness of its plates.
"""

import numpy as np
import shapely

from scantling_geometry.model import Model
from scantling_geometry.readers.units import MM_PER_UNIT, UNIT_NAMES
from scantling_geometry.triangles import mesh
from scantling_solver.errors import InputError
from scantling_solver.notes import Message, Notes, say

# The greater of breadth and depth: from a laboratory girder to the widest vessel afloat.
SECTION_MM = {
    "hull": (150.0, 130e3),
    "bulkhead": (150.0, 130e3),
    "form": (90.0, 130e3),
    "steel": (0.0, 130e3),
}
LENGTH_MM = {"form": (900.0, 600e3)}
ANY_LENGTH_MM = (0.0, 600e3)
POSSIBLE_PLATE_MM = (0.9, 90.0)
USUAL_PLATE_MM = (2.4, 38.0)
TYPICAL_PLATE_MM, TYPICAL_SECTION_MM = 14.0, 20e3
SMALLEST_USUAL_SECTION_MM = 2000.0
_NARROWEST_SHEET, _SMALLEST_USUAL_SHEET_MM = 20.0, 900.0  # Times its thickness, and at its longest.
_WIDEST_M, _LONGEST_M = 130.0, 600.0
_UPRIGHT = 1.3  # A spar is this many times as deep as it is wide.
_IN_METRES_MM, _IN_FULL_MM = 999.5, 999.5e3  # Where three figures run out.


def check_size(model: Model, subject: str) -> Notes:
    """Raise for an impossible size; warn of an unusual one."""
    if model.drawing and subject != "hull":
        return Notes()  # Only a section can be read from a drawing, which the other commands say.
    if model.drawing:
        left, bottom, right, top = shapely.total_bounds([region.polygon for region in model.drawing])
        length, breadth, depth = 0.0, right - left, top - bottom
    else:
        length, breadth, depth = np.ptp(model.bounds, axis=0)
    section, longest = max(breadth, depth), length
    if subject == "form" and depth > _UPRIGHT * max(length, breadth):
        section, longest = max(length, breadth), depth
    plate = None if subject == "form" else _plate_thickness(model, section)
    sheet = _sheet_thickness(model)

    def possible(scale: float) -> bool:
        witnesses = [(section, SECTION_MM[subject]), (longest, LENGTH_MM.get(subject, ANY_LENGTH_MM))]
        if plate:
            witnesses.append((plate, POSSIBLE_PLATE_MM if subject != "steel" else (0.4, 400.0)))
        # A sheet's thickness is in mm whatever the unit, so a model in metres is not much wider than that.
        in_metres = scale * section < _WIDEST_M and scale * length < _LONGEST_M
        if sheet and in_metres and scale * section < _NARROWEST_SHEET * sheet:
            return False
        return all(low <= size * scale <= high for size, (low, high) in witnesses)

    def oddness(unit: str) -> float:
        scale = MM_PER_UNIT[unit] / model.unit_mm
        ratio = scale * (plate / TYPICAL_PLATE_MM if plate else section / TYPICAL_SECTION_MM)
        return float(abs(np.log(max(ratio, 1e-300))) + (0 if unit in ("mm", "m") else 1.0 if sheet else 0.3))

    others = [
        unit for unit, size in MM_PER_UNIT.items() if unit != "dm" and not np.isclose(size, model.unit_mm)
    ]
    likely = min(
        (unit for unit in others if possible(MM_PER_UNIT[unit] / model.unit_mm)), key=oddness, default=None
    )
    sizes = {"length": length or None, "breadth": breadth, "depth": depth, "plate": plate}
    found = say("size.found", **{name: "" if mm is None else _length(mm) for name, mm in sizes.items()})
    remedy = say("size.check_drawing" if model.drawing else "size.check_scale")
    if likely:
        becomes = _length(breadth * MM_PER_UNIT[likely] / model.unit_mm)
        remedy = say("size.give_units", unit=likely, unit_name=UNIT_NAMES[likely], breadth=becomes)

    if not possible(1.0):
        raise InputError(say("size.impossible", source=model.source, found=found, remedy=remedy))
    large = subject == "form" or section > SMALLEST_USUAL_SECTION_MM
    usual = USUAL_PLATE_MM[0] <= plate <= USUAL_PLATE_MM[1] if plate else large
    if subject == "steel":
        usual = not sheet or max(length, section) > _SMALLEST_USUAL_SHEET_MM
    if usual:
        return Notes()
    return Notes().warn("size.unusual", found=found, remedy=remedy)


def _plate_thickness(model: Model, section: float) -> float | None:
    """The median thickness by area of what is drawn with one; None for surfaces or a solid block."""
    if model.drawing:
        polygons = [region.polygon for region in model.drawing]
        content, skin = shapely.area(polygons), shapely.length(polygons)
    else:
        stack = model.stack
        solids = np.flatnonzero(stack.solid & (np.diff(stack.first_triangle) > 0))
        if not len(solids) or 2 * stack.solid[: solids[-1] + 1].sum() < len(model.parts):
            return None
        apex, cones = stack.vertices[stack.first_vertex[solids[0]]], np.empty(len(stack.triangles))
        for rows in mesh.blocks(stack):
            heights = stack.vertices.take(stack.triangles[rows, 0], axis=0) - apex
            cones[rows] = mesh.dots(stack.vectors[rows], heights) / 3
        content, skin = (np.bincount(stack.owners, each)[solids] for each in (cones, stack.areas))
    median = mesh.weighted_median(2 * content / np.maximum(skin, 1e-300), skin)
    return median if 0 < median < mesh.THIN * section else None


def _sheet_thickness(model: Model) -> float | None:
    """The median by area, if the model is mostly surfaces that were given one."""
    sheets = [number for number, part in enumerate(model.parts) if not part.solid and part.thickness_mm]
    if 2 * len(sheets) <= len(model.parts):
        return None
    areas = np.bincount(model.stack.owners, model.stack.areas, len(model.parts)).astype(float)
    return mesh.weighted_median(np.array([model.parts[k].thickness_mm for k in sheets]), areas[sheets])


def _length(mm: float) -> Message:
    if mm < _IN_METRES_MM:
        return say("size.short", length_mm=float(mm))
    return say("size.long" if mm < _IN_FULL_MM else "size.vast", length_m=float(mm) / 1000)

"""Recognition checks itself: against the raw cut, and against what a hull section must be."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from scantling_geometry.planar.areas import polygons, unite
from scantling_geometry.planar.boundary import Boundary
from scantling_geometry.section.cutting.cut import Leftover
from scantling_geometry.section.recognition.members import Members
from scantling_geometry.section.recognition.result import Audit, Recognition
from scantling_solver.arrays import Array
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes, say
from scantling_solver.section.members import Point, Section

MOST_LEFT_OVER = 0.02
_MISFIT_WARNED, _MISFIT_REFUSED = 0.01, 0.05
# A loose piece wider than this share of the section is structure, not outfit.
_LARGEST_OUTFIT = 0.2
_LARGEST_CLOSED_PROFILE = 0.06
_LEAST_WATERLINE, _SMALLEST_HULL = 0.2, 12.0  # Of the breadth, and in thicknesses.
_WALLED = 60.0  # Girth squared over area.
_SPECK_MM2, _SMALLEST_CELL_MM2, _LARGEST_CELL_RADIUS_MM = 10.0, 900.0, 400.0


def require_hull(members: Members) -> None:
    """Refuse plating that could not float: it needs a bottom and two sides, far apart."""
    if members.plates:
        lines = shapely.multilinestrings([shapely.linestrings(plate.path) for plate in members.plates])
        left, bottom, right, top = lines.bounds
        thickness = float(np.median([plate.thickness_mm for plate in members.plates]))
        waterlines = [
            [(left - 1, z), (right + 1, z)] for z in bottom + (top - bottom) * np.array([0.21, 0.41])
        ]
        cuts = shapely.bounds(shapely.intersection(lines, shapely.linestrings(waterlines)))
        two_sides = (cuts[:, 2] - cuts[:, 0] > _LEAST_WATERLINE * (right - left)).all()
        if two_sides and min(right - left, top - bottom) > _SMALLEST_HULL * thickness:
            return
    raise InputError(say("members.no_hull"))


def is_large(piece: BaseGeometry, steel: BaseGeometry) -> bool:
    return bool(
        shapely.minimum_bounding_radius(piece) > _LARGEST_OUTFIT * shapely.minimum_bounding_radius(steel)
    )


def require_one_piece(steel: BaseGeometry, loose: Sequence[Leftover]) -> None:
    # Solid outfit and closed ducts are not hull structure, however heavy they are.
    walled = [piece.polygon for piece in loose if piece.polygon.length**2 > _WALLED * piece.polygon.area]
    large = [piece for piece in walled if is_large(piece, steel)]
    open_walled = [piece for piece in walled if not piece.interiors]
    if large or sum(piece.area for piece in open_walled) > MOST_LEFT_OVER * steel.area:
        apart = sorted(large or open_walled, key=lambda piece: -piece.area)
        raise InputError(say("members.disconnected", count=len(apart), places_mm=places(apart)))


@dataclass(frozen=True, eq=False)
class Inspection:
    unrecognised: list[Leftover]
    audit: Audit
    notes: Notes


def inspected(steel: BaseGeometry, loose: Sequence[BaseGeometry], section: Section) -> Inspection:
    """Compare the members with the steel that they were found in, without its loose pieces."""
    joined = steel.difference(unite(piece.buffer(0.5) for piece in loose)) if loose else steel
    quads = np.array([quad for member in section.members for quad in member.rectangles()])
    raw = area_and_inertia(joined)
    found = _area_and_inertia(quads.reshape(-1, 2), np.roll(quads, -1, axis=1).reshape(-1, 2))
    audit = Audit(raw[0], found[0], raw[1], found[1])
    return Inspection(unrecognised(joined, section), audit, small_cells(joined, section))


def unrecognised(steel: BaseGeometry, section: Section) -> list[Leftover]:
    """Steel joined to the structure that no member accounts for, beyond fillets and weld beads."""
    plates = [shapely.linestrings(plate.path) for plate in section.plates]
    margins = [1.2 * plate.thickness_mm + 8 for plate in section.plates]
    covers = list(shapely.buffer(plates, margins, cap_style="square", join_style="mitre"))
    quads = []
    for bar in section.stiffeners:
        profile = bar.profile
        margin = profile.web_thickness_mm + 8
        reach, top = profile.reach_mm + margin, profile.height_mm + margin
        quads.append([bar.point(*c) for c in ((0, -reach), (top, -reach), (top, reach), (0, reach))])
    covers += list(shapely.polygons(np.reshape(quads, (-1, 4, 2))))
    rest = polygons(steel.difference(shapely.union_all(covers)))
    return [Leftover(piece, say("cut.unrecognised")) for piece in rest if piece.area > _SPECK_MM2]


def audited(audit: Audit, leftovers: Sequence[Leftover]) -> Notes:
    """Refuse if too much of the steel is missing from the members, and say what is."""
    misfits = {
        "area": audit.recognised_area_mm2 / audit.raw_area_mm2 - 1,
        "inertia": audit.recognised_inertia_mm4 / audit.raw_inertia_mm4 - 1,
    }
    misfit = max(map(abs, misfits.values()))

    strange = [piece.polygon for piece in leftovers if piece.reason.code == "cut.unrecognised"]
    share = sum(piece.area for piece in strange) / audit.raw_area_mm2
    if share > MOST_LEFT_OVER:
        raise InputError(say("members.unrecognised", share=share, places_mm=places(strange)))
    if misfit > _MISFIT_REFUSED:
        raise InputError(say("members.misfit_refused", **misfits))
    notes = Notes().warn("members.misfit", **misfits) if misfit > _MISFIT_WARNED else Notes()
    for reason in dict.fromkeys(piece.reason for piece in leftovers):
        alike = [piece for piece in leftovers if piece.reason == reason]
        notes = notes.warn(
            "cut.left_out",
            reason=reason,
            pieces=len(alike),
            area_mm2=sum(piece.polygon.area for piece in alike),
            places_mm=places([piece.polygon for piece in alike]),
            parts=[piece.part for piece in alike if piece.part],
            loose=reason.code == "cut.loose",
        )
    return notes


def small_cells(steel: BaseGeometry, section: Section) -> Notes:
    """Warn of cells that are no hat or box stiffener, since as plating they are mostly hard corners."""
    largest = _LARGEST_CLOSED_PROFILE * shapely.minimum_bounding_radius(steel)
    cells = [shapely.Polygon(ring) for piece in polygons(steel) for ring in piece.interiors]
    small = [
        cell
        for cell in cells
        if cell.area > _SMALLEST_CELL_MM2
        and shapely.minimum_bounding_radius(cell) < min(largest, _LARGEST_CELL_RADIUS_MM)
    ]
    roots = shapely.multipoints([bar.root for bar in section.stiffeners] or np.empty((0, 2)))
    # A hat has its root at its cell, and two stiffeners that run into each other close one too.
    small = [cell for cell in small if not cell.dwithin(roots, 20)]
    return (
        Notes().warn("members.small_cells", count=len(small), places_mm=places(small)) if small else Notes()
    )


def area_and_inertia(steel: BaseGeometry) -> tuple[float, float]:
    outline = Boundary.of(steel)
    return _area_and_inertia(outline.starts, outline.stops)


def with_left_out(recognition: Recognition) -> tuple[float, float, float]:
    """Area, neutral axis and inertia of the raw cut with the members that were left out of it."""
    steel = unite([recognition.steel, *(piece.polygon for piece in recognition.leftovers if piece.member)])
    area, inertia = area_and_inertia(steel)
    return area, steel.centroid.y, inertia


def _area_and_inertia(starts: Array, stops: Array) -> tuple[float, float]:
    """Of the area on the left of these edges, about its own horizontal axis, by Green's theorem."""
    origin = starts.mean(axis=0)
    (y0, z0), (y1, z1) = (starts - origin).T, (stops - origin).T
    twice = y0 * z1 - y1 * z0
    area, moment = twice.sum() / 2, (twice * (z0 + z1)).sum() / 6
    return float(area), float((twice * (z0**2 + z0 * z1 + z1**2)).sum() / 12 - moment**2 / area)


def places(pieces: Sequence[BaseGeometry]) -> list[Point]:
    return [piece.representative_point().coords[0] for piece in pieces]

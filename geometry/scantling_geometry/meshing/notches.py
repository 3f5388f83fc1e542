"""Scallops and slots in the edges of plates that are too small for the mesh to show."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np
import shapely
from scipy.spatial import KDTree

from scantling_geometry.meshing.layout import CORNER_RAD, QUAD_SIDES
from scantling_geometry.meshing.meeting import ONE_PLANE_COS
from scantling_geometry.meshing.ragged import norms, units
from scantling_geometry.meshing.sheets import ROUNDING, Sheet
from scantling_geometry.triangles.mesh import plane_cross
from scantling_solver.arrays import Array

LONGEST_OVER_SIZE = 3.0  # A slit so much longer than its size parts the plate, and is never filled.
LARGEST_NOTCH_SHARE = 0.15  # Of its sheet. A larger one is the shape of a bracket.
IN_LINE_SINE = 0.2


@dataclass(frozen=True, eq=False)
class Notch:
    """Some `points` of a sheet's outline, and what replaces them. `mouth` is halfway between its corners."""

    sheet: int
    centre: Array
    mouth: Array
    area_mm2: float
    points: tuple[int, ...]
    instead: tuple[Array, ...]

    @property
    def size_mm(self) -> float:
        """The diameter of a circle of the same area."""
        return math.sqrt(4 * self.area_mm2 / math.pi)


def small_notches(sheets: list[Sheet], below_mm: float, tolerance_mm: float) -> list[Notch]:
    """Those of less than this size, bar any that a collar fills or that a seam cuts from an opening."""
    found = [
        notch
        for number, sheet in enumerate(sheets)
        if len(sheet.rings[0]) > QUAD_SIDES
        for notch in _notches(sheet, number, sheet.flat(sheet.rings[0]), below_mm)
    ]
    if not found:
        return []
    middles, mouths = KDTree([sheet.origin for sheet in sheets]), KDTree([notch.mouth for notch in found])

    def is_open(notch: Notch) -> bool:
        own = sheets[notch.sheet]
        near = [sheets[k] for k in middles.query_ball_point(notch.centre, notch.size_mm / 2)]
        near += [sheets[found[k].sheet] for k in mouths.query_ball_point(notch.mouth, tolerance_mm)]
        return not any(other is not own and abs(own.normal @ other.normal) > ONE_PLANE_COS for other in near)

    return [notch for notch in found if notch.size_mm < below_mm and is_open(notch)]


def _area(flat: Array) -> float:
    return float(plane_cross(flat[:-1] - flat[0], flat[1:] - flat[0]).sum() / 2)


def _notches(sheet: Sheet, number: int, flat: Array, below_mm: float) -> list[Notch]:
    """Scallops and slots: a hollow in the outline between two corners, with at most two lugs in it."""
    leaving = units(np.roll(flat, -1, axis=0) - flat)
    arriving = np.roll(leaving, 1, axis=0)
    turns = np.arctan2(plane_cross(arriving, leaving), (arriving * leaving).sum(axis=1))
    if turns.min() > -ROUNDING:
        return []
    corners, count = np.flatnonzero(turns > CORNER_RAD).tolist(), len(flat)
    found: list[Notch] = []
    taken: set[int] = set()
    for k, first in enumerate(corners):
        for last in reversed((corners[k + 1 :] + corners[:k])[:3]):
            between = [(first + step) % count for step in range(1, (last - first) % count)]
            if not between or turns[between].sum() > -CORNER_RAD or taken.intersection([first, *between]):
                continue
            hollow, mouth = flat[[first, *between, last]], flat[last] - flat[first]
            if norms(np.ptp(hollow, axis=0)) > LONGEST_OVER_SIZE * below_mm:
                continue
            ways = np.array([arriving[first], leaving[last]])
            corner: tuple[Array, ...] = ()
            if (np.abs(plane_cross(ways, units(mouth))) > IN_LINE_SINE).any() or (ways @ mouth < 0).any():
                # Across a corner of the plate, which is then restored.
                sine = float(plane_cross(*ways))
                reaches = np.array([plane_cross(mouth, ways[1]), plane_cross(ways[0], mouth)]) / max(
                    sine, ROUNDING
                )
                if sine < IN_LINE_SINE or reaches.min() < 0 or reaches.max() > 2 * below_mm:
                    continue
                corner = (flat[first] + reaches[0] * ways[0],)
            ring = np.vstack([hollow, *corner])
            area, shape = -_area(ring), shapely.polygons(ring)
            if not 0 < area < LARGEST_NOTCH_SHARE * sheet.polygon.area or not shape.is_valid:
                continue
            if not sheet.polygon.contains(shape.point_on_surface()):
                centre, middle = sheet.lifted(np.array([ring.mean(axis=0), flat[first] + mouth / 2]))
                found.append(
                    Notch(number, centre, middle, area, tuple(between), tuple(map(sheet.lifted, corner)))
                )
                taken.update([first, *between])
                break
    return found


def filled(sheets: list[Sheet], notches: list[Notch]) -> list[Sheet]:
    own: dict[int, list[Notch]] = defaultdict(list)
    for notch in notches:
        own[notch.sheet].append(notch)
    sheets = list(sheets)
    for number, gone in own.items():
        outline = [[point] for point in sheets[number].rings[0]]
        for notch in gone:
            for point in notch.points:
                outline[point] = []
            outline[notch.points[0]] = list(notch.instead)
        rings = (np.array([point for each in outline for point in each]), *sheets[number].rings[1:])
        sheets[number] = replace(sheets[number], rings=rings)
    return sheets

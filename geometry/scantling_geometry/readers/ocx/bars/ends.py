"""Bevelling a stiffener's end to a sloping plate: its trace reaches that plate, but a square end gapes."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from scantling_geometry.model import DeclaredBar, DeclaredPlate, Part
from scantling_geometry.readers.ocx.bars.seating import PlateFaces
from scantling_geometry.readers.ocx.boxes import boxes_around, boxes_of, overlapping, widened
from scantling_geometry.tolerances import WELDED_MM
from scantling_geometry.triangles.mesh import unit
from scantling_solver.arrays import Array, Indices, Mask

_FLAT_MM = 1.0
_BATCH = 2000


class _BarEnd(NamedTuple):
    """`rows` are the part's vertices at that end, and `inner` the points of its next station."""

    part: int
    rows: slice
    points: Array
    inner: Array
    outline: Array
    height_mm: float


def with_ends_bevelled(parts: Sequence[Part]) -> list[Part]:
    plates = [part for part in parts if isinstance(part.declared, DeclaredPlate)]
    bevelled = list(parts)
    if not plates:
        return bevelled
    boxes = widened(boxes_around([plate.vertices for plate in plates]), WELDED_MM)
    for alike in _ends(parts):
        for first in range(0, len(alike), _BATCH):
            for end, points in _bevels(alike[first : first + _BATCH], plates, boxes):
                vertices = bevelled[end.part].vertices.copy()
                vertices[end.rows] = points
                bevelled[end.part] = replace(bevelled[end.part], vertices=vertices)
    return bevelled


def _ends(parts: Sequence[Part]) -> list[list[_BarEnd]]:
    """Those of stiffeners that are not sniped, in groups with as many points."""
    ends = defaultdict(list)
    for number, part in enumerate(parts):
        bar, vertices = part.declared, part.vertices
        if isinstance(bar, DeclaredBar) and bar.profile:
            count = len(bar.outline)
            stations = (
                (slice(count), slice(count, 2 * count)),
                (slice(-count, None), slice(-2 * count, -count)),
            )
            for sniped, (rows, inner) in zip(bar.sniped, stations, strict=True):
                if not sniped:
                    end = _BarEnd(
                        number, rows, vertices[rows], vertices[inner], bar.outline, bar.profile.height_mm
                    )
                    ends[count].append(end)
    return list(ends.values())


def _bevels(ends: Sequence[_BarEnd], plates: Sequence[Part], boxes: Array) -> list[tuple[_BarEnd, Array]]:
    """The ends that must run on to lie parallel to the face that their foot touches, and their new points."""
    points, outlines = np.array([end.points for end in ends]), np.array([end.outline for end in ends])
    feet = outlines[:, :, 1].argmin(axis=1)
    which, plate = overlapping(boxes_of(points[np.arange(len(ends)), feet, None]), boxes)
    touching = np.bincount(which)[which] > 1  # One of them is its own plating.
    which, plate = which[touching], plate[touching]
    if not len(which):
        return []
    onward = unit((points - np.array([end.inner for end in ends])).mean(axis=1))
    # The foot may be just beyond the plate's edge, so the face is sounded a little way up the web.
    soundings = (points + points.mean(axis=1, keepdims=True)) / 2
    gaps = -_exits(soundings, -onward, np.array([end.height_mm for end in ends]), plates, which, plate)
    met = np.flatnonzero(np.isfinite(gaps).all(axis=1))
    sloping, runs_on = _slopes(outlines[met], gaps[met], feet[met])
    return [
        (ends[index], points[index] + np.outer(run_on, onward[index]))
        for index, run_on in zip(met[sloping], runs_on[sloping], strict=True)
    ]


def _exits(
    points: Array, directions: Array, reach: Array, plates: Sequence[Part], which: Indices, plate: Indices
) -> Array:
    """`PlateFaces.exits` for ends that each meet only the plates that `which` and `plate` pair them with."""
    (used, plate), asking = np.unique(plate, return_inverse=True), np.unique(which)
    plating = PlateFaces([plates[index] for index in used])
    end, triangle = overlapping(widened(boxes_of(points[asking]), reach[asking]), plating.boxes)
    end = asking[end]
    paired = np.isin(end * len(used) + plating.owners[triangle], which * len(used) + plate)
    return plating.exits(points, directions, reach, end[paired], triangle[paired])


def _slopes(outlines: Array, gaps: Array, feet: Indices) -> tuple[Mask, Array]:
    """Whether each end gapes from a flat face that its foot touches, and how far its points must run on."""
    terms = np.concatenate([np.ones((*gaps.shape, 1)), outlines], axis=2)
    fitted = (terms @ (np.linalg.pinv(terms) @ gaps[..., None]))[..., 0]
    whole = 2 * fitted - fitted.mean(axis=1, keepdims=True)
    flat = np.abs(fitted - gaps).max(axis=1) < _FLAT_MM
    gaping = (whole[np.arange(len(feet)), feet] < WELDED_MM) & (whole.max(axis=1) > WELDED_MM)
    return flat & gaping, whole - np.minimum(whole.min(axis=1, keepdims=True), 0.0)

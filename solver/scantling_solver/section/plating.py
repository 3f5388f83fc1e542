"""Measuring along plates: stretches, turns, and where stiffeners stand."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from scantling_solver.arrays import Array, Indices
from scantling_solver.section.altering import altered
from scantling_solver.section.members import Plate, Point, Section


class Foot(NamedTuple):
    """A stiffener's plate (by index), the distance along it, and the gap from its face to the root."""

    plate: int
    along_mm: float
    gap_mm: float
    root: Point


def feet(section: Section) -> tuple[Foot, ...]:
    """Where each stiffener stands."""
    roots = np.array([stiffener.root for stiffener in section.stiffeners]).reshape(-1, 2)
    return nearest_feet(section.plates, roots)


def nearest_feet(plates: Sequence[Plate], roots: Array) -> tuple[Foot, ...]:
    """For each point, the place on the plate whose face is nearest."""
    return Approaches(plates, roots).feet(plates)


class Approaches:
    """How near each point comes to each segment of the plates' centre lines, whatever their thicknesses."""

    def __init__(self, plates: Sequence[Plate], roots: Array) -> None:
        rows = [
            (index, start, *a, *b)
            for index, plate in enumerate(plates)
            for start, (a, b) in zip(distances(plate.path), pairwise(plate.path), strict=False)
        ]
        owner, self._start, y0, z0, y1, z1 = np.array(rows).T
        length = np.hypot(y1 - y0, z1 - z0)
        cos, sin = (y1 - y0) / length, (z1 - z0) / length
        dy, dz = roots[:, :1] - y0, roots[:, 1:] - z0
        self._along = np.clip(dy * cos + dz * sin, 0, length)
        self._apart = np.sqrt((dy - self._along * cos) ** 2 + (dz - self._along * sin) ** 2)
        self._owner, self._roots, self._points = owner.astype(np.int64), roots, np.arange(len(roots))

    def nearest(self, plates: Sequence[Plate]) -> tuple[Indices, Array]:
        """For each point, the segment whose face is nearest at these plates' thicknesses, and the gap."""
        gaps = self._apart - np.array([plate.thickness_mm / 2 for plate in plates])[self._owner]
        segments = gaps.argmin(axis=1)
        return segments, gaps[self._points, segments]

    def feet(self, plates: Sequence[Plate]) -> tuple[Foot, ...]:
        segments, gaps = self.nearest(plates)
        along = self._start[segments] + self._along[self._points, segments]
        roots = zip(*self._roots.T.tolist(), strict=True)
        return tuple(map(Foot, self._owner[segments].tolist(), along.tolist(), gaps.tolist(), roots))


def distances(path: Sequence[Point]) -> list[float]:
    """How far along the path each of its points is."""
    if len(path) == 2:
        return [0.0, math.dist(*path)]
    return [0.0, *accumulate(map(math.dist, path, path[1:]))]


def turn_rad(before: Point, at: Point, after: Point) -> float:
    """The change of direction at a point, anticlockwise positive."""
    ay, az, by, bz = at[0] - before[0], at[1] - before[1], after[0] - at[0], after[1] - at[1]
    return math.atan2(ay * bz - az * by, ay * by + az * bz)


def turned(plate: Plate) -> Plate:
    """The same plate, running the other way."""
    return altered(plate, path=plate.path[::-1], buried_mm=plate.buried_mm[::-1])


def stretch(plate: Plate, from_mm: float, to_mm: float) -> Plate:
    """The part of a plate between two distances along it. An end that is reached is kept exactly."""
    path, marks = plate.path, distances(plate.path)
    from_mm, to_mm = max(from_mm, 0.0), min(to_mm, marks[-1])
    inner = path[bisect_right(marks, from_mm + 1e-6) : bisect_left(marks, to_mm - 1e-6)]
    buried = max(plate.buried_mm[0] - from_mm, 0.0), max(plate.buried_mm[1] - (marks[-1] - to_mm), 0.0)
    path = (_point_at(path, marks, from_mm), *inner, _point_at(path, marks, to_mm))
    return altered(plate, path=path, buried_mm=buried)


def piece_of(plate: Plate, piece: Plate) -> Plate:
    """The same piece, of a plate that has been given other scantlings."""
    return altered(plate, path=piece.path, buried_mm=piece.buried_mm)


def _point_at(path: Sequence[Point], marks: Sequence[float], along_mm: float) -> Point:
    for i, mark in enumerate(marks):
        if along_mm <= mark + 1e-6:
            if i == 0 or along_mm >= mark - 1e-6:
                return path[i]
            (y0, z0), (y1, z1) = path[i - 1], path[i]
            share = (along_mm - marks[i - 1]) / (mark - marks[i - 1])
            return (y0 + share * (y1 - y0), z0 + share * (z1 - z0))
    return path[-1]


def between(pieces: Sequence[Plate], from_mm: float, to_mm: float) -> list[Plate]:
    """The part of a run of plates between two distances along it."""
    return list(stretches(pieces, from_mm, to_mm).values())


def stretches(pieces: Sequence[Plate], from_mm: float, to_mm: float) -> dict[int, Plate]:
    """What lies `between` the distances, by each plate's place in the run."""
    found, start = {}, 0.0
    for place, piece in enumerate(pieces):
        width = piece.width_mm
        if min(to_mm - start, width) - max(from_mm - start, 0.0) > 1e-5:
            found[place] = stretch(piece, from_mm - start, to_mm - start)
        start += width
    return found


class Plating(NamedTuple):
    """Pieces of plate as one, across their seams (CSR Pt 1 Ch 5 App 2)."""

    width_mm: float
    thickness_mm: float
    yield_mpa: float


def mean_plating(pieces: Sequence[Plate]) -> Plating:
    return mean_of([(piece.width_mm, piece) for piece in pieces])


def mean_of(widths: Iterable[tuple[float, Plate]]) -> Plating:
    """Of so much of each of these plates."""
    width = area = force = 0.0
    for own, plate in widths:
        width += own
        area += own * plate.thickness_mm
        force += own * plate.thickness_mm * plate.yield_mpa
    # Rounding lets like panels compare equal, so that they share one curve.
    return Plating(width, round(area / width, 9), round(force / area, 9))

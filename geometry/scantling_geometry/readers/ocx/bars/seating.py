"""Standing a stiffener on its plating: its trace is on the moulded surface, its foot on the steel."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise

import numpy as np

from scantling_geometry.model import Part
from scantling_geometry.readers.ocx.boxes import (
    boxes_around,
    boxes_of,
    boxes_of_triangles,
    overlapping,
    reaching,
    widened,
)
from scantling_geometry.readers.ocx.curves import all_simplified
from scantling_geometry.readers.ocx.ragged import Ragged, split
from scantling_geometry.readers.ocx.vectors import cross, lengths
from scantling_geometry.triangles.mesh import ROUNDING, stack
from scantling_solver.arrays import Array, Indices

_STEP_MM = 400.0
_SEAT_TOLERANCE_MM = 0.3
_BUTT_MM = 3 * _SEAT_TOLERANCE_MM  # A greater step is a change of thickness.
_GRAZING_COS, _ON_EDGE = 0.3, 1e-6  # A ray at a flatter angle misses, and one this share outside hits.
_HALVINGS = 6


class PlateFaces:
    """The triangles of some plates. `owners` says which plate each is of."""

    def __init__(self, plates: Sequence[Part]) -> None:
        self._vertices, self._triangles, self.owners = stack(plates)
        self.boxes = boxes_of_triangles(self._vertices, self._triangles)

    def exits(
        self, points: Array, directions: Array, reach: Array, bundle: Indices, triangle: Indices
    ) -> Array:
        """How far along each ray it last leaves the steel; -inf if it never does (Möller and Trumbore).

        `points` has the shape (bundles, rays, 3), and the rays of a bundle share a direction and a reach.
        Only the given pairs of a bundle and a triangle are tried.
        """
        a, b, c = self._vertices.take(self._triangles.take(triangle, 0).T, 0)
        normal, towards = cross(b - a, c - a), directions.take(bundle, 0)
        facing = np.vecdot(normal, towards)
        leaving = np.flatnonzero(facing > _GRAZING_COS * lengths(normal) + ROUNDING)
        a, b, c, normal, towards, facing = (
            each.take(leaving, 0)[:, None] for each in (a, b, c, normal, towards, facing)
        )
        bundle = bundle[leaving]
        start = points.take(bundle, 0) - a
        swept = cross(start, towards)
        s, t = np.vecdot(a - c, swept) / facing, np.vecdot(b - a, swept) / facing
        height = -np.vecdot(normal, start) / facing
        hit = (np.minimum(np.minimum(s, t), 1 - s - t) > -_ON_EDGE) & (np.abs(height) < reach[bundle, None])
        pair, ray = hit.nonzero()
        heights = np.full(points.size // 3, -np.inf)
        np.maximum.at(heights, bundle[pair] * points.shape[1] + ray, height[hit])
        return heights.reshape(points.shape[:2])


@dataclass(frozen=True, eq=False)
class Seating:
    """The plates of one panel. `reach` is how far from the moulded surface their steel can lie."""

    plates: Sequence[Part]
    reach: float

    def near(self, points: Array) -> list[Part]:
        """The plates that rays from among these points may meet. A deck may have thousands."""
        return [self.plates[index] for index in reaching(self._boxes, points).tolist()]

    @cached_property
    def _boxes(self) -> Array:
        return widened(boxes_around([plate.vertices for plate in self.plates]), self.reach)


def lifts(
    seats: Sequence[Seating], rays: Callable[[Indices, Array], tuple[Array, Array]], corners: Sequence[Array]
) -> list[Array]:
    """For each bar, rows of distance along it and height of its plates' face; none if it meets no plate.

    `rays` takes the numbers of bars and distances along them to points and directions.
    """
    runs = Ragged(corners)
    bars, distances = runs.divided(np.maximum(np.ceil(np.diff(runs.values) / _STEP_MM), 1))
    points, directions = rays(bars, distances)
    faces = _Underfoot(seats, bars, points)
    heights = faces.heights(bars, points, directions)
    met = np.isfinite(heights)
    bars, rows = bars[met], np.column_stack([distances, heights])[met]
    # Close in on each butt at which the thickness changes.
    for _ in range(_HALVINGS):
        after = np.flatnonzero((np.abs(np.diff(rows[:, 1])) > _BUTT_MM) & (bars[1:] == bars[:-1])) + 1
        if not len(after):
            break
        middles = (rows[after, 0] + rows[after - 1, 0]) / 2
        found = faces.heights(bars[after], *rays(bars[after], middles))
        met = np.isfinite(found)
        rows = np.insert(rows, after[met], np.column_stack([middles, found])[met], axis=0)
        bars = np.insert(bars, after[met], bars[after[met]])
    every = split(rows, bars, len(seats))
    plain = iter(all_simplified([each for each in every if len(each)], _SEAT_TOLERANCE_MM))
    return [next(plain) if len(each) else each for each in every]


class _Underfoot:
    """The plating under many bars, each of which meets only that of its own seat."""

    def __init__(self, seats: Sequence[Seating], bars: Indices, points: Array) -> None:
        groups = [(seat, len(list(alike))) for seat, alike in groupby(seats)]
        self._first_bars = np.cumsum([0, *(count for _, count in groups)])
        spans = pairwise(bars.searchsorted(self._first_bars))
        plates = [
            seat.near(points[first:last]) for (seat, _), (first, last) in zip(groups, spans, strict=True)
        ]
        self._plating = PlateFaces([plate for near in plates for plate in near])
        self._reach = np.array([seat.reach for seat in seats])
        first_plates = np.cumsum([0, *map(len, plates)])
        self._first_triangles = self._plating.owners.searchsorted(first_plates)
        reach = np.repeat([seat.reach for seat, _ in groups], np.diff(self._first_triangles))
        self._boxes = widened(self._plating.boxes, reach)

    def heights(self, bars: Indices, points: Array, directions: Array) -> Array:
        places, pairs = boxes_of(points[:, None]), []
        for (first, last), (low, high) in zip(
            pairwise(bars.searchsorted(self._first_bars)), pairwise(self._first_triangles), strict=True
        ):
            ray, triangle = overlapping(places[:, first:last], self._boxes[:, low:high])
            pairs.append((ray + first, triangle + low))
        ray, triangle = map(np.concatenate, zip(*pairs, strict=True))
        return self._plating.exits(points[:, None], directions, self._reach[bars], ray, triangle)[:, 0]

"""A plate's surface from its contour, where the file states none or a patchwork of many."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations, pairwise

import numpy as np
import shapely

from scantling_geometry.readers.ocx.curves import (
    area_vector,
    axes_across,
    distances_to_segments,
    points_at,
    simplified,
    stations,
)
from scantling_geometry.readers.ocx.document import Unbuildable, unit_vector
from scantling_geometry.readers.ocx.nurbs import SAG_MM, refined
from scantling_geometry.readers.ocx.plating.charts import ON_SURFACE_MM, Patch, PlaneChart
from scantling_geometry.readers.ocx.plating.heights import HeightField
from scantling_geometry.readers.ocx.ragged import Ragged
from scantling_geometry.readers.ocx.vectors import lengths
from scantling_geometry.triangles.mesh import distinct_rows, unit
from scantling_solver.arrays import Array

# Exporters approximate edges to about a millimetre.
_FIT_MM = 2.0
_MOST_POINTS = 160
_FOUR_SIDED, _FEW_CORNERS = 5, 16  # Points of a loop: too few to fold, and few enough to try in pairs.
_OUT_AND_BACK, _FOLDED_OVER = 1.98, 0.001  # A loop's length over its line's, and a share of its area.


def plane_through(loops: Sequence[Array]) -> PlaneChart | None:
    points = np.concatenate(loops)
    centre = points.sum(axis=0) / len(points)
    spokes = points - centre
    # With a copy, numpy multiplies as for any two matrices, whose rounding decides the normal's sign.
    normal = _least_axis((spokes.T @ spokes.copy()).tobytes())
    return PlaneChart(centre, normal) if np.abs(spokes @ normal).max() <= _FIT_MM else None


@lru_cache(maxsize=256)
def _least_axis(moments: bytes) -> Array:
    """Of a 3 by 3 matrix, which comes again with each copy of a bracket or a floor."""
    return np.asarray(np.linalg.eigh(np.frombuffer(moments).reshape(3, 3))[1][:, 0])


def extrusion_through(loop: Array) -> Patch | None:
    """The surface of a knuckled, corrugated or rolled plate: seen along its folds, the contour is a line."""
    corners, area, length = simplified(loop, _FIT_MM), area_vector(loop), stations(loop)[-1]
    if len(corners) <= _FOUR_SIDED:
        return None
    pairs = combinations(corners[:-1], 2) if len(corners) < _FEW_CORNERS else ()
    edges = sorted(np.diff(corners, axis=0), key=lambda edge: -math.hypot(*edge))[:12]

    def folded(candidate: Array) -> Patch | None:
        fold = unit_vector(candidate)
        if abs(area @ fold) > _FIT_MM * length / 2:
            return None
        axes, reach = axes_across(fold), loop @ fold
        if (profile := _retraced(loop @ axes.T)) is None:
            return None
        return Patch(
            (simplified(profile, SAG_MM) @ axes)[:, None] + np.outer([reach.min(), reach.max()], fold)
        )

    # The contour of a trough or a cambered deck also fits a flat plate with its ends turned square up.
    if along_axes := list(filter(None, map(folded, np.eye(3)))):
        return max(along_axes, key=_sharpest_fold_cos)
    others = (*edges, *(end - start for start, end in pairs if (end != start).any()))
    return next(filter(None, map(folded, others)), None)


def _sharpest_fold_cos(folded: Patch) -> float:
    legs = unit(np.diff(folded.grid[:, 0], axis=0))
    return round(float(np.vecdot(legs[1:], legs[:-1]).min(initial=1)), 3)


def tube_between(rims: Sequence[Array]) -> Patch | None:
    """The ruled surface between two flat loops that face each other."""
    if len(rims) != 2 or not all(plane_through([rim]) for rim in rims):
        return None
    first, second = rims
    if area_vector(first) @ area_vector(second) < 0:
        second = second[::-1]
    girths = stations(first)[-1], stations(second)[-1]
    shares = np.linspace(0, 1, _MOST_POINTS + 1)
    around = points_at(first, shares * girths[0]), points_at(second, shares * girths[1])[:-1]
    rulings = [around[0][:-1] - np.roll(around[1], -turn, axis=0) for turn in range(_MOST_POINTS)]
    start = shares[np.square(rulings).sum(axis=(1, 2)).argmin()]
    # Every corner of either rim has a ruling.
    shares = np.union1d(stations(first) / girths[0], (stations(second) / girths[1] - start) % 1)
    lines = points_at(first, shares * girths[0]), points_at(second, (shares + start) % 1 * girths[1])
    return Patch(np.stack(lines, axis=1))


def _retraced(seen: Array) -> Array | None:
    """The open line that a loop runs out and back along, if it does."""
    # A point at a time is quickest in Python's own complex numbers.
    points = seen.view(complex).ravel().tolist()
    walked = [points[0], points[0]]
    starts, chords, inverses = np.array([[points[0]], [0], [0]])
    for previous, point in pairwise(points):
        offsets = point - starts
        if np.abs(offsets - (offsets * inverses).real.clip(0, 1) * chords).min() <= _FIT_MM:
            continue
        to_start, to_end = (_to_segment(end, previous, point) for end in (walked[0], walked[-1]))
        if min(to_start, to_end) > _FIT_MM:
            return None
        if max(to_start, to_end) <= _FIT_MM:
            to_start, to_end = abs(walked[0] - point), abs(walked[-1] - point)
        chord = walked[0 if to_start < to_end else -1] - point
        walked.insert(0 if to_start < to_end else len(walked), point)
        legs = np.concatenate([[starts, chords, inverses], [[point], [chord], [1 / chord]]], axis=1)
        starts, chords, inverses = legs
    line = np.array(walked).view(float).reshape(-1, 2)
    halfway = (seen[:-1] + seen[1:])[:, None] / 2
    on_line = distances_to_segments(halfway, line[:-1], line[1:]).min(axis=1).max() <= 2 * _FIT_MM
    return line if on_line and stations(seen)[-1] > _OUT_AND_BACK * stations(line)[-1] > 0 else None


def _to_segment(point: complex, start: complex, end: complex) -> float:
    share = 0.0 if start == end else min(max(((point - start) / (end - start)).real, 0.0), 1.0)
    return abs(point - start - share * (end - start))


def smooth_through(loop: Array, traces: Sequence[Array], patches: Sequence[Patch]) -> Patch:
    """A smooth surface through the contour, and through the patches or else the traces that lie within it."""
    plane = PlaneChart(loop.mean(axis=0), unit_vector(area_vector(loop)))
    outline = shapely.Polygon(plane.flatten(loop))
    if abs(outline.buffer(0).area - outline.area) > _FOLDED_OVER * outline.area:
        raise Unbuildable("it curves too far round to be built without its surface")
    step = stations(loop)[-1] / _MOST_POINTS
    edge = np.vstack([simplified(loop, 10 * _FIT_MM), _spaced(loop, step)])
    estimate = _Fitted(plane, edge, step)
    left, bottom, right, top = outline.bounds
    us, vs = np.linspace(left, right, 5), np.linspace(bottom, top, 5)
    reach = min(right - left, top - bottom) / 6
    touched = [patch for patch in patches if np.isfinite(patch.locate(edge, ON_SURFACE_MM)[1]).any()]
    if touched:
        grid = estimate.grid(np.linspace(left, right, 21), np.linspace(bottom, top, 21))
        guides = _snapped(grid.reshape(-1, 3), touched, reach)
    else:
        near = _seen_within(plane, outline.bounds, traces)
        guides = np.vstack([np.empty((0, 3)), *(_spaced(traces[index], 2 * step) for index in near)])
    guides = guides[shapely.contains_xy(outline.buffer(-step / 2), plane.flatten(guides))]
    # A trace on the ship's other side is seen within the outline too.
    guides = guides[lengths(estimate.lift(plane.flatten(guides)) - guides) < reach]
    surface = _Fitted(plane, np.vstack([edge, guides[:: len(guides) // 600 + 1]]), step)
    us, vs, _ = refined(surface.sketch, us, vs)
    # Afresh, so that its rounding owes nothing to the steps by which it was found.
    return Patch(surface.grid(us, vs))


def _seen_within(plane: PlaneChart, bounds: Sequence[float], lines: Sequence[Array]) -> list[int]:
    """Which lines may pass through a rectangle of the plane. The shell has hundreds, and each plate a few."""
    if not lines:
        return []
    ragged = Ragged(lines)
    flat = plane.flatten(ragged.values)
    low, high = (extreme.reduceat(flat, ragged.firsts) for extreme in (np.minimum, np.maximum))
    return list(np.flatnonzero(((low <= bounds[2:]) & (high >= bounds[:2])).all(axis=1)).tolist())


def _spaced(line: Array, step: float) -> Array:
    length = stations(line)[-1]
    return points_at(line, np.linspace(0, length, math.ceil(length / step) + 1))


def _snapped(points: Array, patches: Sequence[Patch], reach: float) -> Array:
    places = [patch.locate(points, reach) for patch in patches]
    lifted = np.array([patch.lift(flat) for patch, (flat, _) in zip(patches, places, strict=True)])
    distances = np.array([distance for _, distance in places])
    return np.asarray(
        lifted[distances.argmin(axis=0), range(len(points))][np.isfinite(distances.min(axis=0))]
    )


class _Fitted:
    """A smooth surface over a plane, through those of some points that are well apart."""

    def __init__(self, plane: PlaneChart, points: Array, step: float) -> None:
        flat = plane.flatten(points)
        distinct = distinct_rows(np.round(flat / (step / 4)))[0]
        # A hull changes far more slowly along the ship than around its girth.
        self._plane, self._scale = plane, np.array([0.3, 1.0]) / np.ptp(flat, axis=0).min()
        heights = (points[distinct] - plane.origin) @ plane.normal
        self._field = HeightField(flat[distinct] * self._scale, heights)

    def lift(self, flat: Array) -> Array:
        return self._plane.lift(flat) + np.outer(self._field.at(flat * self._scale), self._plane.normal)

    def grid(self, us: Array, vs: Array) -> Array:
        """Points in the shape (u, v, 3)."""
        return self.lift((us[:, None] + 1j * vs).view(float).reshape(-1, 2)).reshape(len(us), len(vs), 3)

    def sketch(self, us: Array, vs: Array) -> Array:
        """The same points in the plane's own axes, which show its shape at less cost."""
        points = np.empty((len(us), len(vs), 3))
        points[..., 0], points[..., 1] = us[:, None], vs
        points[..., 2] = self._field.on_grid(us * self._scale[0], vs * self._scale[1])
        return points

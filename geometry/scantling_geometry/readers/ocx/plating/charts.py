"""Surfaces with plane coordinates, in which a plate's outline and holes are polygons."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from scantling_geometry.readers.ocx.boxes import boxes_of, overlapping, widened
from scantling_geometry.readers.ocx.curves import area_vector, axes_across, points_at, stations, subdivided
from scantling_geometry.readers.ocx.plating.grid import gridded
from scantling_geometry.readers.ocx.solids import enclosed, triangles_in
from scantling_geometry.readers.ocx.vectors import cross, dot, lengths
from scantling_geometry.triangles.mesh import ROUNDING_MM, unit
from scantling_solver.arrays import Array

# A contour this close to a surface lies on it.
ON_SURFACE_MM = 5.0
_EDGE_MM = 0.5  # A grid line this near to the edge would cut off a sliver.
_SAME_LOOP = 0.01  # Two that differ by less than this share of their area.
_GRAZING_COS = 0.2  # A hole at a flatter angle to a plane is meant for another.
_PROJECTIONS = 5
_EMPTY = shapely.Polygon()
_dot = partial(np.vecdot, keepdims=True)


def even_odd(regions: Sequence[BaseGeometry]) -> BaseGeometry:
    """A loop inside another is a hole; one that is given twice counts once."""
    whole = regions[0]
    for index, region in enumerate(regions[1:], 1):
        if all((region ^ other).area > _SAME_LOOP * region.area for other in regions[:index]):
            whole = whole.symmetric_difference(region)
    return whole


def dense(line: Array, step: float = 200.0, most: int | None = 1000) -> Array:
    """A straight edge is a curve in a surface's coordinates, so it needs points along it."""
    along = stations(line)
    return points_at(line, subdivided(along, max(min(step, along[-1] / 24), along[-1] / (most or math.inf))))


@dataclass(frozen=True, eq=False)
class PlaneChart:
    origin: Array
    normal: Array

    @cached_property
    def axes(self) -> Array:
        return axes_across(self.normal)

    def flatten(self, points: Array) -> Array:
        return np.asarray((points - self.origin) @ self.axes.T)

    def lift(self, flat: Array, depth: float = 0.0) -> Array:
        return np.asarray(self.origin + flat @ self.axes + depth * self.normal)

    def region(self, loops: Sequence[Array]) -> BaseGeometry:
        return even_odd([enclosed(self.flatten(loop)) for loop in loops])

    def hole(self, loop: Array, reach: float | None = None) -> BaseGeometry:
        """The loop seen along its own normal, if it is near enough to be meant for this plane."""
        axis, heights = area_vector(loop), (loop - self.origin) @ self.normal
        facing, gap = axis @ self.normal, max(heights.min(), -heights.max())
        grazing = abs(facing) <= _GRAZING_COS * math.hypot(*axis.tolist())
        # A hole at a slant may pass through the plane between two of its points.
        if grazing or (gap > 0 and gap > (reach or hole_reach(loop))):
            return _EMPTY
        return enclosed(self.flatten(loop - (heights / facing)[:, None] * axis))

    def facets(self, region: BaseGeometry) -> Array:
        return triangles_in([region])


class Patch:
    """A grid of points, shape (u, v, 3). Its coordinates are mean distances along the grid's lines."""

    def __init__(self, grid: Array) -> None:
        if np.abs(grid[:, 0] - grid[:, -1]).max() < 1:
            grid = grid.swapaxes(0, 1)[:, ::-1]
        steps = [lengths(np.diff(grid, axis=axis)).mean(axis=1 - axis) for axis in (0, 1)]
        self.grid = grid[np.ix_(*(np.append(True, step > ROUNDING_MM) for step in steps))]
        self.us, self.vs = (np.append(0.0, step[step > ROUNDING_MM].cumsum()) for step in steps)
        self.period = float(self.us[-1]) if np.abs(grid[0] - grid[-1]).max() < 1 else None
        grid = self.grid
        self._cells = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[:-1, 1:], grid[1:, 1:]], axis=2)
        self._boxes = boxes_of(self._cells.reshape(-1, 4, 3))
        self._low, self._high = self._boxes[:3].min(axis=1), self._boxes[3:].max(axis=1)

    def _may_reach(self, points: Array, reach: float) -> bool:
        """A quick first test, for a hull has hundreds of patches and of plates."""
        return bool(
            ((points.max(axis=0) >= self._low - reach) & (points.min(axis=0) <= self._high + reach)).all()
        )

    def locate(self, points: Array, reach: float) -> tuple[Array, Array]:
        """Coordinates of the nearest places on the patch, and their distances: infinite beyond `reach`."""
        flat, distances = np.zeros((len(points), 2)), np.full(len(points), np.inf)
        if not self._may_reach(points, reach):
            return flat, distances
        which, cell = overlapping(boxes_of(points[:, None]), widened(self._boxes, reach))
        if not len(which):
            return flat, distances
        row, column = np.divmod(cell, len(self.vs) - 1)
        shares, gaps = _nearest_in_cells(self._cells[row, column], points[which])
        order = np.lexsort((gaps, which))
        best = order[np.unique(which[order], return_index=True)[1]]
        for axis, (index, values) in enumerate(((row, self.us), (column, self.vs))):
            flat[which[best], axis] = np.interp((index + shares[axis])[best], np.arange(len(values)), values)
        distances[which[best]] = np.where(gaps[best] <= reach, gaps[best], np.inf)
        return flat, distances

    def flatten(self, points: Array) -> Array:
        return self._unwrapped(self.locate(points, 1000.0)[0])

    def lift(self, flat: Array, depth: float = 0.0) -> Array:
        u = np.interp(
            flat[:, 0] % self.period if self.period else flat[:, 0], self.us, np.arange(len(self.us))
        )
        v = np.interp(flat[:, 1], self.vs, np.arange(len(self.vs)))
        i, j = np.minimum(u.astype(int), len(self.us) - 2), np.minimum(v.astype(int), len(self.vs) - 2)
        s, t = (u - i)[:, None], (v - j)[:, None]
        nodes = i * len(self.vs) + j + np.array([[0], [len(self.vs)], [1], [len(self.vs) + 1]])
        corners = self.grid.reshape(-1, 3).take(nodes, 0)
        a, b, c, d = corners + depth * self._mitres.reshape(-1, 3).take(nodes, 0) if depth else corners
        return np.asarray((a * (1 - s) + b * s) * (1 - t) + (c * (1 - s) + d * s) * t)

    def region(
        self, loops: Sequence[Array], reach: float = ON_SURFACE_MM, towards: Array | None = None
    ) -> BaseGeometry:
        """What the loops enclose; nothing if they do not lie on the patch.

        A lone loop round a sphere encloses two caps: that `towards` a point is taken, or else the smaller.
        """
        if not self._may_reach(loops[0][:1], reach):
            return _EMPTY
        rings, rims = [], []
        for loop in loops:
            flat, distances = self.locate(dense(loop), reach)
            if not np.isfinite(distances).all():
                return _EMPTY
            flat = self._unwrapped(flat)
            if self.period and abs(flat[-1, 0] - flat[0, 0]) > self.period / 2:
                rims.append(flat)
            else:
                rings.append(flat)
        if rims:
            rings.insert(0, self._band(rims, towards))
        return even_odd([enclosed(ring).simplify(0.1) for ring in rings])

    def hole(self, loop: Array) -> BaseGeometry:
        """The loop seen along its own normal. One that is drawn on the patch stays where it is."""
        reach, points = hole_reach(loop), dense(loop)
        if not np.isfinite(self.locate(points, reach)[1]).any():
            return _EMPTY
        reach += 2 * math.hypot(*np.ptp(loop, axis=0))
        axis = unit(area_vector(loop))
        flat, _ = self.locate(points, reach)
        for _ in range(_PROJECTIONS):
            # Newton's method: each point slides along the axis to the tangent plane at its nearest place.
            foot = self.lift(flat)
            normals = unit(self.lift(flat, 1.0) - foot)
            heights, facing = np.vecdot(foot - points, normals), normals @ axis
            steps = np.where(np.abs(facing) > _GRAZING_COS, heights, 0) / np.where(facing == 0, 1, facing)
            if np.abs(steps).max() < _EDGE_MM:
                break
            points = points + np.outer(steps, axis)
            flat, _ = self.locate(points, reach)
        ring = self._unwrapped(flat)
        shifts = (-self.period, 0, self.period) if self.period else (0,)
        return shapely.union_all([enclosed(ring + np.array([shift, 0])) for shift in shifts])

    def facets(self, region: BaseGeometry) -> Array:
        """The corners of the region's triangles, cut along the grid's lines so that none bridges a bend."""
        left, bottom, right, top = region.bounds
        turns = [self.us[1:] + turn * self.us[-1] for turn in range(-2, 2)]
        us = np.concatenate(turns) if self.period else self.us
        us = us[(us > left + _EDGE_MM) & (us < right - _EDGE_MM)]
        return gridded(region, us, self.vs[(self.vs > bottom + _EDGE_MM) & (self.vs < top - _EDGE_MM)])

    def triangles(self) -> Array:
        """The corners of two for each cell, shape (n, 3, 3)."""
        return np.asarray(self._cells[:, :, [(0, 1, 3), (0, 3, 2)]].reshape(-1, 3, 3))

    def _unwrapped(self, flat: Array) -> Array:
        return (
            np.column_stack([np.unwrap(flat[:, 0], period=self.period), flat[:, 1]]) if self.period else flat
        )

    def _band(self, rims: Sequence[Array], towards: Array | None) -> Array:
        """The ring between two loops that go right round, or between one and the nearer pole."""
        us = np.union1d(self.us, np.concatenate([rim[:, 0] % self.us[-1] for rim in rims]))
        sides = [np.interp(us, rim[:, 0], rim[:, 1], period=self.period) for rim in rims]
        poles = [self.vs[end] for end in (0, -1) if np.ptp(self.grid[:, end], axis=0).max() < 1]
        poles.sort(key=lambda v: abs(v - sides[0].mean()))
        if towards is not None:
            rim = self.lift(rims[0]).mean(axis=0)
            poles.sort(key=lambda v: (self.lift(np.array([[0, v]]))[0] - rim) @ (towards - rim) < 0)
        sides += [np.full(len(us), v) for v in poles]
        if len(sides) < 2:
            return np.empty((0, 2))
        return np.vstack([np.column_stack([us, sides[0]]), np.column_stack([us, sides[1]])[::-1]])

    @cached_property
    def _mitres(self) -> Array:
        """Normals at the nodes, lengthened so that plating keeps its thickness across a knuckle."""
        a, b, c, d = np.moveaxis(self._cells, 2, 0)
        normals = cross(d - a, c - b)
        normals /= np.maximum(lengths(normals)[..., None], 1e-12)
        normals = np.pad(normals, ((1, 1), (0, 0), (0, 0)), mode="wrap" if self.period else "edge")
        normals = np.pad(normals, ((0, 0), (1, 1), (0, 0)), mode="edge")
        mean = (normals[1:, 1:] + normals[1:, :-1] + normals[:-1, 1:] + normals[:-1, :-1]) / 4
        return np.asarray(mean / np.maximum(dot(mean, mean)[..., None], 0.1))


Chart = PlaneChart | Patch


def hole_reach(loop: Array) -> float:
    return 60 + math.hypot(*np.ptp(loop, axis=0)) / 8


def _nearest_in_cells(cells: Array, points: Array) -> tuple[Array, Array]:
    """Gauss-Newton on bilinear cells: the two shares of each cell's sides, and the distance left."""
    a, b, c, d = cells.swapaxes(0, 1).copy()
    along, across, warp = b - a, c - a, a - b - c + d
    s = t = np.full((len(points), 1), 0.5)

    def miss() -> Array:
        return np.asarray(points - (a + s * along + t * across + s * t * warp))

    for _ in range(4):
        du, dv, rest = along + t * warp, across + s * warp, miss()
        uu, uv, vv = _dot(du, du) + 1e-9, _dot(du, dv), _dot(dv, dv) + 1e-9
        s = (s + (_dot(rest, du) * vv - _dot(rest, dv) * uv) / np.maximum(uu * vv - uv**2, 1e-9)).clip(0, 1)
        # Each share is settled again with the other held, in case that one stopped at an edge.
        dv = across + s * warp
        t = (t + _dot(miss(), dv) / (_dot(dv, dv) + 1e-9)).clip(0, 1)
        du = along + t * warp
        s = (s + _dot(miss(), du) / (_dot(du, du) + 1e-9)).clip(0, 1)
    return np.hstack([s, t]).T, lengths(miss())

"""Slice parts by a plane into polygons and lines. Nothing is filtered here."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import LineString, Polygon

from scantling_geometry.model import Part, Stack
from scantling_geometry.triangles import mesh
from scantling_geometry.triangles.loops import polygons_by_owner, straightened
from scantling_solver.arrays import Array, Indices, Mask

_X, _Y, _Z = np.eye(3)
# By which of a triangle's corners are beyond the plane, as bits: the near and the far corner of the side on
# which its segment starts, and of that on which it ends.
_BITS = np.array([1, 2, 4], np.uint8)
_NEAR = np.array([(0, 0), (1, 2), (2, 0), (2, 2), (0, 1), (1, 1), (0, 0)])
_FAR = np.array([(0, 0), (0, 0), (1, 1), (1, 0), (2, 2), (0, 2), (2, 1)])
_RUN = 32  # So many triangles in a row are passed over together, if a plane misses them all.


@dataclass(frozen=True, eq=False)
class Plane:
    """A point p has the coordinates (p − origin)·u and (p − origin)·v; u and v are unit and square."""

    origin: Array
    u: Array
    v: Array

    @classmethod
    def at_x(cls, x: float) -> Plane:
        return cls(x * _X, _Y, _Z)


@dataclass(frozen=True, eq=False)
class Slice:
    """What the plane finds of one part: polygons of a solid, lines of a sheet."""

    part: int
    polygons: tuple[Polygon, ...] = ()
    lines: tuple[LineString, ...] = ()


@dataclass(frozen=True, eq=False)
class Segments:
    """One for each triangle that the plane crosses, with a solid's steel on its left.

    `ends` has the shape (n, 2, 2); `edges` (n, 2) names the mesh edges on which they lie.
    """

    ends: Array
    edges: Indices
    triangles: Indices

    def __len__(self) -> int:
        return len(self.triangles)

    def __getitem__(self, chosen: Mask | Indices) -> Segments:
        rows = np.flatnonzero(chosen) if chosen.dtype == bool else chosen
        return Segments(self.ends.take(rows, axis=0), self.edges.take(rows, axis=0), self.triangles[rows])

    @property
    def steps(self) -> Array:
        return self.ends[:, 1] - self.ends[:, 0]

    @property
    def lengths(self) -> Array:
        return mesh.norms(self.steps)


class Slicer:
    """Parts stacked into one mesh, to be sliced many times.

    A vertex on the plane counts as beyond it, so the result is that of a plane a hair against its normal.
    """

    def __init__(self, parts: Sequence[Part] | Stack) -> None:
        self.stack = stack = parts if isinstance(parts, Stack) else Stack(parts)
        self.vertices, self.triangles = stack.vertices, stack.triangles
        self.owners, self.solid = stack.owners, stack.solid
        self._heights: dict[bytes, _Heights] = {}

    def slice(self, plane: Plane) -> list[Slice]:
        return self.join(self.segments(plane))

    def segments(self, plane: Plane, among: Mask | None = None) -> Segments:
        """Of all the triangles, or of those that `among` marks."""
        (uy, uz, ux), (vy, vz, vx) = plane.u[[1, 2, 0]], plane.v[[1, 2, 0]]
        normal = np.array([uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx])
        along, level = self._heights_along(normal), plane.origin @ normal
        crossed = along.crossed(level)
        if among is not None:
            crossed = crossed[among.take(crossed)]
        heights = along.of_vertices
        corners = self.triangles.take(crossed, axis=0)
        beyond = heights.take(corners) >= level
        case, rows = beyond.view(np.uint8) @ _BITS, 3 * np.arange(len(crossed))[:, None]
        near, far = (corners.take(table.take(case, axis=0) + rows) for table in (_NEAR, _FAR))
        top, start = heights.take(far), self.vertices.take(far, axis=0)
        share = (top - level) / (top - heights.take(near))
        points = start + share[..., None] * (self.vertices.take(near, axis=0) - start)
        ends = (points.reshape(-1, 3) - plane.origin) @ np.array([plane.u, plane.v]).T
        return Segments(ends.reshape(-1, 2, 2), mesh.edge_keys(near, far), crossed)

    def join(self, segments: Segments) -> list[Slice]:
        """Join segments part by part."""
        owners = self.owners[segments.triangles]
        solid = self.solid[owners]
        found = polygons_by_owner(segments.ends[solid], segments.edges[solid], owners[solid])
        slices = [Slice(owner, polygons=tuple(polygons)) for owner, polygons in found.items()]
        of_sheets = ~solid & (segments.lengths > 0)
        if of_sheets.any():
            sheets, numbers = np.unique(owners[of_sheets], return_inverse=True)
            pieces = shapely.multilinestrings(shapely.linestrings(segments.ends[of_sheets]), indices=numbers)
            for sheet, lines in zip(sheets, straightened(shapely.line_merge(pieces)), strict=True):
                slices.append(Slice(int(sheet), lines=tuple(shapely.get_parts(lines))))
        return sorted(slices, key=lambda found: found.part)

    def _heights_along(self, normal: Array) -> _Heights:
        """The last normal's are kept."""
        key = (normal + 0.0).tobytes()
        if key not in self._heights:
            self._heights = {key: _Heights(self.stack, normal)}
        return self._heights[key]


class _Heights:
    """Along one direction: of the vertices, and the range of each triangle and of each run of them."""

    def __init__(self, stack: Stack, normal: Array) -> None:
        self.of_vertices = stack.vertices @ normal
        axis = int(normal.argmax())
        if np.array_equal(normal, np.eye(3)[axis]):
            self._low, self._high = stack.low[axis], stack.high[axis]
        else:
            corners = self.of_vertices[stack.triangles.T]
            self._low, self._high = corners.min(axis=0), corners.max(axis=0)
        self._firsts = np.arange(0, len(self._low), _RUN)
        self._run_low = np.minimum.reduceat(self._low, self._firsts)
        self._run_high = np.maximum.reduceat(self._high, self._firsts)

    def crossed(self, level: float) -> Indices:
        """The triangles that have corners on both sides of a level."""
        runs = self._firsts[(self._run_low < level) & (level <= self._run_high)]
        near = (runs[:, None] + np.arange(_RUN)).ravel()
        near = near[near < len(self._low)]
        return np.asarray(near[(self._low[near] < level) & (level <= self._high[near])])

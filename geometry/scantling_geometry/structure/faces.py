"""Triangles gathered into the faces that were drawn: plane ones, and smooth curved patches."""

from collections.abc import Sequence

import numpy as np
import shapely

from scantling_geometry.model import Part
from scantling_geometry.structure.pieces import Shapes, frames_of, in_frames
from scantling_geometry.structure.proximity import least_of_each, norm, sums
from scantling_geometry.triangles import mesh
from scantling_geometry.triangles.loops import straightened, valid
from scantling_geometry.triangles.mesh import dots
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.facets import area_vectors
from scantling_solver.graph import components

_IN_PLANE_MM = 0.03  # Above the rounding of a single-precision file.
_IN_PLANE_COS = np.cos(np.radians(1))
_MOST_WARP_MM = 0.3
_NO_HEIGHT_MM = 0.02  # A triangle so thin has no direction of its own.
# A plane face beside a curve is this many times as wide as the curve's facets; one amid it is far larger.
_WIDER, _LARGER = 3.0, 50.0
_AMID = 0.99
_KNUCKLE_SAG_MM = 30.0  # No exporter's chords stand so far off their curve.
_FEWEST_FACETS = 4  # Of a curve. Fewer are plates that meet at knuckles.
_LOST_AREA = 0.01


class Faces:
    """Arrays by triangle (`normals`, `areas`, `owners`, `of`) and by plane face (the rest).

    A curve's facets are faces too, but not `flat`. `links` are the pairs of triangles that share an edge.
    """

    def __init__(self, parts: Sequence[Part]) -> None:
        self.vertices, self.triangles, self.owners = mesh.stack(parts)
        self.corners = self.vertices[self.triangles]
        vectors = area_vectors(self.vertices, self.triangles)
        self.normals, self.areas = mesh.unit(vectors), norm(vectors)
        self._side_lengths = norm(self.corners[:, [1, 2, 0]] - self.corners).ravel()
        self._sides = mesh.neighbouring_sides(self.triangles)
        self.links = self._sides // 3

        self.of = self._coplanar()
        self.count = count = int(self.of.max()) + 1
        self.face_areas = sums(self.of, self.areas)
        self.face_normals = mesh.unit(self._sums(vectors))
        weighted = self._sums(self.corners.mean(axis=1) * self.areas[:, None])
        self.centres = weighted / np.maximum(self.face_areas, mesh.ROUNDING)[:, None]
        self.frames = frames_of(self.face_normals, self.centres)
        self.face_owners = self.owners[np.unique(self.of, return_index=True)[1]]
        self.boxes = np.stack(
            mesh.ranges(self.of, self.corners.min(axis=1), self.corners.max(axis=1), count), 1
        )

        first, second = self.of[self.links.T]
        self.on_border = np.ones(self.triangles.size, bool)
        self.on_border[self._sides[first == second]] = False
        self.girths = sums(np.repeat(self.of, 3), self._side_lengths * self.on_border)
        self.widths = 2 * self.face_areas / np.maximum(self.girths, mesh.ROUNDING)
        self._cosines = dots(self.face_normals[first], self.face_normals[second])
        self.smooth = (self._cosines > mesh.SMOOTH) & (first != second)
        rise = dots(
            self.corners[self.links[:, 1]].mean(axis=1) - self.centres[first], self.face_normals[first]
        )
        self.concave = (rise > 0) & (first != second)
        self.flat = self._flat()

    def _sums(self, vectors: Array) -> Array:
        return np.column_stack([np.bincount(self.of, column) for column in vectors.T])

    def _coplanar(self) -> Indices:
        a, b = self.links.T
        larger = np.where(self.areas[a] >= self.areas[b], a, b)
        offsets = self.corners[a + b - larger] - self.corners[larger, :1]
        level = np.abs(dots(offsets, self.normals[larger, None])).max(axis=1, initial=0) < _IN_PLANE_MM
        sliver = 2 * self.areas < _NO_HEIGHT_MM * self._side_lengths.reshape(-1, 3).max(axis=1)
        cosines = dots(self.normals[a], self.normals[b])
        sound = level & (cosines > _IN_PLANE_COS) & ~sliver[a] & ~sliver[b]
        # A sliver goes with one neighbour only, or it would join the faces on either side of an edge.
        rows = np.flatnonzero(sliver[a] | sliver[b])
        own = np.where(sliver[a[rows]], a[rows], b[rows])
        taken = rows[least_of_each(own, -cosines[rows].round(2), -self._side_lengths[self._sides[rows, 0]])]
        return components(len(self.areas), np.vstack([self.links[sound], self.links[taken]]))

    def _flat(self) -> Mask:
        pairs = self.of[self.links[self.smooth]]
        own, other = np.vstack([pairs, pairs[:, ::-1]]).T
        lengths = np.tile(self._side_lengths[self._sides[self.smooth, 0]], 2)
        shared = np.bincount(own, lengths, self.count)

        def beside(values: Array) -> Array:
            return np.asarray(
                np.bincount(own, lengths * values, self.count) / np.maximum(shared, mesh.ROUNDING)
            )

        breadth: Array = self.face_areas / np.maximum(shared, mesh.ROUNDING)
        turn = beside(np.tile(np.arccos(np.minimum(self._cosines[self.smooth], 1)), 2))
        large = self.face_areas > _LARGER * beside(self.face_areas[other])
        strip = (shared < _AMID * self.girths) & (self.face_areas > _WIDER * beside(self.face_areas[other]))
        wide = (breadth > _WIDER * beside(breadth[other])) & (large | strip)
        sag = np.minimum(breadth, self.widths) * turn / 4
        flat = (shared == 0) | wide | (sag > _KNUCKLE_SAG_MM)
        patch = components(self.count, pairs[~flat[pairs].any(axis=1)])
        flat |= np.bincount(patch)[patch] < _FEWEST_FACETS
        warp = np.abs(dots(self.corners - self.centres[self.of, None], self.face_normals[self.of, None]))
        flat[self.of[warp.max(axis=1) > _MOST_WARP_MM]] = False
        return np.asarray(flat & (self.face_areas > mesh.ROUNDING_MM))

    def patches(self, chosen: Mask) -> tuple[Indices, Array]:
        """For each face, the smooth patch that it makes with others of the chosen; and each patch's girth."""
        pairs = self.of[self.links]
        joined = self.smooth & chosen[pairs].all(axis=1)
        patch = components(self.count, pairs[joined])
        inner = np.bincount(
            patch[pairs[joined, 0]], self._side_lengths[self._sides[joined, 0]], patch.max() + 1
        )
        return patch, sums(patch, self.girths) - 2 * inner

    def outlines(self, wanted: Indices) -> Shapes:
        """For every face, its shape in its own frame if it is wanted, or else None."""
        shapes = np.full(self.count, None, object)
        sides = np.flatnonzero(self.on_border & np.repeat(np.isin(self.of, wanted), 3))
        if not len(sides):
            return shapes
        sides = sides[np.argsort(self.of[sides // 3], kind="stable")]
        face = self.of[sides // 3]
        ends = [
            in_frames(self.vertices[end[sides]], self.frames[face]) for end in mesh.half_edges(self.triangles)
        ]
        faces, rows = np.unique(face, return_inverse=True)
        lines = shapely.multilinestrings(shapely.linestrings(np.stack(ends, axis=1)), indices=rows)
        shapes[faces] = valid(shapely.build_area(lines))
        wrong = np.abs(shapely.area(shapes[faces]) / self.face_areas[faces] - 1) > _LOST_AREA
        for each in faces[wrong]:
            corners = (self.corners[self.of == each] - self.frames[each, 0]) @ self.frames[each, 1:3].T
            shapes[each] = shapely.union_all(valid(shapely.polygons(corners)))
        shapes[faces] = valid(straightened(shapes[faces]))
        return shapes

"""The edges and the facets of many pieces, as arrays."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely

from scantling_geometry.structure.curved import vertex_normals
from scantling_geometry.structure.pieces import Piece, Shapes, areas_of, grown, in_frames, in_space, shapes_of
from scantling_geometry.structure.proximity import boxes_of, norm
from scantling_geometry.triangles import mesh
from scantling_geometry.triangles.mesh import dots
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.facets import normal_areas

_SIDES = 4  # Of nearly every piece.
_LEAST_CORNER_SIN = 0.5  # The mitre round a sharper corner may be cut off.
_TURN_COS = np.cos(np.radians(20))  # An outline that turns by more has a corner.


def _rings(shapes: Shapes) -> tuple[Array, Indices, Indices]:
    """The points of polygons, with the steel on the left; the ring of each, and the polygon of each ring."""
    shapes = shapely.orient_polygons(shapes)
    # Taking a ring out of its polygon is slow, and needless if it is the only one.
    holed = np.flatnonzero(shapely.get_num_interior_rings(shapes) > 0)
    rings, of_holed = shapely.get_rings(shapes[holed], return_index=True)
    shapes[holed] = None
    plain = np.flatnonzero(shapely.get_num_coordinates(shapes))
    owner = np.append(plain, holed[of_holed])
    order = np.argsort(owner, kind="stable")
    points, ring = shapely.get_coordinates(np.append(shapes[plain], rings)[order], return_index=True)
    return points, ring, owner[order]


class Borders:
    """Arrays by edge, in order of piece and of ring, with each piece's steel on the left; and by piece.

    `vertex` is the start's number in a curved piece. `firsts` are where each piece's edges begin.
    """

    def __init__(self, pieces: Sequence[Piece]) -> None:
        self.pieces = pieces
        self.flat = np.array([piece.flat for piece in pieces], bool)
        self.thickness, self.reach, self.shift = (
            np.array([(p.thickness_mm, p.reach_mm, p.shift_mm) for p in pieces]).reshape(-1, 3).T.copy()
        )
        self.area = areas_of(pieces)
        self.body = np.array([piece.body for piece in pieces], np.int64)
        self.shapes, self.frames = shapes_of(pieces)

        points, ring, owner = _rings(self.shapes)
        unrepeated = np.flatnonzero(ring[:-1] == ring[1:])
        ring, count = ring[unrepeated], len(owner)
        frames = self.frames[owner[ring]]
        columns = [(owner[ring], ring, in_space(points[unrepeated], frames), frames[:, 3], 0 * ring)]
        for number in np.flatnonzero(~self.flat).tolist():
            piece = pieces[number]
            normals = vertex_normals(piece.vertices, piece.triangles)
            for loop in piece.loops:
                columns.append(
                    (0 * loop + number, 0 * loop + count, piece.vertices[loop], normals[loop], loop)
                )
                count += 1
        joined = [np.concatenate(column) for column in zip(*columns, strict=True)]
        order = np.argsort(joined[0], kind="stable")
        self.piece, ring, self.starts, self.start_normals, self.vertex = (column[order] for column in joined)

        new = np.diff(ring, prepend=-1) != 0
        self.ring, self.ring_firsts = new.cumsum() - 1, np.append(np.flatnonzero(new), len(ring))
        self.next = np.arange(len(ring)) + 1
        self.next[self.ring_firsts[1:] - 1] = self.ring_firsts[:-1]
        self.previous = np.argsort(self.next)
        self.firsts = np.searchsorted(self.piece, np.arange(len(pieces) + 1))
        self.ends = self.starts[self.next]
        self.lengths, self.tangents = norm(self.ends - self.starts), mesh.unit(self.ends - self.starts)
        self.normals = mesh.unit(self.start_normals + self.start_normals[self.next])
        self.outward = mesh.unit(np.cross(self.tangents, self.normals))
        self.width = 2 * self.area / np.maximum(np.bincount(self.piece, self.lengths, len(pieces)), 1.0)

    def extended(self, more: Borders) -> Borders:
        """With more pieces, which are numbered on from these."""
        both, edges = object.__new__(Borders), len(self.piece)
        both.pieces = [*self.pieces, *more.pieces]
        moved = {
            "piece": len(self.pieces),
            "ring": len(self.ring_firsts) - 1,
            "next": edges,
            "previous": edges,
        }
        for name, own in vars(self).items():
            if name.endswith("firsts"):
                vars(both)[name] = np.append(own[:-1], getattr(more, name) + edges)
            elif isinstance(own, np.ndarray):
                added = getattr(more, name)
                vars(both)[name] = np.concatenate([own, added + moved[name] if name in moved else added])
        return both

    def at(self, edges: Indices, shares: Array) -> Array:
        starts = self.starts.take(edges, axis=0)
        return np.asarray(starts + (self.ends.take(edges, axis=0) - starts) * shares[:, None])

    def boxes(self, margin: Array | float) -> Array:
        return boxes_of(np.stack([self.starts, self.ends], axis=1), margin)

    @cached_property
    def extents(self) -> Array:
        """The box round each piece's border."""
        return np.stack(mesh.ranges(self.piece, self.starts, self.starts, len(self.flat)), axis=1)

    def rings_of(self, piece: int) -> tuple[Array, ...]:
        first, last = self.ring[self.firsts[piece]], self.ring[self.firsts[piece + 1] - 1]
        return tuple(
            self.starts[self.ring_firsts[k] : self.ring_firsts[k + 1]] for k in range(first, last + 1)
        )

    @cached_property
    def _corners(self) -> list[bool]:
        return list((dots(self.tangents, self.tangents[self.previous]) < _TURN_COS).tolist())

    def sides_of(self, piece: int) -> list[list[int]]:
        """The edges of its outline from each corner to the next."""
        first = int(self.firsts[piece])
        sides: list[list[int]] = [[]]
        for edge in range(first, self.ring_firsts[self.ring[first] + 1]):
            if self._corners[edge]:
                sides.append([])
            sides[-1].append(edge)
        return sides if len(sides) == 1 else [*sides[1:-1], sides[-1] + sides[0]]


class Targets:
    """What an edge can land on: each plane piece, and then each triangle of the curved ones."""

    def __init__(self, borders: Borders) -> None:
        self._borders = borders
        flat, curved = np.flatnonzero(borders.flat), np.flatnonzero(~borders.flat)
        patches = [borders.pieces[k].vertices[borders.pieces[k].triangles] for k in curved.tolist()]
        corners = np.concatenate([np.empty((0, 3, 3)), *patches])
        vectors = normal_areas(corners)
        real = norm(vectors) > mesh.WELD_MM
        self._corners, self.planes = corners[real], len(flat)
        self.piece = np.append(flat, np.repeat(curved, np.array([len(each) for each in patches], int))[real])
        self.points = np.vstack([borders.frames[flat, 0], self._corners[:, 0]])
        self.normals = np.vstack([borders.frames[flat, 3], mesh.unit(vectors[real])])
        self.boxes = np.vstack([borders.extents[flat], boxes_of(self._corners)])

    def heights(self, targets: Indices, points: Array) -> Array:
        return dots(points - self.points.take(targets, axis=0), self.normals.take(targets, axis=0))

    def over(
        self, targets: Indices, starts: Array, ends: Array, margins: Array
    ) -> tuple[Indices, Array, Array]:
        """The stretches of segments that lie over their targets: each one's row, and ends from 0 to 1."""
        found = []
        for within, chosen in (
            (self._over_planes, targets < self.planes),
            (self._over_triangles, targets >= self.planes),
        ):
            rows, low, high = within(targets[chosen], starts[chosen], ends[chosen], margins[chosen])
            found.append((np.flatnonzero(chosen)[rows], low, high))
        rows, low, high = (np.concatenate(column) for column in zip(*found, strict=True))
        real = high > low
        return rows[real], low[real], high[real]

    def _over_planes(
        self, targets: Indices, starts: Array, ends: Array, margins: Array
    ) -> tuple[Indices, Array, Array]:
        pieces, which = np.unique(self.piece[targets], return_inverse=True)
        widest = np.zeros(len(pieces))
        np.maximum.at(widest, which, margins)
        pieces, margins = pieces[which], widest[which]
        low, high, inside, sure = self._over_quadrilaterals(pieces, starts, ends, margins)
        rest = np.flatnonzero(~sure)
        inside[rest], (rows, first, last) = self._over_polygons(
            pieces[rest], starts[rest], ends[rest], margins[rest]
        )
        whole, partly = np.flatnonzero(inside), np.flatnonzero(sure & ~inside)
        rows, low, high = (
            np.append(partly, rest[rows]),
            np.append(low[partly], first),
            np.append(high[partly], last),
        )
        order = np.argsort(rows, kind="stable")
        return (
            np.append(whole, rows[order]),
            np.append(0.0 * whole, low[order]),
            np.append(0.0 * whole + 1, high[order]),
        )

    def _over_quadrilaterals(
        self, pieces: Indices, starts: Array, ends: Array, margins: Array
    ) -> tuple[Array, Array, Mask, Mask]:
        """Most pieces have four blunt corners, and are then all that lies within their four sides.

        Returns each stretch's ends, whether it is the whole segment, and whether the answer holds: not for
        any other shape, nor for a segment that ends just on a side.
        """
        borders = self._borders
        sharp = dots(borders.tangents, borders.outward[borders.previous]) > -_LEAST_CORNER_SIN
        plain = (np.diff(borders.firsts) == _SIDES) & (
            np.bincount(borders.piece, sharp, len(borders.flat)) == 0
        )
        sure, inside = plain[pieces], np.ones(len(pieces), bool)
        low, high = np.zeros(len(pieces)), np.ones(len(pieces))
        levels, firsts = dots(borders.starts, borders.outward), borders.firsts[pieces]
        for side in range(_SIDES):
            edges = firsts + side * sure
            outward, limit = borders.outward.take(edges, axis=0), levels[edges] + margins
            first, last = limit - dots(starts, outward), limit - dots(ends, outward)
            sure &= np.minimum(np.abs(first), np.abs(last)) > mesh.ROUNDING_MM
            inside &= (first > 0) & (last > 0)
            crossing = first / np.where(first == last, 1.0, first - last)
            np.maximum(low, np.where(last < 0, 1.0, crossing), out=low, where=first < 0)
            np.minimum(high, np.where(first < 0, 0.0, crossing), out=high, where=last < 0)
        return low, high, inside, sure

    def _over_polygons(
        self, pieces: Indices, starts: Array, ends: Array, margins: Array
    ) -> tuple[Mask, tuple[Indices, Array, Array]]:
        """Which segments lie wholly over their pieces, and the stretches of the others."""
        frames = self._borders.frames[pieces]
        pieces, sample, which = np.unique(pieces, return_index=True, return_inverse=True)
        shapes, widest = self._borders.shapes[pieces], margins[sample]
        shapes[widest > 0] = grown(shapes[widest > 0], widest[widest > 0])
        shapely.prepare(shapes)
        starts, ends = in_frames(starts, frames), in_frames(ends, frames)
        lines, shapes = shapely.linestrings(np.stack([starts, ends], axis=1)), shapes[which]
        inside = shapely.contains_properly(shapes, lines)
        rest = np.flatnonzero(~inside)
        rest = rest[shapely.intersects(shapes[rest], lines[rest])]
        stretches, row = shapely.get_parts(shapely.intersection(lines[rest], shapes[rest]), return_index=True)
        points, stretch = shapely.get_coordinates(stretches, return_index=True)
        row, steps = rest[row], ends - starts
        own = row[stretch]
        shares = dots(points - starts[own], steps[own]) / np.maximum(
            dots(steps[own], steps[own]), mesh.ROUNDING
        )
        return inside, (row, *mesh.ranges(stretch, shares, shares, len(row)))

    def _over_triangles(
        self, targets: Indices, starts: Array, ends: Array, margins: Array
    ) -> tuple[Indices, Array, Array]:
        corners = self._corners[targets - self.planes]
        sides = mesh.unit(corners[:, [1, 2, 0]] - corners)
        # Each corner is cut off square too, or the margin would make a sharp one far longer.
        inward = np.hstack(
            [np.cross(self.normals[targets, None], sides), mesh.unit(sides - sides[:, [2, 0, 1]])]
        )
        corners = np.hstack([corners, corners])
        first, last = (dots(end[:, None] - corners, inward) + margins[:, None] for end in (starts, ends))
        crossing = first / np.where(first == last, 1.0, first - last)
        low = np.where(first < 0, np.where(last < 0, 1.0, crossing), 0.0).max(axis=1, initial=0)
        high = np.where(last < 0, np.where(first < 0, 0.0, crossing), 1.0).min(axis=1, initial=1)
        return np.arange(len(targets)), low, high

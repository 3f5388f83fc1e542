"""The steel that solids share with neighbours that are convex where they meet, for many at once.

Such a neighbour is all that lies behind its faces, so the shared steel is the solid clipped by their planes.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from scantling_geometry.model import Stack
from scantling_geometry.structure.proximity import runs, sums
from scantling_geometry.triangles import mesh
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.graph import groups, spread

_AT_ONCE = 50_000  # Heights of vertices over planes.
_TRIANGLES_AT_ONCE = 15_000  # So that the work stays in the processor's cache.
_SAMPLES = 8
_MOST_HEIGHTS = 100_000  # Of one solid's vertices over its own planes. With more it is curved.
_DEEPEST = 3  # How many neighbours may share the same steel with a solid.
_DUST_MM2, _DUST_MM3 = 1e-8, 1e-6
_GROWN = np.array([[-mesh.ROUNDING_MM], [mesh.ROUNDING_MM]])  # So that a box round one face has a volume.


def _heights(solids: Stack, solid: Indices, planes: Array, most: int | None = None) -> tuple[Array, Array]:
    """The least and the greatest of each solid's vertices over a plane, or of some that are spread evenly."""
    points = np.diff(solids.first_vertex)[solid]
    counts, lowest, highest = np.minimum(points, most or points), np.empty(len(solid)), np.empty(len(solid))
    for alike in groups(counts):
        count = int(counts[alike[0]])
        for rows in np.array_split(alike, min(len(alike) * count // _AT_ONCE + 1, len(alike))):
            chosen = solids.first_vertex[solid[rows]] + np.arange(count)[:, None] * (points[rows] // count)
            normals = planes.take(rows, axis=0)[:, :3]
            heights = np.einsum("vni,ni->vn", solids.vertices.take(chosen, axis=0), normals)
            lowest[rows], highest[rows] = heights.min(axis=0), heights.max(axis=0)
    return lowest - planes[:, 3], highest - planes[:, 3]


class Hulls:
    """Of some solids, the planes of the faces that have the whole solid behind them.

    `planes` are a normal and a level, from each solid's entry in `firsts` to the next. A solid is all that
    lies behind them, but for what is within its box in `hollows`: the one round its other faces.
    """

    def __init__(self, solids: Stack, wanted: Indices) -> None:
        counts, planes = np.zeros(len(solids.parts), np.int64), [np.empty((0, 4))]
        self.hollows: Array = np.tile([[np.inf], [-np.inf]], (len(counts), 1, 3))
        for batch in groups(np.diff(solids.first_triangle)[wanted].cumsum() // _TRIANGLES_AT_ONCE):
            own, counts[wanted[batch]], self.hollows[wanted[batch]] = _hulls(solids, wanted[batch])
            planes.append(own)
        self.planes: Array = np.vstack(planes)
        self.firsts: Indices = np.append(0, counts.cumsum())


def _hulls(solids: Stack, wanted: Indices) -> tuple[Array, Indices, Array]:
    """The planes of some solids, how many each has, and their hollows."""
    count, firsts = len(wanted), solids.first_triangle[wanted]
    owners, step = spread(solids.first_triangle[wanted + 1] - firsts)
    rows = firsts[owners] + step
    real = solids.areas[rows] > mesh.ROUNDING_MM
    rows, owners = rows[real], owners[real]
    normals = solids.vectors.take(rows, axis=0) / solids.areas[rows, None]
    corners = [solids.vertices.take(each, axis=0) for each in solids.triangles.take(rows, axis=0).T]
    levels = mesh.dots(normals, corners[0])
    # A guess at which triangles share a plane. One that turns out not to lie in it counts as hollow.
    heights = levels - mesh.dots(normals, solids.boxes[wanted, 0].take(owners, axis=0))
    ways = (normals @ mesh.ASKEW * 1e5).round().astype(np.int64)
    keys = (owners << 32) + ((heights * 1e3).round().astype(np.int64) * 1_000_003 + ways) % (1 << 32)
    _, first, plane = np.unique(keys, return_index=True, return_inverse=True)
    planes, owner = np.column_stack([normals.take(first, axis=0), levels[first]]), owners[first]

    points = solids.first_vertex[wanted + 1] - solids.first_vertex[wanted]
    outer = _heights(solids, wanted[owner], planes, _SAMPLES)[1] <= mesh.ROUNDING_MM
    outer &= (np.bincount(owner, outer, count) * points <= _MOST_HEIGHTS)[owner]
    unsampled = outer & (points > _SAMPLES)[owner]
    outer[unsampled] = _heights(solids, wanted[owner[unsampled]], planes[unsampled])[1] <= mesh.ROUNDING_MM

    hollow, own = ~outer[plane], planes.take(plane, axis=0)
    for corner in corners:
        hollow |= np.abs(mesh.dots(own[:, :3], corner) - own[:, 3]) > mesh.ROUNDING_MM
    corners = [corner.compress(hollow, axis=0) for corner in corners]
    low, high = (extreme.reduce(corners) for extreme in (np.minimum, np.maximum))
    hollows = np.stack(mesh.ranges(owners[hollow], low, high, count), axis=1)
    return planes.compress(outer, axis=0), np.bincount(owner[outer], minlength=count), hollows


@dataclass(frozen=True, eq=False)
class Neighbours:
    """A row for each `solid` and a neighbour, which has the box `reach` in the solid's own coordinates.

    The two are `apart`, or else the neighbour is `convex` there, or neither is known. `planes` are those of
    its faces that cut the solid, from each row's entry in `firsts` to the next.
    """

    solid: Indices
    reach: Array
    apart: Mask
    convex: Mask
    planes: Array
    firsts: Indices

    @classmethod
    def of(cls, solids: Stack, solid: Indices, other: Indices, steps: Array) -> Neighbours:
        """`steps` move each `other` into place."""
        hulls = Hulls(solids, np.unique(other))
        row, step = spread(np.diff(hulls.firsts)[other])
        planes = hulls.planes.take(hulls.firsts[other][row] + step, axis=0)
        planes[:, 3] += mesh.dots(planes[:, :3], steps.take(row, axis=0))
        lowest, highest = _heights(solids, solid[row], planes)
        apart = np.bincount(row[lowest > -mesh.ROUNDING_MM], minlength=len(solid)) > 0
        hollows, boxes = hulls.hollows[other] + steps[:, None] + _GROWN, solids.boxes[solid]
        cuts = highest > mesh.ROUNDING_MM
        firsts = np.append(0, np.bincount(row[cuts], minlength=len(solid)).cumsum())
        return cls(
            solid, solids.boxes[other] + steps[:, None], apart, ~_meet(hollows, boxes), planes[cuts], firsts
        )


def _meet(boxes: Array, others: Array) -> Mask:
    shared = np.minimum(boxes[:, 1], others[:, 1]) - np.maximum(boxes[:, 0], others[:, 0])
    return np.asarray((shared > 0).all(axis=1))


@dataclass(frozen=True, eq=False)
class Chunks:
    """Closed surfaces as loose triangles: `corners` by corner and axis, and the chunk that each is `of`."""

    corners: Array
    of: Indices

    def __getitem__(self, rows: Mask) -> Chunks:
        return Chunks(self.corners.compress(rows, axis=2), self.of[rows])

    def behind(self, planes: Array) -> Chunks:
        """What lies behind each chunk's own plane, with a fan of triangles for a lid."""
        own = planes.T.take(self.of, axis=1)
        x, y, z = self.corners.swapaxes(0, 1)
        heights = x * own[0] + y * own[1] + z * own[2] - own[3]
        below = heights < 0
        count = below.sum(axis=0, dtype=np.int8)
        crossed = np.flatnonzero((count == 1) | (count == 2))
        tip, of = count[crossed] == 1, self.of[crossed]
        # The corner that is alone on its side leads.
        order = ((below[1, crossed] == tip) + 2 * (below[2, crossed] == tip) + np.arange(3)[:, None]) % 3
        flat = self.corners.ravel()
        p, q, r = flat.take(
            (3 * len(self.of) * order + crossed)[:, None] + len(self.of) * np.arange(3)[:, None]
        )
        hp, hq, hr = heights.ravel().take(len(self.of) * order + crossed)
        # Both triangles of an edge must get the very same point, or a later plane could part them.
        a, b = (p * hq - q * hp) / (hq - hp), (p * hr - r * hp) / (hr - hp)
        hubs = np.empty((3, len(planes)))
        hubs[:, of] = a
        lids = np.array([hubs.take(of, axis=1), np.where(tip, b, a), np.where(tip, a, b)])
        found = [
            self[below.all(axis=0)],
            Chunks(np.array([a, np.where(tip, b, q), np.where(tip, p, r)]), of),
            Chunks(np.array([a, r, b]), of)[~tip],
            Chunks(lids, of),
        ]
        return joined(found)

    def facing_along(self) -> Chunks:
        """Without the triangles that are edge on to x, to rounding."""
        (ay, az), (by, bz) = self.corners[1:, 1:] - self.corners[0, 1:]
        return self[np.abs(ay * bz - az * by) > _DUST_MM2]

    def moments(self, count: int) -> Array:
        """Each chunk's volume, and its moments about the origin: shape (n, 4)."""
        (ax, ay, az), (bx, by, bz), (cx, cy, cz) = self.corners
        cones = (ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx)) / 6
        weights = (cones, *(self.corners.sum(axis=0) * (cones / 4)))
        return np.column_stack([sums(self.of, each, count) for each in weights])


def joined(chunks: list[Chunks]) -> Chunks:
    corners = np.concatenate([np.empty((3, 3, 0)), *(each.corners for each in chunks)], axis=2)
    return Chunks(corners, np.concatenate([np.empty(0, np.int64), *(each.of for each in chunks)]))


def shared_steel(
    solids: Stack, centres: Array, neighbours: Neighbours, rows: Indices, jobs: Indices
) -> tuple[Chunks, Indices]:
    """What to add to each job's solid to leave it its own steel, about its centre; and the jobs too tangled.

    `rows` are those with convex neighbours, and `jobs` tell, in rising order, which go together. Steel is
    taken off once for each neighbour, put back for each two that have it, and so on.
    """
    solid = neighbours.solid[rows]
    origins, counts = centres[solid], np.diff(solids.first_triangle)[solid]
    of = spread(counts)[0]
    triangles = solids.triangles.take(runs(solids.first_triangle[solid], counts), axis=0)
    corners = solids.vertices.take(triangles.T, axis=0).swapaxes(1, 2)
    chunks = Chunks(np.subtract(corners, origins.T.take(of, axis=1), order="C"), of)
    last, ends, found = np.arange(len(rows)), np.searchsorted(jobs, jobs, "right"), []
    for _ in range(_DEEPEST):
        chunks = _clipped(Chunks(chunks.corners[::-1], chunks.of), neighbours, rows[last], origins[last])
        found.append(Chunks(chunks.corners, jobs[last][chunks.of]))
        # Each chunk goes on to the later neighbours that reach it.
        later = ends[last] - last - 1
        chunks = chunks[later[chunks.of] > 0]
        later[np.abs(chunks.moments(len(last))[:, 0]) < _DUST_MM3] = 0
        low, high = mesh.ranges(
            chunks.of, chunks.corners.min(axis=0).T, chunks.corners.max(axis=0).T, len(last)
        )
        boxes = np.stack([low + mesh.ROUNDING_MM, high - mesh.ROUNDING_MM], axis=1) + origins[last, None]
        chunk, step = spread(later)
        near = _meet(boxes[chunk], neighbours.reach[rows[last[chunk] + step + 1]])
        sizes, chunk = np.bincount(chunks.of, minlength=len(last)), chunk[near]
        copied = np.argsort(chunks.of, kind="stable")[runs((sizes.cumsum() - sizes)[chunk], sizes[chunk])]
        chunks, last = (
            Chunks(chunks.corners.take(copied, axis=2), spread(sizes[chunk])[0]),
            last[chunk] + step[near] + 1,
        )
    return joined(found), np.unique(jobs[last])


def _clipped(chunks: Chunks, neighbours: Neighbours, rows: Indices, origins: Array) -> Chunks:
    """Each chunk within the neighbour of its row."""
    counts, done = np.diff(neighbours.firsts)[rows], []
    for turn in range(counts.max(initial=0)):
        if not (going := counts[chunks.of] > turn).all():
            done.append(chunks[~going])
            chunks = chunks[going]
        planes = neighbours.planes.take(neighbours.firsts[rows] + turn, axis=0, mode="clip")
        planes[:, 3] -= mesh.dots(planes[:, :3], origins)
        chunks = chunks.behind(planes)
    return joined([*done, chunks])

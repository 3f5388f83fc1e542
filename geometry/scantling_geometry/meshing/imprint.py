"""One network of vertices and links that all mid-surfaces share.

This does the work of a kernel's `fragment`, in a bounded time, and joins whatever lies within a tolerance, so
that a hairline gap cannot leave a web unconnected.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from scantling_geometry.meshing.ragged import batches, chopped, flattened, norms
from scantling_geometry.meshing.sheets import ROUNDING, Atlas
from scantling_geometry.triangles.mesh import dots, plane_cross
from scantling_solver.arrays import Array, Indices
from scantling_solver.graph import spread

LEAST_CROSSING_SINE = 1e-2  # Lines that run along each other cross anywhere, by rounding.
SEARCH_STEP_MM = 500.0
SNAPPING_ROUNDS, UNTANGLING_ROUNDS = 3, 10
_SHEETS_IN_A_ROW = 256


@dataclass(frozen=True, eq=False)
class Network:
    """`links` are straight lines as ordered pairs of `vertices`, and `owners` their sheets, ascending."""

    vertices: Array
    links: Indices
    owners: Indices


def join(atlas: Atlas, lines: Array, owners: Indices, tolerance_mm: float) -> Network:
    """Split the sheets' boundaries, and the lines on the sheets that own them, wherever they meet."""
    segments = np.concatenate([lines, atlas.boundary])
    inner = np.arange(len(segments)) < len(lines)
    owners = np.concatenate([owners, spread(atlas.counts)[0]])
    crossings, crossed = _crossings(atlas, segments, owners)
    # Of points that merge, those on the plating stay where they are, and junctions before free corners.
    points = np.concatenate([crossings, segments.reshape(-1, 3)])
    on = np.concatenate([crossed, np.repeat(owners, 2)])
    kinds = np.concatenate([np.zeros(len(crossings)), np.repeat(np.where(inner, 1, 2), 2)])
    vertices = _thinned(points[np.lexsort([on, kinds, ~atlas.plating[on]])], tolerance_mm)
    tree = KDTree(vertices)
    ends = np.asarray(tree.query(segments)[1])
    links, owners = _chained(segments, ends, owners, tree, tolerance_mm)
    # Snapping moves lines, which may then pass other vertices or cross other lines.
    for _ in range(SNAPPING_ROUNDS):
        crossings = _crossings(atlas, vertices[links], owners)[0]
        crossings = crossings[tree.query(crossings)[0] > tolerance_mm]
        if len(crossings):
            vertices = np.vstack([vertices, _thinned(crossings, tolerance_mm)])
            tree = KDTree(vertices)
        before = links
        links, owners = _chained(vertices[links], links, owners, tree, tolerance_mm)
        if np.array_equal(before, links):
            break
    return _untangled(atlas, Network(vertices, links, owners))


def _untangled(atlas: Atlas, network: Network) -> Network:
    """Where two links still cross in a sheet's plane, one is led through the nearest end of the other.

    In space they may miss each other by more than the tolerance, as chords of a curved plate do.
    """
    vertices, links, owners = network.vertices, network.links, network.owners
    for _ in range(UNTANGLING_ROUNDS):
        flat = atlas.flat_vertices(np.repeat(owners, 2), links.ravel(), vertices).reshape(-1, 2, 2)
        pairs = _crossing_pairs(flat, owners, 0.0)[0]
        pairs = pairs[(links[pairs[:, 0], :, None] != links[pairs[:, 1], None]).all(axis=(1, 2))]
        if not len(pairs):
            break
        bent, ends = pairs[:, [0, 0, 1, 1]], links[pairs[:, ::-1]].reshape(-1, 4)
        points = flat[pairs[:, ::-1]].reshape(-1, 4, 1, 2)
        detours = norms(flat[bent] - points).sum(axis=2) - norms(flat[bent, 1] - flat[bent, 0])
        best = np.arange(len(pairs)), detours.argmin(axis=1)
        keys = links @ (len(vertices), 1)
        led, once = np.unique(keys[bent[best]], return_index=True)
        hit = np.isin(keys, led)
        through = np.repeat(ends[best][once][np.searchsorted(led, keys[hit])], 2)
        halves = np.sort(np.column_stack([links[hit].ravel(), through]), axis=1)
        links, owners = _distinct(
            np.vstack([links[~hit], halves]),
            np.append(owners[~hit], np.repeat(owners[hit], 2)),
            len(vertices),
        )
    return Network(vertices, links, owners)


def _distinct(links: Indices, owners: Indices, count: int) -> tuple[Indices, Indices]:
    keys, numbers = np.unique(links @ (count, 1), return_inverse=True)
    owners, numbers = np.divmod(np.unique(owners * len(keys) + numbers), max(len(keys), 1))
    return np.column_stack(np.divmod(keys[numbers], count)), owners


def _crossings(atlas: Atlas, segments: Array, owners: Indices) -> tuple[Array, Indices]:
    """The points at which segments on one sheet cross, and that sheet."""
    flat = atlas.flat(np.repeat(owners, 2), segments.reshape(-1, 3)).reshape(-1, 2, 2)
    pairs, shares = _crossing_pairs(flat, owners, LEAST_CROSSING_SINE)
    first = segments[pairs[:, 0]]
    return first[:, 0] + shares[:, None] * (first[:, 1] - first[:, 0]), owners[pairs[:, 0]]


def _crossing_pairs(flat: Array, owners: Indices, least_sine: float) -> tuple[Indices, Array]:
    """The pairs of segments that cross on a sheet, and at what share of the way along the first."""
    # Every sheet has a tile of one plane, so that one index serves them all.
    tiles = 3 * np.abs(flat).max(initial=1.0) * np.column_stack(np.divmod(owners, _SHEETS_IN_A_ROW))
    lines = shapely.linestrings(flat + tiles[:, None])
    index = shapely.STRtree(lines)
    pairs, along = [np.empty((0, 2), np.int64)], [np.empty(0)]
    for batch in batches(np.full(len(lines), 8)):
        i, j = index.query(lines[batch])
        i = i + batch.start
        i, j = i[i < j], j[i < j]
        u, v, w = flat[i, 1] - flat[i, 0], flat[j, 1] - flat[j, 0], flat[j, 0] - flat[i, 0]
        turn = plane_cross(u, v)
        clear = np.abs(turn) > max(least_sine, ROUNDING) * norms(u) * norms(v)
        shares = np.array([plane_cross(w, v), plane_cross(w, u)])[:, clear] / turn[clear]
        within = (np.minimum(shares, 1 - shares) > np.finfo(np.float32).eps).all(axis=0)
        pairs.append(np.column_stack([i, j])[clear][within])
        along.append(shares[0, within])
    return np.concatenate(pairs), np.concatenate(along)


def _thinned(points: Array, tolerance_mm: float) -> Array:
    """Drop each point that is within the tolerance of an earlier one that stays."""
    rounded = points.round(4)
    order = np.lexsort(rounded.T)
    first = np.append(True, np.diff(rounded[order], axis=0).any(axis=1))
    points = points[np.sort(order[first])]
    stays = [True] * len(points)
    pairs = KDTree(points).query_pairs(tolerance_mm, output_type="ndarray")
    for earlier, later in pairs[np.argsort(pairs[:, 0])].tolist():
        if stays[earlier]:
            stays[later] = False
    return np.asarray(points[stays])


def passed(segments: Array, tree: KDTree, tolerance_mm: float) -> tuple[Indices, Indices, Array]:
    """The tree's points that lie near segments: the segment, the point, and its share of the way along."""
    pieces, row = chopped(segments, max(SEARCH_STEP_MM, tolerance_mm))
    reach = norms(pieces[:, 1] - pieces[:, 0]) / 2 + 2 * tolerance_mm
    found = [(row[:0], row[:0], np.empty(0))]
    for batch in batches(np.full(len(pieces), 8)):
        near, counts = flattened(list(tree.query_ball_point(pieces[batch].mean(axis=1), reach[batch])))
        segment = np.repeat(row[batch], counts)
        spans = segments[segment, 1] - segments[segment, 0]
        spokes = tree.data[near] - segments[segment, 0]
        share = dots(spokes, spans) / np.maximum(dots(spans, spans), 1e-300)
        close = norms(spokes - share.clip(0, 1)[:, None] * spans) <= tolerance_mm
        found.append((segment[close], near[close], share[close]))
    segment, near, share = map(np.concatenate, zip(*found, strict=True))
    once = np.unique(segment * tree.n + near, return_index=True)[1]
    return segment[once], near[once], share[once]


def _chained(
    segments: Array, ends: Indices, owners: Indices, tree: KDTree, tolerance_mm: float
) -> tuple[Indices, Indices]:
    """Each segment as a chain of links through every vertex that it passes: the same chain on every sheet."""
    real = ends[:, 0] != ends[:, 1]
    segments, ends, owners = segments[real], ends[real], owners[real]
    _, once, copy = np.unique(
        ends.min(axis=1) * tree.n + ends.max(axis=1), return_index=True, return_inverse=True
    )
    segments, ends = segments[once], ends[once]
    row, vertex, share = passed(segments, tree, tolerance_mm)
    between = (share > 0) & (share < 1) & (vertex != ends[row, 0]) & (vertex != ends[row, 1])
    row = np.concatenate([row[between], np.repeat(np.arange(len(ends)), 2)])
    order = np.lexsort([np.concatenate([share[between], np.tile([0.0, 1.0], len(ends))]), row])
    chain = np.concatenate([vertex[between], ends.ravel()])[order]
    counts = np.bincount(row, minlength=len(ends))
    which, place = spread(counts[copy] - 1)
    at = (np.cumsum(counts) - counts)[copy][which] + place
    return _distinct(np.sort(np.column_stack([chain[at], chain[at + 1]]), axis=1), owners[which], tree.n)

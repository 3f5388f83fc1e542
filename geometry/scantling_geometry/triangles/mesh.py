"""Measures and connectivity of triangle meshes. numpy alone: scipy takes too long to import."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from scantling_geometry.model import Part, Stack
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.facets import area_vectors, areas
from scantling_solver.graph import components, groups

# No face that anyone draws is square to this, so it tells a normal from its opposite.
ASKEW = np.array([0.8191, 0.4973, 0.2859])
# Of a grid's step. Irregular, so that no ray runs along an edge or a crack on the centre line.
RAY_OFFSET = 0.4871
SMOOTH = np.cos(np.radians(25))  # Neighbouring facets of one curved face turn by less than this.
WELD_MM = 0.01  # Vertices this close are one.
MERGED_MM, MERGED_SHARE = 1e-3, 2e-6  # Within one part: a length, but at most this share of its size.
ROUNDING, ROUNDING_MM = 1e-9, 1e-6  # A share, and a length, that may as well be zero.
THIN = 0.06  # A plate's thickness is less than this share of its breadth.
_BLOCK = 16_384
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)  # Fibonacci hashing's multiplier.


def cone_volumes(vertices: Array, triangles: Indices, apex: Array) -> Array:
    """Signed volume between each triangle and the apex."""
    heights = vertices[triangles[:, 0]] - apex
    return np.asarray((area_vectors(vertices, triangles) * heights).sum(axis=1) / 3)


def surface_area(part: Part) -> float:
    return float(areas(part.vertices[part.triangles]).sum())


def volume(part: Part) -> float:
    """The volume that the triangles enclose."""
    return float(cone_volumes(part.vertices, part.triangles, part.vertices[0]).sum())


def centroid(part: Part) -> Array:
    """The centre of a solid's volume or of a sheet's area."""
    corners = part.vertices[part.triangles].sum(axis=1)
    if part.solid:
        apex = part.vertices[0]
        centres, weights = (corners + apex) / 4, cone_volumes(part.vertices, part.triangles, apex)
    else:
        centres, weights = corners / 3, areas(part.vertices[part.triangles])
    return np.asarray(np.average(centres, axis=0, weights=weights))


def mean_thickness(part: Part) -> float:
    """Of a thin solid, whose surface is nearly all its two sides."""
    return 2 * volume(part) / surface_area(part)


def stack(parts: Sequence[Part]) -> tuple[Array, Indices, Indices]:
    """The parts' vertices and triangles as one mesh, and the part that owns each triangle."""
    whole = Stack(parts)
    return whole.vertices, whole.triangles, whole.owners


def blocks(whole: Stack) -> Iterator[slice]:
    """Rows of triangles, in whole parts and few enough that work on them stays in the processor's cache."""
    firsts = whole.first_triangle
    starts = firsts[np.searchsorted(firsts, np.arange(0, firsts[-1], _BLOCK))]
    return (slice(*ends) for ends in pairwise(dict.fromkeys([*starts.tolist(), int(firsts[-1])])))


def compact(vertices: Array, triangles: Indices) -> tuple[Array, Indices]:
    """The same triangles with only the vertices that they use."""
    used, renumbered = np.unique(triangles, return_inverse=True)
    return vertices[used], renumbered.reshape(-1, 3)


def distinct_rows(rows: Array | Indices) -> tuple[Indices, Indices]:
    """The first of each kind of row, in sorted order, and which kind each row is."""
    order = np.lexsort(rows.T[::-1])
    ordered, new = rows[order], np.ones(len(rows), bool)
    new[1:] = (ordered[1:] != ordered[:-1]).any(axis=1)
    which = np.empty(len(rows), np.int64)
    which[order] = new.cumsum() - 1
    return order[new], which


def merge_points(points: Array, tolerance: float) -> tuple[Array, Indices]:
    """The distinct points, and which of them each given point is.

    Coordinates are clustered axis by axis, because rounding would part neighbours across a grid line.
    """
    # A model in metres read as millimetres must survive until the size check names its unit.
    tolerance = min(tolerance, MERGED_SHARE * float(np.ptp(points, axis=0).max()))
    order = np.argsort(points, axis=0)
    steps = np.diff(np.take_along_axis(points, order, axis=0), axis=0, prepend=-np.inf) > tolerance
    ranks = np.empty_like(order)
    np.put_along_axis(ranks, order, steps.cumsum(axis=0), axis=0)
    distinct, which = distinct_rows(ranks[:, ::-1])
    return points[distinct], which


def weld(vertices: Array, triangles: Indices, tolerance: float = MERGED_MM) -> tuple[Array, Indices]:
    """Share coincident vertices and drop the triangles that collapse."""
    points, which = merge_points(vertices, tolerance)
    welded = which[triangles]
    return points, welded[not_collapsed(welded)]


def not_collapsed(triangles: Indices) -> Mask:
    return np.asarray((triangles != triangles[:, [1, 2, 0]]).all(axis=1))


def same_corners(triangles: Indices) -> Indices:
    """One number for each set of triangles that coincide."""
    first, second, third = np.sort(triangles, axis=1).T
    return np.asarray((np.unique(edge_keys(first, second), return_inverse=True)[1] << 32) + third)


def without_repeats(triangles: Indices) -> Indices:
    return triangles[np.sort(np.unique(same_corners(triangles), return_index=True)[1])]


def half_edges(triangles: Indices) -> tuple[Indices, Indices]:
    """Start and end vertices of every triangle's sides; side k of triangle t is number 3 t + k."""
    return triangles.ravel(), triangles.take([1, 2, 0], axis=1).ravel()


def sides(triangles: Indices) -> Indices:
    """The `half_edges` as rows of two vertices."""
    return np.column_stack(half_edges(triangles))


def edge_keys(starts: Indices, ends: Indices) -> Indices:
    """One number for each edge, whichever way it is walked."""
    return np.asarray((np.minimum(starts, ends) << 32) + np.maximum(starts, ends))


def is_closed(triangles: Indices) -> bool:
    """Whether every edge is walked as often one way as the other."""
    starts, ends = half_edges(triangles)
    return np.array_equal(np.sort((starts << 32) + ends), np.sort((ends << 32) + starts))


def run_lengths(*columns: Indices) -> Indices:
    """For each row of sorted columns, how many are the same as it."""
    firsts = np.flatnonzero(np.diff(columns, prepend=-1).any(axis=0))
    counts = np.diff(firsts, append=len(columns[0]))
    return np.repeat(counts, counts)


def _sorted_sides(triangles: Indices) -> tuple[Indices, Indices]:
    """Half-edges sorted by edge, and a number for each that only those of its edge share."""
    starts, ends = half_edges(triangles)
    low, step = np.minimum(starts, ends).astype(np.int64, copy=False), np.abs(starts - ends)
    keys = low << int(step.max(initial=0)).bit_length()
    keys += step
    side_bits = len(keys).bit_length()
    if int(keys.max(initial=0)).bit_length() + side_bits >= np.iinfo(np.int64).bits:
        order = np.argsort(keys, kind="stable")
        return order, keys[order]
    # Sorting numbers that end in their own place is several times quicker than argsort.
    keys <<= side_bits
    keys += np.arange(len(keys))
    keys.sort()
    return keys & ((1 << side_bits) - 1), keys >> side_bits


def sides_by_edge(triangles: Indices) -> tuple[Indices, Indices]:
    """Half-edges sorted by edge, and for each how many share its edge."""
    order, keys = _sorted_sides(triangles)
    return order, run_lengths(keys)


def neighbouring_sides(triangles: Indices) -> Indices:
    """Pairs of half-edges on the edges that exactly two triangles share."""
    order, keys = _sorted_sides(triangles)
    new = np.ones(len(keys) + 1, bool)
    new[1:-1] = keys[1:] != keys[:-1]
    first = np.zeros(len(keys) + 1, bool)
    first[1:-1] = new[:-2] & ~new[1:-1] & new[2:]
    return np.asarray(order[first[1:] | first[:-1]].reshape(-1, 2))


def free_sides(triangles: Indices) -> Indices:
    """The half-edges on the edges of an odd number of triangles."""
    order, sharing = sides_by_edge(triangles)
    return np.asarray(order[sharing % 2 == 1])


def agreeing(count: int, pairs: Indices, opposed: Mask) -> tuple[Mask, Indices]:
    """Which of `count` things to turn over so that no pair is opposed, and the group of each.

    Each thing stands twice in one graph, as it is and turned over. A group then falls into two
    components, one for each way up, and the lower-numbered one is taken.
    """
    first, second = pairs.T
    links = np.hstack([[first, second + count * opposed], [first + count, second + count * ~opposed]]).T
    upright, turned = components(2 * count, links).reshape(2, count)
    return turned < upright, np.unique(np.minimum(upright, turned), return_inverse=True)[1]


def turned_over(triangles: Indices, which: Mask) -> Indices:
    return np.where(which[:, None], triangles[:, ::-1], triangles)


def wound_alike(triangles: Indices) -> tuple[Indices, Indices]:
    """The triangles with neighbours facing the same way, and the patch that each belongs to."""
    pairs = neighbouring_sides(triangles)
    starts = sides(triangles)[pairs, 0]
    turn, patch = agreeing(len(triangles), pairs // 3, starts[:, 0] == starts[:, 1])
    return turned_over(triangles, turn), patch


def connected_parts(solid: Part) -> list[Part]:
    """The pieces that share no vertex."""
    piece = components(len(solid.vertices), sides(solid.triangles))[solid.triangles[:, 0]]
    return [Part(*compact(solid.vertices, solid.triangles[faces]), solid.label) for faces in groups(piece)]


def ranges(labels: Indices, low: Array, high: Array, count: int) -> tuple[Array, Array]:
    """The least `low` and the greatest `high` of each label."""
    least, greatest = np.full((count, *low.shape[1:]), np.inf), np.full((count, *low.shape[1:]), -np.inf)
    # A column at a time, for which numpy has a loop that is many times quicker.
    for column in np.ndindex(low.shape[1:]):
        np.minimum.at(least[:, *column], labels, low[:, *column])
        np.maximum.at(greatest[:, *column], labels, high[:, *column])
    return least, greatest


def dots(a: Array, b: Array) -> Array:
    """Along the last axis."""
    return np.asarray(np.einsum("...i,...i->...", a, b))


def plane_cross(a: Array, b: Array) -> Array:
    """Of the first two coordinates, along the last axis."""
    return np.asarray(a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0])


def fingerprints(columns: Iterable[Array]) -> Indices:
    """One number for each row of these whole numbers. Unlike rows share one by a chance of 2⁻⁶⁴."""
    mixed = np.zeros(1, np.uint64)
    for column in columns:
        mixed = (mixed + column.astype(np.int64).view(np.uint64)) * _GOLDEN
        mixed ^= mixed >> 29
    return mixed.view(np.int64)


def norms(vectors: Array) -> Array:
    """The lengths of vectors along the last axis. numpy sums along so short an axis far more slowly."""
    squares = np.square(vectors)
    return np.asarray(np.sqrt(sum((squares[..., k] for k in range(1, squares.shape[-1])), squares[..., 0])))


def unit(vectors: Array) -> Array:
    """Vectors of length one; those of no length stay so."""
    return np.asarray(vectors / np.maximum(norms(vectors), 1e-300)[..., None])


def weighted_median(values: Array, weights: Array, share: float = 0.5) -> float:
    """The value below which this share of the weight lies."""
    order = np.argsort(values)
    return float(values[order[np.searchsorted(weights[order].cumsum(), share * weights.sum())]])

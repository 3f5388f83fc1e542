"""Searches among many boxes, and sums over ragged rows."""

import numpy as np
import shapely

from scantling_geometry.triangles.mesh import dots
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.graph import spread

_SLAB_MM = 1500.0  # The index is of y and z, within slabs of x about this long.
_MOST_SLABS = 400
_QUERIES_AT_ONCE = 50_000


def dot_at(first: Array, rows: Indices, second: Array, other_rows: Indices) -> Array:
    """Of some rows of each, which `take` gathers several times as fast as an index does."""
    return dots(first.take(rows, axis=0), second.take(other_rows, axis=0))


def norm(vectors: Array) -> Array:
    return np.asarray(np.sqrt(dots(vectors, vectors)))


def sums(labels: Indices, values: Array, count: int = 0) -> Array:
    return np.bincount(labels, values, count).astype(float)


def runs(firsts: Indices, counts: Indices) -> Indices:
    """So many numbers on from each of the `firsts`, end to end."""
    return np.asarray(np.repeat(firsts - counts.cumsum() + counts, counts) + np.arange(counts.sum()))


def among(keys: Indices, known: Indices) -> Mask:
    """As `np.isin`, which is slow for keys that lie far apart."""
    known = np.append(np.sort(known), -1)
    return np.asarray(known[np.searchsorted(known[:-1], keys)] == keys)


def least_of_each(labels: Indices, *keys: Array) -> Indices:
    """For each distinct label, the row with the least keys. The first key decides first."""
    order = np.lexsort((*keys[::-1], labels))
    return np.asarray(order[np.flatnonzero(np.diff(labels[order], prepend=-1))])


def boxes_of(points: Array, margin: Array | float = 0.0) -> Array:
    """The box, of shape (2, 3), around each row of points."""
    margins = np.asarray(margin)[..., None]
    # numpy is slow to reduce along a short axis in the middle.
    by_point = np.ascontiguousarray(points.swapaxes(0, 1))
    return np.stack([by_point.min(axis=0) - margins, by_point.max(axis=0) + margins], axis=1)


def box_pairs(first: Array, second: Array, kinds: tuple[Indices, Indices] | None = None) -> Indices:
    """The positions, of shape (2, n), of the boxes that overlap. With `kinds`, only of those of one kind."""
    if not len(first) or not len(second):
        return np.empty((2, 0), np.int64)
    low = np.minimum(first[:, 0].min(axis=0), second[:, 0].min(axis=0))
    size = np.maximum(first[:, 1].max(axis=0), second[:, 1].max(axis=0)) - low + 1
    slab = max(_SLAB_MM, size[0] / _MOST_SLABS)

    def laid_out(boxes: Array, kind: Indices | None) -> tuple[Indices, Indices, Array]:
        start, end = ((boxes[:, :, 0] - low[0]) // slab).astype(np.int64).T
        rows, step = spread(end - start + 1)
        shift = np.column_stack(
            [(start[rows] + step) * size[1], 0 * rows if kind is None else kind[rows] * size[2]]
        )
        # The index sees only the box round a shape, and a diagonal is the quickest shape to make.
        return rows, step, shapely.linestrings(boxes[:, :, 1:].take(rows, axis=0) + shift[:, None])

    rows, steps, outlines = laid_out(first, kinds[0] if kinds else None)
    same = first is second and (not kinds or kinds[0] is kinds[1])
    other_rows, other_steps, others = (
        (rows, steps, outlines) if same else laid_out(second, kinds[1] if kinds else None)
    )
    (aft, fore), (other_aft, other_fore) = first[:, :, 0].T.copy(), second[:, :, 0].T.copy()
    tree, found = shapely.STRtree(others), []
    for start in range(0, len(rows), _QUERIES_AT_ONCE):
        i, j = tree.query(outlines[start : start + _QUERIES_AT_ONCE])
        i = i + start
        first_slab = (steps[i] == 0) | (other_steps[j] == 0)
        i, j = rows[i[first_slab]], other_rows[j[first_slab]]
        meet = (aft[i] <= other_fore[j]) & (other_aft[j] <= fore[i])
        found.append(np.array([i[meet], j[meet]]))
    return np.hstack(found)


def merged_spans(labels: Indices, low: Array, high: Array) -> tuple[Indices, Array, Array]:
    """The union of each label's intervals within 0 to 1: a row of each, and its ends."""
    rank = np.unique(labels, return_inverse=True)[1]
    order = np.lexsort((low, rank))
    reached = np.maximum.accumulate((high + 2 * rank)[order])
    firsts = np.flatnonzero((low + 2 * rank)[order] > np.concatenate([[-1.0], reached[:-1]]))
    if not len(firsts):
        return order, low, high
    return order[firsts], low[order[firsts]], np.maximum.reduceat(high[order], firsts)

"""Which boxes overlap which. Boxes have the shape (6, n): their lowest x, y and z, then their highest."""

from collections.abc import Sequence

import numpy as np

from scantling_geometry.readers.ocx.ragged import Ragged
from scantling_solver.arrays import Array, Indices, Mask

_MOST_PAIRS = 1 << 16  # Up to so many, it is quickest to try them all.
_OUTWARD = np.array([[-1.0], [-1.0], [-1.0], [1.0], [1.0], [1.0]])


def boxes_of(corners: Array) -> Array:
    """Around each set of points, given in the shape (n, points, 3)."""
    by_axis = corners.transpose(1, 2, 0).copy()
    return np.concatenate([by_axis.min(axis=0), by_axis.max(axis=0)])


def boxes_of_triangles(vertices: Array, triangles: Indices) -> Array:
    boxes = np.empty((6, len(triangles)))
    corners = triangles.T.copy()
    for axis, values in enumerate(vertices.T.copy()):
        along = values.take(corners)
        boxes[axis], boxes[axis + 3] = along.min(axis=0), along.max(axis=0)
    return boxes


def boxes_around(sets: Sequence[Array]) -> Array:
    """The same for sets of any sizes."""
    if not sets:
        return np.empty((6, 0))
    runs = Ragged(sets)
    corners = [extreme.reduceat(runs.values, runs.firsts).T for extreme in (np.minimum, np.maximum)]
    return np.ascontiguousarray(np.concatenate(corners))


def widened(boxes: Array, margin: Array | float) -> Array:
    return np.asarray(boxes + _OUTWARD * margin)


def reaching(boxes: Array, points: Array) -> Indices:
    """The boxes that touch or overlap the box around some points."""
    low, high = points.min(axis=0)[:, None], points.max(axis=0)[:, None]
    return np.flatnonzero(_meet(low, high, boxes))


def overlapping(first: Array, second: Array) -> tuple[Indices, Indices]:
    """The numbers of the boxes that touch or overlap, in pairs. Each first box has its partners in order."""
    if not first.size:
        return np.empty(0, np.int64), np.empty(0, np.int64)
    found, groups = [], [(np.arange(first.shape[1]), np.arange(second.shape[1]), second)]
    while groups:
        own, near, others = groups.pop()
        group = first.take(own, 1)
        low, high = np.fmin.reduce(group[:3], axis=1), np.fmax.reduce(group[3:], axis=1)
        reached = np.flatnonzero(_meet(low[:, None], high[:, None], others))
        near, others = near[reached], others.take(reached, 1)
        if len(own) * len(near) <= _MOST_PAIRS or len(own) == 1:
            hits = _meet(group[:3, :, None], group[3:, :, None], others[:, None])
            rows, columns = np.divmod(np.flatnonzero(hits), len(near) or 1)
            found.append((own[rows], near[columns]))
        else:
            middles, half = group[:3] + group[3:], len(own) // 2
            order = own[middles[np.ptp(middles, axis=1).argmax()].argpartition(half)]
            groups += [(order[:half], near, others), (order[half:], near, others)]
    return np.concatenate([own for own, _ in found]), np.concatenate([near for _, near in found])


def _meet(low: Array, high: Array, boxes: Array) -> Mask:
    return np.asarray(((boxes[:3] <= high) & (boxes[3:] >= low)).all(axis=0))

"""Upright boxes and straight lines in a plane, each given by two points: shape (n, 2, 2)."""

import numpy as np

from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.graph import counted

# Beyond so many pairs it pays to sift the boxes first, and to sort them into a grid.
_FEW_PAIRS, _MANY_PAIRS = 100_000, 400_000
_FIRST_BOTH_WAYS = 0b11
_MOST_CELLS = 128  # Along one side of a box.


def corners(lines: Array) -> Array:
    """The least y and z of each line or box, then the greatest: shape (4, n)."""
    first, second = np.ascontiguousarray(lines.transpose(1, 2, 0))
    return np.vstack([np.minimum(first, second), np.maximum(first, second)])


def overlapping(boxes: Array, others: Array) -> tuple[Indices, Indices]:
    """The pairs whose bounds meet. An STRtree finds the same, but needs a Python object for each box."""
    mine, theirs = corners(boxes), corners(others)
    near = np.arange(len(others))
    for axis in (1, 0) if len(boxes) * len(others) > _FEW_PAIRS else ():
        kept = reaching(theirs[axis::2], mine[axis::2])
        near, theirs = near[kept], theirs.compress(kept, axis=1)
    box, other = (_on_grid if len(boxes) * len(near) > _MANY_PAIRS else _all_tried)(mine, theirs)
    return box, near[other]


def reaching(ranges: Array, others: Array) -> Mask:
    """Whether each range meets any of the others. Both have a row of starts and a row of stops."""
    starts, stops = np.sort(others)
    return np.asarray(np.searchsorted(starts, ranges[1], "right") > np.searchsorted(stops, ranges[0]))


def _all_tried(mine: Array, theirs: Array) -> tuple[Indices, Indices]:
    left, bottom, right, top = mine[..., None]
    meet = (left <= theirs[2]) & (theirs[0] <= right) & (bottom <= theirs[3]) & (theirs[1] <= top)
    return np.divmod(np.flatnonzero(meet), max(theirs.shape[1], 1))


def _on_grid(mine: Array, theirs: Array) -> tuple[Indices, Indices]:
    sizes = mine[2:] - mine[:2], theirs[2:] - theirs[:2]
    cell = np.max([np.maximum(size.mean(axis=1), size.max(axis=1) / _MOST_CELLS) for size in sizes], axis=0)
    (box, key, leads), (other, other_key, other_leads) = (
        _cells(bounds, np.maximum(cell, 1.0)) for bounds in (mine, theirs)
    )
    order = np.argsort(key)
    key, box, leads = key[order], box[order], leads[order]
    entry, place = counted(np.searchsorted(key, other_key, "left"), np.searchsorted(key, other_key, "right"))
    # Two boxes are taken in the first of the cells that they share.
    once = np.flatnonzero(leads[place] | other_leads[entry] == _FIRST_BOTH_WAYS)
    box, other = box[place[once]], other[entry[once]]
    return meeting(mine, box, theirs, other)


def meeting(mine: Array, box: Indices, theirs: Array, other: Indices) -> tuple[Indices, Indices]:
    """Those of these pairs whose `corners` meet."""
    for low, high in ((0, 2), (1, 3)):
        meet = (mine[low].take(box) <= theirs[high].take(other)) & (
            theirs[low].take(other) <= mine[high].take(box)
        )
        box, other = box.compress(meet), other.compress(meet)
    return box, other


def _cells(bounds: Array, cell: Array) -> tuple[Indices, Indices, Indices]:
    """For each cell of each box: the box, the cell, and as bits whether it is the first across and up."""
    left, bottom, right, top = np.floor(bounds / np.tile(cell, 2)[:, None]).astype(np.int64)
    of_column, across = counted(left, right + 1)
    column, up = counted(bottom[of_column], top[of_column] + 1)
    box = of_column[column]
    leads = (across == left[of_column])[column] + np.uint8(2) * (up == bottom[box])
    return box, (across[column] << 32) + up, leads


def lengths_within(boxes: Array, lines: Array) -> Array:
    """How much of each line lies in its box, with whose bounds its own meet."""
    enters, leaves, steps = np.zeros(len(lines)), np.ones(len(lines)), (lines[:, 1] - lines[:, 0]).T
    for axis, step in enumerate(steps):
        level = step == 0
        first, second = ((boxes[:, end, axis] - lines[:, 0, axis]) / (step + level) for end in (0, 1))
        enters = np.maximum(enters, np.where(level, 0, np.minimum(first, second)))
        leaves = np.minimum(leaves, np.where(level, 1, np.maximum(first, second)))
    return np.asarray(np.maximum(leaves - enters, 0) * np.sqrt(steps[0] ** 2 + steps[1] ** 2))


def distances(points: Array, lines: Array) -> Array:
    """From each point to its line."""
    (dy, dz), (y, z) = (lines[:, 1] - lines[:, 0]).T, (points - lines[:, 0]).T
    share = np.clip((y * dy + z * dz) / np.maximum(dy * dy + dz * dz, 1e-300), 0, 1)
    return np.asarray(np.hypot(y - share * dy, z - share * dz))

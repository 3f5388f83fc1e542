"""Upright boxes and straight lines in a plane, each given by two points: shape (n, 2, 2)."""

import numpy as np

from scantling_solver.arrays import Array, Indices
from scantling_solver.graph import counted

# Beyond so many pairs, a grid is quicker than trying them all.
_FEW_PAIRS = 500_000
_MOST_CELLS = 128  # Along one side of a box.


def corners(lines: Array) -> Array:
    """The least y and z of each line or box, then the greatest: shape (4, n)."""
    first, second = np.ascontiguousarray(lines.transpose(1, 2, 0))
    return np.vstack([np.minimum(first, second), np.maximum(first, second)])


def overlapping(boxes: Array, others: Array) -> tuple[Indices, Indices]:
    """The pairs whose bounds meet. An STRtree finds the same, but needs a Python object for each box."""
    mine, theirs = corners(boxes), corners(others)
    if len(boxes) * len(others) <= _FEW_PAIRS:
        left, bottom, right, top = mine[..., None]
        meet = (left <= theirs[2]) & (theirs[0] <= right) & (bottom <= theirs[3]) & (theirs[1] <= top)
        return np.divmod(np.flatnonzero(meet), max(len(others), 1))
    sizes = mine[2:] - mine[:2], theirs[2:] - theirs[:2]
    cell = np.max([np.maximum(size.mean(axis=1), size.max(axis=1) / _MOST_CELLS) for size in sizes], axis=0)
    (box, key, leads), (other, other_key, other_leads) = (
        _cells(bounds, np.maximum(cell, 1.0)) for bounds in (mine, theirs)
    )
    order = np.argsort(key)
    key, box, leads = key[order], box[order], leads[order]
    entry, place = counted(np.searchsorted(key, other_key, "left"), np.searchsorted(key, other_key, "right"))
    # Two boxes are taken in the first of the cells that they share.
    once = np.flatnonzero(leads[place] | other_leads[entry] == 0b11)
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
    steps = lines[:, 1] - lines[:, 0]
    level = steps == 0
    shares = (boxes - lines[:, :1]) / np.where(level, 1, steps)[:, None]
    enters = np.where(level, 0, np.minimum(shares[:, 0], shares[:, 1]))
    leaves = np.where(level, 1, np.maximum(shares[:, 0], shares[:, 1]))
    share = np.minimum(np.minimum(*leaves.T), 1) - np.maximum(np.maximum(*enters.T), 0)
    return np.asarray(np.maximum(share, 0) * np.hypot(*steps.T))


def distances(points: Array, lines: Array) -> Array:
    """From each point to its line."""
    (dy, dz), (y, z) = (lines[:, 1] - lines[:, 0]).T, (points - lines[:, 0]).T
    share = np.clip((y * dy + z * dz) / np.maximum(dy * dy + dz * dz, 1e-300), 0, 1)
    return np.asarray(np.hypot(y - share * dy, z - share * dz))

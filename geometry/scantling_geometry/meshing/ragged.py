"""Lists of unequal length, held end to end in one array."""

from collections.abc import Iterator, Sequence
from itertools import chain, pairwise

import numpy as np

from scantling_geometry.triangles.mesh import dots
from scantling_solver.arrays import Array, Indices
from scantling_solver.graph import spread

_ROWS_AT_ONCE = 500_000


def starts_of(counts: Indices) -> Indices:
    return np.cumsum(counts) - counts


def flattened(lists: Sequence[Sequence[int]]) -> tuple[Indices, Indices]:
    """The items end to end, and each list's length."""
    return np.fromiter(chain.from_iterable(lists), np.int64), np.fromiter(map(len, lists), np.int64)


def around(counts: Indices, step: int) -> Indices:
    """The position of the item so many further on, where each list is a ring."""
    row, place = spread(counts)
    return np.asarray(np.arange(len(row)) - place + (place + step) % counts[row])


def batches(counts: Indices) -> Iterator[slice]:
    """Runs of lists that are small enough together to be worked on at once."""
    cuts = np.flatnonzero(np.diff(np.cumsum(counts) // _ROWS_AT_ONCE)) + 1
    return (slice(a, b) for a, b in pairwise([0, *cuts.tolist(), len(counts)]) if b > a)


def norms(vectors: Array) -> Array:
    return np.asarray(np.sqrt(dots(vectors, vectors)))


def units(vectors: Array) -> Array:
    return vectors / np.maximum(norms(vectors), 1e-300)[..., None]


def angles(first: Array, second: Array) -> Array:
    return np.asarray(np.arctan2(norms(np.cross(first, second)), dots(first, second)))


def chopped(segments: Array, step_mm: float) -> tuple[Array, Indices]:
    """Segments, of shape (n, 2, 3), in equal pieces no longer than the step, and the segment of each."""
    spans = segments[:, 1] - segments[:, 0]
    counts = np.maximum(np.ceil(norms(spans) / step_mm), 1).astype(np.int64)
    row, place = spread(counts)
    shares = (place[:, None] + np.arange(2)) / counts[row, None]
    return segments[row, :1] + shares[:, :, None] * spans[row, None], row

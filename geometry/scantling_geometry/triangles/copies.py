"""Parts that differ only in their position."""

from collections.abc import Hashable, Iterable
from itertools import pairwise

import numpy as np

from scantling_geometry.model import Stack
from scantling_solver.arrays import Array, Indices

DECIMALS = 6  # Of a millimetre. Shapes and places that agree so far are the same, to rounding.


def firsts_of(keys: Iterable[Hashable]) -> Indices:
    """For each key, the position of the first that is equal to it."""
    seen: dict[Hashable, int] = {}
    return np.array([seen.setdefault(key, number) for number, key in enumerate(keys)], np.int64)


def same_rows(values: Array | Indices, firsts: Indices) -> Indices:
    """For each run of rows, from one of `firsts` to the next, the first run that has the same bytes."""
    data, ends = values.tobytes(), firsts * values[:1].nbytes
    return firsts_of(data[start:end] for start, end in pairwise(ends.tolist()))


def same_triangles(stack: Stack) -> Indices:
    """For each part, the first that joins as many vertices in the same way."""
    return firsts_of((len(part.vertices), part.triangles.tobytes()) for part in stack.parts)


def originals(stack: Stack, decimals: int) -> Indices:
    """For each part, the first of which it is a copy, to so many decimals of a millimetre."""
    counts = np.diff(stack.first_vertex)
    shapes = stack.vertices - stack.vertices[stack.first_vertex[:-1][counts > 0]].repeat(
        counts[counts > 0], 0
    )
    shapes.round(decimals, out=shapes)
    shapes += 0.0
    thicknesses = (None if part.solid else part.thickness_mm or 0.0 for part in stack.parts)
    points, faces = same_rows(shapes, stack.first_vertex), same_triangles(stack)
    return firsts_of(zip(points.tolist(), faces.tolist(), thicknesses, strict=True))

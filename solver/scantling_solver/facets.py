"""Exact integrals over triangles, each given by its corners: shape (n, 3, 3)."""

from collections.abc import Callable, Iterator
from functools import reduce

import numpy as np

from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.graph import counted

_CUTS_AT_ONCE = 200_000
_IN_CACHE = 8192  # Triangles whose sums fit the processor's cache.


def in_cache(count: int) -> Iterator[slice]:
    """The rows of so many triangles, a few at a time."""
    return (slice(start, start + _IN_CACHE) for start in range(0, count, _IN_CACHE))


def normal_areas(corners: Array) -> Array:
    """Each triangle's normal times its area."""
    vectors = np.empty((len(corners), 3))
    for rows in in_cache(len(corners)):
        first, second, third = corners[rows].transpose(1, 2, 0)
        ax, ay, az = np.subtract(second, first, order="C")
        bx, by, bz = np.subtract(third, first, order="C")
        vectors[rows].T[:] = ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx
    vectors /= 2
    return vectors


def area_vectors(vertices: Array, triangles: Indices) -> Array:
    """The `normal_areas` of triangles that are given by the numbers of their vertices."""
    vectors = np.empty((len(triangles), 3))
    for rows in in_cache(len(triangles)):
        vectors[rows] = normal_areas(vertices.take(triangles[rows], axis=0))
    return vectors


def areas(corners: Array) -> Array:
    return np.asarray(np.linalg.norm(normal_areas(corners), axis=1))


def edge_midpoints(corners: Array) -> Array:
    """The three points whose mean integrates any quadratic over the triangle exactly."""
    return (corners + corners[:, [1, 2, 0]]) / 2


def tips(corners: Array, heights: Array, lone: Mask) -> tuple[Array, Array, Array]:
    """The corners turned so that the lone one leads, and where its two edges cross height zero."""
    order = (lone.argmax(axis=1)[:, None] + np.arange(3)) % 3
    p = np.take_along_axis(corners, order[:, :, None], axis=1)
    h = np.take_along_axis(heights, order, axis=1)[:, :, None]
    first, second = (p[:, 0] + (p[:, i] - p[:, 0]) * h[:, 0] / (h[:, 0] - h[:, i]) for i in (1, 2))
    return p, first, second


def clip(corners: Array, heights: Array) -> tuple[Array, Indices]:
    """What lies below height zero, wound as it was, and the triangle that each piece came from."""
    below = heights < 0
    whole, tip, foot = (np.flatnonzero(below.sum(axis=1) == count) for count in (3, 1, 2))
    p, a, b = tips(corners[tip], heights[tip], below[tip])
    q, c, d = tips(corners[foot], heights[foot], ~below[foot])
    pieces = [(p[:, 0], a, b), (c, q[:, 1], q[:, 2]), (c, q[:, 2], d)]
    return (
        np.concatenate([corners[whole], *(np.stack(piece, axis=1) for piece in pieces)]),
        np.concatenate([whole, tip, foot, foot]),
    )


def cut_edges(corners: Array, heights: Array) -> Array:
    """The edges that `clip` leaves at height zero, running as they do in its pieces: shape (n, 2, 3)."""
    below = heights < 0
    tip, foot = (below.sum(axis=1) == count for count in (1, 2))
    _, a, b = tips(corners[tip], heights[tip], below[tip])
    _, c, d = tips(corners[foot], heights[foot], ~below[foot])
    return np.concatenate([np.stack([a, b], axis=1), np.stack([d, c], axis=1)])


def drawn_out(corners: Array, at: float, by: float) -> Array:
    """Cut at a station, with the fore part moved forward and the cut drawn out between the two."""
    shift, ahead = np.array([by, 0.0, 0.0]), corners[:, :, 0] - at
    a, b = cut_edges(corners, ahead).transpose(1, 0, 2)
    block = [np.stack(three, axis=1) for three in ((b, a, a + shift), (b, a + shift, b + shift))]
    # A corner in the cut belongs to the fore part, as it does in `cut_edges`.
    fore = clip(corners, np.where(ahead == 0, -np.finfo(float).tiny, -ahead))[0]
    return np.concatenate([clip(corners, ahead)[0], *block, fore + shift])


def aft_of(corners: Array, stations: Array, integrals: Callable[[Array], Array]) -> Array:
    """The sum of `integrals` (one row a triangle) over all that lies aft of each ascending station."""
    x = corners[:, :, 0]
    first = np.searchsorted(stations, reduce(np.minimum, x.T), side="right")
    clear = np.searchsorted(stations, reduce(np.maximum, x.T), side="right")

    def by_station(rows: Indices, values: Array) -> Array:
        return np.array([np.bincount(rows, each, len(stations) + 1)[:-1] for each in values.T], float).T

    total = by_station(clear, integrals(corners)).cumsum(axis=0)

    crossed, station = counted(first, clear)
    for start in range(0, len(crossed), _CUTS_AT_ONCE):
        which, at = crossed[start : start + _CUTS_AT_ONCE], station[start : start + _CUTS_AT_ONCE]
        pieces, origin = clip(corners[which], x[which] - stations[at, None])
        total += by_station(at[origin], integrals(pieces))
    return total

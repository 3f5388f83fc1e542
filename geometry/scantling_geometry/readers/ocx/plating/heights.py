"""The smoothest heights over a plane that pass through given ones."""

import numpy as np

from scantling_solver.arrays import Array

_SMOOTHING = 1e-7
_CACHED = 1 << 14  # So many numbers at a time stay in the processor's cache.


class HeightField:
    """A polyharmonic spline: a plane, and a multiple of the cubed distance from each of the `places`.

    It is scipy's `RBFInterpolator` with the cubic kernel, which takes longer to import than a block of a
    ship does to read, and makes no use of a grid's rows and columns.
    """

    def __init__(self, places: Array, heights: Array, scale: Array) -> None:
        """Distances along each axis are multiplied by its `scale`."""
        self._centre, self._scale = places.mean(axis=0), scale
        self._places, count = (places - self._centre) * scale, len(places)
        system = np.zeros((count + 3, count + 3))
        squares = self._squares(places[:, 0], 0) + self._squares(places[:, 1], 1)
        system[:count, :count] = _cubes(squares)
        np.fill_diagonal(system[:count, :count], _SMOOTHING)
        system[:count, count:] = np.column_stack([np.ones(count), self._places])
        system[count:, :count] = system[:count, count:].T
        solution = np.linalg.solve(system, np.append(heights, np.zeros(3)))
        self._weights, self._level, self._slopes = solution[:count], solution[count], solution[-2:] * scale

    def at(self, flat: Array) -> Array:
        heights = self._level + (flat - self._centre) @ self._slopes
        for rows in _blocks(len(flat), len(self._places)):
            squares = self._squares(flat[rows, 0], 0) + self._squares(flat[rows, 1], 1)
            heights[rows] += _cubes(squares) @ self._weights
        return np.asarray(heights)

    def on_grid(self, us: Array, vs: Array) -> Array:
        """Shape (u, v)."""
        along, across = self._squares(us, 0), self._squares(vs, 1)
        (u, v), (u_slope, v_slope) = self._centre, self._slopes
        heights = self._level + (us[:, None] - u) * u_slope + (vs - v) * v_slope
        for rows in _blocks(len(us), across.size):
            heights[rows] += _cubes(along[rows, None] + across) @ self._weights
        return np.asarray(heights)

    def _squares(self, values: Array, axis: int) -> Array:
        """Of the distance along one axis from each value to each place."""
        scaled = (values - self._centre[axis]) * self._scale[axis]
        squares = scaled[:, None] - self._places[:, axis]
        return np.asarray(np.square(squares, out=squares))


def _cubes(squares: Array) -> Array:
    squares *= np.sqrt(squares)
    return squares


def _blocks(rows: int, width: int) -> list[slice]:
    step = _CACHED // max(width, 1) + 1
    return [slice(first, first + step) for first in range(0, rows, step)]

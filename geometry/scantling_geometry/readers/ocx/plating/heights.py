"""The smoothest heights over a plane that pass through given ones."""

import numpy as np

from scantling_solver.arrays import Array

_SMOOTHING = 1e-7
_POINTS = 64  # The terms of so many at a time stay in the processor's cache.


class HeightField:
    """A polyharmonic spline: a multiple of the cubed distance from each of the `places`, and a plane.

    It is scipy's `RBFInterpolator` with the cubic kernel, which takes about as long to import as a block of a
    ship does to read, and makes no use of a grid's rows and columns.
    """

    def __init__(self, places: Array, heights: Array) -> None:
        low, high = places.min(axis=0), places.max(axis=0)
        self._places, self._centre, self._half = places.T.copy(), (high + low) / 2, (high - low) / 2
        terms, count = self._terms(places), len(places)
        np.fill_diagonal(terms, _SMOOTHING)
        system = np.block([[terms], [terms[:, count:].T, np.zeros((3, 3))]])
        self._weights = np.linalg.solve(system, np.append(heights, np.zeros(3)))

    def at(self, flat: Array) -> Array:
        blocks = np.split(flat, range(_POINTS, len(flat), _POINTS))
        return np.concatenate([self._terms(block) @ self._weights for block in blocks])

    def on_grid(self, us: Array, vs: Array) -> Array:
        """Shape (u, v). It is quicker than `at`, and rounds otherwise."""
        along, across = self._squares(us, 0), self._squares(vs, 1)
        weights, level, slopes = self._weights[:-3], self._weights[-3], self._weights[-2:] / self._half
        heights = level + (us[:, None] - self._centre[0]) * slopes[0] + (vs - self._centre[1]) * slopes[1]
        step = _POINTS // len(vs) + 1
        for row in range(0, len(us), step):
            cubes = along[row : row + step, None] + across
            cubes *= np.sqrt(cubes)
            heights[row : row + step] += cubes @ weights
        return np.asarray(heights)

    def _terms(self, flat: Array) -> Array:
        """What the weights multiply at each point."""
        distances = np.sqrt(self._squares(flat[:, 0], 0) + self._squares(flat[:, 1], 1))
        cubes, plane = distances * distances * distances, (flat - self._centre) / self._half
        return np.concatenate([cubes, np.ones((len(flat), 1)), plane], axis=1)

    def _squares(self, values: Array, axis: int) -> Array:
        """Of the distance along one axis from each value to each place."""
        return np.asarray((values[:, None] - self._places[axis]) ** 2)

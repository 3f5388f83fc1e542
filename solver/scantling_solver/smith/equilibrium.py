"""Plane sections: the neutral axis that balances the element forces, for many curvatures at once."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from scantling_solver.arrays import Array, Indices
from scantling_solver.errors import InputError
from scantling_solver.smith import compiled
from scantling_solver.smith.elements import Elements
from scantling_solver.smith.tabulated import PIECES, TabulatedCurves

# Force or cross moment left over, as a share of what it would be with every element yielding one way.
TOLERANCE = 1e-6
# From this near, one short Newton step all but removes it, and needs no trial of its own.
NEAR, SHORT_STEP = 1e-4, 5e-4
# The most that the axis moves in one trial, in depths, so that it stops at the nearest balance.
REACH = 0.12
NEWTON_TRIALS, MOST_TRIALS = 12, 60
# Strains worked on at a time: few enough to stay in the processor's cache.
BLOCK = 20_000
# In depths: elements of one shape that are this near in height are strained alike.
SAME_HEIGHT = 1e-9
BENDING, SHIFT, TILT = range(3)
FORCE = 0

# Until it has freed one large block, glibc hands our scratch arrays back to the system after every trial.
# Faulting them in again takes a third of a collapse's time. This block is never touched.
np.empty(4 << 20, dtype=np.uint8)


class Bending:
    """A section bent by a moment of fixed direction.

    The strain is curvature × (lever + shift × depth + tilt × distance across). The lever is from the
    elastic axis. The shift balances the force, and the tilt, if the axis may rotate, the cross moment.
    A `state` has a column (1, shift[, tilt]) for each curvature.
    """

    def __init__(self, elements: Elements, curves: TabulatedCurves, heel_deg: float, rotate: bool) -> None:
        self.elements, self.curves, self.heel_rad = elements, curves, math.radians(heel_deg)
        area, (y, z) = elements.areas_mm2, elements.centres_mm.T
        y = np.where(np.isnan(y), 0.0, y)
        stiffness = area * curves.modulus_mpa
        stiffness /= stiffness.sum()
        self.centroid = np.array([stiffness.dot(y), stiffness.dot(z)])
        across, up = y - self.centroid[0], z - self.centroid[1]
        if heel_deg:
            cos, sin = math.cos(self.heel_rad), math.sin(self.heel_rad)
            across, up = across * cos - up * sin, across * sin + up * cos
        self.depth_mm = depth = float(up.max() - up.min())
        breadth = float(across.max() - across.min()) if rotate else 0.0

        # One element stands for all that are strained alike, as long as the axis stays level.
        order, firsts = _alike(curves.row, up, depth)
        fibres, lumped = order[firsts], np.add.reduceat(area[order], firsts)
        self.rotates = breadth > 1e-6 * depth and bool(
            (np.abs(np.add.reduceat((area * across)[order], firsts)) > SAME_HEIGHT * breadth * lumped).any()
        )
        self.levers = np.empty((3 if self.rotates else 2, len(area)))
        self.levers[BENDING], self.levers[SHIFT] = up, depth
        self.elastic_tilt = self.tilt_scale = 0.0
        if self.rotates:
            fibres, lumped = order, area[order]
            self.elastic_tilt = -float(stiffness.dot(up * across) / stiffness.dot(across**2))
            self.tilt_scale = depth / breadth
            self.levers[BENDING] += self.elastic_tilt * across
            self.levers[TILT] = self.tilt_scale * across
        if np.abs(self.levers[BENDING]).max() < 1e-3:
            raise InputError(
                "All the steel lies on one line, so it has no bending strength. Give a whole hull section."
            )
        self._relative = self.levers * (curves.modulus_mpa / curves.yield_mpa)
        self.yield_curvature = 1 / float(np.abs(self._relative[BENDING]).max())

        self._starts = curves.starts.take(fibres, axis=0)
        self._fibres = self._relative.T.take(fibres, axis=0).astype(np.float32)
        levers = self.levers.take(fibres, axis=1)
        weights = levers * lumped
        full_scale = np.abs(weights).dot(curves.yield_mpa[fibres])
        self._full_moment = float(full_scale[BENDING])
        # Each resultant's weights, times each lever.
        products = (weights / full_scale[:, None])[:, None] * levers
        self._weights = products.astype(np.float32, order="C").reshape(-1, len(fibres))

    def relative_strains(self, curvature: Array, state: Array) -> Array:
        """By step and element."""
        return np.asarray((curvature * state).T @ self._relative)

    def elastic_state(self) -> Array:
        return np.array([[1.0], [0.0], [0.0]][: len(self.levers)])

    def axis(self, state: Array) -> tuple[Array, Array]:
        """A point (y, z) on each neutral axis, and its angle in radians anticlockwise from +y."""
        tilt = self.elastic_tilt + self.tilt_scale * state[-1]
        rise = -self.depth_mm * state[SHIFT]
        point = self.centroid + rise[:, None] * [math.sin(self.heel_rad), math.cos(self.heel_rad)]
        return point, -self.heel_rad - np.arctan(tilt)

    def balance(self, curvature: Array, state: Array, slack: float = 1.0) -> Array:
        """Move each state to the nearest balance, and give its moment in N mm: nan where there is none.

        A `slack` over one gives a rougher answer sooner.
        """
        solve = self._compiled if compiled.library else self._all_together
        return solve(curvature, state, slack) * np.copysign(self._full_moment, curvature)

    def _compiled(self, curvature: Array, state: Array, slack: float) -> Array:
        limits = self.depth_mm, TOLERANCE * slack, NEAR * slack, SHORT_STEP * slack, REACH
        sizes = NEWTON_TRIALS, MOST_TRIALS, PIECES, *self._fibres.shape, len(curvature)
        moment = np.empty(len(curvature))
        section = self._fibres, self._weights, self.curves.pieces, self._starts
        compiled.call("balance", limits + sizes, *section, curvature, state, moment)
        return moment

    def _all_together(self, curvature: Array, state: Array, slack: float) -> Array:
        sums = self._search(curvature, state, NEAR * slack)
        step = _newton_steps(sums[SHIFT:, FORCE], sums[SHIFT:, SHIFT:])
        far = np.flatnonzero(~(np.abs(step).max(axis=0) <= SHORT_STEP * slack))
        if len(far):
            step[:, far] = 0
        state[SHIFT:] += step
        moment: Array = sums[BENDING, FORCE] + (sums[BENDING, SHIFT:] * step).sum(axis=0)
        if len(far):
            again = state.take(far, axis=1)
            moment[far] = self._search(curvature[far], again, TOLERANCE * slack)[BENDING, FORCE]
            state[:, far] = again
        return moment

    def _search(self, curvature: Array, state: Array, tolerance: float) -> Array:
        """Move each state to within the tolerance, and give its resultants: nan where there is none."""
        count = len(curvature)
        sums, shifts = np.empty((len(state), len(state), count)), state[SHIFT]

        def axial(steps: Indices, shift: Array) -> tuple[Array, Array]:
            if len(steps) == count:
                shifts[:] = shift
                sums[:] = own = self._resultants(curvature, state)
            else:
                shifts[steps] = shift
                sums[..., steps] = own = self._resultants(curvature[steps], state.take(steps, axis=1))
            return own[SHIFT, FORCE], own[SHIFT, SHIFT]

        def cross(steps: Indices, tilt: Array) -> tuple[Array, Array]:
            state[TILT][steps] = tilt
            unbalanced[steps] = False
            unbalanced[_find_roots(axial, steps, shifts[steps], tolerance)] = True
            k = sums if len(steps) == count else sums.take(steps, axis=2)
            relief = k[SHIFT, TILT] * k[TILT, SHIFT] / np.maximum(k[SHIFT, SHIFT], 1e-12)
            return k[TILT, FORCE], k[TILT, TILT] - relief

        if self.rotates:
            unbalanced = np.zeros(count, dtype=bool)
            # The cross moment is only as exact as the force beneath it.
            unbalanced[_find_roots(cross, np.arange(count), state[TILT].copy(), 5 * tolerance)] = True
            sums[..., unbalanced] = np.nan
        elif len(lost := _find_roots(axial, np.arange(count), shifts, tolerance)):
            sums[..., lost] = np.nan
        return sums

    def _resultants(self, curvature: Array, state: Array) -> Array:
        """For each lever, Σ σ A × that lever, then its derivatives by the shift and the tilt.

        They are shares of their full scale, signed so that each rises with its own part of the state.
        """
        count, steps = state.shape
        amounts, rows = (curvature * state).astype(np.float32), max(1, BLOCK // steps)
        sums = self._summed(amounts, slice(rows))
        for start in range(rows, len(self._fibres), rows):
            sums += self._summed(amounts, slice(start, start + rows))
        parts = sums.astype(float).reshape(count, count, steps, 2)
        found: Array = parts[..., 1] * np.abs(curvature)
        # The shift's lever is the depth for every element, so its sums of intercepts serve the resultants.
        force = parts[:, SHIFT, :, 0] * np.copysign(1 / self.depth_mm, curvature)
        for part in range(SHIFT, count):
            force += found[:, part] * state[part]
        found[:, FORCE] += force
        return found

    def _summed(self, amounts: NDArray[np.float32], some: slice) -> NDArray[np.float32]:
        lines = self.curves.lines(self._starts[some], self._fibres[some].dot(amounts))
        return np.asarray(self._weights[:, some].dot(lines))


def _alike(row: Indices, height: Array, depth: float) -> tuple[Indices, Indices]:
    """The elements in order of shape and height, and where in it each run of like ones starts."""
    key = row * (2 * depth + 1) + height
    order = key.argsort(kind="stable")
    key, first = key[order], np.ones(len(order), dtype=bool)
    np.greater(key[1:] - key[:-1], SAME_HEIGHT * depth, first[1:])
    return order, first.nonzero()[0]


def _newton_steps(residual: Array, k: Array) -> Array:
    """Solve k × step = −residual for one or two unknowns. Where k is singular the step is not finite."""
    with np.errstate(divide="ignore", invalid="ignore"):
        if len(residual) == 1:
            return np.asarray(-residual / k[0])
        ((a, b), (c, d)), (force, cross) = k, residual
        return np.asarray(np.array([b * cross - d * force, c * force - a * cross]) / (a * d - b * c))


def _find_roots(
    residual: Callable[[Indices, Array], tuple[Array, Array]], steps: Indices, x: Array, tolerance: float
) -> Indices:
    """Drive a rising function for each step to zero, all together. Gives the steps that did not get there.

    Newton's steps are kept inside the bracket found so far; bisection then takes over, so it always ends.
    """
    # The last trial is one end of the bracket. The other is the latest with a value of the other sign.
    last = before = other = x
    for trial in range(MOST_TRIALS):
        value, slope = residual(steps, x)
        size = np.abs(value)
        left = (size > tolerance).nonzero()[0]
        if not len(left):
            return left
        steps, x, value = steps[left], x[left], value[left]
        if trial < NEWTON_TRIALS:
            move = value / np.maximum(slope, size / REACH)[left]
        else:
            move = np.sign(value) * REACH * 1.5 ** min(trial - NEWTON_TRIALS, 16)
        if trial:
            other = np.where(value * before[left] < 0, last[left], other[left])
            span = x - other
            move = np.where(np.abs(move) < np.abs(span), move, span / 2)
        else:
            other = value * -np.inf
        last, before, x = x, value, x - move
    return steps

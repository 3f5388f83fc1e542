"""One moment-curvature curve, and what happens to the elements along it."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from scantling_solver.arrays import Array
from scantling_solver.section.members import Point
from scantling_solver.smith.curves import Mode, load_shortening
from scantling_solver.smith.elements import Element
from scantling_solver.smith.equilibrium import Bending
from scantling_solver.smith.tabulated import KNOTS

STATES = ("elastic", "yielded in tension", "yielded in compression", "buckled")


@dataclass(frozen=True)
class Failure:
    """An element reaches yield, or the peak of its curve. `step` is the first at or after that."""

    element: Element
    index: int
    mode: Mode
    step: int
    curvature_per_m: float
    moment_knm: float
    stress_mpa: float


@dataclass(frozen=True, eq=False)
class Branch:
    """Hogging (positive) or sagging (negative), step by step from zero.

    Moments and curvatures are the components in the plane of the applied moment. The curve is `balanced` if
    equilibrium was found at every step to just past the peak.
    """

    moment_knm: float
    curvature_per_m: float
    peak: int
    peak_passed: bool
    balanced: bool
    curvatures_per_m: Array = field(repr=False)
    moments_knm: Array = field(repr=False)
    _bending: Bending = field(repr=False)
    _state: Array = field(repr=False)

    @property
    def neutral_axis_m(self) -> Array:
        """Height of the neutral axis over the centroid's y; for one nearly upright, see `axis`."""
        point, angle = self._bending.axis(self._state)
        height = point[:, 1] + (self._bending.centroid[0] - point[:, 0]) * np.tan(angle)
        return np.asarray(height / 1e3)

    @property
    def axis_angle_deg(self) -> Array:
        """Slope of the neutral axis in the ship's own axes, anticlockwise from +y."""
        return np.degrees(self._bending.axis(self._state)[1]) + 0.0

    def axis(self, step: int) -> tuple[Point, float]:
        """A point on the neutral axis in mm, and its angle in degrees."""
        point, angle = self._bending.axis(self._state[:, [step]])
        return (float(point[0, 0]), float(point[0, 1])), float(np.degrees(angle[0])) + 0.0

    def strains(self) -> Array:
        """By step and element, tension positive."""
        return np.asarray((self.curvatures_per_m / 1e3 * self._state).T @ self._bending.levers)

    def stresses_mpa(self) -> Array:
        """By step and element, tension positive."""
        return self._bending.curves.stresses_mpa(self._relative_strains())

    def states(self) -> NDArray[np.int8]:
        """By step and element, the index into `STATES`."""
        strain = self._relative_strains()
        limit, _, buckles = self._peaks()
        compressed = np.where(strain <= 1e-9 - limit, 2 + buckles, 0)
        return np.where(strain >= 1 - 1e-9, 1, compressed).astype(np.int8)

    def failures(self) -> tuple[Failure, ...]:
        """The elements that fail anywhere on the curve, in the order in which they do."""
        return self._failures

    @cached_property
    def _failures(self) -> tuple[Failure, ...]:
        strain = self._relative_strains()
        limit, strength, buckles = self._peaks()
        usage = np.maximum(strain, -strain / limit)
        failed = usage >= 1 - 1e-9
        found, modes = [], {}
        elements, steps = self._bending.elements, failed.argmax(axis=0).tolist()
        for i in np.flatnonzero(failed.any(axis=0)).tolist():
            element, step = elements[i], steps[i]
            mode: Mode = "yield"
            stress = element.shape.yield_mpa if strain[step, i] > 0 else -float(strength[i])
            if stress < 0 and buckles[i]:
                if element.shape not in modes:
                    curves = load_shortening(element.shape, limit[[i]], elements.modulus_mpa)
                    modes[element.shape] = min((float(value[0]), name) for name, value in curves.items())[1]
                mode = modes[element.shape]
            pair = slice(step - 1, step + 1)
            curvature, moment = (
                float(np.interp(1, usage[pair, i], values[pair]))
                for values in (self.curvatures_per_m, self.moments_knm)
            )
            found.append(Failure(element, i, mode, step, curvature, moment, stress))
        return tuple(sorted(found, key=lambda f: (round(abs(f.curvature_per_m), 12), abs(f.stress_mpa))))

    def _relative_strains(self) -> Array:
        return self._bending.relative_strains(self.curvatures_per_m / 1e3, self._state)

    def _peaks(self) -> tuple[Array, Array, NDArray[np.bool_]]:
        """Each element's relative strain and stress at its compressive peak, and whether it buckles."""
        curves = self._bending.curves
        strength = curves.compression_mpa.max(axis=1)
        first = (curves.compression_mpa >= strength[:, None] * (1 - 1e-9)).argmax(axis=1)
        return KNOTS[first][curves.row], strength[curves.row], strength[curves.row] < 0.99 * curves.yield_mpa

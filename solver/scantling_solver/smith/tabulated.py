"""Every element's stress-strain curve as straight pieces, to be read for many steps at once."""

import numpy as np
from numpy.typing import NDArray

from scantling_solver.arrays import Array, Indices
from scantling_solver.smith.curves import governing_stresses
from scantling_solver.smith.elements import ElementGeometry, Elements

# Knots are evenly spaced in ε / (1 + |ε|): close where the curves bend, with one at yield, and no end.
PIECES = 128
KNOTS = np.arange(PIECES) / np.arange(PIECES, 0, -1)
KNOT_GAPS = np.diff(KNOTS)

# As arrays, which numpy takes up sooner than numbers. The scale is a shade under the full one, so that no
# strain rounds past its shape's last piece.
_ONE, _MIDDLE, _SCALE = (np.array(value, np.float32) for value in (1, PIECES, PIECES - 1e-4))


class TabulatedCurves:
    """On each piece, stress = intercept + slope × strain, with tension positive.

    Straight pieces cannot overshoot the yield stress as a spline would. Single precision is ample for
    them, and twice as quick. The curves are by shape; `row` gives each element's, and the rest is by element.
    """

    def __init__(self, elements: Elements) -> None:
        rows: dict[ElementGeometry, int] = {}
        self.row: Indices = np.array(
            [rows.setdefault(element.shape, len(rows)) for element in elements.items]
        )
        self.shapes = tuple(rows)
        self.compression_mpa = stress = governing_stresses(self.shapes, KNOTS, elements.modulus_mpa)
        yields = np.array([shape.yield_mpa for shape in rows], dtype=float)
        moduli = np.array([shape.modulus_mpa or elements.modulus_mpa for shape in rows], dtype=float)
        self.yield_mpa: Array = yields[self.row]
        self.modulus_mpa: Array = moduli[self.row]

        lines = np.zeros((len(rows), 2 * PIECES, 2), dtype=np.float32)
        intercept, slope = lines[..., 0], lines[..., 1]
        rise = (stress[:, 1:] - stress[:, :-1]) / KNOT_GAPS
        slope[:, PIECES - 1 : 0 : -1] = rise * (moduli / yields)[:, None]
        intercept[:, PIECES - 1 : 0 : -1] = rise * KNOTS[:-1] - stress[:, :-1]
        intercept[:, 0] = -stress[:, -1]
        slope[:, PIECES : PIECES * 3 // 2] = moduli[:, None]
        intercept[:, PIECES * 3 // 2 :] = yields[:, None]
        # Each pair is read as one number, which halves the look-ups.
        self._lines = lines.view(np.int64).ravel()
        self.starts = (self.row * (2 * PIECES)).astype(np.int32)[:, None]

    def lines(self, starts: NDArray[np.int32], relative_strain: NDArray[np.floating]) -> NDArray[np.float32]:
        """For the elements of these `starts`, each with a row of strains: intercept and slope, turn about."""
        position = np.abs(relative_strain)
        position += _ONE
        np.divide(relative_strain, position, position)
        position *= _SCALE
        position += _MIDDLE
        index = position.astype(np.int32)
        index += starts
        return self._lines.take(index, mode="wrap").view(np.float32)

    def stresses_mpa(self, relative_strain: Array) -> Array:
        """By step and element."""
        lines = self.lines(self.starts, np.ascontiguousarray(relative_strain.T)).T
        strain = relative_strain * (self.yield_mpa / self.modulus_mpa)
        return np.clip(lines[::2] + lines[1::2] * strain, -self.yield_mpa, self.yield_mpa)

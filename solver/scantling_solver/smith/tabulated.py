"""Every element's stress-strain curve as straight pieces, to be read for many steps at once."""

from collections.abc import Sequence
from typing import NamedTuple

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


class _Table(NamedTuple):
    """With a row for each shape. A line's intercept and slope are one number, which halves the look-ups."""

    yield_mpa: Array
    modulus_mpa: Array
    compression_mpa: Array
    lines: NDArray[np.int64]

    @classmethod
    def of(cls, shapes: Sequence[ElementGeometry], modulus_mpa: float) -> "_Table":
        stress = governing_stresses(shapes, KNOTS, modulus_mpa)
        yields = np.array([shape.yield_mpa for shape in shapes], dtype=float)
        moduli = np.array([shape.modulus_mpa or modulus_mpa for shape in shapes], dtype=float)
        lines = np.zeros((len(shapes), 2 * PIECES, 2), dtype=np.float32)
        intercept, slope = lines[..., 0], lines[..., 1]
        rise = (stress[:, 1:] - stress[:, :-1]) / KNOT_GAPS
        slope[:, PIECES - 1 : 0 : -1] = rise * (moduli / yields)[:, None]
        intercept[:, PIECES - 1 : 0 : -1] = rise * KNOTS[:-1] - stress[:, :-1]
        intercept[:, 0] = -stress[:, -1]
        slope[:, PIECES : PIECES * 3 // 2] = moduli[:, None]
        intercept[:, PIECES * 3 // 2 :] = yields[:, None]
        return cls(yields, moduli, stress, lines.view(np.int64))


class TabulatedCurves:
    """On each piece, stress = intercept + slope × strain, with tension positive.

    Straight pieces cannot overshoot the yield stress as a spline would. Single precision is ample for
    them, and twice as quick. The curves are by shape; `row` gives each element's, and the rest is by element.
    """

    def __init__(self, elements: Elements, earlier: "TabulatedCurves | None" = None) -> None:
        """The curves of an `earlier` variant save time where they still hold, and change nothing."""
        self._elements, items = elements, elements.items
        if earlier is None or not earlier.could_serve(elements):
            rows: dict[ElementGeometry, int] = {}
            # Comparing shapes is slow, so each object is compared once however many elements hold it.
            objects = {id(element.shape): element.shape for element in items}
            numbers = {key: rows.setdefault(shape, len(rows)) for key, shape in objects.items()}
            self.row: Indices = np.array([numbers[id(element.shape)] for element in items])
            self.shapes = tuple(rows)
            self._table = _Table.of(self.shapes, elements.modulus_mpa)
        else:
            self.row, self.shapes, self._table = earlier.carried_over(elements)
        self.compression_mpa, self.pieces = self._table.compression_mpa, self._table.lines
        self.yield_mpa: Array = self._table.yield_mpa[self.row]
        self.modulus_mpa: Array = self._table.modulus_mpa[self.row]
        self.starts = (self.row * (2 * PIECES)).astype(np.int32)[:, None]

    def could_serve(self, elements: Elements) -> bool:
        return (len(elements), elements.modulus_mpa) == (len(self._elements), self._elements.modulus_mpa)

    def carried_over(self, elements: Elements) -> tuple[Indices, tuple[ElementGeometry, ...], _Table]:
        """The rows, shapes and table of other elements, in the order that they would have by themselves."""
        known = {shape: row for row, shape in enumerate(self.shapes)}
        both = zip(elements.items, self._elements.items, self.row.tolist(), strict=True)
        rows = [row if new is old else known.setdefault(new.shape, len(known)) for new, old, row in both]
        shapes, table = tuple(known), self._table
        if fresh := shapes[len(self.shapes) :]:
            pairs = zip(table, _Table.of(fresh, elements.modulus_mpa), strict=True)
            table = _Table._make(map(np.concatenate, pairs))
        used = list(dict.fromkeys(rows))
        order, places = np.array(used), np.empty(len(shapes), dtype=np.int64)
        places[order] = np.arange(len(used))
        table = _Table._make(column.take(order, axis=0) for column in table)
        return places[rows], tuple([shapes[row] for row in used]), table

    def lines(self, starts: NDArray[np.int32], relative_strain: NDArray[np.floating]) -> NDArray[np.float32]:
        """For the elements of these `starts`, each with a row of strains: intercept and slope, turn about."""
        position = np.abs(relative_strain)
        position += _ONE
        np.divide(relative_strain, position, position)
        position *= _SCALE
        position += _MIDDLE
        index = position.astype(np.int32)
        index += starts
        return np.asarray(self._table.lines.take(index, mode="wrap").view(np.float32))

    def stresses_mpa(self, relative_strain: Array) -> Array:
        """By step and element."""
        lines = self.lines(self.starts, np.ascontiguousarray(relative_strain.T)).T
        strain = relative_strain * (self.yield_mpa / self.modulus_mpa)
        return np.clip(lines[::2] + lines[1::2] * strain, -self.yield_mpa, self.yield_mpa)

"""Where a long ship may have a bulkhead, judged by the shadow that its transverse steel casts along x.

The shadow is drawn too large, never too small. Where no part of it could pass `boundary`'s test of a
bulkhead's area and width, there is only open framing, which need not be recognised.
"""

from __future__ import annotations

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from scantling_geometry.bulkhead.boundary import (
    FACING,
    LARGE_OPENING_SHARE,
    LEAST_SHARE,
    LEAST_WIDTH_SHARES,
    LONGEST_FOLD_MM,
    LONGEST_STEP_MM,
)
from scantling_geometry.bulkhead.weldment import outline_round
from scantling_geometry.model import Stack
from scantling_geometry.structure.options import Range
from scantling_geometry.structure.proximity import least_of_each, runs, sums
from scantling_geometry.tolerances import THIN_PLATE_MM, WIDEST_FLANGE_MM
from scantling_geometry.triangles import mesh
from scantling_geometry.triangles.slicing import Plane, Slicer
from scantling_solver.arrays import Array, Indices, Mask

_CELLS = 40_000
_WELDING_MM = 20.0  # How far a plate's edge moves to meet the mid-surface of another.
_STIFFENING_MM = 1000.0  # What stands so near a bulkhead's plating is looked at with it.
_LEAST_FACING, _SHELL_FACING = 0.8 * FACING, 0.3  # A long face that shows less along the ship is shell.
_SHORTEST_LONGITUDINAL = 2.0  # In depths.
# A plane beyond a step has at least so much plating outside the rest of the bulkhead, and this share of it.
_SMALLEST_STEP_MM2, _OUTSIDE_SHARE = 0.25e6, 1 / 3


class Shadows:
    """The triangles that face along the ship, in `stations`: runs of x, from aft to fore, with none between.

    `longitudinals` tells the parts that are slender and run fore and aft. They cast no shadow.
    """

    def __init__(self, stack: Stack) -> None:
        self._stack, self._slicer = stack, Slicer(stack)
        size = stack.boxes[:, 1] - stack.boxes[:, 0]
        depth = size[:, 1:].max(axis=1)
        self.longitudinals: Mask = (depth < WIDEST_FLANGE_MM) & (size[:, 0] > _SHORTEST_LONGITUDINAL * depth)
        structural = np.array([part.label.structural for part in stack.parts])
        self._plating: Mask = (structural & ~self.longitudinals)[stack.owners]
        own = np.flatnonzero(self._plating)
        seen, length = np.abs(stack.vectors[own, 0]), stack.high[0, own] - stack.low[0, own]
        own = own[seen > np.where(length > LONGEST_FOLD_MM, _SHELL_FACING, _LEAST_FACING) * stack.areas[own]]
        self._triangles = own = own[np.argsort(stack.low[0, own], kind="stable")]
        self._seen = np.abs(stack.vectors[own, 0])

        aft, reached = stack.low[0, own], np.maximum.accumulate(stack.high[0, own])
        self._firsts = np.append(
            np.flatnonzero(aft > np.append(-np.inf, reached[:-1] + THIN_PLATE_MM)), len(own)
        )
        self.stations: Array = np.column_stack([aft[self._firsts[:-1]], reached[self._firsts[1:] - 1]])
        self._station = np.repeat(np.arange(len(self.stations)), np.diff(self._firsts))

        low, high = stack.boxes[:, 0].min(axis=0), stack.boxes[:, 1].max(axis=0)
        self._ends, room = (low[0], high[0]), high[1:] - low[1:] + 2 * _WELDING_MM
        self._cell = max(float(np.sqrt(room.prod() / _CELLS)), float(room.max()) / _CELLS)
        # With a clear cell all round, and one more for the sums in `_shadow`.
        self._shape = tuple((room // self._cell).astype(int) + 4)
        self._first = ((stack.low[1:, own] - low[1:, None]) // self._cell).astype(int) + 1
        self._last = ((stack.high[1:, own] - low[1:, None] + 2 * _WELDING_MM) // self._cell).astype(int) + 2

    def suspects(self) -> list[Range]:
        """Stations without which no stretch as long as the longest step has enough plating for a bulkhead."""
        aft, fore = self.stations.T
        count = max(int(np.ceil((self._ends[1] - self._ends[0]) / LONGEST_STEP_MM)), 2)
        marks = np.linspace(*self._ends, count + 1)
        areas, cleared, found = sums(self._station, self._seen), np.ones(len(aft), bool), []
        # The section may be less at a bulkhead than at any mark, as it is between two deckhouses.
        fullest = least_of_each(np.searchsorted(marks, aft), -areas)
        cuts = np.append(marks, aft[fullest] - THIN_PLATE_MM / 2)
        inner = cuts.clip(self._ends[0] + _STIFFENING_MM, self._ends[1] - _STIFFENING_MM)
        sections = np.array([self._section_mm2(x) for x in inner])
        for k in range(count - 1):
            within = (fore >= marks[k]) & (aft <= marks[k + 2])
            section = sections[(cuts >= marks[k] - THIN_PLATE_MM) & (cuts <= marks[k + 2])].min()
            while len(own := np.flatnonzero(within & cleared)) and self._may_close(own, section):
                largest = own[areas[own].argmax()]
                found.append((float(aft[largest]), float(fore[largest])))
                cleared &= (aft < aft[largest] - _STIFFENING_MM) | (fore > fore[largest] + _STIFFENING_MM)
        return sorted(found)

    def outside(self, cover: BaseGeometry, within: Range) -> Array:
        """The stations in a range that have plating outside a bulkhead's cover, and may be its steps."""
        stations = (self.stations[:, 1] >= within[0]) & (self.stations[:, 0] <= within[1])
        rows, stack = self._rows(np.flatnonzero(stations)), self._stack
        own = self._triangles[rows]
        _, y, z = stack.vertices[stack.triangles[own]].mean(axis=1).T
        beyond = ~shapely.contains_xy(cover.buffer(THIN_PLATE_MM, join_style="bevel"), y, z)
        keys, plate = np.unique(
            self._station[rows] * len(stack.parts) + stack.owners[own], return_inverse=True
        )
        clear, whole = sums(plate, self._seen[rows] * beyond), sums(plate, self._seen[rows])
        steps = keys[(clear > _SMALLEST_STEP_MM2) & (clear > _OUTSIDE_SHARE * whole)]
        return np.asarray(self.stations[np.unique(steps // len(stack.parts))])

    def _section_mm2(self, x_mm: float) -> float:
        """Round the plating alone, since a survey leaves out cargo, pipes and timber."""
        cut, stack = self._slicer.segments(Plane.at_x(x_mm), self._plating), self._stack
        parts, owners = np.unique(stack.owners[cut.triangles], return_inverse=True)
        first, second = cut.ends.transpose(1, 2, 0)
        twice_areas = np.abs(sums(owners, first[0] * second[1] - first[1] * second[0]))
        thin = twice_areas <= THIN_PLATE_MM * sums(owners, cut.lengths)
        low, high = mesh.ranges(owners, np.minimum(first, second).T, np.maximum(first, second).T, len(thin))
        wide = (high - low).max(axis=1) >= WIDEST_FLANGE_MM
        return float(outline_round(cut.ends[(wide & (thin | ~stack.solid[parts]))[owners], 0]).area)

    def _rows(self, stations: Indices) -> Indices:
        return runs(self._firsts[stations], np.diff(self._firsts)[stations])

    def _shadow(self, stations: Indices) -> Mask:
        """The cells that the box round any triangle reaches."""
        rows, (breadth, depth) = self._rows(stations), self._shape
        (left, foot), (right, top) = self._first[:, rows], self._last[:, rows]
        steps = np.bincount(np.append(left * depth + foot, right * depth + top), minlength=breadth * depth)
        steps -= np.bincount(np.append(left * depth + top, right * depth + foot), minlength=breadth * depth)
        return np.asarray(steps.reshape(self._shape).cumsum(axis=0).cumsum(axis=1) > 0)

    def _may_close(self, stations: Indices, section_mm2: float) -> bool:
        from scipy import ndimage  # Slow to import, and only a long ship needs it.

        shadow, least = self._shadow(stations), LEAST_SHARE * section_mm2 / self._cell**2
        if shadow.sum() <= least:
            return False
        voids, _ = ndimage.label(~shadow)
        large = np.bincount(voids.ravel()) > LARGE_OPENING_SHARE * shadow.sum()
        large[0], large[voids[0, 0]] = False, True
        # A bulkhead is no wider, its shorter way, than its largest circle allows.
        circle = 2 * ndimage.distance_transform_edt(~large[voids]).max()
        width = int(np.ceil(circle / LEAST_WIDTH_SHARES[0])) + 1
        return any(np.convolve(shadow.sum(axis=axis), np.ones(width)).max() > least for axis in (0, 1))

"""A model's triangles gathered into smooth patches, which is what the faces of its CAD model were."""

from __future__ import annotations

import numpy as np

from scantling_geometry.model import Stack
from scantling_geometry.triangles import mesh
from scantling_geometry.triangles.slicing import Plane, Segments, Slicer
from scantling_solver.arrays import Indices, Mask
from scantling_solver.graph import components, counted

THICKEST_RIM_MM = 60.0
SHALLOWEST_FOLD_MM = 20.0
LEAST_FOLD_SLOPE = 0.1  # Above the unevenness of a coarse mesh.
LEAST_GIRTH = 0.1
WAVY_COVERS = 2.5
NO_LENGTH_MM = 1e-3


class Patches:
    """Arrays by triangle (`normals`, `areas`, `of`), by patch (`low`, `high`, `owners`, ...) and by part.

    `ends` is the model's whole range of x; `body` leaves out stray parts and slight overhangs.
    """

    def __init__(self, stack: Stack) -> None:
        self.slicer = Slicer(stack)
        self.normals, self.areas = stack.normals, stack.areas
        facing = np.abs(self.normals[:, 0]) > mesh.SMOOTH
        self.of, self.count = np.empty(len(facing), np.int64), 0
        self.on_border = np.ones(3 * len(facing), bool)
        self._by_patch = np.empty_like(self.of)
        for rows in mesh.blocks(stack):
            self._gather(stack, rows, facing[rows])
        self._firsts = np.append(0, np.bincount(self.of).cumsum())
        sample = self._by_patch[self._firsts[:-1]]
        self.owners, self.facing = stack.owners[sample], facing[sample]
        self.solid = stack.solid[self.owners]
        self.low, self.high = mesh.ranges(self.of, stack.low.T, stack.high.T, self.count)
        self.lengths = self.high[:, 0] - self.low[:, 0]
        self.part_low, self.part_high = mesh.ranges(self.owners, self.low, self.high, len(stack.solid))

        low, high = self.part_low.min(axis=0), self.part_high.max(axis=0)
        self.ends, self.heights = (float(low[0]), float(high[0])), (float(low[2]), float(high[2]))
        size = high - low
        self.length, self.section_size = float(size[0]), float(size[1:].max())
        self.thickest_rim = min(THICKEST_RIM_MM, max(15.0, 0.02 * self.section_size))
        self.body = _body(stack, facing) or self.ends

        # Seen from ahead, a hull's side covers its outline twice at most; a corrugation does at every fold.
        sloping = np.flatnonzero(np.abs(self.normals[:, 0]) > LEAST_FOLD_SLOPE)
        from_ahead = np.bincount(self.of[sloping], np.abs(stack.vectors[sloping, 0]), self.count)
        width, height = (self.high[:, axis] - self.low[:, axis] for axis in (1, 2))
        self.wavy = (from_ahead > WAVY_COVERS * (width * height)) & (
            np.minimum(width, height) > SHALLOWEST_FOLD_MM
        )

    def _gather(self, stack: Stack, rows: slice, facing: Mask) -> None:
        """Number the patches of some whole parts, after those that have their numbers."""
        sides = mesh.neighbouring_sides(stack.triangles[rows])
        a, b = sides.T // 3
        cosine = mesh.dots(*self.normals[rows].take([a, b], axis=0))
        cosine = np.where(stack.solid[stack.owners[rows][a]], cosine, np.abs(cosine))
        smooth = sides.compress((cosine > mesh.SMOOTH) & (facing[a] == facing[b]), axis=0)
        own = components(len(facing), smooth // 3)
        self.of[rows], self._by_patch[rows] = self.count + own, rows.start + np.argsort(own, kind="stable")
        self.count += int(own.max()) + 1
        self.on_border[3 * rows.start + smooth] = False

    def triangles_of(self, patches: int | Indices) -> Indices:
        """Patch by patch."""
        chosen = np.atleast_1d(patches)
        return self._by_patch[counted(self._firsts[chosen], self._firsts[chosen + 1])[1]]

    def segments(self, x: float, among: Mask | None = None) -> Segments:
        return self.slicer.segments(Plane.at_x(x), among)


def _body(stack: Stack, facing: Mask) -> tuple[float, float] | None:
    """From the first to the last x at which the girth of the steel is a fair share of the usual one."""
    found = [np.empty((3, 0))]
    for rows in mesh.blocks(stack):
        starts, ends = stack.low[0, rows], stack.high[0, rows]
        real = ~facing[rows] & (ends - starts > NO_LENGTH_MM)
        starts, ends, areas = starts[real], ends[real], stack.areas[rows][real]
        # The triangles of a prism all begin and end together.
        firsts = np.flatnonzero((np.diff(starts, prepend=np.nan) != 0) | (np.diff(ends, prepend=np.nan) != 0))
        found.append(
            np.array([starts[firsts], ends[firsts], np.add.reduceat(areas / (ends - starts), firsts)])
        )
    starts, ends, girths = np.hstack(found)
    if not len(girths):
        return None
    marks, which = np.unique(np.concatenate([starts, ends]), return_inverse=True)
    girth = np.bincount(which, np.concatenate([girths, -girths])).cumsum()[:-1]
    usual = mesh.weighted_median(girth, np.maximum(girth, 0) * np.diff(marks))
    full = np.flatnonzero(girth >= LEAST_GIRTH * usual)
    return float(marks[full[0]]), float(marks[full[-1] + 1])

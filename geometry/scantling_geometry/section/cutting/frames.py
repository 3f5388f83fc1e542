"""The frames of a model: its web frames, floors, brackets, frames and bulkheads, by their place in x."""

from __future__ import annotations

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from scantling_geometry.section.cutting.corrugations import corrugated_bulkheads
from scantling_geometry.section.cutting.cut import FRAMES_EACH_WAY, Frame
from scantling_geometry.section.cutting.patches import Patches
from scantling_geometry.section.cutting.running import ShortFaceCheck
from scantling_geometry.section.cutting.transverses import Transverses, find_transverses, supporting
from scantling_geometry.triangles import mesh
from scantling_geometry.triangles.loops import polygons_by_owner
from scantling_solver.arrays import Array, Indices

SAME_FRAME_MM = 25.0
ALOFT = 0.75  # Of the height of the model.


class FrameSurvey:
    """`x_mm` are their planes, in order, and `ranges` the x that the plates of each take up.

    A footprint is drawn only when it is asked for, and like frames share one.
    """

    def __init__(self, patches: Patches, runs: ShortFaceCheck) -> None:
        self._patches = patches
        areas = np.bincount(patches.of, patches.areas).astype(float)
        plates = find_transverses(patches, areas)
        found: list[tuple[float, float, float, BaseGeometry | Indices]] = []
        flat = np.ones(len(plates.aft), bool)
        for flanges, outline in corrugated_bulkheads(patches.low[plates.aft], patches.high[plates.aft]):
            start, end = plates.start[flanges].min(), plates.end[flanges].max()
            found.append((_middle(start, end), start, end, outline))
            flat[flanges] = False
        levels = _levels(plates, supporting(plates, np.flatnonzero(flat), patches, runs))
        found += [_frame(plates, level, patches, areas) for level in levels]
        found.sort(key=lambda each: each[0])
        self.x_mm = np.array([each[0] for each in found])
        self.ranges = np.array([each[1:3] for each in found]).reshape(-1, 2)
        # Each is a footprint, or the faces that will give it.
        self._outlines = [each[3] for each in found]
        self._drawn: dict[bytes, BaseGeometry] = {}

    def __len__(self) -> int:
        return len(self.x_mm)

    def __getitem__(self, number: int) -> Frame:
        if isinstance(outline := self._outlines[number], np.ndarray):
            outline = self._outlines[number] = self._footprint(outline)
        return Frame(float(self.x_mm[number]), outline)

    def near(self, x_mm: float) -> tuple[Frame, ...]:
        """All that recognition looks at from a station, even from one that lies on a frame."""
        first = int(np.searchsorted(self.x_mm, x_mm, "left")) - FRAMES_EACH_WAY
        last = int(np.searchsorted(self.x_mm, x_mm, "right")) + FRAMES_EACH_WAY
        return tuple(self[number] for number in range(max(first, 0), min(last, len(self))))

    def _footprint(self, faces: Indices) -> BaseGeometry:
        patches = self._patches
        members = patches.triangles_of(faces)
        sides = mesh.sides(patches.slicer.triangles[members])
        sides = np.where(np.repeat(patches.normals[members, 0] < 0, 3)[:, None], sides[:, ::-1], sides)
        border = patches.on_border.reshape(-1, 3)[members].ravel()
        sides, owners = sides[border], np.repeat(patches.of[members], 3)[border]
        ends, nodes = patches.slicer.vertices[sides][..., 1:], (owners[:, None] << 32) + sides
        # Only the order of the nodes' and owners' numbers matters.
        key = b"".join(
            [ends.tobytes(), *(np.unique(k, return_inverse=True)[1].tobytes() for k in (nodes, owners))]
        )
        if key not in self._drawn:
            found = polygons_by_owner(ends, nodes, owners).values()
            self._drawn[key] = shapely.union_all([polygon for polygons in found for polygon in polygons])
        return self._drawn[key]


def _levels(plates: Transverses, chosen: Indices) -> list[Indices]:
    order = chosen[np.argsort(plates.start[chosen], kind="stable")]
    apart = plates.start[order[1:]] > np.maximum.accumulate(plates.end[order[:-1]]) + SAME_FRAME_MM
    return np.split(order, np.flatnonzero(apart) + 1) if len(order) else []


def _frame(
    plates: Transverses, level: Indices, patches: Patches, areas: Array
) -> tuple[float, float, float, Indices]:
    """Its plane, its range of x, and the faces of one of its sides."""
    afts, fores = plates.aft[level], np.unique(plates.behind(level))
    # A hatch cover's beam may lie beside a frame, and be larger than it.
    below = patches.low[afts, 2] < np.interp(ALOFT, (0, 1), patches.heights)
    largest = level[[np.where(below == below.max(), areas[afts], -1).argmax()]]
    x = _middle(_plane(patches, plates.aft[largest]), _plane(patches, plates.behind(largest)))
    # At an end of a fused model one side of a frame is one face with the ends of the longitudinals.
    faces = min(afts, fores, key=lambda side: areas[side].sum())
    return x, plates.start[level[0]], plates.end[level].max(), faces


def _plane(patches: Patches, faces: Indices) -> float:
    """The x of most of these faces. What is fused to a frame adds others a little way off."""
    members = patches.triangles_of(faces)
    along = patches.slicer.vertices[patches.slicer.triangles[members], 0].mean(axis=1)
    return mesh.weighted_median(along, patches.areas[members])


def _middle(start: float, end: float) -> float:
    return round(float(start + end) / 2, 6) + 0.0

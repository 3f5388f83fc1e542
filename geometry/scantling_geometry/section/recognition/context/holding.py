"""Which longitudinals a frame really holds. A carling hangs on them, and a bracket reaches only a few."""

from __future__ import annotations

from collections import defaultdict
from functools import partial

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from scantling_geometry.section.cutting.drift import shifted
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.graph import components
from scantling_solver.section.bends import KNUCKLE_RAD
from scantling_solver.section.members import Point, Section
from scantling_solver.section.plating import feet, turn_rad

# A longitudinal passes through its frame in a cut-out, with this much clearance.
CUT_OUT_MM = 45.0
DEEPER = 1.08  # A frame is at least this many times as deep as what it holds.
BESIDE_CUT_OUT_MM = 90.0
SHIFTS_TRIED = 12
_SHIFTS_BY_ROUND = (1, 5)
_CLEAR_AT = (0.3, 0.6, 0.9)  # Shares of a bar's height.
# A taper curves, so a bar is not quite where its tangent leads.
DRIFT_DOUBT, LEAST_DOUBT_MM = 0.4, 50.0
# A frame is deeper than this many of a panel's longitudinals, or this share of them.
ENOUGH_BARS, ENOUGH_SHARE = 5, 0.6


class Holding:
    def __init__(self, section: Section) -> None:
        bars = section.stiffeners
        self._heights = np.array([bar.profile.height_mm for bar in bars])
        self._roots = np.reshape([bar.root for bar in bars], (-1, 2))
        self._up = np.reshape([bar.point(1.0) for bar in bars], (-1, 2)) - self._roots
        self.webs = shapely.linestrings(
            np.stack([self._roots, self._roots + self._heights[:, None] * self._up], 1)
        )
        beside = np.array([bar.profile.reach_mm + BESIDE_CUT_OUT_MM for bar in bars])
        self._aside = (beside[:, None] * (-1, 1))[..., None] * (self._up[:, ::-1] * (-1, 1))[:, None]
        self._field = _fields(section)[[foot.plate for foot in feet(section)]] if bars else np.empty(0, int)

    def held(self, footprint: BaseGeometry, steps: Array, slack_mm: float) -> Mask:
        """Which bars it holds, when each has moved by its step. It may lie so far off their lines."""
        touched = shapely.dwithin(footprint, shifted(self.webs, steps), CUT_OUT_MM + slack_mm)
        if not touched.any():
            return np.asarray(touched)
        slack_mm += max(DRIFT_DOUBT * np.abs(steps).max(), LEAST_DOUBT_MM) if steps.any() else 0.0
        shifts = np.linspace(-slack_mm, slack_mm, 2 * SHIFTS_TRIED + 1) if slack_mm else np.zeros(1)
        inside, heights = partial(self._inside, footprint, steps), self._heights
        found = np.zeros(len(touched), bool)
        # The least shifts are the likeliest, and a bar that is held needs no more tried.
        for some in np.split(shifts[np.argsort(np.abs(shifts))], _SHIFTS_BY_ROUND):
            bars = np.flatnonzero(touched & ~found)
            bars, shift = np.repeat(bars, len(some)), np.tile(some, len(bars))
            tips = inside(bars, DEEPER * heights[bars] + shift)
            # A carling that a taper has moved inboard reaches the tips too, but then not the roots.
            found[bars[tips][inside(bars[tips], 1 + shift[tips])]] = True
        # Small craft have frames that ride on the longitudinals' flanges.
        bars = np.flatnonzero(touched & ~found)
        bars = bars[inside(bars, DEEPER * heights[bars])]
        for share in _CLEAR_AT:
            bars = bars[~inside(bars, heights[bars] * share)]
        found[bars] = True
        enough = np.bincount(self._field, found) >= np.minimum(
            ENOUGH_BARS, ENOUGH_SHARE * np.bincount(self._field)
        )
        return np.asarray(found & enough[self._field])

    def _inside(self, footprint: BaseGeometry, steps: Array, bars: Indices, along: Array) -> Mask:
        """Whether the frame has steel so far up each bar's web, beside its cut-out. A hanger has none."""
        inside = np.zeros(len(bars), bool)
        points = self._roots[bars] + steps[bars] + along[:, None] * self._up[bars]
        for side in (0, 1) if len(bars) else ():
            left = np.flatnonzero(~inside)
            inside[left] = shapely.intersects_xy(footprint, *(points[left] + self._aside[bars[left], side]).T)
        return inside


def _fields(section: Section) -> Indices:
    """Number the runs of flat plates between junctions, knuckles and bilges."""
    arms: dict[Point, list[tuple[int, Point]]] = defaultdict(list)
    for index, plate in enumerate(section.plates):
        for path in (plate.path, plate.path[::-1]):
            arms[path[0]].append((index, path[1]))
    seams = [
        (meeting[0][0], meeting[1][0])
        for point, meeting in arms.items()
        if len(meeting) == 2
        and abs(turn_rad(meeting[0][1], point, meeting[1][1])) < KNUCKLE_RAD
        and not any(section.plates[index].curved for index, _ in meeting)
    ]
    return components(len(section.plates), np.array(seams, np.int64))

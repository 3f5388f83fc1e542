"""Stiffeners that stop short of the frames at both ends of a bay, and so carry no hull girder load."""

from __future__ import annotations

import numpy as np

from scantling_geometry.section.cutting.stations import Stations

# From a frame's middle plane: half the thickest frame, and a weld gap.
_CLEAR_OF_FRAME_MM = 20.0
_TOUCH_MM = 5.0
_LARGEST_PROFILE_MM = 600.0
_LARGEST_BRACKET_MM = 1500.0


def sniped_parts(stations: Stations, x_mm: float) -> set[int]:
    """Profiles within this bay that no frame, bracket or further length of bar carries on."""
    planes = stations.frames_mm
    bay = int(np.searchsorted(planes, x_mm))
    if not 0 < bay < len(planes):
        return set()
    low, high = stations.patches.part_low, stations.patches.part_high
    near = np.flatnonzero((low[:, 0] <= planes[bay]) & (high[:, 0] >= planes[bay - 1]))
    low, high = low[near], high[near]
    size = (high - low)[:, 1:].max(axis=1)
    aft, fore = planes[bay - 1] + _CLEAR_OF_FRAME_MM, planes[bay] - _CLEAR_OF_FRAME_MM
    within = (aft < low[:, 0]) & (low[:, 0] < x_mm) & (x_mm < high[:, 0]) & (high[:, 0] < fore)

    def carried_on(part: int) -> bool:
        touching = ((low <= high[part] + _TOUCH_MM) & (high >= low[part] - _TOUCH_MM)).all(axis=1)
        further = (low[:, 0] < low[part, 0] - _TOUCH_MM) | (high[:, 0] > high[part, 0] + _TOUCH_MM)
        # A web is longer than its sniped flange, but leads nowhere either.
        return bool((touching & further & ~within & (size < _LARGEST_BRACKET_MM)).any())

    return {
        int(near[part])
        for part in np.flatnonzero(within & (size < _LARGEST_PROFILE_MM)).tolist()
        if not carried_on(part)
    }

"""Which stations a scan takes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from scantling.files.quantities import quantity
from scantling.job.fit import check_stations_fit
from scantling.job.schema import Job
from scantling.scanning.station import Station, Unread
from scantling.section.reading import model_extent
from scantling_geometry.section.cutting.section import Cutter
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes, say

STATIONS_WITHOUT_FRAMES = 10
RAGGED_LACK = 0.1


def ends_mm(cutter: Cutter) -> tuple[float, float]:
    assert cutter.ends_mm, "only a drawing has no ends"
    return cutter.ends_mm


def chosen_places(cutter: Cutter, job: Job, given: Any) -> tuple[list[float], Notes]:
    (aft, fore), count = ends_mm(cutter), job.scan.stations
    if given is not None:
        places = sorted(set(map(_station_mm, np.asarray(given, dtype=object).ravel())))
        if not places or not all(aft <= x <= fore for x in places):
            raise InputError(
                f"{cutter.model.source} runs from x = {aft:z,.0f} to {fore:z,.0f} mm. "
                "Give stations in mm within that range."
            )
        return list(map(float, places)), check_stations_fit(places, job, model_extent(cutter.model))
    notes = Notes()
    if count is None:
        if len(bays := cutter.bay_stations()) > 1:
            return list(bays), notes.assume("scan.each_bay")
        count = STATIONS_WITHOUT_FRAMES
        notes = notes.assume("scan.evenly_spaced", count=count)
    return [aft + (fore - aft) * (i + 0.5) / count for i in range(count)], notes


def _station_mm(given: Any) -> float:
    try:
        return (
            quantity(given, "at_mm")
            if isinstance(given, str)
            else given
            if isinstance(given, float)
            else float(given)
        )
    except ValueError as error:
        raise InputError(f"A station is {given!r}, but {error}.") from error


def without_ragged_ends(found: Sequence[Station | Unread], cutter: Cutter) -> list[Station | Unread]:
    """A block's members stop at different places beyond its last frame, where no whole section is left."""
    frames = cutter.frames_mm or [math.inf]
    framed = [s for s in found if isinstance(s, Station) and frames[0] < s.station_mm < frames[-1]]

    def steel(station: Station) -> float:
        return station.properties.area_m2 / (station.properties.breadth_m + station.properties.depth_m)

    def judged(station: Station | Unread) -> Station | Unread:
        if isinstance(station, Unread) or not framed:
            return station
        nearest = min(framed, key=lambda other: abs(other.station_mm - station.station_mm))
        if (lack := 1 - steel(station) / steel(nearest)) < RAGGED_LACK:
            return station
        return Unread(station.station_mm, say("scan.ragged_end", lack=lack))

    return list(map(judged, found))

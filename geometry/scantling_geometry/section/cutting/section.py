"""Cut a model at a station and keep its longitudinal steel."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from scantling_geometry.model import Model, Part, Region
from scantling_geometry.section.cutting.cut import Cut, Frame, Trace
from scantling_geometry.section.cutting.drift import LEAST_TAPER, Drift
from scantling_geometry.section.cutting.openings import find_openings
from scantling_geometry.section.cutting.posts import posts_near
from scantling_geometry.section.cutting.snipes import sniped_parts
from scantling_geometry.section.cutting.sorting import sort_steel
from scantling_geometry.section.cutting.stations import Station, Stations
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes, say

WHOLE_GIRTH = 0.85
TAPERING_GIRTH = 0.02
ROUNDING_MM = 0.5


def cut_model(model: Model, at_mm: float | None = None) -> Cut:
    """The cut at a station, by default mid-bay near mid-length. A drawing is its own cut."""
    return Cutter(model).cut(at_mm)


class Cutter:
    """Surveys a model once, so that each further station is quick."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._stations = Stations(model) if model.parts else None

    @property
    def frames(self) -> tuple[Frame, ...]:
        frames = self._stations.frames if self._stations else ()
        return tuple(frames[number] for number in range(len(frames)))

    @property
    def frames_mm(self) -> list[float]:
        return self._stations.frames_mm.tolist() if self._stations else []

    @property
    def ends_mm(self) -> tuple[float, float] | None:
        return self._stations.patches.ends if self._stations else None

    def tapers_at(self, x_mm: float) -> bool:
        """Whether the hull changes its shape here, so that no other cut is likely to be the same."""
        if self._stations is None:
            return False
        segments = self._stations.segments(x_mm)
        lengths, slopes = segments.lengths, np.abs(self._stations.patches.normals[segments.triangles, 0])
        return bool(lengths @ (slopes > LEAST_TAPER) > TAPERING_GIRTH * lengths.sum())

    def bay_stations(self) -> tuple[float, ...]:
        """A clear station in each bay from aft to fore, at its middle if that is clear."""
        stations = self._stations
        if stations is None:
            return (0.0,)
        planes = stations.frames_mm
        found = []
        for middle in stations.mid_bays():
            x = stations.nearest_clear(stations.look(middle)).x
            if np.searchsorted(planes, x) == np.searchsorted(planes, middle):
                found.append(x)
        # A block's plates often end in steps, so beyond its last frame there may be no whole section.
        for end, inner, outside in ((0, 1, 0), (-1, -2, len(planes))):
            if len(found) > 2 and np.searchsorted(planes, found[end]) == outside:
                girth, usual = (stations.look(found[bay]).segments.lengths.sum() for bay in (end, inner))
                if girth < WHOLE_GIRTH * usual:
                    del found[end]
        return tuple(found) or (stations.default().x,)

    def cut(self, at_mm: float | None = None) -> Cut:
        model, stations = self.model, self._stations
        if at_mm is not None and not math.isfinite(at_mm):
            raise InputError(say("cut.no_station", source=model.source, asked_mm=at_mm))
        if stations is None:
            if not model.drawing:
                raise InputError(say("cut.no_parts", source=model.source))
            return Cut(at_mm or 0.0, regions=model.drawing, notes=model.notes)

        station, notes = self._choose(stations, at_mm)
        steel = sort_steel(model.parts, stations, station)
        sniped = sniped_parts(stations, station.x)
        parts = (_marked(model.parts[found.part], found.part in sniped) for found in steel.kept)
        slices = list(zip(parts, steel.kept, strict=True))
        if not slices:
            raise InputError(say("cut.no_steel", source=model.source, x_mm=station.x))
        self._require_thicknesses(part for part, found in slices if found.lines)
        owners = stations.patches.slicer.owners[station.segments.triangles]
        counted = np.isin(owners, [found.part for found in steel.kept]) & ~station.apart
        running = station.segments[counted]
        return Cut(
            float(station.x),
            tuple(Region(polygon, part.label) for part, found in slices for polygon in found.polygons),
            tuple(
                Trace(line, part.thickness_mm or 0.0, part.label)
                for part, found in slices
                for line in found.lines
            ),
            find_openings(model.parts, stations.patches, running, station.x),
            stations.frames.near(station.x),
            tuple(steel.left_out),
            stations.patches.ends,
            model.notes + notes + steel.notes,
            tuple(steel.unproven),
            posts_near(stations.ends, station.x),
            Drift.of(running, stations.patches.normals[running.triangles]),
        )

    def _choose(self, stations: Stations, at_mm: float | None) -> tuple[Station, Notes]:
        (aft, fore), source = stations.patches.ends, self.model.source
        if fore - aft < 1:
            raise InputError(say("cut.no_length", source=source))
        if at_mm is None:
            station = stations.default()
            return station, Notes().assume("cut.station", x_mm=station.x, framed=bool(stations.frames))
        if not aft - ROUNDING_MM <= at_mm <= fore + ROUNDING_MM:
            raise InputError(say("cut.outside", source=source, asked_mm=at_mm, aft_mm=aft, fore_mm=fore))
        asked = stations.look(min(max(float(at_mm), aft), fore))
        if asked.obstacle is None or asked.obstacle.separable:
            return asked, Notes()
        if (station := stations.nearest_clear(asked)) is asked:
            return asked, Notes()
        moved = Notes().assume(
            "cut.station_moved", asked_mm=at_mm, obstacle=asked.obstacle.name, x_mm=station.x
        )
        return station, moved

    def _require_thicknesses(self, sheets: Iterable[Part]) -> None:
        if bare := [sheet.label for sheet in sheets if sheet.thickness_mm is None]:
            names = [label.name or label.layer or "unnamed" for label in bare]
            raise InputError(say("cut.no_thickness", source=self.model.source, parts=names))


def _marked(part: Part, sniped: bool) -> Part:
    return replace(part, label=replace(part.label, sniped=True)) if sniped else part

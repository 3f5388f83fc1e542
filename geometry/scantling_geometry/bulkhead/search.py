"""Every bulkhead of a long ship, by surveys of only the stretches that may hold one."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from scantling_geometry.bulkhead.boundary import LONGEST_FOLD_MM
from scantling_geometry.bulkhead.shadows import Shadows
from scantling_geometry.bulkhead.stations import WallStation
from scantling_geometry.bulkhead.survey import Survey
from scantling_geometry.model import MANY_PARTS, Model
from scantling_geometry.planar import areas as plane
from scantling_geometry.structure.options import Range, StructureOptions
from scantling_geometry.tolerances import THICKEST_PLATE_MM
from scantling_geometry.triangles.copies import DECIMALS

NEIGHBOURHOOD_MM = 12_000.0  # How far each way from a station the model is looked at.
# What runs on so far from a bulkhead is as long as any test of its boundary asks.
_MARGIN_MM = 2 * LONGEST_FOLD_MM + THICKEST_PLATE_MM


@dataclass(frozen=True)
class Sighting:
    """A wall: the stretch of x that it takes up, what it closes, and how it is listed."""

    x_mm: Range
    cover: BaseGeometry
    station: WallStation

    def moved(self, by_mm: float) -> Sighting:
        station = replace(self.station, station_mm=round(self.station.station_mm + by_mm, 2) + 0.0)
        return Sighting((self.x_mm[0] + by_mm, self.x_mm[1] + by_mm), self.cover, station)


def sightings(model: Model) -> list[Sighting] | None:
    """From aft to fore. None if the model may as well be surveyed whole."""
    aft, fore = model.bounds[:, 0]
    unusable = any(not part.solid and not part.thickness_mm for part in model.parts)
    if len(model.parts) < MANY_PARTS or fore - aft < 2 * NEIGHBOURHOOD_MM or unusable:
        return None
    search = _Stretches(model)
    zones = plane.merged(search.suspects, 2 * _MARGIN_MM)
    while sum(high - low for low, high in zones) <= (fore - aft) / 2:
        walls = [search.walls(zone) for zone in zones]
        wanted = [more for zone, own in zip(zones, walls, strict=True) for more in search.beyond(zone, own)]
        if not wanted:
            return [wall for own in walls for wall in own]
        zones = plane.merged([*zones, *wanted], 2 * _MARGIN_MM)
    return None


def _holds(zone: Range, stretch: Range) -> bool:
    return zone[0] - THICKEST_PLATE_MM <= stretch[0] and stretch[1] <= zone[1] + THICKEST_PLATE_MM


def _meet(first: Range, second: Range) -> bool:
    return max(first[0], second[0]) < min(first[1], second[1]) + THICKEST_PLATE_MM


class _Stretches:
    def __init__(self, model: Model) -> None:
        self._model, self._shadows = model, Shadows(model.stack)
        self.suspects = self._shadows.suspects()
        self._known: dict[Hashable, tuple[float, list[Sighting]]] = {}

    def walls(self, zone: Range) -> list[Sighting]:
        """Longitudinals count only where they pass through. A copy of a known stretch has its walls."""
        aft, fore = self._model.stack.boxes[:, :, 0].T
        margins = np.where(self._shadows.longitudinals, 0.0, _MARGIN_MM) + 2 * THICKEST_PLATE_MM
        near = (fore > zone[0] - margins) & (aft < zone[1] + margins)
        model = replace(self._model, parts=tuple(compress(self._model.parts, near.tolist())))
        key = (
            round(zone[1] - zone[0], DECIMALS),
            ((model.stack.vertices - (zone[0], 0, 0)).round(DECIMALS) + 0.0).tobytes(),
            model.stack.triangles.tobytes(),
            tuple(
                (len(p.triangles), p.solid, p.thickness_mm, p.declared, p.label.structural)
                for p in model.parts
            ),
        )
        if key not in self._known:
            found = []
            if survey := Survey.of(
                model, StructureOptions(x_mm=(zone[0] - _MARGIN_MM, zone[1] + _MARGIN_MM))
            ):
                listed = zip(survey.walls, survey.stations(), strict=True)
                found = [Sighting(wall.x_mm, wall.cover, station) for wall, station in listed]
            self._known[key] = zone[0], found
        there, walls = self._known[key]
        return [wall.moved(zone[0] - there) for wall in walls]

    def beyond(self, zone: Range, walls: Sequence[Sighting]) -> list[Range]:
        """What a zone must grow to, to take in its walls and whatever may be a step of its plating."""
        stretches, plating = [wall.x_mm for wall in walls], [(wall.x_mm, wall.cover) for wall in walls]
        for suspect in self.suspects:
            if _holds(zone, suspect) and not any(_meet(suspect, wall.x_mm) for wall in walls):
                plating.append((suspect, shapely.Polygon()))
        for (aft, fore), cover in plating:
            steps = self._shadows.outside(cover, (aft - NEIGHBOURHOOD_MM, fore + NEIGHBOURHOOD_MM))
            stretches += map(tuple, steps.tolist())
        return [(min(a, zone[0]), max(b, zone[1])) for a, b in stretches if not _holds(zone, (a, b))]

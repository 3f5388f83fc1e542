"""Every bulkhead of a long ship, by surveys of only the stretches that may hold one."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from scantling_geometry.bulkhead.boundary import IN_LINE_MM, LONGEST_FOLD_MM, LONGEST_LIP_MM, Closure, near
from scantling_geometry.bulkhead.shadows import Shadows
from scantling_geometry.bulkhead.stations import WallStation
from scantling_geometry.bulkhead.survey import Survey
from scantling_geometry.bulkhead.weldment import Weldment, points_of
from scantling_geometry.model import MANY_PARTS, Model
from scantling_geometry.planar import areas as plane
from scantling_geometry.structure.options import Range, StructureOptions
from scantling_geometry.tolerances import THICKEST_PLATE_MM, THIN_PLATE_MM
from scantling_geometry.triangles.copies import DECIMALS

NEIGHBOURHOOD_MM = 12_000.0  # How far each way from a station the model is looked at.
# What runs on so far from a bulkhead is as long as any test of its boundary asks.
_MARGIN_MM = 2 * LONGEST_FOLD_MM + THICKEST_PLATE_MM


@dataclass(frozen=True)
class Sighting:
    """A wall: the stretch of x that it takes up, what it closes, and how it is listed.

    It `leads_on` if it may have a step or a recess that ends beyond what was surveyed.
    """

    x_mm: Range
    cover: BaseGeometry
    station: WallStation
    leads_on: bool

    def moved(self, by_mm: float) -> Sighting:
        station = replace(self.station, station_mm=round(self.station.station_mm + by_mm, 2) + 0.0)
        return replace(self, x_mm=(self.x_mm[0] + by_mm, self.x_mm[1] + by_mm), station=station)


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
            found = [wall for own in walls for wall in own]
            return None if any(wall.leads_on for wall in found) else found
        zones = plane.merged([*zones, *wanted], 2 * _MARGIN_MM)
    return None


def _holds(zone: Range, stretch: Range) -> bool:
    return zone[0] - THICKEST_PLATE_MM <= stretch[0] and stretch[1] <= zone[1] + THICKEST_PLATE_MM


def _meet(first: Range, second: Range) -> bool:
    return max(first[0], second[0]) < min(first[1], second[1]) + THICKEST_PLATE_MM


def _leads_on(weldment: Weldment, wall: Closure, window: Range) -> bool:
    """Whether plating inside the hull, such as a tunnel, begins on the wall's rim and leaves the window."""
    hull = weldment.envelope(sum(wall.x_mm) / 2).boundary
    for sheet in {weldment.sheet_of[other] for piece in wall.plates for other in weldment.lands(piece)}:
        edge = near(weldment.landing(wall.plates, set(sheet)), wall.cover.boundary, IN_LINE_MM)
        if len(near(edge, hull, THIN_PLATE_MM)) == len(edge):
            continue
        x, root = points_of(sheet)[:, 0], edge[..., 0]
        runs_aft, runs_fore = x.min() < window[0] + THIN_PLATE_MM, x.max() > window[1] - THIN_PLATE_MM
        if (runs_fore and root.min() - x.min() <= LONGEST_LIP_MM) or (
            runs_aft and x.max() - root.max() <= LONGEST_LIP_MM
        ):
            return True
    return False


class _Stretches:
    def __init__(self, model: Model) -> None:
        self._model, self._shadows = model, Shadows(model.stack)
        self.suspects = self._shadows.suspects()
        self._known: dict[Hashable, tuple[float, list[Sighting]]] = {}

    def walls(self, zone: Range) -> list[Sighting]:
        """Longitudinals count only where they pass through. A copy of a known stretch has its walls."""
        aft, fore = self._model.stack.boxes[:, :, 0].T
        margins = np.where(self._shadows.longitudinals, 0.0, _MARGIN_MM) + 2 * THICKEST_PLATE_MM
        reaching = (fore > zone[0] - margins) & (aft < zone[1] + margins)
        model = replace(self._model, parts=tuple(compress(self._model.parts, reaching.tolist())))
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
            found, window = [], (zone[0] - _MARGIN_MM, zone[1] + _MARGIN_MM)
            if survey := Survey.of(model, StructureOptions(x_mm=window)):
                found = [
                    Sighting(wall.x_mm, wall.cover, station, _leads_on(survey.weldment, wall, window))
                    for wall, station in zip(survey.walls, survey.stations(), strict=True)
                ]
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

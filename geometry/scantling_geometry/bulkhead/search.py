"""Every bulkhead of a model. Of a long ship, only the stretches that may hold one are surveyed."""

from __future__ import annotations

from dataclasses import replace
from itertools import compress

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from scantling_geometry.bulkhead.boundary import LONGEST_FOLD_MM
from scantling_geometry.bulkhead.shadows import Shadows
from scantling_geometry.bulkhead.survey import Survey
from scantling_geometry.model import MANY_PARTS, Model
from scantling_geometry.planar import areas as plane
from scantling_geometry.structure.options import Range, StructureOptions
from scantling_geometry.tolerances import THICKEST_PLATE_MM
from scantling_solver.arrays import Mask

NEIGHBOURHOOD_MM = 12_000.0  # How far each way from a station the model is looked at.
# What runs on so far from a bulkhead is as long as any test of its boundary asks.
_MARGIN_MM = 2 * LONGEST_FOLD_MM + THICKEST_PLATE_MM


def surveys_in_stretches(model: Model) -> list[Survey] | None:
    """Those that have walls, from aft to fore. None if the model may as well be surveyed whole.

    They show the walls, but lack much of the hull that holds them.
    """
    aft, fore = model.bounds[:, 0]
    unusable = any(not part.solid and not part.thickness_mm for part in model.parts)
    if len(model.parts) < MANY_PARTS or fore - aft < 2 * NEIGHBOURHOOD_MM or unusable:
        return None
    shadows = Shadows(model.stack)
    suspects, surveys = shadows.suspects(), dict[Range, Survey | None]()
    zones = plane.merged(suspects, 2 * _MARGIN_MM)
    while True:
        if sum(high - low for low, high in zones) > (fore - aft) / 2:
            return None
        wanted = list(zones)
        for zone in zones:
            if zone not in surveys:
                surveys[zone] = _survey(model, zone, shadows.longitudinals)
            walls = survey.walls if (survey := surveys[zone]) else []
            wanted += [wall.x_mm for wall in walls if not _holds(zone, wall.x_mm)]
            for wall in walls:
                wanted += _steps(shadows, wall.cover, wall.x_mm, zone)
            for own in (each for each in suspects if _holds(zone, each)):
                if not any(
                    own[0] < w.x_mm[1] + THICKEST_PLATE_MM and w.x_mm[0] < own[1] + THICKEST_PLATE_MM
                    for w in walls
                ):
                    wanted += _steps(shadows, shapely.Polygon(), own, zone)
        wider = plane.merged(wanted, 2 * _MARGIN_MM)
        if wider == zones:
            return [survey for zone in zones if (survey := surveys[zone])]
        zones = wider


def _holds(zone: Range, stretch: Range) -> bool:
    return zone[0] - THICKEST_PLATE_MM <= stretch[0] and stretch[1] <= zone[1] + THICKEST_PLATE_MM


def _steps(shadows: Shadows, cover: BaseGeometry, x_mm: Range, zone: Range) -> list[Range]:
    """From some plating to each station beyond its zone that may be a step of it."""
    stations = shadows.outside(cover, (x_mm[0] - NEIGHBOURHOOD_MM, x_mm[1] + NEIGHBOURHOOD_MM)).tolist()
    return [
        (min(aft, zone[0]), max(fore, zone[1])) for aft, fore in stations if not _holds(zone, (aft, fore))
    ]


def _survey(model: Model, zone: Range, longitudinals: Mask) -> Survey | None:
    """Longitudinals count only where they pass through the plating."""
    aft, fore = model.stack.boxes[:, :, 0].T
    margins = np.where(longitudinals, 0.0, _MARGIN_MM) + 2 * THICKEST_PLATE_MM
    parts = tuple(compress(model.parts, (fore > zone[0] - margins) & (aft < zone[1] + margins)))
    options = StructureOptions(x_mm=(zone[0] - _MARGIN_MM, zone[1] + _MARGIN_MM))
    return Survey.of(replace(model, parts=parts), options)

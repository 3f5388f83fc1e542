"""Part names, materials and corrosion additions, passed from parts to the members found in them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from scantling_geometry.model import Label, Region
from scantling_geometry.section.recognition.context.splitting import divided, point_at, stretch_within
from scantling_geometry.section.recognition.memory import Memory, exactly
from scantling_solver.notes import Notes
from scantling_solver.section.members import Plate, Point, Stiffener
from scantling_solver.steel import MILD_STEEL_YIELD_MPA, STEEL_MODULUS_MPA


def section_modulus(regions: Sequence[Region], given_mpa: float | None) -> float:
    """The main material's: that of the parts which state none, or else that of most of the stiffness."""
    stiffness: dict[float, float] = defaultdict(float)
    for region in _structural(regions):
        if (modulus := region.label.modulus_mpa) is None:
            return given_mpa or STEEL_MODULUS_MPA
        stiffness[modulus] += modulus * region.polygon.area
    return max(stiffness, key=stiffness.__getitem__, default=given_mpa or STEEL_MODULUS_MPA)


def _structural(regions: Sequence[Region]) -> list[Region]:
    return [region for region in regions if region.label.structural]


class Labels:
    """Finds the part at a point of the cut. `yield_mpa` serves the parts that state none."""

    def __init__(self, regions: Sequence[Region], yield_mpa: float, memory: Memory) -> None:
        self._regions = regions
        self._tree = shapely.STRtree([region.polygon for region in regions])
        self._memory = memory.recall(("parts", exactly(self._tree.geometries)), Memory)
        self._yield_mpa = yield_mpa
        stated = all(region.label.modulus_mpa for region in _structural(regions))
        self._main_mpa = section_modulus(regions, None) if stated else None
        self._one_material = len({self._material(region.label) for region in regions}) == 1

    def stiffeners(self, bars: Sequence[Stiffener]) -> tuple[Stiffener, ...]:
        flanged = [] if self._one_material else [bar for bar in bars if bar.profile.flange_area_mm2]
        flanges = iter(self._at([_in_flange(bar) for bar in flanged]))
        labelled = []
        for bar, web in zip(bars, self._at([bar.web_middle for bar in bars]), strict=True):
            values = self._values(web)
            if flanged and bar.profile.flange_area_mm2:
                # A built-up profile has one yield stress here, so the weaker part sets it.
                values["yield_mpa"] = min(values["yield_mpa"], self._values(next(flanges))["yield_mpa"])
            labelled.append(replace(bar, **values, continuous=not web.sniped))
        return tuple(labelled)

    def plates(self, plates: Sequence[Plate]) -> tuple[Plate, ...]:
        """The plates, split at seams where only the material changes."""
        pieces = plates if self._one_material else [p for plate in plates for p in self._by_material(plate)]
        # Off the middle, where a stiffener or a seam often is.
        labels = self._at([point_at(piece, 0.47 * piece.width_mm) for piece in pieces])
        return tuple(
            replace(piece, **self._values(label)) for piece, label in zip(pieces, labels, strict=True)
        )

    def name_within(self, polygon: shapely.Polygon) -> str:
        return self._at([polygon.representative_point().coords[0]])[0].name

    def _by_material(self, plate: Plate) -> list[Plate]:
        stops = self._memory.recall((plate.path, plate.thickness_mm), partial(self._seams, plate))
        labels = self._at([point_at(plate, 0.53 * a + 0.47 * b) for a, b in pairwise([0.0, *stops])])
        return [piece for piece, _ in divided(plate, zip(stops, map(self._material, labels), strict=True))]

    def _seams(self, plate: Plate) -> list[float]:
        """How far along the plate each of its parts ends."""
        shortest = 4 * plate.thickness_mm
        crossed = self._tree.query(shapely.linestrings(plate.path), predicate="intersects")
        stretches = [stretch_within(plate, self._tree.geometries[index]) for index in crossed]
        limits = sorted(at for part in stretches if part and part[1] - part[0] > shortest for at in part)
        seams = [0.0]
        for at in limits:
            if at - seams[-1] > shortest and plate.width_mm - at > shortest:
                seams.append(at)
        return [*seams[1:], plate.width_mm]

    def _at(self, points: Sequence[Point]) -> list[Label]:
        parts = self._memory.recall(tuple(points), partial(self._nearest, points))
        return [self._regions[part].label for part in parts]

    def _nearest(self, points: Sequence[Point]) -> list[int]:
        """The nearest part to each point, and the largest among equals."""
        point, part = self._tree.query_nearest(shapely.points(np.reshape(points, (-1, 2))))
        order = np.lexsort((-shapely.area(self._tree.geometries[part]), point))
        return list(part[order[np.diff(point[order], prepend=-1) > 0]].tolist())

    def _material(self, label: Label) -> tuple[float, float, float | None]:
        modulus_mpa = None if label.modulus_mpa == self._main_mpa else label.modulus_mpa
        return label.yield_mpa or self._yield_mpa, label.corrosion_mm or 0.0, modulus_mpa

    def _values(self, label: Label) -> dict[str, Any]:
        label.require_yield()
        yield_mpa, corrosion_mm, modulus_mpa = self._material(label)
        return {
            "yield_mpa": yield_mpa,
            "corrosion_mm": corrosion_mm,
            "modulus_mpa": modulus_mpa,
            "part": label.name,
        }


def _in_flange(bar: Stiffener) -> Point:
    profile = bar.profile
    return bar.point(profile.height_mm - profile.flange_thickness_mm / 2, profile.flange_width_mm / 3)


def material_notes(regions: Sequence[Region], yield_mpa: float | None, modulus_mpa: float | None) -> Notes:
    notes, regions = Notes(), _structural(regions)
    ungraded = sum(region.label.yield_mpa is None and not region.label.lacks_yield for region in regions)
    if yield_mpa is None and ungraded:
        code = "members.mild_steel" if ungraded == len(regions) else "members.ungraded"
        notes = notes.assume(code, yield_mpa=MILD_STEEL_YIELD_MPA, count=ungraded)
    if modulus_mpa is None and any(region.label.modulus_mpa is None for region in regions):
        mixed = any(region.label.modulus_mpa for region in regions)
        notes = notes.assume("members.modulus", modulus_mpa=STEEL_MODULUS_MPA, mixed=mixed)
    return notes

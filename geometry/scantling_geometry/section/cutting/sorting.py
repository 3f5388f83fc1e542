"""Divide what a plane cuts into the steel that counts and the steel that is left out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from scantling_geometry.model import Part, Region
from scantling_geometry.section.cutting.continuity import judge
from scantling_geometry.section.cutting.cut import Leftover
from scantling_geometry.section.cutting.stations import Station, Stations
from scantling_geometry.section.cutting.trimming import trim
from scantling_geometry.tolerances import THICKEST_PLATE_MM
from scantling_geometry.triangles.slicing import Slice
from scantling_solver.notes import Message, Notes, say

_NO_MEMBERS = ("cut.too_thick", "cut.upright")
_MOST_GAINED, _THINNEST_MM = 1e-4, 0.5
_UPRIGHT_SLENDERNESS = 4.0


@dataclass(frozen=True, eq=False)
class Sorted:
    kept: list[Slice]
    left_out: list[Leftover]
    unproven: list[Region]
    notes: Notes


def sort_steel(parts: Sequence[Part], stations: Stations, station: Station) -> Sorted:
    slicer, segments = stations.patches.slicer, station.segments
    kept, notes = slicer.join(segments[~station.apart]), Notes()
    dropped = [(found, _reason(stations, found.part)) for found in slicer.join(segments[station.apart])]

    if station.fused.any():
        # Joining closes each outline across the foot of what was taken off it.
        trimmed = {found.part: found for found in slicer.join(segments[~station.apart & ~station.fused])}
        owners = set(slicer.owners[segments.triangles[station.fused]].tolist())
        for index, whole in enumerate(kept):
            if whole.part in owners:
                if offcuts := _offcuts(whole, trimmed.get(whole.part)):
                    kept[index] = trimmed[whole.part]
                    dropped.append((offcuts, say("cut.corrugated")))
                else:
                    notes += _fused_warning(station)

    # Tanks, cargo and machinery are often modelled as solids beside the structure.
    thick = _are_thick(kept)
    if not all(thick):
        dropped += [
            (found, say("cut.too_thick")) for found, is_thick in zip(kept, thick, strict=True) if is_thick
        ]
        kept = [found for found, is_thick in zip(kept, thick, strict=True) if not is_thick]

    running = np.isin(slicer.owners[segments.triangles], [found.part for found in kept]) & ~station.apart
    owners_cut, of = np.unique(slicer.owners[segments.triangles], return_inverse=True)
    metal = np.array([parts[owner].label.structural for owner in owners_cut.tolist()], bool)[of]
    strips = judge(stations.ends, segments[running & metal & ~station.fused], station.x)
    trimmed_ends = trim(kept, strips, station.x)
    left_out = [
        Leftover(
            region.polygon, reason, region.label, region.label.structural and reason.code not in _NO_MEMBERS
        )
        for found, reason in dropped + trimmed_ends.dropped
        for region in _regions(parts, found)
    ]
    unproven = [region for found in trimmed_ends.unproven for region in _regions(parts, found)]
    return Sorted(trimmed_ends.kept, left_out, unproven, notes)


def _regions(parts: Sequence[Part], found: Slice) -> list[Region]:
    part = parts[found.part]
    strips = (line.buffer((part.thickness_mm or 1.0) / 2, cap_style="flat") for line in found.lines)
    return [Region(polygon, part.label) for polygon in (*found.polygons, *strips)]


def _are_thick(slices: Sequence[Slice]) -> list[bool]:
    polygons = [polygon for found in slices for polygon in found.polygons]
    of = np.array([number for number, found in enumerate(slices) for _ in found.polygons], np.int64)
    area, girth = (np.bincount(of, size(polygons), len(slices)) for size in (shapely.area, shapely.length))
    return list((2 * area > THICKEST_PLATE_MM * girth).tolist())


def _offcuts(whole: Slice, trimmed: Slice | None) -> Slice | None:
    """What trimming took off, or None if it did not come off cleanly."""
    if trimmed is None:
        return None
    before, after = shapely.union_all(whole.polygons), shapely.union_all(trimmed.polygons)
    if after.difference(before).area > _MOST_GAINED * before.area or after.area < before.area / 2:
        return None
    pieces = shapely.get_parts(before.difference(after))
    return replace(
        whole, polygons=tuple(piece for piece in pieces if 2 * piece.area > _THINNEST_MM * piece.length)
    )


def _reason(stations: Stations, part: int) -> Message:
    length, breadth, height = stations.patches.part_high[part] - stations.patches.part_low[part]
    if height > _UPRIGHT_SLENDERNESS * max(length, breadth):
        return say("cut.upright")
    if stations.is_short(np.array([part]))[0]:
        return say("cut.stub", length_mm=length)
    return say("cut.corrugated")


def _fused_warning(station: Station) -> Notes:
    points = station.segments.ends[station.fused].reshape(-1, 2)
    return Notes().warn("cut.fused", low_mm=points.min(axis=0).tolist(), high_mm=points.max(axis=0).tolist())

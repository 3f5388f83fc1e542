"""From a cut to a section."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import shapely

from scantling_geometry.model import Label, Region
from scantling_geometry.planar.areas import unite
from scantling_geometry.section.cutting.cut import Cut, Leftover
from scantling_geometry.section.recognition import audit
from scantling_geometry.section.recognition.context.clashes import clashing_profiles, without_webs
from scantling_geometry.section.recognition.context.labels import (
    Labels,
    material_notes,
    section_modulus,
)
from scantling_geometry.section.recognition.context.openings import pierced
from scantling_geometry.section.recognition.context.spans import with_spans
from scantling_geometry.section.recognition.effective import Ruling, overruled, without_outfit
from scantling_geometry.section.recognition.members import Members, find_members
from scantling_geometry.section.recognition.memory import Memory, Same, exactly
from scantling_geometry.section.recognition.mirroring import mirrored
from scantling_geometry.section.recognition.result import Recognition
from scantling_geometry.section.recognition.symmetry import all_regions, mirror_line
from scantling_geometry.section.recognition.unproven import continuity_notes
from scantling_geometry.section.recognition.upper_parts import with_upper_parts
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes
from scantling_solver.section.members import Section
from scantling_solver.steel import MILD_STEEL_YIELD_MPA, plausible_yield


def recognise(
    cut: Cut,
    *,
    yield_mpa: float | None = None,
    modulus_mpa: float | None = None,
    span_mm: float | None = None,
    frame_spacing_mm: float | None = None,
    half: bool | None = None,
    rulings: Sequence[Ruling] = (),
    memory: Memory | None = None,
) -> Recognition:
    """Find the plates and stiffeners of both sides of the ship, with their spans and materials.

    A `memory` that is given for several cuts saves the work that they have in common.
    """
    memory = memory or Memory()
    for name, value in (("span", span_mm), ("frame spacing", frame_spacing_mm), ("modulus", modulus_mpa)):
        if value is not None and not 0 < value < math.inf:
            raise InputError(f"The {name} must be a positive number, not {value:g}.")
    default_yield = plausible_yield(MILD_STEEL_YIELD_MPA if yield_mpa is None else yield_mpa, "The section")

    cut = without_outfit(replace(cut, regions=tuple(all_regions(cut))))
    # What lies in a shadow carries no stress, but still shows that this is a hull, and which half of one.
    steel, hull = _members_of(_unshaded(cut), memory)
    line, notes = memory.recall(("half", hull, half), partial(mirror_line, steel, hull, half))
    if line:
        cut = mirrored(cut, hull, line, memory)
        steel, hull = _members_of(_unshaded(cut), memory)
    whole = _unshaded(cut)
    cut, vouched, ruling_notes = overruled(cut, rulings, line.y_mm if line else _centre_mm(hull))
    steel, members = (steel, hull) if cut.regions == whole.regions else _members_of(cut, memory)
    members, side_openings, upper_notes = with_upper_parts(cut, steel, members, vouched, memory)

    labels = Labels(cut.regions, default_yield, memory)
    loose = [replace(piece, label=Label(labels.name_within(piece.polygon))) for piece in members.leftovers]
    audit.require_one_piece(steel, loose)
    afloat = hull if any(map(_is_shaded, cut.left_out)) else members
    memory.recall(("hull", afloat), partial(audit.require_hull, afloat))
    section = Section(
        labels.plates(members.plates),
        labels.stiffeners(members.stiffeners),
        span_mm=math.nan,
        station_mm=cut.station_mm,
        modulus_mpa=section_modulus(cut.regions, modulus_mpa),
    )
    section, span_notes = with_spans(section, cut, span_mm, frame_spacing_mm, memory.of_shape(section))
    holes = [hole.polygon for hole in cut.openings] + [gap.polygon() for gap in members.manholes]
    section, opening_notes = pierced(section, holes)
    plates = tuple(replace(plate, name=f"P{number}") for number, plate in enumerate(section.plates, 1))
    section = replace(section, plates=plates, openings=(*section.openings, *side_openings))

    apart = [piece.polygon for piece in loose]
    inspected = memory.of_shape(section).recall(
        ("audit", Same(steel), exactly(apart)), partial(audit.inspected, steel, apart, section)
    )
    leftovers = (*cut.left_out, *loose, *inspected.unrecognised)
    audit_notes = audit.audited(inspected.audit, leftovers)
    notes = cut.notes + notes + span_notes + opening_notes + _member_notes(members, section) + ruling_notes
    notes += audit_notes + upper_notes + continuity_notes(cut, section, vouched)
    notes += inspected.notes + material_notes(cut.regions, yield_mpa, modulus_mpa)
    return Recognition(section, steel, leftovers, inspected.audit, notes)


def _is_shaded(piece: Leftover) -> bool:
    return piece.reason.code == "cut.shaded"


def _unshaded(cut: Cut) -> Cut:
    shaded = (Region(piece.polygon, piece.label) for piece in filter(_is_shaded, cut.left_out))
    return replace(cut, regions=(*cut.regions, *shaded))


def _centre_mm(members: Members) -> float:
    ys = [y for plate in members.plates for y, _ in plate.path] or [0.0]
    return (min(ys) + max(ys)) / 2


def _members_of(cut: Cut, memory: Memory) -> tuple[shapely.Geometry, Members]:
    """The cut's steel, and its members as they would be without their openings."""
    parts, holes = ([region.polygon for region in regions] for regions in (cut.regions, cut.openings))
    shapes = parts, holes, [trace.line for trace in cut.traces]
    return memory.recall(("members", *map(exactly, shapes)), partial(_members_in, *shapes))


def _members_in(
    parts: list[shapely.Polygon], holes: list[shapely.Polygon], moulded: list[shapely.LineString]
) -> tuple[shapely.Geometry, Members]:
    steel, regions = unite(parts), list(map(Region, parts))
    members = find_members(unite([steel, *holes]) if holes else steel, moulded=moulded)
    if clashing := clashing_profiles(regions, members):
        rest = [region.polygon for region in regions if region not in clashing]
        members = find_members(unite(rest + holes), moulded=moulded)
        apart = {bar.root: bar for bar in clashing.values()}.values()
        named = (replace(bar, name=f"S{k}") for k, bar in enumerate(apart, len(members.stiffeners) + 1))
        plates = tuple(without_webs(plate, list(apart)) for plate in members.plates)
        members = replace(members, plates=plates, stiffeners=(*members.stiffeners, *named))
    return steel, members


def _member_notes(members: Members, section: Section) -> Notes:
    notes = Notes()
    if members.manholes:
        first = members.manholes[0].start
        notes = notes.warn("members.facing_webs", count=len(members.manholes), places_mm=[first])
    if widest := max(members.scallops, key=lambda gap: gap.width_mm, default=None):
        count = len(members.scallops)
        notes = notes.assume("members.gaps", count=count, width_mm=widest.width_mm, places_mm=[widest.start])
    if sniped := [bar.part or bar.name for bar in section.stiffeners if not bar.continuous]:
        notes = notes.warn("members.sniped", count=len(sniped), names=sniped)
    return notes

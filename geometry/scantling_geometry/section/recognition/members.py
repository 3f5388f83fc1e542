"""Plates and stiffeners from any plane cut through stiffened plating."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from scantling_geometry.planar.areas import unite, welded
from scantling_geometry.planar.vectors import advance, cross, minus
from scantling_geometry.section.cutting.cut import Leftover, Trace, thickened
from scantling_geometry.section.recognition.profiles import measure
from scantling_geometry.section.recognition.shape.branches import Branches, StiffenerCandidate, classify
from scantling_geometry.section.recognition.shape.gaps import Gap, manholes, open_corners, scallops
from scantling_geometry.section.recognition.shape.hats import Hat, set_aside
from scantling_geometry.section.recognition.shape.plating import clear_of_voids, strakes_of
from scantling_geometry.section.recognition.shape.skeleton import SAME_THICKNESS_MM, Skeleton, skeleton_of
from scantling_solver.notes import say
from scantling_solver.section.members import Plate, Point, Stiffener
from scantling_solver.section.profile import Profile
from scantling_solver.steel import MILD_STEEL_YIELD_MPA

# A web cut at both ends by scallops needs two rounds, and a manhole in it a third.
_MOST_ROUNDS = 5
_NUB_THICKNESSES, _NUB_MM = 3.0, 40.0
_LEAST_SINE = 0.2  # Between a web and the plating that it stands on.


@dataclass(frozen=True, eq=False)
class Members:
    """The members of the largest connected piece, without spans or materials.

    `leftovers` are the other pieces. Members run on through `scallops` and `manholes`.
    """

    plates: tuple[Plate, ...] = ()
    stiffeners: tuple[Stiffener, ...] = ()
    leftovers: tuple[Leftover, ...] = ()
    scallops: tuple[Gap, ...] = ()
    manholes: tuple[Gap, ...] = ()


def find_members(
    steel: BaseGeometry,
    traces: Sequence[Trace] = (),
    moulded: Sequence[LineString] = (),
    size_mm: float | None = None,
) -> Members:
    """`traces` add sheets to the steel; `moulded` are the lines of sheets that it holds already.

    `size_mm` is the lesser of the section's breadth and depth, if the steel is only a part of it.
    """
    sheets = [region.polygon for trace in traces for region in thickened(trace)]
    steel = unite([steel, *sheets]) if sheets or not steel.is_valid else steel
    shapely.prepare(steel)
    pieces = welded(steel)
    if not pieces:
        return Members()
    bridged: list[Gap] = []
    holes: list[Gap] = []
    for rounds_left in reversed(range(_MOST_ROUNDS)):
        pieces.sort(key=lambda piece: -piece.length)
        skeletons = [skeleton_of(piece) for piece in pieces]
        skeletons[0], branches, hats = set_aside(skeletons[0], classify(skeletons[0]), size_mm)
        corners = open_corners(skeletons)
        narrow = [] if corners else scallops(pieces, skeletons, branches)
        wide = [] if corners or narrow else manholes(skeletons[0], branches)
        if not rounds_left or not (corners or narrow or wide):
            break
        bridged += narrow
        holes += wide
        pieces = welded(unite([*pieces, *corners, *(gap.polygon(lap_mm=0.5) for gap in narrow + wide)]))

    strakes = [clear_of_voids(strake, steel) for strake in strakes_of(skeletons[0], branches.plating)]
    strakes.sort(key=lambda strake: _order(*strake.path))
    plates = (
        Plate(
            f"P{number}",
            strake.path,
            strake.thickness_mm,
            MILD_STEEL_YIELD_MPA,
            math.nan,
            buried_mm=strake.buried_mm,
        )
        for number, strake in enumerate(strakes, 1)
    )
    on_sheets = shapely.STRtree([*moulded, *(trace.line for trace in traces)])
    found = [_stiffener(skeletons[0], branches, candidate, on_sheets) for candidate in branches.candidates]
    found += [_closed(hat, on_sheets) for hat in hats]
    stiffeners = sorted(filter(_is_member, found), key=lambda stiffener: _order(stiffener.root))
    return Members(
        tuple(plates),
        tuple(replace(stiffener, name=f"S{number}") for number, stiffener in enumerate(stiffeners, 1)),
        tuple(Leftover(Polygon(piece), say("cut.loose")) for piece in pieces[1:]),
        tuple(bridged),
        tuple(holes),
    )


def _order(*points: Point) -> tuple[int, float]:
    """From the keel up, and from starboard to port within a level."""
    return round(sum(z for _, z in points) / len(points) / 50), sum(y for y, _ in points) / len(points)


def _is_member(stiffener: Stiffener) -> bool:
    """False for the nub of a web drawn a little way through its plating, and for a hairline of rounding."""
    profile = stiffener.profile
    return profile.web_thickness_mm > SAME_THICKNESS_MM and profile.height_mm >= min(
        _NUB_THICKNESSES * profile.web_thickness_mm, _NUB_MM
    )


def _stiffener(
    skeleton: Skeleton, branches: Branches, candidate: StiffenerCandidate, sheets: shapely.STRtree
) -> Stiffener:
    web = skeleton.ends[candidate.root]
    root, plate_depth = _root(skeleton, branches, candidate)
    profile, side = measure(skeleton.outline_beyond(candidate.root), root, web.direction)
    return standing_at(root, web.direction, _moulded(profile, root, web.direction, plate_depth, sheets), side)


def _closed(hat: Hat, sheets: shapely.STRtree) -> Stiffener:
    profile = _moulded(hat.profile, hat.root, hat.direction, hat.plate_thickness_mm, sheets)
    return standing_at(hat.root, hat.direction, profile, 1)


def _moulded(
    profile: Profile, root: Point, direction: Point, plate_depth: float, sheets: shapely.STRtree
) -> Profile:
    if not len(sheets):
        return profile
    mid_plate = shapely.Point(advance(root, direction, -plate_depth / 2))
    if len(sheets.query(mid_plate, predicate="dwithin", distance=plate_depth / 4)):
        # Surface models are drawn on the moulded lines, from which a web's height is reckoned.
        return replace(profile, height_mm=round(profile.height_mm + plate_depth / 2, 2))
    return profile


def standing_at(root: Point, direction: Point, profile: Profile, side: int) -> Stiffener:
    angle = math.degrees(math.atan2(direction[1], direction[0]))
    y, z = (round(value, 2) + 0.0 for value in root)
    return Stiffener("", profile, y, z, round(angle, 3) % 360, MILD_STEEL_YIELD_MPA, math.nan, side)


def _root(skeleton: Skeleton, branches: Branches, candidate: StiffenerCandidate) -> tuple[Point, float]:
    """Where the web's centre line meets the plate's face, and its way through the plate."""
    web = skeleton.ends[candidate.root]
    faces = []
    for other in skeleton.others(candidate.root):
        plate = skeleton.ends[other]
        sine = cross(plate.direction, web.direction)
        if other // 2 in branches.plating and abs(sine) > _LEAST_SINE:
            depth = plate.thickness_mm / abs(sine)
            faces.append((cross(plate.direction, minus(web.point, plate.point)) / sine - depth / 2, depth))
    below, depth = min(faces, key=lambda face: abs(face[0]), default=(0.0, 0.0))
    return advance(web.point, web.direction, -below), depth

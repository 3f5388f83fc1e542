"""Telling half a ship from a whole one."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from scantling_geometry.model import Region
from scantling_geometry.section.cutting.cut import Cut, thickened
from scantling_geometry.section.recognition.members import Members
from scantling_geometry.section.recognition.shape.skeleton import SAME_THICKNESS_MM
from scantling_geometry.symmetry import Half
from scantling_geometry.tolerances import WIDEST_CENTRE_MEMBER_MM
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes, say
from scantling_solver.section.members import Plate, Point

# Whole members on the centre line reach this far into the missing half, as a share of the breadth drawn.
_OVERREACH = 0.15
ON_LINE_MM = 30.0
_ALIKE_MM = 5.0
# Shares of the breadth drawn. A lesser overhang is a fender, and a lesser lone deck a walkway.
_LEAST_OVERHANG = 0.1
_CROSS_DECK = 0.2
_LEVEL_UNDERSIDE = 0.85  # It keeps this share of its clearance over half its length.
# Breadths over depths. A closed shape more slender than any half ship is a demihull with one flat side.
_BROADEST_DEMIHULL = 1.25
_NARROWEST_HALF = 0.6
WIDEST_CENTRE_FLANGE_MM = WIDEST_CENTRE_MEMBER_MM / 2
_UPRIGHT, _NEARLY_ALL = 0.2, 0.93
_DEAD_ON_MM, _SLICED_LENGTH_MM = 0.2, 200.0


def all_regions(cut: Cut) -> list[Region]:
    return [*cut.regions, *(region for trace in cut.traces for region in thickened(trace))]


@dataclass(frozen=True)
class _Edge:
    """What the section looks like at one of its two extremes. `side` points inward.

    `overhang` is how much farther the structure stands out from the bottom here than at the other edge,
    as a share of the breadth, and its underside is `level` unless it is a rising bottom or a flared side.
    `decks` run out to the edge, and `cut` says that no wall joins them there.
    """

    y_mm: float
    side: int
    opened: bool
    keeled: bool
    overhang: float
    level: bool
    decks: int
    cut: bool

    @property
    def severed(self) -> bool:
        return self.opened or (self.cut and (self.keeled or abs(self.overhang) > _LEAST_OVERHANG))


def mirror_line(steel: BaseGeometry, members: Members, half: bool | None) -> tuple[Half | None, Notes]:
    if half is False or not members.plates:
        return None, Notes()
    plates = members.plates
    lines = shapely.multilinestrings([shapely.linestrings(plate.path) for plate in plates])
    low, _, high, _ = lines.bounds
    breadth = high - low
    # The edge nearer to y = 0 is the likelier centre line.
    edges = sorted([_edge(plates, lines, low, 1), _edge(plates, lines, high, -1)], key=lambda e: abs(e.y_mm))
    near = edges[0]
    at_origin = -_OVERREACH * breadth < near.y_mm * near.side < ON_LINE_MM
    centred = abs(low + high) < _OVERREACH * breadth
    symmetric = _symmetric(plates, (low + high) / 2) and not (at_origin and _walls_differ(members, low, high))
    severed = [edge for edge in edges if edge.severed]
    keeled = [edge for edge in edges if edge.keeled]
    # The cross deck of a catamaran and the top of a tunnel reach the centre line well above the keel.
    overhung = [edge for edge in edges if edge.level and edge.overhang > _LEAST_OVERHANG]
    bridged = [edge for edge in overhung if edge.decks > 1 or _one_slender_hull(lines, edge)]
    doubt = Notes().warn("members.maybe_half")

    # Any two of these show a whole ship.
    if half and not severed and symmetric + centred + (not keeled and not bridged) >= 2:
        raise InputError(say("members.both_sides", low_mm=low, high_mm=high))
    if half is None and not severed:
        if symmetric or centred:
            unclear = at_origin and (len(keeled) == 2 or near.cut or near.decks == 1)
            lopsided = not symmetric and any(edge.overhang < -_CROSS_DECK for edge in keeled)
            return None, doubt if unclear or bridged or lopsided else Notes()
        first, last = _bottom(lines, ON_LINE_MM)
        if not bridged and _sides_alike(members, first, last) and _hull_symmetric(plates, first, last):
            return None, doubt
    likely = severed or bridged or keeled
    walled = near.overhang * breadth > ON_LINE_MM and _wall_near(plates, 0.0, ON_LINE_MM) is not None
    if at_origin and (half or near in severed + bridged + keeled or walled):
        line = Half(0.0, near.side, _sliced(steel, 0.0, near.side))
        closed_half = near in bridged or (near.keeled and not _could_be_whole(members, lines))
        plain = near.severed or (closed_half and abs(near.y_mm) < WIDEST_CENTRE_FLANGE_MM)
    elif half or len(likely) == 1:
        edge = (likely or overhung or edges)[0]
        line = _line_at_edge(steel, plates, edge.y_mm, edge.side, breadth)
        plain = edge.opened and not centred
    else:
        return None, Notes() if symmetric else doubt
    notes = Notes().assume("members.half", port=line.side > 0, y_mm=line.y_mm, sliced=line.sliced)
    return line, notes if half or plain else notes.warn("members.maybe_whole", y_mm=line.y_mm)


def both_ways(plate: Plate) -> tuple[tuple[Point, Point], ...]:
    return (plate.path[0], plate.path[-1]), (plate.path[-1], plate.path[0])


def on_line(plate: Plate, y_mm: float, within_mm: float) -> bool:
    upright = abs(plate.path[0][0] - plate.path[-1][0]) < _UPRIGHT * plate.width_mm
    return upright and all(abs(y - y_mm) < within_mm for y, _ in plate.path)


def _wall_near(plates: tuple[Plate, ...], y_mm: float, within_mm: float) -> Plate | None:
    walls = [plate for plate in plates if on_line(plate, y_mm, within_mm)]
    return max(walls, key=lambda wall: wall.width_mm, default=None)


def _line_at_edge(
    steel: BaseGeometry, plates: tuple[Plate, ...], edge: float, side: int, breadth_mm: float
) -> Half:
    """The centre line of a half model that is not drawn about y = 0."""
    wall = _wall_near(plates, edge, min(_OVERREACH * breadth_mm, WIDEST_CENTRE_FLANGE_MM))
    if wall is None:
        return Half(round(edge, 2), side, sliced=False)
    middle = (wall.path[0][0] + wall.path[-1][0]) / 2
    face = middle - side * wall.thickness_mm / 2
    bottom, top = _lowest_plate(steel, middle + side * wall.thickness_mm)
    through = shapely.linestrings([(face + side * 0.5, z) for z in (bottom + 0.5, top - 0.5)])
    sliced = _sliced(steel, face, side) and bool(steel.covers(through))
    return Half(round(face if sliced else middle, 2), side, sliced)


def _lowest_plate(steel: BaseGeometry, y_mm: float) -> tuple[float, float]:
    """The heights of its two faces at this y."""
    _, bottom, _, top = steel.bounds
    crossed = shapely.get_parts(steel.intersection(shapely.linestrings([(y_mm, bottom), (y_mm, top)])))
    return min(((piece.bounds[1], piece.bounds[3]) for piece in crossed), default=(bottom, top))


def _sliced(steel: BaseGeometry, y_mm: float, side: int) -> bool:
    """Whether the steel stops dead at this line, along more than the ends of plates."""
    low, bottom, high, top = steel.bounds
    if abs((low if side > 0 else high) - y_mm) > _DEAD_ON_MM:
        return False
    inside = shapely.linestrings([(y_mm + side * 0.5, bottom), (y_mm + side * 0.5, top)])
    return bool(steel.intersection(inside).length > _SLICED_LENGTH_MM)


def _ends_open(plates: tuple[Plate, ...], edge: float, side: int, breadth_mm: float) -> bool:
    """Whether the section has no side at this edge, so that the sea could flow in."""
    levels = [z for plate in plates for _, z in plate.path]
    lines = shapely.multilinestrings([shapely.linestrings(plate.path) for plate in plates])
    reach = (edge - side, edge + side * 0.45 * breadth_mm)
    shares = np.linspace(0.1, 0.5, 5)
    probes = [[(y, min(levels) + share * (max(levels) - min(levels))) for y in reach] for share in shares]
    keel = [(y, z) for plate in plates for y, z in plate.path if z < min(levels) + ON_LINE_MM]
    starts_here = any(abs(y - edge) < _OVERREACH * breadth_mm for y, _ in keel)
    return starts_here and not shapely.intersects(lines, shapely.linestrings(probes)).all()


def _edge(plates: tuple[Plate, ...], lines: BaseGeometry, y_mm: float, side: int) -> _Edge:
    low, keel, high, top = lines.bounds
    breadth = max(high - low, 1.0)  # A lone upright plate has none.
    rim = shapely.clip_by_rect(lines, y_mm - ON_LINE_MM, keel - 1, y_mm + ON_LINE_MM, top + 1).bounds[1]
    # Clear of the flange of a girder on the line.
    inboard = y_mm + side * min(WIDEST_CENTRE_FLANGE_MM, _OVERREACH * breadth)
    levels = np.unique(
        shapely.get_coordinates(lines & shapely.LineString([(inboard, keel - 1), (inboard, top + 1)]))[:, 1]
    )
    gaps = [
        shapely.LineString([(y, 0.9 * a + 0.1 * b) for y in (y_mm - side, inboard)])
        for a, b in pairwise(levels)
    ]
    # Where only that flange reaches the edge, the underside is the deck below it.
    lowest = min([rim, *levels])
    clearance = (lowest if rim - lowest > abs(inboard - y_mm) else rim) - keel

    def overhang(share: float) -> float:
        first, last = _bottom(lines, share * clearance + 1)
        return float(side * ((first - low) - (high - last)) / breadth)

    return _Edge(
        y_mm,
        side,
        opened=_ends_open(plates, y_mm, side, breadth),
        keeled=rim < keel + ON_LINE_MM,
        overhang=overhang(0.5),
        level=overhang(_LEVEL_UNDERSIDE) > overhang(1 / 2) / 2,
        decks=len(levels),
        cut=bool(gaps) and not lines.intersects(gaps[0]),
    )


def _bottom(lines: BaseGeometry, height_mm: float) -> tuple[float, float]:
    """From where to where the plating lies within this height of the keel."""
    low, keel, high, _ = lines.bounds
    first, _, last, _ = shapely.clip_by_rect(lines, low - 1, keel - 1, high + 1, keel + height_mm).bounds
    return first, last


def _one_slender_hull(lines: BaseGeometry, edge: _Edge) -> bool:
    """Whether what a lone deck stands out from could be one hull of two, and not a whole ship."""
    low, keel, high, top = lines.bounds
    first, last = _bottom(lines, ON_LINE_MM)
    along_keel = shapely.clip_by_rect(lines, low - 1, keel - 1, high + 1, keel + ON_LINE_MM)
    one = along_keel.length > (last - first) / 2
    slender = (1 - edge.overhang) * (high - low) < _BROADEST_DEMIHULL * (top - keel)
    return bool(edge.overhang > _CROSS_DECK and one and slender)


def _could_be_whole(members: Members, lines: BaseGeometry) -> bool:
    """Whether a wall on y = 0 may be a side, and not a centre bulkhead."""
    _, keel, _, _ = lines.bounds
    wall = [z for plate in members.plates if on_line(plate, 0.0, ON_LINE_MM) for _, z in plate.path]
    depth = max(wall, default=keel) - keel
    slender = np.ptp(_bottom(lines, depth / 2 + 1)) < _NARROWEST_HALF * depth
    return bool(slender) or _sides_alike(members, *_bottom(lines, ON_LINE_MM))


def _sides_alike(members: Members, low: float, high: float) -> bool:
    """Whether a flat bottom has the same wall at both its ends, as a whole barge has."""
    near, far = (_wall_near(members.plates, y, ON_LINE_MM) for y in (low, high))
    if near is None or far is None or near is far:
        return False
    return abs(near.thickness_mm - far.thickness_mm) < SAME_THICKNESS_MM and not _walls_differ(
        members, low, high
    )


def _hull_symmetric(plates: tuple[Plate, ...], low: float, high: float) -> bool:
    """Whether the plating between these walls is symmetric, whatever stands on its deck or beside it."""
    deck = min(
        max(z for plate in plates if on_line(plate, y, ON_LINE_MM) for _, z in plate.path)
        for y in (low, high)
    )
    within = [
        plate
        for plate in plates
        if all(low - ON_LINE_MM < y < high + ON_LINE_MM for y, _ in plate.path)
        and min(z for _, z in plate.path) < deck - ON_LINE_MM
    ]
    return _symmetric(tuple(within), (low + high) / 2)


def _walls_differ(members: Members, low: float, high: float) -> bool:
    """Whether the two edges are stiffened unlike, as a centre bulkhead and a side are."""

    def tips_at(edge: float, inward: int) -> list[Point]:
        bars = [bar for bar in members.stiffeners if abs(bar.y_mm - edge) < 2 * ON_LINE_MM]
        tips = [bar.point(bar.profile.height_mm) for bar in bars]
        return sorted((z, inward * (y - edge)) for y, z in tips)

    near, far = tips_at(low, 1), tips_at(high, -1)
    return len(near) != len(far) or not np.allclose(near, far, rtol=0, atol=_ALIKE_MM)


def _symmetric(plates: tuple[Plate, ...], y_mm: float) -> bool:
    """Whether nearly all plating has a like plate across this line."""
    lines = np.array([shapely.linestrings(plate.path) for plate in plates], object)
    middles = shapely.get_coordinates(shapely.line_interpolate_point(lines, 0.5, normalized=True))
    images = shapely.points(middles * (-1, 1) + (2 * y_mm, 0))
    own, twin = shapely.STRtree(lines).query(images, predicate="dwithin", distance=ON_LINE_MM)
    thickness = np.array([plate.thickness_mm for plate in plates])
    alike = own[np.abs(thickness[twin] - thickness[own]) < SAME_THICKNESS_MM]
    matched = sum(plates[number].width_mm for number in sorted(set(alike.tolist())))
    return matched > _NEARLY_ALL * sum(plate.width_mm for plate in plates)

"""What supports what: spans, spacings, girders and the fields of plating between them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from scantling_geometry.planar import areas as plane
from scantling_geometry.planar.vectors import DIAGONAL_COS
from scantling_geometry.structure.pieces import Shapes
from scantling_geometry.tolerances import THIN_PLATE_MM, WELDED_MM
from scantling_solver.arrays import Array
from scantling_solver.bulkhead.shapes import Line, Ring
from scantling_solver.bulkhead.structure import End, Member, PlateField, Span, Strake, Structure
from scantling_solver.section.members import Point

# A member supports another if it has at least this share of its inertia.
SUPPORTING_SHARE = 1 / 3
# A member that stops this short of a support still divides the plating and spans up to it.
SHORTFALL_MM = 300.0
SHORTEST_SPAN_MM, SHORTEST_OVERRUN_MM = 30.0, 15.0
ATTACHED_WEB_SHARE = 0.6  # Of the profile's height. An end that is lower is sniped.
LEAST_CARRIED_LENGTH = 0.9  # Of what a girder carries, in the spacings along it. A header is shorter.
LEAST_PANEL_SHARE = 1e-3  # Less of a strake in a field is rounding.
RECTANGLE_AREA, RECTANGLE_GIRTH = 0.999, 1.01  # Of a rectangular field, over those of the box round it.


@lru_cache(maxsize=1)
def _polygons(strakes: tuple[Strake, ...]) -> list[Polygon]:
    return [plane.to_polygon(strake.patch) for strake in strakes]


@lru_cache(maxsize=1)
def _room(outline: Ring) -> BaseGeometry:
    return plane.dilate(Polygon(outline), 0.01)


@lru_cache(maxsize=2)
def _strings(outline: Ring, lines: tuple[Line, ...]) -> tuple[Array, Shapes]:
    """The direction of each line; and the outline and then each line as a string."""
    strings = [shapely.LineString(outline + outline[:1]), *map(plane.to_string, lines)]
    return np.array([line.tangent for line in lines]).reshape(-1, 2), np.array(strings, dtype=object)


def _strake_at(structure: Structure, point: Point) -> Strake:
    return structure.strakes[
        int(shapely.distance(_polygons(structure.strakes), shapely.Point(point)).argmin())
    ]


def _breadth(line: Line, barriers: BaseGeometry) -> float:
    """Half the way to the next barrier on each side: the mean of three places along the line."""
    total = 0.0
    for share in (0.25, 0.5, 0.75):
        along = share * line.length_mm
        ray = Line(line.point(along), line.point(along, 1))
        met = barriers.intersection(plane.to_string(ray, plane.FAR))
        if met.length:
            hits = [at for chord in plane.extents(ray, met) for at in chord]
        else:
            hits = ((shapely.get_coordinates(met) - ray.start) @ ray.tangent).tolist()
        for sign in (1, -1):
            total += min((sign * at for at in hits if sign * at > THIN_PLATE_MM), default=0.0) / 2
    return max(total / 3, THIN_PLATE_MM)


def _barriers(structure: Structure, line: Line, lines: Sequence[Line]) -> BaseGeometry:
    tangents, strings = _strings(structure.patch.outline, (*lines, *structure.supports))
    return shapely.multilinestrings(strings[np.append(True, np.abs(tangents @ line.tangent) > DIAGONAL_COS)])


def _meetings(line: Line, others: Sequence[Line], beyond: float) -> list[float]:
    found = (plane.crossing(line, other, WELDED_MM) for other in others)
    return [at for at in found if at is not None and -beyond <= at <= line.length_mm + beyond]


def _edges(structure: Structure, line: Line) -> list[float]:
    """Where the endless line meets the hull, or one of the hull's own members."""
    chords = plane.chords(line, _room(structure.patch.outline))
    anchors = [at for at, left in map(line.locate, structure.anchors) if abs(left) < WELDED_MM]
    return [at for chord in chords for at in chord] + _meetings(line, structure.supports, plane.FAR) + anchors


def _end(
    structure: Structure,
    member: Member,
    along: float,
    carriers: dict[str, list[Line]],
    passed: tuple[str, ...] = (),
) -> tuple[float, End]:
    """Where the end span ends, and how it is joined there. It runs on over a butt or a knuckle."""
    line, outward = member.line, 1 if along else -1
    edges, crossings = _edges(structure, line), _meetings(line, carriers[member.name], plane.FAR)

    def supported(at: float) -> bool:
        return any(abs(at - support) < WELDED_MM for support in edges + crossings)

    for bracket in structure.brackets:
        (a, a_left), (b, b_left) = line.locate(bracket.line.start), line.locate(bracket.line.end)
        heel = max(a, b) if along else min(a, b)
        in_line = bracket.side == member.side and max(abs(a_left), abs(b_left)) < WELDED_MM
        if in_line and min(a, b) - WELDED_MM < along < max(a, b) + WELDED_MM and supported(heel):
            return heel, "bracket"
    height = max((u for s, u in member.web.outline if abs(s - along) < 1), default=0.0)
    if height > min(ATTACHED_WEB_SHARE * member.profile.height_mm, THIN_PLATE_MM):
        if any(abs(along - at) < WELDED_MM for at in edges):
            return along, "attached"
        if supported(along):
            return along, "member"
    for other in structure.members:
        for near, far in ((0.0, other.line.length_mm), (other.line.length_mm, 0.0)):
            butts = math.dist(other.line.point(near), line.point(along)) < THIN_PLATE_MM / 2
            advance = outward * (line.locate(other.line.point(far))[0] - along)
            onward = advance > DIAGONAL_COS * other.line.length_mm
            if butts and onward and other.side == member.side and other.name not in passed:
                inner = _meetings(other.line, [*carriers[other.name], *structure.supports], 0)
                stop: tuple[float, End] = (
                    (min(inner, key=lambda at: abs(at - near)), "member")
                    if inner
                    else _end(structure, other, far, carriers, (*passed, member.name))
                )
                return along + outward * abs(stop[0] - near), stop[1]
    ahead = [at for at in edges + crossings if -WELDED_MM < outward * (at - along) < SHORTFALL_MM]
    return (min(ahead, key=lambda at: abs(at - along)), "free") if ahead else (along, "unsupported")


def _spans(
    structure: Structure, member: Member, carriers: dict[str, list[Line]], peers: Sequence[Line]
) -> Iterator[Span]:
    line = member.line
    first, last = _end(structure, member, 0, carriers), _end(structure, member, line.length_mm, carriers)
    inner = sorted(_meetings(line, [*carriers[member.name], *structure.supports], 0))
    points: list[tuple[float, End]] = [first]
    for at in inner:
        if points[-1][0] + SHORTEST_SPAN_MM < at < last[0] - SHORTEST_SPAN_MM:
            points.append((at, "member"))
    barriers = _barriers(structure, line, peers)
    for (start, start_kind), (end, end_kind) in pairwise([*points, last]):
        span = Line(line.point(start), line.point(end))
        plating = _strake_at(structure, span.point(span.length_mm / 2)).thickness_mm
        taper = _taper(member, (start + end) / 2)
        yield Span(span, _breadth(span, barriers), plating, (start_kind, end_kind), taper)


def _taper(member: Member, along: float) -> float:
    """How much lower than its profile a member stands, clear of any sniped end."""
    profile, length = member.profile, member.line.length_mm
    snipe = min(2 * profile.height_mm, length / 2)
    along = min(max(along, snipe), length - snipe)
    heights = plane.chords(Line((along, 0), (along, 1)), Polygon(member.web.outline))
    lower = profile.height_mm - profile.flange_thickness_mm / 2 - heights[-1][1] if heights else 0.0
    return min(lower, profile.web_height_mm / 2) if lower > WELDED_MM else 0.0


def _inertias(structure: Structure) -> list[float]:
    lines = [member.line for member in structure.members]
    inertias = []
    for member in structure.members:
        line = member.line
        width = min(_breadth(line, _barriers(structure, line, lines)), line.length_mm / 3)
        plating = _strake_at(structure, line.point(line.length_mm / 2)).thickness_mm
        inertias.append(member.profile.on_plating(width, plating).inertia_mm4)
    return inertias


def _carriers(structure: Structure) -> tuple[list[list[int]], list[bool]]:
    """For each member, those that support it, and whether it is a girder."""
    members, inertia = structure.members, _inertias(structure)
    every = range(len(members))

    def runs_past(carrier: Member, member: Member) -> bool:
        """One that ends on the member hangs from it, unless it is much the stronger."""
        at = plane.crossing(carrier.line, member.line, SHORTFALL_MM)
        return at is not None and SHORTEST_OVERRUN_MM < at < carrier.line.length_mm - SHORTEST_OVERRUN_MM

    def held_twice(carrier: Member) -> bool:
        others = [other.line for other in members if other is not carrier]
        places = _edges(structure, carrier.line) + _meetings(carrier.line, others, SHORTFALL_MM)
        return all(any(abs(at - end) < SHORTFALL_MM for at in places) for end in (0, carrier.line.length_mm))

    sound = [held_twice(member) for member in members]
    carriers = [
        [
            j
            for j in every
            if sound[j]
            and inertia[j] >= SUPPORTING_SHARE * inertia[i]
            and _meetings(members[i].line, [members[j].line], SHORTFALL_MM)
            and runs_past(members[j], members[i])
        ]
        for i in every
    ]

    def is_girder(j: int) -> bool:
        """A header or two between stiffeners does not make girders of them."""
        weaker = [i for i in every if j in carriers[i] and inertia[i] < SUPPORTING_SHARE * inertia[j]]
        longest = max((members[i].line.length_mm for i in weaker), default=0.0)
        return longest > LEAST_CARRIED_LENGTH * members[j].line.length_mm / (len(weaker) + 1)

    # Whatever stands on a corrugation carries it.
    girders = [structure.corrugation is not None or is_girder(j) for j in every]
    stiffness = [own / member.line.length_mm**3 for own, member in zip(inertia, members, strict=True)]
    peers = [[j for j in carriers[i] if i in carriers[j]] for i in every]
    propped = [
        len(carriers[i]) > len(peers[i])
        or bool(_meetings(members[i].line, structure.supports, -SHORTFALL_MM))
        for i in every
    ]

    def bears(j: int, i: int) -> bool:
        """Two of like strength hold each other up only if something else holds them, or as a lone cross."""
        lone_cross = peers[i] == [j] and peers[j] == [i] and girders[i] and girders[j]
        if j not in peers[i] or propped[j] or lone_cross:
            return True
        if girders[i] != girders[j] and not propped[i]:
            return girders[j]
        return not propped[i] and (round(stiffness[j] / stiffness[i], 2), j) > (1, i)

    return [[j for j in carriers[i] if bears(j, i)] for i in every], girders


def _panels(structure: Structure) -> Iterator[PlateField]:
    if structure.corrugation:
        for leg in structure.corrugation.legs:
            for strake in leg.strakes:
                width = leg.line.length_mm
                across, along = leg.line.point(width / 2)[1], plane.to_polygon(strake.patch).centroid.y
                if structure.corrugation.direction == "vertical":
                    yield PlateField(strake.name, (across, along), width, max(structure.height_mm, width))
                else:
                    yield PlateField(strake.name, (along, across), width, max(structure.breadth_mm, width))
        return
    lines = [span.line for member in structure.members for span in member.spans] + list(structure.supports)
    cuts = plane.unite([plane.to_string(line, WELDED_MM).buffer(0.005, cap_style="flat") for line in lines])
    strakes = [(strake.name, plane.to_polygon(strake.patch)) for strake in structure.strakes]
    for field in plane.polygons(Polygon(structure.patch.outline).difference(cuts)):
        short, long = _sides(field)
        for name, shape in strakes:
            share = shape.intersection(field)
            if short > WELDED_MM and share.area > LEAST_PANEL_SHARE * min(field.area, shape.area):
                yield PlateField(name, share.representative_point().coords[0], short, long)


def _sides(field: Polygon) -> tuple[float, float]:
    """Exact for a rectangle. Any other field is as wide as its largest circle, and keeps its area."""
    box = field.minimum_rotated_rectangle
    corners = box.exterior.coords
    short = min(math.dist(corners[0], corners[1]), math.dist(corners[1], corners[2]))
    if field.area < RECTANGLE_AREA * box.area or field.length > RECTANGLE_GIRTH * box.length:
        short = plane.widest(field)
    return round(short, 1), max(field.area / max(short, 1e-3), round(short, 1))


def lay_out(structure: Structure) -> Structure:
    """With every member's spans, and the panels."""
    carriers, girders = _carriers(structure)
    lines = [member.line for member in structure.members]
    heavy = [line for line, girder in zip(lines, girders, strict=True) if girder]
    held = {m.name: [lines[j] for j in own] for m, own in zip(structure.members, carriers, strict=True)}
    members = tuple(
        replace(
            member, girder=girder, spans=tuple(_spans(structure, member, held, heavy if girder else lines))
        )
        for member, girder in zip(structure.members, girders, strict=True)
    )
    structure = replace(structure, members=members)
    return replace(structure, panels=tuple(_panels(structure)))

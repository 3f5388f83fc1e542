"""Welded pieces as the plates, bars and joints of a structure."""

from collections.abc import Sequence

import numpy as np

from scantling_geometry.model import Part
from scantling_geometry.structure.bars import BarFinder, FoundBar
from scantling_geometry.structure.covers import covers_among
from scantling_geometry.structure.edges import Borders, Targets
from scantling_geometry.structure.from_ocx import as_declared, declared_bars
from scantling_geometry.structure.ledger import Ledger
from scantling_geometry.structure.meetings import KINDS, Welds, meetings_of
from scantling_geometry.structure.outfit import outfit_among
from scantling_geometry.structure.pieces import Piece
from scantling_geometry.structure.roles import roles_of
from scantling_geometry.structure.welding import Gaps, gap_between
from scantling_solver.arrays import Array
from scantling_solver.structure.records import (
    Bar,
    BarEnd,
    Joint,
    PlateMember,
    PlateRole,
    ShipStructure,
    Surface,
)

_AT_THE_END_MM = 1.0
_SNIPED = 0.7  # Of the web's depth: what is left of it at a sniped end is less.
_SQUARE_END_COS = 0.9


def plates_and_bars(
    finder: BarFinder, meetings: Welds, parts: Sequence[Part], ledger: Ledger, *, weld_covers: bool
) -> tuple[list[int], list[FoundBar]]:
    """The pieces that are plates, and the bars. Outfit and hatch covers are neither."""
    borders = finder.borders
    outfit = outfit_among(borders, meetings, parts, ledger) | covers_among(
        borders, meetings, ledger, weld=weld_covers
    )
    bars = [bar for bar in declared_bars(finder, parts, ledger) if outfit.isdisjoint((bar.web, *bar.plating))]
    in_bars = outfit | {number for bar in bars for number in (bar.web, *bar.flanges)}
    return [number for number in range(len(borders.pieces)) if number not in in_bars], bars


def members_of(
    pieces: Sequence[Piece], gaps: Gaps, parts: Sequence[Part], ledger: Ledger, *, weld_covers: bool
) -> ShipStructure:
    borders = Borders(pieces)
    targets = Targets(borders)
    meetings = meetings_of(borders, targets, ledger)
    finder = BarFinder(borders, meetings)
    plates, found = plates_and_bars(finder, meetings, parts, ledger, weld_covers=weld_covers)
    places = {number: (member, 0) for member, number in enumerate(plates)}
    for member, bar in enumerate(found, len(plates)):
        places.update({number: (member, k) for k, number in enumerate((bar.web, *bar.flanges))})
    roles = roles_of(finder, targets, plates)

    def surface(number: int) -> Surface:
        piece, rings = pieces[number], borders.rings_of(number)
        if piece.flat:
            return Surface(rings, piece.thickness_mm, bulb=piece.bulb, part=piece.part)
        return Surface(rings, piece.thickness_mm, piece.vertices, piece.triangles, piece.bulb, piece.part)

    plating = tuple(
        PlateMember(member, ledger.name(part), surface(number), ledger.metal(part), roles[number], (part,))
        for member, (number, part) in enumerate((number, pieces[number].part) for number in plates)
    )
    ends = BarEnds(finder, roles)
    bars = []
    for member, bar in enumerate(found, len(plates)):
        part, (profile, side) = pieces[bar.web].part, finder.profile(bar)
        if profile.kind == "bulb":
            ledger.whole("simplified", "bulb", pieces[bar.flanges[0]])
        bars.append(
            Bar(
                id=member,
                name=ledger.name(part),
                plating=tuple(dict.fromkeys(places[number][0] for number in bar.plating)),
                trace=finder.trace(bar.root),
                web_directions=finder.directions(bar.root),
                profile=profile,
                ends=ends.of(bar),
                material=ledger.metal(part),
                webs=(surface(bar.web),),
                flanges=tuple(map(surface, bar.flanges)),
                root_mm=finder.root_mm(bar),
                flange_side=side,
                parts=tuple(dict.fromkeys(pieces[number].part for number in (bar.web, *bar.flanges))),
            )
        )
    joints = []
    for row, (own, other) in enumerate(meetings.pairs.tolist()):
        if own in places and other in places:
            (first, a), (second, b) = places[own], places[other]
            kind, gap = KINDS[meetings.kinds[row]], gap_between(pieces[own], pieces[other], gaps)
            joints.append(Joint((first, second), (a, b), kind, meetings.segments_of(row), gap))
    return as_declared(ShipStructure(plating, tuple(bars), tuple(joints)), parts)


class BarEnds:
    def __init__(self, finder: BarFinder, roles: dict[int, PlateRole]) -> None:
        self._finder, self._butts = finder, finder.butts
        self._low, self._high = finder.borders.starts.min(axis=0), finder.borders.starts.max(axis=0)
        self._brackets: dict[int, list[int]] = {}
        for first, second in (*finder.tees.between, *finder.butts.between):
            if roles.get(first) == "bracket":
                self._brackets.setdefault(second, []).append(first)

    def of(self, bar: FoundBar) -> tuple[BarEnd, BarEnd]:
        borders, first, last = self._finder.borders, bar.root[0], bar.root[-1]
        return (
            self._end(bar, int(borders.previous[first]), borders.starts[first], -borders.tangents[first]),
            self._end(bar, int(borders.next[last]), borders.ends[last], borders.tangents[last]),
        )

    def _end(self, bar: FoundBar, edge: int, point: Array, onward: Array) -> BarEnd:
        borders = self._finder.borders
        for bracket in (each for piece in (bar.web, *bar.flanges) for each in self._brackets.get(piece, ())):
            in_line = abs(borders.frames[bracket, 3] @ borders.normals[edge]) > _SQUARE_END_COS
            if (
                in_line
                and np.linalg.norm(borders.pieces[bracket].points - point, axis=1).min() < 2 * bar.depth_mm
            ):
                return "bracketed"
        if self._butts.of([edge]):
            return "continuous"
        if self._finder.tees.of([edge]):
            return "clipped"
        if borders.lengths[edge] < _SNIPED * bar.depth_mm or borders.outward[edge] @ onward < _SQUARE_END_COS:
            return "sniped"
        axis = int(np.abs(onward).argmax())
        limit = self._high[axis] if onward[axis] > 0 else self._low[axis]
        return "continuous" if abs(point[axis] - limit) < _AT_THE_END_MM else "free"

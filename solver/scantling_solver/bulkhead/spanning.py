"""Schade's plate before it is smeared: each member on its real spans, and the plating as crossed strips."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np
import shapely

from scantling_solver.arrays import Array
from scantling_solver.bulkhead.beam_sections import Bay, RibSection, Upstand, beam_section, heights_at
from scantling_solver.bulkhead.folds import HalfPitch, crossed, half_pitches, runs
from scantling_solver.bulkhead.loading import Edges, Water, edge_facing
from scantling_solver.bulkhead.network import (
    REACH_MM,
    Field,
    HeldLine,
    Network,
    Rib,
    deflect,
    joined,
)
from scantling_solver.bulkhead.shapes import Line
from scantling_solver.bulkhead.structure import Bracket, Corrugation, Member, Structure
from scantling_solver.section.members import Point
from scantling_solver.steel import Steel

STRIPS_TO_A_SPACING, LEAST_STRIPS, MOST_STRIPS = 3, 25, 161
# The plating bends sharply round a free end, so such a bulkhead has finer strips, up to so many crossings.
FINE_STRIPS_TO_A_SPACING, MOST_FINE_CROSSINGS = 12, 8000
# A snipe or a bracket is divided into so many lengths of one section.
TAPER_STEPS = 6
# Of the places that deflect within this share of the most, the one nearest the centre is compared.
AS_MUCH = 0.98
IN_LINE_MM = 15.0
# A gap that the strips are too coarse to follow may cause this share of the deflection.
MOST_HANGING = 0.3


@dataclass(frozen=True)
class Sag:
    """The deflection of the members where it is greatest, and what it would be with no shear.

    It is the mean over `points_mm`: one point, or both knuckles of a corrugation's middle web.
    `hanging` names the members whose ends rest on the plating in a way that the strips cannot follow.
    """

    points_mm: tuple[Point, ...]
    member: str
    deflection_mm: float
    bending_mm: float
    hanging: tuple[str, ...]


def sag(plane: Structure, edges: Edges, water: Water, foot_mm: float, steel: Steel) -> Sag:
    """`foot_mm` is the z from which the water's head is measured."""
    holds = [*_edge_holds(plane, edges), *map(HeldLine, plane.supports), *_anchor_holds(plane, edges)]
    strip_mm = _strip_mm(plane)
    beams = [(m.name, _MemberBeam(plane, m, strip_mm, steel).rib()) for m in plane.members if m.spans]
    if plane.corrugation:
        beams += [("", rib) for rib in _fold_ribs(plane, plane.corrugation)]
    thickness = _thickness(plane)
    network = joined([*(rib for _, rib in beams), *_strips(plane, strip_mm, thickness, steel)], holds)
    plating = shapely.Polygon(plane.patch.outline, plane.patch.holes)
    dry = shapely.union_all([shapely.Polygon(ring) for ring in (() if water.covers else plane.openings)])
    rise = np.array([plane.axes.u[2], plane.axes.v[2]])

    def pressure(points: Array) -> Array:
        above_foot = plane.axes.origin[2] + points @ rise - foot_mm
        return np.asarray(water.pressure_mpa(above_foot) * ~shapely.contains_xy(dry, points))

    bent = deflect(network, pressure, lambda at: thickness(at) * shapely.contains_xy(plating, at), steel)
    full = bent.deflections_mm
    folds = plane.corrugation
    nodes, name = (_knuckles(plane, network, folds), "") if folds else _deepest(plane, network, beams, full)
    most, shear = float(full[nodes].mean()), float(np.mean([bent.shear_mm(node) for node in nodes]))
    most, bending = abs(most), abs(most - shear)
    long = (m for m in plane.members if m.spans and not _is_carling(plane, m.line))
    hanging = [m.name for m in long if _hang_mm(m, strip_mm, pressure, steel) > MOST_HANGING * most]
    return Sag(
        tuple((u, v) for u, v in network.nodes[nodes].round(3).tolist()), name, most, bending, tuple(hanging)
    )


def _hang_mm(member: Member, strip_mm: float, pressure: Field, steel: Steel) -> float:
    """How far the plating gives under an end, over a gap that is less than two strips wide."""
    first, last, line = member.spans[0], member.spans[-1], member.line
    gaps = -line.locate(first.line.start)[0], line.locate(last.line.end)[0] - line.length_mm
    most = 0.0
    for span, end, gap in zip((first, last), (first.ends[0], last.ends[1]), gaps, strict=True):
        if end == "unsupported":
            return math.inf
        if end == "free" and gap < 2 * strip_mm:
            middle = np.array([span.line.point(span.line.length_mm / 2)])
            load = pressure(middle)[0] * span.spacing_mm * span.line.length_mm / 2
            rigidity = steel.modulus_mpa * _plate_section(span.plating_mm, 1, steel).inertia_mm4
            most = max(most, load * gap**2 / (4 * math.pi * rigidity))
    return most


def _is_carling(plane: Structure, line: Line) -> bool:
    """So short that it only runs from one stiffener to the next."""
    return line.length_mm < 1.5 * plane.spacing_mm


def _deepest(
    plane: Structure, network: Network, beams: list[tuple[str, Rib]], deflections: Array
) -> tuple[list[int], str]:
    """The node at which the members, or else the bare plating, deflect most."""
    long = [n for n, (_, rib) in enumerate(beams) if not _is_carling(plane, rib.line)]
    elements = np.flatnonzero(np.isin(network.rib, long or range(len(beams))) | (not beams))
    nodes = network.ends[elements, 0]
    moved, distances = abs(deflections[nodes]), np.linalg.norm(network.nodes[nodes] - plane.centre, axis=1)
    best = np.where(moved >= AS_MUCH * moved.max(), distances, np.inf).argmin()
    return [int(nodes[best])], beams[network.rib[elements[best]]][0] if beams else ""


def _knuckles(plane: Structure, network: Network, folds: Corrugation) -> list[int]:
    """The middle web's, at the middle of its longest span.

    Beams do not show how the outer folds hang on the edges, or how a web turns under an uneven load.
    """
    way = 1 if folds.direction == "vertical" else -1
    half = min(half_pitches(folds), key=lambda half: abs(half.across_mm - plane.centre[::way][0]))
    props = [at for line in plane.supports for at in crossed(line, folds, half)]
    spans = [
        pairwise(sorted([a, b, *(at for at in props if a < at < b)])) for a, b in runs(plane, folds, half)
    ]
    middle = max((b - a, (a + b) / 2) for run in spans for a, b in run)[1]
    places = [(across, middle)[::way] for _, across in (half.web.line.start, half.web.line.end)]
    on_folds = np.unique(network.ends[network.loaded_mm == 0])
    return [int(on_folds[np.linalg.norm(network.nodes[on_folds] - at, axis=1).argmin()]) for at in places]


def _edge_holds(plane: Structure, edges: Edges) -> Iterator[HeldLine]:
    ring = plane.patch.outline
    for side in (Line(a, b) for a, b in zip(ring, ring[1:] + ring[:1], strict=True) if a != b):
        yield HeldLine(side, getattr(edges, edge_facing(side.tangent[1], -side.tangent[0])) == "clamped")


def _anchor_holds(plane: Structure, edges: Edges) -> Iterator[HeldLine]:
    """A longitudinal of the hull holds the end of a member as the edge beside it would."""
    for u, v in plane.anchors:
        edge = edge_facing((u - plane.centre[0]) / plane.breadth_mm, (v - plane.centre[1]) / plane.height_mm)
        du, dv = (REACH_MM, 0.0) if edge in ("top", "bottom") else (0.0, REACH_MM)
        yield HeldLine(Line((u - du, v - dv), (u + du, v + dv)), getattr(edges, edge) == "clamped")


def _chords(plane: Structure, at_mm: float, *, upright: bool) -> Iterator[Line]:
    """The stretches of an upright or a level line that lie within the outline."""
    way = 1 if upright else -1
    for low, high in heights_at(tuple((p[::way][0], p[::way][1]) for p in plane.patch.outline), at_mm):
        if high - low > 2 * REACH_MM:
            yield Line((at_mm, low), (at_mm, high)) if upright else Line((low, at_mm), (high, at_mm))


def _plate_section(thickness_mm: float, breadth_mm: float, steel: Steel) -> RibSection:
    """Crossed strips twist as a plate does if each is as stiff in torsion as in bending."""
    inertia = breadth_mm * thickness_mm**3 / (12 * (1 - steel.poisson**2))
    return RibSection(0.0, 0.0, inertia, breadth_mm * thickness_mm * 5 / 6, 2 * (1 + steel.poisson) * inertia)


def _thickness(plane: Structure) -> Field:
    strakes = shapely.STRtree([shapely.Polygon(s.patch.outline, s.patch.holes) for s in plane.strakes])
    thicknesses = np.array([strake.thickness_mm for strake in plane.strakes])
    return lambda points: thicknesses[strakes.nearest(shapely.points(points))]


def _strip_mm(plane: Structure) -> float:
    usual = plane.spacing_mm / STRIPS_TO_A_SPACING
    if not any("free" in span.ends for member in plane.members for span in member.spans):
        return usual
    finest = math.sqrt(plane.patch.area_mm2 / MOST_FINE_CROSSINGS)
    return min(max(plane.spacing_mm / FINE_STRIPS_TO_A_SPACING, finest), usual)


def _strips(plane: Structure, strip_mm: float, thickness: Field, steel: Steel) -> Iterator[Rib]:
    """Those that run each way take half of the load."""

    def sections(line: Line, breadth_mm: float, along: Array) -> Array:
        kinds, which = np.unique(thickness(line.start + along[:, None] * line.tangent), return_inverse=True)
        return np.array([_plate_section(t, breadth_mm, steel) for t in kinds])[which]

    for axis in (0, 1):
        low, extent = plane.patch.low[axis], plane.patch.high[axis] - plane.patch.low[axis]
        wanted = math.ceil(extent / strip_mm)
        count = min(max(wanted, LEAST_STRIPS), MOST_STRIPS) | 1
        for at in low + (np.arange(count) + 0.5) * extent / count:
            for line in _chords(plane, at, upright=axis == 0):
                yield Rib(line, partial(sections, line, extent / count), extent / count / 2)


def _fold_ribs(plane: Structure, folds: Corrugation) -> Iterator[Rib]:
    """A beam at each knuckle, with half of its web's half pitch. The flats sag between the knuckles."""
    upright = folds.direction == "vertical"

    def sections(half: HalfPitch, start_mm: float, along: Array) -> Array:
        at = start_mm + along
        return np.array([RibSection(0, 0, half.bending(a)[0] / 2, half.shear_area_mm2(a) / 2) for a in at])

    for half in half_pitches(folds):
        for _, across in (half.web.line.start, half.web.line.end):
            for line in _chords(plane, across, upright=upright):
                yield Rib(line, partial(sections, half, line.start[upright]))


@dataclass(frozen=True)
class _MemberBeam:
    """Distances are along the member's own line, which the beam overruns to reach its supports."""

    plane: Structure
    member: Member
    strip_mm: float
    steel: Steel

    def rib(self) -> Rib:
        member, line = self.member, self.member.line
        ends = [self._along(member.spans[0].line.start), self._along(member.spans[-1].line.end)]
        # A span that runs on over a butt does so in the next member's steel.
        first, last = (
            own if self._butts(own) else reach
            for own, reach in ((0.0, min(*ends, 0.0)), (line.length_mm, max(*ends, line.length_mm)))
        )
        brackets = [each for each in self.plane.brackets if self._in_line(each)]
        bays = [
            (self._along(span.line.end), Bay(span.spacing_mm, span.plating_mm, self.steel.poisson))
            for span in member.spans
        ]

        def sections(along: Array) -> Array:
            found = (next((bay for end, bay in bays if at < end), bays[-1][1]) for at in along + first)
            return np.array(list(map(partial(self._section, brackets, first, last), along + first, found)))

        pieces: list[Member | Bracket] = [member, *brackets]
        stations = [at for piece in pieces for at in self._stations(piece)]
        stations += [self._along(span.line.point(span.line.length_mm / 2)) for span in member.spans]
        within = tuple(at - first for at in stations if first < at < last)
        return Rib(Line(line.point(first), line.point(last)), sections, stations=within)

    @property
    def _ends(self) -> tuple[str, str]:
        return self.member.spans[0].ends[0], self.member.spans[-1].ends[1]

    def _along(self, point: Point) -> float:
        return self.member.line.locate(point)[0]

    def _butts(self, along_mm: float) -> bool:
        end = self.member.line.point(along_mm)
        others = (other.line for other in self.plane.members if other is not self.member)
        return any(math.dist(end, point) < REACH_MM for line in others for point in (line.start, line.end))

    def _in_line(self, bracket: Bracket) -> bool:
        aside = (self.member.line.locate(point)[1] for point in (bracket.line.start, bracket.line.end))
        return max(map(abs, aside)) < IN_LINE_MM

    def _stations(self, piece: Member | Bracket) -> Iterator[float]:
        ring = piece.web.outline
        for (s0, u0), (s1, u1) in zip(ring, ring[1:] + ring[:1], strict=True):
            steps = TAPER_STEPS if abs(s1 - s0) > REACH_MM and abs(u1 - u0) > 2 * IN_LINE_MM else 1
            yield from (self._along(piece.line.point(at)) for at in np.linspace(s0, s1, steps + 1))

    def _section(self, brackets: list[Bracket], first: float, last: float, at: float, bay: Bay) -> RibSection:
        member, profile = self.member, self.member.profile
        legs = profile.web_thickness_mm * (2 if profile.closed else 1)
        # An end that is welded to the hull is whole, however it is cut to the slope.
        low, high = (profile.height_mm / 2 if end == "attached" else -math.inf for end in self._ends)
        clear = min(max(at, low), member.line.length_mm - high)
        own = [(*cut, legs) for cut in heights_at(member.web.outline, clear)]
        added = [
            (*cut, bracket.thickness_mm)
            for bracket in brackets
            if bracket.side == member.side
            for cut in heights_at(bracket.web.outline, bracket.line.locate(member.line.point(at))[0])
        ]
        face = bay.plating_mm / 2
        webs = tuple(
            Upstand(round(max(a, face), 1), round(b, 1), t) for a, b, t in own + added if b > face + 1
        )
        if not webs:
            # Over a gap g to the support there is only plating, which a point load deflects P g² / (4 π D),
            # as it would a cantilever 4 π g / 3 wide. What is wider than a strip, the strips carry.
            gap = max(-first if at < member.line.length_mm / 2 else last - member.line.length_mm, 1.0)
            return _plate_section(bay.plating_mm, min(4 * math.pi / 3 * gap, self.strip_mm), self.steel)
        flanged = profile.closed or any(
            min(a[0], b[0]) <= clear <= max(a[0], b[0]) for a, b in member.flanges
        )
        top = round(own[-1][1], 1) if flanged and own else None
        section = beam_section(profile, bay, webs, top, member.pressed, math.prod(member.foot_mm))
        return section._replace(
            offset_mm=member.side * section.offset_mm,
            flange_mm=member.side * section.flange_mm,
            lean_per_mm=member.flange_side * section.lean_per_mm,
        )

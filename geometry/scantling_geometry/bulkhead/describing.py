"""A bulkhead's pieces as the records that the checks and Schade's estimate take."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from scantling_geometry.bulkhead.boundary import IN_LINE_MM, extent_mm
from scantling_geometry.bulkhead.folds import WIDEST_BEND_MM
from scantling_geometry.bulkhead.layout import lay_out
from scantling_geometry.bulkhead.members import Found, MemberFinder, line_through, with_name
from scantling_geometry.bulkhead.openings import doorways, is_lined
from scantling_geometry.bulkhead.planes import Plating, planes_of
from scantling_geometry.bulkhead.surroundings import (
    ANCHORED_MM,
    LONG_SIDE,
    SHORTEST_HULL_MM,
    WIDEST_SLOT_MM,
    Surroundings,
)
from scantling_geometry.bulkhead.weldment import (
    Weldment,
    breadth_of,
    joined,
    length_of,
    normal_of,
    points_of,
    seen,
)
from scantling_geometry.model import Label
from scantling_geometry.planar import areas as plane
from scantling_geometry.structure.pieces import Piece
from scantling_geometry.tolerances import SHORTEST_SUPPORT_MM, THIN_PLATE_MM, WELDED_MM, WIDEST_FLANGE_MM
from scantling_solver.arrays import Array
from scantling_solver.bulkhead.shapes import Line
from scantling_solver.bulkhead.structure import Bracket, Corrugation, Member, Stool, Strake, Structure, Wall
from scantling_solver.shell.surfaces import Role

WIDEST_FOOT_MM = 400.0  # A narrower strip that is thicker than all round it is a flange on the plating.
SHEDDER_COS = (0.2, 0.97)  # Of its normal to the vertical.
SHELF_SIN = 0.8  # Of its slope. A steeper plate is a stool's side.
TWO_ROOTS = 1.5  # In lengths of a hat.
MOSTLY = 2 / 3
STRAIGHT_MM = 0.05
RECORD_NAME = re.compile(r"[PSBA]\d+")


@dataclass(frozen=True)
class Place:
    """What a piece is part of. A `pad` lies on the plating, and is meshed as one with it."""

    name: str
    role: Role
    girder: bool = False
    pad: bool = False


def _reading_order(found: Found) -> tuple[int, int, int, int]:
    line, side = found.record.line, found.record.side
    y, z = map(round, line.point(line.length_mm / 2))
    if line.direction == "horizontal":
        return (1, z, y, -side)
    return (0 if line.direction == "vertical" else 2, y, z, -side)


class Describer:
    """`shapes` are the pieces as they are meshed, and `labels` are by part. `doublers` are parts too."""

    def __init__(
        self,
        around: Surroundings,
        shapes: dict[Piece, Piece],
        labels: Sequence[Label],
        doublers: Container[int],
        yield_mpa: float,
    ) -> None:
        self.labels, self.doublers, self.yield_mpa = labels, doublers, yield_mpa
        self.around, self.origin = around, {shape: piece for piece, shape in shapes.items()}
        self.weldment = Weldment.of(list(shapes.values()))
        self.skin = [shapes[piece] for piece in around.skin]
        self.loose = dict.fromkeys(shapes[piece] for piece in around.attached)
        self.platings = planes_of(self.weldment, self.skin)
        self.homes = {piece: self._homes(piece) for piece in self.loose}
        self.places: dict[Piece, Place] = {}
        self.doorways: list[BaseGeometry] = []
        self.numbers = {letter: count(1) for letter in "PSBA"}

    def _name(self, letter: str) -> str:
        return f"{letter}{next(self.numbers[letter])}"

    def _yield(self, piece: Piece) -> float:
        return self.labels[piece.part].yield_mpa or self.yield_mpa

    def _part(self, pieces: Iterable[Piece]) -> str:
        return self.labels[max(pieces, key=lambda piece: piece.area_mm2).part].name

    def _on_hull(self, pieces: Iterable[Piece], hull: Container[Piece]) -> Array:
        return self.around.weldment.contact((self.origin[piece] for piece in pieces), hull)

    def _pads(self, plating: Plating) -> dict[Piece, Piece]:
        """Doublers and the feet of I-bars, each with the plate that it lies on."""
        own, pads = set(plating.pieces), {}
        for piece in plating.pieces if not plating.folds else ():
            beside = {b: length_of(welds) for b, welds in self.weldment.touches[piece].items() if b in own}
            thinner = [other for other in beside if other.thickness_mm < piece.thickness_mm]
            narrow = breadth_of(piece) < WIDEST_FOOT_MM and sum(map(beside.__getitem__, thinner)) > (
                piece.girth_mm * MOSTLY
            )
            if thinner and (narrow or piece.part in self.doublers):
                pads[piece] = max(thinner, key=beside.__getitem__)
        return pads

    def _strakes(self, plating: Plating, pads: dict[Piece, Piece]) -> dict[Piece, Strake]:
        """One for each stretch of one thickness and steel, from the foot up."""
        under = pads | {
            piece: max(set(self.weldment.neighbours(swedge)) & set(plating.pieces), key=lambda p: p.area_mm2)
            for swedge in plating.swedges
            for piece in swedge
        }

        # The bends of a corrugation are too narrow for their thickness to be measured well.
        for bend in (
            p for p in plating.pieces if plating.folds and not p.flat and breadth_of(p) < WIDEST_BEND_MM
        ):
            if flats := [
                other for other in self.weldment.touches[bend] if other.flat and other in plating.pieces
            ]:
                under[bend] = max(flats, key=lambda other: length_of(self.weldment.touches[bend][other]))

        def steel(piece: Piece) -> tuple[float, float]:
            return steel(under[piece]) if piece in under else (piece.thickness_mm, self._yield(piece))

        found = []
        for key in dict.fromkeys(map(steel, plating.whole)):
            for cluster in self.weldment.clusters(piece for piece in plating.whole if steel(piece) == key):
                shape = plane.largest(joined(map(plating.shape, cluster)))
                if shape.is_empty:
                    flat = plating.axes.local(points_of(cluster))[:, :2]
                    shape = shapely.multipoints(flat).convex_hull.buffer(STRAIGHT_MM, join_style="mitre")
                found.append((shape.simplify(STRAIGHT_MM), key, cluster))
        strakes = {}
        for shape, key, cluster in sorted(
            found, key=lambda each: (round(each[0].bounds[1]), each[0].bounds[0])
        ):
            part = self._part([piece for piece in cluster if piece not in under] or cluster)
            strake = Strake(self._name("P"), plane.to_patch(shape), *key, part)
            strakes.update(dict.fromkeys(cluster, strake))
            self.places.update({piece: Place(strake.name, "plating", pad=piece in pads) for piece in cluster})
        return strakes

    def _homes(self, piece: Piece) -> list[Plating]:
        """The plane that it stands on, or else that which its neighbours stand on.

        In a fused solid, one plate may be a stiffener of one plane and a beam of the next.
        """
        welds = {other: length_of(each) for other, each in self.weldment.touches[piece].items()}
        main = max(welds, key=welds.__getitem__, default=piece)
        # A flange goes with its web, though its end is on another plane.
        is_flange = main in self.loose and welds.get(main, 0.0) > 2 * length_of(
            self.weldment.contact([piece], self.skin)
        )
        own = [main if is_flange and breadth_of(piece) < WIDEST_SLOT_MM else piece]
        for _ in ("web", "flange", "bracket"):
            lengths = [length_of(self.weldment.contact(own, set(each.whole))) for each in self.platings]
            if max(lengths) > 0:
                least = min(
                    max(lengths), max(4 * breadth_of(piece), WIDEST_FLANGE_MM) if own == [piece] else np.inf
                )
                return [each for each, length in zip(self.platings, lengths, strict=True) if length >= least]
            own += [other for other in self.weldment.neighbours(own) if other in self.loose]
        return []

    def _standing(self, plating: Plating, finder: MemberFinder) -> Iterator[Found]:
        weldment, own = self.weldment, set(plating.whole)
        yield from filter(None, (finder.closed(swedge, pressed=True) for swedge in plating.swedges))
        used = set[Piece]()
        for pieces in self._hats(own):
            if not plating.folds and (hat := finder.closed(pieces, pressed=False)):
                used.update(pieces)
                yield hat
        sheets = weldment.sheets(
            piece for piece in self.loose if piece not in used and plating in self.homes[piece]
        )
        flanges, walls = set(self.loose) - used, set(self.skin)
        for sheet in sorted(sheets, key=lambda sheet: not len(weldment.contact(sheet, own))):
            shared = any(len(self.homes[piece]) > 1 for piece in sheet)
            rooted = len(weldment.contact(sheet, own)) > 0
            if not used.isdisjoint(sheet) or not (rooted or used & set(weldment.neighbours(sheet))):
                continue
            for on in finder.standing(sheet):
                cut = self._on_hull(sheet, self.around.inner)
                if rooted and not finder.is_boxed(
                    sheet, on, walls, np.concatenate([cut, self._on_hull(sheet, self.around.lining)])
                ):
                    found = list(finder.in_sheet(sheet, on, flanges))
                elif not rooted:
                    found = [f for f in finder.in_sheet(sheet, on, flanges) if isinstance(f.record, Bracket)]
                else:
                    continue
                for each in found:
                    if isinstance(each.record, Member) or not (plating.folds or shared):
                        used.update(each.flanges + each.webs * isinstance(each.record, Member))
                        yield each

    def _hats(self, plating: set[Piece]) -> Iterator[list[Piece]]:
        """Strips that follow each other edge to edge along their length, from the plating back to it."""
        weldment = self.weldment
        strips = [piece for piece in self.loose if breadth_of(piece) < WIDEST_FLANGE_MM]
        links = [
            (a, b)
            for a in strips
            for b in weldment.lands(a)
            if b in self.loose and breadth_of(b) < WIDEST_FLANGE_MM
            if weldment.edge_to_edge(a, b) > max(a.girth_mm, b.girth_mm) * LONG_SIDE
        ]
        linked = dict.fromkeys(
            [piece for link in links for piece in link] + [p for p in strips if not p.flat]
        )
        for chain in weldment.linked(linked, links):
            roots = weldment.contact(chain, plating)
            if len(roots) and length_of(roots) > TWO_ROOTS * np.linalg.norm(np.ptp(points_of(chain), axis=0)):
                yield chain

    def _lines(self, plating: Plating, welds: Array) -> Iterator[Line]:
        """The straight stretches of a weld, run together over slots."""
        if not len(welds):
            return
        ends = plating.axes.local(welds)[..., :2]
        line = line_through(ends.reshape(-1, 2))
        if line.length_mm < WELDED_MM:
            return
        along, left = (
            np.array([[line.locate(point) for point in pair] for pair in ends])[..., k] for k in (0, 1)
        )
        if abs(left).max() < IN_LINE_MM:
            spans = plane.merged(map(tuple, np.sort(along, axis=1)), WIDEST_SLOT_MM)
            yield from (Line(line.point(a), line.point(b)) for a, b in spans)
        else:
            for path in shapely.get_parts(shapely.line_merge(shapely.multilinestrings(ends.round(1)))):
                points = path.simplify(IN_LINE_MM).coords
                yield from map(Line, points[:-1], points[1:])

    def _supports(self, plating: Plating, outline: Polygon, standing: Container[Piece]) -> list[Line]:
        """Where the hull's plates, other planes and whatever is too deep to be a member meet the plating."""
        weldment, own, hull = self.weldment, set(plating.whole), self.around.weldment
        touching = [piece for piece in weldment.neighbours(own) if piece not in standing]
        inner = [piece for piece in hull.pieces if piece in self.around.inner]
        welds = [self._on_hull(plating.whole, set(sheet)) for sheet in hull.sheets(inner)]
        welds += [
            weldment.contact(sheet, own)
            for sheet in weldment.sheets(p for p in touching if p not in self.loose)
        ]
        found = [line for each in welds for line in self._lines(plating, each)]
        held = shapely.union_all([outline.exterior, *map(plane.to_string, found)])
        # A locker that hangs on the plating supports nothing, but a diaphragm from edge to edge does.
        deep = [
            p for p in touching if p in self.loose and breadth_of(p) > WIDEST_SLOT_MM and not plating.folds
        ]
        found += [
            line
            for sheet in weldment.sheets(deep)
            for line in self._lines(plating, weldment.contact(sheet, own))
            if shapely.dwithin(shapely.points([line.start, line.end]), held, ANCHORED_MM).all()
        ]
        lines: list[Line] = []
        for line in sorted(found, key=lambda each: -each.length_mm):
            for other in [other for other in lines if _in_line(other, line)]:
                lines.remove(other)
                along = [other.locate(point)[0] for point in (other.start, other.end, line.start, line.end)]
                line = Line(other.point(min(along)), other.point(max(along)))
            lines.append(line)
        rim, room = outline.exterior.buffer(IN_LINE_MM), outline.buffer(STRAIGHT_MM)
        inside = [line for line in lines if not rim.contains(plane.to_string(line))]
        spans = [(line, plane.extents(line, room.intersection(plane.to_string(line)))) for line in inside]
        return [
            Line(line.point(within[0][0]), line.point(within[-1][1]))
            for line, within in spans
            if within and line.length_mm > SHORTEST_SUPPORT_MM
        ]

    def _anchors(self, plating: Plating, found: Sequence[Found]) -> Iterator[tuple[float, float]]:
        """Where a member or a bracket ends on one of the hull's own members."""
        for each in found:
            line, hull = each.record.line, self.around.hull - self.around.lining
            ends = plating.axes.local(self._on_hull(each.webs + each.flanges, hull))[..., :2]
            for first, last in ((line.locate(a)[0], line.locate(b)[0]) for a, b in ends):
                nearest = min((0.0, line.length_mm), key=lambda end: abs(end - first))
                if abs(first - last) < WELDED_MM and abs(first - nearest) < IN_LINE_MM:
                    yield line.point(nearest)

    def _corrugation(self, plating: Plating, strakes: dict[Piece, Strake]) -> Corrugation | None:
        if not plating.folds:
            return None
        folds = plating.folds.corrugation(plating.axes, strakes.__getitem__)
        if folds.direction == "horizontal":
            return folds
        weldment, own, z = self.weldment, set(plating.pieces), points_of(plating.pieces)[:, 2]
        whole, stools = points_of(self.skin)[:, 2], list[Stool | None]()
        for end, far in ((z.min(), whole.min()), (z.max(), whole.max())):
            shelves = [
                (each, welds[..., 2])
                for each in self.platings
                if each is not plating and len(welds := weldment.contact(each.pieces, own))
                if abs(welds[..., 2] - end).min() < IN_LINE_MM and each.axes.v[2] < SHELF_SIN
            ]
            stools.append(None)
            if shelves and abs(far - end) > SHORTEST_HULL_MM:
                shelf, heights = max(shelves, key=lambda each: each[1].size)
                slope = float(np.degrees(np.arccos(abs(shelf.axes.normal[2]))))
                width = extent_mm(shelf.pieces) / np.cos(np.radians(slope))
                top = float(heights.mean())
                stools[-1] = Stool(*(round(float(v), 1) for v in (top, abs(far - top), width, slope)))
        beside = [piece for piece in weldment.neighbours(own) if piece in self.loose]
        low = [p for p in beside if p.points[:, 2].max() < z.mean() and breadth_of(p) > WIDEST_SLOT_MM]

        def reach(pieces: Iterable[Piece]) -> float:
            return round(max((float(piece.points[:, 2].max() - z.min()) for piece in pieces), default=0.0), 1)

        shedders = [p for p in low if SHEDDER_COS[0] < abs(normal_of(p)[2]) < SHEDDER_COS[1]]
        gussets = [
            piece
            for piece in low
            if abs(normal_of(piece) @ plating.axes.normal) > SHEDDER_COS[1]
            and abs(piece.points[:, 2].min() - z.min()) < THIN_PLATE_MM
        ]
        return replace(
            folds,
            lower_stool=stools[0],
            upper_stool=stools[1],
            shedder_mm=reach(shedders),
            gusset_mm=reach(gussets),
        )

    def _plane(self, plating: Plating, name: str) -> Structure:
        weldment, axes, pads = self.weldment, plating.axes, self._pads(plating)
        strake_of = self._strakes(plating, pads)
        strakes = tuple(dict.fromkeys(strake_of.values()))
        thicknesses = {strake.thickness_mm for strake in strakes}
        polygons = np.array([plane.to_polygon(strake.patch) for strake in strakes], object)

        def thickness_at(line: Line) -> float:
            if len(thicknesses) == 1:
                return strakes[0].thickness_mm
            string = plane.to_string(line)
            shares = -shapely.distance(polygons, string)
            met = shares == 0
            shares[met] = shapely.length(shapely.intersection(polygons[met], string))
            return strakes[int(shares.argmax())].thickness_mm

        found = sorted(
            self._standing(plating, MemberFinder(weldment, plating, thickness_at, self._yield)),
            key=_reading_order,
        )
        found = [
            with_name(each, self._name("B" if isinstance(each.record, Bracket) else "S"), self._part(pieces))
            for each in found
            for pieces in [each.webs or each.flanges or self._nearest(each, plating)]
        ]
        shape = plane.largest(joined(polygons))
        others = set(self.skin) - set(plating.whole)
        knuckles = shapely.multilinestrings(axes.local(weldment.contact(plating.whole, others))[..., :2])
        trunks = {piece for piece in self.loose if extent_mm([piece]) > SHORTEST_HULL_MM}
        linings = [weldment.contact(plating.whole, trunks), self._on_hull(plating.whole, self.around.hull)]
        welds = shapely.multilinestrings(axes.local(np.concatenate(linings))[..., :2]).buffer(
            THIN_PLATE_MM / 4
        )
        welds = welds.union(knuckles)
        doors = [] if plating.folds else doorways(shape, welds)
        holes = [ring for ring in shape.interiors if not is_lined(Polygon(ring), ring, welds)]
        outline = Polygon(plane.largest(joined([shape, *doors])).simplify(STRAIGHT_MM).exterior)
        self.doorways += [
            Polygon([axes.position(point)[1:] for point in door.exterior.coords]).buffer(0) for door in doors
        ]
        patch, near = plane.to_patch(Polygon(outline.exterior, holes)), knuckles.buffer(WELDED_MM)
        sides = map(Line, patch.outline, patch.outline[1:] + patch.outline[:1])
        structure = Structure(
            0.0,
            patch,
            strakes,
            tuple(
                self._footed(self._squared(plating, each), pads)
                for each in found
                if isinstance(each.record, Member)
            ),
            tuple(each.record for each in found if isinstance(each.record, Bracket)),
            tuple(self._supports(plating, outline, {p for each in found for p in each.webs + each.flanges})),
            tuple(dict.fromkeys(self._anchors(plating, found))),
            corrugation=self._corrugation(plating, strake_of),
            doorways=tuple(plane.to_patch(door).outline for door in doors),
            name=name,
            placement=axes,
            knuckles=tuple(
                s for s in sides if near.intersection(plane.to_string(s)).length > s.length_mm / 2
            ),
            curved=plating.curved,
        )
        structure = lay_out(replace(structure, station_mm=round(axes.position(structure.centre)[0], 4) + 0.0))
        girders = {member.name for member in structure.members if member.girder}
        for each in found:
            called, skin = each.record.name, set(plating.whole)
            web: Role = "bracket" if isinstance(each.record, Bracket) else "web"
            for piece in each.webs:
                self.places[piece] = Place(called, "plating" if piece in skin else web, called in girders)
            for piece in each.flanges:
                self.places[piece] = Place(called, "plating" if piece in skin else "flange")
        return structure

    def _nearest(self, found: Found, plating: Plating) -> list[Piece]:
        """The piece that holds a bracket which is one plate with a web."""
        line = found.record.line
        middle = np.array(plating.axes.position(line.point(line.length_mm / 2)))
        return [min(self.loose, key=lambda piece: float(np.linalg.norm(piece.points - middle, axis=1).min()))]

    def _squared(self, plating: Plating, found: Found) -> Found:
        """A web that is cut on the slant to meet the hull or another plane is not sniped there."""
        member, others = found.record, set(self.skin) - set(plating.whole)
        welds = [self._on_hull(found.webs, self.around.hull), self.weldment.contact(found.webs, others)]
        local, web = plating.axes.local(np.concatenate(welds)), plane.to_polygon(member.web)
        height, length = web.bounds[3], member.line.length_mm
        along = (local[..., :2] - member.line.start) @ member.line.tangent
        for end, inward in ((0.0, 1), (length, -1)):
            there = (abs(along - end) < 2 * height).all(axis=1)
            if np.ptp(local[there, :, 2], axis=1).sum() > height / 2:
                web = web.union(shapely.box(end, 0, end + inward * min(height, length), height))
        return replace(found, record=replace(member, web=plane.to_patch(plane.largest(web))))

    def _footed(self, found: Found, pads: dict[Piece, Piece]) -> Member:
        member = found.record
        assert isinstance(member, Member)
        for pad in (piece for piece in self.weldment.neighbours(found.webs) if piece in pads):
            if length_of(self.weldment.contact([pad], found.webs)) > member.line.length_mm * MOSTLY:
                foot = round(breadth_of(pad), 1), round(pad.thickness_mm - pads[pad].thickness_mm, 2)
                return replace(member, foot_mm=foot) if foot[0] < WIDEST_FOOT_MM else member
        return member

    def _rest(self) -> tuple[str, ...]:
        """Name what is no member. The flange of a bracket, or a strip along a web, goes with that."""
        weldment = self.weldment
        for piece in (piece for piece in self.loose if piece not in self.places):
            welds = {b: length_of(each) for b, each in weldment.touches[piece].items()}
            main = max(welds, key=welds.__getitem__, default=piece)
            if main in self.loose and main in self.places and breadth_of(piece) < WIDEST_SLOT_MM:
                self.places[piece] = Place(self.places[main].name, "flange")
        shared = {piece.part for piece in self.skin}
        names = []
        for cluster in weldment.clusters(piece for piece in self.loose if piece not in self.places):
            usual = ""
            for piece in cluster:
                name = self.labels[piece.part].name
                if not name or piece.part in shared or RECORD_NAME.fullmatch(name):
                    name = usual = usual or self._name("A")
                self.places[piece] = Place(name, "web")
                names.append(name)
        return tuple(dict.fromkeys(names))

    def wall(self) -> Wall:
        seen_so_far = Counter[str]()
        planes = []
        for number, plating in enumerate(self.platings):
            name = "Main plane" if not number else _kind(plating)
            seen_so_far[name] += 1
            planes.append(self._plane(plating, f"{name} {seen_so_far[name]}" if number else name))
        cover = plane.largest(joined([*map(seen, self.skin), *self.doorways])).simplify(STRAIGHT_MM)
        return Wall(tuple(planes), attached=self._rest(), patch=plane.to_patch(cover))


def _kind(plating: Plating) -> str:
    return ("Wall", "Side", "Step")[int(abs(plating.axes.normal).argmax())]


def _in_line(line: Line, other: Line) -> bool:
    (a, a_left), (b, b_left) = line.locate(other.start), line.locate(other.end)
    apart = max(min(a, b) - line.length_mm, -max(a, b))
    return max(abs(a_left), abs(b_left)) < IN_LINE_MM and apart < WIDEST_SLOT_MM

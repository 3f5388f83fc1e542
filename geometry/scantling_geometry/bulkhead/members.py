"""The stiffeners, girders and brackets that stand on one plane of a bulkhead."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np
import shapely
import shapely.affinity
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from scantling_geometry.bulkhead.planes import Plating, fine_rings
from scantling_geometry.bulkhead.weldment import (
    Weldment,
    breadth_of,
    direction_of,
    joined,
    length_of,
    normal_of,
    points_of,
    polygon_of,
    rings_of,
)
from scantling_geometry.meshing.ragged import chopped
from scantling_geometry.planar import areas as plane
from scantling_geometry.planar.vectors import DIAGONAL_COS
from scantling_geometry.structure.pieces import Piece
from scantling_geometry.tolerances import THIN_PLATE_MM, WELDED_MM, WIDEST_FLANGE_MM
from scantling_solver.arrays import Array, Indices
from scantling_solver.bulkhead.shapes import Line
from scantling_solver.bulkhead.structure import Bracket, Member
from scantling_solver.section.profile import ClosedProfile, Kind, Profile

LOWEST_WEB_MM = 20.0
LEAST_LENGTH = 2.0  # Of a member, in heights. A shorter plate is a bracket.
LEAST_PLATEAU, SHORTEST_PLATEAU_MM = 1.2, 150.0  # In heights: a level edge that gives a web its height.
LEVEL_SLOPE, CURVED_LEVEL_SLOPE = 0.003, 0.06
LEAST_TAPERED_LENGTH, LEAST_TAPERED_FULLNESS = 3.0, 0.55
SMALLEST_BRACKET_MM2, LARGEST_BRACKET_MM2 = 2500.0, 3e6
WIDEST_HEEL = 0.25  # Of the flange's width.
LEAST_FLANGED = 0.4  # Of a flange's length: what its web must carry.
LEANING_COS = 0.8  # A plate that lies nearer to the plating than this does not stand on it.
BOXED_SHARE = 0.6  # Of a plate's length.
LEAST_LEVEL = 0.25  # Of a web's length: its longest level edge gives it its height.
LOWEST_FLANGE = 1 / 3  # Of the web's height.
ROOT_STEP_MM = 10.0
MID_LENGTH = 0.503  # Just off the middle, where a corner often is.


def _nearest(among: Array, points: Array) -> tuple[Array, Indices]:
    """For each point, the distance to the nearest of the others, and which that is."""
    from scipy.spatial import KDTree  # Slow to import, and only curved plating needs it.

    distances, rows = KDTree(among).query(points)
    return np.asarray(distances), np.asarray(rows)


@dataclass(eq=False)
class Found:
    """A record that has no name yet, and the pieces that it is made of."""

    record: Member | Bracket
    webs: list[Piece]
    flanges: list[Piece] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Standing:
    """Where a web's points lie: along its `line`, and above the plating on its `side`."""

    plating: Plating
    line: Line
    side: int
    base_mm: float
    root: Array | None

    def place(self, points: Array) -> Array:
        if self.root is None:
            local = self.plating.axes.local(points)
            heights = self.side * local[:, 2] - self.base_mm
        else:
            heights, nearest = _nearest(self.root, points)
            local = self.plating.axes.local(self.root[nearest])
        return np.column_stack([(local[:, :2] - self.line.start) @ self.line.tangent, heights])

    def left(self, points: Array, web: Piece) -> Array:
        """How far points lie to the left of the web."""
        axes = self.plating.axes
        left = np.array([-self.line.tangent[1], self.line.tangent[0]])
        normal = normal_of(web)
        if web.flat:
            return np.asarray((points - web.frame[0]) @ normal * np.sign(normal @ (left @ (axes.u, axes.v))))
        return np.asarray((axes.local(points)[:, :2] - self.line.start) @ left)

    def shape(self, piece: Piece) -> BaseGeometry:
        return polygon_of(map(self.place, fine_rings(piece, self.root is not None)))

    def between(self, start: float, end: float) -> Line:
        return Line(*(tuple((np.round(self.line.point(at), 3) + 0.0).tolist()) for at in (start, end)))


def line_through(points: Array) -> Line:
    """The straight line that the points lie along, upwards or to port."""
    way = direction_of(points)
    way = way * np.sign(way[1] if abs(way[1]) > DIAGONAL_COS else way[0])
    middle = points.mean(axis=0)
    along = (points - middle) @ way
    start, end = (tuple((middle + at * way).round(4).tolist()) for at in (along.min(), along.max()))
    return Line(start, end)


def _plateaus(web: Polygon, curved: bool) -> list[tuple[float, float, float]]:
    """The start, end and height of each long level stretch of the upper edge."""
    ring = shapely.get_coordinates(
        shapely.orient_polygons(web.simplify(WELDED_MM if curved else 0.1)).exterior
    )
    slope = CURVED_LEVEL_SLOPE if curved else LEVEL_SLOPE
    tops = sorted(
        (b[0], a[0], (a[1] + b[1]) / 2)
        for a, b in pairwise(ring.tolist())
        if abs(a[1] - b[1]) < slope * (a[0] - b[0]) and a[1] > LOWEST_WEB_MM
    )
    total = {h: sum(b - a for a, b, other in tops if abs(other - h) < WELDED_MM) for _, _, h in tops}
    length = web.bounds[2] - web.bounds[0]
    found: list[tuple[float, float, float]] = []
    for start, end, height in tops:
        if total[height] > min(max(LEAST_PLATEAU * height, SHORTEST_PLATEAU_MM), length / 2) or (
            total[height] == max(total.values()) and total[height] > LEAST_LEVEL * length
        ):
            if found and abs(found[-1][2] - height) < WELDED_MM:
                start, _, height = found.pop()
            found.append((start, end, height))
    return found


def _runs(web: Polygon, curved: bool) -> Iterator[tuple[float, float, float]]:
    """The start, end and height of each member in a web. What is left of it is brackets."""
    low, foot, high, top = web.bounds
    if foot > WELDED_MM:
        return
    if plateaus := _plateaus(web, curved):
        butts = [(a[1] + b[0]) / 2 for a, b in pairwise(plateaus)]
        for (start, end), (_, _, height) in zip(pairwise([low, *butts, high]), plateaus, strict=True):
            if end - start > LEAST_LENGTH * height:
                yield start, end, height
    elif high - low > LEAST_TAPERED_LENGTH * top and (
        Polygon(web.exterior).area > LEAST_TAPERED_FULLNESS * top * (high - low)
    ):
        yield low, high, top


class MemberFinder:
    """`thickness_at` gives the plating's thickness along a line, and `yield_of` a piece's yield stress."""

    def __init__(
        self,
        weldment: Weldment,
        plating: Plating,
        thickness_at: Callable[[Line], float],
        yield_of: Callable[[Piece], float],
    ) -> None:
        self.weldment, self.plating, self.own = weldment, plating, set(plating.whole)
        self.thickness_at, self.yield_of = thickness_at, yield_of

    def standing(self, sheet: Sequence[Piece]) -> Iterator[Standing]:
        """On each face that the sheet stands out from."""
        plating, root = self.plating, self.weldment.contact(sheet, self.own)
        if abs(normal_of(sheet[0]) @ plating.axes.normal) > LEANING_COS:
            return
        local = plating.axes.local(points_of(sheet))
        line = line_through((plating.axes.local(root.reshape(-1, 3)) if len(root) else local)[:, :2])
        base = float(abs(plating.axes.local(points_of(plating.pieces))[:, 2]).max()) if plating.folds else 0.0
        if line.length_mm < LOWEST_WEB_MM:
            return
        if plating.curved and len(root):
            points = chopped(root, ROOT_STEP_MM)[0].reshape(-1, 3)
            rise = local[:, 2] - plating.axes.local(points[_nearest(points, points_of(sheet))[1]])[:, 2]
            yield Standing(plating, line, int(np.sign(rise[abs(rise).argmax()])), 0.0, points)
            return
        for side in (1, -1):
            if (side * local[:, 2]).max() > base + LOWEST_WEB_MM:
                yield Standing(plating, line, side, base, None)

    def is_boxed(self, sheet: Sequence[Piece], on: Standing, walls: set[Piece], on_hull: Array) -> bool:
        """Whether its far edge is on more plating, as a diaphragm's or a locker's side is."""
        height = on.place(points_of(sheet))[:, 1].max()
        wide = [
            other
            for other in self.weldment.neighbours(sheet)
            if other not in self.own and (other in walls or breadth_of(other) > max(WIDEST_FLANGE_MM, height))
        ]
        ends = on.place(np.concatenate([self.weldment.landing(sheet, wide), on_hull]).reshape(-1, 3)).reshape(
            -1, 2, 2
        )
        spans = np.sort(ends[ends[..., 1].max(axis=1) > LOWEST_WEB_MM, :, 0], axis=1)
        covered = sum(b - a for a, b in plane.merged(map(tuple, spans)))
        return bool(
            covered > BOXED_SHARE * on.line.length_mm
            and min(on.line.length_mm, 2 * height) > WIDEST_FLANGE_MM
        )

    def in_sheet(self, sheet: Sequence[Piece], on: Standing, loose: set[Piece]) -> Iterator[Found]:
        """`loose` are the pieces that may be flanges."""
        above = shapely.box(-plane.FAR, 0, plane.FAR, plane.FAR)
        shapes = {piece: plane.areal(on.shape(piece).intersection(above)) for piece in sheet}
        for thickness in dict.fromkeys(piece.thickness_mm for piece in sheet):
            alike = {piece: shape for piece, shape in shapes.items() if piece.thickness_mm == thickness}
            for web in plane.polygons(joined(alike.values())):
                found, rest = list[tuple[Found, BaseGeometry]](), web
                for start, end, height in _runs(web, on.root is not None):
                    box = shapely.box(start, 0, end, height + (WELDED_MM if on.root is not None else 0.01))
                    shape, rest = plane.largest(web.intersection(box)), rest.difference(box)
                    pieces = [
                        p for p, each in alike.items() if each.intersection(shape).area > LOWEST_WEB_MM**2
                    ]
                    if pieces:
                        found.append((self._member(on, shape, height, pieces, loose), shape))
                for shape in plane.polygons(rest):
                    if SMALLEST_BRACKET_MM2 < shape.area < LARGEST_BRACKET_MM2 and (
                        shape.area > WELDED_MM * shape.length
                    ):
                        first = max(alike, key=lambda piece: alike[piece].intersection(shape).area)
                        found.append((self._bracket(on, shape, first), shape))
                # A piece that holds a member and its brackets is the member's in the mesh.
                for piece, own in alike.items():
                    areas = [own.intersection(shape).area for _, shape in found]
                    if areas and max(areas) > 0:
                        found[int(np.argmax(areas))][0].webs.append(piece)
                yield from (each for each, _ in found)

    def _bracket(self, on: Standing, shape: Polygon, piece: Piece) -> Found:
        start, _, end, _ = shape.bounds
        web = plane.to_patch(shapely.affinity.translate(shape, -start))
        return Found(
            Bracket("", on.between(start, end), on.side, web, piece.thickness_mm, self.yield_of(piece)), []
        )

    def _member(
        self, on: Standing, shape: Polygon, height: float, webs: list[Piece], loose: set[Piece]
    ) -> Found:
        root = shape.intersection(
            shapely.box(-plane.FAR, 0, plane.FAR, WELDED_MM if on.root is not None else 0.01)
        )
        start, _, end, _ = (shape if root.is_empty else root).bounds
        line, thickness = on.between(start, end), webs[0].thickness_mm
        flanges, stretches = self._flanges(on, shape, webs, loose)
        height -= self.thickness_at(line) / 2
        profile, side = Profile("flat", round(height, 1), thickness), 1
        if flanges:
            flange = max(flanges, key=lambda piece: piece.area_mm2)
            alike = [piece for piece in flanges if piece.thickness_mm == flange.thickness_mm]
            across = on.left(_cut_across(on, alike, flange), webs[0])
            left, right = float(across.max()), float(-across.min())
            one_sided = min(left, right) - thickness / 2 < WIDEST_HEEL * max(left, right)
            width = max(left, thickness / 2) + max(right, thickness / 2)
            height, side = (
                round(height + flange.thickness_mm / 2, 1),
                1 if left >= right or not one_sided else -1,
            )
            kind: Kind = "angle" if one_sided else "tee"
            profile = Profile(kind, height, thickness, round(width, 1), flange.thickness_mm)
            profile = Profile.bulb(height, thickness) if flange.bulb else profile
        member = Member(
            "",
            profile,
            line,
            on.side,
            plane.to_patch(shapely.affinity.translate(shape, -start)),
            min(map(self.yield_of, webs + flanges)),
            tuple(((a - start, first), (b - start, last)) for (a, first), (b, last) in stretches),
            side,
            max(round(_slot_depth(shape) - self.thickness_at(line) / 2, 1), 0.0),
        )
        return Found(member, [], flanges)

    def _flanges(
        self, on: Standing, shape: Polygon, webs: list[Piece], loose: set[Piece]
    ) -> tuple[list[Piece], list[list[list[float]]]]:
        flanges, stretches, room = [], [], shape.buffer(WELDED_MM)
        top = shape.bounds[3]
        for other in self.weldment.neighbours(webs):
            if other not in loose or breadth_of(other) > max(WIDEST_FLANGE_MM, top):
                continue
            if abs(normal_of(other) @ normal_of(webs[0])) > LEANING_COS:
                continue
            ends = on.place(self.weldment.contact([other], webs).reshape(-1, 3)).reshape(-1, 2, 2)
            steps = abs(ends[:, 1] - ends[:, 0])
            ends = ends[(steps[:, 0] > steps[:, 1]) & (ends[..., 1].min(axis=1) > LOWEST_FLANGE * top)]
            within = (
                shapely.length(shapely.intersection(shapely.linestrings(ends), room)).sum()
                if len(ends)
                else 0
            )
            span = min(other.area_mm2 / breadth_of(other), shape.bounds[2] - shape.bounds[0])
            points = ends.reshape(-1, 2)
            # A flange that crosses the web's top is another member's, and one half way up stiffens the web.
            if (
                within > LEAST_FLANGED * span
                and np.ptp(on.left(other.points, webs[0])) < max(WIDEST_FLANGE_MM, top)
                and np.ptp(on.place(other.points)[:, 0]) < 2 * np.ptp(points[:, 0]) + THIN_PLATE_MM
                and shapely.dwithin(shapely.points(ends.mean(axis=1)), shape.exterior, WELDED_MM).any()
            ):
                flanges.append(other)
                stretches.append(points[[points[:, 0].argmin(), points[:, 0].argmax()]].round(2).tolist())
        # The flange of a member that crosses this one may be cut into short lengths by its own neighbours.
        if sum(b[0] - a[0] for a, b in stretches) < LEAST_FLANGED * (shape.bounds[2] - shape.bounds[0]):
            return [], []
        return flanges, stretches

    def closed(self, pieces: Sequence[Piece], *, pressed: bool) -> Found | None:
        """A swedge, or a hat, trough or half round that stands on the plating with both its edges."""
        axes, root = self.plating.axes, self.weldment.contact(pieces, set(self.plating.pieces))
        local = axes.local(points_of(pieces))
        outline = shapely.get_coordinates(shapely.multipoints(local[:, :2]).oriented_envelope)[:4]
        middles = (outline + np.roll(outline, 1, axis=0)) / 2
        if len(middles) < 2 * 2 or not len(root):
            return None
        line = max((line_through(middles[k::2]) for k in (0, 1)), key=lambda each: each.length_mm)
        left = np.array([-line.tangent[1], line.tangent[0]])
        across, side = (local[:, :2] - line.start) @ left, int(np.sign(local[abs(local[:, 2]).argmax(), 2]))
        height, base = (
            float((side * local[:, 2]).max()),
            float(np.ptp(axes.local(root.reshape(-1, 3))[:, :2] @ left)),
        )
        if not (
            min(base, height) > LOWEST_WEB_MM / 2
            and np.ptp(across) < WIDEST_FLANGE_MM
            and length_of(root) > line.length_mm > LEAST_LENGTH * max(height, base)
        ):
            return None
        crown = float(np.ptp(across[side * local[:, 2] > height - 1]))
        leg = max(pieces, key=lambda piece: length_of(self.weldment.contact([piece], self.own - set(pieces))))
        top = min(pieces, key=lambda piece: -(side * axes.local(piece.points)[:, 2]).min())
        flange = top.thickness_mm if crown > top.thickness_mm else 0.0
        clear = round(height + (flange - self.thickness_at(line)) / 2, 1)
        sizes = (round(crown + leg.thickness_mm, 1) * bool(flange), flange, round(base, 1), round(crown, 1))
        profile = ClosedProfile("other", clear, leg.thickness_mm, *sizes)
        web = plane.to_patch(shapely.box(0, 0, line.length_mm, height))
        member = Member("", profile, line, side, web, min(map(self.yield_of, pieces)), pressed=pressed)
        return Found(member, [p for p in pieces if p is not top or not flange], [top] * bool(flange))


def _cut_across(on: Standing, pieces: Sequence[Piece], largest: Piece) -> Array:
    """The edges of a flange at mid-length, clear of ends that are cut on the slant."""
    along = on.place(largest.points)[:, 0]
    middle = along.min() + MID_LENGTH * np.ptp(along)
    starts = np.vstack([rings_of(piece)[0] for piece in pieces])
    ends = np.vstack([np.roll(rings_of(piece)[0], -1, axis=0) for piece in pieces])
    first, last = (on.place(points)[:, 0] - middle for points in (starts, ends))
    rows = first * last < 0
    cut = starts[rows] + (ends - starts)[rows] * (first[rows] / (first - last)[rows])[:, None]
    return np.asarray(cut if len(cut) else starts)


def _slot_depth(web: Polygon) -> float:
    """The deepest cut-out in the root."""
    start, _, end, _ = web.bounds
    whole = Polygon(web.exterior)
    slots = plane.polygons(plane.remove_slivers(whole.convex_hull.difference(whole), 1.0))
    inner = [s.bounds for s in slots if s.bounds[1] < WELDED_MM and start < s.bounds[0] and s.bounds[2] < end]
    return round(max((bounds[3] for bounds in inner), default=0.0), 1)


def with_name(found: Found, name: str, part: str) -> Found:
    return replace(found, record=replace(found.record, name=name, part=part))

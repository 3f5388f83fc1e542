"""What round a bulkhead is hull, and what only hangs on it.

Only hull holds a bulkhead. A flat with openings near it is neither rigid nor a mere member, so that stretch
of it is cut out and meshed.
"""

from __future__ import annotations

import heapq
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from scantling_geometry.bulkhead.boundary import (
    ACROSS,
    IN_LINE_MM,
    LONGEST_LIP_MM,
    Closure,
    extent_mm,
    step_lines,
)
from scantling_geometry.bulkhead.weldment import (
    HalfSpace,
    Weldment,
    between,
    breadth_of,
    direction_of,
    facing,
    joined,
    length_of,
    normal_of,
    points_of,
    seen,
    split,
)
from scantling_geometry.planar import areas as plane
from scantling_geometry.structure.bars import DEEPEST_BAR_MM
from scantling_geometry.structure.contacts import tees
from scantling_geometry.structure.edges import Borders, Targets
from scantling_geometry.structure.meetings import NEAR_MISS_MM
from scantling_geometry.structure.pieces import Piece, girths_of
from scantling_solver.arrays import Array

FORWARD = np.array([1.0, 0.0, 0.0])
# Plating that runs on from the bulkhead for a third of its size, within these limits, is taken as rigid.
REACH_SHARE, REACH_MM = 1 / 3, (1500.0, 6000.0)
SHORTEST_HULL_MM = 500.0  # A shell that stops sooner does not show where a block ends.
WIDEST_SLOT_MM = 300.0  # A narrower gap in a flat only lets a stiffener through.
MOST_HOLED_SHARE = 0.25  # Of a rigid flat's breadth.
ANCHORED_MM = 100.0  # A flat that ends this near the hull is held by it.
SMALLEST_FRAME_MM2 = 0.5e6
BAR_SHARE = 0.42  # Of its girth. A bracket has less of it on any one plate.
LONG_SIDE, LONGEST_END = 0.25, 0.19  # Of a strip's girth.
SHORTEST_ARM = 1 / 3  # Of a bracket's other arm.
LEAST_FULLNESS = 0.75  # Of the rectangle round a longitudinal.
DEEPEST_BEAM_MM = 1000.0


@dataclass(frozen=True, eq=False)
class Surroundings:
    """The `skin` keeps the water out, and it is meshed with what is `attached`.

    Of the `hull`, the `lining` runs round the outline, and the `inner` plates meet the bulkhead elsewhere.
    `rim` has the segments of the outline that are on the shell or close to it.
    """

    weldment: Weldment
    cover: BaseGeometry
    skin: tuple[Piece, ...]
    attached: tuple[Piece, ...]
    hull: frozenset[Piece]
    lining: frozenset[Piece]
    inner: frozenset[Piece]
    reach_mm: float
    rim: Array


def outline_of(cover: BaseGeometry) -> BaseGeometry:
    return shapely.union_all([each.exterior for each in plane.polygons(cover)])


class _Any:
    """The union of some sets, without the cost of making it."""

    def __init__(self, *sets: Container[Piece]) -> None:
        self._sets = sets

    def __contains__(self, piece: object) -> bool:
        return any(piece in each for each in self._sets)


class _Sorting:
    def __init__(self, weldment: Weldment, wall: Closure) -> None:
        self.weldment, self.skin = weldment, dict.fromkeys(wall.plates)
        self.hull, self.yielding = set[Piece](), set[Piece]()
        self.reach = float(np.clip(REACH_SHARE * np.sqrt(wall.cover.area), *REACH_MM))
        self._add_steps()
        self.cover = joined([wall.cover, *(seen(p) for p in self.skin if p not in wall.plates)])
        self.outline = outline_of(self.cover)
        self.lining = {piece for piece in self.weldment.neighbours(self.skin) if self._lines(piece)}
        self.rim = self._near_misses()
        self.hull |= self.lining
        self.inner: set[Piece] = set()

    def _near_misses(self) -> Array:
        """Add the shell that the outline only comes close to, as coarse facets often leave it."""
        weldment, skin = self.weldment, list(self.skin)
        shell = [
            p
            for p in weldment.near(skin, NEAR_MISS_MM)
            if extent_mm([p]) > SHORTEST_HULL_MM < breadth_of(p) * 2
        ]
        borders = Borders(skin + shell)
        found = tees(borders, Targets(borders), NEAR_MISS_MM, welded=True)
        found = found[(borders.piece[found.edge] < len(skin)) & (found.other >= len(skin))]
        segments = np.stack([borders.at(found.edge, found.low), borders.at(found.edge, found.high)], axis=1)
        on_outline = shapely.dwithin(shapely.points(segments.mean(axis=1)[:, 1:]), self.outline, IN_LINE_MM)
        lengths = np.bincount(found.other[on_outline], found.lengths(borders)[on_outline], len(borders.flat))
        self.lining |= {
            borders.pieces[number] for number in np.flatnonzero(lengths > WIDEST_SLOT_MM).tolist()
        }
        return np.asarray(segments[on_outline])

    def _lines(self, piece: Piece) -> bool:
        welds = self.weldment.contact([piece], self.skin)
        ends = shapely.points(welds[..., 1:])
        along = shapely.dwithin(ends, self.outline, IN_LINE_MM + piece.thickness_mm).all(axis=1)
        along &= shapely.dwithin(shapely.points(welds.mean(axis=1)[:, 1:]), self.outline, 2 * IN_LINE_MM)
        return length_of(welds[along]) > length_of(welds) / 2 and (
            facing(piece) < ACROSS or breadth_of(piece) > DEEPEST_BAR_MM
        )

    def _cut(
        self, sheet: Sequence[Piece], spaces: Sequence[HalfSpace], width: Sequence[HalfSpace]
    ) -> list[Piece]:
        """Part a stretch of a flat, with its beams, from the hull. Returns the stretch's own plates."""
        weldment, normal = self.weldment, normal_of(sheet[0])
        levels = points_of(sheet) @ normal

        def is_beam(piece: Piece) -> bool:
            heights = piece.points @ normal
            middle = piece.points.mean(axis=0)
            return (
                piece not in self.skin
                and piece not in self.hull
                and breadth_of(piece) < DEEPEST_BEAM_MM
                and levels.min() - DEEPEST_BEAM_MM < heights.min() < heights.max() + 1
                and heights.max() < levels.max() + DEEPEST_BEAM_MM
                and all(middle @ way < level - IN_LINE_MM for way, level in width)
            )

        webs = [
            piece
            for piece in weldment.neighbours(sheet)
            if is_beam(piece) and length_of(weldment.contact([piece], sheet)) > LONG_SIDE * piece.girth_mm
        ]
        flanges = [
            piece
            for piece in weldment.neighbours(webs)
            if piece not in sheet and is_beam(piece)
            if length_of(weldment.contact([piece], webs)) > LONG_SIDE * piece.girth_mm
        ]
        parts = {piece: split(piece, [*spaces, *width]) for piece in (*sheet, *webs, *flanges)}
        for piece, (inside, outside) in parts.items():
            self.yielding.update(inside)
            if inside or piece in sheet:
                self.hull.update(outside)
        self.weldment = weldment.replacing(
            parts, [p for both in parts.values() for side in both for p in side]
        )
        return [each for piece in sheet for each in parts[piece][0]]

    def _add_steps(self) -> None:
        """The plates between the planes. Of a deck, only the stretch between them is the bulkhead's."""
        plates, weldment = set(self.skin), self.weldment
        sheets = {weldment.sheet_of[other]: None for piece in self.skin for other in weldment.lands(piece)}
        for whole in sheets:
            sheet = [piece for piece in whole if piece not in plates and piece in self.weldment.number]
            if not sheet or not len(lines := step_lines(self.weldment, plates, sheet)):
                continue
            # A shelf may slope, but it runs from side to side, as a shedder does not.
            if (
                facing(sheet[0]) > ACROSS
                and np.ptp(points_of(sheet)[:, 1]) < np.ptp(points_of(plates)[:, 1]) / 2
            ):
                continue
            points = lines.reshape(-1, 3)
            way = np.cross(normal_of(sheet[0]), FORWARD)
            way /= np.linalg.norm(way)
            own, across = points_of(sheet) @ way, points @ way
            if max(extent_mm(sheet) - np.ptp(points[:, 0]), np.ptp(own) - np.ptp(across)) > LONGEST_LIP_MM:
                # A cut just inside the shell would leave a sliver.
                low = across.min() if across.min() - own.min() > ANCHORED_MM else own.min()
                high = across.max() if own.max() - across.max() > ANCHORED_MM else own.max()
                slab = between(FORWARD, points[:, 0].min(), points[:, 0].max())
                sheet = self._cut(sheet, slab, between(way, low, high))
            self.skin.update(dict.fromkeys(sheet))

    def _undecided(self) -> list[list[Piece]]:
        """The sheets that run along the ship from the bulkhead, and are not known to be hull or not."""
        weldment, known = self.weldment, self.hull | self.yielding | set(self.skin)
        touching = set(weldment.neighbours(self.skin)) - known
        pieces = {p: None for each in weldment.pieces if each in touching for p in weldment.sheet_of[each]}
        sheets = weldment.sheets(piece for piece in pieces if piece not in known and facing(piece) < ACROSS)
        return [sheet for sheet in sheets if not touching.isdisjoint(sheet)]

    def _add_longitudinals(self) -> None:
        weldment = self.weldment
        for _ in ("webs", "flanges"):
            self.hull |= {
                piece
                for piece in weldment.neighbours(self.hull)
                if piece not in self.skin and piece not in self.yielding and facing(piece) < ACROSS
                if (breadth := breadth_of(piece)) < DEEPEST_BAR_MM
                and extent_mm([piece]) > max(2 * breadth, SHORTEST_HULL_MM)
                and length_of(weldment.contact([piece], self.hull))
                > BAR_SHARE * piece.girth_mm * LEAST_FULLNESS
                and length_of(weldment.contact([piece], self.skin)) < LONGEST_END * piece.girth_mm
                and piece.area_mm2 > LEAST_FULLNESS * _box_area(piece)
            }

    def _is_anchored(self, welds: Array, long: bool) -> bool:
        """Whether the hull holds both ends of a flat's weld to the bulkhead, or one if it is very long."""
        points, way = welds.reshape(-1, 3)[:, 1:], direction_of(welds[..., 1:])
        ends = shapely.points(points[[(points @ way).argmin(), (points @ way).argmax()]])
        held = shapely.dwithin(ends, self.outline, ANCHORED_MM)
        if not (held.all() or (long and held.any())):
            lines = shapely.multilinestrings(self.weldment.contact(self.skin, self.inner)[..., 1:])
            held |= shapely.dwithin(ends, lines, ANCHORED_MM)
        return bool(held.all() or (long and held.any()))

    def _judge(self, sheet: list[Piece]) -> bool:
        """Whether the sheet turns out to be hull, or partly so."""
        weldment = self.weldment
        welds, x = weldment.contact(sheet, self.skin), points_of(sheet)[:, 0]
        way = np.append(0.0, direction_of(welds[..., 1:]))
        roots, across = (welds[..., 0].min(), welds[..., 0].max()), welds @ way
        shell = points_of(self.lining)[:, 0] if self.lining else np.array(roots)
        block = (shell.min(), shell.max())
        free = weldment.free(sheet, _Any(self.hull, self.skin, set(sheet)))
        runs_on, long, gaps, weak = False, False, [], list[int]()
        for end, side in enumerate((-1, 1)):
            depth, room = (side * x).max() - side * roots[end], side * (block[end] - roots[end])
            if depth < IN_LINE_MM:
                continue
            to_the_end = room > SHORTEST_HULL_MM and abs(depth - room) < IN_LINE_MM
            limit = min(self.reach, depth - IN_LINE_MM) if to_the_end else self.reach
            away = side * (free[..., 0] - roots[end])
            edges = free[(away.max(axis=1) > IN_LINE_MM) & (away.min(axis=1) < limit)]
            spans = np.sort(edges @ way, axis=1).clip(across.min(), across.max())
            broken = [(a, b) for a, b in plane.merged(map(tuple, spans), 1.0) if b - a > WIDEST_SLOT_MM]
            reaches = depth >= self.reach or to_the_end
            widths = [b - a for a, b in broken] or [0.0]
            clear = (side * (edges[..., 0] - roots[end]))[np.ptp(spans, axis=1) > 0]
            clear = clear[clear > WIDEST_SLOT_MM].min(initial=np.inf)
            if (reaches and sum(widths) < MOST_HOLED_SHARE * np.ptp(across) and max(widths) < clear) or (
                not broken and depth > SHORTEST_HULL_MM and np.ptp(across) > WIDEST_SLOT_MM
            ):
                runs_on = True
            elif reaches:
                gaps += broken
                weak.append(side)
            long |= to_the_end or depth >= 2 * self.reach
        if not (runs_on or weak) or not self._is_anchored(welds, long):
            return False
        if not runs_on and gaps:
            low, high = min(a for a, _ in gaps), max(b for _, b in gaps)
            # Just inside an opening's ends, so that the girder before it parts from the steel beside it.
            low = low + IN_LINE_MM if low - across.min() > ANCHORED_MM else (points_of(sheet) @ way).min()
            high = high - IN_LINE_MM if across.max() - high > ANCHORED_MM else (points_of(sheet) @ way).max()
            before = set(self.hull)
            self._cut(
                sheet, between(FORWARD, roots[0] - self.reach, roots[1] + self.reach), between(way, low, high)
            )
            self.inner |= self.hull - before
        else:
            self.hull.update(sheet)
            self.inner.update(sheet)
        return True

    def add_flats(self) -> None:
        """A flat may be held by another, so they are gone through until no more turn out to be hull."""
        self.inner |= {p for p in self.hull - self.lining if breadth_of(p) > DEEPEST_BAR_MM}
        while True:
            self._add_longitudinals()
            found = [self._judge(s) for s in self._undecided() if all(p in self.weldment.number for p in s)]
            if not any(found):
                return

    def _is_outside(self, piece: Piece) -> bool:
        """Such as a bulwark's stay, which stands in line with the bulkhead on the deck's other face."""
        if (
            piece in self.skin
            or facing(piece) < ACROSS
            or self.lining.isdisjoint(self.weldment.touches[piece])
        ):
            return False
        core = seen(piece).buffer(-IN_LINE_MM)
        return not core.is_empty and not core.intersects(self.cover)

    def attached(self, others: Iterable[Piece]) -> list[Piece]:
        """The two sides grow together, and each piece goes to that which has more of its girth."""
        weldment, forced = self.weldment, self.yielding | set(others)
        beside_skin = [piece for piece in weldment.neighbours(self.skin) if piece not in self.hull]
        self.hull.update(piece for piece in beside_skin if piece not in forced and self._is_outside(piece))
        own = dict.fromkeys(piece for piece in beside_skin if piece not in self.hull)
        shares: dict[tuple[Piece, bool], float] = {}
        waiting: list[tuple[float, bool, int]] = []
        girths = girths_of(weldment.borders.pieces).tolist()

        def settle(piece: Piece, is_hull: bool) -> None:
            for other, length in weldment.lengths(piece).items():
                if other not in own and other not in self.hull and other not in self.skin:
                    share = shares.get((other, is_hull), 0.0) + length / girths[weldment.number[other]]
                    shares[other, is_hull] = share = 1.0 if other in forced and not is_hull else share
                    if not (is_hull and other in forced):
                        heapq.heappush(waiting, (-share, is_hull, weldment.number[other]))

        for piece in weldment.pieces:
            if piece in own or piece in self.hull:
                settle(piece, piece in self.hull)
        grown = []
        while waiting:
            _, is_hull, number = heapq.heappop(waiting)
            if (piece := weldment.borders.pieces[number]) not in own and piece not in self.hull:
                grown.append(piece)
                self.hull.add(piece) if is_hull else own.setdefault(piece)
                settle(piece, is_hull)
        beside = set(weldment.neighbours(own))
        # An end bracket is the member's, though its longer arm is on the hull. Its flange follows it.
        for piece in (each for _ in ("brackets", "flanges") for each in grown if each in self.hull):
            if piece not in beside:
                continue
            on_own, lengths = length_of(weldment.contact([piece], own)), weldment.lengths(piece)
            on_hull = max((length for each, length in lengths.items() if each in self.hull), default=0.0)
            if (
                piece.area_mm2 < SMALLEST_FRAME_MM2
                and on_own > SHORTEST_ARM * on_hull
                and on_hull < BAR_SHARE * piece.girth_mm
            ):
                self.hull.remove(piece)
                own[piece] = None
                beside.update(lengths)
        whole = next(c for c in weldment.clusters([*self.skin, *own]) if c[0] in self.skin)
        self.hull |= set(own) - set(whole)
        return [piece for piece in whole if piece not in self.skin]


def _box_area(piece: Piece) -> float:
    return piece.area_mm2 if piece.polygon is None else float(piece.polygon.oriented_envelope.area)


def surroundings_of(weldment: Weldment, wall: Closure, others: Sequence[Closure]) -> Surroundings:
    """Another bulkhead that is near and joined to this one by members, as in a cofferdam, is attached."""
    sorting = _Sorting(weldment, wall)
    sorting.add_flats()
    close = [
        piece
        for other in others
        if max(other.x_mm[0] - wall.x_mm[1], wall.x_mm[0] - other.x_mm[1]) < sorting.reach
        for piece in other.plates
    ]
    attached = sorting.attached(close)
    return Surroundings(
        sorting.weldment,
        sorting.cover,
        tuple(sorting.skin),
        tuple(attached),
        frozenset(sorting.hull),
        frozenset(sorting.lining),
        frozenset(sorting.inner),
        sorting.reach,
        sorting.rim,
    )

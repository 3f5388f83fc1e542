"""A structure's mid-surfaces, and which of them is welded to which."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Container, Iterable, Sequence
from functools import cached_property
from itertools import compress

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from scantling_geometry.planar import areas as plane
from scantling_geometry.structure.edges import Borders, Targets
from scantling_geometry.structure.meetings import KINDS, Welds, welds_of
from scantling_geometry.structure.pieces import Piece
from scantling_geometry.structure.proximity import box_pairs, norm, runs, sums
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.facets import area_vectors
from scantling_solver.graph import components, link_components, spread
from scantling_solver.structure.records import CURVED_MEETING_MM

NO_SEGMENTS = np.empty((0, 2, 3))
SEAM_MM = 2.0  # Plates that are butted leave no wider slit between them, however they are seen.
_ONE_PLANE_COS = np.cos(np.radians(0.5))
_EDGE_ON = 1e-3

# The points for which point · normal is below the level.
HalfSpace = tuple[Array, float]
Sheet = tuple[Piece, ...]


def rings_of(piece: Piece) -> list[Array]:
    """The outline and then the openings, in space, with no point repeated."""
    if piece.polygon is None:
        return [piece.vertices[loop] for loop in piece.loops]
    rings = shapely.get_rings(shapely.orient_polygons(piece.polygon))
    return [piece.frame[0] + shapely.get_coordinates(ring)[:-1] @ piece.frame[1:3] for ring in rings]


def polygon_of(rings: Iterable[Array]) -> BaseGeometry:
    outline, *holes = rings
    return plane.areal(shapely.make_valid(Polygon(outline, holes), method="structure", keep_collapsed=False))


def seen(piece: Piece) -> BaseGeometry:
    """Its shape as seen along x, in (y, z)."""
    if facing(piece) < _EDGE_ON:
        return Polygon()
    return polygon_of(ring[:, 1:] for ring in rings_of(piece))


def joined(shapes: Iterable[BaseGeometry]) -> BaseGeometry:
    """The area that plates cover together, without the slits between them."""
    whole = plane.unite(shapes)
    closed = plane.areal(plane.close_gaps(whole, SEAM_MM)).simplify(SEAM_MM / 100)
    return closed if closed.area >= whole.area - SEAM_MM * whole.length else whole


def outline_round(points: Array) -> BaseGeometry:
    """The convex one. A line through the points is far quicker to make than a geometry for each."""
    return (shapely.linestrings if len(points) > 1 else shapely.multipoints)(points).convex_hull


def normal_of(piece: Piece) -> Array:
    """Of a curved piece, the mean one."""
    if piece.flat:
        return np.asarray(piece.frame[3])
    total = area_vectors(piece.vertices, piece.triangles).sum(axis=0)
    return np.asarray(total / max(float(norm(total)), _EDGE_ON))


def facing(piece: Piece) -> float:
    """The share of its area that is seen along x."""
    if piece.flat:
        return abs(float(piece.frame[3, 0]))
    return float(abs(area_vectors(piece.vertices, piece.triangles)[:, 0]).sum()) / piece.area_mm2


def breadth_of(piece: Piece) -> float:
    """The short side of the rectangle that has its area and girth."""
    half = piece.girth_mm / 2
    return float(half - np.sqrt(max(half**2 - 4 * piece.area_mm2, 0.0))) / 2


def points_of(pieces: Iterable[Piece]) -> Array:
    return np.vstack([piece.points for piece in pieces])


def length_of(segments: Array) -> float:
    return float(norm(segments[:, 1] - segments[:, 0]).sum())


def direction_of(segments: Array) -> Array:
    """The unit vector along which segments, in a plane or in space, are spread most."""
    points = segments.reshape(-1, segments.shape[-1])
    return np.asarray(np.linalg.svd(points - points.mean(axis=0), full_matrices=False)[2][0])


def split(piece: Piece, spaces: Sequence[HalfSpace]) -> tuple[list[Piece], list[Piece]]:
    """What lies within all the half-spaces, and the rest."""
    inside, outside = [piece], list[Piece]()
    for normal, level in spaces:
        heights = [each.points @ normal - level for each in inside]
        cut = [each for each, own in zip(inside, heights, strict=True) if own.max() > SEAM_MM]
        outside += [part for each in cut for part in each.behind(-normal, -level)]
        inside = [part for each in inside for part in (each.behind(normal, level) if each in cut else [each])]
    return (inside, outside) if inside else ([], [piece])


def between(direction: Array, low: float, high: float) -> list[HalfSpace]:
    return [(-direction, -low), (direction, high)]


class _Touches(dict[Piece, dict[Piece, Array]]):
    """Looked up for each piece when it is first asked for, since most of a hull never is."""

    def __init__(self, pieces: Sequence[Piece], number: dict[Piece, int], welds: Welds) -> None:
        self._pieces, self._number, self._welds = pieces, number, welds
        own, other = welds.pairs.ravel(), welds.pairs[:, ::-1].ravel()
        order = np.argsort((own * len(KINDS) + welds.kinds.repeat(2)) * len(pieces) + other)
        self._others, self._rows = other[order], order // 2
        self._firsts = np.searchsorted(own[order], np.arange(len(pieces) + 1)).tolist()

    def rows(self, number: int) -> tuple[list[int], list[int]]:
        """The numbers of the pieces that touch one, and those of their welds."""
        own = slice(self._firsts[number], self._firsts[number + 1])
        return self._others[own].tolist(), self._rows[own].tolist()

    def __missing__(self, piece: Piece) -> dict[Piece, Array]:
        others, rows = self.rows(self._number[piece])
        self[piece] = {self._pieces[n]: self._welds.segments_of(r) for n, r in zip(others, rows, strict=True)}
        return self[piece]


class Weldment:
    """`lands(a)[b]` are the stretches of a's edges that lie on b, as segments of shape (n, 2, 3).

    `touches` has the weld between each two pieces, from either side, and the crossings too. A piece's
    `number` is its place in the `borders`, which also hold any that have been replaced.
    """

    def __init__(self, borders: Borders, welds: Welds, number: dict[Piece, int]) -> None:
        self.borders, self.welds, self.number, self.pieces = borders, welds, number, list(number)
        self.touches = _Touches(borders.pieces, number, welds)
        self._landings = welds.tees + welds.butts
        self._by_edge = np.argsort(self._landings.edge, kind="stable")
        self._firsts = np.append(0, np.bincount(self._landings.edge, minlength=len(borders.piece)).cumsum())
        self._on_edge: dict[int, dict[Piece, list[plane.Interval]]] = {}
        self._lands: dict[Piece, dict[Piece, Array]] = {}

    @classmethod
    def of(cls, pieces: Sequence[Piece]) -> Weldment:
        borders = Borders(pieces)
        return cls(borders, welds_of(borders, Targets(borders)), {piece: n for n, piece in enumerate(pieces)})

    def replacing(self, old: Collection[Piece], new: Sequence[Piece]) -> Weldment:
        """With the `new` pieces last. Only their own welds are looked for."""
        borders, count, number = (
            self.borders.extended(Borders(new)),
            len(self.borders.pieces),
            dict(self.number),
        )
        gone = np.zeros(len(borders.pieces), bool)
        gone[[number.pop(piece) for piece in old]] = True
        number.update({piece: n for n, piece in enumerate(new, count)})
        present = np.fromiter(number.values(), np.int64)
        near = present[self._within_reach(borders, present, np.arange(count, len(borders.pieces)))]
        # How closely a plate is welded depends on whether a curved one ends near it.
        curved = present[~borders.flat[present]]
        near = np.union1d(near, curved[self._within_reach(borders, curved, near)])
        local = Borders([borders.pieces[n] for n in near.tolist()])
        edges = runs(borders.firsts[near], np.diff(borders.firsts)[near])
        found = welds_of(local, Targets(local)).renumbered(near, edges)
        is_new = np.arange(len(borders.pieces)) >= count
        welds = self.welds.of(borders, gone, False) + found.of(borders, is_new, True)
        return Weldment(borders, welds, number)

    @staticmethod
    def _within_reach(borders: Borders, pieces: Indices, others: Indices) -> Mask:
        """Whether each piece is near enough to some of the others for a weld."""
        if not len(pieces) or not len(others):
            return np.zeros(len(pieces), bool)
        boxes = borders.extents.copy()
        for n in np.flatnonzero(~borders.flat).tolist():
            boxes[n] = borders.pieces[n].vertices.min(axis=0), borders.pieces[n].vertices.max(axis=0)
        boxes += (borders.thickness / 2 + 2 * CURVED_MEETING_MM)[:, None, None] * np.array([[-1], [1]])
        low, high = boxes[others, 0].min(axis=0), boxes[others, 1].max(axis=0)
        rows = np.flatnonzero(((boxes[pieces, 0] <= high) & (boxes[pieces, 1] >= low)).all(axis=1))
        found = np.zeros(len(pieces), bool)
        found[rows[box_pairs(boxes[pieces[rows]], boxes[others])[0]]] = True
        return found

    def edges(self, piece: Piece) -> range:
        number = self.number[piece]
        return range(self.borders.firsts[number], self.borders.firsts[number + 1])

    def under(self, edge: int) -> dict[Piece, list[plane.Interval]]:
        """What an edge lies on, and along which shares of its length."""
        if edge not in self._on_edge:
            found, spans = self._landings, defaultdict(list)
            for row in self._by_edge[self._firsts[edge] : self._firsts[edge + 1]].tolist():
                spans[found.other.item(row)].append((found.low.item(row), found.high.item(row)))
            self._on_edge[edge] = {self.borders.pieces[n]: plane.merged(each) for n, each in spans.items()}
        return self._on_edge[edge]

    def _segments(self, rows: Sequence[tuple[int, float, float]]) -> Array:
        if not rows:
            return NO_SEGMENTS
        edges, low, high = map(np.array, zip(*rows, strict=True))
        return np.stack([self.borders.at(edges, low), self.borders.at(edges, high)], axis=1)

    def lands(self, piece: Piece) -> dict[Piece, Array]:
        if piece not in self._lands:
            rows: dict[Piece, list[tuple[int, float, float]]] = defaultdict(list)
            for edge in self.edges(piece):
                for other, spans in self.under(edge).items():
                    rows[other] += [(edge, *span) for span in spans]
            self._lands[piece] = {b: self._segments(rows[b]) for b in rows if b in self.touches[piece]}
        return self._lands[piece]

    def free(self, pieces: Iterable[Piece], holders: Container[Piece]) -> Array:
        """The stretches of their edges that lie on none of the holders."""
        rows = []
        for edge in (edge for piece in pieces for edge in self.edges(piece)):
            held = [span for other, spans in self.under(edge).items() if other in holders for span in spans]
            rows += [(edge, *span) for span in plane.without([(0.0, 1.0)], held)]
        segments = self._segments(rows)
        return np.asarray(segments[norm(segments[:, 1] - segments[:, 0]) > SEAM_MM])

    def contact(self, pieces: Iterable[Piece], others: Container[Piece]) -> Array:
        found = (each for piece in pieces for other, each in self.touches[piece].items() if other in others)
        return np.concatenate([NO_SEGMENTS, *found])

    def landing(self, pieces: Iterable[Piece], others: Container[Piece]) -> Array:
        found = (each for piece in pieces for other, each in self.lands(piece).items() if other in others)
        return np.concatenate([NO_SEGMENTS, *found])

    def neighbours(self, pieces: Iterable[Piece]) -> list[Piece]:
        own = dict.fromkeys(pieces)
        numbers = dict.fromkeys(n for piece in own for n in self.touches.rows(self.number[piece])[0])
        return [other for n in numbers if (other := self.borders.pieces[n]) not in own]

    def lengths(self, piece: Piece) -> dict[Piece, float]:
        """Of its weld to each piece that it touches."""
        others, rows = self.touches.rows(self.number[piece])
        return {self.borders.pieces[n]: self._lengths[row] for n, row in zip(others, rows, strict=True)}

    @cached_property
    def _lengths(self) -> list[float]:
        counts, segments = np.diff(self.welds.firsts), self.welds.segments
        return list(sums(spread(counts)[0], norm(segments[:, 1] - segments[:, 0])).tolist())

    def near(self, pieces: Sequence[Piece], distance_mm: float) -> list[Piece]:
        """The others whose boxes come so near to the box round these."""
        points, own = points_of(pieces), set(pieces)
        low, high = points.min(axis=0) - distance_mm, points.max(axis=0) + distance_mm
        extents, flat = self.borders.extents, self.borders.flat
        maybe = ((extents[:, 0] < high + SEAM_MM) & (extents[:, 1] > low - SEAM_MM)).all(axis=1) | ~flat
        return [
            piece
            for piece in compress(self.borders.pieces, maybe.tolist())
            if piece not in own and piece in self.number
            if ((piece.points.min(axis=0) < high) & (piece.points.max(axis=0) > low)).all()
        ]

    def sine(self, first: Piece, second: Piece) -> float:
        """Of the angle at which two pieces that touch meet."""
        at = self.touches[first][second]
        middle = at[len(at) // 2].mean(axis=0)
        return float(norm(np.cross(normal_at(first, middle), normal_at(second, middle))))

    def edge_to_edge(self, first: Piece, second: Piece) -> float:
        """The length over which an edge of each lies on the other."""
        return min(
            length_of(self.lands(a).get(b, NO_SEGMENTS)) for a, b in ((first, second), (second, first))
        )

    def clusters(self, pieces: Iterable[Piece], below_sine: float | None = None) -> list[list[Piece]]:
        """Those that hang together; with a sine, only where they are butted at a smaller angle."""
        own = list(dict.fromkeys(pieces))
        place = np.full(len(self.borders.pieces), -1)
        place[[self.number[piece] for piece in own]] = np.arange(len(own))
        pairs = self.welds.pairs
        pairs = pairs[np.minimum(place[pairs[:, 0]], place[pairs[:, 1]]) >= 0]
        if below_sine is not None:
            sines = norm(np.cross(*self.borders.frames[pairs.T, 3]))
            for row in np.flatnonzero(~self.borders.flat[pairs].all(axis=1)).tolist():
                sines[row] = self.sine(*(self.borders.pieces[n] for n in pairs[row]))
            pairs = pairs[sines < below_sine]
        found = defaultdict(list)
        for piece, label in zip(own, components(len(own), place[pairs]).tolist(), strict=True):
            found[label].append(piece)
        return list(found.values())

    @staticmethod
    def linked(pieces: Collection[Piece], links: Sequence[tuple[Piece, Piece]]) -> list[list[Piece]]:
        found = defaultdict(list)
        labels = link_components([*zip(pieces, pieces, strict=True), *links]) if pieces else []
        for piece, label in zip(pieces, labels, strict=False):
            found[label].append(piece)
        return list(found.values())

    def sheets(self, pieces: Iterable[Piece]) -> list[list[Piece]]:
        """Plates that run on into each other with no knuckle."""
        return self.clusters(pieces, float(np.sqrt(1 - _ONE_PLANE_COS**2)))

    @cached_property
    def sheet_of(self) -> dict[Piece, Sheet]:
        return {piece: sheet for sheet in map(tuple, self.sheets(self.pieces)) for piece in sheet}

    def envelope(self, x_mm: float) -> BaseGeometry:
        """The convex outline of the whole structure at a station."""
        starts, ends = self.borders.starts, self.borders.ends
        crossing = (starts[:, 0] - x_mm) * (ends[:, 0] - x_mm) < 0
        a, b = starts[crossing], ends[crossing]
        points = a + (b - a) * ((x_mm - a[:, 0]) / (b[:, 0] - a[:, 0]))[:, None]
        near = starts[abs(starts[:, 0] - x_mm) < SEAM_MM]
        return outline_round(np.vstack([points, near])[:, 1:])


def normal_at(piece: Piece, point: Array) -> Array:
    if piece.flat:
        return np.asarray(piece.frame[3])
    nearest = norm(piece.vertices[piece.triangles].mean(axis=1) - point).argmin()
    vector = area_vectors(piece.vertices, piece.triangles[[nearest]])[0]
    return np.asarray(vector / max(float(norm(vector)), _EDGE_ON))

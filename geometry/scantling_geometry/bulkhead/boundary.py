"""The watertight boundaries across a ship: plating that closes a section, in however many planes."""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import compress

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from scantling_geometry.bulkhead.weldment import (
    NO_SEGMENTS,
    Sheet,
    Weldment,
    breadth_of,
    facing,
    joined,
    length_of,
    normal_of,
    points_of,
    seen,
)
from scantling_geometry.planar import areas as plane
from scantling_geometry.structure.pieces import Piece
from scantling_geometry.tolerances import THIN_PLATE_MM, WIDEST_FLANGE_MM
from scantling_solver.arrays import Array

# Shares of a plate's area that are seen along the ship. One that shows less than the last may be a bow's
# shell.
FACING, ACROSS = 0.1, 0.5
LONGEST_FOLD_MM = 1500.0  # A plate that runs further along the ship, and barely faces it, is no fold.
# Shares of a plate that others may cover: of one beyond a step, and of one that is joined edge to edge.
MOST_OVERLAP, MOST_HIDDEN = 0.3, 0.65
# A bulkhead closes at least this much of the hull's section, and this much of its own convex outline.
LEAST_SHARE, LEAST_FULLNESS, LEAST_TWIN_HULL_FULLNESS = 0.25, 0.6, 0.3
MOST_FREE_EDGE = 0.2  # Of the girth of plating that closes a space.
SMALLEST_MM = 300.0
LARGE_OPENING_SHARE = 0.15  # Of the area. Such a hole is what makes a web frame.
MOST_HOLED_STEP = 0.05
LEAST_WIDTH_SHARES = (0.35, 0.06)  # Of the shorter and the longer side: the largest circle in a bulkhead.
# The plane beyond a step lies on it along this share of its own girth, and of what the bulkhead lies along.
LEAST_STEP_GIRTH, LEAST_STEP_MATCH = 0.15, 0.75
LONGEST_STEP_SHARE, LONGEST_STEP_MM = 0.75, 6000.0  # The share is of the side of a square as large.
LONGEST_LIP_MM = 600.0  # A step's plate that runs on by more is part of a deck or a longitudinal bulkhead.
SHORTEST_BEYOND_HULL_MM = 600.0  # Less, in line with the plating beyond a deck, is a stay or a bracket.
LARGEST_STOOL_SHARE = 0.5
KNUCKLE_SIN = np.sin(np.radians(25))
IN_LINE_MM = 20.0
LEAST_SEED_SHARE = 0.002  # Of the model's breadth times its depth.


@dataclass(frozen=True, eq=False)
class Closure:
    """`plates` face along the ship, and `cover` is what they close, in (y, z)."""

    plates: tuple[Piece, ...]
    cover: BaseGeometry

    @cached_property
    def x_mm(self) -> tuple[float, float]:
        x = points_of(self.plates)[:, 0]
        return float(x.min()), float(x.max())

    @cached_property
    def girth_mm(self) -> float:
        return float(sum(each.exterior.length for each in plane.polygons(self.cover)))

    @cached_property
    def holed(self) -> float:
        return _holed(self.cover)

    def overlap(self, other: Closure) -> float:
        """The share of the other that this one covers."""
        return float(self.cover.intersection(other.cover).area / max(other.cover.area, 1.0))

    def with_(self, other: Closure) -> Closure:
        return Closure(self.plates + other.plates, joined([self.cover, other.cover]))


def near(segments: Array, shape: BaseGeometry, distance_mm: float) -> Array:
    """The segments whose middles, seen along x, are so near a shape."""
    return np.asarray(
        segments[shapely.dwithin(shapely.points(segments.mean(axis=1)[:, 1:]), shape, distance_mm)]
    )


def extent_mm(pieces: Sequence[Piece]) -> float:
    return float(np.ptp(points_of(pieces)[:, 0]))


class _Search:
    def __init__(self, weldment: Weldment) -> None:
        self.weldment, self.seen = weldment, cache(seen)
        self.overlap, self.is_closed = cache(Closure.overlap), cache(self._is_closed)
        self.span, self.standing = cache(self._span), cache(self._standing)
        borders = weldment.borders
        self.across = {
            piece: share * piece.area_mm2
            for piece in compress(borders.pieces, ~borders.flat | (np.abs(borders.frames[:, 3, 0]) > FACING))
            if (share := facing(piece)) > FACING and piece.thickness_mm <= THIN_PLATE_MM
            if share > ACROSS or extent_mm([piece]) < LONGEST_FOLD_MM
        }
        self.patch_of: dict[Piece, Closure] = {}
        self.patches = [
            self._grown(seed)
            for seed in sorted(self.across, key=lambda piece: -round(self.across[piece]))
            if seed not in self.patch_of
        ]

    def _grown(self, seed: Piece) -> Closure:
        """The plates that run on from one, edge to edge. The longest welds go first."""
        weldment, plates, shapes = self.weldment, dict[Piece, None](), list[BaseGeometry]()
        waiting = [(0.0, weldment.number[seed])]
        while waiting:
            piece = weldment.borders.pieces[heapq.heappop(waiting)[1]]
            shape = self.seen(piece)
            if piece in plates or shapely.area(shapely.intersection(shapes, shape)).sum() > (
                MOST_HIDDEN * shape.area
            ):
                continue
            plates[piece] = None
            shapes.append(shape)
            for other in weldment.lands(piece):
                if other in self.across and other not in self.patch_of and other not in plates:
                    length = weldment.edge_to_edge(piece, other)
                    if length > IN_LINE_MM and not self._beyond_hull(piece, other, length):
                        heapq.heappush(waiting, (-length, weldment.number[other]))
        # A shedder plate may have come in before the folds that it stands against.
        areas, tree = shapely.area(shapes), shapely.STRtree(shapes)
        kept = [
            piece
            for piece, shape in zip(plates, shapes, strict=True)
            if sum(shapes[k].intersection(shape).area for k in tree.query(shape) if areas[k] > shape.area)
            <= MOST_HIDDEN * shape.area
        ]
        patch = Closure(tuple(kept), joined(shapes))
        self.patch_of.update(dict.fromkeys([seed, *kept], patch))
        return patch

    def _beyond_hull(self, piece: Piece, other: Piece, length_mm: float) -> bool:
        """Whether `other` is a shell with a butt just there, or something small on the far side of a deck."""
        weldment = self.weldment
        shared = [each for each in weldment.lands(piece) if each in weldment.touches[other]]
        if weldment.sine(piece, other) > KNUCKLE_SIN:
            return any(
                weldment.sine(other, each) < KNUCKLE_SIN < weldment.sine(piece, each)
                and abs(length_of(weldment.lands(piece)[each]) - length_mm) < IN_LINE_MM
                and self._side(other, piece) != self._side(each, piece)
                for each in shared
            )
        return length_mm < SHORTEST_BEYOND_HULL_MM and any(
            extent_mm([each]) > LONGEST_FOLD_MM
            and breadth_of(each) > WIDEST_FLANGE_MM
            and length_of(weldment.lands(other).get(each, NO_SEGMENTS)) > length_mm / 2
            and self._side(piece, each) != self._side(other, each)
            for each in shared
        )

    def _side(self, piece: Piece, other: Piece) -> bool:
        foot = self.weldment.touches[piece][other][0, 0]
        return bool((piece.points.mean(axis=0) - foot) @ normal_of(other) > 0)

    def _is_closed(self, patch: Closure) -> bool:
        """Whether its outline lies on plating nearly all round, as a web frame's does not."""
        weldment = self.weldment
        wide = {each for each in weldment.neighbours(patch.plates) if breadth_of(each) > WIDEST_FLANGE_MM / 2}
        outlines = shapely.union_all([each.exterior for each in plane.polygons(patch.cover)])
        free = near(weldment.free(patch.plates, wide | set(patch.plates)), outlines, IN_LINE_MM)
        return length_of(free) < MOST_FREE_EDGE * patch.girth_mm

    @staticmethod
    def _span(sheet: Sheet) -> Array:
        """Its size along x, y and z."""
        return np.asarray(np.ptp(points_of(sheet), axis=0))

    def _standing(self, sheet: Sheet) -> tuple[list[tuple[Closure, Array]], Array]:
        """The patches that end on a sheet, with their edges there; and the aft, mean and fore x of each."""
        weldment, own = self.weldment, set(sheet)
        patches = {self.patch_of[p]: None for p in weldment.neighbours(sheet) if p in self.patch_of}
        found = [(patch, edges) for patch in patches if len(edges := weldment.landing(patch.plates, own))]
        places = [(x.min(), x.mean(), x.max()) for x in (edges[..., 0] for _, edges in found)]
        return found, np.array(places).reshape(-1, 3).T

    def _beyond_steps(self, wall: Closure) -> Iterator[tuple[float, Closure]]:
        """The patches that stand on what the wall's rim lies on, each with how far along the ship it is."""
        weldment, own, rim = self.weldment, set(wall.plates), wall.cover.boundary
        sheets = {weldment.sheet_of[other]: None for piece in wall.plates for other in weldment.lands(piece)}
        lengths: dict[Closure, float] = {}
        steps: dict[Closure, float] = {}
        for sheet in sheets:
            edge = near(weldment.landing(wall.plates, set(sheet) - own or set(sheet)), rim, IN_LINE_MM)
            if not len(edge):
                continue
            x, (standing, (aft, there, fore)) = edge[..., 0], self.standing(sheet)
            runs_on = self.span(sheet)[0] > LONGEST_LIP_MM + (
                np.maximum(fore, x.max()) - np.minimum(aft, x.min())
            )
            apart = np.abs(there - x.mean())
            for row in np.flatnonzero(~runs_on | (apart < LONGEST_STEP_MM)).tolist():
                (patch, landing), step = standing[row], float(apart[row])
                if patch.plates[0] in own:
                    continue
                if runs_on[row] and not (
                    step < LONGEST_STEP_SHARE * np.sqrt(wall.cover.area + patch.cover.area)
                    and patch.holed < MOST_HOLED_STEP
                    and _matches(edge, landing)
                    and self.is_closed(patch)
                    and self.overlap(wall, patch) < MOST_OVERLAP
                ):
                    continue
                length = length_of(landing)
                lengths[patch], steps[patch] = lengths.get(patch, 0.0) + length, step
        for patch, length in lengths.items():
            if length > LEAST_STEP_GIRTH * patch.girth_mm:
                yield round(steps[patch]), patch

    def extended(self, wall: Closure) -> Closure:
        """With the planes beyond its steps and recesses, and the second side of each stool."""
        while True:
            before = wall
            for _, patch in sorted(
                self._beyond_steps(wall), key=lambda found: (found[0], -found[1].cover.area)
            ):
                if self.overlap(wall, patch) < MOST_OVERLAP:
                    wall = wall.with_(patch)
            if wall is before:
                break
        weldment, own = self.weldment, set(wall.plates)
        for sheet in {
            weldment.sheet_of[other]: None for piece in wall.plates for other in weldment.lands(piece)
        }:
            if self.span(sheet)[0] > 2 * LONGEST_FOLD_MM:
                continue
            shelf, breadth = set(sheet), np.ptp(points_of(wall.plates)[:, 1])
            if self.span(sheet)[1] < breadth / 2:
                continue
            for patch in {self.patch_of[p]: None for p in weldment.neighbours(sheet) if p in self.patch_of}:
                if (
                    patch.plates[0] not in own
                    and length_of(weldment.landing(patch.plates, shelf)) > breadth / 2
                    and patch.cover.area < LARGEST_STOOL_SHARE * wall.cover.area
                    and len(step_lines(weldment, own | set(patch.plates), sheet))
                    and breadth_of(patch.plates[0]) > WIDEST_FLANGE_MM
                ):
                    level, normal = points_of(sheet).mean(axis=0), normal_of(sheet[0])
                    sides = {p: (p.points.mean(axis=0) - level) @ normal > 0 for p in patch.plates}
                    plates = tuple(p for p in patch.plates if sides[p] == sides[patch.plates[0]])
                    wall, own = wall.with_(Closure(plates, patch.cover)), own | set(patch.plates)
        return wall

    def closes(self, wall: Closure) -> bool:
        shape = plane.largest(wall.cover)
        left, foot, right, top = shape.bounds
        short, long = sorted((right - left, top - foot))
        large = [hole for hole in shape.interiors if Polygon(hole).area > LARGE_OPENING_SHARE * shape.area]
        fullness = shape.area / shape.convex_hull.area
        return bool(
            fullness > LEAST_TWIN_HULL_FULLNESS
            and (fullness > LEAST_FULLNESS or (not large and _holed(shape) < MOST_HOLED_STEP))
            and shape.area
            > LEAST_SHARE * self.weldment.envelope(sum(wall.x_mm) / 2).union(shape).convex_hull.area
            and plane.widest(Polygon(shape.exterior, large))
            > max(SMALLEST_MM, np.multiply(LEAST_WIDTH_SHARES, (short, long)).max())
        )


def _matches(edge: Array, landing: Array) -> bool:
    """Whether two lines, seen along x, are about as long as each other."""
    lengths = [np.linalg.norm(np.ptp(each.reshape(-1, 3)[:, 1:], axis=0)) for each in (edge, landing)]
    return bool(min(lengths) > LEAST_STEP_MATCH * max(lengths))


def _holed(shape: BaseGeometry) -> float:
    return float(
        1 - shape.area / max(sum(Polygon(each.exterior).area for each in plane.polygons(shape)), 1.0)
    )


def step_lines(weldment: Weldment, plates: set[Piece], sheet: Sequence[Piece]) -> Array:
    """Where plating ends on one face of a sheet with none in line on the other, if some ends on both."""
    normal, faces = normal_of(sheet[0]), (list[Array](), list[Array]())
    for piece in (each for each in weldment.neighbours(sheet) if each in plates):
        if length_of(landing := weldment.landing([piece], set(sheet))) > 2 * IN_LINE_MM:
            # A plate round a recess lies on both sides of its top, so it is judged just inside its edge.
            faces[int(_inward(weldment, piece, set(sheet)) @ normal > 0)].append(landing)
    if not all(faces):
        return NO_SEGMENTS
    first, second = (np.concatenate(each) for each in faces)
    axes = np.linalg.svd(normal[None])[2][1:].T

    def apart(own: Array, other: Array) -> Array:
        lines = shapely.multilinestrings(other @ axes)
        return np.asarray(own[~shapely.dwithin(shapely.points(own.mean(axis=1) @ axes), lines, IN_LINE_MM)])

    lines = np.concatenate([apart(first, second), apart(second, first)])
    area = shapely.multipoints(lines.reshape(-1, 3) @ axes).convex_hull.area
    return lines if area > IN_LINE_MM * length_of(lines) / 2 else lines[:0]


def _inward(weldment: Weldment, piece: Piece, others: set[Piece]) -> Array:
    edges = [edge for edge in weldment.edges(piece) if not others.isdisjoint(weldment.under(edge))]
    return np.asarray(-weldment.borders.lengths[edges] @ weldment.borders.outward[edges])


def find_boundaries(weldment: Weldment) -> list[Closure]:
    """From aft to fore."""
    search, found, taken = _Search(weldment), list[Closure](), set[Piece]()
    least = LEAST_SEED_SHARE * np.ptp(weldment.borders.starts[:, 1:], axis=0).prod()
    for patch in sorted(search.patches, key=lambda patch: -round(patch.cover.area)):
        if patch.cover.area > least and patch.plates[0] not in taken:
            wall = search.extended(patch)
            if taken.isdisjoint(wall.plates) and search.closes(wall):
                found.append(wall)
                taken.update(wall.plates)

    def is_shell(wall: Closure) -> bool:
        """A blunt bow closes the section too, but another bulkhead ends on it."""
        own = set(wall.plates)
        return any(
            length_of(weldment.landing(other.plates, own)) > MOST_FREE_EDGE * other.girth_mm
            for other in found
            if other is not wall
        )

    def is_face_plate(wall: Closure) -> bool:
        """The face plates of a grillage of girders make a lattice in front of its plating."""
        return all(breadth_of(piece) < WIDEST_FLANGE_MM for piece in wall.plates) and any(
            other.cover.area > wall.cover.area and abs(other.x_mm[0] - wall.x_mm[0]) < 2 * LONGEST_FOLD_MM
            for other in found
            if wall.holed > MOST_HOLED_STEP
        )

    return sorted((w for w in found if not is_shell(w) and not is_face_plate(w)), key=lambda w: sum(w.x_mm))

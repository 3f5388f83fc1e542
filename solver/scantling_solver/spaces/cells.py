"""The cells into which a section's plating divides it, and the faces that bound them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from scantling_solver.arrays import Indices
from scantling_solver.section.members import Plate, Point, Section
from scantling_solver.section.plating import distances, feet
from scantling_solver.section.properties import Properties, properties

OUTSIDE = 0
"""In place of a cell's number: the sea and the weather."""

# As shares of the depth: plating this near the deck at side is deck, and an open hold goes this far below it.
NEAR_DECK = 0.05
HOLD_DEPTH = 0.25
# An open hold reaches up for as long as its mouth is within this factor of its narrowest.
_MOUTH = 1.2
# Cells whose floors are this close in height are numbered as one row.
_ROW_MM = 150.0
_SLIVER_MM2 = 2500.0
_WALL_MM = 0.5
_PROBE_MM = 3.0
_LEVEL = math.cos(math.radians(20))

Paths = tuple[tuple[Point, ...], ...]


@dataclass(frozen=True, eq=False)
class Cell:
    """Bounded by the centre lines of plating. An `open` one is a hold, shut by a line across its hatch."""

    number: int
    outline: shapely.Polygon
    open: bool = False

    @cached_property
    def point(self) -> Point:
        """Its centroid, or if that is not well inside it, the point furthest from its walls."""
        circle, centroid = shapely.maximum_inscribed_circle(self.outline, 20.0), self.outline.centroid
        inside = (
            self.outline.contains(centroid) and self.outline.boundary.distance(centroid) > circle.length / 2
        )
        y, z = centroid.coords[0] if inside else circle.coords[0]
        return y, z

    @property
    def floor_mm(self) -> float:
        return float(self.outline.bounds[1])

    @property
    def top_mm(self) -> float:
        return float(self.outline.bounds[3])


class CellWall(NamedTuple):
    """One side of a straight piece of plating: the cell that it faces, and the cell `behind` it.

    `up` is the z of its unit normal into that cell: 1 on a floor and -1 overhead.
    """

    start: Point
    end: Point
    up: float
    cell: int
    behind: int

    @property
    def at(self) -> Point:
        return (self.start[0] + self.end[0]) / 2, (self.start[1] + self.end[1]) / 2

    @property
    def low_mm(self) -> float:
        return min(self.start[1], self.end[1])

    @property
    def is_floor(self) -> bool:
        return self.up > _LEVEL

    @property
    def is_ceiling(self) -> bool:
        return self.up < -_LEVEL

    @property
    def back(self) -> CellWall:
        return CellWall(self.start, self.end, -self.up, self.behind, self.cell)


@dataclass(frozen=True, eq=False)
class CellPlan:
    """A section's cells. A manhole does not break the wall that it is in."""

    section: Section

    @cached_property
    def properties(self) -> Properties:
        return properties(self.section)

    @property
    def deck_level_mm(self) -> float:
        """What lies above this is at the deck, or on it."""
        return self.properties.deck_mm - NEAR_DECK * self.properties.depth_mm

    @cached_property
    def centre_mm(self) -> float:
        across = [y for plate in self.section.plates for y, _ in plate.path]
        return (min(across) + max(across)) / 2

    @cached_property
    def _gaps(self) -> list[tuple[Point, Point]]:
        """Each opening, from the very end of one plate to that of another."""
        ends = [end for plate in self.section.plates for end in (plate.path[0], plate.path[-1])]

        def nearest(point: Point) -> Point:
            return min(ends, key=lambda end: math.dist(end, point))

        gaps = [(nearest(gap.start), nearest(gap.end)) for gap in self.section.openings]
        return [(start, end) for start, end in gaps if start != end]

    @cached_property
    def cells(self) -> tuple[Cell, ...]:
        """Numbered from 1 by the height of their floors, and along a row from port to starboard."""
        paths = tuple(tuple(plate.path) for plate in self.section.plates)
        deep_mm = self.properties.deck_mm - HOLD_DEPTH * self.properties.depth_mm
        return _cells(paths, tuple(self._gaps), self.deck_level_mm, deep_mm)

    def cell(self, number: int) -> Cell:
        return self.cells[number - 1]

    def cell_at(self, points: Sequence[Point]) -> Indices:
        """The number of the cell round each point, or `OUTSIDE`."""
        y, z = np.reshape(points, (-1, 2)).T
        found = np.full(len(y), OUTSIDE, dtype=np.int64)
        for cell in self.cells:
            found[shapely.contains_xy(cell.outline, y, z)] = cell.number
        return found

    def left_of(self, pieces: Iterable[tuple[Point, Point]]) -> list[CellWall]:
        """The wall on the left of each piece of a centre line, seen from its start."""
        pieces = list(pieces)
        starts, ends = np.reshape(pieces, (-1, 2, 2)).transpose(1, 0, 2)
        normals = (ends - starts)[:, ::-1] * (-1, 1) / np.hypot(*(ends - starts).T)[:, None]
        left, right = (self.cell_at((starts + ends) / 2 + way * _PROBE_MM * normals) for way in (1, -1))
        rows = zip(pieces, normals[:, 1].tolist(), left.tolist(), right.tolist(), strict=True)
        return [CellWall(*piece, *rest) for piece, *rest in rows]

    @cached_property
    def walls(self) -> list[CellWall]:
        """Both sides of all the plating."""
        left = self.left_of(piece for plate in self.section.plates for piece in pairwise(plate.path))
        return [*left, *(wall.back for wall in left)]

    @cached_property
    def manholes(self) -> list[tuple[int, int]]:
        """The pairs of cells that an opening joins."""
        return [(wall.cell, wall.behind) for wall in self.left_of(self._gaps) if wall.cell and wall.behind]

    @cached_property
    def roots(self) -> list[CellWall]:
        """The plating at the root of each stiffener, on the stiffener's side."""

        def pieces() -> Iterator[tuple[Point, Point]]:
            for bar, foot in zip(self.section.stiffeners, feet(self.section), strict=True):
                a, b = piece_at(self.section.plates[foot.plate], foot.along_mm)
                y, z = bar.point(bar.profile.height_mm)
                yield (a, b) if (b[0] - a[0]) * (z - a[1]) > (b[1] - a[1]) * (y - a[0]) else (b, a)

        return self.left_of(pieces())

    def is_weather_deck(self, wall: CellWall) -> bool:
        return wall.cell == OUTSIDE and wall.is_floor and wall.at[1] >= self.deck_level_mm

    def is_shell(self, wall: CellWall) -> bool:
        return wall.cell == OUTSIDE and not wall.is_floor and wall.low_mm < self.deck_level_mm


@lru_cache(maxsize=4)
def _cells(paths: Paths, gaps: Paths, deck_level_mm: float, deep_mm: float) -> tuple[Cell, ...]:
    """They owe nothing to scantlings, so every variant of a section has the same."""
    lines = shapely.union_all([shapely.LineString(path) for path in paths + gaps])
    closed = [each for each in shapely.polygonize(shapely.get_parts(lines)).geoms if each.area > _SLIVER_MM2]
    found = [(each, False) for each in closed] + [
        (each, True) for each in _open_holds(lines, paths, deck_level_mm, deep_mm)
    ]
    found.sort(key=lambda pair: pair[0].bounds[1])
    floors = [outline.bounds[1] for outline, _ in found]
    rows = np.cumsum(np.diff(floors, prepend=floors[:1]) > _ROW_MM).tolist()
    order = sorted(range(len(found)), key=lambda index: (rows[index], -found[index][0].centroid.x))
    return tuple(Cell(number, *found[index]) for number, index in enumerate(order, 1))


def _open_holds(
    lines: shapely.Geometry, paths: Paths, deck_level_mm: float, deep_mm: float
) -> list[shapely.Polygon]:
    """Where water poured in from above would stand deep."""
    starboard, keel, port, top = lines.bounds
    left, low, right = starboard - 100, keel - 100, port + 100
    free = shapely.box(left, low, right, top + 100) - lines.buffer(_WALL_MM, cap_style="square", quad_segs=1)
    outside = min(shapely.get_parts(free), key=lambda part: part.bounds[0])
    ends = (z for path in paths for _, z in (path[0], path[-1]))
    pools = []
    for level in sorted({round(z) - 3 * _WALL_MM for z in ends if z >= deck_level_mm}):
        parts = shapely.get_parts(outside & shapely.box(left, low, right, level))
        if held := [part for part in parts if part.area > _SLIVER_MM2 and low < part.bounds[1] < deep_mm]:
            mouth = shapely.LineString([(left, level - _WALL_MM), (right, level - _WALL_MM)])
            pools.append((sum((part & mouth).length for part in held), held))
    narrowest = min((width for width, _ in pools), default=0.0)
    return next((held for width, held in reversed(pools) if width <= _MOUTH * narrowest), [])


def piece_at(plate: Plate, along_mm: float) -> tuple[Point, Point]:
    """A millimetre of the centre line, so far along it, but clear of the plating that it may end on."""
    marks = distances(plate.path)
    margin = min(2 * _PROBE_MM, marks[-1] / 2)
    along_mm = min(max(along_mm, margin), marks[-1] - margin)
    index = next((i for i, mark in enumerate(marks[1:]) if along_mm <= mark), len(marks) - 2)
    (y0, z0), (y1, z1), length = *plate.path[index : index + 2], marks[index + 1] - marks[index]
    first, second = ((along_mm + step - marks[index]) / length for step in (-0.5, 0.5))
    return (y0 + first * (y1 - y0), z0 + first * (z1 - z0)), (
        y0 + second * (y1 - y0),
        z0 + second * (z1 - z0),
    )

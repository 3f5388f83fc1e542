"""The areas that the network encloses on each sheet."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import shapely

from scantling_geometry.meshing.imprint import Network
from scantling_geometry.meshing.ragged import around, flattened
from scantling_geometry.meshing.regions import Refinement, sizes_within
from scantling_geometry.meshing.sheets import Atlas
from scantling_solver.arrays import Array, Indices
from scantling_solver.graph import groups, spread

Link = tuple[int, int]


def link(a: int, b: int) -> Link:
    return (a, b) if a < b else (b, a)


@dataclass(eq=False, slots=True)
class Cell:
    """Rings of vertices, the outer one first and anticlockwise. `embedded` links stop inside the cell."""

    sheet: int
    rings: list[list[int]]
    embedded: list[Link] = field(default_factory=list)

    @property
    def links(self) -> list[Link]:
        return [link(a, b) for ring in self.rings for a, b in pairwise([*ring, ring[0]])] + self.embedded


@dataclass(frozen=True, eq=False)
class Steps:
    """Every step round every ring of every cell, from the vertex `start` to `end`, and the distinct links."""

    cell: Indices
    start: Indices
    end: Indices
    before: Indices  # The step that leads to this one.
    link: Indices
    links: Indices  # Ordered pairs of vertices, the embedded ones too.
    degrees: Indices  # How many links each vertex has.


@dataclass(eq=False)
class Tiling:
    """Cells that share their vertices.

    `traces` has, for each vertex on the line of a beam, the numbers of those beams. `pinned` vertices are the
    ends of beams, and must become nodes. Less is simplified in the `regions` that are refined.
    """

    atlas: Atlas
    vertices: Array
    cells: list[Cell]
    tolerance_mm: float
    traces: dict[int, set[int]] = field(default_factory=dict)
    pinned: dict[int, list[int]] = field(default_factory=dict)
    regions: Sequence[Refinement] = ()

    @property
    def sheet_numbers(self) -> Indices:
        return np.array([cell.sheet for cell in self.cells], dtype=np.int64)

    def detail(self, low: Array, high: Array, size_mm: float) -> Array:
        """The element size in each of these boxes, as a share of the usual size."""
        return sizes_within(self.regions, low, high, size_mm) / size_mm

    def on_trace(self, a: int, b: int) -> set[int]:
        return self.traces.get(a, set()) & self.traces.get(b, set())

    def steps(self) -> Steps:
        start, counts = flattened([ring for cell in self.cells for ring in cell.rings])
        cell = np.repeat(spread(np.array([len(cell.rings) for cell in self.cells]))[0], counts)
        end = start[around(counts, 1)]
        embedded = np.array([pair for cell in self.cells for pair in cell.embedded], np.int64).reshape(-1, 2)
        pairs, count = (
            np.sort(np.vstack([np.column_stack([start, end]), embedded]), axis=1),
            len(self.vertices),
        )
        keys, numbers = np.unique(pairs[:, 0] * count + pairs[:, 1], return_inverse=True)
        links = np.column_stack(np.divmod(keys, count))
        degrees = np.bincount(links.ravel(), minlength=count)
        return Steps(cell, start, end, around(counts, -1), numbers[: len(start)], links, degrees)

    def polygons(self) -> np.ndarray:
        """Of each cell, in its sheet's plane."""
        numbers, counts = flattened([ring for cell in self.cells for ring in cell.rings])
        cell, ring = spread(np.array([len(cell.rings) for cell in self.cells]))[0], spread(counts)[0]
        flat = self.atlas.flat_vertices(self.sheet_numbers[cell[ring]], numbers, self.vertices)
        return np.asarray(shapely.polygons(shapely.linearrings(flat, indices=ring), indices=cell))

    def redrawn(
        self, sheets: Sequence[int], links: Sequence[list[Link]], within: np.ndarray
    ) -> list[list[Cell]]:
        """The cells that each set of links encloses, on its sheet and within its polygon."""
        found: list[list[Cell]] = [[] for _ in sheets]
        if sheets:
            group = spread(np.array([len(each) for each in links]))[0]
            pairs = np.array([pair for each in links for pair in each], dtype=np.int64)
            for number, cell in self.enclosed(np.array(sheets), pairs, group, within):
                found[number].append(cell)
        return found

    def enclosed(
        self, sheets: Indices, links: Indices, group: Indices, within: np.ndarray
    ) -> Iterator[tuple[int, Cell]]:
        """Each cell with its group. Every group has one of `sheets`, and a polygon to be `within`."""
        flat = self.atlas.flat_vertices(np.repeat(sheets[group], 2), links.ravel(), self.vertices)
        # A point's third coordinate carries its number through GEOS.
        lines = shapely.linestrings(np.column_stack([flat, links.ravel()]).reshape(-1, 2, 3))
        present, dense = np.unique(group, return_inverse=True)
        drawings = shapely.multilinestrings(lines, indices=dense)
        shapes, owner = shapely.get_parts(shapely.polygonize(drawings[:, None]), return_index=True)
        owner = present[owner]
        inside = shapely.intersects(within[owner], shapely.point_on_surface(shapes))
        areas = shapely.area(shapes)
        thin = np.flatnonzero(areas < self.tolerance_mm * shapely.length(shapes))
        inside[thin] = (
            shapely.area(shapely.intersection(shapes[thin], within[owner[thin]])) >= areas[thin] / 2
        )
        shapes, owner = shapely.orient_polygons(shapes[inside]), owner[inside]
        rings, shape = shapely.get_rings(shapes, return_index=True)
        points, ring = shapely.get_coordinates(rings, include_z=True, return_index=True)
        numbers = points[:, 2].astype(np.int64)
        cells = [Cell(sheet, []) for sheet in sheets[owner].tolist()]
        listed, ends = numbers.tolist(), np.cumsum(shapely.get_num_coordinates(rings)).tolist()
        for number, (start, end) in zip(shape.tolist(), pairwise([0, *ends]), strict=True):
            cells[number].rings.append(listed[start : end - 1])

        step = np.flatnonzero(ring[1:] == ring[:-1])
        pairs = np.vstack([links, np.sort(np.column_stack([numbers[step], numbers[step + 1]]), axis=1)])
        keys = np.unique(pairs[:, 0] * len(self.vertices) + pairs[:, 1], return_inverse=True)[1]
        keys = keys * len(sheets) + np.concatenate([group, owner[shape[ring[step]]]])
        spare = np.flatnonzero(~np.isin(keys[: len(links)], keys[len(links) :]))
        middles = flat.reshape(-1, 2, 2).mean(axis=1)
        for rows in (spare[each] for each in groups(group[spare])):
            first, last = np.searchsorted(owner, [group[rows[0]], group[rows[0]] + 1])
            held = shapely.STRtree(shapes[first:last]).query(
                shapely.points(middles[rows]), predicate="within"
            )
            for row, number in held.T.tolist():
                cells[first + number].embedded.append(link(*links[rows[row]].tolist()))
        return zip(owner.tolist(), cells, strict=True)


def tile(atlas: Atlas, network: Network, tolerance_mm: float) -> Tiling:
    """Where sheets overlap, the thicker one keeps the area."""
    tiling = Tiling(atlas, network.vertices, [], tolerance_mm)
    if len(network.links):
        outlines = np.array([sheet.polygon for sheet in atlas.sheets])
        found = tiling.enclosed(np.arange(len(outlines)), network.links, network.owners, outlines)
        kept: dict[frozenset[int], Cell] = {}
        for _, cell in sorted(found, key=lambda each: -atlas.sheets[each[0]].surface.thickness_mm):
            first = kept.setdefault(key := frozenset(cell.rings[0]), cell)
            # Two halves of a tube have the same corners, but not the same middle.
            if first is not cell and _apart(tiling, first, cell):
                kept[key | {-1 - cell.sheet}] = cell
        tiling.cells = sorted(kept.values(), key=lambda cell: cell.sheet)
    return tiling


def _apart(tiling: Tiling, *cells: Cell) -> bool:
    sheets = [tiling.atlas.sheets[cell.sheet] for cell in cells]
    corners = tiling.vertices[cells[0].rings[0]]
    first, second = (sheet.lifted(sheet.flat(corners).mean(axis=0)) for sheet in sheets)
    return abs(float(sheets[0].heights(second) - sheets[0].heights(first))) > 2 * tiling.tolerance_mm

"""Slivers taken out of a tiling: near misses mean nothing at the size of the elements."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass
from typing import Literal

import numpy as np
import shapely

from scantling_geometry.meshing.filling import width_of
from scantling_geometry.meshing.layout import CORNER_RAD, KNUCKLE_RAD, between_two, on_curves
from scantling_geometry.meshing.ragged import angles, norms, units
from scantling_geometry.meshing.tiling import Cell, Link, Steps, Tiling, link
from scantling_geometry.triangles.mesh import dots
from scantling_solver.arrays import Array, Indices
from scantling_solver.graph import components, groups

STRAIGHT_RAD = 1e-5
KINK_TOLERANCES = 3.0  # A side no longer than so many tolerances may be a step between two sets of chords.
SMOOTH_COS = math.cos(math.radians(5))
# Shares of the element size.
LIP, SHORT_LINK, GREATEST_WARP = 1 / 12, 1 / 8, 1 / 30
GREATEST_SHIFTED_STEEL = 0.6  # Of the plate between a seam and the furthest that it may move.
LEAST_STRAKE_OVER_SHIFT = 1.5
LIP_FREE_SHARES = (0.4, 0.75)  # Of its girth.
GREATEST_LIP_SHARE = 0.05  # Of a sheet.
# Closing a short link must leave so much of each cell, and change a sheet by no more than these shares of the
# cells concerned and of one element.
LEAST_CELL_LEFT, GREATEST_CELL_CHANGE, GREATEST_ELEMENT_CHANGE = 0.7, 0.1, 0.03


@dataclass(frozen=True, eq=False)
class Change:
    code: Literal["meshing.seam_moved", "meshing.lip_trimmed", "meshing.point_moved"]
    sheet: int
    position: Array
    size_mm: float
    area_mm2: float = 0.0


def drop_strays(tiling: Tiling) -> None:
    """Drop the lines that stop inside a cell but only graze its edge, as the chords of a neighbour may."""
    for cell in (cell for cell in tiling.cells if cell.embedded and tiling.atlas.curved[cell.sheet]):
        ends = tiling.atlas.sheets[cell.sheet].flat(tiling.vertices[np.array(cell.embedded)])
        points = shapely.points(np.concatenate([ends, ends.mean(axis=1, keepdims=True)], axis=1))
        clear = shapely.distance(points, _shape(tiling, cell).boundary).max(axis=1) > 2 * tiling.tolerance_mm
        cell.embedded = [pair for pair, kept in zip(cell.embedded, clear, strict=True) if kept]


def straighten(tiling: Tiling) -> None:
    """Drop the vertices in the middle of straight lines, and the kinks where two polylines were merged."""
    for kinks in (False, True, True, True):
        steps = tiling.steps()
        middle, others = between_two(tiling, steps)
        spokes = tiling.vertices[others] - tiling.vertices[middle, None]
        turns = angles(-spokes[:, 0], spokes[:, 1])
        # What is straight in space need not be so in the chart of a curved plate.
        curved = steps.start[tiling.atlas.curved[tiling.sheet_numbers[steps.cell]]]
        gone = (turns < STRAIGHT_RAD) & ~np.isin(middle, curved)
        if kinks:
            offsets = norms(np.cross(spokes[:, 0], units(spokes[:, 1] - spokes[:, 0])))
            short, count = norms(spokes).min(axis=1), len(tiling.vertices)
            gone = (turns > CORNER_RAD) & (offsets < tiling.tolerance_mm)
            gone |= (turns > KNUCKLE_RAD) & (offsets < tiling.tolerance_mm / KINK_TOLERANCES)
            gone &= short < KINK_TOLERANCES * tiling.tolerance_mm
            gone &= ~np.isin(np.sort(others, axis=1) @ (count, 1), steps.links @ (count, 1))
            # Of two neighbours only the slighter goes.
            rank = np.full(count, np.inf)
            rank[middle[gone]] = np.argsort(np.argsort(offsets[gone]))
            gone &= rank[middle] < rank[others].min(axis=1)
            if not gone.any():
                return
        _drop(tiling, set(middle[gone].tolist()))


def _drop(tiling: Tiling, gone: set[int]) -> None:
    for ring in (ring for cell in tiling.cells for ring in cell.rings if not gone.isdisjoint(ring)):
        if sum(vertex not in gone for vertex in ring) <= 2:
            gone = gone.difference(ring)
    for cell in tiling.cells:
        cell.rings = [r if gone.isdisjoint(r) else [v for v in r if v not in gone] for r in cell.rings]
        for vertex in [v for pair in cell.embedded for v in pair if v in gone]:
            ends = [sum(pair) - vertex for pair in cell.embedded if vertex in pair]
            if ends:
                cell.embedded = [pair for pair in cell.embedded if vertex not in pair] + [link(*ends)]


def _seams(tiling: Tiling, steps: Steps) -> Indices:
    """Pairs of steps where two sheets of one metal run smoothly into each other, with nothing on them."""
    atlas, sheets = tiling.atlas, tiling.sheet_numbers[steps.cell]
    rows = np.flatnonzero(np.bincount(steps.link)[steps.link] == 2)
    pairs = rows[np.argsort(steps.link[rows], kind="stable")].reshape(-1, 2)
    kinds: dict[object, int] = {}
    surfaces = (sheet.surface for sheet in atlas.sheets)
    kind = np.array([kinds.setdefault(s.material and s.material.modulus_mpa, len(kinds)) for s in surfaces])
    one, other = sheets[pairs].T
    pairs = pairs[(one != other) & (kind[one] == kind[other]) & (atlas.plating[one] == atlas.plating[other])]
    ends = steps.links[steps.link[pairs[:, 0]]]
    normals = [atlas.normals_at(sheets[side], tiling.vertices[ends].mean(axis=1)) for side in pairs.T]
    embedded = {pair for cell in tiling.cells for pair in cell.embedded}
    bare = np.array([(a, b) not in embedded and not tiling.on_trace(a, b) for a, b in ends.tolist()], bool)
    return np.asarray(pairs[(np.abs(dots(*normals)) > SMOOTH_COS) & bare])


def move_seams(tiling: Tiling, size_mm: float, share: float) -> list[Change]:
    """Give a strip beside a seam, up to a `share` of the size wide, to the plate beyond the seam."""
    steps, cells, sheets = tiling.steps(), tiling.cells, tiling.atlas.sheets
    seams = _seams(tiling, steps)
    areas, sheet = shapely.area(tiling.polygons()), tiling.sheet_numbers
    sides = np.vstack([seams, seams[:, ::-1]])
    lengths = norms(tiling.vertices[steps.start[sides[:, 0]]] - tiling.vertices[steps.end[sides[:, 0]]])
    keys, rows = np.unique(steps.cell[sides] @ (len(cells), 1), return_inverse=True)
    strip, host = np.divmod(keys, len(cells))
    depths = areas[strip] / np.bincount(rows, lengths, minlength=len(keys))
    thickness = np.array([each.surface.thickness_mm for each in sheets])[sheet]
    rank = np.argsort(np.lexsort([thickness, areas.round(-2)]))
    widths = np.array([width_of(sheets[k].polygon) for k in sheet[strip]])
    shifted = (
        depths * np.abs(thickness[strip] - thickness[host]) / np.minimum(thickness[strip], thickness[host])
    )
    reach_mm = share * size_mm * _details(tiling, steps, size_mm)[strip]
    fit = (depths <= reach_mm) & (rank[strip] < rank[host]) & (shifted < GREATEST_SHIFTED_STEEL * reach_mm)
    fit &= (widths > LEAST_STRAKE_OVER_SHIFT * depths) | (depths < 2 * LIP * reach_mm)
    best = np.flatnonzero(fit)[np.argsort(depths[fit], kind="stable")]
    best = best[np.unique(strip[best], return_index=True)[1]]
    if not len(best):
        return []
    depth = dict(zip(strip[best].tolist(), depths[best].tolist(), strict=True))
    label = components(len(cells), np.column_stack([strip[best], host[best]]))
    inner = seams[label[steps.cell[seams[:, 0]]] == label[steps.cell[seams[:, 1]]], 0]
    removed = set(map(tuple, steps.links[steps.link[inner]].tolist()))
    merging = np.flatnonzero(np.bincount(label)[label] > 1)
    unions = [merging[group].tolist() for group in groups(label[merging])]
    hosts = [cells[max(union, key=lambda k: rank[k])].sheet for union in unions]
    parts = [Cell(number, cells[k].rings) for union, number in zip(unions, hosts, strict=True) for k in union]
    shapes = iter(shapely.make_valid(Tiling(tiling.atlas, tiling.vertices, parts, 0.0).polygons()))
    within = np.array([shapely.union_all([next(shapes) for _ in union]) for union in unions])
    links = [sorted({pair for k in union for pair in cells[k].links} - removed) for union in unions]
    changes, gone = [], set()
    for union, number, merged in zip(unions, hosts, tiling.redrawn(hosts, links, within), strict=True):
        if len(merged) == 1:
            gone.update(union)
            changes += [
                Change(
                    "meshing.seam_moved", cells[k].sheet, _middle(tiling, cells[k]), depth[k], float(areas[k])
                )
                for k in union
                if k in depth and cells[k].sheet != number
            ]
            cells.append(merged[0])
    tiling.cells = [cell for k, cell in enumerate(cells) if k not in gone]
    return changes


def _details(tiling: Tiling, steps: Steps, size_mm: float) -> Array:
    starts, points = np.flatnonzero(np.diff(steps.cell, prepend=-1)), tiling.vertices[steps.start]
    return tiling.detail(np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts), size_mm)


def _middle(tiling: Tiling, cell: Cell) -> Array:
    return np.asarray(tiling.vertices[cell.rings[0]].mean(axis=0))


def trim_lips(tiling: Tiling, size_mm: float) -> list[Change]:
    """Drop the narrow rim by which a plate stands out beyond what it is welded to."""
    steps, shapes, sheet = tiling.steps(), tiling.polygons(), tiling.sheet_numbers
    areas, widths = shapely.area(shapes), width_of(shapes)
    lengths = norms(tiling.vertices[steps.start] - tiling.vertices[steps.end])
    free = np.bincount(steps.cell, lengths * (np.bincount(steps.link)[steps.link] == 1))
    share = free / np.bincount(steps.cell, lengths)
    lip = widths < LIP * size_mm * _details(tiling, steps, size_mm)
    lip &= (share > LIP_FREE_SHARES[0]) & (share < LIP_FREE_SHARES[1])
    lip &= (np.bincount(sheet, areas * lip) < GREATEST_LIP_SHARE * np.bincount(sheet, areas))[sheet]
    # What stands on a lip's own edge or inside it needs it.
    embedded = [vertex for cell in tiling.cells for pair in cell.embedded for vertex in pair]
    lip &= np.array([not cell.embedded for cell in tiling.cells])
    lip[steps.cell[np.isin(steps.start, embedded) & np.isin(steps.end, embedded)]] = False
    changes = [
        Change(
            "meshing.lip_trimmed",
            int(sheet[k]),
            _middle(tiling, tiling.cells[k]),
            float(widths[k]),
            float(areas[k]),
        )
        for k in np.flatnonzero(lip)
    ]
    tiling.cells = [cell for cell, gone in zip(tiling.cells, lip, strict=True) if not gone]
    return changes


def close_short_links(tiling: Tiling, size_mm: float) -> list[Change]:
    """Slide one end of a short link to the other, if it stays on its sheets and changes them little."""
    steps, points = tiling.steps(), tiling.vertices
    lengths = norms(points[steps.links[:, 0]] - points[steps.links[:, 1]])
    at = points[steps.links[:, 0]]
    short = lengths < SHORT_LINK * size_mm * tiling.detail(at, at, size_mm)
    short &= ~on_curves(tiling, steps, size_mm, True)[steps.links].any(axis=1)
    links = steps.links[short][np.argsort(lengths[short], kind="stable")]
    cells_at: dict[int, set[Cell]] = defaultdict(set)
    rows = np.flatnonzero(np.isin(steps.start, links))
    for vertex, number in zip(steps.start[rows].tolist(), steps.cell[rows].tolist(), strict=True):
        cells_at[vertex].add(tiling.cells[number])
    for cell in tiling.cells:
        for vertex in (vertex for pair in cell.embedded for vertex in pair):
            cells_at[vertex].add(cell)
    changes = []
    for a, b in links.tolist():
        options = [
            option
            for gone, kept in ((a, b), (b, a))
            if cells_at[a] and cells_at[b]
            if (option := _slid(tiling, gone, kept, cells_at[gone], size_mm))
        ]
        if options:
            _, _, gone, kept, redrawn = min(options, key=lambda option: option[:2])
            only = {cell.sheet for cell in cells_at[gone]} - {cell.sheet for cell in cells_at[kept]}
            sheet = max(only or (cell.sheet for cell in cells_at[gone]))
            changes.append(
                Change("meshing.point_moved", sheet, points[gone], float(norms(points[a] - points[b])))
            )
            for cell, new in redrawn.items():
                cell.rings, cell.embedded = new.rings, new.embedded
            cells_at[kept] |= cells_at.pop(gone)
            if gone in tiling.pinned:
                tiling.pinned[kept] = tiling.pinned.pop(gone)
                tiling.traces[kept] = tiling.traces.get(kept, set()) | tiling.traces.get(gone, set())
    return changes


def _slid(
    tiling: Tiling, gone: int, kept: int, cells: set[Cell], size_mm: float
) -> tuple[float, int, int, int, dict[Cell, Cell]] | None:
    """The area that the sheets would gain or lose and the cells as they would be, if that will do."""
    points, sheets = tiling.vertices, tiling.atlas.sheets
    if gone in tiling.pinned and kept in tiling.pinned:
        return None
    for number in {cell.sheet for cell in cells}:
        here, there = sheets[number].heights(points[[gone, kept]]).tolist()
        if max(abs(there), abs(there - here)) > max(tiling.tolerance_mm, GREATEST_WARP * size_mm):
            return None
    if gone in tiling.traces and not _along_beams(tiling, gone, kept, cells):
        return None
    redrawn, before, after = {}, defaultdict[int, float](float), defaultdict[int, float](float)
    for cell in cells:
        rings = [[kept if vertex == gone else vertex for vertex in ring] for ring in cell.rings]
        rings = [[vertex for k, vertex in enumerate(ring) if vertex != ring[k - 1]] for ring in rings]
        if any(len(ring) <= 2 for ring in rings) or sum(ring.count(kept) for ring in rings) > 1:
            return None
        pairs = {link(*(kept if vertex == gone else vertex for vertex in pair)) for pair in cell.embedded}
        pairs -= {(kept, kept), *Cell(cell.sheet, rings).links}
        redrawn[cell] = Cell(cell.sheet, rings, sorted(pairs))
        old, new = _shape(tiling, cell), _shape(tiling, redrawn[cell])
        if new.area < LEAST_CELL_LEFT * old.area or not new.is_valid or _crossed(tiling, redrawn[cell], new):
            return None
        before[cell.sheet] += old.area
        after[cell.sheet] += new.area
    change = {number: abs(after[number] - area) for number, area in before.items()}
    limit = GREATEST_ELEMENT_CHANGE * size_mm**2
    if any(change[number] > min(GREATEST_CELL_CHANGE * area, limit) for number, area in before.items()):
        return None
    return round(sum(change.values())), len(cells), gone, kept, redrawn


def _along_beams(tiling: Tiling, gone: int, kept: int, cells: set[Cell]) -> bool:
    """Whether a vertex would stay in line with every beam that it is on."""
    points = tiling.vertices
    links: set[Link] = {
        pair for cell in cells for pair in cell.links if gone in pair and tiling.on_trace(*pair)
    }
    ways = units(points[[sum(pair) - gone for pair in links]] - points[gone])
    return bool((norms(np.cross(ways, points[kept] - points[gone])) <= tiling.tolerance_mm).all())


def _shape(tiling: Tiling, cell: Cell) -> shapely.Polygon:
    shell, *holes = (tiling.atlas.sheets[cell.sheet].flat(tiling.vertices[ring]) for ring in cell.rings)
    return shapely.polygons(shell, [shapely.linearrings(hole) for hole in holes] or None)


def _crossed(tiling: Tiling, cell: Cell, shape: shapely.Polygon) -> bool:
    if not cell.embedded:
        return False
    lines = shapely.linestrings(
        tiling.atlas.sheets[cell.sheet].flat(tiling.vertices[np.array(cell.embedded)])
    )
    return bool(shapely.crosses(lines, shape).any() or shapely.crosses(lines[:, None], lines).any())

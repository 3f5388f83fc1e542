"""The lines along which sheets end on, cross or overlap each other."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from scantling_geometry.meshing.ragged import batches, chopped, norms, starts_of, units
from scantling_geometry.meshing.sheets import CURVE_STEP_MM, Atlas, Sheet, valid
from scantling_geometry.planar.areas import polygons
from scantling_geometry.triangles.mesh import dots
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.facets import cut_edges
from scantling_solver.graph import groups, spread

ONE_PLANE_COS = 0.99
_SHEETS_AT_ONCE = 2_000


@dataclass(frozen=True, eq=False)
class Meetings:
    """`segments`, of shape (n, 2, 3), and the two sheets that each lies on."""

    segments: Array
    sheets: Indices

    @classmethod
    def of(cls, found: list[tuple[Array, Indices]]) -> Meetings:
        found = [(np.empty((0, 2, 3)), np.empty((0, 2), np.int64)), *found]
        return cls(np.concatenate([s for s, _ in found]), np.concatenate([pairs for _, pairs in found]))

    def only(self, kept: Mask) -> Meetings:
        return Meetings(self.segments[kept], self.sheets[kept])


def meetings(atlas: Atlas, tolerance_mm: float) -> Meetings:
    """Flat sheets that meet only edge to edge give none, as their boundaries already say so."""
    pairs = _neighbours(atlas, tolerance_mm)
    curved = atlas.curved[pairs].any(axis=1)
    flat = pairs[~curved]
    found = []
    for batch in batches(atlas.counts[flat].sum(axis=1)):
        found += _of_flat_pairs(atlas, flat[batch], tolerance_mm)
    both_ways = np.vstack([pairs[curved], pairs[curved, ::-1]])
    for group in groups(both_ways[:, 0]):
        number, others = int(both_ways[group[0], 0]), both_ways[group, 1]
        found.append(_edges_on(atlas, number, others, tolerance_mm))
        found += _cuts_by(atlas, number, others, tolerance_mm)
    return Meetings.of(found)


def _neighbours(atlas: Atlas, tolerance_mm: float) -> Indices:
    """The pairs whose bounding boxes touch."""
    low, high = atlas.low - tolerance_mm / 2, atlas.high + tolerance_mm / 2
    plans = shapely.box(low[:, 0], low[:, 1], high[:, 0], high[:, 1])
    index = shapely.STRtree(plans)
    found = []
    for start in range(0, len(plans), _SHEETS_AT_ONCE):
        i, j = index.query(plans[start : start + _SHEETS_AT_ONCE])
        i = i + start
        found.append(np.column_stack([i, j])[(i < j) & (low[i, 2] <= high[j, 2]) & (low[j, 2] <= high[i, 2])])
    pairs = np.concatenate(found).astype(np.int64)
    return np.asarray(pairs[np.lexsort(pairs.T[::-1])])


def _boundaries(atlas: Atlas, sheets: Indices) -> tuple[Array, Indices]:
    """The sheets' boundary segments, and the position in `sheets` of each."""
    row, place = spread(atlas.counts[sheets])
    return atlas.boundary[atlas.starts[sheets][row] + place], row


def height_ranges(atlas: Atlas, planes: Indices, sheets: Indices) -> tuple[Array, Array]:
    """How far below and above the mean plane of one sheet the boundary of another reaches."""
    low, high = np.empty(len(sheets)), np.empty(len(sheets))
    for batch in batches(atlas.counts[sheets]):
        segments, row = _boundaries(atlas, sheets[batch])
        plane = planes[batch][row]
        heights = dots(segments[:, 0] - atlas.origins[plane], atlas.normals[plane])
        starts = starts_of(atlas.counts[sheets[batch]])
        low[batch], high[batch] = np.minimum.reduceat(heights, starts), np.maximum.reduceat(heights, starts)
    return low, high


def _of_flat_pairs(atlas: Atlas, pairs: Indices, tolerance_mm: float) -> list[tuple[Array, Indices]]:
    i, j = pairs.T
    low, high = np.stack([height_ranges(atlas, i, j), height_ranges(atlas, j, i)], axis=1)
    level = (np.maximum(-low, high) <= tolerance_mm).any(axis=0)
    apart = ((low > tolerance_mm) | (high < -tolerance_mm)).any(axis=0)
    straddling = ((low < -tolerance_mm) & (high > tolerance_mm)).any(axis=0)
    found = [_shared_stretches(atlas, pairs[~level & ~apart & straddling], tolerance_mm)]
    common = np.minimum(atlas.high[i], atlas.high[j]) - np.maximum(atlas.low[i], atlas.low[j])
    lapping = (common > tolerance_mm / 2).sum(axis=1) >= 2
    parallel = np.abs(dots(atlas.normals[i], atlas.normals[j])) > ONE_PLANE_COS
    for pair in pairs[level & parallel & lapping]:
        segments = _overlap(atlas.sheets[pair[0]], atlas.sheets[pair[1]], tolerance_mm)
        found.append((segments, np.tile(pair, (len(segments), 1))))
    return found


def _shared_stretches(atlas: Atlas, pairs: Indices, tolerance_mm: float) -> tuple[Array, Indices]:
    """The parts of the line common to two planes that lie in both sheets or along their edges."""
    if not len(pairs):
        return np.empty((0, 2, 3)), pairs
    directions = units(np.cross(*atlas.normals[pairs.T]))
    normals = np.concatenate([atlas.normals[pairs], directions[:, None]], axis=1)
    points = np.linalg.solve(normals, dots(normals, atlas.origins[pairs[:, [0, 1, 0]]])[..., None])[..., 0]
    stretches = []
    for sheets in pairs.T:
        segments, row = _boundaries(atlas, sheets)
        spokes = segments - points[row, None]
        v = dots(spokes, np.cross(atlas.normals[sheets], directions)[row, None])
        v = np.where(np.abs(v) <= tolerance_mm, 0.0, v)
        rows, spans = [], []
        # Just to one side of the line and just to the other, so that an edge along it counts.
        for beyond in (v > 0, v < 0):
            crossing = beyond[:, 0] != beyond[:, 1]
            (u0, u1), (v0, v1) = dots(spokes[crossing], directions[row[crossing], None]).T, v[crossing].T
            u = u0 + (u1 - u0) * v0 / (v0 - v1)
            rows.append(row[crossing][::2])
            spans.append(u[np.lexsort([u, row[crossing]])].reshape(-1, 2))
        slack = np.array([-tolerance_mm, tolerance_mm]) / 2
        row, merged = _covered(np.concatenate(rows), np.concatenate(spans) + slack, 1)
        stretches.append((row, merged - slack))
    row, shared = _covered(np.concatenate([r for r, _ in stretches]), np.vstack([s for _, s in stretches]), 2)
    long = shared[:, 1] - shared[:, 0] > tolerance_mm
    row, shared = row[long], shared[long]
    return points[row, None] + shared[:, :, None] * directions[row, None], pairs[row]


def _covered(rows: Indices, spans: Array, times: int) -> tuple[Indices, Array]:
    """The stretches of each row that at least so many of its spans cover."""
    rows, at, change = np.repeat(rows, 2), spans.ravel(), np.tile([1, -1], len(rows))
    order = np.lexsort([at, rows])
    turns = order[np.flatnonzero(np.diff(np.cumsum(change[order]) >= times, prepend=False))]
    return rows[turns[::2]], at[turns].reshape(-1, 2)


def _overlap(first: Sheet, second: Sheet, tolerance_mm: float) -> Array:
    """The boundary of the area that two sheets in one plane both cover."""
    other = shapely.transform(second.polygon, lambda points: first.flat(second.lifted(points)))
    common = first.polygon.intersection(valid(other), grid_size=1e-6)
    segments = [np.empty((0, 2, 3))]
    for part in polygons(common):
        if 2 * part.area / part.length > tolerance_mm / 2:
            segments += [_along(first, ring) for ring in shapely.get_rings(part)]
    return np.concatenate(segments)


def _along(sheet: Sheet, line: shapely.LineString) -> Array:
    points = sheet.lifted(shapely.get_coordinates(line))
    return np.stack([points[:-1], points[1:]], axis=1)


def _in_box(atlas: Atlas, number: int, shapes: Array, tolerance_mm: float) -> Mask:
    reached = (shapes.min(axis=1) <= atlas.high[number] + tolerance_mm).all(axis=1)
    return np.asarray(reached & (shapes.max(axis=1) >= atlas.low[number] - tolerance_mm).all(axis=1))


def _edges_on(atlas: Atlas, number: int, others: Indices, tolerance_mm: float) -> tuple[Array, Indices]:
    """The other sheets' own edges, where they lie on this one: two sets of chords would never agree."""
    segments, row = _boundaries(atlas, others)
    segments, which = lying_on(atlas, number, segments, tolerance_mm)
    return segments, np.column_stack([np.full(len(which), number), others[row[which]]])


def lying_on(atlas: Atlas, number: int, segments: Array, tolerance_mm: float) -> tuple[Array, Indices]:
    """The segments, or pieces of them, that lie on a sheet or run off its edge, and which each came from."""
    sheet = atlas.sheets[number]
    which = np.flatnonzero(_in_box(atlas, number, segments, tolerance_mm))
    segments = segments[which]
    if sheet.chart:
        # No piece may overshoot a small sheet by so much that it leaves its surface.
        reach = float(norms(atlas.high[number] - atlas.low[number])) / 2
        segments, row = chopped(segments, min(CURVE_STEP_MM, max(reach, 4 * tolerance_mm)))
        near = _in_box(atlas, number, segments, tolerance_mm)
        segments, which = segments[near], which[row[near]]
    near = np.abs(sheet.heights(segments)).max(axis=1) <= tolerance_mm
    segments, which = segments[near], which[near]
    near = shapely.dwithin(sheet.polygon, shapely.linestrings(sheet.flat(segments)), tolerance_mm / 2)
    return segments[near], which[near]


def _cuts_by(atlas: Atlas, number: int, others: Indices, tolerance_mm: float) -> list[tuple[Array, Indices]]:
    """Where curved sheets pass through this one. Of two curved sheets, the larger cuts the smaller."""
    sheet, found = atlas.sheets[number], []
    others = others[atlas.curved[others]]
    if sheet.chart:
        own, sizes = (norms(atlas.high[k] - atlas.low[k]) for k in (np.array([number]), others))
        others = others[(sizes < own) | ((sizes == own) & (others < number))]
    core = None
    for other in others.tolist():
        chart = atlas.sheets[other].chart
        assert chart is not None
        near = _in_box(atlas, number, chart.corners, tolerance_mm)
        used, numbers = np.unique(chart.triangles[near], return_inverse=True)
        heights = sheet.heights(chart.vertices[used])
        if not len(used) or heights.min() > -tolerance_mm or heights.max() < tolerance_mm:
            continue
        cuts = cut_edges(chart.corners[near], heights[numbers.reshape(-1, 3)])
        lines = shapely.linestrings(sheet.flat(cuts).round(4))
        if core is None:
            core = sheet.polygon.buffer(-tolerance_mm, quad_segs=1)
            shapely.prepare(core)
        # A cut that only follows this sheet's edge is that edge, which is imprinted as it is.
        if not shapely.intersects(core, lines).any():
            continue
        inside = shapely.get_parts(shapely.intersection(lines, sheet.polygon))
        runs = shapely.get_parts(
            shapely.line_merge(shapely.multilinestrings(inside[shapely.length(inside) > 0]))
        )
        for run in runs[shapely.intersects(core, runs)]:
            segments = _along(sheet, run if sheet.chart else run.simplify(tolerance_mm / 10))
            found.append((segments, np.tile([number, other], (len(segments), 1))))
    return found

"""Where the edge of one piece comes near another: on its face (a tee), or on its edge (a butt)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from scantling_geometry.structure.edges import Borders, Targets
from scantling_geometry.structure.proximity import box_pairs, boxes_of, dot_at, norm
from scantling_geometry.tolerances import WELDED_MM
from scantling_geometry.triangles import mesh
from scantling_geometry.triangles.mesh import dots
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.structure.records import CURVED_MEETING_MM, MEETING_MM

_BUTT_COS = np.cos(np.radians(25))  # Surfaces that meet at less are butted.
# No direction is over 55° from its nearest axis, so the edge that it butts is within 80° of the opposite.
_LEAST_OPPOSED = np.cos(np.radians(55) + np.arccos(_BUTT_COS))
_SHALLOWEST_TEE_SIN, _SHALLOWEST_CURVED_TEE_SIN = np.sin(np.radians([8, 20]))
_ALONG_SIN, _ALONG_COS = np.sin(np.radians(14)), np.cos(np.radians(14))
_FURTHEST_KNUCKLE_MM, _LEAST_KNUCKLE_SIN = 60.0, 8e-4
_SHORTEST_MM = 1e-3


@dataclass(frozen=True, eq=False)
class Contacts:
    """A row for each stretch, from `low` to `high` (0 to 1), of an `edge` that is near the piece `other`.

    To meet it, the ends of the stretch must go `out` in their own surface and `lift` out of it, shape (n, 2).
    `apart` is the distance between the mid-surfaces, and `gap` that between the parts.
    """

    edge: Indices
    other: Indices
    low: Array
    high: Array
    out: Array
    lift: Array
    apart: Array
    gap: Array

    def __getitem__(self, rows: Mask | Indices) -> Contacts:
        numbers = np.flatnonzero(rows) if rows.dtype == bool else rows
        return Contacts(*(column.take(numbers, axis=0) for column in vars(self).values()))

    def __add__(self, more: Contacts) -> Contacts:
        return Contacts(*map(np.concatenate, zip(vars(self).values(), vars(more).values(), strict=True)))

    def lengths(self, borders: Borders) -> Array:
        return np.asarray((self.high - self.low) * borders.lengths[self.edge])


def meeting_mm(borders: Borders, own: Indices, other: Indices) -> Array:
    return np.where(borders.flat[own] & borders.flat[other], MEETING_MM, CURVED_MEETING_MM)


def _reach(borders: Borders, own: Indices, other: Indices) -> Array:
    return np.asarray(
        np.maximum(borders.reach[own], borders.reach[other]) * (borders.body[own] == borders.body[other])
    )


def tees(borders: Borders, targets: Targets, gap_mm: float, *, welded: bool = False) -> Contacts:
    """Edges that run along another piece within this gap. Once `welded`, they must also lie right over it."""
    slack = borders.thickness / 2 + borders.shift + (0 if welded else borders.reach)
    margins = (slack[targets.piece] + CURVED_MEETING_MM)[:, None, None] * np.array([[-1], [1]])
    edge, target = box_pairs(borders.boxes(slack[borders.piece] + gap_mm), targets.boxes + margins)
    keep = borders.piece[edge] != targets.piece[target]
    keep &= np.abs(dot_at(borders.tangents, edge, targets.normals, target)) < _ALONG_SIN
    edge, target = edge[keep], target[keep]
    own, other = borders.piece[edge], targets.piece[target]
    approach = dot_at(borders.outward, edge, targets.normals, target)
    both_flat = borders.flat[own] & borders.flat[other]
    steel = borders.thickness[other] / 2 + borders.thickness[own] / 2 * np.sqrt(
        np.maximum(1 - approach**2, 0)
    )
    if not welded:
        short = targets.heights(target, borders.starts.take(edge, axis=0)) * approach < 0
        steel += _reach(borders, own, other) * short + borders.shift[other]
    band = steel + gap_mm + np.where(both_flat, 0, MEETING_MM)
    heights = np.column_stack(
        [targets.heights(target, end.take(edge, axis=0)) for end in (borders.starts, borders.ends)]
    )
    near = np.where(
        borders.flat[other],
        np.abs(heights).max(axis=1) <= band,
        (heights.min(axis=1) <= band) & (heights.max(axis=1) >= -band),
    )
    keep = np.flatnonzero(
        near & (np.abs(approach) > np.where(both_flat, _SHALLOWEST_TEE_SIN, _SHALLOWEST_CURVED_TEE_SIN))
    )

    margin = meeting_mm(borders, own, other)
    if not welded:
        margin = borders.thickness[own] / 2 + borders.shift[own] + _reach(borders, own, other) + gap_mm
    # The edge is judged where it would land, which for a sloping plate is not straight below it.
    out = -heights[keep] / approach[keep, None]
    limit = (band[keep] / np.abs(approach[keep]))[:, None]
    landing = np.clip(out, -limit, limit)[:, :, None] * borders.outward[edge[keep], None]
    starts, ends = borders.starts[edge[keep]] + landing[:, 0], borders.ends[edge[keep]] + landing[:, 1]
    rows, low, high = targets.over(target[keep], starts, ends, margin[keep])
    rows = keep[rows]
    heights = heights[rows, :1] + np.diff(heights[rows]) * np.column_stack([low, high])
    out, apart = -heights / approach[rows, None], np.abs(heights).max(axis=1)
    gap = np.maximum(apart - steel[rows], 0) * (out.max(axis=1) > 0)
    return Contacts(edge[rows], other[rows], low, high, out, 0 * out, apart, gap)[apart <= band[rows]]


def _opposed(boxes: Array, outward: Array) -> tuple[Indices, Indices]:
    """The edges whose boxes overlap and which face each other, each pair both ways round, in order.

    Each is filed under the one of six ways that it faces most, and seeks only under those that could face it.
    """
    ways = np.hstack([outward, -outward])
    filed = ways.argmax(axis=1)
    seeking, sought = np.nonzero((ways < -_LEAST_OPPOSED) & (np.arange(ways.shape[1]) > filed[:, None]))
    wanted = np.flatnonzero(np.isin(filed, sought))
    i, j = box_pairs(boxes[seeking], boxes[wanted], (sought, filed[wanted]))
    i, j = seeking[i], wanted[j]
    keep = dot_at(outward, i, outward, j) < -_BUTT_COS
    i, j = i[keep], j[keep]
    return np.divmod(np.sort(np.append(i * len(boxes) + j, j * len(boxes) + i)), max(len(boxes), 1))


def butts(borders: Borders, gap_mm: float, lap_mm: float = 0.0) -> Contacts:
    """Edges that face each other within this gap, each once from either side.

    A curved piece may overlap another by `lap_mm`.
    """
    slack = borders.thickness / 2 + borders.reach
    boxes = borders.boxes(slack[borders.piece] + gap_mm / 2)
    back = borders.outward[:, None] * (lap_mm * ~borders.flat[borders.piece])[:, None, None]
    boxes = boxes_of(np.hstack([boxes, boxes - back]))
    edge, facing = _opposed(boxes, borders.outward)
    keep = borders.piece[edge] != borders.piece[facing]
    edge, facing = edge[keep], facing[keep]
    keep = (np.abs(dot_at(borders.tangents, edge, borders.tangents, facing)) > _ALONG_COS) & (
        borders.lengths[edge] > _SHORTEST_MM
    )
    edge, facing = edge[keep], facing[keep]
    own, other = borders.piece[edge], borders.piece[facing]

    along = [
        dots(end[facing] - borders.starts[edge], borders.tangents[edge])
        for end in (borders.starts, borders.ends)
    ]
    low, high = np.clip(np.sort(along, axis=0) / borders.lengths[edge], 0, 1)
    points = np.stack([borders.at(edge, low), borders.at(edge, high)], axis=1)
    steps, tangents = borders.starts[facing, None] - points, borders.tangents[facing, None]
    steps -= tangents * dots(steps, tangents)[:, :, None]
    out, lift = dots(steps, borders.outward[edge, None]), dots(steps, borders.normals[edge, None])
    thickness = (borders.thickness[own] + borders.thickness[other]) / 2
    reach = 2 * _reach(borders, own, other) + thickness * norm(
        np.cross(borders.normals[edge], borders.normals[facing])
    )
    keep = (high - low) * borders.lengths[edge] > _SHORTEST_MM
    lap = np.maximum(gap_mm + reach, lap_mm * ~(borders.flat[own] & borders.flat[other]))
    lap = np.minimum(lap, np.minimum(borders.width[own], borders.width[other]) / 2)
    keep &= (out.max(axis=1) <= gap_mm + reach) & (out.min(axis=1) >= -lap)
    keep &= np.abs(lift).max(axis=1) <= thickness + reach / 2 + np.where(
        out.max(axis=1) < -gap_mm, WELDED_MM, MEETING_MM
    )
    gap = np.maximum(out.max(axis=1) - reach, 0)

    # Two plane plates at a knuckle both go to the line in which their planes meet, and so stay plane.
    approach = dot_at(borders.outward, edge, borders.normals, facing)[:, None]
    to_plane = dots(steps, borders.normals[facing, None]) / np.where(
        np.abs(approach) > mesh.ROUNDING, approach, np.nan
    )
    furthest = np.minimum(_FURTHEST_KNUCKLE_MM, np.minimum(borders.width[own], borders.width[other]) / 2)
    knuckle = borders.flat[own] & borders.flat[other] & (np.abs(to_plane).max(axis=1) < furthest)
    knuckle &= np.abs(approach[:, 0]) > _LEAST_KNUCKLE_SIN
    # Otherwise a curved piece goes to a plane one, and the smaller to the larger.
    rank = np.argsort(np.lexsort((borders.area, borders.flat)))
    yields = (rank[own] < rank[other])[:, None]
    out = np.where(knuckle[:, None], to_plane, out * yields)
    lift = np.where(knuckle[:, None], 0.0, lift * yields)
    return Contacts(edge, other, low, high, out, lift, norm(steps).max(axis=1), gap)[keep]

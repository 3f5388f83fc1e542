"""The plating of a bulkhead, divided into planes: flat, curved or folded."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from scantling_geometry.bulkhead.folds import Folds, find_folds
from scantling_geometry.bulkhead.weldment import (
    Weldment,
    facing,
    joined,
    normal_of,
    points_of,
    polygon_of,
    rings_of,
)
from scantling_geometry.meshing.ragged import chopped
from scantling_geometry.planar import areas as plane
from scantling_geometry.structure.pieces import Piece
from scantling_solver.arrays import Array
from scantling_solver.bulkhead.shapes import Development, Placement
from scantling_solver.structure.records import Position

# A gentler knuckle is too soft to support the members that cross it, so the plating counts as curved.
SUPPORTING_KNUCKLE_SIN = np.sin(np.radians(15))
WIDEST_SWEDGE_MM = 500.0
LEAST_SWEDGE_LENGTH = 3.0  # In widths.
FLAT_MM = 3.0
LEVEL_SIN, NOISE = 0.05, 1e-6
CURVE_STEP_MM, CUT_POINTS = 100.0, 41
EDGE_ON = 1e-3


@dataclass(eq=False)
class Plating:
    """`pieces` are the plates of one plane. Each of its `swedges` is the strips that make one."""

    pieces: list[Piece]
    axes: Placement
    folds: Folds | None = None
    swedges: list[list[Piece]] = field(default_factory=list)

    @property
    def curved(self) -> bool:
        return isinstance(self.axes, Development)

    @property
    def whole(self) -> list[Piece]:
        return self.pieces + [piece for swedge in self.swedges for piece in swedge]

    def shape(self, piece: Piece) -> BaseGeometry:
        """In the plane's coordinates."""
        return polygon_of(self.axes.local(ring)[:, :2] for ring in fine_rings(piece, self.curved))


def fine_rings(piece: Piece, divided: bool) -> list[Array]:
    """With long edges `divided`, so that they bend as the plating does when it is laid flat."""
    rings = rings_of(piece)
    if not divided:
        return rings
    return [chopped(np.stack([r, np.roll(r, -1, axis=0)], axis=1), CURVE_STEP_MM)[0][:, 0] for r in rings]


def _position(vector: Array) -> Position:
    x, y, z = (vector.round(9) + 0.0).tolist()
    return (x, y, z)


def placed(normal: Array, point: Array) -> Placement:
    """The normal points forward, or else to port or up."""
    normal = np.where(abs(normal) < NOISE, 0.0, normal)
    normal = normal / np.linalg.norm(normal)
    normal = normal * np.sign(normal[(abs(normal) > EDGE_ON).argmax()])
    u = np.cross((0.0, 0.0, 1.0), normal)
    if np.linalg.norm(u) < LEVEL_SIN:
        u = np.array([0.0, 1.0, 0.0]) - normal[1] * normal
    u /= np.linalg.norm(u)
    return Placement(_position(normal * (point @ normal)), _position(u), _position(np.cross(normal, u)))


def _axes(pieces: Sequence[Piece]) -> Placement:
    largest = max(pieces, key=lambda piece: piece.area_mm2)
    normals = np.array([normal_of(piece) for piece in pieces])
    weights = np.array([piece.area_mm2 for piece in pieces]) * np.sign(normals @ normal_of(largest))
    if np.ptp(points_of(pieces) @ normal_of(largest)) < FLAT_MM:
        return placed(normal_of(largest), largest.points.mean(axis=0))
    from scipy.interpolate import griddata  # Slow to import, and only curved plating needs it.

    chord = placed(weights @ normals / abs(weights).sum(), largest.points[0])
    points = np.vstack([points_of(pieces), *(ring for piece in pieces for ring in fine_rings(piece, True))])
    local = chord.local(points)
    low, high = local[:, :2].min(axis=0), local[:, :2].max(axis=0)
    grid = np.tile((low + high) / 2, (2, CUT_POINTS, 1))
    for k in (0, 1):
        grid[k, :, k] = np.linspace(low[k], high[k], CUT_POINTS)
    heights = griddata(local[:, :2], local[:, 2], grid, "linear")
    heights = np.where(np.isnan(heights), griddata(local[:, :2], local[:, 2], grid, "nearest"), heights)
    middle, cuts = heights[0, CUT_POINTS // 2], []
    for k in (0, 1):
        arc = np.append(0.0, np.hypot(np.diff(grid[k, :, k]), np.diff(heights[k])).cumsum())
        arc += grid[k, CUT_POINTS // 2, k] - arc[CUT_POINTS // 2]
        cuts.append(tuple(map(_position, np.column_stack([arc, grid[k, :, k], heights[k] - middle]))))
    return Development(chord.position((0.0, 0.0), middle), chord.u, chord.v, *cuts)


def _swedges(weldment: Weldment, plating: Plating, rest: Sequence[Piece]) -> list[list[Piece]]:
    """Narrow runs of strips that are set into the plating, with nothing else of the skin beside them."""
    own = set(plating.pieces)
    clusters = [each for each in weldment.clusters(rest) if not own.isdisjoint(weldment.neighbours(each))]
    if not clusters:
        return []
    closed = plane.close_gaps(joined(map(plating.shape, plating.pieces)), WIDEST_SWEDGE_MM).buffer(FLAT_MM)

    def is_swedge(cluster: list[Piece]) -> bool:
        outline = shapely.multipoints(plating.axes.local(points_of(cluster))[:, :2]).convex_hull
        width = float(shapely.minimum_clearance(outline.oriented_envelope))
        return (
            width < WIDEST_SWEDGE_MM
            and outline.area > LEAST_SWEDGE_LENGTH * width**2
            and closed.contains(outline)
        )

    return list(filter(is_swedge, clusters))


def planes_of(weldment: Weldment, skin: Sequence[Piece]) -> list[Plating]:
    """The main one comes first: the folded one, or else the largest as seen along the ship."""

    def size(pieces: Sequence[Piece]) -> tuple[int, int]:
        areas = np.array([piece.area_mm2 for piece in pieces])
        return -round(areas @ [facing(piece) for piece in pieces]), -round(areas.sum())

    found, rest = list[Plating](), list(skin)
    while rest:
        pieces = min(weldment.sheets(rest), key=size)
        plating = Plating(pieces, _axes(pieces))
        plating.swedges = _swedges(weldment, plating, [piece for piece in rest if piece not in set(pieces)])
        if not plating.swedges:
            if folds := find_folds(weldment, rest):
                plating = Plating(folds.pieces, placed(folds.normal, folds.middle), folds)
            else:
                pieces = next(c for c in weldment.clusters(rest, SUPPORTING_KNUCKLE_SIN) if pieces[0] in c)
                plating = Plating(pieces, _axes(pieces))
        found.append(plating)
        taken = set(plating.whole)
        rest = [piece for piece in rest if piece not in taken]
    return sorted(found, key=lambda each: (each.folds is None, size(each.whole)))

"""The mid-surfaces of a bulkhead made ready to mesh: ends on the hull's face, and small cut-outs filled."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from scantling_geometry.bulkhead.surroundings import FORWARD, Surroundings
from scantling_geometry.bulkhead.weldment import (
    NO_SEGMENTS,
    SEAM_MM,
    facing,
    joined,
    normal_at,
    polygon_of,
    rings_of,
)
from scantling_geometry.model import Part
from scantling_geometry.planar import areas as plane
from scantling_geometry.structure.pieces import Piece
from scantling_geometry.structure.proximity import norm
from scantling_geometry.tolerances import THIN_PLATE_MM, WELDED_MM
from scantling_geometry.triangles.mesh import dots
from scantling_solver.arrays import Array, Indices

LEAST_LANDING_SINE = 0.15
LEAST_LANDED, LEAST_SEAM = 0.3, 0.05  # Shares of an edge.
CORNER_SINE = 0.3  # Two edges that turn by less are moved as one.
EDGE_ON = 0.1  # A plate that shows less of its area along the ship is seen as a line.
WIDEST_SLOT_MM = 250.0
LEAST_WALLS = 1.45  # Of a notch's mouth.
LEAST_FILL_MM2 = 20.0
STRAIGHT_MM = 0.05


def _flat(piece: Piece, points: Array) -> Array:
    return np.asarray((points - piece.frame[0]) @ piece.frame[1:3].T)


def _reshaped(piece: Piece, shape: BaseGeometry) -> Piece:
    shape = plane.largest(shape)
    return piece if shape.is_empty else replace(piece, polygon=shape.simplify(STRAIGHT_MM))


def trimmed(around: Surroundings, parts: Sequence[Part]) -> tuple[dict[Piece, Piece], dict[Piece, Array]]:
    """Each piece with its edges drawn back from the lining's mid-surface to its face, and those edges.

    Curved plating is left as it is, and so then is all the rest.
    """
    weldment, borders = around.weldment, around.weldment.borders
    curved = any(not p.flat and len(weldment.landing([p], around.lining)) for p in around.skin)
    shapes, ends = {}, {}
    for piece in (*around.skin, *around.attached):
        edges = np.array(weldment.edges(piece))
        back, held = np.zeros(len(edges)), np.zeros(len(edges), bool)
        for row, edge in enumerate(edges.tolist()):
            under = {b: sum(high - low for low, high in spans) for b, spans in weldment.under(edge).items()}
            # An edge that goes on as a seam stays, lest the seam open.
            seam = piece in around.skin and any(
                b in around.skin and share > LEAST_SEAM for b, share in under.items()
            )
            under = {other: share for other, share in under.items() if other in around.lining}
            held[row] = sum(under.values()) > LEAST_LANDED
            if held[row]:
                other = max(under, key=lambda each: under[each])
                middle = (borders.starts[edge] + borders.ends[edge]) / 2
                sine = abs(float(borders.outward[edge] @ normal_at(other, middle)))
                if (
                    piece.flat
                    and not (curved or seam)
                    and parts[other.part].solid
                    and sine > LEAST_LANDING_SINE
                ):
                    back[row] = other.thickness_mm / 2 / sine
        points = borders.starts[edges] + _steps(
            borders.outward[edges], borders.previous[edges] - edges[0], back
        )
        rings = np.split(points, np.flatnonzero(np.diff(borders.ring[edges])) + 1)
        shapes[piece] = _reshaped(piece, polygon_of(_flat(piece, r) for r in rings)) if back.any() else piece
        segments = np.stack([points, points[borders.next[edges] - edges[0]]], axis=1)
        ends[piece] = segments[held] if held.any() else NO_SEGMENTS
    return shapes, ends


def _steps(outward: Array, previous: Indices, back: Array) -> Array:
    """How each edge's start moves, so that each edge goes `back` so far and stays parallel."""
    first, a = outward[previous], back[previous]
    cosine = dots(first, outward)
    sine_squared = 1 - cosine**2
    corner = (sine_squared > CORNER_SINE**2) | (
        (sine_squared > LEAST_LANDING_SINE**2) & ((a > 0) != (back > 0))
    )
    exact = first * (a - back * cosine)[:, None] + outward * (back - a * cosine)[:, None]
    exact /= np.where(corner, sine_squared, 1.0)[:, None]
    mean = (first * a[:, None] + outward * back[:, None]) / np.maximum((a > 0) * 1 + (back > 0), 1)[:, None]
    return np.asarray(-np.where(corner[:, None], exact, mean))


def reaching(piece: Piece, outline: BaseGeometry) -> Piece:
    """A member whose corners lie a weld gap short of the outline, or just beyond it, with them on it."""
    if not piece.flat:
        return piece
    rings, normal = rings_of(piece), piece.frame[3]
    spots = shapely.points(rings[0][:, 1:])
    distances = shapely.distance(spots, outline)
    outside = ~shapely.contains(shapely.build_area(outline), spots)
    reach = np.where(outside, THIN_PLATE_MM / 2, WELDED_MM + piece.thickness_mm / 2)
    rows = np.flatnonzero((distances > STRAIGHT_MM) & (distances < reach))
    for row in rows.tolist():
        point = rings[0][row]
        # A flange's corner slides along its longer edge, and so stays on the web.
        edges = point - rings[0][[row - 1, (row + 1) % len(spots)]]
        way = edges[norm(edges).argmax()] if facing(piece) > EDGE_ON else np.cross(normal, FORWARD)
        way = way / max(float(norm(way[1:])), STRAIGHT_MM)
        ray = shapely.LineString(point[1:] + np.outer((-1, 1), THIN_PLATE_MM * way[1:]))
        if len(hits := (shapely.get_coordinates(ray.intersection(outline)) - point[1:]) @ way[1:]):
            rings[0][row] += way * hits[abs(hits).argmin()]
    return _reshaped(piece, polygon_of(_flat(piece, ring) for ring in rings)) if len(rows) else piece


def on_corners(segments: Array, piece: Piece) -> Array:
    """Edges of a piece whose corners have since moved a little."""
    corners = rings_of(piece)[0]
    gaps = norm(segments[:, :, None] - corners)
    return np.asarray(
        np.where(
            gaps.min(axis=2, initial=np.inf)[..., None] < THIN_PLATE_MM,
            corners[gaps.argmin(axis=2)],
            segments,
        )
    )


def shape_in(piece: Piece, host: Piece) -> BaseGeometry:
    return polygon_of(_flat(host, ring) for ring in rings_of(piece))


def notches(shape: BaseGeometry, width_mm: float) -> Iterator[Polygon]:
    """The slots and scallops in an outline that are narrower than this."""
    for whole in (Polygon(each.exterior) for each in plane.polygons(shape)):
        if whole.convex_hull.area - whole.area > LEAST_FILL_MM2:
            spare = plane.bridged(whole, width_mm).difference(whole)
            for notch in plane.polygons(spare):
                # Most of its girth is on the steel, unlike that of a wedge in a corner.
                walls = notch.exterior.intersection(whole.buffer(STRAIGHT_MM)).length
                mouth = notch.length - walls
                if (
                    notch.area > max(LEAST_FILL_MM2, SEAM_MM * notch.length / 2)
                    and walls > LEAST_WALLS * mouth
                ):
                    yield notch


def filled(sheet: Sequence[Piece], fills: Sequence[BaseGeometry]) -> list[Piece]:
    """Plane pieces that lie side by side, with shapes in the first one's frame given to those beside them."""
    host, pieces = sheet[0], list(sheet)
    for fill in fills:
        rim = fill.buffer(SEAM_MM)
        best = int(np.argmax([shape_in(piece, host).intersection(rim).area for piece in pieces]))
        own = polygon_of(
            _flat(pieces[best], host.frame[0] + shapely.get_coordinates(ring) @ host.frame[1:3])
            for ring in shapely.get_rings(fill)
        )
        pieces[best] = _reshaped(pieces[best], joined([pieces[best].polygon, own]))
    return pieces


def small_holes(shape: BaseGeometry, size_mm: float) -> list[Polygon]:
    holes = (Polygon(ring) for each in plane.polygons(shape) for ring in each.interiors)
    return [hole for hole in holes if 2 * shapely.minimum_bounding_radius(hole) < size_mm]

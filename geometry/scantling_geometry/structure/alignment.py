"""Parallel plates that are butted or lapped: brought into one plane, with no area covered twice."""

from dataclasses import replace

import numpy as np
import shapely

from scantling_geometry.planar.areas import areal
from scantling_geometry.structure.edges import Borders, Targets
from scantling_geometry.structure.ledger import Ledger
from scantling_geometry.structure.pieces import Piece, grown, projected
from scantling_geometry.structure.proximity import box_pairs, norm
from scantling_geometry.tolerances import WELDED_MM, WIDEST_WELD_MM
from scantling_geometry.triangles.mesh import dots
from scantling_solver.arrays import Array, Indices
from scantling_solver.graph import groups
from scantling_solver.structure.records import MEETING_MM

_MOST_TILT_MM = 2.0  # Across the smaller plate.
_PARALLEL_COS = np.cos(np.radians(1))
_FURTHEST_SHIFT = 1.5  # In thicknesses, so that a row of lapped plates does not drift.
_DOUBLER = 0.8  # A plate with this share of its area on others adds its thickness to theirs.
_SLIVER_MM = 1.0
_SAME_SLAB = 0.25  # Of the two thicknesses together.


def aligned(pieces: list[Piece], ledger: Ledger) -> list[Piece]:
    flats = sorted((piece for piece in pieces if piece.flat), key=lambda piece: -round(piece.volume_mm3))
    if not flats:
        return pieces
    borders = Borders(flats)
    boxes = Targets(borders).boxes
    centres = np.add.reduceat(borders.starts, borders.firsts[:-1]) / np.diff(borders.firsts)[:, None]
    large, small, overlaps, offsets = _touching(borders, boxes, centres)
    hosts = _hosts(borders, centres, large, small)
    frames = borders.frames[hosts]
    shapes = projected(borders.shapes, borders.frames, frames)
    shifts = np.abs(dots(centres - frames[:, 0], frames[:, 3]))
    moved = [
        piece
        if host == number
        else piece.but(frame=frames[number], polygon=shapes[number], shift_mm=shifts[number])
        for number, (piece, host) in enumerate(zip(flats, hosts.tolist(), strict=True))
    ]
    for number in np.flatnonzero(shifts > MEETING_MM):
        ledger.whole("simplified", "moved", moved[number], shifts[number])

    lapped = offsets > _SAME_SLAB * (borders.thickness[large] + borders.thickness[small])
    rows = np.flatnonzero(overlaps & (hosts[large] == hosts[small]))
    layers = {number: [moved[number]] for number in np.union1d(large[rows], small[rows]).tolist()}
    for own in groups(small[rows]):
        _resolve(
            int(small[rows[own[0]]]), large[rows[own]].tolist(), lapped[rows[own]].tolist(), layers, ledger
        )
    kept = [each for number, piece in enumerate(moved) for each in layers.get(number, [piece])]
    return [each for piece in kept for each in _single(piece)] + [piece for piece in pieces if not piece.flat]


def _single(piece: Piece) -> list[Piece]:
    return (
        [piece]
        if isinstance(piece.polygon, shapely.Polygon) and piece.area_mm2
        else piece.shaped(piece.polygon)
    )


def _touching(borders: Borders, boxes: Array, centres: Array) -> tuple[Indices, Indices, Array, Array]:
    """The larger and the smaller of each parallel pair that touches, if they overlap, and the offset."""
    thickness, frames = borders.thickness, borders.frames
    margins = (thickness / 2 + WIDEST_WELD_MM / 2)[:, None, None] * np.array([[-1], [1]])
    widened = boxes + margins
    large, small = box_pairs(widened, widened)
    keep = (large < small) & (np.abs(dots(frames[large, 3], frames[small, 3])) > _PARALLEL_COS)
    large, small = large[keep], small[keep]
    offsets = np.abs(dots(centres[small] - frames[large, 0], frames[large, 3]))
    tilt = norm(np.cross(frames[large, 3], frames[small, 3])) * norm(boxes[small, 1] - boxes[small, 0])
    clear = offsets - (thickness[large] + thickness[small]) / 2
    keep = (tilt < _MOST_TILT_MM) & (clear < WELDED_MM)
    large, small, offsets, clear = large[keep], small[keep], offsets[keep], clear[keep]
    shapes, others = borders.shapes[large], projected(borders.shapes[small], frames[small], frames[large])
    shapely.prepare(shapes)
    near = shapely.dwithin(shapes, others, WIDEST_WELD_MM)
    overlaps = near.copy()
    overlaps[near] = shapely.intersects(shapes[near], grown(others[near], -MEETING_MM / 2))
    keep = overlaps | (near & (clear < -MEETING_MM))
    return large[keep], small[keep], overlaps[keep], offsets[keep]


def _hosts(borders: Borders, centres: Array, large: Indices, small: Indices) -> Indices:
    """For each piece, the one whose plane it takes: the largest that it is linked to, if that is near."""
    neighbours: list[list[int]] = [[] for _ in centres]
    for first, second in zip(large.tolist(), small.tolist(), strict=True):
        neighbours[first].append(second)
        neighbours[second].append(first)
    hosts = [-1] * len(centres)
    for host in range(len(centres)):
        if hosts[host] >= 0:
            continue
        hosts[host], waiting = host, [host]
        origin, _, _, normal = borders.frames[host]
        while waiting:
            at = waiting.pop()
            for other in (other for other in neighbours[at] if hosts[other] < 0):
                limit = _FURTHEST_SHIFT * max(borders.thickness[at], borders.thickness[other]) + WELDED_MM
                if abs((centres[other] - origin) @ normal) <= limit:
                    hosts[other] = host
                    waiting.append(other)
    return np.array(hosts)


def _less(piece: Piece, cover: shapely.Geometry) -> Piece:
    left = shapely.difference(piece.polygon, cover)
    return replace(piece, polygon=areal(grown(grown(left, -_SLIVER_MM / 2), _SLIVER_MM / 2)))


def _resolve(
    number: int, larger: list[int], lapped: list[bool], layers: dict[int, list[Piece]], ledger: Ledger
) -> None:
    """Take from a piece what larger ones cover. A doubler takes their place, with both thicknesses."""
    (piece,) = layers[number]
    cover = shapely.union_all([each.polygon for other in larger for each in layers[other]])
    shared = areal(shapely.intersection(piece.polygon, cover))
    if not shared.area:
        return
    parts = [piece.part, *(layers[other][0].part for other in larger)]
    place, volume = replace(piece, polygon=shared).position_mm, shared.area * piece.thickness_mm
    rest = _less(piece, cover)
    layers[number] = [rest]
    if all(lapped) and shared.area > _DOUBLER * piece.area_mm2:
        ledger.add("simplified", "doubler", parts, place, volume)
        for other in larger:
            for under in layers[other]:
                both = areal(shapely.intersection(under.polygon, piece.polygon))
                both = areal(grown(grown(both, -_SLIVER_MM / 2), _SLIVER_MM / 2))
                layers[number].append(
                    replace(piece, polygon=both, thickness_mm=piece.thickness_mm + under.thickness_mm)
                )
            layers[other] = [_less(under, piece.polygon) for under in layers[other]]
    elif any(lapped):
        ledger.add("simplified", "lap", parts, place, volume)
    else:
        ledger.add(
            "simplified" if rest.area_mm2 else "left_out",
            "overlap" if rest.area_mm2 else "duplicate",
            parts,
            place,
            volume,
        )

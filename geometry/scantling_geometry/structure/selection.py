"""The parts and the stretch that were asked for, the other half of a half model, and small openings."""

import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from itertools import chain, compress

import numpy as np
import shapely
from shapely import Polygon

from scantling_geometry.model import Label, Part
from scantling_geometry.structure.ledger import Ledger
from scantling_geometry.structure.options import StructureOptions
from scantling_geometry.structure.pieces import Piece, extents_of
from scantling_geometry.structure.proximity import norm
from scantling_geometry.tolerances import THICKEST_PLATE_MM, WIDEST_CENTRE_MEMBER_MM
from scantling_solver.arrays import Array, Mask
from scantling_solver.structure.records import ring_area

PINHOLE_MM = 10.0  # No mesh can follow an opening so small, so it is always filled.
_SQUARE_COS = 1 - 1e-6
_ACROSS_MM, _IN_ROOM = 0.1, 0.9
_NARROWEST_STUB_MM = 15.0  # An end of the range this near a plate across it is put on that plate.


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def is_named(pattern: str, label: Label) -> bool:
    pattern = _folded(pattern).replace("[", "[[]")
    return any(
        fnmatchcase(_folded(name), pattern) for name in (label.name, label.layer, *label.assemblies) if name
    )


def range_box(options: StructureOptions) -> Array:
    """The lowest and the highest corner of the selection."""
    return np.array(
        [sorted(ends or (-np.inf, np.inf)) for ends in (options.x_mm, options.y_mm, options.z_mm)]
    ).T


def reach(boxes: Array, box: Array, options: StructureOptions, margin: float = THICKEST_PLATE_MM) -> Mask:
    """Whether each of the boxes, or its mirror image, comes near the selection's."""
    low, high = boxes[:, 0] - margin, boxes[:, 1] + margin
    inside = (low < box[1]) & (high > box[0])
    if options.mirror:
        across = 2 * options.mirror.y_mm
        inside[:, 1] |= (across - high[:, 1] < box[1, 1]) & (across - low[:, 1] > box[0, 1])
    return np.asarray(inside.all(axis=1))


def with_other_half(pieces: list[Piece], parts: Sequence[Part], options: StructureOptions) -> list[Piece]:
    """Members on the centre line, and those that stand on a plate there, are not repeated."""
    if (half := options.mirror) is None:
        return pieces
    found = []
    for piece in pieces:
        offsets = piece.points[:, 1] - half.y_mm
        if (
            piece.flat
            and abs(piece.frame[3, 1]) > _SQUARE_COS
            and np.abs(offsets).max() < piece.thickness_mm / 2 + _ACROSS_MM
        ):
            if (
                half.sliced
                and parts[piece.part].solid
                and np.abs(offsets).min() > piece.thickness_mm / 2 - _ACROSS_MM
            ):
                piece = piece.placed(piece.part, np.array([0, -offsets.mean(), 0]))
                piece = replace(piece, thickness_mm=2 * piece.thickness_mm)
            found.append(piece)
        elif (
            _is_central(parts[piece.part].vertices, half.y_mm)
            or _is_central(piece.points, half.y_mm)
            or _in_room(piece, options)
        ):
            found.append(piece)
        else:
            near = piece.behind(np.array([0.0, -half.side, 0.0]), -half.side * half.y_mm)
            found += [*near, *(each.mirrored(half.y_mm) for each in near)] or [piece]
    return found


def _is_central(points: Array, centre_mm: float) -> bool:
    low, high = points[:, 1].min(), points[:, 1].max()
    across = low + _ACROSS_MM < centre_mm < high - _ACROSS_MM
    return bool(across and high - low < min(WIDEST_CENTRE_MEMBER_MM, np.ptp(points[:, 0])))


def _in_room(piece: Piece, options: StructureOptions) -> bool:
    if options.centre_room.is_empty:
        return False
    low, high = piece.points.min(axis=0), piece.points.max(axis=0)
    outline = shapely.box(*(low[1:] - _ACROSS_MM), *(high[1:] + _ACROSS_MM))
    return bool(
        high[0] - low[0] > high[1] - low[1] and (outline & options.centre_room).area > _IN_ROOM * outline.area
    )


def within(pieces: list[Piece], box: Array) -> list[Piece]:
    for end, axis in zip(*np.nonzero(np.isfinite(box)), strict=True):
        normal = np.eye(3)[axis] * (2 * end - 1)
        level = box[end, axis] * normal[axis]
        limits = extents_of(pieces)[:, :, axis] * normal[axis]
        thickness = np.array([piece.thickness_mm for piece in pieces])
        margins = np.maximum(thickness, _NARROWEST_STUB_MM) + 1
        close = (limits.min(axis=1) < level + margins) & (limits.max(axis=1) > level - margins)
        across = [p for p in compress(pieces, close) if p.flat and abs(p.frame[3, axis]) > _SQUARE_COS]
        near = [
            p for p in across if abs(p.points[0] @ normal - level) < max(p.thickness_mm, _NARROWEST_STUB_MM)
        ]
        if near:
            level = float((max(near, key=lambda piece: piece.area_mm2).points @ normal).max())
        clear = (limits.max(axis=1) < level).tolist()
        cut = (
            [piece] if own else piece.behind(normal, level) for piece, own in zip(pieces, clear, strict=True)
        )
        pieces = list(chain.from_iterable(cut))
    return pieces


def with_openings_filled(pieces: list[Piece], below_mm: float, ledger: Ledger) -> list[Piece]:
    below_mm = max(below_mm, PINHOLE_MM)
    whole = shapely.get_num_interior_rings([piece.polygon for piece in pieces]) == 0
    return [
        (piece if plain else _filled_plane(piece, below_mm, ledger))
        if piece.flat
        else _filled_patch(piece, below_mm, ledger)
        for piece, plain in zip(pieces, whole.tolist(), strict=True)
    ]


def _is_filled(piece: Piece, ring: Array, below_mm: float, ledger: Ledger) -> bool:
    if (
        np.ptp(ring, axis=0).max() >= below_mm
        or (width := float(norm(ring[:, None] - ring).max())) >= below_mm
    ):
        return False
    volume = float(norm(ring_area(ring))) * piece.thickness_mm
    ledger.add(
        "simplified", "opening", [piece.part], (ring.min(axis=0) + ring.max(axis=0)) / 2, volume, width
    )
    return True


def _filled_plane(piece: Piece, below_mm: float, ledger: Ledger) -> Piece:
    if piece.polygon is None:
        return piece
    holes = [shapely.get_coordinates(ring) for ring in piece.polygon.interiors]
    kept = [
        hole
        for hole in holes
        if not _is_filled(piece, piece.frame[0] + hole @ piece.frame[1:3], below_mm, ledger)
    ]
    return replace(piece, polygon=Polygon(piece.polygon.exterior, kept))


def _filled_patch(piece: Piece, below_mm: float, ledger: Ledger) -> Piece:
    for loop in piece.loops[1:]:
        if _is_filled(piece, piece.vertices[loop], below_mm, ledger):
            fan = np.column_stack([np.roll(loop, -1), loop, np.full(len(loop), len(piece.vertices))])
            vertices = np.vstack([piece.vertices, piece.vertices[loop].mean(axis=0)])
            piece = replace(piece, vertices=vertices, triangles=np.vstack([piece.triangles, fan]))
    return piece

"""Plates that lie on a curved plate, or in it."""

from dataclasses import replace

import numpy as np

from scantling_geometry.structure.edges import Borders, Targets
from scantling_geometry.structure.ledger import Ledger
from scantling_geometry.structure.pieces import Piece
from scantling_geometry.structure.proximity import box_pairs, boxes_of, least_of_each
from scantling_geometry.tolerances import WELDED_MM
from scantling_geometry.triangles import mesh
from scantling_geometry.triangles.mesh import dots
from scantling_solver.graph import groups, spread

_SAMPLES, _COVERED = 12, 0.8
_INSET = 0.25  # Of a piece's width. Its samples are so far inside its edges.
_PARALLEL_COS = np.cos(np.radians(15))


def without_pads(pieces: list[Piece], ledger: Ledger) -> list[Piece]:
    """The plates under them take over their welds."""
    if all(piece.flat for piece in pieces):
        return pieces
    borders = Borders(pieces)
    targets = Targets(borders)
    own, sample = spread(np.full(len(pieces), _SAMPLES))
    reached = np.append(0, borders.lengths.cumsum())
    first, last = reached[borders.firsts[own]], reached[borders.firsts[own + 1]]
    along = first + (last - first) * (sample + mesh.RAY_OFFSET) / _SAMPLES
    edge = np.clip(np.searchsorted(reached, along) - 1, 0, len(borders.lengths) - 1)
    points = borders.at(edge, (along - reached[edge]) / np.maximum(borders.lengths[edge], mesh.ROUNDING))
    points -= (
        borders.outward[edge] * np.minimum(_INSET * borders.width[own], 3 * borders.thickness[own])[:, None]
    )

    curved = np.arange(targets.planes, len(targets.piece))
    depth = borders.thickness[own] / 2 + borders.thickness[~borders.flat].max() / 2 + WELDED_MM
    row, target = box_pairs(boxes_of(points[:, None], depth), targets.boxes[curved])
    target = curved[target]
    host, rank = targets.piece[target], np.argsort(np.argsort(borders.area))
    clear = np.abs(targets.heights(target, points[row])) - borders.thickness[host] / 2
    keep = (rank[host] > rank[own[row]]) & (clear < borders.thickness[own[row]] / 2 + WELDED_MM)
    keep &= np.abs(dots(borders.normals[edge[row]], targets.normals[target])) > _PARALLEL_COS
    row, target, clear = row[keep], target[keep], clear[keep]
    ends = points[row] + borders.tangents[edge[row]] * mesh.WELD_MM
    over = targets.over(target, points[row], ends, np.full(len(row), 1.0))[0]
    over = over[least_of_each(row[over], clear[over])]

    found: list[Piece | None] = list(pieces)
    for rows in (over[each] for each in groups(own[row[over]]) if len(each) > _COVERED * _SAMPLES):
        pad, offset = pieces[own[row[rows[0]]]], float(np.median(clear[rows]))
        found[own[row[rows[0]]]] = None
        ledger.whole("left_out", "pad" if offset > 0 else "duplicate", pad)
        for number in np.unique(targets.piece[target[rows]]).tolist():
            if (under := found[number]) is not None:
                found[number] = replace(under, shift_mm=max(under.shift_mm, offset + pad.thickness_mm / 2))
    return [piece for piece in found if piece is not None]

"""Tell that two cuts have the same steel, so that a scan recognises it once.

The cuts of a prism differ by rounding, and by the points at which each crosses the diagonals of flat faces.
"""

from __future__ import annotations

from dataclasses import replace
from hashlib import blake2b

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from scantling_geometry.model import Region
from scantling_geometry.section.cutting.cut import Cut
from scantling_geometry.triangles import mesh
from scantling_solver.arrays import Array, Indices, Mask

_GRID_MM = 2.0**-26
_IN_LINE_MM, _SHORTEST_SIDE_MM = 1e-8, 1e-4


class LikeCuts:
    """The shapes of the first cut of each kind. Cuts of a kind have the same corners, to about 10⁻⁸ mm."""

    def __init__(self) -> None:
        self._firsts: dict[bytes, list[BaseGeometry]] = {}

    def as_first(self, cut: Cut) -> Cut:
        """The cut with those shapes, which are then the same to the last bit. All else is its own."""
        areas = [each.polygon for group in (cut.regions, cut.openings) for each in group]
        areas += [piece.polygon for piece in cut.left_out]
        lines = [trace.line for trace in cut.traces]
        shapes = iter(self._firsts.setdefault(_kind(areas, lines), [*areas, *lines]))
        return replace(
            cut,
            regions=tuple(Region(next(shapes), region.label) for region in cut.regions),
            openings=tuple(Region(next(shapes), hole.label) for hole in cut.openings),
            left_out=tuple(replace(piece, polygon=next(shapes)) for piece in cut.left_out),
            traces=tuple(replace(trace, line=next(shapes)) for trace in cut.traces),
        )


def _kind(areas: list[BaseGeometry], lines: list[BaseGeometry]) -> bytes:
    pieces, area = shapely.get_parts(np.array(areas, object), return_index=True)
    rings, piece = shapely.get_rings(pieces, return_index=True)
    digest = blake2b(repr((len(areas), len(lines), area.tolist(), piece.tolist())).encode())
    for paths, closed in ((rings, True), (np.array(lines, object), False)):
        points, path = shapely.get_coordinates(paths, return_index=True)
        if closed:
            once = np.diff(path, append=-1) == 0
            points, path = points[once], path[once]
        kept = _is_corner(points, path, closed=closed)
        digest.update(np.column_stack([np.rint(points[kept] / _GRID_MM) + 0.0, path[kept]]).tobytes())
    return digest.digest()


def _is_corner(points: Array, path: Indices, *, closed: bool) -> Mask:
    """Whether its path turns or ends at each point."""
    firsts, lasts = np.flatnonzero(np.diff(path, prepend=-1)), np.flatnonzero(np.diff(path, append=-1))
    before, after = np.arange(len(path)) + np.array([[-1], [1]])
    before[firsts], after[lasts] = (lasts, firsts) if closed else (firsts, lasts)
    back, on = points - points[before], points[after] - points
    aside = np.abs(back[:, 0] * on[:, 1] - back[:, 1] * on[:, 0])
    in_line = (aside < _IN_LINE_MM * mesh.norms(back + on)) & (mesh.dots(back, on) > 0)
    return np.asarray(~in_line | (np.minimum(mesh.norms(back), mesh.norms(on)) <= _SHORTEST_SIDE_MM))

"""Make the cuts of a prism equal to the last bit, so that a scan can tell that they are the same.

They differ by rounding, and by the points at which each plane happens to cross the diagonals of flat faces.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from scantling_geometry.model import Region
from scantling_geometry.section.cutting.cut import Cut
from scantling_geometry.triangles import mesh
from scantling_solver.arrays import Array, Indices

_GRID_MM = 2.0**-26  # A power of two, so that whole numbers and halves stay as they are.
_IN_LINE_MM, _SHORTEST_SIDE_MM = 1e-8, 1e-4


def by_corners(cut: Cut) -> Cut:
    """The same steel, within 10⁻⁸ mm. The cut of a taper is like no other, and is left as it is."""
    if cut.drift:
        return cut
    lines = _lines([trace.line for trace in cut.traces])
    left_out = _polygons([piece.polygon for piece in cut.left_out])
    return replace(
        cut,
        regions=_regions(cut.regions),
        openings=_regions(cut.openings),
        traces=tuple(replace(trace, line=line) for trace, line in zip(cut.traces, lines, strict=True)),
        left_out=tuple(replace(old, polygon=new) for old, new in zip(cut.left_out, left_out, strict=True)),
    )


def _regions(regions: Sequence[Region]) -> tuple[Region, ...]:
    polygons = _polygons([region.polygon for region in regions])
    return tuple(Region(polygon, region.label) for polygon, region in zip(polygons, regions, strict=True))


def _polygons(shapes: list[Any]) -> Any:
    if not shapes:
        return shapes
    rings, shape = shapely.get_rings(shapes, return_index=True)
    points, ring = shapely.get_coordinates(rings, return_index=True)
    unclosed = np.diff(ring, append=-1) == 0
    points, ring = _corners(points[unclosed], ring[unclosed])
    tidy = np.array(shapes)
    shapely.polygons(shapely.linearrings(points, indices=ring), indices=shape, out=tidy)
    # Rounding may pinch a hairline.
    return np.where(shapely.is_valid(tidy), tidy, shapes)


def _lines(lines: list[Any]) -> Any:
    if not lines:
        return lines
    points, line = _corners(*shapely.get_coordinates(lines, return_index=True), closed=False)
    return shapely.linestrings(points, indices=line)


def _corners(points: Array, path: Indices, *, closed: bool = True) -> tuple[Array, Indices]:
    """The points at which each path turns or ends, on the grid."""
    firsts, lasts = np.flatnonzero(np.diff(path, prepend=-1)), np.flatnonzero(np.diff(path, append=-1))
    before, after = np.arange(len(path)) + np.array([[-1], [1]])
    before[firsts], after[lasts] = (lasts, firsts) if closed else (firsts, lasts)
    back, on = points - points[before], points[after] - points
    aside = np.abs(back[:, 0] * on[:, 1] - back[:, 1] * on[:, 0])
    passed = (aside < _IN_LINE_MM * mesh.norms(back + on)) & (mesh.dots(back, on) > 0)
    passed &= np.minimum(mesh.norms(back), mesh.norms(on)) > _SHORTEST_SIDE_MM
    passed &= (np.bincount(path, ~passed) > 2 * closed)[path]
    return np.rint(points[~passed] / _GRID_MM) * _GRID_MM + 0.0, path[~passed]

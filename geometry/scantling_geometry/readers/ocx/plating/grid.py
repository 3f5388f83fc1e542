"""A plane region as triangles that cross none of a grid's lines."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from scantling_geometry.readers.ocx.solids import triangles_in
from scantling_solver.arrays import Array, Mask

_SNAP_MM = 0.05
_CLEAR_MM = 4 * _SNAP_MM  # Snapping cannot bring together what is so far apart.
_HALFWAY = 1e-6  # Of a step: a line so near to the middle of one may be snapped either way.
_DETOUR = 4  # Cells by which a line is drawn out to join the next.
# The corners of a cell's two triangles, as steps along u and along v.
_STEPS_U, _STEPS_V = np.array([[0, 1, 0], [1, 0, 1]]), np.array([[0, 1, 1], [1, 0, 0]])


def gridded(region: BaseGeometry, us: Array, vs: Array) -> Array:
    """The corners of the triangles, shape (n, 3, 2). The lines rise, and lie within the region's bounds.

    Only the cells along the boundary need to be cut. The others are halved as GEOS would halve them,
    and listed as it would list them, for a shell mesh depends even on the order of the triangles.
    """
    left, bottom, right, top = region.bounds
    us, vs = np.concatenate([[left - 1], us, [right + 1]]), np.concatenate([[bottom - 1], vs, [top + 1]])
    boundary = region.boundary
    to_cut = _touched(boundary, us, vs) | _doubtful(us)[:, None] | _doubtful(vs)
    paths = _windings(to_cut, us, vs) + [path[:, ::-1] for path in _windings(to_cut.T, vs, us)]
    edges = shapely.union_all([boundary, *map(shapely.linestrings, paths)], grid_size=_SNAP_MM)
    cells = shapely.get_parts(shapely.polygonize([edges]))
    u, v = shapely.get_coordinates(shapely.point_on_surface(cells)).T
    shapely.prepare(region)
    # The lines also enclose the cells that are not cut.
    cells = cells[shapely.contains_xy(region, u, v) & to_cut[us.searchsorted(u) - 1, vs.searchsorted(v) - 1]]
    i, j = np.nonzero(~to_cut)
    inside = shapely.contains_xy(region, (us[i] + us[i + 1]) / 2, (vs[j] + vs[j + 1]) / 2)
    i, j = i[inside, None, None] + _STEPS_U, j[inside, None, None] + _STEPS_V
    whole = np.stack([_snapped(us)[i], _snapped(vs)[j]], axis=-1)
    # Cells with a side on the boundary come first and start with it; the others start at the lower left.
    corners, cell = shapely.get_coordinates(cells, return_index=True)
    first = cell.searchsorted(np.arange(len(cells)))
    shapely.prepare(boundary)
    bordering = shapely.dwithin(boundary, shapely.points((corners[first] + corners[first + 1]) / 2), _SNAP_MM)
    inner = np.concatenate([triangles_in(shapely.normalize(cells[~bordering])), whole.reshape(-1, 3, 2)])
    u, v = (inner[:, 0] + inner[:, 1] + inner[:, 2]).T / 3
    order = np.lexsort((vs.searchsorted(v), us.searchsorted(u)))
    return np.concatenate([triangles_in(cells[bordering]), inner.take(order, 0)])


def _snapped(values: Array) -> Array:
    return np.floor(values * (1 / _SNAP_MM) + 0.5) / (1 / _SNAP_MM)


def _doubtful(lines: Array) -> Mask:
    """The strips between lines that snapping may close, or whose sides it may move either way."""
    halfway = np.abs(lines / _SNAP_MM % 1 - 1 / 2) < _HALFWAY
    return np.asarray((np.diff(lines) < _CLEAR_MM) | halfway[1:] | halfway[:-1])


def _touched(boundary: BaseGeometry, us: Array, vs: Array) -> Mask:
    """The cells that the boundary comes near to, and a few beside them."""
    step = min((us[-1] - us[0]) / len(us), (vs[-1] - vs[0]) / len(vs))
    step = max(step, boundary.length / (20 * (len(us) + len(vs))))
    points, ring = shapely.get_coordinates(shapely.get_parts(boundary.segmentize(step)), return_index=True)
    ends = np.stack([points[:-1], points[1:]])[:, ring[1:] == ring[:-1]]
    (left, bottom), (right, top) = ends.min(axis=0).T - _CLEAR_MM, ends.max(axis=0).T + _CLEAR_MM
    # Each block of cells is marked at its corners, and filled by summing along both axes.
    marks = np.zeros((len(us), len(vs)), np.int64)
    for i, across in ((us.searchsorted(left) - 1, 1), (us.searchsorted(right), -1)):
        for j, up in ((vs.searchsorted(bottom) - 1, 1), (vs.searchsorted(top), -1)):
            np.add.at(marks, (i, j), across * up)
    return np.asarray(marks.cumsum(axis=0).cumsum(axis=1)[:-1, :-1] > 0)


def _windings(cells: Mask, us: Array, vs: Array) -> list[Array]:
    """Paths along the inner lines of constant u, wherever they border these cells.

    GEOS spends longer on taking up a line than on cutting with it. So a path goes up one line and down the
    next, and turns along a line of constant v.
    """
    bordering = np.zeros((len(us) - 2, len(vs) + 1), bool)
    bordering[:, 1:-1] = cells[1:] | cells[:-1]
    lines, changes = np.nonzero(bordering[:, 1:] != bordering[:, :-1])
    lines, ends = lines[::2], changes.reshape(-1, 2)
    if not len(lines):
        return []
    # The first stretch of every line, then the second, and so on.
    order = (np.arange(len(lines)) - lines.searchsorted(lines)).argsort(kind="stable")
    lines, ends = lines[order], ends[order]
    down = lines % 2 == 1
    ends[down] = ends[down, ::-1]
    stops, starts = ends[:-1, 1], ends[1:, 0]
    joined = (np.diff(lines) == 1) & (np.abs(starts - stops) <= _DETOUR)
    turns = np.where(down[:-1], np.minimum(stops, starts), np.maximum(stops, starts))
    stops[joined] = starts[joined] = turns[joined]
    points = np.column_stack([us[lines + 1].repeat(2), vs[ends.ravel()]])
    return np.split(points, 2 * np.flatnonzero(~joined) + 2)

"""Triangles for the flat faces of a STEP file, and for the strips of cylinder between two like arcs."""

from typing import NamedTuple

import numpy as np
import shapely

from scantling_geometry.readers.step.edges import FORWARD, SENSE, following, loops_at
from scantling_geometry.readers.step.frames import frames_at
from scantling_geometry.readers.step.table import LINKS, NAME, Table
from scantling_geometry.triangles.mesh import ROUNDING, WELD_MM, plane_cross
from scantling_solver.arrays import Array, Indices, Mask

_QUADRILATERAL = 4
_SLIVER = 1e-7  # Of a triangle's height, in mm.


class FaceTriangles(NamedTuple):
    """`triangles` index `points`, and `face` is that of each. Only the `plain` faces have all theirs."""

    points: Array
    triangles: Indices
    face: Indices
    plain: Mask


class _FaceCorners(NamedTuple):
    """The corners of loops, face after face: each one's place in its surface's frame, loop and face."""

    local: Array
    loop: Indices
    face: Indices

    def among(self, faces: Mask) -> tuple["_FaceCorners", Indices]:
        kept = np.flatnonzero(faces[self.face])
        return _FaceCorners(self.local[kept], self.loop[kept], self.face[kept]), kept


def faces_at(table: Table, rows: Indices, unit_mm: float) -> FaceTriangles:
    plain = table.are(rows, rf"(?:ADVANCED_FACE|FACE_SURFACE)\({NAME},{LINKS},#,{SENSE}\)")
    surfaces = table.link(rows, -1)
    flat = table.are(surfaces, rf"PLANE\({NAME},#\)")
    plain &= flat | table.are(surfaces, rf"CYLINDRICAL_SURFACE\({NAME},#,~\)")
    bounds, face_of_loop = table.links(rows, but_last=1)
    points, corners, loop, sound = loops_at(table, table.link(bounds), unit_mm)
    sizes = np.bincount(loop, minlength=len(bounds))
    sound &= table.are(bounds, rf"FACE_(?:OUTER_)?BOUND\({NAME},#,{SENSE}\)") & (sizes > 2)
    plain[face_of_loop[~sound]] = False
    mirrored = (2 * sizes.cumsum() - sizes - 1)[loop] - np.arange(len(loop))
    corners = np.where(table.are(bounds, FORWARD)[loop], corners, corners[mirrored])

    face = face_of_loop[loop]
    local = frames_at(table, table.link(surfaces), unit_mm).at(face).local(points[corners])
    # Seen from outside the face, its outer loop now runs anticlockwise.
    local[~table.are(rows, FORWARD)[face], 1] *= -1
    radii = table.reals(surfaces, 1)[face, 0] * unit_mm
    off = np.where(flat[face], local[:, 2], np.hypot(*local.T[:2]) - radii)
    plain[face[~((np.abs(off) < WELD_MM) & np.isfinite(local).all(axis=1))]] = False

    outlines, found = _FaceCorners(local, loop, face), [np.empty((0, 3), np.int64)]
    left = plain & flat
    for method, wanted in ((_convex, left), (_polygons, left), (_strips, plain & ~flat)):
        own, kept = outlines.among(wanted)
        if len(kept):
            found.append(kept[method(own)])
            left[face[found[-1][:, 0]]] = False
    triangles = np.vstack(found)
    plain &= np.bincount(face[triangles[:, 0]], minlength=len(rows)) > 0
    return FaceTriangles(points, corners[triangles], face[triangles[:, 0]], plain)


def _are_proper(corners: Array) -> Mask:
    """Whether these triangles run anticlockwise, and are more than a line."""
    sides = corners[..., [1, 2, 0], :2] - corners[..., :2]
    return np.asarray(
        plane_cross(sides[..., 0, :], sides[..., 1, :]) > _SLIVER * np.abs(sides).max(axis=(-1, -2))
    )


def _convex(outlines: _FaceCorners) -> Indices:
    """Each method gives triangles as positions among the corners, for whole faces or not at all."""
    sizes = np.bincount(outlines.face)
    firsts = sizes.cumsum() - sizes
    threes = firsts[sizes == _QUADRILATERAL - 1, None] + np.arange(3)
    fours = firsts[sizes == _QUADRILATERAL, None] + np.arange(4)
    fours = fours[
        _are_proper(outlines.local[fours[:, [[0, 1, 2], [1, 2, 3], [2, 3, 0], [3, 0, 1]]]]).all(axis=1)
    ]
    a, b, c, d = outlines.local[fours.T, :2]
    # Delaunay's diagonal: the two angles that face it make no more than a half turn.
    facing = sum(
        np.arctan2(plane_cross(q - p, r - p), np.vecdot(q - p, r - p)) for p, q, r in ((b, c, a), (d, a, c))
    )
    fours = np.where((np.asarray(facing) > np.pi + ROUNDING)[:, None], np.roll(fours, 1, axis=1), fours)
    halves = fours[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    return np.vstack([threes[_are_proper(outlines.local[threes])], halves])


def _polygons(outlines: _FaceCorners) -> Indices:
    plane = outlines.local[:, :2]
    face, loop = (np.unique(each, return_inverse=True)[1] for each in (outlines.face, outlines.loop))
    sizes = np.bincount(face)
    firsts = sizes.cumsum() - sizes
    plane = plane - plane[firsts[face]]
    areas = np.bincount(loop, plane_cross(plane, plane[following(loop)])) / 2
    starts = np.flatnonzero(np.diff(loop, prepend=-1))
    keyed = np.column_stack([np.round(plane / _SLIVER) + 0.0, loop - loop[firsts[face]]])
    known: dict[bytes, Indices] = {}  # A ship has few profiles, so most outlines recur.
    found = []
    for first, size in zip(firsts.tolist(), sizes.tolist(), strict=True):
        if (key := keyed[first : first + size].tobytes()) not in known:
            loops = slice(loop[first], loop[first + size - 1] + 1)
            known[key] = _delaunay(plane[first : first + size], starts[loops] - first, areas[loops])
        found.append(known[key])
    return np.asarray(np.vstack(found) + np.repeat(firsts, [len(each) for each in found])[:, None])


def _delaunay(corners: Array, starts: Indices, areas: Array) -> Indices:
    """Of one face. Each corner's number passes through GEOS as its height."""
    nothing = np.empty((0, 3), np.int64)
    if (areas > 0).sum() != 1:
        return nothing
    rings = np.split(np.column_stack([corners, np.arange(len(corners))]), starts[1:])
    polygon = shapely.Polygon(rings.pop(int(areas.argmax())), rings)
    try:
        pieces = shapely.constrained_delaunay_triangles(polygon) if polygon.is_valid else None
    except shapely.errors.GEOSException:
        return nothing
    numbers = shapely.get_coordinates(pieces, include_z=True)[:, 2].reshape(-1, 4)[:, :3]
    if len(numbers) != len(corners) + 2 * len(rings) - 2 or np.isnan(numbers).any():
        return nothing
    triangles = numbers.astype(np.int64)
    a, b, c = corners[triangles.T]
    doubled = plane_cross(b - a, c - a)
    triangles = np.where((doubled < 0)[:, None], triangles[:, ::-1], triangles)
    covers = abs(np.abs(doubled).sum() / 2 / areas.sum() - 1) < ROUNDING
    return triangles if covers and _are_proper(corners[triangles]).all() else nothing


def _strips(outlines: _FaceCorners) -> Indices:
    """Each chord of a cylinder's lower edge must lie straight below one of its upper edge."""
    local, after = outlines.local, following(outlines.loop)
    face = np.unique(outlines.face, return_inverse=True)[1]
    count = int(face[-1]) + 1
    steps = local[after] - local
    level, upright = np.abs(steps[:, 2]) < WELD_MM, np.hypot(*steps.T[:2]) < WELD_MM
    # With the frame mirrored for an inward face, the lower edge runs anticlockwise about the axis.
    turn = plane_cross(local, steps)
    lower, upper = (np.flatnonzero(level & ~upright & (way * turn > 0)) for way in (1, -1))
    sound = np.bincount(face[lower], minlength=count) == np.bincount(face[upper], minlength=count)
    sound[face[level == upright]] = False
    sound &= np.bincount(face[upright], minlength=count) <= 2
    middles = local + steps / 2
    # From a bearing that no one draws to, so that rounding cannot part a pair at the full turn.
    bearings = (np.arctan2(middles[:, 1], middles[:, 0]) + 1) % (2 * np.pi)
    lower, upper = (each[sound[face[each]]] for each in (lower, upper))
    lower, upper = (each[np.lexsort((bearings[each], face[each]))] for each in (lower, upper))
    fours = np.column_stack([lower, after[lower], upper, after[upper]])
    rises = local[fours[:, [3, 2]]] - local[fours[:, :2]]
    fits = ((np.hypot(rises[..., 0], rises[..., 1]) < WELD_MM) & (rises[..., 2] > WELD_MM)).all(axis=1)
    sound[face[lower[~fits]]] = False
    return np.asarray(fours[sound[face[lower]]][:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3))

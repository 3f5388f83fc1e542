"""A plate that spans several faces of a surface collection, cut out of their triangles."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray

from scantling_geometry.readers.ocx.boxes import boxes_of, overlapping, widened
from scantling_geometry.readers.ocx.curves import axes_across, distances_to_segments, stations
from scantling_geometry.readers.ocx.document import Unbuildable
from scantling_geometry.readers.ocx.plating.charts import ON_SURFACE_MM, PlaneChart, dense, hole_reach
from scantling_geometry.readers.ocx.vectors import cross, lengths
from scantling_geometry.triangles import mesh
from scantling_geometry.triangles.mesh import distinct_rows
from scantling_geometry.triangles.stitching import stitched
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.facets import areas, normal_areas
from scantling_solver.graph import components, spread

# A contour and the faces under it each have their own chords.
_NEAR_MM = 2 * ON_SURFACE_MM
_ON_CUT_MM, _CRACK_MM = 0.01, 3.0
_WELD_MM, _SLIVER_MM, _STITCH_MM = 3.0, 1.5, 1.5
_LEAST_MM2 = 1e-3
_BOUNDING = 0.9  # A plate lies along this share of its contour.
_LOOSE = 0.05  # Its other edges, at cracks between faces, come to less than this share.
_NEIGHBOURS = 24
_MARGINS = (0.1, 2.0)  # Of the contour's size. Most plates keep near to their contours, but a dome does not.

_Shapes = NDArray[np.object_]


@dataclass(frozen=True, eq=False)
class Patchwork:
    """`corners`, of shape (n, 3, 3), are the triangles of all the faces, which need not share vertices."""

    corners: Array

    def holds(self, points: Array) -> bool:
        """Whether nearly all the points lie on it."""
        point, triangle = overlapping(boxes_of(points[:, None]), widened(self._boxes, _NEAR_MM))
        on = _distances_to_triangles(points[point], self.corners[triangle]) <= _NEAR_MM
        return len(np.unique(point[on])) >= _BOUNDING * len(points)

    def inside(self, loops: Sequence[Array], area_mm2: float | None, centre: Array | None) -> Array | None:
        """The triangles of the piece that the loops bound, if they bound one.

        On a closed surface they bound two. The stated area then chooses, or the stated centre, or else
        the smaller is taken.
        """
        points = np.vstack(loops)
        for margin in _MARGINS:
            corners, cuts = _cut(self._within(points, margin * np.linalg.norm(np.ptp(points, axis=0))), loops)
            pieces = [corners[piece] for piece in _bounded(corners, cuts, loops)]
            if len(pieces) > 1 or (pieces and margin == _MARGINS[-1]):
                return min(pieces, key=lambda piece: _misfit(piece, area_mm2, centre))
            if pieces and (not area_mm2 or _misfit(pieces[0], area_mm2, None) < _LOOSE * area_mm2):
                return pieces[0]
        return None

    def _within(self, points: Array, margin: float) -> Array:
        return self.corners[overlapping(widened(boxes_of(points[None]), margin), self._boxes)[1]]

    @cached_property
    def _boxes(self) -> Array:
        return boxes_of(self.corners)


def pierced(corners: Array, hole: Array) -> Array | None:
    """The triangles less a hole, which is cut along its own normal; None if it touches none of them."""
    reach = hole_reach(hole) + np.linalg.norm(np.ptp(hole, axis=0)) / 2
    near = overlapping(widened(boxes_of(hole[None]), reach), boxes_of(corners))[1]
    if not len(near):
        return None
    planes = _Planes.of(corners[near])
    triangles = shapely.polygons(planes.flatten(corners[near]))
    openings = np.array(
        [PlaneChart(*plane).hole(hole, reach) for plane in zip(planes.origins, planes.normals, strict=True)]
    )
    if not shapely.dwithin(triangles, openings, ON_SURFACE_MM).any():
        return None
    met = np.flatnonzero(shapely.intersects(triangles, openings))
    left, owners = shapely.get_parts(shapely.difference(triangles[met], openings[met]), return_index=True)
    return np.vstack([np.delete(corners, near[met], axis=0), _lifted(planes[met[owners]], left)[0]])


def welded(corners: Array) -> tuple[Array, Indices]:
    """Points and triangles, without the slivers and cracks that cutting and sampling the faces leave."""
    from scipy.spatial import KDTree

    points = corners.reshape(-1, 3).round(3)
    distinct, which = distinct_rows(points)
    points = points[distinct]
    groups = components(len(points), KDTree(points).query_pairs(_WELD_MM, output_type="ndarray"))
    _, first, vertex = np.unique(groups, return_index=True, return_inverse=True)
    points, triangles = points[first], vertex[which].reshape(-1, 3)
    triangles = triangles[mesh.not_collapsed(triangles)]
    while len(triangles):
        sides = lengths(points[triangles] - points[np.roll(triangles, -1, axis=1)])
        thin = 2 * areas(points[triangles]) < _SLIVER_MM * sides.max(axis=1)
        # A sliver between two others stays, or it would leave a slit.
        outer = np.isin(3 * np.arange(len(triangles)) + sides.argmax(axis=1), mesh.free_sides(triangles))
        if not (thin & outer).any():
            break
        triangles = triangles[~(thin & outer)]
    if not len(triangles):
        raise Unbuildable("its contour encloses nothing")
    return points, stitched(points, triangles, np.zeros(len(triangles), np.int64), _STITCH_MM)[0]


def _misfit(piece: Array, area_mm2: float | None, centre: Array | None) -> float:
    sizes = areas(piece)
    if centre is not None:
        return float(np.linalg.norm(np.average(piece.mean(axis=1), axis=0, weights=sizes) - centre))
    return abs(float(sizes.sum()) - (area_mm2 or 0.0))


@dataclass(frozen=True, eq=False)
class _Planes:
    """The `PlaneChart` of each of many triangles. Points come in a set for each, shape (n, points, 3)."""

    origins: Array
    normals: Array
    axes: Array

    @classmethod
    def of(cls, corners: Array) -> "_Planes":
        normals = mesh.unit(normal_areas(corners))
        return cls(corners[:, 0], normals, np.array(list(map(axes_across, normals))).reshape(-1, 2, 3))

    def __getitem__(self, which: Indices) -> "_Planes":
        return _Planes(self.origins[which], self.normals[which], self.axes[which])

    def heights(self, points: Array) -> Array:
        return np.asarray((points - self.origins[:, None]) @ self.normals[:, :, None])[..., 0]

    def flatten(self, points: Array) -> Array:
        return np.asarray((points - self.origins[:, None]) @ self.axes.swapaxes(1, 2))

    def lift(self, flat: Array) -> Array:
        return np.asarray(self.origins[:, None] + flat @ self.axes)


def _lifted(planes: _Planes, polygons: _Shapes) -> tuple[Array, Indices]:
    """The triangles of a polygon on each plane, and the polygon that each is of."""
    triangles, owners = shapely.get_parts(shapely.constrained_delaunay_triangles(polygons), return_index=True)
    kept = shapely.area(triangles) > _LEAST_MM2
    flat = shapely.get_coordinates(shapely.orient_polygons(triangles[kept])).reshape(-1, 4, 2)
    return planes[owners[kept]].lift(flat)[:, :3], owners[kept]


def _cut(corners: Array, loops: Sequence[Array]) -> tuple[Array, Mask]:
    """Triangles that the loops do not cross, and for each of their sides whether it is a cut."""
    segments = np.vstack([np.stack([loop[:-1], loop[1:]], axis=1) for loop in loops])
    segment, triangle = overlapping(boxes_of(segments), widened(boxes_of(corners), _NEAR_MM))
    # Triangles are taken in the order in which the loops reach them.
    reached = np.full(len(corners), len(segments))
    np.minimum.at(reached, triangle, segment)
    order = np.lexsort((segment, triangle, reached[triangle]))
    segment, triangle = segment[order], triangle[order]
    new = np.diff(triangle, prepend=-1) != 0
    near = triangle[new]
    planes = _Planes.of(corners[near])
    triangles = shapely.polygons(planes.flatten(corners[near]))
    lines = _shadows(planes, new.cumsum() - 1, segments[segment])
    met = np.flatnonzero(shapely.intersects(lines, triangles))
    edges = shapely.union_all(np.column_stack([shapely.boundary(triangles[met]), lines[met]]), axis=1)
    cells, owners = shapely.get_parts(shapely.polygonize(edges[:, None]), return_index=True)
    inside = shapely.contains(triangles[met[owners]], shapely.point_on_surface(cells))
    owners = met[owners[inside]]
    made, cell = _lifted(planes[owners], cells[inside])
    middles = planes[owners[cell]].flatten(_side_ends(made).mean(axis=1).reshape(-1, 3, 3))
    cuts = shapely.dwithin(shapely.points(middles), lines[owners[cell], None], _ON_CUT_MM)
    kept = np.delete(corners, near[met], axis=0)
    return np.vstack([kept, made]), np.append(np.zeros(3 * len(kept), bool), cuts)


def _shadows(planes: _Planes, owners: Indices, segments: Array) -> _Shapes:
    """For each plane, the stretches of its segments near it: flattened, and drawn out at each end."""
    heights = planes[owners].heights(segments)
    rises = np.diff(heights, axis=1)
    rises[np.abs(rises) < mesh.ROUNDING] = mesh.ROUNDING
    shares = np.sort(([-_NEAR_MM, _NEAR_MM] - heights[:, :1]) / rises, axis=1).clip(0, 1)[..., None]
    flat = planes[owners].flatten(segments[:, :1] * (1 - shares) + segments[:, 1:] * shares)
    long, shadows = lengths(flat[:, 1] - flat[:, 0]) > _ON_CUT_MM, np.full(len(planes.origins), None)
    if not long.any():
        return shadows
    shapely.multilinestrings(shapely.linestrings(flat[long].round(6)), indices=owners[long], out=shadows)
    lines, owners = shapely.get_parts(shapely.line_merge(shadows), return_index=True)
    points, line = shapely.get_coordinates(lines, return_index=True)
    unclosed = np.flatnonzero(~shapely.is_closed(lines))
    ends = np.stack([line.searchsorted(unclosed), line.searchsorted(unclosed, "right") - 1])
    points[ends] += _NEAR_MM * mesh.unit(points[ends] - points[ends + np.array([[1], [-1]])])
    shapely.multilinestrings(shapely.linestrings(points, indices=line), indices=owners, out=shadows)
    return shadows


def _side_ends(corners: Array) -> Array:
    return np.stack([corners, np.roll(corners, -1, axis=1)], axis=2).reshape(-1, 2, 3)


def _bounded(corners: Array, cuts: Mask, loops: Sequence[Array]) -> Iterator[Mask]:
    """Each set of triangles that reaches all round the loops, and ends nowhere else."""
    from scipy.spatial import KDTree

    if not len(corners):
        return
    ends = _side_ends(corners)
    sizes = lengths(ends[:, 1] - ends[:, 0])
    contour = np.vstack([dense(loop, _NEAR_MM, most=None) for loop in loops])
    tree = KDTree(contour)
    # A side lies along the contour if both its ends and its middle do.
    near = np.isfinite(tree.query(corners, distance_upper_bound=_NEAR_MM)[0])
    along = (near & np.roll(near, -1, axis=1)).ravel()
    along[along] = np.isfinite(tree.query(ends[along].mean(axis=1), distance_upper_bound=_NEAR_MM)[0])
    pairs = _meeting_sides(ends)
    loose = ~along & ~np.isin(np.arange(len(ends)), pairs)
    piece = components(len(corners), pairs[~along[pairs].any(axis=1)] // 3)
    marginal = along.reshape(-1, 3).all(axis=1)
    girth = sum(stations(loop)[-1] for loop in loops)
    contact, unbounded = (np.bincount(piece.repeat(3), sizes * which) for which in (along, loose))
    for number in np.flatnonzero((contact > _BOUNDING * girth) & (unbounded < _LOOSE * girth)):
        chosen = piece == number
        # Slivers along the contour go with the piece that they reach without crossing a cut.
        links = pairs[~cuts[pairs].any(axis=1)] // 3
        joined = components(len(corners), links[(chosen | marginal)[links].all(axis=1)])
        yield joined == joined[chosen.argmax()]


def _meeting_sides(ends: Array) -> Indices:
    """Pairs of sides that lie along each other, with the same ends or across a crack between faces."""
    from scipy.spatial import KDTree

    pairs = mesh.neighbouring_sides(distinct_rows(ends[:, 0].round(2))[1].reshape(-1, 3))
    single = np.delete(np.arange(len(ends)), pairs.ravel())
    if len(single) < 2:
        return pairs
    starts, stops, middles = ends[single, 0], ends[single, 1], ends[single].mean(axis=1)
    # A long side is found by points all along it.
    sizes = lengths(stops - starts)
    counts = np.ceil(sizes / max(np.median(sizes), _NEAR_MM)).astype(int) + 1
    owner, place = spread(counts)
    share = (place + 0.5) / counts[owner]
    marks = starts[owner] + share[:, None] * (stops - starts)[owner]
    others = owner[KDTree(marks).query(middles, min(_NEIGHBOURS, len(marks)))[1]]
    gaps = distances_to_segments(middles[:, None], starts[others], stops[others])
    tangents = mesh.unit(stops - starts)
    parallel = np.abs(np.vecdot(tangents[:, None], tangents[others])) > _BOUNDING
    triangle = single // 3
    gaps[~parallel | (triangle[others] == triangle[:, None])] = np.inf
    nearest = others[np.arange(len(single)), gaps.argmin(axis=1)]
    return np.vstack([pairs, np.column_stack([single, single[nearest]])[gaps.min(axis=1) < _CRACK_MM]])


def _distances_to_triangles(points: Array, corners: Array) -> Array:
    normals, following = mesh.unit(normal_areas(corners)), np.roll(corners, -1, axis=1)
    over = (np.vecdot(cross(following - corners, points[:, None] - corners), normals[:, None]) >= 0).all(1)
    to_sides = distances_to_segments(points[:, None], corners, following).min(axis=1)
    return np.asarray(np.where(over, np.abs(np.vecdot(points - corners[:, 0], normals)), to_sides))

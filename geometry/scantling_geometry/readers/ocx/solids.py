"""The triangles of a plane region, from which plates and bars are closed into solids."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from scantling_geometry.model import Part
from scantling_geometry.readers.ocx.document import Unbuildable
from scantling_geometry.readers.ocx.ragged import split
from scantling_geometry.readers.ocx.vectors import dot
from scantling_geometry.triangles.mesh import stack
from scantling_solver.arrays import Array, Indices
from scantling_solver.facets import area_vectors

_ASKEW = np.array([1.0, 1.001])  # No edge that anyone draws is square to this.
_NO_AREA_MM2 = 1e-4
_SIDES = np.array([0, 1, 1, 2, 2, 0])
# The two triangles of a wall, by the start and end of its lower edge and then of its upper.
_ONE_WAY, _OTHER_WAY = np.array([0, 1, 3, 0, 3, 2]), np.array([0, 1, 2, 1, 3, 2])


def enclosed(ring: Array) -> BaseGeometry:
    if len(ring) <= 3:
        return shapely.Polygon()
    return shapely.make_valid(shapely.polygons(ring), method="structure", keep_collapsed=False)


def triangles_in(pieces: Sequence[BaseGeometry]) -> Array:
    """The corners of the polygons' triangles, anticlockwise, in the shape (n, 3, 2)."""
    # shapely's `orient_polygons` copies each triangle, which takes half as long as making it.
    triangles = shapely.constrained_delaunay_triangles(pieces)
    rings = shapely.get_coordinates(triangles).view(complex).reshape(-1, 4)
    turns = ((rings[:, 1] - rings[:, 0]).conj() * (rings[:, 2] - rings[:, 0])).imag
    # One with no area to speak of is taken to run clockwise, as GEOS makes them all.
    corners = np.where(turns[:, None] > _NO_AREA_MM2, rings[:, :3], rings[:, :0:-1])
    return np.asarray(corners.view(float).reshape(-1, 3, 2))


def triangulated(corners: Array) -> tuple[Array, Indices, Indices]:
    """Points, triangles and outer edges, from the corners of triangles that share their points."""
    if not len(corners):
        raise Unbuildable("its outline encloses nothing")
    places = corners.view(complex)
    # With `return_index` numpy sorts by merging, which is quicker where neighbours are listed together.
    points, _, inverse = np.unique(places.ravel(), return_index=True, return_inverse=True)
    faces = inverse.reshape(-1, 3)
    edges = faces.take(_SIDES, 1).reshape(-1, 2)
    start, end = edges.T
    forward, backward = start * len(points) + end, np.sort(end * len(points) + start)
    outer = backward.take(backward.searchsorted(forward), mode="clip") != forward
    return points.view(float).reshape(-1, 2), faces, edges[outer]


def stacked(layers: int, points: Array, faces: Indices, edges: Indices) -> Indices:
    """The triangles that close copies of a region, which are stacked along its normal."""
    count = len(points)
    # Opposite walls are split along parallel diagonals, so that a twisted web keeps its thickness.
    rising = ((points.take(edges[:, 1], 0) - points.take(edges[:, 0], 0)) @ _ASKEW > 0)[:, None]
    corners = np.concatenate([edges, edges + count], axis=1)
    walls = np.where(rising, corners.take(_ONE_WAY, 1), corners.take(_OTHER_WAY, 1))
    levels = np.arange(0, count * (layers - 1), count)[:, None, None]
    return np.concatenate([faces[:, ::-1], faces + count * (layers - 1), (walls + levels).reshape(-1, 3)])


def volumes(parts: Sequence[Part]) -> list[float]:
    """The `volume` of each, found together."""
    vertices, triangles, owners = stack(parts)
    apexes = np.reshape([part.vertices[0] for part in parts], (-1, 3)).take(owners, 0)
    cones = dot(area_vectors(vertices, triangles), vertices.take(triangles[:, 0], 0) - apexes) / 3
    return [float(each.sum()) for each in split(cones, owners, len(parts))]

"""A curved plate unrolled, so that it can be divided and meshed in a plane."""

from __future__ import annotations

import math

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.linalg import spsolve
from scipy.spatial import KDTree

from scantling_geometry.meshing.ragged import norms, units
from scantling_geometry.triangles.mesh import dots
from scantling_solver.arrays import Array, Indices
from scantling_solver.facets import clip, normal_areas
from scantling_solver.graph import components, groups

NEARLY_FLAT_COS = math.cos(math.radians(12))
GREATEST_STRETCH = 2.5  # In area, between the plate and its chart.
STRETCHED_SHARE = 0.05  # Of the plate, which may be stretched more: thin triangles unroll badly.
LEAST_FACET_WIDTH_MM = 1e-3
MOST_HALVINGS = 3
LAP_SAMPLES = 200
PROJECTIONS = 2


class Chart:
    """Triangles in space, and the same in a plane, anticlockwise. Both maps carry on beyond the edge."""

    def __init__(self, vertices: Array, triangles: Indices, flat: Array) -> None:
        self.vertices, self.triangles = vertices, triangles
        self.corners, self.flat_corners = vertices[triangles], flat[triangles]
        sides, flat_sides = (each[:, 1:] - each[:, :1] for each in (self.corners, self.flat_corners))
        self.normals = units(normal_areas(self.corners))
        self._up = np.linalg.solve(flat_sides, sides)
        self._down = np.swapaxes(sides, 1, 2) @ np.linalg.solve(sides @ np.swapaxes(sides, 1, 2), flat_sides)
        self.shapes = shapely.polygons(self.flat_corners)
        self._plane_index = shapely.STRtree(self.shapes)
        self._space_index = KDTree(self.corners.mean(axis=1))

    def _facet_at(self, flat: Array) -> Indices:
        points = shapely.points(flat)
        facet = np.full(len(flat), -1)
        which, found = self._plane_index.query(points, predicate="intersects")
        facet[which] = found
        if len(outside := np.flatnonzero(facet < 0)):
            facet[outside] = self._plane_index.nearest(points[outside])
        return facet

    def project(self, points: Array) -> tuple[Array, Array, Array]:
        """Where points lie in the chart, their heights above the plate, and its normals there."""
        facet = np.asarray(self._space_index.query(points)[1])
        moving = np.arange(len(points))
        for _ in range(PROJECTIONS):
            found = self._facet_at(self._through(facet[moving], points[moving]))
            changed = found != facet[moving]
            facet[moving] = found
            moving = moving[changed]
        normals = self.normals[facet]
        return self._through(facet, points), dots(points - self.corners[facet, 0], normals), normals

    def _through(self, facet: Indices, points: Array) -> Array:
        spokes = points - self.corners[facet, 0]
        return np.asarray(self.flat_corners[facet, 0] + np.einsum("ni,nij->nj", spokes, self._down[facet]))

    def laps_itself(self) -> bool:
        """A cone unrolls to a sector, but a spiral or a saddle can come round on itself."""
        middles = self.flat_corners[:: 1 + len(self.triangles) // LAP_SAMPLES].mean(axis=1)
        covers = self._plane_index.query(shapely.points(middles), predicate="within").shape[1]
        return bool(covers > (1 + STRETCHED_SHARE) * len(middles))

    def lifted(self, flat: Array) -> Array:
        facet = self._facet_at(flat)
        spokes = flat - self.flat_corners[facet, 0]
        return np.asarray(self.corners[facet, 0] + np.einsum("ni,nij->nj", spokes, self._up[facet]))


def unrolled(vertices: Array, triangles: Indices, halvings: int = MOST_HALVINGS) -> list[Chart]:
    """One chart, or several of a plate that must be cut to lie flat, as a tube must. None if that fails."""
    corners = vertices[triangles]
    triangles = triangles[
        norms(normal_areas(corners)) > LEAST_FACET_WIDTH_MM * norms(np.ptp(corners, axis=1))
    ]
    if not len(triangles):
        return []
    used, numbers = np.unique(triangles, return_inverse=True)
    vertices, triangles = vertices[used], numbers.reshape(-1, 3)
    vectors = normal_areas(vertices[triangles])
    areas, mean = norms(vectors), units(vectors.sum(axis=0))
    if (vectors @ mean > NEARLY_FLAT_COS * areas).all():
        first = units(np.cross(mean, np.eye(3)[np.abs(mean).argmin()]))
        return [
            Chart(vertices, triangles, (vertices - vertices[0]) @ np.array([first, np.cross(mean, first)]).T)
        ]
    pieces = groups(components(len(vertices), triangles[:, [0, 1, 1, 2]])[triangles[:, 0]])
    if len(pieces) > 1:
        return [chart for piece in pieces for chart in unrolled(vertices, triangles[piece], halvings)]
    flat = _conformal(vertices, triangles)
    (ax, ay), (bx, by) = ((flat[triangles[:, k]] - flat[triangles[:, 0]]).T for k in (1, 2))
    flat_areas = (ax * by - ay * bx) / 2
    if flat_areas.sum() > 0:
        scale = areas.sum() / flat_areas.sum()
        stretch = scale * flat_areas / areas
        strained = (stretch > GREATEST_STRETCH) | (stretch < 1 / GREATEST_STRETCH)
        if areas[strained].sum() < STRETCHED_SHARE * areas.sum() or not halvings:
            chart = Chart(vertices, triangles[stretch > 1 / GREATEST_STRETCH**2], flat * math.sqrt(scale))
            if not chart.laps_itself():
                return [chart]
    if not halvings:
        return []
    halves = [unrolled(*half, halvings - 1) for half in _halves(vertices[triangles], vectors)]
    return halves[0] + halves[1] if all(halves) else []


def _conformal(vertices: Array, triangles: Indices) -> Array:
    """The least-squares conformal map (Lévy and others, 2002), which is exact for a developable plate."""
    corners = vertices[triangles]
    vectors = normal_areas(corners)
    along = units(corners[:, 1] - corners[:, 0])
    spokes = corners - corners[:, :1]
    local = dots(spokes, along[:, None]) + 1j * dots(spokes, np.cross(units(vectors), along)[:, None])
    weights = (np.roll(local, 1, axis=1) - np.roll(local, -1, axis=1)) / np.sqrt(norms(vectors))[:, None]
    rows = np.repeat(np.arange(len(triangles)), 3)
    matrix = sparse.csc_array((weights.ravel(), (rows, triangles.ravel())))
    first = int(norms(vertices - vertices[0]).argmax())
    second = int(norms(vertices - vertices[first]).argmax())
    free = np.setdiff1d(np.arange(len(vertices)), [first, second])
    flat = np.zeros(len(vertices), dtype=complex)
    flat[second] = 1.0
    adjoint = matrix[:, free].conj().T
    flat[free] = spsolve((adjoint @ matrix[:, free]).tocsc(), -adjoint @ (matrix @ flat))
    return np.column_stack([flat.real, flat.imag])


def _halves(corners: Array, vectors: Array) -> list[tuple[Array, Indices]]:
    """Cut by a plane through the middle, across the way in which the normals differ most."""
    areas = norms(vectors)
    spread = units(vectors) - vectors.sum(axis=0) / areas.sum()
    across = np.linalg.eigh((spread * areas[:, None]).T @ spread)[1][:, -1]
    heights = (corners - np.average(corners.mean(axis=1), axis=0, weights=areas)) @ across
    halves = []
    for sign in (1, -1):
        points = clip(corners, sign * heights)[0].reshape(-1, 3)
        _, first, numbers = np.unique(points.round(3), axis=0, return_index=True, return_inverse=True)
        halves.append((points[first], numbers.reshape(-1, 3)))
    return halves

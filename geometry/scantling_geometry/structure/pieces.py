"""Mid-surfaces while they are being worked on: plane polygons and curved patches."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from shapely import Polygon

from scantling_geometry.planar.areas import polygons
from scantling_geometry.structure.proximity import norm
from scantling_geometry.triangles import mesh
from scantling_geometry.triangles.loops import valid
from scantling_geometry.triangles.mesh import dots
from scantling_solver.arrays import Array, Indices
from scantling_solver.facets import area_vectors, clip
from scantling_solver.graph import components, groups
from scantling_solver.structure.records import ring_area

Shapes = Any  # An array of shapely's geometries.

_SAME_AXES = 1e-9
_ON_THE_CUT_MM = 0.05


@dataclass(frozen=True, eq=False)
class Piece:
    """A `polygon` in a `frame` (the rows are its origin, two axes and the normal), or else `triangles`.

    `body` tells a part from its mirror image. Where fillets, bends or a bulb were left off, the piece stops
    up to `reach_mm` short of others of its body. `shift_mm` is how far it has been moved out of its own
    plane.
    """

    part: int
    thickness_mm: float
    frame: Array = field(default_factory=lambda: np.zeros((4, 3)))
    polygon: Polygon | None = None
    vertices: Array = field(default_factory=lambda: np.empty((0, 3)))
    triangles: Indices = field(default_factory=lambda: np.empty((0, 3), np.int64))
    body: int = 0
    reach_mm: float = 0.0
    shift_mm: float = 0.0
    uneven_mm: float = 0.0  # How much the thickness varies, of which it has the mean.
    tube: bool = False  # It is part of an upright tube, which may be a pillar.
    bulb: bool = False  # It is the flange that stands for a bulb.

    @property
    def flat(self) -> bool:
        return self.polygon is not None

    @cached_property
    def area_mm2(self) -> float:
        if self.polygon is not None:
            return float(self.polygon.area)
        return float(norm(area_vectors(self.vertices, self.triangles)).sum())

    @property
    def volume_mm3(self) -> float:
        return self.area_mm2 * self.thickness_mm

    @cached_property
    def loops(self) -> list[Indices]:
        """Of a curved piece: the vertices round its outline, then round each opening."""
        found = boundary_loops(self.triangles)
        return sorted(found, key=lambda loop: -float(norm(ring_area(self.vertices[loop]))))

    @cached_property
    def girth_mm(self) -> float:
        if self.polygon is not None:
            return float(self.polygon.length)
        return float(
            sum(norm(self.vertices[loop] - self.vertices[np.roll(loop, 1)]).sum() for loop in self.loops)
        )

    @cached_property
    def points(self) -> Array:
        if self.polygon is None:
            return self.vertices
        return np.asarray(self.frame[0] + shapely.get_coordinates(self.polygon) @ self.frame[1:3])

    @property
    def position_mm(self) -> tuple[float, float, float]:
        """A point on it, near its middle."""
        if self.polygon is None:
            point = self.vertices[norm(self.vertices - self.vertices.mean(axis=0)).argmin()]
        else:
            point = (
                self.frame[0] + shapely.get_coordinates(self.polygon.point_on_surface())[0] @ self.frame[1:3]
            )
        x, y, z = point.tolist()
        return x, y, z

    def but(self, **changes: Any) -> Piece:
        """As `dataclasses.replace`, in a fifth of the time."""
        piece = object.__new__(Piece)
        own = vars(self)
        vars(piece).update({name: own[name] for name in _FIELDS}, **changes)
        return piece

    def placed(self, part: int, offset: Array) -> Piece:
        if self.flat:
            frame = self.frame.copy()
            frame[0] += offset
            return self.but(part=part, body=2 * part, frame=frame)
        return self.but(part=part, body=2 * part, vertices=self.vertices + offset)

    def mirrored(self, y_mm: float) -> Piece:
        turn, shift = np.array([1, -1, 1]), np.array([0, 2 * y_mm, 0])
        if not self.flat:
            vertices, triangles = self.vertices * turn + shift, self.triangles[:, ::-1]
            return self.but(body=self.body + 1, vertices=vertices, triangles=triangles)
        frame = self.frame * turn
        frame[0] += shift
        frame[3] *= -1
        return self.but(body=self.body + 1, frame=frame)

    def shaped(self, shape: Any) -> list[Piece]:
        """One like it for each polygon of a shape in its frame."""
        return [self.but(polygon=each) for each in ([shape] if is_polygon(shape) else polygons(shape))]

    def meshed(self, vertices: Array, triangles: Indices) -> list[Piece]:
        """One like it for each set of triangles that hang together by their edges."""
        patch = components(len(triangles), mesh.neighbouring_sides(triangles) // 3)
        found = (mesh.compact(vertices, triangles[own]) for own in groups(patch))
        return [self.but(polygon=None, vertices=points, triangles=corners) for points, corners in found]

    def behind(self, normal: Array, level: float) -> list[Piece]:
        """What lies where point · normal is below the level."""
        heights = self.points @ normal - level
        if heights.max() <= _ON_THE_CUT_MM:
            return [self]
        if heights.min() >= -_ON_THE_CUT_MM:
            return []
        if self.polygon is None:
            heights[np.abs(heights) < _ON_THE_CUT_MM] = 0.0
            corners = clip(self.vertices[self.triangles], heights[self.triangles])[0].reshape(-1, 3)
            return self.meshed(*mesh.weld(corners, np.arange(len(corners)).reshape(-1, 3)))
        slope = self.frame[1:3] @ normal
        across, first = slope / norm(slope), shapely.get_coordinates(self.polygon)[0]
        foot, size = first - across * heights[0] / norm(slope), self.polygon.length
        along, back = size * np.array([-across[1], across[0]]), size * across
        return self.shaped(
            self.polygon & Polygon([foot - along, foot + along, foot + along - back, foot - along - back])
        )


_FIELDS = tuple(each.name for each in fields(Piece))


def is_polygon(shape: Any) -> bool:
    return isinstance(shape, Polygon) and not shape.is_empty


def boundary_loops(triangles: Indices) -> list[Indices]:
    """The vertices of each loop of free edges, with the triangles on its left."""
    onward: dict[int, list[int]] = {}
    for start, end in mesh.sides(triangles)[mesh.free_sides(triangles)].tolist():
        onward.setdefault(start, []).append(end)
    loops = []
    for first in onward:
        loop, at = [], first
        while onward.get(at):
            loop.append(at)
            at = onward[at].pop()
        if len(loop) > 2:
            loops.append(np.array(loop))
    return loops


def frames_of(normals: Array, points: Array) -> Array:
    """A frame through each point. Parallel planes get the same axes, whichever way they face."""
    normals = normals * np.where(normals @ mesh.ASKEW < 0, -1, 1)[:, None]
    guide = np.eye(3)[(np.abs(normals[:, 0]) > mesh.ASKEW[0]).astype(int)]
    first = mesh.unit(guide - normals * dots(guide, normals)[:, None])
    return np.stack(
        [normals * dots(points, normals)[:, None], first, np.cross(normals, first), normals], axis=1
    )


def in_frames(points: Array, frames: Array) -> Array:
    return np.asarray(np.einsum("nij,nj->ni", frames[:, 1:3], points - frames[:, 0]))


def in_space(points: Array, frames: Array) -> Array:
    return np.asarray(frames[:, 0] + np.einsum("ni,nij->nj", points, frames[:, 1:3]))


def projected(shapes: Shapes, frames: Array, onto: Array) -> Shapes:
    """Each shape as it is seen in another frame."""
    shapes = np.array(shapes, dtype=object)
    turned = np.abs(frames[:, 1:3] - onto[:, 1:3]).max(axis=(1, 2), initial=0) > _SAME_AXES
    moved = np.flatnonzero(turned | (norm(in_frames(frames[:, 0], onto)) > mesh.ROUNDING_MM))
    if len(moved):
        points, rows = shapely.get_coordinates(shapes[moved], return_index=True)
        points = in_frames(in_space(points, frames[moved[rows]]), onto[moved[rows]])
        shapes[moved] = valid(shapely.set_coordinates(shapes[moved], points))
    return shapes


def grown(shapes: Shapes, by: Array | float) -> Shapes:
    # GEOS raises a floating-point flag over a mitre between edges in line, and deals with it.
    with np.errstate(invalid="ignore", divide="ignore"):
        return shapely.buffer(shapes, by, join_style="mitre")


def shapes_of(pieces: Sequence[Piece]) -> tuple[Shapes, Array]:
    """The polygons and the frames."""
    frames = np.array([piece.frame for piece in pieces]).reshape(-1, 4, 3)
    return np.array([piece.polygon for piece in pieces], dtype=object), frames


def areas_of(pieces: Sequence[Piece]) -> Array:
    areas: Array = shapely.area(np.array([piece.polygon for piece in pieces], dtype=object))
    for curved in np.flatnonzero(np.isnan(areas)).tolist():
        areas[curved] = pieces[curved].area_mm2
    return areas


def girths_of(pieces: Sequence[Piece]) -> Array:
    girths: Array = shapely.length(np.array([piece.polygon for piece in pieces], dtype=object))
    for curved in np.flatnonzero(np.isnan(girths)).tolist():
        girths[curved] = pieces[curved].girth_mm
    return girths


def extents_of(pieces: Sequence[Piece]) -> Array:
    """The box round each piece's `points`."""
    shapes, frames = shapes_of(pieces)
    points, rows = shapely.get_coordinates(shapes, return_index=True)
    points = in_space(points, frames[rows])
    boxes = np.stack(mesh.ranges(rows, points, points, len(pieces)), axis=1)
    for curved in np.flatnonzero(shapely.is_missing(shapes)).tolist():
        boxes[curved] = pieces[curved].vertices.min(axis=0), pieces[curved].vertices.max(axis=0)
    return boxes

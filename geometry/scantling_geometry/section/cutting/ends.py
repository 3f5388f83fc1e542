"""Where the faces that run along the ship stop.

A face that carries on in another, across a butt, a frame or a manhole, makes one chain with it. The edges
that nothing carries on are the ends of members and of large openings.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from scantling_geometry.planar.boxes import distances, overlapping
from scantling_geometry.section.cutting.edges import Edges, tangents
from scantling_geometry.section.cutting.joins import AT_THE_END_MM, BESIDE_MM, GREATEST_STEP_MM, Joins
from scantling_geometry.section.cutting.patches import Patches
from scantling_geometry.triangles import mesh
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.graph import components, groups

# Sines of an edge's angle to the ship's length: the rules' shadow, and an end.
GRADUAL, ABRUPT = np.sin(np.radians([15, 45]))
CURVED_DRIFT = 0.05  # A curved face leaves its tangent plane by up to this share of the distance.
COPLANAR = 0.9999


@dataclass(frozen=True, eq=False)
class Reach:
    """For each point, the x at which its face stops aft and forward. Arrays have the shape (n, 2).

    An `abrupt` end casts a shadow; a face that narrows to nothing does not. `joint` is the x of the nearest
    butt that is too wide to be a weld, and `slope` that of the nearest sloping upper edge: an end of a
    coaming, but not of a bar on a rising bottom.
    """

    x: Array
    abrupt: Mask
    joint: Array
    slope: Array


class Ends:
    """`chain` numbers each patch's chain, and `extent` is each chain's range of x."""

    def __init__(self, patches: Patches, frames_mm: Array) -> None:
        self.patches = patches
        self.frames_mm = frames_mm
        joins = Joins(patches, frames_mm)
        self.chain = components(patches.count, joins.links)
        count = int(self.chain.max()) + 1
        self.extent = np.column_stack(mesh.ranges(self.chain, patches.low[:, 0], patches.high[:, 0], count))

        self.open = joins.loose.where(lambda edges: np.abs(edges.outward[:, 0]) > ABRUPT)
        self._slopes = joins.loose.where(
            lambda edges: (np.abs(edges.outward[:, 0]) > GRADUAL) & (edges.outward[:, 2] > ABRUPT)
        )
        # Within one solid, such a gap is the frame that is fused to it.
        joints = joins.wide[np.diff(patches.slicer.owners[joins.wide // 3])[:, 0] != 0].ravel()
        # Intercostal members have such gaps at every frame, but no cover lies so low.
        joint_edges = Edges.of(patches, joints)
        self._joints = joint_edges[joint_edges.middles[:, 2] > sum(patches.heights) / 2]

        aft, fore = patches.body
        self._stopping = (self.extent[:, 0] > aft + AT_THE_END_MM) | (
            self.extent[:, 1] < fore - AT_THE_END_MM
        )
        self._stopping[
            self.chain[np.concatenate([self.open.patch, self._slopes.patch, self._joints.patch])]
        ] = True

    def may_stop(self, triangles: Indices) -> Mask:
        """False for the triangles of faces that plainly run the model's whole length."""
        return np.asarray(self._stopping[self.chain[self.patches.of[triangles]]])

    def reach(self, points: Array, triangles: Indices) -> Reach:
        """Follow each point, which lies on its triangle, along the ship."""
        chain, normals = self.chain[self.patches.of[triangles]], self.patches.normals[triangles]
        followed = np.bincount(chain, minlength=len(self.extent)) > 0

        def own(edges: Edges) -> Mask:
            return np.asarray(followed[self.chain[edges.patch]])

        met, joint, slope = (
            np.column_stack(
                [self._first_met(points, normals, chain, edges[edges.way == way], way) for way in (-1, 1)]
            )
            for edges in (self.open.where(own).in_bits(), self._joints, self._slopes.where(own).in_bits())
        )
        x = np.where(np.isfinite(met), met, self.extent[chain])
        return Reach(x, np.isfinite(met), joint, slope)

    def resumes(self, points: Array, triangles: Indices, stops: Array) -> Mask:
        """Whether the face of each point begins again, in line, beyond its aft and its fore stop."""
        normals = self.patches.normals[triangles]
        return np.column_stack(
            [self._resumes(points, normals, stops[:, side], way) for side, way in enumerate((-1, 1))]
        )

    def _first_met(self, points: Array, normals: Array, chain: Indices, edges: Edges, way: int) -> Array:
        """The x of the nearest of these edges, in its own chain, that lies in line with each point."""
        nearest = np.full(len(points), np.inf)
        of_edges = self.chain[edges.patch]
        order = np.argsort(of_edges)
        for members in groups(chain) if len(edges) else ():
            first, last = np.searchsorted(of_edges, chain[members[0]] + np.array([0, 1]), sorter=order)
            if last > first:
                own = edges[order[first:last]]
                point, edge = _abreast(points[members], normals[members[0]], own)
                point, met = members[point], own[edge]
                ahead = way * (met.middles[:, 0] - points[point, 0])
                beside, step = met.offsets(points[point], normals[point])
                hit = (ahead > 0) & (beside <= 0) & (step <= GREATEST_STEP_MM + CURVED_DRIFT * ahead)
                hit &= met.parallel(normals[point], self.patches)
                np.minimum.at(nearest, point[hit], way * met.middles[hit, 0])
        return np.asarray(way * nearest)

    def _resumes(self, points: Array, normals: Array, x: Array, way: int) -> Mask:
        around = points[:, None, 1:] + BESIDE_MM * np.array([[-1], [1]])

        def in_line(edges: Edges) -> Mask:
            near = np.bincount(overlapping(around, edges.ends[..., 1:])[1], minlength=len(edges)) > 0
            return np.asarray(near)

        facing = self.open.where(lambda edges: edges.way == -way).where(in_line).in_bits()
        point, edge = overlapping(around, facing.ends[..., 1:])
        near = distances(points[point, 1:], facing.ends[edge, :, 1:]) <= BESIDE_MM
        point, edge = point[near], edge[near]
        met = facing[edge]
        beyond = (way * (met.middles[:, 0] - x[point]) > 0) & met.parallel(normals[point], self.patches)
        return np.bincount(point[beyond], minlength=len(points)) > 0


def _abreast(points: Array, normal: Array, edges: Edges) -> tuple[Indices, Indices]:
    """Pairs of a point and an edge that may be in line. A long taper moves a face, but only sideways."""
    if np.abs(edges.normals @ normal).min() < COPLANAR:
        point, edge = np.indices((len(points), len(edges))).reshape(2, -1)
        return point, edge
    along, limits = points[:, 1:] @ tangents(normal), edges.ends[..., 1:] @ tangents(normal)
    point, edge = np.nonzero((limits.min(axis=1) <= along[:, None]) & (along[:, None] <= limits.max(axis=1)))
    return point, edge

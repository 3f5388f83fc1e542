"""Plane steel as a graph: straight strips of one thickness, and the joints where they meet."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from shapely.geometry.base import BaseGeometry

from scantling_geometry.planar.boundary import Boundary, Walls, facing_walls
from scantling_geometry.planar.vectors import turn_deg
from scantling_geometry.tolerances import WELD_GAP_MM
from scantling_solver.arrays import Array
from scantling_solver.graph import groups
from scantling_solver.section.members import Point

SAME_THICKNESS_MM = 0.2
TEE_ARMS = 3
# Between two facets of one curve: the gap in thicknesses, the change of thickness, and the angle.
_FACET_GAP, _FACET_SCATTER_MM, _FACET_ANGLE_DEG = 0.6, 0.3, 150.0


class End(NamedTuple):
    """One end of a strip, looking along the strip. The ends of strip k are numbered 2k and 2k + 1."""

    point: Point
    direction: Point
    length_mm: float
    thickness_mm: float
    taper_mm: float
    joint: int


def far(end: int) -> int:
    """The other end of the same strip."""
    return end ^ 1


@dataclass(frozen=True, eq=False)
class Skeleton:
    """`joints` lists the ends that meet at each joint; a free end is a joint of one."""

    ends: tuple[End, ...]
    joints: tuple[tuple[int, ...], ...]
    boundary: Boundary
    walls: Walls

    def others(self, end: int) -> list[int]:
        """The other ends at this end's joint."""
        others = list(self.joints[self.ends[end].joint])
        others.remove(end)
        return others

    def outline_beyond(self, end: int) -> Array:
        """The outline of the branch that leaves its joint by this end, which must be a tree."""
        wall, side = divmod(end, 2)
        edges, corners = self.walls.edges[wall], self.walls.corners[wall]
        passed = self.boundary.corners_between(edges[side], edges[1 - side])
        return np.vstack([corners[side, side], passed, corners[1 - side, side]])


def skeleton_of(steel: BaseGeometry) -> Skeleton:
    boundary = Boundary.of(steel)
    draft = _joined(boundary, facing_walls(boundary))
    kept = np.array(_slender(draft), dtype=np.int64)
    return draft if 2 * len(kept) == len(draft.ends) else _joined(boundary, draft.walls.where(kept))


def _joined(boundary: Boundary, walls: Walls) -> Skeleton:
    joints = _joints(boundary, walls)
    joint_of = {end: joint for joint, ends in enumerate(joints) for end in ends}
    centres = walls.corners.mean(axis=1).reshape(-1, 4).T.tolist()
    gauges = np.linalg.norm(walls.corners[:, 1] - walls.corners[:, 0], axis=2).T.tolist()
    ends: list[End] = []
    for ay, az, by, bz, first, last in zip(*centres, *gauges, strict=True):
        a, b, number = (ay, az), (by, bz), len(ends)
        length, thickness, taper = math.dist(a, b), (first + last) / 2, abs(first - last)
        ends += (
            End(a, ((by - ay) / length, (bz - az) / length), length, thickness, taper, joint_of[number]),
            End(b, ((ay - by) / length, (az - bz) / length), length, thickness, taper, joint_of[number + 1]),
        )
    return Skeleton(tuple(ends), joints, boundary, walls)


def _joints(boundary: Boundary, walls: Walls) -> tuple[tuple[int, ...], ...]:
    """Walk each ring: where one wall's face stops and the next one's starts, their ends share a joint."""
    edge = walls.edges.ravel()
    travelled = np.linalg.norm(walls.corners.mean(axis=2).reshape(-1, 2) - boundary.starts[edge], axis=1)
    order = np.lexsort((travelled, edge))
    following: dict[int, int] = {}
    # Face 2k + side starts at the end of the same number.
    for ring in groups(boundary.ring[edge[order]]):
        faces = order[ring].tolist()
        following.update(zip([face ^ 1 for face in faces], faces[1:] + faces[:1], strict=True))
    joints = []
    for end in list(following):
        joint = []
        while end in following:
            joint.append(end)
            end = following.pop(end)
        if joint:
            joints.append(tuple(joint))
    return tuple(joints)


def _slender(skeleton: Skeleton) -> list[int]:
    """The strips that, alone or as facets of one curve, are longer than they are thick."""
    kept: list[int] = []
    seen: set[int] = set()
    for strip in range(len(skeleton.ends) // 2):
        if strip in seen:
            continue
        chain = {strip}
        for end in (2 * strip, 2 * strip + 1):
            while (onward := _next_facet(skeleton, end)) is not None and onward // 2 not in chain:
                chain.add(onward // 2)
                end = far(onward)
        seen |= chain
        ends = [skeleton.ends[2 * link + side] for link in chain for side in (0, 1)]
        # What fills a weld gap is a neck in the joint, however thin it is.
        shortest = max(1.05 * min([end.thickness_mm for end in ends]), WELD_GAP_MM + 1)
        if _extent([end.point for end in ends]) > shortest:
            kept.extend(chain)
    return sorted(kept)


def _next_facet(skeleton: Skeleton, end: int) -> int | None:
    others = skeleton.others(end)
    if len(others) != 1:
        return None
    a, b = skeleton.ends[end], skeleton.ends[others[0]]
    adjoining = math.dist(a.point, b.point) < _FACET_GAP * a.thickness_mm
    alike = abs(a.thickness_mm - b.thickness_mm) < _FACET_SCATTER_MM + a.taper_mm + b.taper_mm
    return (
        others[0] if adjoining and alike and turn_deg(a.direction, b.direction) > _FACET_ANGLE_DEG else None
    )


def _extent(points: Iterable[Point]) -> float:
    ys, zs = zip(*points, strict=True)
    return math.hypot(max(ys) - min(ys), max(zs) - min(zs))

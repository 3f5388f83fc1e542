"""From the strips that are plating to plates: strakes between junctions, knuckles and seams."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, groupby, pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from scantling_geometry.planar.vectors import advance, cross, dot, heading, minus, turn_deg
from scantling_geometry.section.recognition.shape.skeleton import End, Skeleton, far
from scantling_geometry.tolerances import THICKEST_PLATE_MM
from scantling_solver.section.members import Point

_FLAT_WITHIN_MM = 0.5
_KNUCKLE_DEG = 32.0
_LONGEST_FACET_MM = 1500.0
_FLAT_DEG, _SQUARE_DEG, _PARALLEL_SINE = 0.05, 90.0, 0.25
_UNEVEN_FACETS, _FACETS_IN_A_RING = 3.0, 6


@dataclass(frozen=True)
class Strake:
    path: tuple[Point, ...]
    thickness_mm: float
    buried_mm: tuple[float, float] = (0.0, 0.0)


class _Ray(NamedTuple):
    """A centre line that leaves a joint."""

    point: Point
    direction: Point
    length_mm: float


def strakes_of(skeleton: Skeleton, plating: frozenset[int]) -> list[Strake]:
    runs = list(_runs(skeleton, plating))
    paths = [centre_line(skeleton, run) for run in runs]
    rays: dict[int, list[_Ray]] = defaultdict(list)
    for run, path in zip(runs, paths, strict=True):
        for end, (a, b) in ((run[0], path[:2]), (far(run[-1]), path[:-3:-1])):
            rays[skeleton.ends[end].joint].append(_Ray(a, heading(a, b), math.dist(a, b)))
    nodes = {joint: _meeting_point(leaving) for joint, leaving in rays.items()}

    strakes = []
    for run, path in zip(runs, paths, strict=True):
        ends = [skeleton.ends[end] for end in run]
        thickness = sum(end.thickness_mm * end.length_mm for end in ends) / sum(end.length_mm for end in ends)
        joined = [nodes[ends[0].joint], *path[1:-1], nodes[skeleton.ends[far(run[-1])].joint]]
        for first, last in _flats_and_curves(path):
            if joined[first] != joined[last] or last - first > 1:
                strakes.append(Strake(tuple(joined[first : last + 1]), round(thickness, 2)))
    return _abutted(strakes)


def _abutted(strakes: list[Strake]) -> list[Strake]:
    """At each junction one pair of plates runs through, and the others stop at its face."""
    arms: dict[Point, list[tuple[int, int, Point]]] = defaultdict(list)
    for index, strake in enumerate(strakes):
        for end, (a, b) in enumerate((strake.path[:2], strake.path[:-3:-1])):
            arms[a].append((index, end, heading(a, b)))
    buried = [[0.0, 0.0] for _ in strakes]
    for meeting in arms.values():
        if len(meeting) < 3:
            continue
        through = min(combinations(meeting, 2), key=lambda pair: dot(pair[0][2], pair[1][2]))
        thickness = sum(strakes[index].thickness_mm for index, _, _ in through) / 2
        face = heading(through[0][2], through[1][2])
        for index, end, direction in set(meeting) - set(through):
            depth = thickness / 2 / max(abs(cross(face, direction)), 0.3)
            buried[index][end] = round(
                min(depth, math.dist(strakes[index].path[0], strakes[index].path[-1]) / 2.5), 2
            )
    return [replace(strake, buried_mm=(a, b)) for strake, (a, b) in zip(strakes, buried, strict=True)]


def clear_of_voids(strake: Strake, steel: BaseGeometry) -> Strake:
    """Where plates meet corner to corner, their centre lines cross a void that is no steel."""
    buried = list(strake.buried_mm)
    for end, (a, b) in enumerate((strake.path[:2], strake.path[:-3:-1])):
        if not shapely.intersects_xy(steel, *a):
            probes = np.linspace(0, min(math.dist(a, b) / 2.5, THICKEST_PLATE_MM / 2), 76)
            inside = shapely.intersects_xy(steel, a + probes[:, None] * heading(a, b))
            buried[end] = max(buried[end], round(float(probes[inside.argmax()]), 2))
    return replace(strake, buried_mm=(buried[0], buried[1]))


def _runs(skeleton: Skeleton, plating: frozenset[int]) -> Iterator[list[int]]:
    """Strips in a row with no junction, seam or sharp knuckle between them, each by the end it is entered."""
    onward: dict[int, int] = {}
    for joint in skeleton.joints:
        ends = [end for end in joint if end // 2 in plating]
        if len(ends) == 2 and _one_plate(skeleton, *ends):
            onward[ends[0]], onward[ends[1]] = ends[1], ends[0]
    left = set(plating)
    entries = sorted(2 * strip + side for strip in plating for side in (0, 1))
    # Open runs first; what is left then are smooth rings, entered at their longest strip.
    entries.sort(key=lambda end: (end in onward, -skeleton.ends[end].length_mm))
    for entry in entries:
        run = []
        end: int | None = entry
        while end is not None and end // 2 in left:
            left.remove(end // 2)
            run.append(end)
            end = onward.get(far(end))
        if run:
            yield run


def _one_plate(skeleton: Skeleton, first: int, second: int) -> bool:
    a, b = skeleton.ends[first], skeleton.ends[second]
    bend = 180 - turn_deg(a.direction, b.direction)
    # The facets of a curve scatter about its true thickness.
    scatter = 0.1 + a.taper_mm + b.taper_mm + (0.25 if bend > _FLAT_DEG else 0)
    step = minus(b.point, a.point)
    jog = min(abs(cross(a.direction, step)), abs(cross(b.direction, step)))
    in_line = jog < 1 + math.hypot(*step) * math.sin(math.radians(min(bend, _SQUARE_DEG)))
    return abs(a.thickness_mm - b.thickness_mm) < scatter and bend < _KNUCKLE_DEG and in_line


def centre_line(skeleton: Skeleton, run: list[int]) -> list[Point]:
    points = [skeleton.ends[run[0]].point]
    for before, after in pairwise(run):
        points.append(_meeting_point((skeleton.ends[far(before)], skeleton.ends[after])))
    points.append(skeleton.ends[far(run[-1])].point)
    line = shapely.simplify(shapely.linestrings(points), _FLAT_WITHIN_MM, preserve_topology=False)
    return [(y, z) for y, z in shapely.get_coordinates(line).tolist()]


def _meeting_point(rays: Sequence[_Ray | End]) -> Point:
    """Where centre lines meet. When they miss each other, the longer ones give way less."""
    origin, axis = rays[0].point, rays[0].direction
    along = aside = lengths = 0.0
    for ray in rays:
        if abs(cross(axis, ray.direction)) >= _PARALLEL_SINE:
            return _crossing_point(rays)
        offset = minus(ray.point, origin)
        along, aside = along + dot(axis, offset), aside + cross(axis, offset) * ray.length_mm
        lengths += ray.length_mm
    return advance(advance(origin, axis, along / len(rays)), (-axis[1], axis[0]), aside / lengths)


def _crossing_point(rays: Sequence[_Ray | End]) -> Point:
    origin = rays[0].point
    offsets = [minus(ray.point, origin) for ray in rays]
    normals = np.array([(-ray.direction[1], ray.direction[0]) for ray in rays])
    normals *= np.sqrt([[ray.length_mm] for ray in rays])
    y, z = np.linalg.solve(normals.T @ normals, normals.T @ (normals * offsets).sum(axis=1)).tolist()
    return (origin[0] + y, origin[1] + z)


def _flats_and_curves(path: list[Point]) -> Iterator[tuple[int, int]]:
    """Index ranges of a centre line: each flat alone, and each row of three or more like facets together."""
    lengths = [math.dist(a, b) for a, b in pairwise(path)]

    def is_facet(k: int) -> bool:
        # A cut through triangles gives facets of very uneven length, so look past the nearest.
        around = lengths[max(k - 4, 0) : k] + lengths[k + 1 : k + 5]
        others = [other for other in around if other < _LONGEST_FACET_MM]
        others += lengths[max(k - 1, 0) : k] + lengths[k + 1 : k + 2]
        return lengths[k] < _LONGEST_FACET_MM and any(lengths[k] < _UNEVEN_FACETS * other for other in others)

    for facets, group in groupby(range(len(lengths)), key=is_facet):
        row = list(group)
        if (
            facets
            and len(row) == len(lengths)
            and len(row) >= _FACETS_IN_A_RING
            and math.dist(path[0], path[-1]) < lengths[0]
        ):
            yield from ((0, len(row) // 2), (len(row) // 2, len(row)))  # A plate needs two ends.
        elif facets and len(row) >= 3:
            yield row[0], row[-1] + 1
        else:
            yield from ((k, k + 1) for k in row)

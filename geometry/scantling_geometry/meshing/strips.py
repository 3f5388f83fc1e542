"""Faces one element wide, such as frames and small brackets, in which Gmsh would leave many triangles."""

import math

import numpy as np

from scantling_geometry.meshing.layout import QUAD_SIDES
from scantling_geometry.meshing.ragged import norms
from scantling_geometry.triangles.mesh import dots
from scantling_solver.arrays import Array, Indices

# An element costs the departure of its worst corner from a right angle, and a triangle this much at least.
TRIANGLE_COST_RAD = math.radians(58)
SHARPEST_RAD, FLATTEST_RAD = math.radians(15), math.radians(160)
MOST_ROUND_A_NODE = 10
LONGEST_CUT = 1.6  # Over the longest side of the face.


def strip_mesh(points: Array) -> tuple[Array, Indices] | None:
    """The inner nodes, which are one at most, and the elements of an anticlockwise ring of nodes."""
    elements, count = _cut_into_elements(points), len(points)
    if (
        count % 2 == 0
        and QUAD_SIDES < count <= MOST_ROUND_A_NODE
        and (elements is None or (elements[:, 2] == elements[:, 3]).any())
    ):
        nodes = np.vstack([points, points.mean(axis=0)])
        for first in (0, 1):
            star = np.full((count // 2, QUAD_SIDES), count)
            star[:, :3] = (np.arange(first, count, 2)[:, None] + np.arange(3)) % count
            inside = _corners(nodes[np.roll(star, 1, axis=1)], nodes[star], nodes[np.roll(star, -1, axis=1)])
            if inside.min() > SHARPEST_RAD and inside.max() < FLATTEST_RAD:
                return nodes[-1:], star
    return None if elements is None else (points[:0], elements)


def _cut_into_elements(points: Array) -> Indices | None:
    """Elements on the nodes of an anticlockwise ring alone, cut off one at a time, the squarest first."""
    ring, elements = np.arange(len(points)), []
    longest = LONGEST_CUT * norms(points - np.roll(points, 1, axis=0)).max()
    while len(ring) > 2:
        here = points[ring]
        costs = np.array([_costs(here, sides, longest) for sides in (3, 4)])
        for choice in np.argsort(costs, axis=None).tolist():
            kind, first = divmod(choice, len(ring))
            if not np.isfinite(costs[kind, first]):
                return None
            ear = (first + np.arange(3 + kind)) % len(ring)
            if _is_empty(here[ear], np.delete(here, ear, axis=0)):
                break
        else:
            return None
        elements.append(ring[ear[[0, 1, 2, -1]]])
        ring = np.delete(ring, ear[1:-1])
    return np.array(elements)


def sharpest_ear(points: Array, ring: list[int], held: set[int]) -> int | None:
    """The place in a ring of the corner that is best cut off as a triangle, but for any that are held."""
    here = points[ring]
    costs = _costs(here, 3, np.inf) + _corners(here, np.roll(here, -1, axis=0), np.roll(here, -2, axis=0))
    for first in np.argsort(costs)[: np.isfinite(costs).sum()].tolist():
        ear = [ring[(first + k) % len(ring)] for k in range(3)]
        if (
            len(ring) > QUAD_SIDES
            and held.isdisjoint(ear)
            and _is_empty(points[ear], np.delete(points, ear, axis=0))
        ):
            return int(first + 1) % len(ring)
    return None


def _corners(before: Array, at: Array, after: Array) -> Array:
    """The angles on the inside, from 0 to 2π."""
    a, b = after - at, before - at
    return np.asarray(np.arctan2(a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0], dots(a, b)) % math.tau)


def _costs(ring: Array, sides: int, longest_mm: float) -> Array:
    """Of the element on so many nodes from each node on."""
    count = len(ring)
    if count < sides:
        return np.full(count, np.inf)
    run = ring[(np.arange(count)[:, None] + np.arange(-1, sides + 1)) % count]
    ears = run[:, 1:-1]
    inside = _corners(np.roll(ears, 1, axis=1), ears, np.roll(ears, -1, axis=1))
    fit = (inside.min(axis=1) > SHARPEST_RAD) & (inside.max(axis=1) < FLATTEST_RAD)
    cut = norms(ears[:, 0] - ears[:, -1]) / longest_mm
    if count > sides:
        whole = _corners(run[:, [0, -3]], run[:, [1, -2]], run[:, [2, -1]])
        fit &= ((whole - inside[:, [0, -1]]).min(axis=1) > SHARPEST_RAD) & (cut < 1)
    costs = np.abs(inside - math.pi / 2).max(axis=1) if sides == QUAD_SIDES else TRIANGLE_COST_RAD + cut / 4
    return np.where(fit, costs + cut / 10, np.inf)


def _is_empty(ear: Array, others: Array) -> bool:
    sides, spokes = np.roll(ear, -1, axis=0) - ear, others[:, None] - ear
    return not (sides[:, 0] * spokes[..., 1] >= sides[:, 1] * spokes[..., 0]).all(axis=1).any()

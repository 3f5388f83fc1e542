"""Join directed segments into polygons."""

from collections import defaultdict
from typing import Any

import numpy as np
import shapely
from shapely import Polygon

from scantling_geometry.triangles.mesh import ROUNDING
from scantling_solver.arrays import Array, Indices
from scantling_solver.graph import groups

STRAIGHT_MM = 0.004  # Above the rounding of single-precision meshes, far below a curve's chord error.
SLIVER_MM2 = 1e-6


def straightened(geometries: Any) -> Any:
    """Without the points that the diagonals of flat faces leave on straight lines."""
    return shapely.simplify(geometries, STRAIGHT_MM, preserve_topology=False)


def polygons_by_owner(ends: Array, nodes: Indices, owners: Indices) -> dict[int, list[Polygon]]:
    """Segments run from node to node with the inside on their left; no node has two owners."""
    order, loops = _walk(successors(ends, nodes, owners))
    if not len(order):
        return {}
    firsts = order[np.flatnonzero(np.diff(loops, prepend=-1))]
    # Both ends of each segment, so that a crack between two of them is bridged and no corner is lost.
    points, numbers = ends[order].reshape(-1, 2), np.repeat(loops, 2)
    local = points - ends[firsts, 0][numbers]
    following = np.roll(local, -1, axis=0)
    areas = np.bincount(numbers, local[:, 0] * following[:, 1] - local[:, 1] * following[:, 0]) / 2
    shapes = shapely.polygons(shapely.linearrings(points, indices=numbers))
    shapes = valid(shapes)

    found: dict[int, list[Polygon]] = defaultdict(list)
    holes: dict[int, list[Polygon]] = defaultdict(list)
    pieces, loop_of = shapely.get_parts(straightened(shapes), return_index=True)
    real, outward, owner_of = shapely.area(pieces) > SLIVER_MM2, (areas > 0).tolist(), owners[firsts].tolist()
    for piece, loop in zip(pieces[real], loop_of[real].tolist(), strict=True):
        (found if outward[loop] else holes)[owner_of[loop]].append(piece)
    for owner, own in holes.items():
        found[owner] = _pierced(found[owner], own)
    return {owner: polygons for owner, polygons in found.items() if polygons}


def successors(ends: Array, nodes: Indices, owners: Indices) -> Indices:
    """The segment that follows each one. Where a mesh is cracked, that is the nearest loose start."""
    arriving, leaving = np.argsort(nodes[:, 1], kind="stable"), np.argsort(nodes[:, 0], kind="stable")
    following = np.empty(len(nodes), np.int64)
    following[arriving] = leaving
    if np.array_equal(nodes[arriving, 1], nodes[leaving, 0]):
        return following
    for members in groups(owners):
        starting = defaultdict(list)
        for segment in members:
            starting[nodes[segment, 0]].append(segment)
        stranded = []
        for segment in members:
            if starting[nodes[segment, 1]]:
                following[segment] = starting[nodes[segment, 1]].pop()
            else:
                stranded.append(segment)
        loose = [segment for waiting in starting.values() for segment in waiting]
        for segment in stranded:
            following[segment] = loose.pop(np.linalg.norm(ends[loose, 0] - ends[segment, 1], axis=1).argmin())
    return following


def _walk(successor: Indices) -> tuple[Indices, Indices]:
    """The segments loop by loop, and the number of each one's loop."""
    following = successor.tolist()
    order: list[int] = []
    sizes = []
    for first, onward in enumerate(following):
        if onward < 0:
            continue
        segment, before = first, len(order)
        while (onward := following[segment]) >= 0:
            order.append(segment)
            following[segment], segment = -1, onward
        if len(order) - before > 2:
            sizes.append(len(order) - before)
        else:
            del order[before:]
    return np.array(order, np.int64), np.repeat(np.arange(len(sizes)), sizes)


def valid(shapes: Any) -> Any:
    broken = ~shapely.is_valid(shapes)
    shapes[broken] = shapely.make_valid(shapes[broken], method="structure", keep_collapsed=False)
    return shapes


def _pierced(outlines: list[Polygon], holes: list[Polygon]) -> list[Polygon]:
    """Take each hole out of the smallest outline around it; islands in a hole are smaller than it.

    A loop that runs backwards with nothing around it is steel whose mesh is inside out.
    """
    outlines = sorted(outlines, key=lambda outline: outline.area)
    areas = shapely.area(outlines)
    hole_of, outline_of = shapely.STRtree(outlines).query(shapely.point_on_surface(holes), "intersects")
    larger = areas[outline_of] >= shapely.area(holes)[hole_of] * (1 - ROUNDING)
    hosts = np.full(len(holes), len(outlines))
    np.minimum.at(hosts, hole_of[larger], outline_of[larger])
    inside_out = [holes[i] for i in np.flatnonzero(hosts == len(outlines))]
    for members in groups(hosts):
        host = hosts[members[0]]
        if host < len(outlines):
            outlines[host] = outlines[host].difference(shapely.union_all([holes[i] for i in members]))
    return [piece for piece in shapely.get_parts(outlines + inside_out) if piece.area > SLIVER_MM2]

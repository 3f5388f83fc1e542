"""What each plate is, as far as its shape and its neighbours tell."""

from collections import defaultdict

import numpy as np

from scantling_geometry.structure.bars import DEEPEST_BAR_MM, BarFinder
from scantling_geometry.structure.edges import Targets
from scantling_geometry.structure.proximity import box_pairs, boxes_of
from scantling_geometry.triangles import mesh
from scantling_geometry.triangles.mesh import dots
from scantling_solver.arrays import Array, Mask
from scantling_solver.facets import area_vectors
from scantling_solver.structure.records import PlateRole

_LARGEST_BRACKET_MM2, _FULLEST_BRACKET = 2e6, 0.8  # And as a share of the rectangle around it.
_LEVEL_COS, _ACROSS_COS = 0.95, 0.9
_HALF = 0.5
_FULLEST_WEB = 0.85  # Of its convex hull. A fuller plate with no face flat is a bulkhead.
_CLEAR_MM = 50.0


def roles_of(finder: BarFinder, targets: Targets, plates: list[int]) -> dict[int, PlateRole]:
    borders, roles = finder.borders, dict[int, PlateRole]()
    carried, landed = defaultdict(list), defaultdict(list)
    for (first, second), length in finder.tees.between.items():
        carried[second].append((length, first))
        landed[first].append(second)
    seams: dict[int, float] = defaultdict(float)
    for (first, _), length in finder.butts.between.items():
        seams[first] += length
    for hat in finder.hats:
        roles[hat.web] = "web"
        roles.update(dict.fromkeys(hat.flanges, "flange"))
    for number in (each for each in plates if each not in roles and seams[each] < finder.spans[each]):
        length, web = max(carried[number], default=(0.0, number))
        narrow = finder.breadths[number] < min(DEEPEST_BAR_MM, 2 * finder.breadths[web])
        ends = [
            other
            for other in landed[number]
            if finder.tees.between[number, other] > _HALF * finder.spans[number]
        ]
        if (
            narrow
            and length > _HALF * finder.spans[number]
            and all(finder.tees.between.get((k, number)) for k in ends)
        ):
            roles[number] = "flange"

    rest = [number for number in plates if number not in roles]
    normals = np.array([_normal(finder, number) for number in rest]).reshape(-1, 3)
    points = np.array([borders.pieces[number].position_mm for number in rest]).reshape(-1, 3)
    outside = _outermost(targets, points, normals, np.isin(targets.piece, rest))
    for number, normal, outer in zip(rest, np.abs(normals), outside, strict=True):
        shape = borders.pieces[number].polygon
        inset = seams[number] and (normal[0] > _ACROSS_COS or not outer)
        small = shape is not None and shape.area < _LARGEST_BRACKET_MM2 and (landed[number] or inset)
        if shape is not None and small and shape.area < _FULLEST_BRACKET * shape.oriented_envelope.area:
            roles[number] = "bracket"
        elif outer and normal[0] < _ACROSS_COS and len(carried[number]) >= len(landed[number]) / 2:
            roles[number] = "shell"
        elif any(roles.get(other) == "flange" for other in landed[number]):
            roles[number] = "web"
        elif normal[2] > _LEVEL_COS:
            roles[number] = "deck"
        elif shape is not None and (shape.area < _FULLEST_WEB * shape.convex_hull.area or small):
            roles[number] = "web"
        else:
            roles[number] = "bulkhead" if normal[:2].max() > _ACROSS_COS else "plating"
    return roles


def _normal(finder: BarFinder, number: int) -> Array:
    piece = finder.borders.pieces[number]
    return (
        piece.frame[3] if piece.flat else mesh.unit(area_vectors(piece.vertices, piece.triangles).sum(axis=0))
    )


def _outermost(targets: Targets, points: Array, normals: Array, screens: Mask) -> Mask:
    """Whether no other plate lies below each point, or for a steep plate to one side of it."""
    size = float(np.ptp(targets.boxes.reshape(-1, 3), axis=0).max())
    steep = np.abs(normals[:, 1]) > np.abs(normals[:, 2])
    found, screen = np.zeros(len(points), bool), np.flatnonzero(screens)
    for way, chosen in (((0, 0, -1.0), ~steep), ((0, 1.0, 0), steep), ((0, -1.0, 0), steep)):
        starts = points[chosen] + _CLEAR_MM * np.array(way)
        ray, target = box_pairs(
            boxes_of(np.stack([starts, starts + size * np.array(way)], 1)), targets.boxes[screen]
        )
        target = screen[target]
        approach = targets.normals[target] @ way
        facing = np.abs(approach) > 1 - _ACROSS_COS
        ray, target = ray[facing], target[facing]
        distance = -targets.heights(target, starts[ray]) / approach[facing]
        ray, target, distance = ray[distance > 0], target[distance > 0], distance[distance > 0]
        hits = starts[ray] + distance[:, None] * way
        step = mesh.ASKEW - targets.normals[target] * dots(targets.normals[target], mesh.ASKEW)[:, None]
        rows = targets.over(target, hits, hits + step, np.zeros(len(ray)))[0]
        found[chosen] |= ~np.isin(np.arange(len(starts)), ray[rows])
    return found

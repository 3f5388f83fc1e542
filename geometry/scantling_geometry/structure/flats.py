"""Plane mid-surfaces: half way between two faces of a solid that stand back to back."""

from dataclasses import dataclass

import numpy as np
import shapely

from scantling_geometry.planar.areas import areal
from scantling_geometry.structure.faces import Faces
from scantling_geometry.structure.pieces import Piece, Shapes, grown, projected
from scantling_geometry.structure.proximity import box_pairs, sums
from scantling_geometry.tolerances import THICKEST_PLATE_MM
from scantling_geometry.triangles.loops import valid
from scantling_geometry.triangles.mesh import dots
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.graph import components, groups

LONGEST_FILLET_MM = 25.0  # How far a fillet, a tight bend or a weld bead may keep a face from its corner.
THINNEST_MM = 0.3
_BACK_TO_BACK_COS = -np.cos(np.radians(0.5))
_NARROWEST_FACE, _NARROWEST_PLATE = 0.3, 1.2  # In thicknesses.
_SAME_MM = 0.1
_WIDEST_FOOTPRINT_MM = 28.0  # A gap so narrow in both faces is where another plate passes through.
_NOISE_MM = 0.02


@dataclass(frozen=True, eq=False)
class FacePairs:
    """`regions`, in the frame of the larger face `first`, are where it has `second` behind it."""

    first: Indices
    second: Indices
    thickness: Array
    regions: Shapes
    outlines: Shapes


def face_pairs(faces: Faces, chosen: Mask) -> FacePairs:
    own = np.flatnonzero(chosen)
    depth = np.minimum(faces.widths[own] / _NARROWEST_FACE, THICKEST_PLATE_MM)
    boxes = faces.boxes[own]
    behind = boxes - (faces.face_normals[own] * depth[:, None])[:, None]
    swept = np.stack(
        [np.minimum(boxes, behind)[:, 0] - _SAME_MM, np.maximum(boxes, behind)[:, 1] + _SAME_MM], 1
    )
    i, j = box_pairs(swept, boxes, (faces.face_owners[own],) * 2)
    rank = np.argsort(np.argsort(faces.face_areas[own]))
    a, b = own[i], own[j]
    thickness = dots(faces.centres[a] - faces.centres[b], faces.face_normals[a])
    keep = (rank[i] > rank[j]) & (dots(faces.face_normals[a], faces.face_normals[b]) < _BACK_TO_BACK_COS)
    keep &= (thickness > THINNEST_MM) & (thickness <= np.minimum(depth[i], depth[j]) + _SAME_MM)
    a, b, thickness = a[keep], b[keep], thickness[keep]

    outlines = faces.outlines(np.union1d(a, b))
    regions = _areal(
        shapely.intersection(outlines[a], projected(outlines[b], faces.frames[b], faces.frames[a]))
    )
    keep = _wide(regions, _NARROWEST_FACE * thickness)
    a, b, thickness, regions = a[keep], b[keep], thickness[keep], regions[keep]
    regions = _nearest_only(faces, a, b, thickness, regions)
    keep = _wide(regions, _NARROWEST_FACE * thickness)
    return FacePairs(a[keep], b[keep], thickness[keep], regions[keep], outlines)


def _areal(shapes: Shapes) -> Shapes:
    for row in np.flatnonzero(shapely.get_type_id(shapes) == shapely.GeometryType.GEOMETRYCOLLECTION):
        shapes[row] = areal(shapes[row])
    return shapes


def _wide(shapes: Shapes, width: Array) -> Mask:
    """Whether a circle of this diameter fits inside."""
    area = shapely.area(shapes)
    wide = 2 * area > width * shapely.length(shapes)
    doubtful = ~wide & (area > width**2 / 2)
    wide[doubtful] = ~shapely.is_empty(grown(shapes[doubtful], -width[doubtful] / 2))
    return np.asarray(wide)


def _nearest_only(faces: Faces, a: Indices, b: Indices, thickness: Array, regions: Shapes) -> Shapes:
    """Without the places where a face has a nearer one behind it, so that no void is taken for steel."""
    margins = thickness[:, None, None] * np.array([[-1], [1]])
    boxes = np.tile(faces.boxes[b] + margins, (2, 1, 1))
    far, near = box_pairs(boxes, boxes, (np.concatenate([a, b]),) * 2) % max(len(a), 1)
    behind = thickness[far] > thickness[near] + _SAME_MM
    far, near = far[behind], near[behind]
    nearer = projected(regions[near], faces.frames[a[near]], faces.frames[a[far]])
    regions = regions.copy()
    for rows in groups(far):
        row = far[rows[0]]
        regions[row] = areal(regions[row] - shapely.union_all(nearer[rows]))
    return regions


def paired_areas(faces: Faces, pairs: FacePairs) -> Array:
    return sums(np.append(pairs.first, pairs.second), np.tile(shapely.area(pairs.regions), 2), faces.count)


def plane_pieces(faces: Faces, pairs: FacePairs, kept: Mask, soft: Mask) -> list[tuple[Piece, Indices]]:
    """The plates that the `kept` pairs make, each with its faces. `soft` faces run into a fillet."""
    a, b, thickness, regions = (
        pairs.first[kept],
        pairs.second[kept],
        pairs.thickness[kept],
        pairs.regions[kept],
    )
    if not len(a):
        return []
    # Pairs of one thickness that share a face are strips of one plate, between the members that stand on it.
    face, row = np.append(a, b), np.tile(np.arange(len(a)), 2)
    order = np.lexsort((thickness[row], face))
    alike = (np.diff(face[order]) == 0) & (np.diff(thickness[row[order]]) < _SAME_MM)
    plates = groups(components(len(a), np.column_stack([row[order[:-1]], row[order[1:]]])[alike]))
    thickest = np.zeros(faces.owners.max() + 1)
    plate_like = _wide(regions, _NARROWEST_PLATE * thickness)
    np.maximum.at(thickest, faces.face_owners[a], thickness * plate_like)
    rows_of = {int(face[each[0]]): row[each] for each in groups(face)}

    leaders = np.array([rows[faces.face_areas[a[rows]].argmax()] for rows in plates])
    own_faces = [np.union1d(a[rows], b[rows]) for rows in plates]
    reach = LONGEST_FILLET_MM * np.array([soft[own].any() for own in own_faces])
    frames, shapes = faces.frames[a[leaders]], regions[leaders]
    sizes, counts = np.array([len(rows) for rows in plates]), np.bincount(faces.face_owners[a[leaders]])
    several = (sizes > 1) | ((counts[faces.face_owners[a[leaders]]] > 1) & ~_convex(shapes))
    for number in np.flatnonzero(several):
        rows, own, frame = plates[number], own_faces[number], frames[number]
        strips = projected(regions[rows], faces.frames[a[rows]], np.broadcast_to(frame, (len(rows), 4, 3)))
        sides = projected(pairs.outlines[own], faces.frames[own], np.broadcast_to(frame, (len(own), 4, 3)))
        shapes[number] = _whole(strips, sides, thickest[faces.face_owners[own[0]]], reach[number])
        # Where a face belongs to a plate of another thickness, there is no footprint to fill.
        others = np.setdiff1d(np.concatenate([rows_of[each] for each in own.tolist()]), rows)
        others = others[plate_like[others]]
        if len(others):
            onto = np.broadcast_to(frame, (len(others), 4, 3))
            taken = shapely.union_all(projected(regions[others], faces.frames[a[others]], onto))
            shapes[number] = areal(shapes[number] - taken)

    shapes, plate = shapely.get_parts(valid(shapely.simplify(shapes, _NOISE_MM)), return_index=True)
    wide = _wide(shapes, _NARROWEST_PLATE * thickness[leaders[plate]])
    frames[:, 0] -= faces.face_normals[a[leaders]] * thickness[leaders, None] / 2
    owners, rounded = faces.face_owners[a[leaders]].tolist(), thickness[leaders].round(2).tolist()
    return [
        (Piece(owners[k], rounded[k], frames[k], shape, reach_mm=float(reach[k])), own_faces[k])
        for shape, k in zip(shapes[wide], plate[wide], strict=True)
    ]


def _convex(shapes: Shapes) -> Mask:
    return np.asarray(np.isclose(shapely.area(shapes), shapely.area(shapely.convex_hull(shapes))))


def _whole(strips: Shapes, sides: Shapes, thickest: float, reach: float) -> shapely.Geometry:
    """The strips, with the footprints of other members between them filled."""
    shape = shapely.union_all(strips)
    through = (min(thickest, _WIDEST_FOOTPRINT_MM) + 1) / 2
    on_one_side = thickest + reach + 1  # Enough for a member that stands at 30°.
    filled = grown(grown(shape, on_one_side), -on_one_side) & shapely.union_all(sides)
    return areal(grown(grown(shape | areal(filled), through), -through))


def sheet_pieces(faces: Faces, chosen: Mask, thickness: Array, soft: Mask) -> list[Piece]:
    """The plane faces of sheets. `thickness` is by part."""
    own = np.flatnonzero(chosen)
    shapes, rows = shapely.get_parts(faces.outlines(own)[own], return_index=True)
    return [
        Piece(
            part, float(thickness[part]), faces.frames[face], shape, reach_mm=LONGEST_FILLET_MM * soft[face]
        )
        for shape, face, part in zip(shapes, own[rows], faces.face_owners[own[rows]].tolist(), strict=True)
        if shape.area > 0
    ]

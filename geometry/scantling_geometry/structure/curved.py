"""Curved mid-surfaces: one side of a curved plate, moved in by half of its thickness."""

import numpy as np
import shapely

from scantling_geometry.planar.areas import close_gaps, unite
from scantling_geometry.structure.faces import Faces
from scantling_geometry.structure.flats import LONGEST_FILLET_MM, THINNEST_MM
from scantling_geometry.structure.pieces import Piece, frames_of
from scantling_geometry.structure.proximity import box_pairs, boxes_of, least_of_each, norm
from scantling_geometry.tolerances import THICKEST_PLATE_MM
from scantling_geometry.triangles import mesh
from scantling_geometry.triangles.mesh import dots
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.facets import area_vectors
from scantling_solver.graph import groups
from scantling_solver.structure.records import MEETING_MM

NARROWEST_CURVE_MM = 28.0  # A narrower patch is a fillet, or a tight bend that is made a sharp corner.
_NARROWEST_BEND_MM, _BEND_COS = 45.0, 0.97
_SOUNDINGS = 24
_BACK_TO_BACK_COS = -np.cos(np.radians(16))
_PAIRED = 0.5  # Of a patch's soundings.
_LIKE_THICKNESS, _UNEVEN = 0.6, 0.1
_OVERHANG_COS = 0.3  # A patch is divided until no normal is further than this from the mean.
_MOST_DIVISIONS = 4
_STRAY = 0.005  # Of its area: slivers that face any way.
_MUTUAL, _SMALLER = 0.8, 0.95
_CLOSED = 0.05  # Of a tube's area: what is left of its area vectors when they are summed.
_LARGEST_PIPE_MM = 1500.0
_THINNEST_PILLAR_MM, _MOST_LEAN = 50.0, 0.05


def wide_patches(faces: Faces, chosen: Mask) -> tuple[list[Indices], Array]:
    """The triangles of each smooth patch that is no fillet or tight bend, and its width."""
    patch, girths = faces.patches(chosen)
    areas = np.bincount(patch, faces.face_areas)
    widths = 2 * areas / np.maximum(girths, 1.0)
    facing = norm(np.column_stack([np.bincount(patch, faces.face_areas * n) for n in faces.face_normals.T]))
    bend = (facing < _BEND_COS * areas) & (facing > _CLOSED * areas) & (widths < _NARROWEST_BEND_MM)
    wide = (widths > NARROWEST_CURVE_MM) & ~bend
    triangles = np.flatnonzero((chosen & wide[patch])[faces.of])
    found = [triangles[rows] for rows in groups(patch[faces.of[triangles]])]
    return found, widths[[patch[faces.of[own[0]]] for own in found]]


def curved_pieces(faces: Faces, chosen: Mask, taken: Mask) -> tuple[list[tuple[Piece, Indices]], Mask]:
    """The curved plates of solids, each with the faces of its sides; and which faces those are.

    `taken` faces are the sides of plane plates already.
    """
    patches, widths = wide_patches(faces, chosen)
    used = np.zeros(faces.count, bool)
    if not patches:
        return [], used
    patch_of = np.full(len(faces.areas), -1)
    for number, own in enumerate(patches):
        patch_of[own] = number
    starts = np.concatenate([_by_area(own, faces.areas[own]) for own in patches])
    hits, depths = _sound(faces, starts, np.repeat(np.minimum(widths, THICKEST_PLATE_MM), _SOUNDINGS))
    hits, depths = hits.reshape(-1, _SOUNDINGS), depths.reshape(-1, _SOUNDINGS)
    shares = (hits >= 0).mean(axis=1)
    areas = np.array([faces.areas[own].sum() for own in patches])

    found, done = [], taken.copy()
    for number in np.argsort(-areas * shares**2, kind="stable"):
        hit, depth = hits[number][hits[number] >= 0], depths[number][hits[number] >= 0]
        if shares[number] < _PAIRED:
            continue
        own = np.unique(faces.of[patches[number]])
        used[own] = True
        if done[faces.of[hit]].mean() > _PAIRED:
            continue
        if _is_stepped(patch_of[hit], depth):
            continue  # The strakes on its other side each make their own plate.
        other = np.bincount(patch_of[hit] + 1).argmax() - 1
        mutual = other >= 0 and min(np.mean(patch_of[hit] == other), shares[other] / shares[number]) > _MUTUAL
        if (
            mutual
            and shares[number] < 1
            and _PAIRED < areas[other] / areas[number] < _SMALLER
            and shares[other] >= _PAIRED
            and not used[faces.of[patches[other][0]]]
        ):
            continue  # This side runs on round a bulb, and the other is plain.
        done[own] = True
        usual = np.median(depth)
        like = depth[np.abs(depth - usual) <= max(_LIKE_THICKNESS * usual, np.abs(depth - usual).min())]
        thickness, uneven = float(like.mean()), float(np.ptp(np.percentile(like, [15, 85])))
        vertices, triangles = mesh.compact(faces.vertices, faces.triangles[patches[number]])
        vertices = vertices - vertex_normals(vertices, triangles) * thickness / 2
        others = [faces.of[patches[k]] for k in np.unique(patch_of[hit]) if k >= 0]
        piece = Piece(
            int(faces.face_owners[own[0]]),
            round(thickness, 1),
            vertices=vertices,
            triangles=triangles,
            reach_mm=LONGEST_FILLET_MM,
            uneven_mm=uneven if uneven > _UNEVEN * thickness else 0.0,
        )
        found.append((piece, np.unique(np.concatenate([own, *others]))))
    return found, used


def _is_stepped(behind: Indices, depths: Array) -> bool:
    """Whether the patches behind a smooth side lie each at a depth of its own."""
    if (behind < 0).any():
        return False
    own = [depths[rows] for rows in groups(behind)]
    step = np.ptp([np.median(each) for each in own])
    return bool(step > max(_UNEVEN * depths.mean(), 2 * max(map(np.ptp, own))) and len(own) < len(depths) / 2)


def _by_area(triangles: Indices, areas: Array) -> Indices:
    """Triangles that each stand for an equal share of the area."""
    marks = (np.arange(_SOUNDINGS) + 0.5) / _SOUNDINGS * areas.sum()
    return np.asarray(triangles[np.searchsorted(areas.cumsum(), marks)])


def _sound(faces: Faces, starts: Indices, deepest: Array) -> tuple[Indices, Array]:
    """The triangle at which a ray into the steel from each one comes out, or −1 if it is not parallel."""
    origins, ways = faces.corners[starts].mean(axis=1), -faces.normals[starts]
    rays = boxes_of(np.stack([origins, origins + ways * deepest[:, None]], axis=1), mesh.WELD_MM)
    others = np.flatnonzero(np.isin(faces.owners, faces.owners[starts]))
    ray, other = box_pairs(
        rays, boxes_of(faces.corners[others]), (faces.owners[starts], faces.owners[others])
    )
    other = others[other]
    leaving = dots(ways[ray], faces.normals[other]) > mesh.ROUNDING
    ray, other = ray[leaving], other[leaving]
    corners, normals = faces.corners[other], faces.normals[other]
    depth = dots(corners[:, 0] - origins[ray], normals) / dots(ways[ray], normals)
    spokes = corners - (origins[ray] + ways[ray] * depth[:, None])[:, None]
    inside = dots(np.cross(spokes, spokes[:, [1, 2, 0]]), normals[:, None]).min(axis=1) >= -mesh.ROUNDING_MM
    rows = np.flatnonzero(inside & (depth > THINNEST_MM) & (depth <= deepest[ray]))
    rows = rows[least_of_each(ray[rows], depth[rows])]
    rows = rows[-dots(ways[ray[rows]], normals[rows]) < _BACK_TO_BACK_COS]
    hits, depths = np.full(len(starts), -1), np.zeros(len(starts))
    hits[ray[rows]], depths[ray[rows]] = other[rows], depth[rows]
    return hits, depths


def vertex_normals(vertices: Array, triangles: Indices) -> Array:
    """Weighted by angle, so that they do not depend on how a facet was cut into triangles."""
    sides = mesh.unit(vertices[triangles[:, [1, 2, 0]]] - vertices[triangles])
    angles = np.arccos(np.clip(-dots(sides, sides[:, [2, 0, 1]]), -1, 1))
    sums = np.zeros_like(vertices)
    np.add.at(sums, triangles, angles[:, :, None] * mesh.unit(area_vectors(vertices, triangles))[:, None])
    return mesh.unit(sums)


def flattened(piece: Piece) -> list[Piece]:
    """As plane pieces, if it lies in a plane. Slivers in a mesh can hide that a face does."""
    if piece.flat:
        return [piece]
    normal = mesh.unit(area_vectors(piece.vertices, piece.triangles).sum(axis=0))
    if not normal.any() or np.ptp(piece.vertices @ normal) > MEETING_MM:
        return [piece]
    frame = frames_of(normal[None], piece.vertices.mean(axis=0)[None])[0]
    corners = ((piece.vertices - frame[0]) @ frame[1:3].T)[piece.triangles]
    shape = close_gaps(unite(shapely.polygons(corners)), MEETING_MM).simplify(2 * mesh.WELD_MM)
    return Piece(piece.part, piece.thickness_mm, frame, reach_mm=piece.reach_mm).shaped(shape)


def is_pipe(piece: Piece) -> bool:
    """Whether it is a tube that is longer than it is wide, and too small to be a tunnel or a hull."""
    if piece.flat or len(piece.loops) < 2:
        return False
    if norm(area_vectors(piece.vertices, piece.triangles).sum(axis=0)) > _CLOSED * piece.area_mm2:
        return False
    ring = piece.vertices[piece.loops[0]]
    girth = float(norm(ring - np.roll(ring, 1, axis=0)).sum())
    return girth / np.pi < min(_LARGEST_PIPE_MM, piece.area_mm2 / girth)


def is_upright(tube: Piece) -> bool:
    """Whether it is straight and stout enough for a pillar."""
    *plan, height = np.ptp(tube.vertices, axis=0)
    diameter = tube.area_mm2 / np.pi / max(height, 1.0)
    return bool(_THINNEST_PILLAR_MM < diameter < height and max(plan) < diameter + _MOST_LEAN * height)


def divided(piece: Piece, times: int = _MOST_DIVISIONS) -> list[Piece]:
    """Cut by planes until each patch can be seen whole from one side."""
    if piece.flat or not times:
        return [piece]
    vectors = area_vectors(piece.vertices, piece.triangles)
    normals, areas, mean = mesh.unit(vectors), norm(vectors), vectors.sum(axis=0)
    if areas[normals @ mesh.unit(mean) < _OVERHANG_COS].sum() < _STRAY * areas.sum():
        return [piece]
    varying = normals - mean / areas.sum()
    values, axes = np.linalg.eigh((varying.T * areas) @ varying)
    across = axes[:, 2]
    # One of the ship's own axes does nearly as well, as a rule, and cuts where a draughtsman would.
    by_axis = (axes**2) @ values
    if by_axis.max() > _BEND_COS * values[2]:
        across = np.eye(3)[by_axis.argmax()]
    heights = piece.vertices @ across
    level = float(heights.min() + heights.max()) / 2
    halves = piece.behind(across, level) + piece.behind(-across, -level)
    return [each for half in halves for each in divided(half, times - 1)]

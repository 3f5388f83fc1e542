"""Bulbs and tapered flanges, which have no parallel faces, as plain flanges of the same area."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from shapely import Polygon

from scantling_geometry.structure.edges import Borders
from scantling_geometry.structure.faces import Faces
from scantling_geometry.structure.pieces import Piece, frames_of
from scantling_geometry.structure.proximity import box_pairs, boxes_of, norm
from scantling_geometry.triangles import mesh
from scantling_geometry.triangles.mesh import dots
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.facets import cut_edges
from scantling_solver.graph import groups
from scantling_solver.section.profile import Profile

_DEEPEST_WEB_MM = 500.0
_STATIONS = (0.47, 0.31, 0.71)  # Along an edge. Another member may cross at one of them.
_LEAST_ROOM_MM, _ROOM = 45.0, 0.5  # Searched beyond the edge and to each side, and as a share of the depth.
_LEAST_HEAD = 0.04  # Of the web's area.
_WIDEST_BULB, _LOWEST_BULB_MM = 0.26, 40.0
_WIDEST_HEEL = 0.25
_STRAIGHT_MM = 0.2
_SAME_POINT_MM = 0.1


def with_heads(faces: Faces, found: Sequence[tuple[Piece, Indices]], paired: Mask) -> list[Piece]:
    """The pieces, which come with their faces, and a flange along each edge that carries unpaired steel."""
    pieces = [piece for piece, _ in found]
    webs = [number for number, piece in enumerate(pieces) if piece.reach_mm]
    if not webs:
        return pieces
    borders = Borders([pieces[number] for number in webs])
    trials = []
    for web in np.flatnonzero(borders.width < _DEEPEST_WEB_MM).tolist():
        sides = sorted(borders.sides_of(web), key=lambda side: -borders.lengths[side].sum())
        for side in sides[:2]:
            reached = borders.lengths[side].cumsum()
            depth = min(borders.area[web] / reached[-1], 2 * borders.width[web])
            for station in _STATIONS:
                step = np.searchsorted(reached, station * reached[-1])
                share = 1 - (reached[step] - station * reached[-1]) / borders.lengths[side[step]]
                trials.append((web, side, side[step], share, depth))
    if not trials:
        return pieces
    edges, shares, depths = (np.array([trial[k] for trial in trials]) for k in (2, 3, 4))
    origins, rooms = borders.at(edges, shares), np.maximum(_ROOM * depths, _LEAST_ROOM_MM)
    axes = np.stack([borders.outward[edges], borders.normals[edges], borders.tangents[edges]], axis=1)
    window = np.array([(1, 1, 0), (1, -1, 0), (-1, 1, 0), (-1, -1, 0)]) @ axes * rooms[:, None, None]
    owners = np.array([borders.pieces[trial[0]].part for trial in trials])
    others = np.flatnonzero(np.isin(faces.owners, owners))
    windows = boxes_of(origins[:, None] + window, _SAME_POINT_MM)
    trial, triangle = box_pairs(windows, boxes_of(faces.corners[others]), (owners, faces.owners[others]))

    done = set()
    for rows in groups(trial):
        k, near = trial[rows[0]], others[triangle[rows]]
        web, side = trials[k][:2]
        if side[0] in done:
            continue
        piece, own = found[webs[web]]
        local = (faces.corners[near] - origins[k]) @ axes[k].T
        foreign = paired[faces.of[near]] & ~np.isin(faces.of[near], own)
        head = _head(local, foreign, piece.thickness_mm, depths[k], rooms[k])
        if head is not None:
            done.add(side[0])
            pieces.append(_flange(borders, side, piece, *head))
            pieces[webs[web]] = replace(piece, reach_mm=max(piece.reach_mm, head[0]))
    return pieces


def _outline(local: Array, foot: float, room: float) -> Array:
    """The cut's segments, as far as they lie within the window."""
    ends = cut_edges(local, local[:, :, 2])[:, :, :2]
    starts, steps = ends[:, :1], np.diff(ends, axis=1)
    steps[steps == 0] = mesh.ROUNDING
    shares = np.sort((np.array([[foot, -room], [room, room]]) - starts) / steps, axis=1)
    low, high = shares[:, 0].max(axis=1, initial=0), shares[:, 1].min(axis=1, initial=1)
    return np.asarray((starts + steps * np.column_stack([low, high])[:, :, None])[high > low])


def _head(
    local: Array, foreign: Mask, web: float, depth: float, room: float
) -> tuple[float, float, float, float, bool] | None:
    """How far beyond the edge the flange lies, its two edges, its thickness, and whether it is a bulb."""
    foot = -min(depth / 4, room)
    if len(_outline(local[foreign], foot, room)):
        return None
    ends = _outline(local, foot, room)
    if not len(ends) or max(ends.max(), -ends[:, :, 1].min()) > room - _SAME_POINT_MM:
        return None
    top, (right, left) = ends[:, :, 0].max(), (ends[:, :, 1].min(), ends[:, :, 1].max())
    area = abs(float(np.diff(ends[:, :, 0])[:, 0] @ ends[:, :, 1].mean(axis=1)))
    extra, height = area - web * (top - foot), depth + top
    outstand, heel = max(left, -right) - web / 2, min(left, -right) - web / 2
    if extra < _LEAST_HEAD * web * height or outstand < web / 2:
        return None
    one_sided = heel < _WIDEST_HEEL * outstand
    bulb = bool(one_sided and outstand < _WIDEST_BULB * height and height > _LOWEST_BULB_MM)
    thickness = Profile.bulb(height, web).flange_thickness_mm if bulb else extra / (left - right - web)
    if one_sided:
        toe = web / 2 + extra / thickness
        right, left = (0.0, toe) if left > -right else (-toe, 0.0)
    return top - thickness / 2, right, left, round(float(thickness), 2), bulb


def _flange(
    borders: Borders,
    side: list[int],
    web: Piece,
    beyond: float,
    right: float,
    left: float,
    thickness: float,
    bulb: bool,
) -> Piece:
    points = np.vstack([borders.starts[side], borders.ends[side[-1]]])
    outward = mesh.unit(borders.outward[[side[0], *side]] + borders.outward[[*side, side[-1]]])
    normals = borders.start_normals[[*side, borders.next[side[-1]]]]
    rails = np.stack([points + outward * beyond + normals * offset for offset in (right, left)], axis=1)
    piece = Piece(web.part, thickness, reach_mm=web.reach_mm, bulb=bulb)
    if (
        np.abs(dots(rails - rails[0, 0], outward[0])).max() < _STRAIGHT_MM
        and norm(outward[0] - outward[-1]) < 1
    ):
        frame = frames_of(outward[:1], rails[0, :1])[0]
        ring = (np.vstack([rails[:, 0], rails[::-1, 1]]) - frame[0]) @ frame[1:3].T
        return replace(piece, frame=frame, polygon=Polygon(ring).simplify(_STRAIGHT_MM / 10))
    first = 2 * np.arange(len(side))[:, None]
    triangles = np.vstack([first + np.array([0, 2, 1]), first + np.array([1, 2, 3])])
    return replace(piece, vertices=rails.reshape(-1, 3), triangles=triangles)

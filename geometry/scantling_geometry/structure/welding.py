"""Edges moved so that the mid-surfaces of welded parts meet."""

from dataclasses import replace

import numpy as np
import shapely

from scantling_geometry.structure.contacts import Contacts, butts, tees
from scantling_geometry.structure.edges import Borders, Targets
from scantling_geometry.structure.ledger import Ledger
from scantling_geometry.structure.pieces import Piece, grown, in_frames
from scantling_geometry.structure.proximity import among, box_pairs, boxes_of, least_of_each, norm
from scantling_geometry.tolerances import WELDED_MM, WIDEST_WELD_MM
from scantling_geometry.triangles import mesh
from scantling_geometry.triangles.loops import valid
from scantling_geometry.triangles.mesh import dots
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.facets import area_vectors
from scantling_solver.graph import groups
from scantling_solver.structure.records import MEETING_MM

Gaps = dict[tuple[int, int], float]

_CORNER_SIN, _SHARP_SIN = np.sin(np.radians([4, 17]))
_HOLDING = 0.3  # Of a butted edge's length: what must land on a web for the seam to be moved to it.
_WHOLLY, _ONE_PLANE_COS = 0.9, np.cos(np.radians(1))
_WIDEST_LAP_MM = 120.0
_STILL_MM = 1e-4
_UNFOLDINGS = 12
_FADE = 4.0  # The step of a curved edge fades out over this many times its length.
_SLIT_MM = 0.2
_NOISE_MM = 0.02


def welded(pieces: list[Piece], ledger: Ledger) -> tuple[list[Piece], Gaps]:
    """The pieces with their butts and then their tees closed, and the gap between each two bodies."""
    gaps: Gaps = {}
    borders = Borders(pieces)
    contacts = butts(borders, WIDEST_WELD_MM, _WIDEST_LAP_MM)
    _list_laps(borders, contacts, ledger)
    _record(gaps, borders, contacts)
    borders = Borders(_moved(borders, contacts, ledger))

    contacts, seams = tees(borders, Targets(borders), WELDED_MM), butts(borders, MEETING_MM)
    count = len(borders.lengths)
    # An edge that runs on into a curve does not also land on it.
    keys = [each.edge * len(borders.flat) + each.other for each in (contacts, seams)]
    contacts = contacts[~among(keys[0], keys[1])]
    landed = np.bincount(contacts.edge, contacts.high - contacts.low, count)
    butted = np.bincount(seams.edge, seams.high - seams.low, count)
    contacts = contacts[(landed >= _HOLDING * np.minimum(butted, 1))[contacts.edge]]
    _record(gaps, borders, contacts)
    return _moved(borders, _with_followers(borders, contacts, seams), ledger), gaps


def gap_between(first: Piece, second: Piece, gaps: Gaps) -> float:
    return round(gaps.get((min(first.body, second.body), max(first.body, second.body)), 0.0), 2)


def _with_followers(borders: Borders, contacts: Contacts, seams: Contacts) -> Contacts:
    """Where only one plate of a seam goes to a web, the other follows it, or they would part or overlap."""
    seams = seams[
        (seams.high - seams.low > _WHOLLY)
        & ~np.isin(seams.edge, contacts.edge)
        & (np.abs(dots(borders.normals[seams.edge], borders.frames[seams.other, 3])) > _ONE_PLANE_COS)
    ]
    moving = contacts[np.abs(contacts.out).max(axis=1, initial=0) > MEETING_MM]
    if not len(seams.edge) or not len(moving.edge):
        return contacts
    boxes = borders.boxes(MEETING_MM)
    seam, row = box_pairs(boxes[seams.edge], boxes[moving.edge], (seams.other, borders.piece[moving.edge]))
    facing = dots(borders.outward[seams.edge[seam]], borders.outward[moving.edge[row]]) < -_ONE_PLANE_COS
    seam, leaders = seam[facing], moving[row[facing]]
    out = np.repeat(-leaders.out.mean(axis=1, keepdims=True), 2, axis=1)
    followers = replace(leaders, edge=seams.edge[seam], low=seams.low[seam], high=seams.high[seam], out=out)
    return contacts + followers


def _list_laps(borders: Borders, contacts: Contacts, ledger: Ledger) -> None:
    laps = contacts[(contacts.out.max(axis=1) < -WIDEST_WELD_MM)]
    laps = laps[~borders.flat[borders.piece[laps.edge]]]
    areas = -laps.out.mean(axis=1) * laps.lengths(borders)
    for rows in groups(borders.piece[laps.edge] * len(borders.flat) + laps.other):
        edge = laps.edge[rows[len(rows) // 2]]
        piece, other = borders.pieces[borders.piece[edge]], borders.pieces[laps.other[rows[0]]]
        volume = areas[rows].sum() * piece.thickness_mm
        ledger.add("simplified", "lap", [piece.part, other.part], borders.starts[edge], volume)


def _record(gaps: Gaps, borders: Borders, contacts: Contacts) -> None:
    open_ = contacts[contacts.gap > _NOISE_MM]
    bodies = np.sort([borders.body[borders.piece[open_.edge]], borders.body[open_.other]], axis=0)
    for first, second, gap in zip(*bodies.tolist(), open_.gap.tolist(), strict=True):
        gaps[first, second] = max(gaps.get((first, second), 0.0), gap)


def _wishes(borders: Borders, contacts: Contacts) -> tuple[Mask, Array, Array]:
    """Which edges have somewhere to go, and how far out and up each one's two ends must move."""
    count = len(borders.lengths)
    pair = np.unique(contacts.edge * len(borders.flat) + contacts.other, return_inverse=True)[1]
    covered = np.minimum(np.bincount(pair, contacts.high - contacts.low), 1)[pair]
    distance = np.abs(contacts.out) + np.abs(contacts.lift)
    best = least_of_each(contacts.edge, -covered.round(1), distance.max(axis=1, initial=0))
    rows = np.flatnonzero(np.isin(pair, pair[best]))
    held, out, lift = np.zeros(count, bool), np.zeros((count, 2)), np.zeros((count, 2))
    held[contacts.edge] = True
    for end, remoteness in enumerate((contacts.low, -contacts.high)):
        nearest = rows[least_of_each(contacts.edge[rows], remoteness[rows], distance[rows, end])]
        out[contacts.edge[nearest], end] = contacts.out[nearest, end]
        lift[contacts.edge[nearest], end] = contacts.lift[nearest, end]
    return held, out, lift


def _steps(borders: Borders, contacts: Contacts) -> tuple[Array, Array]:
    """How each edge's start moves within its surface, and how far out of it."""
    held, out, lift = _wishes(borders, contacts)
    before = borders.previous
    first, second, a, b = borders.outward[before], borders.outward, out[before, 1], out[:, 0]
    cosine = dots(first, second)
    sine_squared = np.maximum(1 - cosine**2, mesh.ROUNDING)
    both = (
        first * ((a - b * cosine) / sine_squared)[:, None]
        + second * ((b - a * cosine) / sine_squared)[:, None]
    )
    shares = np.maximum(held[before].astype(float) + held, 1)
    mean = (first * a[:, None] + second * b[:, None]) / shares[:, None]
    # A corner slides along the edge that stays, unless that is so oblique or so short that it would run away.
    slide = norm(both) * _SHARP_SIN <= np.maximum(np.abs(a), np.abs(b))
    # The tip of a flange that runs out on a steep shell has both its edges to keep.
    slide |= held[before] & held & (cosine < 0) & (np.minimum(a, b) >= 0)
    corner = (sine_squared > np.where(held[before] & held, _CORNER_SIN, _SHARP_SIN) ** 2) & slide
    return np.where(corner[:, None], both, mean), (lift[before, 1] + lift[:, 0]) / np.maximum(
        (lift[before, 1] != 0) * 1.0 + (lift[:, 0] != 0), 1
    )


def _moved(borders: Borders, contacts: Contacts, ledger: Ledger) -> list[Piece]:
    if not len(contacts.edge):
        return list(borders.pieces)
    steps, lifts = _steps(borders, contacts)
    bent = np.isin(np.arange(len(borders.flat)), borders.piece[np.abs(lifts) > MEETING_MM]) & borders.flat
    changed = np.unique(borders.piece[norm(steps) + np.abs(lifts) > _STILL_MM])
    points = borders.starts + steps
    moves = steps + borders.start_normals * lifts[:, None]
    found = [[piece] for piece in borders.pieces]

    flat = changed[borders.flat[changed]]
    for number, shape in zip(flat.tolist(), _polygons(borders, flat, points), strict=True):
        piece, own = borders.pieces[number], slice(*borders.firsts[number : number + 2])
        found[number] = piece.shaped(shape)
        if not found[number]:
            ledger.whole("left_out", "narrow", piece)
        elif bent[number]:
            found[number] = [each for half in found[number] for each in _bent(half, points[own], lifts[own])]
    for number in changed[~borders.flat[changed]].tolist():
        piece, own = borders.pieces[number], slice(*borders.firsts[number : number + 2])
        found[number] = _unfolded(piece, _dragged(piece, borders, own, moves[own]))
    return [piece for pieces in found for piece in pieces]


def _polygons(borders: Borders, pieces: Indices, points: Array) -> list[shapely.Geometry]:
    """The outlines through the moved points, without the slits that are left where a slot has closed."""
    edges = np.flatnonzero(np.isin(borders.piece, pieces))
    if not len(edges):
        return []
    _, firsts, ring = np.unique(borders.ring[edges], return_index=True, return_inverse=True)
    rings = shapely.linearrings(in_frames(points[edges], borders.frames[borders.piece[edges]]), indices=ring)
    shapes = shapely.polygons(rings, indices=np.searchsorted(pieces, borders.piece[edges[firsts]]))
    plain = shapely.is_valid(shapes) & np.isclose(
        shapely.area(shapes), shapely.area(shapely.convex_hull(shapes))
    )
    rest = valid(shapes[~plain])
    shapes[~plain] = grown(grown(grown(rest, _SLIT_MM), -2 * _SLIT_MM), _SLIT_MM)
    return list(valid(shapely.simplify(shapes, _NOISE_MM)))


def _bent(piece: Piece, points: Array, lifts: Array) -> list[Piece]:
    """A plane piece whose edge must leave its plane, as a curved one."""
    triangles = shapely.get_parts(
        shapely.orient_polygons(shapely.constrained_delaunay_triangles(piece.polygon))
    )
    corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3].reshape(-1, 2)
    vertices, numbers = mesh.weld(
        piece.frame[0] + corners @ piece.frame[1:3], np.arange(len(corners)).reshape(-1, 3)
    )
    nearest = norm(vertices[:, None] - points).argmin(axis=1)
    return piece.meshed(vertices + lifts[nearest, None] * piece.frame[3], numbers)


def _dragged(piece: Piece, borders: Borders, own: slice, moves: Array) -> Array:
    """The step of each vertex, given those of the border. Those close behind a moving edge follow it."""
    edges, border = np.arange(own.start, own.stop), borders.vertex[own]
    pairs = np.stack([moves, moves[borders.next[own] - own.start]], axis=1)
    moving = norm(pairs).min(axis=1) > _NOISE_MM
    edges, pairs = edges[moving], pairs[moving]
    boxes = boxes_of(
        np.stack([borders.starts[edges], borders.ends[edges]], 1), _FADE * norm(pairs).max(axis=1)
    )
    row, vertex = box_pairs(boxes, boxes_of(piece.vertices[:, None]))
    edge = edges[row]
    along = dots(piece.vertices[vertex] - borders.starts[edge], borders.tangents[edge])
    share = np.clip(along / np.maximum(borders.lengths[edge], mesh.ROUNDING), 0, 1)
    step = pairs[row, 0] + (pairs[row, 1] - pairs[row, 0]) * share[:, None]
    distance = norm(piece.vertices[vertex] - borders.at(edge, share))
    step *= np.maximum(1 - distance / np.maximum(_FADE * norm(step), mesh.ROUNDING), 0)[:, None]
    nearest = least_of_each(vertex, -norm(step))
    steps = np.zeros_like(piece.vertices)
    steps[vertex[nearest]] = step[nearest]
    # Between corners, a point of the border may slide along it as well.
    tangents = borders.tangents[own]
    straight = dots(tangents, borders.tangents[borders.previous[own]]) > mesh.SMOOTH
    steps[border] = moves + tangents * (dots(steps[border] - moves, tangents) * straight)[:, None]
    return steps


def _unfolded(piece: Piece, steps: Array) -> list[Piece]:
    """The piece with its vertices moved. A triangle that would turn over moves whole, or else is dropped."""
    before = area_vectors(piece.vertices, piece.triangles)
    for _ in range(_UNFOLDINGS):
        folded = dots(area_vectors(piece.vertices + steps, piece.triangles), before) < 0
        if not folded.any():
            return [replace(piece, vertices=piece.vertices + steps)]
        corners = piece.triangles[folded]
        leaders = corners[np.arange(len(corners)), norm(steps[corners]).argmax(axis=1)]
        steps[corners] = steps[leaders, None]
    folded = dots(area_vectors(piece.vertices + steps, piece.triangles), before) < 0
    return piece.meshed(piece.vertices + steps, piece.triangles[~folded])

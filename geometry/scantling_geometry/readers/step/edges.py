"""The loops of a STEP file's faces as polygons, where their edges are lines and arcs."""

from typing import NamedTuple

import numpy as np

from scantling_geometry.readers.placing import ANGLE_ERROR, CHORD_ERROR_MM
from scantling_geometry.readers.step.frames import directions_at, frames_at, points_at
from scantling_geometry.readers.step.table import LINKS, NAME, Table
from scantling_geometry.triangles.mesh import ROUNDING, WELD_MM
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.graph import spread

FORWARD = r".*\.T\.\)"
SENSE = r"\.[TF]\."
_MOST_CHORDS = 2000
_ON_SURFACES = rf"(?:SURFACE|SEAM|INTERSECTION)_CURVE\({NAME},#,{LINKS},\.\w+\.\)"
_LINE = rf"LINE\({NAME},#,#\)"
_TWO_POLES = rf"B_SPLINE_CURVE_WITH_KNOTS\({NAME},~,\(#,#\),.*"


class Loops(NamedTuple):
    """`corners` index `points`, loop after loop, and `loop` is that of each. Only the `plain` are right."""

    points: Array
    corners: Indices
    loop: Indices
    plain: Mask


def loops_at(table: Table, rows: Indices, unit_mm: float) -> Loops:
    of_edges, of_points = (table.are(rows, rf"{kind}_LOOP\({NAME},{LINKS}\)") for kind in ("EDGE", "POLY"))
    uses, loop = table.links(rows[of_edges])
    loop = np.flatnonzero(of_edges)[loop]
    edges, edge = np.unique(table.link(uses), return_inverse=True)
    points, chains, sizes, sound = _chains(table, edges, unit_mm)
    forward = table.are(uses, FORWARD)
    firsts, lasts = (sizes.cumsum() - sizes)[edge], (sizes.cumsum() - 1)[edge]
    begins, ends = np.where(forward, firsts, lasts), np.where(forward, lasts, firsts)
    sound = sound[edge] & table.are(uses, rf"ORIENTED_EDGE\({NAME},\*,\*,#,{SENSE}\)")
    sound &= chains[ends] == chains[begins[following(loop)]]
    use, step = spread(sizes[edge] - 1)
    corners, plain = chains[begins[use] + np.where(forward[use], step, -step)], of_edges | of_points
    plain[loop[~sound]] = False

    listed, polygon = table.links(rows[of_points])
    loop = np.concatenate([loop[use], np.flatnonzero(of_points)[polygon]])
    corners = np.concatenate([corners, len(points) + np.arange(len(listed))])
    order = np.argsort(loop, kind="stable")
    return Loops(np.vstack([points, points_at(table, listed, unit_mm)]), corners[order], loop[order], plain)


def following(loop: Indices) -> Indices:
    """The position of the next member of the same loop, for members that are sorted by loop."""
    after = np.arange(1, len(loop) + 1)
    firsts = np.flatnonzero(np.diff(loop, prepend=-1))
    after[np.roll(firsts, -1) - 1] = firsts
    return after


def _chains(table: Table, edges: Indices, unit_mm: float) -> tuple[Array, Indices, Indices, Mask]:
    """Points, the run of them along each edge, the runs' sizes, and which edges are lines or arcs."""
    vertices, ends = np.unique([table.link(edges), table.link(edges, 1)], return_inverse=True)
    ends = ends.reshape(2, -1)
    points = points_at(table, table.link(vertices), unit_mm)
    points[~table.are(vertices, rf"VERTEX_POINT\({NAME},#\)")] = np.nan
    curves = table.link(edges, 2)
    curves = np.where(table.are(curves, _ON_SURFACES), table.link(curves), curves)
    sound = _are_straight(table, curves, points[ends], unit_mm)

    arcs = np.flatnonzero(table.are(curves, rf"CIRCLE\({NAME},#,~\)"))
    closed, forward = np.equal(*ends[:, arcs]), table.are(edges[arcs], FORWARD)
    inner, counts, sound[arcs] = _arcs(table, curves[arcs], points[ends[:, arcs]], closed, forward, unit_mm)
    sizes = np.full(len(edges), 2)
    sizes[arcs] += counts
    chains, lasts = np.full(sizes.sum(), -1), sizes.cumsum() - 1
    chains[lasts - sizes + 1], chains[lasts] = ends
    chains[chains < 0] = len(points) + np.arange(len(inner))
    sound &= table.are(edges, rf"EDGE_CURVE\({NAME},#,#,#,{SENSE}\)")
    return np.vstack([points, inner]), chains, sizes, sound


def _are_straight(table: Table, curves: Indices, ends: Array, unit_mm: float) -> Mask:
    origins, seconds = points_at(table, table.link(curves), unit_mm), table.link(curves, 1)
    along = directions_at(table, table.link(seconds))
    vectors = table.are(seconds, rf"VECTOR\({NAME},#,~\)") & (table.reals(seconds, 1)[:, 0] > 0)
    along[~(table.are(curves, _LINE) & vectors)] = np.nan
    splines = table.are(curves, _TWO_POLES)
    chords = points_at(table, seconds[splines], unit_mm) - origins[splines]
    along[splines] = chords / np.linalg.norm(chords, axis=1, keepdims=True)
    off, run = np.cross(ends - origins, along), ends[1] - ends[0]
    return np.asarray((np.vecdot(off, off) < WELD_MM**2).all(axis=0) & (np.vecdot(run, run) > WELD_MM**2))


def _arcs(
    table: Table, circles: Indices, ends: Array, closed: Mask, forward: Mask, unit_mm: float
) -> tuple[Array, Indices, Mask]:
    """The points between each arc's ends, how many each has, and which arcs are sound."""
    frames, radii = frames_at(table, table.link(circles), unit_mm), table.reals(circles, 1)[:, 0] * unit_mm
    x, y, z = np.stack([frames.local(each).T for each in ends], axis=1)
    sound = (np.hypot(np.hypot(x, y) - radii, z) < WELD_MM).all(axis=0) & (radii > CHORD_ERROR_MM)
    sound &= closed | (np.linalg.norm(ends[1] - ends[0], axis=1) > WELD_MM)
    start, end = np.arctan2(y, x)
    way = np.where(forward, 1, -1)
    span = np.where(closed, 2 * np.pi, (way * (end - start)) % (2 * np.pi))
    # The kernel divides an edge evenly, to half the errors that it is given for a face.
    step = np.minimum(2 * np.arccos(1 - CHORD_ERROR_MM / 2 / radii), ANGLE_ERROR / 2)
    sound &= span / step < _MOST_CHORDS
    chords = np.where(sound, np.ceil(span / step - ROUNDING), 1).astype(np.int64).clip(1)
    arc, number = spread(chords - 1)
    angles = (start[arc] + (way * span / chords)[arc] * (number + 1))[:, None]
    own = frames.at(arc)
    return (
        own.origin + radii[arc, None] * (np.cos(angles) * own.x + np.sin(angles) * own.y),
        chords - 1,
        sound,
    )

"""Meshes of the solids, shells and lone faces of a STEP file that have plain faces only."""

import numpy as np

from scantling_geometry.model import Part
from scantling_geometry.readers.step.faces import faces_at
from scantling_geometry.readers.step.products import SHELL, SOLID
from scantling_geometry.readers.step.table import Table
from scantling_geometry.triangles import mesh
from scantling_solver.arrays import Array, Indices

_BATCH = 2000  # Bodies at a time, which bounds the memory.


def plain_parts(table: Table, bodies: Indices, unit_mm: float) -> list[Part | None]:
    """None for each body that is left to the kernel."""
    with np.errstate(all="ignore"):
        batches = (bodies[first : first + _BATCH] for first in range(0, len(bodies), _BATCH))
        return [part for batch in batches for part in _parts(table, batch, unit_mm)]


def _parts(table: Table, bodies: Indices, unit_mm: float) -> list[Part | None]:
    solid = table.are(bodies, SOLID)
    shells = np.where(solid, table.link(bodies), bodies)
    plain = ~solid | (table.are(shells, r"CLOSED_SHELL\(.*") & ~table.are(bodies, r"BREP_WITH_VOIDS\(.*"))
    lone = ~table.are(shells, SHELL)
    rows, owners = table.links(shells[~lone])
    owners = np.concatenate([np.flatnonzero(~lone)[owners], np.flatnonzero(lone)])
    order = np.argsort(owners, kind="stable")
    rows, body_of_face = np.concatenate([rows, shells[lone]])[order], owners[order]
    points, triangles, face, sound = faces_at(table, rows, unit_mm)
    plain[body_of_face[~sound]] = False
    kept = np.flatnonzero(plain[body_of_face[face]])
    if not len(kept):
        return [None] * len(bodies)
    kept = kept[np.argsort(face[kept], kind="stable")]
    body = body_of_face[face[kept]]
    points, triangles, owner = _welded(points, triangles[kept], body)
    plain[body[~mesh.not_collapsed(triangles)]] = False

    # The kernel mends a solid that leaks or is inside out, and a shell whose faces disagree.
    starts, ends = mesh.half_edges(triangles)
    there, back = np.sort((starts << 32) + ends), np.sort((ends << 32) + starts)
    plain[owner[there[1:][there[1:] == there[:-1]] >> 32]] = False
    leaky = owner[there[back.take(np.searchsorted(back, there), mode="clip") != there] >> 32]
    plain[leaky[solid[leaky]]] = False
    first_points, first_triangles = (
        np.searchsorted(each, np.arange(len(bodies) + 1)) for each in (owner, body)
    )
    volumes = np.bincount(body, mesh.cone_volumes(points, triangles, points[first_points[body]]), len(bodies))
    plain &= ~solid | (volumes > 0)

    triangles -= first_points[body, None]
    p, t = first_points.tolist(), first_triangles.tolist()
    return [
        Part(points[p[n] : p[n + 1]], triangles[t[n] : t[n + 1]], solid=closed) if fit else None
        for n, (fit, closed) in enumerate(zip(plain.tolist(), solid.tolist(), strict=True))
    ]


def _welded(points: Array, triangles: Indices, body: Indices) -> tuple[Array, Indices, Indices]:
    """As `mesh.weld` does to each body alone. Also gives the body of each point."""
    keys, triangles = np.unique((body[:, None] << 32) + triangles, return_inverse=True)
    points, owner = points[keys & 0xFFFFFFFF], keys >> 32
    firsts = np.flatnonzero(np.diff(owner, prepend=-1))
    sizes = (np.maximum.reduceat(points, firsts) - np.minimum.reduceat(points, firsts)).max(axis=1)
    tolerance = np.repeat(
        np.minimum(mesh.MERGED_MM, mesh.MERGED_SHARE * sizes), np.diff(firsts, append=len(owner))
    )
    ranks = np.empty((3, len(points)), np.int64)
    for axis, rank in zip(points.T, ranks, strict=True):
        order = np.lexsort((axis, owner))
        steps = np.diff(axis[order], prepend=-np.inf) > tolerance
        steps[firsts] = True
        rank[order] = steps.cumsum()
    distinct, which = mesh.distinct_rows(ranks[::-1].T)
    return points[distinct], which[triangles].reshape(-1, 3), owner[distinct]

"""Loose triangles as one surface that faces outward, and the edges at which it is open."""

from dataclasses import dataclass

import numpy as np

from scantling_geometry.hullform.cracks import Cracks, find_cracks
from scantling_geometry.model import Part
from scantling_geometry.triangles.mesh import (
    WELD_MM,
    agreeing,
    free_sides,
    sides,
    turned_over,
    unit,
    wound_alike,
)
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.facets import area_vectors, areas
from scantling_solver.notes import Notes

_HAIRLINE_MM = 0.1  # A narrower crack is rounding, and is not worth a word.


@dataclass(frozen=True, eq=False)
class Skin:
    """The triangles facing the sea, and each edge that is free or where faces branch, as its face runs.

    `strips` are the corners of the triangles that close its cracks.
    """

    surface: Part
    free: Indices
    strips: Array
    notes: Notes


def _across_seams(count: int, patches: Indices, agreement: Array) -> tuple[Mask, Indices]:
    """Turn patches to agree, trusting the longest seams first."""
    if not len(patches):
        return agreeing(count, np.empty((0, 2), np.int64), np.empty(0, bool))
    # Not before, as a closed form has no seams and SciPy is slow to import.
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import minimum_spanning_tree

    votes = coo_array((agreement, tuple(np.sort(patches, axis=1).T)), shape=(count, count)).tocsr()
    pairs = np.column_stack(minimum_spanning_tree(-abs(votes)).nonzero()).astype(np.int64)
    return agreeing(count, pairs, np.array([votes[a, b] < 0 for a, b in np.sort(pairs, axis=1)], dtype=bool))


def _across_open_deck(cracks: Cracks, vertices: Array) -> Mask:
    """Towards a sharp stem the deck's two edges come as close as a crack's, but are not worth a word."""
    _, centre, middle = (vertices.min(axis=0) + vertices.max(axis=0)) / 2
    own, across = cracks.own.mean(axis=1), cracks.across.mean(axis=1)
    run = np.abs(cracks.own[:, 1] - cracks.own[:, 0])
    opposite = (own[:, 1] - centre) * (across[:, 1] - centre) < 0
    return np.asarray(opposite & (own[:, 2] > middle) & (run[:, 0] > run[:, 2]))


def outward_shell(surface: Part, crack_mm: float) -> Skin:
    vertices, (triangles, patch) = surface.vertices, wound_alike(surface.triangles)
    free = free_sides(triangles)
    ends = sides(triangles)[free]
    cracks = find_cracks(vertices, ends, crack_mm)
    runs = unit(vertices[ends[:, 1]] - vertices[ends[:, 0]])
    # Faces that agree run along their common edge in opposite directions.
    agreement = -np.vecdot(cracks.own[:, 1] - cracks.own[:, 0], runs[cracks.other])
    patches = patch[free // 3][np.column_stack([cracks.edge, cracks.other])]
    turn, body = _across_seams(int(patch.max()) + 1, patches, agreement)
    body = body[patch]

    # Measured down from a level above the deck, a shell that faces outward has a positive volume.
    depth = vertices[triangles, 2].mean(axis=1) - vertices[:, 2].max()
    volumes = depth * area_vectors(vertices, triangles)[:, 2] * np.where(turn[patch], -1, 1)
    turn = turn[patch] != (np.bincount(body, volumes) < 0)[body]
    shell = Part(vertices, turned_over(triangles, turn), solid=False)
    strips, notes = cracks.strips(turn[free // 3]), Notes()
    widths = np.where(_across_open_deck(cracks, vertices)[:, None], 0.0, cracks.widths)
    if widths.max(initial=0) > _HAIRLINE_MM:
        x, y, z = (cracks.own.reshape(-1, 3)[widths.argmax()] / 1000).tolist()
        notes = notes.assume(
            "hull.cracks", width_mm=float(widths.max()), x_m=x, y_m=y, z_m=z, limit_mm=crack_mm
        )
    still_free = turned_over(ends, turn[free // 3])[~cracks.closed]
    return Skin(shell, still_free, strips[areas(strips) > WELD_MM**2], notes)

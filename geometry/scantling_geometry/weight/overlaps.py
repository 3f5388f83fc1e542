"""Each lump less the steel that it shares with those before it."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from scantling_geometry.model import Part
from scantling_geometry.structure.proximity import box_pairs
from scantling_geometry.triangles.bodies import part_of
from scantling_geometry.triangles.copies import DECIMALS, firsts_of, same_rows
from scantling_geometry.weight.convex import Neighbours, shared_steel
from scantling_geometry.weight.lumps import DUST_MM3, EndFaces, Lumps, Shapes
from scantling_solver.arrays import Array, Indices
from scantling_solver.graph import groups

# Bodies whose boxes overlap by less than this only touch, to the precision of a mesh file.
_TOUCHING_MM = 0.005
_NOTHING_LEFT = 1e-9  # Of a lump's volume.
_TRIANGLES_AT_ONCE = 8000


@dataclass(frozen=True, eq=False)
class OwnSteel:
    """The `lumps` that keep any steel, with its volumes and centres, and all the `ends` that bound it."""

    lumps: Lumps
    volumes: Array
    centres: Array
    ends: list[EndFaces]


def without_overlaps(shapes: Shapes, lumps: Lumps, progress: Callable[[int, int], None]) -> OwnSteel:
    """Lumps that have the same neighbours in the same places are one job, which is done once."""
    own, other = _near(shapes, lumps)
    steps, count = lumps.offset[other] - lumps.offset[own], len(lumps.shape)
    firsts = np.searchsorted(own, np.arange(count + 1))
    around = same_rows(np.column_stack([lumps.shape[other], steps.round(DECIMALS) + 0.0]), firsts)
    leaders, job_of = np.unique(
        firsts_of(zip(lumps.shape.tolist(), around.tolist(), strict=True)), return_inverse=True
    )
    led = leaders[job_of[own]] == own
    job, other, steps, shape = job_of[own[led]], lumps.shape[other[led]], steps[led], lumps.shape[leaders]

    solids, centres = shapes.stack, shapes.centres
    neighbours = Neighbours.of(solids, shape[job], other, steps)
    hard = shapes.volumes[shape] <= DUST_MM3
    hard[job[~neighbours.apart & ~neighbours.convex]] = True
    rows, added, taken = np.flatnonzero(~neighbours.apart & ~hard[job]), np.zeros((len(leaders), 4)), []
    work = np.bincount(job[rows], np.diff(solids.first_triangle)[shape[job[rows]]], len(leaders)).cumsum()
    for batch in (rows[each] for each in groups(work[job[rows]] // _TRIANGLES_AT_ONCE)):
        first, last = job[batch[[0, -1]]].tolist()
        progress(first, 2 * len(leaders))
        chunks, tangled = shared_steel(solids, centres, neighbours, batch, job[batch] - first)
        hard[tangled + first] = True
        added[first : last + 1] = chunks.moments(last + 1 - first)
        chunks = chunks.facing_along()
        order = np.argsort(chunks.of.astype(np.int32), kind="stable")
        taken.append((chunks.corners.transpose(2, 0, 1)[order], chunks.of[order] + first))

    added[hard] = 0.0
    rows = np.flatnonzero(~neighbours.apart & hard[job])
    cut, left = np.unique(job[rows]), []
    for own in (rows[each] for each in groups(job[rows])):
        progress(len(leaders) + int(job[own[0]]), 2 * len(leaders))
        left.append(_less(shapes, int(shape[job[own[0]]]), other[own], steps[own]))
    shape[cut] = shapes.add(left)

    volumes = shapes.volumes[shape] + added[:, 0]
    kept = (volumes > np.maximum(DUST_MM3, _NOTHING_LEFT * shapes.volumes[shape]))[job_of]
    lumps, job_of = replace(lumps, shape=shape[job_of])[kept], job_of[kept]
    middles = shapes.centres[lumps.shape] + lumps.offset
    clipped = replace(lumps, shape=job_of, offset=middles)[~hard[job_of]]
    clipped = clipped[np.argsort(clipped.shape, kind="stable")]
    ends = shapes.ends(lumps)
    for corners, of in (each for each in taken if len(each[1])):
        own_lumps = clipped[np.arange(*np.searchsorted(clipped.shape, [of[0], of[-1] + 1]))]
        ends.append(EndFaces.of(corners, of, own_lumps))
    return OwnSteel(lumps, volumes[job_of], middles + added[job_of, 1:] / volumes[job_of, None], ends)


def _less(shapes: Shapes, shape: int, others: Indices, steps: Array) -> Part:
    body = shapes.body(shape)
    for other, step in zip(others.tolist(), steps.tolist(), strict=True):
        body = body - (shapes.body(other).translate(step) if any(step) else shapes.body(other))
        # Asking evaluates the result. Left lazy, Manifold would first unite the large neighbours.
        if body.is_empty():
            break
    return part_of(body)


def _near(shapes: Shapes, lumps: Lumps) -> tuple[Indices, Indices]:
    """Each lump and an earlier one whose box overlaps its own, in order of both."""
    boxes = shapes.boxes[lumps.shape] + lumps.offset[:, None]
    boxes += np.array([[_TOUCHING_MM / 2], [-_TOUCHING_MM / 2]])
    real = np.flatnonzero((boxes[:, 0] < boxes[:, 1]).all(axis=1))
    boxes = boxes[real]
    own, other = real[box_pairs(boxes, boxes)]
    keys = np.sort((own * len(lumps.shape) + other)[other < own])
    return np.divmod(keys, len(lumps.shape))

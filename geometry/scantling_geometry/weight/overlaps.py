"""Each lump less the steel that it shares with those before it."""

from collections.abc import Callable

import numpy as np

from scantling_geometry.structure.proximity import box_pairs
from scantling_geometry.triangles.bodies import part_of
from scantling_geometry.triangles.copies import firsts_of, same_rows
from scantling_geometry.weight.lumps import DECIMALS, Lumps, Shapes
from scantling_solver.arrays import Indices

# Bodies whose boxes overlap by less than this only touch, to the precision of a mesh file.
_TOUCHING_MM = 0.005
_SAME_VOLUME = 1e-12


def without_overlaps(shapes: Shapes, lumps: Lumps, progress: Callable[[int, int], None]) -> Lumps:
    """Lumps that have the same neighbours in the same places are cut once."""
    own, other = _near(shapes, lumps)
    cut, firsts = np.unique(own, return_index=True)
    firsts, steps = np.append(firsts, len(own)), lumps.offset[other] - lumps.offset[own]
    around = same_rows(np.column_stack([lumps.shape[other], steps.round(DECIMALS) + 0.0]), firsts)
    alike = firsts_of(zip(lumps.shape[cut].tolist(), around.tolist(), strict=True))
    leaders, which = np.unique(alike, return_inverse=True)

    left, changed = [], np.zeros(len(leaders), bool)
    moved, neighbours = steps.any(axis=1).tolist(), lumps.shape[other].tolist()
    for done, leader in enumerate(leaders.tolist()):
        progress(done, len(leaders))
        shape = int(lumps.shape[cut[leader]])
        body = shapes.body(shape)
        for row in range(firsts[leader], firsts[leader + 1]):
            neighbour = shapes.body(neighbours[row])
            body = body - (neighbour.translate(steps[row]) if moved[row] else neighbour)
            # Asking evaluates the result. Left lazy, Manifold would first unite the large neighbours.
            if body.is_empty():
                break
        if abs(body.volume() - shapes.volumes[shape]) > _SAME_VOLUME * abs(shapes.volumes[shape]):
            changed[done] = True
            left.append(part_of(body))
    results, shape_of = lumps.shape[cut[leaders]], lumps.shape.copy()
    results[changed] = shapes.add(left)
    shape_of[cut] = results[which]
    return Lumps(lumps.part, shape_of, lumps.offset, lumps.is_image)


def _near(shapes: Shapes, lumps: Lumps) -> tuple[Indices, Indices]:
    """Each lump and an earlier one whose box overlaps its own, in order of both."""
    boxes = shapes.boxes[lumps.shape] + lumps.offset[:, None]
    boxes += np.array([[_TOUCHING_MM / 2], [-_TOUCHING_MM / 2]])
    real = np.flatnonzero((boxes[:, 0] < boxes[:, 1]).all(axis=1))
    boxes = boxes[real]
    own, other = real[box_pairs(boxes, boxes)]
    keys = np.sort((own * len(lumps.shape) + other)[other < own])
    return np.divmod(keys, len(lumps.shape))

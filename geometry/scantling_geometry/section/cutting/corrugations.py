"""Know a corrugated transverse bulkhead by its flanges, which alternate between two planes."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

import numpy as np
import shapely

from scantling_solver.arrays import Array, Indices
from scantling_solver.graph import groups

DEEPEST_MM = 2500.0
NARROWEST_FLANGE_MM = 80.0
# Of their outline: each row of flanges reaches across so much of it, and covers so much.
LEAST_SPREAD, LEAST_COVER, MOST_OVERLAP = 0.5, 0.15, 0.2


def corrugated_bulkheads(low: Array, high: Array) -> Iterator[tuple[Indices, shapely.Geometry]]:
    """Among transverse plates with these corners: the flanges of each bulkhead, and its outline."""
    size = (high - low)[:, 1:]
    strips = np.flatnonzero(
        (size.max(axis=1) > 2 * size.min(axis=1)) & (size.min(axis=1) > NARROWEST_FLANGE_MM)
    )
    planes = [strips[plane] for plane in groups(np.round(low[strips, 0] / 10 + 0.123).astype(np.int64))]
    planes = [plane for plane in planes if len(plane) > 1]
    # Like frames are compared once.
    boxes = [tuple(map(tuple, np.hstack([low[plane, 1:], high[plane, 1:]]).tolist())) for plane in planes]
    seen = cache(lambda corners: shapely.union_all(shapely.box(*np.transpose(corners))))
    interleaved = cache(lambda aft, fore: _interleaved(seen(aft), seen(fore)))
    taken: set[int] = set()
    for aft, plane in enumerate(planes):
        for fore in range(aft + 1, len(planes)):
            if aft in taken or low[planes[fore][0], 0] - low[plane[0], 0] > DEEPEST_MM:
                break
            if fore not in taken and (outline := interleaved(boxes[aft], boxes[fore])):
                taken |= {aft, fore}
                flanges = np.concatenate([plane, planes[fore]])
                # A web may lead from the last flange to the shell.
                yield flanges, outline.buffer(size[flanges].min(axis=1).max(), join_style="mitre")


def _interleaved(aft: shapely.Geometry, fore: shapely.Geometry) -> shapely.Geometry | None:
    """The outline round both, if each reaches across most of it and fills the other's spaces."""
    if aft.intersection(fore).area > MOST_OVERLAP * min(aft.area, fore.area):
        return None
    outline = shapely.union(aft, fore).convex_hull
    spread = all(
        side.convex_hull.area > LEAST_SPREAD * outline.area and side.area > LEAST_COVER * outline.area
        for side in (aft, fore)
    )
    return outline if spread else None

"""What may join the structure above a row of large openings to the hull below it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
import shapely

from scantling_geometry.section.cutting.cut import Frame
from scantling_geometry.section.cutting.edges import Loose
from scantling_geometry.section.cutting.ends import Ends
from scantling_solver.arrays import Array
from scantling_solver.graph import groups

ONE_POST_MM = 1000.0  # Edges this near along the ship are those of one post, with its rounded corners.
UPRIGHT = 2.0  # Height over width and length.


def posts_near(ends: Ends, x: float) -> Callable[[], tuple[Frame, ...]]:
    """The edges at which plating stops and the outlines of upright parts, seen from ahead.

    Few sections need them, so they are drawn only when the result is called.
    """
    patches, reach = ends.patches, ends.patches.section_size
    edges = ends.open.where(lambda edges: np.abs(edges.middles[:, 0] - x) < reach + edges.run)
    near = np.abs(patches.part_low[:, 0] - x) < reach
    return partial(_posts, edges, patches.part_low[near], patches.part_high[near], x, reach)


def _posts(loose: Loose, low: Array, high: Array, x: float, reach: float) -> tuple[Frame, ...]:
    edges = loose.in_bits()
    edges = edges[np.abs(edges.middles[:, 0] - x) < reach]
    upright = (high - low)[:, 2] > UPRIGHT * (high - low)[:, :2].max(axis=1)
    boxes = shapely.box(*low[upright, 1:].T, *(high[upright, 1:] + 1e-3).T)
    shapes = np.concatenate([shapely.linestrings(edges.ends[..., 1:]), boxes])
    offsets = np.concatenate([edges.middles[:, 0], low[upright, 0]]) - x
    return tuple(
        Frame(x + float(offsets[own].mean()), shapely.geometrycollections(shapes[own]))
        for own in groups(np.floor(offsets / ONE_POST_MM).astype(np.int64))
    )

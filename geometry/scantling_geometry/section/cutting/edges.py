"""The borders of a model's faces, whole and in bits."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from scantling_geometry.section.cutting.patches import Patches
from scantling_geometry.triangles import mesh
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.graph import spread

EDGE_BIT_MM = 100.0
IN_LINE = np.cos(np.radians(45))
_NEXT = np.array([1, 2, 0])


@dataclass(frozen=True, eq=False)
class Edges:
    """Borders of faces. `outward` is the unit vector in the face that leaves it there."""

    ends: Array
    normals: Array
    outward: Array
    patch: Indices

    def __len__(self) -> int:
        return len(self.patch)

    def __getitem__(self, chosen: Mask | Indices) -> Edges:
        rows = np.flatnonzero(chosen) if chosen.dtype == bool else chosen
        return Edges(*(array.take(rows, axis=0) for array in self.arrays))

    def __add__(self, other: Edges) -> Edges:
        return Edges(*map(np.concatenate, zip(self.arrays, other.arrays, strict=True)))

    @classmethod
    def of(cls, patches: Patches, sides: Indices) -> Edges:
        """From the numbers of triangles' sides."""
        triangles, corners = sides // 3, patches.slicer.triangles
        nodes = corners.take(np.column_stack([sides, 3 * triangles + _NEXT.take(sides - 3 * triangles)]))
        ends, normals = patches.slicer.vertices.take(nodes, axis=0), patches.normals.take(triangles, axis=0)
        outward = mesh.unit(np.cross(ends[:, 1] - ends[:, 0], normals))
        return cls(ends, normals, outward, patches.of.take(triangles))

    @property
    def arrays(self) -> tuple[Any, ...]:
        return self.ends, self.normals, self.outward, self.patch

    @cached_property
    def middles(self) -> Array:
        return (self.ends[:, 0] + self.ends[:, 1]) / 2

    @cached_property
    def way(self) -> Array:
        return np.asarray(np.sign(self.outward[:, 0]))

    @property
    def x_range(self) -> tuple[Array, Array]:
        first, second = self.ends[..., 0].T
        return np.minimum(first, second), np.maximum(first, second)

    @cached_property
    def run(self) -> Array:
        """From the middle to either end, along the ship."""
        return np.asarray(np.abs(self.ends[:, 1, 0] - self.ends[:, 0, 0]) / 2)

    def in_bits(self) -> tuple[Edges, Indices]:
        """The bits, and the edge that each is of."""
        ends, whole = subdivided(self.ends, EDGE_BIT_MM)
        return Edges(ends, self.normals[whole], self.outward[whole], self.patch[whole]), whole

    def parallel(self, normals: Array, patches: Patches) -> Mask:
        """Whether the face of each is in line with a face that has this normal."""
        cosine = mesh.dots(normals, self.normals)
        return np.asarray(np.where(patches.solid[self.patch], cosine, np.abs(cosine)) > IN_LINE)

    def offsets(self, points: Array, normals: Array) -> tuple[Array, Array]:
        """How far each lies beside its point's line along the ship, and off the plane of the point's face."""
        to_ends, across = [self.ends[:, end] - points for end in (0, 1)], tangents(normals)
        first, last = (mesh.dots(to_end[:, 1:], across) for to_end in to_ends)
        off = np.minimum(*(np.abs(mesh.dots(to_end, normals)) for to_end in to_ends))
        return np.maximum(np.minimum(first, last), -np.maximum(first, last)), off


@dataclass(frozen=True, eq=False)
class Loose:
    """Edges that nothing carries on: `bits` of some, and others `whole`, which are divided when needed."""

    bits: Edges
    whole: Edges

    def where(self, chosen: Callable[[Edges], Mask]) -> Loose:
        return Loose(self.bits[chosen(self.bits)], self.whole[chosen(self.whole)])

    def in_bits(self) -> Edges:
        return self.bits + self.whole.in_bits()[0]

    @property
    def patch(self) -> Indices:
        return np.append(self.bits.patch, self.whole.patch)


def tangents(normals: Array) -> Array:
    """The direction, as (y, z), in which a transverse plane cuts each face."""
    return mesh.unit(normals[..., :0:-1] * (1, -1))


def subdivided(lines: Array, longest: float) -> tuple[Array, Indices]:
    """Lines, each a pair of points, in equal bits; and the line that each bit came from."""
    steps = lines[:, 1] - lines[:, 0]
    counts = np.maximum(np.ceil(mesh.norms(steps) / longest), 1).astype(np.int64)
    whole, rank = spread(counts)
    shares = (rank[:, None] + [0, 1]) / counts[whole, None]
    return lines[whole, :1] + shares[..., None] * steps[whole, None], whole

"""Lines and polygons in a plane, in mm."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np

from scantling_solver.arrays import Array
from scantling_solver.section.members import Point

if TYPE_CHECKING:
    from scantling_solver.structure.records import Position

Ring = tuple[Point, ...]
Segment = tuple[Point, Point]
Direction = Literal["vertical", "horizontal", "inclined"]

# A member this far off the vertical or the horizontal still counts as running that way.
SKEW = math.sin(math.radians(15))


@dataclass(frozen=True)
class Patch:
    """A plane polygon: an anticlockwise outline, and holes."""

    outline: Ring
    holes: tuple[Ring, ...] = ()

    @property
    def area_mm2(self) -> float:
        return ring_area(self.outline) - sum(map(ring_area, self.holes))

    @property
    def low(self) -> Point:
        return (min(a for a, _ in self.outline), min(b for _, b in self.outline))

    @property
    def high(self) -> Point:
        return (max(a for a, _ in self.outline), max(b for _, b in self.outline))


def ring_area(ring: Ring) -> float:
    a, b = (np.array(ring) - ring[0]).T
    return abs(float(a @ np.roll(b, -1) - b @ np.roll(a, -1))) / 2


@dataclass(frozen=True)
class Line:
    """A straight line on the plating."""

    start: Point
    end: Point

    @property
    def length_mm(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def tangent(self) -> Point:
        length = self.length_mm
        return ((self.end[0] - self.start[0]) / length, (self.end[1] - self.start[1]) / length)

    @property
    def direction(self) -> Direction:
        dy, dz = self.tangent
        return "vertical" if abs(dy) <= SKEW else "horizontal" if abs(dz) <= SKEW else "inclined"

    def point(self, along_mm: float, left_mm: float = 0.0) -> Point:
        """The point so far from the start, and so far anticlockwise of the line."""
        dy, dz = self.tangent
        return (self.start[0] + along_mm * dy - left_mm * dz, self.start[1] + along_mm * dz + left_mm * dy)

    def locate(self, point: Point) -> Point:
        """The inverse of `point`."""
        dy, dz = self.tangent
        y, z = point[0] - self.start[0], point[1] - self.start[1]
        return (y * dy + z * dz, z * dy - y * dz)


@dataclass(frozen=True)
class Placement:
    """Where a plane lies in the ship: the point (0, 0), and unit vectors along its coordinates."""

    origin: Position
    u: Position = (0.0, 1.0, 0.0)
    v: Position = (0.0, 0.0, 1.0)

    @property
    def normal(self) -> Array:
        (a, b, c), (d, e, f) = self.u, self.v  # np.cross takes far longer over one vector.
        return np.array([b * f - c * e, c * d - a * f, a * e - b * d])

    def position(self, point: Point, out_mm: float = 0.0) -> Position:
        """In the ship's axes, so far from the plane along its normal."""
        x, y, z = (self.origin + np.array([*point, out_mm]) @ (self.u, self.v, self.normal)).tolist()
        return (x, y, z)

    def local(self, positions: Array) -> Array:
        """The inverse of `position`: u, v and the distance along the normal."""
        return np.asarray((positions - self.origin) @ np.array([self.u, self.v, self.normal]).T)


@dataclass(frozen=True)
class Development(Placement):
    """Curved plating laid flat on its chord.

    `along_u` and `along_v` describe the two cuts through its middle, as rows of the developed coordinate,
    that on the chord, and the height above the middle.
    """

    along_u: tuple[Position, ...] = ()
    along_v: tuple[Position, ...] = ()

    def position(self, point: Point, out_mm: float = 0.0) -> Position:
        (u, first), (v, second) = (
            _looked_up(cut, 0, np.array(at))
            for cut, at in zip((self.along_u, self.along_v), point, strict=True)
        )
        return super().position((float(u), float(v)), out_mm + float(first + second))

    def local(self, positions: Array) -> Array:
        flat = super().local(positions)
        (u, first), (v, second) = (
            _looked_up(cut, 1, flat[..., k]) for k, cut in enumerate((self.along_u, self.along_v))
        )
        return np.stack([u, v, flat[..., 2] - first - second], axis=-1)


def _looked_up(cut: tuple[Position, ...], known: int, at: Array) -> tuple[Array, Array]:
    """The other coordinate, and the height. Beyond its ends the cut runs on along the chord."""
    table = np.array(cut).T
    return at + np.interp(at, table[known], table[1 - known] - table[known]), np.interp(
        at, table[known], table[2]
    )

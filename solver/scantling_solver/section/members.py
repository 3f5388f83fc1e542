"""A hull section as plates and stiffeners, in N and mm, y to port and z up."""

from __future__ import annotations  # A saved section is read by its fields' annotations as text.

import math
from dataclasses import dataclass
from itertools import pairwise

from scantling_solver.section.profile import Profile
from scantling_solver.steel import STEEL_MODULUS_MPA

Point = tuple[float, float]
Quad = tuple[Point, Point, Point, Point]


def strip(start: Point, end: Point, thickness_mm: float) -> Quad:
    """Corners, anticlockwise, of the rectangle around a centre line."""
    (y0, z0), (y1, z1) = start, end
    scale = thickness_mm / 2 / math.dist(start, end)
    dy, dz = -(z1 - z0) * scale, (y1 - y0) * scale
    return (y0 - dy, z0 - dz), (y1 - dy, z1 - dz), (y1 + dy, z1 + dz), (y0 + dy, z0 + dz)


def _between(a: Point, b: Point, share: float) -> Point:
    return (a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]))


@dataclass(frozen=True)
class Plate:
    """A strake, or the piece of one between junctions, knuckles and seams.

    `path` is its centre line: two points if it is flat, more if it is curved. Plates meet only at
    their ends, where they share the very same point. `span_mm` is the distance between the
    transverse members that support it: the frame spacing of a transversely framed panel.
    Thicknesses are as built; `corrosion_mm` is the whole corrosion addition. `buried_mm` is how
    much of the centre line, at its start and at its end, lies inside a plate that it abuts.
    `modulus_mpa` is None where it is the section's.
    """

    name: str
    path: tuple[Point, ...]
    thickness_mm: float
    yield_mpa: float
    span_mm: float
    corrosion_mm: float = 0.0
    part: str = ""
    buried_mm: tuple[float, float] = (0.0, 0.0)
    modulus_mpa: float | None = None

    @property
    def width_mm(self) -> float:
        path = self.path
        return math.dist(*path) if len(path) == 2 else sum(map(math.dist, path, path[1:]))

    @property
    def area_mm2(self) -> float:
        return max(self.width_mm - sum(self.buried_mm), 0.0) * self.thickness_mm

    @property
    def curved(self) -> bool:
        return len(self.path) > 2

    def rectangles(self) -> tuple[Quad, ...]:
        """The plate's own steel, which is none if it is all buried."""
        return tuple([strip(a, b, self.thickness_mm) for a, b in self.centre_lines()])

    def centre_lines(self) -> list[tuple[Point, Point]]:
        """Those of its `rectangles`."""
        if self.buried_mm == (0.0, 0.0):
            return list(pairwise(self.path))
        lines = []
        start, stop = self.buried_mm[0], self.width_mm - self.buried_mm[1]
        for a, b in pairwise(self.path):
            length = math.dist(a, b)
            low, high = max(start, 0.0) / length, min(stop, length) / length
            if high - low > 1e-9:
                lines.append((_between(a, b, low), _between(a, b, high)))
            start, stop = start - length, stop - length
        return lines


@dataclass(frozen=True)
class Stiffener:
    """A longitudinal, standing on the nearest plate.

    The root (`y_mm`, `z_mm`) is where the web's centre line meets the plate's face. `angle_deg`
    points from root to tip, anticlockwise from +y, so 90 is up. A one-sided flange turns
    anticlockwise from the web if `flange_side` is 1, and clockwise if it is -1.
    The root of a hat, trough or box is midway between its legs, and `angle_deg` points to its crown.
    One that is not `continuous` divides its panel but carries no load.
    `modulus_mpa` is None where it is the section's.
    """

    name: str
    profile: Profile
    y_mm: float
    z_mm: float
    angle_deg: float
    yield_mpa: float
    span_mm: float
    flange_side: int = 1
    corrosion_mm: float = 0.0
    continuous: bool = True
    part: str = ""
    modulus_mpa: float | None = None

    @property
    def root(self) -> Point:
        return (self.y_mm, self.z_mm)

    def point(self, along_mm: float, across_mm: float = 0.0) -> Point:
        """The point so far up the web, and so far towards the flange's side."""
        angle = math.radians(self.angle_deg)
        cos, sin, across = math.cos(angle), math.sin(angle), across_mm * self.flange_side
        return (self.y_mm + along_mm * cos - across * sin, self.z_mm + along_mm * sin + across * cos)

    @property
    def roots(self) -> tuple[Point, ...]:
        """Where each web meets the plate's face."""
        half = self.profile.base_width_mm / 2
        return (self.point(0, -half), self.point(0, half)) if half else (self.root,)

    @property
    def web_middle(self) -> Point:
        """A point in the steel, half-way up the web or one of the legs."""
        height = self.profile.web_height_mm / 2
        return self.point(height, self.profile.leg_offset_mm(height))

    def rectangles(self) -> tuple[Quad, ...]:
        """The web or the legs, then any feet, then the flange if there is one."""
        profile, point = self.profile, self.point
        thickness, flange, width = (
            profile.web_thickness_mm,
            profile.flange_thickness_mm,
            profile.flange_width_mm,
        )
        closed = profile.closed
        quads = self._legs() if closed else [strip(self.root, point(profile.height_mm - flange), thickness)]
        if width and flange:
            level, heel = (
                profile.height_mm - flange / 2,
                -(width if closed or profile.kind == "tee" else thickness) / 2,
            )
            quads.append(strip(point(level, heel), point(level, heel + width), flange))
        return tuple(quads)

    def _legs(self) -> list[Quad]:
        profile = self.profile
        height, thickness, half = profile.web_height_mm, profile.web_thickness_mm, profile.base_width_mm / 2
        lines = [((0.0, half), (height, profile.leg_offset_mm(height)))]
        if profile.foot_area_mm2:
            heel = half + math.copysign(thickness / 2, profile.foot_width_mm)
            lines.append(((thickness / 2, heel), (thickness / 2, half + profile.foot_width_mm)))
        return [
            strip(self.point(a[0], side * a[1]), self.point(b[0], side * b[1]), thickness)
            for a, b in lines
            for side in (-1, 1)
        ]


@dataclass(frozen=True)
class Opening:
    """A hole in the cut, such as a manhole: a gap between the ends of two plates, with no strength."""

    start: Point
    end: Point


@dataclass(frozen=True)
class Section:
    """Both sides of the ship at one station. `span_mm` is the usual distance between web frames."""

    plates: tuple[Plate, ...]
    stiffeners: tuple[Stiffener, ...]
    span_mm: float
    station_mm: float = 0.0
    modulus_mpa: float = STEEL_MODULUS_MPA
    openings: tuple[Opening, ...] = ()

    @property
    def members(self) -> tuple[Plate | Stiffener, ...]:
        return (*self.plates, *self.stiffeners)

    def modulus_of(self, member: Plate | Stiffener) -> float:
        return self.modulus_mpa if member.modulus_mpa is None else member.modulus_mpa

    def modular_ratio(self, member: Plate | Stiffener) -> float:
        """What a member's area is scaled by in the transformed section (CSR Pt 1 Ch 5 Sec 1 [1.2])."""
        return self.modulus_of(member) / self.modulus_mpa

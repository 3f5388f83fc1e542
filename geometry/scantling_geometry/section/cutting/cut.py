"""What a transverse plane finds in a model, as (y, z) in mm."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from scantling_geometry.model import Label, Region
from scantling_geometry.planar.areas import thickened_line
from scantling_geometry.section.cutting.drift import Drift
from scantling_solver.notes import Message, Notes

# Recognition looks no further for what supports a member.
FRAMES_EACH_WAY = 24


@dataclass(frozen=True, eq=False)
class Trace:
    """The line along which the plane cuts a sheet."""

    line: LineString
    thickness_mm: float
    label: Label = field(default_factory=Label)


def thickened(trace: Trace) -> list[Region]:
    return [Region(polygon, trace.label) for polygon in thickened_line(trace.line, trace.thickness_mm)]


@dataclass(frozen=True, eq=False)
class Frame:
    """The transverse steel at one position along the ship, seen from ahead."""

    x_mm: float
    footprint: BaseGeometry


@dataclass(frozen=True, eq=False)
class Leftover:
    """Steel in the cut that does not count towards the section, and why.

    It is a `member` if it would count but for its length, its name or the user's word.
    """

    polygon: Polygon
    reason: Message
    label: Label = field(default_factory=Label)
    member: bool = False

    @property
    def part(self) -> str:
        return self.label.name


@dataclass(frozen=True, eq=False)
class Cut:
    """The longitudinal steel at a station. Regions may overlap or stand slightly apart.

    `openings` is the steel that manholes and scallops take out of members here, which is there
    just aft and just forward. `frames` are the nearest `FRAMES_EACH_WAY` on both sides,
    in order of x. `ends_mm` is the model's extent along the ship, or None for a drawing.
    `unproven` are regions that end one way and run out of the model the other way. `posts` gives
    the upright parts and the ends of openings near the cut. A prism has no `drift`.
    """

    station_mm: float
    regions: tuple[Region, ...] = ()
    traces: tuple[Trace, ...] = ()
    openings: tuple[Region, ...] = ()
    frames: tuple[Frame, ...] = ()
    left_out: tuple[Leftover, ...] = ()
    ends_mm: tuple[float, float] | None = None
    notes: Notes = field(default_factory=Notes)
    unproven: tuple[Region, ...] = ()
    posts: Callable[[], tuple[Frame, ...]] = tuple
    drift: Drift | None = None

"""A section with what the rules ask about it, each worked out once and only if asked."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from scantling_solver.rules.hull.places import GREATEST_CAMBER, Place, enclosed, middle, places, slope_deg
from scantling_solver.rules.hull.shear_flow import ShearFlow, shear_flow
from scantling_solver.section.arcs import Curves
from scantling_solver.section.materials import foreign_members
from scantling_solver.section.members import Section, Stiffener
from scantling_solver.section.panels import Panel, PanelEnd, outside, panels, sides, standing_on
from scantling_solver.section.profile import Profile
from scantling_solver.section.properties import Properties, properties
from scantling_solver.section.scantlings import net

# A given breadth or depth this close to the section's describes the same ship.
SAME_SIZE = 0.05
_FLAT_DEG = 10.0


@dataclass(frozen=True, eq=False)
class Longitudinal:
    """A stiffener with the panels on each side of it, which start at its support, or at a hat's two."""

    stiffener: Stiffener
    support: PanelEnd
    panels: tuple[Panel, ...]
    place: Place

    @property
    def spacing_mm(self) -> float:
        return sum(panel.width_mm for panel in self.panels) / 2 + self.stiffener.profile.base_width_mm

    @property
    def plate_thickness_mm(self) -> float:
        return self.mean(panel.thickness_mm for panel in self.panels)

    def mean(self, values: Iterable[float]) -> float:
        """Of a value for each panel, by width."""
        widths = [panel.width_mm for panel in self.panels]
        return float(sum([value * width for value, width in zip(values, widths, strict=True)]) / sum(widths))

    def with_profile(self, profile: Profile) -> Longitudinal:
        return replace(self, stiffener=replace(self.stiffener, profile=profile))

    @property
    def label(self) -> str:
        return f"{self.stiffener.name} {self.stiffener.profile.label}"


@dataclass(frozen=True, eq=False)
class Hull:
    """`section` is as built. `given_wetting` is the user's count of wetted sides, by member."""

    section: Section
    given_wetting: Mapping[str, int] = field(default_factory=dict)

    @cached_property
    def properties(self) -> Properties:
        return properties(self.section)

    @cached_property
    def net(self) -> Hull:
        """Less half the corrosion addition, as the hull girder's stresses are found."""
        lean = net(self.section)
        return self if lean is self.section else Hull(lean, self.given_wetting)

    @cached_property
    def base_line_mm(self) -> float:
        """The top of the keel plate."""
        keel = min(self.section.plates, key=lambda plate: sum(z for _, z in plate.path) / len(plate.path))
        return self.properties.keel_mm + keel.thickness_mm / 2

    @property
    def depth_m(self) -> float:
        return (self.properties.deck_mm - self.base_line_mm) / 1e3

    def has_depth(self, depth_m: float) -> bool:
        return math.isclose(depth_m, self.depth_m, rel_tol=SAME_SIZE)

    @cached_property
    def panels(self) -> tuple[Panel, ...]:
        return panels(self.section)

    @cached_property
    def curves(self) -> Curves:
        return Curves(self.section.plates)

    @cached_property
    def sides(self) -> Mapping[PanelEnd, list[Panel]]:
        return sides(self.panels)

    @cached_property
    def place(self) -> Mapping[str, Place]:
        """Of each panel, by its name."""
        found = places(self.section, self.properties, [panel.path for panel in self.panels])
        return dict(zip((panel.name for panel in self.panels), found, strict=True))

    def panels_in(self, place: Place) -> Iterator[Panel]:
        return (panel for panel in self.panels if self.place[panel.name] == place)

    def plates_in(self, place: Place | None) -> tuple[str, ...]:
        panels = self.panels_in(place) if place else ()
        return tuple(
            dict.fromkeys(name for panel in panels for name in panel.members if name not in self.foreign)
        )

    @cached_property
    def foreign(self) -> frozenset[str]:
        """The members of another material than the hull's, which its rules do not cover."""
        return frozenset(member.name for member in foreign_members(self.section))

    def covers(self, names: Iterable[str]) -> bool:
        return self.foreign.isdisjoint(names)

    def deck_at(self, z_mm: float) -> list[Panel]:
        """The level or cambered plating nearest that height; none if it is further off than camber."""
        flat = {p: at[1] for p in self.panels for at, run in [middle(p.path)] if slope_deg(run) < _FLAT_DEG}
        camber = GREATEST_CAMBER * self.properties.breadth_mm
        nearest = min(flat.values(), key=lambda z: abs(z - z_mm), default=math.inf)
        if abs(nearest - z_mm) > camber:
            return []
        return [panel for panel, z in flat.items() if abs(z - nearest) <= camber]

    @property
    def open_share(self) -> float:
        """The share of the breadth that no deck covers."""
        covered = sum(abs(p.path[-1][0] - p.path[0][0]) for p in self.panels_in("deck"))
        return max(1 - covered / self.properties.breadth_mm, 0.0)

    @cached_property
    def longitudinals(self) -> tuple[Longitudinal, ...]:
        found = []
        for stiffener, feet in standing_on(self.sides):
            around = [panel for foot in feet for panel in self.sides[foot]]
            away = [panel for panel in around if outside(stiffener, panel)] or around
            beside = tuple(sorted(away, key=lambda panel: -panel.width_mm)[:2])
            found.append(Longitudinal(stiffener, feet[0], beside, self.place[beside[0].name]))
        return tuple(found)

    @cached_property
    def shear_flow(self) -> ShearFlow:
        return shear_flow(self.panels, self.section.openings, self.section.modular_ratio)

    @cached_property
    def in_cell(self) -> Mapping[str, bool]:
        """Whether each stiffener stands in a closed cell."""
        stiffeners = self.section.stiffeners
        points = np.array([s.point(s.profile.height_mm / 2) for s in stiffeners]).reshape(-1, 2)
        return dict(zip((s.name for s in stiffeners), enclosed(self.section, points), strict=True))

    @cached_property
    def cell_sides(self) -> Mapping[str, int]:
        """How many faces of each panel are in closed cells."""
        points, tangents = np.array([middle(panel.path) for panel in self.panels]).transpose(1, 0, 2)
        normals = tangents[:, ::-1] * (-1, 1)
        inside = np.reshape(enclosed(self.section, np.vstack([points + normals, points - normals])), (2, -1))
        return dict(zip((panel.name for panel in self.panels), inside.sum(axis=0).tolist(), strict=True))

    def wetted_sides(self, member: Panel | Stiffener) -> int:
        """As given, or else as if every closed cell were a tank."""
        if isinstance(member, Stiffener):
            return 2 if self.given_wetting.get(member.name, self.in_cell[member.name]) else 0
        return max(self.given_wetting.get(name, self.cell_sides[member.name]) for name in member.members)

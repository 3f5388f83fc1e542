"""A section as it was read: the record that studies, reports, scans and lengthening take."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from scantling.job.schema import Job
from scantling.section.overrides import Override
from scantling_geometry.model import Model
from scantling_geometry.section.recognition import audit
from scantling_geometry.section.recognition.result import Recognition
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes
from scantling_solver.rules.loads import StillWater
from scantling_solver.section.mass import density_of, mass_t_per_m
from scantling_solver.section.members import Section
from scantling_solver.section.properties import properties
from scantling_solver.section.scantlings import net
from scantling_solver.smith.collapse import Collapse, collapse
from scantling_solver.smith.division import net_elements
from scantling_solver.smith.elements import Elements, element_properties

SAVED_SUFFIX = ".json"


@dataclass(frozen=True)
class SectionProperties:
    """Heights are in the model's coordinates. What an element table cannot tell is nan.

    The deck is the deck at side, and the top is the highest plating, such as a coaming.
    """

    area_m2: float
    neutral_axis_m: float
    centroid_y_m: float
    inertia_m4: float
    horizontal_inertia_m4: float
    deck_modulus_m3: float
    keel_modulus_m3: float
    top_modulus_m3: float
    breadth_m: float
    depth_m: float
    first_yield_moment_knm: float
    plastic_moment_knm: float

    @classmethod
    def of(cls, subject: Section | Elements) -> SectionProperties:
        found = properties(subject) if isinstance(subject, Section) else element_properties(subject)
        return cls(
            area_m2=found.area_mm2 / 1e6,
            neutral_axis_m=found.neutral_axis_mm / 1e3,
            centroid_y_m=found.centroid_y_mm / 1e3,
            inertia_m4=found.inertia_mm4 / 1e12,
            horizontal_inertia_m4=found.inertia_vertical_mm4 / 1e12,
            deck_modulus_m3=found.deck_modulus_mm3 / 1e9,
            keel_modulus_m3=found.keel_modulus_mm3 / 1e9,
            top_modulus_m3=found.top_modulus_mm3 / 1e9,
            breadth_m=found.breadth_mm / 1e3,
            depth_m=found.depth_mm / 1e3,
            first_yield_moment_knm=found.first_yield_moment_nmm / 1e6,
            plastic_moment_knm=found.plastic_moment_nmm / 1e6,
        )


@dataclass(frozen=True)
class GirderFigures:
    area_m2: float
    neutral_axis_m: float
    inertia_m4: float
    hogging_knm: float
    sagging_knm: float

    @classmethod
    def of(cls, properties: SectionProperties, solved: Collapse) -> GirderFigures:
        moments = solved.hogging.moment_knm, solved.sagging.moment_knm
        return cls(properties.area_m2, properties.neutral_axis_m, properties.inertia_m4, *moments)


@dataclass(frozen=True, eq=False, repr=False)
class LoadedSection:
    """`source` is the name of `origin`, the file or CadQuery object. A table or a saved section has no model.

    `all_members` recognises the cut again, counting the members that were left out.
    """

    subject: Section | Elements
    job: Job
    source: str
    notes: Notes = field(default_factory=Notes)
    origin: Any = None
    recognition: Recognition | None = None
    model: Model | None = None
    all_members: Callable[[], Section] | None = None
    still_water: StillWater | None = None
    overrides: tuple[Override, ...] = ()

    @property
    def members(self) -> Section | None:
        """None for an element table."""
        return self.subject if isinstance(self.subject, Section) else None

    def need_members(self, what: str) -> Section:
        if self.members is None:
            raise InputError(f"{self.source}: {what} cannot be made of an element table. Read a CAD model.")
        return self.members

    @property
    def saved(self) -> bool:
        """Whether it was read from a saved section, whose members keep their numbers."""
        return isinstance(self.origin, Path) and self.origin.suffix.lower() == SAVED_SUFFIX

    @property
    def mirrored(self) -> bool:
        """Whether the model was found to be one side of the ship."""
        return any(each.code == "members.half" for each in self.notes.assumptions)

    @property
    def span_mm(self) -> float | None:
        if self.members:
            return self.members.span_mm
        spans = [element.shape.span_mm for element in self.elements if element.shape.span_mm]
        return max(spans, key=spans.count, default=None)

    @cached_property
    def elements(self) -> Elements:
        return net_elements(self.subject)

    @cached_property
    def properties(self) -> SectionProperties:
        return SectionProperties.of(self.subject)

    @cached_property
    def mass_t_per_m(self) -> float:
        """Of the longitudinal members as built."""
        given = self.job.material.density_kg_m3
        if self.members:
            return mass_t_per_m(self.members, given)
        table, hull = self.elements, self.elements.modulus_mpa
        masses = (e.area_mm2 * density_of(e.shape.modulus_mpa or hull, hull, given) for e in table)
        return (2 if table.half else 1) * 1e-9 * sum(masses)

    @cached_property
    def net_properties(self) -> SectionProperties:
        if self.members is None or (lean := net(self.members)) is self.members:
            return self.properties
        return SectionProperties.of(lean)

    @cached_property
    def with_left_out(self) -> GirderFigures | None:
        """None if no member was left out. The moments are nan if that steel makes no section that bends."""
        found = self.recognition
        if not (found and self.all_members and any(piece.member for piece in found.leftovers)):
            return None
        try:
            section = self.all_members()
            return GirderFigures.of(SectionProperties.of(section), collapse(net_elements(section)))
        except InputError:
            area, axis, inertia = audit.with_left_out(found)
            return GirderFigures(area / 1e6, axis / 1e3, inertia / 1e12, math.nan, math.nan)

    @cached_property
    def afloat(self) -> LoadedSection:
        """The same, with the `still_water` loads of the job's loading conditions and their notes."""
        if not (self.job.loading.table or self.job.loading.conditions):
            return replace(self, still_water=None)
        from scantling.ship.still_water import still_water

        loads, notes = still_water(self.job, self.origin if self.model else None)
        return replace(self, still_water=loads, notes=self.notes + notes)

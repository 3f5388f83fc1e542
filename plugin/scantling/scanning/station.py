"""What a scan finds at one station."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from operator import attrgetter

from scantling.job.schema import Job
from scantling.report.verdict import by_clause, governing
from scantling.rules.assess import assess
from scantling.rules.assessment import Demand
from scantling.rules.design_loads import DesignLoads
from scantling.section.loaded import SectionProperties
from scantling.section.reading import from_cut, with_overrides
from scantling_geometry.section.cutting.alike import LikeCuts
from scantling_geometry.section.cutting.cut import Cut
from scantling_geometry.section.cutting.section import Cutter
from scantling_geometry.section.recognition.memory import Memory
from scantling_solver.checks import Check, NotChecked
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes
from scantling_solver.rules.loads import StillWater
from scantling_solver.section.members import Plate, Section, Stiffener
from scantling_solver.smith.collapse import collapse

# A clause with more items than this is one for each panel or stiffener: only its worst is kept.
FEW_ITEMS = 4
_OF_PLATE, _OF_BAR = (
    attrgetter(*(each.name for each in fields(kind) if each.name != "part")) for kind in (Plate, Stiffener)
)


@dataclass(frozen=True, eq=False)
class Station:
    """`checks` holds the worst item under each clause."""

    station_mm: float
    hogging_knm: float
    sagging_knm: float
    properties: SectionProperties = field(repr=False)
    checks: tuple[Check, ...] = field(repr=False)
    not_checked: tuple[NotChecked, ...] = field(repr=False)
    notes: Notes = field(repr=False)
    members: Section = field(repr=False)
    demand: Demand | None = field(repr=False)
    loads: DesignLoads | None = field(repr=False)

    @property
    def load_ratio(self) -> float | None:
        """Load over ultimate moment in the worse direction, with CSR's factors where CSR applies."""
        if self.demand is None:
            return None
        total = self.demand.wave + self.demand.still_water
        hogging, sagging = self.demand.ultimate_knm or (total.hogging_knm, total.sagging_knm)
        return max(hogging / self.hogging_knm, sagging / self.sagging_knm)


@dataclass(frozen=True)
class Unread:
    """A station that gave no section, and why."""

    station_mm: float
    reason: str


@dataclass(frozen=True, eq=False)
class StationReader:
    """All that a worker needs to turn an x into a station."""

    cutter: Cutter
    job: Job
    still_water: StillWater | None
    memory: Memory = field(default_factory=Memory)
    like_cuts: LikeCuts = field(default_factory=LikeCuts)

    def __call__(self, x_mm: float) -> Station | Unread:
        try:
            return self._read(x_mm)
        except InputError as error:
            return Unread(x_mm, str(error).removeprefix(f"{self.cutter.model.source}: "))
        except Exception as error:
            # One station must not cost the user the other ninety-nine.
            return Unread(x_mm, f"Scantling stopped on a fault of its own ({type(error).__name__}: {error}).")

    def look_over(self, places: Sequence[float]) -> None:
        """Settle which cut is the first of each kind, before workers share the stations."""
        for x_mm in places:
            # Reading the station will tell of any fault.
            with suppress(Exception):
                if not self.cutter.tapers_at(x_mm):
                    self._cut(x_mm)

    def _cut(self, x_mm: float) -> Cut:
        cut = self.cutter.cut(x_mm)
        return cut if self.cutter.tapers_at(x_mm) else self.like_cuts.as_first(cut)

    def _read(self, x_mm: float) -> Station:
        model = self.cutter.model
        section = with_overrides(from_cut(self._cut(x_mm), model, self.job, memory=self.memory), in_scan=True)
        members = section.need_members("A scan")
        bent, properties = self.memory.recall(
            _anonymous(members), lambda: (collapse(section.elements), section.properties)
        )
        rules = assess(members, bent, self.job, model=model, still_water=self.still_water)
        return Station(
            members.station_mm,
            bent.hogging.moment_knm,
            bent.sagging.moment_knm,
            properties,
            _worst(rules.checks),
            rules.not_checked,
            section.notes + bent.notes + rules.notes,
            members,
            rules.demand,
            rules.loads,
        )


def _anonymous(section: Section) -> Hashable:
    """All of a section but its station and the names of its parts, on which its strength does not depend."""
    members = tuple(map(_OF_PLATE, section.plates)), tuple(map(_OF_BAR, section.stiffeners))
    return replace(section, plates=(), stiffeners=(), station_mm=0.0), members


def _worst(checks: Sequence[Check]) -> tuple[Check, ...]:
    kept = (group if len(group) <= FEW_ITEMS else [governing(group)] for group in by_clause(checks))
    return tuple(check for group in kept for check in group if check)

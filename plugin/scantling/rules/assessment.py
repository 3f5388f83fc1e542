"""What the class rules make of one section."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Set
from dataclasses import asdict, dataclass, field, fields
from typing import TYPE_CHECKING, Any

from scantling.rules.deckhouse import DeckhouseCase
from scantling_solver.checks import Check, NotChecked
from scantling_solver.notes import Message, Notes
from scantling_solver.rules.clause import Derivation
from scantling_solver.rules.hull.shear_flow import ShearFlow
from scantling_solver.rules.loads import Loads, own_waves, wave_loads
from scantling_solver.rules.ship import Ship
from scantling_solver.section.members import Section

if TYPE_CHECKING:
    from scantling.rules.design_loads import DesignLoads
    from scantling.rules.particulars import Choice
    from scantling_solver.rules.local.load_sets import SectionLoads


@dataclass(frozen=True)
class Demand:
    """What the rules ask of the section at its station.

    `ultimate_knm` is the least ultimate moment in hogging and in sagging, safety factors included, and
    `modulus_m3` the least section modulus. Each is the strictest of the rules applied, or None.
    """

    position: float
    wave: Loads
    still_water: Loads
    ultimate_knm: tuple[float, float] | None
    modulus_m3: float | None


@dataclass(frozen=True, eq=False)
class LocalScantlings:
    """`gaps` says of each member why its local scantlings were not checked in full; "" if they were.

    `rules` names the local rule sets applied, and `drawn` the load sets that the job wants drawn.
    """

    gaps: Mapping[str, Message] = field(default_factory=dict)
    loads: SectionLoads | None = None
    rules: Set[str] = frozenset()
    drawn: tuple[str, ...] | None = None

    @property
    def checked(self) -> list[str]:
        """Only these may be made lighter on the strength of the checks."""
        return [name for name, why in self.gaps.items() if not why]

    def as_json(self) -> dict[str, Any]:
        left = defaultdict(list)
        for name, why in self.gaps.items():
            if why:
                left[why].append(name)
        sets = self.loads.sets if self.loads and "csr-local" in self.rules else []
        return {
            "rules": sorted(self.rules),
            "checked": self.checked,
            "not_checked": [{"code": why.code, "reason": why, "members": own} for why, own in left.items()],
            "load_sets": [each.name for each in sets],
        }


@dataclass(frozen=True, eq=False)
class Assessment:
    """`section` is the hull as built, without its deckhouse; None for an element table."""

    checks: tuple[Check, ...] = ()
    not_checked: tuple[NotChecked, ...] = ()
    notes: Notes = field(default_factory=Notes)
    choices: tuple[Choice, ...] = ()
    demand: Demand | None = None
    loads: DesignLoads | None = None
    section: Section | None = None
    shear_flow: ShearFlow | None = None
    deckhouse: tuple[DeckhouseCase, ...] = ()
    ship: Ship | None = None
    derivations: tuple[Derivation, ...] = ()
    local: LocalScantlings = field(default_factory=LocalScantlings)

    @property
    def local_loads(self) -> SectionLoads | None:
        return self.local.loads

    def as_json(self) -> dict[str, Any]:
        data: dict[str, Any] = {"rules": [asdict(choice) for choice in self.choices]}
        data["local_scantlings"] = self.local.as_json()
        if self.loads and self.demand:
            ship, demand = self.loads.ship, self.demand
            midship = self._loads(wave_loads(ship), self.loads.at(None))
            station = {"position": demand.position, **self._loads(demand.wave, demand.still_water)}
            data["ship"] = asdict(ship)
            data["loads"] = {
                "rule": "UR S11A" if ship.has_own_waves else "UR S11",
                "wave_coefficient": own_waves(ship).inputs[
                    "C_M" if ship.has_own_waves else "wave_coefficient"
                ],
                **midship,
                "station": station,
                "workings": [
                    {"title": each.title, **vars(each.working), "inputs": each.inputs}
                    for each in self.derivations
                ],
            }
            if self.shear_flow:
                force_kn = (demand.wave + demand.still_water).shear_kn
                stresses = self.shear_flow.plate_stresses_mpa(force_kn)
                plates = [{"name": name, "stress_mpa": stress} for name, stress in stresses.items()]
                data["shear_flow"] = {"force_kn": force_kn, "plates": plates}
        elif self.ship:
            unknown = (f"{kind}_{each.name}" for kind in ("wave", "still_water") for each in fields(Loads))
            data |= {"ship": asdict(self.ship), "loads": dict.fromkeys(unknown)}
        if self.deckhouse:
            data["deckhouse"] = [asdict(case) for case in self.deckhouse]
        return data

    def _loads(self, wave: Loads, still_water: Loads) -> dict[str, float | None]:
        """A load that is not known is null, not zero."""
        assert self.loads
        data: dict[str, float | None] = {f"wave_{key}": value for key, value in asdict(wave).items()}
        for key, value in asdict(still_water).items():
            lacks = self.loads.lacks_shear if "shear" in key else self.loads.lacks_moment
            data[f"still_water_{key}"] = None if lacks and not value else value
        return data

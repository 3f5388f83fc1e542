"""Whether a damaged ship survives, by one of three deterministic standards."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from scantling_solver.arrays import Array
from scantling_solver.checks import Check, Working
from scantling_solver.hydro.righting import BEAM_ENDS_DEG
from scantling_solver.statutory import subdivision
from scantling_solver.statutory.damage import UPRIGHT_DEG, DamagedShip, ResidualLevers

Standard = Literal["passenger", "load-line", "open-ferry"]
Waters = Literal["exposed", "partially-protected", "protected"]

# 171.080(f)(1) and (4): the range in degrees, and the factor C.
_BY_WATERS: dict[Waters, tuple[float, float]] = {
    "exposed": (15, 1.0),
    "partially-protected": (10, 0.75),
    "protected": (5, 0.5),
}
_SOURCES: dict[Standard, tuple[str, str, str]] = {
    "passenger": (subdivision.RULE, "171.080", subdivision.EDITION),
    "load-line": ("Load Line Convention", "regulation 27", "As 46 CFR 42.20-12 words it"),
    "open-ferry": ("Greek Decree 177/2000", "article 21", "As first gazetted"),
}
LOAD_LINE_RANGE_DEG = 20.0
_BALANCE = "It counts 1 if an equilibrium is found, and 0 if she sinks or capsizes or the search fails."


@dataclass(frozen=True, eq=False)
class Survival:
    """`margin`, `deck` and `openings` are points. The moment is the worst of crowding, boats and wind."""

    standard: Standard
    margin: Array
    deck: Array
    openings: Array
    waters: Waters = "exposed"
    heeling_moment_tm: float | None = None

    @property
    def rule(self) -> str:
        return _SOURCES[self.standard][0]

    @property
    def within_deg(self) -> float:
        """How far beyond the equilibrium the levers count."""
        return LOAD_LINE_RANGE_DEG if self.standard == "load-line" else BEAM_ENDS_DEG

    def checks(
        self, label: str, damaged: DamagedShip, residual: ResidualLevers | None, mass_t: float
    ) -> list[Check]:
        if damaged.attitude is None:
            return [self._check(f"{label}: staying afloat ({damaged.state})", 1, 0, "", _BALANCE)]
        return [
            *self._waterline(label, damaged),
            *self._attitude(label, damaged),
            *self._levers(label, residual, mass_t),
        ]

    def _check(
        self,
        item: str,
        required: float,
        actual: float,
        unit: str,
        *formula: str,
        most: bool = False,
        inputs: dict[str, float] | None = None,
        unconfirmed: tuple[str, ...] = (),
    ) -> Check:
        rule, clause, edition = _SOURCES[self.standard]
        limit: Literal["least", "greatest"] = "greatest" if most else "least"
        return Check(
            rule,
            clause,
            item,
            required,
            actual,
            unit,
            limit,
            inputs or {},
            (),
            Working(edition, formula),
            unconfirmed,
        )

    def _waterline(self, label: str, damaged: DamagedShip) -> Iterator[Check]:
        name, points = (
            ("the openings", self.openings)
            if self.standard == "load-line"
            else ("the margin line", self.margin)
        )
        if len(points):
            clearance, z = damaged.clearance_m(points)
            text = f"The heights of {name} and of the water above the base line, where they are nearest."
            yield self._check(f"{label}: water at {name}", z, z - clearance, "m", text, most=True)

    def _attitude(self, label: str, damaged: DamagedShip) -> Iterator[Check]:
        if damaged.gm_m is None or damaged.attitude is None:
            return
        heel = abs(damaged.attitude.heel_deg)
        if self.standard == "passenger":
            most, text = (
                7 if len(damaged.breach.spaces) == 1 else 12,
                "7° with one compartment flooded, and 12° with more.",
            )
        elif self.standard == "load-line":
            most, text = (
                17 if damaged.clearance_m(self.deck)[0] > 0 else 15,
                "15°, or 17° if the deck stays dry.",
            )
        else:
            most, text = 0, "No flooding may be lopsided."
            heel = heel if damaged.breach.side and heel > UPRIGHT_DEG else 0.0
        if most or damaged.breach.side:
            yield self._check(f"{label}: heel", most, heel, "deg", text, most=True)
        least = 0.05 if self.standard == "passenger" else 0.0
        yield self._check(
            f"{label}: GM", least, damaged.gm_m, "m", "Upright, by lost buoyancy, with free surfaces."
        )

    def _levers(self, label: str, residual: ResidualLevers | None, mass_t: float) -> Iterator[Check]:
        if residual is None or self.standard == "open-ferry":
            return
        span, factor = _BY_WATERS[self.waters]
        span, area = (span, 0.015) if self.standard == "passenger" else (LOAD_LINE_RANGE_DEG, 0.0175)
        reach = "From the equilibrium until the lever vanishes or an opening floods"
        reach += ", and for at most 20°." if self.standard == "load-line" else "."
        yield self._check(f"{label}: range", span, residual.range_deg, "deg", reach)
        yield self._check(f"{label}: area under GZ", area, residual.area_m_rad, "m rad", reach)
        yield self._check(f"{label}: largest GZ", 0.1, residual.max_gz_m, "m", reach)
        if self.standard == "passenger" and (moment := self.heeling_moment_tm) is not None:
            yield self._check(
                f"{label}: GZ against the heeling moment",
                factor * (moment / mass_t + 0.04),
                residual.max_gz_m,
                "m",
                "required = C × (M / Δ + 0.04)",
                inputs={"C": factor, "M": moment, "Δ": mass_t},
                unconfirmed=("the 0.04 m that is added to the heeling lever",),
            )

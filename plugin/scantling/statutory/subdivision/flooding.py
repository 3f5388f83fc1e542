"""Each damage in each loading condition."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from scantling.job.schema import Job
from scantling.progress import progress
from scantling.ship.form import water_density
from scantling_solver.checks import Check
from scantling_solver.hydro.body import Body
from scantling_solver.hydro.floating import Load
from scantling_solver.hydro.hull import HullForm, Waterline
from scantling_solver.hydro.loading import load_of
from scantling_solver.hydro.still_water import Condition
from scantling_solver.hydro.weights import Weight
from scantling_solver.statutory import subdivision as rule
from scantling_solver.statutory.damage import (
    DamagedShip,
    ResidualLevers,
    flood,
    flood_upright,
    holed,
    residual,
)
from scantling_solver.statutory.damage_cases import Breach, breaches
from scantling_solver.statutory.subdivision import MainCompartment
from scantling_solver.statutory.survival import LOAD_LINE_RANGE_DEG, Survival

AT_DRAUGHT = "Subdivision draught"
_SYMMETRIC_M = 1e-4


@dataclass(frozen=True, eq=False)
class DamageCase:
    """It is `judged` if the factor of subdivision asks her to survive it. Only then do its checks count."""

    condition: str
    damaged: DamagedShip
    residual: ResidualLevers | None
    ran_out: tuple[str, ...]
    margin_clearance_m: float | None
    judged: bool
    checks: tuple[Check, ...]

    @property
    def survives(self) -> bool | None:
        """None where the search did not converge."""
        return None if self.damaged.state == "not-converged" else all(check.passed for check in self.checks)


def compartments_flooded(factor: float) -> int:
    """As SOLAS had it before 2009: one, two from a factor of 0.5 down, and three from a third."""
    return 1 + (factor <= rule.TWO_COMPARTMENTS) + (factor < rule.THREE_COMPARTMENTS)


def _at_draught(hull: HullForm, water: Waterline, job: Job) -> Load:
    """G is over B. With no KG it is at B."""
    up = np.array([water.slope, 0.0, 1.0]) / np.hypot(1, water.slope)
    immersed = hull.body.under(up, float(up @ (water.midship_m, 0.0, water.draught_m)))
    x, y, kb = immersed.centre_m.tolist()
    kg = job.subdivision.kg_mm / 1000 if job.subdivision.kg_mm else kb
    return Load(immersed.volume_m3 * water_density(job) / 1000, (x + water.slope * (kg - kb), y, kg))


def _runs_out(weight: Weight, breach: Breach, hull: HullForm) -> bool:
    """A tank does if its centre is in a flooded space."""
    y = hull.centre_line_m + weight.tcg_m
    return (
        weight.kind == "tank"
        and weight.vcg_m < hull.deck_m
        and any(
            space.compartment.aft_m <= weight.lcg_m <= space.compartment.fore_m
            and (space.y_m is None or space.y_m[0] < y < space.y_m[1])
            for space in breach.spaces
        )
    )


@dataclass(frozen=True, eq=False)
class Flooding:
    """`brief` leaves out whatever decides no check."""

    hull: HullForm
    water: Waterline
    job: Job
    survival: Survival
    conditions: Sequence[Condition]
    brief: bool

    @property
    def _has_kg(self) -> bool:
        return self.job.subdivision.kg_mm is not None

    def _is_lopsided(self) -> bool:
        hull, openings = self.hull, self.survival.openings
        loads = [_at_draught(hull, self.water, self.job), *(load_of(hull, each) for each in self.conditions)]
        off_centre = max(abs(load.centre_m[1] - hull.centre_line_m) for load in loads)
        across = openings[:, 1] - hull.centre_line_m
        return bool(
            max(off_centre, *np.abs((across * openings.T[::2]).sum(axis=1)), abs(across.sum())) > _SYMMETRIC_M
        )

    def _loads(self, breach: Breach) -> Iterator[tuple[str, Load, tuple[str, ...]]]:
        """With the liquids that run out."""
        if self._has_kg or not self.conditions:
            yield AT_DRAUGHT, _at_draught(self.hull, self.water, self.job), ()
        for condition in self.conditions:
            kept = tuple(each for each in condition.weights if not _runs_out(each, breach, self.hull))
            if not any(each.mass_t for each in kept):
                kept = condition.weights
            gone = dict.fromkeys(each.name for each in condition.weights if each.mass_t and each not in kept)
            yield condition.name, load_of(self.hull, Condition(condition.name, kept)), tuple(gone)

    def _judge(
        self, label: str, body: Body, breach: Breach, load: Load, lopsided: bool
    ) -> tuple[DamagedShip, ResidualLevers | None, list[Check]]:
        survival, solve = self.survival, flood if self._has_kg or self.conditions else flood_upright
        damaged, left = solve(body, breach, load, water_density(self.job)), None
        if self.brief and survival.standard == "open-ferry":
            return damaged, None, survival.checks(label, damaged, None, load.mass_t)
        # What passes on the first part of the curve passes on the whole of it.
        for within in dict.fromkeys([LOAD_LINE_RANGE_DEG] * self.brief + [survival.within_deg]):
            damaged, left = residual(
                damaged, survival.openings, within, both_sides=lopsided, table=not self.brief
            )
            checks = survival.checks(label, damaged, left, load.mass_t)
            if all(check.passed for check in checks):
                break
        return damaged, left, checks

    def cases(self, compartments: Sequence[MainCompartment], factor: float) -> Iterator[DamageCase]:
        needed, lopsided = compartments_flooded(factor), self._is_lopsided()
        found = list(
            breaches(self.hull, self.water, compartments, needed if self.brief else max(needed, 2), lopsided)
        )
        if not (self._has_kg or self.conditions):
            # Her heel cannot be known without KG.
            found = [breach for breach in found if breach.side is None]
        for done, breach in enumerate(found):
            if not self.brief:
                progress("Flooding the compartments", done, len(found))
            body = holed(self.hull, breach)
            for name, load, gone in self._loads(breach):
                label = f"{breach.name} flooded" + f", {name}" * bool(self.conditions)
                damaged, left, checks = self._judge(label, body, breach, load, lopsided)
                clearance = damaged.clearance_m(self.survival.margin)[0] if damaged.attitude else None
                yield DamageCase(
                    name, damaged, left, gone, clearance, len(breach.spaces) <= needed, tuple(checks)
                )

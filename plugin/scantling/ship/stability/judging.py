"""Each loading condition heeled and judged."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from scantling.ship.form import water_density
from scantling.ship.stability.arrangement import Placing
from scantling.ship.stability.service import Brief
from scantling.ship.still_water import awash, load_cautions, loss
from scantling_solver.checks import Check, NotChecked
from scantling_solver.hydro.floating import Attitude, Floating, NoEquilibriumError
from scantling_solver.hydro.hull import HullForm
from scantling_solver.hydro.intact.case import SIDE_NAMES, HeeledSide, IntactCase
from scantling_solver.hydro.intact.criteria import intact_checks
from scantling_solver.hydro.intact.limits import LimitingKg, levers_m, limiting_kg
from scantling_solver.hydro.loading import load_of, tanks_in_use
from scantling_solver.hydro.righting import BEAM_ENDS_DEG
from scantling_solver.hydro.still_water import Condition, Lost, lost
from scantling_solver.notes import Notes

HEEL_STEP_DEG = 5.0
_NOTABLE_LIST_DEG = 0.5
# Of the volume under the deck: more above it is a superstructure, and not camber or sheer.
_ERECTIONS = 0.15


@dataclass(frozen=True)
class GzCurve:
    """To one `side`. The lever and the trim, by the stern, are NaN where there is no equilibrium."""

    side: str
    heel_deg: tuple[float, ...]
    lever_m: tuple[float, ...]
    trim_deg: tuple[float, ...]


def heel_angles(step_deg: float) -> tuple[float, ...]:
    return (
        *(round(step_deg * n, 9) for n in range(math.ceil(BEAM_ENDS_DEG / step_deg - 1e-9))),
        BEAM_ENDS_DEG,
    )


def gz_curve(heeled: HeeledSide, angles: Sequence[float]) -> GzCurve:
    levers = levers_m(heeled.curve, angles)
    trims = (
        math.nan if math.isnan(gz) else -heeled.curve.at(a).trim_deg
        for a, gz in zip(angles, levers, strict=True)
    )
    tidy = (tuple(round(value, 9) + 0.0 for value in values) for values in (levers, trims))
    return GzCurve(SIDE_NAMES[heeled.side], tuple(angles), *tidy)


@dataclass(frozen=True, eq=False)
class HeeledCondition:
    """One condition. `case` is None if she has no curve: one that capsizes is `lost`, and still has it."""

    condition: Condition
    case: IntactCase | None
    lost: Lost | None
    checks: tuple[Check, ...]
    angles_deg: tuple[float, ...]

    @property
    def name(self) -> str:
        return self.condition.name

    @property
    def state(self) -> str:
        return self.lost.fate if self.lost else "afloat"

    @property
    def sides(self) -> tuple[HeeledSide, ...]:
        """First the side to which she leans. If she is upright, that on which she fares the worse."""
        if self.case is None:
            return ()
        worst = max(self.checks, key=lambda check: check.utilisation, default=None)
        first, *other = self.case.sides
        if other and worst and not first.rest_deg and worst.inputs.get("side") == SIDE_NAMES[other[0].side]:
            return other[0], first
        return self.case.sides

    @property
    def rest(self) -> Attitude | None:
        if not self.sides or (angle := self.sides[0].rest_deg) is None:
            return None
        return self.sides[0].curve.at(angle)

    @cached_property
    def curves(self) -> tuple[GzCurve, ...]:
        return tuple(gz_curve(side, self.angles_deg) for side in self.sides)

    @property
    def gz(self) -> GzCurve | None:
        return self.curves[0] if self.curves else None

    @property
    def gm_m(self) -> float | None:
        """Upright, with free surfaces."""
        return self.case.upright.gm_m if self.case else None

    @cached_property
    def limit(self) -> LimitingKg | None:
        """At her own weight and trim, and with her own free surfaces."""
        return limiting_kg(self.case) if self.case and self.case.service.criteria else None


@dataclass(frozen=True, eq=False)
class Judged:
    conditions: tuple[HeeledCondition, ...]
    brief: Brief
    notes: Notes

    @property
    def checks(self) -> tuple[Check, ...]:
        return tuple(check for each in self.conditions for check in each.checks)

    @property
    def not_checked(self) -> tuple[NotChecked, ...]:
        return tuple(self.brief.not_checked)


def _heeled(brief: Brief, condition: Condition) -> tuple[HeeledCondition, Notes]:
    hull, job, notes = brief.placing.hull, brief.placing.job, Notes()
    density, angles = water_density(job), heel_angles(job.stability.heel_step_deg or HEEL_STEP_DEG)
    in_use = list(tanks_in_use(condition))
    for names, moment in in_use:
        notes = notes.assume("stability.tank_in_use", condition=condition.name, tanks=names, moment_tm=moment)
    floating = Floating(hull.body, load_of(hull, condition, sum(moment for _, moment in in_use)), density)
    try:
        if job.stability.held_trim:
            floating = Floating(hull.body, floating.load, density, floating.at(0).trim_deg)
        case = IntactCase(condition.name, hull, floating, brief.service(condition))
        if job.stability.weathertight is not True:
            hull.require_tight(case.water)
        checks = intact_checks(case)
        for side in case.sides:  # Found here, where a search that fails is caught.
            _ = side.summit, side.deck_edge_deg, side.area_m_rad(0, 40)
        gone = lost(hull, condition, "capsizes", density) if case.sides[0].rest_deg is None else None
        notes += _cautions(case, condition)
    except NoEquilibriumError as error:
        gone = lost(hull, condition, error.fate, density)
        return HeeledCondition(condition, None, gone, (gone.check,), angles), Notes(warnings=(loss(gone),))
    if gone:
        checks, notes = (gone.check, *checks), Notes(warnings=(loss(gone),)) + notes
    return HeeledCondition(condition, case, gone, checks, angles), notes


def _cautions(case: IntactCase, condition: Condition) -> Notes:
    name, leaning = case.name, case.sides[0]
    notes = awash(case.hull, case.water, f"In '{name}'") + load_cautions(case.hull, condition)
    if leaning.rest_deg is not None and (case.upright.gm_m < 0 or leaning.rest_deg > _NOTABLE_LIST_DEG):
        code = "stability.lolls" if case.upright.gm_m < 0 else "stability.lists"
        notes = notes.warn(code, condition=name, heel_deg=leaning.rest_deg, side=SIDE_NAMES[leaning.side])
    if (last := min(side.curve.last_deg for side in case.sides)) < BEAM_ENDS_DEG:
        notes = notes.warn("stability.founders_heeled", condition=name, heel_deg=last)
    if "weather" in case.service.criteria and not case.roll.is_in_range:
        notes = notes.warn("stability.roll_out_of_range")
    return notes


def _envelope_notes(hull: HullForm) -> Notes:
    """At large heel all that the form encloses counts, which is wrong for a deckhouse with open doors."""
    whole, below = hull.body.volume_m3, hull.body.cut((0, 0, 1), hull.depth_m).volume_m3
    if whole > (1 + _ERECTIONS) * below:
        return Notes().warn("stability.erections", volume_m3=whole - below, depth_m=hull.depth_m)
    return Notes().assume("stability.envelope", volume_m3=whole) if hull.weathertight_m is None else Notes()


def judge(placing: Placing, conditions: Sequence[Condition]) -> Judged:
    """Raises InputError for a job that does not fit the hull, and never for a ship that is lost."""
    brief = Brief(placing, conditions)
    found = [_heeled(brief, condition) for condition in conditions]
    notes = _envelope_notes(placing.hull) + brief.notes + sum((own for _, own in found), Notes())
    if placing.job.stability.held_trim is None:
        notes = notes.assume("stability.free_trim")
    return Judged(tuple(each for each, _ in found), brief, notes)

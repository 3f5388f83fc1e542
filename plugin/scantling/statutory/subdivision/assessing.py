"""From a hull form in memory to its floodable lengths, its damage cases and the checks on them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from scantling.job.fit import Extent, check_fit
from scantling.job.schema import Job
from scantling.ship.form import water_density
from scantling.ship.stability.arrangement import Placing
from scantling.statutory.study import Insert
from scantling.statutory.subdivision import layout
from scantling.statutory.subdivision.bulkheads import MainBulkheads
from scantling.statutory.subdivision.flooding import DamageCase, Flooding
from scantling.statutory.subdivision.result import Subdivision
from scantling_solver.arrays import Array
from scantling_solver.checks import Check, NotChecked
from scantling_solver.errors import InputError
from scantling_solver.hydro.hull import HullForm, Waterline
from scantling_solver.hydro.still_water import Condition
from scantling_solver.notes import Notes, say
from scantling_solver.statutory import subdivision as rule
from scantling_solver.statutory.draughts import Draughts, draught_checks, intact_draughts
from scantling_solver.statutory.floodable import MARGIN_M, Floodable
from scantling_solver.statutory.survival import Survival

_LOSSES = {
    "sinks": "subdivision.sinks",
    "founders": "subdivision.founders",
    "capsizes": "subdivision.capsizes",
    "not-converged": "subdivision.not_converged",
}


def _waterline(hull: HullForm, job: Job, draughts: Draughts) -> tuple[Waterline, Notes]:
    trim, notes = (job.hull.trim_mm or 0.0) / 1000, Notes()
    afloat = {name: draught for name, draught in draughts.items() if not isinstance(draught, str)}
    if given_mm := job.subdivision.draught_mm:
        draught = given_mm / 1000
    elif afloat:
        name = max(afloat, key=afloat.__getitem__)
        draught = afloat[name]
        notes = notes.assume("subdivision.deepest_condition", condition=name, draught_m=draught)
    elif other := (job.hull.draught_mm or 0.0) / 1000 or job.ship.draught_m:
        draught = other
        notes = notes.assume(
            "subdivision.draught_of_job", draught_m=draught, scantling=not job.hull.draught_mm
        )
    elif draughts:
        draught = hull.deck_m
        notes = notes.assume("subdivision.none_afloat")
    else:
        raise InputError(say("subdivision.no_draught", source=hull.source))
    water = hull.waterline(draught, trim)
    hull.require_tight(water)
    if not len(hull.wetted(water)):
        raise InputError(say("subdivision.not_afloat", source=hull.source, draught_m=draught))
    return water, notes


def _survival(job: Job, floodable: Floodable, openings: Array) -> Survival:
    table, margin = job.subdivision, floodable.margin
    points = margin.points, margin.lowered(-MARGIN_M).points, openings
    return Survival(
        table.standard or "passenger", *points, table.waters or "exposed", table.heeling_moment_tm
    )


def _left_out(job: Job, survival: Survival, divided: bool, has_kg: bool) -> Iterator[NotChecked]:
    if not divided:
        yield NotChecked(rule.RULE, "Compartments and damage cases", say("subdivision.needs_bulkheads"))
    elif not has_kg:
        yield NotChecked(survival.rule, "Heel, GM and residual GZ", say("subdivision.needs_kg"))
    elif survival.standard == "passenger" and survival.heeling_moment_tm is None:
        yield NotChecked(survival.rule, "GZ against the heeling moment", say("subdivision.needs_moment"))
    if divided and survival.standard == "load-line" and not len(survival.openings):
        yield NotChecked(survival.rule, "Water at the openings", say("subdivision.needs_openings"))
    if divided and job.subdivision.collision_rule is None:
        yield NotChecked(
            "SOLAS", "Position of the collision bulkhead", say("subdivision.needs_collision_rule")
        )
    if divided:
        yield NotChecked(
            survival.rule, "Intermediate stages of flooding", say("subdivision.final_stage_only")
        )
    yield NotChecked("SOLAS", "Probabilistic damage stability", say("subdivision.no_probabilistic"))


def _notes_on_damage(job: Job, survival: Survival, cases: Sequence[DamageCase], openings: Notes) -> Notes:
    table, notes = job.subdivision, Notes()
    if cases and table.standard is None:
        notes = notes.assume("subdivision.default_standard")
    if any(case.residual for case in cases):
        if survival.standard == "passenger" and table.waters is None:
            notes = notes.assume("subdivision.default_waters")
        notes += openings
    if tanks := [name for case in cases for name in case.ran_out]:
        notes = notes.assume("subdivision.tanks_run_out", tanks=tanks)
    for state, code in _LOSSES.items():
        asked = [case for case in cases if case.judged or state == "not-converged"]
        if names := [case.damaged.breach.name for case in asked if case.damaged.state == state]:
            notes = notes.warn(code, cases=names)
    return notes


def assess_subdivision(
    placing: Placing,
    bulkheads: MainBulkheads,
    conditions: Sequence[Condition] = (),
    added_m: Sequence[float] = (),
    *,
    brief: bool = False,
) -> Subdivision:
    """The hull, `conditions` and the bulkheads `added_m` have any block in; the job and `bulkheads` not.

    `brief` gives the same verdicts sooner, without residual curves or cases that are only for information.
    """
    hull, job, insert = placing.hull, placing.job, Insert(*placing.block)
    table = job.subdivision
    notes = (
        Notes()
        if insert.length_m
        else check_fit(job, Extent.of_bounds(hull.bounds), "subdivision", "openings")
    )
    draughts = intact_draughts(hull, conditions, water_density(job), sum(hull.perpendiculars_m) / 2)
    water, water_notes = _waterline(hull, job, draughts)
    margin, margin_notes = layout.margin_line(hull, job, insert)
    floodable = Floodable(hull, water, margin)
    compartments, own_notes = layout.compartments(placing, water, floodable, bulkheads.stations_mm, added_m)
    factor, numeral, factor_notes = layout.factor_of(hull, floodable, job)
    notes += bulkheads.notes + water_notes + margin_notes + own_notes + factor_notes

    drawn = [
        *(table.permeability or [layout.USUAL_PERMEABILITY]),
        *(each.permeability for each in compartments),
    ]
    curves = {permeability: floodable.curve(permeability) for permeability in dict.fromkeys(drawn)}
    lengths = tuple(
        rule.PermissibleLength.of(each, curves[each.permeability], factor) for each in compartments
    )
    openings, opening_notes = placing.openings()
    survival = _survival(job, floodable, np.vstack([np.empty((0, 3)), *openings.values()]))
    cases = tuple(Flooding(hull, water, job, survival, conditions, brief).cases(compartments, factor))

    checks: list[Check] = []
    if compartments or floodable.clearance_m <= 0:
        checks += [rule.intact_check(floodable), *(each.check for each in lengths)]
    # A draught that was taken from the conditions is no limit on them.
    limited = {name: each for name, each in draughts.items() if table.draught_mm or isinstance(each, str)}
    checks += draught_checks(rule.RULE, "171.065", limited, water.draught_m)
    checks += (check for case in cases if case.judged for check in case.checks)
    from_bow = hull.perpendiculars_m[1] - compartments[-1].aft_m if compartments else None
    if table.collision_rule and from_bow is not None:
        checks += rule.collision_checks(table.collision_rule, from_bow, hull.length_m)

    if floodable.clearance_m <= 0:
        notes = notes.warn("subdivision.margin_immersed", by_m=abs(floodable.clearance_m))
    if never := [permeability for permeability, curve in curves.items() if not len(curve.x_m)]:
        notes = notes.warn("subdivision.no_limit", permeabilities=never)
    if len(hull.leaks) and (hull.leaks[:, 2] < np.interp(hull.leaks[:, 0], margin.x_m, margin.z_m)).any():
        notes = notes.warn("subdivision.hole_under_margin", z_m=float(hull.leaks[:, 2].min()))
    return Subdivision(
        source=hull.source,
        notes=notes + _notes_on_damage(job, survival, cases, opening_notes),
        checks=tuple(checks),
        not_checked=tuple(_left_out(job, survival, bool(compartments), bool(table.kg_mm or conditions))),
        form=hull,
        water=water,
        margin=margin,
        factor=factor,
        criterion_numeral=numeral,
        standard=survival.standard,
        floodable=tuple(curves.values()),
        compartments=lengths,
        damage=cases,
        collision_bulkhead_m=from_bow,
    )

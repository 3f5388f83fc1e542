"""A container ship's waterplane coefficient and bow flare, from her hull form where the job has one."""

import math
from dataclasses import replace

from scantling.files.carried import carried
from scantling.job.schema import Job
from scantling_solver.hydro.hull import HullForm
from scantling_solver.notes import Notes
from scantling_solver.rules import container_form
from scantling_solver.rules.ship import Ship

# The form last read: a scan asks at every station, and a study several times.
_forms: dict[str, tuple[HullForm, Notes]] = {}


def with_form(ship: Ship, job: Job) -> tuple[Ship, Notes]:
    """What the job states is kept, and the form is not read if it states both."""
    if job.hull.path is None or ship.draught_m is None or not ship.lacking_form:
        return ship, Notes()
    hull, read = carried((job.hull, job.model, job.ship, job.lightship.weigh_model), lambda: _form_of(job))
    ship, notes = with_coefficients_of(hull, ship)
    return ship, notes + read


def with_coefficients_of(hull: HullForm, ship: Ship) -> tuple[Ship, Notes]:
    draught, notes = ship.draught_m, Notes()
    if draught is None:
        return ship, notes
    water = hull.waterline(draught)
    hull.require_tight(water)
    if hull.freeboard(water) <= 0:
        return ship, notes.warn("s11a.form_too_low", draught_m=draught, deck_m=hull.deck_m)
    breadth = float(hull.bounds[1, 1] - hull.bounds[0, 1])
    if not math.isclose(breadth, ship.breadth_m, rel_tol=0.05):
        return ship, notes.warn("s11a.other_form", form_m=breadth, ship_m=ship.breadth_m)
    if ship.waterplane_coefficient is None:
        value = container_form.waterplane_coefficient(hull, draught, ship.breadth_m)
        ship, notes = (
            replace(ship, waterplane_coefficient=value),
            notes.assume("s11a.waterplane", value=value),
        )
    if ship.bow_flare is None and (flare := container_form.bow_flare(hull, draught)) is not None:
        ship, notes = replace(ship, bow_flare=flare), notes.assume("s11a.bow_flare", value=flare)
    return ship, notes


def _form_of(job: Job) -> tuple[HullForm, Notes]:
    # Not before, so that other jobs load no reader of hull forms.
    from scantling.ship.form import open_form_model, prepare_form
    from scantling.ship.job_keys import as_job_keys

    path = job.hull.path
    changed = path.stat().st_mtime_ns if path and path.exists() else None
    key = repr((job.hull, job.model, job.ship, job.lightship.weigh_model, changed))
    if key not in _forms:
        form = prepare_form(open_form_model(None, job), job)
        notes = as_job_keys(form.notes, "Hull form", "hull")
        used = tuple(each for each in notes.assumptions if each.code != "loads.water_density")
        _forms.clear()
        _forms[key] = form.hull, replace(notes, assumptions=used)
    return _forms[key]

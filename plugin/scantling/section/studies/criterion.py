"""The ultimate strength criterion, as the studies need it."""

from __future__ import annotations

from dataclasses import replace

from scantling.job.schema import Job
from scantling.rules import particulars
from scantling.rules.assess import assess
from scantling.rules.assessment import Assessment
from scantling.section.loaded import LoadedSection
from scantling_solver.checks import NotChecked
from scantling_solver.notes import say
from scantling_solver.smith.collapse import Collapse

ITEM = "ultimate strength"


def criteria(
    loaded: LoadedSection, collapse: Collapse | None = None, residual: tuple[str, float, float] | None = None
) -> Assessment:
    """Of the job's rules, only those that judge an ultimate moment: the others' notes would be noise."""
    subject, job, still_water = loaded.subject, loaded.job, loaded.still_water

    def applying(*names: str) -> Job:
        # Load cases serve buckling alone, which is not judged here.
        rules = job.rules.model_copy(update={"apply": names})
        return job.model_copy(update={"rules": rules, "load_cases": ()})

    names = []
    if loads := assess(subject, None, applying(), still_water=still_water).loads:
        asked = None if job.rules.apply is None else particulars.named_rule_sets(job.rules.apply)
        names = [rules.name for rules in particulars.choose(loads.ship, asked)[0] if rules.ultimate]
    found = assess(subject, collapse, applying(*names), still_water=still_water, residual=residual)
    # What these few rules do not read, the job's others may.
    warnings = tuple(each for each in found.notes.warnings if each.code != "rules.unused")
    return replace(found, notes=replace(found.notes, warnings=warnings))


def lacking_criterion(rules: Assessment, item: str) -> tuple[NotChecked, ...]:
    """Why the rules cannot say what ultimate moments the ship needs; nothing if they can."""
    if rules.ship and rules.demand is None:
        return (NotChecked("UR S11A", item, say("s11a.no_form", keys=rules.ship.lacking_form)),)
    if rules.demand is None or rules.loads is None:
        reason = say("section.no_ship_size")
    elif rules.demand.ultimate_knm is None:
        reason = say("section.no_criterion")
    elif rules.loads.lacks_moment:
        reason = say("section.no_still_water")
    else:
        return ()
    return (NotChecked("CSR", item, reason),)

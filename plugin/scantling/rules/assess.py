"""The class rules applied to a section, as a job describes its ship."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial

from scantling.job.schema import Job
from scantling.job.ship import ShipTable
from scantling.rules import particulars
from scantling.rules.assessment import Assessment, Demand, LocalScantlings
from scantling.rules.deckhouse import deckhouse_cases
from scantling.rules.design_loads import DesignLoads
from scantling.rules.form import with_form
from scantling.rules.local import (
    LOCAL_RULES,
    drawn_sets,
    has_design_pressures,
    section_loads,
    without_local_rule,
)
from scantling.rules.materials import not_covered
from scantling.rules.shipless import has_ship, hull_of, without_ship
from scantling.rules.spaces import local_loads
from scantling.rules.voluntary import without_additions
from scantling.rules.webs import webs_of
from scantling.rules.zones import wetting
from scantling_geometry.model import Model
from scantling_solver.materials.grades import FACTOR_RANGE_MPA
from scantling_solver.notes import Notes, some_names
from scantling_solver.rules.case import Findings, RuleSet, SectionCase
from scantling_solver.rules.closed_form.checks import LOCAL_LOADS
from scantling_solver.rules.hull.deckhouse import Deckhouse
from scantling_solver.rules.hull.girder import Girder
from scantling_solver.rules.hull.survey import Hull
from scantling_solver.rules.loads import StillWater, wave_loads
from scantling_solver.rules.local.load_sets import SectionLoads
from scantling_solver.rules.local.offer import SECTION_LOADS
from scantling_solver.rules.sets import apply, csr, s11a
from scantling_solver.rules.ship import YP47_MPA
from scantling_solver.section.members import Section
from scantling_solver.section.scantlings import corrodes, net
from scantling_solver.smith.collapse import Collapse
from scantling_solver.smith.collapse import collapse as collapse_of
from scantling_solver.smith.division import net_elements
from scantling_solver.smith.elements import Elements
from scantling_solver.steel import STEEL_MODULUS_MPA


def assess(
    subject: Section | Elements,
    collapse: Collapse | None,
    job: Job,
    *,
    model: Model | None = None,
    still_water: StillWater | None = None,
    residual: tuple[str, float, float] | None = None,
    loads: SectionLoads | None = None,
) -> Assessment:
    """`subject` is as built, and `collapse` that of its net scantlings.

    `model` lets transverse webs be measured. `residual` is the kind of damage, with the hogging and
    sagging moments that are left about a level neutral axis. `loads` are the `local_loads` of an earlier
    assessment by the same job, of a section that differs only in its scantlings.
    """
    asked = None if job.rules.apply is None else particulars.named_rule_sets(job.rules.apply)
    whole = subject  # The cells are numbered with the deckhouse's.
    subject, house, found = hull_of(subject, job)
    if not has_ship(job):
        return without_ship(job, house, found, residual=residual)
    built = subject
    if isinstance(built, Section) and not job.ship.in_service:
        subject = without_additions(built, job.rules.zones)
        found = found if subject is built else found.assume("rules.voluntary_addition")
    hull = Hull(subject, wetting(subject, job.rules.zones)) if isinstance(subject, Section) else None
    gross, net_girder = _girders(subject, hull, job.ship)
    breadth_m = gross.properties.breadth_mm / 1e3
    if keys := particulars.lacking(job.ship, breadth_m):
        return without_ship(job, house, found, keys, residual)

    position, notes = particulars.position_of(job.ship, hull.section.station_mm if hull else None)
    depth_m = hull.depth_m if hull else gross.properties.depth_mm / 1e3
    ship, ship_notes = particulars.ship_of(job.ship, breadth_m, depth_m, position)
    ship = replace(ship, fatigue_assessed=bool(job.rules.fatigue_assessed))
    chosen, choices, choice_notes = particulars.choose(ship, asked)
    names = {rules.name for rules in chosen}
    if ship.under_s11a or "s11a" in names:
        ship, form_notes = with_form(ship, job)
        ship_notes += form_notes
    notes += ship_notes + choice_notes
    if ship.under_s11a and ship.lacking_form and names <= {"s11a"}:
        found += Findings(notes=notes) + s11a.lacking(ship.lacking_form)
        if residual:
            found += Findings.skipped(csr.RULE, "residual strength", "s11a.no_form", keys=ship.lacking_form)
        cases = deckhouse_cases(house, job.rules.deckhouse, None)
        return Assessment((), found.not_checked, found.notes, choices, deckhouse=cases, ship=ship)
    under_csr = any(rules.least_still_water for rules in chosen)
    on_net = under_csr or any(rules.ultimate for rules in chosen)
    may_use_least = under_csr or (ship.length_m >= 90 and ship.type not in ("container", "other"))
    design = DesignLoads(ship, job.ship, still_water, may_use_least)
    if (house or subject is not built) and hull and collapse and on_net:
        collapse = collapse_of(net_elements(hull.section))
    at = 0.5 if position is None else position
    case = SectionCase(
        ship,
        at,
        wave_loads(ship, at),
        design.at(position),
        gross,
        net_girder,
        hull,
        (collapse.hogging.moment_knm, collapse.sagging.moment_knm) if collapse else None,
        design.lacks_moment,
        design.lacks_shear,
        partial(webs_of, hull, job.rules.webs, model) if hull else tuple,
        design.others(position),
        homogeneous_sagging_knm=design.homogeneous_knm(
            position, is_the_sagging=bool(job.rules.homogeneous_load)
        ),
    )
    notes += design.notes(position, under_csr=under_csr)
    found += Findings(notes=notes + _material_notes(subject, case, on_net))
    options = job.rules.model_dump()
    if any(LOCAL_LOADS in rules.options for rules in chosen):
        options[LOCAL_LOADS], load_notes = local_loads(whole, job)
        found += Findings(notes=load_notes)
    elif job.load_cases:
        found = found.warn("spaces.unused_load_cases")
    # A container ship has no local rule here, but a pressure that her designer gives is checked.
    is_designed = asked is None and ship.under_s11a and has_design_pressures(job)
    if loads is None and (names & LOCAL_RULES or is_designed):
        loads, space_notes = section_loads(whole, case, job)
        found += Findings(notes=space_notes)
    found += apply(chosen, case, options | {SECTION_LOADS: loads})
    if not names & LOCAL_RULES:
        found += without_local_rule(case, names, job, loads)
    drawn, drawing_notes = drawn_sets(loads if "csr-local" in names else None, job)
    found += Findings(notes=drawing_notes)
    found += _residual(case.with_least_still_water() if under_csr else case, residual, house)
    found += not_covered(subject, case)
    found += _passed_over(found, case, names)
    found += _left_out(
        found, chosen, case, damaged=bool(residual or job.section.damage is not None)
    ) + _unused(job, chosen)
    return Assessment(
        found.checks,
        found.not_checked,
        found.notes,
        choices,
        _demand(case, found),
        design,
        built if isinstance(built, Section) else None,
        hull.shear_flow if hull else None,
        deckhouse_cases(house, job.rules.deckhouse, case),
        ship,
        found.derivations,
        LocalScantlings(found.local, loads, names & LOCAL_RULES, drawn),
    )


def _left_out(
    done: Findings, chosen: Sequence[RuleSet[SectionCase]], case: SectionCase, *, damaged: bool
) -> Findings:
    """What the rules ask for beyond any one set of ours."""
    found, names, length = Findings(), {rules.name for rules in chosen}, case.ship.length_m
    items = [check.item for check in done.checks] + [each.item for each in done.not_checked]
    if names & {"csr", "csr-2008"} and not any("buckling" in item for item in items):
        found += Findings.skipped(csr.RULE, "buckling", "csr.no_buckling")
    if "csr" in names and length >= csr.ULTIMATE_FROM_M and not damaged:
        found += Findings.skipped(csr.RULE, "residual strength", "csr.no_damage")
    return found


def _passed_over(done: Findings, case: SectionCase, names: Collection[str]) -> Findings:
    """The members that a small ship's rules reach with no check. The drawing has them in grey."""
    if case.hull is None or "abs-90" not in names:
        return Findings()
    named = {name for check in done.checks for name in check.members}
    left = [member.name for member in case.hull.section.members if member.name not in named]
    return Findings.skipped("Class rules", some_names(left), "rules.no_check_applies") if left else Findings()


def _unused(job: Job, chosen: Sequence[RuleSet[SectionCase]]) -> Findings:
    """What the job gives and no rule reads."""
    found, names = Findings(), {rules.name for rules in chosen}
    read = {key for rules in chosen for key in (*rules.options, *rules.conditions)}
    if any(getattr(job.rules, key) and key not in read for key in ("wheel", "webs")):
        found += Findings.skipped("ABS under 90 m", "wheel loads and webs", "rules.unused_options")
    used = {
        "harbour": "harbour" in read,
        "flooded": "flooded" in read,
        "homogeneous_sagging_knm": "homogeneous_load" in read,
        "waterplane_coefficient": "s11a" in names,
        "bow_flare": "s11a" in names,
        "heavy_ballast_draught_m": "csr-local" in names,
        "ballast_exchange": "csr-local" in names,
    }
    keys = [
        f"[ship] {key}" for key, is_read in used.items() if not is_read and getattr(job.ship, key) is not None
    ]
    return found.warn("rules.unused", keys=keys, count=len(keys)) if keys and chosen else found


def _girders(subject: Section | Elements, hull: Hull | None, ship: ShipTable) -> tuple[Girder, Girder]:
    """Gross and net."""
    if not isinstance(subject, Section):
        depth_mm, breadth_mm = (size and size * 1e3 for size in (ship.depth_m, ship.breadth_m))
        return (Girder.of_elements(subject, depth_mm, breadth_mm),) * 2
    gross = Girder.of_section(subject, hull.properties if hull else None)
    return gross, Girder.of_section(net(subject)) if corrodes(subject) else gross


def _material_notes(subject: Section | Elements, case: SectionCase, on_net: bool) -> Notes:
    notes = Notes()
    if not isinstance(subject, Section):
        notes = notes.assume("rules.element_table")
    elif on_net and not corrodes(subject):
        notes = notes.warn("rules.no_corrosion")
    low, high = FACTOR_RANGE_MPA
    listed = () if case.ship.under_csr else (YP47_MPA,)
    if any(not (low <= fibre.yield_mpa <= high or fibre.yield_mpa in listed) for fibre in case.gross.fibres):
        notes = notes.warn("rules.yield_range", low_mpa=low, high_mpa=high)
    if subject.modulus_mpa < 0.9 * STEEL_MODULUS_MPA:
        notes = notes.warn("rules.not_steel")
    if case.ship.length_m < 90:
        notes = notes.warn("rules.wave_extended")
    return notes


def _residual(
    case: SectionCase, residual: tuple[str, float, float] | None, house: Deckhouse | None
) -> Findings:
    if residual is None:
        return Findings()
    notes = particulars.range_warning(csr.RULE_SET, case.ship)
    if house:
        notes = notes.warn("rules.deckhouse_residual")
    return csr.residual_strength(case, residual[0], residual[1:]) + Findings(notes=notes)


def _demand(case: SectionCase, found: Findings) -> Demand:
    ultimate = None
    if found.ultimate_knm:
        hogging, sagging = zip(*found.ultimate_knm, strict=True)
        ultimate = (max(hogging), min(sagging))
    return Demand(case.position, case.wave, case.still_water, ultimate, max(found.moduli_m3, default=None))

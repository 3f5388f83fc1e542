"""Sizing a section: the search, and then the checks of the file that is written."""

from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from scantling.files.opened import recording
from scantling.files.saved_section import section_text
from scantling.job.schema import Job
from scantling.report.colours import BLUE, GREY, RED
from scantling.report.drawing import Drawing, PathGroup
from scantling.report.section_drawing import looking_forward
from scantling.section.api import HullSection, SectionResult
from scantling.section.reading import read
from scantling.sizing.groups import described
from scantling.sizing.records import SizeChange, by_part, group_notes, sized_groups
from scantling.sizing.result import Sizing
from scantling.sizing.section import SectionProblem, size_of
from scantling.sizing.trials import obstacles, searched
from scantling_solver.section.lines import row_name
from scantling_solver.section.mass import member_t_per_m
from scantling_solver.section.members import Plate, Section
from scantling_solver.section.naming import Member, stable_name
from scantling_solver.sizing.catalogue import bulk, sizes_of
from scantling_solver.sizing.problem import Design

SAVED = "section.json"
_NO_LOAD = ("rules.no_moment", "rules.no_shear")
# Studies that make no check, and may take minutes.
_NO_CHECKS = (
    *("heel_deg", "envelope", "wastage", "wastage_unit", "curves", "fe_curves", "mesh", "sensitivity"),
    *("samples", "seed", "yield_scatter_percent", "thickness_scatter_percent"),
)


def size_section(section: HullSection, job: Job, executor: Executor | None) -> Sizing:
    job = job.model_copy(update={"section": job.section.model_copy(update=dict.fromkeys(_NO_CHECKS))})
    loaded = replace(section.loaded, job=job)
    problem = SectionProblem(loaded)
    found, notes = searched(problem, problem.start, job.sizing, len(problem.drawn_checks), executor)
    design, members = found.design, problem.section(found.design)
    sized = HullSection(replace(loaded, subject=members, recognition=None, all_members=None))
    # The model has webs to check that the file has not, and reading the file applies the job again.
    own, text = sized.analyse(), section_text(members)
    again = _as_saved(text, job)
    checks = own.checks if found.passed else problem.checks(design)
    if found.passed and not again.passed:
        checks, notes = (
            checks + tuple(c for c in again.checks if not c.passed),
            notes.warn("sizing.not_confirmed"),
        )
    worst, changed = problem.worst(design, checks), problem.changes(design)
    changes = by_part(_change(members, old, new, job) for old, new in changed)
    unloaded = [each.item for each in own.not_checked if getattr(each.reason, "code", "") in _NO_LOAD]
    if unloaded and any(each.mass_change < 0 for each in changes):
        notes = notes.warn("sizing.girder_unchecked", items=list(dict.fromkeys(unloaded)))
    return Sizing(
        source=section.source,
        notes=problem.notes
        + group_notes(problem.groups, alike_given=bool(job.sizing.alike))
        + notes
        + own.notes,
        checks=checks,
        not_checked=own.not_checked,
        sized=sized,
        mass_before=loaded.mass_t_per_m,
        mass_after=sized.mass_t_per_m,
        mass_unit="t/m",
        passed_before=all(check.passed for check in problem.drawn_checks),
        changes=(*_respacings(problem, design), *changes),
        groups=sized_groups(problem.groups, design, worst),
        obstacles=obstacles(worst, problem.groups, design),
        shown=found.shown if found.passed == all(check.passed for check in checks) else "none",
        trials=found.trials,
        _drawing=_drawing(members, changed),
        _confirmed=own,
        _saved={SAVED: text},
    )


def _as_saved(text: str, job: Job) -> SectionResult:
    with TemporaryDirectory() as folder, recording():
        path = Path(folder, SAVED)
        path.write_text(text, "utf-8")
        return HullSection(read(path, job)).analyse()


def _change(section: Section, old: Member, new: Member, job: Job) -> SizeChange:
    before, after = (member_t_per_m(section, each, job.material.density_kg_m3) for each in (old, new))
    was, now = size_of(old), size_of(new)
    return SizeChange(
        new.part,
        "plate" if isinstance(new, Plate) else "stiffener",
        described(was),
        described(now),
        round(sizes_of(was)[0], 2),
        sizes_of(now)[0],
        after - before,
        (new.name,),
        (stable_name(new),),
    )


def _respacings(problem: SectionProblem, design: Design) -> Iterator[SizeChange]:
    """The mass is of the stiffeners gained or lost, as typed. A line's goes to its first change."""
    job, spaced, counted = problem.loaded.job, problem.spaced(design), set[str]()

    def mass(section: Section, part: str) -> float:
        bars = (bar for bar in section.stiffeners if bar.part == part)
        return sum(member_t_per_m(section, bar, job.material.density_kg_m3) for bar in bars)

    for spacing, k in zip(problem.spacings, design[len(problem.groups) :], strict=True):
        before, after = spacing.typed_mm, spacing.options_mm[k]
        for part in map(row_name, spacing.lines if after != before else ()):
            added = 0.0 if part in counted else mass(spaced, part) - mass(problem.drawn, part)
            counted.add(part)
            names = tuple(bar.name for bar in spaced.stiffeners if bar.part == part)
            yield SizeChange(
                part, "spacing", described(before), described(after), before, after, added, names
            )


def _drawing(section: Section, changed: list[tuple[Member, Member]]) -> Drawing:
    was = {old.name: size_of(old) for old, _ in changed}
    shapes = []
    for member in section.members:
        size, old = size_of(member), was.get(member.name)
        colour = GREY if old is None else BLUE if bulk(size) < bulk(old) else RED
        tip = f"{stable_name(member)}: {'' if old is None else f'{described(old)} to '}{described(size)}"
        shapes.append(PathGroup(member.rectangles(), colour, tip=tip))
    return looking_forward(
        "The section as sized", shapes, [("lighter", BLUE), ("heavier", RED), ("as drawn", GREY)]
    )

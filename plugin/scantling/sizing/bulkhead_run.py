"""Sizing a bulkhead: searches by the rules, each followed by a solve, until the stresses pass too."""

from concurrent.futures import Executor
from pathlib import Path

from scantling.bulkhead.analysis import analyse
from scantling.bulkhead.api import Bulkhead
from scantling.bulkhead.changing import with_records
from scantling.bulkhead.pictures import members_drawing
from scantling.bulkhead.result import BulkheadResult
from scantling.job.schema import Job
from scantling.sizing.bulkhead import BulkheadProblem, size_of
from scantling.sizing.groups import described
from scantling.sizing.records import SizeChange, by_part, group_notes, sized_groups
from scantling.sizing.result import Sizing
from scantling.sizing.trials import obstacles, searched
from scantling_solver.bulkhead.structure import Member, Record
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes
from scantling_solver.sizing.catalogue import bulk, same, sizes_of
from scantling_solver.sizing.problem import Design
from scantling_solver.sizing.search import Shown

MOST_SOLVES = 8
# Once a design passes, another is solved only if it would save this share of the mass.
WORTH_A_SOLVE = 0.005
# What a trial costs, in the checks of a section.
_COST = 1500


def size_bulkhead(bulkhead: Bulkhead, job: Job, ccx: Path | None, executor: Executor | None) -> Sizing:
    found, _, model = bulkhead.loaded
    job = job.model_copy(update={"bulkhead": job.bulkhead.model_copy(update={"convergence": None})})
    problem, drawn = BulkheadProblem(found, job, model), analyse(model, found, job, ccx)
    results: dict[Design, BulkheadResult] = {}

    def confirm(design: Design) -> None:
        records = problem.records(design)
        try:
            same_as_drawn = records == problem.drawn
            results[design] = (
                drawn if same_as_drawn else analyse(model, with_records(found, records), job, ccx)
            )
        except InputError:
            if not results:
                raise
        # A mesh that fails as it is drawn is no fault of one design's.
        excused = {check.item for check in drawn.checks if not (check.passed or check.members)}
        own = results[design].checks if design in results else None
        problem.learn(design, own and [check for check in own if check.item not in excused])

    def rank(design: Design) -> tuple[float, float]:
        excess = sum(min(check.utilisation, 1e3) for check in results[design].checks if not check.passed)
        return round(excess, 2), float(problem.totals(design)[0])

    confirm(best := problem.start)
    trials, notes, proofs = 0, Notes(), dict[Design, Shown]()
    while len(problem.solved) < MOST_SOLVES:
        offer, notes = searched(problem, best, job.sizing, _COST, executor)
        trials, proofs[offer.design] = trials + offer.trials, offer.shown
        saving = 1 - problem.totals(offer.design)[0] / problem.totals(best)[0]
        if offer.design in problem.solved or (drawn.fe and results[best].passed and saving < WORTH_A_SOLVE):
            break
        confirm(offer.design)
        best = min(results, key=rank)
        if drawn.fe is None:
            break
    own, records = results[best], problem.records(best)
    worst = problem.worst(own.checks)
    changed = [
        (old, records[name])
        for name, old in problem.drawn.items()
        if not same(size_of(old), size_of(records[name]))
    ]
    sized = with_records(found, records) if changed else found
    if drawn.fe:
        notes = notes.assume("sizing.solves", count=len(results))
    if found.wall.brackets and any(isinstance(old, Member) for old, _ in changed):
        notes = notes.warn("sizing.brackets_kept")
    folded = {strake.name for plane in found.wall.planes if plane.corrugation for strake in plane.strakes}
    thinned = {old.name for old, new in changed if bulk(size_of(new)) < bulk(size_of(old))}
    if folded & thinned and not job.rules.flooded_hold:
        notes = notes.warn("sizing.folds_unbuckled")
    return Sizing(
        source=bulkhead.source,
        notes=problem.notes
        + group_notes(problem.groups, alike_given=bool(job.sizing.alike))
        + notes
        + own.notes,
        checks=own.checks,
        not_checked=own.not_checked,
        sized=Bulkhead(bulkhead.source, sized, job, model),
        mass_before=drawn.mass.cad_kg / 1e3,
        mass_after=own.mass.cad_kg / 1e3,
        mass_unit="t",
        passed_before=bool(drawn.passed),
        changes=by_part(_change(problem, old, new) for old, new in changed),
        groups=sized_groups(problem.groups, best, worst),
        obstacles=obstacles(worst, problem.groups, best),
        # A design that was turned down on a scaled stress has not been shown to fail.
        shown="none" if drawn.fe else proofs.get(best, "none"),
        trials=len(results) if drawn.fe else trials,
        _drawing=members_drawing(sized),
        _confirmed=own,
        _saved={},
    )


def _change(problem: BulkheadProblem, old: Record, new: Record) -> SizeChange:
    was, now = size_of(old), size_of(new)
    mass = (bulk(now) - bulk(was)) * problem.extents.get(old.name, 0.0) * problem.tonnes_per_mm3
    sizes = described(was), described(now), round(sizes_of(was)[0], 2), sizes_of(now)[0]
    return SizeChange(
        old.part, "stiffener" if isinstance(old, Member) else "plate", *sizes, mass, (old.name,)
    )

"""What comes before any rule, which is all that a job with no ship gets. It loads no rule set."""

from collections.abc import Sequence

from scantling.files.table_extent import against_breadth
from scantling.job.schema import Job
from scantling.rules.assessment import Assessment
from scantling.rules.deckhouse import deckhouse_cases, without_deckhouse
from scantling.rules.materials import as_hull_material
from scantling_solver.checks import NotChecked
from scantling_solver.notes import say
from scantling_solver.rules.case import Findings
from scantling_solver.rules.hull.deckhouse import Deckhouse
from scantling_solver.section.members import Section
from scantling_solver.smith.elements import Elements


def has_ship(job: Job) -> bool:
    return bool(job.ship.model_fields_set and job.ship.model_dump(exclude_defaults=True))


def hull_of(subject: Section | Elements, job: Job) -> tuple[Section | Elements, Deckhouse | None, Findings]:
    """The section as the rules take it, and the deckhouse that was taken off it."""
    subject, house, found = without_deckhouse(subject, job.rules.deckhouse)
    subject = as_hull_material(subject)
    if isinstance(subject, Elements) and job.model.half is None and job.ship.breadth_m:
        found += Findings(notes=against_breadth(subject, job.ship.breadth_m * 1e3))
    return subject, house, found


def without_ship(
    job: Job,
    house: Deckhouse | None,
    found: Findings,
    keys: Sequence[str] = ("length_m", "block_coefficient"),
    residual: object = None,
) -> Assessment:
    """`keys` are those that [ship] lacks."""
    cases = deckhouse_cases(house, job.rules.deckhouse, None)
    items = [
        "all checks",
        *(["residual strength"] if residual else []),
        *(["deckhouse stresses"] if house and not cases else []),
    ]
    reason = say("rules.no_ship", keys=" and ".join(keys))
    skipped = tuple(NotChecked("Class rules", item, reason) for item in items)
    return Assessment((), found.not_checked + skipped, found.notes, deckhouse=cases)

"""From checks to what the search is told, and from a search that failed to what stands in its way."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

from scantling.files.carried import carrying
from scantling.job.sizing import SizingTable
from scantling.progress import progress
from scantling.sizing.groups import Group, described
from scantling.workers.sharing import shared, width
from scantling_solver.checks import Check
from scantling_solver.notes import Notes, say
from scantling_solver.sizing.problem import Design, Outcome, Problem, Requirement
from scantling_solver.sizing.search import Found, search

Owners = Callable[[Check], tuple[int, ...]]
_PARTICULARS = re.compile(r"\S*\d\S*|\b(?:T|L|HP|FB)\b|\+")
_BOUNDS_NAMED = 6
_CHECKS_IN_ALL, _TRIALS = 100_000, (50, 400)


@dataclass(frozen=True)
class Obstacle:
    """A check that the nearest design fails, and the bounds that its members have reached."""

    rule: str
    clause: str
    item: str
    utilisation: float
    bounds: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.rule} {self.clause}, {self.item}, at {self.utilisation:.2f}. {'; '.join(self.bounds)}"


def searched(
    problem: Problem, start: Design, table: SizingTable, cost: int, executor: Executor | None
) -> tuple[Found, Notes]:
    """`cost` is that of one trial, in checks. A limit on trials, unlike one on time, is repeatable."""
    most = table.trials or min(max(_CHECKS_IN_ALL // cost, _TRIALS[0]), _TRIALS[1])
    at_once = width(executor) if executor else 0

    def ahead(queue: Iterator[Design]) -> dict[Design, Outcome | None]:
        designs = list(islice(queue, at_once))
        return dict(zip(designs, shared(problem.outcome, designs, executor, at_once), strict=True))

    with carrying():
        found = search(
            problem, start, most, tell=lambda count: progress(f"Checking design {count}"), ahead=ahead
        )
    cut_short = found.trials >= most and found.shown == "none"
    return found, Notes().assume("sizing.trials", count=most) if cut_short else Notes()


def worst_checks(checks: Iterable[Check], owners: Owners) -> dict[Requirement, Check]:
    found: dict[Requirement, Check] = {}
    for check in checks:
        limit = Requirement(_kind(check.rule, check.clause, check.item, check.members[:2]), owners(check))
        if limit not in found or check.utilisation > found[limit].utilisation:
            found[limit] = check
    return found


@lru_cache(maxsize=20_000)
def _kind(rule: str, clause: str, item: str, members: tuple[str, ...]) -> str:
    """What is checked, without the member's name, place or size."""
    for name in members:
        item = item.replace(name, "0")
    return " ".join([rule, clause, *_PARTICULARS.sub("", item).split()])


def obstacles(
    worst: dict[Requirement, Check], groups: Sequence[Group], design: Design
) -> tuple[Obstacle, ...]:
    found = []
    for limit, check in sorted(worst.items(), key=lambda pair: -pair[1].utilisation):
        if check.passed:
            break
        owners = [g for g in limit.owners if g < len(groups)] or range(len(groups))
        bounds = [
            say(
                "sizing.at_bound",
                name=group.label,
                size=described(group.options[design[g]]),
                why=group.ceiling,
            )
            for g in owners
            if _at_top(group := groups[g], design[g], g == owners[0] and bool(limit.owners))
        ]
        if len(bounds) > _BOUNDS_NAMED:
            bounds[_BOUNDS_NAMED:] = [say("sizing.more_bounds", count=len(bounds) - _BOUNDS_NAMED)]
        said = tuple(bounds) or (say("sizing.no_bound"),)
        found.append(Obstacle(check.rule, check.clause, check.item, check.utilisation, said))
    return tuple(found)


def _at_top(group: Group, option: int, is_own: bool) -> bool:
    """The strongest profile need not be the heaviest, so a catalogue always bounds its own members."""
    return option == len(group.options) - 1 or (is_own and not isinstance(group.options[0], float | int))

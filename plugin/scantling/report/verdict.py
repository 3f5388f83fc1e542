"""Checks put into words, the same on the terminal and in the report."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from scantling.wording.numbers import measure
from scantling_solver.checks import Check, NotChecked, Working
from scantling_solver.notes import Notes

ITEMS_NAMED = 8
# As the solver's items give a panel's middle, in mm.
COORDINATES = re.compile(r" at y (-?\d+), z (-?\d+)")


@dataclass(frozen=True)
class Unconfirmed:
    """A figure that was not read in the rule's text: how many `checks` rest on it, and how they fare."""

    figure: str
    checks: int
    failed: int
    utilisation: float

    def __str__(self) -> str:
        failed = f", {self.failed} failed" if self.failed else ""
        checks = _count(self.checks, "check")
        return f"{self.figure} ({checks}{failed}; utilisation up to {self.utilisation:.2f})"


def governing(checks: Sequence[Check]) -> Check | None:
    return max(checks, key=lambda check: (not check.passed, check.utilisation), default=None)


def by_clause(checks: Sequence[Check]) -> list[list[Check]]:
    """Those of one clause that are worked alike."""
    clauses: dict[tuple[str, str, str, Working], list[Check]] = defaultdict(list)
    for check in checks:
        clauses[check.rule, check.clause, check.unit, check.working].append(check)
    return list(clauses.values())


def unconfirmed(checks: Sequence[Check]) -> list[Unconfirmed]:
    """Those with the highest utilisation first."""
    resting: dict[str, list[Check]] = defaultdict(list)
    for check in checks:
        for figure in check.unconfirmed:
            resting[figure].append(check)
    found = (
        Unconfirmed(figure, len(own), sum(not c.passed for c in own), max(c.utilisation for c in own))
        for figure, own in resting.items()
    )
    return sorted(found, key=lambda each: -each.utilisation)


def rests_on_unconfirmed(checks: Sequence[Check]) -> bool:
    """A pass does if any check does; a failure, unless some check fails on confirmed figures alone."""
    failed = [check for check in checks if not check.passed]
    return all(c.unconfirmed for c in failed) if failed else any(c.unconfirmed for c in checks)


def cautions(checks: Sequence[Check]) -> Notes:
    """A warning where an unconfirmed figure is in a check that failed, or in the one that governs."""
    failed, worst = [check for check in checks if not check.passed], governing(checks)
    figures = [each.figure for each in unconfirmed(failed or ([worst] if worst else []))]
    if not figures:
        return Notes()
    return Notes().warn(
        "rules.unconfirmed", failed=bool(failed), count=len(figures), figures="; ".join(figures)
    )


def verdict(checks: Sequence[Check], not_checked: Sequence[NotChecked]) -> str:
    failed = sum(not check.passed for check in checks)
    if not checks:
        return "No verdict: no rule was checked."
    text = f"FAILED: {failed} of {_count(len(checks), 'check')}."
    if not failed:
        text = f"Passed: {len(checks)} of {_count(len(checks), 'check')}."
    if rests_on_unconfirmed(checks):
        text += " This rests on unconfirmed rule figures."
    return f"{text} Not checked: {_count(len(not_checked), 'requirement')}." if not_checked else text


def left_out(not_checked: Sequence[NotChecked]) -> str:
    """The items in a line. Whole subjects have the shortest names, so they come before lists of members."""
    items = sorted(dict.fromkeys(each.item for each in not_checked), key=len)
    more = len(items) - ITEMS_NAMED
    return "; ".join(items[:ITEMS_NAMED]) + (f"; and {more} more" if more > 0 else "")


def utilisation(check: Check) -> str:
    """Two decimals, or as many as it takes for a failure not to read as 1.00."""
    texts = (f"{check.utilisation:.{decimals}f}" for decimals in range(2, 10))
    text = next((text for text in texts if check.passed or float(text) != 1), "1.00")
    return text.replace("inf", "∞")


def item(check: Check) -> str:
    return COORDINATES.sub(r" at y = \1 mm, z = \2 mm", check.item)


def quantity(value: float, unit: str, digits: int = 4) -> str:
    return f"{measure(value, unit, digits)}{'' if unit in ('', '°') else ' '}{unit}"


def demand_and_capacity(check: Check) -> tuple[float, float]:
    """The utilisation is the first over the second."""
    return (check.required, check.actual) if check.limit == "least" else (check.actual, check.required)


def has_no_measure(check: Check) -> bool:
    """A failure such as sinking is recorded as none of one."""
    return (check.required, check.actual, check.unit) == (1, 0, "")


def balance(check: Check) -> str:
    if has_no_measure(check):
        return "not met at all"
    demand, capacity = (quantity(value, check.unit) for value in demand_and_capacity(check))
    if check.limit == "least":
        return f"demand {demand}, capacity {capacity}"
    return f"demand {demand}, capacity {capacity} (the rule's limit)"


def describe(check: Check, what: str = "") -> str:
    """`what` is its item, where a guide has better words for that."""
    text = f"{check.rule} {check.clause}, {what or item(check)}: {balance(check)}"
    text += f", utilisation {utilisation(check)}"
    if not check.passed and check.size and check.size.required:
        text += f"; would pass with {check.size.name} {check.size.required}"
    return text


def _count(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"

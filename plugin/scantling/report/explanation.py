"""What a reader asks of a check: what, where, by how much, and what would make it pass. All plain text."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Sequence

from scantling.report import verdict
from scantling.report.blocks import Cell, Facts, Table
from scantling_solver.checks import Check

AT_THE_DECK = "at the deck"
# Of checks whose figures are no size that a designer draws.
_LOADS = ("", "MPa", "kN", "kN m")


class Guide:
    """What a result knows of its checks beyond their records. This one knows only the records."""

    def governing(self, checks: Sequence[Check]) -> Check | None:
        return verdict.governing(checks)

    def remark(self) -> str:
        """What else a reader must know of the governing check."""
        return ""

    def deck(self, check: Check) -> str:
        """The words for its "at the deck", which a rule may take higher than the deck at side."""
        return AT_THE_DECK

    def item(self, check: Check) -> str:
        """Its name in full, for where it stands alone."""
        text = verdict.item(check)
        return text.replace(AT_THE_DECK, self.deck(check)) if AT_THE_DECK in text else text

    def what(self, check: Check) -> str:
        """Its name beside `where`."""
        return self.item(check)

    def where(self, check: Check) -> str:
        return ""

    def parts(self, check: Check) -> str:
        """The CAD model's names for its members."""
        return ""

    def target(self, check: Check) -> str:
        """The member or the panel that shows it in the report's drawings."""
        return check.members[0] if check.members else ""

    def structure(self, check: Check) -> str:
        """The start of `where`, which like members share."""
        return ""

    def of_girder(self, check: Check) -> bool:
        """Whether it is of the hull as a beam, whose remedy lowers the stress in every member."""
        return False

    def remedy(self, check: Check) -> str:
        """The words that follow "would pass with"; none for a check that passes."""
        if check.passed:
            return ""
        if verdict.has_no_measure(check):
            return "another loading or arrangement"
        if (size := check.size) and size.required:
            return f"{size.name} {size.required} instead of {size.offered}"
        if size:
            return f"less stress, or stronger steel: no greater {size.name} alone is enough"
        if check.unit in _LOADS and math.isfinite(check.utilisation):
            return f"{math.ceil(100 * (check.utilisation - 1))} % more capacity, or less load"
        bound = "at least" if check.limit == "least" else "at most"
        required, actual = (verdict.quantity(value, check.unit) for value in (check.required, check.actual))
        return f"{bound} {required} instead of {actual}"


def answer(checks: Sequence[Check], guide: Guide) -> Facts:
    """What follows the verdict at the top of a report. It has no rows if nothing was checked."""
    if (worst := guide.governing(checks)) is None:
        return Facts([])
    parts, girder = guide.parts(worst), ""
    if (beam := next(filter(guide.of_girder, failures(checks)), worst)) is not worst:
        girder = f"Its {guide.what(beam)} fails too, and would pass with {guide.remedy(beam)}"
    rows = [
        ("What governs", f"{sentence(guide.what(worst))} ({worst.rule} {worst.clause})"),
        ("Where", sentence(guide.where(worst)) + (f" (CAD: {parts})" if parts else "")),
        ("By how much", f"{sentence(verdict.balance(worst))}: utilisation {verdict.utilisation(worst)}"),
        ("Would pass with", sentence(guide.remedy(worst))),
        ("Hull girder", girder),
        ("Note", guide.remark()),
    ]
    return Facts([(label, text) for label, text in rows if text])


def failures(checks: Sequence[Check]) -> list[Check]:
    """The worst first."""
    return sorted((check for check in checks if not check.passed), key=lambda check: -check.utilisation)


def failures_table(checks: Sequence[Check], guide: Guide) -> Table:
    """Every failure, for documents. The page has its own, with links."""
    rows: list[list[Cell]] = [
        [
            f"{check.rule} {check.clause}",
            sentence(guide.what(check)) + " †" * bool(check.unconfirmed),
            sentence(guide.where(check)),
            guide.parts(check),
            *verdict.demand_and_capacity(check),
            check.unit,
            float(verdict.utilisation(check).replace("∞", "inf")),
            guide.remedy(check),
        ]
        for check in failures(checks)
    ]
    columns = (
        "Rule",
        "Check",
        "Where",
        "CAD part",
        "Demand",
        "Capacity",
        "Unit",
        "Utilisation",
        "Would pass with",
    )
    return Table("Failed checks", columns, rows)


def changes_table(checks: Sequence[Check], guide: Guide) -> Table:
    """All the remedies in few rows: the hull girder's, and then the greatest that like members need."""
    rows: list[list[Cell]] = []
    hardest: dict[tuple[str, str, str], Check] = {}
    for check in sorted(failures(checks), key=lambda check: not guide.of_girder(check)):
        if check.size is None or not check.members:
            rows.append([sentence(guide.where(check)), guide.what(check), guide.remedy(check)])
            continue
        for member in check.members:
            key = guide.structure(check), member, check.size.name
            hardest[key] = max(hardest.get(key, check), check, key=_bulk)
    alike: dict[tuple[str, str, str | None], list[tuple[str, Check]]] = defaultdict(list)
    for (structure, member, name), check in hardest.items():
        alike[structure, name, guide.remedy(check) if _bulk(check) < math.inf else None].append(
            (member, check)
        )
    for (structure, _, _), group in alike.items():
        names = sorted((member for member, _ in group), key=lambda name: (len(name), name))
        worst = max((check for _, check in group), key=lambda check: check.utilisation)
        rows.append([sentence(structure), ", ".join(names), guide.remedy(worst)])
    note = (
        "Each change passes its own checks while the loads stay as they are, and sizes are as built. "
        "Steel added in one place moves the stresses in others, so change the model and run it again."
    )
    if not any(check.size or guide.of_girder(check) for check in failures(checks)):
        note = ""
    return Table("What would make it pass", ("Where", "Members or check", "Would pass with"), rows, note)


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def _bulk(check: Check) -> float:
    """Of the size that it asks for: endless if none is enough, and for a profile, the area of its flats."""
    if check.size is None or check.size.required is None:
        return math.inf
    if check.size.required_mm is not None:
        return check.size.required_mm
    return sum(float(a) * float(b) for a, b in re.findall(r"([\d.]+)×([\d.]+)", check.size.required))

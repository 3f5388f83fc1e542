"""A document's notes, checks and input files as tables."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from scantling.report import verdict
from scantling.report.blocks import Cell, Table
from scantling.report.explanation import Guide
from scantling_geometry.readers.references import digest_as_read
from scantling_solver.checks import Check, NotChecked
from scantling_solver.notes import Notes, Stamp, file_stamp, say

_TITLE_BLOCK = ("ship", "author", "date", "revision")


def title_block(notes: Notes) -> list[tuple[str, str]]:
    """What a title block always has is left blank where the job does not give it."""
    stated = dict(notes.project)
    keys = stated if stated.keys() >= set(_TITLE_BLOCK) else dict.fromkeys(("ship", *stated, *_TITLE_BLOCK))
    return [(key.replace("_", " ").capitalize(), stated.get(key, "")) for key in keys]


def input_files(notes: Notes) -> Table:
    names = Counter(path.name for path in notes.files)
    rows = [
        (f"{path.parent.name}/{path.name}" if names[path.name] > 1 else path.name, *_fingerprint(path, stamp))
        for path, stamp in sorted(notes.files.items())
    ]
    return Table("Input files", ("File", "Size (bytes)", "SHA-256"), list(dict.fromkeys(rows)))


def _fingerprint(path: Path, stamp: Stamp) -> tuple[int | None, str]:
    """The hash of a file that is no longer as it was read would vouch for the wrong file."""
    try:
        if stamp is not None and file_stamp(path) == stamp and path.is_file():
            if known := digest_as_read(path, stamp):
                return stamp[0], known
            with path.open("rb") as file:
                return stamp[0], hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        pass
    return None, say("paper.input_changed")


def assumptions(notes: Notes) -> Table:
    rows = [(one.topic[:1].upper() + one.topic[1:], one.text, one.option) for one in notes.assumptions]
    return Table("Assumptions", ("Topic", "Assumed", "Set it with"), rows)


def warnings(notes: Notes) -> Table:
    return Table("Warnings", ["Warning"], [[text] for text in notes.warnings])


def not_checked(omitted: Sequence[NotChecked]) -> Table:
    return Table("Not checked", ("Rule", "Item", "Why not"), [(o.rule, o.item, o.reason) for o in omitted])


def unconfirmed(checks: Sequence[Check]) -> Table:
    rows = [(o.figure, o.checks, o.failed, round(o.utilisation, 2)) for o in verdict.unconfirmed(checks)]
    note = "These were not read in the rule's own text. A dagger (†) marks each check that rests on one."
    return Table("Unconfirmed figures", ("Figure", "Checks", "Failed", "Highest utilisation"), rows, note)


def every_check(checks: Sequence[Check], guide: Guide) -> Table:
    """With all their digits."""
    rows: list[list[Cell]] = [
        [
            *(check.rule, check.clause, guide.item(check), guide.where(check), guide.parts(check)),
            *(*verdict.demand_and_capacity(check), check.unit, check.utilisation),
            *("Passed" if check.passed else "FAILED", guide.remedy(check), "; ".join(check.unconfirmed)),
        ]
        for check in checks
    ]
    columns = (
        *("Rule", "Clause", "Item", "Where", "CAD part", "Demand", "Capacity", "Unit", "Utilisation"),
        *("Result", "Would pass with", "Unconfirmed figures"),
    )
    return Table("Checks", columns, rows)

"""The strength of many variants of one design."""

from dataclasses import dataclass

from scantling_solver.errors import InputError
from scantling_solver.notes import Notes
from scantling_solver.section.members import Section
from scantling_solver.smith.collapse import Collapse, collapse
from scantling_solver.smith.division import Divider
from scantling_solver.smith.elements import Elements
from scantling_solver.smith.studies.changes import Changes, Names, items_of, rescantled


@dataclass(frozen=True, eq=False)
class Variant:
    """`subject` is as built, and `collapse` that of its net scantlings."""

    subject: Section | Elements
    collapse: Collapse
    notes: Notes


class Sweep:
    """Solves variants one after another. Each changes the scantlings as built, whatever came before it."""

    def __init__(self, subject: Section | Elements) -> None:
        self._subject, self._names, self._divider = subject, Names(items_of(subject)), Divider()
        self._last: Collapse | None = None

    def variant(self, number: int, changes: Changes) -> Variant:
        try:
            changed = rescantled(self._subject, changes, self._names)
            elements = self._divider.net_elements(changed)
        except InputError as error:
            raise InputError(f"Variant {number}: {error}") from error
        self._last = result = collapse(elements, earlier=self._last)
        notes = Notes()
        for warning in result.notes.warnings:
            if warning not in elements.notes.warnings:
                notes = notes.warn("smith.variant", number=number, warning=warning)
        return Variant(changed, result, notes)

"""Where each check of a section lies, and what would make it pass."""

from __future__ import annotations

from functools import cached_property

from scantling.report.explanation import AT_THE_DECK, Guide
from scantling.report.places import Places, Whereabouts, at_fibre, places_in
from scantling.report.verdict import COORDINATES
from scantling.section.report.thickening import Thickening
from scantling_solver.checks import Check
from scantling_solver.section.members import Section

_SAME_HEIGHT_MM = 10.0


class SectionGuide(Guide):
    def __init__(self, section: Section) -> None:
        self.section = section
        self._found: dict[int, tuple[Check, Whereabouts | None]] = {}

    @cached_property
    def places(self) -> Places:
        return places_in(self.section)

    @cached_property
    def _thickening(self) -> Thickening:
        return Thickening(self.places.hull)

    def _place(self, check: Check) -> Whereabouts | None:
        # The check is kept so that its id stays its own.
        if id(check) not in self._found:
            self._found[id(check)] = check, self.places.of(check)
        return self._found[id(check)][1]

    def deck(self, check: Check) -> str:
        if at_fibre(check) and (rise_mm := self._above_deck_mm(check)) > _SAME_HEIGHT_MM:
            # So that it is not taken for the modulus at the deck at side, which the headline gives.
            return f"at the rule's deck line, {rise_mm / 1e3:.2f} m above the deck at side"
        return super().deck(check)

    def what(self, check: Check) -> str:
        if self._place(check):
            return COORDINATES.sub("", check.item).replace(AT_THE_DECK, self.deck(check))
        return super().what(check)

    def _above_deck_mm(self, check: Check) -> float:
        hull = self.places.hull
        figures = (hull.net if check.inputs.get("thickness") == "net" else hull).properties
        return float(check.inputs["lever_m"]) * 1e3 - (figures.deck_mm - figures.neutral_axis_mm)

    def where(self, check: Check) -> str:
        return str(self._place(check) or ("the whole section" if self.of_girder(check) else ""))

    def of_girder(self, check: Check) -> bool:
        return at_fibre(check) or check.unit in ("m⁴", "kN m")

    def parts(self, check: Check) -> str:
        return self.places.parts(check)

    def target(self, check: Check) -> str:
        return (place.panel or place.member) if (place := self._place(check)) else ""

    def structure(self, check: Check) -> str:
        return place.structure if (place := self._place(check)) else ""

    def remedy(self, check: Check) -> str:
        if check.passed or check.size:
            return super().remedy(check)
        return self._thickening.remedy(check) or super().remedy(check)


def guide_to(section: Section | None) -> Guide:
    """An element table has no members to point at."""
    return SectionGuide(section) if section else Guide()

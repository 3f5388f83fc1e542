"""Where each check of a scan lies, and why it may not be at the weakest station."""

from __future__ import annotations

import math
from collections.abc import Sequence

from scantling.report.explanation import Guide
from scantling.scanning.station import Station
from scantling.section.report.guide import SectionGuide
from scantling.wording.numbers import at
from scantling_solver.checks import Check

# Utilisations this close are those of like bays.
_ALIKE = 1e-4


class ScanGuide(Guide):
    """`checks` are those of the `stations` in their order, each with its station added."""

    def __init__(self, checks: Sequence[Check], stations: Sequence[Station], weakest: Station) -> None:
        self.weakest = weakest
        guides = [SectionGuide(station.members) for station in stations]
        own = [(s, guide, check) for s, guide in zip(stations, guides, strict=True) for check in s.checks]
        self._origins = {id(check): origin for check, origin in zip(checks, own, strict=True)}
        self.worst = self.governing(checks)

    @property
    def governed(self) -> Station | None:
        """The station of the governing check."""
        return self._origins[id(self.worst)][0] if self.worst else None

    def governing(self, checks: Sequence[Check]) -> Check | None:
        """Of bays that are alike, that of the weakest station, so that a scan has one answer."""
        worst = super().governing(checks)
        here = super().governing([check for check in checks if self._origins[id(check)][0] is self.weakest])
        if worst and here and here.passed == worst.passed:
            return here if math.isclose(here.utilisation, worst.utilisation, rel_tol=_ALIKE) else worst
        return worst

    def remark(self) -> str:
        kept = "A scan lists only the worst member under each clause at each station, so others may fail too."
        return " ".join(
            filter(None, (self._difference(), kept if self.worst and not self.worst.passed else ""))
        )

    def _difference(self) -> str:
        if self.governed in (None, self.weakest):
            return ""
        measure = (
            "least ultimate moment"
            if self.weakest.load_ratio is None
            else "highest load over ultimate strength"
        )
        return (
            f"The weakest station, {at([self.weakest.station_mm])}, is another. It has the {measure}, which "
            "is of the hull girder as a whole. The governing check has the highest utilisation of all "
            "checks, those of single members too, and decides the verdict."
        )

    def deck(self, check: Check) -> str:
        _, guide, own = self._origins[id(check)]
        return guide.deck(own)

    def what(self, check: Check) -> str:
        _, guide, own = self._origins[id(check)]
        return guide.what(own)

    def where(self, check: Check) -> str:
        station, guide, own = self._origins[id(check)]
        return ", ".join(filter(None, (guide.where(own), f"at {at([station.station_mm])}")))

    def parts(self, check: Check) -> str:
        _, guide, own = self._origins[id(check)]
        return guide.parts(own)

    def target(self, check: Check) -> str:
        """Each station names its members anew, and those of the governing check's are drawn."""
        station, guide, own = self._origins[id(check)]
        return guide.target(own) if station is self.governed else ""

    def structure(self, check: Check) -> str:
        station, guide, own = self._origins[id(check)]
        return f"{guide.structure(own)} at {at([station.station_mm])}".strip()

    def of_girder(self, check: Check) -> bool:
        _, guide, own = self._origins[id(check)]
        return guide.of_girder(own)

    def remedy(self, check: Check) -> str:
        _, guide, own = self._origins[id(check)]
        return guide.remedy(own)

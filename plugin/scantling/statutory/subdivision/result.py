"""A hull's subdivision: floodable lengths, compartments and damage cases."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from scantling.files.tables import csv_text
from scantling.report.blocks import Chapter
from scantling.statutory.study import StatutoryResult
from scantling.statutory.subdivision import records, report
from scantling.statutory.subdivision.flooding import DamageCase
from scantling_solver.hydro.hull import HullForm, Waterline
from scantling_solver.statutory.deck_line import DeckLine
from scantling_solver.statutory.floodable import FloodableCurve
from scantling_solver.statutory.subdivision import PermissibleLength, least_spacing_m

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Subdivision(StatutoryResult):
    """Positions are the hull form's x. `collision_bulkhead_m` is the foremost one's distance from the bow.

    Example:
        >>> found = subdivision("examples/lengthening-hull.step", draught_mm=1200, permeability=0.95)
        >>> found.plot().get_title()
        'Floodable length'
    """

    form: HullForm
    water: Waterline
    margin: DeckLine
    factor: float
    criterion_numeral: float | None
    standard: str
    floodable: tuple[FloodableCurve, ...]
    compartments: tuple[PermissibleLength, ...]
    damage: tuple[DamageCase, ...]
    collision_bulkhead_m: float | None

    _title: ClassVar[str] = "Subdivision"

    def plot(self, ax: Axes | None = None) -> Axes:
        """The floodable and permissible lengths with the compartments' triangles, on `ax` or on new axes."""
        return report.lengths_chart(self.form, self.floodable, self.factor, self.compartments).plot(ax)

    def _data(self) -> dict[str, Any]:
        hull, water = self.form, self.water
        return {
            "subdivision": {
                "draught_m": water.draught_m,
                "trim_m": water.slope * hull.length_m,
                "length_m": hull.length_m,
                "factor": self.factor,
                "criterion_numeral": self.criterion_numeral,
                "standard": self.standard,
                "bulkheads_m": [each.compartment.aft_m for each in self.compartments[1:]],
                "least_spacing_m": least_spacing_m(hull.length_m),
                "collision_bulkhead_m": self.collision_bulkhead_m,
            },
            "margin_line": {"x_m": self.margin.x_m.round(4), "z_m": self.margin.z_m.round(4)},
            "floodable": [records.curve_data(curve, self.factor) for curve in self.floodable],
            "compartments": [records.compartment_data(each) for each in self.compartments],
            "damage": [records.case_data(case, hull) for case in self.damage],
        }

    def _headline(self) -> Sequence[tuple[str, str]]:
        rows = [("Draught, factor", f"{self.water.draught_m:.3f} m, {self.factor:.3g}")]
        for curve in self.floodable:
            text = "no flooding brings her to the margin line"
            if len(curve.x_m):
                least, most = np.nanargmin(curve.length_m), np.nanargmax(curve.length_m)
                text = f"{curve.length_m[least]:.2f} to {curve.length_m[most]:.2f} m, "
                text += f"longest at x = {curve.x_m[most]:z.2f} m"
            rows.append((f"Floodable length, μ {curve.permeability:g}", text))
        if self.compartments:
            long = [each.compartment.name for each in self.compartments if not each.check.passed]
            verdict = f"too long: {', '.join(long)}" if long else "all within the permissible length"
            rows.append(("Compartments", f"{len(self.compartments)}; {verdict}"))
        for count in sorted({len(case.damaged.breach.spaces) for case in self.damage}):
            cases = [case for case in self.damage if len(case.damaged.breach.spaces) == count]
            tally = "; ".join(
                f"{verdict} in {n} of {len(cases)}"
                for verdict, n in Counter(map(report.verdict, cases)).most_common()
            )
            rows.append(
                (f"Flooding {count} at a time", tally + ("" if cases[0].judged else " (for information)"))
            )
        return rows

    def _chapters(self) -> Sequence[Chapter]:
        hull, water, margin, compartments = self.form, self.water, self.margin, self.compartments
        chapters = [report.lengths_chapter(hull, water, margin, self.floodable, self.factor, compartments)]
        return chapters + (
            [report.damage_chapter(hull, margin, compartments, self.damage)] if self.damage else []
        )

    def _files(self) -> Mapping[str, str | bytes]:
        rows = [
            (curve.permeability, round(x, 4), round(length, 4), round(self.factor * length, 4))
            for curve in self.floodable
            for x, length in zip(curve.x_m.tolist(), curve.length_m.tolist(), strict=True)
            if np.isfinite(length)
        ]
        return {"floodable.csv": csv_text(["permeability", "x_m", "length_m", "permissible_length_m"], rows)}

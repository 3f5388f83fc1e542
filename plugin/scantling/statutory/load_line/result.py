"""A load line: its freeboards, and how they were reached."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

from scantling.report.blocks import Chapter
from scantling.statutory.load_line import report
from scantling.statutory.study import StatutoryResult
from scantling_solver.hydro.hull import HullForm
from scantling_solver.statutory.bow import Bow
from scantling_solver.statutory.freeboard import Correction, FreeboardShip, Mark

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MEASURES = (
    "type", "edition", "length_m", "breadth_m", "moulded_depth_m", "depth_m", "d1_m", "block_coefficient",
    "fore_waterplane_coefficient",
)  # fmt: skip


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class LoadLine(StatutoryResult):
    """The `marks` are the least freeboards. The assigned draught may be less, for another limit's sake.

    Example:
        >>> found = load_line("examples/lengthening-hull.step", type="B")
        >>> [mark.mark for mark in found.marks], found.plot().get_title()
        (['TF', 'F', 'T', 'S', 'W', 'WNA'], 'Load line marks')
    """

    form: HullForm
    bow: Bow
    corrections: tuple[Correction, ...]
    marks: tuple[Mark, ...]
    fresh_water_allowance_mm: float
    without_bow_height_mm: float
    with_bow_height_mm: float
    needs_reserve: bool
    assigned_draught_m: float
    assigned_by: str

    _title: ClassVar[str] = "Load line"

    @property
    def ship(self) -> FreeboardShip:
        """As the Convention measures her."""
        return self.bow.ship

    @property
    def _summer(self) -> Mark:
        return next(mark for mark in self.marks if mark.mark == "S")

    @property
    def summer_freeboard_mm(self) -> float:
        return self._summer.freeboard_mm

    @property
    def summer_draught_m(self) -> float:
        return self._summer.draught_m

    def plot(self, ax: Axes | None = None) -> Axes:
        """The marks on the ship's side, to scale, drawn on `ax` or on new axes."""
        return report.marks_drawing(self.marks).plot(ax)

    def _data(self) -> dict[str, Any]:
        ship, bow, draught = self.ship, self.bow, self.assigned_draught_m
        sheer, erections, aft = ship.sheer, ship.erections, bow.fore_m - ship.length_m
        reserve = {"required_m2": bow.least_reserve_m2, "actual_m2": bow.reserve_m2(draught)}
        found = {
            **{
                f"{mark.name.lower().replace(' ', '_')}_freeboard_mm": mark.freeboard_mm
                for mark in self.marks
            },
            "summer_draught_m": self.summer_draught_m,
            "fresh_water_allowance_mm": self.fresh_water_allowance_mm,
            "tabular_freeboard_mm": self.corrections[0].change_mm,
            "freeboard_without_bow_height_mm": self.without_bow_height_mm,
            "freeboard_with_bow_height_mm": self.with_bow_height_mm,
            "assigned_draught_m": draught,
            "assigned_by": self.assigned_by,
            **{key: getattr(ship, key) for key in _MEASURES},
            "perpendiculars_m": (aft, bow.fore_m),
            "corrections": self.corrections,
            "marks": self.marks,
            "bow_height": {"required_mm": bow.least_height_mm, "actual_mm": bow.height_mm(draught)},
            "reserve_buoyancy": reserve if self.needs_reserve else None,
            "sheer": {
                "actual_mm": ship.sheer_mm,
                "standard_mm": sheer.standard_mm,
                "deficiency_mm": sheer.deficiency_mm,
            },
            "superstructures": [
                {
                    "kind": each.kind,
                    "aft_m": aft + each.aft_m,
                    "fore_m": aft + each.fore_m,
                    "height_m": each.height_m,
                    "standard_height_m": erections.standard_of(each),
                    "effective_length_m": erections.effective_m(each),
                }
                for each in erections.listed
            ],
        }
        return {"load_line": found}

    def _headline(self) -> Sequence[tuple[str, str]]:
        ship, bow, draught = self.ship, self.bow, self.assigned_draught_m
        rows = [
            (
                "Type, L, B, D",
                f"{ship.type}, {ship.length_m:.3f} × {ship.breadth_m:.3f} × {ship.depth_m:.3f} m",
            ),
            (
                "Summer freeboard",
                f"{self.summer_freeboard_mm:,.0f} mm, at a draught of {self.summer_draught_m:.3f} m",
            ),
            (
                "Made up of",
                ", ".join(
                    f"{line.name.lower()} {line.change_mm:+,.1f}"
                    for line in self.corrections
                    if line.change_mm
                ),
            ),
            (
                "Other marks",
                ", ".join(f"{mark.mark} {mark.freeboard_mm:,.0f}" for mark in self.marks if mark.mark != "S")
                + " mm",
            ),
            ("Bow height", f"{bow.height_mm(draught):,.0f} mm; the rule's is {bow.least_height_mm:,.0f} mm"),
        ]
        if self.with_bow_height_mm > self.without_bow_height_mm:
            both = f"{self.with_bow_height_mm:,.0f} mm, and without it {self.without_bow_height_mm:,.0f} mm"
            rows.append(("Freeboard with bow height", both))
        return [*rows, ("Assigned draught", f"{draught:.3f} m, set by {self.assigned_by}")]

    def _chapters(self) -> Sequence[Chapter]:
        return report.chapters(self.form, self.bow, self.corrections, self.marks, self.assigned_draught_m)

"""Many variants of one section's scantlings, in one call."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from scantling.files.tables import csv_text
from scantling.report.blocks import Chapter, Table
from scantling.report.chart import Chart, Series
from scantling.report.colours import BLUE, RED
from scantling.report.verdict import governing
from scantling.rules.assess import assess
from scantling.section.changing import without_grades
from scantling.section.loaded import LoadedSection
from scantling.section.studies.study import MOMENT_AXIS, Study
from scantling.wording.numbers import measure
from scantling.workers.sharing import shared
from scantling_solver.arrays import Array
from scantling_solver.checks import Check, NotChecked
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes
from scantling_solver.section.mass import Scales
from scantling_solver.section.members import Section
from scantling_solver.smith.studies.changes import Changes
from scantling_solver.smith.studies.variants import Sweep

if TYPE_CHECKING:
    from concurrent.futures import Executor

KEYS = (
    "changes",
    "area_m2",
    "hogging_knm",
    "sagging_knm",
    "mass_t_per_m",
    "passed",
    "utilisation",
    "governing",
)


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Variants(Study):
    """One value for each of `changes`, in their order. Moments and areas are net, and masses as built.

    `governing_checks` has None for a variant to which no rule was applied.
    """

    changes: tuple[Changes, ...]
    hogging_knm: Array
    sagging_knm: Array
    area_m2: Array
    mass_t_per_m: Array
    governing_checks: tuple[Check | None, ...]
    passes: tuple[bool | None, ...]

    _title = "Scantling variants"

    def __len__(self) -> int:
        return len(self.changes)

    @property
    def utilisation(self) -> Array:
        """The greatest of each variant, or nan."""
        return np.array([check.utilisation if check else np.nan for check in self.governing_checks])

    def _rows(self) -> list[tuple[Any, ...]]:
        arrays = self.area_m2, self.hogging_knm, self.sagging_knm, self.mass_t_per_m
        verdicts = (
            (passed, check.utilisation, f"{check.rule}, {check.item}") if check else (None, None, None)
            for passed, check in zip(self.passes, self.governing_checks, strict=True)
        )
        rows = zip(self.changes, *(values.tolist() for values in arrays), verdicts, strict=True)
        return [(*row, *verdict) for *row, verdict in rows]

    def _data(self) -> dict[str, Any]:
        return {"variants": [dict(zip(KEYS, row, strict=True)) for row in self._rows()]}

    def _headline(self) -> list[tuple[str, str]]:
        def extent(values: Array, unit: str) -> str:
            least, most = values[np.abs(values).argsort()[[0, -1]]]
            return f"{measure(least, unit)} to {measure(most, unit)} {unit}"

        return [
            ("Variants", f"{len(self):,}"),
            ("Area", extent(self.area_m2, "m²")),
            ("Ultimate hogging", extent(self.hogging_knm, "kN m")),
            ("Ultimate sagging", extent(self.sagging_knm, "kN m")),
            *([("Pass the rules", f"{self.passes.count(True):,}")] if any(self.governing_checks) else []),
        ]

    def _chart(self) -> Chart:
        series = [
            Series("Hogging", self.area_m2, self.hogging_knm / 1e3, "points", BLUE),
            Series("Sagging", self.area_m2, -self.sagging_knm / 1e3, "points", RED),
        ]
        return Chart("Ultimate moment against steel", "Area (m²)", MOMENT_AXIS, series)

    def _numbered(self) -> list[tuple[Any, ...]]:
        return [(i, _described(row[0]), *row[1:]) for i, row in enumerate(self._rows(), 1)]

    def _chapters(self) -> list[Chapter]:
        columns = ("Variant", "Changes", "Area (m²)", "Hogging (kN m)", "Sagging (kN m)")
        more = ("Mass (t/m)", "Passes", "Utilisation", "Governing check")
        table = Table("Variants", (*columns, *more), self._numbered(), folded=len(self) > 30)
        return [Chapter(self._title, [self._chart(), table])]

    def _files(self) -> dict[str, str]:
        return {"variants.csv": csv_text(("variant", *KEYS), self._numbered())}


def _described(changes: Changes) -> str:
    def values(given: float | str | Mapping[str, float | str]) -> str:
        if isinstance(given, str):
            return given
        pairs = given.items() if isinstance(given, Mapping) else [("thickness_mm", given)]
        return " ".join(
            f"{key}={value if isinstance(value, str) else format(value, 'g')}" for key, value in pairs
        )

    return ", ".join(f"{name}: {values(given)}" for name, given in changes.items()) or "none"


class _VariantRow(NamedTuple):
    """`passed` is None if no rule applies."""

    figures: tuple[float, float, float, float]
    notes: Notes
    passed: bool | None = None
    governing: Check | None = None
    not_checked: tuple[NotChecked, ...] = ()


class _Solver:
    """All that a worker is sent. The model goes only to the rules, which may measure its webs."""

    def __init__(self, loaded: LoadedSection, rules: bool) -> None:
        model, water = (loaded.model, loaded.still_water) if rules else (None, None)
        self._loaded = LoadedSection(
            loaded.subject, loaded.job, loaded.source, model=model, still_water=water
        )
        self._sweep, self._rules = Sweep(loaded.subject), rules
        self._scales = loaded.members and Scales(loaded.members, loaded.job.material.density_kg_m3)

    def __call__(self, numbered: tuple[int, Changes]) -> _VariantRow:
        (number, changes), loaded = numbered, self._loaded
        variant = self._sweep.variant(number, without_grades(changes, loaded))
        bent, subject = variant.collapse, variant.subject
        if self._scales and isinstance(subject, Section):
            mass = self._scales.mass_t_per_m(subject)
        else:
            mass = replace(loaded, subject=subject).mass_t_per_m
        figures = bent.hogging.moment_knm, bent.sagging.moment_knm, bent.elements.areas_mm2.sum() / 1e6, mass
        if self._rules:
            found = assess(subject, bent, loaded.job, model=loaded.model, still_water=loaded.still_water)
            if found.checks:
                passed = all(check.passed for check in found.checks)
                return _VariantRow(
                    figures, variant.notes + found.notes, passed, governing(found.checks), found.not_checked
                )
        return _VariantRow(figures, variant.notes)


def variants(
    loaded: LoadedSection, changes: Iterable[Changes], rules: bool = True, executor: Executor | None = None
) -> Variants:
    # A generator may hand over one dictionary again and again, changed each time.
    listed = tuple(map(deepcopy, [changes] if isinstance(changes, Mapping) else changes))
    if not listed:
        raise InputError('There are no variants. Give a list of changes, such as [{"Deck*": 16}].')
    loaded = loaded.afloat if rules else loaded
    first, *others = enumerate(listed, 1)
    solver = _Solver(loaded, rules)
    solved = [solver(first)]
    if rules and solved[0].passed is None:
        # No rule applies to this ship, so none is tried on the other variants.
        solver = _Solver(loaded, rules=False)
    solved += shared(solver, others, executor, doing="Solving variants", done=1)
    hogging, sagging, area, masses = np.array([each.figures for each in solved]).T
    distinct = dict.fromkeys(each.notes for each in solved)
    return Variants(
        source=loaded.source,
        notes=sum(distinct, loaded.notes + loaded.elements.notes),
        not_checked=solved[-1].not_checked,
        changes=listed,
        hogging_knm=hogging,
        sagging_knm=sagging,
        area_m2=area,
        mass_t_per_m=masses,
        governing_checks=tuple(each.governing for each in solved),
        passes=tuple(each.passed for each in solved),
    )

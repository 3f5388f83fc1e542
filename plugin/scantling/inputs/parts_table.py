"""The parts table: thickness, material and corrosion addition by part name, pattern or layer."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from scantling.files.patterns import matches
from scantling.files.tables import Sheet, TableRow, column_of, given_row, read_table
from scantling.files.text import folded
from scantling.job.model import GREATEST_CORROSION_MM, graded
from scantling_geometry.model import Label, Model, Part
from scantling_solver.errors import InputError
from scantling_solver.materials.catalogue import Material
from scantling_solver.materials.grades import fixes_yield
from scantling_solver.materials.names import designated
from scantling_solver.notes import Notes
from scantling_solver.steel import MODULUS_RANGE_MPA, plausible_yield

_THICKNESS_RANGE_MM = (0.5, 250.0)
_VALUES = ("thickness_mm", "grade", "yield_mpa", "corrosion_mm")
_ALIASES = {
    **dict.fromkeys(("name", "part_name", "parts", "pattern"), "part"),
    **dict.fromkeys(("thickness", "t_mm"), "thickness_mm"),
    **dict.fromkeys(("steel_grade", "material_grade", "material"), "grade"),
    **dict.fromkeys(("yield", "yield_stress", "yield_stress_mpa", "reh", "reh_mpa"), "yield_mpa"),
    **dict.fromkeys(("corrosion", "corrosion_addition", "corrosion_addition_mm", "tc_mm"), "corrosion_mm"),
}
_RANGES = {"modulus_mpa": MODULUS_RANGE_MPA, "density_kg_m3": (20.0, 20_000.0)}
_RANGE_ALIASES = {
    **dict.fromkeys(
        ("modulus", "e_mpa", "youngs_modulus", "young_s_modulus", "young_s_modulus_mpa"), "modulus_mpa"
    ),
    "density": "density_kg_m3",
}
_COLUMNS = {column: column for column in ("part", "layer", *_VALUES, *_RANGES)} | _ALIASES | _RANGE_ALIASES
# The column of each heading that describes a part, and does not choose it.
PROPERTIES = {heading: column for heading, column in _COLUMNS.items() if column not in ("part", "layer")}

PartsTable = Path | dict[Any, Any] | list[dict[Any, Any]]


@dataclass(frozen=True, eq=False)
class Statement:
    """What one row says of a material. `material` is None if `grade` is blank or not known."""

    pattern: str
    for_all: bool
    grade: str
    material: Material | None
    values: Mapping[str, float]
    infers_yield: bool

    def names(self, label: Label) -> bool:
        return folded(self.pattern) in (folded(label.name), folded(label.layer))


@dataclass(frozen=True, eq=False)
class _Entry:
    row: TableRow
    part: str
    layer: str
    values: dict[str, float]
    statement: Statement

    def rank(self, label: Label) -> tuple[int, ...] | None:
        """How closely this row describes a part, if it does: by name, then by pattern, then by layer."""
        if self.layer and not matches(self.layer, label.layer):
            return None
        on_layer = _closeness(self.layer, label.layer)
        if not self.part or matches(self.part, label.name):
            return (*_closeness(self.part, label.name), *on_layer)
        if not self.layer and matches(self.part, label.layer):
            return (*_closeness("", ""), *_closeness(self.part, label.layer))
        return None


def labels_of(model: Model) -> list[Label]:
    return [part.label for part in model.parts] + [region.label for region in model.drawing]


def apply_parts_table(
    model: Model, table: PartsTable, excluded: Iterable[Label] = ()
) -> tuple[Model, dict[Label, list[Statement]]]:
    """The model with its thicknesses and corrosion additions, and the rows on each part's material.

    The closest row comes first. Rows for `excluded` parts raise no warning.
    """
    labels = dict.fromkeys(labels_of(model))
    everything = [*labels, *excluded]
    names = {text for label in everything for text in (label.name, label.layer)}
    sheet = _read(table, names) if isinstance(table, Path) else _given(table)
    if not {"part", "layer"} & set(sheet.columns) or not {*_VALUES, *_RANGES} & set(sheet.columns):
        wanted = ", ".join((*_VALUES, *_RANGES))
        raise InputError(f"{sheet.source}: the header needs part or layer, and one of {wanted}.")
    ignored: list[str] = []
    entries = [entry for row in sheet.rows if (entry := _entry(row, ignored)).part or entry.layer]
    matched = _matching(entries, everything)
    found = {label: [e for e in rows if e.values or e.statement.grade] for label, rows in matched.items()}
    values = {label: _values(label, found[label]) for label in labels}
    parts = tuple(_described(part, values[part.label]) for part in model.parts)
    drawing = tuple(replace(area, label=_labelled(area.label, values[area.label])) for area in model.drawing)
    notes = sheet.notes + _unused(sheet.source, model, entries, matched)
    if ignored:
        notes = notes.warn("table.cells_ignored", cause=ignored[0], count=len(ignored))
    rows = {_labelled(label, values[label]): [entry.statement for entry in found[label]] for label in labels}
    return replace(model, parts=parts, drawing=drawing, notes=model.notes + notes), rows


def _read(path: Path, names: set[str]) -> Sheet:
    """A heading such as `Modulus (cm3)` is of a yard's own column, and no reason to refuse the table."""
    columns = ("part", "layer", *_VALUES)
    try:
        return read_table(path, (), (*columns, *_RANGES), aliases=_ALIASES | _RANGE_ALIASES, known=names)
    except InputError as error:
        sheet = read_table(path, (), columns, aliases=_ALIASES, known=names)
        return replace(sheet, notes=sheet.notes.warn("table.constants_unread", cause=str(error)))


def _given(table: dict[Any, Any] | list[dict[Any, Any]]) -> Sheet:
    """A part's bare number is its thickness, as is text such as "12 mm". Other bare text is its grade."""
    rows = []
    for key, value in table.items() if isinstance(table, dict) else enumerate(table):
        where = f"parts[{key!r}]"
        if not isinstance(value, Mapping):
            graded_as = isinstance(value, str) and (designated(value) or not value.strip()[:1].isdigit())
            value = {"grade" if graded_as else "thickness_mm": value}
        cells = {"part": str(key)} if isinstance(table, dict) else {}
        for heading, cell in value.items():
            if not (column := column_of(heading, _COLUMNS)):
                meant = get_close_matches(str(heading), _COLUMNS, 1) or _COLUMNS
                known = ", ".join(dict.fromkeys(_COLUMNS[each] for each in meant))
                raise InputError(f"{where}: the key {heading!r} is not known. Use {known}.")
            if column in cells:
                raise InputError(f"{where}: {column} is given twice. Remove one.")
            cells[column] = cell
        rows.append(given_row(where, cells))
        stated_in(rows[-1])
    return Sheet("parts", ("part", "layer", *_VALUES, *_RANGES), tuple(rows), Notes())


def stated_in(row: TableRow) -> Statement:
    """Of a row given in Python. It has no yard's own columns, so every wrong value is refused."""
    wrong: list[str] = []
    entry = _entry(row, wrong)
    if wrong:
        raise InputError(wrong[0])
    return entry.statement


def _constants(row: TableRow, ignored: list[str]) -> dict[str, float]:
    """The row's modulus and density. What is neither is added to `ignored`."""
    values = {}
    for column, (low, high) in _RANGES.items():
        try:
            if (value := row.number(column)) is None:
                continue
            if not low <= value <= high:
                raise row.error(f"{column} is {value:g}, outside {low:,.0f} to {high:,.0f}. Check its unit.")
            values[column] = value
        except InputError as error:
            ignored.append(str(error))
    return values


def _entry(row: TableRow, ignored: list[str]) -> _Entry:
    numbers = {column: row.number(column) for column in ("thickness_mm", "yield_mpa", "corrosion_mm")}
    values = {column: number for column, number in numbers.items() if number is not None}
    material, name, stated = None, row.text("grade"), values.get("yield_mpa")
    if name:
        try:
            material, yield_mpa = graded(name, stated)
        except InputError as error:
            raise row.error(str(error)) from error
        if yield_mpa is not None:
            values["yield_mpa"] = yield_mpa
    if "yield_mpa" in values:
        plausible_yield(values["yield_mpa"], row.where)
    low, high = _THICKNESS_RANGE_MM
    if not low <= values.get("thickness_mm", low) <= high:
        raise row.error(
            f"a thickness of {values['thickness_mm']:g} mm is outside {low:g} to {high:g} mm. Give it in mm."
        )
    greatest = min(GREATEST_CORROSION_MM, values.get("thickness_mm", high))
    if not 0 <= values.get("corrosion_mm", 0) < greatest:
        raise row.error(
            f"a corrosion addition of {values['corrosion_mm']:g} mm must be from 0 to under {greatest:g} mm."
        )
    part, layer = row.text("part"), row.text("layer")
    if (values or name) and not (part or layer):
        raise row.error("the row names no part or layer. Name one, or write * for all parts.")
    if part or layer:
        values |= _constants(row, ignored)
    inferred = stated is None and "yield_mpa" in values and not fixes_yield(name)
    for_all = not (part + layer).strip("*")
    return _Entry(
        row, part, layer, values, Statement(part or layer, for_all, name, material, values, inferred)
    )


def _closeness(pattern: str, name: str) -> tuple[int, int]:
    exactness = bool(pattern) * ((pattern == name) + (folded(pattern) == folded(name)))
    return exactness, len(pattern.replace("*", "").replace("?", ""))


def _matching(entries: Sequence[_Entry], labels: Sequence[Label]) -> dict[Label, list[_Entry]]:
    # A whole ship's table has a row for each of its parts, so plain names are looked up, not tried.
    named: dict[str, list[_Entry]] = {}
    patterns: list[_Entry] = []
    for entry in entries:
        key = entry.part or entry.layer
        (patterns if "*" in key or "?" in key else named.setdefault(folded(key), [])).append(entry)
    found = {}
    for label in labels:
        keys = dict.fromkeys((folded(label.name), folded(label.layer)))
        candidates = [*(entry for key in keys for entry in named.get(key, ())), *patterns]
        matched = [entry for entry in candidates if entry.rank(label) is not None]
        found[label] = sorted(matched, key=lambda entry: entry.rank(label) or (), reverse=True)
    return found


def _values(label: Label, entries: Sequence[_Entry]) -> dict[str, float]:
    chosen: dict[str, _Entry] = {}
    for entry in entries:
        for column, value in entry.values.items():
            best = chosen.setdefault(column, entry)
            if best.values[column] != value and best.rank(label) == entry.rank(label):
                raise entry.row.error(
                    f"{column} of '{label.name or label.layer}' is {value:g} here, but "
                    f"{best.values[column]:g} in {best.row.where}. Remove a row, or make one more specific."
                )
    graded_rows = [(entry, material.family) for entry in entries if (material := entry.statement.material)]
    for entry, family in graded_rows[1:]:
        best, first = graded_rows[0]
        if family != first and best.rank(label) == entry.rank(label):
            raise entry.row.error(
                f"'{label.name or label.layer}' is {family.name} here, but {first.name} in {best.row.where}. "
                "Remove a row, or make one more specific."
            )
    return {column: entry.values[column] for column, entry in chosen.items()}


def _labelled(label: Label, values: dict[str, float]) -> Label:
    return replace(label, corrosion_mm=values["corrosion_mm"]) if "corrosion_mm" in values else label


def _described(part: Part, values: dict[str, float]) -> Part:
    thickness = part.thickness_mm if part.solid else values.get("thickness_mm", part.thickness_mm)
    label = _labelled(part.label, values)
    same = label is part.label and thickness == part.thickness_mm
    return part if same else replace(part, label=label, thickness_mm=thickness)


def _unused(source: str, model: Model, entries: Sequence[_Entry], found: dict[Label, list[_Entry]]) -> Notes:
    notes = Notes()
    used = {entry for matched in found.values() for entry in matched}
    if idle := [entry.part or entry.layer for entry in entries if entry not in used]:
        notes = notes.warn("table.unmatched_rows", source=source, model=model.source, patterns=idle)
    solids = [*(part.label for part in model.parts if part.solid), *(area.label for area in model.drawing)]
    on_sheets = {entry for part in model.parts if not part.solid for entry in found[part.label]}
    on_solids = {entry for label in solids for entry in found[label]} - on_sheets
    if drawn := [e.part or e.layer for e in entries if e in on_solids and "thickness_mm" in e.values]:
        notes = notes.warn("table.thickness_ignored", source=source, patterns=drawn)
    return notes

"""Tables with named columns: read as people save them, written so that a spreadsheet runs nothing."""

from __future__ import annotations

import csv
import io
import math
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import lru_cache
from numbers import Real
from pathlib import Path
from typing import Any, get_args

from scantling.files.grids import Cell, Grid, Unusable, read_grids
from scantling.files.plausible import Number
from scantling.files.quantities import converted, readings, split_unit
from scantling.files.text import folded
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes

# What a spreadsheet takes for a formula, or `read_table` for a comment.
_NOT_TEXT = re.compile(r"['\s]*([=+\-@＝＋－＠]|#(\s|$))")
_BLANKS = ("", "-", "–", "—")
_TOTAL = re.compile(r"(grand |sub ?)?totals?:?|sum:?")
_UNIT_SPELLINGS = {"_n_mm2": "_mpa", "_tonnes": "_t", "_t_m": "_tm"}


@dataclass(frozen=True)
class TableRow:
    """`marks` are the decimal marks that the table is known to use."""

    where: str
    cells: Mapping[str, Cell]
    marks: Collection[str] = ()

    def error(self, text: str) -> InputError:
        return InputError(f"{self.where}: {text}")

    def text(self, column: str) -> str:
        cell = self._cell(column)
        if isinstance(cell, float):
            return f"{cell:.15g}"
        return cell[1:] if cell.startswith("'") and _NOT_TEXT.match(cell) else cell

    def number(self, column: str, kind: Any = float) -> float | None:
        """The value in the column's unit. `kind` is a type of `job/numbers.py`, whose range it must keep."""
        cell = self._cell(column)
        if cell in _BLANKS:
            return None
        try:
            value = cell if isinstance(cell, float) else self._quantity(cell, column)
            for declared in get_args(kind):
                if isinstance(declared, Number):
                    declared.checked(value, column)
        except InputError:
            raise
        except ValueError as error:
            shown = f"{cell:.10g}" if isinstance(cell, float) else f"'{cell}'"
            raise self.error(f"{column} is {shown}, but {str(error).rstrip('.')}.") from error
        return value

    def required_number(self, column: str, kind: Any = float) -> float:
        value = self.number(column, kind)
        if value is None:
            raise self.error(f"{column} is blank. Give it a value.")
        return value

    def _quantity(self, cell: str, column: str) -> float:
        digits, unit = split_unit(cell.removeprefix("'"))
        found = readings(digits)
        if not found and re.fullmatch(r"[(\[]?(mm|cm|m|in|ft|kg|t|ksi|psi|[kMG]?Pa)[)\]]?", cell):
            raise self.error(f"{column} is in {cell}. Convert its values to the unit in that name.")
        if not found or not re.fullmatch(r"([^\W\d]|[%°'\"′″(\[]).*|", unit):
            raise self.error(f"{column} is '{cell}', which is not a number. Write one such as 12.5.")
        if len(set(found.values())) == 1:
            return converted(next(iter(found.values())), unit, column)
        if len(self.marks) == 1:
            return converted(found[next(iter(self.marks))], unit, column)
        small, large = sorted(found.values(), key=abs)
        raise self.error(
            f"{column} is '{cell}', which may mean {small:g} or {large:g}. Write {large:g} or {digits}0."
        )

    def _cell(self, column: str) -> str | float:
        cell = self.cells.get(column, "")
        if isinstance(cell, Unusable):
            raise self.error(f"{column} {cell.why}.")
        return cell


@dataclass(frozen=True)
class Sheet:
    source: str
    columns: tuple[str, ...]
    rows: tuple[TableRow, ...]
    notes: Notes


def read_table(
    path: Path | str,
    required: Sequence[str],
    optional: Sequence[str] = (),
    *,
    aliases: Mapping[str, str] | None = None,
    known: Collection[str] = (),
) -> Sheet:
    """Read a CSV file or a workbook from the first row that has the `required` headings.

    `aliases` maps other headings to columns. `known` names help to settle a code page.
    """
    path = Path(path)
    names = {column: column for column in (*required, *optional)} | dict(aliases or {})
    names |= {name.replace("_", ""): column for name, column in names.items()}
    grids, notes = read_grids(path, known)
    headers = [_find_header(grid, names, required) for grid in grids if grid.rows]
    if not headers:
        raise InputError(f"{path.name}: the table is empty. Give it a header and a row for each item.")
    header = max(headers, key=lambda header: header.score)
    if header.grid.fault:
        raise InputError(f"{path.name}, {header.grid.fault}")
    rivals = [other.grid.sheet for other in headers if other.grid.sheet and other.score >= header.score]
    if len(rivals) > 1 and header.score[0]:
        raise InputError(
            f"{path.name}: the sheets {', '.join(map(repr, rivals))} all hold such a table. "
            "Hide or delete those that do not apply."
        )
    notes += _check_headings(path.name, header, names, required)
    rows, row_notes = _rows(path.name, header, names)
    if not rows:
        raise InputError(f"{path.name}: there are no rows below the header. Add a row for each item.")
    return Sheet(path.name, tuple(filter(None, header.columns)), rows, notes + row_notes)


def column_of(heading: object, names: Mapping[str, str]) -> str:
    """The column that a heading gives, if it is one of `names` however it is spelt."""
    return names.get(_key(str(heading)), "")


def given_row(where: str, values: Mapping[str, object]) -> TableRow:
    """A row that was given in Python, by column. None and NaN are blank cells."""

    def cell(value: object) -> Cell:
        if isinstance(value, Real) and not isinstance(value, bool):
            return "" if math.isnan(value) else float(value)
        if value is None or isinstance(value, str):
            return (value or "").strip()
        return Unusable(f"is a {type(value).__name__}. Give a number or text")

    return TableRow(where, {column: cell(value) for column, value in values.items()})


def csv_text(header: Sequence[str], rows: Iterable[Sequence[str | float | None]]) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe, which `read_table` removes."""

    def safe(cell: str | float | None) -> str | float | None:
        if not isinstance(cell, str):
            return cell
        # Where the list separator is a semicolon, a spreadsheet begins a new cell after one.
        cell = re.sub(r"(?<=;)(?=[=+@])", " ", " ".join(cell.splitlines()).replace("\t", " "))
        return f"'{cell}" if _NOT_TEXT.match(cell) else cell

    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows([map(safe, row) for row in (header, *rows)])
    text = stream.getvalue()
    # Without the mark, Excel reads UTF-8 in the local code page.
    return text if text.isascii() else f"\ufeff{text}"


def _rows(source: str, header: _Header, names: Mapping[str, str]) -> tuple[tuple[TableRow, ...], Notes]:
    grid, notes = header.grid, Notes()
    rows: list[TableRow] = []
    width = max(index for index, heading in enumerate(header.headings, 1) if heading != "")
    for number, cells in grid.rows[header.index + 1 :]:
        row = TableRow(
            f"{source}, {'row' if grid.sheet else 'line'} {number}",
            {column: cell for column, cell in zip(header.columns, cells, strict=False) if column},
        )
        if re.fullmatch(r"`{3,}", "".join(map(str, cells))):
            continue  # It closes a table that was copied from a page in Markdown.
        if re.match(r"#(\s|$)" if len(cells) > 1 else "#", str(cells[0])):
            if any(readings(str(cell)) for cell in cells):
                notes = notes.warn("table.comment_row", where=row.where)
        elif rows and any(_TOTAL.fullmatch(folded(text)) for text in _texts([row])):
            notes = notes.warn("table.totals_row", where=row.where)
        elif grid.delimiter and any(cells[width:]):
            raise row.error(
                f"there are more cells than headings. Put quotation marks around a value that holds "
                f"'{grid.delimiter}', or give the column a heading."
            )
        elif any(cell != "" for cell in row.cells.values()) and not _repeats_header(row.cells, names):
            rows.append(row)
    # 12,5 proves that the comma is in use; 1,250 proves nothing.
    marks = {next(iter(found)) for found in map(readings, _texts(rows)) if len(found) == 1}
    if not marks and grid.delimiter == ",":
        # Unquoted, 1.250 can only have a decimal point here; a quoted "1,250" stays in doubt.
        marks = set() if any("," in text and readings(text) for text in _texts(rows)) else {"."}
    return tuple(replace(row, marks=marks) for row in rows), notes


def _texts(rows: Iterable[TableRow]) -> Iterator[str]:
    return (cell for row in rows for cell in row.cells.values() if isinstance(cell, str))


@dataclass(frozen=True)
class _Header:
    grid: Grid
    index: int
    columns: list[str]
    score: tuple[int, int]

    @property
    def headings(self) -> list[Cell]:
        return self.grid.rows[self.index][1]


def _key(heading: Cell) -> str:
    return _text_key(heading) if isinstance(heading, str) else ""


@lru_cache(1024)
def _text_key(heading: str) -> str:
    key = "_".join(re.findall(r"[^\W_]+", folded(heading)))
    for spelling, unit in _UNIT_SPELLINGS.items():
        if key.endswith(spelling):
            return key.removesuffix(spelling) + unit
    return key


def _columns(cells: Sequence[Cell], names: Mapping[str, str]) -> list[str]:
    return [names.get(_key(cell), "") for cell in cells]


def _find_header(grid: Grid, names: Mapping[str, str], required: Sequence[str]) -> _Header:
    """The first of the rows that name most columns. Rows above it are a title."""

    def header(index: int) -> _Header:
        columns = _columns(grid.rows[index][1], names)
        found = set(columns) - {""}
        return _Header(grid, index, columns, (len(found & set(required or found)), len(found)))

    return max(map(header, range(min(len(grid.rows), 50))), key=lambda header: header.score)


def _check_headings(source: str, header: _Header, names: Mapping[str, str], required: Sequence[str]) -> Notes:
    notes = Notes()
    absent = [column for column in dict.fromkeys(names.values()) if column not in header.columns]
    missing = [column for column in required if column in absent]
    if not any(header.columns):
        raise InputError(
            f"{source}: no row names the columns. Begin with a header such as: "
            f"{','.join(required or absent[:3])}"
        )
    for heading, column in zip(header.headings, header.columns, strict=True):
        if column and header.columns.count(column) > 1:
            raise InputError(f"{source}: two columns give {column}. Remove one.")
        if not column and (key := _key(heading)):
            # Ignoring a misspelt column, or one in another unit, would silently give the defaults.
            stems = (key, key.rpartition("_")[0])
            meant = get_close_matches(key, missing or absent, 1, 0.8) or [
                name for name in missing or absent if "_" in name and name.rpartition("_")[0] in stems
            ]
            if meant:
                raise InputError(
                    f"{source}: the column '{heading}' is not known. If it is {meant[0]}, in that unit, "
                    "head it so; if not, remove it."
                )
            notes = notes.warn("table.unknown_column", source=source, heading=heading)
    if missing:
        raise InputError(f"{source}: the header lacks {', '.join(missing)}. Add a column for each.")
    return notes


def _repeats_header(cells: Mapping[str, Cell], names: Mapping[str, str]) -> bool:
    """Whether a row, given by column, only repeats the headings or their units."""
    if _columns(list(cells.values()), names) == list(cells):
        return True
    units = {column: key for column, cell in cells.items() if (key := _key(f"in {cell}")) != "in"}
    return bool(units) and all(key == f"in_{column.rpartition('_')[2]}" for column, key in units.items())

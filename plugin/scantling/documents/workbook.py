"""results.xlsx: a sheet for each table of a document."""

from __future__ import annotations

import datetime
import io
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from importlib.metadata import version
from numbers import Real
from typing import Any

from scantling.documents import listings
from scantling.documents.document import Document
from scantling.files.ownership import marked_workbook
from scantling.report.blocks import Block, Cell, Facts, Html, Row, Table
from scantling.report.explanation import answer, changes_table, failures_table
from scantling.report.verdict import verdict

# Excel's limits.
_NAME_LENGTH, _ROWS, _CELL_LENGTH = 31, 1_048_575, 32_767
_NOT_IN_NAMES = re.compile(r"[\[\]:*?/\\'\x00-\x1f]")
_NUMBER = r"[-+−]?(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.(\d+))?"
_FIGURE = re.compile(rf"({_NUMBER})( ?%)?")
_MEASURE = re.compile(rf"(?:[xyz] = )?({_NUMBER}) ?(°|%|[a-zA-Z][\w/]{{0,6}}(?: m| rad)?)")
# A part or a condition may well be called 101.
_NAMES = re.compile(r"(?i)\b(names?|parts?|members?|elements?|items?|conditions?|cases?|clause|set|zones?)\b")
_A4 = 9
_WIDTHS = (9, 70)
_ROWS_MEASURED = 200


def workbook(document: Document) -> bytes:
    """The same bytes for the same result. Text is only ever written as text, so none can be a formula."""
    from xlsxwriter import Workbook

    stream = io.BytesIO()
    book = Workbook(stream, {"in_memory": True})
    book.set_properties({"title": document.title, "created": datetime.datetime(2000, 1, 1)})
    writer = _Writer(book)
    front = writer.blank(writer.free_name("Summary"))
    tables = [page for table in _tables(document) if table.rows for page in _pages(table)]
    sheets = [(writer.sheet(table), table) for table in tables]
    _summary(writer, front, document, sheets)
    book.close()
    return marked_workbook(stream.getvalue())


def _tables(document: Document) -> Iterator[Table]:
    if document.parts:
        yield from _of_chapters(document)
        yield listings.assumptions(document.notes)
        yield listings.warnings(document.notes)
    for number, part in enumerate(document.parts or [document], 1):
        # A sheet's name has no room for the part's, which the overview gives beside its number.
        prefix = f"{number}. " if document.parts else ""
        own = [
            failures_table(part.checks, part.guide),
            changes_table(part.checks, part.guide),
            listings.every_check(part.checks, part.guide),
            *([_facts(Facts(part.headline), "Key figures")] if document.parts else []),
            *_of_chapters(part),
            listings.assumptions(part.notes),
            listings.warnings(part.notes),
            listings.not_checked(part.not_checked),
            listings.unconfirmed(part.checks),
        ]
        yield from (replace(table, title=prefix + table.title) for table in own)
    yield listings.input_files(document.notes)


def _of_chapters(document: Document) -> Iterator[Table]:
    """Where tables share a title, each has its chapter's too."""
    found = [
        (chapter.title, block if isinstance(block, Table) else _facts(block, ""))
        for chapter in document.chapters
        for block in _tabular(chapter.blocks)
    ]
    counts = Counter(table.title for _, table in found)
    for chapter, table in found:
        titles = [table.title] if table.title and counts[table.title] == 1 else [table.title, chapter]
        yield replace(table, title=", ".join(filter(None, titles)))


def _tabular(blocks: Iterable[Block]) -> Iterator[Table | Facts]:
    """Not by `each_block`, which would draw the picture of every scene."""
    for block in blocks:
        if isinstance(block, Table | Facts):
            yield block
        elif isinstance(block, Row | Html):
            yield from _tabular(block.blocks if isinstance(block, Row) else block.still)


def _facts(facts: Facts, title: str) -> Table:
    return Table(facts.title or title, ("Quantity", "Value", "Unit"), [_measured(*row) for row in facts.rows])


def _measured(label: str, text: str) -> list[Cell]:
    """A figure with a unit becomes a number beside its unit."""
    if found := _MEASURE.fullmatch(text):
        return [label, _value(found[1]), found[3]]
    found = None if _NAMES.search(label) else _FIGURE.fullmatch(text)
    return [label, _value(found[1]) if found else text, None]


def _value(figure: str) -> float:
    return float(figure.replace(",", "").replace("−", "-"))


@lru_cache(4096)
def _figure(text: str) -> tuple[float, str] | None:
    """Its value, and Excel's code for the form that it has."""
    if found := _FIGURE.fullmatch(text):
        decimals = "." + "0" * len(found[2]) if found[2] else ""
        return _value(found[1]), "#,##0" + decimals + '" %"' * bool(found[3])
    return None


def _pages(table: Table) -> list[Table]:
    return [replace(table, rows=table.rows[at : at + _ROWS]) for at in range(0, len(table.rows), _ROWS)]


def _summary(writer: _Writer, sheet: Any, document: Document, sheets: Sequence[tuple[str, Table]]) -> None:
    rows: list[Sequence[Cell]] = [
        (document.title, document.source),
        *listings.title_block(document.notes),
        ("Scantling", version("scantling")),
        ("Verdict", verdict(document.checks, document.not_checked)),
        *answer(document.checks, document.guide).rows,
        *(_measured(*row) for row in document.headline),
        (),
        ("Sheet", "Table", "Note"),
    ]
    sheet.set_column(0, 1, 42, writer.left)
    sheet.set_column(2, 2, _WIDTHS[1])
    sheet.print_area(0, 0, len(rows) + len(sheets) - 1, 2)
    for index, row in enumerate(rows):
        for column, cell in enumerate(row):
            writer.write(sheet, index, column, cell, writer.bold if index in (0, len(rows) - 1) else None)
    for index, (name, table) in enumerate(sheets, len(rows)):
        sheet.write_url(index, 0, f"internal:'{name}'!A1", string=name)
        writer.write(sheet, index, 1, table.title)
        writer.write(sheet, index, 2, table.note)


class _Writer:
    def __init__(self, book: Any) -> None:
        self._book, self._names, self._formats = book, {"history"}, dict[str, Any]()
        self.bold, self.left = book.add_format({"bold": True}), book.add_format({"align": "left"})

    def free_name(self, title: str) -> str:
        """Excel counts a name's length in UTF-16."""
        units = " ".join(_NOT_IN_NAMES.sub(" ", title).split()).encode("utf-16-le", "replace")
        for count in range(1, len(self._names) + 2):
            ending = f" {count}" * (count > 1)
            stem = units[: 2 * (_NAME_LENGTH - len(ending))].decode("utf-16-le", "ignore")
            if (name := (stem.strip() or "Table") + ending).lower() not in self._names:
                break
        self._names.add(name.lower())
        return name

    def blank(self, name: str) -> Any:
        """A sheet that prints with all its columns on one width of A4."""
        sheet = self._book.add_worksheet(name)
        sheet.set_paper(_A4)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_header("&L&A&R&P")
        return sheet

    def sheet(self, table: Table) -> str:
        """The headings are in the first row and nothing but rows follows, as pandas expects."""
        sheet = self.blank(name := self.free_name(table.title))
        sheet.repeat_rows(0)
        for column, (heading, numeric) in enumerate(zip(table.columns, table.numeric, strict=True)):
            cells = [row[column] for row in table.rows]
            figures = numeric and ("(" in heading or (column > 0 and not _NAMES.search(heading)))
            figures = figures and heading != "Value"
            texts = [len(cell) for cell in cells[:_ROWS_MEASURED] if isinstance(cell, str)]
            sheet.set_column(column, column, min(max(_WIDTHS[0], len(heading) + 3, *texts) + 1, _WIDTHS[1]))
            self.write(sheet, 0, column, heading or ("Value" if column else "Quantity"), self.bold)
            for index, cell in enumerate(cells, 1):
                if figures and isinstance(cell, str):
                    self._write_figure(sheet, index, column, cell)
                else:
                    self.write(sheet, index, column, cell)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)
        return name

    def _write_figure(self, sheet: Any, row: int, column: int, text: str) -> None:
        """A number that the report has already written keeps its decimals, and any per cent sign."""
        if figure := _figure(text):
            value, code = figure
            if code not in self._formats:
                self._formats[code] = self._book.add_format({"num_format": code})
            sheet.write_number(row, column, value, self._formats[code])
        elif text != "–":
            self.write(sheet, row, column, text)

    @staticmethod
    def write(sheet: Any, row: int, column: int, cell: Cell, style: Any = None) -> None:
        if isinstance(cell, str):
            if cell:
                text = cell if cell.isascii() else cell.encode("utf-8", "replace").decode()
                # XlsxWriter takes text between <r> and </r> for its own rich text, and does not escape it.
                sheet.write_string(row, column, text[: _CELL_LENGTH - 1] + " " * text.endswith("</r>"), style)
        elif isinstance(cell, bool):
            sheet.write_boolean(row, column, cell, style)
        elif isinstance(cell, float | int | Real) and not math.isnan(cell):
            if math.isinf(cell):
                sheet.write_string(row, column, "∞" if cell > 0 else "-∞", style)
            else:
                sheet.write_number(row, column, float(cell), style)
        elif cell is not None and not isinstance(cell, float | Real):
            sheet.write_string(row, column, str(cell), style)

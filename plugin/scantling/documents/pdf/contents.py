"""A document as the plain values that report.typ sets. No text among them is ever read as markup."""

from __future__ import annotations

import datetime
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from importlib.metadata import version
from typing import Any

from scantling.documents import listings
from scantling.documents.document import Document, still_blocks
from scantling.documents.figures import legend_of
from scantling.documents.pdf.tables import breakable, fitted
from scantling.report import verdict, working
from scantling.report.blocks import Block, Facts, Picture, Row, Table, Worked
from scantling.report.chart import Chart
from scantling.report.drawing import Drawing
from scantling.report.explanation import Guide, answer, changes_table, failures, sentence
from scantling.report.standalone import standalone_svg
from scantling.report.svg import FULL_WIDTH
from scantling.wording.numbers import measure
from scantling_solver.checks import Check, Working

Node = dict[str, Any]

# Longer lists are for the workbook. Failures are printed however many there are.
MOST_ROWS, MOST_CHECKS = 1000, 100
# Less than on the screen, so that a figure's type is about 7 pt.
_FIGURE_PX = 840
_SUBSCRIPT = re.compile(r"(?<=\w)_([^\W²³⁴]+)")


@dataclass
class Typescript:
    """`files` are the figures, by the names that the nodes give them."""

    files: dict[str, str | bytes] = field(default_factory=dict)

    def of(self, document: Document) -> Node:
        stated = dict(document.notes.project)
        inputs = listings.input_files(document.notes)
        body = list(self._part(document, 1)) if not document.parts else list(self._parts(document))
        return {
            "title": document.title,
            "source": breakable(document.source),
            "ship": stated.get("ship", ""),
            "author": stated.get("author", ""),
            "issue": ", ".join(
                f"{word}{stated[key]}"
                for key, word in (("document", ""), ("revision", "revision "), ("date", ""))
                if key in stated
            ),
            "title-block": [[label, breakable(text)] for label, text in listings.title_block(document.notes)],
            "version": version("scantling"),
            "printed": datetime.date.today().isoformat(),
            "verdict": _verdict(document),
            "inputs": [
                [breakable(str(name)), f"{size:,}" if size else "", sha] for name, size, sha in inputs.rows
            ],
            "in-parts": bool(document.parts),
            "body": body,
        }

    def _parts(self, document: Document) -> Iterator[Node]:
        # Not numbered, so that each part's heading has the number that the overview gives it.
        for chapter in document.chapters:
            yield _heading(chapter.title, 1) | {"numbered": False}
            yield from self._nodes(chapter.blocks)
        remarks = [*document.notes.warnings, *(each.text for each in document.notes.assumptions)]
        yield from ({"kind": "text", "text": text} for text in remarks)
        for part in document.parts:
            yield _heading(part.title, 1) | {"page": True}
            yield {"kind": "text", "text": f"From {part.source}."}
            yield _verdict(part)
            yield from self._part(part, 2)

    def _part(self, document: Document, level: int) -> Iterator[Node]:
        notes, checks, guide = document.notes, document.checks, document.guide
        yield _heading("Key figures", level)
        yield from self._nodes([Facts(document.headline)])
        if notes.warnings:
            yield _heading("Warnings", level)
            yield {"kind": "list", "items": [breakable(text) for text in notes.warnings]}
        kinds = verdict.by_clause(checks)
        numbers = {id(check): number for number, kind in enumerate(kinds, 1) for check in kind}
        if failed := failures(checks):
            changes = changes_table(checks, guide)
            yield from (_heading(changes.title, level), fitted(replace(changes, title="")))
            yield _heading(f"Failed checks ({len(failed):,})", level)
            yield from (fitted(_failed(kind, numbers, guide)) for kind in verdict.by_clause(failed))
        for table in (
            _overview(checks, kinds, numbers, guide),
            listings.assumptions(notes),
            listings.not_checked(document.not_checked),
            listings.unconfirmed(checks),
        ):
            if table.rows:
                yield _heading(table.title, level)
                yield fitted(replace(table, title=""))
        yield from self._chapters(document, level)
        governing = [(number, verdict.governing(kind)) for number, kind in enumerate(kinds, 1)]
        if worked := [
            _worked_check(n, check, guide) for n, check in governing if check and _has_working(check)
        ]:
            yield _heading("Working", level)
            yield from worked

    def _chapters(self, document: Document, level: int) -> Iterator[Node]:
        for chapter in document.chapters:
            if nodes := list(self._nodes(still_blocks(chapter.blocks))):
                # A heading goes on to the page of a sheet that follows it.
                if nodes[0].get("sheet") or nodes[0].get("turned"):
                    nodes[0]["heading"] = _heading(chapter.title, level)
                else:
                    yield _heading(chapter.title, level)
                nodes[0]["leads"] = len(nodes) > 1
                yield from nodes

    def _nodes(self, blocks: Iterable[Block], width: int = _FIGURE_PX) -> Iterator[Node]:
        for block in blocks:
            if isinstance(block, str):
                yield {"kind": "text", "text": block}
            elif isinstance(block, Facts):
                rows = [[breakable(label), breakable(text)] for label, text in block.rows]
                yield {"kind": "facts", "title": block.title, "rows": rows}
            elif isinstance(block, Table) and len(block.rows) > MOST_ROWS:
                text = (
                    f"{block.title}: its {len(block.rows):,} rows are in results.xlsx, and are not printed."
                )
                yield {"kind": "text", "text": text}
            elif isinstance(block, Table):
                yield fitted(block)
            elif isinstance(block, Worked):
                yield _worked(f"{block.title} ({block.working.edition})", block.working, block.inputs)
            elif isinstance(block, Chart | Drawing | Picture):
                yield self._figure(block, width)
            elif isinstance(block, Row):
                if len(block.blocks) > 1 and all(
                    isinstance(b, Chart | Drawing | Picture) for b in block.blocks
                ):
                    yield {
                        "kind": "row",
                        "items": list(self._nodes(block.blocks, width // len(block.blocks))),
                    }
                else:
                    yield from self._nodes(block.blocks, width)
            else:
                raise TypeError(f"a {type(block).__name__} block has nothing to stand for it on paper")

    def _figure(self, figure: Chart | Drawing | Picture, width: int) -> Node:
        sheet = isinstance(figure, Drawing) and figure.sheet
        name = f"figure-{len(self.files)}.{'png' if isinstance(figure, Picture) else 'svg'}"
        if isinstance(figure, Picture):
            self.files[name] = figure.png
        else:
            self.files[name] = standalone_svg(figure, FULL_WIDTH if sheet else width)
        size = re.search(r'viewBox="0 0 ([\d.]+) ([\d.]+)"', str(self.files[name][:300]))
        return {
            "kind": "figure",
            "title": figure.title,
            "file": name,
            "legend": legend_of(figure),
            "caption": figure.caption,
            "sheet": sheet,
            "turned": bool(sheet and size and float(size[1]) > float(size[2])),
        }


def _heading(text: str, level: int) -> Node:
    return {"kind": "heading", "text": text, "level": level, "page": False, "numbered": True}


def _verdict(document: Document) -> Node:
    worst = verdict.governing(document.checks)
    lines = list(answer(document.checks, document.guide).rows)
    if document.not_checked:
        lines.append(("Not checked", sentence(verdict.left_out(document.not_checked))))
    if count := sum(len(each.notes.warnings) for each in (document, *document.parts)):
        lines.append(("Warnings", f"{count}, listed after the key figures"))
    return {
        "kind": "verdict",
        "state": "none" if worst is None else "passed" if worst.passed else "failed",
        "text": verdict.verdict(document.checks, document.not_checked),
        "lines": [[label, breakable(text)] for label, text in lines],
    }


def _has_working(check: Check) -> bool:
    return bool(check.working.formula or check.inputs)


def _failed(kind: Sequence[Check], numbers: dict[int, int], guide: Guide) -> Table:
    """What the checks of one kind share is said once, to leave the page's width to their places."""
    first = kind[0]
    see = f", worked as W{numbers[id(first)]}" * _has_working(first)
    unit = f" ({first.unit})" * bool(first.unit)
    rows = [(_item(check, guide), *_balance(check), verdict.utilisation(check)) for check in kind]
    columns = ("Check", f"Demand{unit}", f"Capacity{unit}", "Utilisation")
    return Table(f"{first.rule} {first.clause}{see}: {len(kind):,} failed", columns, rows)


def _balance(check: Check) -> list[str]:
    return [measure(value, check.unit) for value in verdict.demand_and_capacity(check)]


def _item(check: Check, guide: Guide) -> str:
    parts = guide.parts(check)
    sentences = (
        guide.what(check) + " †" * bool(check.unconfirmed),
        guide.where(check) + f" (CAD: {parts})" * bool(parts),
    )
    return ". ".join(sentence(each.strip()) for each in sentences if each)


def _overview(
    checks: Sequence[Check], kinds: Sequence[Sequence[Check]], numbers: dict[int, int], guide: Guide
) -> Table:
    """Every check, or of many the governing one of each kind."""
    whole = len(checks) <= MOST_CHECKS
    rows = [
        (
            f"{check.rule} {check.clause}",
            sentence(guide.item(check)) + " †" * bool(check.unconfirmed),
            *_balance(check),
            check.unit,
            verdict.utilisation(check),
            "Passed" if check.passed else "FAILED",
            "" if whole else f"{sum(not each.passed for each in group):,} of {len(group):,}",
            f"W{numbers[id(check)]}" * _has_working(check),
        )
        for group in ([[check] for check in checks] if whole else kinds)
        if (check := verdict.governing(group))
    ]
    columns = ("Rule", "Check", "Demand", "Capacity", "Unit", "Utilisation", "Result", "Failed", "See")
    note = f"The governing item of each kind of check. All {len(checks):,} are in results.xlsx."
    return Table("Checks", columns, rows, "" if whole else note)


def _worked_check(number: int, check: Check, guide: Guide) -> Node:
    edition = f" ({check.working.edition})" if check.working.edition else ""
    outcome = (
        f"{sentence(verdict.balance(check))}: utilisation {verdict.utilisation(check)}, "
        f"{'passed' if check.passed else 'FAILED'}."
    )
    if check.unconfirmed:
        outcome += f" † Unconfirmed: {'; '.join(check.unconfirmed)}."
    title = f"W{number}. {check.rule} {check.clause}{edition}: {guide.item(check)}"
    return _worked(title, check.working, check.inputs, check) | {"outcome": outcome}


def _worked(title: str, steps: Working, values: working.Values, check: Check | None = None) -> Node:
    """Formulas and symbols are lists of pieces, of which every second is a subscript."""
    return {
        "kind": "worked",
        "title": breakable(title),
        "lines": [
            [_SUBSCRIPT.split(line.text), line.with_numbers, line.result]
            for line in working.lines_of(steps, values, check)
        ],
        "inputs": [
            [_SUBSCRIPT.split(one.symbol), one.name if one.name != one.symbol else "", breakable(one.value)]
            for one in working.inputs_of(steps, values)
        ],
        "outcome": "",
    }

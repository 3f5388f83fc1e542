"""The report page: the verdict and what lies behind it, then a result's own chapters, then its checks."""

from __future__ import annotations

import base64
import json
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from importlib.metadata import version
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from scantling.report import verdict, working
from scantling.report.blocks import Block, Cell, Chapter, Row, Table
from scantling.report.check_rows import CheckRow, check_data, rows_and_kinds
from scantling.report.compiled import CompiledTemplates
from scantling.report.explanation import Guide, answer, changes_table, sentence
from scantling.report.scene import Scene
from scantling.report.svg import FULL_WIDTH, chart_svg, drawing_svg, escaped
from scantling.wording.numbers import measure
from scantling_solver.checks import Check

TEMPLATES = Path(__file__).with_name("templates")
MOST_CHECKS_UNFOLDED = 40
_KINDS_NAMED = 5


def page(checks: Sequence[Check], guide: Guide, chapters: Sequence[Chapter], **contents: object) -> str:
    """`contents` are the other names that templates/page.html uses."""
    rows, kinds = rows_and_kinds(checks, guide)
    governing = guide.governing(checks)
    failed = sorted(
        (row for row in rows if not row.check.passed),
        key=lambda row: (row.check is not governing, -row.check.utilisation),
    )
    contents |= {
        "rows": rows,
        "kinds": kinds,
        "failed": failed,
        "others": _by_clause(failed[1:]),
        "worst": next((row for row in rows if row.check is governing), None),
        "answer": answer(checks, guide),
        "changes": changes_table(checks, guide),
        "check_data": check_data(rows, kinds),
        "folded": len(checks) > MOST_CHECKS_UNFOLDED,
        "scenes": any(_has_scene(chapter.blocks) for chapter in chapters),
        "version": version("scantling"),
    }
    html = fragment("page.html", checks=checks, chapters=chapters, **contents)
    # A file name that is not valid Unicode must not stop the page from being saved.
    return str(html).encode("utf-8", "replace").decode("utf-8")


def fragment(template: str, **values: object) -> Markup:
    """A template of ours filled in, for use inside an `Html` block."""
    return Markup(_environment().get_template(template).render(**values))


def asset(name: str) -> Markup:
    """A style sheet or script of ours, to be written into the page."""
    return Markup((TEMPLATES / name).read_text(encoding="utf-8"))


def cell(value: Cell, heading: str = "") -> str:
    """A table's cell as text. `heading` holds its unit: that of its column, or the label of its row."""
    if isinstance(value, str):
        return value
    if value is None:
        return "–"
    if isinstance(value, float):
        return measure(float(value), heading)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Integral):
        return f"{value:,}"
    return measure(float(value), heading) if isinstance(value, Real) else str(value)


def _table_rows(table: Table, numeric: Sequence[bool]) -> Markup:
    """Not in the template, which takes five times as long over thousands of cells."""
    starts = ['<td class="n">' if is_number else "<td>" for is_number in numeric]
    lines = []
    for row in table.rows:
        label = row[0] if row and isinstance(row[0], str) else ""
        cells = zip(starts, row, table.columns, strict=False)
        texts = (
            f"{start}{escaped(cell(value, _heading(column, label)))}</td>" for start, value, column in cells
        )
        lines.append(f"<tr>{''.join(texts)}</tr>")
    return Markup("\n".join(lines))


def _heading(column: str, label: str) -> str:
    return column if "(" in column else f"{column} {label}"


def _has_scene(blocks: Iterable[Block]) -> bool:
    return any(
        _has_scene(block.blocks) if isinstance(block, Row) else isinstance(block, Scene) for block in blocks
    )


def _by_clause(rows: Sequence[CheckRow]) -> str:
    counts = Counter(f"{row.check.rule} {row.check.clause}" for row in rows)
    named = [f"{count} under {clause}" for clause, count in counts.most_common(_KINDS_NAMED)]
    rest = sum(count for _, count in counts.most_common()[_KINDS_NAMED:])
    return "; ".join(named + [f"{rest} under other clauses"] * bool(rest))


def _compact(data: object) -> Markup:
    """JSON that cannot end its script element."""
    return Markup(json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c"))


def _subscripts(text: str) -> Markup:
    return Markup(re.sub(r"(?<=\w)_([^\W²³⁴]+)", r"<sub>\1</sub>", str(escape(text))))


@cache
def _environment() -> Environment:
    options: dict[str, Any] = {"autoescape": True, "trim_blocks": True, "lstrip_blocks": True}
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        bytecode_cache=CompiledTemplates(TEMPLATES, options),
        undefined=StrictUndefined,
        **options,
    )
    environment.filters |= {
        "base64": lambda data: base64.b64encode(data).decode(),
        "compact": _compact,
        "sentence": sentence,
        "subscripts": _subscripts,
        "kind": lambda block: type(block).__name__,
    }
    environment.globals |= {
        "asset": asset,
        "chart_svg": chart_svg,
        "drawing_svg": drawing_svg,
        "table_rows": _table_rows,
        "words": verdict,
        "steps": working,
        "full_width": FULL_WIDTH,
    }
    return environment

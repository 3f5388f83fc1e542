"""What the results of all commands have in common."""

from __future__ import annotations

import json
import math
import textwrap
import warnings
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field, fields, is_dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from scantling.documents.document import Document, each_block
from scantling.documents.glance import Glance
from scantling.documents.records import Record, records_of
from scantling.report.blocks import Chapter
from scantling.report.explanation import Guide, answer
from scantling.report.verdict import cautions, describe, governing, rests_on_unconfirmed, unconfirmed, verdict
from scantling.workers.second_core import side_by_side
from scantling_solver.checks import Check, NotChecked, Working
from scantling_solver.garbage import uncollected
from scantling_solver.notes import Assumption, Message, Notes

if TYPE_CHECKING:
    from scantling.documents.pdf.typeset import Proof
    from scantling.report.chart import Chart
    from scantling.report.drawing import Drawing

FORMAT = 1
SUMMARY_WIDTH = 100
SUMMARY_FAILURES = 5
# Of the inputs of a check, which are most of a large section's JSON.
INPUT_DIGITS = 8
_INPUT_FORM = f".{INPUT_DIGITS}g"
_encoded = json.JSONEncoder(allow_nan=False, check_circular=False).encode


def plain(value: Any) -> Any:
    """The value in JSON's own types. JSON has no NaN or infinity, so they become null."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, str):
        return str(value)
    if value is None or isinstance(value, int):
        return value
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, Working):
        # In full it is written once, under `workings`.
        return value.edition
    if is_dataclass(value):
        return {member.name: plain(getattr(value, member.name)) for member in fields(value)}
    if isinstance(value, PathLike):
        return str(value)
    return plain(value.tolist())


def notes_data(notes: Notes) -> dict[str, Any]:
    """The JSON keys of notes. `warning_codes` has an entry for each of `warnings`, in their order."""
    return {
        "assumptions": [plain(each) | _coded(each.text) for each in notes.assumptions],
        "warnings": [str(warning) for warning in notes.warnings],
        "warning_codes": _coded(notes.warnings),
    }


def _checks_data(checks: Sequence[Check]) -> dict[str, Any]:
    """What checks share is written once, and each check gives its places in those lists."""
    figures = unconfirmed(checks)
    numbers = {each.figure: index for index, each in enumerate(figures)}
    workings: dict[Working, int] = {}
    keys = [each.name for each in fields(Check)]
    rows = [
        {key: (_shortened if key == "inputs" else plain)(getattr(check, key)) for key in keys}
        | {
            "edition": check.working.edition,
            "working": workings.setdefault(check.working, len(workings)),
            "unconfirmed": [numbers[figure] for figure in check.unconfirmed],
            "utilisation": plain(check.utilisation),
            "passed": bool(check.passed),
        }
        for check in checks
    ]
    return {
        "unconfirmed": plain(figures),
        "workings": [plain(vars(each)) for each in workings],
        "checks": rows,
    }


def _shortened(inputs: Mapping[str, Any]) -> dict[str, Any]:
    return {
        key: float(format(value, _INPUT_FORM))
        if isinstance(value, float) and math.isfinite(value)
        else plain(value)
        for key, value in inputs.items()
    }


def _coded(value: Any) -> Any:
    """As `plain`, but with each message as its code and values."""
    if isinstance(value, Message):
        return {"code": value.code, "values": {key: _coded(item) for key, item in value.values.items()}}
    return [_coded(item) for item in value] if isinstance(value, list | tuple | Set) else plain(value)


class Inspectable(ABC):
    """A model or a result, which a notebook shows and whose tables pandas takes."""

    @abstractmethod
    def _glance(self) -> Glance:
        """Its picture and its key figures."""

    @abstractmethod
    def _tabled(self) -> Mapping[str, Any]:
        """Its lists of members or rows, and its groups of figures, by their keys."""

    def tables(self) -> dict[str, list[Record]]:
        """Each table by its name, as a list of rows for `pandas.DataFrame`. The columns are JSON keys.

        Example:
            >>> scantling.load_section(job="examples/box_girder.toml").tables()["plates"][0]["name"]
            'P1'
        """
        return records_of(plain(self._tabled()))

    def _repr_html_(self) -> str:
        return self._glance().html()


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Result(Inspectable):
    """Figures, with what they assume and the checks made on them.

    A kind of result gives `_title`, `_data`, `_headline`, `_chapters` and perhaps `_files` and `_figure`.

    Example:
        >>> result = scantling.load_section("examples/ships/tanker-1.csv", half=True).analyse()
        >>> result.to_dict()["format"], result.to_json()[0], result.summary().splitlines()[0]
        (1, '{', 'Hull girder strength: tanker-1.csv')
        >>> result.save("results").read_text("utf-8") == result.report_html()
        True
        >>> result.report_pdf()[:4]
        b'%PDF'
    """

    source: str
    notes: Notes = field(default_factory=Notes)
    checks: tuple[Check, ...] = ()
    not_checked: tuple[NotChecked, ...] = ()

    _title: ClassVar[str]

    @abstractmethod
    def _data(self) -> dict[str, Any]:
        """The JSON keys of this kind of result."""

    @abstractmethod
    def _headline(self) -> Sequence[tuple[str, str]]:
        """The few figures that the summary and the report lead with."""

    @abstractmethod
    def _chapters(self) -> Sequence[Chapter]:
        """The report, between the assumptions and the table of checks."""

    def _guide(self) -> Guide:
        """Where its checks lie, and what would make them pass."""
        return Guide()

    def _files(self) -> Mapping[str, str | bytes]:
        """What is saved beside the result and the report."""
        return {}

    def _figure(self) -> Chart | Drawing | None:
        """The picture that a notebook shows: the report's first, or else the utilisations."""
        from scantling.documents.figures import first_figure, utilisation_chart

        blocks = each_block(block for chapter in self.document.chapters for block in chapter.blocks)
        return first_figure(blocks) or utilisation_chart(self.checks)

    def _glance(self) -> Glance:
        lines = [verdict(self.checks, self.not_checked)] if self.checks or self.not_checked else []
        lines += [f"{label}: {text}." for label, text in answer(self.checks, self.document.guide).rows]
        return Glance(
            f"{self._title}: {self.source}", self._figure(), self._headline(), self._all_notes, lines
        )

    def _tabled(self) -> Mapping[str, Any]:
        return {key: value for key, value in self.to_dict().items() if key != "warnings"}

    def _document(self, chapters: Sequence[Chapter]) -> Document:
        outcome = self.checks, self.not_checked, self._guide()
        return Document(self._title, self.source, self._all_notes, self._headline(), chapters, *outcome)

    @cached_property
    def document(self) -> Document:
        """The blocks of which the page is made."""
        return self._document(self._chapters())

    @cached_property
    def paper(self) -> Document:
        """Those of the PDF and the workbook."""
        return self.document

    @cached_property
    def proof(self) -> Proof:
        """The report made ready to print. Its `notes` warn of names that no font here can print."""
        from scantling.documents.pdf.typeset import Proof

        return Proof(self.paper)

    @property
    def assumptions(self) -> tuple[Assumption, ...]:
        return self.notes.assumptions

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._all_notes.warnings

    @property
    def _all_notes(self) -> Notes:
        return self.notes + cautions(self.checks)

    @property
    def passed(self) -> bool | None:
        """Whether every check passed, or None if nothing was checked."""
        return all(check.passed for check in self.checks) if self.checks else None

    @property
    def governing(self) -> Check | None:
        """The check with the highest utilisation."""
        return governing(self.checks)

    def to_dict(self) -> dict[str, Any]:
        """The keys of result.json, each with its unit in its name."""
        return {
            "format": FORMAT,
            "source": self.source,
            "passed": self.passed,
            "rests_on_unconfirmed": rests_on_unconfirmed(self.checks),
            **plain(self._data()),
            **notes_data(self._all_notes),
            **_checks_data(self.checks),
            "not_checked": plain(self.not_checked),
        }

    def to_json(self) -> str:
        """The text of result.json."""
        return _laid_out(self.to_dict())

    def summary(self) -> str:
        """The headline figures, the assumptions and the verdict as plain text."""
        rows = self._headline()
        width = max((len(label) for label, _ in rows), default=0)
        lines = [f"{self._title}: {self.source}", *(f"  {label:<{width}}  {value}" for label, value in rows)]
        lines += _listed(
            "Assumed", [f"{a.text} ({a.option})" if a.option else a.text for a in self.assumptions]
        )
        lines += _listed("Warnings", self.warnings)
        lines += _listed("Not checked", [f"{n.rule}, {n.item}: {n.reason}" for n in self.not_checked])
        lines += _listed("Unconfirmed figures", [str(each) for each in unconfirmed(self.checks)])
        failed = sorted((c for c in self.checks if not c.passed), key=lambda c: -c.utilisation)
        guide = self._guide()
        shown = [describe(check, guide.item(check)) for check in failed[:SUMMARY_FAILURES]]
        if len(failed) > len(shown):
            shown.append(f"and {len(failed) - len(shown)} more")
        if self.governing and not failed:
            shown.append(f"Governing: {describe(self.governing, guide.item(self.governing))}")
        lines += ["", verdict(self.checks, self.not_checked), *map(_bullet, shown)]
        return "\n".join(lines)

    def report_html(self) -> str:
        """The report as one page that needs no other file and no network."""
        from scantling.report.page import page

        own = self.document
        contents = {"title": own.title, "source": own.source, "headline": own.headline, "notes": own.notes}
        return page(
            own.checks, own.guide, own.chapters, passed=self.passed, not_checked=own.not_checked, **contents
        )

    def report_pdf(self) -> bytes:
        """The report on A4 pages, with the title block of the job's [project] and the inputs' hashes."""
        for warning in self.proof.notes.warnings:
            warnings.warn(str(warning), stacklevel=2)
        return self.proof.pdf()

    @uncollected()
    def save(self, folder: str | PathLike[str], *, pdf: bool = False) -> Path:
        """Write result.json, report.html, results.xlsx and the rest into `folder`, whole or not at all.

        With `pdf`, report.pdf too. Returns the page's path.
        Raises `InputError` if the folder cannot be written, or if a file
        there would be lost: an input of this result, or one that Scantling did not write.
        """
        from scantling.documents.workbook import workbook
        from scantling.files.output import write_outputs

        paper = self.paper
        files, book = side_by_side(
            lambda: {
                "result.json": self.to_json() + "\n",
                "report.html": self.report_html(),
                **self._files(),
            },
            lambda: workbook(paper),
        )
        files["results.xlsx"] = book
        if pdf:
            files["report.pdf"] = self.report_pdf()
        write_outputs(Path(folder), files, self.notes.files)
        return Path(folder) / "report.html"

    def __str__(self) -> str:
        return self.summary()

    def __repr__(self) -> str:
        said = [f"{label} {value}" for label, value in self._headline()[:1]]
        if worst := self.governing:
            failed = sum(not check.passed for check in self.checks)
            outcome = f"FAILED {failed} of" if failed else "passed"
            said = [f"{outcome} {len(self.checks)} checks, utilisation {worst.utilisation:.2f}"]
        return f"<{': '.join([f'{type(self).__name__} of {self.source}', *said])}>"


def _laid_out(value: Any, indent: str = "") -> str:
    """JSON with a line for each key, but only one for a whole member, check or row of numbers."""
    inner = indent + "  "
    if isinstance(value, dict) and value:
        lines = [f"{inner}{json.dumps(key)}: {_laid_out(item, inner)}" for key, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict | str):
        return "[\n" + ",\n".join(inner + _encoded(item) for item in value) + f"\n{indent}]"
    return _encoded(value)


def _bullet(text: str) -> str:
    return textwrap.fill(
        text, SUMMARY_WIDTH, initial_indent="  - ", subsequent_indent="    ", break_on_hyphens=False
    )


def _listed(heading: str, items: Sequence[str]) -> list[str]:
    return ["", heading, *map(_bullet, items)] if items else []

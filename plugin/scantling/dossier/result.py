"""The results of one job, as one result."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar

from scantling.documents.document import Document, still_blocks
from scantling.report.blocks import Block, Cell, Chapter, Facts, Row, Table
from scantling.report.drawing import Drawing
from scantling.report.explanation import Guide
from scantling.report.verdict import item, utilisation, verdict
from scantling.result import Result
from scantling_solver.checks import Check


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Dossier(Result):
    """`results` are by their headings. `checks` and the notes are theirs, each headed by its result's.

    `save` also writes each result's own page, as part-1-... and so on.
    """

    results: Mapping[str, Result]

    _title: ClassVar[str] = "Structural calculations"

    def _data(self) -> dict[str, Any]:
        return {"results": [{"name": name, **result.to_dict()} for name, result in self.results.items()]}

    def _tabled(self) -> Mapping[str, Any]:
        """Each result has its own other tables."""
        return {key: value for key, value in super()._tabled().items() if key != "results"}

    def _headline(self) -> Sequence[tuple[str, str]]:
        return [(name, verdict(each.checks, each.not_checked)) for name, each in self.results.items()]

    def _chapters(self) -> Sequence[Chapter]:
        """What answers to the pointer needs a page of its own, so here it stands still."""
        chapters = [self._overview()]
        for name, result in self.results.items():
            own = result.document
            chapters.append(Chapter(name, [f"Its own page is {self._pages[name]}.", Facts(own.headline)]))
            chapters += [Chapter(f"{name}: {c.title}", _unpickable(c.blocks)) for c in own.chapters]
        return chapters

    def _overview(self) -> Chapter:
        rows: list[list[Cell]] = []
        for number, (name, result) in enumerate(self.results.items(), 1):
            worst, failed = result.governing, sum(not check.passed for check in result.checks)
            outcome = "No verdict" if worst is None else "Passed" if worst.passed else "FAILED"
            governs = [item(worst), utilisation(worst)] if worst else [None, None]
            rows.append([number, name, result.source, len(result.checks), failed, *governs, outcome])
        columns = ("Part", "Subject", "Model", "Checks", "Failed", "What governs", "Utilisation", "Result")
        return Chapter("Overview", [Table("", columns, rows)])

    def _guide(self) -> Guide:
        own = [
            (name, each.document.guide, check) for name, each in self.results.items() for check in each.checks
        ]
        return _Guides({id(check): origin for check, origin in zip(self.checks, own, strict=True)})

    @cached_property
    def paper(self) -> Document:
        parts = [replace(result.document, title=name) for name, result in self.results.items()]
        own = replace(
            self.notes, assumptions=self._own(self.assumptions), warnings=self._own(self.notes.warnings)
        )
        return replace(self._document([self._overview()]), notes=own, parts=parts)

    @staticmethod
    def _own(notes: Sequence[Any]) -> tuple[Any, ...]:
        """Those that are about no one part."""
        return tuple(note for note in notes if "about" not in getattr(note, "text", note).values)

    @cached_property
    def _pages(self) -> dict[str, str]:
        stems = ("-".join(re.findall("[a-z0-9]+", name.lower()))[:40] for name in self.results)
        return {
            name: f"part-{number}-{stem}".rstrip("-") + ".html"
            for number, (name, stem) in enumerate(zip(self.results, stems, strict=True), 1)
        }

    def _files(self) -> Mapping[str, str | bytes]:
        return {self._pages[name]: result.report_html() for name, result in self.results.items()}


def _unpickable(blocks: Sequence[Block]) -> list[Block]:
    """The parts give their members the same names, so on one page a name must lead nowhere."""
    found = still_blocks(blocks)
    for index, block in enumerate(found):
        if isinstance(block, Row):
            found[index] = Row(_unpickable(block.blocks))
        elif isinstance(block, Drawing):
            found[index] = replace(
                block,
                shapes=[replace(each, member="", panel="") for each in block.shapes],
                labels=[replace(each, member="") for each in block.labels],
                rings=[replace(each, member="", panel="") for each in block.rings],
            )
    return found


@dataclass(frozen=True)
class _Guides(Guide):
    """Asks each check's own result. `origins` has its heading, its guide and the check as it was."""

    origins: Mapping[int, tuple[str, Guide, Check]]

    def deck(self, check: Check) -> str:
        _, guide, own = self.origins[id(check)]
        return guide.deck(own)

    def what(self, check: Check) -> str:
        name, guide, own = self.origins[id(check)]
        return f"{name}: {guide.what(own)}"

    def where(self, check: Check) -> str:
        _, guide, own = self.origins[id(check)]
        return guide.where(own)

    def parts(self, check: Check) -> str:
        _, guide, own = self.origins[id(check)]
        return guide.parts(own)

    def target(self, check: Check) -> str:
        return ""

    def structure(self, check: Check) -> str:
        name, guide, own = self.origins[id(check)]
        return ": ".join(filter(None, (name, guide.structure(own))))

    def remedy(self, check: Check) -> str:
        _, guide, own = self.origins[id(check)]
        return guide.remedy(own)

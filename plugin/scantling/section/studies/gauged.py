"""Ultimate strength and the least modulus at the thicknesses that a survey measured."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Annotated, Any

from scantling.files.carried import carried
from scantling.files.plausible import Number
from scantling.files.tables import read_table
from scantling.report.blocks import Block, Chapter, Table
from scantling.report.chart import Chart
from scantling.report.colours import BLUE, GREY, Scale
from scantling.report.section_drawing import section_drawing
from scantling.rules.in_service import in_service, least_modulus
from scantling.section.loaded import LoadedSection
from scantling.section.numbering import renumbered
from scantling.section.studies.criterion import ITEM, criteria, lacking_criterion
from scantling.section.studies.study import Study, both_ways, curve_chart, moment_text, ultimate_data
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes
from scantling_solver.section.members import Section
from scantling_solver.smith.branch import Branch
from scantling_solver.smith.collapse import Collapse, collapse
from scantling_solver.smith.division import divide, net_elements
from scantling_solver.smith.elements import Elements
from scantling_solver.smith.studies.changes import Change, Changes, items_of
from scantling_solver.smith.studies.gauging import GaugedRow, Gauging, as_gauged

COLUMNS = ("thickness_mm", "web_thickness_mm", "flange_thickness_mm")
_READING = Annotated[float, Number("0.1 mm", "500 mm")]
ALIASES = {"name": "member", "part": "member", "gauged_mm": "thickness_mm"}


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class GaugedStrength(Study):
    """`members` has the `name`, `built_mm` and `gauged_mm` of each member with a reading."""

    hogging: Branch
    sagging: Branch
    members: tuple[Gauging, ...]
    _subject: Section | Elements
    _built: Collapse

    _title = "Strength as gauged"

    def _ways(self) -> list[tuple[str, Branch, Branch]]:
        return [
            ("hogging", self.hogging, self._built.hogging),
            ("sagging", self.sagging, self._built.sagging),
        ]

    def _data(self) -> dict[str, Any]:
        ways = {
            name: ultimate_data(own) | {"share_of_built": own.moment_knm / built.moment_knm}
            for name, own, built in self._ways()
        }
        return {"gauged": {**ways, "members": self.members}}

    def _headline(self) -> list[tuple[str, str]]:
        return [
            (f"{name.title()} as gauged", moment_text(own.moment_knm, built.moment_knm, "as built"))
            for name, own, built in self._ways()
        ]

    def _chart(self) -> Chart:
        series = [
            both_ways("As built", self._built.hogging, self._built.sagging, GREY, "dashed"),
            both_ways("As gauged", self.hogging, self.sagging, BLUE),
        ]
        return curve_chart("Moment and curvature, as built and as gauged", series)

    def _chapters(self) -> list[Chapter]:
        losses = {member.name: 100 * member.loss for member in self.members}
        blocks: list[Block] = [self._chart()]
        if isinstance(self._subject, Section):
            scale = Scale.between(min(0.0, *losses.values()), max(losses.values()), "%")
            blocks.insert(0, section_drawing(self._subject, "Thickness lost", losses, scale))
        rows = [(m.name, m.built_mm, m.gauged_mm, round(100 * m.loss, 1)) for m in self.members]
        columns = ("Member", "As built (mm)", "Gauged (mm)", "Loss (%)")
        return [Chapter(self._title, [*blocks, Table("Members gauged", columns, rows, folded=True)])]


def gauged(loaded: LoadedSection, thicknesses: str | PathLike[str] | Changes) -> GaugedStrength:
    subject = loaded.subject
    readings, table_notes = _readings(thicknesses, subject)
    if loaded.members and not isinstance(thicknesses, Mapping):
        names, where = (reading.name for reading in readings), Path(thicknesses).name
        today, numbering = renumbered(names, loaded.members, loaded.job, where, saved=loaded.saved)
        readings = [
            each._replace(name=name) for each in readings for name in today.get(each.name, [each.name])
        ]
        table_notes += numbering
    surveyed, members, survey_notes = as_gauged(subject, readings)
    found = collapse(net_elements(surveyed))
    rules = criteria(replace(loaded, subject=surveyed, job=in_service(loaded.job)), found)
    ultimate = [check for check in rules.checks if check.item.startswith(ITEM)]
    checks = (
        replace(check, item=f"{check.item}, as gauged", inputs={**check.inputs, "thickness": "gauged"})
        for check in (*ultimate, *least_modulus(surveyed, loaded.job))
    )
    return GaugedStrength(
        source=loaded.source,
        notes=loaded.notes + table_notes + survey_notes + found.notes + rules.notes,
        checks=tuple(checks),
        not_checked=lacking_criterion(rules, f"{ITEM} as gauged"),
        hogging=found.hogging,
        sagging=found.sagging,
        members=members,
        _subject=subject,
        _built=collapse(divide(subject) if isinstance(subject, Section) else subject),
    )


def _readings(
    given: str | PathLike[str] | Changes, subject: Section | Elements
) -> tuple[list[GaugedRow], Notes]:
    if isinstance(given, Mapping):
        readings = [GaugedRow(name, Change.of(name, value), "The readings") for name, value in given.items()]
        for name, change, _ in readings:
            if {key for key, value in vars(change).items() if value} - set(COLUMNS) or change == Change():
                raise InputError(
                    f"{name}: a reading is one or more of {', '.join(COLUMNS)}. Give only those."
                )
        if not readings:
            raise InputError('There are no readings. Give thicknesses by name, such as {"P1": 14.2}.')
        return readings, Notes()
    known = {name for item in items_of(subject) for name in (item.name, getattr(item, "part", "")) if name}
    sheet = carried(
        ("gauged", given, sorted(known)),
        lambda: read_table(
            Path(given), ("member", "thickness_mm"), COLUMNS[1:], aliases=ALIASES, known=known
        ),
    )
    readings = []
    for row in sheet.rows:
        values = {column: value for column in COLUMNS if (value := row.number(column, _READING)) is not None}
        if not row.text("member"):
            raise row.error("member is blank. Give a member's name, a part's name or a pattern.")
        if not values:
            raise row.error("there is no reading. Give thickness_mm, or remove the row.")
        readings.append(GaugedRow(row.text("member"), Change.of(row.where, values), row.where))
    return readings, sheet.notes

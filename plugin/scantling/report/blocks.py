"""The parts that a report is made of. Their text is plain: the page escapes it."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

from scantling.report.picture import Picture as Picture

if TYPE_CHECKING:
    from markupsafe import Markup

    from scantling.report.chart import Chart
    from scantling.report.drawing import Drawing
    from scantling.report.scene import Scene
    from scantling_solver.checks import Working

_FIGURE = re.compile(r"([-+−]?[\d,.]+( ?%)?|–)?")

Cell = str | float | int | None
Block: TypeAlias = "str | Facts | Table | Chart | Drawing | Picture | Scene | Worked | Row | Html"


@dataclass(frozen=True)
class Facts:
    """Labels with their values."""

    rows: Sequence[tuple[str, str]]
    title: str = ""


@dataclass(frozen=True)
class Table:
    """A `folded` table is a long one: it shows, and prints, only once it is opened."""

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    note: str = ""
    folded: bool = False

    @property
    def numeric(self) -> list[bool]:
        """For each column, whether it holds numbers, be they already written as text."""
        columns = [[row[index] for row in self.rows] for index in range(len(self.columns))]
        return [
            any(issubclass(kind, int | float) for kind in set(map(type, cells)))
            or (any(cells) and all(map(_FIGURE.fullmatch, set(map(str, filter(None, cells))))))
            for cells in columns
        ]


@dataclass(frozen=True)
class Worked:
    """A formula's steps with their numbers."""

    title: str
    working: Working
    inputs: Mapping[str, float | str]


@dataclass(frozen=True)
class Row:
    """Blocks side by side."""

    blocks: Sequence[Block]


@dataclass(frozen=True)
class Html:
    """What only a screen can show. `still` stands for it on paper."""

    markup: Markup
    still: Sequence[Block] = ()


@dataclass(frozen=True)
class Chapter:
    title: str
    blocks: Sequence[Block]

"""Room for text on a sheet, so that none covers steel, a leader or other text. Lengths are in ems."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from scantling_solver.arrays import Array, Indices

_CELLS = 5  # To the em.
_LINE_HEIGHT = 1.0
_STEEL, _LEADER, _TEXT = 1, 2, 4
# Those of DejaVu Sans, the widest of the fonts that a reader may have.
_WIDTHS = {" ": 0.32, ".": 0.32, ",": 0.32, ":": 0.34, "(": 0.39, ")": 0.39, "×": 0.84, "+": 0.84, "H": 0.76}


def text_width(text: str) -> float:
    return sum(_WIDTHS.get(letter, 0.64) for letter in text)


class Berth(NamedTuple):
    """A place for a text, by its centre. A `leader` is the line to it from what it names."""

    x: float
    y: float
    upright: bool = False
    leader: tuple[tuple[float, float], tuple[float, float]] | None = None


class Lettering:
    """A grid of what is taken, between the corners `low` and `high`."""

    def __init__(self, low: Array, high: Array) -> None:
        self.low, self._origin = low, low.tolist()
        self.taken = np.zeros(np.ceil((high - low) * _CELLS).astype(int), dtype=np.uint8)

    def add_steel(self, lines: Array) -> None:
        """`lines` has a start and an end in each row."""
        self.taken[self._cells(lines)] |= _STEEL

    def place(self, text: str, berths: Iterable[Berth]) -> Berth | None:
        """Take the first of them that is free."""
        width = text_width(text) + 0.3
        for berth in berths:
            box = self._box(berth, width)
            if box is None or np.count_nonzero(self.taken[box]):
                continue
            if berth.leader:
                cells = self._cells(np.array([berth.leader]))
                if (self.taken[cells] & _TEXT).any():
                    continue
                self.taken[cells] |= _LEADER
            self.taken[box] |= _TEXT
            return berth
        return None

    def _box(self, berth: Berth, width: float) -> tuple[slice, slice] | None:
        wide, high = (_LINE_HEIGHT, width) if berth.upright else (width, _LINE_HEIGHT)
        x, y = berth.x - self._origin[0], berth.y - self._origin[1]
        left, right = math.floor((x - wide / 2) * _CELLS), math.ceil((x + wide / 2) * _CELLS)
        foot, top = math.floor((y - high / 2) * _CELLS), math.ceil((y + high / 2) * _CELLS)
        if left < 0 or foot < 0 or right > self.taken.shape[0] or top > self.taken.shape[1]:
            return None
        return slice(left, right), slice(foot, top)

    def _cells(self, lines: Array) -> tuple[Indices, Indices]:
        starts, runs = (lines[:, 0] - self.low) * _CELLS, (lines[:, 1] - lines[:, 0]) * _CELLS
        counts = np.ceil(1.5 * np.abs(runs).max(axis=1)).astype(int) + 2
        line = np.repeat(np.arange(len(lines)), counts)
        shares = (np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)) / (counts[line] - 1)
        cells = np.floor(starts[line] + shares[:, None] * runs[line]).astype(int)
        cells = cells[((cells >= 0) & (cells < self.taken.shape)).all(axis=1)]
        return cells[:, 0], cells[:, 1]


def beside(text: str, at: Array, towards: Array, gap: float, upright: bool = False) -> Berth:
    """With the text's nearest edge `gap` from a point, in a direction."""
    half = np.array([text_width(text) + 0.3, _LINE_HEIGHT])[:: -1 if upright else 1] / 2
    x, y = (at + towards * (gap + float(np.abs(towards) @ half))).tolist()
    return Berth(x, y, upright)


def on_leaders(text: str, starts: Iterable[Array], reaches: Iterable[float]) -> Iterator[Berth]:
    """Level text at the end of a straight leader, the nearest first."""
    half, points = text_width(text) / 2 + 0.35, [start.tolist() for start in starts]
    turns = [math.radians(90 * quarter + turn) for turn in (60, 30, 75, 15, 45, 84) for quarter in range(4)]
    for reach in reaches:
        for x, y in points:
            for turn in turns:
                end = x + reach * math.cos(turn), y + reach * math.sin(turn)
                yield Berth(end[0] + math.copysign(half, math.cos(turn)), end[1], leader=((x, y), end))

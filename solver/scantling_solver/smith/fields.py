"""A panel as a row of flat and curved fields, and how much goes with a stiffener, corner or bend."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from scantling_solver.section.arcs import Arc
from scantling_solver.section.curved import axial_capacity
from scantling_solver.section.panels import TRANSVERSE_ASPECT, Panel, PanelEnd
from scantling_solver.smith.curves import flat_share

# Flat plating that reaches more than this share of yield leaves curvature too little to be measured by.
STOCKY_SHARE = 0.9
_NO_WIDTH_MM = 1e-5
# In thicknesses: a hard corner's reach into an unstiffened panel, and an outstand too stocky to buckle.
CORNER_REACH = 20.0
STOCKY_OUTSTAND = 15.0


class Field(NamedTuple):
    """By distance along its panel. A flat one has no radius.

    `hold` is the share of the flat panel's shortfall from yield that the curvature makes good. At 1 the
    field is a hard corner, and ends the plating on each side of it; at 0 it does nothing for that plating.
    """

    start_mm: float
    end_mm: float
    radius_mm: float = 0.0
    bilge_share: float = 0.0
    hold: float = 0.0

    @property
    def width_mm(self) -> float:
        return self.end_mm - self.start_mm


def fields(panel: Panel, arcs: Sequence[Arc], modulus_mpa: float) -> list[Field]:
    if not arcs:
        return [Field(0.0, panel.width_mm)]
    found, reached = [], 0.0
    sizes = panel.span_mm, panel.thickness_mm, panel.yield_mpa, modulus_mpa
    for arc in arcs:
        flat = min(float(flat_share(np.array(panel.width_mm), *map(np.array, sizes))), STOCKY_SHARE)
        curved = float(axial_capacity(arc.radius_mm, *sizes, arc.bilge_share))
        found += [Field(reached, arc.start_mm), Field(*arc, max((curved - flat) / (1 - flat), 0.0))]
        reached = arc.end_mm
    found.append(Field(reached, panel.width_mm))
    return [field for field in found if field.width_mm > _NO_WIDTH_MM] or found


def from_far_end(row: Sequence[Field]) -> list[Field]:
    width = row[-1].end_mm
    return [Field(width - end, width - start, *bend) for start, end, *bend in row[::-1]]


def buckling_size(panel: Panel, row: Sequence[Field], index: int) -> tuple[float, int]:
    """The width that buckles together with a field, and the number of free edges that it reaches."""
    width, free_edges = row[index].width_mm, 0
    for end, onward in zip(panel.ends, (row[:index][::-1], row[index + 1 :]), strict=True):
        passed = 1.0
        for field in onward:
            passed *= 1 - field.hold
            width += passed * field.width_mm
        free_edges += end.free and passed > 0
    return width, free_edges


def reaches(support: PanelEnd, around: Sequence[Panel], rows: Sequence[Sequence[Field]]) -> list[float]:
    """Into each of the panels that start at a support, whose fields are `rows`."""
    if not support.corner and not any(stiffener.continuous for stiffener in support.stiffeners):
        return [0.0] * len(around)
    pairs = list(zip(around, rows, strict=True))
    # Beside a transversely stiffened panel, a stiffener takes the spacing of its other side.
    spacings = (_reach(panel, row, None) for panel, row in pairs if _longitudinal(panel))
    other_side = None if support.corner else next(spacings, None)
    return [_reach(panel, row, other_side) for panel, row in pairs]


def halved(panel: Panel, row: Sequence[Field]) -> bool:
    """Whether a support reaches to the middle of the panel, whatever its thickness and yield stress."""
    return len(row) == 1 and not row[0].radius_mm and _longitudinal(panel)


def beside_bend(panel: Panel, row: Sequence[Field], index: int) -> tuple[float, float]:
    """How much of a field, at its start and at its end, is made hard by a firmer field there."""
    field, last = row[index], len(row) - 1

    def hard_mm(neighbour: int, far_end: PanelEnd | None) -> float:
        if not 0 <= neighbour <= last:
            return 0.0
        if far_end and far_end.free:
            reach = min(field.width_mm, STOCKY_OUTSTAND * panel.thickness_mm)
        else:
            reach = _up_to_bend(panel, field.width_mm, bool(far_end and far_end.stiffeners), None)
        return max(row[neighbour].hold - field.hold, 0.0) * reach

    return (
        hard_mm(index - 1, panel.ends[1] if index == last else None),
        hard_mm(index + 1, panel.ends[0] if index == 0 else None),
    )


def _longitudinal(panel: Panel) -> bool:
    stiffened = panel.ends[0].stiffeners or panel.ends[1].stiffeners
    return bool(stiffened) and not (panel.transverse or panel.free_edges)


def _reach(panel: Panel, row: Sequence[Field], other_side_mm: float | None) -> float:
    """As if the panel were flat, drawn back towards each bend as far as that bend holds."""
    support, corner_mm = panel.ends[0], CORNER_REACH * panel.thickness_mm
    if _longitudinal(panel):
        reach = panel.width_mm / 2
    elif panel.free_edges:
        reach = min(panel.width_mm, STOCKY_OUTSTAND * panel.thickness_mm)
    else:
        reach = min(panel.width_mm / 2, other_side_mm or corner_mm)
    for field in row[::-1]:
        if field.hold:
            held = _up_to_bend(panel, field.start_mm, bool(support.stiffeners), other_side_mm)
            if not support.corner:
                # A stiffener in a bend, or close to it, needs some of the bend as its plating.
                held = max(held, min(corner_mm - field.start_mm, panel.width_mm / 2))
            reach += field.hold * (held - reach)
    return reach


def _up_to_bend(panel: Panel, width_mm: float, stiffened: bool, other_side_mm: float | None) -> float:
    """The reach into a stretch of plating that a hard bend makes a panel of its own."""
    if stiffened and width_mm <= TRANSVERSE_ASPECT * panel.span_mm:
        return width_mm / 2
    return min(width_mm / 2, other_side_mm or CORNER_REACH * panel.thickness_mm)

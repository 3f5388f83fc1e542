"""The load line's tables and drawings."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from scantling.report.blocks import Block, Cell, Chapter, Facts, Row, Table
from scantling.report.chart import Chart, Series
from scantling.report.colours import AMBER, GREEN, GREY, INK, RED
from scantling.report.drawing import Drawing, Label, PathGroup
from scantling.ship.report import profile
from scantling_solver.arrays import Array
from scantling_solver.hydro.hull import HullForm
from scantling_solver.statutory.bow import Bow
from scantling_solver.statutory.freeboard import Correction, FreeboardShip, Mark
from scantling_solver.statutory.sheer import SHEER_STATIONS

# Regulations 4 to 6, in mm: the ring, its line, the deck line, and the marks beside their upright.
_RING, _BAR, _DECK_LINE, _UPRIGHT_AT, _MARK = 300, 450, 300, 540, 230
# Letters are this high, or this share of a tall drawing.
_LETTER_MM, _LETTER_SHARE = 55, 0.027


def _spread(heights: Mapping[str, float], gap: float, lowest: float) -> dict[str, float]:
    """Heights for the names: `gap` apart or more, and about their lines if `lowest` allows."""
    names = sorted(heights, key=heights.__getitem__)
    wanted, steps = np.array([heights[name] for name in names]), gap * np.arange(len(names))
    apart = np.maximum.accumulate(wanted - steps) + steps
    apart += max(float(np.mean(wanted - apart)), lowest - apart[0])
    return dict(zip(names, apart.tolist(), strict=True))


def marks_drawing(marks: Sequence[Mark]) -> Drawing:
    heights = {mark.mark: 1000 * mark.draught_m for mark in marks}
    summer, deck = heights["S"], heights["S"] + next(m.freeboard_mm for m in marks if m.mark == "S")
    turn = np.linspace(0, 2 * np.pi, 73)
    lines: list[Array] = [
        np.column_stack([np.cos(turn), np.sin(turn)]) * _RING / 2 + (0, summer),
        np.array([(-_BAR / 2, summer), (_BAR / 2, summer)]),
        np.array([(-_DECK_LINE / 2, deck), (_DECK_LINE / 2, deck)]),
        np.array([(_UPRIGHT_AT, min(heights.values())), (_UPRIGHT_AT, max(heights.values()))]),
    ]
    if heights.get("WNA") == heights["W"]:
        del heights["WNA"]
    letter = max(_LETTER_MM, _LETTER_SHARE * (deck - min(heights.values())))
    labels, leaders = [Label("Deck line", 0, deck + letter, letter)], []
    for way in (-1, 1):
        own = {name: z for name, z in heights.items() if name.endswith("F") == (way < 0)}
        end = _UPRIGHT_AT + way * _MARK
        lines += [np.array([(_UPRIGHT_AT, z), (end, z)]) for z in own.values()]
        # The ring leaves no room aft, so those letters stand above their lines.
        x, lowest = (
            (end + 1.5 * letter, -np.inf) if way > 0 else (end - letter / 2, summer + _RING / 2 + letter / 2)
        )
        for name, z in _spread(own, 1.3 * letter, lowest).items():
            leaders.append(np.array([(end, own[name]), (x, z)]))
            labels.append(Label(name, x + way * letter * (0.3 + 0.42 * len(name)), z, letter))
    frame = np.array([(-_BAR / 2, deck + 2 * letter), (_UPRIGHT_AT + _MARK + 5 * letter, deck + 2 * letter)])
    shapes = [
        PathGroup(leaders, GREY, "line"),
        PathGroup(lines, INK, "line"),
        PathGroup([frame], "#ffffff", "line"),
    ]
    caption = "The starboard side. Each line is the upper edge of its mark."
    return Drawing(
        "Load line marks", shapes, caption=caption, x_label="Forward of amidships (m)", labels=labels
    )


def _profile(hull: HullForm, bow: Bow, draught_m: float) -> Drawing:
    deck, ship = bow.deck, bow.ship
    aft = bow.fore_m - ship.length_m
    shapes = [
        PathGroup([1000 * np.column_stack([deck.x_m, deck.z_m])], GREEN, "line"),
        PathGroup(
            [1000 * np.array([(x, 0), (x, bow.top_m)]) for x in (aft, aft + ship.length_m / 2, bow.fore_m)],
            INK,
            "dashed",
        ),
    ]
    for each in ship.erections.listed:
        x = aft + np.linspace(each.aft_m, each.fore_m, 20)
        foot = np.column_stack([x, np.interp(x, deck.x_m, deck.z_m)])
        shapes.append(
            PathGroup(
                [1000 * np.vstack([foot, foot[::-1] + np.array([0, each.height_m])])],
                AMBER,
                "wash",
                each.kind,
            )
        )
    waters = [
        ("Assigned draught", hull.waterline(draught_m)),
        ("85 % of the least depth", hull.waterline(ship.d1_m)),
    ]
    drawing = profile("Profile", hull, waters)
    legend = [*drawing.legend, ("Freeboard deck at side", GREEN), ("Perpendiculars and amidships", INK)]
    legend += [("Superstructures and trunks", AMBER)] * bool(ship.erections.listed)
    return replace(drawing, shapes=[*drawing.shapes, *shapes], legend=legend)


def _particulars(ship: FreeboardShip) -> Facts:
    return Facts(
        [
            ("Type", ship.type),
            ("Length, L", f"{ship.length_m:.3f} m"),
            ("Breadth, B", f"{ship.breadth_m:.3f} m"),
            ("Moulded depth amidships", f"{ship.moulded_depth_m:.3f} m"),
            ("Depth for freeboard, D", f"{ship.depth_m:.3f} m"),
            ("85 % of the least depth, d₁", f"{ship.d1_m:.3f} m"),
            ("Block coefficient at d₁", f"{ship.block_coefficient:.4f}"),
            ("Forward waterplane coefficient", f"{ship.fore_waterplane_coefficient:.4f}"),
            ("Enclosed superstructures, S", f"{ship.erections.enclosed_m:.3f} m"),
            ("Effective length, E", f"{ship.erections.with_trunks_m:.3f} m"),
        ],
        "As the Convention measures her",
    )


def _sheer(ship: FreeboardShip) -> Chart:
    x, sheer = SHEER_STATIONS * ship.length_m, ship.sheer
    series = [
        Series("Actual", x, ship.sheer_mm, "line+points"),
        Series("Standard", x, sheer.standard_mm, "dashed", RED),
    ]
    aft, fore = sheer.aft_deficiency_mm, sheer.fore_deficiency_mm
    caption = f"Deficiency as counted: {aft:z,.1f} mm aft and {fore:z,.1f} mm forward."
    return Chart("Sheer", "From the aft perpendicular (m)", "mm", series, caption)


def _superstructures(ship: FreeboardShip) -> list[Block]:
    all_ = ship.erections
    rows = [
        [
            each.kind,
            all_.length_of(each),
            each.height_m,
            all_.standard_of(each),
            each.breadth_share,
            all_.effective_m(each),
        ]
        for each in all_.listed
    ]
    columns = [
        "Kind",
        "Length within L (m)",
        "Height (m)",
        "Standard height (m)",
        "Share of breadth",
        "Effective length (m)",
    ]
    return [Table("Superstructures and trunks", columns, rows)] if rows else []


def chapters(
    hull: HullForm, bow: Bow, corrections: Sequence[Correction], marks: Sequence[Mark], draught_m: float
) -> list[Chapter]:
    ship = bow.ship
    lines: list[list[Cell]] = [
        [c.name, c.regulation, c.working, round(c.change_mm, 3) + 0.0, round(c.freeboard_mm, 3)]
        for c in corrections
    ]
    steps = Table(
        "Summer freeboard", ["Step", "Regulation", "Working", "Change (mm)", "Freeboard (mm)"], lines
    )
    rows: list[list[Cell]] = [
        [mark.mark, mark.name, round(mark.freeboard_mm), round(mark.draught_m, 3)] for mark in marks
    ]
    note = "The least freeboards, from the deck line. Timber freeboards are not computed."
    seasons = Table("Marks", ["Mark", "Zone or season", "Freeboard (mm)", "Draught (m)"], rows, note)
    measured = [
        _profile(hull, bow, draught_m),
        Row([_particulars(ship), _sheer(ship)]),
        *_superstructures(ship),
    ]
    return [
        Chapter("Freeboard", [steps, Row([seasons, marks_drawing(marks)])]),
        Chapter("Load line particulars", measured),
    ]

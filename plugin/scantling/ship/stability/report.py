"""The chapters of the stability report."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from scantling.report.blocks import Block, Cell, Chapter, Facts, Row, Table
from scantling.report.chart import Chart, Series
from scantling.report.colours import AMBER, BLUE, GREEN, GREY, INK, PALETTE, PURPLE, RED, SKY
from scantling.report.drawing import Drawing, Label, PathGroup, outlines
from scantling.ship.report import ALONG, FATES, paths, rounded, sum_table
from scantling.ship.stability.booklet import CrossCurve
from scantling.ship.stability.judging import HeeledCondition, gz_curve, heel_angles
from scantling_solver.hydro.intact.case import SIDE_NAMES, HeeledSide
from scantling_solver.hydro.intact.limits import levers_m
from scantling_solver.hydro.intact.weather import GUST, LAST_DEG
from scantling_solver.hydro.tanks import Tank

Figures = Mapping[str, Any]

HEEL, LEVER = "Heel (deg)", "GZ (m)"
SCOPE = "This is intact stability. Probabilistic damage stability is not covered."
_DRAWN_STEP_DEG = 2.5
_MOST_COLUMNS = 10
# By JSON key: the label, the unit and the decimals.
LABELS = {
    "displacement_t": ("Displacement", "t", 1),
    "draught_m": ("Draught", "m", 3),
    "trim_m": ("Trim by the stern", "m", 3),
    "km_m": ("KM", "m", 3),
    "kg_m": ("KG", "m", 3),
    "free_surface_m": ("Free surface", "m", 3),
    "gm_m": ("GM", "m", 3),
    "limiting_kg_m": ("Limiting KG", "m", 3),
    "list_deg": ("List or loll", "deg", 2),
    "max_gz_m": ("Largest GZ", "m", 3),
    "max_gz_deg": ("Angle of the largest GZ", "deg", 1),
    "deck_edge_deg": ("Deck edge under", "deg", 2),
    "downflooding_deg": ("Downflooding", "deg", 2),
    "vanishing_deg": ("GZ vanishes", "deg", 1),
}
_SUMMARY = (
    "displacement_t",
    "draught_m",
    "trim_m",
    "kg_m",
    "limiting_kg_m",
    "gm_m",
    "max_gz_m",
    "vanishing_deg",
)
_WEATHER = {
    "windage_m2": ("Side area A", "m²", 1),
    "arm_m": ("Its arm Z", "m", 3),
    "wind_lever_m": ("Steady wind's lever", "m", 4),
    "heel_deg": ("Steady heel", "deg", 2),
    "roll_period_s": ("Roll period", "s", 2),
    "roll_deg": ("Roll to windward", "deg", 2),
    "area_a_m_rad": ("Area a", "m rad", 4),
    "area_b_m_rad": ("Area b", "m rad", 4),
    "end_deg": ("Area b ends at", "deg", 1),
}


def _cell(value: float | None, decimals: int) -> Cell:
    return None if value is None or not math.isfinite(value) else f"{value:z,.{decimals}f}"


def _facts(figures: Figures, labels: Mapping[str, tuple[str, str, int]]) -> list[tuple[str, str]]:
    cells = ((label, _cell(figures.get(key), places), unit) for key, (label, unit, places) in labels.items())
    return [(label, f"{cell} {unit}".replace(" deg", "°")) for label, cell, unit in cells if cell]


def compared(figures: Figures) -> dict[str, tuple[float | None, int]]:
    """By their headings, with their decimals, to be set beside those of another ship."""
    own = {f"{label} ({unit})": (figures[key], places) for key, (label, unit, places) in LABELS.items()}
    crowding = [each["heel_deg"] for each in figures["crowding"] or ()]
    return own | {"Heel from crowding (deg)": (None if None in crowding else max(crowding, default=None), 2)}


def headline(figures: Figures) -> str:
    if figures["state"] != "afloat":
        return FATES[figures["state"]]
    text = (
        f"GM {figures['gm_m']:z.3f} m, GZ up to {figures['max_gz_m']:z.3f} m at {figures['max_gz_deg']:.1f}°"
    )
    if figures["list_deg"] >= 0.05:
        text += f", {'lolls' if figures['lolls'] else 'lists'} {figures['list_deg']:.1f}°"
    if figures["limiting_kg_m"] is not None:
        text += f", KG {figures['kg_m']:.3f} m (limit {figures['limiting_kg_m']:.3f})"
    return text


def drawn_curve(heeled: HeeledSide, label: str, colour: str, *, dashed: bool = False) -> Series:
    """With the corners that the deck's edge and the peak put in it."""
    corners = [heeled.deck_edge_deg, heeled.vanishing_deg, heeled.summit[0]]
    curve = gz_curve(heeled, sorted({*heel_angles(_DRAWN_STEP_DEG), *filter(None, corners)}))
    return Series(label, curve.heel_deg, curve.lever_m, "dashed" if dashed else "line", colour)


def all_curves(conditions: Sequence[HeeledCondition], earlier: Sequence[HeeledCondition] = ()) -> Chart:
    """The same conditions `earlier` are dashed."""
    series = [
        drawn_curve(each.sides[0], each.name * named, PALETTE[index % len(PALETTE)], dashed=not named)
        for group, named in ((conditions, True), (earlier, False))
        for index, each in enumerate(group)
        if each.sides
    ]
    caption = "Each to the side to which she leans." + " Dashed: before lengthening." * bool(earlier)
    return Chart("Righting levers", HEEL, LEVER, series, caption)


def _gz_chart(heeled: HeeledCondition, figures: Figures) -> Chart:
    first, *other = heeled.sides
    series = [drawn_curve(first, f"To {SIDE_NAMES[first.side]}" if other else "GZ", BLUE)]
    series += [drawn_curve(side, f"To {SIDE_NAMES[side.side]}", SKY, dashed=True) for side in other]
    start, slope = first.curve.lever_m(0), math.radians(figures["gm_m"])
    reach = min(max(figures["max_gz_m"] - start, 0.1) / max(abs(slope), 1e-9), math.degrees(1))
    series.append(Series("Slope of GM", [0, reach], [start, start + slope * reach], "dashed", GREY))
    marks = {"list_deg": PURPLE, "deck_edge_deg": AMBER, "max_gz_deg": GREEN, "downflooding_deg": RED}
    for key, colour in marks.items():
        if angle := figures[key]:
            label = f"{'Largest GZ' if key == 'max_gz_deg' else LABELS[key][0]}, {angle:.1f}°"
            series.append(Series(label, [angle], [first.curve.lever_m(angle)], "points", colour))
    caption = f"The criteria count the curve from {first.start_deg:.1f}° to {first.end_deg:.1f}°."
    return Chart(f"{heeled.name}: righting lever", HEEL, LEVER, series, caption * (first.end_deg > 0))


def _weather_chart(name: str, heeled: HeeledSide) -> Chart:
    case, gust = heeled.case, heeled.gust
    start, steady = (gust.heel_deg or 0.0) - case.roll.angle_deg, case.wind_lever_m
    steps = np.arange(math.ceil(start / _DRAWN_STEP_DEG), LAST_DEG / _DRAWN_STEP_DEG + 1) * _DRAWN_STEP_DEG
    angles = [start, *steps.tolist()]
    series = [
        Series("GZ", angles, levers_m(heeled.curve, angles), colour=BLUE),
        Series("Steady wind", [start, LAST_DEG], [steady] * 2, "dashed", GREEN),
        Series("Gust", [start, LAST_DEG], [GUST * steady] * 2, "dashed", INK),
    ]
    if gust.end_deg is not None:
        for label, angle, colour in (("Area a begins", start, RED), ("Area b ends", gust.end_deg, AMBER)):
            series.append(
                Series(
                    label, [angle] * 2, [GUST * steady, heeled.curve.lever_m(angle)], "line+points", colour
                )
            )
    caption = (
        f"Areas a and b lie between GZ and the gust's lever. The wind heels her to {SIDE_NAMES[heeled.side]}."
    )
    return Chart(f"{name}: wind and rolling", HEEL, "Lever (m)", series, caption)


def _heeled_section(heeled: HeeledSide) -> Drawing:
    """Amidships, with the waterlines that end or bend the curve, and every opening seen along the ship."""
    hull = heeled.case.hull
    x, (starboard, port), (keel, top) = sum(hull.perpendiculars_m) / 2, *hull.bounds[:, 1:].T
    shapes, legend = [PathGroup(paths(hull.body.section(x), [1, 2]), INK, "line")], []
    angles = (
        ("At rest", heeled.rest_deg, BLUE),
        ("Deck edge under", heeled.deck_edge_deg, AMBER),
        ("Downflooding", heeled.downflooding and heeled.downflooding[0], RED),
    )
    for label, angle, colour in angles:
        if angle is not None:
            attitude, middle = heeled.curve.at(angle), np.array([x, (starboard + port) / 2, (keel + top) / 2])
            up, across = attitude.immersed.up[1:], attitude.axes[1, 1:]
            on_water = middle[1:] - up * attitude.height(middle) / (up @ up)
            ends = on_water + np.outer([-0.6, 0.6], across) * max(port - starboard, top - keel)
            shapes.append(PathGroup([1000 * ends], colour, "line", tip=label))
            legend.append((f"{label}, {angle:.1f}°", colour))
    cross = 10 * (port - starboard) * np.array([[[-1, -1], [1, 1]], [[-1, 1], [1, -1]]])
    load = heeled.case.floating.load.centre_m
    shapes.append(PathGroup(cross + 1000 * np.array(load[1:]), PURPLE, "line", tip="G"))
    for name, points in heeled.case.service.openings.items():
        outermost = points[[points[:, 1].argmin(), points[:, 1].argmax()], 1:]
        shapes += [PathGroup(cross + 1000 * point, RED, "line", tip=name) for point in outermost]
    caption = (
        "Looking forward, with the water where it stands amidships. Red crosses are openings. "
        "With trim, the water reaches an opening or the deck's edge at another station first."
    )
    labels = [Label("G", 1000 * load[1], 1000 * load[2] + 15 * (port - starboard))]
    return Drawing("What gives buoyancy amidships", shapes, legend, caption, flip_x=True, labels=labels)


def _side_view(heeled: HeeledSide) -> Drawing:
    case = heeled.case
    x = np.array(case.hull.ends_m) + np.array([-0.02, 0.02]) * case.hull.length_m
    side = PathGroup([1000 * ring for ring in outlines(case.service.side)], GREY, "wash")
    water = PathGroup([1000 * np.column_stack([x, case.water.level(x)])], BLUE, "line")
    return Drawing("What the wind sees", [side, water], x_label=ALONG)


def _crowds(figures: Figures) -> list[Block]:
    blocks: list[Block] = []
    for crowd in figures["crowding"]:
        rows = [
            [h.deck or "At 0.45 of the breadth", round(h.people), h.mass_t, h.arm_m, h.vcg_m, h.moment_tm]
            for h in crowd["decks"]
        ]
        columns = ["Deck", "People", "Mass (t)", "Arm (m)", "Height (m)", "Moment (t m)"]
        outcome = "capsizes her" if crowd["heel_deg"] is None else f"heels her {crowd['heel_deg']:.2f}°"
        note = f"{crowd['moment_tm']:,.2f} t m {outcome}."
        blocks.append(Table(f"Crowding ({crowd['criteria']})", columns, rows, note))
    if turning := figures["turning"]:
        outcome = "capsizes her" if turning["heel_deg"] is None else f"heels her {turning['heel_deg']:.2f}°"
        blocks.append(f"In a turn, a lever of {turning['lever_m']:.4f} m {outcome}.")
    return blocks


def _gz_table(heeled: HeeledCondition) -> Table:
    columns, values = [HEEL], [heeled.angles_deg]
    for curve in heeled.curves:
        to = f" to {curve.side}" * (len(heeled.curves) > 1)
        columns += [f"GZ{to} (m)", f"Trim by the stern{to and ','}{to} (deg)"]
        values += [curve.lever_m, curve.trim_deg]
    rows = [
        [f"{angle:g}", *(_cell(value, 3) for value in rest)] for angle, *rest in zip(*values, strict=True)
    ]
    return Table(f"{heeled.name}: GZ", columns, rows, folded=True)


def condition_blocks(heeled: HeeledCondition, figures: Figures) -> list[Block]:
    if not heeled.sides:
        return [f"There is no curve: {FATES[heeled.state]}."]
    first, rows = heeled.sides[0], _facts(figures, LABELS)
    if figures["downflooding_opening"]:
        rows.append(("First to flood", figures["downflooding_opening"]))
    if figures["limited_by"]:
        rows.append(
            ("KG is limited by" if figures["limiting_kg_m"] else "No KG passes", figures["limited_by"])
        )
    blocks: list[Block] = [Row([Facts(rows), _gz_chart(heeled, figures)]), _heeled_section(first)]
    if figures["weather"]:
        weather = Facts(_facts(figures["weather"], _WEATHER), "Severe wind and rolling")
        blocks += [Row([weather, _weather_chart(heeled.name, first)]), _side_view(first)]
    return [*blocks, *_crowds(figures), _gz_table(heeled)]


def summary_table(figures: Sequence[Figures]) -> Table:
    columns = ["Condition", *(f"{LABELS[key][0]} ({LABELS[key][1]})" for key in _SUMMARY), "Outcome"]
    verdicts = {True: "passes", False: "fails", None: "not judged"}
    rows = [
        [
            each["name"],
            *(_cell(each[key], LABELS[key][2]) for key in _SUMMARY),
            FATES.get(each["state"]) or verdicts[each["passed"]],
        ]
        for each in figures
    ]
    return Table("Conditions", columns, rows, f"GM is corrected for free surfaces, and KG is not. {SCOPE}")


def cross_chart(curves: Sequence[CrossCurve]) -> Chart:
    series = []
    for number, each in enumerate(curves):
        turn, index = divmod(number, len(PALETTE))
        label = f"{each.displacement_t:,.5g} t"
        series.append(
            Series(label, each.heel_deg, each.kn_m, "dashed" if turn % 2 else "line", PALETTE[index])
        )
    return Chart("Cross curves", HEEL, "KN (m)", series, "GZ = KN − KG sin φ, for a ship on an even keel.")


def _limit_chart(curves: Sequence[CrossCurve], figures: Sequence[Figures]) -> Chart:
    limits = [math.nan if each.limiting_kg_m is None else each.limiting_kg_m for each in curves]
    series = [Series("Limiting KG", [each.draught_m for each in curves], limits, "line+points", INK)]
    series += [
        Series(each["name"], [each["draught_m"]], [each["kg_m"] + each["free_surface_m"]], "points", colour)
        for each, colour in zip(figures, PALETTE[:-1] * len(figures), strict=False)
        if each["draught_m"] is not None
    ]
    caption = (
        "On an even keel. The conditions' KG is raised for free surface; each is judged on its own curve."
    )
    return Chart("Limiting KG", "Draught (m)", "KG (m)", series, caption)


def _booklet(curves: Sequence[CrossCurve], figures: Sequence[Figures]) -> list[Chapter]:
    tables: list[Block] = []
    for first in range(0, len(curves), _MOST_COLUMNS):
        some = curves[first : first + _MOST_COLUMNS]
        columns = [HEEL, *(f"At {each.displacement_t:,.5g} t (m)" for each in some)]
        rows = [
            [f"{angle:g}", *(_cell(c.kn_m[i], 3) for c in some)] for i, angle in enumerate(some[0].heel_deg)
        ]
        tables.append(Table("KN", columns, rows))
    chapters = [Chapter("Cross curves", [cross_chart(curves), *tables])]
    if any(each.limited_by for each in curves):
        rows = [
            [
                _cell(c.draught_m, 3),
                _cell(c.displacement_t, 1),
                _cell(c.km_m, 3),
                _cell(c.limiting_kg_m, 3),
                c.limited_by,
            ]
            for c in curves
        ]
        columns = ["Draught (m)", "Displacement (t)", "KM (m)", "Limiting KG (m)", "Limited by"]
        table = Table("Limiting KG by draught", columns, rows, "Where there is no figure, no KG passes.")
        drawn = [_limit_chart(curves, figures)] if any(each.limiting_kg_m for each in curves) else []
        chapters.append(Chapter("Limiting KG", [*drawn, table]))
    return chapters


def _tanks(tanks: Sequence[Tank]) -> Chapter:
    rows: list[list[Cell]]
    columns = [
        "Tank",
        "Contents",
        "Volume (m³)",
        "Mass (t)",
        "LCG (m)",
        "TCG (m)",
        "VCG (m)",
        "Worst free surface (t m)",
    ]
    rows = [
        [
            t.name,
            t.contents,
            t.body.volume_m3,
            t.capacity_t,
            full.lcg_m,
            rounded(full.tcg_m, 4),
            full.vcg_m,
            t.worst_free_surface_tm,
        ]
        for t, full in ((tank, tank.table[-1]) for tank in tanks)
    ]
    levels = ["Sounding (m)", "Full (%)", *columns[2:7], "Inertia (m⁴)", "Free surface (t m)"]
    soundings = [
        Table(
            t.name,
            levels,
            [[rounded(value, 4) for value in vars(row).values()] for row in t.table],
            folded=True,
        )
        for t in tanks
    ]
    return Chapter("Tanks", [Table("Capacities", columns, rows), *soundings])


def chapters(
    conditions: Sequence[HeeledCondition],
    figures: Sequence[Figures],
    curves: Sequence[CrossCurve],
    tanks: Sequence[Tank],
) -> list[Chapter]:
    found = []
    if conditions:
        together = [all_curves(conditions)] if sum(bool(each.sides) for each in conditions) > 1 else []
        found.append(Chapter("Intact stability", [summary_table(figures), *together]))
    for heeled, own in zip(conditions, figures, strict=True):
        weights = sum_table(f"{heeled.name}: weights", heeled.condition.weights, folded=True)
        found.append(Chapter(f"Condition: {heeled.name}", [*condition_blocks(heeled, own), weights]))
    return [*found, *(_booklet(curves, figures) if curves else ()), *([_tanks(tanks)] if tanks else ())]

"""The subdivision's tables and plots."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from scantling.report.blocks import Block, Cell, Chapter, Row, Table
from scantling.report.chart import Chart, Series
from scantling.report.colours import AMBER, BLUE, GREEN, GREY, INK, PALETTE, PURPLE, RED, SKY
from scantling.report.drawing import Drawing, Label, PathGroup
from scantling.ship.report import ALONG, profile
from scantling.statutory.subdivision.flooding import DamageCase
from scantling.statutory.subdivision.records import waterline_data
from scantling_solver.arrays import Array
from scantling_solver.hydro.hull import HullForm, Waterline
from scantling_solver.statutory.deck_line import DeckLine
from scantling_solver.statutory.floodable import FloodableCurve
from scantling_solver.statutory.subdivision import PermissibleLength

Values = Sequence[float] | Array

_CURVE_COLOURS = (BLUE, AMBER, PURPLE, SKY, INK)
# Ink is the margin line's.
_CASE_COLOURS = tuple(colour for colour in PALETTE if colour != INK)
_CURVES_A_CHART = 7
_ENDINGS = {
    "downflooding": "opening",
    "founders": "foundering",
    "limit": "last angle",
    "not-converged": "no convergence",
}


def verdict(case: DamageCase) -> str:
    if case.damaged.state != "afloat":
        return case.damaged.state.replace("not-converged", "did not converge")
    if case.damaged.gm_m is None:
        return "margin line dry" if (case.margin_clearance_m or 0.0) >= 0 else "margin line wet"
    return "survives" if case.survives else "floats but fails"


def lengths_chart(
    hull: HullForm, curves: Sequence[FloodableCurve], factor: float, compartments: Sequence[PermissibleLength]
) -> Chart:
    series = []
    for index, curve in enumerate(curves):
        colour, named = _CURVE_COLOURS[index % len(_CURVE_COLOURS)], f"μ {curve.permeability:g}"
        if len(curve.x_m):
            series.append(
                Series(
                    f"Floodable{' and permissible' * (factor == 1)}, {named}",
                    curve.x_m,
                    curve.length_m,
                    "line",
                    colour,
                )
            )
        if len(curve.x_m) and factor < 1:
            series.append(
                Series(f"Permissible, {named}", curve.x_m, factor * curve.length_m, "dashed", colour)
            )
    stern, bow = hull.ends_m
    tall = min(
        max((float(np.nanmax(c.length_m[[0, -1]])) for c in curves if len(c.x_m)), default=bow - stern),
        bow - stern,
    )
    ends = [stern, stern + tall / 2, np.nan, bow, bow - tall / 2], [0, tall, np.nan, 0, tall]
    series.append(Series("The space reaches an end", *ends, "dashed", INK))
    for passed, label, colour in ((True, "Compartments", GREEN), (False, "Too long", RED)):
        own = [each.compartment for each in compartments if each.check.passed == passed]
        x = [value for c in own for value in (c.aft_m, c.middle_m, c.fore_m, np.nan)]
        series += [
            Series(label, x, [value for c in own for value in (0, c.length_m, 0, np.nan)], "line", colour)
        ] * bool(own)
    caption = (
        "The longest space centred on x that may be flooded, upright, without wetting the margin line. "
        "Moments are balanced in ship axes, so no KG enters. A triangle is as high as it is long."
    )
    return Chart("Floodable length", ALONG, "Length (m)", series, caption)


def _bulkheads(hull: HullForm, margin: DeckLine, compartments: Sequence[PermissibleLength]) -> list[Array]:
    """Each from the keel to the margin line, in x and z."""
    walls = []
    for each in compartments[1:]:
        x, top = each.compartment.aft_m, margin.height(each.compartment.aft_m)
        walls.append(np.array([(x, hull.section(x)[:, :, 2].min(initial=top)), (x, top)]))
    return walls


def _profile(
    hull: HullForm, water: Waterline, margin: DeckLine, compartments: Sequence[PermissibleLength]
) -> Drawing:
    drawing = profile("Margin line and bulkheads", hull, [("Subdivision draught", water)])
    shapes = [PathGroup([1000 * np.column_stack([margin.x_m, margin.z_m])], RED, "dashed")]
    if compartments:
        shapes.append(
            PathGroup([1000 * wall for wall in _bulkheads(hull, margin, compartments)], INK, "line")
        )
    labels = [
        Label(f"{number}", 1000 * each.compartment.middle_m, 0) for number, each in enumerate(compartments, 1)
    ]
    return replace(
        drawing,
        shapes=[*drawing.shapes, *shapes],
        legend=[*drawing.legend, ("Margin line", RED)],
        labels=labels,
    )


def _rounded(value: float | None, decimals: int) -> float | None:
    return None if value is None else round(value, decimals) + 0.0


def _compartments(compartments: Sequence[PermissibleLength]) -> Table:
    rows: list[list[Cell]] = []
    for number, each in enumerate(compartments, 1):
        own = each.compartment
        lengths = (own.aft_m, own.fore_m, own.length_m, each.floodable_m, each.length_m)
        volumes = (own.volume_m3, own.dry_m3, each.dry_needed_m3)
        rows.append(
            [
                number,
                own.name,
                own.permeability,
                *(round(m, 3) for m in lengths),
                *(round(m3, 1) for m3 in volumes),
                bool(each.check.passed),
            ]
        )
    columns = ["No.", "Name", "μ", "From x (m)", "To x (m)", "Length (m)", "Floodable (m)", "Permissible (m)"]
    columns += ["Volume (m³)", "Dry (m³)", "Dry needed (m³)", "Passes"]
    note = (
        "Volumes are under the margin line. Watertight volume that is over B/5 from the shell stays dry, "
        "and adds itself over the mean section to the permissible length. Beyond a curve's end, its last "
        "length holds."
    )
    return Table("Compartments", columns, rows, note)


def lengths_chapter(
    hull: HullForm,
    water: Waterline,
    margin: DeckLine,
    curves: Sequence[FloodableCurve],
    factor: float,
    compartments: Sequence[PermissibleLength],
) -> Chapter:
    blocks: list[Block] = [
        lengths_chart(hull, curves, factor, compartments),
        _profile(hull, water, margin, compartments),
        *([_compartments(compartments)] if compartments else []),
    ]
    stations = np.linspace(*hull.ends_m, 21).tolist()
    rows = [
        [round(x, 3), round(margin.height(x), 3), *(_length_at(curve, x) for curve in curves)]
        for x in stations
    ]
    columns = ["x (m)", "Margin line (m)", *(f"μ {curve.permeability:g} (m)" for curve in curves)]
    note = "There is no length where the space would reach the stern or the stem first."
    return Chapter(
        "Floodable length", [*blocks, Table("Floodable lengths", columns, rows, note, folded=True)]
    )


def _length_at(curve: FloodableCurve, x_m: float) -> float | None:
    length = float(np.interp(x_m, curve.x_m, curve.length_m, np.nan, np.nan)) if len(curve.x_m) else np.nan
    return round(length, 3) if np.isfinite(length) else None


def _cases(title: str, hull: HullForm, cases: Sequence[DamageCase]) -> Table:
    columns = ["Flooded", "Outcome", "Draught aft (m)", "Draught forward (m)", "Margin line clear (m)"]
    more = ["Heel (deg)", "GM (m)", "Range (deg)", "Ended by", "Area (m rad)", "Largest GZ (m)"]
    has_kg, rows = any(case.damaged.gm_m is not None for case in cases), []
    for case in cases:
        water, left = waterline_data(case, hull), case.residual
        lengths = (water["draught_aft_m"], water["draught_fore_m"], case.margin_clearance_m)
        row: list[Cell] = [case.damaged.breach.name, verdict(case), *(_rounded(each, 3) for each in lengths)]
        levers: list[Cell] = [None] * 4
        if left:
            ended = _ENDINGS.get(left.ended_by, left.ended_by)
            levers = [
                round(left.range_deg, 1),
                ended,
                round(left.area_m_rad, 4),
                round(left.max_gz_m, 3),
            ]
        rows.append(row + [_rounded(water["heel_deg"], 2), _rounded(case.damaged.gm_m, 3), *levers] * has_kg)
    note = (
        ""
        if cases[0].judged
        else "For information: the factor of subdivision does not ask her to survive these."
    )
    return Table(title, columns + more * has_kg, rows, note)


def _series(cases: Sequence[DamageCase], case: DamageCase, x: Values, y: Values) -> Series:
    """A case looks the same in every chart of its group."""
    turn, index = divmod(next(n for n, each in enumerate(cases) if each is case), len(_CASE_COLOURS))
    return Series(case.damaged.breach.name, x, y, "dashed" if turn % 2 else "line", _CASE_COLOURS[index])


def _levers(title: str, cases: Sequence[DamageCase]) -> list[Block]:
    series = [
        _series(cases, c, c.residual.heel_deg, c.residual.lever_m)
        for c in cases
        if c.residual and c.residual.heel_deg
    ]
    charts = [
        Chart(
            f"Residual GZ, {title}",
            "Heel towards her list (deg)",
            "GZ (m)",
            series[start : start + _CURVES_A_CHART],
        )
        for start in range(0, len(series), _CURVES_A_CHART)
    ]
    return [Row(charts[start : start + 2]) for start in range(0, len(charts), 2)]


def _worst_waterlines(
    title: str,
    hull: HullForm,
    margin: DeckLine,
    compartments: Sequence[PermissibleLength],
    cases: Sequence[DamageCase],
) -> list[Block]:
    afloat = sorted(
        (case for case in cases if case.damaged.attitude), key=lambda case: case.margin_clearance_m or 0.0
    )
    ends, series = np.array(hull.ends_m), []
    for case in afloat[: _CURVES_A_CHART - 1]:
        found = waterline_data(case, hull)
        water = hull.waterline(found["draught_m"] or 0.0, found["trim_m"] or 0.0)
        series.append(_series(cases, case, ends, water.level(ends)))
    walls = np.vstack([np.vstack([wall, [np.nan] * 2]) for wall in _bulkheads(hull, margin, compartments)])
    frame = [
        Series("Margin line", margin.x_m, margin.z_m, "dashed", INK),
        Series("", walls[:, 0], walls[:, 1], "line", GREY),
    ]
    caption = "On the centre line" + (
        ", for the cases nearest the margin line." if len(afloat) > len(series) else "."
    )
    return (
        [Chart(f"Damaged waterlines, {title}", ALONG, "z (m)", [*frame, *series], caption)] if series else []
    )


def damage_chapter(
    hull: HullForm, margin: DeckLine, compartments: Sequence[PermissibleLength], cases: Sequence[DamageCase]
) -> Chapter:
    groups: dict[tuple[str, int], list[DamageCase]] = {}
    for case in cases:
        groups.setdefault((case.condition, len(case.damaged.breach.spaces)), []).append(case)
    blocks: list[Block] = [
        "Each case is the final stage of flooding, by lost buoyancy and with free trim. Levers are on her "
        "weight before the water came in. This is not the probabilistic index of present SOLAS."
    ]
    order = list(dict.fromkeys(name for name, _ in groups))
    for (name, count), own in sorted(groups.items(), key=lambda item: (order.index(item[0][0]), item[0][1])):
        title = f"{name}: {count} compartment{'s' * (count > 1)}"
        blocks += [
            _cases(title, hull, own),
            *_worst_waterlines(title, hull, margin, compartments, own),
            *_levers(title, own),
        ]
    return Chapter("Damage", blocks)

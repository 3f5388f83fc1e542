"""Charts and drawings as inline SVG. Importing matplotlib would take longer than the calculation."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np
from markupsafe import Markup, escape

from scantling.report.chart import Chart, Series
from scantling.report.drawing import Drawing, Label, PathGroup, Ring
from scantling.report.lettering import Lettering, beside
from scantling.wording.numbers import number
from scantling_solver.arrays import Array

FULL_WIDTH = 920
TOP, RIGHT, BOTTOM = 10, 18, 44
TALLEST_DRAWING = 600
DIGIT_WIDTH = 7
TEXT, RING, STRONG_RING = 12, 6, 13
# The width and the greatest height of a sheet, in ems of its text: 6.2 pt when it is 180 mm wide.
SHEET_EMS = (82, 96)
_UNSAFE = re.compile("[&<>'\"]")


@dataclass(frozen=True)
class Axis:
    """Maps values from `low` to `high` on to pixels from `start` to `end`."""

    low: float
    high: float
    start: float
    end: float
    log: bool = False

    @property
    def scale(self) -> float:
        return (self.end - self.start) / (self.high - self.low)

    def pixel(self, value: float) -> float:
        return self.start + (value - self.low) * self.scale

    def ticks(self, spacing_px: float = 70) -> list[tuple[float, str]]:
        if self.log:
            powers = range(math.floor(self.low), math.ceil(self.high) + 1)
            steps = (
                (1,) if len(powers) > 5 else (1, 2, 5) if self.high - self.low > 1 else (1, 1.5, 2, 3, 5, 7)
            )
            marks = [(p + math.log10(step), number(step * 10.0**p)) for p in powers for step in steps]
            return [mark for mark in marks if self.low <= mark[0] <= self.high]
        rough = spacing_px / abs(self.scale)
        power = 10.0 ** math.floor(math.log10(rough))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= 0.8 * rough)
        multiples = range(math.ceil(self.low / step), math.floor(self.high / step) + 1)
        return [(n * step, number(n * step, 8)) for n in multiples]


def chart_svg(chart: Chart, width: int = FULL_WIDTH) -> Markup:
    height = round(min(0.72 * width, 380) if not chart.equal_axes else min(0.9 * width, 560))
    points = [_points(series, chart.log_x) for series in chart.series]
    finite = np.vstack([np.empty((0, 2)), *(p[np.isfinite(p).all(axis=1)] for p in points)])
    (x_low, x_high), (y_low, y_high) = _padded(finite[:, 0], 0.03), _padded(finite[:, 1], 0.06)
    y = Axis(y_low, y_high, height - BOTTOM, TOP)
    left = 34 + DIGIT_WIDTH * max((len(text) for _, text in y.ticks(45)), default=1)
    x = Axis(x_low, x_high, left, width - RIGHT, chart.log_x)
    if chart.equal_axes:
        scale = min(x.scale, -y.scale)
        x, y = _rescaled(x, scale), _rescaled(y, scale)
    marks = [
        mark
        for (series, colour), xy in zip(chart.coloured(), points, strict=True)
        for mark in _series(series, colour, [(x.pixel(a), y.pixel(b)) for a, b in xy.tolist()])
    ]
    return _svg(chart, width, height, x, y, marks)


def drawing_svg(drawing: Drawing, width: int = FULL_WIDTH) -> Markup:
    paths = _corners(drawing.shapes)
    named: list[Label | Ring] = [*drawing.labels, *drawing.rings]
    corners = np.vstack([paths, np.reshape([(each.x, each.y) for each in named], (-1, 2))]) / 1000
    if not len(corners):
        corners = np.zeros((1, 2))
    figures = iter(paths.round(1).ravel().tolist())
    margin = (0.002 if drawing.sheet else 0.03) * float(np.ptp(corners, axis=0).max()) or 1.0
    (x_low, y_low), (x_high, y_high) = corners.min(axis=0) - margin, corners.max(axis=0) + margin
    left, right, top, bottom = (0, 0, 0, 0) if drawing.sheet else (56, RIGHT, TOP, BOTTOM)
    tallest = 2 * width if drawing.sheet else TALLEST_DRAWING
    scale = min((width - left - right) / (x_high - x_low), tallest / (y_high - y_low))
    height = math.ceil(max(scale * (y_high - y_low), 80) + top + bottom)
    ends = (width - right, left) if drawing.flip_x else (left, width - right)
    x = _rescaled(Axis(x_low, x_high, *ends), scale)
    y = _rescaled(Axis(y_low, y_high, height - bottom, top), scale)
    matrix = f"matrix({x.scale / 1000:.9g} 0 0 {y.scale / 1000:.9g} {x.pixel(0):.2f} {y.pixel(0):.2f})"
    marks = [
        Markup('<g class="model" transform="{}">').format(matrix),
        *(_shape(shape, figures) for shape in drawing.shapes),
        Markup("</g>"),
        *(_label(label, x, y) for label in drawing.labels),
        *_rings(drawing.rings, x, y),
    ]
    return _svg(drawing, width, height, x, y, marks)


def _points(series: Series, log_x: bool) -> Array:
    x, y = np.asarray(series.x, dtype=float), np.asarray(series.y, dtype=float)
    return np.column_stack([np.log10(np.where(x > 0, x, np.nan)) if log_x else x, y])


def _padded(values: Array, share: float) -> tuple[float, float]:
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    # A value that is constant but for rounding must look constant.
    margin = max(share * (high - low), 0.01 * max(abs(low), abs(high))) or 1.0
    return (0.0 if low == 0 < high else low - margin), high + margin


def _rescaled(axis: Axis, scale: float) -> Axis:
    middle, reach = (axis.low + axis.high) / 2, abs(axis.end - axis.start) / scale / 2
    return Axis(middle - reach, middle + reach, axis.start, axis.end)


def _series(series: Series, colour: str, pixels: list[tuple[float, float]]) -> Iterator[Markup]:
    steps, pen = [], "M"
    for x, y in pixels:
        if not math.isfinite(x + y):
            pen = "M"
            continue
        steps.append(f"{pen}{x:.1f} {y:.1f}")
        pen = "L"
        if "points" in series.style:
            yield Markup('<circle cx="{:.1f}" cy="{:.1f}" r="3.5" fill="{}"/>').format(x, y, colour)
    if series.style != "points":
        style = "dashed" if series.style == "dashed" else "line"
        yield Markup('<path class="{}" color="{}" d="{}"/>').format(style, colour, "".join(steps))


def _corners(shapes: Sequence[PathGroup]) -> Array:
    """Of all their paths, one after another."""
    figures: list[float] = []
    for shape in shapes:
        for path in [shape.paths] if isinstance(shape.paths, np.ndarray) else shape.paths:
            figures += path.ravel().tolist() if isinstance(path, np.ndarray) else chain.from_iterable(path)
    return np.array(figures, dtype=float).reshape(-1, 2)


def _shape(shape: PathGroup, figures: Iterator[float]) -> Markup:
    """It takes its corners from `figures`. A section has thousands, so they are formatted all at once."""
    end = "Z" if shape.closed else ""
    counts = [len(path) for path in shape.paths]
    rings = ["M" + "L".join(["%.9g %.9g"] * count) + end for count in counts]
    keys = _data(key=shape.key, member=shape.member, panel=shape.panel)
    tip = f"<title>{escaped(shape.tip)}</title>" if shape.tip else ""
    steps = "".join(rings) % tuple(islice(figures, 2 * sum(counts)))
    return Markup(
        f'<path class="{shape.style}" color="{escaped(shape.colour)}" d="{steps}"{keys}>{tip}</path>'
    )


def _data(**values: str) -> str:
    return "".join([f' data-{name}="{escaped(value)}"' for name, value in values.items() if value])


def escaped(text: str) -> str:
    """As `escape`, which is slow over thousands of plain names."""
    return text if _UNSAFE.search(text) is None else escape(text)


def _label(label: Label, x: Axis, y: Axis) -> Markup:
    across, up = x.pixel(label.x / 1000), y.pixel(label.y / 1000)
    if not label.size_mm:
        return _text(across, up - 4, label.text, "label")
    size = abs(y.scale) * label.size_mm / 1000
    turn = f' transform="rotate(-90 {across:.1f} {up:.1f})"' if label.upright else ""
    return Markup(
        f'<text class="lettered" x="{across:.1f}" y="{up + 0.36 * size:.1f}" font-size="{size:.1f}" '
        f'color="{escape(label.colour)}"{turn}{_data(member=label.member)}>{escape(label.text)}</text>'
    )


def _rings(rings: Sequence[Ring], x: Axis, y: Axis) -> Iterator[Markup]:
    """Each text takes a clear place by its ring. One with none is `crowded`, and waits for a zoom."""
    centres = np.array([(x.pixel(ring.x / 1000), y.pixel(ring.y / 1000)) for ring in rings]).reshape(-1, 2)
    radii = [STRONG_RING if ring.strong else RING for ring in rings]
    room = Lettering(
        np.array([min(x.start, x.end), y.end]) / TEXT, np.array([max(x.start, x.end), y.start]) / TEXT
    )
    crosses = np.array([[(-1, -1), (1, 1)], [(-1, 1), (1, -1)]]) * 0.7 * RING
    room.add_steel((centres[:, None, None] + crosses).reshape(-1, 2, 2) / TEXT)
    ways = [
        np.array(way, dtype=float)
        for way in ((0, -1), (1, 0), (-1, 0), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1))
    ]
    circles, texts = [], []
    for ring, centre, radius in zip(rings, centres, radii, strict=True):
        colour, keys = escape(ring.colour), _data(member=ring.member, panel=ring.panel)
        kind = "ring strong" if ring.strong else "ring"
        circles.append(
            Markup(
                f'<circle class="{kind}" cx="{centre[0]:.1f}" cy="{centre[1]:.1f}" r="{radius}" '
                f'color="{colour}"{keys}/>'
            )
        )
        # Bold text is wider.
        wide = ring.text + "  " * (len(ring.text) // 4) * ring.strong
        berths = [beside(wide, centre / TEXT, way / np.hypot(*way), (radius + 3) / TEXT) for way in ways]
        berth = room.place(wide, berths)
        kind = kind.replace("ring", "tag") + ("" if berth or ring.strong else " crowded")
        dx, dy = np.array([(berth or berths[0]).x, (berth or berths[0]).y + 0.36]) * TEXT - centre
        texts.append(
            Markup(
                f'<text class="{kind}" x="{centre[0]:.1f}" y="{centre[1]:.1f}" dx="{dx:.1f}" dy="{dy:.1f}" '
                f'color="{colour}"{keys}>{escape(ring.text)}</text>'
            )
        )
    yield from reversed(circles)
    yield from texts


def _text(x: float, y: float, text: str, kind: str = "") -> Markup:
    return Markup('<text class="{}" x="{:.1f}" y="{:.1f}">{}</text>').format(kind, x, y, text)


def _axes(figure: Chart | Drawing, x: Axis, y: Axis) -> Iterator[Markup]:
    left, right = sorted((x.start, x.end))
    rule = Markup('<path class="{}" d="M{:.1f} {:.1f}{}{:.1f}"/>')
    spacing = 70 if isinstance(figure, Chart) else 55
    widest = max((len(text) for _, text in x.ticks(spacing)), default=1)
    for value, text in x.ticks(max(spacing, 1.6 * DIGIT_WIDTH * widest)) if figure.x_label else ():
        yield rule.format("zero" if text == "0" else "grid", x.pixel(value), y.start, "V", y.end)
        yield _text(x.pixel(value), y.start + 16, text)
    for value, text in y.ticks(45 if isinstance(figure, Chart) else spacing):
        yield rule.format("zero" if text == "0" else "grid", left, y.pixel(value), "H", right)
        yield _text(left - 6, y.pixel(value) + 4, text, "end")
    yield Markup('<path class="frame" d="M{} {}H{}V{}H{}Z"/>').format(left, y.start, right, y.end, left)
    yield _text((left + right) / 2, y.start + 37, figure.x_label)
    yield Markup('<g transform="rotate(-90)">{}</g>').format(
        _text(-(y.start + y.end) / 2, 14, figure.y_label)
    )


def _svg(figure: Chart | Drawing, width: int, height: int, x: Axis, y: Axis, marks: list[Markup]) -> Markup:
    """`data-map` lets a script place a value: pixel = offset + scale × value, for x and then y."""
    sheet = isinstance(figure, Drawing) and figure.sheet
    facts = _data(
        map=" ".join(f"{value:.9g}" for value in (x.pixel(0), x.scale, y.pixel(0), y.scale)),
        frame=" ".join(f"{value:.0f}" for value in (*sorted((x.start, x.end)), y.end, y.start)),
        x="" if sheet else figure.x_label,
        y="" if sheet else figure.y_label,
        log="x" * x.log,
    )
    kind = type(figure).__name__.lower() + " sheet" * sheet
    return Markup(
        f'<svg class="{kind}" viewBox="0 0 {width} {height}" role="img" '
        f'aria-label="{escape(figure.title)}"{facts}>'
        f'<g class="axes">{"".join(() if sheet else _axes(figure, x, y))}</g>'
        f'<g class="plot">{"".join(marks)}</g></svg>'
    )

"""The bar sections of the OCX schema, with u towards the flange and v up the web."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from xml.etree.ElementTree import Element

import numpy as np
import shapely
from shapely import Polygon, box
from shapely.affinity import translate

from scantling_geometry.readers.ocx.bars.bulb import bulb_outline
from scantling_geometry.readers.ocx.bars.walls import BarWalls, walls_of
from scantling_geometry.readers.ocx.curves import loops, stations, trace_of
from scantling_geometry.readers.ocx.document import BARS, Document, Unbuildable, contents
from scantling_geometry.readers.ocx.materials import Materials
from scantling_geometry.readers.ocx.solids import enclosed

_FLANGED = ("LBar", "LBarOF", "LBarOW", "TBar", "IBar", "UBar", "ZBar")
_FLANGED_SIZES = ("Height", "Width", "WebThickness", "FlangeThickness")
_ROUND_SIDES = 64
_LARGEST_MM = 10_000.0
# So close that a sniped bar seldom passes for a lower one.
_MATCH = 0.002
_ENOUGH_BARS = 25
_SPANS_FLANGE = 0.75  # Of the flange's overhang.


@dataclass(frozen=True, eq=False)
class BarSection:
    """`outline` has the moulded face of its web, or else its left edge, on u = 0, and stands on v = 0."""

    kind: str
    outline: Polygon
    web_mm: float
    walls: BarWalls

    def placed(self, offset_u: float, offset_v: float) -> tuple[Polygon, float]:
        """The outline about the trace line, and the u of the web's middle.

        The schema measures offsets to the corner of the bounding box. An exporter that gives
        none, or too little to span the flange, means the web to stand on the trace line.
        """
        overhang = -self.outline.bounds[0]
        shift = offset_u + (overhang if offset_u < -_SPANS_FLANGE * overhang else 0.0)
        return translate(self.outline, shift, offset_v), shift + self.web_mm / 2


def bar_section(document: Document, entry: Element, tees_overall: bool) -> BarSection:
    """`tees_overall` says that the height of a T bar includes its flange, as that of the others does."""
    bar = next(iter(contents(entry)), entry)
    size, flats = partial(document.size, bar), []
    if bar.tag in _FLANGED:
        web = size("WebThickness")
        flats = _flanged(bar.tag, size, document.quantity(bar, "Overshoot") or 0.0, tees_overall)
        outline = shapely.union_all(flats)
    elif bar.tag == "BulbFlat":
        web = size("WebThickness")
        outline = bulb_outline(size("Height"), web, document.quantity(bar, "FlangeWidth"))
    else:
        outline = _drawn(document, bar) if bar.tag == "UserDefinedBarSection" else _plain(document, bar)
        left, bottom, right, _ = outline.bounds
        outline, web = translate(outline, -left, -bottom), right - left
    if not (isinstance(outline, Polygon) and outline.is_valid and outline.area > 1):
        raise Unbuildable(f"the sizes of its {bar.tag} make no shape")
    if max(outline.bounds) > _LARGEST_MM:
        raise Unbuildable(f"its {bar.tag} is over {_LARGEST_MM / 1000:g} m across")
    return BarSection(bar.tag, outline.simplify(1e-6), web, walls_of(bar.tag, outline, web, flats))


def _flanged(kind: str, size: Callable[..., float], overshoot: float, tees_overall: bool) -> list[Polygon]:
    """The web, the flange and any foot."""
    height, width, web, flange = map(size, _FLANGED_SIZES)
    if flange >= height or web > width:
        return []
    if kind == "TBar" and not tees_overall:
        height += flange
    heel = {"TBar": (web - width) / 2, "IBar": (web - width) / 2, "LBarOF": -overshoot}.get(kind, 0.0)
    pieces = [
        box(0, 0, web, height + (overshoot if kind == "LBarOW" else 0)),
        box(heel, height - flange, heel + width, height),
    ]
    if kind in ("IBar", "UBar", "ZBar"):
        foot = web - width if kind == "ZBar" else heel
        pieces.append(box(foot, 0, foot + width, flange))
    return pieces


def _plain(document: Document, bar: Element) -> Polygon:
    size = partial(document.size, bar)
    match bar.tag:
        case "FlatBar":
            return box(0, 0, size("Width"), size("Height"))
        case "SquareBar":
            return box(0, 0, size("Height"), size("Height"))
        case "RectangularTube":
            outer = box(0, 0, size("Width"), size("Height"))
            return outer.difference(outer.buffer(-size("Thickness")))
        case "RoundBar":
            return _circle(size("Diameter", "Height"))
        case "Tube":
            return _circle(size("Diameter")).difference(_circle(size("Diameter") - 2 * size("Thickness")))
        case "HalfRoundBar":
            # Older files give a chord and a rise, in either order. NAPA gives the diameter as both.
            given = [length for tag in ("Height", "Width") if (length := document.quantity(bar, tag))]
            chord = max(size("Diameter", "Height", "Width"), *given, 0)
            rise = min(chord / 2, *given, chord)
            radius = (chord**2 / 4 + rise**2) / (2 * rise)
            return _circle(2 * radius).intersection(box(-radius, radius - rise, radius, 2 * radius))
        case "HexagonBar" | "OctagonBar":
            sides = 6 if bar.tag == "HexagonBar" else 8
            return _regular(sides, size("Height") / 2 / math.cos(math.pi / sides))
    raise Unbuildable(f"sections of the kind {bar.tag} are not supported")


def _regular(sides: int, radius: float) -> Polygon:
    """Lying on one side."""
    angles = (np.arange(sides) + 0.5) * math.tau / sides
    return Polygon(radius * np.column_stack([np.sin(angles), -np.cos(angles)]))


def _circle(diameter: float) -> Polygon:
    return _regular(_ROUND_SIDES, diameter / 2) if diameter > 0 else Polygon()


def _drawn(document: Document, bar: Element) -> Polygon:
    outer, inner = (
        shapely.union_all(
            [enclosed(loop[:, :2]) for shape in bar.iter(tag) for loop in loops(document, shape)]
        )
        for tag in ("SectionOuterShape", "SectionInnerShape")
    )
    if outer.is_empty:
        raise Unbuildable("its user-defined section has no outline")
    return outer.difference(inner)


def height_includes_flange(document: Document, materials: Materials) -> bool | None:
    """Of a T bar. The schema does not say, so the file's weights decide; None if they bear out neither."""
    votes: list[bool] = []
    if not document.tagged("TBar"):
        return None
    bars = {bar.find("SectionRef"): bar for bar in document.tagged(*BARS)}
    for reference in filter(bars.__contains__, document.tagged("SectionRef")):  # in the file's order
        bar, section = bars[reference], document.target(reference, "BarSection")
        tee = None if section is None else section.find("TBar")
        if tee is None or not (volume := materials.stated_volume(bar)):
            continue
        with suppress(Unbuildable):  # reported with the bar itself
            height, width, web, flange = (document.size(tee, tag) for tag in _FLANGED_SIZES)
            area = volume / max(sum(stations(line)[-1] for line in trace_of(document, bar)), 1.0)
            overall = (height - flange) * web + width * flange
            readings = {True: overall, False: overall + flange * web}
            votes += [included for included, built in readings.items() if abs(built - area) < _MATCH * area]
        if len(votes) >= _ENOUGH_BARS:
            break
    return None if 2 * sum(votes) == len(votes) else 2 * sum(votes) > len(votes)

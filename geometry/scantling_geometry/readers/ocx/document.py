"""An OCX file with its references and units resolved."""

import math
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from xml.etree.ElementTree import Element

import numpy as np

from scantling_geometry.readers.ocx.parsing import parse
from scantling_geometry.readers.ocx.units import Measure, unit_scale
from scantling_geometry.triangles.mesh import ROUNDING
from scantling_solver.arrays import Array

PLATES = ("Plate", "Bracket")
BARS = ("Stiffener", "EdgeReinforcement", "Pillar", "Member")
_AXES = ["X", "Y", "Z"]
_FARTHEST_MM = 1e7
# Any element may hold these, and they say nothing of its shape.
_ANNOTATIONS = ("Description", "CustomProperties", "ApplicationRef")


class Unbuildable(Exception):
    """A part cannot be built. The message completes the phrase "because ..."."""


class Document:
    """`drawn` and `holes` keep the polylines of curves and catalogue holes that have been read."""

    def __init__(self, path: Path) -> None:
        self.source = path.name
        self._tree = parse(path)
        self.root = self._tree.root
        self._targets: dict[str, list[Element]] = {}
        self._scales: dict[tuple[str, Measure], float | None] = {}
        self.drawn: dict[tuple[Element, ...], list[Array]] = {}
        self.holes: dict[Element, list[Array]] = {}
        for element in self._tree.identified:
            if element.get("localRef") is None:
                for key in filter(None, (element.get("id"), _guid(element))):
                    self._targets.setdefault(key, []).append(element)

    def tagged(self, *tags: str) -> list[Element]:
        return [element for tag in tags for element in self._tree.by_tag.get(tag, ())]

    def target(self, reference: Element | None, *tags: str) -> Element | None:
        """What a reference points to, if that is in the file and is one of `tags`."""
        if reference is None:
            return None
        for key in (reference.get("localRef", ""), _guid(reference)):
            for found in self._targets.get(key, ()):
                if found.tag in tags:
                    return found
        return None

    def may_be_from(self, exporter: str) -> bool:
        """Whether the header names this program, or none."""
        header = self.root.find("Header")
        system = "" if header is None else header.get("originating_system", "").strip()
        return not system or exporter.lower() in system.lower()

    def quantity(self, parent: Element, tag: str, measure: Measure = "length") -> float | None:
        """A child's value in mm, mm², MPa, kg or kg/m³; None if it is absent, blank or NaN."""
        element = find(parent, tag)
        if element is None or not element.get("numericvalue", "").strip():
            return None
        value = numbers(element, "numericvalue", 1)[0]
        if not math.isfinite(value):
            return None
        value = value and value * self._scale(element, measure)
        if measure == "length" and abs(value) > _FARTHEST_MM:
            raise Unbuildable(f"its {tag} is over 10 km")
        return value

    def size(self, parent: Element, *tags: str) -> float:
        """The first of these lengths that is given; schema versions name some differently."""
        for tag in tags:
            if (value := self.quantity(parent, tag)) and value > 0:
                return value
        raise Unbuildable(f"its {parent.tag} has no positive {tags[0]}")

    def coordinates(self, element: Element) -> list[float]:
        """From the attribute of version 3, or the child elements of version 2."""
        if len(element):
            element = next(element.iter("Point3D"), element)
        if "coordinates" in element.attrib:
            scale = self._scale(element, "length")
            x, y, z = numbers(element, "coordinates", 3)
            x, y, z = x * scale, y * scale, z * scale
        else:
            given = [self.quantity(element, axis) for axis in _AXES]
            x, y, z = (math.nan if value is None else value for value in given)
        if not (abs(x) <= _FARTHEST_MM and abs(y) <= _FARTHEST_MM and abs(z) <= _FARTHEST_MM):
            raise Unbuildable(f"a {element.tag} of it has no usable coordinates")
        return [x, y, z]

    def point(self, element: Element) -> Array:
        return np.array(self.coordinates(element))

    def points(self, elements: Sequence[Element]) -> Array:
        """Shape (n, 3). They are read all at once if they are written alike, and nothing is amiss."""
        with suppress(ValueError, Unbuildable):
            holders, values = _plain_coordinates(elements)
            if len({holder.get("unit") for holder in holders}) == 1:
                scale = self._scale(holders[0], "length")
                if float(np.abs(values).max()) * scale <= _FARTHEST_MM:
                    return np.asarray(values.reshape(-1, 3) * scale)
        return np.array([self.coordinates(element) for element in elements]).reshape(-1, 3)

    def point_of(self, parent: Element, *tags: str) -> Array:
        return self.point(child(parent, *tags))

    def _scale(self, element: Element, measure: Measure) -> float:
        unit_id = element.get("unit", "")
        if (unit_id, measure) not in self._scales:
            unit = next((found for found in self._targets.get(unit_id, ()) if found.tag == "Unit"), None)
            self._scales[unit_id, measure] = unit_scale(unit_id, unit, measure)
        scale = self._scales[unit_id, measure]
        if scale is None:
            raise Unbuildable(f"'{unit_id}' is no known unit of {measure}")
        return scale


def _plain_coordinates(points: Sequence[Element]) -> tuple[Sequence[Element], Array]:
    """The elements that hold the points' numbers, and those numbers; none unless all are plainly written."""
    if not any(map(len, points)):
        rows = [point.get("coordinates", "") for point in points]
        values = np.loadtxt(rows, comments=None, ndmin=2) if rows and rows[0].strip() else np.empty(0)
        return (points if values.shape == (len(points), len(_AXES)) else []), values
    inner = [next(point.iter("Point3D"), point) for point in points]
    axes = [axis for point in inner if len(point) == 3 and not point.keys() for axis in point[:]]
    if [axis.tag for axis in axes] != _AXES * len(points):
        return [], np.empty(0)
    return axes, np.array([axis.get("numericvalue", "") for axis in axes], float)


def find_all(parent: Element, path: str) -> list[Element]:
    """As `Element.findall`, which is slow for a path of several steps."""
    found = [parent]
    for tag in path.split("/"):
        if not (
            found := [entry for each in found for entry in (each[:] if tag == "*" else each.findall(tag))]
        ):
            break
    return found


def find(parent: Element, path: str) -> Element | None:
    if "/" not in path:
        return parent.find(path)
    first, rest = path.split("/", 1)
    for each in parent.findall(first):
        if (found := next(iter(each), None) if rest == "*" else find(each, rest)) is not None:
            return found
    return None


def child(parent: Element, *tags: str) -> Element:
    for tag in tags:
        if (found := find(parent, tag)) is not None:
            return found
    raise Unbuildable(f"its {parent.tag} has no {tags[0]}")


def contents(parent: Element) -> list[Element]:
    return [entry for entry in parent if entry.tag not in _ANNOTATIONS]


def is_true(element: Element | None, attribute: str) -> bool:
    return element is not None and element.get(attribute, "").strip().lower() in ("true", "1")


def numbers(element: Element, attribute: str, count: int | None = None) -> list[float]:
    try:
        values = list(map(float, element.get(attribute, "").split()))
    except ValueError:
        values = []
    if not values or len(values) != (count or len(values)):
        raise Unbuildable(f"the {attribute} of its {element.tag} is not readable")
    return values


def direction(parent: Element, tag: str) -> Array:
    element = child(parent, tag)
    if "direction" in element.attrib:
        return unit_vector(np.array(numbers(element, "direction", 3)))
    return unit_vector(np.concatenate([numbers(element, axis, 1) for axis in "xyz"]))


def unit_vector(vector: Array) -> Array:
    return vector / length_of_direction(*vector.tolist())


def length_of_direction(*components: float) -> float:
    length = math.hypot(*components)
    if not ROUNDING < length < math.inf:
        raise Unbuildable("one of its directions has no length")
    return length


def _guid(element: Element) -> str:
    return element.get("GUIDRef", "").strip("{}").lower()


def name_of(element: Element) -> str:
    return " ".join((element.get("name") or element.get("id") or element.tag).split())

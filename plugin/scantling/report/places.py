"""Where a check lies in a section, in a ship's words."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from scantling.report.verdict import COORDINATES
from scantling_solver.checks import Check
from scantling_solver.rules.hull.places import GREATEST_CAMBER, middle, slope_deg
from scantling_solver.rules.hull.survey import Hull
from scantling_solver.section.members import Plate, Point, Section, Stiffener
from scantling_solver.section.panels import Panel

_LEVEL_DEG, _UPRIGHT_DEG = 10.0, 80.0
_IN_LINE_MM = 150.0
# As shares of the depth: the highest inner bottom, and the least height of a bulkhead.
_DOUBLE_BOTTOM, _BULKHEAD = 0.35, 0.4
# As shares of the breadth: the least width of a deck, and the least offset of an inner side.
_DECK, _WING = 0.4, 0.33
_SHELL = {"deck": "deck", "bottom": "bottom shell", "side": "side shell"}


@dataclass(frozen=True)
class Whereabouts:
    """`structure` is such as "inner bottom". `member` and `panel` are what to show in a drawing."""

    structure: str
    position: str
    at: Point
    member: str
    panel: str = ""

    def __str__(self) -> str:
        return f"{self.structure}, {self.position}"


def at_fibre(check: Check) -> bool:
    """Whether it is of the hull girder's modulus, or its bending stress, at some height."""
    return {"inertia_m4", "lever_m"} <= check.inputs.keys() and not (check.size or "buckling" in check.item)


class Places:
    """The names are read from the shape alone, and no check rests on them."""

    def __init__(self, section: Section) -> None:
        self.hull = Hull(section)
        self.members = {member.name: member for member in section.members}

    def of(self, check: Check) -> Whereabouts | None:
        """None for a check of the whole section, and for one whose members are another section's."""
        names = [name for name in check.members if name in self.members]
        if not names:
            return None
        if panel := self._panels.get(str(check.inputs.get("panel"))):
            given = COORDINATES.search(check.item)
            at = (float(given[1]), float(given[2])) if given else self._middles[panel.name]
            return Whereabouts(self._structures[panel.name], self._position(at), at, names[0], panel.name)
        if not at_fibre(check):
            return self.of_member(names[0])
        # A section modulus belongs to a whole deck or bottom.
        places = [self.of_member(name) for name in names]
        outer = max(places, key=lambda place: abs(place.at[1] - self.hull.properties.neutral_axis_mm))
        structure = _SHELL["deck" if outer.at[1] > self.hull.properties.neutral_axis_mm else "bottom"]
        return Whereabouts(structure, "across the ship", outer.at, outer.member)

    def of_member(self, name: str) -> Whereabouts:
        member = self.members[name]
        if isinstance(member, Plate):
            at = middle(member.path)[0]
            return Whereabouts(self._carriers.get(name, "plating"), self._position(at), at, name)
        structure = f"{self._carriers.get(name, '')} longitudinal".strip()
        return Whereabouts(structure, self._position(member.root), member.web_middle, name)

    def parts(self, check: Check) -> str:
        """The CAD model's names for its members."""
        parts = (self.members[name].part for name in check.members if name in self.members)
        return ", ".join(dict.fromkeys(filter(None, parts)))

    def _position(self, at: Point) -> str:
        y, z = at[0] - self._centre_mm, at[1] - self.hull.base_line_mm
        side = athwartships(y)
        return side if abs(z) < _IN_LINE_MM else f"{side}, {z / 1e3:.2f} m above base"

    @cached_property
    def _centre_mm(self) -> float:
        across = [y for plate in self.hull.section.plates for y, _ in plate.path]
        return (min(across) + max(across)) / 2

    @cached_property
    def _panels(self) -> dict[str, Panel]:
        return {panel.name: panel for panel in self.hull.panels}

    @cached_property
    def _middles(self) -> dict[str, Point]:
        return {panel.name: middle(panel.path)[0] for panel in self.hull.panels}

    @cached_property
    def _carriers(self) -> dict[str, str]:
        """The structure that most of each plate is, or that each stiffener stands on."""
        widths: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        for panel in self.hull.panels:
            held: list[Plate | Stiffener] = [
                *panel.pieces,
                *(s for end in panel.ends for s in end.stiffeners),
            ]
            for member in held:
                width = member.width_mm if isinstance(member, Plate) else panel.width_mm
                widths[member.name][self._structures[panel.name]] += width
        return {name: max(found, key=found.__getitem__) for name, found in widths.items()}

    @cached_property
    def _structures(self) -> dict[str, str]:
        panels, figures = self.hull.panels, self.hull.properties
        y, z = np.array([self._middles[panel.name] for panel in panels]).T
        slopes = np.array([slope_deg(middle(panel.path)[1]) for panel in panels])
        widths = np.array([panel.width_mm for panel in panels])
        inner = np.array([self.hull.place[panel.name] == "internal" for panel in panels])
        level, upright = slopes < _LEVEL_DEG, slopes > _UPRIGHT_DEG
        breadths = (np.abs(z[:, None] - z) < _IN_LINE_MM) @ (widths * (level & inner)) / figures.breadth_mm
        heights = (np.abs(y[:, None] - y) < _IN_LINE_MM) @ (widths * upright) / figures.depth_mm
        rise, off = (z - figures.keel_mm) / figures.depth_mm, np.abs(y - self._centre_mm)
        wide, tall, low = level & (breadths > _DECK), upright & (heights > _BULKHEAD), rise < _DOUBLE_BOTTOM
        inner_bottom = z[wide & inner & low].min(initial=np.inf)
        in_bottom = z < inner_bottom if np.isfinite(inner_bottom) else low & ~tall
        camber = GREATEST_CAMBER * (figures.breadth_mm - 2 * off)
        above = z > figures.deck_mm + camber + _IN_LINE_MM
        central, wing = off < _IN_LINE_MM, off > _WING * figures.breadth_mm
        names = {
            "plating above the deck": above,
            "inner bottom": wide & (z < inner_bottom + _IN_LINE_MM) & low,
            "lower deck": wide,
            "stringer": level & wing,
            "flat": level,
            "centre girder": upright & in_bottom & central,
            "side girder": upright & in_bottom,
            "centreline bulkhead": tall & central,
            "inner side": tall & wing,
            "longitudinal bulkhead": tall,
            "girder": upright,
            "hopper": low & wing,
            "topside plating": rise > 1 - _DOUBLE_BOTTOM,
        }
        internal = np.select(list(names.values()), list(names), "sloping plating").tolist()
        shell = np.where(above, "internal", [self.hull.place[panel.name] for panel in panels]).tolist()
        return {
            panel.name: "bilge" if panel.bilge and place != "internal" else _SHELL.get(place, name)
            for panel, place, name in zip(panels, shell, internal, strict=True)
        }


_latest: list[Places] = []


def places_in(section: Section) -> Places:
    """The parts of one report share its panels, which are slow to find."""
    for places in _latest:
        if places.hull.section is section:
            return places
    _latest[:] = [places := Places(section)]
    return places


def athwartships(y_mm: float) -> str:
    if abs(y_mm) < _IN_LINE_MM:
        return "on the centreline"
    return f"{abs(y_mm) / 1e3:.2f} m to {'port' if y_mm > 0 else 'starboard'}"

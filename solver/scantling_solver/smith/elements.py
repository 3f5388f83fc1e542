"""The elements into which the Smith method divides a section."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import Literal, NamedTuple

import numpy as np

from scantling_solver.arrays import Array, Mask
from scantling_solver.notes import Notes
from scantling_solver.section.materials import main_modulus, same_material
from scantling_solver.section.members import Quad
from scantling_solver.section.profile import Profile
from scantling_solver.section.properties import Properties, Rectangles
from scantling_solver.steel import STEEL_MODULUS_MPA

ElementKind = Literal["stiffener", "corner", "plate"]
# Points of strain over the yield strain and compressive stress in MPa, from the origin. Level after the last.
CurvePoints = tuple[tuple[float, float], ...]


class ElementGeometry(NamedTuple):
    """All that an element's load-shortening curve depends on. Equal shapes share one curve.

    A `plate` has the size of its whole panel. A `corner` has only a yield stress. The plating of a
    hat is all that it carries, inside and out. `modulus_mpa` is None where it is the section's. A curved
    `plate` has a radius, and a `bilge_share` from 0 for a shell to 1 for a bilge between flat panels.
    A `curve` takes the place of the rule's in compression.
    """

    kind: ElementKind
    plate_yield_mpa: float
    plate_width_mm: float = 0.0
    plate_thickness_mm: float = 0.0
    span_mm: float = 0.0
    profile: Profile | None = None
    profile_yield_mpa: float = 0.0
    free_edges: int = 0
    modulus_mpa: float | None = None
    radius_mm: float = 0.0
    bilge_share: float = 0.0
    curve: CurvePoints = ()

    @property
    def area_mm2(self) -> float:
        return self.plate_width_mm * self.plate_thickness_mm + (self.profile.area_mm2 if self.profile else 0)

    @property
    def yield_mpa(self) -> float:
        """Mean over plating and profile, by area."""
        if self.profile is None or self.profile_yield_mpa == self.plate_yield_mpa:
            return self.plate_yield_mpa
        share = self.profile.area_mm2 / self.area_mm2
        return share * self.profile_yield_mpa + (1 - share) * self.plate_yield_mpa

    @property
    def label(self) -> str:
        plating = f"{self.plate_width_mm:.0f}×{round(self.plate_thickness_mm, 1):g}"
        if self.profile:
            return f"{self.profile.label} on {plating}"
        if self.kind == "corner":
            return "Hard corner"
        if self.radius_mm:
            plating += f", radius {self.radius_mm:.0f}"
        return f"Plate {plating}" + ("", ", one edge free", ", both edges free")[self.free_edges]


@dataclass(frozen=True)
class Element:
    """Steel lumped at its centroid. `y_mm` is nan where a table does not give it."""

    name: str
    y_mm: float
    z_mm: float
    area_mm2: float
    shape: ElementGeometry
    members: tuple[str, ...] = ()
    outline: tuple[Quad, ...] = ()

    @property
    def kind(self) -> ElementKind:
        return self.shape.kind


@dataclass(frozen=True)
class Elements:
    """A divided section. If `half`, it is one side with no y, and each element counts twice."""

    items: tuple[Element, ...] = field(repr=False)
    modulus_mpa: float = STEEL_MODULUS_MPA
    half: bool = False
    notes: Notes = field(default_factory=Notes)

    def __len__(self) -> int:
        return len(self.items)

    def __iter__(self) -> Iterator[Element]:
        return iter(self.items)

    def __getitem__(self, index: int) -> Element:
        return self.items[index]

    def with_curves(self, curves: Mapping[int, CurvePoints]) -> "Elements":
        """The same, with these curves for the elements of these indices."""
        items = list(self.items)
        for index, curve in curves.items():
            items[index] = replace(items[index], shape=items[index].shape._replace(curve=curve))
        return replace(self, items=tuple(items))

    @property
    def located(self) -> bool:
        """Whether every element's place across the ship is known."""
        return not any(map(math.isnan, map(attrgetter("y_mm"), self.items)))

    @property
    def areas_mm2(self) -> Array:
        """The area that each element stands for in the whole section."""
        areas: Array = np.array([element.area_mm2 for element in self.items], dtype=float)
        return 2 * areas if self.half else areas

    @property
    def moduli_mpa(self) -> Array:
        return np.array([element.shape.modulus_mpa or self.modulus_mpa for element in self.items])

    @property
    def transformed_areas_mm2(self) -> Array:
        return self.areas_mm2 * (self.moduli_mpa / self.modulus_mpa)

    @property
    def hull_modulus_mpa(self) -> float:
        return main_modulus(zip(self.moduli_mpa.tolist(), self.areas_mm2.tolist(), strict=True))

    @property
    def foreign(self) -> Mask:
        """Which elements are of another material than the hull's."""
        own = self.hull_modulus_mpa
        return np.array([not same_material(modulus, own) for modulus in self.moduli_mpa.tolist()])

    @property
    def centres_mm(self) -> Array:
        both = [e.y_mm for e in self.items] + [e.z_mm for e in self.items]
        return np.fromiter(both, float, len(both)).reshape(2, -1).T


def element_properties(elements: Elements) -> Properties:
    """Properties of the lumped elements.

    The deck is the highest one of the hull's own material; the keel is the base line.
    """
    centres = elements.centres_mm
    no_size = np.zeros_like(centres)
    yields = np.array([element.shape.yield_mpa for element in elements])
    steel = Rectangles(
        elements.areas_mm2, yields, centres, no_size, no_size, elements.moduli_mpa / elements.modulus_mpa
    )
    lowest, top = float(centres[:, 1].min()), float(centres[~elements.foreign, 1].max())
    keel = 0.0 if 0 < lowest < 0.05 * top else lowest
    return steel.properties(keel, top, top, float(np.ptp(centres[:, 0])))

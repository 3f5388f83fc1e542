"""Elastic and plastic properties of a hull section."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from scantling_solver.arrays import Array
from scantling_solver.errors import InputError
from scantling_solver.section.materials import hull_material_only
from scantling_solver.section.members import Plate, Section
from scantling_solver.section.remembering import remembered

DECK_SLOPE = math.tan(math.radians(12))
# In breadths from the side: past a bulwark's rail, and as far as a gunwale or tumblehome goes.
DECK_SOUNDINGS = np.linspace(0.02, 0.12, 11)


@dataclass(frozen=True)
class Properties:
    """Inertias are about the centroid. Heights are those of the plating's centre line.

    `deck_mm` is the deck at side and `top_mm` the highest plating, such as a coaming; both are of the
    hull's own material. The area, centroid and inertias are those of the transformed section.
    """

    area_mm2: float
    centroid_y_mm: float
    neutral_axis_mm: float
    inertia_mm4: float
    inertia_vertical_mm4: float
    product_mm4: float
    keel_mm: float
    deck_mm: float
    top_mm: float
    breadth_mm: float
    first_yield_moment_nmm: float
    plastic_moment_nmm: float
    plastic_axis_mm: float

    @property
    def depth_mm(self) -> float:
        return self.deck_mm - self.keel_mm

    @property
    def deck_modulus_mm3(self) -> float:
        return self.modulus_at(self.deck_mm)

    @property
    def keel_modulus_mm3(self) -> float:
        return self.modulus_at(self.keel_mm)

    @property
    def top_modulus_mm3(self) -> float:
        return self.modulus_at(self.top_mm)

    def modulus_at(self, z_mm: float) -> float:
        lever = abs(z_mm - self.neutral_axis_mm)
        return self.inertia_mm4 / lever if lever else math.inf


@dataclass(frozen=True, eq=False)
class Rectangles:
    """Steel as rectangles: each one's centre and its two sides as (y, z) vectors, zero for a lump.

    The areas are the true ones; `modular_ratio` is each one's modulus over the section's.
    """

    area_mm2: Array
    yield_mpa: Array
    centre: Array
    along: Array
    across: Array
    modular_ratio: Array

    def properties(self, keel_mm: float, deck_mm: float, top_mm: float, breadth_mm: float) -> Properties:
        area = self.area_mm2 * self.modular_ratio
        centroid = area @ self.centre / area.sum()
        offset = self.centre - centroid
        inertia = (area * offset.T) @ offset
        for side in (self.along, self.across):
            inertia += (area * side.T) @ side / 12
        if inertia[1, 1] < area.sum() * 1e-6:
            raise InputError(
                "All the steel lies at one height, so it has no bending strength. Give a whole hull section."
            )
        reach = np.abs(offset[:, 1]) + np.abs(self.along[:, 1]) / 2
        plastic_axis, plastic_moment = self._plastic()
        return Properties(
            area_mm2=float(area.sum()),
            centroid_y_mm=float(centroid[0]),
            neutral_axis_mm=float(centroid[1]),
            inertia_mm4=float(inertia[1, 1]),
            inertia_vertical_mm4=float(inertia[0, 0]),
            product_mm4=float(inertia[0, 1]),
            keel_mm=keel_mm,
            deck_mm=deck_mm if deck_mm > centroid[1] else top_mm,
            top_mm=top_mm,
            breadth_mm=breadth_mm,
            first_yield_moment_nmm=float(inertia[1, 1] / np.max(reach * self.modular_ratio / self.yield_mpa)),
            plastic_moment_nmm=plastic_moment,
            plastic_axis_mm=plastic_axis,
        )

    def _plastic(self) -> tuple[float, float]:
        """The level axis that halves the yield force, and the moment about it."""
        force, z = self.area_mm2 * self.yield_mpa, self.centre[:, 1]
        a, b = (np.maximum(np.abs(side[:, 1]), 1e-3) for side in (self.along, self.across))
        # A rectangle's area is spread over height as a trapezoid, with corners at these offsets.
        corners = np.array([a + b, a - b, b - a, -a - b]) / 2
        signs = np.array([1.0, -1.0, -1.0, 1.0])
        low, high = float(np.min(z - corners[0])), float(np.max(z + corners[0]))
        for _ in range(40):
            axis = (low + high) / 2
            x = np.clip(z - axis, corners[3], corners[0]) + corners
            surplus_above = force @ (signs @ (x * np.abs(x)) / (2 * a * b))
            low, high = (axis, high) if surplus_above > 0 else (low, axis)
        lever = np.maximum(np.abs(z - axis), signs @ np.abs(x) ** 3 / (6 * a * b))
        return axis, float(force @ lever)


@remembered
def properties(section: Section) -> Properties:
    """Properties of the steel that carries hull girder stress, at the thicknesses given."""
    members = [member for member in section.members if isinstance(member, Plate) or member.continuous]
    pairs = [(quad, member) for member in members for quad in member.rectangles()]
    quads = np.array([quad for quad, _ in pairs])
    along, across = quads[:, 1] - quads[:, 0], quads[:, 3] - quads[:, 0]
    steel = Rectangles(
        area_mm2=np.hypot(*along.T) * np.hypot(*across.T),
        yield_mpa=np.array([member.yield_mpa for _, member in pairs], dtype=float),
        centre=quads.mean(axis=1),
        along=along,
        across=across,
        modular_ratio=np.array([section.modular_ratio(member) for _, member in pairs]),
    )
    starboard, keel, port, _ = section_bounds(section)
    top = section_bounds(hull_material_only(section))[3]
    return steel.properties(keel, deck_at_side(section), top, port - starboard)


def section_bounds(section: Section) -> tuple[float, float, float, float]:
    """Least y, least z, greatest y and greatest z of the plating's centre lines."""
    y, z = zip(*(point for plate in section.plates for point in plate.path), strict=True)
    return min(y), min(z), max(y), max(z)


def deck_at_side(section: Section) -> float:
    """Height of the outboard edge of the deck that is open to the sky nearest the ship's side."""
    section = hull_material_only(section)
    starboard, keel, port, top = section_bounds(section)
    breadth = port - starboard
    segments = [sorted(ends) for plate in section.plates for ends in pairwise(plate.path)]
    level = [(a, b) for a, b in segments if abs(b[1] - a[1]) <= DECK_SLOPE * (b[0] - a[0])]
    decks = []
    for side, shell in ((1, port), (-1, starboard)):
        for y in shell - side * breadth * DECK_SOUNDINGS:
            crossings = [
                (a[1] + (b[1] - a[1]) * (y - a[0]) / (b[0] - a[0]), (a, b))
                for a, b in segments
                if a[0] <= y < b[0]
            ]
            z, highest = max(crossings, default=(keel, None))
            if highest in level and z > (keel + top) / 2:
                # Follow the camber outboard, without dropping to the deck below.
                edges = [
                    (side * p[0], p[1]) for ends in level for p in ends if abs(p[1] - z) <= 0.015 * breadth
                ]
                decks.append(max(edges, default=(y, z))[1])
                break
    return float(max(decks, default=top))

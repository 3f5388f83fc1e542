"""Sections of more than one material: which is the hull's own, and which members are of another."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from scantling_solver.section.members import Plate, Section, Stiffener

# Steels are quoted from 200,000 to 210,000 MPa; a modulus further off than this share is another metal's.
SAME_MATERIAL = 0.05


def same_material(modulus_mpa: float, other_mpa: float) -> bool:
    return abs(modulus_mpa - other_mpa) <= SAME_MATERIAL * max(modulus_mpa, other_mpa)


def main_modulus(moduli_and_areas: Iterable[tuple[float, float]]) -> float:
    """That of the material which gives the most axial stiffness."""
    stiffness: dict[float, float] = defaultdict(float)
    for modulus_mpa, area_mm2 in moduli_and_areas:
        stiffness[modulus_mpa] += modulus_mpa * area_mm2
    return max(stiffness, key=lambda modulus_mpa: stiffness[modulus_mpa])


def hull_modulus(section: Section) -> float:
    if all(plate.modulus_mpa is None for plate in section.plates):
        return section.modulus_mpa
    return main_modulus((section.modulus_of(plate), plate.area_mm2) for plate in section.plates)


def foreign_members(section: Section) -> list[Plate | Stiffener]:
    """Those of another material than the hull's, such as an aluminium tier on steel."""
    if all(member.modulus_mpa is None for member in section.members):
        return []
    own = hull_modulus(section)
    return [member for member in section.members if not same_material(section.modulus_of(member), own)]


def hull_material_only(section: Section) -> Section:
    foreign = {id(member) for member in foreign_members(section)}
    if not foreign:
        return section
    return replace(
        section,
        plates=tuple(plate for plate in section.plates if id(plate) not in foreign),
        stiffeners=tuple(bar for bar in section.stiffeners if id(bar) not in foreign),
    )


def in_hull_material(section: Section) -> Section:
    """The same members, with the hull's own material as the one that the others are transformed to."""
    own = hull_modulus(section)
    if same_material(own, section.modulus_mpa):
        return section
    return replace(
        section,
        plates=tuple(replace(plate, modulus_mpa=section.modulus_of(plate)) for plate in section.plates),
        stiffeners=tuple(replace(bar, modulus_mpa=section.modulus_of(bar)) for bar in section.stiffeners),
        modulus_mpa=own,
    )

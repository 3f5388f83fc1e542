"""What a metre of a section weighs."""

from collections import defaultdict
from functools import lru_cache

from scantling_solver.materials.catalogue import STEEL, metal_of
from scantling_solver.section.members import Plate, Section, Stiffener
from scantling_solver.steel import STEEL_DENSITY_KG_M3


@lru_cache(maxsize=64)
def density_of(modulus_mpa: float, hull_modulus_mpa: float, hull_density_kg_m3: float | None) -> float:
    """A section knows its metals by their moduli. A density that is given is that of the hull's."""
    family = metal_of(modulus_mpa) or STEEL
    given = hull_density_kg_m3 if family == (metal_of(hull_modulus_mpa) or STEEL) else None
    return given or family.density_kg_m3 or STEEL_DENSITY_KG_M3


def member_t_per_m(section: Section, member: Plate | Stiffener, density_kg_m3: float | None = None) -> float:
    area = member.area_mm2 if isinstance(member, Plate) else member.profile.area_mm2
    return 1e-9 * area * density_of(section.modulus_of(member), section.modulus_mpa, density_kg_m3)


def mass_t_per_m(section: Section, density_kg_m3: float | None = None) -> float:
    """Of the plates and stiffeners as built, continuous or not. Frames and bulkheads are not in it."""
    areas: dict[float | None, float] = defaultdict(float)
    for plate in section.plates:
        areas[plate.modulus_mpa] += plate.area_mm2
    for bar in section.stiffeners:
        areas[bar.modulus_mpa] += bar.profile.area_mm2
    hull = section.modulus_mpa
    return 1e-9 * sum(area * density_of(own or hull, hull, density_kg_m3) for own, area in areas.items())

"""What a metre of a section weighs."""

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
    return sum(member_t_per_m(section, member, density_kg_m3) for member in section.members)


class Scales:
    """Gives the `mass_t_per_m` of a section's variants, weighing only the members that were changed."""

    def __init__(self, section: Section, density_kg_m3: float | None) -> None:
        self._density, self._members = density_kg_m3, section.members
        self._masses = [member_t_per_m(section, member, density_kg_m3) for member in self._members]

    def mass_t_per_m(self, variant: Section) -> float:
        rows = zip(variant.members, self._members, self._masses, strict=True)
        return sum(
            [own if new is old else member_t_per_m(variant, new, self._density) for new, old, own in rows]
        )

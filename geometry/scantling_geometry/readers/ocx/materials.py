"""The material catalogue of an OCX file."""

from contextlib import suppress
from xml.etree.ElementTree import Element

from scantling_geometry.model import Label
from scantling_geometry.readers.ocx.document import Document, Unbuildable, name_of
from scantling_geometry.readers.ocx.units import Measure
from scantling_solver.errors import InputError
from scantling_solver.materials.grades import grade
from scantling_solver.notes import Notes
from scantling_solver.steel import MODULUS_RANGE_MPA, STEEL_DENSITY_KG_M3, STEEL_MODULUS_MPA

_ROUNDED_MODULUS = 0.025
_WEIGHTS = (
    "PhysicalProperties/DryWeight",
    "MassProperties/MouldedDryWeight",
    "MassProperties/PhysicalDryWeight",
)
_LIGHTEST, _HEAVIEST = 0.1, 1.5  # Times steel's density.


class Materials:
    """`notes` concern only the materials that were asked for."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._labels: dict[Element, Label] = {}
        self.notes = Notes()

    def of(self, part: Element) -> Label | None:
        reference = next((entry for entry in part if entry.tag in ("PlateMaterial", "MaterialRef")), None)
        material = self._document.target(reference, "Material", "Steel", "Aluminium")
        if material is None:
            return None
        if material not in self._labels:
            self._labels[material] = self._read(material)
        return self._labels[material]

    def stated_volume(self, part: Element) -> float | None:
        """The volume, in mm³, that the exporter's own weight of a part stands for."""
        label = self.of(part)
        density = (label.density_kg_m3 if label else None) or STEEL_DENSITY_KG_M3
        with suppress(Unbuildable):  # a check is no reason to lose the part
            for tag in _WEIGHTS:
                if (mass := self._document.quantity(part, tag, "mass") or 0.0) > 0:
                    return mass / density * 1e9
        return None

    def _read(self, material: Element) -> Label:
        density = self._value(material, "Density", "density")
        if density is not None and not _LIGHTEST < density / STEEL_DENSITY_KG_M3 < _HEAVIEST:
            self._warn(material, "ocx.odd_density", density_kg_m3=density)
            density = None
        modulus = self._value(material, "YoungsModulus", "stress")
        if modulus is not None and not MODULUS_RANGE_MPA[0] <= modulus <= MODULUS_RANGE_MPA[1]:
            self._warn(material, "ocx.odd_modulus", modulus_mpa=modulus)
            modulus = None
        # Exporters round steel's modulus in several ways, and the rules fix it.
        if modulus is not None and abs(modulus / STEEL_MODULUS_MPA - 1) < _ROUNDED_MODULUS:
            modulus = None
        name = name_of(material)
        if material.tag == "Aluminium":
            name = f"aluminium {material.get('alloyDesignation') or name}"
        return Label(
            yield_mpa=self._yield(material),
            density_kg_m3=density,
            modulus_mpa=modulus and round(modulus, 3),
            material=name,
        )

    def _yield(self, material: Element) -> float | None:
        """A nonsensical stress is kept, to be refused unless it is overridden or is not needed."""
        tag = "WeldedYieldStrength" if material.tag == "Aluminium" else "YieldStress"
        stated, name = self._value(material, tag, "stress"), material.get("grade", "")
        with suppress(InputError):
            # In the schema's list of grades, A36 is hull steel and not the ASTM grade.
            of_grade = grade(name.replace("A36", "AH36")).yield_mpa
            if stated is None:
                values = {"material": name_of(material), "grade": name, "yield_mpa": of_grade}
                self.notes = self.notes.assume("ocx.yield_by_grade", **values)
                return of_grade
            if abs(stated - of_grade) > 1:
                self._warn(material, "ocx.yield_differs", stated_mpa=stated, grade=name, grade_mpa=of_grade)
        return None if stated is None else round(stated, 6)

    def _value(self, material: Element, tag: str, measure: Measure) -> float | None:
        try:
            # An exporter writes zero where it has no value.
            return self._document.quantity(material, tag, measure) or None
        except Unbuildable as error:
            self._warn(material, "ocx.unread_property", tag=tag, cause=str(error))
            return None

    def _warn(self, material: Element, code: str, **values: object) -> None:
        self.notes = self.notes.warn(code, source=self._document.source, material=name_of(material), **values)

"""The materials and densities of a STEP file's parts.

The kernel takes a part's last text property for its material and its last measure for its density, whatever
they describe. It drops a density that has no material, knows no pounds, and passes over surfaces and all
but one body of a part. So each part's are found here, and handed through the kernel as a layer.
"""

import re
from collections import defaultdict
from itertools import count

from scantling_geometry.readers.step.records import Record, Records
from scantling_solver.notes import Notes

_KILOGRAMS = {"pound": 0.45359237, "lb": 0.45359237, "ounce": 0.028349523, "slug": 14.593903}
_METRES = {"inch": 0.0254, "foot": 0.3048, "feet": 0.3048}
_MATERIAL = re.compile(r"(?i)\s*(material|material[ _]?name|ptc_material_name)\s*")
_DENSITY = re.compile(r"(?i)\s*((mass|material|pro_mp|mp)[ _])?density( measure| of part)?\s*")
_VALUE = re.compile(r"(?:_MEASURE\s*\(|'\s*,)\s*([-+]?\d+\.?\d*(?:[Ee][-+]?\d+)?)")
_PROPERTIES = ("PROPERTY_DEFINITION_REPRESENTATION", "MATERIAL_PROPERTY_REPRESENTATION")
_TOWARDS_PART = ("PROPERTY_DEFINITION", "MATERIAL_PROPERTY", "PRODUCT_DEFINITION_SHAPE", "SHAPE_ASPECT")
_BODY = re.compile("BREP|SURFACE_MODEL|TESSELLATED|TRIANGULATED|GEOMETRIC_SET")
_LAYER = "scantling-material-3f9c1e:"
_PARTS = ("PRODUCT_DEFINITION", "PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS")


def material_layers(records: Records) -> tuple[str, Notes]:
    """The records to add: a layer for each part's bodies, whose name `material_on` reads."""
    found, notes = materials_of(records)
    shapes: dict[str, list[str]] = defaultdict(list)
    tied: dict[str, list[str]] = defaultdict(list)
    for record in records.of_kind("SHAPE_REPRESENTATION_RELATIONSHIP"):
        for number in record.references:
            tied[number] += record.references
    for record in records.of_kind("SHAPE_DEFINITION_REPRESENTATION"):
        if len(numbers := record.references) > 1:
            shapes[_part(records, numbers[0])] += tied[numbers[1]] or [numbers[1]]
    added, free = [], count(max(map(int, records), default=0) + 1)
    for part, (name, density) in found.items():
        items = (item for shape in shapes[part] for item in records[shape].references)
        if bodies := ",".join(f"#{item}" for item in items if _BODY.search(records[item].kind)):
            layer = f"{_LAYER}{density!r} {name}"
            added.append(f"#{next(free)}=PRESENTATION_LAYER_ASSIGNMENT('{layer}','',({bodies}));\n")
    return "".join(added), notes


def material_on(layer: str) -> tuple[str, float] | None:
    if not layer.startswith(_LAYER):
        return None
    density, _, name = layer.removeprefix(_LAYER).partition(" ")
    return name, float(density)


def materials_of(records: Records) -> tuple[dict[str, tuple[str, float]], Notes]:
    """Names and densities, by the number of each product definition."""
    names: dict[str, set[str]] = defaultdict(set)
    densities: dict[str, set[float]] = defaultdict(set)
    for record in records.of_kind("MATERIAL_DESIGNATION"):
        for part in filter(None, (_part(records, number) for number in record.references)):
            names[part].update(record.strings[:1])
    for record in records.of_kind(*_PROPERTIES):
        if len(numbers := record.references) < 2 or not (part := _part(records, numbers[0])):
            continue
        own, values = names[part], records[numbers[1]]
        titles = [*records[numbers[0]].strings, *values.strings]
        for item in records.named_by(values):
            words = [*item.strings, "", ""]
            if item.kind == "DESCRIPTIVE_REPRESENTATION_ITEM":
                if _MATERIAL.fullmatch(words[0]):
                    own.add(words[1])
                elif any(map(_MATERIAL.fullmatch, titles)):
                    own.add(words[0] or words[1])
            elif (value := _VALUE.search(item.body)) and any(map(_DENSITY.fullmatch, [words[0], *titles])):
                densities[part].add(float(value[1]) * _imperial_factor(records, item))

    found, notes = {}, Notes()
    for part, own in names.items():
        own, stated = own - {""}, densities[part] - {0.0}
        if len(stated) > 1 or (len(own) > 1 and not stated):
            notes = notes.warn("read.several_materials", names=sorted(own))
        if len(stated) == 1 or (len(own) == 1 and not stated):
            found[part] = own.pop() if len(own) == 1 else "", stated.pop() if stated else 0.0
    return found, notes


def _part(records: Records, number: str) -> str:
    """The product definition that a property belongs to, if any."""
    for _ in _TOWARDS_PART:
        if records[number].kind in _TOWARDS_PART and records[number].references:
            number = records[number].references[-1]
    return number if records[number].kind in _PARTS else ""


def _imperial_factor(records: Records, measure: Record) -> float:
    """To kg/m³ from pounds and the like. A metric density is told by its size, as its unit is often wrong."""
    elements = [element for unit in records.named_by(measure) for element in records.named_by(unit)]
    units = " ".join(unit.body for element in elements for unit in records.named_by(element)).lower()
    mass, length = (
        next((size for name, size in sizes.items() if f"'{name}" in units), None)
        for sizes in (_KILOGRAMS, _METRES)
    )
    return (mass or 1.0) / (length or 1.0) ** 3 if mass else 1.0

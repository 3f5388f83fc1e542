"""What CadQuery's users hold: a Workplane, a Shape, an Assembly, a TopoDS_Shape, or several of those."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

import cadquery as cq
from OCP.TopoDS import TopoDS_Shape

from scantling_geometry.model import Label
from scantling_geometry.readers.kernel.shapes import Bodies, Body, split
from scantling_geometry.readers.labels import given_name, made_of
from scantling_geometry.readers.units import choose_unit
from scantling_solver.errors import InputError


def read_object(source: object, units: str | None) -> Bodies:
    """Several shapes may be in a list, or in a dictionary by their names."""
    name = f"CadQuery {'shapes' if _is_several(source) else type(source).__name__}"
    unit_mm, notes = choose_unit(name, units, None)
    return Bodies(name, list(_bodies(source, cq.Location(), Label())), unit_mm, unit_mm, notes)


def _is_several(source: object) -> bool:
    return isinstance(source, Collection) and not isinstance(source, str | bytes)


def _bodies(source: Any, place: Any, label: Label) -> Iterator[Body]:
    if isinstance(source, cq.Assembly):
        place, label = place * source.loc, _labelled(source, label)
        for member in source.children if source.obj is None else (source.obj, *source.children):
            yield from _bodies(member, place, label)
    elif isinstance(source, cq.Workplane):
        for value in _shapes_of(source):
            yield from _bodies(value, place, label)
    elif isinstance(shape := getattr(source, "wrapped", source), TopoDS_Shape):
        label = replace(label, name=label.name or given_name(str(getattr(source, "label", ""))))
        pieces = () if shape.IsNull() else split(shape)
        yield from (Body(piece.Moved(place.wrapped, False), label) for piece in pieces)
    elif isinstance(source, Mapping):
        for name, member in source.items():
            yield from _bodies(member, place, label.within(str(name), ""))
    elif _is_several(source):
        for member in source:
            yield from _bodies(member, place, label)
    else:
        raise InputError(
            f"A {type(source).__name__} is not a model. Give one file's path, or a CadQuery Workplane, "
            "Shape or Assembly, a TopoDS_Shape, or a list of those."
        )


def _labelled(assembly: Any, outer: Label) -> Label:
    label = outer.within(given_name(assembly.name), str(assembly.metadata.get("layer", "")))
    own: list[tuple[str, str | float]] = [
        (str(key), float(value) if isinstance(value, Real) else value)
        for key, value in assembly.metadata.items()
        if isinstance(value, str | Real) and not isinstance(value, bool) and key != "layer"
    ]
    material = getattr(assembly, "material", None)
    if isinstance(material, str):
        label = replace(label, material=material, density_kg_m3=None)
    elif material:
        label = made_of(label, material.name, material.density, material.densityUnit)
    if material:
        # In its place among the metadata, so that it overrides an outer assembly's grade.
        own.insert(0, ("material", label.material))
    return replace(label, metadata=(*outer.metadata, tuple(own))) if own else label


def _shapes_of(workplane: Any) -> list[Any]:
    """What is on the stack; after a selection such as `.faces(">Z")`, the solid it was made on."""
    shapes = [value for value in workplane.vals() if isinstance(value, cq.Shape)]
    if not any(shape.Solids() for shape in shapes):
        try:
            return [workplane.findSolid()]
        except ValueError:
            pass
    return shapes

"""From a file or a CadQuery object to the structure that the job selects."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from scantling.block.records import FoundStructure, show_bar
from scantling.inputs.loading import open_model
from scantling.job.fit import Extent, check_fit
from scantling.job.schema import Job
from scantling.progress import progress
from scantling_geometry.model import Model
from scantling_geometry.structure.build import structure_of
from scantling_geometry.structure.covers import WELDED_COVER
from scantling_geometry.structure.options import StructureOptions
from scantling_geometry.weight.halves import doubling_of
from scantling_geometry.weight.steel import SteelMass, weigh
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes, say
from scantling_solver.shell.decks.lines import distinct
from scantling_solver.structure.records import Metal, ShipStructure

_SQUARE_COS = 1 - 1e-6
_METAL_KEYS = ("yield_mpa", "modulus_mpa", "density_kg_m3", "poisson")


def find_structure(source: Any, job: Job) -> FoundStructure:
    progress("Reading the model")
    return _found_in(open_model(source, job, "steel"), job, weld_covers=job.mesh.covers is not False)


def ready_for(found: FoundStructure, job: Job) -> FoundStructure:
    """A mesh has all the steel that touches the hull. A loaded one has no hatch covers, unless asked."""
    if not any(remark.reason == WELDED_COVER for remark in found.structure.remarks):
        return found
    if job.mesh.covers is None and (job.mesh.moment_knm is not None or job.load_cases):
        found = _found_in(found.model, job, weld_covers=False)
        return replace(found, notes=found.notes.assume("block.covers_off"))
    return replace(found, notes=found.notes.warn("block.covers_welded"))


def _found_in(model: Model, job: Job, *, weld_covers: bool) -> FoundStructure:
    table = job.mesh
    if not model.parts:
        raise InputError(say("block.drawing", source=model.source))
    notes = model.notes + check_fit(
        job, Extent.of_bounds(model.bounds / 1e3), "mesh", "compartments", "load_cases"
    )
    doubling, _ = doubling_of(model, job.model.half)
    given = {key: value for key in _METAL_KEYS if (value := getattr(job.material, key)) is not None}
    options = StructureOptions(
        table.x_mm, table.y_mm, table.z_mm, table.only, table.fill_openings_mm or 0.0, Metal(**given)
    )
    options = replace(options, weld_covers=weld_covers)
    if doubling:
        options = replace(options, mirror=doubling.half, centre_room=doubling.room)
        notes = notes.assume("block.mirrored", y_mm=doubling.half.y_mm)
    structure = _named_apart(structure_of(model, options, partial(show_bar, "Finding plates and stiffeners")))
    notes += structure.notes + _material_notes(model, structure, given)
    if table.fill_openings_mm is None:
        notes = notes.assume("block.openings_cut")
    centre = doubling.half.y_mm if doubling else float(model.bounds[:, 1].mean())
    return FoundStructure(model, structure, centre, _cad_kg(model, structure, options), notes)


def _named_apart(structure: ShipStructure) -> ShipStructure:
    """Each member is a set of its own in the decks, so a repeated name gets a number."""
    names = distinct(member.name for member in structure.members)
    plating = tuple(replace(plate, name=names[plate.id]) for plate in structure.plating)
    return replace(
        structure, plating=plating, bars=tuple(replace(b, name=names[b.id]) for b in structure.bars)
    )


def _material_notes(model: Model, structure: ShipStructure, given: dict[str, float]) -> Notes:
    labels = {model.parts[part].label for member in structure.members for part in member.parts}
    notes, usual = Notes(), Metal()
    for key in _METAL_KEYS:
        if key not in given and any(getattr(label, key, None) is None for label in labels):
            notes = notes.assume(f"block.{key}", **{key: getattr(usual, key)})
    if unknown := sorted(label.name or label.layer for label in labels if label.lacks_yield):
        notes = notes.warn("block.no_yield", parts=unknown)
    return notes.warn("block.gross") if any(label.corrosion_mm for label in labels) else notes


def _cad_kg(model: Model, structure: ShipStructure, options: StructureOptions) -> float:
    chosen = replace(model, parts=tuple(model.parts[each.part] for each in structure.audit))
    try:
        steel = weigh(
            chosen,
            density_kg_m3=options.material.density_kg_m3,
            half=options.mirror is not None,
            progress=partial(show_bar, "Weighing the CAD"),
        )
    except InputError:
        # Some part has no volume to weigh. The parts' own masses remain, with their overlaps counted twice.
        drawn, modelled = (
            sum(getattr(a, key) for a in structure.audit) for key in ("drawn_kg", "modelled_kg")
        )
        return float(structure.mass_kg * drawn / modelled)
    return 1e3 * _within_t(steel, structure, options)


def _within_t(steel: SteelMass, structure: ShipStructure, options: StructureOptions) -> float:
    ranges = options.x_mm, options.y_mm, options.z_mm
    if not any(ranges):
        return steel.mass_t
    x_m, y_m, z_m = (
        _reach_m(structure, axis, limits) if limits else [] for axis, limits in enumerate(ranges)
    )
    return float(steel.between(np.array(x_m) if x_m else np.add(steel.ends_m, (-1, 1)), y_m, z_m)[0, 0])


def _reach_m(structure: ShipStructure, axis: int, limits_mm: Sequence[float]) -> list[float]:
    """A plate that lies in an end of the range is meshed whole, so it is weighed to its outer face."""
    faces = [
        float(surface.points[0, axis]) + side * surface.thickness_mm / 2
        for surface in (plate.surface for plate in structure.plating)
        if not surface.curved and abs(surface.normal[axis]) > _SQUARE_COS
        for side in (-1, 1)
    ]
    return [extreme([*limits_mm, *faces]) / 1e3 for extreme in (min, max)]

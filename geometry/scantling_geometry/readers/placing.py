"""From the meshes of a file's distinct shapes, and their instances, to a model."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from scantling_geometry.model import Label, Model, Part
from scantling_geometry.readers.layers import is_hidden
from scantling_geometry.readers.limits import check_triangle_count
from scantling_geometry.tolerances import THICKEST_PLATE_MM
from scantling_geometry.triangles import mesh
from scantling_geometry.triangles.shells import solids_and_sheets
from scantling_solver.arrays import Array
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes

CHORD_ERROR_MM = 0.05
ANGLE_ERROR = 0.25  # Radians. Keeps the area of a rolled profile's fillets.
WARNED_CHORD_ERROR_MM = 0.3
_STRAYED = 2.0  # Times the chord error asked for: a mesh that lies further off its faces has failed.


@dataclass(frozen=True, eq=False)
class Meshes:
    """In mm. A part is None if it could not be meshed. The rest concerns doubly curved faces."""

    parts: Sequence[Part | None]
    chord_error_mm: float = CHORD_ERROR_MM
    stray_mm: float = 0.0
    curved_plates: bool = False


class Instance(NamedTuple):
    """`place` is a 4 × 4 matrix in mm, or None for a shape that stands where it was drawn."""

    shape: int
    place: Array | None
    label: Label


def placed(source: str, meshes: Meshes, instances: Sequence[Instance], notes: Notes, unit_mm: float) -> Model:
    shapes = [meshes.parts[instance.shape] for instance in instances]
    check_triangle_count(source, sum(len(shape.triangles) for shape in shapes if shape))
    parts = []
    for shape, (_, place, label) in zip(shapes, instances, strict=True):
        if shape is None:
            name = f"part {label.name!r}" if label.name else "a part with no name"
            raise InputError(
                f"{source}: {name} has faces too damaged to be read. Repair or remove it in the CAD system."
            )
        if len(shape.triangles):
            parts.append(_moved(shape, place, label))
    loose = [[p for p in parts if not p.solid and is_hidden(p.label) == unseen] for unseen in (False, True)]
    surfaces = [part for batch in loose for part in solids_and_sheets(batch)]
    if meshes.stray_mm > _STRAYED * meshes.chord_error_mm:
        notes = notes.warn("read.mesh_strays", error_mm=meshes.stray_mm)
    if meshes.chord_error_mm > WARNED_CHORD_ERROR_MM and (
        meshes.curved_plates or any(map(is_plate, surfaces))
    ):
        notes = notes.warn("read.coarse_curves", chord_error_mm=meshes.chord_error_mm)
    solids = [part for part in parts if part.solid]
    return Model(source, (*solids, *surfaces), notes=notes, unit_mm=unit_mm)


def is_plate(part: Part | None) -> bool:
    return part is not None and part.solid and mesh.mean_thickness(part) < THICKEST_PLATE_MM


def _moved(part: Part, place: Array | None, label: Label) -> Part:
    if place is None:
        return Part(part.vertices, part.triangles, label, part.solid)
    turn = place[:3, :3]
    triangles = part.triangles[:, ::-1] if np.linalg.det(turn) < 0 else part.triangles
    return Part(part.vertices @ turn.T + place[:3, 3], triangles, label, part.solid)

"""From OCCT shapes to a model."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepBuilderAPI import BRepBuilderAPI_Transform
from OCP.BRepTools import BRepTools
from OCP.gp import gp_Trsf
from OCP.TopAbs import TopAbs_FACE, TopAbs_SHELL, TopAbs_SOLID
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS

from scantling_geometry.model import Label, Model, Part
from scantling_geometry.readers.kernel.tessellation import Shape, Tessellator, healed, sub_shapes
from scantling_geometry.readers.limits import check_part_count
from scantling_geometry.readers.placing import CHORD_ERROR_MM, Instance, Meshes, is_plate, placed
from scantling_solver.arrays import Array
from scantling_solver.notes import Notes

# Doubly curved faces take triangles in inverse proportion to the chord error, so they share a budget.
TRIAL_CHORD_ERROR_MM = 2.0
FREE_FORM_TRIANGLES = 150_000
COARSE_TRIANGLES = 30_000
_ENDLESS = 1e50
_BUDGET_SPENT = 0.6  # Beyond this share of the triangles, a second mesh is not worth its time.


@dataclass(frozen=True, eq=False)
class Body:
    """One solid, shell or face where it stands in the model."""

    shape: Shape
    label: Label


@dataclass(frozen=True, eq=False)
class Bodies:
    """All that a source holds. `scale` takes the shapes' lengths to mm, `unit_mm` the source's numbers."""

    source: str
    items: Sequence[Body]
    scale: float = 1.0
    unit_mm: float = 1.0
    notes: Notes = field(default_factory=Notes)
    private: bool = False  # No one else holds these shapes.


def split(shape: Shape) -> Iterator[Shape]:
    """A shape's solids, its shells outside solids and its faces outside shells."""
    yield from sub_shapes(shape, TopAbs_SOLID)
    yield from sub_shapes(shape, TopAbs_SHELL, TopAbs_SOLID)
    yield from sub_shapes(shape, TopAbs_FACE, TopAbs_SHELL)


def is_endless(shape: Shape) -> bool:
    """Whether this is a datum plane or the like: a face with no edge, on a surface with no end."""
    if shape.ShapeType() != TopAbs_FACE or not BRep_Tool.IsGeometric_s(face := TopoDS.Face(shape)):
        return False
    return bool(max(map(abs, BRepTools.UVBounds_s(face))) > _ENDLESS)


def in_millimetres(shape: Shape, scale: float) -> Shape:
    enlarge = gp_Trsf()
    enlarge.SetScaleFactor(scale)
    return BRepBuilderAPI_Transform(healed(shape, scale), enlarge, True).Shape()


def model_of(found: Bodies, *, coarse: bool = False) -> Model:
    """Tessellate each distinct shape once and place it."""
    check_part_count(found.source, len(found.items))
    # Shapes hash by their shared geometry and place, so instances meet once their place is taken off.
    numbers: dict[_Key, int] = {}
    instances = []
    for body in found.items:
        number = numbers.setdefault(_Key(body.shape.Located(TopLoc_Location())), len(numbers))
        instances.append(Instance(number, _place(body.shape, found.scale), body.label))
    meshes = meshes_of([key.shape for key in numbers], found.scale, coarse=coarse, private=found.private)
    return placed(found.source, meshes, instances, found.notes, found.unit_mm)


def meshes_of(shapes: Sequence[Shape], scale: float, *, coarse: bool, private: bool) -> Meshes:
    originals = [Tessellator(shape, scale, private=private) for shape in shapes]
    free_form = [original for original in originals if original.free_form]
    chord_error, curved = _free_form_meshes(free_form, COARSE_TRIANGLES if coarse else FREE_FORM_TRIANGLES)
    return Meshes(
        [curved[each] if each.free_form else each.part(CHORD_ERROR_MM) for each in originals],
        chord_error,
        max((each.mean_error_mm() for each in free_form), default=0.0),
        any(map(is_plate, curved.values())),
    )


@dataclass(frozen=True, eq=False)
class _Key:
    shape: Shape

    def __hash__(self) -> int:
        return hash(self.shape)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Key) and self.shape.IsEqual(other.shape)


def _free_form_meshes(shapes: list[Tessellator], budget: int) -> tuple[float, dict[Tessellator, Part | None]]:
    """The least chord error that the budget of triangles affords, and the meshes to it."""
    trial = max([TRIAL_CHORD_ERROR_MM, *(2e-5 * shape.size_mm() for shape in shapes)])
    meshes = {shape: shape.part(trial) for shape in shapes}
    share = sum(len(part.triangles) for part in meshes.values() if part) / budget
    if share > _BUDGET_SPENT:
        return trial, meshes
    chord_error = max(CHORD_ERROR_MM, trial * share)
    return chord_error, {shape: shape.part(chord_error) for shape in shapes}


def _place(shape: Shape, scale: float) -> Array | None:
    if shape.Location().IsIdentity():
        return None
    move, place = shape.Location().Transformation(), np.eye(4)
    place[:3] = [[move.Value(row, column) for column in (1, 2, 3, 4)] for row in (1, 2, 3)]
    place[:3, 3] *= scale
    return place

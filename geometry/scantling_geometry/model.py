"""A structure as read from any file: parts made of triangles, or a drawing of one section."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from shapely import Polygon

from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.errors import InputError
from scantling_solver.facets import area_vectors, in_cache
from scantling_solver.notes import Notes, say
from scantling_solver.section.profile import Profile

MANY_PARTS = 1000  # A model with fewer is always surveyed whole.


@dataclass(frozen=True)
class Label:
    """What is known of a part beside its shape. None of it is needed to recognise a solid."""

    name: str = ""
    layer: str = ""
    yield_mpa: float | None = None
    corrosion_mm: float | None = None
    density_kg_m3: float | None = None
    sniped: bool = False
    modulus_mpa: float | None = None
    material: str = ""  # As the file, the part's name or the parts table calls it.
    structural: bool = True  # False for timber and the like, which carry no hull girder stress.
    lacks_yield: bool = False  # Its yield stress is not known, and the job's is another metal's.
    assemblies: tuple[str, ...] = ()  # The names of those that enclose it, the outermost first.
    # The keys and values of each CadQuery Assembly that holds it, likewise. The plugin gives them a meaning.
    metadata: tuple[tuple[tuple[str, str | float], ...], ...] = ()

    def within(self, name: str, layer: str) -> Label:
        """The label of a member of this assembly, which inherits what it does not state."""
        assemblies = tuple(dict.fromkeys(filter(None, (*self.assemblies, self.name))))
        return replace(self, name=name or self.name, layer=layer or self.layer, assemblies=assemblies)

    def require_yield(self) -> None:
        if self.lacks_yield:
            name = self.name or self.layer or "unnamed"
            raise InputError(say("read.no_welded_yield", name=name, material=self.material))


@dataclass(frozen=True)
class DeclaredPlate:
    """What a file says of a plate. The part's vertices are those of one face, then the same of the other."""

    function: str  # In the words of OCX, such as "DECK: Weather deck".
    thickness_mm: float


class SectionFlat(NamedTuple):
    """A flat of a bar's cross-section, by the ends of its centre line as (u, v)."""

    start: tuple[float, float]
    end: tuple[float, float]
    thickness_mm: float


@dataclass(frozen=True, eq=False)
class DeclaredBar:
    """What a file says of a bar. The part's vertices are the points of `outline`, station by station.

    `outline` and the strips have u towards the flange and v up the web. `profile` is None for a pillar or
    an edge reinforcement, which stands on no plating.
    """

    outline: Array
    webs: tuple[SectionFlat, ...]
    flanges: tuple[SectionFlat, ...]
    profile: Profile | None
    sniped: tuple[bool, bool] = (False, False)
    idealised: bool = False  # The flats have the area of the section, but not its shape.


@dataclass(frozen=True, eq=False)
class Part:
    """A solid (closed, normals outward) or a sheet (a mid-surface that needs a thickness).

    Triangles share their vertices along common edges. `declared` refers to the vertices by their order, so it
    holds however they are moved or mirrored.
    """

    vertices: Array
    triangles: Indices
    label: Label = field(default_factory=Label)
    solid: bool = True
    thickness_mm: float | None = None
    declared: DeclaredPlate | DeclaredBar | None = None


class Stack:
    """Parts as one mesh. Its arrays are shared by all who ask, so none may be written to.

    `owners` has the part of each triangle. A part's rows run from its entry in `first_vertex` or
    `first_triangle` to the next.
    """

    def __init__(self, parts: Sequence[Part]) -> None:
        self.parts = parts
        vertices, triangles = [part.vertices for part in parts], [part.triangles for part in parts]
        self.first_vertex: Indices = np.cumsum([0, *map(len, vertices)])
        self.first_triangle: Indices = np.cumsum([0, *map(len, triangles)])
        self.owners: Indices = np.repeat(np.arange(len(parts)), np.diff(self.first_triangle))
        self.vertices: Array = np.concatenate([np.empty((0, 3)), *vertices])
        self.triangles: Indices = np.concatenate([np.empty((0, 3), np.int64), *triangles])
        offsets = self.first_vertex[self.owners]
        for corner in self.triangles.T:
            corner += offsets
        self.solid: Mask = np.array([part.solid for part in parts], bool)

    def of(self, parts: Sequence[Part]) -> Stack:
        """The stack of other parts, which shares all that this one knows if only their labels differ."""
        if len(parts) != len(self.parts) or not all(
            a.vertices is b.vertices and a.triangles is b.triangles and a.solid == b.solid
            for a, b in zip(parts, self.parts, strict=True)
        ):
            return Stack(parts)
        same = copy(self)
        same.parts = parts
        return same

    @cached_property
    def boxes(self) -> Array:
        """The lowest and the highest corner of each part, shape (n, 2, 3). An empty part's is inside out."""
        boxes = np.tile([[np.inf], [-np.inf]], (len(self.parts), 1, 3))
        real = np.flatnonzero(np.diff(self.first_vertex))
        for end, extreme in enumerate((np.minimum, np.maximum)):
            boxes[real, end] = extreme.reduceat(self.vertices, self.first_vertex[real])
        return boxes

    @cached_property
    def vectors(self) -> Array:
        """Each triangle's normal times its area."""
        return area_vectors(self.vertices, self.triangles)

    @cached_property
    def areas(self) -> Array:
        """Of each triangle."""
        areas: Array = np.einsum("ij,ij->i", self.vectors, self.vectors)
        return np.sqrt(areas, out=areas)

    @cached_property
    def normals(self) -> Array:
        """Of length one, or none for a triangle of no area."""
        return np.asarray(self.vectors / np.maximum(self.areas, 1e-300)[:, None])

    @cached_property
    def extents(self) -> Array:
        """The lowest and the highest x, y and z of each triangle, shape (2, 3, n)."""
        extents = np.empty((2, 3, len(self.triangles)))
        for rows in in_cache(len(self.triangles)):
            a, b, c = (self.vertices.take(corner, axis=0) for corner in self.triangles[rows].T)
            extents[0, :, rows] = np.minimum(np.minimum(a, b), c).T
            extents[1, :, rows] = np.maximum(np.maximum(a, b), c).T
        return extents

    @property
    def low(self) -> Array:
        return np.asarray(self.extents[0])

    @property
    def high(self) -> Array:
        return np.asarray(self.extents[1])


@dataclass(frozen=True, eq=False)
class Region:
    """Steel in the section plane, as (y, z)."""

    polygon: Polygon
    label: Label = field(default_factory=Label)


@dataclass(frozen=True, eq=False)
class Model:
    """In mm, x forward, y to port, z up. A 2D drawing has no parts, only `drawing`."""

    source: str
    parts: tuple[Part, ...] = ()
    drawing: tuple[Region, ...] = ()
    notes: Notes = field(default_factory=Notes)
    unit_mm: float = 1.0  # What one of the file's numbers was taken to measure.
    y_up: bool = False  # The file's format says that Y is up, as glTF does.
    in_ship_axes: bool = False  # The file's format fixes all three axes, as OCX does.
    # From the file's axes, in mm, to the model's: a 4 × 4 matrix.
    placement: Array = field(default_factory=lambda: np.eye(4))
    # Kept by `replace`, and used for as long as the parts keep their shapes.
    _stack: Stack | None = field(default=None, repr=False)

    def relabelled(self, change: Callable[[Label], Label]) -> Model:
        parts = (
            part
            if (label := change(part.label)) is part.label
            else Part(part.vertices, part.triangles, label, part.solid, part.thickness_mm, part.declared)
            for part in self.parts
        )
        drawing = (replace(region, label=change(region.label)) for region in self.drawing)
        return replace(self, parts=tuple(parts), drawing=tuple(drawing))

    @property
    def stack(self) -> Stack:
        """The parts as one mesh, which is made once."""
        stack = self._stack
        if stack is None or stack.parts is not self.parts:
            stack = Stack(self.parts) if stack is None else stack.of(self.parts)
            object.__setattr__(self, "_stack", stack)
        return stack

    @property
    def bounds(self) -> Array:
        """The lowest and the highest corner of the parts, shape (2, 3)."""
        boxes = self.stack.boxes
        return np.array([boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)])

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"_stack": None}

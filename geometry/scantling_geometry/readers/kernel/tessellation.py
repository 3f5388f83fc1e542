"""Triangles for one OCCT solid, shell or face."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepBuilderAPI import BRepBuilderAPI_Copy
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.BRepTools import BRepTools
from OCP.GeomAbs import GeomAbs_SurfaceType
from OCP.ShapeFix import ShapeFix_Shape, ShapeFix_ShapeTolerance
from OCP.TopAbs import TopAbs_FACE, TopAbs_REVERSED, TopAbs_SHAPE, TopAbs_SOLID, TopAbs_VERTEX
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS

from scantling_geometry.model import Part
from scantling_geometry.readers.placing import ANGLE_ERROR
from scantling_geometry.triangles import mesh
from scantling_solver.facets import normal_areas

_SAMPLES = 50  # Triangles of each face.
_MEAN_OF_CROWN = 0.75  # A paraboloid's mean height over a triangle, over that at its middle.

_PLANE = GeomAbs_SurfaceType.GeomAbs_Plane
_SINGLY_CURVED = {
    _PLANE,
    GeomAbs_SurfaceType.GeomAbs_Cylinder,
    GeomAbs_SurfaceType.GeomAbs_Cone,
    GeomAbs_SurfaceType.GeomAbs_SurfaceOfExtrusion,
}

Shape = Any  # OCP has no type stubs.


def sub_shapes(shape: Shape, kind: Any, outside: Any = TopAbs_SHAPE) -> Iterator[Shape]:
    explorer = TopExp_Explorer(shape, kind, outside)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def healed(shape: Shape, scale: float) -> Shape:
    """A mended copy of a shape."""
    fixer = ShapeFix_Shape(BRepBuilderAPI_Copy(shape, False, False).Shape())
    fixer.SetMaxTolerance(1.0 / scale)
    fixer.Perform()
    return fixer.Shape()


class Tessellator:
    """`scale` takes the shape's lengths to mm. Meshing writes into a shape, so a user's own is copied."""

    def __init__(self, shape: Shape, scale: float, *, private: bool) -> None:
        self.shape, self.scale = shape, scale
        self.solid = shape.ShapeType() == TopAbs_SOLID
        self.free_form = self.healed = False
        faces = self._faces()
        # STEP AP242 may hold triangles in place of surfaces.
        self.ready_made = not all(map(BRep_Tool.IsGeometric_s, faces))
        if self.ready_made:
            return
        kinds = {BRepAdaptor_Surface(face, False).GetType() for face in faces}
        self.free_form = not kinds <= _SINGLY_CURVED
        # Healing takes most of a file's reading time. A plain flat-faced solid needs it only if it leaks.
        if kinds != {_PLANE} or not self.solid or shape.NbChildren() != 1:
            self._heal()
        elif not private:
            self.shape = BRepBuilderAPI_Copy(shape, False, False).Shape()

    def size_mm(self) -> float:
        box = Bnd_Box()
        BRepBndLib.Add_s(self.shape, box)
        return float(box.SquareExtent() ** 0.5 * self.scale)

    def part(self, chord_error_mm: float) -> Part | None:
        """None if the kernel cannot mesh a face that matters."""
        if not self.ready_made:
            self._mesh(chord_error_mm / self.scale)
        points: list[tuple[float, float, float]] = []
        corners: list[tuple[int, int, int]] = []
        unmeshed = sum(not _add_face(face, points, corners) for face in self._faces())
        vertices, triangles = np.empty((0, 3)), np.empty((0, 3), np.int64)
        if corners:
            vertices, triangles = mesh.weld(np.array(points) * self.scale, np.array(corners))
        if self.solid and len(triangles) and mesh.is_closed(triangles):
            part = Part(vertices, triangles)
            return part if mesh.volume(part) >= 0 else Part(vertices, triangles[:, ::-1])
        if not self.healed and not self.ready_made:
            self._heal()
            return self.part(chord_error_mm)
        # A solid that still leaks joins the loose faces, where cracks and flipped faces are mended.
        return None if unmeshed else Part(vertices, triangles, solid=False)

    def mean_error_mm(self) -> float:
        """A second route to the volume: how far the mesh lies off the true faces, on average."""
        volume = area = 0.0
        for face in self._faces():
            found = BRep_Tool.Triangulation_s(face, place := TopLoc_Location())
            if found is None or not found.HasUVNodes():
                continue
            surface, step = BRepAdaptor_Surface(face, False), max(found.NbTriangles() // _SAMPLES, 1)
            samples = [found.Triangle(i).Get() for i in range(1, found.NbTriangles() + 1, step)]
            move = place.Transformation()
            corners = np.array([[found.Node(n).Transformed(move).Coord() for n in each] for each in samples])
            middles = np.array([[found.UVNode(n).Coord() for n in each] for each in samples]).mean(axis=1)
            true = np.array([surface.Value(u, v).Coord() for u, v in middles.tolist()])
            vectors = normal_areas(corners)
            volume += step * _MEAN_OF_CROWN * abs(np.vecdot(true - corners.mean(axis=1), vectors).sum())
            area += step * np.linalg.norm(vectors, axis=1).sum()
        return float(self.scale * volume / area) if area else 0.0

    def _mesh(self, chord_error: float) -> None:
        """The kernel meshes no finer than a shape's tolerance, which in a hull may be centimetres."""
        BRepTools.Clean_s(self.shape)
        if self.healed and BRep_Tool.MaxTolerance_s(self.shape, TopAbs_VERTEX) > chord_error:
            loose, self.shape = self.shape, BRepBuilderAPI_Copy(self.shape, False, False).Shape()
            ShapeFix_ShapeTolerance().LimitTolerance(self.shape, 0.0, chord_error / 2)
            mesher = BRepMesh_IncrementalMesh(self.shape, chord_error, False, ANGLE_ERROR, False)
            if not mesher.GetStatusFlags():
                return
            self.shape = loose  # Its edges need that tolerance to meet.
        BRepMesh_IncrementalMesh(self.shape, chord_error, False, ANGLE_ERROR, False)

    def _faces(self) -> list[Shape]:
        return [TopoDS.Face(face) for face in sub_shapes(self.shape, TopAbs_FACE)]

    def _heal(self) -> None:
        self.shape, self.healed = healed(self.shape, self.scale), True


def _add_face(face: Shape, points: list[Any], corners: list[Any]) -> bool:
    place = TopLoc_Location()
    found = BRep_Tool.Triangulation_s(face, place)
    if found is None:
        return False
    nodes = map(found.Node, range(1, found.NbNodes() + 1))
    first, flipped = len(points) - 1, face.Orientation() == TopAbs_REVERSED
    if place.IsIdentity():
        points += [node.Coord() for node in nodes]
    else:
        move = place.Transformation()
        points += [node.Transformed(move).Coord() for node in nodes]
        flipped ^= move.IsNegative()
    for i in range(1, found.NbTriangles() + 1):
        a, b, c = found.Triangle(i).Get()
        corners.append((first + a, first + c, first + b) if flipped else (first + a, first + b, first + c))
    return True

"""The moulded surfaces that an OCX file states for its panels."""

from contextlib import suppress
from xml.etree.ElementTree import Element

import numpy as np
import shapely

from scantling_geometry.readers.ocx.curves import (
    POINT_MM,
    arc_angles,
    area_vector,
    axes_across,
    chains,
    draw_ahead,
    loops,
)
from scantling_geometry.readers.ocx.document import (
    Document,
    Unbuildable,
    child,
    direction,
    is_true,
    unit_vector,
)
from scantling_geometry.readers.ocx.nurbs import nurbs_surface
from scantling_geometry.readers.ocx.plating.charts import Chart, Patch, PlaneChart
from scantling_geometry.readers.ocx.plating.patchwork import Patchwork
from scantling_geometry.readers.ocx.solids import triangulated
from scantling_solver.arrays import Array
from scantling_solver.facets import areas

_SURFACES = ("Plane3D", "RefPlane", "NURBSSurface", "ExtrudedSurface", "Cylinder3D", "Cone3D", "Sphere3D")
_UNTRIMMED = 0.995  # The share of a patch within a boundary that only follows its edges.


class Surfaces:
    """Samples each surface once, however many plates lie on it."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._patchworks: dict[tuple[Element, ...], Patchwork] = {}
        self._listed: dict[Element | None, tuple[Element, ...]] = {None: ()}
        grid = [PlaneChart(np.zeros(3), normal) for normal in np.eye(3)]
        self._charts: dict[Element, Chart | None] = {
            plane: chart
            for axis, chart in zip("XYZ", grid, strict=True)
            for table in document.tagged(f"{axis}RefPlanes")
            for plane in table
        }

    def of(self, geometry: Element | None, loop: Array) -> list[Chart]:
        """The surfaces of an UnboundedGeometry. Of a plane only the normal matters: the contour places it."""
        found = []
        for surface in self._members(geometry):
            # A sphere is laid out afresh for each plate, to keep its poles off that plate's edges.
            if surface not in self._charts or surface.tag == "Sphere3D":
                self._charts[surface] = None
                # A surface that cannot be read is like one that is missing: the contour stands in for it.
                with suppress(Unbuildable):
                    self._charts[surface] = self._chart(surface, loop)
            found.append(self._charts[surface])
        return [chart for chart in found if chart]

    def states(self, geometry: Element | None) -> bool:
        """Whether the file holds any surface for this UnboundedGeometry, readable or not."""
        return bool(self._members(geometry))

    def several(self, geometry: Element | None) -> bool:
        return len(self._members(geometry)) > 1

    def patchwork(self, geometry: Element | None) -> Patchwork | None:
        """The bounded faces of an UnboundedGeometry, if it has several."""
        members = self._members(geometry)
        if len(members) > 1 and members not in self._patchworks:
            draw_ahead(self._document, [edge for surface in members for edge in _edges(surface)])
            faces = [np.empty((0, 3, 3))]
            for surface in members:
                with suppress(Unbuildable):  # a plate on a missing face is built without the patchwork
                    faces.append(self._triangles(surface))
            corners = np.vstack(faces)
            self._patchworks[members] = Patchwork(corners[areas(corners) > POINT_MM])
        return self._patchworks.get(members)

    def _triangles(self, surface: Element) -> Array:
        """Of a face whose chart has been made."""
        chart, region = self._charts.get(surface), shapely.Polygon()
        bounds = [loop for edge in _edges(surface) for loop in loops(self._document, edge)]
        if bounds and not isinstance(chart, Patch):
            chart = PlaneChart(bounds[0][:-1].mean(axis=0), unit_vector(area_vector(bounds[0])))
        if chart and bounds:
            region = chart.region(bounds)
        if isinstance(chart, Patch) and not 0 < region.area < _UNTRIMMED * chart.us[-1] * chart.vs[-1]:
            return chart.triangles()
        if chart is None or region.is_empty:
            raise Unbuildable("one of its faces has no bounds")
        points, faces, _ = triangulated(chart.facets(region))
        return chart.lift(points).take(faces, 0)

    def _members(self, geometry: Element | None) -> tuple[Element, ...]:
        if geometry is not None and geometry not in self._listed:
            found: list[Element] = []
            for entry in geometry:
                target = self._document.target(entry, *_SURFACES, "SurfaceCollection")
                found += [
                    each for each in (entry if target is None else target).iter() if each.tag in _SURFACES
                ]
            self._listed[geometry] = tuple(found)
        return self._listed[geometry]

    def _chart(self, surface: Element, loop: Array) -> Chart:
        document = self._document
        if surface.tag in ("Plane3D", "RefPlane"):
            return PlaneChart(np.zeros(3), direction(surface, "Normal"))
        if surface.tag == "NURBSSurface":
            grid = nurbs_surface(document, surface)
        elif surface.tag == "ExtrudedSurface":
            grid = _extruded(document, surface)
        else:
            grid = _revolved(document, surface, loop)
        if min(np.abs(np.diff(grid, axis=axis)).max(initial=0) for axis in (0, 1)) < POINT_MM:
            raise Unbuildable("its surface has no extent")
        return Patch(grid)


def _edges(surface: Element) -> list[Element]:
    bounds = surface.findall("FaceBoundaryCurve")
    return [edge for edge in bounds if len(edge) and not is_true(edge, "isUVspace")]


def _extruded(document: Document, surface: Element) -> Array:
    base = _one_curve(document, child(surface, "BaseCurve"))
    if (sweep := surface.find("Sweep")) is not None:
        path = np.outer([0, document.size(sweep, "SweepLength", "Length")], direction(sweep, "Vector3D"))
    else:
        path = _one_curve(document, child(surface, "SweepCurve"))
    return np.asarray(base[:, None] + path - path[0])


def _one_curve(document: Document, parent: Element) -> Array:
    found = chains(document, parent)
    if len(found) != 1:
        raise Unbuildable(f"its {parent.tag} is not one curve")
    return found[0]


def _revolved(document: Document, surface: Element, loop: Array) -> Array:
    origin = document.point_of(surface, "Origin")
    if surface.tag == "Cylinder3D":
        # Unbounded, whatever its height: the contour says where the plate ends.
        axis, heights = direction(surface, "Axis"), np.array([-5e5, 5e5])
        radii = np.full(2, document.size(surface, "Radius"))
    elif surface.tag == "Cone3D":
        tip = document.point_of(surface, "Tip") - origin
        axis, heights = unit_vector(tip), np.array([0, np.linalg.norm(tip)])
        radii = np.array([document.size(surface, "BaseRadius"), document.quantity(surface, "TipRadius") or 0])
    else:
        radius, axis = document.size(surface, "Radius"), unit_vector(area_vector(loop))
        latitudes = arc_angles(radius, np.pi)
        heights, radii = -radius * np.cos(latitudes), radius * np.sin(latitudes)
    angles = arc_angles(radii.max())
    outward = np.column_stack([np.cos(angles), np.sin(angles)]) @ axes_across(axis)
    return np.asarray(origin + outward[:, None] * radii[:, None] + heights[:, None] * axis)

"""A plate or a bracket as a thin closed solid."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from xml.etree.ElementTree import Element

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from scantling_geometry.model import DeclaredPlate, Label, Part
from scantling_geometry.readers.ocx.boxes import boxes_around, overlapping, widened
from scantling_geometry.readers.ocx.curves import (
    PARALLEL_COS,
    area_vector,
    chains,
    draw_ahead,
    loops,
    stations,
)
from scantling_geometry.readers.ocx.document import (
    Document,
    Unbuildable,
    child,
    contents,
    find,
    find_all,
    is_true,
)
from scantling_geometry.readers.ocx.plating.blanks import Blanks
from scantling_geometry.readers.ocx.plating.brackets import bracket_outline
from scantling_geometry.readers.ocx.plating.charts import ON_SURFACE_MM, Chart, Patch, PlaneChart, dense
from scantling_geometry.readers.ocx.plating.fitting import (
    extrusion_through,
    plane_through,
    smooth_through,
    tube_between,
)
from scantling_geometry.readers.ocx.plating.holes import holes_of
from scantling_geometry.readers.ocx.plating.patchwork import pierced, welded
from scantling_geometry.readers.ocx.plating.surfaces import Surfaces
from scantling_geometry.readers.ocx.vectors import lengths
from scantling_geometry.triangles.mesh import volume
from scantling_geometry.triangles.sheets import thickened
from scantling_solver.arrays import Array

_THINNEST_MM, _THICKEST_MM = 0.1, 500.0
_HOLE_MARGIN_MM = 1000.0
# Slots and scallops, which are not cut, account for less than this share of a plate.
_AREA_TOLERANCE = 0.05
_SAME_MM, _ON_FITTED_MM = 0.01, 10 * ON_SURFACE_MM
_FAR_OFFSET = 1.01  # In thicknesses. A lesser offset only chooses the side.
_NEARLY_ALL = 0.95
_HALF_THICKNESS_SHARE = 0.1
_CENTRES = (
    "MassProperties/PhysicalCenterOfGravity",
    "MassProperties/MouldedCenterOfGravity",
    "PhysicalProperties/CenterOfGravity",
)


@dataclass(frozen=True, eq=False)
class _Laid:
    """A plate's region on a surface. Without a `sided` normal, the material's side is unknown."""

    chart: Chart
    region: BaseGeometry
    sided: bool
    interpolated: bool = False
    off_surface: bool = False


class PlateBuilder:
    """Builds the plates of one panel, or those that belong to none."""

    def __init__(self, document: Document, surfaces: Surfaces, blanks: Blanks, panel: Element | None) -> None:
        self._document, self._surfaces, self._blanks = document, surfaces, blanks
        self._panel = Element("Panel") if panel is None else panel
        self._loops: dict[Element, list[Array]] = {}
        self._cuts: dict[tuple[Chart, int], BaseGeometry] = {}
        self._placed: set[int] = set()

    def build(self, plate: Element, label: Label) -> tuple[Part, list[str]]:
        near, far, centred = self._depths(plate)
        thickness = far - near
        if not _THINNEST_MM <= thickness <= _THICKEST_MM:
            raise Unbuildable(f"its thickness is {thickness:g} mm")
        laid, own = self._lay(plate), holes_of(self._document, plate)
        if isinstance(laid, _Laid):
            depths = self._side(plate, laid, near, far)
            part, placed = self._on_chart(plate, laid, own, depths or (-thickness / 2, thickness / 2))
        else:
            depths = None
            part, placed = self._on_patchwork(laid, own, thickness)
        self._placed |= {index - len(own) for index in placed}
        parameters = plate.find("BracketParameters")
        flanged = find(plate, "BracketParameters/FlangeEdgeReinforcement") is not None
        remarks = {
            "ocx.centred": not depths,
            "ocx.bracket_centred": bool(depths) and centred,
            "ocx.offset_ignored": not depths and abs(near) > _FAR_OFFSET * thickness,
            "ocx.interpolated": isinstance(laid, _Laid) and laid.interpolated,
            "ocx.off_surface": isinstance(laid, _Laid) and laid.off_surface,
            "ocx.area_differs": self._area_differs(plate, part, thickness),
            "ocx.hole_astray": not placed.issuperset(range(len(own))),
            "ocx.bracket_flange": (flanged or is_true(parameters, "hasEdgeReinforcement"))
            and find(plate, "StiffenedBy/*") is None,
        }
        declared = DeclaredPlate(self._function(plate), thickness)
        part = Part(part.vertices, part.triangles, label, declared=declared)
        return part, [remark for remark, applies in remarks.items() if applies]

    def has_stray_holes(self) -> bool:
        """Whether one of the panel's holes lies on none of the plates that have been built."""
        return not self._placed.issuperset(range(len(self._holes[0])))

    def _on_chart(
        self, plate: Element, laid: _Laid, own: list[Array], depths: tuple[float, float]
    ) -> tuple[Part, set[int]]:
        """The solid, and which holes lie on it: its own, numbered on into the panel's."""
        cuts = dict(enumerate(map(laid.chart.hole, own)))
        if plate.tag == "Plate":
            cuts |= {len(own) + index: self._cut(laid.chart, index) for index in self._holes_near(laid)}
        removed = [*cuts.values(), *self._inserts(plate, laid)]
        points, triangles = self._blanks.solid(laid.chart, laid.region, removed)
        vertices = np.concatenate([laid.chart.lift(points, depth) for depth in depths])
        placed = {index for index, cut in cuts.items() if shapely.dwithin(cut, laid.region, ON_SURFACE_MM)}
        return Part(vertices, triangles), placed

    def _cut(self, chart: Chart, index: int) -> BaseGeometry:
        """One of the panel's holes on a surface, which many of its plates may share."""
        if (chart, index) not in self._cuts:
            self._cuts[chart, index] = chart.hole(self._holes[0][index])
        return self._cuts[chart, index]

    def _on_patchwork(self, corners: Array, own: list[Array], thickness: float) -> tuple[Part, set[int]]:
        placed = set()
        for index, hole in enumerate(own + self._holes[0]):
            if (left := pierced(corners, hole)) is not None:
                corners = left if len(left) else corners
                placed.add(index)
        return thickened(Part(*welded(corners), solid=False), thickness), placed

    @cached_property
    def _holes(self) -> tuple[list[Array], Array]:
        """The panel's holes, and the box around each."""
        holes = holes_of(self._document, self._panel)
        return holes, boxes_around(holes)

    def _holes_near(self, laid: _Laid) -> list[int]:
        """A deck has hundreds of plates and of holes, too many to try each on each."""
        holes, boxes = self._holes
        if not holes or isinstance(laid.chart, Patch) or laid.region.is_empty:
            return list(range(len(holes)))
        edge = laid.chart.lift(shapely.get_coordinates(laid.region))
        low, high = edge.min(axis=0) - _HOLE_MARGIN_MM, edge.max(axis=0) + _HOLE_MARGIN_MM
        return list(
            np.flatnonzero(((boxes[:3] < high[:, None]) & (boxes[3:] > low[:, None])).all(axis=0)).tolist()
        )

    @cached_property
    def _traces(self) -> list[Array]:
        found, traces = [], find_all(self._panel, "*/*/TraceLine")
        draw_ahead(self._document, traces)
        for trace in traces:
            with suppress(Unbuildable):  # reported with the stiffener itself
                found += chains(self._document, trace)
        return found

    @cached_property
    def _plates(self) -> list[Element]:
        return find_all(self._panel, "ComposedOf/Plate")

    @cached_property
    def _within(self) -> dict[Element, list[Element]]:
        """For each plate of the panel, the others that lie within its box, or nearly."""
        outlines = {}
        for plate in self._plates if len(self._plates) > 1 else ():
            with suppress(Unbuildable):  # reported with the plate itself
                if found := self._outlines(plate):
                    outlines[plate] = found[0]
        if len(outlines) < 2:
            return {}
        plates, boxes = list(outlines), boxes_around(list(outlines.values()))
        wider = widened(boxes, lengths((boxes[3:] - boxes[:3]).T) / 20)
        outer, inner = overlapping(wider, boxes)
        inside = ((boxes[:3, inner] > wider[:3, outer]) & (boxes[3:, inner] < wider[3:, outer])).all(axis=0)
        within: dict[Element, list[Element]] = {}
        for first, second in np.column_stack([outer, inner])[inside & (outer != inner)].tolist():
            within.setdefault(plates[first], []).append(plates[second])
        return within

    def _outlines(self, owner: Element) -> list[Array]:
        """The largest first."""
        if owner not in self._loops:
            contours = (contour for contour in owner.findall("OuterContour") if len(contour))
            found = [loop for contour in contours for loop in loops(self._document, contour)]
            if len(found) > 1:
                found.sort(key=lambda loop: -float(np.linalg.norm(area_vector(loop))))
            self._loops[owner] = found
        return self._loops[owner]

    def _depths(self, plate: Element) -> tuple[float, float, bool]:
        """Where the plate's two faces lie along its surface's normal, and whether NAPA has centred it."""
        thickness = self._document.size(child(plate, "PlateMaterial"), "Thickness")
        offset = self._document.quantity(plate, "Offset") or 0.0
        if self._centred_by_napa(plate, offset, thickness):
            return -offset, offset, True
        return offset, offset + thickness, False

    def _centred_by_napa(self, plate: Element, offset: float, thickness: float) -> bool:
        """NAPA centres its brackets and lugs with half their thickness of the opposite sign."""
        bracket = self._function(plate).upper().startswith(("BRACKET", "PLATING: LUG"))
        return bracket and abs(offset - thickness / 2) < _SAME_MM and self._document.may_be_from("NAPA")

    def _function(self, plate: Element) -> str:
        if plate.tag == "Bracket":
            return "BRACKET"
        return plate.get("functionType") or self._panel.get("functionType", "")

    def _side(self, plate: Element, laid: _Laid, near: float, far: float) -> tuple[float, float] | None:
        """The depths of the plate's faces, if its side is known.

        CADMATIC gives no offset, but its centre of gravity is that of the steel.
        """
        centre, half = self._centre(plate) if plate.find("Offset") is None else None, (far - near) / 2
        if isinstance(laid.chart, PlaneChart) and centre is not None:
            height = float((centre - laid.chart.origin) @ laid.chart.normal)
            if abs(abs(height) - half) < _HALF_THICKNESS_SHARE * half:
                return (0.0, 2 * half) if height > 0 else (-2 * half, 0.0)
        return (near, far) if laid.sided else None

    def _centre(self, plate: Element) -> Array | None:
        for tag in _CENTRES:
            if (centre := find(plate, tag)) is not None:
                with suppress(Unbuildable):
                    return self._document.point(centre)
        return None

    def _stated_area(self, plate: Element) -> float | None:
        with suppress(Unbuildable):  # a check is no reason to lose the plate
            return self._document.quantity(plate, "NetArea", "area")
        return None

    def _inserts(self, plate: Element, laid: _Laid) -> Iterator[BaseGeometry]:
        """Plates let into this one, which its contour does not show. A doubler lies on it instead."""
        for other in self._within.get(plate, ()):
            loop = self._outlines(other)[0]
            with suppress(Unbuildable):  # reported with that plate
                (near, far, _), (other_near, other_far, _) = self._depths(plate), self._depths(other)
                if min(far, other_far) - max(near, other_near) < _THINNEST_MM:
                    continue
                insert, whole = laid.chart.hole(loop), laid.region
                if _NEARLY_ALL * insert.area < whole.intersection(insert).area < _NEARLY_ALL * whole.area:
                    yield insert

    def _lay(self, plate: Element) -> _Laid | Array:
        """A region on one surface, or the corners of triangles on several."""
        geometry = plate.find("UnboundedGeometry")
        if geometry is None and plate.tag == "Plate":
            geometry = self._panel.find("UnboundedGeometry")
        if outlines := self._outlines(plate):
            return self._lay_on(plate, geometry, outlines)
        if (parameters := plate.find("BracketParameters")) is not None:
            return self._lay_on(plate, geometry, [bracket_outline(self._document, parameters)])
        if outlines := self._free_edges(plate):
            return self._lay_on(plate, geometry, outlines)
        if not (outlines := self._outlines(self._panel) or self._free_edges(self._panel)):
            raise Unbuildable("neither it nor its panel has an OuterContour")
        whole = self._lay_on(plate, geometry, outlines)
        if len(self._plates) == 1:
            return whole
        if not isinstance(whole, _Laid):
            raise Unbuildable("it has no OuterContour, and its panel lies on several surfaces")
        return replace(whole, region=self._between_seams(plate, whole))

    def _free_edges(self, owner: Element) -> list[Array]:
        """The loops of a LimitedBy that is made of curves alone."""
        limits = [limit for group in owner.iterfind("LimitedBy") for limit in contents(group)]
        edges = Element("LimitedBy")
        for limit in limits:
            edge = (
                limit if limit.tag == "FreeEdgeCurve3D" else self._document.target(limit, "FreeEdgeCurve3D")
            )
            if edge is None:
                return []
            edges.append(edge)
        with suppress(Unbuildable):
            return loops(self._document, edges)
        return []

    def _lay_on(self, plate: Element, geometry: Element | None, outlines: Sequence[Array]) -> _Laid | Array:
        stated = self._surfaces.of(geometry, outlines[0])
        patches = [chart for chart in stated if isinstance(chart, Patch)]
        # The normals of a patchwork need not agree, and plates on opposite sides would not meet.
        sided = len(stated) == 1
        centre = self._centre(plate) if patches or self._surfaces.several(geometry) else None
        # Some exporters fill in a centre that is nowhere near.
        if centre is not None and math.dist(centre, outlines[0].mean(axis=0)) > stations(outlines[0])[-1]:
            centre = None
        for patch in patches:
            if (region := patch.region(outlines, towards=centre)).area > 1:
                return _Laid(patch, region, sided)
        plain = _plain(outlines, stated[0] if sided else None, self._blanks)
        patchwork = self._surfaces.patchwork(geometry)
        if patchwork and not (plain and patchwork.holds(_samples(plain))):
            corners = patchwork.inside(outlines, self._stated_area(plate), centre)
            if corners is not None:
                return corners
        if plain and (not self._surfaces.states(geometry) or _follows(plain, stated)):
            return plain
        for patch in patches if sided else ():
            if (region := patch.region(outlines, _ON_FITTED_MM, centre)).area > 1:
                return _Laid(patch, region, sided)
        if plain:
            return replace(plain, off_surface=True)
        if (tube := tube_between(outlines)) and (region := tube.region(outlines, _ON_FITTED_MM)).area > 1:
            return _Laid(tube, region, sided=False, interpolated=True)
        smooth = smooth_through(outlines[0], self._traces, patches)
        if (region := smooth.region(outlines, _ON_FITTED_MM)).area < 1:
            raise Unbuildable("no smooth surface passes through its contour")
        return _Laid(smooth, region, sided=False, interpolated=True)

    def _between_seams(self, plate: Element, whole: _Laid) -> BaseGeometry:
        """The piece of its panel that a plate with no contour of its own covers."""
        document, chart = self._document, whole.chart
        marked = plate.find("PointOnSurface")
        inside = self._centre(plate) if marked is None else document.point(marked)
        traces = self._panel.iterfind("SplitBy/Seam/TraceLine")
        seams = [chart.flatten(dense(line)) for trace in traces for line in chains(document, trace)]
        if inside is None or not seams:
            raise Unbuildable("it has no OuterContour, and no seams and point to find one by")
        # Seams end within the exporter's tolerance of each other, so the cut between plates has a width.
        cut = shapely.MultiLineString(seams).buffer(1, cap_style="square", join_style="mitre")
        point = shapely.Point(chart.flatten(inside[None])[0])
        pieces = shapely.get_parts(whole.region.difference(cut))
        found = [piece for piece in pieces if piece.contains(point)]
        if len(pieces) != len(self._plates) or not found:
            raise Unbuildable("it has no OuterContour, and its panel's seams do not tell which piece it is")
        return found[0].buffer(1, join_style="mitre").intersection(whole.region).simplify(0.05)

    def _area_differs(self, plate: Element, part: Part, thickness: float) -> bool:
        stated = self._stated_area(plate)
        return bool(stated and abs(volume(part) / thickness / stated - 1) > _AREA_TOLERANCE)


def _plain(outlines: Sequence[Array], stated: Chart | None, blanks: Blanks) -> _Laid | None:
    """The flat, knuckled or rolled plate that a contour alone describes."""
    if plane := plane_through(outlines):
        normal = stated.normal if isinstance(stated, PlaneChart) else np.zeros(3)
        heights = (np.concatenate(outlines) - plane.origin) @ normal
        sided = bool(abs(normal @ plane.normal) > PARALLEL_COS and np.abs(heights).max() < ON_SURFACE_MM)
        plane = PlaneChart(plane.origin, normal) if sided else plane
        return _Laid(plane, blanks.region(plane, outlines), sided)
    if (folded := extrusion_through(outlines[0])) and (region := folded.region(outlines)).area > 1:
        return _Laid(folded, region, sided=False)
    return None


def _follows(plain: _Laid, stated: Sequence[Chart]) -> bool:
    """Whether a plate is of the shape that its surfaces say. A flat contour may also be the rim of a dome."""
    if isinstance(plain.chart, Patch):
        return True
    normal = plain.chart.normal
    if any(isinstance(chart, PlaneChart) and abs(chart.normal @ normal) > PARALLEL_COS for chart in stated):
        return True
    points, patches = _samples(plain), (chart for chart in stated if isinstance(chart, Patch))
    return any(np.isfinite(patch.locate(points, 2 * ON_SURFACE_MM)[1]).any() for patch in patches)


def _samples(laid: _Laid) -> Array:
    """Points spread over a region, clear of its edges."""
    left, bottom, right, top = laid.region.envelope.bounds
    u, v = np.meshgrid(np.linspace(left, right, 8)[1:-1], np.linspace(bottom, top, 8)[1:-1])
    flat = np.column_stack([u.ravel(), v.ravel()])
    inside = shapely.get_coordinates(laid.region.point_on_surface())
    return laid.chart.lift(np.vstack([inside, flat[shapely.contains_xy(laid.region, flat)]]))

"""A plate's region, less its openings, as the triangles of a solid."""

from collections.abc import Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from scantling_geometry.readers.ocx.document import Unbuildable
from scantling_geometry.readers.ocx.plating.charts import Chart, PlaneChart
from scantling_geometry.readers.ocx.solids import stacked, triangulated
from scantling_solver.arrays import Array, Indices

_NOTHING = shapely.GeometryCollection()


class Blanks:
    """A ship repeats its brackets and floors, so flat shapes that are the same to the bit are made once."""

    def __init__(self) -> None:
        self._regions: dict[tuple[bytes, ...], BaseGeometry] = {}
        self._written: dict[int, bytes] = {}  # Each of those as WKB, by its identity.
        self._solids: dict[tuple[bytes, ...], tuple[Array, Indices]] = {}

    def region(self, plane: PlaneChart, loops: Sequence[Array]) -> BaseGeometry:
        key = tuple(plane.flatten(loop).tobytes() for loop in loops)
        if key not in self._regions:
            region = self._regions[key] = plane.region(loops)
            self._written[id(region)] = region.wkb
        return self._regions[key]

    def solid(
        self, chart: Chart, region: BaseGeometry, removed: Sequence[BaseGeometry]
    ) -> tuple[Array, Indices]:
        """The points of one face, in the chart, and the triangles that close it with a second."""
        if not isinstance(chart, PlaneChart):
            return _solid(chart, region, removed)
        key = (self._written.get(id(region)) or region.wkb, *(shapely.to_wkb(removed) if removed else ()))
        if key not in self._solids:
            self._solids[key] = _solid(chart, region, removed)
        points, triangles = self._solids[key]
        return points, triangles.copy()


def _solid(chart: Chart, whole: BaseGeometry, removed: Sequence[BaseGeometry]) -> tuple[Array, Indices]:
    region = whole.difference(shapely.union_all(removed) if removed else _NOTHING)
    if region.area < 1:
        # A plate of the panel may fill one of the panel's own holes.
        region = whole
    # Where a hole follows the plate's edge, rounding leaves slivers between the two.
    found = [region] if isinstance(region, shapely.Polygon) else shapely.get_parts(region)
    pieces = [piece for piece in found if piece.area > piece.length / 2]
    if not pieces:
        raise Unbuildable("its contour encloses nothing")
    points, faces, edges = triangulated(
        chart.facets(pieces[0] if len(pieces) == 1 else shapely.MultiPolygon(pieces))
    )
    return points, stacked(2, points, faces, edges)

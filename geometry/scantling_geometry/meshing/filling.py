"""Elements in every face, on nodes that faces share: grids in numpy, and the rest by Gmsh."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely

from scantling_geometry.meshing.clock import Clock
from scantling_geometry.meshing.gmsh_run import Outline, paved
from scantling_geometry.meshing.layout import Layout
from scantling_geometry.meshing.ragged import norms, starts_of, units
from scantling_geometry.meshing.regions import Refinement, sizes_within
from scantling_geometry.meshing.strips import sharpest_ear, strip_mesh
from scantling_solver.arrays import Array, Indices
from scantling_solver.graph import groups, spread

ROOMY_ELEMENTS = 4  # Across a face that is wide enough to be paved with quadrilaterals.
ALIKE_MM = 0.05  # Faces whose nodes agree so well get copies of one mesh.
TRIANGLE_SIDES = 3
WIDEST_STRIP = 1.3  # In the mean steps along its edges.


@dataclass(frozen=True, eq=False)
class Plan:
    """Where the nodes go.

    `counts` are the elements on each edge. They are even, but on the edges in `stations`, which has the
    nodes' distances along those. A row of `grids` is the four `Layout.runs` at which a grid's sides begin.
    `sizes_mm` are the faces' largest elements, and `elements` is an estimate.
    """

    counts: Indices
    stations: dict[int, Array]
    grids: Indices
    sizes_mm: Array
    elements: int
    regions: Sequence[Refinement] = ()
    coarse: bool = False  # A narrow face is then one element wide.


def width_of(polygon: shapely.Polygon | np.ndarray) -> Array:
    """The width of the rectangle with the same area and perimeter, or of the square if there is none."""
    half = shapely.length(polygon) / 2
    return np.asarray((half - np.sqrt(np.maximum(half**2 - 4 * shapely.area(polygon), 0.0))) / 2)


class Rims:
    """The nodes on the edges, numbered on from the layout's vertices, and in order round each face."""

    def __init__(self, layout: Layout, plan: Plan) -> None:
        self.layout, self.counts = layout, plan.counts
        edge, place = spread(plan.counts - 1)
        first = starts_of(plan.counts - 1)
        distances = layout.lengths[edge] * (place + 1) / plan.counts[edge]
        for number, stations in plan.stations.items():
            distances[first[number] : first[number] + len(stations) - 2] = stations[1:-1]
        self.nodes = np.vstack([layout.vertices, layout.at(edge, distances)])
        self._first = len(layout.vertices) + first
        runs = layout.runs
        run, place = spread(plan.counts[runs.edge])
        edge = runs.edge[run]
        self.numbers = self._node(edge, np.where(runs.forward[run], place, plan.counts[edge] - place))
        # Where each run and each face begins in `numbers`.
        self.run_starts = starts_of(plan.counts[runs.edge])
        self.face_starts = self.run_starts[runs.first]
        self.face_counts = np.bincount(runs.face[run])

    def _node(self, edge: Indices, place: Indices) -> Indices:
        inner = np.where(place == 0, self.layout.ends[edge, 0], self._first[edge] + place - 1)
        return np.where(place == self.counts[edge], self.layout.ends[edge, 1], inner)

    def of_face(self, number: int) -> tuple[list[list[int]], list[tuple[int, int]]]:
        """The loops of nodes round a face, and the pairs of nodes along its embedded edges."""
        face, at = self.layout.faces[number], int(self.face_starts[number])
        loops = []
        for loop in face.loops:
            count = sum(int(self.counts[edge]) for edge, _ in loop)
            loops.append(self.numbers[at : at + count].tolist())
            at += count
        embedded: list[tuple[int, int]] = []
        for edge in face.embedded:
            places = np.arange(self.counts[edge] + 1)
            embedded += pairwise(self._node(np.full(len(places), edge), places).tolist())
        return loops, embedded


def fill(layout: Layout, plan: Plan, clock: Clock) -> tuple[Array, Indices, Indices]:
    """Nodes, the elements' corners, anticlockwise in their sheets, and the face that each element lies on."""
    filling = _Filling(layout, plan)
    filling.add_grids()
    filling.add_others(clock)
    corners, faces = np.concatenate(filling.corners), np.concatenate(filling.faces)
    order = np.argsort(faces, kind="stable")
    return np.concatenate(filling.nodes), corners[order], faces[order]


class _Filling:
    def __init__(self, layout: Layout, plan: Plan) -> None:
        self.layout, self.plan, self.rims = layout, plan, Rims(layout, plan)
        self.nodes, self.count = [self.rims.nodes], len(self.rims.nodes)
        self.corners: list[Indices] = []
        self.faces: list[Indices] = []
        self.done = np.zeros(len(layout.faces), dtype=bool)

    def _numbered(self, points: Array) -> Indices:
        self.nodes.append(points)
        self.count += len(points)
        return np.arange(self.count - len(points), self.count)

    def _add(self, faces: Indices, corners: Indices) -> None:
        """`corners` has the same number of elements for each face."""
        self.corners.append(corners.reshape(-1, 4))
        self.faces.append(np.repeat(faces, corners.size // 4 // max(len(faces), 1)))
        self.done[faces] = True

    def add_grids(self) -> None:
        rims, faces = self.rims, self.layout.runs.face[self.plan.grids[:, 0]]
        starts = rims.run_starts[self.plan.grids] - rims.face_starts[faces, None]
        shapes = np.diff(starts[:, :3], axis=1)
        for group in groups(np.asarray(shapes @ (shapes.max(initial=0) + 1, 1), np.int64)):
            wide, high = shapes[group[0]].tolist()
            places = (starts[group, :1] + np.arange(2 * (wide + high) + 1)) % (2 * (wide + high))
            self._add_like_grids(
                faces[group], rims.numbers[rims.face_starts[faces[group], None] + places], wide, high
            )

    def _add_like_grids(self, faces: Indices, rim: Indices, wide: int, high: int) -> None:
        """Grids of one shape. One that would fold is left for Gmsh."""
        atlas, sheets = self.layout.atlas, self.layout.sheet_of[faces]
        numbers = np.zeros((len(faces), wide + 1, high + 1), dtype=np.int64)
        numbers[:, :, 0], numbers[:, -1, :] = rim[:, : wide + 1], rim[:, wide : wide + high + 1]
        numbers[:, ::-1, -1], numbers[:, 0, ::-1] = (
            rim[:, wide + high : 2 * wide + high + 1],
            rim[:, -high - 1 :],
        )
        edge = np.ones((wide + 1, high + 1), dtype=bool)
        edge[1:-1, 1:-1] = False
        points = np.zeros((*numbers.shape, 5))  # In space, then in the sheet's plane.
        on_edge = self.rims.nodes[numbers[:, edge]]
        flat = atlas.flat(np.repeat(sheets, edge.sum()), on_edge.reshape(-1, 3)).reshape(len(faces), -1, 2)
        points[:, edge] = np.concatenate([on_edge, flat], axis=2)
        if wide > 1 and high > 1:
            points[:, 1:-1, 1:-1] = _blended(points)[:, 1:-1, 1:-1]
        sides = _cells(points[..., 3:])
        sides = np.roll(sides, -1, axis=3) - sides
        following = np.roll(sides, -1, axis=3)
        sound = (sides[..., 0] * following[..., 1] > sides[..., 1] * following[..., 0]).all(axis=(1, 2, 3))
        faces, numbers, inner = faces[sound], numbers[sound], points[sound, 1:-1, 1:-1].reshape(-1, 5)
        owners = np.repeat(sheets[sound], (wide - 1) * (high - 1))
        curved = atlas.curved[owners]
        inner[curved, :3] = atlas.lifted(owners[curved], inner[curved, 3:])
        numbers[:, 1:-1, 1:-1] = self._numbered(inner[:, :3]).reshape(len(faces), wide - 1, high - 1)
        self._add(faces, _cells(numbers))

    def add_others(self, clock: Clock) -> None:
        layout, rims = self.layout, self.rims
        three = np.flatnonzero(~self.done & (rims.face_counts == TRIANGLE_SIDES))
        three = three[[not layout.faces[k].embedded for k in three]]
        self._add(three, rims.numbers[rims.face_starts[three, None] + (0, 1, 2, 2)])
        known: dict[object, int] = {}
        outlines: list[Outline] = []
        placed = []
        for face in np.flatnonzero(~self.done).tolist():
            outline, numbers, origin, axes = self._outline(face)
            shape = np.rint(outline.points / ALIKE_MM).astype(np.int64).tobytes()
            key = (shape, repr((outline.loops, outline.embedded, outline.roomy, outline.spots)))
            if known.setdefault(key, len(outlines)) == len(outlines):
                outlines.append(outline)
            placed.append((face, known[key], numbers, origin, axes))
        cut = [self._as_strip(outline) for outline in outlines]
        rest = [
            self._made_even(outline) for outline, found in zip(outlines, cut, strict=True) if found is None
        ]
        made = paved([outline for outline, _ in rest], clock)
        whole = (
            (inner, np.vstack([corners, ear])) for (inner, corners), (_, ear) in zip(made, rest, strict=True)
        )
        meshes = [next(whole) if found is None else found for found in cut]
        for face, shape_number, numbers, origin, axes in placed:
            inner, corners = meshes[shape_number]
            points = self._lifted(face, origin + inner @ axes, rims.nodes[numbers])
            self._add(np.array([face]), np.append(numbers, self._numbered(points))[corners])

    def _made_even(self, outline: Outline) -> tuple[Outline, Indices]:
        """A face with an odd number of sides gives up one triangle, or Gmsh could not pair the rest."""
        outer, *holes = outline.loops
        if self.plan.coarse and sum(map(len, outline.loops)) % 2:
            held = {node for pair in outline.embedded for node in pair}
            if (k := sharpest_ear(outline.points, outer, held)) is not None:
                ear = [outer[k - 1], outer[k], *[outer[(k + 1) % len(outer)]] * 2]
                return replace(outline, loops=[outer[:k] + outer[k + 1 :], *holes]), np.array([ear])
        return outline, np.empty((0, 4), np.int64)

    def _as_strip(self, outline: Outline) -> tuple[Array, Indices] | None:
        if not self.plan.coarse or len(outline.loops) > 1 or outline.embedded or outline.spots:
            return None
        shape = shapely.polygons(outline.points)
        narrow = width_of(shape) < WIDEST_STRIP * shape.length / len(outline.points)
        return strip_mesh(outline.points) if narrow else None

    def _lifted(self, face: int, flat: Array, rim: Array) -> Array:
        """Inner nodes on their sheet, or as far off it as joining has moved the nearest edges."""
        sheet = self.layout.sheets[self.layout.faces[face].sheet]
        points = sheet.lifted(flat)
        if sheet.chart or np.abs(heights := sheet.heights(rim)).max() < ALIKE_MM:
            return points
        weights = 1 / np.maximum(norms(flat[:, None] - sheet.flat(rim)), ALIKE_MM) ** 3
        return np.asarray(points + (weights @ heights / weights.sum(axis=1))[:, None] * sheet.normal)

    def _outline(self, number: int) -> tuple[Outline, Indices, Array, Array]:
        """The face on axes along its longest step, so that copies match; its nodes; and those axes."""
        face = self.layout.faces[number]
        sheet = self.layout.sheets[face.sheet]
        loops, embedded = self.rims.of_face(number)
        outer = self.rims.nodes[loops[0]]
        first = int(norms(np.diff(outer, axis=0, append=outer[:1])).round(1).argmax())
        loops[0] = loops[0][first:] + loops[0][:first]
        local = {
            node: k for k, node in enumerate(dict.fromkeys(n for ring in (*loops, *embedded) for n in ring))
        }
        numbers = np.array(list(local))
        flat = sheet.flat(self.rims.nodes[numbers])
        along = units(flat[1] - flat[0])
        axes = np.array([along, along[::-1] * (-1, 1)])
        points = (flat - flat[0]) @ axes.T
        x, y, z = outer.mean(axis=0)
        outline = Outline(
            points,
            [[local[node] for node in loop] for loop in loops],
            [(local[a], local[b]) for a, b in embedded],
            bool(width_of(face.polygon) > ROOMY_ELEMENTS * self.plan.sizes_mm[number]),
            self._spots(number, flat[0], axes, points),
            f"{sheet.surface.member} (near x = {x:z.0f}, y = {y:z.0f}, z = {z:z.0f} mm)",
        )
        return outline, numbers, flat[0], axes

    def _spots(self, number: int, origin: Array, axes: Array, points: Array) -> list[list[float]]:
        """The boxes of a face that lie in refined regions, found by halving the face's own box."""
        sheet, spots = self.layout.sheets[self.layout.faces[number].sheet], []
        for region in self.plan.regions:
            low, half = points.min(axis=0)[None], np.ptp(points, axis=0) / 2
            while len(low):
                middles = sheet.lifted(origin + (low + half) @ axes)
                radius = float(np.hypot(*half))
                hit = sizes_within([region], middles - radius, middles + radius, np.inf) <= region.size_mm
                inside = ((middles - radius >= region.low_mm) & (middles + radius <= region.high_mm)).all(
                    axis=1
                )
                settled = hit & (inside | (radius < region.size_mm))
                spots += [[*corner, *(corner + 2 * half), region.size_mm] for corner in low[settled]]
                way = np.eye(2)[half.argmax()] * half
                low, half = low[hit & ~settled], half - way / 2
                low = np.vstack([low, low + way])
        return np.array(spots).round(1).tolist()  # type: ignore[no-any-return]


def _cells(grid: np.ndarray) -> np.ndarray:
    """The four corners of every cell of some grids, on a new fourth axis."""
    return np.stack([grid[:, :-1, :-1], grid[:, 1:, :-1], grid[:, 1:, 1:], grid[:, :-1, 1:]], axis=3)


def _blended(grid: Array) -> Array:
    """Transfinite interpolation between the four sides of each grid, by distance along them."""

    def shares(side: Array) -> Array:
        distances = np.cumsum(norms(np.diff(side[..., :3], axis=1, prepend=side[:, :1, :3])), axis=1)
        return np.asarray(distances / distances[:, -1:])[..., None]

    bottom, top, left, right = grid[:, :, 0], grid[:, :, -1], grid[:, 0], grid[:, -1]
    (u0, u1), (v0, v1) = (
        (shares(s)[:, :, None] for s in (bottom, top)),
        (shares(s)[:, None] for s in (left, right)),
    )
    skew = 1 - (u1 - u0) * (v1 - v0)
    u, v = (u0 + v0 * (u1 - u0)) / skew, (v0 + u0 * (v1 - v0)) / skew
    between = (1 - v) * bottom[:, :, None] + v * top[:, :, None]
    at_left, at_right = ((1 - v) * side[:, None, :1] + v * side[:, None, -1:] for side in (left, right))
    return np.asarray(between + (1 - u) * (left[:, None] - at_left) + u * (right[:, None] - at_right))

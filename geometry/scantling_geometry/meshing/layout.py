"""The mid-surfaces as faces that share their edges."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from shapely import Polygon

from scantling_geometry.meshing.ragged import angles, around, flattened, norms, starts_of
from scantling_geometry.meshing.sheets import Atlas, Sheet
from scantling_geometry.meshing.tiling import Steps, Tiling
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.graph import spread

QUAD_SIDES = 4
# A gentler turn between short facets is part of a curve.
CORNER_RAD = math.radians(32)
IN_LINE_RAD = 1e-3
# A coarse mesh would cut the corner at the end of a long straight side: at a knuckle, or where an arc begins.
KNUCKLE_RAD, ARC_RAD, ARC_FACET_SHARE = math.radians(12), math.radians(2), 0.2


@dataclass(frozen=True, eq=False)
class MeshEdge:
    """A straight line or a curve from one junction or corner to the next."""

    start: int
    end: int
    path: Array

    @cached_property
    def stations(self) -> Array:
        return np.append(0.0, np.linalg.norm(np.diff(self.path, axis=0), axis=1).cumsum())

    @property
    def length_mm(self) -> float:
        return float(self.stations[-1])

    @cached_property
    def turn_rad(self) -> float:
        steps = np.diff(self.path, axis=0)
        return sum(turn(a, b) for a, b in pairwise(steps))

    def at(self, distances_mm: Array) -> Array:
        return np.column_stack([np.interp(distances_mm, self.stations, axis) for axis in self.path.T])


# An edge's number, and whether it is run from its start to its end.
Loop = list[tuple[int, bool]]


@dataclass(frozen=True, eq=False, slots=True)
class MeshFace:
    """Part of a sheet. The outer loop comes first, anticlockwise. `embedded` edges stop inside the face."""

    sheet: int
    polygon: Polygon
    loops: list[Loop]
    embedded: list[int]

    @property
    def edges(self) -> list[int]:
        return [edge for loop in self.loops for edge, _ in loop] + self.embedded


@dataclass(frozen=True, eq=False)
class Runs:
    """Every edge of every loop, face after face. A face has `counts` of them, from its `first`."""

    face: Indices
    edge: Indices
    forward: Mask
    before: Indices
    first: Indices
    counts: Indices


class Layout:
    """Faces and their edges, with the edges also as arrays. `chains` are the vertices along each edge."""

    def __init__(self, atlas: Atlas, vertices: Array, chains: list[list[int]], faces: list[MeshFace]) -> None:
        self.atlas, self.vertices, self.chains, self.faces = atlas, vertices, chains, faces
        self.sheet_of = np.array([face.sheet for face in faces], dtype=np.int64)
        numbers, counts = flattened(chains)
        self._first = first = starts_of(counts)
        last = first + counts - 1
        self.ends = np.column_stack([numbers[first], numbers[last]])
        self._points = vertices[numbers]
        steps = np.diff(self._points, axis=0, prepend=self._points[:1])
        steps[first] = 0.0
        self._distances = np.cumsum(norms(steps))
        self.lengths = self._distances[last] - self._distances[first]
        self.turns = np.add.reduceat(angles(steps, np.roll(steps, -1, axis=0)), first)
        self.tangents = np.stack([steps[first + 1], steps[last]], axis=1)
        self.low, self.high = (extreme.reduceat(self._points, first) for extreme in (np.minimum, np.maximum))

    @property
    def sheets(self) -> list[Sheet]:
        return self.atlas.sheets

    @cached_property
    def edges(self) -> list[MeshEdge]:
        return [MeshEdge(chain[0], chain[-1], self.vertices[chain]) for chain in self.chains]

    @cached_property
    def runs(self) -> Runs:
        loops = [loop for face in self.faces for loop in face.loops]
        edge, forward = np.array([run for loop in loops for run in loop], dtype=np.int64).T
        lengths = np.array([len(loop) for loop in loops])
        face = np.repeat(spread(np.array([len(face.loops) for face in self.faces]))[0], lengths)
        counts = np.bincount(face)
        return Runs(face, edge, forward.astype(bool), around(lengths, -1), starts_of(counts), counts)

    def at(self, edges: Indices, distances_mm: Array) -> Array:
        """The points so far along these edges, short of their ends."""
        at = self._distances[self._first[edges]] + distances_mm
        return np.column_stack([np.interp(at, self._distances, axis) for axis in self._points.T])


def turn(before: Array, after: Array) -> float:
    cosine = float(before @ after) / math.sqrt((before @ before) * (after @ after))
    return math.acos(min(1.0, max(-1.0, cosine)))


def between_two(tiling: Tiling, steps: Steps) -> tuple[Indices, Indices]:
    """The vertices that have just two links and are not the end of a line, and their neighbours."""
    ends = np.vstack([steps.links, steps.links[:, ::-1]])
    fixed = list(tiling.pinned)
    for cell in (cell for cell in tiling.cells if cell.embedded):
        met = Counter(vertex for pair in cell.links for vertex in pair)
        fixed += [vertex for vertex, times in met.items() if times == 1]
    ends = ends[(steps.degrees[ends[:, 0]] == 2) & ~np.isin(ends[:, 0], fixed)]
    ends = ends[np.argsort(ends[:, 0], kind="stable")]
    return ends[::2, 0], ends[:, 1].reshape(-1, 2)


def on_curves(tiling: Tiling, steps: Steps, size_mm: float, coarse: bool) -> Mask:
    """Which vertices an edge passes through, because they are neither junctions nor corners."""
    middle, others = between_two(tiling, steps)
    spokes = tiling.vertices[others] - tiling.vertices[middle, None]
    angle, (short, long) = angles(-spokes[:, 0], spokes[:, 1]), np.sort(norms(spokes), axis=1).T
    if coarse:
        sharp = (angle > KNUCKLE_RAD) | ((angle > ARC_RAD) & (short < ARC_FACET_SHARE * long))
        smooth = (angle < CORNER_RAD) & ~(sharp & (long > size_mm))
    else:
        smooth = (angle < IN_LINE_RAD) | ((angle < CORNER_RAD) & (short < size_mm))
    passing = np.zeros(len(tiling.vertices), dtype=bool)
    passing[middle[smooth]] = True
    return passing


def lay_out(tiling: Tiling, size_mm: float, coarse: bool = False) -> Layout:
    """Run links together into edges, so that the facets of a curve do not set the size of the elements."""
    steps, vertices = tiling.steps(), tiling.vertices
    passing = set(np.flatnonzero(on_curves(tiling, steps, size_mm, coarse)).tolist())
    for ring in (ring for cell in tiling.cells for ring in cell.rings if not passing.isdisjoint(ring)):
        stops = [vertex for vertex in ring if vertex not in passing]
        if len(stops) < 2:
            first = (stops or ring)[0]
            passing -= {first, ring[int(norms(vertices[ring] - vertices[first]).argmax())]}
    both_ways = np.vstack([steps.links, steps.links[:, ::-1]])
    pairs = both_ways[np.lexsort(both_ways.T[::-1])].tolist()
    beyond: dict[int, int] = defaultdict(
        int
    )  # The sum of a vertex's two neighbours, so that one gives the other.
    for a, b in pairs:
        if a in passing:
            beyond[a] += b

    chains: list[list[int]] = []
    leaving: dict[tuple[int, int], tuple[int, bool]] = {}
    for start, following in pairs:
        if start not in passing and (start, following) not in leaving:
            chain = [start, following]
            while chain[-1] in passing:
                chain.append(beyond[chain[-1]] - chain[-2])
            leaving[start, following] = (len(chains), True)
            leaving[chain[-1], chain[-2]] = (len(chains), False)
            chains.append(chain)

    faces = []
    for cell, polygon in zip(tiling.cells, tiling.polygons(), strict=True):
        loops = [[leaving[s] for s in pairwise([*ring, ring[0]]) if s in leaving] for ring in cell.rings]
        embedded = {leaving[s][0] for pair in cell.embedded for s in (pair, pair[::-1]) if s in leaving}
        faces.append(MeshFace(cell.sheet, polygon, loops, sorted(embedded)))
    return Layout(tiling.atlas, vertices, chains, faces)

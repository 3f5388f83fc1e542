"""Where the nodes of a block go: at the size asked for, and finer only where enough is gained.

Edges that face each other across four-sided faces form a chord, and share one number of elements. A chord can
run the length of a ship, so one awkward face may not refine it: that face is meshed freely instead.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from scantling_geometry.meshing.filling import TRIANGLE_SIDES, Plan, width_of
from scantling_geometry.meshing.layout import QUAD_SIDES, Layout
from scantling_geometry.meshing.ragged import angles, starts_of
from scantling_geometry.meshing.regions import Refinement, sizes_within
from scantling_geometry.triangles.mesh import dots
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.graph import components, spread

STRAIGHT_RAD, SHARPEST_TURN_RAD = math.radians(25), math.radians(160)
ARC_RAD = math.radians(26)  # The most that a curved edge turns from one element to the next.
BENT_RAD = math.radians(2)
LEAST_ARC_SAMPLES = 6
GREATEST_TAPER, GREATEST_LINKED_TAPER = 3.0, 1.6
LONGEST_STEP = 1.5  # Of the size, where the rest of a chord is shorter.
SMALLEST_ARC_STEP = 1 / 8  # Of the size.
USUAL_ASPECT, WORST_ASPECT = 5.0, 10.0
CORNER_GROWTH, STEP_AT_A_CORNER = 0.8, 2.5  # In a free face, away from a short edge and beside it.
LONG_CHORD = 12  # Edges.
STEP_BESIDE_A_HOLE, WIDEST_PIERCED = 2.2, 1.5  # In steps round the hole; in elements.
UNEVEN = 0.8  # A size that falls below this share is a change.
BALANCING_ROUNDS, UNTANGLING_ROUNDS = 8, 5
FIELD_SAMPLES = 4  # To the smallest element of a graded edge.


@dataclass(frozen=True)
class Fineness:
    """An edge may be `slack` of an element longer than its elements at `size_mm`.

    For the sake of their shape, elements may shrink to `least_mm`, or on a long chord to
    `least_on_chords_mm`, if `quorum` of a chord's edges ask for it. With none, even the smallest bracket is
    made of quadrilaterals.
    """

    size_mm: float
    slack: float
    least_mm: float
    least_on_chords_mm: float
    quorum: float
    regions: Sequence[Refinement] = ()


def plan_block(layout: Layout, fineness: Fineness) -> Plan:
    planner = _Planner(layout, fineness)
    planner.shape_grids()
    planner.balance()
    planner.grade_free_faces()
    planner.balance()
    planner.untangle()
    planner.make_even()
    return planner.plan()


def _four_sided(layout: Layout) -> tuple[Indices, Indices]:
    """The runs at which each such face's sides begin, and every run's side: 4 × row + 0 to 3, or −1."""
    runs = layout.runs
    ways = np.where(
        runs.forward[:, None, None], layout.tangents[runs.edge], -layout.tangents[runs.edge, ::-1]
    )
    arriving, leaving = ways[runs.before, 1], ways[:, 0]
    points = layout.vertices[layout.ends[runs.edge, 1 - runs.forward]]
    normals = layout.atlas.normals_at(layout.sheet_of[runs.face], points)
    turns = np.arctan2(dots(np.cross(arriving, leaving), normals), dots(arriving, leaving))
    corner = np.abs(turns) > STRAIGHT_RAD
    awkward = corner & ((turns < 0) | (turns > SHARPEST_TURN_RAD))
    plain = np.array([len(face.loops) == 1 and not face.embedded for face in layout.faces])
    plain &= (np.bincount(runs.face, corner) == QUAD_SIDES) & (np.bincount(runs.face, awkward) == 0)
    corner &= plain[runs.face]
    row = (np.cumsum(plain) - 1)[runs.face]
    side = np.where(plain[runs.face], QUAD_SIDES * row + (np.cumsum(corner) - 1) % QUAD_SIDES, -1)
    return np.flatnonzero(corner).reshape(-1, QUAD_SIDES), side


class _Planner:
    def __init__(self, layout: Layout, fineness: Fineness) -> None:
        self.layout, self.fineness, self.lengths = layout, fineness, layout.lengths
        self.corners, side = _four_sided(layout)
        self.grid_faces = layout.runs.face[self.corners[:, 0]]
        # The runs of four-sided faces: the side and the edge of each.
        self.rows = np.flatnonzero(side >= 0)
        self.side, self.edge = side[self.rows], layout.runs.edge[self.rows]
        size, regions = fineness.size_mm, fineness.regions
        self.edge_sizes = sizes_within(regions, layout.low, layout.high, size)
        low, high = layout.low[layout.runs.edge], layout.high[layout.runs.edge]
        boxes = np.minimum.reduceat(low, layout.runs.first), np.maximum.reduceat(high, layout.runs.first)
        self.face_sizes = sizes_within(regions, *boxes, size)
        refined = self.edge_sizes < np.minimum(UNEVEN * size, self.lengths)

        sides = self._by_side(self.lengths[self.edge])
        tapers = np.maximum(sides[:, :2] / sides[:, 2:], sides[:, 2:] / sides[:, :2])
        finest = np.minimum.reduceat(self.edge_sizes[layout.runs.edge], layout.runs.first)
        self.fit = (tapers.max(axis=1) < GREATEST_TAPER) & (self.face_sizes > UNEVEN * finest)[
            self.grid_faces
        ]
        self.chord = components(len(self.lengths), self._facing_edges(refined))
        self.members = np.bincount(self.chord)
        self.shortest = np.full(len(self.members), np.inf)
        np.minimum.at(self.shortest, self.chord, self.lengths)
        self.least = np.full(len(self.members), fineness.least_mm)
        np.minimum.at(self.least, self.chord, self.edge_sizes * fineness.least_mm / size)
        long = (self.members > LONG_CHORD) & (self.least == fineness.least_mm)
        self.least[long] = fineness.least_on_chords_mm
        mean = np.bincount(self.chord, self.lengths) / self.members
        self.chord_counts = np.maximum(np.ceil(mean / size - fineness.slack), 1).astype(np.int64)
        everything = np.arange(len(self.lengths))
        self._demand(everything, self.lengths / (LONGEST_STEP * size))
        self.curved = np.flatnonzero(layout.turns > ARC_RAD / 2)
        arcs = np.minimum(
            self._turns(self.curved) / ARC_RAD, self.lengths[self.curved] / (SMALLEST_ARC_STEP * size)
        )
        self._demand(self.curved, np.maximum(arcs - fineness.slack, 2.0 * (layout.turns[self.curved] > 2)))
        self.graded: dict[int, tuple[Array, Array]] = {}
        self._grade(np.flatnonzero(refined), np.full(len(layout.vertices), size))

    @property
    def counts(self) -> Indices:
        return self.chord_counts[self.chord]

    @property
    def steps(self) -> Array:
        return self.lengths / self.counts

    def _by_side(self, values: Array | Indices) -> Array:
        return (
            np.bincount(self.side, values, minlength=self.corners.size).reshape(-1, QUAD_SIDES).astype(float)
        )

    def _excess(self) -> Array:
        """How many more elements each side has than the one that faces it."""
        totals = self._by_side(self.counts[self.edge])
        return np.asarray(totals - np.roll(totals, 2, axis=1))

    @property
    def is_grid(self) -> Mask:
        grid = np.zeros(len(self.layout.faces), dtype=bool)
        grid[self.grid_faces] = self.fit & ~self._excess().any(axis=1)
        return grid

    def _facing_edges(self, refined: Mask) -> Indices:
        """Pairs of edges on opposite sides that are divided alike."""
        runs, number = self.layout.runs, self._by_side(np.ones(len(self.side))).astype(np.int64)
        grid, way = np.nonzero((number[:, :2] == number[:, 2:]) & self.fit[:, None])
        pair, place = spread(number[grid, way])
        face = self.grid_faces[grid[pair]]
        first, count = runs.first[face], runs.counts[face]
        near = self.corners[grid, way][pair] + place
        far = self.corners[grid, (way + 3) % QUAD_SIDES][pair] - 1 - place
        edges: Indices = runs.edge[first + (np.array([near, far], np.int64) - first) % count].T
        lengths = self.lengths[edges]
        unlike = lengths.max(axis=1) > GREATEST_LINKED_TAPER * lengths.min(axis=1)
        alike = np.bincount(pair, unlike, minlength=len(grid)) == 0
        return np.asarray(edges[alike[pair] & ~refined[edges].any(axis=1)])

    def _turns(self, edges: Indices) -> Array:
        """How far edges turn, seen from far enough away not to notice their facets."""
        counts = np.ceil(QUAD_SIDES * self.lengths[edges] / self.fineness.size_mm).astype(np.int64)
        counts = np.maximum(counts, LEAST_ARC_SAMPLES)
        row, place = spread(counts - 1)
        at = (place[:, None] + np.arange(3)) / counts[row, None]
        at = at.clip(1e-6, 1 - 1e-6) * self.lengths[edges[row], None]
        before, here, after = (self.layout.at(edges[row], column) for column in at.T)
        return (
            np.bincount(row, angles(here - before, after - here), minlength=len(edges))
            * counts
            / (counts - 1)
        )

    def _demand(self, edges: Indices, elements: Array | Indices) -> None:
        np.maximum.at(self.chord_counts, self.chord[edges], np.ceil(elements - 1e-6).astype(np.int64))

    def _ask(self, edges: Indices, steps: Array, quorum: float) -> None:
        """Give each chord the finest division that enough of its edges want."""
        wanted = np.zeros(len(self.lengths))
        most = np.floor(self.lengths[edges] / self.least[self.chord[edges]] + self.fineness.slack)
        np.maximum.at(wanted, edges, np.minimum(self.lengths[edges] / steps, most))
        order = np.lexsort([-wanted, self.chord])
        deciding = order[starts_of(self.members) + (quorum * self.members).astype(np.int64)]
        self._demand(deciding, wanted[deciding])

    def shape_grids(self) -> None:
        for _ in range(2):
            finest: Array = np.full(self.corners.size, np.inf)
            np.minimum.at(finest, self.side, self.steps[self.edge])
            finest = finest.reshape(-1, QUAD_SIDES)
            across = np.minimum(np.roll(finest, 1, axis=1), np.roll(finest, -1, axis=1)).ravel()[self.side]
            self._ask(self.edge, USUAL_ASPECT * across, self.fineness.quorum)
            self._ask(self.edge, WORST_ASPECT * across, 0.0)

    def _can_take_one(self) -> Mask:
        return np.asarray(self.shortest / (self.chord_counts + 1) >= UNEVEN * self.least)

    def _unopposed(self) -> Mask:
        """Which runs have no edge of their chord on the opposite side."""
        chord = self.chord[self.edge]
        opposite = self.side - self.side % QUAD_SIDES + (self.side + 2) % QUAD_SIDES
        return ~np.isin(self.side * len(self.members) + chord, opposite * len(self.members) + chord)

    def balance(self) -> None:
        """Add elements to the side of a four-sided face that has fewer than its opposite."""
        chord = self.chord[self.edge]
        helps = self._unopposed() & self.fit[self.side // QUAD_SIDES]
        for _ in range(BALANCING_ROUNDS):
            excess = self._excess().ravel()[self.side]
            steps = self.steps[self.edge]
            # Towards a refined region the sides are meant to differ.
            near = self.edge_sizes[self.edge] >= self.fineness.size_mm
            rows = np.flatnonzero(
                helps & (excess < 0) & (near | (excess >= -1)) & self._can_take_one()[chord]
            )
            votes = np.bincount(chord[rows], minlength=len(self.members))
            rows = rows[(votes >= self.fineness.quorum * self.members)[chord[rows]]]
            if not len(rows):
                return
            rows = rows[np.argsort(-steps[rows], kind="stable")]
            self.chord_counts[chord[rows[np.unique(self.side[rows], return_index=True)[1]]]] += 1

    def _free_edges(self) -> tuple[Indices, Indices]:
        """Each edge of each face that is no grid, and that face."""
        runs, free = self.layout.runs, ~self.is_grid
        embedded = [
            (edge, k) for k in np.flatnonzero(free).tolist() for edge in self.layout.faces[k].embedded
        ]
        rows = np.column_stack([runs.edge, runs.face])[free[runs.face]]
        edges, faces = np.vstack([rows, np.array(embedded, np.int64).reshape(-1, 2)]).T
        return edges, faces

    def grade_free_faces(self) -> None:
        """Elements grow gradually from a short edge, and are not much longer than their face is wide."""
        layout, fineness = self.layout, self.fineness
        edges, faces = self._free_edges()
        widths = width_of(np.array([face.polygon for face in layout.faces]))
        self._ask(edges, USUAL_ASPECT * widths[faces] / 2, fineness.quorum)
        finest = np.full(len(widths), np.inf)
        np.minimum.at(finest, faces, self.steps[edges])
        pierced = np.array([len(face.loops) > 1 for face in layout.faces]) & (
            widths < WIDEST_PIERCED * fineness.size_mm
        )
        self._ask(edges[pierced[faces]], STEP_BESIDE_A_HOLE * finest[faces[pierced[faces]]], fineness.quorum)
        sizes = np.full(len(layout.vertices), fineness.size_mm)
        np.minimum.at(sizes, layout.ends[edges], STEP_AT_A_CORNER * self.steps[edges, None])
        beside = sizes[layout.ends[edges]].min(axis=1)
        self._ask(edges, beside * USUAL_ASPECT / STEP_AT_A_CORNER, fineness.quorum)
        self._ask(edges, beside * WORST_ASPECT / STEP_AT_A_CORNER, 0.0)
        in_grid = np.isin(edges, layout.runs.edge[self.is_grid[layout.runs.face]])
        self._grade(
            np.unique(edges[~in_grid & (beside < self.steps[edges] / 2)]),
            np.maximum(sizes, fineness.least_mm / 2),
        )

    def _grade(self, edges: Indices, at_vertices: Array) -> None:
        """Space the nodes of these edges by the regions, and by the sizes at their ends."""
        ends, lengths = at_vertices[self.layout.ends[edges]], self.lengths[edges]
        finest = np.minimum(ends.min(axis=1), self.edge_sizes[edges])
        counts = np.ceil(FIELD_SAMPLES * lengths / finest).astype(np.int64)
        row, place = spread(counts)
        step = (lengths / counts)[row]
        at = (place + 0.5) * step
        points = self.layout.at(edges[row], at)
        sizes = sizes_within(self.fineness.regions, points, points, self.fineness.size_mm)
        from_ends = ends[row] + CORNER_GROWTH * np.column_stack([at, lengths[row] - at])
        sizes = np.minimum(np.minimum(sizes, from_ends.min(axis=1)), self.steps[edges[row]])
        elements = np.append(0.0, np.cumsum(step / sizes))
        for edge, start, count in zip(
            edges.tolist(), starts_of(counts).tolist(), counts.tolist(), strict=True
        ):
            own = elements[start : start + count + 1] - elements[start]
            self.graded[edge] = own, np.linspace(0, self.lengths[edge], count + 1)
        needed = np.bincount(row, step / sizes, minlength=len(edges)).astype(np.float64)
        self._demand(edges, needed - self.fineness.slack)

    def _stations(self, edge: int) -> Array:
        count = int(self.chord_counts[self.chord[edge]])
        if edge not in self.graded:
            return np.linspace(0, self.lengths[edge], count + 1)
        elements, distances = self.graded[edge]
        return np.asarray(np.interp(np.linspace(0, elements[-1], count + 1), elements, distances))

    def untangle(self) -> None:
        """Divide a curved edge more finely where its chords would cut across another edge of the face."""
        layout = self.layout
        bent = np.array([len(chain) > 2 for chain in layout.chains]) & (layout.turns > BENT_RAD)
        curved = np.unique(layout.runs.face[bent[layout.runs.edge]])
        faces: list[int] = curved[~self.is_grid[curved]].tolist()
        for _ in range(UNTANGLING_ROUNDS):
            faces = [number for number in faces if self._tangled(number)]
            edges = np.array([e for number in faces for e in layout.faces[number].edges if bent[e]], np.int64)
            self._demand(edges, 2 * self.counts[edges])

    def _tangled(self, number: int) -> bool:
        layout, face = self.layout, self.layout.faces[number]
        lines = {}
        for edge in face.edges:
            inner = self._stations(edge)[1:-1]
            start, end = layout.vertices[layout.ends[edge]]
            lines[edge] = np.vstack([start, layout.at(np.full(len(inner), edge), inner), end])
        rings = [
            np.vstack([lines[e][:-1] if forward else lines[e][:0:-1] for e, forward in loop])
            for loop in face.loops
        ]
        if min(map(len, rings)) <= 2:
            return True
        flat = layout.sheets[face.sheet].flat
        shape = shapely.Polygon(flat(rings[0]), [flat(ring) for ring in rings[1:]])
        if not (shape.is_valid and shape.exterior.is_ccw):
            return True
        return not all(shape.buffer(0.01).covers(shapely.LineString(flat(lines[e]))) for e in face.embedded)

    def make_even(self) -> None:
        """Only a face with an even number of sides can be all quadrilaterals."""
        runs, grid = self.layout.runs, self.is_grid
        # A triangle takes three quadrilaterals once every side is halved. Halving one side gains nothing.
        three = np.bincount(runs.face, self.counts[runs.edge]) == TRIANGLE_SIDES
        if not self.fineness.quorum:
            edges = runs.edge[(runs.counts == TRIANGLE_SIDES)[runs.face]]
            self._demand(edges, self.counts[edges] + self.counts[edges] % 2)
            grid = self.is_grid
        free = np.flatnonzero(~(grid | three)[runs.face])
        odd: dict[int, list[int]] = defaultdict(list)  # The chords that a face meets an odd number of times.
        met = Counter(zip(runs.face[free].tolist(), self.chord[runs.edge[free]].tolist(), strict=True))
        for (face, chord), times in met.items():
            if times % 2:
                odd[face].append(chord)
        # A chord must not upset the balance of a grid.
        open_ = self._can_take_one()
        open_[self.chord[self.edge[self._unopposed() & grid[self.grid_faces[self.side // QUAD_SIDES]]]]] = (
            False
        )
        counts = self.chord_counts
        votes = Counter(chord for chords in odd.values() if counts[chords].sum() % 2 for chord in chords)
        for face in sorted(odd, key=lambda face: self.layout.faces[face].polygon.area):
            if counts[odd[face]].sum() % 2:
                choice = [
                    c for c in odd[face] if open_[c] and votes[c] >= self.fineness.quorum * self.members[c]
                ]
                if not choice:
                    continue
                counts[
                    max(choice, key=lambda c: self.shortest[c] / (counts[c] + 1) / math.sqrt(self.members[c]))
                ] += 1
            open_[odd[face]] = False

    def plan(self) -> Plan:
        runs, grid, counts = self.layout.runs, self.is_grid, self.counts
        kept = grid[self.grid_faces]
        sides = self._by_side(counts[self.edge])[kept]
        areas = shapely.area(np.array([face.polygon for face in self.layout.faces]))
        girths = np.bincount(runs.face, self.lengths[runs.edge])
        around = np.bincount(runs.face, counts[runs.edge])
        elements = sides[:, 0] @ sides[:, 1] + (areas * (around / girths) ** 2 + around / 2)[~grid].sum()
        stations = {edge: self._stations(edge) for edge in self.graded}
        sizes = np.full(len(grid), self.fineness.size_mm)
        return Plan(
            counts, stations, self.corners[kept], sizes, round(elements), self.fineness.regions, coarse=True
        )

"""The mid-surfaces of a stretch of a model, their welds, and the walls among them."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from scantling_geometry.bulkhead.boundary import Closure, find_boundaries
from scantling_geometry.bulkhead.stations import WallStation
from scantling_geometry.bulkhead.surroundings import SHORTEST_HULL_MM
from scantling_geometry.bulkhead.weldment import Weldment
from scantling_geometry.model import Model
from scantling_geometry.structure.bars import BarFinder
from scantling_geometry.structure.build import in_range, surfaces_of
from scantling_geometry.structure.edges import Borders, Targets
from scantling_geometry.structure.meetings import welds_of
from scantling_geometry.structure.members import plates_and_bars
from scantling_geometry.structure.options import StructureOptions
from scantling_geometry.structure.pieces import Piece, frames_of
from scantling_geometry.structure.welding import gap_between
from scantling_solver.errors import InputError
from scantling_solver.graph import groups
from scantling_solver.structure.records import Remark, ring_area


@dataclass(frozen=True, eq=False)
class Survey:
    """The `body` of each piece is the number of its member. `gaps` are those closed between two members."""

    remarks: Sequence[Remark]
    gaps: Sequence[tuple[int, int, float]]
    weldment: Weldment
    walls: list[Closure]

    @classmethod
    def of(cls, model: Model, options: StructureOptions, longitudinal: bool = False) -> Survey | None:
        """None if there is no wall at all."""
        try:
            found = surfaces_of(model, options)
        except InputError as error:
            if getattr(error.args[0], "code", "") in ("pairing.no_plates", "pairing.nothing_selected"):
                return None
            raise
        pieces, borders = found.pieces, Borders(found.pieces)
        welds = welds_of(borders, Targets(borders))
        finder = BarFinder(borders, welds)
        plates, bars = plates_and_bars(finder, welds, model.parts, found.ledger, weld_covers=False)
        members = [*([plate] for plate in plates), *([bar.web, *bar.flanges] for bar in bars)]
        if not members:
            return None
        member_of = {piece: member for member, own in enumerate(members) for piece in own}
        gaps = [
            (member_of[a], member_of[b], gap)
            for a, b in (welds.pairs.tolist() if found.gaps else ())
            if a in member_of and b in member_of and (gap := gap_between(pieces[a], pieces[b], found.gaps))
        ]
        weldment = Weldment.of(_as_members(borders, members))
        walls = find_boundaries(weldment)
        if longitudinal and np.ptp(across := model.bounds[:, 0]) > 2 * SHORTEST_HULL_MM:
            # The sides of a hull close it too.
            inner = [w for w in walls if abs(np.subtract.outer(w.x_mm, across)).min() > SHORTEST_HULL_MM / 2]
            walls = inner if len(walls) > 1 else walls
        remarks = in_range(found.ledger.remarks, pieces, model, options)
        return cls(remarks, gaps, weldment, walls) if walls else None

    def stations(self) -> tuple[WallStation, ...]:
        return tuple(WallStation.of(self.weldment, wall) for wall in self.walls)

    def widest_gap_mm(self, pieces: Collection[Piece]) -> float:
        members = {piece.body for piece in pieces}
        return max((gap for a, b, gap in self.gaps if a in members and b in members), default=0.0)


def _as_members(borders: Borders, members: Sequence[Sequence[int]]) -> list[Piece]:
    """The pieces member by member, with no trace of how they were moved or mirrored into place."""
    firsts, counts = borders.ring_firsts[:-1], np.diff(borders.ring_firsts)
    rings = [(own, firsts[own, None] + np.arange(counts[own[0]])) for own in groups(counts)]
    normals, points = np.zeros((len(counts), 3)), np.zeros((len(borders.starts), 2))
    for own, edges in rings:
        vectors = ring_area(borders.starts[edges])
        normals[own] = vectors / np.maximum(np.sqrt(np.vecdot(vectors, vectors)), 1e-300)[:, None]
    outlines = borders.firsts[:-1]
    frames = frames_of(normals[borders.ring[outlines]], borders.starts[outlines])
    for own, edges in rings:
        frame = frames[borders.piece[firsts[own]]]
        points[edges] = (borders.starts[edges] - frame[:, :1]) @ frame[:, 1:3].swapaxes(1, 2)
    shapes = np.full(len(frames), None, object)
    shapely.polygons(
        shapely.linearrings(points, indices=borders.ring), indices=borders.piece[firsts], out=shapes
    )
    found = []
    for member, numbers in enumerate(members):
        for number in numbers:
            piece = borders.pieces[number]
            placed = {"frame": frames[number], "polygon": shapes[number]} if piece.flat else {}
            found.append(piece.but(body=member, reach_mm=0.0, shift_mm=0.0, **placed))
    return found

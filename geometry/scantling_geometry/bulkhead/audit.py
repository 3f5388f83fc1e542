"""What of the model is not in the bulkhead that was found: loose members, open seams and steel left over."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import shapely

from scantling_geometry.bulkhead.boundary import ACROSS, Closure
from scantling_geometry.bulkhead.surroundings import Surroundings
from scantling_geometry.bulkhead.weldment import breadth_of, facing, points_of
from scantling_geometry.model import Label, Model
from scantling_geometry.structure.contacts import Contacts, butts, tees
from scantling_geometry.structure.edges import Borders, Targets
from scantling_geometry.structure.meetings import NEAR_MISS_MM
from scantling_geometry.structure.pieces import Piece
from scantling_geometry.structure.proximity import box_pairs, boxes_of
from scantling_geometry.tolerances import WELD_GAP_MM, WELDED_MM, WIDEST_WELD_MM
from scantling_geometry.weight.steel import weigh
from scantling_solver.errors import InputError
from scantling_solver.notes import say
from scantling_solver.structure.records import M3_PER_MM3, Metal, Position, Remark

SHORTEST_LOOSE_MM = 300.0
LOOSE_SHARE = 0.3  # Of a member's girth: what runs along the plating.
LIGHTEST_KG = 2.0  # Less is the wedge that a slanting cut leaves at a plate's edge.
NOT_MODELLED = ("solid", "unpaired", "pad")


@dataclass(frozen=True)
class StraySteel:
    part: str
    position_mm: Position
    volume_mm3: float


@dataclass(frozen=True)
class SteelAudit:
    """`cad_mm3` is the bulkhead's steel as drawn, with overlaps counted once, and includes the leftovers."""

    cad_mm3: float
    leftovers: tuple[StraySteel, ...] = ()

    @property
    def leftover_mm3(self) -> float:
        return sum(each.volume_mm3 for each in self.leftovers)


def _misses(borders: Borders, contacts: Contacts, skin: int) -> Iterator[tuple[Piece, float, float]]:
    """Each piece that has edges near the first `skin` pieces, with their length and the gap."""
    contacts = contacts[(contacts.other < skin) & (borders.piece[contacts.edge] >= skin) & (contacts.gap > 0)]
    own = borders.piece[contacts.edge]
    for number in np.unique(own).tolist():
        rows = contacts[own == number]
        yield borders.pieces[number], float(rows.lengths(borders).sum()), float(np.median(rows.gap))


def refuse_loose(around: Surroundings, model: Model, others: Sequence[Closure]) -> None:
    """Raises InputError for a member or plate that stops just short of the plating, or that nothing holds."""
    weldment, skin = around.weldment, list(around.skin)

    def refuse(piece: Piece, code: str, **values: float) -> None:
        name = model.parts[piece.part].label.name
        why, at = say(code, **values), [round(value) for value in piece.position_mm]
        part = say("wall.part", name=name) if name else ""
        raise InputError(say("wall.loose", part=part, position_mm=at, why=why))

    welded = {*skin, *weldment.neighbours(skin), *around.lining}
    borders = Borders(
        skin + [piece for piece in weldment.near(skin, 2 * NEAR_MISS_MM) if piece not in welded]
    )
    for piece, length, gap in _misses(
        borders, tees(borders, Targets(borders), NEAR_MISS_MM, welded=True), len(skin)
    ):
        if length > max(SHORTEST_LOOSE_MM, LOOSE_SHARE * piece.girth_mm) and facing(piece) < 1 - ACROSS / 2:
            refuse(piece, "wall.clear_of_plating", gap_mm=round(gap, 1), widest_mm=WELD_GAP_MM)
    for piece, length, gap in _misses(borders, butts(borders, NEAR_MISS_MM), len(skin)):
        # Strakes above and below a deck are its thickness apart.
        on_a_deck = not around.inner.isdisjoint(weldment.touches[piece])
        if min(length, breadth_of(piece)) > SHORTEST_LOOSE_MM and gap > WIDEST_WELD_MM and not on_a_deck:
            refuse(piece, "wall.open_seam", gap_mm=round(gap, 1), widest_mm=WIDEST_WELD_MM)
    walls = {skin[0], *(wall.plates[0] for wall in others)}
    for cluster in weldment.clusters(weldment.pieces) if not around.hull else ():
        if walls.isdisjoint(cluster):
            refuse(max(cluster, key=lambda piece: piece.volume_mm3), "wall.touches_nothing")


def audit_of(
    around: Surroundings,
    shapes: dict[Piece, Piece],
    model: Model,
    remarks: Sequence[Remark],
    others: Sequence[Closure],
    mirrored: bool,
) -> SteelAudit:
    """A part that is partly hull, or mirrored, counts by its mid-surfaces. The rest are weighed as drawn."""
    leftovers = tuple(_leftovers(around, model, remarks, others))
    volumes: dict[int, float] = defaultdict(float)
    for piece, shape in shapes.items():
        volumes[piece.part] += shape.volume_mm3
    shared = {piece.part for piece in around.weldment.pieces if mirrored or piece not in shapes}
    shared |= {r.parts[0] for r in remarks if r.reason in (*NOT_MODELLED, "pipe", "doubler")}
    shared |= {part for r in remarks if r.reason == "doubler" for part in r.parts}
    drawn = sum(volumes.values())
    if whole := sorted(volumes.keys() - shared):
        parts = tuple(replace(model.parts[number], label=Label()) for number in whole)
        with suppress(InputError):  # Some part has no volume to weigh.
            cubic_metres = weigh(replace(model, parts=parts), density_kg_m3=1e3, half=False).mass_t
            drawn += cubic_metres / M3_PER_MM3 - sum(volumes[number] for number in whole)
    return SteelAudit(drawn + sum(each.volume_mm3 for each in leftovers), leftovers)


def _leftovers(
    around: Surroundings, model: Model, remarks: Sequence[Remark], others: Sequence[Closure]
) -> Iterator[StraySteel]:
    """What is no plate but touches the bulkhead, and plates near it that are joined to nothing."""
    weldment, own = around.weldment, (*around.skin, *around.attached)
    boxes = np.vstack([boxes_of(piece.points[None], piece.thickness_mm / 2 + WELDED_MM) for piece in own])
    x, room = points_of(around.skin)[:, 0], around.cover.buffer(-WIDEST_WELD_MM)

    def is_near(point: Position) -> bool:
        within = x.min() - around.reach_mm < point[0] < x.max() + around.reach_mm
        return not around.lining or bool(within and shapely.contains_xy(room, point[1], point[2]))

    hull = {piece.part for piece in around.hull}
    for remark in remarks:
        part, in_hull = model.parts[remark.parts[0]], remark.parts[0] in hull
        matters = remark.reason in NOT_MODELLED and remark.mass_kg > LIGHTEST_KG and not in_hull
        if (
            matters
            and is_near(remark.position_mm)
            and len(box_pairs(boxes_of(part.vertices[None]), boxes)[0])
        ):
            density = part.label.density_kg_m3 or Metal().density_kg_m3
            yield StraySteel(part.label.name, remark.position_mm, remark.mass_kg / density / M3_PER_MM3)
    walls = {around.skin[0], *(wall.plates[0] for wall in others)}
    for cluster in weldment.clusters(weldment.pieces):
        largest = max(cluster, key=lambda piece: piece.volume_mm3)
        if walls.isdisjoint(cluster) and is_near(largest.position_mm):
            name, volume = model.parts[largest.part].label.name, sum(piece.volume_mm3 for piece in cluster)
            yield StraySteel(name, largest.position_mm, volume)

"""What turns out, once the joints are known, to be no structure."""

from collections.abc import Sequence

import numpy as np

from scantling_geometry.model import Part
from scantling_geometry.structure.edges import Borders
from scantling_geometry.structure.ledger import Ledger
from scantling_geometry.structure.meetings import Welds
from scantling_geometry.structure.proximity import box_pairs, boxes_of
from scantling_geometry.tolerances import WELDED_MM
from scantling_solver.arrays import Array
from scantling_solver.graph import components, groups

_HEAVIEST_OUTFIT = 0.02  # Of the whole.
_SEATED = 0.3  # Of the girth at each end of a pillar.


def outfit_among(borders: Borders, meetings: Welds, parts: Sequence[Part], ledger: Ledger) -> set[int]:
    """Upright tubes that are no pillars, and light pieces that hang only on what is left out."""
    pieces, found = borders.pieces, set()
    tubes = np.flatnonzero([piece.tube for piece in pieces])
    for own in (tubes[rows] for rows in groups(borders.body[tubes])):
        if not _is_pillar(borders, meetings, own.tolist()):
            found.update(own.tolist())
            volume = sum(pieces[number].volume_mm3 for number in own)
            ledger.add("left_out", "pipe", [pieces[own[0]].part], pieces[own[0]].position_mm, volume)

    gone = {remark.parts[0] for remark in ledger.remarks if remark.reason in ("pipe", "solid")}
    pairs = meetings.pairs[~np.isin(meetings.pairs, list(found)).any(axis=1)]
    group, volumes = components(len(pieces), pairs), borders.area * borders.thickness
    light = np.bincount(group, volumes) < _HEAVIEST_OUTFIT * volumes.sum()
    loose = np.array([number for number in np.flatnonzero(light[group]) if number not in found], np.int64)
    if gone and len(loose):
        own_parts = [parts[pieces[number].part] for number in loose]
        held = loose[box_pairs(_boxes(own_parts), _boxes([parts[number] for number in gone]))[0]]
        for number in loose[np.isin(group[loose], group[held])].tolist():
            if pieces[number].part not in gone:
                ledger.whole("left_out", "outfit", pieces[number])
                found.add(number)
    return found


def _boxes(parts: Sequence[Part]) -> Array:
    return np.vstack([boxes_of(part.vertices[None], WELDED_MM / 2) for part in parts])


def _is_pillar(borders: Borders, meetings: Welds, own: list[int]) -> bool:
    """Whether both ends of the tube stand on other members."""
    seats = meetings.tees[
        np.isin(borders.piece[meetings.tees.edge], own) & ~np.isin(meetings.tees.other, own)
    ]
    heights = np.concatenate([borders.pieces[number].points[:, 2] for number in own])
    upper = borders.starts[seats.edge, 2] > (heights.min() + heights.max()) / 2
    girth = borders.area[own].sum() / np.ptp(heights)
    lengths = seats.lengths(borders)
    return bool(min(lengths[upper].sum(), lengths[~upper].sum()) > _SEATED * girth)

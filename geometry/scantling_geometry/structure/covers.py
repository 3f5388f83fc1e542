"""Hatch covers, which only rest on their coamings, however closely they are drawn."""

import numpy as np
import shapely

from scantling_geometry.structure.edges import Borders
from scantling_geometry.structure.ledger import Ledger
from scantling_geometry.structure.meetings import Welds
from scantling_geometry.structure.pieces import Piece
from scantling_geometry.triangles import mesh
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.graph import components, groups

WELDED_COVER = "welded_cover"
_LEVEL_COS = 0.95
_WIDEST_SEAT_MM = 800.0  # A trunk or a house stands on a deck, which is wider than a coaming's top.
_SEATED_MM = 30.0
_SMALLEST_MM2, _DEEPEST_MM = 2e6, 2000.0
_WIDEST = 0.92  # Of the structure's breadth. Anything wider is a deck.
_CLEAR_BELOW_MM, _MOST_DECKED = 2000.0, 0.3


def _plan(pieces: list[Piece]) -> shapely.Geometry:
    flat = (piece for piece in pieces if piece.polygon is not None)
    plans = [
        shapely.transform(piece.polygon, lambda points, f=piece.frame: (f[0] + points @ f[1:3])[:, :2])
        for piece in flat
    ]
    return shapely.union_all(shapely.make_valid(plans))


def covers_among(borders: Borders, meetings: Welds, ledger: Ledger, *, weld: bool) -> set[int]:
    """Low assemblies that span an opening. Those seated on narrow level plates may be `weld`ed."""
    pieces, count, found = borders.pieces, len(borders.pieces), set[int]()
    low, high = mesh.ranges(borders.piece, borders.starts, borders.starts, count)
    level = borders.flat & (np.abs(borders.frames[:, 3, 2]) > _LEVEL_COS)
    pairs, tees = meetings.pairs, meetings.tees
    rests = level[tees.other] & (borders.outward[tees.edge, 2] < -_LEVEL_COS)
    seats = np.unique(tees.other[rests & (borders.width[tees.other] < _WIDEST_SEAT_MM)])
    # Only the uppermost seats can be coamings.
    seats = seats[high[seats, 2] > np.median(high[level, 2]) - _DEEPEST_MM] if len(seats) else seats
    for z in np.unique(high[seats, 2].round()).tolist():
        above = (low[:, 2] > z - _SEATED_MM) & (high[:, 2] > z + _SEATED_MM)
        labels = components(count, pairs[above[pairs].all(axis=1)])
        leaving = pairs[above[pairs].sum(axis=1) == 1]
        inner, outer = np.where(above[leaving[:, :1]], leaving, leaving[:, ::-1]).T
        seated = np.setdiff1d(
            labels[inner[np.isin(outer, seats)]], labels[inner[high[outer, 2] > z + _SEATED_MM]]
        )
        on_decks = labels[inner[level[outer] & ~np.isin(outer, seats)]]
        chosen = np.flatnonzero(above & np.isin(labels, np.setdiff1d(seated, on_decks)))
        for own in (chosen[rows] for rows in groups(labels[chosen])):
            if _spans_an_opening(borders, own, z, level, (low, high)):
                found.update(own.tolist())
    if weld:
        for number in sorted(found):
            ledger.whole("simplified", WELDED_COVER, pieces[number])
        found.clear()
    rest = np.setdiff1d(np.arange(count), list(found))
    labels = components(count, pairs[np.isin(pairs, rest).all(axis=1)])
    apart = sorted((rest[rows] for rows in groups(labels[rest])), key=lambda own: -borders.area[own].sum())
    for own in apart[1:]:
        # One that is drawn on its seals touches nothing.
        if level.any() and low[own, 2].min() > np.median(high[level, 2]):
            over = np.setdiff1d(np.flatnonzero(level & (low[:, 2] > high[own, 2].max())), own)
            open_above = not _plan([pieces[n] for n in over]).intersects(_plan([pieces[n] for n in own]))
            if open_above and _spans_an_opening(borders, own, low[own, 2].min(), level, (low, high)):
                found.update(own.tolist())
    covers = list(found)
    for own in apart[1:] if covers else ():
        # The flanges of a cover's girders may hang below its seat.
        below, above = low[own].min(axis=0) - _SEATED_MM, high[own].max(axis=0) + _SEATED_MM
        beside = ((low[covers] < above) & (high[covers] > below)).all(axis=1).any()
        if beside and borders.area[own].sum() < _SMALLEST_MM2:
            found.update(own.tolist())
    for number in sorted(found):
        ledger.whole("left_out", "cover", pieces[number])
    return found


def _spans_an_opening(
    borders: Borders, own: Indices, z_mm: float, level: Mask, box: tuple[Array, Array]
) -> bool:
    pieces, (low, high) = borders.pieces, box
    top = _plan([pieces[number] for number in own[level[own]]])
    size = high[own].max(axis=0) - low[own].min(axis=0)
    if top.area < _SMALLEST_MM2 or size[2] > _DEEPEST_MM or size[1] > _WIDEST * np.ptp(borders.starts[:, 1]):
        return False
    under = level & (high[:, 2] < z_mm + _SEATED_MM) & (high[:, 2] > z_mm - _CLEAR_BELOW_MM)
    decked = _plan([pieces[number] for number in np.setdiff1d(np.flatnonzero(under), own).tolist()])
    return bool(top.intersection(decked).area < _MOST_DECKED * top.area)

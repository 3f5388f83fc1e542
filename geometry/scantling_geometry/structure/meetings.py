"""Where the welded pieces meet, and where they only come close."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from scantling_geometry.structure.contacts import Contacts, butts, meeting_mm, tees
from scantling_geometry.structure.edges import Borders, Targets
from scantling_geometry.structure.ledger import Ledger
from scantling_geometry.structure.proximity import (
    among,
    box_pairs,
    least_of_each,
    merged_spans,
    norm,
    runs,
    sums,
)
from scantling_geometry.triangles import mesh
from scantling_geometry.triangles.mesh import dots
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.structure.records import CURVED_MEETING_MM, MEETING_MM, JointKind

NEAR_MISS_MM = 50.0  # An edge that stops this near another member is listed.
_SHORTEST_JOINT_MM = 4.0
_SHORTEST_MISS_MM = 20.0
_HELD = 0.5  # An edge with this share of its length welded stops short of nothing.
_MOST_PIECES_OF_A_BAR = 5
_SHALLOWEST_CROSSING_SIN = np.sin(np.radians(5))


KINDS: tuple[JointKind, ...] = ("butt", "tee", "crossing")


@dataclass(frozen=True, eq=False)
class Welds:
    """A row for each two pieces that touch.

    A row's `segments` run from its entry in `firsts` to the next. `kinds` are places in `KINDS`. `tees` and
    `butts` are the stretches of edge that are in those.
    """

    pairs: Indices
    kinds: Indices
    firsts: Indices
    segments: Array
    tees: Contacts
    butts: Contacts

    def segments_of(self, row: int) -> Array:
        return self.segments[self.firsts[row] : self.firsts[row + 1]]

    def renumbered(self, pieces: Indices, edges: Indices) -> Welds:
        """From the numbers within a selection to those of its `pieces` and `edges`."""
        tees, butts = (replace(c, edge=edges[c.edge], other=pieces[c.other]) for c in (self.tees, self.butts))
        return replace(self, pairs=pieces[self.pairs], tees=tees, butts=butts)

    def of(self, borders: Borders, pieces: Mask, wanted: bool) -> Welds:
        """Those that have one of the pieces on either side, or else all the others."""
        rows, counts = (pieces[self.pairs[:, 0]] | pieces[self.pairs[:, 1]]) == wanted, np.diff(self.firsts)
        tees, butts = (
            each[(pieces[borders.piece[each.edge]] | pieces[each.other]) == wanted]
            for each in (self.tees, self.butts)
        )
        firsts, segments = np.append(0, counts[rows].cumsum()), self.segments.compress(rows.repeat(counts), 0)
        return Welds(self.pairs.compress(rows, 0), self.kinds[rows], firsts, segments, tees, butts)

    def __add__(self, more: Welds) -> Welds:
        return Welds(
            np.vstack([self.pairs, more.pairs]),
            np.append(self.kinds, more.kinds),
            np.append(self.firsts[:-1], more.firsts + len(self.segments)),
            np.concatenate([self.segments, more.segments]),
            self.tees + more.tees,
            self.butts + more.butts,
        )


def meetings_of(borders: Borders, targets: Targets, ledger: Ledger) -> Welds:
    """The welds, with a remark for each edge that only comes close."""
    near = tees(borders, targets, NEAR_MISS_MM, welded=True), butts(borders, NEAR_MISS_MM)
    welds = _welds(borders, targets, near)
    touching = (welds.tees, welds.butts)
    held = sum(np.bincount(each.edge, each.high - each.low, len(borders.lengths)) for each in touching)
    for contacts in near:
        _list_misses(borders, contacts[np.asarray(held)[contacts.edge] < _HELD], welds.pairs, ledger)
    return welds


def welds_of(borders: Borders, targets: Targets) -> Welds:
    near = tees(borders, targets, CURVED_MEETING_MM, welded=True), butts(borders, CURVED_MEETING_MM)
    return _welds(borders, targets, near)


def _welds(borders: Borders, targets: Targets, near: tuple[Contacts, Contacts]) -> Welds:
    touching = [_touching(borders, contacts) for contacts in near]
    known, found = np.empty(0, np.int64), []
    for contacts in (touching[1], touching[0], None):
        if contacts is None:
            own, other, ends = _crossings(borders, targets, known)
        else:
            own, other = borders.piece[contacts.edge], contacts.other
            ends = np.stack([borders.at(contacts.edge, at) for at in (contacts.low, contacts.high)], axis=1)
        found.append(_gathered(own, other, ends, known))
        known = np.append(known, mesh.edge_keys(*found[-1][0].T))
    pairs, counts, segments = (np.concatenate(column) for column in zip(*found, strict=True))
    kinds = np.repeat(np.arange(len(KINDS)), [len(each[0]) for each in found])
    return Welds(pairs, kinds, np.append(0, counts.cumsum()), segments, *touching)


def _touching(borders: Borders, contacts: Contacts) -> Contacts:
    contacts = contacts[contacts.apart <= meeting_mm(borders, borders.piece[contacts.edge], contacts.other)]
    rows, low, high = merged_spans(
        contacts.edge * len(borders.flat) + contacts.other, contacts.low, contacts.high
    )
    merged = contacts[rows]
    merged.low[:], merged.high[:] = low, high
    return merged


def _gathered(
    own: Indices, other: Indices, segments: Array, known: Indices
) -> tuple[Indices, Indices, Array]:
    """The pairs not yet `known`, each from the side of the longer weld; their counts of segments; these."""
    pairs, pair, counts = np.unique((own << 32) + other, return_inverse=True, return_counts=True)
    lengths = sums(pair, norm(segments[:, 1] - segments[:, 0]))
    pairs = np.column_stack([pairs >> 32, pairs & 0xFFFFFFFF])
    keys = mesh.edge_keys(*pairs.T)
    best = least_of_each(keys, -lengths)
    best = best[(lengths[best] > _SHORTEST_JOINT_MM) & ~among(keys[best], known)]
    rows = np.argsort(pair, kind="stable")[runs((counts.cumsum() - counts)[best], counts[best])]
    return pairs[best], counts[best], segments[rows]


def _crossings(borders: Borders, targets: Targets, known: Indices) -> tuple[Indices, Indices, Array]:
    a, b = box_pairs(targets.boxes + np.array([[-MEETING_MM], [MEETING_MM]]), targets.boxes)
    rank = np.argsort(np.lexsort((borders.area, borders.flat)))[targets.piece]
    keep = rank[a] < rank[b]
    a, b = a[keep], b[keep]
    keep = ~among(mesh.edge_keys(targets.piece[a], targets.piece[b]), known)
    a, b = a[keep], b[keep]
    ways = np.cross(targets.normals.take(a, axis=0), targets.normals.take(b, axis=0))
    keep = norm(ways) > _SHALLOWEST_CROSSING_SIN
    a, b, ways = a[keep], b[keep], ways[keep]

    low = np.maximum(targets.boxes[a, 0], targets.boxes[b, 0])
    high = np.minimum(targets.boxes[a, 1], targets.boxes[b, 1])
    middle = (low + high) / 2
    back = targets.heights(a, middle)[:, None] * np.cross(targets.normals[b], ways)
    back += targets.heights(b, middle)[:, None] * np.cross(ways, targets.normals[a])
    middle -= back / dots(ways, ways)[:, None]
    half = mesh.unit(ways) * (dots(np.abs(mesh.unit(ways)), np.abs(high - low)) / 2)[:, None]
    starts, ends, rows = middle - half, middle + half, np.arange(len(a))
    for side in (a, b):
        margins = np.where(side[rows] < targets.planes, MEETING_MM / 2, 0.0)
        kept, first, last = targets.over(side[rows], starts, ends, margins)
        starts, steps, rows = starts[kept], (ends - starts)[kept], rows[kept]
        starts, ends = starts + steps * first[:, None], starts + steps * last[:, None]
    return targets.piece[a[rows]], targets.piece[b[rows]], np.stack([starts, ends], axis=1)


def _list_misses(borders: Borders, contacts: Contacts, pairs: Indices, ledger: Ledger) -> None:
    """One remark for each part that stops short of a piece, and meets it nowhere."""
    own = borders.piece[contacts.edge]
    parts = np.array([piece.part for piece in borders.pieces])
    # In a fused solid only the pieces tell members apart. Elsewhere a bar is joined if its web is.
    whole = np.where(
        np.bincount(borders.body)[borders.body] > _MOST_PIECES_OF_A_BAR,
        borders.body.max() + 1 + np.arange(len(parts)),
        borders.body,
    )
    joined = mesh.edge_keys(whole[pairs[:, 0]], whole[pairs[:, 1]])
    keys = mesh.edge_keys(whole[own], whole[contacts.other])
    missed = (
        (contacts.gap > MEETING_MM) & (contacts.lengths(borders) > _SHORTEST_MISS_MM) & ~np.isin(keys, joined)
    )
    rows = np.flatnonzero(missed & (whole[own] != whole[contacts.other]))
    rows = rows[least_of_each(keys[rows], contacts.gap[rows].round(1), borders.area[own[rows]])]
    places = borders.at(contacts.edge[rows], (contacts.low[rows] + contacts.high[rows]) / 2)
    for row, place in zip(rows, places, strict=True):
        ledger.add(
            "not_joined",
            "gap",
            parts[[own[row], contacts.other[row]]].tolist(),
            place,
            size_mm=contacts.gap[row],
        )

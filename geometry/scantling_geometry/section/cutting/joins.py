"""Which faces carry on in which others, across a butt, a lap, a frame or a manhole."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from scantling_geometry.planar.boxes import corners, meeting, overlapping, reaching
from scantling_geometry.section.cutting.edges import Edges, Loose, tangents
from scantling_geometry.section.cutting.openings import LARGEST_OPENING_MM
from scantling_geometry.section.cutting.patches import Patches
from scantling_geometry.tolerances import WIDEST_BUTT_MM, WIDEST_WELD_MM
from scantling_geometry.triangles import mesh
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.graph import counted

WIDEST_END_GAP_MM = 100.0  # Between a frame and the end of an intercostal plate.
WIDEST_SNIPE_GAP_MM = 300.0  # The same for a bar, which is then sniped and still stiffens its plating.
LARGEST_BAR_MM = 600.0
LONGEST_LAP_MM = 400.0
# How far a face may step at a butt, as the flange of a deeper bar does, and at a lap.
GREATEST_STEP_MM, GREATEST_LAP_STEP_MM = 150.0, 30.0
SAME_STEP_MM = 4.0
BESIDE_MM = 30.0
AT_THE_END_MM = 30.0
SEAM = np.sin(np.radians(5))  # An edge at a finer angle to the ship's length is no end.
_DOUBT_MM = 0.1  # A rough test lets through what is this near to passing the exact one.
_AT_ONCE, _SEARCHED_AT_ONCE = 4_000, 100_000


class Joins:
    """`links` are pairs of patches. `wide` are pairs of triangles' sides too far apart for a weld."""

    def __init__(self, patches: Patches, frames_mm: Array) -> None:
        self._patches, self._frames_mm = patches, frames_mm
        size = patches.part_high - patches.part_low
        self._is_bar = np.maximum(size[:, 1], size[:, 2]) <= LARGEST_BAR_MM
        sides, profiles, x_ranges, forward = _inner_sides(patches)
        twins, wide = self._joined(sides, _twins(profiles, x_ranges, forward))
        single = np.ones(len(sides), bool)
        single[twins] = False
        singles = Edges.of(patches, sides[single])
        links, self.loose = self._carried_on(
            singles, *self._candidates(singles, sides[~single], x_ranges[~single])
        )
        self.links = np.vstack([patches.of[sides[twins] // 3], links])
        self.wide = sides[twins[wide]]

    def _joined(self, sides: Indices, twins: Indices) -> tuple[Indices, Mask]:
        """The twins that are within reach of each other, and which of them are too far apart for a weld."""
        joined, wide = np.zeros((2, len(twins)), bool)
        for rows in _batches(len(twins), _AT_ONCE):
            here, met = (Edges.of(self._patches, sides[side]) for side in twins[rows].T)
            gap = _gaps(here, met)
            joined[rows], wide[rows] = self._within_reach(here, met, gap), gap > WIDEST_WELD_MM
        return twins[joined], wide[joined]

    def _candidates(self, singles: Edges, paired: Indices, x_ranges: Array) -> tuple[Edges, Indices]:
        """The paired sides that may carry a single edge on, and pairs of such an edge and what may do so.

        The singles are numbered first. Most are edges of transverse members, and in line with nothing.
        """
        search = _EdgeSearch(self._patches, singles, singles.ends)
        paired = paired[reaching(x_ranges.T, search.bounds[::2])]
        found = [search.among(singles)]
        for rows in _batches(len(paired), _SEARCHED_AT_ONCE):
            pairs = search.among(Edges.of(self._patches, paired[rows]))
            found.append(pairs + np.array([0, len(singles) + rows.start]))
        pairs = np.vstack(found)
        of_paired = pairs[:, 1] >= len(singles)
        met, numbers = np.unique(pairs[of_paired, 1] - len(singles), return_inverse=True)
        pairs[of_paired, 1] = len(singles) + numbers
        return Edges.of(self._patches, paired[met]), pairs

    def _carried_on(self, singles: Edges, paired: Edges, pairs: Indices) -> tuple[Indices, Loose]:
        """The patches that the single edges link, bit by bit; and what is left of those edges."""
        near = np.bincount(pairs.ravel(), minlength=len(singles))[: len(singles)] > 0
        bits, whole = singles[near].in_bits()
        edges, count = bits + paired, len(singles) + len(paired)
        whole = np.append(np.flatnonzero(near)[whole], np.arange(len(singles), count))
        firsts = np.searchsorted(whole, np.arange(count + 1))
        search = _EdgeSearch(self._patches, bits, np.stack([bits.middles] * 2, axis=1))
        as_whole, as_bits = _EdgeTargets(singles + paired), _EdgeTargets(edges)
        found = [(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0), np.empty(0), np.empty(0))]
        for rows in _batches(len(pairs), _AT_ONCE):
            own, other = pairs[rows].T
            pair, bit = counted(firsts[own], firsts[own + 1])
            bit, other = search.abreast(bit, as_whole, other[pair])
            pair, edge = counted(firsts[other], firsts[other + 1])
            found.append(self._fitting(edges, *search.abreast(bit[pair], as_bits, edge)))
        bit, onto, step, misfit, gap = map(np.concatenate, zip(*found, strict=True))
        # Each bit takes the edge that is most nearly in line with it, and of equals the nearest.
        order = np.lexsort((onto, np.abs(gap), misfit, bit))
        best = order[np.diff(bit[order], prepend=-1) > 0]
        bit, onto, step = bit[best], onto[best], step[best]
        # A doubler that ends at a butt does not carry on in the next plate, which has a better match.
        least = np.where(np.arange(len(edges)) < len(bits), np.inf, 0.0)
        least[bit] = step
        mutual = step <= least[onto] + SAME_STEP_MM
        loose = Loose(bits[np.bincount(bit[mutual], minlength=len(bits)) == 0], singles[~near])
        return edges.patch[np.column_stack([bit, onto])[mutual]], loose

    def _fitting(
        self, edges: Edges, bit: Indices, edge: Indices
    ) -> tuple[Indices, Indices, Array, Array, Array]:
        """The pairs in which the edge carries the bit on, each with its step, its misfit and its gap."""
        here, met = edges[bit], edges[edge]
        beside, step = met.offsets(here.middles, here.normals)
        gap, notched = _gaps(here, met), _in_notch(self._patches, here, here.middles[:, 0])
        # A stiffener's scallop, or a manhole, may have a butt through it.
        hole = notched & (gap > 0) & (gap <= LARGEST_OPENING_MM) & (step <= GREATEST_LAP_STEP_MM)
        most_step = np.where(gap < -WIDEST_BUTT_MM, GREATEST_LAP_STEP_MM, GREATEST_STEP_MM)
        joined = self._within_reach(here, met, gap) & (step <= most_step) & (here.patch != met.patch)
        fits = np.flatnonzero((beside <= BESIDE_MM) & (hole | joined))
        return bit[fits], edge[fits], step[fits], step[fits] + np.maximum(beside[fits], 0) / 2, gap[fits]

    def _within_reach(self, here: Edges, met: Edges, gap: Array) -> Mask:
        """Whether the gap between two edges is a lap, a butt, or the room that a frame takes."""
        is_bar = self._is_bar[self._patches.owners[here.patch]]
        own_bay, other_bay = (np.searchsorted(self._frames_mm, edges.middles[:, 0]) for edges in (here, met))
        clearance = np.where(is_bar, WIDEST_SNIPE_GAP_MM, WIDEST_END_GAP_MM) * (own_bay != other_bay)
        return np.asarray((gap >= -LONGEST_LAP_MM) & (gap <= WIDEST_BUTT_MM + 2 * clearance))


class _EdgeTargets:
    """Edges as a search needs them: their `bounds` in `_flattened` space, and the y and z of their ends."""

    def __init__(self, edges: Edges) -> None:
        self.lines = _flattened(edges.ends)
        self.bounds = corners(self.lines)
        self.places = np.ascontiguousarray(edges.ends[..., 1:].transpose(1, 2, 0))


class _EdgeSearch:
    """For what may carry on some point of a stretch of each edge. It misses nothing that would fit."""

    def __init__(self, patches: Patches, edges: Edges, stretches: Array) -> None:
        self._patches, self._edges = patches, edges
        (aft, low, fore, high), forward = corners(_flattened(stretches)), edges.way > 0
        notched = _in_notch(patches, edges, np.where(forward, aft, fore))
        ahead = np.where(notched, LARGEST_OPENING_MM, 2 * WIDEST_SNIPE_GAP_MM + WIDEST_BUTT_MM)
        aft, fore = (
            aft - np.where(forward, LONGEST_LAP_MM, ahead),
            fore + np.where(forward, ahead, LONGEST_LAP_MM),
        )
        self.bounds = np.array([aft, low - GREATEST_STEP_MM, fore, high + GREATEST_STEP_MM])
        across = tangents(edges.normals)
        self._along = np.sort([mesh.dots(stretches[:, end, 1:], across) for end in (0, 1)], axis=0)
        self._across = np.ascontiguousarray(across.T)

    def among(self, others: Edges) -> Indices:
        """Pairs of one of the edges and one of the others, which faces it and is in line with it."""
        targets, found = _EdgeTargets(others), [np.empty((0, 2), np.int64)]
        for way in (-1, 1):
            mine, theirs = np.flatnonzero(self._edges.way == way), np.flatnonzero(others.way == -way)
            mine, (aft, fore) = mine[np.argsort(self.bounds[0, mine])], targets.bounds[::2, theirs]
            for rows in _batches(len(mine), _AT_ONCE):
                bounds = self.bounds[:, mine[rows]]
                near = theirs[(aft <= bounds[2].max()) & (fore >= bounds[0].min())]
                own, other = overlapping(bounds.T.reshape(-1, 2, 2), targets.lines[near])
                own, other = self._beside(mine[rows][own], targets, near[other])
                found.append(np.column_stack([own, other])[self._in_line(self._edges[own], others[other])])
        return np.vstack(found)

    def abreast(self, own: Indices, targets: _EdgeTargets, other: Indices) -> tuple[Indices, Indices]:
        """Those of these pairs in which the target lies within the search, and not too far to one side."""
        own, other = meeting(self.bounds, own, targets.bounds, other)
        return self._beside(own, targets, other)

    def _beside(self, own: Indices, targets: _EdgeTargets, other: Indices) -> tuple[Indices, Indices]:
        y, z = (row.take(own) for row in self._across)
        first, last = (end[0].take(other) * y + end[1].take(other) * z for end in targets.places)
        low, high = (row.take(own) for row in self._along)
        beside = np.maximum(np.minimum(first, last) - high, low - np.maximum(first, last))
        fits = np.flatnonzero(beside <= BESIDE_MM + _DOUBT_MM)
        return own[fits], other[fits]

    def _in_line(self, here: Edges, met: Edges) -> Mask:
        first, last = (mesh.dots(met.ends[:, end] - here.middles, here.normals) for end in (0, 1))
        step = np.maximum(np.minimum(first, last), -np.maximum(first, last))
        # Within one face, only the far side of a hole carries an edge on.
        widest = here.way * (met.middles[:, 0] - here.middles[:, 0]) + here.run + met.run
        return np.asarray(
            met.parallel(here.normals, self._patches)
            & (step <= GREATEST_STEP_MM + _DOUBT_MM)
            & ((here.patch != met.patch) | (widest > -_DOUBT_MM))
        )


def _in_notch(patches: Patches, edges: Edges, x: Array) -> Mask:
    """Whether the face reaches past the edge at x, which is then that of a hole or a notch in it."""
    furthest = np.where(edges.way > 0, patches.high[edges.patch, 0], patches.low[edges.patch, 0])
    return np.asarray(edges.way * (furthest - x) > AT_THE_END_MM)


def _batches(count: int, size: int) -> Iterator[slice]:
    return (slice(first, first + size) for first in range(0, count, size))


def _inner_sides(patches: Patches) -> tuple[Indices, Indices, Array, Mask]:
    """The borders of running faces that lie across the ship, other than at the model's ends.

    With each come a number that only those share which look alike from ahead, its range of x, and
    whether it is a fore edge.
    """
    running, (aft, fore) = ~patches.facing & (patches.lengths > WIDEST_BUTT_MM), patches.body
    stack, found = patches.slicer.stack, []
    for rows in mesh.blocks(stack):
        border = patches.on_border[3 * rows.start : 3 * rows.stop] & np.repeat(running[patches.of[rows]], 3)
        sides = 3 * rows.start + np.flatnonzero(border)
        edges = Edges.of(patches, sides)
        (first, last), steep = edges.x_range, edges.outward[:, 0]
        inside = np.where(steep > 0, first < fore - AT_THE_END_MM, last > aft + AT_THE_END_MM)
        inner = inside & (np.abs(steep) > SEAM)
        edges = edges[inner]
        sizes = np.abs(edges.ends[:, 1] - edges.ends[:, 0])
        key = (
            np.rint(each[:, axis] + 0.123)
            for each in (edges.middles, sizes, 4 * edges.normals)
            for axis in (1, 2)
        )
        found.append((sides[inner], mesh.fingerprints(key), np.column_stack(edges.x_range), edges.way > 0))
    sides, profiles, x_ranges, forward = map(np.concatenate, zip(*found, strict=True))
    return sides, profiles, x_ranges, forward


def _twins(profiles: Indices, x_ranges: Array, forward: Mask) -> Indices:
    """Pairs of a fore edge and the next aft edge just like it. They are most edges, and quickly found."""
    order = np.lexsort(((x_ranges[:, 0] + x_ranges[:, 1]) / 2 - np.where(forward, 1, -1), profiles))
    profiles, forward = profiles[order], forward[order]
    before = np.flatnonzero((profiles[:-1] == profiles[1:]) & forward[:-1] & ~forward[1:])
    return np.column_stack([order[before], order[before + 1]])


def _flattened(points: Array) -> Array:
    """Space as a plane for searching: x, and a direction along which no plating lies."""
    return np.stack([points[..., 0], points[..., 1:] @ mesh.unit(mesh.ASKEW[1:])], axis=-1)


def _gaps(here: Edges, met: Edges) -> Array:
    """From the middle of each edge to the other, along the ship."""
    start, stop = met.ends[:, 0] - here.middles, met.ends[:, 1] - here.middles
    across = tangents(here.normals)
    first, last = (mesh.dots(to_end[:, 1:], across) for to_end in (start, stop))
    share = np.clip(first / np.where(first == last, 1, first - last), 0, 1)
    return np.asarray(here.way * (start[:, 0] + share * (stop[:, 0] - start[:, 0])))

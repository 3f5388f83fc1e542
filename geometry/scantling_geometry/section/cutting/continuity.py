"""Which of the steel in a cut runs far enough along the ship to carry hull girder stress.

The faces in the cut are followed in narrow strips. A member that is short is left out whole. Near the end of
any other, the rules' shadow is left out (CSR Pt 1 Ch 5 Sec 1 [1.2]).
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property

import numpy as np
import shapely

from scantling_geometry.section.cutting.edges import subdivided
from scantling_geometry.section.cutting.ends import Ends, Reach
from scantling_geometry.section.cutting.joins import AT_THE_END_MM
from scantling_geometry.section.cutting.outline import HullOutline
from scantling_geometry.tolerances import THICKEST_PLATE_MM, WIDEST_SCALLOP_MM
from scantling_geometry.triangles import mesh
from scantling_geometry.triangles.slicing import Segments
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.graph import components, groups

SHADOW_SLOPE = np.tan(np.radians(15))
# In breadths of the ship. The rules want a coaming continuous over 0.4 L, which is 3 B for a slender ship.
SHORTEST_MEMBER, SHORTEST_WIDE_MEMBER, SHORTEST_ERECTION = 0.5, 1.0, 3.0
SURELY_LONG = 4.0
# Between the first two, a member must be this many times as long as it stands out from continuous steel.
LENGTHS_PER_OUTSTAND = 30.0
# A block's members stop in steps, as far in as its last frame.
RAGGED_END_MM = (600.0, 3500.0)
MOST_RAGGED_SHARE = 0.2
LEAST_RAGGED_STEEL = 0.08  # Fewer members that stop there are only short.
LEAST_HULL_SHARE = 1 / 3  # The hull has ended where less of the steel than this carries on.
NARROWEST_COVER = 0.2  # In breadths.
UNSHADED_BAR_MM = 750.0  # A bar is bracketed at its end, and casts no shadow of its own.
STRIP_MM = 50.0
CONTACT_MM = WIDEST_SCALLOP_MM
ALIKE_ENDS = 0.25  # Strips of one member end within this share of its length.
OPPOSITE = -0.9  # The cosine between the two faces of a plate.


class Verdict(IntEnum):
    COUNTS = 0
    UNPROVEN = 1  # It counts, but it ends, and has not been seen to be long enough.
    SHORT = 2
    BROKEN = 3  # One of a row above the deck.
    SHADED = 4


@dataclass(frozen=True, eq=False)
class Strips:
    """Bits of the faces in a cut that stop within the model.

    `depth` is the thickness of the steel behind each, or NaN for a rim or a sheet. `stops` has the x of its
    ends, which are infinite beyond the model's.
    """

    ends: Array
    owners: Indices
    depth: Array
    stops: Array
    verdicts: Indices

    @cached_property
    def widths(self) -> Array:
        return np.asarray(np.linalg.norm(self.ends[:, 1] - self.ends[:, 0], axis=1))


def judge(ends: Ends, segments: Segments, x: float) -> Strips | None:
    """The verdict on each strip that stops, or None if none does."""
    segments = segments[segments.lengths > 0]
    suspect = ends.may_stop(segments.triangles)
    if not suspect.any():
        return None
    patches, whole = ends.patches, segments[~suspect]
    lines, source = subdivided(segments.ends[suspect], STRIP_MM)
    triangles = segments.triangles[suspect][source]
    middles, widths = lines.mean(axis=1), np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1)
    points = np.column_stack([np.full(len(lines), x), middles])
    reach = found = ends.reach(points, triangles)

    hull_ends = _hull_ends(reach.x, widths, whole.lengths.sum(), patches.body)
    overhangs = _overhangs(hull_ends, ends.frames_mm)
    continuous = np.vstack([whole.ends, lines[np.isinf(_within(reach.x, hull_ends, overhangs)).all(axis=1)]])
    outline = HullOutline.of(continuous if len(continuous) else lines)
    aloft, on_deck = outline.above_deck(middles), middles[:, 1] > outline.deck_mm
    sloping = on_deck[:, None] & (np.array([-1, 1]) * (reach.x - reach.slope) > 0)
    reach = replace(reach, x=np.where(sloping, reach.slope, reach.x), abrupt=reach.abrupt | sloping)
    short = np.abs(reach.x - hull_ends)
    stepped = (widths * ~on_deck) @ ((short > AT_THE_END_MM) & (short <= overhangs))
    margins = np.where(
        stepped > LEAST_RAGGED_STEEL * segments.lengths.sum(), overhangs, overhangs.clip(max=RAGGED_END_MM[0])
    )
    patch = patches.of[triangles]
    wide = patches.high[patch, 1] - patches.low[patch, 1] > NARROWEST_COVER * outline.breadth_mm
    stops, resumes = _stops(reach, hull_ends, margins, aloft, aloft & wide, on_deck)
    if np.isinf(stops).all():
        return None

    owners = patches.owners[patch]
    all_lines = np.vstack([lines, whole.ends])
    all_owners = np.concatenate([owners, patches.slicer.owners[whole.triangles]])
    asked = np.flatnonzero(np.isfinite(stops).any(axis=1))
    behind, depth = _behind(all_lines, all_owners, asked, patches.solid[patch[asked]])
    # Where a plate passes the edge of another, its far face is missing and the rest of it gives the depth.
    for own in groups(patch[asked]):
        if 2 * np.isfinite(depth[own]).sum() > len(own):
            depth[own[np.isnan(depth[own])]] = np.nanmedian(depth[own])
    # A face may be hidden by what is fused to it, so a plate runs as far as either of its faces.
    all_stops = np.vstack([stops, np.tile([-np.inf, np.inf], (len(whole), 1))])
    all_stops[asked, 0] = np.minimum(all_stops[asked, 0], all_stops[behind, 0])
    all_stops[asked, 1] = np.maximum(all_stops[asked, 1], all_stops[behind, 1])
    stopping = np.isfinite(all_stops).any(axis=1)
    if not stopping.any():
        return None
    depth, chosen = depth[stopping[asked]], np.flatnonzero(stopping)
    lines, stops, widths = lines[chosen], all_stops[chosen], widths[chosen]

    pairs = _touching(lines, lines)
    contacts = _contacts(lines, all_lines[~stopping])
    outstand = _outstands(lines, pairs, contacts)
    seen = np.diff(np.clip(stops, *hull_ends), axis=1)[:, 0]
    member = _members(pairs, np.clip(stops, *hull_ends), seen)
    erection = (np.bincount(member, widths * aloft[chosen]) > np.bincount(member, widths) / 2)[member]
    furthest = mesh.ranges(member, outstand, outstand, int(member.max()) + 1)[1][member]
    needed = np.clip(
        LENGTHS_PER_OUTSTAND * furthest / outline.breadth_mm, SHORTEST_MEMBER, SHORTEST_WIDE_MEMBER
    )
    too_short = seen < outline.breadth_mm * np.where(erection, SHORTEST_ERECTION, needed)
    if len(doubted := chosen[too_short & erection]):
        resumes[doubted] |= ends.resumes(points[doubted], triangles[doubted], found.x[doubted])
    to_end = np.where(reach.abrupt[chosen], np.abs(stops - x), np.inf).min(axis=1)
    verdicts = np.select(
        [
            too_short & np.isfinite(stops).all(axis=1),
            too_short & erection & (resumes[chosen] & np.isfinite(stops)).any(axis=1),
            (outstand > SHADOW_SLOPE * to_end) & (furthest > UNSHADED_BAR_MM),
            too_short | (erection & (seen < SURELY_LONG * outline.breadth_mm)),
        ],
        [Verdict.SHORT, Verdict.BROKEN, Verdict.SHADED, Verdict.UNPROVEN],
        Verdict.COUNTS,
    )
    # What only such steel joins to the hull is no better off.
    counted = verdicts < Verdict.SHORT
    links = pairs[counted[pairs].all(axis=1)]
    stranded = counted & np.isfinite(outstand) & np.isinf(_outstands(lines, links, contacts))
    verdicts[stranded] = Verdict.SHADED
    return Strips(lines, owners[chosen], depth, stops, verdicts)


def _hull_ends(stops: Array, widths: Array, unstopped_mm: float, body: tuple[float, float]) -> Array:
    weights = np.append(widths, unstopped_mm)
    aft = mesh.weighted_median(np.append(stops[:, 0], body[0]), weights, LEAST_HULL_SHARE)
    fore = mesh.weighted_median(np.append(stops[:, 1], body[1]), weights, 1 - LEAST_HULL_SHARE)
    return np.clip([aft, fore], *body)


def _overhangs(hull_ends: Array, frames_mm: Array) -> Array:
    """How far short of each end of the hull the members of a ragged block may stop."""
    aft, fore = hull_ends
    inside = frames_mm[(aft - AT_THE_END_MM < frames_mm) & (frames_mm < fore + AT_THE_END_MM)]
    overhangs = np.abs(inside[[0, -1]] - hull_ends) + AT_THE_END_MM if len(inside) else np.zeros(2)
    return np.asarray(np.minimum(np.clip(overhangs, *RAGGED_END_MM), MOST_RAGGED_SHARE * (fore - aft)))


def _within(stops: Array, hull_ends: Array, margins: Array) -> Array:
    """The stops, with those at the ends of the hull made infinite."""
    ways = np.array([-1, 1])
    return np.where(ways * (hull_ends - stops) <= margins, ways * np.inf, stops)


def _stops(
    reach: Reach, hull_ends: Array, margins: Array, aloft: Mask, tops: Mask, on_deck: Mask
) -> tuple[Array, Mask]:
    """What stands on the deck gets less benefit of the doubt, and what may be a hatch cover none.

    With the stops comes which of them are the joints of covers.
    """
    jointed = np.array([-1, 1]) * (reach.x - reach.joint) > 0
    pieces = np.unique(np.round(np.where(jointed, reach.joint, reach.x)), axis=0, return_inverse=True)[1]
    # A cover's webs begin and end with its top.
    covers = on_deck & np.isin(pieces, pieces[tops])
    parted = covers[:, None] & jointed
    margins = np.where(aloft[:, None], np.minimum(margins, RAGGED_END_MM[0]), margins)
    margins = np.where(covers[:, None], AT_THE_END_MM, margins)
    return _within(np.where(parted, reach.joint, reach.x), hull_ends, margins), parted


def _behind(lines: Array, owners: Indices, asked: Indices, solid: Mask) -> tuple[Indices, Array]:
    """The line on the other face of each one's plate and the distance to it; or else itself, and NaN."""
    starts, steps = lines[:, 0], lines[:, 1] - lines[:, 0]
    inward = mesh.unit(steps[:, ::-1] * (-1, 1))
    middles = lines[asked].mean(axis=1)
    rays = np.stack([middles, middles + THICKEST_PLATE_MM * inward[asked]], axis=1)
    ray, met = shapely.STRtree(shapely.linestrings(lines)).query(shapely.linestrings(rays), "intersects")
    cosine = (inward[asked[ray]] * inward[met]).sum(axis=1)
    facing = solid[ray] & (owners[asked[ray]] == owners[met]) & (cosine < OPPOSITE)
    ray, met = ray[facing], met[facing]
    distance = ((starts[met] - middles[ray]) * inward[met]).sum(axis=1) / cosine[facing]
    behind, depth = asked.copy(), np.full(len(asked), np.nan)
    nearest_last = np.argsort(-distance)
    behind[ray[nearest_last]], depth[ray[nearest_last]] = met[nearest_last], distance[nearest_last]
    return behind, depth


def _touching(lines: Array, others: Array) -> Indices:
    tree = shapely.STRtree(shapely.linestrings(others))
    return np.asarray(tree.query(shapely.points(lines.mean(axis=1)), "dwithin", distance=CONTACT_MM).T)


def _contacts(lines: Array, continuous: Array) -> tuple[Indices, Array]:
    """The strips that touch continuous steel, and how far their middles are from it."""
    tree, middles = shapely.STRtree(shapely.linestrings(continuous)), shapely.points(lines.mean(axis=1))
    (held, _), gaps = tree.query_nearest(middles, CONTACT_MM, return_distance=True, all_matches=False)
    return held, gaps


def _outstands(lines: Array, pairs: Indices, contacts: tuple[Indices, Array]) -> Array:
    """The way through the section from each strip to continuous steel.

    Not by SciPy, which takes longer to import than a section takes to recognise.
    """
    middles, (held, gaps) = lines.mean(axis=1), contacts
    starts, ends = np.vstack([pairs, pairs[:, ::-1]]).T.copy()
    steps = np.tile(np.linalg.norm(middles[pairs[:, 0]] - middles[pairs[:, 1]], axis=1) + 1e-6, 2)
    ways, earlier = np.full((2, len(lines)), np.inf)
    ways[held] = gaps + 1e-6
    while len(onward := np.flatnonzero((ways < earlier).take(starts))):
        earlier = ways.copy()
        np.minimum.at(ways, ends[onward], ways[starts[onward]] + steps[onward])
    return np.asarray(ways)


def _members(pairs: Indices, stops: Array, lengths: Array) -> Indices:
    """Number the strips that touch, and that begin and end together."""
    a, b = pairs.T
    alike = np.abs(stops[a] - stops[b]).max(axis=1) <= ALIKE_ENDS * np.minimum(lengths[a], lengths[b])
    return components(len(stops), pairs[alike])

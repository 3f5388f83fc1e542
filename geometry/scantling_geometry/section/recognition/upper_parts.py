"""Pieces that the cut does not join to the hull, but that posts or the user do."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import shapely
from shapely.geometry.base import BaseGeometry

from scantling_geometry.model import Region
from scantling_geometry.planar.areas import polygons, unite
from scantling_geometry.section.cutting.cut import Cut, Leftover
from scantling_geometry.section.recognition.audit import is_large, places
from scantling_geometry.section.recognition.members import Members, find_members
from scantling_geometry.section.recognition.memory import Memory, Same, exactly
from scantling_geometry.section.recognition.shape.skeleton import TEE_ARMS
from scantling_solver.notes import Notes
from scantling_solver.section.members import Opening, Plate, Point

CONTACT_MM = 30.0
FRAMES_EACH_WAY = 12
LONGEST_POST_MM = 8000.0
_ON_THE_POST_MM = 100.0


def with_upper_parts(
    cut: Cut, steel: BaseGeometry, members: Members, vouched: Sequence[Region], memory: Memory
) -> tuple[Members, list[Opening], Notes]:
    """The members with those of such pieces added, and the side openings that lie between them."""
    asked = unite(region.polygon for region in vouched)
    waiting = [p for p in members.leftovers if is_large(p.polygon, steel) or p.polygon.intersects(asked)]
    if not waiting:
        return members, [], Notes()
    hull = steel.difference(unite(piece.polygon.buffer(0.5) for piece in members.leftovers))
    sides = _posts(cut)
    left, bottom, right, top = steel.bounds
    size = min(right - left, top - bottom)
    openings: list[Opening] = []
    # Each tier may stand on the one below it.
    for piece in sorted(waiting, key=lambda piece: piece.polygon.bounds[1]):
        on_posts = all(any(_joins(frame, piece.polygon, hull, memory) for frame in side) for side in sides)
        moulded = [trace.line for trace in cut.traces]
        own = memory.recall(
            ("upper", Same(piece.polygon), exactly(moulded), size),
            partial(find_members, piece.polygon, moulded=moulded, size_mm=size),
        )
        gaps = _openings(members.plates, own.plates) if on_posts else []
        if own.plates and (gaps or piece.polygon.intersects(asked)):
            members = _merged(members, own, piece)
            hull, openings = unite([hull, piece.polygon]), openings + gaps
    gaps_at = places([shapely.LineString([gap.start, gap.end]) for gap in openings])
    return (
        members,
        openings,
        Notes().warn("cut.on_posts", count=len(gaps_at), places_mm=gaps_at) if gaps_at else Notes(),
    )


def _posts(cut: Cut) -> tuple[list[BaseGeometry], list[BaseGeometry]]:
    """The footprints of the frames and posts aft and forward of the cut."""
    sides, posts = [], cut.posts()
    for way in (-1, 1):
        near = []
        for frames in (cut.frames, posts):
            beyond = [frame for frame in frames if way * (frame.x_mm - cut.station_mm) > 0]
            near += sorted(beyond, key=lambda frame: way * frame.x_mm)[:FRAMES_EACH_WAY]
        sides.append([frame.footprint for frame in near if not frame.footprint.is_empty])
    # Beyond the last frame, those on one side must serve.
    return sides[0] or sides[1], sides[1] or sides[0]


def _joins(footprint: BaseGeometry, piece: BaseGeometry, hull: BaseGeometry, memory: Memory) -> bool:
    """Whether some connected steel of a frame reaches both."""
    if not all(shapely.dwithin([piece, hull], footprint, 2 * CONTACT_MM)):
        return False
    posts = memory.recall(("posts", exactly([footprint])), lambda: polygons(footprint.buffer(CONTACT_MM / 2)))
    return any(post.dwithin(piece, CONTACT_MM) and post.dwithin(hull, CONTACT_MM) for post in posts)


def _openings(lower: Sequence[Plate], upper: Sequence[Plate]) -> list[Opening]:
    """From a joint of the hull to one of the piece, where a wall of either points at the other."""
    found: dict[frozenset[Point], Opening] = {}
    for own, other in ((lower, upper), (upper, lower)):
        joints = {end for plate in other for end in (plate.path[0], plate.path[-1])}
        for end, before in _wall_ends(own):
            along = [(b - a) / math.dist(before, end) for a, b in zip(before, end, strict=True)]
            ray = shapely.LineString(
                [end, [a + LONGEST_POST_MM * b for a, b in zip(end, along, strict=True)]]
            )
            met = [joint for joint in joints if ray.dwithin(shapely.Point(joint), _ON_THE_POST_MM)]
            if met:
                joint = min(met, key=lambda joint: math.dist(joint, end))
                found.setdefault(frozenset((end, joint)), Opening(end, joint))
    return list(found.values())


def _wall_ends(plates: Sequence[Plate]) -> list[tuple[Point, Point]]:
    """The top or bottom of each upright wall, with the point before it."""
    arms = [(path[0], path[1]) for plate in plates for path in (plate.path, plate.path[::-1])]
    upright = [(end, before) for end, before in arms if abs(end[1] - before[1]) > abs(end[0] - before[0])]
    walls = Counter(end for end, _ in upright)
    joints = Counter(end for end, _ in arms)
    return [(end, before) for end, before in upright if walls[end] == 1 and joints[end] <= TEE_ARMS]


def _merged(members: Members, own: Members, piece: Leftover) -> Members:
    bars = (replace(bar, name=f"S{k}") for k, bar in enumerate(own.stiffeners, len(members.stiffeners) + 1))
    return replace(
        members,
        plates=(*members.plates, *own.plates),
        stiffeners=(*members.stiffeners, *bars),
        leftovers=tuple(other for other in members.leftovers if other is not piece),
    )

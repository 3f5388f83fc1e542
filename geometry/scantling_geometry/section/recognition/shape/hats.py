"""Hat, trough and box stiffeners: small cells whose one straight side is plating that runs on both ways."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from scantling_geometry.planar.vectors import advance, cross, dot, heading, minus, turn_deg
from scantling_geometry.section.recognition.shape.branches import Branches
from scantling_geometry.section.recognition.shape.plating import centre_line
from scantling_geometry.section.recognition.shape.skeleton import End, Skeleton, far
from scantling_geometry.tolerances import WELD_GAP_MM
from scantling_solver.section.members import Point
from scantling_solver.section.profile import ClosedProfile

# A larger cell is a box girder, a duct or a tank, and its walls are plating.
HIGHEST_MM, WIDEST_MM = 500.0, 700.0
# The same, as a share of the section's breadth or depth, whichever is less.
_LARGEST_SHARE = 0.15
# Plating may curve this much under a hat, and from there to each side of it.
_IN_LINE_DEG = 12.0
# As shares of the base: how far the cell may lean, and how far a crown may overhang a leg.
_MOST_LEAN, _WIDEST_LIP = 0.2, 0.3
_LEAST_LEG_SLOPE_DEG = 20.0
_WIDEST_FOOT_MM = 120.0
_LIKE_THICKNESS_MM = 0.3
_LONGEST_LIP = 0.25  # Of the girth.
_CROWN_LEVEL, _LEG_LEVEL, _LEAST_THICKNESSES = 0.8, 1 / 3, 3.0
_STRAIGHT_DEG = 180 - _IN_LINE_DEG


@dataclass(frozen=True)
class Hat:
    """`root` is on the plating's face between the legs. `strips` are its own, and no plating."""

    root: Point
    direction: Point
    profile: ClosedProfile
    plate_thickness_mm: float
    strips: frozenset[int]


@dataclass(frozen=True)
class _Seat:
    """The plating under a cell. `origin` is on its centre line; `lapped` are strips that include a foot."""

    origin: Point
    along: Point
    up: Point
    thickness_mm: float
    lapped: tuple[int, ...] = ()

    def local(self, point: Point) -> Point:
        """Across, and height above the plating's face."""
        offset = minus(point, self.origin)
        return dot(offset, self.along), dot(offset, self.up) - self.thickness_mm / 2


def set_aside(
    skeleton: Skeleton, branches: Branches, size_mm: float | None
) -> tuple[Skeleton, Branches, list[Hat]]:
    """Find the hats, and leave the plating as it would be without them."""
    if not skeleton.ends:
        return skeleton, branches, []
    highest = min(
        HIGHEST_MM, _LARGEST_SHARE * (size_mm or float(np.ptp(skeleton.boundary.starts, axis=0).min()))
    )
    hats, ends = [], list(skeleton.ends)
    for cycle in _small_cells(skeleton):
        for base, arch, lips in _ways_round(skeleton, cycle):
            seat = _seat(skeleton, base, arch)
            hat = seat and _measured(skeleton, seat, base, arch, lips)
            if seat and hat and hat.profile.height_mm <= highest:
                hats.append(hat)
                for end in (2 * strip + side for strip in seat.lapped for side in (0, 1)):
                    ends[end] = _bared(skeleton.ends[end], seat)
                break
    taken = {strip for hat in hats for strip in hat.strips}
    candidates = tuple(candidate for candidate in branches.candidates if candidate.root // 2 not in taken)
    return replace(skeleton, ends=tuple(ends)), Branches(branches.plating - taken, candidates), hats


def _small_cells(skeleton: Skeleton) -> Iterator[list[int]]:
    """The strips round each, in order, by the end at which each is entered."""
    faces: dict[int, list[int]] = defaultdict(list)
    for strip, (left, right) in enumerate(skeleton.boundary.ring[skeleton.walls.edges].tolist()):
        if left != right:
            faces[left].append(strip)
            faces[right].append(strip)
    for strips in faces.values():
        if sum(skeleton.ends[2 * strip].length_mm for strip in strips) > 2 * (HIGHEST_MM + WIDEST_MM):
            continue
        cycle, left_over = [2 * strips[0]], set(strips[1:])
        while onward := [end for end in skeleton.others(far(cycle[-1])) if end // 2 in left_over]:
            cycle.append(onward[0])
            left_over.remove(onward[0] // 2)
        if not left_over and cycle[0] in skeleton.others(far(cycle[-1])):
            yield cycle


def _ways_round(skeleton: Skeleton, cycle: list[int]) -> Iterator[tuple[list[int], list[int], list[int]]]:
    """Each parting of a cell into a base and an arch from which only stubs branch, with those stubs."""
    own = {end // 2 for end in cycle}
    branching = [[other for other in skeleton.others(end) if other // 2 not in own] for end in cycle]
    girth = sum(skeleton.ends[end].length_mm for end in cycle)

    def is_stub(end: int) -> bool:
        return not skeleton.others(far(end)) and skeleton.ends[end].length_mm < _LONGEST_LIP * girth

    junctions = [k for k, others in enumerate(branching) if not all(map(is_stub, others))]
    if len(junctions) < 2:
        return
    for first, last in pairwise([*junctions, junctions[0] + len(cycle)]):
        order, count = cycle[first:] + cycle[:first], last - first
        lips = [end for k in range(first + 1, last) for end in branching[k % len(cycle)]]
        yield order[count:], order[:count], lips


def _seat(skeleton: Skeleton, base: list[int], arch: list[int]) -> _Seat | None:
    """None unless the base is straight, and is the plating that runs on beyond both legs."""
    ends = skeleton.ends
    longest = ends[max(base, key=lambda end: ends[end].length_mm)]
    along = longest.direction
    if any(turn_deg(ends[end].direction, along) > _IN_LINE_DEG for end in base):
        return None
    beyond = [_onward(skeleton, end) for end in (base[0], far(base[-1]))]
    if beyond[0] is None or beyond[1] is None:
        return None
    outer = [beyond[0], beyond[1]]
    apex = max(
        (minus(ends[far(end)].point, longest.point) for end in arch), key=lambda v: abs(cross(along, v))
    )
    side = math.copysign(1, cross(along, apex))
    up = (-side * along[1], side * along[0])
    wall = ends[max(arch, key=lambda end: ends[end].length_mm)].thickness_mm

    def laps(thick: int, thin: int | None) -> bool:
        """Whether a strip is the plating of another with the hat's wall lying on it."""
        if thin is None:
            return False
        extra = ends[thick].thickness_mm - ends[thin].thickness_mm
        rise = dot(minus(ends[thick].point, ends[thin].point), up)
        return -_LIKE_THICKNESS_MM < extra - wall < WELD_GAP_MM and rise > 0

    further = [_onward(skeleton, far(end)) for end in outer]
    inner = base[len(base) // 2]
    if all(laps(end, inner) and ends[end].length_mm < _WIDEST_FOOT_MM for end in outer):
        plain, lapped, run_on = [inner], outer, further
    elif laps(base[0], outer[0]) and laps(far(base[-1]), outer[1]):
        plain, lapped, run_on = outer, [base[0], base[-1]], [*outer]
    else:
        plain, lapped, run_on = [base[0], far(base[-1])], [], [*outer]
    span = math.dist(ends[base[0]].point, ends[far(base[-1])].point)
    # A ledge that ends beside the cell makes it the edge of the plating, as a box coaming is.
    if any(end is None or (not skeleton.others(far(end)) and ends[end].length_mm < span) for end in run_on):
        return None
    points = [ends[plain[0]].point, ends[far(inner) if len(plain) == 1 else plain[1]].point]
    along = heading(*points) if dot(minus(points[1], points[0]), along) > 0 else heading(*points[::-1])
    origin = advance(points[0], minus(points[1], points[0]), 0.5)
    thickness = sum(ends[end].thickness_mm for end in plain) / len(plain)
    strips = tuple(dict.fromkeys(end // 2 for end in lapped))
    return _Seat(origin, along, (-side * along[1], side * along[0]), thickness, strips)


def _onward(skeleton: Skeleton, end: int) -> int | None:
    """The strip that carries on in line from this end."""
    back = skeleton.ends[end].direction
    in_line = (e for e in skeleton.others(end) if turn_deg(skeleton.ends[e].direction, back) > _STRAIGHT_DEG)
    return next(in_line, None)


def _measured(
    skeleton: Skeleton, seat: _Seat, base: list[int], arch: list[int], lips: list[int]
) -> Hat | None:
    """The symmetric, sharp-cornered hat of the same height, base and area."""
    ends = skeleton.ends
    if len(arch) < 2:
        return None
    path = [seat.local(point) for point in centre_line(skeleton, arch)]
    feet = [_leg_foot(points) for points in (path, path[::-1])]
    if feet[0] is None or feet[1] is None:
        return None
    (first, rest), (last, _) = feet[0], feet[1]
    path = [(first, 0.0), *path[rest : len(path) - feet[1][1]], (last, 0.0)]
    width, middle, level = abs(last - first), (first + last) / 2, max(z for _, z in path)
    lengths = np.array(list(map(math.dist, path, path[1:])))
    lean = float(lengths @ [(a[0] + b[0]) / 2 for a, b in pairwise(path)] / lengths.sum()) - middle

    def level_with_crown(end: int) -> bool:
        flat = abs(dot(ends[end].direction, seat.up)) < math.sin(math.radians(_IN_LINE_DEG))
        return flat and seat.local(ends[end].point)[1] > _CROWN_LEVEL * level

    legs = [ends[end] for end in arch if not level_with_crown(end)]
    crown = [ends[end] for end in arch if level_with_crown(end)]
    tips = sorted(seat.local(ends[far(end)].point)[0] - middle for end in lips)
    odd_lips = len(lips) not in (0, 2) or not all(
        level_with_crown(end) and ends[end].length_mm < _WIDEST_LIP * width for end in lips
    )
    if not legs or odd_lips or abs(lean) > _MOST_LEAN * width:
        return None
    web = _mean_thickness(legs)
    if not _LEAST_THICKNESSES * web < width <= WIDEST_MM or level < _LEAST_THICKNESSES * web:
        return None
    # Two legs and a crown of this whole length, on this base and of this height.
    surplus = float(lengths.sum()) - width
    top = width - (4 * level**2 - surplus**2) / (2 * surplus)
    foot = _foot_width(skeleton, seat, base, middle, width)
    if top < 2 * web:
        sizes = [math.sqrt(lengths.sum() ** 2 - width**2) / 2, web, 0.0, 0.0, width, 0.0, foot]
    else:
        flange = _mean_thickness(crown) if crown else web
        leg_in_crown = math.hypot(level, (width - top) / 2) / level * web
        whole = max(top + leg_in_crown, tips[1] - tips[0] if lips else 0.0)
        sizes = [level + flange / 2, web, whole, flange, width, top, foot]
    root = advance(advance(seat.origin, seat.along, middle), seat.up, seat.thickness_mm / 2)
    profile = ClosedProfile("other", *(round(size, 2) for size in sizes))
    return Hat(root, seat.up, profile, seat.thickness_mm, frozenset(end // 2 for end in arch + lips))


def _leg_foot(path: list[Point]) -> tuple[float, int] | None:
    """Where a leg's line meets the plating, past any bend at its foot, and the next point up the leg."""
    level = max(z for _, z in path)
    k = next((k for k, (_, z) in enumerate(path) if k and z > _LEG_LEVEL * level), 1)
    (y0, z0), (y1, z1) = path[k - 1 : k + 1]
    if z1 - z0 <= abs(y1 - y0) * math.tan(math.radians(_LEAST_LEG_SLOPE_DEG)):
        return None
    return y0 - z0 * (y1 - y0) / (z1 - z0), k


def _foot_width(skeleton: Skeleton, seat: _Seat, base: list[int], middle: float, width: float) -> float:
    """From a leg's centre line: the mean of the two, negative if they turn inwards."""
    if len(seat.lapped) < 2:
        return -width / 2 if seat.lapped else 0.0
    reaches = [
        [abs(seat.local(skeleton.ends[2 * strip + side].point)[0] - middle) for side in (0, 1)]
        for strip in seat.lapped
    ]
    toe = min if seat.lapped[0] == base[0] // 2 else max
    return sum(map(toe, reaches)) / 2 - width / 2


def _mean_thickness(ends: list[End]) -> float:
    return sum(end.thickness_mm * end.length_mm for end in ends) / sum(end.length_mm for end in ends)


def _bared(end: End, seat: _Seat) -> End:
    """The end of a lapped strip, with the foot taken off it."""
    point = advance(end.point, seat.up, (seat.thickness_mm - end.thickness_mm) / 2)
    return end._replace(point=point, thickness_mm=seat.thickness_mm)

"""Rank the bays near amidships, to find the one that an engineer would assess."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from scantling_geometry.section.cutting.continuity import Verdict, judge
from scantling_geometry.section.cutting.ends import Ends
from scantling_geometry.section.cutting.outline import HullOutline
from scantling_geometry.section.cutting.trimming import trim
from scantling_geometry.triangles.slicing import Segments
from scantling_solver.arrays import Array

AMIDSHIPS = 1.2  # In breadths each way: about 0.2 L.
MOST_BAYS = 48
SAME_SIZE = 0.01  # A bay that differs more from the middle one is in the fore or after body.
TAPER_DOUBT = 1.0  # Scaled to the middle bay, its inertia is uncertain by this share of the difference.
AS_STRONG = 0.01
SAME_CUT = 0.001
LEVEL_SLOPE = 0.2
NARROWEST_DECK = 0.2  # Of the width. A solid deck counts with both its faces.
SAME_HEIGHT_MM = 200.0


@dataclass(frozen=True)
class _Bay:
    """`inertia` is that of the steel that counts. `lid_mm` is the height of the lowest deck that does not."""

    inertia: float
    lid_mm: float = np.inf
    left_out_mm2: float = 0.0


def weakest_first(ends: Ends, thickness_mm: Array, bays: Sequence[float]) -> list[float]:
    """Of equally weak bays: one that is clear, then one under a hatch cover, and last one in a cross deck.

    `bays` are in order of their distance from mid-length. `thickness_mm` is that of each part, if a sheet.
    """
    patches = ends.patches
    cuts: dict[float, Segments] = {}
    middle = breadth = np.nan
    for x in bays[:MOST_BAYS]:
        if cuts and abs(x - middle) > AMIDSHIPS * breadth:
            continue
        cut = patches.segments(x)
        cut = cut[~patches.facing[patches.of[cut.triangles]]]
        if cut.lengths.sum() > 0:
            if not cuts:
                middle, breadth = x, HullOutline.of(cut.ends).breadth_mm
            cuts[x] = cut
    if not cuts:
        return list(bays)
    keel_mm = _keel_mm(cuts[middle])
    measured: dict[float, _Bay] = {}
    seen: list[tuple[Array, _Bay]] = []
    for x, cut in cuts.items():
        moments = _moments(ends, thickness_mm, cut, keel_mm)
        # Following the members is slow, and most bays are alike.
        alike = (bay for other, bay in seen if np.allclose(moments, other, rtol=SAME_CUT))
        measured[x] = next(alike, None) or _measured(ends, thickness_mm, x, cut, moments, keel_mm)
        seen.append((moments, measured[x]))
    width, height = (float(np.ptp(cuts[middle].ends[..., axis])) for axis in (0, 1))
    # Over those of the middle bay. What stands on the deck is no part of the depth.
    sizes = {
        x: np.array([np.ptp(cut.ends[..., 0]) / width, 1 - (_keel_mm(cut) - keel_mm) / height])
        for x, cut in cuts.items()
    }
    changes = {x: float(np.abs(size - 1).max()) for x, size in sizes.items()}
    least = min(bay.inertia for x, bay in measured.items() if changes[x] <= SAME_SIZE)
    weak = {
        x: bay
        for x, bay in measured.items()
        if bay.inertia / np.prod(sizes[x] ** (1, 2)) <= least * (1 + AS_STRONG + TAPER_DOUBT * changes[x])
        or bay.inertia == least
    }
    highest = max(bay.lid_mm for bay in weak.values())
    tidiest = min(bay.left_out_mm2 for bay in weak.values() if bay.lid_mm >= highest - SAME_HEIGHT_MM)
    clutter = tidiest + AS_STRONG * seen[0][0][0]
    first = sorted(
        weak,
        key=lambda x: (
            weak[x].lid_mm < highest - SAME_HEIGHT_MM,
            changes[x] > SAME_SIZE,
            weak[x].left_out_mm2 > clutter,
        ),
    )
    return list(dict.fromkeys([*first, *bays]))


def _keel_mm(cut: Segments) -> float:
    return float(cut.ends[..., 1].min())


def _moments(ends: Ends, thickness_mm: Array, cut: Segments, keel_mm: float) -> Array:
    """Area, and its first and second moments about the keel: by Green's theorem for the solids."""
    slicer = ends.patches.slicer
    owners = slicer.owners[cut.triangles]
    a, b = (cut.ends[..., 1] - keel_mm).T
    powers = np.array([(a + b) / 2, (a * a + a * b + b * b) / 6, (a + b) * (a * a + b * b) / 12])
    sheets = _lumped(cut.lengths * thickness_mm[owners], (a + b) / 2)
    sheets[2] += cut.lengths * thickness_mm[owners] * (b - a) ** 2 / 12
    return np.asarray(np.where(slicer.solid[owners], -cut.steps[:, 0] * powers, sheets).sum(axis=1))


def _lumped(areas: Array, heights: Array) -> Array:
    return areas * np.array([np.ones_like(heights), heights, heights**2])


def _measured(
    ends: Ends, thickness_mm: Array, x: float, cut: Segments, moments: Array, keel_mm: float
) -> _Bay:
    strips = judge(ends, cut, x)
    if strips is None:
        return _Bay(_inertia(moments))
    # A shadow only leads up to the opening that casts it, so the bays in it are measured whole.
    unshaded = replace(
        strips, verdicts=np.where(strips.verdicts == Verdict.SHADED, Verdict.COUNTS, strips.verdicts)
    )
    stopping = cut[np.isin(ends.patches.slicer.owners[cut.triangles], strips.owners)]
    dropped = [found for found, _ in trim(ends.patches.slicer.join(stopping), unshaded, x).dropped]
    shapes = [
        (shape, thickness_mm[found.part]) for found in dropped for shape in (*found.polygons, *found.lines)
    ]
    areas = np.array([shape.area + shape.length * gauge for shape, gauge in shapes])
    heights = np.array([shape.centroid.y for shape, _ in shapes]) - keel_mm
    out = strips.ends[unshaded.verdicts >= Verdict.SHORT]
    return _Bay(
        _inertia(moments - _lumped(areas, heights).sum(axis=1)), _lid_mm(out, cut), float(areas.sum())
    )


def _lid_mm(lines: Array, cut: Segments) -> float:
    """The height up to which these lines add up to a deck."""
    across, up = np.abs(lines[:, 1] - lines[:, 0]).T
    level = np.flatnonzero(up < LEVEL_SLOPE * across)
    level = level[np.argsort(lines[level, 0, 1])]
    decked = level[across[level].cumsum() > NARROWEST_DECK * np.ptp(cut.ends[..., 0])]
    return float(lines[decked[0], 0, 1]) if len(decked) else np.inf


def _inertia(moments: Array) -> float:
    area, first, second = moments
    return float(second - first**2 / max(area, 1.0))

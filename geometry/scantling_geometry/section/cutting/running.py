"""Tell the steel that runs along the ship from the steel that does not.

A long face runs, unless it is corrugated. A short one runs if it carries on in others, as an
intercostal girder does from floor to floor; that is found by following it from probe to probe.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from scantling_geometry.planar.boxes import distances, overlapping
from scantling_geometry.section.cutting.patches import Patches
from scantling_geometry.triangles import mesh
from scantling_geometry.triangles.mesh import SMOOTH
from scantling_geometry.triangles.slicing import Segments
from scantling_solver.arrays import Array, Indices, Mask

PROBES_PER_RUN = 6
WIDE_PLATE_RUNS = 2.0  # A platform wider than it is long must run this much further.
SEEN_SHARE = 0.25  # Of a face's width. A manhole may take the rest.
_KEPT_PROBES = 64
_FEW_POINTS = 150  # Finding those that cannot move takes longer than following so many.
_NO_PRISM, _SAME_MM = 0, 1e-3


@dataclass(frozen=True, eq=False)
class _Sounding:
    x: float
    segments: Segments
    patches: Patches

    @cached_property
    def prisms(self) -> Indices:
        """The `_profiles` of the faces in it, sorted."""
        cut, of = np.unique(self.patches.of[self.segments.triangles], return_inverse=True)
        return np.sort(np.append(_profiles(self.patches, self.segments, of, len(cut)), _NO_PRISM))


class ShortFaceCheck:
    def __init__(self, patches: Patches) -> None:
        self.patches = patches
        self.longest_run = 0.45 * (patches.body[1] - patches.body[0])
        self.shortest_run = min(float(np.clip(0.25 * patches.section_size, 1500, 3000)), self.longest_run)
        self._step = max(self.shortest_run / PROBES_PER_RUN, 1e-3)
        self._offset = min(12.0, max(2.0, 0.004 * patches.section_size))
        self._face_ends = _without_runs(
            np.sort(np.append(_without_runs(patches.low[:, 0]), _without_runs(patches.high[:, 0])))
        )
        width, height = (patches.high[:, axis] - patches.low[:, axis] for axis in (1, 2))
        widest = np.sqrt(width * width + height * height) + mesh.ROUNDING_MM
        # The patches that run wherever they are cut.
        self.surely_long: Mask = (patches.lengths >= self._needed(widest)) & ~patches.wavy
        self._probes: dict[int, _Sounding] = {}

    def _needed(self, spread: Array) -> Array:
        needed = np.clip(spread, self.shortest_run, WIDE_PLATE_RUNS * self.shortest_run)
        return np.minimum(needed, self.longest_run)

    def sort(self, segments: Segments, x: float, asked: Indices | None = None) -> tuple[Mask, Mask]:
        """Which segments are on faces that do not run, and which are only rims: the edges of plates.

        If some patches are `asked` about, other short ones are not followed, and so do not run.
        """
        patches = self.patches
        cut, of = np.unique(patches.of[segments.triangles], return_inverse=True)
        spread = _spreads(segments, of, len(cut))
        needed = self._needed(spread)
        long = (patches.lengths[cut] >= needed) & ~patches.wavy[cut]
        rim = (spread <= patches.thickest_rim) & patches.solid[cut]
        short = ~long & ~(rim & np.isin(patches.owners[cut], patches.owners[cut[long]]))
        followed = short & ~patches.facing[cut] & ~patches.wavy[cut]
        followed = (followed if asked is None else followed & np.isin(cut, asked))[of]
        if followed.any():
            beside = _Sounding(x, segments[long[of]], patches)
            short &= self._run_lengths(segments[followed], of[followed], needed, beside) < needed
        return short[of], rim[of]

    def _run_lengths(self, segments: Segments, of: Indices, needed: Array, beside: _Sounding) -> Array:
        """How far each patch carries on without a break, followed no further than it needs."""
        followed, of = np.unique(of, return_inverse=True)
        lengths, needed = np.zeros(len(needed)), needed[followed]
        shares = np.array([0.15, 0.5, 0.85])[:, None, None]
        across = (segments.ends[:, 0] + shares * segments.steps).reshape(-1, 2)
        points = np.column_stack([np.full(len(across), beside.x), across])
        profiles = _profiles(self.patches, segments, of, len(needed))
        triangles, of, weights = np.tile(segments.triangles, 3), np.tile(of, 3), np.tile(segments.lengths, 3)
        whole = np.bincount(of, weights, len(needed))
        # A doubler or a seat must not pass for carrying on in the plate that it lies on.
        weights = weights * ~self._advance(points.copy(), triangles.copy(), beside)
        own = np.bincount(of, weights, len(needed))

        runs = np.zeros(len(needed))
        for way, end in zip((-1, 1), self.patches.ends, strict=True):
            track, faces, last = points.copy(), triangles.copy(), beside.x
            going = (whole > 0) & (runs < needed)
            # The points of a prism stay where they are for as long as the probes find its very profile.
            still = (profiles != _NO_PRISM) & (len(points) > _FEW_POINTS)
            for probe in self._probes_from(beside.x, way):
                if not going.any():
                    break
                if still.any():
                    still &= (
                        probe.prisms.take(np.searchsorted(probe.prisms, profiles), mode="clip") == profiles
                    )
                seen = own * still
                if (moving := going & ~still).any():
                    live = np.flatnonzero(moving[of])
                    moved, onto = track[live], faces[live]
                    found = self._advance(moved, onto, probe)
                    track[live], faces[live] = moved, onto
                    seen += np.bincount(of[live], weights[live] * found, len(needed))
                enough = seen > SEEN_SHARE * whole
                runs += abs(probe.x - last) * going * np.where(enough, 1.0, 0.5)
                going, last = going & enough & (runs < needed), probe.x
            else:
                runs += abs(end - last) * going
        lengths[followed] = runs
        return lengths

    def _advance(self, points: Array, triangles: Indices, probe: _Sounding) -> Mask:
        """Move each point along its face to the nearest parallel face in the probe; say which found one."""
        if not (len(points) and len(probe.segments)):
            return np.zeros(len(points), bool)
        normals = self.patches.normals[triangles]
        slopes = -normals[:, :1] * normals[:, 1:] / np.maximum(1 - normals[:, :1] ** 2, 0.1)
        drift = slopes * (probe.x - points[:, :1])
        expected = points[:, 1:] + drift
        reach = self._offset + np.minimum(0.2 * mesh.norms(drift), 4 * self._offset)
        point, near = overlapping(expected[:, None] + reach[:, None, None] * [[-1], [1]], probe.segments.ends)
        met = probe.segments[near]
        cosine = mesh.dots(normals[point], self.patches.normals[met.triangles])
        solid = self.patches.solid[self.patches.of[met.triangles]]
        gap = distances(expected[point], met.ends)
        fits = np.flatnonzero((np.where(solid, cosine, np.abs(cosine)) > SMOOTH) & (gap <= reach[point]))
        fits = fits[np.lexsort((near[fits], gap[fits], point[fits]))]
        nearest = fits[np.diff(point[fits], prepend=-1) > 0]
        point, met = point[nearest], met[nearest]
        across = mesh.unit(self.patches.normals[met.triangles, 1:])
        offsets = mesh.dots(met.ends[:, 0] - expected[point], across)[:, None]
        points[point, 0], points[point, 1:] = probe.x, expected[point] + offsets * across
        triangles[point] = met.triangles
        return np.bincount(point, minlength=len(points)) > 0

    def _probes_from(self, x: float, way: int) -> Iterator[_Sounding]:
        aft, fore = self.patches.ends
        count = int((fore - aft) / self._step)
        for number in range(min(int((x - aft) / self._step), count - 1), count if way > 0 else -1, way):
            if way * ((probe := self._probe(number)).x - x) > 0:
                yield probe

    def _probe(self, number: int) -> _Sounding:
        """As far from where any face ends as its slot allows, and so clear of frames, butts and scallops."""
        if number not in self._probes:
            if len(self._probes) >= _KEPT_PROBES:
                del self._probes[next(iter(self._probes))]
            slot = self.patches.ends[0] + self._step * np.array([number, number + 1])
            first, last = np.searchsorted(self._face_ends, slot)
            marks = np.concatenate([slot[:1], self._face_ends[first:last], slot[1:]])
            widest = int(np.diff(marks).argmax())
            x = float(marks[widest : widest + 2].mean())
            self._probes[number] = _Sounding(x, self.patches.segments(x), self.patches)
        return self._probes[number]


def _spreads(segments: Segments, of: Indices, count: int) -> Array:
    """How far each patch reaches in the cut, along its longest segment."""
    longest = np.zeros(count, np.int64)
    by_length = np.argsort(segments.lengths)
    longest[of[by_length]] = by_length
    direction = mesh.unit(segments.steps[longest])[of]
    first, second = (mesh.dots(segments.ends[:, end], direction) for end in (0, 1))
    low, high = mesh.ranges(of, np.minimum(first, second), np.maximum(first, second), count)
    return high - low


def _profiles(patches: Patches, segments: Segments, of: Indices, count: int) -> Indices:
    """A number for the line in which each patch is cut, if it is parallel to x there.

    It is made from the line's length, its chord, and its first and second moments, so it is the same however
    the diagonals of the triangles divide the line.
    """
    (y, z), (dy, dz) = (segments.ends[:, 0] + segments.ends[:, 1]).T / 2, segments.steps.T
    lengths, solid = segments.lengths, patches.solid[patches.of[segments.triangles]]
    length, *chord = (np.bincount(of, each, count) for each in (lengths, dy, dz))
    weights = lengths / np.maximum(length, _SAME_MM)[of]
    centre = [np.bincount(of, weights * each, count) for each in (y, z)]
    squares = (y - centre[0][of]) ** 2 + (z - centre[1][of]) ** 2 + lengths**2 / 12
    radius = np.sqrt(np.bincount(of, weights * squares, count))
    sizes = (length, *chord, *centre, radius, np.bincount(of, solid, count) > 0)
    tapering = np.bincount(of, np.abs(patches.normals[segments.triangles, 0]) > mesh.ROUNDING, count) > 0
    return np.where(
        tapering, _NO_PRISM, mesh.fingerprints([np.rint(size / _SAME_MM + 0.123) for size in sizes])
    )


def _without_runs(values: Array) -> Array:
    """Each value that differs from the one before it. The faces of a part mostly begin together."""
    return np.asarray(values[np.diff(values, prepend=np.nan) != 0])

"""Choose planes that are clear of transverse steel."""

from __future__ import annotations

import heapq
from dataclasses import dataclass
from itertools import islice

import numpy as np

from scantling_geometry.model import Model
from scantling_geometry.section.cutting.ends import Ends
from scantling_geometry.section.cutting.frames import SAME_FRAME_MM, FrameSurvey
from scantling_geometry.section.cutting.joins import WIDEST_END_GAP_MM
from scantling_geometry.section.cutting.patches import Patches
from scantling_geometry.section.cutting.running import WIDE_PLATE_RUNS, ShortFaceCheck
from scantling_geometry.section.cutting.weakest import MOST_BAYS, weakest_first
from scantling_geometry.tolerances import WIDEST_BUTT_MM
from scantling_geometry.triangles.mesh import weighted_median
from scantling_geometry.triangles.slicing import Segments
from scantling_solver.arrays import Array, Indices, Mask

ON_A_FACE_MM = 0.05
MOST_MOVES = 24
BAYS_TRIED = 8
_KEPT_STATIONS = 512
MOSTLY_SHORT = (0.6, 0.8)  # Of a solid's girth, if the part is short and if it is long.
GAPS_PER_MEMBER = 4


@dataclass(frozen=True)
class Obstacle:
    """A range of x to keep out of. It is `separable` if its parts can simply be left out of a cut."""

    start: float
    end: float
    name: str
    separable: bool = False


@dataclass(frozen=True, eq=False)
class Station:
    """What a plane cuts. `apart` can be left out; `fused` does not run either, but is one with what does."""

    x: float
    segments: Segments
    apart: Mask
    fused: Mask
    obstacle: Obstacle | None


class Stations:
    """A survey of where the transverse steel and the butts are."""

    def __init__(self, model: Model) -> None:
        self.patches = Patches(model.stack)
        self.runs = ShortFaceCheck(self.patches)
        self.frames = FrameSurvey(self.patches, self.runs)
        self.frames_mm, self._frame_ranges = self.frames.x_mm, self.frames.ranges
        self._butts = np.vstack([_butts(self.patches), _end_gaps(self.patches, self._frame_ranges)])
        self.ends = Ends(self.patches, self.frames_mm)
        self._thickness_mm = np.array(
            [0.0 if part.solid else part.thickness_mm or 0.0 for part in model.parts]
        )
        self._seen: dict[float, Station] = {}
        self._clearance = min(10.0, 0.02 * self.patches.length)

    def mid_bays(self) -> list[float]:
        """The middles of the bays, without overhangs and spaces much shorter than the usual bay."""
        aft, fore = self.patches.body
        planes = np.array([aft, *(x for x in self.frames_mm if aft < x < fore), fore])
        lengths = np.diff(planes)
        usual = weighted_median(lengths, lengths)
        shortest = np.full(len(lengths), min(0.3 * usual, 300.0))
        shortest[[0, -1]] = 0.6 * usual
        return [float(x) for x in (planes[:-1] + lengths / 2)[lengths >= shortest]]

    def default(self) -> Station:
        """The middle of the weakest ordinary bay near mid-length."""
        middle = sum(self.patches.body) / 2
        bays = sorted(self.mid_bays(), key=lambda x: round(abs(x - middle), 3))
        # Beyond the last frame a block's members end in steps, and a butt may leave a bay's middle empty.
        framed = [x for x in bays if 0 < np.searchsorted(self.frames_mm, x) < len(self.frames)]
        ordinary = list(islice((x for x in framed if not self._plate_or_butt(x)), MOST_BAYS))
        if ordinary:
            bays = weakest_first(self.ends, self._thickness_mm, ordinary)
        bays = bays[:BAYS_TRIED]
        for x in bays:
            station = self.look(x)
            if station.obstacle is None:
                return station
            if station.obstacle.end - station.obstacle.start <= WIDEST_BUTT_MM:
                break
        else:
            x = bays[0]
        return self.nearest_clear(self.look(x))

    def nearest_clear(self, asked: Station) -> Station:
        """Step past obstacles both ways. Failing that, the nearest plane that is at least off the frames."""
        aft, fore = self.patches.ends
        station, tried = asked, []
        waiting: list[tuple[float, float]] = []
        for _ in range(MOST_MOVES):
            if station.obstacle is None:
                return station
            tried.append(station)
            for x in (station.obstacle.start - self._clearance, station.obstacle.end + self._clearance):
                onward = (x - station.x) * (station.x - asked.x) >= 0
                if onward and aft < x < fore:
                    heapq.heappush(waiting, (abs(x - asked.x), x))
            if not waiting:
                break
            station = self.look(heapq.heappop(waiting)[1])
        usable = [station for station in tried if not self._plate_or_butt(station.x)]
        return min(usable, key=lambda station: bool(station.fused.any()), default=asked)

    def look(self, x: float) -> Station:
        """A scan looks at each bay to choose its station, and again to cut it."""
        if x not in self._seen:
            if len(self._seen) >= _KEPT_STATIONS:
                self._seen = {}
            self._seen[x] = self._look(x)
        return self._seen[x]

    def segments(self, x: float) -> Segments:
        return self._seen[x].segments if x in self._seen else self.patches.segments(x)

    def _look(self, x: float) -> Station:
        patches = self.patches
        segments = patches.segments(x)
        nothing = np.zeros(len(segments), bool)
        if (obstacle := self._plate_or_butt(x)) or not len(segments):
            return Station(x, segments, nothing, nothing, obstacle)
        short, rim = self.runs.sort(segments, x)
        if not short.any():
            return Station(x, segments, nothing, nothing, None)

        patch = patches.of[segments.triangles]
        owner = patches.owners[patch]
        short_part = self.is_short(owner)
        short_length = np.bincount(owner, segments.lengths * short)[owner]
        share = short_length / np.maximum(np.bincount(owner, segments.lengths)[owner], 1e-9)
        apart = np.where(patches.solid[patch], share > np.where(short_part, *MOSTLY_SHORT), short)
        # What is fused but as long as a member, such as the top of a house, is followed and trimmed later.
        followed = (patches.lengths[patch] >= self.runs.shortest_run) & ~patches.wavy[patch]
        fused = short & ~rim & ~apart & ~short_part & ~followed
        # Flanges and brackets belong to their frame; pillars and outfit are only left out.
        start, end = patches.low[patch, 0], patches.high[patch, 0]
        of_frame = apart & (short_part | ~patches.solid[patch]) & self.at_frame(start, end)
        in_the_way = fused | of_frame | (apart.all() & self.at_frame(start, end))
        if in_the_way.any():
            separable = not fused.any() and not apart.all()
            obstacle = Obstacle(start[in_the_way].min(), end[in_the_way].max(), "transverse steel", separable)
        return Station(x, segments, apart, fused, obstacle)

    def is_short(self, parts: Indices) -> Mask:
        lengths = self.patches.part_high[parts, 0] - self.patches.part_low[parts, 0]
        return np.asarray(lengths < min(WIDE_PLATE_RUNS * self.runs.shortest_run, self.runs.longest_run))

    def at_frame(self, start: Array, end: Array) -> Mask:
        """Whether each range of x reaches a frame."""
        starts, ends = np.sort(self._frame_ranges, axis=0).T
        return np.asarray(
            np.searchsorted(starts, end + SAME_FRAME_MM) > np.searchsorted(ends, start - SAME_FRAME_MM)
        )

    def _plate_or_butt(self, x: float) -> Obstacle | None:
        aft, fore = self.patches.ends
        ends = np.array([[aft, aft], [fore, fore]])
        kinds = (
            ("transverse steel", self._frame_ranges),
            ("a butt", self._butts),
            ("an end of the model", ends),
        )
        for name, ranges in kinds:
            hit = ranges[(ranges[:, 0] - ON_A_FACE_MM <= x) & (x <= ranges[:, 1] + ON_A_FACE_MM)]
            if len(hit):
                return Obstacle(float(hit.min()), float(hit.max()), name)
        return None


def _butts(patches: Patches) -> Array:
    """Ranges of x from where one part ends to where another begins, across a weld gap or none."""
    starts, ends = np.unique(patches.part_low[:, 0]), np.unique(patches.part_high[:, 0])
    last = starts[np.searchsorted(starts, ends + min(WIDEST_BUTT_MM, 0.02 * patches.length), "right") - 1]
    return np.sort(np.column_stack([ends, last])[last >= ends - ON_A_FACE_MM], axis=1)


def _end_gaps(patches: Patches, frames: Array) -> Array:
    """Ranges of x between a frame and the ends of members that stop just short of it."""
    reach = min(WIDEST_END_GAP_MM, 0.02 * patches.length)
    long = patches.part_high[:, 0] - patches.part_low[:, 0] > GAPS_PER_MEMBER * reach
    starts, ends = np.unique(patches.part_low[long, 0]), np.unique(patches.part_high[long, 0])
    gaps = [(x, aft) for aft in frames[:, 0] for x in ends[(aft - reach <= ends) & (ends < aft)][:1]]
    gaps += [
        (fore, x) for fore in frames[:, 1] for x in starts[(fore < starts) & (starts <= fore + reach)][-1:]
    ]
    return np.array(gaps).reshape(-1, 2)

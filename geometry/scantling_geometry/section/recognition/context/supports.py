"""Which frames touch a member, aft and forward of the cut."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from functools import partial

import numpy as np
import shapely
from numpy.typing import NDArray

from scantling_geometry.section.cutting.cut import FRAMES_EACH_WAY, Cut
from scantling_geometry.section.cutting.drift import shifted
from scantling_geometry.section.recognition.memory import Memory, Same
from scantling_solver.arrays import Array, Indices, Mask

# Where a taper curves, a frame lies off the section's lines by up to this share of its distance.
_TAPER = 0.25
_LONGEST_SLACK_MM = 3000.0

# A taper may begin or end between the cut and a frame, so these shares of its drift are all tried.
_DRIFT_SHARES = (0.0, 1.0, 0.5)

# Which probes rest on a frame, given how far they have moved and how far off they may be.
Holds = Callable[[shapely.Geometry, Array, float], Mask]


class Supports:
    """The frames around a station, and the lines or points in the cut that they may support.

    The `memory` is for these probes, reaches and manner of holding alone.
    """

    def __init__(
        self,
        cut: Cut,
        probes: NDArray[np.object_],
        reach_mm: Array,
        memory: Memory,
        holds: Holds | None = None,
    ) -> None:
        aft = [frame for frame in cut.frames if frame.x_mm < cut.station_mm][-FRAMES_EACH_WAY:]
        forward = [frame for frame in cut.frames if frame.x_mm >= cut.station_mm][:FRAMES_EACH_WAY]
        self._footprints = np.array([frame.footprint for frame in aft + forward], dtype=object)
        self._offsets = np.array([frame.x_mm - cut.station_mm for frame in aft + forward])
        self.one_sided = not (aft and forward)
        shapely.prepare(self._footprints)
        self._probes, self._reach_mm, self._holds = probes, reach_mm, holds
        self._drift = cut.drift.at(probes) if cut.drift and len(probes) else np.zeros((len(probes), 2))
        self._memory, self._drifts = memory, bool(self._drift.any())
        self._drift_key = self._drift.tobytes() if self._drifts else b""

    def spans(self) -> Array:
        """For each probe, the distance between the frames that support it aft and forward, or NaN."""
        spans = self._between(np.arange(len(self._probes)), 0.0)
        pending = np.flatnonzero(np.isnan(spans))
        loose = self._between(pending, _TAPER)
        # The slack grows with distance, so a longer span than usual is only a far frame caught by it.
        spans[pending] = np.where(loose <= (commonest(spans) or commonest(loose) or 0), loose, math.nan)
        for way in (-1, 1):
            # Beyond the last frame that touches a member, the bay next to it is the best witness.
            pending = np.flatnonzero(np.isnan(spans))
            first = self._nearest(pending, 0.0, way)
            bay = np.abs(self._nearest(pending, 0.0, way, beyond=np.abs(first)) - first)
            spans[pending] = np.where(self.one_sided | (np.abs(first) <= bay + 1), bay, math.nan)
        return np.round(spans)

    def _between(self, asked: Indices, taper: float) -> Array:
        aft, forward = (self._nearest(asked, taper, way) for way in (-1, 1))
        return np.round(forward - aft)

    def _nearest(self, asked: Indices, taper: float, way: int, beyond: Array | None = None) -> Array:
        nearest = np.full(len(asked), math.nan)
        order = np.flatnonzero((self._offsets >= 0) == (way > 0))[::way]
        for count, index in enumerate(order):
            if not np.isnan(nearest).any():
                break
            offset = self._offsets[index]
            open_ = np.flatnonzero(np.isnan(nearest) & (True if beyond is None else beyond < abs(offset)))
            if not len(open_):
                continue
            slack = taper * min(abs(offset), _LONGEST_SLACK_MM)
            touched = open_[self._supported(index, slack, asked[open_])]
            if slack and count and len(touched):
                # If a nearer frame came as close and was not taken, the gap is no effect of taper.
                touched = touched[~self._passed_over(index, order[:count], slack, asked[touched])]
            nearest[touched] = offset
        return nearest

    def _passed_over(self, frame: int, nearer: Indices, slack_mm: float, asked: Indices) -> Mask:
        probes, close = self._probes[asked], np.zeros(len(asked), bool)
        gaps = shapely.distance(self._footprints[frame], probes)
        for other in nearer:
            left = np.flatnonzero(~close & self._supported(other, slack_mm, asked))
            close[left] = shapely.dwithin(self._footprints[other], probes[left], gaps[left] + 1)
            if close.all():
                break
        return close

    def _supported(self, frame: int, slack_mm: float, asked: Indices) -> Mask:
        # In a prism, like frames give like answers wherever they stand.
        key = Same(self._footprints[frame]), slack_mm, self._drift_key, self._drifts * self._offsets[frame]
        if self._holds:
            return self._memory.recall(key, partial(self._held, self._holds, frame, slack_mm))[asked]
        return self._memory.recall((*key, asked.tobytes()), partial(self._touched, frame, slack_mm, asked))

    def _steps(self, frame: int) -> list[Array]:
        shares = _DRIFT_SHARES if self._drifts else _DRIFT_SHARES[:1]
        return [share * self._offsets[frame] * self._drift for share in shares]

    def _held(self, holds: Holds, frame: int, slack_mm: float) -> Mask:
        return np.asarray(
            np.any([holds(self._footprints[frame], s, slack_mm) for s in self._steps(frame)], axis=0)
        )

    def _touched(self, frame: int, slack_mm: float, asked: Indices) -> Mask:
        touched = np.zeros(len(asked), bool)
        for step in self._steps(frame):
            left = asked[~touched]
            moved = shifted(self._probes[left], step[left])
            touched[~touched] = shapely.dwithin(
                self._footprints[frame], moved, self._reach_mm[left] + slack_mm
            )
        return touched


def commonest(spans: Array) -> float | None:
    counts = Counter(spans[np.isfinite(spans)].tolist())
    return max(counts, key=lambda span: (counts[span], span), default=None)

"""The curve of floodable lengths, by the classical method: moments are balanced in ship axes, with no KG.

Each waterline that just touches the margin line fixes the volume and the centre of the flood water, and
so the one space that holds it. The curve is those spaces' lengths against their middles.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from scantling_solver.arrays import Array, Indices
from scantling_solver.facets import cut_edges
from scantling_solver.graph import counted
from scantling_solver.hydro.hull import HullForm, Waterline
from scantling_solver.statutory.deck_line import DeckLine

MARGIN_M = 0.076
_SLABS, _LEVELS, _POINTS = 600, 256, 200
# The steepest waterline tried, over depth to length, and how finely the curve's ends are found in that.
_STEEPEST, _FINEST = 6.0, 1e-9
_SLOPES = np.geomspace(1e-4, 1, 60)


@dataclass(frozen=True, eq=False)
class Bonjean:
    """The area of the section in the middle of each slab, under each of some equally spaced levels."""

    bounds_m: Array
    levels_m: Array
    areas_m2: Array

    @classmethod
    def of(cls, hull: HullForm, top_m: float) -> Bonjean:
        bounds = np.linspace(*hull.ends_m, _SLABS + 1)
        middles, levels = (bounds[1:] + bounds[:-1]) / 2, np.linspace(hull.bounds[0, 2], top_m, _LEVELS + 1)
        corners = hull.body.corners
        x = corners[:, :, 0]
        cut, station = counted(*(np.searchsorted(middles, end, "right") for end in (x.min(1), x.max(1))))
        edges = cut_edges(corners[cut], x[cut] - middles[station, None])
        row = np.searchsorted(bounds, edges[:, 0, 0]) - 1
        across, low, high = edges[:, 0, 1] - edges[:, 1, 1], edges[:, :, 2].min(1), edges[:, :, 2].max(1)

        def summed(rows: Indices, columns: Indices, values: Array) -> Array:
            size = _LEVELS + 2
            sums = np.bincount(rows * size + columns, values, _SLABS * size)
            return np.asarray(sums, dtype=float).reshape(_SLABS, size)[:, :-1]

        # An edge adds its run across the ship times its mean depth: wholly once it is under, before in part.
        first, under = np.searchsorted(levels, low, "right"), np.searchsorted(levels, high, "right")
        width, moment = (summed(row, under, each).cumsum(1) for each in (across, across * (low + high) / 2))
        edge, level = counted(first, under)
        partly = across[edge] * (levels[level] - low[edge]) ** 2 / (2 * (high - low)[edge])
        return cls(bounds, levels, width * levels - moment + summed(row[edge], level, partly))

    @property
    def middles_m(self) -> Array:
        return (self.bounds_m[1:] + self.bounds_m[:-1]) / 2

    def aft_of_bounds(self, heights_m: Array) -> tuple[Array, Array]:
        """The volume under a height in each slab, and its moment about x = 0, summed from the stern."""
        place = np.interp(heights_m, self.levels_m, np.arange(_LEVELS + 1))
        level, rows = np.minimum(place.astype(int), _LEVELS - 1), np.arange(_SLABS)
        below, above = self.areas_m2[rows, level], self.areas_m2[rows, level + 1]
        volumes = np.maximum(below + (place - level) * (above - below), 0.0) * np.diff(self.bounds_m)
        return np.append(0.0, volumes.cumsum()), np.append(0.0, (volumes * self.middles_m).cumsum())

    def volume_under(self, line: DeckLine, aft_m: float, fore_m: float) -> float:
        volumes, _ = self.aft_of_bounds(np.interp(self.middles_m, line.x_m, line.z_m))
        return float(np.diff(np.interp([aft_m, fore_m], self.bounds_m, volumes))[0])


@dataclass(frozen=True, eq=False)
class FloodableCurve:
    """It ends where the space reaches the stern or the stem, and is NaN where that happens in between."""

    permeability: float
    x_m: Array
    length_m: Array
    whole_m: float

    def at(self, x_m: float) -> float:
        """Beyond an end of the curve, the length that may be flooded from that end of the ship."""
        known = np.isfinite(self.length_m)
        return float(np.interp(x_m, self.x_m[known], self.length_m[known])) if known.any() else self.whole_m


class Floodable:
    """One hull at one waterline."""

    def __init__(self, hull: HullForm, water: Waterline, margin: DeckLine) -> None:
        self.margin, self.ends_m = margin, hull.ends_m
        self.sections = Bonjean.of(hull, max(float(margin.z_m.max()), hull.bounds[0, 2] + MARGIN_M))
        self.clearance_m = float((margin.z_m - water.level(margin.x_m)).min())
        volumes, moments = self.sections.aft_of_bounds(water.level(self.sections.middles_m))
        self._volume, self._moment = float(volumes[-1]), float(moments[-1])
        self._intact_slope = water.slope

    def _space(self, slope: float, permeability: float) -> tuple[float, float] | None:
        """The middle and the length of the space whose flooding brings her to the margin line so."""
        sections, margin = self.sections, self.margin
        touching = (margin.z_m + slope * margin.x_m).min() - slope * sections.middles_m
        volumes, moments = sections.aft_of_bounds(touching)
        lost = (volumes[-1] - self._volume) / permeability
        if not 0 < lost <= volumes[-1]:
            return None
        # By the volume aft of the space: the further forward it starts, the greater its moment.
        aft = np.append(volumes[volumes < volumes[-1] - lost], volumes[-1] - lost)
        offered = np.interp(aft + lost, volumes, moments) - np.interp(aft, volumes, moments)
        needed = (moments[-1] - self._moment) / permeability
        if not offered[0] <= needed <= offered[-1]:
            return None
        start = np.interp(needed, offered, aft)
        low, high = np.interp([start, start + lost], volumes, sections.bounds_m).tolist()
        return (low + high) / 2, high - low

    def _traced(self, permeability: float) -> Array:
        """Rows of middle and length, in order of slope, and of NaN where a slope has no space."""
        length = self.ends_m[1] - self.ends_m[0]
        steepest = _STEEPEST * float(np.ptp(self.sections.levels_m)) / length
        slopes = np.unique([0.0, self._intact_slope, *(steepest * _SLOPES), *(-steepest * _SLOPES)]).tolist()
        found = {slope: self._space(slope, permeability) for slope in slopes}
        pending = list(pairwise(slopes))
        while pending:
            low, high = pending.pop()
            one, other = found[low], found[high]
            if one and other:
                settled = max(abs(one[0] - other[0]), abs(one[1] - other[1])) < length / (2 * _POINTS)
            else:
                settled = one == other
            if not settled and high - low > _FINEST * steepest:
                middle = (low + high) / 2
                found[middle] = self._space(middle, permeability)
                pending += [(low, middle), (middle, high)]
        return np.array([found[slope] or (np.nan, np.nan) for slope in sorted(found)])

    def curve(self, permeability: float) -> FloodableCurve:
        x, whole = np.linspace(*self.ends_m, _POINTS + 1), self.ends_m[1] - self.ends_m[0]
        if self.clearance_m <= 0:
            return FloodableCurve(permeability, x, np.zeros(len(x)), whole)
        middle, length = self._traced(permeability).T
        known = np.isfinite(middle)
        if not known.any():
            return FloodableCurve(permeability, x[:0], x[:0], whole)
        ends = known & ~(np.roll(known, 1) & np.roll(known, -1))
        peak = middle[np.nanargmax(length)]
        x = np.union1d(x, [*middle[ends], *([peak] if np.abs(x - peak).min() > _FINEST * whole else [])])
        x = x[(x >= middle[known].min()) & (x <= middle[known].max())]

        # Where the curve doubles back, the shortest space is the first to wet the margin line.
        with np.errstate(divide="ignore", invalid="ignore"):
            along = (x[:, None] - middle[:-1]) / np.diff(middle)
            crossings = np.where((along >= 0) & (along <= 1), length[:-1] + along * np.diff(length), np.nan)
        return FloodableCurve(permeability, x, np.fmin.reduce(crossings, axis=1), whole)

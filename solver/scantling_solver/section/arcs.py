"""The curved stretches of each panel, with the radius at which they resist buckling.

Every measure here varies smoothly with the geometry, so that strength does too.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.section.bends import KNUCKLE_RAD, curvatures
from scantling_solver.section.curved import GREATEST_RADIUS_RATIO
from scantling_solver.section.members import Plate, Point
from scantling_solver.section.panels import Panel
from scantling_solver.section.plating import turn_rad

# In radii: curvature this near belongs wholly to the same bend, and from the second distance not at all.
# The first is a little more than the chord of a quarter circle.
SAME_BEND = (1.5, 2.5)
# A bend earns no credit up to the turn of a knuckle, and all of it this much beyond.
FULL_CREDIT_RAD = math.radians(15)
# In thicknesses. A shorter bend earns its credit sooner, and in the limit at once, as a knuckle does.
SHORT_BEND = 40.0
# Credit fades from this radius, in thicknesses, to the greatest that the rule covers.
FADING_RADIUS_RATIO = 1500.0
# A bend that turns no more than the first is a bilge between flat panels; from the second it is a shell.
BILGE_TURNS_RAD = (math.radians(110), math.radians(150))
# Facets whose radii are within this factor make one arc.
LIKE_RADII = 1.5
# A stretch this many times as long as those beside it is a flat, and no facet.
LONGEST_FACET = 4.0
_STRAIGHT_RAD = 1e-4
_ON_FACET_MM = 0.5


class Arc(NamedTuple):
    """By distance along its panel. The radius is the true one over the share of credit that it earns."""

    start_mm: float
    end_mm: float
    radius_mm: float
    bilge_share: float


class Curves:
    """The facets of all the curved plates of a section."""

    def __init__(self, plates: Sequence[Plate]) -> None:
        self._names = {plate.name for plate in plates if plate.curved}
        self._shells = _shells(plates) if self._names else []
        self._facets: dict[int, tuple[float, list[tuple[float, ...]]]] = {}
        self._lying: dict[str, tuple[Array, Indices, Mask]] = {}
        self.resize(plates)

    def resize(self, plates: Sequence[Plate]) -> bool:
        """Take up the same plates at other thicknesses. Says whether any that is curved has changed."""
        changed = {
            index: (plate.thickness_mm, _facets(plate))
            for index, plate in enumerate(plates)
            if plate.curved and (index not in self._facets or self._facets[index][0] != plate.thickness_mm)
        }
        if not changed:
            return False
        self._facets |= changed
        rows = [
            (*facet, thickness, self._shells[index])
            for index, (thickness, facets) in self._facets.items()
            for facet in facets
        ]
        table = np.array(rows)
        self._starts, self._runs = table[:, :2], table[:, 2:4] - table[:, :2]
        curvature, thickness, shell = table[:, 4:].T
        middles = self._starts + self._runs / 2
        across, up = (along[:, None] - along for along in middles.T)
        apart = np.sqrt(across**2 + up**2) * curvature[:, None]
        near = (1 - _ramp(apart, *SAME_BEND)) * (shell[:, None] == shell)
        turn = near @ (curvature * np.hypot(*self._runs.T))
        ratio = 1 / np.maximum(curvature * thickness, 1e-12)
        ramp_rad = FULL_CREDIT_RAD * np.minimum(ratio * KNUCKLE_RAD / SHORT_BEND, 1)
        # Squared, because a tight bend reaches yield on a small part of its credit.
        credit = _ramp(turn, KNUCKLE_RAD, KNUCKLE_RAD + ramp_rad) ** 2
        credit *= 1 - _ramp(ratio, FADING_RADIUS_RATIO, GREATEST_RADIUS_RATIO)
        self._curvature = curvature * credit
        self._bilge_share = 1 - _ramp(turn, *BILGE_TURNS_RAD)
        return True

    def reach(self, panel: Panel) -> bool:
        """Whether any of the panel is cut from a curved plate."""
        return any(piece.name in self._names for piece in panel.pieces)

    def arcs(self, panel: Panel) -> list[Arc]:
        """An arc that ends at a free edge has been cut open, and is left out."""
        if not self.reach(panel):
            return []
        if panel.name not in self._lying:
            self._lying[panel.name] = self._under(panel)
        lengths, facet, on_it = self._lying[panel.name]
        curvature = self._curvature[facet] * on_it
        if not curvature.any():
            return []
        runs: list[list[int]] = []
        total = 0.0
        for i in np.flatnonzero(curvature).tolist():
            adjoins = runs and runs[-1][-1] == i - 1
            if adjoins and 1 / LIKE_RADII < curvature[i] / (total / len(runs[-1])) < LIKE_RADII:
                runs[-1].append(i)
                total += curvature[i]
            else:
                runs.append([i])
                total = curvature[i]
        marks = [0.0, *lengths.cumsum().tolist()]
        return [
            Arc(
                marks[run[0]],
                marks[run[-1] + 1],
                round(1 / float(np.average(curvature[run], weights=lengths[run])), 3),
                round(float(np.average(self._bilge_share[facet[run]], weights=lengths[run])), 4),
            )
            for run in runs
            if not (run[0] == 0 and panel.ends[0].free)
            and not (run[-1] == len(lengths) - 1 and panel.ends[1].free)
        ]

    def _under(self, panel: Panel) -> tuple[Array, Indices, Mask]:
        """The length of each of a panel's segments, the facet nearest to it, and whether it lies on that."""
        path = np.array(panel.path)
        offsets = (path[1:] + path[:-1])[:, None] / 2 - self._starts
        along = np.clip((offsets * self._runs).sum(axis=2) / (self._runs**2).sum(axis=1), 0, 1)
        gaps = np.linalg.norm(offsets - along[..., None] * self._runs, axis=2)
        return np.hypot(*np.diff(path, axis=0).T), gaps.argmin(axis=1), gaps.min(axis=1) < _ON_FACET_MM


def _facets(plate: Plate) -> list[tuple[float, ...]]:
    """The ends and the curvature of each. A cut across triangles leaves points within a facet too."""
    path = plate.path
    corners = [
        b for a, b, c in zip(path, path[1:], path[2:], strict=False) if abs(turn_rad(a, b, c)) > _STRAIGHT_RAD
    ]
    path = (path[0], *corners, path[-1])
    if not corners:
        return [(*path[0], *path[1], 0.0)]
    lengths = np.array([0.0, *map(math.dist, path, path[1:]), 0.0])
    short = lengths[1:-1] <= LONGEST_FACET * np.maximum(lengths[:-2], lengths[2:])
    curvature = np.abs(curvatures(replace(plate, path=path))) * short
    return [(*a, *b, own) for a, b, own in zip(path, path[1:], curvature.tolist(), strict=False)]


def _ramp(value: Array, low: float, high: float | Array) -> Array:
    return np.asarray(np.clip((value - low) / (high - low), 0, 1))


def _shells(plates: Sequence[Plate]) -> list[int]:
    """A number for each plate, shared by those that run on into each other without a knuckle."""
    arms: dict[Point, list[tuple[int, Point]]] = defaultdict(list)
    for index, plate in enumerate(plates):
        arms[plate.path[0]].append((index, plate.path[1]))
        arms[plate.path[-1]].append((index, plate.path[-2]))
    shell = np.arange(len(plates))
    for point, meeting in arms.items():
        for (first, before), (second, after) in combinations(meeting, 2):
            if abs(turn_rad(before, point, after)) <= KNUCKLE_RAD:
                shell[shell == shell[first]] = shell[second]
    return list(shell.tolist())

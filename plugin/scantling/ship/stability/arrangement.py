"""The job's openings, windage and crowded decks, placed on the hull form."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from scantling.files.text import folded
from scantling.job.schema import Job
from scantling_solver.arrays import Array
from scantling_solver.errors import InputError
from scantling_solver.hydro.hull import HullForm
from scantling_solver.hydro.intact.crowding import CROWDED_PER_M2, CrowdDeck
from scantling_solver.notes import Notes, say

Pair = tuple[float, float]
# A ramp or a side deck may reach this share of the hull's size beyond it.
_OUTBOARD = 0.25


@dataclass(frozen=True, eq=False)
class Placing:
    """The base line is at the form's z = `keel_mm`. `hull` already has the `block` (cut, length) in it."""

    hull: HullForm
    job: Job
    keel_mm: float = 0.0
    block: Pair = (0.0, 0.0)

    def _along(self, x_mm: Array) -> Array:
        """What ends at the cut stays aft of the block, and what begins there moves with the bow."""
        x, (at, length) = x_mm / 1000, self.block
        return np.asarray(x + length * ((x > at) | (x.min() == at < x.max())))

    def _outline(
        self, name: str, ranges: Sequence[Pair | None], corners: Sequence[Pair], zero_mm: float
    ) -> shapely.Geometry:
        along, other = ranges
        if along and other:
            corners = [(along[i], other[j]) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))]
        x, across = np.array(corners).T
        points = np.column_stack([self._along(x), (across - zero_mm) / 1000])
        outline = shapely.Polygon(points) if len(points) > 2 else shapely.Polygon()
        if not outline.is_valid or not outline.area:
            raise InputError(say("stability.bad_outline", name=name))
        self._require_on_board(name, points[:, 0], 0)
        return outline

    def _require_on_board(self, name: str, values: Array, axis: int) -> None:
        low, high = self.hull.bounds[:, axis].tolist()
        if np.abs(values - (low + high) / 2).max() > (0.5 + _OUTBOARD) * (high - low):
            raise InputError(say("stability.off_the_ship", name=name, axis="xy"[axis], ends_m=(low, high)))

    def openings(self) -> tuple[dict[str, Array], Notes]:
        """The points of each, with those that the form itself shows."""
        hull, tight, notes = self.hull, self.job.stability.weathertight, Notes()
        found: dict[str, Array] = {}
        for each in self.job.openings:
            x, y = self._along(np.array([each.x_mm]))[0], each.y_mm / 1000
            sides = [y, 2 * hull.centre_line_m - y] if each.both_sides else [y]
            points = np.array([(x, side, (each.z_mm - self.keel_mm) / 1000) for side in sides])
            for axis in (0, 1):
                self._require_on_board(each.name, points[:, axis], axis)
            found[each.name] = np.vstack([found.get(each.name, points[:0]), points])
        drawn = {"the rim of an open hold": hull.hatches, "a hole in the shell": hull.leaks}
        if tight is False and hull.is_open:
            drawn["the edge of the open deck"] = hull.deck
        drawn = {name: points for name, points in drawn.items() if len(points) and not tight}
        if tight is None and hull.is_open:
            notes = notes.assume("stability.deck_closed")
        if tight is None and drawn:
            notes = notes.assume("stability.form_openings", names=list(drawn))
        if (found or self.job.stability.windage or self.job.stability.crowds) and abs(self.keel_mm) > 1:
            notes = notes.assume("tanks.heights", keel_mm=self.keel_mm)
        if not found and not drawn:
            notes = notes.assume("stability.no_openings")
        return drawn | found, notes

    def windage(self, condition: str | None) -> list[shapely.Geometry]:
        """All of it, for no condition in particular."""
        return [
            self._outline(each.name, (each.x_mm, each.z_mm), each.outline_mm, self.keel_mm)
            for each in self.job.stability.windage
            if condition is None or not each.conditions or folded(condition) in map(folded, each.conditions)
        ]

    def require_conditions(self, names: Sequence[str]) -> None:
        """Deck cargo under a misspelt condition would catch no wind."""
        for each in self.job.stability.windage if names else ():
            for name in each.conditions:
                if folded(name) not in map(folded, names):
                    raise InputError(
                        say("stability.unknown_condition", name=each.name, condition=name, known=names)
                    )

    def decks(self) -> list[CrowdDeck]:
        found, centre = [], self.hull.centre_line_m
        for each in self.job.stability.crowds:
            outline = self._outline(each.name, (each.x_mm, each.y_mm), each.outline_mm, 1000 * centre)
            self._require_on_board(each.name, np.array(outline.bounds[1::2]) + centre, 1)
            height, seat = (each.z_mm - self.keel_mm) / 1000, each.seat_mm and each.seat_mm / 1000
            density, most = each.people_per_m2 or CROWDED_PER_M2, each.passengers or np.inf
            found.append(CrowdDeck(each.name, outline, height, density, most, seat))
        return found

"""A damaged ship afloat, by lost buoyancy: her waterline, and what is left of her righting levers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from scantling_solver.arrays import Array
from scantling_solver.hydro.body import Body
from scantling_solver.hydro.floating import Attitude, Fate, Floating, Load, NoEquilibriumError
from scantling_solver.hydro.hull import HullForm
from scantling_solver.hydro.righting import BEAM_ENDS_DEG, PORT, STARBOARD, Righting, at_rest
from scantling_solver.statutory.damage_cases import Breach

_TABULATED_DEG = (0, 1, 2, 3.5, 5, 7.5, 10, 12.5, *range(15, 61, 5))
_TRIED_DEG = (*_TABULATED_DEG, *range(65, 91, 5))
_BALANCED_M, _MOST_ROUNDS = 1e-6, 50
UPRIGHT_DEG = 0.01


@dataclass(frozen=True)
class ResidualLevers:
    """Angles are from upright towards `side`. The range, area and largest lever count from the equilibrium.

    They end at `end_deg`, for the reason `ended_by`.
    """

    side: Literal["starboard", "port"]
    heel_deg: tuple[float, ...]
    lever_m: tuple[float, ...]
    range_deg: float
    area_m_rad: float
    max_gz_m: float
    end_deg: float
    ended_by: str


@dataclass(frozen=True, eq=False)
class DamagedShip:
    """With no `attitude` she does not float, and `state` says why. With no KG there is no GM or GZ."""

    breach: Breach
    state: Fate | Literal["afloat"]
    attitude: Attitude | None = None
    gm_m: float | None = None
    floating: Floating | None = None

    def clearance_m(self, points: Array) -> tuple[float, float]:
        """The least height of some points above the water, and the z of the one that has it."""
        assert self.attitude is not None
        heights = self.attitude.height(points)
        return float(heights.min()), float(points[heights.argmin(), 2])


def holed(hull: HullForm, breach: Breach) -> Body:
    body = hull.body
    for space in breach.spaces:
        body = body.less(space.body(hull), space.compartment.flooded_share)
    return body


def flood(body: Body, breach: Breach, load: Load, density_kg_m3: float) -> DamagedShip:
    floating = Floating(body, load, density_kg_m3)
    try:
        return DamagedShip(breach, "afloat", at_rest(floating), floating.at(0).gm_m, floating)
    except NoEquilibriumError as error:
        return DamagedShip(breach, error.fate)


def flood_upright(body: Body, breach: Breach, load: Load, density_kg_m3: float) -> DamagedShip:
    """With moments balanced in ship axes, as for the floodable length: G is kept at the height of B."""
    floating = Floating(body, load, density_kg_m3)
    try:
        for _ in range(_MOST_ROUNDS):
            attitude = floating.at(0)
            kb = float(attitude.immersed.centre_m[2])
            if abs(kb - floating.load.centre_m[2]) < _BALANCED_M:
                return DamagedShip(breach, "afloat", attitude)
            floating = floating.with_kg(kb)
    except NoEquilibriumError as error:
        return DamagedShip(breach, error.fate)
    return DamagedShip(breach, "not-converged")


def _afloat_until(curve: Righting, start_deg: float, end_deg: float) -> tuple[float, str]:
    """The last angle tried at which she floats, going no further than her levers last."""
    last = start_deg
    for angle in (*(each for each in _TRIED_DEG if start_deg < each < end_deg), end_deg):
        try:
            if curve.lever_m(angle) <= 0:
                return angle, "vanishing"
        except NoEquilibriumError as error:
            return last, error.fate
        last = angle
    return end_deg, "limit"


def _tabulated(curve: Righting, angles: Sequence[float]) -> dict[float, float]:
    levers = {}
    try:
        for angle in angles:
            levers[float(angle)] = curve.lever_m(angle)
    except NoEquilibriumError:
        pass  # The curve ends where she no longer floats.
    return levers


def _towards(
    curve: Righting, start_deg: float, openings: Array, within_deg: float, table: bool
) -> ResidualLevers:
    end, why = _afloat_until(curve, start_deg, min(start_deg + within_deg, BEAM_ENDS_DEG))
    if (vanishing := curve.vanishing_deg(start_deg, end_deg=end)) is not None and end > start_deg:
        end, why = vanishing, "vanishing"
    if (flooding := curve.immersion_deg(openings, start_deg, end)) is not None:
        end, why = flooding, "downflooding"
    at_deg, largest = curve.peak(start_deg, end)
    marked = {start_deg, at_deg, end} if table else set()
    levers = _tabulated(curve, sorted({*_TABULATED_DEG, *marked}) if table else ())
    side: Literal["starboard", "port"] = "starboard" if curve.side == STARBOARD else "port"
    area = curve.area_m_rad(start_deg, end)
    return ResidualLevers(
        side, tuple(levers), tuple(levers.values()), end - start_deg, area, largest, end, why
    )


def residual(
    damaged: DamagedShip,
    openings: Array,
    within_deg: float = BEAM_ENDS_DEG,
    *,
    both_sides: bool = False,
    table: bool = True,
) -> tuple[DamagedShip, ResidualLevers | None]:
    """Towards her list; if she has none and `both_sides` differ, towards the worse.

    A search that fails on the way makes the case one that did not converge.
    """
    if damaged.floating is None or damaged.attitude is None:
        return damaged, None
    heel = damaged.attitude.heel_deg
    sides = [STARBOARD if heel >= 0 else PORT]
    if both_sides and abs(heel) < UPRIGHT_DEG:
        sides = [STARBOARD, PORT]
    try:
        found = [
            _towards(Righting(damaged.floating, side), side * heel + 0.0, openings, within_deg, table)
            for side in sides
        ]
    except NoEquilibriumError:
        return replace(damaged, state="not-converged", attitude=None, gm_m=None, floating=None), None
    return damaged, found[int(np.argmin([each.area_m_rad for each in found]))]

"""Curves, compartments and damage cases as JSON."""

from __future__ import annotations

from typing import Any

import numpy as np

from scantling.statutory.subdivision.flooding import DamageCase
from scantling_solver.hydro.hull import HullForm
from scantling_solver.statutory.floodable import FloodableCurve
from scantling_solver.statutory.subdivision import PermissibleLength

_WATERLINE = ("draught_m", "draught_aft_m", "draught_fore_m", "trim_m", "heel_deg")


def curve_data(curve: FloodableCurve, factor: float) -> dict[str, Any]:
    return {
        "permeability": curve.permeability,
        "x_m": curve.x_m,
        "length_m": curve.length_m.round(4),
        "permissible_length_m": np.round(factor * curve.length_m, 4),
        "reaches_ends_m": curve.x_m[[0, -1]] if len(curve.x_m) else None,
    }


def compartment_data(permissible: PermissibleLength) -> dict[str, Any]:
    own = permissible.compartment
    return {
        **{
            key: getattr(own, key)
            for key in ("name", "aft_m", "fore_m", "length_m", "permeability", "volume_m3")
        },
        "dry_volume_m3": own.dry_m3,
        "floodable_length_m": permissible.floodable_m,
        "permissible_length_m": permissible.length_m,
        "dry_volume_needed_m3": permissible.dry_needed_m3,
        "passed": permissible.check.passed,
    }


def waterline_data(case: DamageCase, hull: HullForm) -> dict[str, float | None]:
    """On the centre line, at the perpendiculars."""
    if (attitude := case.damaged.attitude) is None:
        return dict.fromkeys(_WATERLINE)
    aft, fore = (attitude.draught_m(x, hull.centre_line_m) for x in hull.perpendiculars_m)
    values = ((aft + fore) / 2, aft, fore, aft - fore, attitude.heel_deg)
    return {key: round(value, 6) + 0.0 for key, value in zip(_WATERLINE, values, strict=True)}


def case_data(case: DamageCase, hull: HullForm) -> dict[str, Any]:
    breach, left = case.damaged.breach, case.residual
    return {
        "name": breach.name,
        "compartments": [space.compartment.name for space in breach.spaces],
        "side": breach.side,
        "condition": case.condition,
        "state": case.damaged.state,
        "judged": case.judged,
        "survives": case.survives,
        **waterline_data(case, hull),
        "margin_clearance_m": case.margin_clearance_m,
        "gm_m": case.damaged.gm_m,
        "gz": left
        and {"side": left.side, "heel_deg": left.heel_deg, "lever_m": np.round(left.lever_m, 6) + 0.0},
        **{key: left and getattr(left, key) for key in ("range_deg", "area_m_rad", "max_gz_m", "ended_by")},
        "tanks_run_out": case.ran_out,
    }

"""The gross scantlings of the Korean Register's Part 3, within 0.4 L amidships. s and l are in m."""

import math
from typing import NamedTuple

from scantling_solver.checks import Inputs
from scantling_solver.rules import editions
from scantling_solver.rules.clause import Clause
from scantling_solver.rules.local.waves import SEA_T_M3, G
from scantling_solver.rules.ship import Ship

RULE = "KR Part 3 (stand-in)"
# A hull girder so weak that it leaves nothing of the rule's 24 leaves this, and the member fails.
_LEAST_LEFT = 0.24
_LEFT = f"max(24 − α × k, {_LEAST_LEFT:g})"
_SHELL = Clause(RULE, "Ch 4", editions.KR)
_UNSEEN = "that the further term of the shell's head is 0 amidships"
_BORROWED = "the shell's formulas, taken for a design pressure"
_ALPHA = "α is 15 times the hull girder's required modulus in mild steel over the actual one at that height."


class Need(NamedTuple):
    """`load` names what asks for it."""

    value: float
    load: str
    clause: Clause
    formula: tuple[str, ...]
    inputs: Inputs


def _cited(chapter: int) -> Clause:
    return Clause(RULE, f"Ch {chapter}", editions.KR)


def _left(alpha: float, k: float) -> float:
    return max(24 - alpha * k, _LEAST_LEFT)


def _head_m(pressure_kpa: float) -> float:
    return pressure_kpa / (SEA_T_M3 * G)


def _plating(
    load: str, clause: Clause, head: tuple[float, str], s: float, k: float, alpha: float, more: Inputs
) -> Need:
    c = max(3.78 * math.sqrt(k), 13 * math.sqrt(k / _left(alpha, k)))
    formula = (_ALPHA, head[1], f"c = max(3.78 × √(k), 13 × √(k / {_LEFT}))", "required = c × s × √(h) + 1.5")
    inputs = more | {"head_m": head[0], "spacing_m": s, "k": k, "alpha": alpha, "c": c}
    return Need(c * s * math.sqrt(head[0]) + 1.5, load, clause, formula, inputs)


def shell_head_m(ship: Ship, z: float | None) -> float:
    """`z` is that of the side's lower edge, and None on the bottom."""
    draught = ship.draught_m or 0.0
    return draught + 0.035 * ship.length_m if z is None else max(0.0, draught - z) + 0.05 * ship.length_m


def shell_plating(ship: Ship, z: float | None, s: float, k: float, alpha: float) -> Need:
    inputs: Inputs = {"draught_m": ship.draught_m or 0.0, "length_m": ship.length_m}
    line = "h = T + 0.035 × L"
    if z is not None:
        line, inputs["height_m"] = "h = max(0, T − z) + 0.05 × L", z
    return _plating("sea", _SHELL.resting_on(_UNSEEN), (shell_head_m(ship, z), line), s, k, alpha, inputs)


def designed_plating(pressure_kpa: float, s: float, k: float, alpha: float) -> Need:
    head = _head_m(pressure_kpa), "h = P / (1.025 × 9.81)"
    clause = _SHELL.resting_on(_BORROWED)
    return _plating("design pressure", clause, head, s, k, alpha, {"pressure_kpa": pressure_kpa})


def least_shell(ship: Ship, k: float) -> Need:
    inputs: Inputs = {"k": k, "length_m": ship.length_m}
    return Need(math.sqrt(k * ship.length_m), "least thickness", _SHELL, ("required = √(k × L)",), inputs)


def keel(bottom: Need) -> Need:
    formula = (*bottom.formula[:-1], f"{bottom.formula[-1]} + 2")
    return bottom._replace(value=bottom.value + 2, formula=formula)


def with_addition(need: Need, added_mm: float) -> Need:
    """For wear under a hatch or by grabs."""
    formula = (*need.formula[:-1], f"{need.formula[-1]} + t_add")
    return need._replace(
        value=need.value + added_mm, formula=formula, inputs=need.inputs | {"added_mm": added_mm}
    )


def inner_bottom_plating(height_m: float, s: float, span: float, k: float) -> Need:
    t = min(4, 2.5 + 0.43 * span / s) * s * math.sqrt(k * height_m) + 1.5
    formula = ("required = min(4, 2.5 + 0.43 × l / s) × s × √(k × H) + 1.5",)
    inputs: Inputs = {"cargo_height_m": height_m, "spacing_m": s, "span_m": span, "k": k}
    return Need(t, "cargo", _cited(7), formula, inputs)


def double_bottom(ship: Ship, hold_m: float, girder_mm: float, k: float, f_b: float, *, shell: bool) -> Need:
    """Of either skin, as a flange of the whole double bottom."""
    ratio, w = ship.breadth_m / hold_m, 13.8 / _left((15 if shell else 10.6) * f_b, k)
    steps = {1.6: 1.4 * w, 1.4: 1.7 * w, 1.2: 1.9 * w, 1.0: max(1.6, 2.1 * w), 0.8: 2.2 * max(1, w)}
    steps |= {0.6: 3.3, 0.4: 3.9, 0.0: 4.4}
    e, draught = next(e for least, e in steps.items() if ratio >= least), ship.draught_m or 0.0
    formula = (
        "e is from the rule's table, by B over the hold's length.",
        "required = e × k × B² × T / d_0 + 1.5",
    )
    inputs: Inputs = {"e": e, "k": k, "breadth_m": ship.breadth_m, "draught_m": draught}
    t = e * k * ship.breadth_m**2 * draught / girder_mm + 1.5
    return Need(
        t, "bending of the double bottom", _cited(7), formula, inputs | {"girder_depth_mm": girder_mm}
    )


def weather_kpa(ship: Ship) -> float:
    length = ship.length_m
    wave_m = 0.1 * length * math.exp(-length / 300) + min(0.0, (length / 150) ** 2 - 1)
    return max(6.9 * (wave_m - ship.depth_m + (ship.draught_m or 0.0)), 2.05 * math.sqrt(length + 50))


_WEATHER = (
    "P is the greater of 6.9 (F − D + T) and 2.05 √(L + 50), with F the rule's wave height, or as given."
)


def deck_plating(load: str, p: float, s: float, k: float) -> Need:
    formula = (_WEATHER, "required = 1.47 × s × √(k × P) + 1.5")
    inputs: Inputs = {"pressure_kpa": p, "spacing_m": s, "k": k}
    return Need(1.47 * s * math.sqrt(k * p) + 1.5, load, _cited(5), formula, inputs)


def _beam(
    load: str,
    clause: Clause,
    factor: tuple[float, str],
    sizes: tuple[float, float, float],
    inputs: Inputs,
    *lines: str,
) -> Need:
    s, span, k = sizes
    formula = (*lines, f"required = {factor[1]} × k × s × l²")
    inputs = inputs | {"spacing_m": s, "span_m": span, "k": k}
    return Need(factor[0] * k * s * span**2, load, clause, formula, inputs)


def shell_longitudinal(ship: Ship, z: float | None, alpha: float, sizes: tuple[float, float, float]) -> Need:
    """`sizes` are s, l and k. `z` is None on the bottom."""
    draught, length, left = ship.draught_m or 0.0, ship.length_m, _left(alpha, sizes[2])
    inputs: Inputs = {"draught_m": draught, "length_m": length, "alpha": alpha}
    if z is None:
        factor = 100 * (draught + 0.026 * length) / left, f"100 × (T + 0.026 × L) / {_LEFT}"
        return _beam("sea", _cited(7), factor, sizes, inputs, _ALPHA)
    value = max(100 * (draught + 0.038 * length - z) / left, 2.9 * math.sqrt(length))
    factor = value, f"max(100 × (T + 0.038 × L − z) / {_LEFT}, 2.9 × √(L))"
    return _beam("sea", _cited(8), factor, sizes, inputs | {"height_m": z}, _ALPHA)


def designed_longitudinal(pressure_kpa: float, alpha: float, sizes: tuple[float, float, float]) -> Need:
    factor = 100 * _head_m(pressure_kpa) / _left(alpha, sizes[2]), f"100 × P / (1.025 × 9.81) / {_LEFT}"
    inputs: Inputs = {"pressure_kpa": pressure_kpa, "alpha": alpha}
    return _beam("design pressure", _cited(8).resting_on(_BORROWED), factor, sizes, inputs, _ALPHA)


def inner_bottom_longitudinal(height_m: float, f_b: float, sizes: tuple[float, float, float]) -> Need:
    value = 90 * height_m / _left(11.4 * f_b, sizes[2])
    factor = value, f"90 × H / max(24 − 11.4 × f_B × k, {_LEAST_LEFT:g})"
    return _beam("cargo", _cited(7), factor, sizes, {"cargo_height_m": height_m, "f_B": f_b})


def share_of_bottom(bottom: Need) -> Need:
    formula = (
        "Z_b is what a bottom longitudinal of that spacing, span and steel needs.",
        "required = 0.75 × Z_b",
    )
    return Need(
        0.75 * bottom.value, "share of the bottom's", _cited(7), formula, {"bottom_cm3": bottom.value}
    )


def deck_longitudinal(load: str, p: float, sizes: tuple[float, float, float]) -> Need:
    return _beam(load, _cited(10), (1.14 * p, "1.14 × P"), sizes, {"pressure_kpa": p}, _WEATHER)

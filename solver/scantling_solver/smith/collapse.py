"""Progressive collapse in hogging and sagging (CSR Pt 1 Ch 5 App 2)."""

import math
from dataclasses import dataclass, field

import numpy as np

from scantling_solver.arrays import Array
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes
from scantling_solver.smith.branch import Branch
from scantling_solver.smith.elements import Elements
from scantling_solver.smith.equilibrium import TOLERANCE, Bending
from scantling_solver.smith.tabulated import TabulatedCurves

# In first-yield curvatures: where the rule's 300 steps end, and where we give up looking for a peak.
FIRST_END, LAST_END = 3.0, 96.0
RULE_STEPS = 300
# Every so many steps is solved roughly first, to start the others close to their answer.
SCOUT_STRIDE, SCOUT_SLACK = 10, 50.0
SCOUT_SHARES = np.arange(1, SCOUT_STRIDE + 1) / SCOUT_STRIDE
# In depths: an axis that moves further between two scouts has jumped.
JUMP = 0.05
# A moment that gains less than this share while the curvature doubles has levelled off.
LEVEL_GAIN = 1e-4
# Rounding may add this share to a moment for each first-yield curvature. A level curve peaks where it starts.
DRIFT = 2e-7
_WAYS = np.array([[1.0], [-1.0]])


@dataclass(frozen=True, eq=False)
class Collapse:
    hogging: Branch
    sagging: Branch
    elements: Elements = field(repr=False)
    heel_deg: float = 0.0
    notes: Notes = field(default_factory=Notes, repr=False)
    curves: TabulatedCurves | None = field(default=None, repr=False)


def collapse(
    elements: Elements,
    *,
    heel_deg: float = 0.0,
    rotate: bool = True,
    steps: int = RULE_STEPS,
    earlier: Collapse | None = None,
) -> Collapse:
    """Bend the section both ways to past its peak.

    The moment acts in the earth's vertical plane, with the starboard side `heel_deg` down. If `rotate`,
    the neutral axis turns to balance the cross moment too; if not, it stays parallel to the water.
    `steps` reach three times the first-yield curvature, and more follow if the peak lies beyond.
    The collapse of an `earlier` variant of the section lends the curves that are still the same.
    """
    if not elements:
        raise InputError("There are no elements to bend. Give a whole hull section.")
    if not math.isfinite(heel_deg):
        raise InputError(f"The heel is {heel_deg}. Give an angle in degrees.")
    if steps < 30:
        raise InputError(f"{steps} steps are too few to find the peak. Give 30 or more.")
    if heel_deg % 360:
        require_located(elements, "Heel")
    curves = TabulatedCurves(elements, earlier.curves if earlier else None)
    bending = Bending(elements, curves, heel_deg, rotate and elements.located)
    hogging, sagging = branches(bending, steps)
    notes = elements.notes
    for curve, branch in (("hogging curve", hogging), ("sagging curve", sagging)):
        if not (branch.peak_passed and branch.balanced):
            notes += convergence_warnings(curve, branch)
    return Collapse(hogging, sagging, elements, heel_deg, notes, curves)


def convergence_warnings(curve: str, branch: Branch) -> Notes:
    notes = Notes()
    if not branch.peak_passed:
        notes = notes.warn("smith.no_peak", curve=curve)
    if not branch.balanced:
        notes = notes.warn("smith.unbalanced", curve=curve)
    return notes


def require_located(elements: Elements, what: str) -> None:
    if not elements.located:
        raise InputError(
            f"{what} needs each element's place across the ship. Add a y_mm column to the element table."
        )


def branches(bending: Bending, steps: int = RULE_STEPS) -> tuple[Branch, Branch]:
    """Hogging and sagging, solved side by side."""
    doubling = 1 + np.arange(1, steps // 3 + 1) / (steps // 3)
    shares = np.concatenate([np.arange(1, steps + 1) / steps, doubling])
    curvature = shares * (FIRST_END * bending.yield_curvature * _WAYS)
    guess, rough = _scout(bending, curvature, bending.elastic_state())
    # A curve that still rises at the rule's last step will need the first doubling too.
    last = steps // SCOUT_STRIDE - 1
    up, down = (len(shares) if abs(way[last]) > abs(way[last - 1]) else steps for way in rough.tolist())
    wanted = np.concatenate([curvature[0, :up], curvature[1, :down]])
    state = np.concatenate([guess[:, 0, :up], guess[:, 1, :down]], axis=1)
    moment = bending.balance(wanted, state)
    return (
        _finish(bending, wanted[:up], state[:, :up], moment[:up], doubling),
        _finish(bending, wanted[up:], state[:, up:], moment[up:], doubling),
    )


def _scout(bending: Bending, curvature: Array, start: Array) -> tuple[Array, Array]:
    """A guess at each state along rows of curvatures that go on from `start`, and the scouts' moments."""
    (ways, steps), count = curvature.shape, len(start)
    scouts = np.arange(SCOUT_STRIDE - 1, steps + SCOUT_STRIDE - 1, SCOUT_STRIDE)
    rough = start.repeat(ways * len(scouts), axis=1)
    moment = bending.balance(curvature.take(scouts, axis=1, mode="clip").ravel(), rough, SCOUT_SLACK)
    rough = rough.reshape(count, ways, -1)
    before = np.empty_like(rough)
    before[..., 0], before[..., 1:] = start, rough[..., :-1]
    change = rough - before
    # Where the axis jumps, start from before the jump, so as not to take it early.
    change *= np.abs(change).max(axis=0) <= JUMP
    guess = before[..., None] + change[..., None] * SCOUT_SHARES
    return guess.reshape(count, ways, -1)[..., :steps], moment.reshape(ways, -1)


def _finish(bending: Bending, curvature: Array, state: Array, moment: Array, doubling: Array) -> Branch:
    """Double the curvature until the moment falls or levels off. Steps that found no balance are left out."""
    end, first_lost = float(curvature[-1]), math.inf
    while True:
        if math.isnan(moment.sum()):
            kept = np.isfinite(moment)
            first_lost = min(first_lost, int(kept.argmin()))
            curvature, state, moment = curvature[kept], state[:, kept], moment[kept]
        if not len(moment):
            raise InputError("No neutral axis balances this section. Give a whole hull section.")
        size, reach = np.abs(moment), abs(end) / bending.yield_curvature
        peak = int((size * (1 - curvature * math.copysign(DRIFT / bending.yield_curvature, end))).argmax())
        passed = size[-1] < size[-4:][0] * (1 - 10 * TOLERANCE) or (
            reach > 1.5 * FIRST_END
            and size[peak] < size[: -len(doubling)].max(initial=0.0) * (1 + LEVEL_GAIN)
        )
        if passed or reach > 0.99 * LAST_END:
            break
        further, end = end * doubling, 2 * end
        onward = _scout(bending, further[None], state[:, -1:])[0][:, 0].copy()
        curvature, moment = np.append(curvature, further), np.append(moment, bending.balance(further, onward))
        state = np.concatenate([state, onward], axis=1)
    per_m, knm = np.zeros((2, len(moment) + 1))
    per_m[1:], knm[1:], peak = curvature * 1e3, moment / 1e6, peak + 1
    state = np.concatenate([bending.elastic_state(), state], axis=1)
    return Branch(
        float(knm[peak]),
        float(per_m[peak]),
        peak,
        bool(passed),
        peak < first_lost,
        per_m,
        knm,
        bending,
        state,
    )

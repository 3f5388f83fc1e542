"""The capacity of a plate panel, in N and mm. Sizes are net, and compression is positive."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from scantling_solver.section import curved
from scantling_solver.section.profile import Profile
from scantling_solver.steel import STEEL_MODULUS_MPA, STEEL_POISSON

ROOT_3 = math.sqrt(3)
STIFF_GIRDER = 1.4
# On K of a bulk carrier's framed single side, by the number of tripping brackets on a frame.
SINGLE_SIDE = (1.15, 1.25, 1.33)
_RESTRAINT = {"flat": 0.1, "bulb": 0.3, "tee": 0.3, "angle": 0.4}

Framing = Literal["longitudinal", "transverse", "single side", "outstand"]


class Capacity(NamedTuple):
    """K, λ and C in compression, C_τ in shear, and η under both."""

    k: float
    slenderness: float
    c: float
    c_shear: float
    utilisation: float


@dataclass(frozen=True)
class FlatPlate:
    """`a` by `b`, with `b` the side on which σ_E is taken. `factor` multiplies K: F_long, or `SINGLE_SIDE`.

    Stress runs along `a` in longitudinal framing and in an outstand, and along `b` otherwise.
    """

    framing: Framing
    a: float
    b: float
    t: float
    yield_mpa: float
    factor: float = 1.0
    modulus_mpa: float = STEEL_MODULUS_MPA

    @property
    def alpha(self) -> float:
        return self.a / self.b if self.framing == "outstand" else max(self.a / self.b, 1.0)

    @cached_property
    def reference_mpa(self) -> float:
        """σ_E."""
        return math.pi**2 * self.modulus_mpa * (self.t / self.b) ** 2 / (12 * (1 - STEEL_POISSON**2))

    @cached_property
    def exponent(self) -> float:
        return float(2 / (self.b / self.t * math.sqrt(self.yield_mpa / self.modulus_mpa)) ** 0.25)

    def slenderness(self, k: float) -> float:
        return math.sqrt(self.yield_mpa / (k * self.reference_mpa))

    @cached_property
    def c_shear(self) -> float:
        alpha = self.alpha
        bulge = max(4 / alpha**2, 7.15 / alpha**2.5) if self.framing == "single side" else 4 / alpha**2
        return min(1.0, 0.84 / self.slenderness(ROOT_3 * (5.34 + bulge)))

    def reduction(self, psi: float) -> tuple[float, float, float]:
        """K, λ and C."""
        alpha = self.alpha
        if self.framing == "outstand":
            k = 0.425 + 1 / alpha**2
            lam = self.slenderness(k)
            return k, lam, 1.0 if lam <= 0.7 else 1 / (lam**2 + 0.51)
        c = min(1.25, 1.25 - 0.12 * psi)
        lam_c = c * (1 + math.sqrt(1 - 0.88 / c)) / 2
        if self.framing == "longitudinal":
            k = self.factor * longitudinal_factor(psi)
            lam = self.slenderness(k)
            return k, lam, 1.0 if lam <= lam_c else c * (1 / lam - 0.22 / lam**2)
        k = self.factor * transverse_factor(alpha, psi)
        lam = self.slenderness(k)
        r = lam * (1 - lam / c) if lam < lam_c else 0.22
        f = max(0.0, (1 - (k / 0.91 - 1) / min(max(lam**2 - 0.5, 1), 3)) * (1 - 1 / alpha))
        big_t = lam + 14 / (15 * lam) + 1 / 3
        h = max(r, lam - 2 * lam / (c * (big_t + math.sqrt(big_t**2 - 4))))
        gain = 1.06 + 0.1 / alpha if self.framing == "single side" and alpha >= 2 else 1.0
        return k, lam, min(1.0, gain * c * (1 / lam - (r + f**2 * (h - r)) / lam**2))

    def capacity(self, stress: float, psi: float, shear: float, *, yield_in_tension: bool = True) -> Capacity:
        """`stress` is that of the worse edge, or of a panel wholly in tension the greatest, negative."""
        c_shear, r = self.c_shear, self.yield_mpa
        in_shear = ROOT_3 * abs(shear) / (c_shear * r)
        if stress <= 0:
            von_mises = math.hypot(stress, ROOT_3 * shear) / r if yield_in_tension else 0.0
            return Capacity(math.nan, math.nan, 1.0, c_shear, max(von_mises, in_shear))
        k, lam, c = self.reduction(psi)
        e = self.exponent
        return Capacity(k, lam, c, c_shear, ((stress / (c * r)) ** e + in_shear**e) ** (1 / e))


@dataclass(frozen=True)
class CurvedPlate:
    """`d` is its length along the ship. `bilge_share` is 1 for a bilge between flat panels."""

    radius: float
    d: float
    t: float
    yield_mpa: float
    bilge_share: float = 1.0
    modulus_mpa: float = STEEL_MODULUS_MPA

    def capacity(self, stress: float, shear: float) -> Capacity:
        sizes = self.d, self.t, self.yield_mpa, self.modulus_mpa
        k = float(curved.axial_factor(self.radius, self.d, self.t))
        c = float(curved.axial_capacity(self.radius, *sizes, self.bilge_share))
        c_shear = curved.shear_capacity(self.radius, *sizes)
        shares = max(stress, 0.0) / c / self.yield_mpa, ROOT_3 * abs(shear) / c_shear / self.yield_mpa
        return Capacity(k, float(curved.slenderness(k, *sizes)), c, c_shear, curved.utilisation(*shares))


def edge_factor(profile: Profile, t: float) -> float:
    """F_long of an edge held by a continuous stiffener. A shape that the rule does not list earns nothing."""
    return 1 + _RESTRAINT.get(profile.kind, 0.0) * min(1.0, profile.web_thickness_mm / t) ** 3


def width_across_seams(strakes: Iterable[tuple[float, float]]) -> tuple[float, float]:
    """b and t_1 of a longitudinally framed panel, from the width and thickness of each strake."""
    strakes = list(strakes)
    t_1 = min(t for _, t in strakes)
    return sum(width * (t_1 / t) ** 1.5 for width, t in strakes), t_1


def longitudinal_factor(psi: float) -> float:
    """K over F_long, for stress along the long side."""
    if psi >= 0:
        return 8.4 / (psi + 1.1)
    return 7.63 - psi * (6.26 - 10 * psi) if psi > -1 else 5.975 * (1 - psi) ** 2


def transverse_factor(alpha: float, psi: float) -> float:
    """K, for stress along the short side."""
    if psi >= 0:
        if alpha <= 6:
            f_1 = (1 - psi) * (alpha - 1)
        else:
            f_1 = min(0.6 * (1 - 6 * psi / alpha) * (alpha + 14 / alpha), 14.5 - 0.35 / alpha**2)
        return 2 * (1 + 1 / alpha**2) ** 2 / (1 + psi + (1 - psi) * (2.4 / alpha**2 + 6.9 * f_1) / 100)
    beta, omega, f_4 = (1 - psi) / alpha, min(3.0, alpha), (1.5 - min(1.5, alpha)) ** 2
    f_1 = f_2 = f_3 = 0.0
    if beta < 1 / 6:
        f_1 = min(0.6 * (1 / beta + 14 * beta), 14.5 - 0.35 * beta**2)
    elif beta <= 1 / 3:
        f_1 = 1 / beta - 1
    elif beta <= 2 / 3:
        f_1 = 1 / beta - (2 - omega * beta) ** 4 - 9 * (omega * beta - 1) * (2 / 3 - beta)
    elif beta <= 1 and alpha > 1.5:
        f_1, f_2 = 2 * (1 / beta - 16 * (1 - omega / 3) ** 4) * (1 / beta - 1), 3 * beta - 2
    elif beta <= 1 < alpha:
        f_1, f_2 = 2 * (1.5 / (1 - psi) - 1) * (1 / beta - 1), psi * (1 - 16 * f_4**2) / (1 - alpha)
    elif beta <= 4 / 3:
        f_2 = 1 + 2.31 * (beta - 1) - 48 * (4 / 3 - beta) * f_4**2
        # UR S11A's product. UR S35 prints a minus before the bracket, which makes K jump at β = 1.
        f_3 = 3 * f_4 * (beta - 1) * (f_4 / 1.81 - (alpha - 1) / 1.31)
    else:
        f_5 = 9 / 16 * (1 + max(-1.0, psi)) ** 2
        return 5.972 * beta**2 / (1 - f_5 * (f_5 / 1.81 + (1 + 3 * psi) / 5.24))
    return 200 * (1 + beta**2) ** 2 / ((1 - f_3) * (100 + 2.4 * beta**2 + 6.9 * f_1 + 23 * f_2))

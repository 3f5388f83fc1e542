"""The capacity of a continuous longitudinal with an open profile, in N and mm.

Sizes are net, compression is positive, and a pressure is positive on the bare side of the plating.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from math import pi
from typing import NamedTuple

from scantling_solver.section.altering import altered
from scantling_solver.section.profile import Profile
from scantling_solver.section.torsion import TorsionConstants
from scantling_solver.steel import MILD_STEEL_YIELD_MPA, STEEL_MODULUS_MPA, STEEL_POISSON

# UR S35 Sec 2, at 235 MPa.
WEB_RATIO = {"flat": 22.0, "bulb": 45.0}
FLANGED_WEB_RATIO = 75.0
OUTSTAND_RATIO = 12.0
FLANGE_OVER_WEB = 0.2
# UR S11A: σ_ET must exceed this share of the yield stress.
LEAST_TORSIONAL_SHARE = 0.4
_PANEL_SPACINGS = 6
# The rule's formula can leave a deep flat bar on slender plating no thickness. It keeps this, and fails.
_LEAST_SHARE = 0.01
_GREATEST_FACTOR = 1e3


@dataclass(frozen=True)
class PlatedBeam:
    """A profile on plating `s` wide and `t` thick."""

    profile: Profile
    s: float
    t: float
    span: float
    plate_yield_mpa: float
    yield_mpa: float
    modulus_mpa: float = STEEL_MODULUS_MPA

    @property
    def y_w(self) -> float:
        p = self.profile
        if not p.flange_area_mm2:
            return p.web_thickness_mm / 2
        if p.kind == "tee":
            return p.flange_width_mm / 2
        moment = p.web_area_mm2 * p.web_thickness_mm + p.flange_area_mm2 * p.flange_width_mm
        return p.flange_width_mm - moment / (2 * p.area_mm2)

    @property
    def e_f(self) -> float:
        return self.profile.web_height_mm + self.profile.flange_thickness_mm / 2

    @cached_property
    def twist_mpa(self) -> float:
        """E y_w e_f (l / h_w) (π / l)², which both rules' σ_w have."""
        return self.modulus_mpa * self.y_w * self.e_f * pi**2 / (self.profile.web_height_mm * self.span)

    @cached_property
    def _constants(self) -> TorsionConstants:
        p = self.profile
        sizes = p.web_height_mm, p.web_thickness_mm, p.flange_width_mm, p.flange_thickness_mm
        return TorsionConstants.of(*sizes, p.kind == "tee")

    @cached_property
    def torsional_s11a(self) -> float:
        """σ_ET, as in the Smith method."""
        web = self.profile.web_height_mm, self.profile.web_thickness_mm
        return float(self._constants.euler_stress(*web, self.s, self.t, self.span, self.modulus_mpa))

    @cached_property
    def torsional_s35(self) -> tuple[float, int]:
        """σ_ET and its number of half-waves m (UR S35 Sec 5 [2.3.4])."""
        p, (i_p, i_t, i_omega) = self.profile, map(float, self._constants)
        a_w, a_f, t_w, b_f = p.web_area_mm2, p.flange_area_mm2, p.web_thickness_mm, p.flange_width_mm
        kappa = 1 / (3 * self.s / self.t**3 + (2 * p.web_height_mm / t_w**3 if a_f else 0))
        if a_f and p.kind != "tee":
            sideways = (a_f * b_f**2 + a_w * t_w**2) / 3 - (a_f * b_f + a_w * t_w) ** 2 / (4 * (a_f + a_w))
            i_omega = (a_f**3 + a_w**3) / 36 + self.e_f**2 * sideways

        def stress(m: int) -> float:
            wave = (m * pi / self.span) ** 2
            return self.modulus_mpa / i_p * (wave * i_omega + i_t / 2.6 + kappa / wave)

        below = max(1, int(self.span / pi * (kappa / i_omega) ** 0.25))
        return min((stress(m), m) for m in (below, below + 1))


class Effective(NamedTuple):
    """A beam with the plating that is left to it. The moduli are at the tip and at the plating's far face."""

    b_e1: float
    b_e: float
    area: float
    inertia: float
    tip_modulus: float
    plate_modulus: float
    euler_force: float

    @classmethod
    def of(cls, beam: PlatedBeam, b_e1: float) -> "Effective":
        x = beam.span / (math.sqrt(3) * beam.s)
        chi = min(1.0, 1.12 / (1 + 1.75 / x**1.6)) if x >= 1 else 0.407 * x
        b_e, p = min(b_e1, chi * beam.s), beam.profile
        if not p.flange_area_mm2:
            share = 1 - 2 * pi**2 / 3 * (p.web_height_mm / beam.s) ** 2 * (1 - b_e1 / beam.s)
            p = altered(p, web_thickness_mm=p.web_thickness_mm * min(max(share, _LEAST_SHARE), 1.0))
        plated = p.on_plating(b_e, beam.t)
        inertia, axis = plated.inertia_mm4, plated.neutral_axis_mm
        moduli = inertia / (beam.t + p.height_mm - axis), inertia / axis
        return cls(b_e1, b_e, p.area_mm2, inertia, *moduli, pi**2 * beam.modulus_mpa * inertia / beam.span**2)

    def axial_mpa(self, beam: PlatedBeam, stress: float) -> float:
        """σ_a."""
        return stress * (beam.s * beam.t + self.area) / (self.b_e1 * beam.t + self.area)


class ModeLimit(NamedTuple):
    """η of one mode, with the terms of its limit at γ = 1/η. η is infinite if pressure alone reaches it."""

    utilisation: float
    m_0: float = 0.0
    m_1: float = 0.0
    warping_mpa: float = 0.0


class Modes(NamedTuple):
    """η of the whole stiffened panel, and failure that starts in the stiffener (SI) or the plating (PI)."""

    overall: float
    stiffener: ModeLimit
    plate: ModeLimit


def by_s35(
    beam: PlatedBeam,
    own: Effective,
    stress: float,
    shear: float,
    p: float,
    safety: float = 1.0,
    above: float = 0.0,
) -> Modes:
    """A failure whose η is found to lie below `above` is followed no further, and is given as 0."""
    gamma_g = _overall_s35(beam, own, max(stress, 0.0), abs(shear))
    sigma_a, (sigma_et, m) = own.axial_mpa(beam, stress), beam.torsional_s35
    bow = 0.0
    if math.isfinite(gamma_g):
        equivalent = math.hypot(max(stress, 0.0), math.sqrt(3) * shear)
        lam = math.sqrt(min(beam.plate_yield_mpa, beam.yield_mpa) / (gamma_g * equivalent))
        bow = own.euler_force * (1 - lam**4 / 12 if lam <= 1.56 else 3 / lam**4) * beam.span / 1000
    twist = 1e-4 * beam.twist_mpa * m
    usage = max(sigma_a, 0.0) / sigma_et

    def m_0(gamma: float) -> float:
        return bow * gamma / (gamma_g - gamma)

    def warping(gamma: float) -> float:
        return twist * (1 / (1 - gamma * usage) - 1)

    m_1, trips = p * beam.s * beam.span**2 / 24, 1 / usage if usage else math.inf
    return Modes(
        1 / gamma_g,
        _failure(
            sigma_a, m_0, -m_1, own.tip_modulus, warping, beam.yield_mpa / safety, min(gamma_g, trips), above
        ),
        _failure(sigma_a, m_0, m_1, own.plate_modulus, _none, beam.plate_yield_mpa / safety, gamma_g, above),
    )


def _overall_s35(beam: PlatedBeam, own: Effective, stress: float, shear: float) -> float:
    """γ_G."""
    span, w = beam.span, _PANEL_SPACINGS * beam.s
    d_1 = beam.modulus_mpa * own.inertia / beam.s
    d_2 = beam.modulus_mpa * beam.t**3 / (12 * (1 - STEEL_POISSON**2))
    # With no load across the stiffeners, one half-wave is the weakest.
    by_stress = (stress * (beam.t + own.area / beam.s)) / (
        pi**2 * (d_1 / span**2 + 2 * d_2 / w**2 + d_2 * span**2 / w**4)
    )
    # The fit is for stiffeners that stiffen; the check of least inertia fails any other.
    q = min(math.sqrt(d_2 / d_1), 1.0)
    by_shear = (span / 2) ** 2 * shear * beam.t / ((d_1**3 * d_2) ** 0.25 * (8.125 + 5.64 * q - 0.6 * q**2))
    # The rule's root of γ/γ_σ + (γ/γ_τ)² = 1, in a form that holds when either load is zero.
    eta = (by_stress + math.hypot(by_stress, 2 * by_shear)) / 2
    return 1 / eta if eta > 0 else math.inf


def by_s11a(
    beam: PlatedBeam,
    own: Effective,
    stress: float,
    shear: float,
    p: float,
    safety: float = 1.0,
    above: float = 0.0,
) -> Modes:
    """A stiffener whose σ_ET is too low has no σ_w. It is left out here, and fails a check of its own.

    `above` is as for `by_s35`.
    """
    s, t, span, e = beam.s, beam.t, beam.span, beam.modulus_mpa
    long = span >= 2 * s
    m_span, m_spacing = (1.47, 0.49) if long else (1.96, 0.37)
    c_x = (span / (2 * s) + 2 * s / span) ** 2 if long else (1 + (span / (2 * s)) ** 2) ** 2
    stiffness = max(12 * own.inertia / (s * t**3) - 1, 0.0)
    c_f = own.euler_force * (pi / span) ** 2 * (1 + 1 / (1 + 0.91 * stiffness / c_x))
    axial = t / s * max(stress, 0.0) * (1 + own.area / (s * t)) * (pi * s / span) ** 2
    free_shear = t * math.sqrt(beam.plate_yield_mpa * e * (m_span / span**2 + m_spacing / s**2))
    per_shear = math.sqrt(2) * t / s
    # P_z is the greater of two straight lines in γ, so it reaches c_f where the first of them does.
    eta = max(axial / c_f, (axial + per_shear * abs(shear)) / (c_f + per_shear * free_shear))
    limit = 1 / eta if eta else math.inf

    def m_0(c_i: int) -> Callable[[float], float]:
        bow = own.euler_force * (span / 1000 + c_i * p * s * span**4 / (384 * e * own.inertia))

        def moment(gamma: float) -> float:
            p_z = gamma * axial + per_shear * max(0.0, gamma * abs(shear) - free_shear)
            return bow * p_z / (c_f - p_z)

        return moment

    usage = LEAST_TORSIONAL_SHARE * beam.yield_mpa / beam.torsional_s11a
    warping = 1e-3 * beam.twist_mpa * (1 / (1 - usage) - 1) if usage < 1 else 0.0
    sigma_a, m_1 = own.axial_mpa(beam, stress), p * s * span**2 / 24
    return Modes(
        eta,
        _failure(
            sigma_a, m_0(-1), -m_1, own.tip_modulus, lambda _: warping, beam.yield_mpa / safety, limit, above
        ),
        _failure(sigma_a, m_0(1), m_1, own.plate_modulus, _none, beam.plate_yield_mpa / safety, limit, above),
    )


def _none(gamma: float) -> float:
    return 0.0


def _failure(
    sigma_a: float,
    m_0: Callable[[float], float],
    m_1: float,
    modulus: float,
    warping: Callable[[float], float],
    yield_mpa: float,
    limit: float,
    above: float,
) -> ModeLimit:
    """The least γ below `limit` at which γ σ_a + (M_0 + M_1) / Z + σ_w reaches yield."""

    def total(gamma: float) -> float:
        return gamma * sigma_a + (m_0(gamma) + m_1) / modulus + warping(gamma)

    if limit > 1 + 1e-9 and total(1.0) <= 0:
        return ModeLimit(0.0, m_1=m_1)
    if total(0.0) >= yield_mpa:
        return ModeLimit(math.inf, 0.0, m_1, warping(0.0))
    end = min(limit * (1 - 1e-9), _GREATEST_FACTOR)
    # Pressure can bow the beam the other way, so that the total rises and falls again: step up to it.
    low, high = 0.0, min(0.5, end / 2)
    enough = (1 + 1e-9) / above if above > 0 else math.inf
    while total(high) < yield_mpa:
        if high >= end or high > enough:
            return ModeLimit(0.0, m_1=m_1)
        low, high = high, min(1.25 * high, end)
    # Near the limit the total is steep, and needs a finer γ.
    while high - low > max(1e-5 * min(high, limit - high), 1e-12):
        gamma = (low + high) / 2
        low, high = (gamma, high) if total(gamma) < yield_mpa else (low, gamma)
        if low > enough:
            return ModeLimit(0.0, m_1=m_1)
    return ModeLimit(1 / low, m_0(low), m_1, warping(low))


def greatest_web_ratio(profile: Profile, yield_mpa: float) -> float:
    kind = profile.kind if profile.flange_area_mm2 else "flat"
    return WEB_RATIO.get(kind, FLANGED_WEB_RATIO) * math.sqrt(MILD_STEEL_YIELD_MPA / yield_mpa)


def with_effective_flange(profile: Profile, yield_mpa: float) -> Profile:
    """UR S35 leaves out the flange beyond its greatest outstand from mid-web."""
    if profile.kind not in ("angle", "tee"):
        return profile
    outstand = OUTSTAND_RATIO * profile.flange_thickness_mm * math.sqrt(MILD_STEEL_YIELD_MPA / yield_mpa)
    widest = 2 * outstand if profile.kind == "tee" else outstand + profile.web_thickness_mm / 2
    return replace(profile, flange_width_mm=widest) if profile.flange_width_mm > widest else profile

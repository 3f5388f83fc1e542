"""The closed-form buckling formulas, against values worked apart from this code and against plate theory."""

import math

import numpy as np
import pytest

from scantling_solver.rules.closed_form import plates, stiffeners
from scantling_solver.rules.closed_form.plates import CurvedPlate, FlatPlate
from scantling_solver.rules.closed_form.stiffeners import Effective, PlatedBeam, by_s11a, by_s35
from scantling_solver.section.profile import Profile

TEE, ANGLE, FLAT = Profile("tee", 412, 9, 150, 12), Profile("angle", 263, 9, 90, 13), Profile("flat", 250, 16)


def close(expected):
    return pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("plate", "load", "worked"),
    [
        (("longitudinal", 3200, 800, 12, 315, 1.3), (190, 1, 30), (5.2, 1.203, 0.7678, 0.9532, 0.8310)),
        (("longitudinal", 3200, 800, 10, 235), (100, -0.5, 70), (13.26, 0.7805, 1, 0.9196, 0.7733)),
        (("transverse", 4000, 800, 14, 315), (80, 1, 40), (1.082, 2.260, 0.2924, 1, 0.9237)),
        (("transverse", 4000, 800, 14, 315), (80, -0.5, 40), (2.043, 1.644, 0.6144, 1, 0.4980)),
    ],
)
def test_flat_plates(plate, load, worked):
    assert FlatPlate(*plate).capacity(*load) == close(worked)


def test_bilge():
    assert CurvedPlate(1800, 3200, 14, 315).capacity(150, 20) == close((271.9, 0.5702, 1, 0.7054, 0.5144))


def beam_of(profile, t):
    plate = FlatPlate("longitudinal", 3200, 800, t, 315, plates.edge_factor(profile, t))
    beam = PlatedBeam(profile, 800, t, 3200, 315, 315)
    return beam, Effective.of(beam, 800 * plate.reduction(1)[2])


def etas(modes):
    return modes.overall, modes.stiffener.utilisation, modes.plate.utilisation


@pytest.mark.parametrize(
    ("profile", "t", "load", "effective", "s35", "s11a"),
    [
        (TEE, 13, (150, 20, 0.12), (612.5, 612.5, 177.4), (27.86, 0.5445, 0.5989), (0.04031, 0.5422, 0.5996)),
        (ANGLE, 12, (190, 20, 0), (589.2, 589.2, 235.8), (7.647, 0.8190, 0.7687), (0.1365, 0.8333, 0.7683)),
        (FLAT, 14, (190, 0, 0), (648.4, 614.3, 222.0), (4.412, 0.8464, 0.7345), (0.2230, 0.8431, 0.7341)),
    ],
)
def test_longitudinals(profile, t, load, effective, s35, s11a):
    beam, own = beam_of(profile, t)
    assert (own.b_e1, own.b_e, own.axial_mpa(beam, load[0])) == close(effective)
    assert etas(by_s35(beam, own, *load)) == close((1 / s35[0], *s35[1:]))
    assert etas(by_s11a(beam, own, *load)) == close(s11a)


@pytest.mark.parametrize(
    ("profile", "t", "earlier", "later"),
    [(TEE, 13, 601.7, (454.6, 1)), (ANGLE, 12, 901.2, (1126.7, 1)), (FLAT, 14, 513.1, (534.6, 5))],
)
def test_torsional_stress(profile, t, earlier, later):
    beam, _ = beam_of(profile, t)
    assert (beam.torsional_s11a, *beam.torsional_s35) == close((earlier, *later))


def exact_transverse_factor(alpha, psi, terms=40):
    """By Rayleigh-Ritz: a simply supported plate, 1 long in the load's direction and α wide."""
    n, y = np.arange(1, terms + 1), (np.arange(2000) + 0.5) / 2000
    shapes = np.sin(np.pi * np.outer(n, y))
    work = 2 * (shapes * (1 - (1 - psi) * y)) @ shapes.T / len(y)
    scales = (m / (m**2 + (n / alpha) ** 2) for m in range(1, 6))
    return min(1 / np.linalg.eigvalsh(work * np.outer(scale, scale)).max() for scale in scales)


@pytest.mark.parametrize("alpha", [1, 1.2, 1.5, 2, 3, 5, 8, 12])
def test_every_branch_of_the_transverse_factor_follows_plate_theory(alpha):
    """The rule's K is a fit, so this finds a wrong term but cannot hold it to 0.1 %."""
    for psi in (1, 0.5, 0, -0.1, -0.3, -0.6, -1, -2, -3):
        assert plates.transverse_factor(alpha, psi) == pytest.approx(
            exact_transverse_factor(alpha, psi), rel=0.1
        )


def test_outstand_and_single_side_by_hand():
    # σ_E = 465.46, K = 0.42891, λ² = 1.5778.
    assert FlatPlate("outstand", 3200, 200, 10, 315).reduction(1)[2] == close(1 / 2.0878)
    # σ_E = 57.019, K = 1.15 × 1.0816, λ = 2.1075, F = 0.70217, T = 2.8837, H = 1.3556; in shear K = 9.526.
    side = FlatPlate("single side", 4000, 800, 14, 315, plates.SINGLE_SIDE[0])
    assert side.reduction(1) == close((1.2438, 2.1075, 1.08 * 1.13 * (0.47450 - 0.77990 / 4.4415)))
    # At α = 2 the side's K in shear is √3 (5.34 + 1.264), with σ_E = 18.618.
    assert FlatPlate("single side", 1600, 800, 8, 315).c_shear == close(
        0.84 * math.sqrt(11.438 * 18.618 / 315)
    )


def test_a_panel_in_tension_yields_only_in_s35():
    plate = FlatPlate("longitudinal", 3200, 800, 20, 315)
    assert plate.capacity(-200, 1, 50).utilisation == close(math.sqrt(200**2 + 3 * 50**2) / 315)
    assert plate.capacity(-200, 1, 50, yield_in_tension=False).utilisation == close(86.603 / 315)


def test_a_seam_narrows_the_thinner_strake():
    assert plates.width_across_seams([(300, 16), (500, 9)]) == close((500 + 300 * 27 / 64, 9))


@pytest.mark.parametrize("solve", [by_s35, by_s11a])
def test_no_load_tension_and_pressure_alone(solve):
    beam, own = beam_of(ANGLE, 12)
    assert etas(solve(beam, own, 0, 0, 0)) == (0, 0, 0)
    assert etas(solve(beam, own, -200, 0, 0.05)) == (0, 0, 0)
    yields = 315 * own.tip_modulus * 24 / (800 * 3200**2)
    assert solve(beam, own, 50, 0, -1.01 * yields).stiffener.utilisation == math.inf
    assert solve(beam, own, 50, 0, -0.9 * yields).stiffener.utilisation > 1


@pytest.mark.parametrize("solve", [by_s35, by_s11a])
def test_a_safety_factor_raises_the_utilisation(solve):
    beam, own = beam_of(TEE, 13)
    plain, safer = (solve(beam, own, 150, 0, 0, safety).plate.utilisation for safety in (1, 1.15))
    assert safer / plain == pytest.approx(1.15, rel=2e-3)


def test_proportions():
    assert [stiffeners.greatest_web_ratio(p, 940) for p in (FLAT, Profile.bulb(200, 9), TEE)] == [
        11,
        22.5,
        37.5,
    ]
    assert stiffeners.with_effective_flange(TEE, 315) == TEE
    assert stiffeners.with_effective_flange(Profile("tee", 300, 8, 200, 6), 235).flange_width_mm == 144
    assert stiffeners.with_effective_flange(Profile("angle", 300, 8, 100, 6), 235).flange_width_mm == 76


@pytest.mark.parametrize("solve", [by_s35, by_s11a])
@pytest.mark.parametrize("load", [(190, 20, 0), (150, 20, 0.12), (60, 80, -0.15)])
def test_only_a_mode_that_cannot_govern_is_cut_short(solve, load):
    beam, own = beam_of(ANGLE, 12)
    for mode in ("stiffener", "plate"):
        whole = getattr(solve(beam, own, *load), mode)
        assert getattr(solve(beam, own, *load, above=whole.utilisation), mode) == whole
        assert getattr(solve(beam, own, *load, above=1.01 * whole.utilisation), mode).utilisation == 0

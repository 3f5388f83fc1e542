"""The compiled loops give what their numpy twins give."""

import random
from dataclasses import replace

import numpy as np
import pytest

from scantling_solver.section.profile import Profile
from scantling_solver.smith import compiled
from scantling_solver.smith.collapse import collapse
from scantling_solver.smith.curves import governing_stresses, load_shortening
from scantling_solver.smith.division import divide
from scantling_solver.smith.elements import ElementGeometry
from scantling_solver.smith.tabulated import KNOTS
from support.smith_sections import random_ship, table

pytestmark = pytest.mark.skipif(not compiled.library, reason="the loops are not compiled")


def random_stiffener(rng):
    kind, height = rng.choice(["flat", "tee", "angle", "bulb"]), rng.choice([8, rng.uniform(60, 900)])
    flange = (0, 0) if kind == "flat" else (rng.uniform(20, 300), rng.uniform(0.02, 0.2) * height)
    plating = rng.uniform(200, 1500), rng.uniform(3, 60), rng.uniform(400, 9000)
    yields, modulus = rng.choices([125, 235, 355, 460], k=2), rng.choice([None, 70_000, 210_000])
    profile = Profile(kind, height, rng.uniform(3, 40), *flange)
    return ElementGeometry("stiffener", yields[0], *plating, profile, yields[1], modulus_mpa=modulus)


def test_each_curve_is_the_least_of_the_rules_modes():
    rng, governing = random.Random(1), set()
    shapes = [random_stiffener(rng) for _ in range(600)] + [ElementGeometry("corner", 315)]
    rng.shuffle(shapes)
    for shape, stresses in zip(shapes, governing_stresses(shapes, KNOTS, 206_000), strict=True):
        modes = load_shortening(shape, KNOTS, 206_000)
        assert stresses == pytest.approx(np.min(list(modes.values()), axis=0), rel=1e-11)
        governing.add(min(modes, key=lambda mode: modes[mode][80]))
    assert governing >= {"beam-column", "torsional", "web"}


def assert_both_agree(monkeypatch, elements, **options):
    found = collapse(elements, **options)
    monkeypatch.setattr(compiled, "library", None)
    expected = collapse(elements, **options)
    assert found.notes == expected.notes
    for own, twin in ((found.hogging, expected.hogging), (found.sagging, expected.sagging)):
        assert own.moment_knm == pytest.approx(twin.moment_knm, rel=1e-5)
        assert own.moments_knm == pytest.approx(twin.moments_knm, abs=1e-5 * abs(twin.moment_knm))
        assert own.axis_angle_deg[own.peak] == pytest.approx(twin.axis_angle_deg[own.peak], abs=0.01)


@pytest.mark.parametrize("heel_deg", [0, 25, 90])
@pytest.mark.parametrize("seed", range(8))
def test_a_ship_bends_alike(monkeypatch, seed, heel_deg):
    assert_both_agree(monkeypatch, divide(random_ship(seed)[1]), heel_deg=heel_deg)


@pytest.mark.parametrize("count", [2, 3, 5, 129, 5000])
def test_any_number_of_elements_bends_alike(monkeypatch, count):
    tanker, rng = table("tanker-1"), random.Random(count)
    items = [replace(rng.choice(tanker.items), z_mm=rng.uniform(0, 20_000)) for _ in range(count)]
    assert_both_agree(monkeypatch, replace(tanker, items=tuple(items)))

import json
import math
import random

import numpy as np
import pytest

from scantling_solver.errors import InputError
from scantling_solver.section.profile import Profile
from scantling_solver.section.properties import properties
from scantling_solver.smith.branch import STATES
from scantling_solver.smith.collapse import collapse
from scantling_solver.smith.division import divide
from scantling_solver.smith.elements import Element, ElementGeometry, Elements, element_properties
from support.smith_sections import SEEDS, plain_moment_knm, random_ship, table, transformed

# Hogging, sagging and plastic moments from an independent program, in kN m.
COMPUTED = {
    "tanker-1": (3_491_500, -2_636_000, 3_850_200),
    "tanker-2": (4_874_800, -3_754_800, 5_451_000),
    "tanker-3": (6_425_000, -4_850_400, 6_987_900),
    "bulk-carrier-1": (3_345_700, -2_556_400, 3_560_100),
    "bulk-carrier-2": (15_058_100, -12_995_400, 16_401_600),
    "box-girder-n400": (539.1, -585.7, None),
}


def moments(result):
    return result.hogging.moment_knm, result.sagging.moment_knm


def assert_balanced(result, share):
    """No force, no moment about the other axis, and the stated moment, all from the stresses."""
    elements, heel = result.elements, math.radians(result.heel_deg)
    areas, yields = elements.areas_mm2, np.array([element.shape.yield_mpa for element in elements])
    y, z = (elements.centres_mm - areas @ elements.centres_mm / areas.sum()).T
    across, up = y * math.cos(heel) - z * math.sin(heel), y * math.sin(heel) + z * math.cos(heel)
    for branch in (result.hogging, result.sagging):
        forces = branch.stresses_mpa() * areas
        for lever, expected in ((1 + 0 * y, 0), (across, 0), (up, branch.moments_knm * 1e6)):
            assert abs(forces @ lever - expected).max() <= share * (areas * yields) @ abs(lever) + 1e-3


@pytest.mark.parametrize("name", COMPUTED)
def test_the_reference_tables(name):
    result, (hogging, sagging, plastic) = collapse(table(name)), COMPUTED[name]
    assert moments(result) == pytest.approx((hogging, sagging), rel=5e-4)
    assert not result.notes.warnings
    if plastic:
        assert element_properties(table(name)).plastic_moment_nmm / 1e6 == pytest.approx(plastic, rel=1e-4)
    for branch in (result.hogging, result.sagging):
        assert len(branch.moments_knm) > 300
        assert abs(branch.moments_knm[-1]) < abs(branch.moment_knm)


def test_the_corpus_tanker_from_its_step_file(corpus):
    from scantling_geometry.readers.read import read_model
    from scantling_geometry.section.cutting.section import cut_model
    from scantling_geometry.section.recognition.recognise import recognise

    true = json.loads((corpus / "cases" / "tanker.json").read_text())
    section = recognise(cut_model(read_model(corpus / "cases" / "tanker.step")), yield_mpa=315).section
    expected = true["hogging_knm"], -true["sagging_knm"]
    assert moments(collapse(divide(section))) == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize("seed", [1, 7])
def test_the_curve_is_that_of_a_plain_solver(seed):
    elements = divide(random_ship(seed)[1])
    result = collapse(elements, rotate=False)
    for branch in (result.hogging, result.sagging):
        for step in (branch.peak, -1):
            expected = plain_moment_knm(elements, branch.curvatures_per_m[step])
            assert branch.moments_knm[step] == pytest.approx(expected, rel=3e-4)


@pytest.mark.parametrize("seed", SEEDS)
def test_random_ships_obey_statics_and_the_steel(seed):
    section = random_ship(seed)[1]
    elements, found = divide(section), properties(section)
    upright = collapse(elements)
    for result in (upright, collapse(elements, heel_deg=random.Random(seed).uniform(-90, 90))):
        assert not result.notes.warnings
        assert_balanced(result, 5e-5)
    yields = np.array([element.shape.yield_mpa for element in elements])
    for branch in (upright.hogging, upright.sagging):
        assert (abs(branch.stresses_mpa()) <= yields).all()
        assert 0.3 < abs(branch.moment_knm) * 1e6 / found.plastic_moment_nmm <= 1
    if seed < 4:
        stiffness = upright.hogging.moments_knm[1] * 1e9 / upright.hogging.curvatures_per_m[1]
        assert stiffness == pytest.approx(section.modulus_mpa * found.inertia_mm4, rel=0.02)
        assert moments(upright) == pytest.approx(moments(collapse(elements, rotate=False)), rel=1e-3)


@pytest.mark.parametrize("seed", [0, 2, 5, 7])
def test_moving_mirroring_and_capsizing(seed):
    section = random_ship(seed)[1]
    hogging, sagging = moments(heeled := collapse(divide(section), heel_deg=20))

    def after(heel_deg, **how):
        return collapse(divide(transformed(section, **how)), heel_deg=heel_deg)

    moved = after(20, shift=(-31_234.5, 8765.4))
    assert moments(moved) == pytest.approx((hogging, sagging), rel=2e-5)
    assert moved.sagging.axis_angle_deg[:100] == pytest.approx(heeled.sagging.axis_angle_deg[:100], abs=0.01)
    assert moments(after(-20, mirror=True)) == pytest.approx((hogging, sagging), rel=2e-5)
    assert moments(after(-20, flip=True)) == pytest.approx((-sagging, -hogging), rel=2e-5)


def test_a_heeled_elastic_axis_follows_beam_theory():
    elements = divide(random_ship(0)[1])
    found = element_properties(elements)
    expected = -math.degrees(math.atan(math.tan(0.5) * found.inertia_mm4 / found.inertia_vertical_mm4))
    angle = collapse(elements, heel_deg=math.degrees(0.5)).hogging.axis_angle_deg[1]
    assert angle == pytest.approx(expected, abs=0.1)


def flanges(top, bottom, bottom_area=None):
    area = top.area_mm2
    return Elements((Element("deck", 0, 2000, area, top), Element("keel", 0, 0, bottom_area or area, bottom)))


def test_a_slender_deck_fails_first_in_sagging_and_yields_in_hogging():
    tee = ElementGeometry("stiffener", 355, 850, 18, 3700, Profile("tee", 472, 9, 150, 15), 355)
    result = collapse(flanges(tee, ElementGeometry("corner", 355), 3 * tee.area_mm2))
    # A lone element's peak is a cusp, which falls between two of the rule's steps of 1 %.
    assert moments(result) == pytest.approx(np.array([355, -292.0]) * tee.area_mm2 * 2000 / 1e6, rel=5e-3)
    (buckled,), (yielded,) = result.sagging.failures(), result.hogging.failures()
    assert (buckled.element.name, buckled.mode, round(buckled.stress_mpa)) == ("deck", "torsional", -292)
    assert (yielded.element.name, yielded.mode, yielded.stress_mpa) == ("deck", "yield", 355)
    assert yielded.curvature_per_m == pytest.approx(355 / 206_000 * (1 + 1 / 3) / 2, rel=0.01)
    assert [STATES[state] for state in result.sagging.states()[-1]] == ["buckled", "elastic"]
    assert result.sagging.neutral_axis_m[0] == pytest.approx(0.5)
    assert result.sagging.neutral_axis_m[-1] < 0.2


def test_a_flat_plastic_plateau_ends_the_search():
    plate = ElementGeometry("corner", 235, 100, 10)
    result = collapse(flanges(plate, plate))
    assert moments(result) == pytest.approx((470, -470), rel=1e-5)
    assert not result.notes.warnings
    # The peak is where the plateau starts: at first yield, a third of the way through the rule's steps.
    assert result.hogging.peak == result.sagging.peak == 100


@pytest.mark.parametrize("seed", range(40))
def test_the_search_ends_in_balance_for_any_heap_of_elements(seed):
    rng = random.Random(seed)

    def element():
        yield_mpa, thickness = rng.choice((120, 235, 690)), 10 ** rng.uniform(0, 1.6)
        bar = Profile("flat", rng.uniform(30, 600), rng.uniform(2, 20))
        shape = rng.choice(
            (
                ElementGeometry("corner", yield_mpa),
                ElementGeometry("plate", yield_mpa, 3000, thickness, 800, free_edges=rng.randrange(3)),
                ElementGeometry("stiffener", yield_mpa, 800, thickness, rng.uniform(500, 9000), bar, 235),
            )
        )
        return Element("", rng.uniform(-9e3, 9e3), rng.uniform(0, 9e3), 10 ** rng.uniform(3, 5), shape)

    elements = Elements(tuple(element() for _ in range(rng.choice((4, 6, 12, 40)))))
    result = collapse(elements, heel_deg=rng.choice((0, 35)))
    # The last Newton step is not tried, and here one element that it carries past yield may be most of all.
    assert_balanced(result, 1e-3)
    assert result.hogging.moment_knm > 0 > result.sagging.moment_knm


def test_what_cannot_be_bent_is_refused():
    corner = ElementGeometry("corner", 235)
    flat = Elements(tuple(Element("", y, 5, 100, corner) for y in (0, 1000)))
    for elements, options, message in (
        (Elements(()), {}, "no elements"),
        (flat, {}, "one line"),
        (table("tanker-1"), {"heel_deg": 10}, "y_mm column"),
        (table("tanker-1"), {"heel_deg": math.nan}, "degrees"),
        (table("tanker-1"), {"steps": 5}, "too few"),
    ):
        with pytest.raises(InputError, match=message):
            collapse(elements, **options)


@pytest.mark.parametrize("steps", [30, 47, 1001])
def test_any_number_of_steps_finds_the_peak(steps):
    assert moments(collapse(table("tanker-1"), steps=steps)) == pytest.approx(
        COMPUTED["tanker-1"][:2], rel=5e-3
    )


def test_like_elements_are_solved_as_one_and_nearly_like_ones_are_not():
    bar = ElementGeometry("stiffener", 315, 800, 12, 3200, Profile("flat", 200, 12), 315)

    def box(port_mm2=12_000.0, port_z=5000.0):
        deck = Element("port", 4000, port_z, port_mm2, bar), Element("starboard", -4000, 5000, 12_000, bar)
        others = [Element("", y, z, 15_000, bar) for y in (-4000, 4000) for z in (0, 1500, 3000)]
        return Elements((*deck, *others))

    level = collapse(box())
    assert not level.sagging.axis_angle_deg.any()
    for near_miss in (box(port_mm2=12_012.0), box(port_z=5005.0)):
        found = collapse(near_miss)
        assert abs(found.sagging.axis_angle_deg).max() > 1e-3
        assert_balanced(found, 5e-5)
    for elements in (box(), box(port_z=5005.0)):
        branch = collapse(elements, rotate=False).sagging
        assert branch.moment_knm == pytest.approx(
            plain_moment_knm(elements, branch.curvature_per_m), rel=3e-4
        )

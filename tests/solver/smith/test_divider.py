import pickle
import random
from dataclasses import replace

import pytest

from scantling_solver.errors import InputError
from scantling_solver.section.members import Plate, Section, Stiffener
from scantling_solver.smith.collapse import collapse
from scantling_solver.smith.division import Divider, divide, net_elements
from support.resizing import BAR, resized, untidy_box
from support.rule_sections import tanker


def with_plate(section, name, **values):
    return replace(
        section, plates=tuple(replace(p, **values) if p.name == name else p for p in section.plates)
    )


@pytest.mark.parametrize(("make", "count"), [(untidy_box, 100), (tanker, 12)])
def test_one_section_after_another_is_divided_as_each_is_alone(make, count):
    section, divider, rng = make(), Divider(), random.Random(1)
    for _ in range(count):
        section = resized(section, rng)
        assert divider.net_elements(section) == net_elements(section)


def test_only_the_elements_of_a_changed_plate_are_made_anew():
    section, divider = tanker(), Divider()
    name = next(plate.name for plate in section.plates if "deck" in plate.name)
    before, after = divider.divide(section), divider.divide(with_plate(section, name, thickness_mm=13))
    fresh = [new for new, old in zip(after, before, strict=True) if new is not old]
    assert fresh and all(name in element.members for element in fresh)


def test_a_thicker_plate_may_draw_crowded_webs_into_one_support():
    section, divider = untidy_box(), Divider()
    for thickness, together in ((13.9, False), (14.1, True), (13.9, False)):
        changed = with_plate(section, "side", thickness_mm=thickness)
        found = divider.divide(changed)
        assert found == divide(changed)
        crowded, beside = (next(e for e in found if e.name == name) for name in ("crowded", "side/1"))
        assert (crowded.shape == beside.shape) == together


def test_a_thicker_plate_may_take_a_stiffener_from_its_neighbour():
    plates = [Plate(name, ((0, z), (4000, z)), 10, 235, 3000) for name, z in (("lower", 0), ("upper", 30))]
    section = Section(tuple(plates), (Stiffener("bar", BAR, 2000, 14, 90, 235, 3000),), 3000)
    divider = Divider()
    for thickness, carrier in ((10, "lower"), (16, "upper")):
        found = divider.divide(with_plate(section, "upper", thickness_mm=thickness))
        assert [element.members for element in found if element.name == "bar"] == [("bar", carrier)]


def test_a_moved_or_missing_member_is_divided_afresh():
    section, divider = untidy_box(), Divider()
    *others, last = section.stiffeners
    for changed in (
        section,
        replace(section, stiffeners=(*others, replace(last, y_mm=last.y_mm + 1))),
        replace(section, stiffeners=(*others, replace(last, continuous=False))),
        replace(section, stiffeners=(*others, replace(last, modulus_mpa=70_000))),
        with_plate(section, "coaming", buried_mm=(0.0, 0.0)),
        replace(section, modulus_mpa=210_000),
        replace(section, stiffeners=tuple(others)),
    ):
        assert divider.divide(section) == divide(section)
        assert divider.divide(changed) == divide(changed)


def test_a_refusal_or_a_copy_leaves_it_usable():
    section, divider = untidy_box(), Divider()
    divider.net_elements(section)
    with pytest.raises(InputError, match="cannot lose"):
        divider.net_elements(with_plate(section, "deck", corrosion_mm=30))
    assert (
        divider.net_elements(section)
        == pickle.loads(pickle.dumps(divider)).divide(section)
        == divide(section)
    )


def test_the_curves_of_an_earlier_variant_change_nothing():
    section, divider, rng, earlier = untidy_box(), Divider(), random.Random(2), None
    for _ in range(40):
        section = resized(section, rng)
        elements = divider.net_elements(section)
        earlier, alone = collapse(elements, earlier=earlier), collapse(elements)
        assert earlier.curves.shapes == alone.curves.shapes
        assert earlier.hogging.moments_knm.tolist() == alone.hogging.moments_knm.tolist()
        assert earlier.sagging.moments_knm.tolist() == alone.sagging.moments_knm.tolist()
    softer = replace(elements, modulus_mpa=190_000)
    assert collapse(softer, earlier=earlier).sagging.moment_knm == collapse(softer).sagging.moment_knm

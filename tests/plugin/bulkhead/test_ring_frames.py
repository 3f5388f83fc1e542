"""The example tanker's centre bulkhead, whose web frames are rings that run on into the hull."""

from pathlib import Path

import pytest

from scantling import load_bulkhead

TANKER = Path(__file__).parents[3] / "examples/tanker.step"
WEB_SPACING_MM, LENGTH_MM = 3200, 12_800


@pytest.fixture(scope="module")
def result():
    return load_bulkhead(TANKER, longitudinal=True, at_mm=0).check().to_dict()


def test_the_webs_carry_the_longitudinals(result):
    members = result["bulkhead"]["stiffeners"]
    assert {each["girder"] for each in members if each["direction"] == "vertical"} == {True}
    assert {each["span_mm"] for each in members if each["direction"] == "horizontal"} == {WEB_SPACING_MM}


def test_places_are_given_by_their_x(result):
    (bare,) = (each["values"] for each in result["warning_codes"] if each["code"] == "wall.bare_edge_along")
    assert 0 <= bare["x_mm"] <= LENGTH_MM
    assert 0 < result["schade"]["compared_at_mm"][0] < LENGTH_MM

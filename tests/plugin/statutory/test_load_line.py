"""`scantling loadline`, on forms whose freeboard is worked by hand."""

from itertools import pairwise

import numpy as np
import pytest

import scantling
from scantling.job.load import load_job
from scantling.ship.stability.arrangement import Placing
from scantling.statutory.load_line.assigning import assign_load_line
from scantling.statutory.load_line.report import marks_drawing
from scantling_solver.statutory.freeboard import Mark
from support.decked_hulls import decked
from support.hull_forms import barge, box, form_of, together, wigley
from support.ship_commands import HEADER, refusal, result, saved, written

# The table, the short ship, the block coefficient of 1, the depth and the lack of sheer, for 60 × 12 × 5 m.
BOX_MM = (573 + 7.5 * 40 * 0.35) * 1.68 / 1.36 + (5 - 4) * 125 + 0.75 * 30 * (66.7 + 133.4) / 16


@pytest.fixture(scope="module")
def hull(tmp_path_factory):
    return saved(barge(), tmp_path_factory.mktemp("hull") / "box.stl")


def test_a_box(hull, tmp_path):
    found = result("loadline", hull, "--type", "b", "--length", 60_000, "--out", tmp_path)
    line, draught = found["load_line"], 5000 - BOX_MM
    assert (
        line["summer_freeboard_mm"]
        == pytest.approx(BOX_MM)
        == sum(each["change_mm"] for each in line["corrections"])
    )
    seasons = [
        line[f"{name}_freeboard_mm"]
        for name in ("tropical", "winter", "winter_north_atlantic", "fresh_water")
    ]
    assert np.array(seasons) - BOX_MM == pytest.approx(
        [-draught / 48, draught / 48, draught / 48 + 50, -draught / 40]
    )
    assert line["bow_height"]["actual_mm"] == pytest.approx(BOX_MM) and found["passed"] is False
    assert "Load line marks" in (tmp_path / "report.html").read_text("utf-8")


def test_the_freeboard_may_be_raised_for_the_bow_or_the_bow_waived(hull):
    bow_mm = (6075 * 0.6 - 1875 * 0.36 + 200 * 0.216) * (2.08 + 0.609 - 1.603 - 0.0129 * 60 / 4.25)
    raised, waived = (
        scantling.load_line(hull, length_mm=60_000, bow_height=how) for how in ("raise", "waived")
    )
    assert (raised.summer_freeboard_mm, raised.passed) == (pytest.approx(bow_mm), True)
    assert (waived.summer_freeboard_mm, waived.with_bow_height_mm, waived.checks) == (
        pytest.approx(BOX_MM),
        pytest.approx(bow_mm),
        (),
    )


def test_sheer_and_superstructures_are_measured_on_the_form(tmp_path):
    def deck(x):
        sheer = np.interp(x, np.linspace(0, 120, 7), (600, 270, 70, 0, 170, 670, 1500)) / 1000
        return 10 + sheer + 2.25 * (x > 108) + 2.0 * (x < 24)

    path = saved(decked(deck, 120, 20, camber=0.4, breaks=(24, 108)), tmp_path / "ship.stl", 1)
    found = scantling.load_line(
        path, units="m", type="B", length_mm=120_000, deck_thickness_mm=12, block_coefficient=0.76
    )
    assert (found.summer_freeboard_mm, found.summer_draught_m) == pytest.approx((2250, 7.762), rel=3e-4)
    assert [each["kind"] for each in found.figures["load_line"]["superstructures"]] == ["poop", "forecastle"]


def test_an_open_wigley_hull_and_a_catamaran(tmp_path):
    ship = scantling.load_line(saved(wigley(), tmp_path / "wigley.stl"), type="A").ship
    volume = 2 / 3 * 100 * 10 * (2 / 3 * 6.25 + 0.85 * 9 - 6.25)
    assert (ship.length_m, ship.moulded_depth_m) == pytest.approx((96, 9))
    assert ship.block_coefficient == pytest.approx(volume / (96 * 10 * 0.85 * 9), rel=0.003)
    twin = together(box((0, -8, 0), (60, -4, 5)), box((0, 4, 0), (60, 8, 5)))
    ship = scantling.load_line(saved(twin, tmp_path / "cat.stl"), length_mm=60_000).ship
    assert (ship.breadth_m, ship.block_coefficient) == pytest.approx((16, 0.5))


def test_sheer_that_is_too_short_adds_no_bow_height(tmp_path):
    def bow_over_freeboard(start):
        path = saved(decked(lambda x: 5 + max(x - start, 0) / (60 - start)), tmp_path / "ship.stl")
        found = scantling.load_line(path, length_mm=60_000)
        return found.figures["load_line"]["bow_height"]["actual_mm"] - found.summer_freeboard_mm

    assert [bow_over_freeboard(51), bow_over_freeboard(55)] == pytest.approx([1000, 0], abs=0.1)


def test_conditions_are_held_to_the_least_of_the_draughts(hull, tmp_path):
    masses = {"Deep": 738 * 3.5, "Light": 738 * 2, "Sunk": 4000}
    rows = "".join(f"{name},Ship,lightship,{mass},0,60,3\n" for name, mass in masses.items())
    options = {"length_mm": 60_000, "bow_height": "waived", "job": {"ship": {"draught_m": 3.4}}}
    found = scantling.load_line(hull, loading=written(tmp_path / "loads.csv", HEADER + rows), **options)
    assert (found.assigned_draught_m, found.assigned_by) == (3.4, "strength")
    assert [(round(check.actual, 3), check.passed) for check in found.checks] == [
        (3.5, False),
        (2, True),
        (0, False),
    ]


def test_a_deckhouse_is_no_superstructure(hull):
    house = {"kind": "bridge", "aft_mm": 10_000, "fore_mm": 40_000, "height_mm": 2400, "breadth_mm": 9000}
    found = scantling.load_line(hull, length_mm=60_000, superstructures=[house])
    assert found.summer_freeboard_mm == pytest.approx(BOX_MM)
    assert "freeboard.deckhouse" in [each.code for each in found.warnings]


def test_a_block_gives_what_the_longer_ship_has():
    def job(length):
        forecastle = {"kind": "forecastle", "aft_mm": length - 9000, "fore_mm": length, "height_mm": 2000}
        return load_job({"load_line": {"length_mm": length, "superstructures": [forecastle]}})

    moved = assign_load_line(Placing(form_of(barge()).hull.lengthened(30, 15), job(60_000), block=(30, 15)))
    built = assign_load_line(Placing(form_of(barge(75)).hull, job(75_000)))
    assert [line.change_mm for line in moved.corrections] == pytest.approx(
        [line.change_mm for line in built.corrections]
    )


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--type", "C"], "'A' or 'B'"),
        (["--length", 0.06], "outside"),
        (["--length", 60], '"60 m"'),
        (["--length", 200_000], "does not fit"),
        (["--depth", 9000], "above the hull form"),
    ],
)
def test_bad_input_is_named(hull, arguments, words):
    assert words in refusal("loadline", hull, *arguments)


def test_there_is_no_table_under_24_m(tmp_path):
    assert "under 24 m" in refusal("loadline", saved(barge(20, 5, 2), tmp_path / "boat.stl"))


@pytest.mark.parametrize("draught_m", [0.8, 1.3, 12.0])
def test_every_mark_is_named_and_no_names_overlap(draught_m):
    steps = {"TF": 2, "F": 1.01, "T": 1, "S": 0, "W": -1, "WNA": -3}
    marks = [
        Mark(name, name, 700 - 20 * draught_m * n, draught_m * (1 + n / 50)) for name, n in steps.items()
    ]
    labels = {label.text: label for label in marks_drawing(marks).labels}
    assert set(labels) == {*steps, "Deck line"}
    for column in (("TF", "F"), ("T", "S", "W", "WNA")):
        assert all(labels[a].y - labels[b].y > labels[a].size_mm > 0 for a, b in pairwise(column))

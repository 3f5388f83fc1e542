"""`scantling subdivision`, on boxes whose damaged waterlines and levers are known in closed form."""

import math

import cadquery as cq
import numpy as np
import pytest

import scantling
from scantling.job.load import load_job
from scantling.ship.stability.arrangement import Placing
from scantling.statutory.subdivision.assessing import assess_subdivision
from scantling.statutory.subdivision.bulkheads import MainBulkheads
from scantling_solver.hydro.floating import Floating, NoEquilibriumError
from support.hull_forms import barge, box, form_of, together, without
from support.righting import box_lever
from support.ship_commands import HEADER, refusal, result, run, saved, written

WALLS = [4000, 10_000, 17_000, 24_000, 36_000, 43_000, 50_000, 56_000]


@pytest.fixture(scope="module")
def hull(tmp_path_factory):
    return saved(barge(60, 12, 4), tmp_path_factory.mktemp("hull") / "box.stl")


def divided(hull, **options):
    return scantling.subdivision(hull, **{"draught_mm": 2500, "bulkheads_mm": WALLS} | options).to_dict()


def case(found, name, condition="Subdivision draught"):
    return next(each for each in found["damage"] if (each["name"], each["condition"]) == (name, condition))


def codes(found):
    return [each["code"] for each in found["warning_codes"] + found["assumptions"]]


def test_a_curve_for_each_permeability_from_half_a_hull_in_metres(tmp_path):
    half = without(box((0, 0, 0), (60, 6, 4)), lambda x, y, z: (y == 0) | (z == 4))
    found = result(
        "subdivision",
        saved(half, tmp_path / "half.stl", 1),
        "--units",
        "m",
        "--draught",
        2500,
        "--permeability",
        0.95,
        "--permeability",
        0.6,
    )
    assert [each["permeability"] for each in found["floodable"]] == [0.95, 0.6]
    amidships = [np.interp(30, each["x_m"], each["length_m"]) for each in found["floodable"]]
    assert amidships == pytest.approx([60 * (1 - 2.5 / 3.924) / mu for mu in (0.95, 0.6)], rel=1e-4)
    assert found["passed"] is None and "Probabilistic damage stability" in [
        each["item"] for each in found["not_checked"]
    ]


def test_flooded_amidships_she_is_a_shorter_box(hull, tmp_path):
    study = scantling.subdivision(hull, draught_mm=2500, bulkheads_mm=WALLS, kg_mm=3000)
    found = study.to_dict()
    middle, draught = case(found, "C5"), 2.5 * 60 / (60 - 0.95 * 12)
    assert (middle["draught_m"], middle["trim_m"], middle["gm_m"]) == pytest.approx(
        (3.0864, 0, 2.4312), abs=1e-4
    )
    heels, levers = middle["gz"]["heel_deg"][1:], middle["gz"]["lever_m"][1:]
    assert levers == pytest.approx([box_lever(heel, 12, 4, draught, 3) for heel in heels], abs=1e-5)
    assert box_lever(middle["range_deg"], 12, 4, draught, 3) == pytest.approx(0, abs=1e-5)
    angles = np.linspace(1e-6, middle["range_deg"], 2000)
    exact = [box_lever(angle, 12, 4, draught, 3) for angle in angles]
    assert (middle["area_m_rad"], middle["max_gz_m"]) == pytest.approx(
        (np.trapezoid(exact, np.radians(angles)), max(exact)), rel=1e-4
    )
    assert len(found["damage"]) == 9 + 8 and found["passed"]
    assert not all(each["survives"] for each in found["damage"])
    page = study.save(tmp_path).read_text("utf-8")
    assert all(title in page for title in ("Floodable length", "Damaged waterlines", "Residual GZ"))


def test_a_space_of_the_floodable_length_just_wets_the_margin_line(hull):
    found = divided(hull, bulkheads_mm=[42_000 - 11_781 / 2, 42_000 + 11_781 / 2])
    assert case(found, "C2")["margin_clearance_m"] == pytest.approx(0, abs=3e-4)
    assert case(found, "C2")["gz"] is None and "Heel, GM and residual GZ" in [
        each["item"] for each in found["not_checked"]
    ]


def test_a_factor_of_a_half_halves_the_length_and_judges_the_pairs(hull):
    found = divided(hull, factor=0.5)
    assert found["compartments"][4]["permissible_length_m"] == pytest.approx(22.920 / 2, abs=0.001)
    assert all(each["judged"] for each in found["damage"]) and found["passed"] is False


def test_each_compartment_has_its_own_permeability_and_dry_volume(hull):
    rows = [
        {"at_mm": 7000, "name": "Engine room", "use": "machinery"},
        {"at_mm": 30_000, "dry_volume_m3": 12 * 3.924 * 3},
    ]
    found = divided(hull, compartments=rows)
    assert [each["permeability"] for each in found["floodable"]] == [0.95, 0.85]
    assert (found["compartments"][1]["name"], found["compartments"][1]["permeability"]) == (
        "Engine room",
        0.85,
    )
    assert found["compartments"][4]["permissible_length_m"] == pytest.approx(22.920 + 3, abs=0.001)
    assert case(found, "C5")["draught_m"] == pytest.approx(2.5 * 60 / (60 - 0.95 * 9))


def test_one_hull_of_a_catamaran_floods_and_heels_her(tmp_path):
    mesh = together(box((0, -8, 0), (60, -4, 5)), box((0, 4, 0), (60, 8, 5)))
    found = divided(
        saved(mesh, tmp_path / "cat.stl"), bulkheads_mm=[24_000, 36_000], draught_mm=2000, kg_mm=4000
    )
    # Wall-sided: each hull is a strip of the waterplane, at y = ∓6.
    areas, y = np.array([4 * (60 - 0.95 * 12), 240]), np.array([-6, 6])
    centre, draught = areas @ y / areas.sum(), 960 / areas.sum()
    bm = areas @ ((y - centre) ** 2 + 16 / 12) / 960
    heel = math.tan(math.radians(case(found, "C2, starboard")["heel_deg"]))
    assert heel * (draught / 2 + bm - 4 + bm * heel**2 / 2) == pytest.approx(centre, rel=1e-4)
    assert case(found, "C2")["heel_deg"] == 0


def test_a_wing_bulkhead_within_a_fifth_of_the_breadth_is_holed_too(hull):
    rows = [{"at_mm": 30_000, "longitudinal_bulkheads_mm": [5000, 2000]}]
    found = divided(hull, bulkheads_mm=[24_000, 36_000], kg_mm=3000, compartments=rows, standard="open-ferry")
    shallow, deep = (case(found, f"C2, starboard {depth}") for depth in (1, 2))
    assert 0 < shallow["heel_deg"] < deep["heel_deg"] and not shallow["survives"]


def test_an_opening_ends_the_range_on_its_own_side(hull):
    job = {"openings": [{"name": "Vent", "x_mm": 30_000, "y_mm": 6000, "z_mm": 3900}]}
    middle = case(divided(hull, bulkheads_mm=[24_000, 36_000], kg_mm=3000, job=job), "C2")
    assert middle["range_deg"] == pytest.approx(math.degrees(math.atan((3.9 - 3.08642) / 6)), abs=1e-3)
    assert (middle["ended_by"], middle["gz"]["side"], middle["survives"]) == ("downflooding", "port", False)


def test_each_loading_condition_is_damaged_and_its_tanks_run_out(hull, tmp_path):
    rows = ",Ship,lightship,1000,0,60,3\nFull,Fuel,tank,200,26,34,1\n"
    rows += "Full,Cargo,cargo,645,0,60,3\nLight,Stores,stores,107,0,60,3\n"
    found = divided(
        hull,
        draught_mm=None,
        bulkheads_mm=[24_000, 36_000],
        loading=written(tmp_path / "loads.csv", HEADER + rows),
    )
    assert found["subdivision"]["draught_m"] == pytest.approx(2.5)
    full, light = case(found, "C2", "Full"), case(found, "C2", "Light")
    assert (full["draught_m"], light["draught_m"]) == pytest.approx(
        [mass / 1.025 / 12 / 48.6 for mass in (1645, 1107)]
    )
    assert (full["tanks_run_out"], light["tanks_run_out"]) == (["Fuel"], [])


@pytest.mark.parametrize(
    ("arguments", "name", "outcome"),
    [
        (["--draught", 2500, "--bulkhead", 30_000], "C1", "sinks"),
        (["--draught", 2500, "--bulkhead", 20_000, "--kg", 3000], "C1", "founders"),
        (["--draught", 2500, "--bulkhead", 24_000, "--bulkhead", 36_000, "--kg", 5900], "C2", "capsizes"),
        (["--draught", 4200, "--bulkhead", 5000], "C1", "sinks"),
    ],
)
def test_a_lost_ship_is_a_result(hull, arguments, name, outcome):
    found = result("subdivision", hull, *arguments)
    lost = case(found, name)
    assert (lost["state"], lost["draught_m"], lost["gz"], found["passed"]) == (outcome, None, None, False)
    assert f"subdivision.{outcome}" in codes(found)


def test_what_did_not_converge_is_no_equilibrium_and_no_pass(hull, monkeypatch):
    def give_up(self, heel_deg):
        raise NoEquilibriumError("not-converged")

    monkeypatch.setattr(Floating, "at", give_up)
    found = divided(hull, kg_mm=3000)
    assert {(each["state"], each["draught_m"], each["survives"]) for each in found["damage"]} == {
        ("not-converged", None, None)
    }
    assert found["passed"] is False and "subdivision.not_converged" in codes(found)


def test_the_bulkheads_come_from_the_structure(hull):
    def plate(x, breadth=12_000, height=4000):
        return cq.Workplane().box(10, breadth, height, centered=(True, True, False)).translate((x, 0, 0))

    shell = cq.Workplane("YZ").center(0, 2000).rect(12_020, 4020).rect(12_000, 4000).extrude(60_000)
    frame = plate(30_000).cut(plate(30_000, 11_000, 3000).translate((0, 0, 500)))
    ship = cq.Assembly()
    for part in (shell, frame, plate(5), plate(24_000), plate(36_000), plate(48_000, height=1800)):
        ship.add(part)
    found = scantling.subdivision(hull, structure=ship, draught_mm=2500).to_dict()
    assert found["subdivision"]["bulkheads_m"] == pytest.approx([24, 36], abs=0.01)


def test_a_block_moves_the_job_and_brief_gives_the_same_verdicts(tmp_path):
    table = {"draught_mm": 2500, "kg_mm": 4600, "compartments": [{"at_mm": 52_000, "use": "stores"}]}
    placing = Placing(
        form_of(barge(60, 12, 4)).hull.lengthened(30, 8), load_job({"subdivision": table}), block=(30, 8)
    )
    full, brief = (
        assess_subdivision(placing, MainBulkheads(tuple(WALLS)), added_m=[38], brief=b) for b in (False, True)
    )
    assert full.figures["subdivision"]["bulkheads_m"] == [4, 10, 17, 24, 38, 44, 51, 58, 64]
    assert full.compartments[-2].compartment.permeability == 0.6
    assert [(c.item, c.passed) for c in brief.checks] == [(c.item, c.passed) for c in full.checks]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "no subdivision draught"),
        (["--draught", 2.5], '"2.5 m"'),
        (["--draught", 2500, "--permeability", 95], "outside 0.05 to 1"),
        (["--draught", 2500, "--bulkhead", 70_000], "no bulkhead at x = 70000"),
        (["--draught", 2500, "--bulkhead", 10, "--bulkhead", 20], '"20 m"'),
        (["--draught", 2500, "--kg", 3], '"3 m"'),
    ],
)
def test_bad_input_is_named(hull, arguments, words):
    assert words in refusal("subdivision", hull, *arguments)


def test_lists_may_be_given_with_commas(hull):
    found = result(
        "subdivision",
        hull,
        "--draught",
        2500,
        "--permeability",
        "0.85,0.6",
        "--bulkheads",
        "24000,36000",
        "--bulkhead",
        "50,5 m",
    )
    assert [each["permeability"] for each in found["floodable"]] == [0.85, 0.6]
    assert found["subdivision"]["bulkheads_m"] == [24, 36, 50.5]


def test_the_collision_bulkhead_by_either_rule(hull):
    for rule, limits in (("solas", [3, 6]), ("greek", [3, 9])):
        checks = [
            each
            for each in divided(hull, bulkheads_mm=[53_000], collision_rule=rule)["checks"]
            if "Collision" in each["item"]
        ]
        assert [(each["required"], each["actual"]) for each in checks] == [(limit, 7) for limit in limits]
    assert run("subdivision", hull, "--draught", 2500).exit_code == 0

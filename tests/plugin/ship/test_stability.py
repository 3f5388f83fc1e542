"""`scantling stability` on boxes, against closed forms and an independent program's figures."""

import math

import cadquery as cq
import numpy as np
import pytest

import scantling
from scantling_solver.hydro.floating import Floating, Load
from support.browsing import opened
from support.hull_forms import barge
from support.righting import box_lever
from support.ship_commands import HEADER, refusal, result, run, saved, written

HOUSE = {"name": "House", "x_mm": [10_000, 50_000], "z_mm": [5000, 13_000]}
TANK_HEADER = HEADER.replace("\n", ",tank,fill_percent\n")
TANK = {"name": "Oil", "contents": "fuel", "density_kg_m3": 850, "x_mm": [20_000, 40_000], "z_mm": [0, 2000]}


def hull(depth=7):
    return cq.Solid.makeBox(60_000, 12_000, 1000 * depth, (0, -6000, 0))


def ship(mass=2952, kg=4.4, **more):
    return {
        "name": "Ship",
        "kind": "lightship",
        "mass_t": mass,
        "aft_m": 0,
        "fore_m": 60,
        "vcg_m": kg,
        **more,
    }


def heeled(*loads, shape=None, job=None, **options):
    conditions = [{"name": "Trial", "loads": list(loads or [ship()])}]
    job = {"loading": {"conditions": conditions}, **(job or {})}
    return scantling.stability(shape or hull(), job=job, **{"tables": False, **options})


def figures(found):
    return found.to_dict()["conditions"][0]


def check(found, words):
    return next(each for each in found.checks if words in each.item)


def codes(found):
    return [each.code for each in (*found.assumptions, *found.notes.warnings)]


def vent(angle_deg, side=-1, **more):
    """At 4 m of 7, where the water pivots on the centre line while the sides are wetted."""
    z = 4000 + 4000 * math.tan(math.radians(angle_deg))
    return {"name": "Vent", "x_mm": 30_000, "y_mm": 4000 * side, "z_mm": z, **more}


@pytest.fixture
def form(tmp_path):
    return saved(barge(depth=4), tmp_path / "barge.stl")


def test_the_command_gives_a_barges_curve_its_tables_and_its_report(form, tmp_path):
    rows = ",Hull,lightship,1107,0,60,3\nLight,Crew,passengers,0,0,1,3\nDeep,Ore,cargo,1107,0,60,3\n"
    data = result(
        "stability", form, "--loading", written(tmp_path / "l.csv", HEADER + rows), "--out", tmp_path / "o"
    )
    for condition, draught in zip(data["conditions"], (1.5, 3), strict=True):
        assert condition["gz"]["heel_deg"] == list(range(0, 91, 5))
        exact = [box_lever(angle, 12, 4, draught, 3) for angle in range(0, 91, 5)]
        assert condition["gz"]["lever_m"] == pytest.approx(exact, abs=1e-6)
        assert condition["deck_edge_deg"] == pytest.approx({1.5: 23.96, 3: 9.462}[draught], abs=0.005)
    assert [each["passed"] for each in data["conditions"]] == [True, False]
    assert [each["item"] for each in data["checks"] if not each["passed"]] == [
        "Deep: angle of the largest GZ"
    ]
    for curve in data["cross_curves"]:
        exact = [box_lever(angle, 12, 4, curve["draught_m"], 0) for angle in curve["heel_deg"]]
        assert curve["kn_m"] == pytest.approx(exact, abs=1e-6)
    assert len((tmp_path / "o/gz.csv").read_text("utf-8").splitlines()) == 1 + 2 * 19
    with opened(tmp_path / "o/report.html") as page:
        assert {"Condition: Deep", "Cross curves", "Limiting KG"} <= set(page.locator("h2").all_inner_texts())


def test_the_weather_criterion_crowding_and_turning():
    found = heeled(
        windage=[HOUSE], passengers=370, person_kg=150_000 / 370 / 5.4, speed_knots=7 * 3600 / 1852
    )
    data = figures(found)
    independent = {
        "windage_m2": 420,
        "arm_m": 6.071,
        "wind_lever_m": 0.04438,
        "roll_period_s": 12.895,
        "s": 0.05963,
        "roll_deg": 14.90,
        "heel_deg": 4.186,
        "area_a_m_rad": 0.02703,
        "area_b_m_rad": 0.2545,
    }
    assert {key: data["weather"][key] for key in independent} == pytest.approx(independent, rel=4e-4)
    assert check(found, "crowding").actual == pytest.approx(4.759, abs=1e-3)
    assert check(found, "turn").actual == pytest.approx(3.777, abs=1e-3)
    assert (found.passed, len(found.checks), found.not_checked) == (True, 10, ())


def test_an_opening_on_one_side_ends_the_curve_on_that_side():
    found = heeled(job={"openings": [vent(20, side=1)]})
    data = figures(found)
    assert (data["gz"]["side"], data["downflooding_opening"]) == ("port", "Vent")
    assert (data["downflooding_deg"], data["other_side"]["downflooding_deg"]) == (pytest.approx(20), None)
    # GM (1 − cos φ) + BM / 2 (sec φ + cos φ − 2), while the sides are upright.
    cos = math.cos(math.radians(20))
    assert check(found, "GZ to 40°").actual == pytest.approx(0.6 * (1 - cos) + 1.5 * (1 / cos + cos - 2))
    assert (check(found, "30° to 40°").actual, found.passed) == (0, False)


def test_an_opening_under_water_fails_whatever_the_criteria():
    found = heeled(job={"openings": [vent(-5, both_sides=True)]}, criteria="none")
    assert [(each.passed, round(each.actual, 3)) for each in found.checks] == [(False, -0.35)]


def test_the_rim_of_an_open_hold_floods_unless_it_is_said_to_be_closed():
    shape = hull().cut(cq.Solid.makeBox(30_000, 10_000, 7000, (15_000, -5000, 1000)))
    assert 26.6 < figures(heeled(shape=shape))["downflooding_deg"] < 31
    assert figures(heeled(shape=shape, weathertight=True))["downflooding_deg"] is None


def test_an_open_deck_is_closed_unless_it_is_said_to_be_open():
    shell = cq.Shell.makeShell([face for face in hull().Faces() if face.Center().z < 6999])
    assert "stability.deck_closed" in codes(heeled(shape=shell))
    found = figures(heeled(shape=shell, weathertight=False))
    assert found["downflooding_deg"] == pytest.approx(math.degrees(math.atan(0.5)))


def test_a_deckhouse_in_the_form_is_warned_of_and_can_be_cut_off():
    shape = hull().fuse(cq.Solid.makeBox(40_000, 10_000, 6000, (10_000, -5000, 7000)))
    assert "stability.erections" in codes(heeled(shape=shape))
    data = figures(heeled(shape=shape, deck_mm=7000))
    assert data["gz"]["lever_m"][12] == pytest.approx(box_lever(60, 12, 7, 4, 4.4), abs=1e-6)
    assert data["weather"]["windage_m2"] == pytest.approx(420)


@pytest.mark.parametrize(("load", "lolls"), [(ship(kg=5.05), True), (ship(tcg_m=0.1), False)])
def test_areas_count_from_the_list_or_loll(load, lolls):
    data = figures(heeled(load))
    t, gm, off = math.tan(math.radians(data["list_deg"])), 5 - load["vcg_m"], load.get("tcg_m", 0)
    assert (t * (gm + 1.5 * t**2), data["lolls"]) == (pytest.approx(off, abs=1e-6), lolls)
    assert (data["gz"]["side"], data["gz"]["lever_m"][0]) == ("starboard" if lolls else "port", -off)
    angles = np.linspace(data["list_deg"], 30, 400)
    levers = [box_lever(a, 12, 7, 4, load["vcg_m"]) - off * math.cos(math.radians(a)) for a in angles]
    assert data["area_to_30_m_rad"] == pytest.approx(np.trapezoid(levers, np.radians(angles)), abs=1e-5)


@pytest.mark.parametrize(
    ("row", "state"), [("9000,0,60,2", "sinks"), ("2600,30,60,2", "founders"), ("2200,0,60,8", "capsizes")]
)
def test_a_ship_that_is_lost_is_a_result(form, row, state):
    arguments = "stability", form, "--no-tables", "--criteria", "none", "--loading"
    arguments += (written(form.with_name("l.csv"), f"{HEADER}Trial,Ship,lightship,{row}\n"),)
    (condition,) = result(*arguments)["conditions"]
    assert (condition["state"], condition["gz"] is None) == (state, state != "capsizes")
    outcome = run(*arguments, "--out", form.with_name("out"))
    assert (outcome.exit_code, f"'Trial' {state}" in outcome.stdout) == (1, True)


def test_a_search_that_fails_gives_no_figures(monkeypatch):
    monkeypatch.setattr("scantling_solver.hydro.floating._NEWTON_STEPS", 0)
    monkeypatch.setattr("scipy.optimize.brentq", lambda function, low, high, **_: low)
    found = heeled(ship(lcg_m=32))
    assert (found.passed, figures(found)["state"], figures(found)["gz"]) == (False, "not-converged", None)


def test_the_limiting_kg_is_the_highest_that_passes():
    limit = heeled(windage=[HOUSE], passengers=600).conditions[0].limit
    # GM sin φ + BM / 2 tan² φ sin φ = M cos φ / Δ, at 10°.
    t = math.tan(math.radians(10))
    assert limit.kg_m == pytest.approx(5 - (45 * 5.4 / 2952 / t - 1.5 * t**2), abs=1e-3)
    assert limit.limited_by == "heel from crowding"


def test_a_wide_ship_may_be_judged_by_an_earlier_peak():
    found = heeled(ship(2214, 3), shape=hull(4), criteria=["wide"])
    assert check(found, "to its peak").required == pytest.approx(0.055 + 0.001 * (30 - 18.75), abs=1e-5)
    assert found.passed


def test_held_trim_keeps_the_upright_trim():
    held, free = (heeled(ship(lcg_m=33), held_trim=each).conditions[0].gz for each in (True, False))
    assert np.ptp(held.trim_deg) < 1e-6 < 0.3 < np.ptp(free.trim_deg)
    assert held.lever_m[1] == pytest.approx(free.lever_m[1], abs=1e-4)


def test_a_crowd_fills_the_decks_from_their_edges_and_raises_g():
    decks = [
        {"name": "Upper", "x_mm": [0, 10_000], "y_mm": [-6000, 6000], "z_mm": 10_000},
        {
            "name": "Lower",
            "outline_mm": [[0, -5000], [20_000, -5000], [20_000, 5000], [0, 5000]],
            "z_mm": 7000,
        },
    ]
    people = {"name": "People", "kind": "passengers", "mass_t": 11.2, "aft_m": 20, "fore_m": 40, "vcg_m": 7.9}
    found = heeled(ship(2940.8), people, crowds=decks, criteria="greek-local")
    # 160 people take 40 m², out to 4 m from the centre line on both decks.
    (crowd,) = figures(found)["crowding"]
    placed = [value for deck in crowd["decks"] for value in (deck["people"], deck["arm_m"], deck["vcg_m"])]
    assert placed == pytest.approx([80, 5, 10.9, 80, 4.5, 7.9])
    t, gm = math.tan(math.radians(crowd["heel_deg"])), figures(found)["gm_m"] - 5.6 * 3 / 2952
    assert t * (gm + 1.5 * t**2) == pytest.approx(5.6 * 9.5 / 2952, abs=1e-6)
    assert check(found, "crowding").required == 12


def poured(form, rows, *tanks, command="stability"):
    table = written(form.with_name("l.csv"), TANK_HEADER + ",Hull,lightship,1400,0,60,3,,\n" + rows)
    job = {"compartments": list(tanks or [TANK]), "stability": {"tables": False, "criteria": ["none"]}}
    return (scantling.stability if command == "stability" else scantling.load_hull)(
        form, loading=table, job=job
    )


@pytest.mark.parametrize(
    ("tank", "fill", "inertia"),
    [
        (TANK, 50, 20 * 12**3 / 12),
        (TANK | {"y_mm": [0, 9000], "both_sides": True}, 50, 2 * 20 * 6**3 / 12),
        (TANK | {"contents": "ballast"}, 99, 0),
        # At 5° the ullage of 2 % is a triangle of 0.48 m².
        (
            TANK | {"contents": "cargo-oil"},
            100,
            20 * (0.96 / math.sin(math.radians(5)) / math.cos(math.radians(5))) ** 1.5 / 12,
        ),
    ],
)
def test_a_tank_is_cut_by_the_hull_and_has_its_own_free_surface(form, tank, fill, inertia):
    row = f"Trial,,tank,,,,,oil,{fill}\n"
    data, mass = figures(poured(form, row, tank)), 0.85 * 480 * fill / 100
    assert (data["displacement_t"], data["kg_m"]) == pytest.approx(
        (1400 + mass, (4200 + mass * fill / 100) / (1400 + mass))
    )
    assert data["free_surface_m"] == pytest.approx(0.85 * inertia / (1400 + mass))
    assert poured(form, row, tank, command="hull").conditions[0].gm_m == pytest.approx(data["gm_m"])


def test_a_consumable_is_slack_even_at_departure(form):
    found = poured(form, "Trial,,tank,408,,,,Oil,\n")
    assert figures(found)["free_surface_m"] == pytest.approx(0.85 * 2880 / 1808)
    assert "stability.tank_in_use" in codes(found)


def test_a_row_that_places_its_load_keeps_that_place(form):
    found = poured(form, "Trial,,tank,76,20,40,3,No. 4 DB,half\n")
    assert (figures(found)["gm_m"], "tanks.not_poured" in codes(found)) == (pytest.approx(4), True)


def test_the_published_curve_of_dtmb_5415(corpus):
    """The file is the model at 1:24.8, bow to −x. The levers are another program's, on another mesh."""
    path, scale = corpus / "faults/files/goteborg_original.iges", 24.8
    hull = scantling.load_hull(path, length_axis="-x", draught_mm=248, step_mm=20_000)
    at = hull.hydrostatics
    floating = Floating(hull.form.body, Load(at.displacement_t, (at.lcb_m, 0, 7.555 / scale)), 1025)
    found = [floating.at(angle) for angle in range(10, 61, 10)]
    independent = [0.3320, 0.6640, 0.9787, 1.0584, 0.9020, 0.5996]
    assert [scale * each.lever_m for each in found] == pytest.approx(independent, abs=0.01)
    assert [each.trim_deg for each in found] == pytest.approx([0.02, 0.09, 0.18, 0.19, 0.12, 0.01], abs=0.03)


def test_a_later_compartment_takes_its_room_and_a_tank_may_stand_on_deck(form):
    duct = {"name": "Duct", "contents": "void", "y_mm": [-1000, 1000], "z_mm": [0, 1000]}
    above = TANK | {"name": "Day tank", "x_mm": [0, 2000], "y_mm": [0, 1000], "z_mm": [4000, 5500]}
    oil, day = poured(form, "Trial,,tank,,,,,Oil,10\n", TANK, duct, above).tanks
    assert (oil.body.volume_m3, day.body.volume_m3) == pytest.approx((440, 3))
    assert (oil.table[4].sounding_m, oil.table[4].volume_m3) == pytest.approx((0.5, 100))


@pytest.mark.parametrize(
    ("rows", "tank", "message"),
    [
        ("Trial,,tank,500,,,,Oil,\n", TANK, "holds 408.00 t"),
        ("Trial,,tank,,,,,Oli,50\n", TANK, "use one of: Oil"),
        ("Trial,,tank,10,,,,Oil,50\n", TANK, "either mass_t or fill_percent"),
        ("Trial,,tank,10,20,40,,Oil,\n", TANK, "Leave out aft_m"),
        (",,tank,,,,,Oil,50\nTrial,,tank,,,,,Oil,20\n", TANK, "twice"),
        ("Trial,,tank,,,,,Oil,50\n", TANK | {"x_mm": [70_000, 80_000]}, "no room"),
        ("Trial,,tank,,,,,Oil,50\n", TANK | {"contents": "void"}, "no load can be poured"),
    ],
)
def test_a_bad_tank_is_refused(form, rows, tank, message):
    with pytest.raises(scantling.InputError, match=message):
        poured(form, rows, tank)


@pytest.mark.parametrize(
    ("job", "message"),
    [
        ({"openings": [{"name": "Vent", "x_mm": 30, "y_mm": 4, "z_mm": 7.5}]}, "metres|7.5 m"),
        ({"openings": [vent(20) | {"x_mm": 130_000}]}, "off the ship"),
        ({"stability": {"windage": [HOUSE | {"conditions": ["Trail"]}]}}, "the conditions are 'Trial'"),
        (
            {
                "stability": {
                    "windage": [{"name": "X", "outline_mm": [[0, 7e3], [9e3, 9e3], [9e3, 7e3], [0, 9e3]]}]
                }
            },
            "crosses",
        ),
    ],
)
def test_a_job_that_does_not_fit_the_ship_is_refused(job, message):
    with pytest.raises(scantling.InputError, match=message):
        heeled(job=job)


def test_with_no_loading_there_are_tables_and_no_verdict(form):
    data = result("stability", form, "--criteria", "general", "--heel-step", 20)
    assert (data["passed"], data["cross_curves"][0]["heel_deg"]) == (None, [0, 20, 40, 60, 80, 90])
    assert "--loading" in refusal("stability", form, "--no-tables")
    assert "greek-local" in refusal("stability", form, "--criteria", "greek")


def test_the_curves_trim_is_by_the_stern_like_every_other():
    aft, forward = (heeled(ship(lcg_m=each)).conditions[0].gz.trim_deg[0] for each in (27, 33))
    assert forward < 0 < aft

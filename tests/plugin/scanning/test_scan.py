"""A hull of eight bays that narrows towards the bow, with a thinned deck planted in one bay."""

import csv
import html
import json
import re
import shlex
from dataclasses import replace
from itertools import pairwise

import cadquery as cq
import numpy as np
import pytest
import shapely
from typer.testing import CliRunner

import scantling
from scantling.cli.app import app
from scantling.progress import listening
from scantling.scanning import station as station_module
from scantling.scanning.rerun import Rerun
from scantling.scanning.result import gathered
from scantling_solver.checks import Check
from scantling_solver.notes import Notes
from support import holds
from support.browsing import opened
from support.holds import assembly, prism

SPAN, BAYS, DEPTH, THIN_BAY = 3000, 8, 5000, 4
MIDDLES = [SPAN * (bay + 0.5) for bay in range(BAYS)]
SHIP = (
    "[rules]\napply = ['s11']\n[ship]\nlength_m = 24\nblock_coefficient = 0.7\n"
    "still_water_hogging_knm = 9000\nstill_water_sagging_knm = -9000\n"
)


def half_breadth(x):
    return 4500 - max(x - 2 * SPAN, 0) / 10


def rectangles(x, deck_mm):
    half = half_breadth(x)
    found = [(-half - 12, -12, half + 12, 0), (-half - 12, DEPTH, half + 12, DEPTH + deck_mm)]
    found += [(half, 0, half + 12, DEPTH), (-half - 12, 0, -half, DEPTH)]
    for y in np.linspace(-half, half, 9)[1:-1]:
        found += [(y - 7, 0, y + 7, 200), (y - 7, DEPTH - 200, y + 7, DEPTH)]
    return [shapely.box(*corners) for corners in found]


def deck_mm(bay, thinned=True):
    return 10.5 if thinned and bay == THIN_BAY else 12


def frustum(outlines, ends):
    aft, fore = (
        [(x, *p) for p in outline.exterior.coords] for outline, x in zip(outlines, ends, strict=True)
    )
    rings = [aft, fore, *([*aft[i : i + 2], fore[i + 1], fore[i], aft[i]] for i in range(4))]
    faces = [cq.Face.makeFromWires(cq.Wire.makePolygon(ring)) for ring in rings]
    return cq.Solid.makeSolid(cq.Shell.makeShell(faces))


def hull(thinned=True, sideless=()):
    parts = []
    for bay, ends in enumerate(pairwise(range(0, SPAN * BAYS + 1, SPAN))):
        outlines = zip(*(rectangles(x, deck_mm(bay, thinned)) for x in ends), strict=True)
        for index, pair in enumerate(outlines):
            if not (bay in sideless and index in (2, 3)):
                parts.append(("Steel", frustum(pair, ends)))
    for x in range(0, SPAN * BAYS + 1, SPAN):
        inside = shapely.box(-half_breadth(x), 0, half_breadth(x), DEPTH)
        parts.append(("Web", prism(inside - inside.buffer(-600), x - 5, x + 5)))
    return assembly(parts)


@pytest.fixture(scope="module")
def model():
    return hull()


@pytest.fixture(scope="module")
def job(tmp_path_factory):
    path = tmp_path_factory.mktemp("scan") / "ship.toml"
    path.write_text(SHIP)
    return path


@pytest.fixture(scope="module")
def scanned(model, job):
    return scantling.scan(model, job=job, workers=1)


@pytest.fixture(scope="module")
def broken(tmp_path_factory):
    path = tmp_path_factory.mktemp("scan") / "broken.step"
    hull(sideless=(3,)).toCompound().exportStep(str(path))
    return path


def test_every_bay_is_cut_and_has_the_steel_that_was_drawn(scanned):
    assert [station.station_mm for station in scanned.stations] == pytest.approx(MIDDLES, abs=1)
    for bay, station in enumerate(scanned.stations):
        steel = shapely.union_all(rectangles(MIDDLES[bay], deck_mm(bay)))
        assert station.properties.area_m2 == pytest.approx(steel.area / 1e6, rel=0.002)
        assert station.properties.neutral_axis_m == pytest.approx(steel.centroid.y / 1e3, abs=0.005)


def test_the_thinned_bay_is_the_weakest_against_the_loads(scanned):
    assert scanned.weakest.station_mm == pytest.approx(MIDDLES[THIN_BAY], abs=1)
    assert f"x = {MIDDLES[THIN_BAY]:.0f} mm" in scanned.summary().splitlines()[1]


def test_without_loads_the_taper_does_not_hide_the_thinned_bay(model):
    result = scantling.scan(model, workers=1)
    dips = [station["dip"] for station in result.to_dict()["scan"]["stations"]]
    assert np.flatnonzero(np.array(dips) > 0.03).tolist() == [THIN_BAY]
    assert f"dips at x = {MIDDLES[THIN_BAY]:.0f} mm:" in result.warnings[0]
    assert result.weakest.sagging_knm == max(station.sagging_knm for station in result.stations)
    assert result.passed is None


def test_a_taper_alone_is_no_dip():
    assert not scantling.scan(hull(thinned=False), workers=1).warnings


def test_a_station_gives_what_the_section_command_gives(model, scanned):
    alone = model.hullSection(at_mm=MIDDLES[6]).collapse()
    assert scanned.stations[6].sagging_knm == pytest.approx(alone.sagging.moment_knm, rel=1e-9)


def test_the_loads_are_those_of_one_ship_at_each_position(scanned):
    rows = scanned.to_dict()["scan"]["stations"]
    assert [row["position"] for row in rows] == pytest.approx([x / 24_000 for x in MIDDLES], abs=1e-4)
    # The wave moment rises linearly to 0.4 L and falls from 0.65 L, with the one breadth throughout.
    factors = np.interp([row["position"] for row in rows], [0, 0.4, 0.65, 1], [0, 1, 1, 0])
    waves = np.array([row["wave_hogging_knm"] for row in rows])
    assert waves == pytest.approx(factors * waves[4], rel=1e-6)
    assert [one.topic for one in scanned.assumptions].count("breadth") == 1
    assert "breadth is 9.01 m" in scanned.summary()
    assert not [text for text in scanned.warnings if "breadth_m" in text]
    assert "position" in [one.topic for one in scanned.assumptions]


def test_a_position_in_the_job_places_the_middle_of_the_model(model, tmp_path):
    (tmp_path / "job.toml").write_text("[ship]\nlength_m = 60\nblock_coefficient = 0.7\nposition = 0.7\n")
    result = scantling.scan(model, job=tmp_path / "job.toml", stations=[7500, 13_500])
    positions = [row["position"] for row in result.to_dict()["scan"]["stations"]]
    assert positions == pytest.approx([0.625, 0.725])


def test_workers_give_the_same_result(model, job, scanned, monkeypatch):
    here = []
    monkeypatch.setattr(
        station_module, "_worst", lambda checks, f=station_module._worst: here.append(1) or f(checks)
    )
    assert scantling.scan(model, job=job, workers=2).to_dict() == scanned.to_dict()
    assert len(here) == 1


def test_evenly_spaced_stations_with_progress(model):
    said = []
    with listening(said.append):
        result = scantling.scan(model, stations=3, workers=1)
    assert [station.station_mm for station in result.stations] == pytest.approx(
        [4000, 12_000, 20_000], abs=400
    )
    assert said[-1] == "Scanning stations: 3 of 3"


def test_an_unreadable_station_is_reported_and_the_scan_goes_on(broken, job, tmp_path):
    arguments = ["scan", broken, "--job", job, "--workers", 1, "--json", "--out", tmp_path]
    outcome = CliRunner().invoke(app, list(map(str, arguments)))
    data = json.loads(outcome.stdout)
    assert outcome.exit_code == (0 if data["passed"] else 1)
    assert [station["station_mm"] for station in data["scan"]["unread"]] == pytest.approx([MIDDLES[3]], abs=1)
    assert len(data["scan"]["stations"]) == BAYS - 1
    assert any(one["item"] == f"x = {MIDDLES[3]:.0f} mm" for one in data["not_checked"])
    with (tmp_path / "scan.csv").open(encoding="utf-8-sig") as table:
        moments = [float(row["sagging_knm"]) for row in csv.DictReader(table)]
    assert moments == pytest.approx([station["sagging_knm"] for station in data["scan"]["stations"]])
    with opened(tmp_path / "report.html") as page:
        assert "No section could be read" in page.inner_text("#warnings")
        assert {"Ultimate", "Still water", "Wave", "Not read"} <= set(
            page.locator(".legend li").all_inner_texts()
        )


def test_the_ragged_end_of_a_block_is_not_the_weakest_station():
    parts = [
        (name, prism(outline, 0, 4800 if name in ("Tee", "Flat", "Girder") else 7200))
        for name, outline in holds.outlines()
    ]
    block = assembly(parts + holds.web_frames((0, 2400, 4800)))
    result = scantling.scan(block)
    assert [(round(station.station_mm), "ragged" in station.reason) for station in result.unread] == [
        (6000, True)
    ]
    assert result.weakest.station_mm < 4800
    assert scantling.scan(block, stations=[3600, 6000]).weakest.station_mm == 6000


def test_bad_requests_are_refused(model, broken, tmp_path):
    with pytest.raises(scantling.InputError, match="within that range"):
        scantling.scan(model, stations=[90_000])
    with pytest.raises(scantling.InputError, match="stations"):
        scantling.scan(model, stations=0)
    with pytest.raises(scantling.InputError, match=r"broken\.step: no station could be read"):
        scantling.scan(broken, stations=[MIDDLES[3]])
    with pytest.raises(scantling.InputError, match="holds one section"):
        scantling.scan(tmp_path / "elements.csv")


def test_like_bays_give_one_answer_and_unlike_answers_are_explained(scanned):
    def scan_of(*utilisations):
        stations = [
            replace(station, checks=(Check("Rule", "1", "plating", demand, 1.0, "MPa"),))
            for station, demand in zip(scanned.stations, utilisations, strict=True)
        ]
        return gathered("a", stations, Notes(), Rerun())

    alike = scan_of(0.9 + 1e-9, *[0.9] * (BAYS - 1))
    assert alike.governing.inputs["station_mm"] == alike.weakest.station_mm != MIDDLES[0]
    assert "is another" not in alike.report_html()
    unlike = scan_of(0.95, *[0.9] * (BAYS - 1))
    assert f"x = {MIDDLES[0]:.0f} mm: the weakest is by ultimate strength alone" in unlike.summary()
    assert f"The weakest station, x = {unlike.weakest.station_mm:.0f} mm, is another" in unlike.report_html()


def test_the_command_in_the_report_runs_as_typed(broken, job, tmp_path, monkeypatch):
    monkeypatch.chdir(broken.parent)
    arguments = ["scan", broken.name, "--job", job, "--yield", 355, "--no-half", "--at", MIDDLES[5]]
    outcome = CliRunner().invoke(app, list(map(str, [*arguments, "--json", "--out", tmp_path / "scan"])))
    (command,) = re.findall("run: scantling (.*?)</p>", (tmp_path / "scan/report.html").read_text("utf-8"))
    monkeypatch.chdir(tmp_path)
    CliRunner().invoke(app, shlex.split(html.unescape(command)))
    section = json.loads((tmp_path / "station/result.json").read_text("utf-8"))
    weakest = json.loads(outcome.stdout)["scan"]["weakest"]
    assert section["ultimate"]["sagging"]["moment_knm"] == pytest.approx(weakest["sagging_knm"])

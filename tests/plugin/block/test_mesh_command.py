"""`scantling mesh` on a small barge drawn in solids, against sums worked by hand."""

import json
import subprocess

import cadquery as cq
import numpy as np
import pytest
from typer.testing import CliRunner

from scantling import InputError, load_structure
from scantling.cli.app import app
from support.browsing import opened
from support.holds import block
from support.shell_structures import MYSTRAN, needs_ccx, needs_mystran

LENGTH, HALF, DEPTH, WALL = 9000, 2000, 2000, 10
BARS_Y, BULKHEADS = (-1000, 0, 1000), (3000, 6000)
ALONG, ACROSS, UP = (0, LENGTH), (-HALF + 5, HALF - 5), (5, DEPTH - 5)
# Each longitudinal member's area, height and own inertia. The plating is centred on the moulded lines.
STRIPS = np.array(
    [
        (4010 * WALL, 0, 0),
        (4010 * WALL, DEPTH, 0),
        (2 * 1990 * WALL, DEPTH / 2, 2 * WALL * 1990**3 / 12),
        (3 * 150 * WALL, 80, 3 * WALL * 150**3 / 12),
    ]
)
AREA = STRIPS[:, 0].sum()
AXIS = STRIPS[:, 0] @ STRIPS[:, 1] / AREA
INERTIA = STRIPS[:, 0] @ (STRIPS[:, 1] - AXIS) ** 2 + STRIPS[:, 2].sum()
BULKHEAD_MM3 = WALL * (3990 * 1990 - 3 * 150 * WALL)
MASS_KG = 7850e-9 * (AREA * LENGTH + 2 * BULKHEAD_MM3)
JOB = """
[[compartments]]
name = "Tank"
contents = "fresh-water"
{place}
x_mm = [3000, 6000]

[[load_cases]]
name = "Afloat"
draught_mm = 1200

[[load_cases]]
name = "Laden"
draught_mm = 1200
moment_knm = -2000
fills = [{{ compartment = "Tank", level_mm = 1500 }}]
"""


def barge(*extra):
    wide = (-HALF - 5, HALF + 5)
    parts = [
        ("Bottom", block(ALONG, wide, (-5, 5))),
        ("Deck <b>", block(ALONG, wide, (DEPTH - 5, DEPTH + 5))),
    ]
    parts += [(f"Side {y}", block(ALONG, (y - 5, y + 5), UP)) for y in (-HALF, HALF)]
    parts += [(f"Σ bar {y}", block(ALONG, (y - 5, y + 5), (5, 155))) for y in BARS_Y]
    parts += [(f"Bulkhead {x}", block((x - 5, x + 5), ACROSS, UP)) for x in BULKHEADS]
    whole = cq.Assembly(name="Barge")
    for name, shape in (*parts, *extra):
        whole.add(shape, name=name)
    return whole


@pytest.fixture(scope="module")
def structure():
    return barge().shipStructure(size_mm=500)


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("barge")
    barge(("Adrift", block((1000, 2000), (0, 800), (900, 910)))).export(str(folder / "barge.step"))
    arguments = ["mesh", str(folder / "barge.step"), "--size", "0.5m", "--out", str(folder), "--json"]
    done = CliRunner().invoke(app, arguments)
    assert done.exit_code == 0, done.output
    return folder, json.loads(done.stdout)


def test_the_contract(written):
    folder, data = written
    assert {"block.msh", "block.inp", "block.bdf", "block.vtu"} <= {path.name for path in folder.iterdir()}
    mesh, mass = data["mesh"], MASS_KG + 7850e-9 * 1000 * 800 * 10
    assert mesh["cad_mass_kg"] == pytest.approx(mass, rel=1e-6)
    assert mesh["mass_kg"] == pytest.approx(mass, rel=0.01)
    assert mesh["quad_fraction"] >= 0.9
    assert "fe" not in data
    sets = {member["name"]: member["set"] for member in data["structure"]["members"]}
    assert sets["Σ bar -1000"] == "M_BAR_MINUS_1000"
    assert all(
        f"*ELSET, ELSET={name}\n" in (folder / "block.inp").read_text("utf-8") for name in sets.values()
    )


def test_a_loose_plate_is_listed_drawn_and_held(written):
    folder, data = written
    assert data["mesh"]["pieces"] == 2
    (remark,) = [each for each in data["remarks"] if each["action"] == "not_joined"]
    assert remark["name"] == "Adrift"
    assert remark["position_mm"] == pytest.approx([1500, 400, 905], abs=300)
    with opened(folder / "report.html") as page:
        assert page.evaluate("[...document.images].filter(image => image.naturalWidth > 300).length") == 5
        assert "Deck <b>" in page.text_content("body")
        assert "Adrift" in page.inner_text("body")


@needs_ccx
def test_the_inp_runs_with_no_load_given(written):
    done = subprocess.run(["ccx", "block"], cwd=written[0], capture_output=True, errors="replace", check=True)
    assert "Job finished" in done.stdout
    assert "*ERROR" not in done.stdout


@needs_mystran
def test_the_bdf_runs_with_no_load_given(written):
    folder, data = written
    subprocess.run([MYSTRAN, "block.bdf"], cwd=folder, capture_output=True, check=True)
    totals = (folder / "block.F06").read_text(errors="replace").partition(" SPC FORCE TOTALS:")[2].split()
    assert float(totals[2]) == pytest.approx(9.81 * data["mesh"]["mass_kg"], rel=1e-3)


@pytest.mark.parametrize("stiffeners", ["shells", "beams"])
def test_a_moment_gives_the_inertia_and_the_stresses(structure, stiffeners):
    data = structure.mesh(moment_knm=-3000, stiffeners=stiffeners).to_dict()
    fe = data["fe"]
    assert bool(data["mesh"]["beams"]) == (stiffeners == "beams")
    assert fe["section_inertia_m4"] == pytest.approx(INERTIA / 1e12, rel=0.005)
    assert fe["inertia_m4"] == pytest.approx(INERTIA / 1e12, rel=0.02)
    for place, z in (("deck", DEPTH), ("bottom", 0)):
        stress = -3000e6 * (z - AXIS) / INERTIA
        assert fe[place]["beam_theory_mpa"] == pytest.approx(stress, rel=0.005)
        assert fe[place]["stress_mpa"] == pytest.approx(stress, rel=0.02)


def test_stiffeners_become_beams_if_shells_are_too_many_to_solve(structure, monkeypatch):
    shells = structure.mesh().mesh.elements
    monkeypatch.setattr("scantling_solver.shell.solve.EMBEDDED_LIMIT", shells - 1)
    assert "block.beams" in [each.code for each in structure.mesh(moment_knm=100).assumptions]
    with pytest.raises(InputError, match="--solver none"):
        structure.mesh(moment_knm=100, stiffeners="shells")
    assert structure.mesh(moment_knm=100, stiffeners="shells", solver="none").fe is None


def test_steel_that_the_section_leaves_out_is_named():
    coamings = [(f"Coaming {y}", block((3000, 6000), (y - 5, y + 5), (2005, 2500))) for y in (-2000, 2000)]
    cover = ("Hatch cover", block((3000, 6000), (-2005, 2005), (2500, 2510)))
    result = barge(*coamings, cover).shipStructure().mesh(size_mm=500, moment_knm=100)
    (warning,) = [each for each in result.warnings if each.code == "block.not_in_section"]
    assert warning.values["parts"][0] == "Hatch cover"


def test_a_half_model_is_bent_whole():
    port = block((-10, LENGTH + 10), (0, 2 * HALF), (-100, 2 * DEPTH))
    kept = [part.obj if "bar 0" in part.name else part.obj.intersect(port) for part in barge().children]
    half = cq.Compound.makeCompound([shape for shape in kept if shape.Solids()])
    result = half.shipStructure(half=True).mesh(size_mm=500, moment_knm=3000)
    assert result.mesh.pieces == 1
    assert result.mesh.mass_kg == pytest.approx(MASS_KG, rel=0.01)
    assert result.fe.inertia_m4 == pytest.approx(INERTIA / 1e12, rel=0.02)


@pytest.mark.parametrize("place", ["z_mm = [0, 2000]", "point_mm = [500, 1000]"])
def test_the_jobs_load_cases_are_balanced_by_the_reactions(place, tmp_path):
    (tmp_path / "job.toml").write_text(JOB.format(place=place))
    result = load_structure(barge(), job=tmp_path / "job.toml").mesh(size_mm=500)
    afloat, laden = result.load_cases
    buoyancy, water = 9.81e-12 * 2 * HALF * np.array([1025 * LENGTH * 1200, 1000 * 3000 * 1500])
    assert afloat.response.reaction_kn == pytest.approx((0, 0, -buoyancy), abs=0.1)
    assert afloat.moment_knm == pytest.approx(buoyancy * LENGTH / 8e3, rel=1e-3)
    assert laden.response.reaction_kn == pytest.approx((0, 0, water - buoyancy), abs=0.1)
    assert laden.moment_knm == pytest.approx(-2000)
    assert not {"block.leaks", "block.sea_leaks"} & {warning.code for warning in result.warnings}


@pytest.mark.parametrize(
    ("selection", "volume_mm3"),
    [
        ({"x_mm": (1000, 5000)}, AREA * 4000 + BULKHEAD_MM3),
        ({"x_mm": (0, 2000), "y_mm": (500, 3000), "z_mm": (-100, 1000)}, 2000 * WALL * (1505 + 995 + 150)),
        # The bottom and the deck lie in the ends of the range.
        ({"z_mm": (0, DEPTH)}, AREA * LENGTH + 2 * BULKHEAD_MM3),
        ({"only": ["bottom", "* bar *"]}, LENGTH * WALL * (4010 + 450)),
        ({"only": ["Bulkhead 3000"]}, WALL * 3990 * 1990),
    ],
)
def test_a_selection_is_weighed_alone(selection, volume_mm3):
    result = load_structure(barge(), **selection).mesh(size_mm=500, solver="embedded")
    assert result.cad_mass_kg == pytest.approx(7850e-9 * volume_mm3, rel=1e-6)
    assert result.mesh.mass_kg == pytest.approx(result.cad_mass_kg, rel=0.01)
    assert result.load_cases[0].response.reaction_kn[2] == pytest.approx(
        9.81e-3 * result.mesh.mass_kg, rel=1e-4
    )


def test_a_region_is_refined_and_an_empty_one_is_warned_of(structure):
    boxes = [
        {"x_mm": (4000, 5000), "z_mm": (-50, 300), "size_mm": 125},
        {"x_mm": (500, 2000), "y_mm": (-500, 500), "z_mm": (800, 1200), "size_mm": 100},
    ]
    result = structure.mesh(refine=boxes)
    assert result.mesh.elements > structure.mesh().mesh.elements + 1000 * 4000 / 125**2 - 16
    assert [each.values["number"] for each in result.warnings if each.code == "block.refines_nothing"] == [2]


def test_a_bulkhead_has_no_ends_to_bend():
    with pytest.raises(InputError, match="no end sections"):
        load_structure(barge(), only=["Bulkhead 3000"]).mesh(moment_knm=100)


def test_the_selection_cannot_change_afterwards(structure):
    with pytest.raises(TypeError, match="x_mm must be given when"):
        structure.mesh(x_mm=(0, 3000))


@pytest.mark.parametrize(
    ("arguments", "why"),
    [
        (["--x", "3000"], "FROM:TO"),
        (["--x", "3:6"], "under 50 mm apart"),
        (["--refine", "x=0:1000"], "Give a size"),
        (["--refine", "size=100"], "Say where"),
        (["--moment", "0"], "bends nothing"),
        (["--stiffeners", "rods"], "beams"),
        (["--only", "mast"], "barge.step"),
    ],
)
def test_slips_are_refused_and_nothing_is_written(written, arguments, why, tmp_path):
    model = str(written[0] / "barge.step")
    done = CliRunner().invoke(app, ["mesh", model, *arguments, "--out", str(tmp_path / "out")])
    assert done.exit_code == 2
    assert why in done.output
    assert "fault of its own" not in done.output
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("gap_mm", [0, 60])
def test_a_hatch_cover_is_weighed_where_it_touches_and_never_bent(gap_mm):
    hatch = block((2000, 5000), (-1000, 1000), (DEPTH - 100, DEPTH + 100))
    hull = [(f"Side {y}", block((0, LENGTH), (y - 5, y + 5), (5, DEPTH - 5))) for y in (-HALF, HALF)]
    hull += [
        (f"Skin {z}", block((0, LENGTH), (-HALF - 5, HALF + 5), (z - 5, z + 5)).cut(hatch))
        for z in (0, DEPTH)
    ]
    top = DEPTH + 400
    for y in (-1005, 1005):
        hull.append((f"Coaming {y}", block((2000, 5000), (y - 5, y + 5), (DEPTH + 5, top))))
        hull.append((f"Coaming top {y}", block((2000, 5000), (y - 100, y + 100), (top, top + 10))))
        hull.append((f"Skirt {y}", block((2000, 5000), (y - 5, y + 5), (top + 10 + gap_mm, top + 300))))
    hull.append(("Cover", block((2000, 5000), (-1010, 1010), (top + 300, top + 310))))
    ship = cq.Assembly()
    for name, solid in hull:
        ship.add(solid, name=name)
    structure = ship.shipStructure(size_mm=500, solver="none", length_axis="x")
    plain, bent = structure.mesh(), structure.mesh(moment_knm=100)
    cover_kg = 7.85e-6 * 3000 * 10 * (2020 + 2 * 290)
    assert (plain.mesh.pieces, bent.mesh.pieces) == (1, 1)
    assert plain.mesh.mass_kg - bent.mesh.mass_kg == pytest.approx(0 if gap_mm else cover_kg, rel=0.02)
    assert {each.name for each in bent.remarks if each.reason == "cover"} == {
        "Cover",
        "Skirt -1005",
        "Skirt 1005",
    }
    assert ("block.covers_welded" in {each.code for each in plain.warnings}) == (not gap_mm)

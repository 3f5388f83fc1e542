"""STEP files read from their own records give the model that the kernel gives."""

import math
import random
import re
import subprocess
import sys
from pathlib import Path

import cadquery as cq
import pytest

from scantling_geometry.readers.read import read_model
from scantling_geometry.readers.step import table
from scantling_geometry.readers.step.table import NotPlain, Table
from scantling_geometry.triangles.mesh import volume
from scantling_solver.errors import InputError
from support import step_files
from support.step_routes import assert_same, from_records, read_plain_step, through_kernel

EXAMPLES = Path(__file__).parents[3] / "examples"
FOR_KERNEL = {"block.stp"}  # Its parts are in other files.


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.step")), ids=lambda path: path.name)
def test_the_routes_agree_on_each_example(path):
    assert_same(from_records(path)[0], through_kernel(path))


@pytest.mark.parametrize(
    "folder", ["cases", "outside", "faults/sections", "faults/bulkheads", "faults/files", "faults/inputs"]
)
def test_the_routes_agree_on_the_corpus(corpus, folder):
    paths = [path for path in (corpus / folder).rglob("*.st*p") if path.name not in FOR_KERNEL]
    assert paths
    for path in paths:
        assert_same(from_records(path)[0], through_kernel(path))


@pytest.mark.parametrize("seed", range(24))
def test_the_routes_agree_on_untidy_assemblies(tmp_path, seed):
    plain = seed % 2
    drawn = step_files.assembly(tmp_path / "a.step", seed, step_files.PLAIN + step_files.CURVED * (not plain))
    for path in (drawn, step_files.rewritten(drawn, seed)):
        model, built = from_records(path)
        assert_same(model, through_kernel(path))
        assert not (plain and built)
    if plain:
        assert_same(from_records(drawn, "cm")[0], through_kernel(drawn, "cm"))


def test_a_plain_file_is_read_without_the_kernel():
    script = """
import sys
from scantling_geometry.readers.read import read_model
sys.exit(not read_model(sys.argv[1]).parts or "OCP" in sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", script, EXAMPLES / "tanker.step"]).returncode == 0


def exported(path, *solids):
    ship = cq.Assembly(name="Ship")
    for number, solid in enumerate(solids):
        ship.add(solid, name=f"Part {number}")
    ship.export(str(path), write_pcurves=False)
    return path


def test_a_plate_with_a_manhole_and_a_pipe_have_their_volumes(tmp_path):
    plate = cq.Workplane().rect(2000, 1000).extrude(10).cut(cq.Workplane().slot2D(800, 600).extrude(10))
    pipe = cq.Workplane().circle(400).circle(388).extrude(3000)
    model, built = from_records(exported(tmp_path / "a.step", plate.val(), pipe.val()))
    assert not built
    exact = [10 * (2e6 - 200 * 600 - math.pi * 300**2), 3000 * math.pi * (400**2 - 388**2)]
    assert [volume(part) for part in model.parts] == pytest.approx(exact, rel=1e-4)


def test_copies_are_built_once_but_a_near_copy_is_not(tmp_path):
    sizes = [(200, 500), (200, 500), (200, 500.01), (200.01, 500), (200, 500)]
    cones = [
        cq.Solid.makeCone(radius, 90, height).translate((3333.3 * number, 77.7, 0))
        for number, (radius, height) in enumerate(sizes)
    ]
    model, built = from_records(path := exported(tmp_path / "a.step", *cones))
    assert built == 3
    for ours, kernels in zip(model.parts, through_kernel(path).parts, strict=True):
        assert ours.vertices.max(axis=0) == pytest.approx(kernels.vertices.max(axis=0), abs=1e-6)
        assert volume(ours) == pytest.approx(volume(kernels), rel=1e-6)


def faceted(text):
    """The file's one solid as polygons of points, as steel detailing programs write it."""
    corners = [(x, y, z) for x in (0, 2000) for y in (0, 1000) for z in (0, 10)]
    records = [f"#{9000 + n}=CARTESIAN_POINT('',({x}.,{y}.,{z}.));" for n, (x, y, z) in enumerate(corners)]
    loops = {(-1, 0, 0): "0132", (1, 0, 0): "4675", (0, -1, 0): "0451"}
    loops |= {(0, 1, 0): "2376", (0, 0, -1): "0264", (0, 0, 1): "1573"}
    for number, ((x, y, z), loop) in enumerate(loops.items()):
        a, b, c, d, e, f = (f"#{9100 + 10 * number + step}" for step in range(6))
        records += [
            f"{a}=FACE_SURFACE('',({b}),{d},.T.);{b}=FACE_OUTER_BOUND('',{c},.T.);",
            f"{c}=POLY_LOOP('',({','.join(f'#900{corner}' for corner in loop)}));{d}=PLANE('',{e});",
            f"{e}=AXIS2_PLACEMENT_3D('',#900{loop[0]},{f},$);{f}=DIRECTION('',({x}.,{y}.,{z}.));",
        ]
    faces = ",".join(f"#{9100 + 10 * number}" for number in range(6))
    text = re.sub(r"CLOSED_SHELL\('',\([^)]*\)", f"CLOSED_SHELL('',({faces})", text)
    text = re.sub(r"#\d+ = ADVANCED_FACE[^;]*;", "", text).replace("MANIFOLD_SOLID_BREP", "FACETED_BREP")
    text = text.replace("ADVANCED_BREP_SHAPE", "FACETED_BREP_SHAPE")
    return text.replace("ENDSEC;\nEND-", "\n".join([*records, "ENDSEC;\nEND-"]))


def test_a_faceted_solid(tmp_path):
    path = exported(tmp_path / "a.step", cq.Solid.makeBox(2000, 1000, 10))
    path.write_text(faceted(path.read_text()))
    model, built = from_records(path)
    assert (volume(model.parts[0]), built) == (pytest.approx(2e7), 0)
    assert_same(model, through_kernel(path))


@pytest.mark.parametrize("route", [read_model, through_kernel])
def test_a_parts_material_is_that_of_all_its_solids_and_surfaces(tmp_path, route):
    bodies = [cq.Solid.makeBox(900, 500, 8), cq.Solid.makeBox(900, 8, 90), cq.Face.makePlane(700, 700)]
    path = step_files.one_part(tmp_path / "a.step", bodies)
    part = re.search(r"(#\d+) = PRODUCT_DEFINITION\(", text := path.read_text())[1]
    path.write_text(
        text.replace("ENDSEC;\nEND-", f"#9000=MATERIAL_DESIGNATION('5083',({part}));ENDSEC;\nEND-")
    )
    assert [(each.label.material, each.label.layer) for each in route(path).parts] == [("5083", "")] * 3


def test_a_part_is_placed_from_its_own_frame_onto_that_of_its_assembly(tmp_path):
    ship = cq.Assembly().add(cq.Solid.makeBox(900, 500, 8), loc=cq.Location((0, 0, 70), (0, 0, 1), 90))
    ship.export(str(path := tmp_path / "a.step"))
    origin = re.search(r"CARTESIAN_POINT\('',\(0\.,0\.,0\.\)\)", text := path.read_text())[0]
    path.write_text(text.replace(origin, "CARTESIAN_POINT('',(900.,0.,0.))", 1))
    model = from_records(path)[0]
    assert model.bounds.ravel() == pytest.approx([-500, -900, 70, 0, 0, 78], abs=1e-9)
    assert [warning.code for warning in model.notes.warnings] == ["read.two_frames"]


def test_an_assembly_that_holds_itself_is_refused_however_it_is_spelt(tmp_path):
    text = exported(path := tmp_path / "a.step", cq.Solid.makeBox(900, 500, 8)).read_text()
    whole = re.search(r"(#\d+) = SHAPE_REPRESENTATION\(", text)[1]
    text = re.sub(r"(OCCURRENCE)(\([^#]*)(#\d+),\s*#\d+", r"\1/* in itself */\2\3,\3", text)
    path.write_text(re.sub(r"(RELATIONSHIP\('','',)#\d+", rf"\1{whole}", text))
    with pytest.raises(InputError, match="contain themselves"):
        from_records(path)


def test_records_are_the_same_however_the_file_is_divided(tmp_path, monkeypatch):
    content = step_files.rewritten(step_files.assembly(tmp_path / "a.step", 11), 1).read_bytes()

    def contents():
        whole = Table(content)
        rows = whole.rows(".*")
        values = (whole.numbers, whole.links(rows)[0], whole.all_reals(rows)[0])
        return [each.tolist() for each in values], whole.strings(rows), whole.text(rows)

    at_once = contents()
    monkeypatch.setattr(table, "_CHUNK", 40)
    assert contents() == at_once


@pytest.mark.parametrize("seed", range(4))
def test_a_spoilt_file_is_read_as_the_kernel_reads_it_or_left_to_it(tmp_path, seed):
    plate = cq.Workplane().rect(2000, 1000).circle(300).extrude(10).val()
    text = exported(tmp_path / "a.step", plate, cq.Solid.makeBox(900, 500, 8)).read_text()
    rng, outcomes = random.Random(seed), set()

    def refuse(work):
        raise NotPlain

    for _ in range(30):
        (path := tmp_path / "b.step").write_text(step_files.spoilt(text, rng))
        try:
            model = read_plain_step(path, None, False, refuse)
        except (NotPlain, ValueError):
            outcomes.add("left")
            continue
        outcomes.add("read")
        if "read.two_frames" not in [warning.code for warning in model.notes.warnings]:
            assert_same(model, through_kernel(path))
    assert outcomes == {"left", "read"}

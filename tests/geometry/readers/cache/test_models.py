import hashlib
import json
import os
import pickle
import shutil
import sys
from dataclasses import replace
from pathlib import Path

import ezdxf
import numpy as np
import pytest
import trimesh
from ezdxf import xref
from OCP.STEPCAFControl import STEPCAFControl_Reader, STEPCAFControl_Writer
from OCP.STEPControl import STEPControl_AsIs

from scantling_geometry.model import DeclaredBar, DeclaredPlate, Label, Model, Part, SectionFlat
from scantling_geometry.readers import read
from scantling_geometry.readers.cache import models
from scantling_geometry.readers.cache.coding import decoded, encoded
from scantling_geometry.readers.cache.store import Store
from scantling_geometry.readers.cache.versions import code_fingerprint, library_versions
from scantling_geometry.readers.kernel.xcaf import new_document
from scantling_geometry.readers.references import digest_as_read
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes, file_stamp, say
from scantling_solver.section.profile import Profile
from support import holds
from support.same_models import laid_bare
from support.ship_commands import EXAMPLES


class Reader:
    """Reads through a cache, and holds each model to a fresh reading."""

    def __init__(self, folder, monkeypatch):
        (folder / "words").mkdir()
        (folder / "words/read.toml").write_text("a = 'b'")
        self.cache = models.ModelCache(Store(folder / "cache", ".model", 10**8), folder / "words")
        self.reads, self.meanwhile, own = 0, lambda: None, read._read_file

        def counted(*arguments):
            self.reads += 1
            model = own(*arguments)
            self.meanwhile()
            return model

        monkeypatch.setattr(read, "_read_file", counted)

    def hits(self, path, **options):
        before = self.reads
        model = read.read_model(path, cache=self.cache, **options)
        hit = self.reads == before
        assert laid_bare(model) == laid_bare(read.read_model(path, **options))
        return hit

    @property
    def entries(self):
        return list(self.cache.store.folder.glob("*"))


@pytest.fixture
def reader(tmp_path_factory, monkeypatch):
    return Reader(tmp_path_factory.mktemp("reader"), monkeypatch)


def box(path, length=2000):
    trimesh.creation.box((length, 1000, 10)).export(path)
    return path


def quietly_changed(path, old, new):
    """With its size and date as they were."""
    before = path.stat()
    assert old in path.read_bytes() and len(old) == len(new)
    path.write_bytes(path.read_bytes().replace(old, new))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


@pytest.fixture
def assembly(tmp_path, monkeypatch):
    """Its part file for the deck lies in a folder of its own."""
    holds.assembly(holds.longitudinals()[:3]).export(str(tmp_path / "whole.step"))
    source, writer, document = STEPCAFControl_Reader(), STEPCAFControl_Writer(), new_document()
    source.Perform(str(tmp_path / "whole.step"), document)
    (tmp_path / "block/parts").mkdir(parents=True)
    monkeypatch.chdir(tmp_path / "block")
    writer.Transfer(document, STEPControl_AsIs, "p_")
    writer.Write("top.stp")
    monkeypatch.chdir(tmp_path)
    top = Path("block/top.stp")
    part = min(top.parent.glob("p_*"))
    top.write_text(top.read_text().replace(f"'{part.name}'", r"'parts\\Part.stp'"))
    part.rename("block/part.stp")
    return top


@pytest.mark.parametrize("name", ["plate.stl", "plate.obj", "plate.ply", "plate.glb"])
def test_a_mesh_is_read_once(reader, tmp_path, name):
    path = box(tmp_path / name)
    assert [reader.hits(path), reader.hits(path)] == [False, True]


def test_each_option_has_its_own_entry(reader):
    options = [{}, {"units": "cm"}, {"coarse": True}]
    assert [reader.hits(EXAMPLES / "box_girder.step", **each) for each in options * 2] == [0, 0, 0, 1, 1, 1]


@pytest.mark.parametrize("name", ["outside/TR03_TC11_nast.3docx", "outside/IPE300.step", "cases/tanker.dxf"])
def test_the_files_of_others(reader, corpus, name):
    assert [reader.hits(corpus / name), reader.hits(corpus / name)] == [False, True]


def test_a_change_that_keeps_the_size_and_the_date_is_seen(reader, tmp_path):
    path = box(tmp_path / "plate.obj")
    reader.hits(path)
    quietly_changed(path, b"5.000", b"4.000")
    assert digest_as_read(path, file_stamp(path)) is None
    assert not reader.hits(path)
    assert digest_as_read(path, file_stamp(path)) == hashlib.sha256(path.read_bytes()).hexdigest()


def test_a_moved_copy_is_a_hit_with_its_own_files_and_a_renamed_one_has_its_own_name(reader, assembly):
    reader.hits(assembly)
    shutil.copytree("block", "moved", copy_function=shutil.copy)
    shutil.rmtree("block")
    assert reader.hits("moved/top.stp")
    assert not reader.hits(Path("moved/top.stp").rename("moved/rev-b.stp"))


def test_a_part_file_that_changes_or_goes_or_is_found_elsewhere(reader, assembly):
    assert [reader.hits(assembly), reader.hits(assembly)] == [False, True]
    quietly_changed(Path("block/part.stp"), b".MILLI.", b".CENTI.")
    assert [reader.hits(assembly), reader.hits(assembly)] == [False, True]
    nearer = Path(shutil.copy("block/part.stp", "block/parts/part.stp"))
    quietly_changed(nearer, b".CENTI.", b".MILLI.")
    assert not reader.hits(assembly)
    nearer.unlink()
    Path("block/part.stp").unlink()
    with pytest.raises(InputError, match=r"Part\.stp"):
        read.read_model(assembly, cache=reader.cache)


def test_a_buffer_of_a_gltf_file(reader, tmp_path):
    path = box(tmp_path / "plate.gltf")
    assert [reader.hits(path), reader.hits(path)] == [False, True]
    (buffer,) = (each for each in tmp_path.glob("*.bin") if np.float32(1000).tobytes() in each.read_bytes())
    quietly_changed(buffer, np.float32(1000).tobytes(), np.float32(900).tobytes())
    assert not reader.hits(path)


def test_a_drawing_with_another_attached_and_its_layers(reader, tmp_path):
    def drawn(y, layer):
        drawing, corners = ezdxf.new(units=4), [(y, 0), (y + 900, 0), (y + 900, 10), (y, 10)]
        drawing.modelspace().add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})
        return drawing

    host = drawn(0, "Keel")
    xref.attach(host, block_name="More", filename="more.dxf")
    host.saveas(path := tmp_path / "host.dxf")
    drawn(900, "Bottom").saveas(tmp_path / "more.dxf")
    assert [reader.hits(path), reader.hits(path), reader.hits(path, layers=["Keel"])] == [False, True, False]
    drawn(1000, "Bottom").saveas(tmp_path / "more.dxf")
    assert not reader.hits(path)


@pytest.mark.parametrize("name", ["top.stp", "part.stp"])
def test_a_file_that_changes_while_it_is_read_is_not_cached(reader, assembly, name):
    reader.meanwhile = lambda: quietly_changed(assembly.with_name(name), b".MILLI.", b".CENTI.")
    read.read_model(assembly, cache=reader.cache)
    assert reader.entries == []


def test_a_model_from_a_file_that_the_cache_does_not_know_of_is_not_cached(reader, tmp_path):
    path, other = box(tmp_path / "a.stl"), box(tmp_path / "b.stl")
    reader.cache.model(path, (), lambda: Model("a.stl", notes=Notes().having_read(other)))
    assert reader.entries == []


def test_other_code_makes_other_entries_and_an_upgrade_under_a_running_program_makes_none(reader, tmp_path):
    reader.hits(box(tmp_path / "a.stl"))
    (reader.cache.wording / "read.toml").write_text("a = 'c'")
    reader.hits(box(tmp_path / "b.stl"))
    assert len(reader.entries) == 1
    models._loaded_version.cache_clear()
    assert not reader.hits(tmp_path / "a.stl")


def test_the_fingerprint_is_of_the_source_wherever_it_lies(tmp_path):
    for name, text in (("a", b"x = 1\n"), ("b", b"x = 1\r\n"), ("c", b"x = 2\n")):
        (tmp_path / name / "deep").mkdir(parents=True)
        (tmp_path / name / "deep/code.py").write_bytes(text)
    a, b, c = (code_fingerprint([tmp_path / name]) for name in "abc")
    assert a == b != c


def test_the_version_follows_the_kernel_s(tmp_path, monkeypatch):
    (tmp_path / "OCP").mkdir()
    (tmp_path / "OCP/__init__.py").touch()
    (record := tmp_path / "cadquery_ocp-7.9.3.dist-info").mkdir()
    monkeypatch.setattr(sys, "path", [str(tmp_path), *sys.path])
    before = library_versions()
    record.rename(tmp_path / "cadquery_ocp-8.0.0.dist-info")
    assert set(library_versions()) - set(before) == {"cadquery_ocp-8.0.0.dist-info"}


def framed(node):
    text = json.dumps(node).encode()
    return len(text).to_bytes(8, "little") + text + bytes(64)


@pytest.mark.parametrize(
    "data",
    [
        pickle.dumps(Model("a")),
        framed({"": "Path", "of": "a"}),
        framed({"": "array", "of": ["|O", 0, "C", 1]}),
        framed({"": "array", "of": ["<f8", 0, "C", 1000]}),
        framed([[], [], "no model"]),
    ],
)
def test_a_sealed_entry_that_is_no_model_is_read_again_and_replaced(reader, tmp_path, monkeypatch, data):
    path = box(tmp_path / "plate.stl")
    with monkeypatch.context() as patch:
        patch.setattr(models, "encoded", lambda value: data)
        reader.hits(path)
    assert [len(reader.entries), reader.hits(path), reader.hits(path)] == [1, False, True]


def test_a_cache_that_cannot_be_written_changes_nothing(reader, tmp_path):
    reader.cache.store.folder.touch()
    assert [reader.hits(box(tmp_path / "plate.stl")) for _ in range(2)] == [False, False]


def test_every_kind_of_value_comes_back_as_it_was():
    vertices, triangles = np.asfortranarray(np.arange(12.0).reshape(4, 3)), np.array([[0, 1, 2]], np.int32)
    flat = SectionFlat((0.0, -0.0), (np.float64(0.1), float("nan")), 12)
    bar = DeclaredBar(np.empty((0, 2)), (flat,), (), Profile.bulb(200, 10), (True, np.False_))
    label = Label("Däck \udce4", yield_mpa=355.0, assemblies=("Ship",), metadata=((("", 1.0),),))
    parts = (
        Part(vertices, triangles, label, declared=bar),
        Part(vertices[::-1], triangles, replace(label, sniped=True), False, 8.0, DeclaredPlate("DECK", 8.0)),
    )
    notes = Notes().assume("read.declared_unit", unit=say("read.other_unit", unit_mm=2.0), unit_mm=2.0)
    model = Model("a", parts, notes=notes.warn("read.faces_lost", count=2), unit_mm=2.0, y_up=True)
    assert model.bounds.max() == 11
    again = decoded(bytearray(encoded(model)))
    assert laid_bare(again) == laid_bare(model)
    assert again.parts[0].triangles is again.parts[1].triangles
    assert np.isfortran(again.parts[0].vertices) and again.parts[1].vertices.flags.aligned

import hashlib
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

import scantling
from scantling.cli.app import COMMANDS
from scantling.files.caches import model_cache
from scantling_geometry.readers import read
from support.ship_commands import EXAMPLES, refusal, result, run

GIRDER = EXAMPLES / "box_girder.step"


@pytest.fixture
def reads(monkeypatch):
    names, own = [], read._read_file
    monkeypatch.setattr(read, "_read_file", lambda path, *more: names.append(path.name) or own(path, *more))
    return names


def test_the_tests_have_no_cache_unless_they_ask():
    assert model_cache() is None


def test_another_job_takes_the_same_model_and_gives_what_a_fresh_read_does(cache_home, reads):
    result("weight", GIRDER)
    again = result("section", GIRDER, "--yield", 270)
    assert len(reads) == 1
    assert again == result("section", GIRDER, "--yield", 270, "--no-cache")
    assert len(reads) == 2


def test_with_no_cache_nothing_is_kept(cache_home):
    result("weight", GIRDER, "--no-cache")
    with scantling.no_cache():
        scantling.load_weight(GIRDER)
    assert list(cache_home.iterdir()) == []
    scantling.load_weight(GIRDER)
    assert len(list(cache_home.glob("models/*"))) == 1


def test_every_command_that_reads_a_model_has_the_flag():
    assert {name for name in COMMANDS if "--no-cache" not in run(name, "--help").stdout} == {
        "verify",
        "init",
        "examples",
    }


def test_a_job_with_several_subjects_reads_its_model_once(cache_home, reads):
    scantling.run_job(EXAMPLES / "box_girder.toml", contents=["section", "weight"])
    assert reads == ["box_girder.step"]


def test_a_hit_loads_no_kernel_and_its_report_has_the_file_s_fingerprint(cache_home, tmp_path):
    scantling.load_weight(GIRDER)
    script = """import sys, scantling
scantling.load_section(sys.argv[1]).analyse().save(sys.argv[2])
assert not {"OCP", "cadquery"} & sys.modules.keys()"""
    subprocess.run(
        [sys.executable, "-c", script, shutil.copy(GIRDER, tmp_path), tmp_path / "out"], check=True
    )
    book = openpyxl.load_workbook(tmp_path / "out/results.xlsx")
    cells = {cell for sheet in book for row in sheet.values for cell in row}
    assert hashlib.sha256(GIRDER.read_bytes()).hexdigest() in cells


def test_a_user_with_no_home_has_no_cache(cache_home, monkeypatch):
    def homeless(path):
        raise RuntimeError("Could not determine home directory.")

    monkeypatch.setattr(Path, "expanduser", homeless)
    assert model_cache() is None


@pytest.mark.parametrize("limit", ["2 GB", "-1", "nan", "inf"])
def test_a_limit_that_is_no_number_of_megabytes_is_refused(monkeypatch, limit):
    monkeypatch.setenv("SCANTLING_CACHE_MB", limit)
    assert f"SCANTLING_CACHE_MB is '{limit}'" in refusal("weight", GIRDER)

"""`--fe-curves`: the range, the cache, runs that fail, and stopping."""

import os
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from loky import ProcessPoolExecutor

import scantling
from support.measured_panels import SPECIMENS
from support.ship_commands import EXAMPLES, refusal, result, run, written

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses shell scripts and /proc")

# The flat bar on stocky plating is the quickest to run.
SPECIMEN = next(each for each in SPECIMENS if each.number == 13)


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    if not shutil.which("ccx"):
        pytest.skip("CalculiX is not installed")
    folder = tmp_path_factory.mktemp("panels")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SCANTLING_CACHE", str(folder / "cache"))
        patch.delenv("SCANTLING_CACHE_MB")
        return folder, result(
            "section", SPECIMEN.table(folder), "--fe-curves", "--workers", 1, "--out", folder / "out"
        )


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("SCANTLING_CACHE", str(tmp_path / "cache"))
    monkeypatch.delenv("SCANTLING_CACHE_MB")
    monkeypatch.delenv("SCANTLING_CCX", raising=False)
    return tmp_path / "cache"


@pytest.fixture
def cached(first_run, cache):
    shutil.copytree(first_run[0] / "cache", cache)
    return sorted((cache / "panels").iterdir())


def stand_in(folder, work, version="ccx -v"):
    path = written(folder / "stand-in", f'#!/bin/sh\nif [ "$1" = -v ]; then {version}; exit; fi\n{work}\n')
    path.chmod(0o755)
    return path


FAILS = "echo ' *ERROR: increment size smaller than minimum'; exit 201"


def test_the_range_holds_a_measured_load_and_leaves_the_rules_figure_alone(first_run):
    folder, found = first_run
    light, welded = (-found["fe_curves"][level]["sagging"]["moment_knm"] for level in ("light", "welded"))
    assert 0.85 * SPECIMEN.measured_kn < welded < light < 1.05 * SPECIMEN.measured_kn
    assert found["ultimate"] == result("section", SPECIMEN.table(folder))["ultimate"]
    assert (found["fe_curves"]["runs"], found["fe_curves"]["cached_runs"], found["warnings"]) == (4, 0, [])
    assert f"{welded:.4g} to -{light:.4g} kN m" in (folder / "out/report.html").read_text("utf-8")


def test_the_curves_that_are_written_can_be_read_back(first_run):
    folder, found = first_run
    again = result("section", SPECIMEN.table(folder), "--curves", folder / "out/curves-welded.csv")
    expected = found["fe_curves"]["welded"]["sagging"]["moment_knm"]
    assert again["own_curves"]["sagging"]["moment_knm"] == pytest.approx(expected, rel=1e-3)


def test_finished_runs_are_not_run_again(first_run, cached, tmp_path):
    again = result("section", SPECIMEN.table(tmp_path), "--fe-curves", "--ccx", stand_in(tmp_path, FAILS))
    assert again["fe_curves"] == first_run[1]["fe_curves"] | {"cached_runs": 4}


def test_another_panel_or_another_calculix_is_run_anew(cached, tmp_path):
    thicker = scantling.load_section(SPECIMEN._replace(thickness=3.2).table(tmp_path))
    assert thicker.fe_curves(ccx=stand_in(tmp_path, FAILS)).cached == 0
    same = scantling.load_section(SPECIMEN.table(tmp_path))
    assert same.fe_curves(ccx=stand_in(tmp_path, FAILS, "echo This is Version 9.9")).cached == 0


@pytest.mark.parametrize(
    "damage",
    [
        lambda own, other: own[: len(own) // 2],
        lambda own, other: own.replace(b"E+04", b"E+05"),
        lambda own, other: other,
        lambda own, other: b"\xff\xfe" + own,
        lambda own, other: b"",
    ],
)
def test_a_damaged_entry_is_a_miss(damage, cached, tmp_path):
    cached[0].write_bytes(damage(cached[0].read_bytes(), cached[1].read_bytes()))
    assert (
        scantling.load_section(SPECIMEN.table(tmp_path)).fe_curves(ccx=stand_in(tmp_path, FAILS)).cached == 3
    )


def test_with_no_cache_every_panel_is_run(cached, tmp_path):
    ccx = stand_in(tmp_path, FAILS)
    found = result("section", SPECIMEN.table(tmp_path), "--fe-curves", "--ccx", ccx, "--no-cache")
    assert found["fe_curves"]["cached_runs"] == 0


def test_a_cache_that_cannot_be_written_costs_only_a_warning(cached, tmp_path):
    cached[0].unlink()
    cached[0].mkdir()
    found = scantling.load_section(SPECIMEN.table(tmp_path)).fe_curves()
    assert [warning.code for warning in found.warnings] == ["panels.not_cached"]
    assert set(found.panels[0].curves) == {"light", "welded"}


@pytest.mark.parametrize(
    ("work", "said"),
    [
        (FAILS, "increment size smaller"),
        ("kill -9 $$", "exit code -9"),
        ("touch panel.dat; echo Job finished", "stop short"),
    ],
)
def test_a_run_that_fails_is_named_keeps_the_rules_curve_and_is_not_cached(work, said, cache, tmp_path):
    found = result(
        "section", SPECIMEN.table(tmp_path), "--fe-curves", "--ccx", stand_in(tmp_path, work, "true")
    )
    assert all(words in found["warnings"][0] for words in (said, "FB 26×3.1 on 88×3.1", "kept for panel"))
    assert found["fe_curves"]["light"]["sagging"]["moment_knm"] == found["ultimate"]["sagging"]["moment_knm"]
    assert len(found["fe_curves"]["welded"]["rule_curve_kept"]) == 1
    assert not cache.exists()


def test_a_run_that_gives_up_is_tried_with_inertia_and_then_cached(first_run, cached, tmp_path):
    cached[-1].unlink()
    section = scantling.load_section(SPECIMEN.table(tmp_path))
    found = section.fe_curves(ccx=stand_in(tmp_path, f'grep -q DYNAMIC panel.inp && exec ccx "$1"; {FAILS}'))
    assert (found.cached, found.warnings) == (3, ())
    for level in ("light", "welded"):
        static = first_run[1]["fe_curves"][level]["sagging"]["moment_knm"]
        assert getattr(found, level).sagging.moment_knm == pytest.approx(static, rel=0.03)
    assert section.fe_curves(ccx=stand_in(tmp_path, FAILS)).cached == 4


def test_a_model_is_divided_into_its_fields(tmp_path):
    ccx = stand_in(tmp_path, FAILS, "true")
    found = scantling.load_section(EXAMPLES / "box_girder.step", yield_mpa=270).fe_curves(ccx=ccx)
    assert sorted((each.panel.bars, len(each.indices)) for each in found.panels) == [(1, 1), (2, 4), (5, 5)]
    assert "3 of 3" in found.summary()


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_any_executor_runs_the_panels_and_is_left_open(pool, tmp_path):
    ccx = stand_in(tmp_path, f"echo $PPID >> {tmp_path}/parents; exit 1", "true")
    with pool(1) as executor:
        scantling.load_section(SPECIMEN.table(tmp_path)).fe_curves(executor=executor, ccx=ccx)
        assert (tmp_path / "parents").read_text().split() == [str(executor.submit(os.getpid).result())] * 4


def test_with_no_calculix_the_message_says_how_to_install_it(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "apt install calculix-ccx" in refusal("section", SPECIMEN.table(tmp_path), "--fe-curves")
    assert run("section", SPECIMEN.table(tmp_path)).exit_code == 0


IN_PROCESSES = """import sys, loky, scantling
scantling.load_section(sys.argv[1]).fe_curves(executor=loky.ProcessPoolExecutor(2), ccx=sys.argv[2])"""


@pytest.mark.parametrize("own_executor", [False, True])
def test_ctrl_c_stops_every_run_and_leaves_no_folder(own_executor, tmp_path):
    pids, scratch = written(tmp_path / "pids", ""), tmp_path / "scratch"
    scratch.mkdir()
    table, ccx = SPECIMEN.table(tmp_path), stand_in(tmp_path, f"sleep 600 & echo $! >> {pids}; wait", "true")
    command = ["-m", "scantling", "section", table, "--fe-curves", "--workers", "2", "--ccx", ccx]
    words = ["-c", IN_PROCESSES, table, ccx] if own_executor else command
    with subprocess.Popen(
        [sys.executable, *words],
        env=os.environ | {"TMPDIR": str(scratch)},
        # A test run in the background inherits Ctrl-C as ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        while len(pids.read_text().split()) < 2:
            assert process.poll() is None
            time.sleep(0.02)
        process.send_signal(signal.SIGINT)
        assert process.wait(120) == (-signal.SIGINT if own_executor else 130)
    for pid in pids.read_text().split():
        status = Path(f"/proc/{pid}/stat")
        assert not status.exists() or ") Z " in status.read_text()
    assert (len(pids.read_text().split()), list(scratch.glob("scantling-*"))) == (2, [])

"""Scans, sizing and panel runs on threads, processes and a Dask cluster, against the same without."""

import os
import shutil
import signal
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from multiprocessing import get_context

import pytest

import scantling
from scantling.section.studies import panel_runs
from scantling.workers.sharing import shared, width
from scantling_solver.smith.panel_models.deck import panel_deck
from scantling_solver.smith.panel_models.grouping import stiffened_panels
from scantling_solver.smith.panel_models.running import ccx_identity, run_panel
from support import holds, hull_forms
from support.measured_panels import SPECIMENS
from support.ship_commands import EXAMPLES, saved, written
from support.small_designs import box

# The name of a folder that the workers cannot open, as if they were on another computer.
DESK = "own-desk"
BLINDFOLD = f"""
def refuse(event, arguments):
    if event == "open" and "{DESK}" in str(arguments[0]):
        raise FileNotFoundError(arguments[0])
__import__("sys").addaudithook(refuse)
"""
LOOPBACK = "127.0.0.1"


class Counted:
    def __init__(self, executor):
        self.executor, self.tasks, self._max_workers = executor, 0, width(executor)

    def submit(self, *arguments):
        self.tasks += 1
        return self.executor.submit(*arguments)


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    distributed = pytest.importorskip("distributed")
    with (
        distributed.LocalCluster(
            n_workers=1,
            threads_per_worker=2,
            host=LOOPBACK,
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": f"{LOOPBACK}:0"},
            local_directory=tmp_path_factory.mktemp("dask"),
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        client.run(exec, BLINDFOLD, {})
        yield client


@pytest.fixture(scope="module", params=["threads", "processes", "dask"])
def executor(request):
    if request.param == "dask":
        yield request.getfixturevalue("client").get_executor()
    elif request.param == "threads":
        with ThreadPoolExecutor(2) as pool:
            yield pool
    else:
        with ProcessPoolExecutor(1, get_context("spawn"), exec, (BLINDFOLD, {})) as pool:
            yield pool


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    return tmp_path_factory.mktemp(DESK)


def alone_and_shared(run):
    """A fixture's value: the result with no executor, and a test of one that must be given work."""
    alone = run(None)

    def same_with(executor):
        counted = Counted(executor)
        assert run(counted).to_json() == alone.to_json()
        assert counted.tasks

    return alone, same_with


@pytest.fixture(scope="module")
def scan(desk):
    """Each station needs the hull form, for its flare, and the earlier revision, for its numbers."""
    breadth, depth, length = 20, 12, (0, 9000)
    plates = [holds.block(length, (-1e4, 1e4), z) for z in ((0, 20), (11_980, 12_000))]
    plates += [holds.block(length, y, (20, 11_980)) for y in ((-1e4, -9980), (9980, 1e4))]
    plates += [holds.block(length, (y - 9, y + 9), (20, 400)) for y in range(-6000, 6001, 4000)]
    model = holds.assembly([("Steel", each) for each in plates])
    section = scantling.load_section(model, span_mm=3000)
    job = {
        "ship": {"type": "container", "length_m": 200, "block_coefficient": 0.7, "draught_m": 0.6 * depth},
        "hull": {"path": saved(hull_forms.barge(205, breadth, depth), desk / "form.stl")},
        "section": {
            "span_mm": 3000,
            "names_from": section.save(desk / "earlier.json"),
            "overrides": [{"member": "P1", "thickness_mm": 30}],
        },
    }
    return alone_and_shared(lambda executor: scantling.scan(model, job=job, stations=3, executor=executor))


def test_a_scan(scan, executor):
    alone, same_with = scan
    assert len(alone.stations) == 3
    assert {"s11a.waterplane", "overrides.names_from"} <= {
        a.code for a in alone.stations[1].notes.assumptions
    }
    same_with(executor)


@pytest.fixture(scope="module")
def section_sizing(desk):
    sizing = {"thicknesses_mm": [14, 18], "profiles": ["HP 260x11"], "keep_spacing": True, "trials": 8}
    job = box(sizing=sizing)
    job["section"] |= {
        "damage": written(desk / "hole.csv", "y_mm,z_mm\n5000,3000\n7000,3000\n7000,4000\n5000,4000\n"),
        "gauged": written(desk / "gauged.csv", "member,thickness_mm\nSide,13.5\n"),
    }
    return alone_and_shared(lambda executor: scantling.size(job=job, executor=executor))


def test_the_sizing_of_a_section(section_sizing, executor):
    alone, same_with = section_sizing
    assert alone.passed and alone.changes
    same_with(executor)


def test_a_large_model_goes_to_a_cluster_once_and_is_not_left_there(client, monkeypatch):
    model, submitted, submit = os.urandom(2_000_000), [], client.submit
    monkeypatch.setattr(
        client, "submit", lambda *arguments: submitted.extend(arguments) or submit(*arguments)
    )
    assert shared(model.__getitem__, range(50), client) == list(model[:50])
    assert 0 < sum(len(each) for each in submitted if isinstance(each, bytes)) < 10_000
    submitted.clear()
    deadline = time.monotonic() + 60
    while any(client.has_what().values()):
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_variants(executor):
    section = scantling.load_section(job=box())
    changes = [{"Deck": 12 + step / 10} for step in range(6)]
    _, same_with = alone_and_shared(
        lambda executor: section.variants(changes, rules=False, executor=executor)
    )
    same_with(executor)


def test_the_sizing_of_a_bulkhead(client):
    bulkhead = scantling.load_bulkhead(job=EXAMPLES / "collision_bulkhead.toml", solver="none")
    alone, same_with = alone_and_shared(
        lambda executor: scantling.size(bulkhead, trials=15, executor=executor)
    )
    assert alone.passed
    same_with(client.get_executor())


@pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")
def test_a_panel_is_run_by_a_worker_that_keeps_calculix_elsewhere(client, tmp_path):
    program = shutil.which("ccx")
    (specimen,) = (each for each in SPECIMENS if each.number == 13)
    panel = next(iter(stiffened_panels(scantling.load_section(specimen.table(tmp_path)).elements).values()))
    deck = panel_deck(panel, "light", panel.shapes[0]).text
    (there,) = shared(partial(panel_runs._run, "/nowhere/ccx", ccx_identity(program)), [deck], client)
    assert there.dat and there == run_panel(deck, program, lambda: False)


@pytest.mark.skipif(sys.platform == "win32", reason="uses a shell script")
def test_a_worker_with_another_calculix_is_refused(client, tmp_path):
    ccx = written(
        tmp_path / "ccx", f"#!/bin/sh\n[ $PPID = {os.getpid()} ] && echo Version 2.1 || echo Version 2.2"
    )
    ccx.chmod(0o755)
    section = scantling.load_section(SPECIMENS[0].table(tmp_path))
    with pytest.raises(scantling.InputError, match=r"has CalculiX 2\.2, and this computer has 2\.1"):
        section.fe_curves(executor=client, ccx=ccx)


@pytest.mark.skipif(sys.platform == "win32", reason="sends a signal")
def test_ctrl_c_ends_our_work_and_leaves_the_executor_usable(executor, tmp_path):
    def work(n):
        (tmp_path / str(n)).touch()
        time.sleep(0.1)

    def interrupt():
        while not any(tmp_path.iterdir()):
            time.sleep(0.01)
        os.kill(os.getpid(), signal.SIGINT)

    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        threading.Thread(target=interrupt, daemon=True).start()
        with pytest.raises(KeyboardInterrupt):
            shared(work, range(4000), executor)
    finally:
        signal.signal(signal.SIGINT, earlier)
    assert shared(abs, [-1, -2], executor) == [1, 2]
    assert len(list(tmp_path.iterdir())) < 500

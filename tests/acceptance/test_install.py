"""A wheel and a git URL each install outside the checkout, and run the main job there."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
OFFLINE = ("--quiet", "--no-deps", "--no-build-isolation", "--no-index")


def run(*command, **options):
    done = subprocess.run([*map(str, command)], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("route", ["wheel", "no compiler", "git"])
def test_an_install_outside_the_checkout_runs_the_job(route, tmp_path, monkeypatch):
    if route == "no compiler":
        monkeypatch.setenv("CC", str(tmp_path / "cc"))
    if route != "git":
        run(sys.executable, "-m", "pip", "wheel", *OFFLINE, "--wheel-dir", tmp_path, ROOT)
        (package,) = tmp_path.glob("*.whl")
    elif (ROOT / ".git").exists():
        package = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("this is no git checkout")
    site = tmp_path / "site"
    run(sys.executable, "-m", "pip", "install", *OFFLINE, "--no-compile", "--target", site, package)
    there = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}

    for name in ("scantling", "scantling_geometry", "scantling_solver"):
        assert run(sys.executable, "-c", f"import {name}; print({name}.__file__)", **there).startswith(
            str(site)
        )
    script = "from scantling_solver.smith.compiled import library; print(bool(library))"
    compiles = route != "no compiler" and bool(shutil.which("cc"))
    assert run(sys.executable, "-c", script, **there).strip() == str(compiles)
    program = site / "bin" / "scantling"
    run(program, "examples", **there)
    output = run(program, "section", "--job", "examples/box_girder.toml", "--json", "--out", "out", **there)
    assert json.loads(output)["properties"]["area_m2"] == pytest.approx(0.012)
    assert "<svg" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")

"""Every JSON key that a release wrote is still written by its command.

A line of released/json-keys.txt is a command and a key's path, in which `[]` is any item of a list.
Run this file to print the lines for a new release.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import cadquery as cq
import pytest
import trimesh
from typer.testing import CliRunner

from scantling.cli.app import app

KEYS = Path(__file__).with_name("released") / "json-keys.txt"
EXAMPLES = Path(__file__).parents[2] / "examples"
# {e} is the folder of examples, and {t} that of `write_inputs`.
RUNS = {
    "section": [
        "--job {e}/bulk_carrier.toml --damage collision",
        "--job {e}/ferry.toml",
        "{e}/midship.toml",
        "{t}/pierced.step --at 4000 --span 2000",
        "{e}/ships/tanker-1.csv --half --job {t}/large.toml",
        "{t}/housed.stl --job {t}/large.toml --wastage",
        "{t}/housed.stl --job {t}/small.toml",
        "{e}/tanker.step --job {t}/other.toml",
        "{t}/housed.stl --job {t}/large.toml --wastage-unit percent --gauged {t}/gauged.csv",
        "--job {e}/box_girder.toml --heel 10 --envelope --mesh-size 200",
    ],
    "scan": ["{t}/housed.stl --job {t}/large.toml --at 1000 --at 9000 --at 12500 --workers 1"],
    "verify": ["{t}/run"],
    "bulkhead": [
        "--job {e}/collision_bulkhead.toml --size 150 --convergence",
        "--job {e}/corrugated_bulkhead.toml --size 900",
        "{t}/divided.stl",
        "{t}/fitted.step --size 400",
        "{t}/divided.stl --at 4000 --size 900 --job {t}/placed.toml",
    ],
    "weight": ["{e}/box_girder.step --welds-percent 3"],
    "hull": ["--job {e}/lengthening.toml --draught 1700 --trim 100"],
    "lengthen": ["--job {e}/lengthening.toml"],
    "mesh": ["{e}/box_girder.step"],
    "stability": ["--job {e}/lengthening.toml"],
    "subdivision": ["--job {e}/lengthening.toml"],
    "loadline": ["{e}/lengthening-hull.step --type B --deck-thickness 10 --bow-height raise"],
    "passengers": ["{e}/passenger-spaces.csv --category VI --toilets 4 --open-ferry --cars 44"],
    "size": ["{e}/collision_bulkhead.step --bulkhead --head 2500 --no-solve"],
    "compare": ["{e}/ferry.step {e}/ferry-strengthened.step --job {e}/ferry.toml"],
}
SHIP = "[ship]\nblock_coefficient = 0.8\ndraught_m = 4\nstill_water_shear_kn = 900\n"
HOUSE = "[rules.deckhouse]\nabove_mm = 6000\n[section]\nspan_mm = 2000\nframe_spacing_mm = 600\n"


def write_boxes(path, *bounds):
    trimesh.util.concatenate([trimesh.creation.box(bounds=each) for each in bounds]).export(path)


def tube(aft, fore, half, low, high, t=20):
    walls = [((aft, y, low + t), (fore, y + t, high - t)) for y in (-half, half - t)]
    return [*walls, *(((aft, -half, z), (fore, half, z + t)) for z in (low, high - t))]


def write_inputs(folder):
    loose = ((0, 0, 3000), (12_000, 50, 3050))
    stub = ((12_000, 0, 0), (13_000, 50, 20))
    house = tube(0, 12_000, 2000, 5980, 8500)
    write_boxes(folder / "housed.stl", *tube(0, 12_000, 5000, 0, 6000), *house[:2], house[3], loose, stub)
    walls = [((x, -2980, 20), (x + 10, 2980, 3980)) for x in (4000, 9000)]
    bars = [((4010, y, 20), (4160, y + 10, 3980)) for y in (-1500, 0, 1500)]
    write_boxes(folder / "divided.stl", *tube(0, 14_000, 3000, 0, 4000), *walls, *bars)
    (folder / "large.toml").write_text(f"{HOUSE}{SHIP}length_m = 150\n")
    (folder / "small.toml").write_text(f'{HOUSE}{SHIP}length_m = 60\ntype = "other"\n')
    (folder / "other.toml").write_text(f"{SHIP}length_m = 172\n")
    (folder / "placed.toml").write_text("[ship]\nlength_m = 40\n[bulkhead]\nfrom_bow_m = 2.5\n")
    (folder / "gauged.csv").write_text("member,thickness_mm\nP1,18\n")


def box(low, high):
    return cq.Solid.makeBox(*(b - a for a, b in zip(low, high, strict=True)), low)


def write_pierced_hull(path):
    girder = box((0, -5, 20), (8000, 5, 1980)).cut(box((3600, -6, 700), (4400, 6, 1300)))
    plates = [box(*bounds) for bounds in tube(0, 8000, 2000, 0, 2000)]
    cq.Compound.makeCompound([*plates, girder]).exportStep(str(path))


def write_fitted_bulkhead(path):
    """With a manhole, a bracket, a doubler, a casting that is left over, and a deck that supports it."""
    wall = box((0, -2000, 0), (10, 2000, 3000)).cut(box((-1, 1200, 400), (11, 1600, 1000)))
    bar, doubler = box((10, 0, 0), (160, 10, 2000)), box((10, -1500, 500), (20, -1200, 800))
    deck = box((10, -2000, 2000), (5000, 2000, 2010))
    bracket = (
        cq.Workplane("XZ", origin=(0, 10, 0))
        .polyline([(160, 2000), (560, 2000), (160, 1600)])
        .close()
        .extrude(10)
    )
    casting = box((10, 500, 500), (210, 700, 700))
    cq.Compound.makeCompound([wall, bar, doubler, casting, deck, bracket.val()]).exportStep(str(path))


def run_calculix(folder):
    write_boxes(folder / "tube.stl", *tube(0, 2000, 100, 0, 200, t=12))
    result("section", "{t}/tube.stl --units mm --span 200 --mesh-size 100 --out {t}/run", folder)
    subprocess.run(["ccx", "hull"], cwd=folder / "run", capture_output=True, check=True)


def result(command, words, folder):
    arguments = [word.format(e=EXAMPLES, t=folder) for word in words.split()]
    outcome = CliRunner().invoke(app, [command, *arguments, "--json"])
    assert outcome.exit_code in (0, 1), outcome.stderr
    return json.loads(outcome.stdout)


def paths(value, above=""):
    if isinstance(value, dict):
        for key, item in value.items():
            yield (path := f"{above}.{key}".removeprefix("."))
            yield from paths(item, path)
    elif isinstance(value, list):
        for item in value:
            yield from paths(item, f"{above}[]")


def written(command, folder):
    write_inputs(folder)
    if command == "verify":
        run_calculix(folder)
    if command == "section":
        write_pierced_hull(folder / "pierced.step")
    if command == "bulkhead":
        write_fitted_bulkhead(folder / "fitted.step")
    return {f"{command} {path}" for words in RUNS[command] for path in paths(result(command, words, folder))}


@pytest.mark.parametrize("command", RUNS)
def test_no_released_key_is_gone(command, tmp_path):
    if command == "verify" and shutil.which("ccx") is None:
        pytest.skip("CalculiX is not installed")
    released = {line for line in KEYS.read_text().splitlines() if line.startswith(f"{command} ")}
    assert released
    assert not released - written(command, tmp_path)


if __name__ == "__main__":
    for name in RUNS:
        with tempfile.TemporaryDirectory() as scratch:
            sys.stdout.writelines(f"{line}\n" for line in sorted(written(name, Path(scratch))))

"""What was released keeps working. Add to the files in released/, and never take from them.

Run this file to print interface.txt for a new release.
"""

import inspect
import sys
from pathlib import Path
from typing import get_args

import pytest
from pydantic import BaseModel
from typer.main import get_command

import scantling
from scantling.cli.app import app
from scantling.job.schema import Job

RELEASED = Path(__file__).with_name("released")
EXAMPLES = Path(__file__).parents[2] / "examples"


def tables_in(kind):
    if inspect.isclass(kind) and issubclass(kind, BaseModel):
        kind.model_rebuild()
        yield kind
        inner = [field.annotation for field in kind.model_fields.values()]
    else:
        inner = get_args(kind)
    for each in inner:
        yield from tables_in(each)


def interface():
    """Each public function, class, command and job table, with its arguments, attributes, flags or keys."""
    found = {}
    for name in scantling.__all__:
        value = getattr(scantling, name)
        if inspect.isfunction(value):
            found[name] = list(inspect.signature(value).parameters)
        elif not issubclass(value, Exception):
            found[name] = sorted({*dir(value), *getattr(value, "__dataclass_fields__", ())})
    for name, command in get_command(app).commands.items():
        found[f"scantling {name}"] = [flag for p in command.params for flag in p.opts + p.secondary_opts]
    for table in tables_in(Job):
        found[f"job {table.__name__}"] = [field.alias or key for key, field in table.model_fields.items()]
    return {name: [item for item in items if item[0] != "_"] for name, items in found.items()}


def test_no_released_name_flag_or_key_is_gone():
    now = interface()
    for line in (RELEASED / "interface.txt").read_text().splitlines():
        name, items = line.split(":")
        assert set(items.split()) <= set(now[name]), name


def test_a_job_of_format_1_still_opens():
    section = scantling.load_section(EXAMPLES / "tanker.step", job=RELEASED / "job-1.toml")
    assert {bar.yield_mpa for bar in section.stiffeners if bar.z_mm > 17000} == {355}
    assert {bar.yield_mpa for bar in section.stiffeners if bar.z_mm < 15000} == {315}
    assert (section.station_mm, section.plates[0].corrosion_mm) == (3200, 3)
    loads = section.analyse().to_dict()["loads"]
    # UR S11: 110 C L² B (C_b + 0.7) / 1000, with C = 10.75 - 1.28^1.5.
    assert loads["wave_sagging_knm"] == pytest.approx(-0.11 * (10.75 - 1.28**1.5) * 172**2 * 32 * 1.5)
    assert loads["still_water_hogging_knm"] == 1_100_000


if __name__ == "__main__":
    sys.stdout.writelines(f"{name}: {' '.join(items)}\n" for name, items in interface().items())

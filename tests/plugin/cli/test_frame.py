"""What all commands share: exit codes, messages, JSON and a clean standard output."""

import ctypes
import json
import math
import os
import subprocess
import sys
from dataclasses import dataclass

import numpy as np
import pytest
import typer
from typer.testing import CliRunner

from scantling.cli import options as opt
from scantling.cli.app import COMMANDS, app
from scantling.cli.running import command, takes
from scantling.report.blocks import Chapter
from scantling.result import Result
from scantling_solver.checks import Check, NotChecked
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes

PASSING = Check("Rule", "1.1", "deck", required=8, actual=10, unit="mm")
FAILING = Check("Rule", "1.2", "side", required=8, actual=0, unit="mm")


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Sample(Result):
    _title = "Sample"

    def _data(self):
        return {"values": np.array([1.5, math.nan, math.inf]), "count": np.int64(3)}

    def _headline(self):
        return [("Area", "1 m²")]

    def _chapters(self):
        return [Chapter("Body", ["Text"])]


def run(work, *arguments):
    sample = typer.Typer()

    sample.command()(takes(opt.model("A model."))(lambda model: work()))
    return CliRunner().invoke(sample, ["ship.step", *map(str, arguments)])


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize(
    ("checks", "code", "passed", "words"),
    [
        ((), 0, None, "No verdict"),
        ((PASSING,), 0, True, "Passed: 1 of 1 check."),
        ((PASSING, FAILING), 1, False, "FAILED: 1 of 2 checks."),
    ],
)
def test_exit_code_and_verdict_follow_the_checks(checks, code, passed, words):
    result = Sample(source="ship.step", checks=checks)
    outcome = run(lambda: result)
    assert (outcome.exit_code, result.passed) == (code, passed)
    assert words in outcome.stdout
    assert words in result.report_html()


def test_a_pass_says_what_was_left_unchecked():
    result = Sample(source="a", checks=(PASSING,), not_checked=(NotChecked("Rule", "web", "no height"),))
    assert "Not checked: 1 requirement." in result.summary()


def test_a_narrow_failure_does_not_read_as_one():
    result = Sample(source="a", checks=(Check("Rule", "1", "deck", 10.002, 10, "mm"),))
    assert "utilisation 1.0002" in result.summary()


def test_json_is_strict_and_is_what_is_saved(tmp_path):
    outcome = run(lambda: Sample(source="ship.step", checks=(FAILING,)), "--json", "--out", tmp_path)
    data = json.loads(outcome.stdout, parse_constant=pytest.fail)
    assert (data["format"], data["values"], data["count"]) == (1, [1.5, None, None], 3)
    assert data["checks"][0].keys() >= {"rule", "item", "required", "actual", "unit", "utilisation", "passed"}
    assert (data["checks"][0]["utilisation"], data["checks"][0]["passed"]) == (None, False)
    assert json.loads((tmp_path / "result.json").read_text()) == data


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (InputError("it has no frames. Give --span."), "Error: ship.step: it has no frames. Give --span.\n"),
        (InputError("ship.step is empty."), "Error: ship.step is empty.\n"),
        (ZeroDivisionError("division by zero"), "a fault of its own (ZeroDivisionError"),
    ],
)
def test_an_error_is_one_message_and_leaves_no_output(error, words, tmp_path):
    def work():
        raise error

    outcome = run(work, "--json", "--out", tmp_path / "new")
    assert (outcome.exit_code, outcome.stdout, outcome.stderr.count("\n")) == (2, "", 1)
    assert words in outcome.stderr
    assert not (tmp_path / "new").exists()


def test_an_unusable_folder_is_refused_before_the_work(tmp_path):
    (tmp_path / "taken").write_text("mine")
    outcome = run(lambda: pytest.fail("the work ran"), "--out", tmp_path / "taken")
    assert outcome.exit_code == 2
    assert (tmp_path / "taken").read_text() == "mine"


def test_names_stay_text():
    name = "[red]<b>Πλάκα</b>\x1b[2J"
    result = Sample(source=name, notes=Notes().warn("section.zones_replace_saved", file=name))
    assert "[red]<b>Πλάκα</b>\\x1b[2J" in run(lambda: result).stdout
    assert json.loads(run(lambda: result, "--json").stdout)["warning_codes"] == [
        {"code": "section.zones_replace_saved", "values": {"file": name}}
    ]
    assert name in json.loads(run(lambda: result, "--json").stdout)["warnings"][0]
    assert "<b>" not in result.report_html()


@pytest.mark.skipif(os.name != "posix", reason="calls the C library")
def test_output_of_compiled_libraries_is_kept_off_standard_output(capfd):
    libc = ctypes.CDLL(None)
    with command(None):
        libc.printf(b"kernel noise")
    libc.fflush(None)
    assert capfd.readouterr().out == ""


@pytest.mark.parametrize("name", COMMANDS)
def test_each_command_shows_examples(name):
    outcome = CliRunner().invoke(app, [name, "--help"])
    assert outcome.exit_code == 0
    assert f"  scantling {name}" in outcome.stdout


def test_the_list_of_commands_cuts_no_line_short():
    listed = CliRunner().invoke(app, ["--help"]).stdout.partition("Commands:\n")[2]
    assert "..." not in listed and len(listed.splitlines()) == len(COMMANDS)


def test_help_loads_nothing_heavy():
    output = python(
        "import runpy, sys\n"
        "sys.argv[1:] = ['--help']\n"
        "try: runpy.run_module('scantling', run_name='__main__')\n"
        "except SystemExit: print(sorted({'numpy', 'pydantic', 'OCP', 'rich', 'jinja2'} & set(sys.modules)))"
    )
    assert output.startswith("Usage: scantling")
    assert output.endswith("[]\n")


def test_version():
    from importlib.metadata import version

    assert CliRunner().invoke(app, ["--version"]).stdout == f"scantling {version('scantling')}\n"


@pytest.mark.parametrize(
    "imports",
    [
        "import scantling, sys; assert not {'OCP', 'numpy'} & set(sys.modules); import cadquery as cq",
        "import cadquery as cq, scantling",
    ],
)
def test_cadquery_gains_its_methods_in_either_order_of_import(imports):
    found = python(
        f"{imports}\n"
        "print([hasattr(kind, name) for kind in (cq.Workplane, cq.Solid, cq.Assembly) "
        "for name in ('hullSection', 'bulkhead')])"
    )
    assert found == f"{[True] * 6}\n"

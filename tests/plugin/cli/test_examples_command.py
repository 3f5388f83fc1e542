"""`scantling examples` gives a wheel's user the files that the manual names."""

import re
from pathlib import Path

import pytest
from typer.testing import CliRunner

from scantling.cli.app import app

ROOT = Path(__file__).parents[3]


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*arguments):
    return CliRunner().invoke(app, arguments)


def test_every_example_that_the_manual_names_is_written():
    assert run("examples").exit_code == 0
    pages = (ROOT / "README.md", *ROOT.glob("docs/**/*.md"))
    named = {name for page in pages for name in re.findall(r"examples/[\w/-]+\.\w+", page.read_text("utf-8"))}
    assert len(named) > 10
    for name in named:
        assert Path(name).read_bytes() == (ROOT / name).read_bytes()


def test_an_edited_example_is_kept_and_a_lost_one_restored():
    run("examples", "mine")
    Path("mine/tanker.toml").write_text("# edited")
    Path("mine/ships/tanker-1.csv").unlink()
    said = run("examples", "mine").stdout
    assert "Wrote 1 of" in said and "differ from the examples: mine/tanker.toml" in said
    assert Path("mine/tanker.toml").read_text() == "# edited" and Path("mine/ships/tanker-1.csv").is_file()


def test_a_file_is_no_folder():
    Path("examples").write_text("mine")
    outcome = run("examples")
    assert (outcome.exit_code, Path("examples").read_text()) == (2, "mine")
    assert "is a file" in outcome.stderr


@pytest.mark.parametrize("arguments", [("examples/tanker.step",), ("--job", "examples/tanker.toml")])
def test_a_missing_example_says_where_to_get_it(arguments):
    assert "`scantling examples`" in run("section", *arguments).stderr
    assert "`scantling examples`" not in run("section", "tanker.step").stderr

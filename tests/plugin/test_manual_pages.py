"""The manual's examples run and print what it shows, and its reference names all there is."""

import json
import re
import runpy
import shlex
import shutil
from pathlib import Path

import matplotlib
import pytest
from typer.testing import CliRunner

import scantling
from scantling.cli.app import app

ROOT = Path(__file__).parents[2]
STUDIES = ("heel", "envelope", "residual", "wastage")


def snippets(language, page="docs/tutorial/README.md"):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text("utf-8"), re.S)


def keys(value):
    if isinstance(value, dict):
        return set(value).union(
            *(keys(v) for k, v in value.items() if k not in ("inputs", "values", "symbols", *STUDIES))
        )
    return set().union(*map(keys, value)) if isinstance(value, list) else set()


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture(scope="module")
def documented():
    pages = [ROOT / f"docs/reference/{name}.md" for name in ("json", "files", "python")]
    pages += ROOT.glob("docs/reference/json/*.md")
    return {name for page in pages for name in re.findall(r"`(\w+)[^`\n]*`", page.read_text("utf-8"))}


def test_the_commands_print_what_is_shown_and_their_keys_are_documented(checkout, documented):
    for commands, shown in zip(snippets("sh"), snippets("text"), strict=True):
        for line in commands.splitlines():
            program, *arguments = shlex.split(line)
            if program == "cp":
                shutil.copy(*arguments)
            else:
                outcome = CliRunner().invoke(app, arguments)
                assert outcome.exit_code == 0, (line, outcome.output)
        for passage in shown.split("..."):
            assert " ".join(passage.split()) in " ".join(outcome.stdout.split())
    for folder in ("results", "damaged", "scanned"):
        data = json.loads((checkout / folder / "result.json").read_text())
        assert keys(data) <= documented
        assert data["passed"]


def test_the_scripts_run(checkout, capsys):
    matplotlib.use("Agg")
    names, script = {}, "".join(snippets("python"))
    exec(script, names)
    assert set(re.findall(r"print.*  # (.*)", script)) <= set(capsys.readouterr().out.splitlines())
    sagging = names["variants"].sagging_knm.tolist()
    assert sagging == sorted(set(sagging), reverse=True)
    assert sagging[1] == pytest.approx(names["result"].sagging.moment_knm, rel=1e-3)
    assert (
        json.loads((checkout / "holed/result.json").read_text())["residual"]["sagging"]["lost_area_m2"] > 0.1
    )


def test_the_readme_prints_what_it_shows(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (commands,), (shown,) = snippets("sh", "README.md"), snippets("text", "README.md")
    for line in commands.splitlines()[1:]:
        outcome = CliRunner().invoke(app, shlex.split(line, comments=True)[1:])
        assert outcome.exit_code == 0, (line, outcome.output)
    for passage in shown.split("..."):
        assert " ".join(passage.split()) in " ".join(outcome.stdout.split())


def test_a_page_that_uses_the_examples_says_how_to_get_them():
    for page in (*ROOT.glob("docs/jobs/*.md"), ROOT / "docs/tutorial/README.md"):
        text = page.read_text("utf-8")
        assert "examples/" not in text or "scantling examples" in text, page


def test_the_readme_script_runs(checkout, capsys):
    exec("".join(snippets("python", "README.md")), {})
    assert float(capsys.readouterr().out) < -1e6


@pytest.mark.parametrize("job", ["weight", "hull", "lengthening"])
def test_a_jobs_script_runs(job, checkout, capsys):
    exec("".join(snippets("python", f"docs/jobs/{job}.md")), {})
    assert float(capsys.readouterr().out.split()[0]) > 0


def test_the_pages_made_from_the_code_are_current():
    pages = runpy.run_path(str(ROOT / "scripts/reference.py"))["pages"]()
    stale = [page.name for page, text in pages.items() if page.read_text("utf-8") != text]
    assert not stale, "Run scripts/reference.py"


def test_the_readme_leads_to_every_page():
    contents = (
        ROOT / "README.md",
        ROOT / "docs/methods/validation/README.md",
        ROOT / "docs/reference/json.md",
    )
    linked = {
        page.parent / target
        for page in contents
        for target in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))
    }
    assert set(ROOT.glob("docs/**/*.md")) <= linked


def test_table_rows_are_short():
    for page in (ROOT / "README.md", *ROOT.glob("docs/**/*.md")):
        for row in re.findall(r"(?m)^\|.*", page.read_text("utf-8")):
            assert len(row) <= 200, (page, row)


def test_every_link_leads_to_a_page_and_a_heading():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
        return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}

    for page in (ROOT / "README.md", *ROOT.glob("docs/**/*.md"), *ROOT.glob("examples/**/*.md")):
        for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            linked = page.parent / target if target else page
            assert linked.exists(), (page, target)
            assert not anchor or anchor in anchors(linked), (page, target, anchor)


def test_every_public_name_is_documented(documented):
    methods = {name for kind in (scantling.HullSection, scantling.SectionCollapse) for name in dir(kind)}
    assert {*scantling.__all__, *(name for name in methods if name[0] != "_")} <= documented

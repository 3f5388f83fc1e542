"""report.pdf, read back by another library."""

import hashlib
import io
import re
import shutil
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

import pytest
from pypdf import PdfReader, PdfWriter
from typer.testing import CliRunner

import scantling
from scantling.cli.app import COMMANDS, app
from scantling.documents.pdf import fonts
from scantling.documents.pdf.tables import fitted
from scantling.report.blocks import Table
from scantling_solver.checks import Check
from support.printed import pages, squeezed

EXAMPLES = Path(__file__).parents[3] / "examples"
PROJECT = {"ship": "Ναυτίλος Æ Волга", "author": "A. Author", "date": "1 March 2026", "revision": "C2"}
MARKUP = '#panic("x") $a_b$ *b* _c_ `d` @e <f> \\ // [g] #read("/x") -- &amp;'


def run(*arguments):
    return CliRunner().invoke(app, [str(each) for each in arguments])


@pytest.fixture(scope="module")
def ferry():
    return scantling.load_section(EXAMPLES / "ferry.step", job=EXAMPLES / "ferry.toml").analyse()


@pytest.fixture(scope="module")
def pdf(ferry):
    return replace(ferry, notes=replace(ferry.notes, project=tuple(PROJECT.items()))).report_pdf()


@pytest.fixture(scope="module")
def text(pdf):
    return pages(pdf)


@pytest.fixture
def weight(tmp_path):
    def weighed(**project):
        model = shutil.copy(EXAMPLES / "box_girder.step", tmp_path)
        return scantling.load_weight(model, job={"project": project})

    return weighed


def test_the_first_page_has_the_title_block_the_version_and_the_hashes(text):
    hashes = [
        hashlib.sha256((EXAMPLES / name).read_bytes()).hexdigest() for name in ("ferry.step", "ferry.toml")
    ]
    for words in (*PROJECT.values(), *hashes, f"Scantling {version('scantling')}"):
        assert words in text[0]


def test_every_page_is_a4_and_the_contents_point_at_them(pdf, text):
    for page in PdfReader(io.BytesIO(pdf)).pages:
        assert sorted(round(float(side) * 25.4 / 72) for side in page.mediabox[2:]) == [210, 297]
    for heading in ("Midship drawing", "Section modulus", "Working"):
        number = int(re.search(rf"{heading}[ .]+(\d+)", text[0])[1])
        assert heading in text[number - 1]


def test_the_midship_drawing_is_vector_and_names_every_member(ferry, pdf, text):
    sheets = [index for index, words in enumerate(text) if "Section at x =" in words]
    assert not [image for index in sheets for image in PdfReader(io.BytesIO(pdf)).pages[index].images]
    named = set(re.findall(r"[PS]\d+", " ".join(text[index] for index in sheets)))
    assert {member.name for member in (*ferry.section.plates, *ferry.section.stiffeners)} <= named


def test_every_chapter_of_the_page_is_on_paper_and_so_is_the_governing_working(ferry, text):
    headings = re.findall(r"<h2[^>]*>([^<]+)</h2>", ferry.report_html())
    assert {chapter.title for chapter in ferry.document.chapters} <= set(headings)
    assert [chapter.title for chapter in ferry.document.chapters if chapter.title not in text[0]] == []
    formulas = [line.replace("_", "") for line in ferry.governing.working.formula]
    assert formulas and all(squeezed(line) in squeezed(*text) for line in formulas)


def test_every_failure_is_printed_however_many_there_are(weight):
    checks = [Check("Rule", "1", f"panel Q{number}.", 2.0, 1.0, "mm") for number in range(1100)]
    printed = " ".join(pages(replace(weight(), checks=tuple(checks)).report_pdf()))
    assert set(re.findall(r"Q(\d+)\.", printed)) == set(map(str, range(1100)))


def test_a_users_text_is_never_markup(weight):
    result = weight(ship=MARKUP, author="line\nbreak\x00\u202e")
    result = replace(result, source=MARKUP, checks=(Check(MARKUP, "1", MARKUP, 2.0, 1.0, "mm"),))
    assert squeezed(*pages(result.report_pdf())).count(squeezed(MARKUP)) >= 4


def test_a_name_that_no_font_has_is_warned_of_and_spelt_out(weight, monkeypatch):
    monkeypatch.setattr(fonts, "_installed", list)
    with pytest.warns(UserWarning, match="No font on this computer can print 洋海"):
        text = pages(weight(ship="海洋 Ωμέγα").report_pdf())
    assert "[U+6D77][U+6D0B] Ωμέγα" in text[0]
    assert "No font on this computer" in text[1]


def test_chinese_prints_where_the_computer_has_a_font(weight):
    if fonts.typefaces_for("海洋").missing:
        pytest.skip("no CJK font is installed")
    assert "海洋" in pages(weight(ship="海洋").report_pdf())[0]


def test_a_file_that_changed_since_it_was_read_gets_no_hash(weight, tmp_path):
    result = weight()
    (tmp_path / "box_girder.step").write_text("another")
    first = pages(result.report_pdf())[0]
    assert "the file has changed" in first and not re.search("[0-9a-f]{64}", first)


def test_a_wide_table_shrinks_and_then_turns_its_page():
    def layout(count):
        node = fitted(Table("", ["Moment"] * count, [[1234567] * count]))
        assert sum(node["widths"]) * node["size"] <= (756 if node["turned"] else 510) + 1
        return node["size"] < 7.5, node["turned"]

    assert [layout(count) for count in (6, 13, 20)] == [(False, False), (True, False), (True, True)]


def test_every_command_with_a_result_takes_the_flag():
    assert [name for name in COMMANDS if "--pdf" not in run(name, "--help").output] == ["init", "examples"]


def test_a_second_run_replaces_the_pdf_and_warns_of_one_that_is_stale(tmp_path):
    command = ("weight", EXAMPLES / "box_girder.step", "--out", tmp_path)
    assert [run(*command, "--pdf").exit_code for _ in range(2)] == [0, 0]
    (tmp_path / "scantling.sha256").unlink()
    assert run(*command, "--pdf", "--density", 7800).exit_code == 0
    assert "From an earlier run, and not of this result: report.pdf" in run(*command).output


def test_without_out_the_pdf_goes_into_the_current_folder_and_spares_one_that_was_edited(
    tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    command = ("weight", EXAMPLES / "box_girder.step", "--pdf")
    assert (run(*command).exit_code, run(*command, "--density", 7800).exit_code) == (0, 0)
    assert [path.name for path in tmp_path.iterdir()] == ["report.pdf"]
    edited = PdfWriter("report.pdf", incremental=True)
    edited.add_metadata({"/Subject": "Approved"})
    edited.write("report.pdf")
    before, refused = Path("report.pdf").read_bytes(), run(*command)
    assert (refused.exit_code, Path("report.pdf").read_bytes()) == (2, before)

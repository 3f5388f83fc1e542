"""A modulus that the rule takes to a coaming is not called the deck's."""

import io

import openpyxl
import pytest

import scantling
from scantling.documents.workbook import workbook

LINE = "modulus at the rule's deck line"


@pytest.fixture(scope="module")
def result():
    lines = {"Bottom": [[0, 0], [9000, 0]], "Side": [[9000, 0], [9000, 9000]]}
    lines |= {"Deck": [[9000, 9000], [6000, 9000]], "Coaming": [[6000, 9000], [6000, 11_000]]}
    job = {
        "ship": {"length_m": 120, "block_coefficient": 0.8, "depth_m": 9},
        "section": {"span_mm": 700},
        "rules": {"apply": ["s11"]},
        "plating": [{"name": name, "points_mm": at, "thickness_mm": 25} for name, at in lines.items()],
    }
    return scantling.load_section(job=job).analyse()


def test_on_the_terminal(result):
    verdict = " ".join(result.summary().partition("FAILED")[2].split())
    assert LINE in verdict and "modulus at the deck:" not in verdict


def test_in_the_workbook(result):
    sheets = openpyxl.load_workbook(io.BytesIO(workbook(result.paper)))
    cells = [cell for sheet in sheets for row in sheet.values for cell in row if isinstance(cell, str)]
    assert any(LINE in cell for cell in cells)
    assert not any(cell.endswith("section modulus at the deck") for cell in cells)


def test_the_json_keeps_its_released_item(result):
    assert "gross section modulus at the deck" in [check["item"] for check in result.to_dict()["checks"]]

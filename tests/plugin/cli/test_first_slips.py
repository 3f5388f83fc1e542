"""What a new user types by mistake is answered in words that say what to do."""

from pathlib import Path

import pytest
from typer.testing import CliRunner

from scantling.cli.app import app

EXAMPLES = Path(__file__).parents[3] / "examples"
FORM = EXAMPLES / "lengthening-hull.step"


def said(*arguments):
    return " ".join(CliRunner().invoke(app, list(map(str, arguments))).output.split())


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("report", FORM), "is a model, not a job file"),
        (("section", FORM, "--yield", "AH36"), "under [material]"),
        (("section", FORM), "`scantling hull`"),
    ],
)
def test_the_refusal_names_the_remedy(arguments, words):
    assert words in said(*arguments)


def test_bulkheads_are_listed_with_units_and_a_ship_that_sinks_has_no_figures():
    text = said("subdivision", FORM, "--draught", 1200, "--bulkheads", "4.5m,9m,14m")
    assert "Compartments 4;" in text
    assert "C4 flooded: staying afloat (sinks): not met at all" in text

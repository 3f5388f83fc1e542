"""A variant under the rules is judged as the same section would be alone, whoever solves it."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import scantling
from scantling.report.verdict import governing

MIDSHIP = Path(__file__).parents[4] / "examples/midship.toml"
CHANGES = [{"Deck": 8}, {"Bottom": 22, "Deck stiffener": "HP 260x11"}, {"Side": {"span_mm": 2000}}]


def test_each_verdict_is_that_of_the_changed_section():
    section = scantling.load_section(MIDSHIP)
    found = section.variants(CHANGES)
    for number, changes in enumerate(CHANGES):
        alone = section.changed(changes).analyse()
        assert found.sagging_knm[number] == alone.sagging.moment_knm
        assert found.governing_checks[number].item == governing(alone.checks).item
        assert found.utilisation[number] == governing(alone.checks).utilisation
        assert found.passes[number] == all(check.passed for check in alone.checks)
    with ThreadPoolExecutor(2) as executor:
        assert section.variants(CHANGES, executor=executor).to_dict() == found.to_dict()
        with pytest.raises(scantling.InputError, match="Variant 3: No member"):
            section.variants([{}, {}, {"Mast": 8}, {"Funnel": 8}], rules=False, executor=executor)

"""A study adds no warning about what the job's other rules read."""

from pathlib import Path

import scantling

MIDSHIP = Path(__file__).parents[3] / "examples/midship.toml"


def test_a_study_does_not_call_a_key_of_the_local_rules_unused():
    job = {"ship": {"length_m": 160, "type": "tanker", "ballast_exchange": "none"}}
    result = scantling.load_section(MIDSHIP, job=job).analyse(wastage=True)
    assert "csr-local" in [each["name"] for each in result.to_dict()["rules"] if each["applied"]]
    assert not [warning for warning in result.warnings if "ballast_exchange" in warning]

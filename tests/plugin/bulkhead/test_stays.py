"""Steel on the deck, in line with a bulkhead, is the hull's."""

from pathlib import Path

import pytest

from scantling import load_bulkhead

HOLD = Path(__file__).parents[3] / "examples/hold.step"


def test_a_bulwark_stay_over_a_bulkhead_does_not_stop_the_solve():
    with_stays, without = (
        load_bulkhead(HOLD, at_mm=26_250, exclude=names).solve(size_mm=500) for names in ([], ["*stay*"])
    )
    assert with_stays.to_dict()["bulkhead"]["attached"] == []
    assert with_stays.fe.max_deflection_mm == pytest.approx(without.fe.max_deflection_mm, rel=0.01)

"""The search for edges that face each other misses none, whichever way they lie."""

import numpy as np

from scantling_geometry.structure.contacts import _opposed
from scantling_geometry.triangles.mesh import unit


def test_opposed_edges_are_those_that_trying_every_pair_finds():
    random = np.random.default_rng(22)
    low, outward = random.uniform(0, 4000, (900, 3)), unit(random.normal(size=(900, 3)))
    outward[:200] = unit(random.integers(-1, 2, (200, 3)).astype(float))
    high = low + random.uniform(0, 2500, low.shape)
    meet = ((low[:, None] <= high) & (low <= high[:, None])).all(axis=2)
    expected = np.nonzero(meet & (outward @ outward.T < -np.cos(np.radians(25))))
    assert len(expected[0]) > 1000
    assert np.array_equal(_opposed(np.stack([low, high], axis=1), outward), expected)

"""The survey's own searches in the plane, against GEOS."""

import numpy as np
import pytest
import shapely

from scantling_geometry.planar.boxes import distances, lengths_within, overlapping


def lines(random, count, longest):
    """On whole numbers, so that many just touch, lie level or have no length."""
    starts = random.integers(-300, 300, (count, 2))
    return np.stack([starts, starts + random.integers(-longest, longest + 1, (count, 2))], 1).astype(float)


@pytest.mark.parametrize(("count", "others"), [(0, 5), (5, 0), (40, 300), (60, 4000), (1500, 2000)])
def test_boxes_meet_as_a_tree_finds(count, others):
    random = np.random.default_rng(count)
    mine, theirs = lines(random, count, 6), lines(random, others, 40)
    expected = shapely.STRtree(shapely.linestrings(theirs)).query(shapely.linestrings(mine))
    assert sorted(zip(*overlapping(mine, theirs), strict=True)) == sorted(map(tuple, expected.T))


def test_lengths_in_boxes_and_distances_are_those_of_geos():
    random = np.random.default_rng(1)
    boxes, strokes = np.sort(lines(random, 300, 60), axis=1) + np.array([[0], [1]]), lines(random, 300, 5)
    box, line = overlapping(boxes, strokes)
    boxes, strokes = boxes[box], strokes[line]
    drawn = shapely.linestrings(strokes)
    inside = shapely.intersection(shapely.box(*boxes.reshape(-1, 4).T), drawn)
    assert len(box) > 100
    assert lengths_within(boxes, strokes) == pytest.approx(shapely.length(inside), abs=1e-9)
    assert distances(boxes[:, 0], strokes) == pytest.approx(
        shapely.distance(shapely.points(boxes[:, 0]), drawn)
    )

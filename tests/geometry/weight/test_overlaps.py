"""Copies and convex neighbours are shortcuts: each is held to Manifold's union, and to its near miss."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from scipy.spatial.transform import Rotation

from scantling_geometry.triangles import mesh
from scantling_geometry.triangles.bodies import body_of
from scantling_geometry.weight.steel import weigh
from support.steel_parts import fused, model_of, slab, swept, tee

TONNES = 7.85e-9


def moved(part, *by):
    return replace(part, vertices=part.vertices + by)


def assert_weighs_as_its_union(parts):
    steel, union = weigh(model_of(*parts), half=False), fused(parts)
    assert steel.mass_t == pytest.approx(mesh.volume(union) * TONNES, rel=1e-9)
    assert steel.centre_m == pytest.approx(mesh.centroid(union) / 1000, abs=1e-8)
    stations, body = np.linspace(*steel.ends_m, 8), body_of(union.vertices, union.triangles)
    forward = [body.trim_by_plane((1, 0, 0), 1000 * x).volume() * TONNES for x in stations]
    assert steel.between(stations)[:, 0] == pytest.approx(-np.diff(forward), abs=1e-8 * steel.mass_t)


@pytest.mark.parametrize("seed", range(6))
def test_plates_tees_and_holed_plates_at_any_angle(seed):
    random, parts = np.random.default_rng(seed), []
    outlines = [shapely.box(-300, -6, 300, 6), shapely.box(-200, -200, 200, 200), tee(250, 12, 100, 15)]
    outlines.append(outlines[1] - shapely.Point(0, 0).buffer(90, 3))
    for _ in range(14):
        part = swept(outlines[random.integers(4)], 0, random.choice([12, 200, 900]))
        turned = replace(part, vertices=Rotation.random(random_state=random).apply(part.vertices))
        parts.append(moved(turned, *random.uniform(0, 700, 3)))
    assert_weighs_as_its_union(parts)


@pytest.mark.parametrize("seed", range(6))
def test_faces_that_lie_in_one_sloping_plane(seed):
    random = np.random.default_rng(seed)
    lows = random.integers(0, 8, (12, 3))
    parts = [slab(100.0 * low, 100.0 * (low + random.integers(1, 5, 3))) for low in lows]
    shear = np.eye(3) + np.triu(random.uniform(-0.3, 0.3, (3, 3)), 1)
    assert_weighs_as_its_union([replace(part, vertices=part.vertices @ shear) for part in parts])


def test_a_bar_through_a_manhole_or_a_slot_shares_nothing():
    floor = swept(shapely.box(-2000, 0, 2000, 2000) - shapely.Point(0, 1000).buffer(400), 500, 520)
    slotted = swept(shapely.box(-2000, 0, 2000, 2000) - shapely.box(950, 0, 1050, 300), 1500, 1520)
    bars = [slab((0, y - 5, z), (2000, y + 5, z + 200)) for y, z in ((0, 900), (1000, 0), (-1000, 0))]
    overlaps = [part.overlap_t for part in weigh(model_of(floor, slotted, *bars), half=False).parts]
    assert np.divide(overlaps, TONNES) == pytest.approx([0, 0, 4e4, 4e4, 8e4])


def test_many_parts_that_share_the_same_steel():
    assert_weighs_as_its_union([slab((n, -n, 0), (1000 + 3 * n, 500, 10 + n)) for n in range(7)])


def bays(count):
    bay = [slab((0, -5, 0), (1000, 5, 200)), slab((490, -1000, 0), (510, 1000, 1000))]
    return [moved(part, 1000.0 * number, 0, 0) for number in range(count) for part in bay]


def test_a_part_that_is_almost_a_copy_has_its_own_mass():
    parts = bays(4)
    parts[4] = moved(slab((0, -5, 0), (1000, 5.001, 200)), 2000, 0, 0)
    masses = [part.mass_t / TONNES for part in weigh(model_of(*parts), half=False).parts[::2]]
    assert masses == pytest.approx([980 * 200 * t for t in (10, 10, 10.001, 10)], rel=1e-9)


def test_a_copy_with_a_neighbour_out_of_place_has_its_own_overlap():
    parts = bays(4)
    parts[5] = moved(parts[5], 0, 0, 0.01)
    overlaps = [part.overlap_t / TONNES for part in weigh(model_of(*parts), half=False).parts[::2]]
    assert overlaps == pytest.approx([200 * h for h in (200, 200, 199.99, 200)], rel=1e-9)


def test_copies_keep_their_own_densities_and_thicknesses():
    plates = [slab((x, 0, 0), (x + 1000, 1000, 10), density_kg_m3=d) for x, d in ((0, 7850), (1000, 2700))]
    corners = np.array([(0, 0, 500), (1000, 0, 500), (0, 1000, 500.0)])
    sheet = replace(plates[0], vertices=corners, triangles=np.array([[0, 1, 2]]), solid=False)
    sheets = [replace(moved(sheet, x, 0, 0), thickness_mm=t) for x, t in ((0, 8), (1000, 12))]
    steel = weigh(model_of(*plates, *sheets), half=False)
    assert [part.mass_t for part in steel.parts] == pytest.approx([0.0785, 0.027, 0.0314, 0.0471])
    assert steel.between(np.array([0, 1, 2.0]))[:, 0] == pytest.approx([0.1099, 0.0741])

"""A long ship is surveyed only where it may have a bulkhead, and shows the same ones as if it were whole."""

from dataclasses import astuple, replace

import numpy as np
import pytest
import shapely

from scantling_geometry.bulkhead import search
from scantling_geometry.bulkhead.recognise import list_bulkheads, recognise_bulkhead
from scantling_geometry.bulkhead.shadows import Shadows
from scantling_geometry.bulkhead.survey import Survey
from scantling_geometry.bulkhead.weldment import Weldment, between, split
from scantling_geometry.model import Label
from scantling_geometry.structure.options import StructureOptions
from scantling_geometry.weight import halves
from scantling_geometry.weight.steel import weigh
from support.steel_parts import model_of, slab, swept

HALF, DEPTH, BAY, BAYS, WEB = 5000, 6000, 3000, 20, 500


@pytest.fixture(autouse=True)
def in_stretches(monkeypatch):
    for module in (search, halves):
        monkeypatch.setattr(module, "MANY_PARTS", 0)


def wall(x, y=(-HALF, HALF), z=(0, DEPTH)):
    return slab((x - 5, y[0], z[0]), (x + 5, y[1], z[1]))


def ship(*parts, starboard=-HALF):
    """A box with a ring frame in each bay."""
    found = list(parts)
    for aft in range(0, BAYS * BAY, BAY):
        fore, x, across = aft + BAY, aft + BAY / 2, (starboard, HALF)
        found += [slab((aft, starboard, z), (fore, HALF, z + 10)) for z in (-10, DEPTH)]
        found += [slab((aft, y - 5, 0), (fore, y + 5, 200)) for y in (-2000, 2000) if y > starboard]
        found += [wall(x, across, (0, WEB)), wall(x, across, (DEPTH - WEB, DEPTH))]
        for side in (-1, 1) if starboard else (1,):
            shell, web = (sorted((side * HALF, side * y)) for y in (HALF + 10, HALF - WEB))
            found += [slab((aft, shell[0], 0), (fore, shell[1], DEPTH)), wall(x, web, (WEB, DEPTH - WEB))]
    return model_of(*found)


def stepped(x, step):
    shelf = slab((x, -HALF, 2995), (x + step, HALF, 3005))
    return [wall(x, z=(0, 2995)), shelf, wall(x + step, z=(3005, DEPTH))]


def recessed(x, depth):
    """With a trunk from the middle of it, which is too small to be suspected by itself."""
    plating = [wall(x, y) for y in ((-HALF, -800), (800, HALF))]
    plating += [wall(x, (-800, 800), z) for z in ((0, 2000), (3600, DEPTH))]
    trunk = [slab((x, y - 5, 2000), (x + depth, y + 5, 3600)) for y in (-800, 800)]
    trunk += [slab((x, -800, z - 5), (x + depth, 800, z + 5)) for z in (2000, 3600)]
    return [*plating, *trunk, wall(x + depth, (-800, 800), (2000, 3600))]


def house(aft, fore, label=None):
    """So tall that a low bulkhead closes too little of the section under it."""
    sides = [slab((aft, y - 5, DEPTH + 10), (fore, y + 5, 24_000)) for y in (-4900, 4900)]
    parts = [*sides, slab((aft, -4900, 24_000), (fore, 4900, 24_010))]
    return [replace(part, label=label or part.label) for part in parts]


def sloping_pipe():
    rings = shapely.Point(0, 44_000).buffer(100, quad_segs=4) - shapely.Point(0, 44_000).buffer(
        90, quad_segs=4
    )
    pipe = swept(rings, 0, 60_000)
    return replace(pipe, vertices=pipe.vertices + pipe.vertices[:, :1] * (0, 0, 0.02))


LOW = wall(20_300, z=(0, 2000))
CASES = {
    "under a block of cargo": ([wall(20_300), slab((0, -HALF, 6100), (60_000, HALF, 30_000))], [60]),
    "under a timber house": ([LOW, *house(0, 60_000, Label("House", structural=False))], [20]),
    "under a high rail": ([LOW, slab((0, -100, 44_000), (60_000, 100, 44_200))], [20]),
    "under a sloping pipe": ([LOW, sloping_pipe()], [20]),
    "between two houses": ([LOW, *house(3000, 19_000), *house(22_000, 40_000)], [20]),
    "plain": ([wall(12_300), wall(45_300)], [60, 60]),
    "almost a copy": ([wall(12_300), wall(45_300, z=(0, DEPTH - 300))], [60, 57]),
    "stepped": (stepped(20_300, 5000), [60]),
    "recessed": (recessed(20_300, 4600), [60]),
    "just over a quarter of the section": ([wall(20_300, z=(0, 1600))], [16]),
    "just under": ([wall(20_300, z=(0, 1400))], []),
}


@pytest.mark.parametrize("case", CASES)
def test_the_same_bulkheads_are_found(case):
    parts, areas_m2 = CASES[case]
    model = ship(*parts)
    assert bool(search.sightings(model)) == bool(areas_m2)
    found, whole = list_bulkheads(model), Survey.of(model, StructureOptions())
    assert [each.area_m2 for each in found] == pytest.approx(areas_m2, rel=0.01)
    expected = whole.stations() if whole else ()
    assert np.array([*map(astuple, found)]) == pytest.approx(np.array([*map(astuple, expected)]))


@pytest.mark.parametrize("way", [1, -1])
def test_a_tunnel_longer_than_the_neighbourhood_belongs_to_its_bulkhead(way):
    model = ship(*recessed(20_300, 14_000))
    turned = [replace(part, vertices=part.vertices * (way, way, 1)) for part in model.parts]
    assert [each.area_m2 for each in list_bulkheads(model_of(*turned))] == pytest.approx([60], rel=0.01)


def test_ring_frames_are_not_suspected():
    assert Shadows(ship(wall(12_300)).stack).suspects() == [(12_295, 12_305)]


def test_the_only_bulkhead_can_be_meshed_with_more_hull_than_was_surveyed():
    found = recognise_bulkhead(ship(wall(30_300)))
    x = [point[0] for surface in found.in_hull(20_000).surfaces for point in surface.outline]
    assert (min(x), max(x)) == pytest.approx((10_300, 50_300))


def test_a_cut_leaves_the_welds_that_would_be_found_afresh():
    weldment = Survey.of(ship(wall(12_300)), StructureOptions(x_mm=(8000, 16_000))).weldment
    old = [piece for piece in weldment.pieces if abs(piece.frame[3, 2]) > 0.9][:3]
    new = [each for piece in old for side in split(piece, between(np.eye(3)[1], -900, 2500)) for each in side]
    changed = weldment.replacing(old, new)
    fresh = Weldment.of(changed.pieces)
    assert len(new) > len(old)
    for piece in fresh.pieces:
        assert list(changed.touches[piece]) == list(fresh.touches[piece])
        assert changed.lengths(piece) == pytest.approx(fresh.lengths(piece))
        assert changed.free([piece], set(new)) == pytest.approx(fresh.free([piece], set(new)))


def test_a_long_half_is_doubled_and_a_long_whole_is_not():
    whole, half = weigh(ship()), weigh(ship(starboard=0))
    assert not any(part.doubled for part in whole.parts)
    assert half.mass_t == pytest.approx(whole.mass_t)


def test_a_half_that_is_closed_amidships_and_centred_on_the_origin_is_doubled():
    half = ship(slab((24_000, -5, 0), (36_000, 5, DEPTH)), starboard=0)
    centred = model_of(*(replace(part, vertices=part.vertices - (0, HALF / 2, 0)) for part in half.parts))
    assert weigh(centred).mass_t == pytest.approx(weigh(half, half=True).mass_t)

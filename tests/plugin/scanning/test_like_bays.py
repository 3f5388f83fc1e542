"""Bays that are alike share their recognition. Each that is nearly so must get an answer of its own."""

import pickle
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
import shapely

from scantling.job.load import with_options
from scantling.scanning.station import StationReader
from scantling.section.reading import from_cut
from scantling_geometry.model import Label, Model, Part, Region
from scantling_geometry.section.cutting.alike import LikeCuts
from scantling_geometry.section.cutting.cut import Cut
from scantling_geometry.section.cutting.section import Cutter
from scantling_geometry.section.recognition import recognise
from scantling_geometry.section.recognition.memory import Memory
from scantling_solver.smith.collapse import collapse

SPAN, HALF, DEPTH = 2000.0, 4000.0, 5000.0
THIN, GRADED, LONG, SNIPED, UNHELD = 2, 4, 6, 8, 10
ENDS = np.cumsum([0, *(2600 if bay == LONG else SPAN for bay in range(13))])
FACES = np.array(
    [
        *[(0, 1, 3), (0, 3, 2), (4, 6, 7), (4, 7, 5), (0, 4, 5), (0, 5, 1)],
        *[(2, 3, 7), (2, 7, 6), (0, 2, 6), (0, 6, 4), (1, 5, 7), (1, 7, 3)],
    ]
)


def box(name, x, y, z, **label):
    corners = [(a, b, c) for a in x for b in sorted(y) for c in z]
    return Part(np.array(corners, float), FACES, Label(name, **label))


def ship(sides):
    parts = []
    across = (-HALF if -1 in sides else 0, HALF)
    for bay, x in enumerate(pairwise(ENDS)):
        top, grade = DEPTH + (11.9 if bay == THIN else 12), 355.0 if bay == GRADED else None
        parts += [box(f"Deck {bay}", x, across, (DEPTH, top), yield_mpa=grade)]
        parts += [box(f"Bottom {bay}", x, across, (-12, 0))]
        for side in sides:
            parts += [box(f"Side {bay}", x, (side * HALF, side * (HALF + 12)), (-12, DEPTH + 11))]
            for y in side * np.arange(500.3, HALF, 1000):
                own = (x[0] + 40, x[1] - 40) if bay == SNIPED else x
                parts += [box(f"Keel bar {bay}", x, (y - 7, y + 7), (0, 200))]
                parts += [box(f"Deck bar {bay}", own, (y - 7, y + 7), (DEPTH - 200, DEPTH))]
    for number, x in enumerate(ENDS):
        parts += [box("Floor", (x - 5, x + 5), across, (0, 700))] * (number != UNHELD)
        parts += [box("Beam", (x - 5, x + 5), across, (DEPTH - 700, DEPTH))]
    return Model("ship", tuple(parts))


@pytest.fixture(scope="module", params=[(-1, 1), (1,)], ids=["whole", "half"])
def reader(request):
    return StationReader(Cutter(ship(request.param)), with_options(None, "section", yield_mpa=235), None)


def middle(bay):
    return float(ENDS[bay] + ENDS[bay + 1]) / 2


def named(station, start):
    return [member for member in station.members.members if member.part.startswith(start)]


def test_what_is_remembered_is_what_a_fresh_read_gives(reader):
    for x in [*map(middle, range(13)), middle(1) + 333.3]:
        kept, fresh = reader(x), replace(reader, memory=Memory())(x)
        assert (kept.members, kept.notes, kept.properties) == (fresh.members, fresh.notes, fresh.properties)
        assert (kept.hogging_knm, kept.sagging_knm) == (fresh.hogging_knm, fresh.sagging_knm)
        alone = from_cut(reader.cutter.cut(x), reader.cutter.model, reader.job)
        assert kept.sagging_knm == pytest.approx(collapse(alone.elements).sagging.moment_knm, rel=1e-9)


def test_a_bay_that_is_nearly_like_the_others_keeps_its_difference(reader):
    plain, thin, graded, long, sniped, unheld = (
        reader(middle(bay)) for bay in (1, THIN, GRADED, LONG, SNIPED, UNHELD)
    )
    assert {plate.thickness_mm for plate in named(plain, "Deck 1")} == {12}
    assert {plate.thickness_mm for plate in named(thin, f"Deck {THIN}")} == {11.9}
    assert {plate.yield_mpa for plate in named(graded, f"Deck {GRADED}")} == {355}
    assert {bar.span_mm for bar in long.members.stiffeners} == {2600}
    assert {bar.continuous for bar in named(sniped, "Deck bar")} == {False}
    assert {bar.span_mm for bar in named(unheld, "Keel bar")} == {2 * SPAN}
    assert {bar.span_mm for bar in named(unheld, "Deck bar")} == {SPAN}
    assert len({each.sagging_knm for each in (plain, thin, graded, long, sniped)}) == 5


def test_like_bays_are_recognised_once_and_keep_their_own_names(reader, monkeypatch):
    reader, found = replace(reader, memory=Memory()), recognise.find_members
    reader(middle(1))
    calls = []
    monkeypatch.setattr(recognise, "find_members", lambda *a, **k: calls.append(a) or found(*a, **k))
    assert {bar.part for bar in reader(middle(3) + 123.4).members.stiffeners} == {"Keel bar 3", "Deck bar 3"}
    assert not calls
    pickle.loads(pickle.dumps(reader))(middle(3))
    assert calls


def test_cuts_are_alike_only_if_they_have_the_same_corners():
    like = LikeCuts()

    def shape(*bottom):
        drawn = shapely.Polygon([(0, 0), *bottom, (100, 0), (100, 10), (0, 10)])
        return like.as_first(Cut(0.0, (Region(drawn),))).regions[0].polygon

    first = shape((33.3, 1e-13))
    assert shape((70, 0), (80, 0)) is shape() is first
    assert shape((33.3, 1e-5)) is not first


def test_a_worker_takes_the_same_first_cuts_whatever_its_share(reader):
    reader, places = replace(reader, like_cuts=LikeCuts()), [middle(THIN) + step for step in (-271.8, 314.1)]
    reader.look_over(places)
    worker = pickle.loads(pickle.dumps(reader))
    assert worker(places[1]).members == [reader(x) for x in places][1].members

"""The estimate on the real spans, against beam and plate theory."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from scantling_solver.bulkhead.beam_sections import Bay, RibSection, Upstand, beam_section
from scantling_solver.bulkhead.loading import Edges, Water
from scantling_solver.bulkhead.network import HeldLine, Rib, deflect, joined
from scantling_solver.bulkhead.schade import estimate
from scantling_solver.bulkhead.shapes import Line, Placement
from scantling_solver.bulkhead.structure import Wall
from scantling_solver.section.profile import Profile
from scantling_solver.steel import Steel
from support.wall_records import folded, stiffened

E, G, WEIGHT = 206_000, 206_000 / 2.6, 1025 * 9.81e-9
CLAMPED, SIMPLE = Edges(), Edges("simple", "simple", "simple", "simple")
TEE = Profile("tee", 200, 8, 100, 12)


def estimated(plane, head_mm=None, edges=CLAMPED, **more):
    wall = Wall((plane,), **more)
    return estimate(wall, edges, Water(head_mm or wall.height_mm), Steel())


@pytest.mark.parametrize(("clamped", "k"), [(True, 1 / 384), (False, 5 / 384)])
def test_a_cross_of_like_beams_is_two_of_timoshenkos(clamped, k):
    def sections(along):
        return np.tile(RibSection(0, 0, 2e8, 1500), (len(along), 1))

    lines = [Line((-1500, 0), (1500, 0)), Line((0, -1500), (0, 1500))]
    corners = [(-1500, -1500), (1500, -1500), (1500, 1500), (-1500, 1500)]
    network = joined(
        [Rib(line, sections, 1.0, tuple(range(0, 3000, 25))) for line in lines],
        [HeldLine(Line(corners[n - 1], corners[n]), clamped) for n in range(4)],
    )
    bent = deflect(network, lambda at: np.full(len(at), 40.0), lambda at: np.zeros(len(at)), Steel())
    middle, shear = bent.deflections_mm.argmax(), 40 * 3000**2 / (8 * G * 1500)
    assert bent.deflections_mm[middle] == approx(k * 40 * 3000**4 / (E * 2e8) + shear, rel=1e-3)
    assert bent.shear_mm(middle) == approx(shear, rel=1e-3)


def test_a_rectangle_shears_on_five_sixths_of_its_area():
    section = beam_section(Profile("flat", 200, 10), Bay(0, 0, 0.3), (Upstand(0, 200, 10),), None, False)
    assert (section.inertia_mm4, section.shear_area_mm2) == approx((10 * 200**3 / 12, 2000 * 5 / 6), rel=0.01)


@pytest.mark.parametrize(("edges", "k"), [(Edges(), 0.001265), (SIMPLE, 0.004062)])
def test_a_bare_plate(edges, k):
    found = estimated(stiffened(1000, 1000, 10), 200_500, edges)
    assert found.hydrostatic_deflection_mm == approx(k * WEIGHT * 2e5 * 1e12 / (E * 1000 / 10.92), rel=0.02)
    assert found.compared_at_mm == approx((0, 500))


def beam_mm(span, head):
    """Of a clamped tee on 500 × 8, by bending and by shear in its web."""
    areas, heights = np.array([4000, 1504, 1200]), np.array([4, 102, 202])
    inertia = areas @ (heights - areas @ heights / areas.sum()) ** 2 + 8 * 188**3 / 12
    load = WEIGHT * head * 500
    return load * span**4 / (384 * E * inertia), load * span**2 / (8 * G * 200 * 8)


def test_a_row_of_stiffeners_bends_and_shears():
    found = estimated(stiffened(8000, 4000, 8, TEE, 500), 202_000)
    bending, shear = beam_mm(4000, 200_000)
    assert found.deflection_mm == approx(bending, rel=5e-3)
    assert found.hydrostatic_deflection_mm == approx(bending + shear, rel=0.04)
    assert found.shear_share == approx(shear / bending, rel=0.1)


def test_a_flat_halves_the_span():
    plane = replace(stiffened(8000, 8000, 8, TEE, 500), supports=(Line((-4000, 4000), (4000, 4000)),))
    found = estimated(plane, 402_000)
    assert found.hydrostatic_deflection_mm == approx(sum(beam_mm(4000, 400_000)), rel=0.04)
    assert (found.limits, [each.code for each in found.chart_limits]) == ((), ["schade.inner_supports"])


def test_a_raked_plane_is_loaded_by_its_true_depth():
    upright = stiffened(4000, 3000, 8, TEE, 500)
    raked = replace(upright, placement=Placement((0, 0, 900), v=(0.5, 0, math.sqrt(0.75))))
    plumb, sloping = estimated(upright), estimated(raked)
    assert sloping.hydrostatic_deflection_mm == approx(plumb.hydrostatic_deflection_mm * math.sqrt(0.75))
    assert sloping.deflection_mm == approx(plumb.deflection_mm * math.sqrt(0.75))


@pytest.mark.parametrize("direction", ["vertical", "horizontal"])
def test_folds_either_way(direction):
    found = estimated(folded(400, 300, 400, 6000, [(6000, 10)], direction=direction), 500_000, SIMPLE)
    inertia, load = (
        10 * 400**2 * (3 * 400 + 500) / 12,
        WEIGHT * (500_000 - np.mean(found.compared_points_mm, axis=0)[1]) * 700,
    )
    theory = 5 * load * 6000**4 / (384 * E * inertia) + load * 6000**2 / (8 * G * 10 * 400**2 / 500)
    assert found.hydrostatic_deflection_mm == approx(theory, rel=0.02)
    assert found.b.direction == direction


def test_it_names_the_assumption_that_fails():
    plane = stiffened(4000, 3000, 8, TEE, 500)
    stub, *others = plane.members
    stub = replace(stub, spans=(replace(stub.spans[0], ends=("attached", "unsupported")),))
    hatch = ((100, 100), (400, 100), (400, 2900), (100, 2900))
    cases = {
        "schade.curved": estimated(replace(plane, curved=True)),
        "schade.knuckles": estimated(replace(plane, knuckles=(Line((-2000, 3000), (2000, 3000)),))),
        "schade.attached": estimated(plane, attached=("Locker",)),
        "schade.hanging": estimated(replace(plane, members=(stub, *others))),
        "schade.openings": estimated(replace(plane, patch=replace(plane.patch, holes=(hatch,)))),
        "schade.few_folds": estimated(folded(400, 300, 400, 6000, [(6000, 10)], pitches=2)),
    }
    assert {code: [each.code for each in found.limits] for code, found in cases.items()} == {
        code: [code] for code in cases
    }

"""Panel models against closed forms and a model that was built apart from them, and which panels are run."""

import shutil
from dataclasses import replace

import numpy as np
import pytest

from scantling_solver.section.profile import ClosedProfile, Profile
from scantling_solver.smith.elements import Element, ElementGeometry, Elements
from scantling_solver.smith.panel_models.bricks import bricks, residual_stresses
from scantling_solver.smith.panel_models.cells import cross_section
from scantling_solver.smith.panel_models.deck import panel_deck
from scantling_solver.smith.panel_models.grouping import stiffened_panels
from scantling_solver.smith.panel_models.panel import OVERALL, StiffenedPanel
from scantling_solver.smith.panel_models.running import run_panel
from scantling_solver.smith.panel_models.weakest import weakest_curve
from support.smith_sections import table

DECK = StiffenedPanel(Profile("angle", 198, 7, 90, 12), 760, 11.5, 2730, 245, 245, 206_000)
BAR = StiffenedPanel(Profile("flat", 20, 4), 150, 4, 400, 270, 270, 210_000)
PROFILES = (
    DECK.profile,
    Profile("flat", 150, 9.5),
    Profile("tee", 472, 9, 150, 15),
    Profile.bulb(200, 9),
    ClosedProfile("other", 100, 6, 106, 6, 200, 100),
)


@pytest.fixture
def solved(tmp_path):
    if not (program := shutil.which("ccx")):
        pytest.skip("CalculiX is not installed")

    def solve(panel, level, shape):
        deck = panel_deck(panel, level, shape)
        return deck.curve(run_panel(deck.text, program, lambda: False).dat).T

    return solve


def test_a_tankers_deck_agrees_with_a_finer_model_built_apart(solved):
    strains, stresses = solved(DECK, "light", 3)
    assert stresses.max() == pytest.approx(191.4, rel=0.02)
    assert np.interp([1.5, 2], strains, stresses) == pytest.approx([135.0, 117.1], rel=0.07)


def test_a_stocky_welded_panel_is_elastic_then_waits_for_its_welds_then_yields(solved):
    panel = StiffenedPanel(Profile("flat", 100, 20), 200, 20, 600, 245, 245, 206_000)
    strains, stresses = solved(panel, "welded", OVERALL)
    # At the yield strain, a band of 0.15/1.15 of the plating has only just lost its tension.
    at_yield = 1 - 0.15 / 1.15 * 4000 / 6000
    assert np.interp([0.6, 1, 3], strains, stresses) / 245 == pytest.approx([0.6, at_yield, 1], rel=0.02)


def test_a_slender_column_peaks_between_first_yield_and_eulers_stress(solved):
    panel = BAR._replace(spacing_mm=60, span_mm=800)
    area, centre = 320, 80 * 12 / 320
    inertia = 60 * 4**3 / 12 + 240 * centre**2 + 4 * 20**3 / 12 + 80 * (12 - centre) ** 2
    euler = np.pi**2 * 210_000 * inertia / area / 800**2
    # Perry and Robertson, for the bar's tip under a bow of 0.8 mm.
    half = (270 + (1 + 0.8 * (22 - centre) * area / inertia) * euler) / 2
    assert 0.98 * (half - np.sqrt(half**2 - 270 * euler)) < solved(panel, "light", OVERALL)[1].max() < euler


def test_buckled_plating_hides_the_mode_in_which_a_weak_bar_fails(solved):
    panel = BAR._replace(spacing_mm=400)
    assert panel.shapes == (1, OVERALL)
    local, overall = (solved(panel, "light", shape)[1].max() for shape in panel.shapes)
    assert local == pytest.approx(163, rel=0.03)
    assert overall < panel.euler_mpa < local


def test_the_sides_of_a_narrow_field_strengthen_it(solved):
    endless, field = (solved(BAR._replace(bars=bars), "light", OVERALL) for bars in (0, 2))
    assert field[1].max() > 1.1 * endless[1].max()
    assert np.interp(2, *field) > 1.3 * np.interp(2, *endless)


@pytest.mark.parametrize("profile", PROFILES, ids=lambda profile: profile.label)
@pytest.mark.parametrize(("bars", "modelled"), [(0, 1), (1, 1), (3, 3), (4, 2)])
def test_the_mesh_is_one_body_with_the_panels_area_and_balanced_welds(profile, bars, modelled):
    panel = DECK._replace(profile=profile, bars=bars)
    assert panel_deck(panel, "welded", 3).area_mm2 == pytest.approx(modelled * panel.area_mm2, rel=0.005)
    mesh = bricks(panel, OVERALL)
    # Cells that meet face to face in a tree share three of eight nodes; a hat closes one ring.
    cells, rings = len(mesh.section.cells), modelled * profile.closed
    assert mesh.on(0, 0.0).sum() == 8 * cells - 3 * (cells - 1 + rings)
    section = cross_section(panel)
    stresses = residual_stresses(section, panel, 0.15)
    widths = [cell.corners[1][0] - cell.corners[0][0] for cell in section.cells]
    assert stresses.sum(axis=1) @ widths == pytest.approx(0, abs=1e-6)
    assert (stresses.min(), stresses.max()) == pytest.approx((-0.15 * 245, 245))


def test_the_weakest_shape_governs_at_each_strain_and_the_tail_goes_on_falling():
    strains = np.array([0, 1, 2, 2.4, 3])
    first, second = np.array([0, 200, *(150 / np.sqrt(strains[2:] / 2))]), np.array([0, 180, 170, 165, 160])
    curve = np.array(weakest_curve([np.column_stack([strains, each]) for each in (first, second)])).T
    assert np.interp([1, 2, 8], *curve) == pytest.approx([180, 150, 75], rel=0.01)


def test_a_curve_starts_where_its_panel_carries_no_load():
    run = np.array([(0, 0), (0.1, -10), (0.3, 10), (1.2, 100), (3.2, 50)])
    assert np.array(weakest_curve([run])[:3]) == pytest.approx(np.array([(0, 0), (0.1, 10), (1, 100)]))


def deck_of(bars, corners, profile=BAR.profile, spacings=(150,)):
    shapes = [ElementGeometry("stiffener", 270, each, 4, 400, profile, 270) for each in spacings]
    items = [
        Element("bar", y, 600, shapes[0].area_mm2, shapes[i % len(shapes)]) for i, y in enumerate(bars)
    ] + [Element("corner", y, 580, 600, ElementGeometry("corner", 270)) for y in corners]
    return [panel.bars for panel in stiffened_panels(Elements(tuple(items))).values()]


def test_a_field_runs_from_corner_to_corner():
    assert deck_of([150, 300, 450, 750], [0, 600, 900]) == [3, 3, 3, 1]
    assert deck_of([150, 300, 450], [0]) == [0, 0, 0]
    assert deck_of(range(150, 3000, 150), [0, 3000]) == [0] * 19
    assert deck_of([150, 300, 450], [0, 600], Profile("flat", 100, 8)) == [0, 0, 0]


def test_with_no_y_only_a_flat_deck_and_bottom_are_fields():
    girder = table("box-girder-n400")
    assert [panel.bars for panel in stiffened_panels(girder).values()] == [5] * 5 + [0] * 4 + [1]
    cambered = [replace(e, z_mm=e.z_mm - 15) if e.name in ("Deck1", "Deck5") else e for e in girder]
    assert stiffened_panels(replace(girder, items=tuple(cambered)))[2].bars == 0


def test_sizes_that_differ_in_their_last_digits_share_a_panel():
    shapes = [
        ElementGeometry("stiffener", 245, s, t, 2730.2, DECK.profile, 245)
        for s, t in ((759.7, 11.49), (760.4, 11.5))
    ]
    elements = Elements(tuple(Element("bar", 0, 0, shape.area_mm2, shape) for shape in shapes))
    assert set(stiffened_panels(elements).values()) == {DECK}

"""What is read in batches, or made once for many parts, is what each would be alone."""

import gc

import numpy as np
import pytest
import shapely
from pytest import approx
from scipy.interpolate import BSpline, RBFInterpolator

from scantling_geometry.readers.ocx.boxes import boxes_of, overlapping
from scantling_geometry.readers.ocx.curves import all_simplified
from scantling_geometry.readers.ocx.nurbs import SAG_MM, Spline, polylines, refined
from scantling_geometry.readers.ocx.plating.grid import gridded
from scantling_geometry.readers.ocx.plating.heights import HeightField
from scantling_geometry.readers.ocx.solids import volumes
from scantling_geometry.triangles.mesh import volume
from scantling_solver.errors import InputError
from support import ocx_files as ocx
from support.ocx_files import bar, document, extent, line, panel, plate, read, rectangle, said, tag
from support.ocx_ships import ship

FLAT_BAR = ocx.section("FlatBar", Height=100, Width=10)
UP = ocx.inclination((0, 0, 1), (0, 1, 0))


def test_boxes_that_overlap_are_found_as_by_trying_every_pair():
    chance = np.random.default_rng(0)
    first, second = (
        boxes_of(chance.integers(0, 40, (count, 1, 3)) + chance.integers(0, 6, (count, 2, 3)) * 1.0)
        for count in (900, 700)
    )
    meet = ((first[:3, :, None] <= second[3:, None]) & (first[3:, :, None] >= second[:3, None])).all(axis=0)
    assert sorted(np.transpose(overlapping(first, second)).tolist()) == np.argwhere(meet).tolist()


def test_lines_are_simplified_together_as_shapely_simplifies_each():
    chance = np.random.default_rng(0)
    lines = [chance.normal(size=(count, 2)).cumsum(axis=0) for count in (2, 3, 200, 17, 60)]
    for whole, plain in zip(lines, all_simplified(lines, 0.8), strict=True):
        expected = shapely.LineString(whole).simplify(0.8, preserve_topology=False)
        assert plain.tolist() == shapely.get_coordinates(expected).tolist()


def test_splines_are_sampled_together_on_the_curves_that_scipy_draws():
    chance, splines = np.random.default_rng(0), []
    for degree, inner in ((2, []), (3, [1, 1, 1, 2.5]), (3, [0.1]), (5, [1, 2]), (2, [2, 2])):
        knots = np.array([0.0] * (degree + 1) + inner + [3.0] * (degree + 1))
        count = len(knots) - degree - 1
        points = np.column_stack([np.arange(count) * 900, chance.uniform(0, 900, count), np.zeros(count)])
        weights = chance.uniform(0.5, 2, (count, 1))
        splines.append(Spline(degree, knots, np.hstack([points * weights, weights])))
    for spline, points in polylines(splines).items():
        exact = BSpline(spline.knots, spline.controls, spline.degree)(np.linspace(0, 3, 3001))
        exact = exact[:, :2] / exact[:, 3:]
        assert points[[0, -1], :2] == approx(exact[[0, -1]])
        assert shapely.LineString(exact).distance(shapely.points(points)).max() < 0.02
        assert shapely.LineString(points).distance(shapely.points(exact)).max() < 1.5 * SAG_MM


@pytest.mark.parametrize("seed", range(12))
def test_a_gridded_region_has_the_triangles_of_cutting_every_cell(seed):
    """Among the lines are one on a hole's edge, two that snap together and one that may snap either way."""
    chance = np.random.default_rng(seed)
    region = shapely.Point(0, 0).buffer(1000, 1 + seed % 4) - shapely.box(100, 100, 400, 300)
    region -= shapely.Point(chance.uniform(-500, 0, 2)).buffer(chance.choice([4, 150]))
    close = -699.99 if seed % 2 else -650
    us, vs = (np.sort([*chance.uniform(-990, 990, 14), 100, -700, close, 600.125]) for _ in "uv")
    lines = [*([(u, -1001), (u, 1001)] for u in us), *([(-1001, v), (1001, v)] for v in vs)]
    edges = shapely.union_all([region.boundary, shapely.MultiLineString(lines)], grid_size=0.05)
    cells = shapely.get_parts(shapely.polygonize([edges]))
    triangles = shapely.constrained_delaunay_triangles(
        cells[region.contains(shapely.point_on_surface(cells))]
    )
    expected = shapely.get_coordinates(shapely.orient_polygons(triangles)).reshape(-1, 4, 2)[:, :3].tolist()
    # Only lines that snap together may change the order.
    listed = sorted if seed % 2 else list
    assert listed(gridded(region, us, vs).tolist()) == listed(expected)


def test_plates_that_are_nearly_copies_keep_their_own_shapes(tmp_path):
    hole = tag("InnerContour", rectangle(100, 100, 300, 300, 3000))
    plates = (
        plate(rectangle(0, 0, 1000, 500)),
        plate(rectangle(0, 0, 1000, 500, 1000), thickness=9),
        plate(rectangle(0, 0, 1000.01, 500, 2000)),
        plate(rectangle(0, 0, 1000, 500, 3000), hole),
        plate(rectangle(0, 0, 1000, 500, 4000)),
    )
    model = read(tmp_path, document("".join(map(panel, plates))))
    assert list(map(volume, model.parts)) == approx([5e6, 4.5e6, 5.00005e6, 4.6e6, 5e6], rel=1e-9)
    assert [extent(part)[0, 2] for part in model.parts] == [0, 1000, 2000, 3000, 4000]


def test_a_bar_stands_only_on_the_plates_of_its_own_panel(tmp_path):
    trace = line((0, 200, 0), (1000, 200, 0))
    panels = [
        panel(plate(rectangle(0, 0, 1000, 500), thickness=t), bars=bar(trace, UP)) for t in (10, 25, 12)
    ]
    panels.insert(1, panel("", bars=bar(trace, UP)))
    bars = [
        part for part in read(tmp_path, document("".join(panels), FLAT_BAR)).parts if part.label.name == "Bar"
    ]
    assert [extent(part)[0, 2] for part in bars] == approx([10, 0, 25, 12])


def test_an_unreadable_offset_loses_only_the_bar_that_needs_it(tmp_path):
    offset = ocx.sizes(Offset="high")
    bars = [
        bar(line((0, y, 0), (1000, y, 0)), UP, offset, name=f"At {y}") for y in (*range(20, 500, 40), 900)
    ]
    model = read(tmp_path, document(panel(plate(rectangle(0, 0, 1000, 500)), bars="".join(bars)), FLAT_BAR))
    assert len(model.parts) == 13
    assert "'At 900'" in said(model)
    assert "Offset is not readable" in said(model)


@pytest.mark.parametrize("version", ["2.8.6", "3.1.0"])
def test_the_points_of_one_curve_may_be_in_different_units(tmp_path, version):
    corners = ocx.polyline([(0, 0, 0), (4, 0, 0), (4000, 2000, 0), (0, 2000, 0)], closed=True)
    corners = corners.replace('"4 0 0" unit="u2"', '"4 0 0" unit="u1"')
    assert volume(read(tmp_path, document(panel(plate(corners)), version=version)).parts[0]) == approx(8e7)


@pytest.mark.parametrize(
    ("second", "third"), [("4000 0", "0 4000 2000 0"), ("", "4000 0 0&#10;4000 2000 0"), ("4000 0 0", " ")]
)
def test_a_number_that_one_point_lacks_is_not_taken_from_the_next(tmp_path, second, third):
    corners = ocx.polyline([(0, 0, 0), (1, 1, 1), (2, 2, 2), (0, 2000, 0)], closed=True)
    corners = corners.replace('"1 1 1"', f'"{second}"').replace('"2 2 2"', f'"{third}"')
    with pytest.raises(InputError, match="coordinates of its Point3D is not readable"):
        read(tmp_path, document(panel(plate(corners))))
    assert gc.isenabled()


def test_a_hold_is_the_same_alone_and_in_a_longer_ship(tmp_path):
    hold, longer = read(tmp_path, ship(1)), read(tmp_path, ship(2))
    assert len(longer.parts) == 2 * len(hold.parts)
    assert not longer.notes.warnings
    for alone, among in zip(hold.parts, longer.parts, strict=False):
        assert alone.label == among.label
        assert np.array_equal(alone.vertices, among.vertices)
        assert np.array_equal(alone.triangles, among.triangles)


def test_a_height_field_is_the_spline_that_scipy_fits():
    chance, scale = np.random.default_rng(0), np.array([0.3, 1.0]) / 2000
    places = chance.uniform((9e4, -1000), (1e5, 1000), (200, 2))
    heights = 300 * np.sin(places[:, 0] / 3000) * np.cos(places[:, 1] / 700)
    field = HeightField(places * scale, heights)
    us, vs = np.linspace(9e4, 1e5, 31), np.linspace(-1000, 1000, 17)
    nodes = np.stack(np.meshgrid(us, vs, indexing="ij"), axis=-1).reshape(-1, 2)
    expected = RBFInterpolator(places * scale, heights, kernel="cubic", smoothing=1e-7)(nodes * scale)
    assert field.at(nodes * scale) == approx(expected, abs=1e-6)
    assert field.on_grid(us * scale[0], vs * scale[1]).ravel() == approx(expected, abs=1e-6)


def test_a_grid_that_is_refined_line_by_line_lies_on_its_surface_and_follows_it():
    def height(x, y):
        return 400 * np.sin(x / 900) + y**3 / 2e7 + x * y / 9000

    def surface(us, vs):
        x, y = np.meshgrid(us, vs, indexing="ij")
        return np.stack([x, y, height(x, y)], axis=-1)

    us, vs, grid = refined(surface, np.linspace(0, 4000, 5), np.linspace(0, 2000, 3))
    assert np.array_equal(grid, surface(us, vs))
    for middles in ((grid[1:] + grid[:-1]) / 2, (grid[:, 1:] + grid[:, :-1]) / 2):
        assert middles[..., 2] == approx(height(middles[..., 0], middles[..., 1]), abs=1.3 * SAG_MM)


def test_volumes_are_found_together_far_from_the_origin(tmp_path):
    plates = (plate(rectangle(3e5, 0, 3e5 + 1000, width, 3e4), thickness=10) for width in (500, 70, 1200))
    assert volumes(read(tmp_path, document("".join(map(panel, plates)))).parts) == approx([5e6, 7e5, 1.2e7])
    assert volumes([]) == []

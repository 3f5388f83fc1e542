"""NURBS curves and surfaces, sampled as finely as their curvature needs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from xml.etree.ElementTree import Element

import numpy as np

from scantling_geometry.readers.ocx.document import Document, Unbuildable, child, find_all, numbers
from scantling_geometry.readers.ocx.ragged import Ragged, split
from scantling_geometry.readers.ocx.vectors import cross, dot, lengths
from scantling_geometry.triangles.mesh import ROUNDING_MM
from scantling_solver.arrays import Array, Indices

# How far a chord may stand off its curve.
SAG_MM = 0.4
_WARP_MM = 4 * SAG_MM  # A cell's diagonal stands off by a quarter of its warp.
_MOST_HALVINGS = 9
_MOST_NODES, _GROWTH = 250_000, 4  # One more halving multiplies the nodes by up to this.
_HIGHEST_DEGREE = 25
_GREATEST_WEIGHT = 1e301  # More, times a coordinate, would overflow.


def refined(surface: Callable[[Array, Array], Array], us: Array, vs: Array) -> tuple[Array, Array, Array]:
    """The parameters and their grid of points, with intervals halved until every cell is nearly flat."""
    samples = _Samples(surface)
    for _ in range(_MOST_HALVINGS):
        if len(us) * len(vs) > _MOST_NODES / _GROWTH:
            break
        fine_u, fine_v = _with_middles(us), _with_middles(vs)
        fine = samples.at(fine_u, fine_v)
        grid = fine[::2, ::2].copy()
        split_u = _sag(grid[:-1], fine[1::2, ::2], grid[1:]).max(axis=1) > SAG_MM
        split_v = _sag(grid[:, :-1], fine[::2, 1::2], grid[:, 1:]).max(axis=0, initial=0) > SAG_MM
        if not (split_u.any() or split_v.any()):
            along, across = np.diff(grid, axis=0)[:, 1:], np.diff(grid, axis=1)[1:]
            normals = cross(along, across)
            warp = np.abs(dot(np.diff(np.diff(grid, axis=0), axis=1), normals))
            twisted = warp > _WARP_MM * lengths(normals) + ROUNDING_MM
            if not twisted.any():
                return us, vs, grid
            long = lengths(along) > lengths(across)
            split_u, split_v = (twisted & long).any(axis=1), (twisted & ~long).any(axis=0)
        us, vs = np.union1d(us, fine_u[1::2][split_u]), np.union1d(vs, fine_v[1::2][split_v])
    return us, vs, surface(us, vs)


def _with_middles(values: Array) -> Array:
    fine = values.repeat(2)
    return (fine[1:] + fine[:-1]) / 2


class _Samples:
    """A surface on ever finer grids, of which only the new lines are worked out."""

    def __init__(self, surface: Callable[[Array, Array], Array]) -> None:
        self._surface = surface
        self._us, self._vs, self._points = np.empty(0), np.empty(0), np.empty((0, 0, 3))

    def at(self, us: Array, vs: Array) -> Array:
        if self._points.size:
            rows, columns = self._us.searchsorted(us), self._vs.searchsorted(vs)
            new_u, new_v = self._us[rows] != us, self._vs[columns] != vs
            points = self._points.take(rows, 0)
            if new_u.any():
                points[new_u] = self._surface(us[new_u], self._vs)
            points = points.take(columns, 1)
            if new_v.any():
                points[:, new_v] = self._surface(us, vs[new_v])
        else:
            points = self._surface(us, vs)
        self._us, self._vs, self._points = us, vs, points
        return points


@dataclass(frozen=True, eq=False)
class Spline:
    """A curve. `controls` are weighted, and have their weights last."""

    degree: int
    knots: Array
    controls: Array


def nurbs_curve(document: Document, curve: Element) -> Spline | Array:
    """One of the first degree is a polyline already."""
    points = _weighted_points(document, curve)
    degree, knots, rows = _basis(child(curve, "NURBSproperties"), child(curve, "KnotVector"), len(points))
    return _unweighted(points) if degree == 1 else Spline(degree, knots, points.take(rows, 0))


def polylines(splines: Sequence[Spline]) -> dict[Spline, Array]:
    """Points along each curve, with intervals halved until every chord keeps near to it."""
    lines: dict[Spline, Array] = {}
    for degree in {spline.degree for spline in splines}:
        alike = [spline for spline in splines if spline.degree == degree]
        lines.update(zip(alike, _polylines(alike), strict=True))
    return lines


def _polylines(splines: Sequence[Spline]) -> list[Array]:
    basis = _Basis(splines[0].degree, [spline.knots for spline in splines])
    controls = np.concatenate([spline.controls for spline in splines])
    owners, at = basis.start()
    points = _unweighted(basis(at, controls, owners))
    unsettled = np.flatnonzero(owners[1:] == owners[:-1])
    for _ in range(_MOST_HALVINGS):
        unsettled = unsettled[np.bincount(owners)[owners[unsettled]] <= _MOST_NODES / _GROWTH]
        halfway = (at[unsettled + 1] + at[unsettled]) / 2
        middles = _unweighted(basis(halfway, controls, owners[unsettled]))
        halved = _sag(points[unsettled], middles, points[unsettled + 1]) > SAG_MM
        if not halved.any():
            break
        after = unsettled[halved] + 1
        at, owners = np.insert(at, after, halfway[halved]), np.insert(owners, after, owners[after])
        points = np.insert(points, after, middles[halved], axis=0)
        unsettled = ((after + np.arange(len(after)))[:, None] + [-1, 0]).ravel()
    return split(points, owners, len(splines))


def nurbs_surface(document: Document, surface: Element) -> Array:
    points = _weighted_points(document, surface)
    properties = [child(surface, f"{axis}_NURBSproperties") for axis in "UV"]
    rows, columns = (_count(element, "numCtrlPts") for element in properties)
    if rows * columns != len(points):
        raise Unbuildable("its surface has the wrong number of control points")
    # The schema does not say whether u or v runs fastest; the wrong order zigzags across the net.
    net = min(
        (points.reshape(rows, columns, 4), points.reshape(columns, rows, 4).swapaxes(0, 1)),
        key=lambda net: round(sum(lengths(np.diff(_unweighted(net), axis=axis)).sum() for axis in (0, 1))),
    )
    u_degree, u_knots, u_rows = _basis(properties[0], child(surface, "UknotVector"), rows)
    v_degree, v_knots, v_rows = _basis(properties[1], child(surface, "VknotVector"), columns)
    u, v, net = _Basis(u_degree, [u_knots]), _Basis(v_degree, [v_knots]), net[np.ix_(u_rows, v_rows)]

    def grid(us: Array, vs: Array) -> Array:
        return _unweighted(v(vs, u(us, net).swapaxes(0, 1)).swapaxes(0, 1))

    return refined(grid, u.start()[1], v.start()[1])[2]


def _basis(properties: Element, vector: Element, count: int) -> tuple[int, Array, Indices]:
    """The degree, the knots, and the control point of each basis function."""
    degree, knots = _count(properties, "degree"), _knots(vector)
    # CADMATIC gives the knots of a closed surface's repeated points, but not those points.
    surplus = len(knots) - count - degree - 1
    rows = np.arange(count + (surplus if 0 < surplus <= degree else 0)) % count
    count = len(rows)
    if len(knots) == count + degree - 1:
        # The openNURBS form leaves out the outermost knots, which have no effect.
        knots = np.pad(knots, 1, mode="edge")
    complete = count > degree and len(knots) == count + degree + 1 and np.isfinite(knots).all()
    if not (complete and (knots[1:] >= knots[:-1]).all() and knots[degree] < knots[count]):
        raise Unbuildable("the knots of one of its NURBS do not suit the control points")
    return degree, knots, rows


class _Basis:
    """The B-splines of several knot vectors.

    scipy's take one vector at a time, and are slower to import than a block of a ship is to read.
    """

    def __init__(self, degree: int, knots: Sequence[Array]) -> None:
        self._degree, self._knots = degree, Ragged(knots)
        runs = self._knots
        self._low, self._high = runs.values[runs.firsts + degree], runs.values[runs.lasts - degree]
        self._last_spans = runs.find(np.arange(len(knots)), self._high, "left")

    def start(self) -> tuple[Indices, Array]:
        """The owners and parameters of the first samples."""
        knots, owners = self._knots.values, self._knots.owners
        ends = (knots >= self._low[owners]) & (knots <= self._high[owners])
        ends[1:] &= (knots[1:] != knots[:-1]) | (owners[1:] != owners[:-1])
        knots, owners = knots[ends], owners[ends]
        # An S-shaped span passes through its chord's middle, so it is looked at in pieces.
        pieces = min(self._degree, 3)
        spans = np.append(np.where(owners[1:] == owners[:-1], knots[1:] - knots[:-1], 0), 0)
        counts = np.where(spans > 0, pieces, 1)
        span = np.arange(len(knots)).repeat(counts)
        owners = owners[span]
        steps = (np.arange(len(span)) - owners.searchsorted(owners)) / pieces
        return owners, spans[span] * (steps % 1) + knots[span]

    def __call__(self, at: Array, controls: Array, owners: Indices | None = None) -> Array:
        """By the recurrence of Cox and de Boor. The owners' `controls` are end to end."""
        owners = np.zeros(len(at), np.int64) if owners is None else owners
        degree = self._degree
        span = np.minimum(self._knots.find(owners, at), self._last_spans[owners])
        knots = self._knots.values[span + np.arange(1 - degree, degree + 1)[:, None]]
        weights = np.ones((1, len(at)))
        for order in range(1, degree + 1):
            low, high = knots[degree - order : degree], knots[degree : degree + order]
            shares, weights = weights / (high - low), np.zeros((order + 1, len(at)))
            weights[1:] = shares * (at - low)
            weights[:-1] += shares * (high - at)
        first = span - degree - owners * (degree + 1)
        total = np.zeros((len(at), *controls.shape[1:]))
        for step, weight in enumerate(weights):
            total += controls.take(first + step, 0) * weight.reshape(-1, *[1] * (controls.ndim - 1))
        return total


def _knots(vector: Element) -> Array:
    if "value" in vector.attrib:
        return np.array(numbers(vector, "value"))
    return np.array([numbers(knot, "value", 1)[0] for knot in vector])


def _count(element: Element, attribute: str) -> int:
    value = numbers(element, attribute, 1)[0]
    if not 1 <= value <= (_HIGHEST_DEGREE if attribute == "degree" else _MOST_NODES):
        raise Unbuildable(f"the {attribute} of one of its NURBS is {value:g}")
    return int(value)


def _weighted_points(document: Document, nurbs: Element) -> Array:
    controls = find_all(nurbs, "ControlPtList/ControlPoint")
    written = [point.get("weight") for point in controls]
    # Most are the same, so each is read once.
    known = {
        text: numbers(point, "weight", 1)[0] if text else 1.0
        for text, point in dict(zip(written, controls, strict=True)).items()
    }
    if not any(known.values()):  # Zeros for no value.
        known = dict.fromkeys(known, 1.0)
    if not controls or not all(0 < weight < _GREATEST_WEIGHT for weight in known.values()):
        raise Unbuildable("one of its NURBS lacks control points with positive weights")
    weights = np.array([known[text] for text in written])[:, None]
    return np.concatenate([document.points(controls) * weights, weights], axis=1)


def _unweighted(points: Array) -> Array:
    return points[..., :3] / points[..., 3:]


def _sag(start: Array, middle: Array, end: Array) -> Array:
    (x, y, z), (dx, dy, dz) = (middle - start).T, (end - start).T
    area = np.sqrt((y * dz - z * dy) ** 2 + (z * dx - x * dz) ** 2 + (x * dy - y * dx) ** 2)
    length, away = np.sqrt(dx * dx + dy * dy + dz * dz), np.sqrt(x * x + y * y + z * z)
    return np.asarray(np.where(length > ROUNDING_MM, area / np.maximum(length, ROUNDING_MM), away).T)

"""Beams that cross on a membrane, under a load square to it, by the stiffness method.

A node has five freedoms: the deflection, the slopes of the cross-sections along u and v, and the membrane's
movements along u and v. A beam bends and shears as Timoshenko's does. Its centroid lies off the membrane,
which is therefore its flange, with whatever breadth shear lag leaves it. A beam's own flange has two
more freedoms at each node: it moves sideways on its web, and turns.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.linalg import splu
from scipy.spatial import Delaunay, KDTree

from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.bulkhead.shapes import Line
from scantling_solver.graph import components, groups
from scantling_solver.steel import Steel

FREEDOMS = 5
# Points this close are one node, and a beam that ends this short of another line still meets it.
SAME_MM, REACH_MM = 1.0, 5.0
# Of a freedom's own stiffness: the springs that stop a loose beam from sliding, and that hold an edge.
SOFT, STIFF = 1e-12, 1e4
# A value for each row of an array of places.
Field = Callable[[Array], Array]


@dataclass(frozen=True)
class Rib:
    """A straight beam. `sections` gives a row of `RibSection` for each distance along it.

    It takes the pressure on `loaded_mm` of breadth, and has nodes at `stations` and where it is crossed.
    """

    line: Line
    sections: Field
    loaded_mm: float = 0.0
    stations: tuple[float, ...] = ()


@dataclass(frozen=True)
class HeldLine:
    """A line that neither deflects nor stretches. A `clamped` one does not turn or draw in either."""

    line: Line
    clamped: bool = False


@dataclass(frozen=True, eq=False)
class Network:
    """Elements run between `ends`, and each is part of the `rib` of that number."""

    nodes: Array
    ends: Indices
    rib: Indices
    lengths_mm: Array
    tangents: Array
    sections: Array
    loaded_mm: Array
    holds: tuple[HeldLine, ...]


@dataclass(frozen=True, eq=False)
class DeflectedNetwork:
    """`shear_mm` gives the part of a node's deflection that is due to shear in the beams."""

    deflections_mm: Array
    shear_mm: Callable[[int], float]


def joined(ribs: Sequence[Rib], holds: Sequence[HeldLine]) -> Network:
    lines = [each.line for each in ribs] + [each.line for each in holds]
    starts, tangents = np.array([line.start for line in lines]), np.array([line.tangent for line in lines])
    others = starts, tangents, np.array([line.length_mm for line in lines])
    stations = [np.sort([0, r.line.length_mm, *r.stations, *_crossings(r.line, *others)]) for r in ribs]
    owner, along = np.repeat(np.arange(len(ribs)), [len(at) for at in stations]), np.concatenate(stations)
    points = starts[owner] + along[:, None] * tangents[owner]
    node = components(len(points), KDTree(points).query_pairs(SAME_MM, output_type="ndarray"))
    nodes = np.column_stack([np.bincount(node, each) for each in points.T]) / np.bincount(node)[:, None]
    first = np.flatnonzero((owner[1:] == owner[:-1]) & (node[1:] != node[:-1]))
    rib, middles = owner[first], (along[first] + along[first + 1]) / 2
    return Network(
        nodes,
        np.column_stack([node[first], node[first + 1]]),
        rib,
        along[first + 1] - along[first],
        tangents[rib],
        np.vstack([ribs[rib[own[0]]].sections(middles[own]) for own in groups(rib)]),
        np.array([each.loaded_mm for each in ribs])[rib],
        tuple(holds),
    )


def _crossings(line: Line, starts: Array, tangents: Array, lengths: Array) -> Array:
    """The distances along a line at which others meet it."""
    (du, dv), (u, v) = line.tangent, (starts - line.start).T
    with np.errstate(divide="ignore", invalid="ignore"):
        sine = du * tangents[:, 1] - dv * tangents[:, 0]
        here, there = (u * tangents[:, 1] - v * tangents[:, 0]) / sine, (u * dv - v * du) / sine
    within = (here > -REACH_MM) & (here < line.length_mm + REACH_MM)
    return np.asarray(here[within & (there > -REACH_MM) & (there < lengths + REACH_MM) & (abs(sine) > 1e-3)])


def deflect(network: Network, pressure: Field, thickness: Field, steel: Steel) -> DeflectedNetwork:
    """`thickness` is the membrane's, and zero where there is none."""
    freedoms = _freedoms(network.ends, range(FREEDOMS))
    # The elements of a rib follow one another, so each shares its last pair with the next.
    pairs = np.arange(len(network.rib)) + network.rib
    lateral = FREEDOMS * len(network.nodes) + 2 * pairs[:, None] + np.arange(4)
    count, flanged = int(lateral.max()) + 1, network.sections[:, 6] > 0
    modes, springs = _beam_modes(network, steel)
    stiffness = _assembled(_of_modes(modes, springs), freedoms, count)
    flanges = _of_modes(*_flange_modes(network, flanged, steel))
    stiffness = stiffness + _assembled(flanges, np.hstack([freedoms, lateral])[flanged], count)
    stiffness = stiffness + _assembled(*_membrane(network.nodes, thickness, steel), count)
    own = stiffness.diagonal()
    held, holding = _supports(network, own)
    fixed = np.concatenate([held.ravel(), np.zeros(count - held.size, bool)])
    fixed[lateral[np.repeat(held[network.ends, 1], 2, axis=1)]] = True
    free = np.flatnonzero(~fixed & (own > 0))
    stiffness = (stiffness + holding + sparse.diags(SOFT * own))[free][:, free].tocsc()
    factor = splu(stiffness, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})

    def moved(nodes: Indices, forces: Array) -> Array:
        found = np.zeros(count)
        found[free] = factor.solve(np.bincount(FREEDOMS * nodes, forces, count)[free])
        return found

    loads = pressure(network.nodes[network.ends].mean(axis=1)) * network.loaded_mm * network.lengths_mm
    loaded = moved(network.ends.ravel(), np.repeat(loads / 2, 2))

    def shear_mm(node: int) -> float:
        """By virtual work, with a unit load at the node."""
        unit = moved(np.array([node]), np.ones(1))
        true, virtual = (
            springs[:, 3] * (modes[:, 3] * each[freedoms]).sum(axis=1) for each in (loaded, unit)
        )
        return float(true * virtual @ _shear_flexibilities(network, steel))

    return DeflectedNetwork(loaded[::FREEDOMS], shear_mm)


def _freedoms(nodes: Indices, which: Sequence[int]) -> Indices:
    return np.asarray(FREEDOMS * nodes[..., None] + np.array(which)).reshape(
        len(nodes), nodes.shape[1] * len(which)
    )


def _assembled(matrices: Array, freedoms: Indices, count: int) -> sparse.csc_array:
    rows, columns = np.repeat(freedoms, freedoms.shape[1], axis=1), np.tile(freedoms, freedoms.shape[1])
    return sparse.csc_array((matrices.ravel(), (rows.ravel(), columns.ravel())), shape=(count, count))


def _of_modes(modes: Array, springs: Array) -> Array:
    return np.asarray((modes * springs[..., None]).transpose(0, 2, 1) @ modes)


def _rigidity_mpa(steel: Steel) -> float:
    return steel.modulus_mpa / (2 * (1 + steel.poisson))


def _shear_flexibilities(network: Network, steel: Steel) -> Array:
    return np.asarray(network.lengths_mm / (_rigidity_mpa(steel) * network.sections[:, 3]))


def _beam_modes(network: Network, steel: Steel) -> tuple[Array, Array]:
    """An element's four ways to deform (stretch, twist, even bending and sway), and its stiffness in each."""
    area, offset, inertia, _, torsion = network.sections.T[:5]
    young, length, along = steel.modulus_mpa, network.lengths_mm, network.tangents
    modes = np.zeros((len(length), 4, 2, FREEDOMS))
    for end, sign in enumerate((-1, 1)):
        modes[:, 0, end, 1:] = sign * np.hstack([-offset[:, None] * along, along])
        modes[:, 1, end, 1:3] = sign * along[:, ::-1] * (-1, 1)
        modes[:, 2, end, 1:3] = sign * along
        modes[:, 3, end, :3] = np.column_stack([np.full(len(length), sign), -along * length[:, None] / 2])
    # The membrane's strain is even along an element, so in sway the beam bends about the membrane.
    sway = length**3 / (12 * young * (inertia + area * offset**2)) + _shear_flexibilities(network, steel)
    springs = np.column_stack([young * area, _rigidity_mpa(steel) * torsion, young * inertia, length / sway])
    return modes.reshape(len(length), 4, -1), springs / length[:, None]


def _flange_modes(network: Network, flanged: Mask, steel: Steel) -> tuple[Array, Array]:
    """A flange's even bending and sway, and at each end its movement from where a rigid web would put it."""
    height, sideways, lean, spring = network.sections[flanged].T[5:]
    length, along = network.lengths_mm[flanged], network.tangents[flanged]
    stretch, left = (np.hstack([-height[:, None] * way, way]) for way in (along, along[:, ::-1] * (-1, 1)))
    node, own = np.zeros((len(length), 4, 2, FREEDOMS)), np.zeros((len(length), 4, 2, 2))
    for end, sign in enumerate((-1, 1)):
        own[:, 0, end, 1], node[:, 0, end, 1:] = sign, -sign * lean[:, None] * stretch
        own[:, 1, end, 0], own[:, 1, end, 1] = sign, -length / 2
        own[:, 2 + end, end, 0], node[:, 2 + end, end, 1:] = 1, -left
    webs = (spring * length / 2)[:, None] * np.where(_braced(network)[flanged], STIFF, 1)
    springs = np.column_stack([sideways / length, 12 * sideways / length**3, webs])
    modes = np.concatenate([node.reshape(-1, 4, 2 * FREEDOMS), own.reshape(-1, 4, 4)], axis=2)
    return modes, steel.modulus_mpa * springs


def _braced(network: Network) -> Mask:
    """The ends of elements at which a deeper beam on the same side crosses, and holds the flange."""
    offset = network.sections[:, 1]
    deepest, side = np.zeros((len(network.nodes), 2, 2)), (offset > 0).astype(int)[:, None]
    way = abs(network.tangents).argmax(axis=1)[:, None]
    # Twice the centroid's height is the top of a flat bar.
    tops = np.where(network.sections[:, 5], abs(network.sections[:, 5]), 2 * abs(offset))[:, None]
    np.maximum.at(deepest, (network.ends, side, way), tops)
    return np.asarray(deepest[network.ends, side, 1 - way] >= tops - REACH_MM)


def _membrane(nodes: Array, thickness: Field, steel: Steel) -> tuple[Array, Indices]:
    """Triangles of constant strain between the nodes."""
    triangles = Delaunay(nodes).simplices
    corners = nodes[triangles]
    du, dv = (np.roll(corners, -2, axis=1) - np.roll(corners, -1, axis=1)).transpose(2, 0, 1)
    doubled = abs(du[:, 0] * dv[:, 1] - du[:, 1] * dv[:, 0])
    strains = np.zeros((len(triangles), 3, 3, 2))
    strains[:, 0, :, 0] = strains[:, 2, :, 1] = -dv
    strains[:, 1, :, 1] = strains[:, 2, :, 0] = du
    nu, kept = steel.poisson, doubled > SAME_MM / 2 * np.hypot(du, dv).max(axis=1)
    hooke = steel.modulus_mpa / (1 - nu**2) * np.array([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]])
    strains, scale = (
        strains[kept].reshape(-1, 3, 6),
        thickness(corners[kept].mean(axis=1)) / doubled[kept] / 2,
    )
    matrices = scale[:, None, None] * strains.transpose(0, 2, 1) @ hooke @ strains
    return matrices, _freedoms(triangles[kept], (3, 4))


def _supports(network: Network, own: Array) -> tuple[Mask, sparse.csc_array]:
    """The freedoms that are held, and stiff springs against a slope or a movement along each support."""
    holds, held = network.holds, np.zeros((len(network.nodes), FREEDOMS), bool)
    strings = shapely.linestrings([(hold.line.start, hold.line.end) for hold in holds])
    line, node = shapely.STRtree(shapely.points(network.nodes)).query(strings, "dwithin", SAME_MM)
    held[node, 0] = True
    held[node[np.array([hold.clamped for hold in holds])[line]]] = True
    # A curved edge has many short sides, and the first that a node lies on stands for them.
    node, first = np.unique(node, return_index=True)
    along = np.tile(np.array([hold.line.tangent for hold in holds])[line[first]], (2, 1))
    pairs = np.vstack([_freedoms(node[:, None], which) for which in ((1, 2), (3, 4))])
    matrices = STIFF * own[pairs].max(axis=1)[:, None, None] * along[:, :, None] * along[:, None, :]
    return held, _assembled(matrices, pairs, len(own))

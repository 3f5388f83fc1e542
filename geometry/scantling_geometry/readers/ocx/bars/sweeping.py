"""Cross-sections swept along their paths into closed solids, many bars at a time."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, groupby

import numpy as np

from scantling_geometry.model import DeclaredBar, Label, Part
from scantling_geometry.readers.ocx.bars.path import BarPath, BarPaths
from scantling_geometry.readers.ocx.bars.seating import Seating, lifts
from scantling_geometry.readers.ocx.bars.walls import BarWalls
from scantling_geometry.readers.ocx.document import Unbuildable
from scantling_geometry.readers.ocx.ragged import Ragged, split
from scantling_geometry.readers.ocx.solids import stacked
from scantling_geometry.triangles.mesh import ROUNDING_MM
from scantling_solver.arrays import Array, Indices
from scantling_solver.section.profile import Profile

_CLEAR_OF_MITRE_MM = 20.0
_BATCH_MM = 2e6  # The rays that seat more bars than this would not fit the processor's cache.


@dataclass(frozen=True, eq=False)
class Placed:
    """A cross-section about its trace line, as points (u, v), triangles and outer edges."""

    points: Array
    faces: Indices
    edges: Indices
    walls: BarWalls
    web_u: float
    offset_v: float


@dataclass(frozen=True, eq=False)
class Sweep:
    """`distances` along the path need a cross-section.

    A bar that meets no plate of its `seat` is raised by its `offset`, and only then need that be readable.
    """

    section: Placed
    path: BarPath
    distances: list[float]
    seat: Seating | None
    offset: float | Unbuildable
    label: Label
    profile: Profile | None
    sniped: tuple[bool, bool]


def swept(sweeps: Sequence[Sweep]) -> dict[Sweep, Part | Unbuildable]:
    solids: dict[Sweep, Part | Unbuildable] = {}
    reached = accumulate(sweep.distances[-1] for sweep in sweeps)
    for _, batch in groupby(zip(reached, sweeps, strict=True), lambda pair: pair[0] // _BATCH_MM):
        solids |= _swept([sweep for _, sweep in batch])
    return solids


def _swept(sweeps: Sequence[Sweep]) -> dict[Sweep, Part | Unbuildable]:
    paths = BarPaths([sweep.path for sweep in sweeps])
    seated, raised = _seated(sweeps, paths), []
    solids: dict[Sweep, Part | Unbuildable] = {}
    for sweep in sweeps:
        if sweep not in seated and isinstance(sweep.offset, Unbuildable):
            solids[sweep] = sweep.offset
        offset = 0.0 if isinstance(sweep.offset, Unbuildable) else sweep.offset
        raised.append(seated[sweep] if sweep in seated else np.array([[sweep.distances[0], offset]]))
    places = Ragged([_stations(sweep, rows) for sweep, rows in zip(sweeps, raised, strict=True)])
    owners, distances = places.owners, places.values
    heights = Ragged([rows[:, 0] for rows in raised]).interpolated(
        np.concatenate(raised)[:, 1:], owners, distances
    )
    frames = np.concatenate([*paths.frames(owners, distances), heights], axis=1)[:, None]

    @cache
    def triangles(section: Placed, layers: int) -> Indices:
        return stacked(layers, section.points, section.faces, section.edges)

    for sweep, frame in zip(sweeps, split(frames, owners, len(sweeps)), strict=True):
        flat, walls = sweep.section.points, sweep.section.walls
        points, flanges, webs, lift = frame[..., :3], frame[..., 3:6], frame[..., 6:9], frame[..., 9:]
        vertices = (points + flat[:, :1] * flanges + (flat[:, 1:] + lift) * webs).reshape(-1, 3)
        faces = triangles(sweep.section, len(frame))[:, :: int(sweep.path.hand)].copy()
        declared = DeclaredBar(flat, walls.webs, walls.flanges, sweep.profile, sweep.sniped, walls.idealised)
        solids.setdefault(sweep, Part(vertices, faces, sweep.label, declared=declared))
    return solids


def _seated(sweeps: Sequence[Sweep], paths: BarPaths) -> dict[Sweep, Array]:
    """Rows of distance and height for the bars that stand on plates."""
    seats = {number: sweep.seat for number, sweep in enumerate(sweeps) if sweep.seat and sweep.seat.plates}
    if not seats:
        return {}
    numbers, standing = np.array(list(seats)), [sweeps[number] for number in seats]
    web_u = np.array([[sweep.section.web_u] for sweep in standing])

    def rays(bars: Indices, at: Array) -> tuple[Array, Array]:
        points, flanges, webs = paths.frames(numbers[bars], at)
        return points + web_u[bars] * flanges, webs

    found = lifts(list(seats.values()), rays, [np.array(sweep.distances) for sweep in standing])
    for sweep, rows in zip(standing, found, strict=True):
        if sweep.section.offset_v:
            # The exporter has already raised the bar, perhaps by the plate's thickness.
            rows[:, 1] = np.maximum(rows[:, 1] - sweep.section.offset_v, 0)
    return {sweep: rows for sweep, rows in zip(standing, found, strict=True) if len(rows)}


def _stations(sweep: Sweep, raised: Array) -> Array:
    """The distances at which the solid has a cross-section."""
    distances, corners = np.array(sorted({*sweep.distances, *raised[:, 0].tolist()})), sweep.path.corners
    if len(corners) == 2:
        return distances
    # A square section just beside a corner would poke through the mitred one.
    gaps = np.abs(distances[:, None] - corners[1:-1]).min(axis=1)
    crowded = (gaps > ROUNDING_MM) & (gaps < _CLEAR_OF_MITRE_MM)
    crowded[[0, -1]] = False
    return np.asarray(distances[~crowded])

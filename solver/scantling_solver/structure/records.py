"""The records of a `ShipStructure`, in mm, with x forward, y to port and z up.

What a maker of a structure promises, and a mesher may rely on:

- Every member is one or more `Surface`s: a plane polygon with holes, or one smooth curved patch.
- Surfaces that are welded really meet. An edge of one lies on the other or on its edge, or the two cross,
  within `MEETING_MM`; where either is curved, within `CURVED_MEETING_MM`, because each has its own chords.
  They do not share vertices, and an edge may end anywhere along another. Each such meeting is a `Joint`.
- Plates that are butted or lapped lie in one plane, and no two surfaces cover the same area.
- Whatever was simplified, left out or not joined is a `Remark`. There may be several loose pieces.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from scantling_solver.arrays import Array, Indices
from scantling_solver.facets import area_vectors
from scantling_solver.graph import components
from scantling_solver.notes import Notes
from scantling_solver.section.profile import Profile
from scantling_solver.steel import MILD_STEEL_YIELD_MPA, STEEL_DENSITY_KG_M3, STEEL_MODULUS_MPA, STEEL_POISSON

MEETING_MM = 0.5
CURVED_MEETING_MM = 3.0
M3_PER_MM3 = 1e-9

Position = tuple[float, float, float]
PlateRole = Literal["shell", "deck", "bulkhead", "web", "flange", "bracket", "plating"]
"""`web` is a floor, girder or web frame, and `flange` its face plate. `plating` is any other plate."""
BarEnd = Literal["continuous", "clipped", "bracketed", "sniped", "free"]
"""`continuous` runs on into another bar or out of the selection; `clipped` is welded to what it ends on."""
JointKind = Literal["tee", "butt", "crossing"]
RemarkAction = Literal["simplified", "left_out", "not_joined"]


@dataclass(frozen=True)
class Metal:
    """A member's material."""

    yield_mpa: float = MILD_STEEL_YIELD_MPA
    modulus_mpa: float = STEEL_MODULUS_MPA
    density_kg_m3: float = STEEL_DENSITY_KG_M3
    poisson: float = STEEL_POISSON
    name: str = ""


@dataclass(frozen=True, eq=False)
class Surface:
    """A mid-surface of one thickness.

    `rings` are its boundary loops, each of shape (n, 3) with no point repeated: the outline, anticlockwise
    about the normal, then the openings. A plane surface has nothing else. A curved one also has `vertices`
    and `triangles`, wound alike and with no knuckle among them, and the points of its rings are among those
    vertices. A flange that stands for a `bulb` has its area. `part` is the one that it was made from.
    """

    rings: tuple[Array, ...]
    thickness_mm: float
    vertices: Array | None = None
    triangles: Indices | None = None
    bulb: bool = False
    part: int | None = None

    @property
    def curved(self) -> bool:
        return self.triangles is not None

    @cached_property
    def normal(self) -> Array:
        """The unit normal; of a curved surface, the mean one."""
        vector = ring_area(self.rings[0])
        return np.asarray(vector / max(float(np.linalg.norm(vector)), 1e-300))

    @cached_property
    def area_mm2(self) -> float:
        if self.vertices is not None and self.triangles is not None:
            return float(np.linalg.norm(area_vectors(self.vertices, self.triangles), axis=1).sum())
        outline, *holes = (float(np.linalg.norm(ring_area(ring))) for ring in self.rings)
        return outline - sum(holes)

    @property
    def points(self) -> Array:
        """All that define it, for finding its extent."""
        return self.rings[0] if self.vertices is None else self.vertices


def ring_area(ring: Array) -> Array:
    """Area times unit normal of a loop in space, or of each of a stack of loops."""
    spokes = ring - ring[..., :1, :]
    products = spokes[..., :-1, :].swapaxes(-1, -2) @ spokes[..., 1:, :]
    return np.asarray((products - products.swapaxes(-1, -2))[..., (1, 2, 0), (2, 0, 1)] / 2)


@dataclass(frozen=True, eq=False)
class PlateMember:
    """A plate, bracket or face plate. `parts` are positions in the model's parts, from zero."""

    id: int
    name: str
    surface: Surface
    material: Metal
    role: PlateRole = "plating"
    parts: tuple[int, ...] = ()

    @property
    def thickness_mm(self) -> float:
        return self.surface.thickness_mm

    @property
    def surfaces(self) -> tuple[Surface, ...]:
        return (self.surface,)

    @property
    def mass_kg(self) -> float:
        return _mass_kg(self.surfaces, self.material)


@dataclass(frozen=True, eq=False)
class Bar:
    """A stiffener, both as an offset beam and as the mid-surfaces `webs` and `flanges`.

    `trace`, of shape (n, 3), is where the web meets the mid-surface of the `plating` (ids), and
    `web_directions` are unit vectors from each of its points towards the flange. The `profile` is as rolled:
    it starts `root_mm` from the trace, at the plating's face. An angle's or bulb's flange points along
    tangent × web direction if `flange_side` is 1, and against it if −1. `ends` are at the first and the last
    point.
    """

    id: int
    name: str
    plating: tuple[int, ...]
    trace: Array
    web_directions: Array
    profile: Profile
    ends: tuple[BarEnd, BarEnd]
    material: Metal
    webs: tuple[Surface, ...]
    flanges: tuple[Surface, ...] = ()
    root_mm: float = 0.0
    flange_side: int = 1
    parts: tuple[int, ...] = ()

    @property
    def surfaces(self) -> tuple[Surface, ...]:
        return self.webs + self.flanges

    @property
    def length_mm(self) -> float:
        return float(np.linalg.norm(np.diff(self.trace, axis=0), axis=1).sum())

    @property
    def mass_kg(self) -> float:
        return _mass_kg(self.surfaces, self.material)


def _mass_kg(surfaces: tuple[Surface, ...], material: Metal) -> float:
    return sum(each.area_mm2 * each.thickness_mm for each in surfaces) * material.density_kg_m3 * M3_PER_MM3


@dataclass(frozen=True, eq=False)
class Joint:
    """Where two surfaces meet: `members` are ids, and `surfaces` positions in each member's `surfaces`.

    In a `tee` the first ends on the second. `segments`, of shape (n, 2, 3), are the stretches of the weld, in
    no order. `gap_mm` is the clear gap between the parts that was closed. A bar's web and flange have a joint
    too.
    """

    members: tuple[int, int]
    surfaces: tuple[int, int]
    kind: JointKind
    segments: Array
    gap_mm: float = 0.0


@dataclass(frozen=True)
class Remark:
    """One thing that was simplified, left out or not joined.

    `reason` is a code, which the plugin words as `structure.<reason>`. `mass_kg` is the steel concerned, and
    `size_mm` the gap, the shift or the width of the opening.
    """

    action: RemarkAction
    reason: str
    name: str
    position_mm: Position
    mass_kg: float = 0.0
    size_mm: float = 0.0
    parts: tuple[int, ...] = ()


@dataclass(frozen=True)
class PartAudit:
    """A selected part's mass as drawn, with its mirror image, and that of the surfaces made from it."""

    part: int
    name: str
    drawn_kg: float
    modelled_kg: float


@dataclass(frozen=True, eq=False)
class ShipStructure:
    """A member's id is its position in `members`: the plating first, then the bars. Names may repeat."""

    plating: tuple[PlateMember, ...]
    bars: tuple[Bar, ...] = ()
    joints: tuple[Joint, ...] = ()
    remarks: tuple[Remark, ...] = ()
    audit: tuple[PartAudit, ...] = ()
    notes: Notes = field(default_factory=Notes)

    @cached_property
    def members(self) -> tuple[PlateMember | Bar, ...]:
        return (*self.plating, *self.bars)

    @property
    def mass_kg(self) -> float:
        return sum(member.mass_kg for member in self.members)

    @property
    def bounds(self) -> Array:
        """The lowest and the highest corner, shape (2, 3)."""
        points = np.vstack([surface.points for member in self.members for surface in member.surfaces])
        return np.array([points.min(axis=0), points.max(axis=0)])

    def pieces(self) -> Indices:
        """For each member, the number of the welded piece that it belongs to."""
        return components(len(self.members), np.array([joint.members for joint in self.joints], np.int64))

"""Plate panels: the plating between stiffeners, junctions, knuckles and free edges."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from scantling_solver.errors import InputError
from scantling_solver.section.bends import KNUCKLE_RAD, Reach, bilges, knuckles
from scantling_solver.section.members import Plate, Point, Section, Stiffener
from scantling_solver.section.plating import (
    Approaches,
    Foot,
    Plating,
    mean_plating,
    piece_of,
    stretch,
    turn_rad,
    turned,
)

# A square panel counts as longitudinally stiffened, even when it is drawn a little wide.
TRANSVERSE_ASPECT = 1.05
# A root stays where it is as its plate is thinned, so this is room for half of the thickest plate.
GREATEST_ROOT_GAP_MM = 275.0


@dataclass(frozen=True, eq=False)
class PanelEnd:
    """Where panels end. A `corner` is a junction, a knuckle over 30° or the end of a bilge.

    A hat, trough or box is among the `stiffeners` of two supports, one for each leg.
    """

    point: Point
    corner: bool
    stiffeners: tuple[Stiffener, ...] = ()

    @property
    def free(self) -> bool:
        return not self.corner and not self.stiffeners


@dataclass(frozen=True, eq=False)
class Panel:
    """`pieces` run from the first of `ends` to the second, one for each strake crossed.

    `plates` says which of the section's plates each is cut from.
    """

    name: str
    pieces: tuple[Plate, ...]
    ends: tuple[PanelEnd, PanelEnd]
    bilge: bool
    plating: Plating
    span_mm: float
    plates: tuple[int, ...]

    @property
    def path(self) -> tuple[Point, ...]:
        return (self.pieces[0].path[0], *(point for piece in self.pieces for point in piece.path[1:]))

    @property
    def width_mm(self) -> float:
        return self.plating.width_mm

    @property
    def thickness_mm(self) -> float:
        return self.plating.thickness_mm

    @property
    def yield_mpa(self) -> float:
        return self.plating.yield_mpa

    @property
    def members(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(piece.name for piece in self.pieces))

    @property
    def transverse(self) -> bool:
        return self.width_mm > TRANSVERSE_ASPECT * self.span_mm

    @property
    def free_edges(self) -> int:
        return self.ends[0].free + self.ends[1].free

    def reversed(self) -> Panel:
        pieces, ends = tuple(map(turned, self.pieces[::-1])), self.ends[::-1]
        return Panel(self.name, pieces, ends, self.bilge, self.plating, self.span_mm, self.plates[::-1])

    def resized(self, plates: Sequence[Plate]) -> Panel:
        """The same panel, of a section whose plates have been given other scantlings."""
        pieces = tuple(map(piece_of, [plates[index] for index in self.plates], self.pieces))
        return _panel(self.name, pieces, self.ends, self.bilge, self.plates)


def _panel(
    name: str,
    pieces: tuple[Plate, ...],
    ends: tuple[PanelEnd, PanelEnd],
    bilge: bool,
    plates: tuple[int, ...],
) -> Panel:
    span = max([piece.span_mm for piece in pieces])
    return Panel(name, pieces, ends, bilge, mean_plating(pieces), span, plates)


class _Arm(NamedTuple):
    """A piece of plate with no support inside it, seen from one of its ends: its last if `backwards`."""

    number: int
    piece: Plate
    bilge: bool
    plate: int
    backwards: bool = False

    @property
    def onward(self) -> Point:
        return self.piece.path[-2 if self.backwards else 1]

    @property
    def far_end(self) -> Point:
        return self.piece.path[0 if self.backwards else -1]


class Cuts:
    """Where each plate is cut: at its knuckles, at the ends of these `bends` and at the stiffeners' webs."""

    def __init__(self, section: Section, bends: Mapping[int, list[Reach]]) -> None:
        self.section, self.bends = section, bends
        webs, self._approaches = _webs(section)
        self._segments, _ = self._approaches.nearest(section.plates)
        self._carried: list[list[tuple[float, int]]] = [[] for _ in section.plates]
        for bar, foot in zip(webs, _feet(section, webs, self._approaches, GREATEST_ROOT_GAP_MM), strict=True):
            self._carried[foot.plate].append((foot.along_mm, bar))
        self._fixed = [_fixed_marks(plate, bends.get(i, [])) for i, plate in enumerate(section.plates)]
        self.stations = [self._stations(section, index) for index in range(len(section.plates))]

    def hold_for(self, resized: Section, plates: Set[int], stiffeners: Set[int]) -> bool:
        """Whether the section is cut in the same places when these members have other thicknesses."""
        segments, gaps = self._approaches.nearest(resized.plates)
        if (segments != self._segments).any() or (gaps > GREATEST_ROOT_GAP_MM).any():
            return False
        return all(
            self._stations(resized, index) == self.stations[index]
            for index, carried in enumerate(self._carried)
            if index in plates or (stiffeners and any(bar in stiffeners for _, bar in carried))
        )

    def _stations(self, section: Section, index: int) -> dict[float, list[int]]:
        """The stiffeners at each distance along a plate. Webs within a thickness or so share one."""
        fixed, thickness = self._fixed[index], section.plates[index].thickness_mm
        stations: dict[float, list[int]] = {mark: [] for mark in fixed}
        groups: list[list[tuple[float, int]]] = []
        for along, bar in sorted(self._carried[index], key=itemgetter(0)):
            near = thickness + section.stiffeners[bar].profile.web_thickness_mm
            gaps = [abs(mark - along) for mark in fixed]
            if (gap := min(gaps)) <= near:
                stations[fixed[gaps.index(gap)]].append(bar)
            elif groups and along - groups[-1][-1][0] <= near:
                groups[-1].append((along, bar))
            else:
                groups.append([(along, bar)])
        for group in groups:
            stations[(group[0][0] + group[-1][0]) / 2] = [bar for _, bar in group]
        return stations


def panels(section: Section, *, bilges_apart: bool = True) -> tuple[Panel, ...]:
    """Divide all the plating into panels. Panels that meet share one `PanelEnd`."""
    return panels_between(Cuts(section, bilges(section.plates) if bilges_apart else {}))


def panels_between(cuts: Cuts) -> tuple[Panel, ...]:
    arms, standing = _cut_plates(cuts)
    supports = {
        point: support
        for point, meeting in arms.items()
        if (support := _support(point, meeting, tuple(standing.get(point, ()))))
    }
    found: list[Panel] = []
    used: set[int] = set()
    counts: Counter[str] = Counter()
    for start in (*supports, *arms):
        for arm in arms[start]:
            if arm.number in used:
                continue
            # Only a closed ring with nothing on it is reached without a support.
            if start not in supports:
                supports[start] = PanelEnd(start, corner=True)
            run = [arm]
            while (end := run[-1].far_end) not in supports:
                run.append(next(other for other in arms[end] if other.number != run[-1].number))
            numbers, _, _, plates, _ = zip(*run, strict=True)
            pieces = tuple([turned(each.piece) if each.backwards else each.piece for each in run])
            used.update(numbers)
            counts[arm.piece.name] += 1
            name = f"{arm.piece.name} panel {counts[arm.piece.name]}"
            found.append(_panel(name, pieces, (supports[start], supports[end]), arm.bilge, plates))
    return tuple(found)


def sides(all_panels: Iterable[Panel]) -> dict[PanelEnd, list[Panel]]:
    """The panels at each support, each turned so that it starts there."""
    found: dict[PanelEnd, list[Panel]] = defaultdict(list)
    for panel in all_panels:
        found[panel.ends[0]].append(panel)
        found[panel.ends[1]].append(panel.reversed())
    return dict(found)


def standing_on(supports: Iterable[PanelEnd]) -> list[tuple[Stiffener, list[PanelEnd]]]:
    """Each stiffener once, with the support of each of its webs."""
    found: dict[int, tuple[Stiffener, list[PanelEnd]]] = {}
    for support in supports:
        for stiffener in support.stiffeners:
            found.setdefault(id(stiffener), (stiffener, []))[1].append(support)
    return list(found.values())


def outside(stiffener: Stiffener, panel: Panel) -> bool:
    """Whether a panel that starts at a stiffener's web leads away from it, and not in under its crown."""
    if not stiffener.profile.closed:
        return True
    start, onward = panel.pieces[0].path[:2]
    return bool(np.subtract(onward, start) @ np.subtract(start, stiffener.root) > 0)


def footed(section: Section, greatest_gap_mm: float = GREATEST_ROOT_GAP_MM) -> list[tuple[Stiffener, Foot]]:
    """Each stiffener with its foot, once for each of its webs. One that stands on no plate is refused."""
    webs, approaches = _webs(section)
    found = _feet(section, webs, approaches, greatest_gap_mm)
    return [(section.stiffeners[bar], foot) for bar, foot in zip(webs, found, strict=True)]


def _webs(section: Section) -> tuple[list[int], Approaches]:
    """The stiffener of each web, and how near its root is to the plates."""
    webs = [(bar, root) for bar, stiffener in enumerate(section.stiffeners) for root in stiffener.roots]
    roots = np.reshape([root for _, root in webs], (-1, 2))
    return [bar for bar, _ in webs], Approaches(section.plates, roots)


def _feet(
    section: Section, webs: Sequence[int], approaches: Approaches, greatest_gap_mm: float
) -> tuple[Foot, ...]:
    found = approaches.feet(section.plates)
    for bar, foot in zip(webs, found, strict=True):
        if foot.gap_mm > greatest_gap_mm:
            stiffener = section.stiffeners[bar]
            raise InputError(
                f"Stiffener {stiffener.name} at y = {stiffener.y_mm:.0f}, z = {stiffener.z_mm:.0f} mm stands "
                f"on no plate: the nearest, {section.plates[foot.plate].name}, is {foot.gap_mm:.0f} mm away. "
                "Put its root on a plate's face."
            )
    return found


def _cut_plates(cuts: Cuts) -> tuple[dict[Point, list[_Arm]], dict[Point, list[Stiffener]]]:
    """The arms and the stiffeners at each point where a plate is cut."""
    arms: dict[Point, list[_Arm]] = defaultdict(list)
    standing: dict[Point, list[Stiffener]] = defaultdict(list)
    number, stiffeners = 0, cuts.section.stiffeners
    for index, (plate, stations) in enumerate(zip(cuts.section.plates, cuts.stations, strict=True)):
        reaches, marks = cuts.bends.get(index, []), sorted(stations)
        for start, end in pairwise(marks):
            piece = stretch(plate, start, end)
            bilge = bool(reaches) and any(low < (start + end) / 2 < high for low, high in reaches)
            arms[piece.path[0]].append(_Arm(number, piece, bilge, index))
            arms[piece.path[-1]].append(_Arm(number, piece, bilge, index, True))
            standing[piece.path[0]] += [stiffeners[bar] for bar in stations[start]]
            number += 1
        standing[plate.path[-1]] += [stiffeners[bar] for bar in stations[marks[-1]]]
    return arms, standing


def _fixed_marks(plate: Plate, bends: Sequence[Reach]) -> list[float]:
    """The distances at which a plate is cut whatever stands on it."""
    width, inner = plate.width_mm, knuckles(plate) + [mark for reach in bends for mark in reach]
    return [0.0, width, *(mark for mark in inner if 1e-3 < mark < width - 1e-3)]


def _support(point: Point, arms: list[_Arm], stiffeners: tuple[Stiffener, ...]) -> PanelEnd | None:
    """What holds the plating at a point, or None if it is only a seam."""
    if len(arms) != 2:
        return PanelEnd(point, len(arms) > 2, stiffeners)
    first, second = arms
    if abs(turn_rad(first.onward, point, second.onward)) > KNUCKLE_RAD:
        return PanelEnd(point, True, stiffeners)
    if stiffeners:
        return PanelEnd(point, False, stiffeners)
    return PanelEnd(point, True) if first.bilge != second.bilge else None

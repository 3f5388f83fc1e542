"""A section's plate panels as the flat and curved plates of the rule."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from scantling_solver.checks import Check, Inputs, Size
from scantling_solver.rules.closed_form import plates
from scantling_solver.rules.closed_form.methods import BucklingMethod, working
from scantling_solver.rules.closed_form.plates import Capacity, CurvedPlate, FlatPlate
from scantling_solver.rules.closed_form.stresses import Combination, GirderStresses, net_mm, net_profile
from scantling_solver.rules.hull.places import middle
from scantling_solver.rules.hull.survey import Hull
from scantling_solver.section.bends import KNUCKLE_RAD
from scantling_solver.section.curved import GREATEST_RADIUS_RATIO
from scantling_solver.section.members import Plate
from scantling_solver.section.panels import TRANSVERSE_ASPECT, Panel, PanelEnd
from scantling_solver.section.plating import between, turn_rad
from scantling_solver.section.series import plate_size, thickened

# An arc that turns less than this is part of a stiffened bilge, and not a whole one between flat panels.
WHOLE_BILGE_RAD = math.radians(60)
# In thicknesses: a flat this narrow beside a curve does not buckle alone.
STOCKY_FLAT = 20.0
_AT_OPENING_MM = 1.0


class Trial(NamedTuple):
    """One plate under one combination."""

    plate: FlatPlate | CurvedPlate
    combination: Combination
    stress_mpa: float
    psi: float
    shear_mpa: float
    capacity: Capacity

    @property
    def usage(self) -> float:
        return self.capacity.utilisation / self.combination.load.allowed


class _PanelPart(NamedTuple):
    """A plate of the rule, the piece whose thickness it has, and the heights of its edges."""

    plate: FlatPlate | CurvedPlate
    piece: Plate
    heights_mm: tuple[float, float]


@dataclass(frozen=True, eq=False)
class PanelBuckling:
    """`single_side` allows the rule's better support of a bulk carrier's framed side."""

    panel: Panel
    stresses: GirderStresses
    method: BucklingMethod
    combinations: Sequence[Combination]
    single_side: bool = False

    @property
    def hull(self) -> Hull:
        return self.stresses.hull

    @cached_property
    def at_opening(self) -> bool:
        """A manhole frees the edge for a short length only, which the rule's outstand does not describe."""
        edges = [point for gap in self.hull.section.openings for point in (gap.start, gap.end)]
        free = [end.point for end in self.panel.ends if end.free]
        return any(math.dist(point, edge) <= _AT_OPENING_MM for point in free for edge in edges)

    @property
    def outstand(self) -> bool:
        return self.panel.free_edges > 0 and not self.at_opening

    @cached_property
    def trials(self) -> list[Trial]:
        """For each combination. A curved panel need not be weaker than if it were laid flat."""
        factor = sum(self._edge_factor(end) for end in self.panel.ends) / 2
        ways = [way for way in (list(self._flat(self.panel.pieces, factor)), list(self._bent())) if way]
        if len(ways) == len(ways[0]) == 1:
            return [self._try(ways[0][0], each) for each in self.combinations]
        return [
            min((max((self._try(field, each) for field in way), key=_usage) for way in ways), key=_usage)
            for each in self.combinations
        ]

    def _edge_factor(self, end: PanelEnd) -> float:
        t = min(map(_net_mm, self.panel.pieces))
        factors = [plates.edge_factor(net_profile(bar), t) for bar in end.stiffeners if bar.continuous]
        meeting = self.hull.sides[end]
        onward = next(side for side in meeting if side.name == self.panel.name).pieces[0].path[1]
        across = (
            not side.free_edges
            and KNUCKLE_RAD < abs(turn_rad(onward, end.point, side.pieces[0].path[1])) < math.pi - KNUCKLE_RAD
            for side in meeting
        )
        return plates.STIFF_GIRDER if len(meeting) > 2 and any(across) else max(factors, default=1.0)

    def _flat(self, pieces: Sequence[Plate], factor: float) -> Iterator[_PanelPart]:
        width, span = sum(piece.width_mm for piece in pieces), self.panel.span_mm
        heights, e = _heights(pieces), self.hull.section.modulus_of(pieces[0])
        least_yield, thinnest = min(piece.yield_mpa for piece in pieces), min(pieces, key=_net_mm)
        if self.outstand:
            yield _PanelPart(
                FlatPlate("outstand", span, width, _net_mm(thinnest), least_yield, 1.0, e), thinnest, heights
            )
        elif width <= TRANSVERSE_ASPECT * span:
            b, t = plates.width_across_seams((piece.width_mm, _net_mm(piece)) for piece in pieces)
            yield _PanelPart(FlatPlate("longitudinal", span, b, t, least_yield, factor, e), thinnest, heights)
        else:
            framing: plates.Framing = "transverse"
            factor = 1.0
            if self._is_single_side:
                framing, factor, heights = "single side", plates.SINGLE_SIDE[0], (sum(heights) / 2,) * 2
            for piece in {(_net_mm(piece), piece.yield_mpa): piece for piece in pieces}.values():
                r = least_yield if self.method.formulas == "S35" else piece.yield_mpa
                yield _PanelPart(
                    FlatPlate(framing, width, span, _net_mm(piece), r, factor, e), piece, heights
                )

    @property
    def _is_single_side(self) -> bool:
        """Shell with no tank behind it, which runs from one tank to another."""
        hull, name = self.hull, self.panel.name
        if not (self.single_side and hull.place[name] == "side" and hull.cell_sides[name] == 0):
            return False
        return all(any(hull.cell_sides[side.name] for side in hull.sides[end]) for end in self.panel.ends)

    def _bent(self) -> Iterator[_PanelPart]:
        """The panel's arcs and the flats beside them, or nothing if it has no arc that the rule covers."""
        panel = self.panel
        greatest_radius = GREATEST_RADIUS_RATIO * min(map(_net_mm, panel.pieces))
        arcs = [arc for arc in self.hull.curves.arcs(panel) if arc.radius_mm <= greatest_radius]
        if not arcs:
            return
        whole = sum((arc.end_mm - arc.start_mm) / arc.radius_mm for arc in arcs) >= WHOLE_BILGE_RAD
        for arc in arcs:
            if pieces := between(panel.pieces, arc.start_mm, arc.end_mm):
                thinnest, r = min(pieces, key=_net_mm), min(piece.yield_mpa for piece in pieces)
                e, share = self.hull.section.modulus_of(thinnest), arc.bilge_share * whole
                plate = CurvedPlate(arc.radius_mm, panel.span_mm, _net_mm(thinnest), r, share, e)
                yield _PanelPart(plate, thinnest, _heights(pieces))
        marks = [0.0, *(mark for arc in arcs for mark in (arc.start_mm, arc.end_mm)), panel.width_mm]
        for start, end in zip(marks[::2], marks[1::2], strict=True):
            if end - start > STOCKY_FLAT * panel.thickness_mm:
                yield from self._flat(between(panel.pieces, start, end), 1.0)

    def _try(self, field: _PanelPart, combination: Combination) -> Trial:
        plate, piece, heights = field
        least, most = sorted([self.stresses.compression_mpa(piece, z, combination) for z in heights])
        stress, psi = (most, least / most) if most > 1e-6 else (min(least, 0.0), 1.0)
        shear = self.stresses.shear_mpa(self.stresses.flows[self.panel.name].middle, piece, combination)
        if isinstance(plate, CurvedPlate):
            capacity = plate.capacity(stress, shear)
        else:
            capacity = plate.capacity(stress, psi, shear, yield_in_tension=self.method.formulas == "S35")
        return Trial(plate, combination, stress, psi, shear, capacity)

    def check(self) -> Check:
        """Under the combination that governs."""
        trial, method, panel = max(self.trials, key=_usage), self.method, self.panel
        kind, own = _inputs(trial, method)
        load = trial.combination.load
        inputs: Inputs = {"thickness": "net", "panel": panel.name, **load_inputs(trial.combination), **own}
        (y, z), _ = middle(panel.path)
        item = f"plate buckling of {'+'.join(panel.members)} at y {y:z.0f}, z {z:z.0f}"
        return Check(
            *(method.rule, method.clause, item, load.allowed, trial.capacity.utilisation, "", "greatest"),
            inputs=inputs,
            members=panel.members,
            working=working(method, kind, tuple(inputs)),
            unconfirmed=method.unconfirmed + load.unconfirmed,
            size=self._size() if trial.usage > 1 else None,
        )

    def _size(self) -> Size:
        def passes(thickness_mm: float) -> bool:
            thicker = replace(self, panel=thickened(self.panel, thickness_mm))
            return max(map(_usage, thicker.trials)) <= 1

        return plate_size(min(piece.thickness_mm for piece in self.panel.pieces), passes)


def load_inputs(combination: Combination) -> Inputs:
    load = combination.load
    inputs: Inputs = {
        "load": combination.name,
        "moment_knm": load.moment_knm,
        "shear_force_kn": load.shear_kn,
    }
    return inputs | ({"horizontal_moment_knm": load.horizontal_knm} if load.horizontal_knm else {})


def _inputs(trial: Trial, method: BucklingMethod) -> tuple[str, Inputs]:
    """The kind of working, and its figures."""
    plate, capacity = trial.plate, trial.capacity
    inputs: Inputs = {
        "stress_mpa": trial.stress_mpa,
        "shear_mpa": trial.shear_mpa,
        "thickness_mm": plate.t,
        "yield_mpa": plate.yield_mpa,
        "modulus_mpa": plate.modulus_mpa,
        "shear_reduction": capacity.c_shear,
    }
    in_compression = {
        "buckling_factor": capacity.k,
        "slenderness": capacity.slenderness,
        "reduction": capacity.c,
    }
    if isinstance(plate, CurvedPlate):
        inputs |= {"radius_mm": plate.radius, "span_mm": plate.d, **in_compression}
        return "curved", inputs | ({"load_factor": 1 / capacity.utilisation} if capacity.utilisation else {})
    inputs |= {"length_mm": plate.alpha * plate.b, "width_mm": plate.b}
    if trial.stress_mpa <= 0:
        return "tension" if method.formulas == "S35" else "shear", inputs
    inputs |= {"psi": trial.psi, "edge_factor": plate.factor, **in_compression, "exponent": plate.exponent}
    return plate.framing, inputs


def _usage(trial: Trial) -> float:
    return trial.usage


def _net_mm(piece: Plate) -> float:
    return net_mm(piece.thickness_mm, piece.corrosion_mm)


def _heights(pieces: Sequence[Plate]) -> tuple[float, float]:
    heights = [z for piece in pieces for _, z in piece.path]
    return min(heights), max(heights)

"""Hull girder stresses on the section less half its corrosion addition, and sizes less all of it."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from scantling_solver.rules.closed_form.methods import GirderLoad
from scantling_solver.rules.hull.shear_flow import ShearFlow, shear_flow
from scantling_solver.rules.hull.survey import Hull
from scantling_solver.section.altering import altered
from scantling_solver.section.members import Plate, Stiffener
from scantling_solver.section.panels import Panel, PanelEnd
from scantling_solver.section.plating import mean_plating
from scantling_solver.section.profile import Profile
from scantling_solver.section.properties import Properties, properties
from scantling_solver.section.scantlings import net, with_thicknesses

# The greatest moment and the greatest shear force do not come together (S11A.4.4.1).
_COMPANION = 0.7
# A member thinner than its addition keeps this share of its thickness, and fails.
_LEAST_SHARE = 0.01


class Combination(NamedTuple):
    """A load with the shares of its moment and its shear force that act."""

    load: GirderLoad
    bending: float
    shear: float

    @property
    def name(self) -> str:
        return f"{self.load.name}, {_COMPANION:g} of the {'shear force' if self.shear < 1 else 'moment'}"


def combinations(loads: Iterable[GirderLoad]) -> list[Combination]:
    return [Combination(load, *shares) for load in loads for shares in ((1, _COMPANION), (_COMPANION, 1))]


def net_mm(thickness_mm: float, corrosion_mm: float) -> float:
    return max(thickness_mm - corrosion_mm, _LEAST_SHARE * thickness_mm)


def net_profile(stiffener: Stiffener) -> Profile:
    return _less(stiffener.profile, stiffener.corrosion_mm)


@lru_cache(maxsize=256)
def _less(p: Profile, loss: float) -> Profile:
    return with_thicknesses(p, net_mm(p.web_thickness_mm, loss), net_mm(p.flange_thickness_mm, loss))


class PanelFlow(NamedTuple):
    """The size of the shear flow in N/mm for 1 N, at a panel's middle and at each of its ends."""

    middle: float
    ends: dict[PanelEnd, float]


@dataclass(frozen=True, eq=False)
class GirderStresses:
    hull: Hull

    @cached_property
    def _properties(self) -> Properties:
        return properties(net(self.hull.section))

    def compression_mpa(self, member: Plate | Stiffener, z_mm: float, combination: Combination) -> float:
        moment_nmm, found = combination.bending * combination.load.moment_knm * 1e6, self._properties
        ratio = self.hull.section.modular_ratio(member)
        return -ratio * moment_nmm * (z_mm - found.neutral_axis_mm) / found.inertia_mm4

    @staticmethod
    def shear_mpa(flow: float, plate: Plate, combination: Combination) -> float:
        force_n = combination.shear * abs(combination.load.shear_kn) * 1e3
        return flow * force_n / (plate.thickness_mm - plate.corrosion_mm / 2)

    @cached_property
    def flows(self) -> dict[str, PanelFlow]:
        """By the panel's name."""
        flow, found = self._shear_flow(), {}
        length = flow.length_mm
        widths = np.bincount(flow.panel, length)
        before = np.cumsum(length) - length - (np.cumsum(widths) - widths)[flow.panel]
        to_middle = (widths[flow.panel] / 2 - before) / length
        start, middle, end = (
            np.abs(flow.flow(share) * flow.net_ratio).tolist() for share in (0.0, to_middle.clip(0, 1), 1.0)
        )
        bounds = np.searchsorted(flow.panel, np.arange(len(widths) + 1)).tolist()
        passed = np.bincount(flow.panel, to_middle > 1).astype(int).tolist()
        for index, panel in enumerate(self.hull.panels):
            first, last = bounds[index], bounds[index + 1] - 1
            ends = {panel.ends[0]: start[first], panel.ends[1]: end[last]}
            found[panel.name] = PanelFlow(middle[first + passed[index]], ends)
        return found

    def _shear_flow(self) -> ShearFlow:
        """Of the net section, divided into the same panels as the gross one."""
        section, panels = self.hull.section, self.hull.panels
        lean = dict(zip(map(id, section.stiffeners), net(section).stiffeners, strict=True))
        ends = {
            end: altered(end, stiffeners=tuple(lean[id(bar)] for bar in end.stiffeners))
            for end in self.hull.sides
        }

        def thinner(panel: Panel) -> Panel:
            pieces = tuple(altered(p, thickness_mm=p.thickness_mm - p.corrosion_mm / 2) for p in panel.pieces)
            first, second = (ends[end] for end in panel.ends)
            return altered(panel, pieces=pieces, ends=(first, second), plating=mean_plating(pieces))

        return shear_flow([thinner(panel) for panel in panels], section.openings, section.modular_ratio)

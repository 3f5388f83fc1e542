"""A member as a beam: its section at any place, with snipes, tapers and brackets."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from scantling_solver.bulkhead.shapes import Ring
from scantling_solver.section.profile import Profile

WEB_LAYERS = 16


class RibSection(NamedTuple):
    """The area and the inertia are the bare beam's, about its centroid `offset_mm` from the membrane.

    They are those that it has if its flange, `flange_mm` from the membrane, is free to bend sideways.
    `sideways_mm4` is the flange's inertia about the web. `lean_per_mm` is its first moment over that, to the
    left, and so the sideways curvature that a unit strain gives a free one. The web resists as a cantilever,
    with `web_spring` times E for each unit of length.
    """

    area_mm2: float
    offset_mm: float
    inertia_mm4: float
    shear_area_mm2: float
    torsion_mm4: float = 0.0
    flange_mm: float = 0.0
    sideways_mm4: float = 0.0
    lean_per_mm: float = 0.0
    web_spring: float = 0.0


@dataclass(frozen=True)
class Bay:
    """The plating that a member stands on."""

    spacing_mm: float
    plating_mm: float
    poisson: float


@dataclass(frozen=True)
class Upstand:
    """Steel that stands on the plating between two heights above its mid-plane."""

    low_mm: float
    high_mm: float
    thickness_mm: float


def heights_at(outline: Ring, along_mm: float) -> Iterator[tuple[float, float]]:
    """The stretches of a web's outline that are cut so far along it."""
    cuts = sorted(
        u0 + (u1 - u0) * (along_mm - s0) / (s1 - s0)
        for (s0, u0), (s1, u1) in zip(outline, outline[1:] + outline[:1], strict=True)
        if (s0 <= along_mm) != (s1 <= along_mm)
    )
    return zip(cuts[::2], cuts[1::2], strict=True)


@lru_cache(maxsize=4096)
def beam_section(
    profile: Profile,
    bay: Bay,
    webs: tuple[Upstand, ...],
    flange_at_mm: float | None,
    pressed: bool,
    foot_mm2: float = 0.0,
) -> RibSection:
    """`webs` has the member's and any bracket's. `flange_at_mm` is None where the flange is cut away."""
    slant = profile.web_length_mm / profile.web_height_mm if profile.closed else 1.0
    levels = np.linspace(0, max(web.high_mm for web in webs), WEB_LAYERS + 1)
    step, z = levels[1], (levels[1:] + levels[:-1]) / 2
    widths = np.sum([np.diff(levels.clip(w.low_mm, w.high_mm)) * w.thickness_mm for w in webs], axis=0) / step
    areas = widths * step * slant
    top = flange_at_mm or 0.0
    # The web is taken up to the flange's mid-plane, so half of what they share is counted already.
    shared = profile.web_thickness_mm * profile.flange_thickness_mm / 2
    flange = max(profile.flange_area_mm2 - shared, 0.0) if top else 0.0
    first_mm3, sideways_mm4 = _about_the_web(profile) if flange and not profile.closed else (0.0, 0.0)
    lean = first_mm3 / sideways_mm4 if first_mm3 else 0.0

    def bending(base_mm2: float, flange: float) -> tuple[float, float, float]:
        area = base_mm2 + areas.sum() + flange
        axis = (areas @ z + flange * top) / area
        about = base_mm2 * axis**2 + areas @ ((z - axis) ** 2 + step**2 / 12) + flange * (top - axis) ** 2
        return area, axis, about

    # The shear area stores the same energy as the true shear flow in the member on its plating.
    _, axis, inertia = bending(bay.spacing_mm * bay.plating_mm, flange)
    moments = areas * (z - axis)
    first = moments[::-1].cumsum()[::-1] - moments / 2 + flange * (top - axis) * (z < top)
    shear_area = inertia**2 / (first**2 * step * slant / np.maximum(widths, widths.max() / 2)).sum()
    spring = profile.web_thickness_mm**3 / (4 * (1 - bay.poisson**2) * top**3) if sideways_mm4 else 0.0
    bare = bending(profile.foot_area_mm2 + foot_mm2, max(flange - lean * first_mm3, 0.0))
    return RibSection(*bare, shear_area, _torsion_mm4(profile, bay, pressed), top, sideways_mm4, lean, spring)


def _open_torsion_mm4(profile: Profile) -> float:
    flange = profile.flange_area_mm2 * profile.flange_thickness_mm**2
    return (profile.web_area_mm2 * profile.web_thickness_mm**2 + flange) / 3


def _torsion_mm4(profile: Profile, bay: Bay, pressed: bool) -> float:
    if pressed or not profile.closed:
        return _open_torsion_mm4(profile)
    # Bredt, for the cell that a hat closes with the plating.
    cell = (profile.base_width_mm + profile.top_width_mm) / 2 * profile.height_mm
    crown = profile.top_width_mm / (profile.flange_thickness_mm or profile.web_thickness_mm)
    legs = 2 * profile.web_length_mm / profile.web_thickness_mm
    return 4 * cell**2 / (legs + crown + profile.base_width_mm / bay.plating_mm)


def _about_the_web(profile: Profile) -> tuple[float, float]:
    """The flange's first and second moments of area about the web's mid-plane."""
    near = (profile.flange_width_mm if profile.kind == "tee" else profile.web_thickness_mm) / 2
    far, thickness = profile.flange_width_mm - near, profile.flange_thickness_mm
    return thickness * (far**2 - near**2) / 2, thickness * (far**3 + near**3) / 3

"""The ultimate moments of sections whose yield stresses and thicknesses are drawn at random."""

import math
from collections.abc import Hashable, Iterator
from dataclasses import replace

import numpy as np

from scantling_solver.section.altering import altered
from scantling_solver.section.scantlings import with_thicknesses
from scantling_solver.smith.elements import Element, Elements
from scantling_solver.smith.studies.changes import reshaped
from scantling_solver.smith.studies.choices import neighbours

Factors = tuple[float, float]


def scattered(elements: Elements, seed: int, of_yield: float, of_thickness: float) -> Iterator[Elements]:
    """Without end. Factors are lognormal, with a mean of one and these coefficients of variation.

    Plating of one thickness and yield stress is one batch from the mill, and shares its draws. So is each
    size of profile. Draws for each element alone would cancel out, and understate the scatter.
    """
    batches: dict[Hashable, int] = {}
    near, own = neighbours(elements), []
    for index, element in enumerate(elements):
        shape = element.shape
        # A corner that has no thickness is rolled with the plating beside it.
        thickness = shape.plate_thickness_mm or (
            elements[near[index][0]].shape.plate_thickness_mm if near else 0
        )
        keys: list[Hashable] = [(round(thickness, 1), round(shape.plate_yield_mpa))]
        keys += [(shape.profile.label, round(shape.profile_yield_mpa))] if shape.profile else []
        own.append([batches.setdefault(key, len(batches)) for key in keys])
    spread = np.array([math.sqrt(math.log1p(each**2)) for each in (of_yield, of_thickness)])
    generator = np.random.default_rng(seed)
    while True:
        drawn = generator.lognormal(-(spread**2) / 2, spread, (len(batches), 2)).tolist()
        pairs = zip(elements, own, strict=True)
        yield replace(elements, items=tuple(_scaled(item, drawn[k[0]], drawn[k[-1]]) for item, k in pairs))


def _scaled(element: Element, plating: Factors, bar: Factors) -> Element:
    shape = element.shape
    shape = shape._replace(
        plate_yield_mpa=plating[0] * shape.plate_yield_mpa,
        plate_thickness_mm=plating[1] * shape.plate_thickness_mm,
    )
    if not shape.plate_thickness_mm:
        return altered(element, shape=shape, area_mm2=plating[1] * element.area_mm2)
    if profile := shape.profile:
        profile = with_thicknesses(
            profile, bar[1] * profile.web_thickness_mm, bar[1] * profile.flange_thickness_mm
        )
        shape = shape._replace(profile=profile, profile_yield_mpa=bar[0] * shape.profile_yield_mpa)
    return reshaped(element, shape)

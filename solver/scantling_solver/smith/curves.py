"""Load-shortening curves (CSR 2015 Pt 1 Ch 5 App 2; UR S11A Annex 3).

Each gives compressive stress as a magnitude, with a row for each shape and a column for each
relative strain ε, the strain over the element's yield strain. The symbols are the rule's.
Every curve has the edge function Φ = min(ε, 1) as a factor, which is applied last.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import chain
from operator import attrgetter
from typing import Literal, NamedTuple

import numpy as np

from scantling_solver.arrays import Array
from scantling_solver.section.curved import axial_capacity
from scantling_solver.section.torsion import TorsionConstants
from scantling_solver.smith import compiled
from scantling_solver.smith.elements import ElementGeometry
from scantling_solver.steel import STEEL_MODULUS_MPA, STEEL_POISSON

Mode = Literal["yield", "beam-column", "torsional", "web", "plate", "given"]

_SIZES = attrgetter("plate_width_mm", "plate_thickness_mm", "span_mm", "plate_yield_mpa", "profile_yield_mpa")
_BAR = attrgetter("web_height_mm", "web_thickness_mm", "flange_width_mm", "flange_thickness_mm")


class _Stiffeners(NamedTuple):
    """Sizes as columns, with a row for each shape."""

    s: Array
    t: Array
    span: Array
    r_p: Array
    r_s: Array
    h_w: Array
    t_w: Array
    b_f: Array
    t_f: Array
    is_tee: Array

    @classmethod
    def of(cls, shapes: Sequence[ElementGeometry]) -> _Stiffeners:
        return cls(*_columns([(*_SIZES(s), *_BAR(p), p.kind == "tee") for s in shapes if (p := s.profile)]))


def _columns(rows: Sequence[Sequence[float]]) -> Array:
    """Each in a block of its own, which numpy works through sooner than a slice of a table."""
    return np.fromiter(chain.from_iterable(zip(*rows, strict=True)), float).reshape(-1, len(rows), 1)


def effective_fraction(slenderness: Array) -> Array:
    """Share of a plate's width that still carries load."""
    inverse = 1 / np.maximum(slenderness, 1.25)
    return (2.25 - 1.25 * inverse) * inverse


def critical_stress(euler_mpa: Array, yield_mpa: Array, strain: Array) -> Array:
    """Buckling stress with Johnson and Ostenfeld's correction for plasticity."""
    return yield_mpa * _critical_share(euler_mpa / yield_mpa / strain)


def _critical_share(ratio: Array) -> Array:
    """The ratio itself up to a half, and then 1 − 1 / (4 × ratio), which is the lesser from there on."""
    return np.asarray(np.minimum(ratio, 1 - 0.25 / np.maximum(ratio, 0.5)))


def _column_stress(
    x: _Stiffeners,
    a_w: Array,
    a_foot: Array | None,
    a_e1: Array,
    effective_area: Array,
    strain: Array,
    e: Array,
) -> Array:
    """σ_C1, with plating of area `a_e1`. Heights are measured from the plate's outer face."""
    a_f = x.b_f * x.t_f
    a_s, z_w, z_f = a_w + a_f, x.t + x.h_w / 2, x.t + x.h_w + x.t_f / 2
    first = a_w * z_w + a_f * z_f
    second = a_w * (z_w * z_w + x.h_w * x.h_w / 12) + a_f * (z_f * z_f + x.t_f * x.t_f / 12)
    if a_foot is not None:
        z_foot = x.t + x.t_w / 2
        a_s, first, second = a_s + a_foot, first + a_foot * z_foot, second + a_foot * z_foot**2
    first, second = a_e1 * (x.t / 2) + first, a_e1 * (x.t * x.t / 3) + second
    l_p = first / (a_e1 + a_s)
    l_s = (x.t + x.h_w + x.t_f) - l_p
    euler = (np.pi**2 * e / x.span**2) * (second - first * l_p) / effective_area
    plate, profile = a_e1 * l_p, a_s * l_s
    return critical_stress(euler, (x.r_p * plate + x.r_s * profile) / (plate + profile), strain)


def _torsional_euler_stress(x: _Stiffeners, e: Array) -> Array:
    """σ_ET."""
    constants = TorsionConstants.of(x.h_w, x.t_w, x.b_f, x.t_f, x.is_tee)
    return constants.euler_stress(x.h_w, x.t_w, x.s, x.t, x.span, e)


def _outstand_euler_stress(width_mm: Array, thickness_mm: Array, e: Array) -> Array:
    """The rule's constant holds steel's modulus, so it is scaled down for a softer metal."""
    return np.asarray(160_000 * np.minimum(e / STEEL_MODULUS_MPA, 1.0) * (thickness_mm / width_mm) ** 2)


def _stiffener_modes(shapes: Sequence[ElementGeometry], strain: Array, e: Array) -> dict[Mode, Array]:
    """Each part's stress counts by its share of the area."""
    x = _Stiffeners.of(shapes)
    a_p, a_w, a_f = x.s * x.t, x.h_w * x.t_w, x.b_f * x.t_f
    a_s, root = a_w + a_f, np.sqrt(strain)
    area = a_s + a_p
    beta = x.s / x.t * np.sqrt(x.r_p / e) * root
    effective = effective_fraction(beta) * a_p
    plating, effective_area, bar_yield = effective * (x.r_p / area), effective + a_s, x.r_s / area

    def whole_bar(euler_mpa: Array) -> Array:
        return a_s * bar_yield * _critical_share(euler_mpa / x.r_s / strain)

    web = effective_fraction(x.h_w / x.t_w * np.sqrt(x.r_s / e) * root) * (a_w * bar_yield) + a_f * bar_yield
    if not a_f.all():
        np.copyto(web, whole_bar(_outstand_euler_stress(x.h_w, x.t_w, e)), where=a_f == 0)
    column = _column_stress(x, a_w, None, a_p / np.maximum(beta, 1), effective_area, strain, e)
    return {
        "beam-column": column * effective_area / area,
        "torsional": whole_bar(_torsional_euler_stress(x, e)) + plating,
        "web": web + plating,
    }


def _closed_modes(shapes: Sequence[ElementGeometry], strain: Array, e: Array) -> dict[Mode, Array]:
    """A hat, trough or box cannot trip. Each wall, and the plating inside and between, has its own β."""
    x = _Stiffeners.of(shapes)
    rows = [
        (p.base_width_mm, p.top_width_mm, p.web_length_mm, p.foot_area_mm2)
        for s in shapes
        if (p := s.profile)
    ]
    inside, top, leg, a_foot = _columns(rows)
    widths = inside, np.maximum(x.s - inside, 0)
    betas = [width / x.t * np.sqrt(strain * x.r_p / e) for width in widths]
    plating = x.t * sum(width * effective_fraction(beta) for width, beta in zip(widths, betas, strict=True))
    a_e1 = x.t * sum(width / np.maximum(beta, 1) for width, beta in zip(widths, betas, strict=True))
    a_w = 2 * leg * x.t_w
    a_s = a_w + x.b_f * x.t_f + a_foot
    area, effective_area = a_s + x.t * sum(widths), a_s + plating

    # A V has no crown, and most crowns have no lips; the floors only keep their ratios finite.
    t_f, lip = np.maximum(x.t_f, 1e-6), np.maximum((x.b_f - top) / 2, 1e-6)
    root = np.sqrt(strain * x.r_s / e)
    walls = a_w * effective_fraction(leg / x.t_w * root) + top * x.t_f * effective_fraction(top / t_f * root)
    lips = 2 * lip * x.t_f * critical_stress(_outstand_euler_stress(lip, t_f, e), x.r_s, strain)
    column = _column_stress(x, a_w, a_foot, a_e1, effective_area, strain, e)
    return {
        "beam-column": column * effective_area / area,
        "web": ((walls + a_foot) * x.r_s + lips + plating * x.r_p) / area,
    }


def flat_share(width: Array, span: Array, t: Array, strained_mpa: Array, e: Array) -> Array:
    """Share of yield that a flat panel held on all edges carries. `strained_mpa` is ε times its yield."""
    # With s the shorter side, a panel longer along the ship than across keeps the plain effective width.
    s = np.minimum(span, width)
    beta = s / t * np.sqrt(strained_mpa / e)
    share = s / width * effective_fraction(beta) + 0.1 * (1 - s / width) * (1 + 1 / beta**2) ** 2
    return np.asarray(np.minimum(share, 1))


def _plate_modes(shapes: Sequence[ElementGeometry], strain: Array, e: Array) -> dict[Mode, Array]:
    sizes = attrgetter("plate_width_mm", "plate_thickness_mm", "span_mm", "yield_mpa")
    rows = [(*sizes(s), s.free_edges, s.radius_mm, s.bilge_share) for s in shapes]
    width, t, span, r_p, free_edges, radius, bilge_share = _columns(rows)
    stress = r_p * flat_share(width, span, t, strain * r_p, e)
    if free_edges.any():
        # A free edge leaves a column between the frames, helped as a flat bar is if the other edge is held.
        column = np.pi**2 * e / (12 * (1 - STEEL_POISSON**2)) * (t / span) ** 2
        free = critical_stress(column + (free_edges == 1) * _outstand_euler_stress(width, t, e), r_p, strain)
        stress = np.where(free_edges > 0, np.minimum(stress, free), stress)
    if (curved := radius[:, 0] > 0).any():
        # Elastic up to the rule's capacity and level after it, but never weaker than if it were flat.
        capacity = axial_capacity(*(size[curved] for size in (radius, span, t, r_p, e, bilge_share)))
        level = r_p[curved] * np.minimum(capacity / np.minimum(strain, 1), 1)
        stress[curved] = np.maximum(stress[curved], level)
    return {"plate": stress}


def _given_modes(shapes: Sequence[ElementGeometry], strain: Array, _: Array) -> dict[Mode, Array]:
    stresses = np.array([np.interp(strain, *np.array(shape.curve).T) for shape in shapes])
    return {"given": stresses / np.minimum(strain, 1)}


def _kind(shape: ElementGeometry) -> str:
    if shape.curve:
        return "given"
    return "closed" if shape.profile and shape.profile.closed else shape.kind


_MODES = {
    "stiffener": _stiffener_modes,
    "closed": _closed_modes,
    "plate": _plate_modes,
    "given": _given_modes,
}


def _modes(
    shapes: Sequence[ElementGeometry], strain: Array, e: float
) -> Iterator[tuple[list[int], dict[Mode, Array]]]:
    """The indices of the shapes of each kind, with their stress over Φ in each buckling mode.

    `e` serves the shapes that have no modulus of their own.
    """
    strain = np.maximum(strain, 1e-30)
    kinds: dict[str, list[int]] = defaultdict(list)
    for index, shape in enumerate(shapes):
        kinds[_kind(shape)].append(index)
    for kind, rows in kinds.items():
        if kind in _MODES:
            own = [shapes[i] for i in rows]
            moduli = np.array([shape.modulus_mpa or e for shape in own], dtype=float)
            yield rows, _MODES[kind](own, strain, moduli[:, None])


def load_shortening(
    shape: ElementGeometry, relative_strains: Array, modulus_mpa: float = STEEL_MODULUS_MPA
) -> dict[Mode, Array]:
    """The compressive stress in each mode that applies to a shape. The least governs."""
    strain = np.asarray(relative_strains, dtype=float)
    phi = np.minimum(strain, 1)
    curves: dict[Mode, Array] = {"yield": phi * shape.yield_mpa}
    for _, modes in _modes([shape], strain, modulus_mpa):
        curves |= {mode: phi * stress[0] for mode, stress in modes.items()}
    return curves


def governing_stresses(
    shapes: Sequence[ElementGeometry], relative_strains: Array, modulus_mpa: float
) -> Array:
    """The least compressive stress over all modes."""
    if not compiled.library:
        return _least_of_modes(shapes, relative_strains, modulus_mpa)
    rows: tuple[list[int], list[int]] = [], []
    for row, shape in enumerate(shapes):
        rows[_kind(shape) == "stiffener"].append(row)
    least = np.empty((len(shapes), len(relative_strains)))
    for own, method in zip(rows, (_least_of_modes, _compiled_stiffeners), strict=True):
        if own:
            least[own] = method([shapes[row] for row in own], relative_strains, modulus_mpa)
    return least


def _least_of_modes(shapes: Sequence[ElementGeometry], strain: Array, e: float) -> Array:
    yields = np.array([shape.yield_mpa for shape in shapes], dtype=float)
    least = yields[:, None].repeat(len(strain), axis=1)
    for rows, modes in _modes(shapes, strain, e):
        own = np.array(rows)
        least[own] = reduce(np.minimum, modes.values(), least.take(own, axis=0))
    least *= np.minimum(strain, 1)
    return least


def _compiled_stiffeners(shapes: Sequence[ElementGeometry], strain: Array, e: float) -> Array:
    rows = [
        (*_SIZES(s), *_BAR(p), p.kind == "tee", s.modulus_mpa or e, s.yield_mpa)
        for s in shapes
        if (p := s.profile)
    ]
    sizes, strain = np.fromiter(chain.from_iterable(rows), float), np.array(strain, float)
    stresses, inverse_roots = np.empty((len(rows), len(strain))), np.maximum(strain, 1e-30) ** -0.5
    compiled.call(
        "stiffener_stresses", (*stresses.shape, STEEL_MODULUS_MPA), sizes, strain, inverse_roots, stresses
    )
    return stresses

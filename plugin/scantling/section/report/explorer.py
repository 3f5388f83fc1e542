"""What only the page can show of a section: its members' cards, and its collapse step by step."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from scantling.report.blocks import Block, Html, Row
from scantling.report.chart import Chart, Series
from scantling.report.colours import AMBER, BLUE, GREEN, GREY, INK, RED
from scantling.report.page import fragment
from scantling.report.places import Places, places_in
from scantling.section.loaded import LoadedSection
from scantling.section.report.drawings import (
    KINDS,
    STATE_COLOURS,
    curve_chart,
    kind_of,
    moment_unit,
    profile_kind,
    scantlings,
    state_drawing,
)
from scantling.section.report.headline import MODES
from scantling.wording.numbers import number
from scantling_solver.arrays import Array
from scantling_solver.section.members import Plate, Stiffener
from scantling_solver.section.naming import stable_name
from scantling_solver.section.profile import Profile
from scantling_solver.smith.branch import STATES, Branch
from scantling_solver.smith.collapse import Collapse
from scantling_solver.smith.curves import load_shortening
from scantling_solver.smith.elements import Element, ElementGeometry

STRAINS = np.linspace(0, 3, 61)
MODE_COLOURS = {"yield": GREY, "beam-column": BLUE, "torsional": AMBER, "web": GREEN, "plate": RED}


def member_cards(section: LoadedSection) -> Html:
    """What the card of a picked member shows: its scantlings and its load-shortening curve."""
    elements = section.elements
    # Sizes read from CAD differ in their last digits; those that read alike share a curve.
    likenesses = [_likeness(element.shape) for element in elements]
    shapes = {likeness: element.shape for likeness, element in zip(likenesses, elements, strict=True)}
    rows = {likeness: row for row, likeness in enumerate(shapes)}
    mixed = any(shape.modulus_mpa for shape in shapes.values())

    def modulus(modulus_mpa: float) -> list[tuple[str, str]]:
        return [("Young's modulus", f"{modulus_mpa:,.0f} MPa")] if mixed else []

    if section.members:
        holders, places = defaultdict(list), places_in(section.members)
        for index, element in enumerate(elements):
            for name in element.members:
                holders[name].append(index)
        items = [
            (m.name, _member_facts(m, places) + modulus(section.members.modulus_of(m)), holders[m.name])
            for m in section.members.members
        ]
    else:
        items = [
            (e.name, _element_facts(e) + modulus(e.shape.modulus_mpa or elements.modulus_mpa), [index])
            for index, e in enumerate(elements)
        ]
    data = {
        "members": items,
        "elements": [
            (element.name, rows[likeness], *centre)
            for element, likeness, centre in zip(
                elements, likenesses, np.nan_to_num(elements.centres_mm).round().tolist(), strict=True
            )
        ],
        "shapes": [_curves(shape, elements.modulus_mpa) for shape in shapes.values()],
        "net": section.net_properties is not section.properties,
        "strains": STRAINS.round(3).tolist(),
        "modes": {mode: (MODES[mode], colour) for mode, colour in MODE_COLOURS.items()},
    }
    axes = Chart(
        "Load-shortening curve",
        "Shortening / yield strain",
        "Stress / yield stress",
        [Series("", [0, STRAINS[-1], STRAINS[-1]], [0, np.nan, 1], colour=INK), Series("", [0], [0])],
    )
    return Html(fragment("member_data.html", axes=axes, data=data))


def collapse_explorer(collapse: Collapse) -> Html:
    """The curve, with a slider from the end of sagging to the end of hogging."""
    hogging, sagging, elements = collapse.hogging, collapse.sagging, collapse.elements

    def joined(hogged: Any, sagged: Any) -> Array:
        return np.concatenate([sagged[:0:-1], hogged])

    states = joined(hogging.states(), sagging.states()).T
    changes: list[list[tuple[int, int]]] = [[] for _ in elements]
    for index, step in np.argwhere(np.diff(states, prepend=-1)).tolist():
        changes[index].append((step, int(states[index, step])))
    zero = len(sagging.moments_knm) - 1
    scale, _ = moment_unit(hogging.moment_knm)
    peaks = {"sagging": zero - sagging.peak, "hogging": zero + hogging.peak}
    weaker = "sagging" if -sagging.moment_knm <= hogging.moment_knm else "hogging"
    data = {
        "curvature": (joined(hogging.curvatures_per_m, sagging.curvatures_per_m) * 1e3).round(6).tolist(),
        "moment": joined(hogging.moments_knm, sagging.moments_knm).round(3).tolist(),
        "scale": scale,
        "axis": joined(_axes(hogging), _axes(sagging)).tolist(),
        "centroid": float(
            np.nan_to_num(np.average(elements.centres_mm[:, 0], weights=elements.transformed_areas_mm2))
        ),
        "changes": changes,
        "states": list(zip(STATES, STATE_COLOURS, strict=True)),
    }
    at_peak = {way: state_drawing(collapse, way) for way in ("hogging", "sagging")}
    chart = curve_chart(collapse)
    printed: list[Block] = [chart, Row(list(at_peak.values()))]
    return Html(
        fragment(
            "collapse.html",
            live=Row([chart, replace(at_peak[weaker], title="State of the elements")]),
            printed=printed,
            peaks=peaks,
            start=peaks[weaker],
            data=data,
        ),
        printed,
    )


def _axes(branch: Branch) -> Array:
    """For each step, the neutral axis's height over the centroid in mm, and its slope."""
    slopes = np.tan(np.radians(branch.axis_angle_deg))
    return np.column_stack([np.rint(branch.neutral_axis_m * 1e3), slopes.round(4)])


def _likeness(shape: ElementGeometry) -> tuple[object, ...]:
    materials = shape.plate_yield_mpa, shape.profile_yield_mpa, shape.modulus_mpa
    return shape.label, round(shape.span_mm), round(shape.bilge_share, 2), *materials


def _curves(shape: ElementGeometry, modulus_mpa: float) -> dict[str, Any]:
    """Stresses in thousandths of the yield stress."""
    curves = load_shortening(shape, STRAINS, modulus_mpa)
    return {
        "label": shape.label,
        "yield": round(shape.yield_mpa, 1),
        "curves": {
            mode: np.rint(1e3 * s / shape.yield_mpa).astype(int).tolist() for mode, s in curves.items()
        },
    }


def _member_facts(member: Plate | Stiffener, places: Places) -> list[tuple[str, str]]:
    if isinstance(member, Plate):
        place = [("From y, z", _point(*member.path[0])), ("To y, z", _point(*member.path[-1]))]
    else:
        place = [("Kind", _kind(member.profile)), ("Root y, z", _point(*member.root))]
    return [
        ("Scantlings", f"{scantlings(member)} mm"),
        ("Where", str(places.of_member(member.name))),
        *place,
        ("Span", f"{member.span_mm:,.0f} mm"),
        ("Yield stress", f"{number(member.yield_mpa)} MPa"),
        *([("Corrosion addition", f"{number(member.corrosion_mm)} mm")] if member.corrosion_mm else []),
        *([("CAD part", member.part)] if member.part else []),
        ("Stable name", stable_name(member)),
    ]


def _element_facts(element: Element) -> list[tuple[str, str]]:
    shape = element.shape
    return [
        ("Scantlings", shape.label),
        ("Kind", _kind(shape.profile) if shape.profile else KINDS[kind_of(element)][0]),
        ("Height", f"{element.z_mm:z,.0f} mm"),
        ("Area", f"{element.area_mm2:,.0f} mm²"),
        *([("Span", f"{shape.span_mm:,.0f} mm")] if shape.span_mm else []),
        ("Yield stress", f"{number(shape.yield_mpa)} MPa"),
    ]


def _kind(profile: Profile) -> str:
    return KINDS[profile_kind(profile)][0]


def _point(y: float, z: float) -> str:
    return f"{y:z.0f}, {z:z.0f} mm"

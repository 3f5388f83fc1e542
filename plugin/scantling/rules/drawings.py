"""The section coloured by utilisation, and its shear flow."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from scantling.report.colours import GREY, INK, RED, UTILISATION, Scale
from scantling.report.drawing import Drawing, PathGroup, Ring, contour_shapes
from scantling.report.places import Places, at_fibre, places_in
from scantling.report.section_drawing import looking_forward
from scantling.report.verdict import describe, utilisation
from scantling.rules.assessment import Assessment
from scantling_solver.arrays import Array
from scantling_solver.checks import Check
from scantling_solver.rules.hull.shear_flow import ShearFlow
from scantling_solver.section.members import Plate, Section, Stiffener

_STEPS = 8


def worst_checks(
    places: Places, checks: Sequence[Check]
) -> list[tuple[Plate | Stiffener, str, Check | None]]:
    """Each stiffener, and each piece of plate with its panel, beside its worst check. The worst last."""
    rising = sorted(checks, key=lambda check: check.utilisation)
    rank = {(name, c.inputs.get("panel", "")): i for i, c in enumerate(rising) for name in c.members}
    pieces: list[tuple[Plate | Stiffener, str]] = [(bar, "") for bar in places.hull.section.stiffeners]
    pieces += [(piece, panel.name) for panel in places.hull.panels for piece in panel.pieces]
    ranked = [(max(rank.get((m.name, key), -1) for key in (panel, "")), m, panel) for m, panel in pieces]
    ranked.sort(key=lambda entry: entry[0])
    return [(member, panel, rising[worst] if worst >= 0 else None) for worst, member, panel in ranked]


def utilisation_drawing(section: Section, assessment: Assessment) -> Drawing:
    """Each panel and stiffener in the colour of its worst check, the worst on top."""
    places = places_in(section)
    shapes = [
        PathGroup(
            member.rectangles(),
            UTILISATION.colour(check.utilisation) if check else GREY,
            "bold" if check and not check.passed else "fill",
            describe(check) if check else f"{member.name}: not checked",
            member=member.name,
            panel=panel,
        )
        for member, panel, check in worst_checks(places, assessment.checks)
    ]
    legend = [
        *UTILISATION.legend,
        *([("not checked", GREY)] if any(s.colour == GREY for s in shapes) else []),
    ]
    caption = (
        "Failures are drawn thick and ringed, and the worst place has the large ring. The section modulus "
        "colours the deck and the bottom. Inertia and ultimate strength have no colour."
    )
    if assessment.not_checked:
        caption += " Some requirements could not be checked, and the colours leave those out."
    drawing = looking_forward("The worst check of each panel and stiffener", shapes, legend, caption)
    return replace(drawing, rings=worst_rings(places, assessment.checks))


def worst_rings(places: Places, checks: Sequence[Check]) -> list[Ring]:
    """The worst place, and then every other that fails."""
    falling = sorted(checks, key=lambda check: -check.utilisation)
    rings: dict[str, Ring] = {}
    for check in falling:
        if rings and check.passed:
            break
        if place := places.of(check):
            name = place.structure if at_fibre(check) else place.member
            lead = "" if rings else "Governs: " if check is falling[0] else "Worst member: "
            text, colour = f"{lead}{name}, {utilisation(check)}", INK if check.passed or not rings else RED
            ring = Ring(text, *place.at, colour, not rings, place.member, place.panel)
            rings.setdefault(place.panel or name, ring)
    return list(rings.values())


def shear_flow_drawing(flow: ShearFlow, force_kn: float, caption: str = "") -> Drawing:
    size = float(np.ptp(np.vstack([flow.start, flow.end]), axis=0).max())
    lengths = flow.length_mm
    tangents = (flow.end - flow.start) / lengths[:, None]
    fractions = np.linspace(0, 1, _STEPS + 1)
    flows = np.array([flow.flow(fraction) for fraction in fractions.tolist()]).T
    half_widths = flows * size / 80 / float(np.abs(flows).max() or 1)
    stresses = np.abs(flows) * (flow.net_ratio / flow.thickness_mm)[:, None] * force_kn * 1e3
    bands, values, plates = [], [], defaultdict(list)
    for index, (start, end) in enumerate(zip(flow.start, flow.end, strict=True)):
        plates[flow.plate[index]].append([start, end])
        step = next((s for s in (8, 4, 2) if lengths[index] * s / _STEPS < size / 30), 1)
        points = start + fractions[:, None] * (end - start)
        offsets = tangents[index, ::-1] * (-1, 1) * np.abs(half_widths[index])[:, None]
        for first in range(0, _STEPS, step):
            pair = [first, first + step]
            bands.append(np.vstack([(points - offsets)[pair], (points + offsets)[pair[::-1]]]))
            values.append(stresses[index, first : first + step + 1].max())
    scale = Scale.between(0, float(flow.peak_stress.max()) * force_kn * 1e3, "MPa")
    middle = half_widths[:, _STEPS // 2]
    shown = np.abs(middle) > size / 1500
    arrows = _arrows(((flow.start + flow.end) / 2)[shown], (tangents * np.sign(middle)[:, None])[shown], size)
    shapes = [
        *contour_shapes(bands, values, scale),
        *(PathGroup(lines, GREY, "leader", member=name) for name, lines in plates.items()),
        *([PathGroup(arrows, INK, "line")] if len(arrows) else []),
    ]
    return looking_forward("Shear flow and shear stress", shapes, scale.legend, caption)


def _arrows(centres: Array, directions: Array, size: float) -> Array:
    """Chevrons, thinned out so that they do not crowd."""
    kept: list[int] = []
    for index, centre in enumerate(centres):
        if (np.hypot(*(centres[kept] - centre).T) > size / 18).all():
            kept.append(index)
    at, ahead = centres[kept], directions[kept] * size / 220
    aside = ahead[:, ::-1] * (-1, 1)
    return np.stack([at - ahead + aside, at + ahead, at - ahead - aside], axis=1)

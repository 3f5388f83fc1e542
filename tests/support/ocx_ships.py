"""A seeded double-hull ship as OCX, a hold at a time. No two of its plates or bars are copies."""

import math
import random
from itertools import pairwise

import numpy as np

from support import ocx_files as ocx

HOLD_MM, FRAMES, SPACING_MM = 24_000, 6, 800
HALF_BREADTH, DEPTH, BILGE = 16_000, 18_000, 2000
# Runs of plating on the port side, as (y, z). Their stiffeners stand to the left.
RUNS = {
    "Bottom": ((0, 0), (HALF_BREADTH - BILGE, 0)),
    "Side": ((HALF_BREADTH, BILGE), (HALF_BREADTH, DEPTH)),
    "Deck": ((HALF_BREADTH, DEPTH), (0, DEPTH + 600)),
    "Inner bottom": ((11_000, 2000), (0, 2000)),
    "Hopper": ((14_000, 5000), (11_000, 2000)),
    "Inner side": ((14_000, DEPTH), (14_000, 5000)),
}
SECTIONS = {
    "tee": ("TBar", {"Height": 400, "Width": 150, "WebThickness": 11, "FlangeThickness": 18}),
    "angle": ("LBar", {"Height": 250, "Width": 90, "WebThickness": 10, "FlangeThickness": 15}),
    "bulb": ("BulbFlat", {"Height": 260, "WebThickness": 11}),
    "flat": ("FlatBar", {"Height": 150, "Width": 12}),
}
MANHOLE = ocx.tag("Hole2D", ocx.tag("SymmetricalHole", ocx.sizes(Width=800, Height=600)), id="manhole")


def ship(holds, seed=0):
    chance, panels = random.Random(seed), []
    for hold in range(holds):
        aft, fore = hold * HOLD_MM, (hold + 1) * HOLD_MM
        for side in (1, -1):
            for name, run in RUNS.items():
                start, end = (np.array([0, side * y, z]) for y, z in run[::side])
                panels.append(_stiffened(f"{name} {hold} {side}", start, end, aft, fore, chance))
            panels.append(_bilge(side, aft, fore, chance))
            panels += [_floor(x, side, chance) for x in range(aft, fore, HOLD_MM // FRAMES)]
    sections = "".join(ocx.section(kind, name, **lengths) for name, (kind, lengths) in SECTIONS.items())
    return ocx.document("".join(panels), sections + MANHOLE)


def _stiffened(name, start, end, aft, fore, chance):
    """Strakes with a butt at which the thickness may change, and longitudinals that cross it."""
    width = math.dist(start, end)
    across = (end - start) / width
    normal = np.cross((1, 0, 0), across)

    def at(x, girth):
        return start + girth * across + (x, 0, 0)

    plates = []
    for near, far in pairwise(np.linspace(0, width, math.ceil(width / 3000) + 1)):
        for back, front in pairwise((aft, aft + chance.uniform(0.4, 0.6) * HOLD_MM, fore)):
            contour = ocx.polygon(at(back, near), at(front, near), at(front, far), at(back, far))
            thickness = chance.choice((14, 14, 16, 18.5))
            kg = ocx.weight(7850e-9 * thickness * (front - back) * (far - near))
            plates.append(ocx.plate(contour, kg, thickness=thickness, name=f"{name} plate {len(plates)}"))
    girths = np.arange(SPACING_MM / 2, width - 100, SPACING_MM)
    bars = [
        ocx.bar(
            ocx.line(at(aft, girth), at(fore, girth)),
            ocx.inclination(normal, across, at(aft, girth)),
            section=chance.choice(("tee", "angle", "bulb")),
            name=f"{name} longitudinal {number}",
        )
        for number, girth in enumerate(girths + [chance.uniform(-20, 20) for _ in girths])
    ]
    return ocx.panel("".join(plates), bars="".join(bars), surface=ocx.plane(normal), name=name)


def _bilge(side, aft, fore, chance):
    turn = [
        (side * (HALF_BREADTH - BILGE + BILGE * math.sin(angle)), BILGE - BILGE * math.cos(angle))
        for angle in (0, math.pi / 4, math.pi / 2)
    ]
    contour = "".join(ocx.arc(*((x, *at) for at in turn)) for x in (aft, fore))
    contour += "".join(ocx.line((aft, *at), (fore, *at)) for at in turn[::2])
    centre = ocx.point("Origin", (0, side * (HALF_BREADTH - BILGE), BILGE))
    cylinder = ocx.tag("Cylinder3D", centre, ocx.vector("Axis", (1, 0, 0)), ocx.sizes(Radius=BILGE))
    strake = ocx.plate(contour, thickness=chance.uniform(15, 19), name=f"Bilge {aft} {side}")
    return ocx.panel(strake, surface=cylinder, name="Bilge")


def _floor(x, side, chance):
    """Plates with manholes, and flat bars that end on the bottom and the inner bottom."""
    plates, holes = [], []
    for inner, outer in pairwise((0, 3600, 7400, 11_000)):
        corners = ((inner, 0), (outer, 0), (outer, 2000), (inner, 2000))
        contour = ocx.polygon(*((x, side * y, z) for y, z in corners))
        plates.append(ocx.plate(contour, thickness=chance.choice((11, 12, 13)), name=f"Floor {x} {inner}"))
        origin = ocx.point("Origin", (x, side * (inner + outer) / 2, chance.uniform(900, 1100)))
        axes = ocx.vector("PrimaryAxis", (0, 0, 1)), ocx.vector("SecondaryAxis", (0, 1, 0))
        frame = ocx.tag("Transformation", origin, *axes)
        holes.append(ocx.tag("Hole2DContour", ocx.tag("HoleRef", localRef="manhole"), frame))
    bars = [
        ocx.bar(
            ocx.line((x, side * y, 0), (x, side * y, 2000)),
            ocx.inclination((1, 0, 0), (0, side, 0), (x, side * y, 0)),
            section="flat",
            name=f"Floor {x} bar {y:.0f}",
        )
        for y in (middle + chance.uniform(-20, 20) for middle in (800, 2800, 4400, 6600, 8200, 10_200))
    ]
    cuts, surface = ocx.tag("CutBy", *holes), ocx.plane((1, 0, 0))
    return ocx.panel("".join(plates), cuts, bars="".join(bars), surface=surface, name=f"Floor {x}")

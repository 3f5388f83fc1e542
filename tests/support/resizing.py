"""Untidy sections, and seeded changes to their scantlings."""

import math
import random
from dataclasses import replace

from scantling_solver.section.members import Plate, Section
from scantling_solver.section.profile import ClosedProfile, Profile
from support.rule_sections import stiffened

BAR = Profile("flat", 200, 10)
HAT = ClosedProfile("other", 200, 8, 150, 8, 300, 150)


def untidy_box():
    """Hats, a cambered deck, a bilge, a coaming, an aluminium side, and bars that are loose or crowded."""
    bottom, bars = stiffened("bottom", (-4000, 0), (3000, 0), 12, HAT)
    side, side_bars = stiffened("side", (-4000, 6000), (-4000, 0), 12, BAR)
    turns = [math.radians(angle) for angle in range(10, 90, 10)]
    arc = [(3000 + 1000 * math.sin(turn), 1000 - 1000 * math.cos(turn)) for turn in turns]
    camber = [(y, 6000 + 200 * (1 - (y / 4000) ** 2)) for y in range(4000, -4001, -500)]
    plates = (
        bottom,
        side,
        Plate("bilge", ((3000, 0), *arc, (4000, 1000)), 9, 235, 3200),
        Plate("framed", ((4000, 1000), (4000, 6000)), 14, 215, 700, modulus_mpa=70_000),
        Plate("deck", tuple(camber), 11, 315, 3200),
        Plate("coaming", ((4000, 6000), (4000, 6200)), 12, 315, 3200, buried_mm=(5.5, 0.0)),
    )
    first = side_bars[0]
    more = [
        replace(first, name="crowded", z_mm=first.z_mm + 24),
        replace(first, name="cornered", z_mm=25),
        replace(first, name="loose", z_mm=first.z_mm + 300, continuous=False),
        *(replace(first, name=f"under {y}", y_mm=y, z_mm=z - 5.5, angle_deg=270) for y, z in camber[2:-2:2]),
    ]
    return Section(plates, (*bars, *side_bars, *more), 3200)


def resized(section, rng: random.Random):
    """One, some or all of its members get another thickness, yield stress, span or corrosion addition."""
    share = rng.choice((0, 0.1, 1))
    lone, key = (
        rng.choice(section.members),
        rng.choice(("size", "size", "yield_mpa", "span_mm", "corrosion_mm")),
    )
    values = {"yield_mpa": (235.0, 315.0, 355.0), "span_mm": (600.0, 3200.0), "corrosion_mm": (0.0, 2.0)}

    def one(member):
        if member is not lone and rng.random() >= share:
            return member
        if key in values:
            return replace(member, **{key: rng.choice(values[key])})
        if isinstance(member, Plate):
            return replace(member, thickness_mm=rng.uniform(6, 30))
        return replace(member, profile=replace(member.profile, web_thickness_mm=rng.uniform(6, 20)))

    return replace(
        section, plates=tuple(map(one, section.plates)), stiffeners=tuple(map(one, section.stiffeners))
    )

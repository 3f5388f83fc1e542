"""The cross-section of a stiffener."""

from __future__ import annotations  # A saved section is read by its fields' annotations as text.

import math
from dataclasses import dataclass
from typing import Literal

Kind = Literal["flat", "angle", "tee", "bulb", "other"]
# The sizes that only a hat, trough or box has.
CLOSED_SIZES = ("base_width_mm", "top_width_mm", "foot_width_mm")


@dataclass(frozen=True)
class Profile:
    """A web with an optional flange. The height includes the flange, the flange's width the web.

    The flange of a `bulb` or an `other` is that of its equivalent angle.
    """

    kind: Kind
    height_mm: float
    web_thickness_mm: float
    flange_width_mm: float = 0.0
    flange_thickness_mm: float = 0.0
    # Fields of a `ClosedProfile` only.
    base_width_mm = top_width_mm = foot_width_mm = 0.0

    @classmethod
    def bulb(cls, height_mm: float, web_thickness_mm: float) -> Profile:
        """A bulb flat as its equivalent angle (CSR Pt 1 Ch 3 Sec 7)."""
        alpha = 1.1 + (120 - height_mm) ** 2 / 3000 if height_mm <= 120 else 1.0
        width = alpha * (web_thickness_mm + height_mm / 6.7 - 2)
        return cls("bulb", height_mm, web_thickness_mm, width, height_mm / 9.2 - 2)

    @property
    def web_height_mm(self) -> float:
        return self.height_mm - self.flange_thickness_mm

    @property
    def closed(self) -> bool:
        return self.base_width_mm > 0

    def leg_offset_mm(self, height_mm: float) -> float:
        """From the middle to the centre line of a leg, so far above the plating. A lone web has none."""
        share = height_mm / (self.height_mm - self.flange_thickness_mm / 2)
        return (self.base_width_mm + share * (self.top_width_mm - self.base_width_mm)) / 2

    @property
    def web_length_mm(self) -> float:
        """Along the web, or along one sloping leg."""
        return math.hypot(self.web_height_mm, self.base_width_mm / 2 - self.leg_offset_mm(self.web_height_mm))

    @property
    def reach_mm(self) -> float:
        """No steel lies further than this to either side of the root, but for a web's own thickness."""
        return max(self.flange_width_mm, self.base_width_mm / 2 + max(self.foot_width_mm, 0.0))

    @property
    def web_area_mm2(self) -> float:
        return (2 * self.web_length_mm if self.closed else self.web_height_mm) * self.web_thickness_mm

    @property
    def foot_area_mm2(self) -> float:
        """Of both feet, beyond the faces of their legs."""
        return max(2 * abs(self.foot_width_mm) - self.web_thickness_mm, 0.0) * self.web_thickness_mm

    @property
    def flange_area_mm2(self) -> float:
        return self.flange_width_mm * self.flange_thickness_mm

    @property
    def area_mm2(self) -> float:
        if self.base_width_mm or self.foot_width_mm:
            return self.web_area_mm2 + self.flange_area_mm2 + self.foot_area_mm2
        flange = self.flange_thickness_mm
        return (self.height_mm - flange) * self.web_thickness_mm + self.flange_width_mm * flange

    @property
    def label(self) -> str:
        web = f"{self.height_mm:.0f}×{round(self.web_thickness_mm, 1):g}"
        if self.kind in ("flat", "bulb"):
            return f"{'FB' if self.kind == 'flat' else 'HP'} {web}"
        flange = f" + {self.flange_width_mm:.0f}×{round(self.flange_thickness_mm, 1):g}"
        if self.closed:
            feet = f", feet {self.foot_width_mm:.0f}" if self.foot_width_mm else ""
            return f"Hat {web}{flange if self.flange_area_mm2 else ''}, base {self.base_width_mm:.0f}{feet}"
        prefix = {"angle": "L", "tee": "T", "other": "Other"}[self.kind]
        return f"{prefix} {web}{flange}"

    def on_plating(self, width_mm: float, thickness_mm: float) -> PlatedProfile:
        """Bending properties together with a strip of attached plating."""
        layers = (
            (width_mm * thickness_mm, thickness_mm, thickness_mm / 2),
            (self.foot_area_mm2, self.web_thickness_mm, thickness_mm + self.web_thickness_mm / 2),
            (self.web_area_mm2, self.web_height_mm, thickness_mm + self.web_height_mm / 2),
            (
                self.flange_area_mm2,
                self.flange_thickness_mm,
                thickness_mm + self.height_mm - self.flange_thickness_mm / 2,
            ),
        )
        area = sum(a for a, _, _ in layers)
        axis = sum(a * z for a, _, z in layers) / area
        shares = [a * (depth**2 / 12 + (z - axis) ** 2) for a, depth, z in layers]
        reach = max(axis, thickness_mm + self.height_mm - axis)
        return PlatedProfile(area, axis, sum(shares), shares[0], sum(shares) / reach)


@dataclass(frozen=True)
class ClosedProfile(Profile):
    """A hat, trough or box, of kind `other`.

    Its webs are two like legs, whose centre lines are `base_width_mm` apart on the plating and `top_width_mm`
    apart in the middle of the flange, its crown. A V has no crown. Each leg may have a foot of its own
    thickness lying on the plating: outwards from the leg's centre line if `foot_width_mm` is positive, and
    inwards if it is negative. A tube's two feet meet.
    """

    base_width_mm: float = 0.0
    top_width_mm: float = 0.0
    foot_width_mm: float = 0.0


@dataclass(frozen=True)
class PlatedProfile:
    """A profile with its plating. The neutral axis is measured from the plate's outer face."""

    area_mm2: float
    neutral_axis_mm: float
    inertia_mm4: float
    plating_inertia_mm4: float
    modulus_mm3: float

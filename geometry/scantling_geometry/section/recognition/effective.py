"""What names, materials and the user's own rulings say of the steel in a cut."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from scantling_geometry.model import Label, Region
from scantling_geometry.planar.areas import is_pipe, polygons
from scantling_geometry.section.cutting.cut import Cut, Leftover
from scantling_geometry.tolerances import THICKEST_PLATE_MM
from scantling_solver.notes import Message, Notes, say

# A name that so much of the cut has is the ship's own, such as "Crane barge".
MOST_NAMED_SHARE = 0.5
_EVERYWHERE_MM = 1e9
_SKIN_MM, _RETREAT_MM, _SLIVER_MM2 = 0.1, 1.0, 100.0

# CSR Pt 1 Ch 5 Sec 1 [1.2] leaves these out, however long they are.
_NAMED = {
    "a bulwark": r"bulwarks?|schanzkleid|verschansing|pavois",
    "a bilge keel": r"bilge ?keels?|schlingerkiel|kimkiel",
    "a hatch cover": r"hatch ?covers?|hatch ?lids?|lukendeckel",
    "outfit": r"outfit(?:ting)?|pipes?|piping|ladders?|stairs?|cable ?(?:trays?|ways?)|hangers?"
    r"|(?:hand|guard|crane) ?rails?|railings?|gratings?"
    r"|fenders?|rubbing (?:bars?|strakes?)|(?:winch|crane) (?:seats?|foundations?)",
}
# With one of these words a name only says where structure is: "Pipe tunnel", "Deck under winch seat".
_PLACING = re.compile(
    r"\b(?:tunnel|duct|trunk|passage|shell|sheer|bulkhead|under|below|beneath|way|iwo|incl\w*|with|without|and|at)\b"
)
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")
_OUTFIT_PLACING = re.compile(r"\b(?:deck|girder|longitudinal|stiffener|keel|bottom|side|wall)s?\b")


@dataclass(frozen=True)
class Ruling:
    """The user's word that some steel `counts`, or does not. `y_mm` is measured from the centre line."""

    counts: bool
    source: str
    names: Callable[[Label], bool] | None = None
    y_mm: tuple[float, float] | None = None
    z_mm: tuple[float, float] | None = None
    reason: str = ""
    expected: bool = True  # It is a slip if it finds nothing.
    members_only: bool = False

    def zone(self, centre_mm: float) -> BaseGeometry:
        (near, far), (low, high) = (
            self.y_mm or (0, _EVERYWHERE_MM),
            self.z_mm or (-_EVERYWHERE_MM, _EVERYWHERE_MM),
        )
        return shapely.union_all(
            [shapely.box(centre_mm + way * near, low, centre_mm + way * far, high) for way in (-1, 1)]
        )

    def split(self, region: Region, zone: BaseGeometry) -> tuple[list[Region], list[Region]]:
        """The pieces that it holds, and the rest. A limit drawn along a plate does not pare it."""
        if self.names and not self.names(region.label):
            return [], [region]
        if not zone.boundary.intersects(region.polygon):
            return ([region], []) if zone.intersects(region.polygon) else ([], [region])
        shape, core = region.polygon, region.polygon.buffer(-_SKIN_MM)
        # A limit that runs along inside a plate is moved to the plate's face.
        for retreat in np.arange(0, THICKEST_PLATE_MM, _RETREAT_MM):
            clear = zone.buffer(-retreat, join_style="mitre")
            if not (shapely.length(shapely.get_parts(core & clear.boundary)) > THICKEST_PLATE_MM).any():
                break
        share = (shape & clear).area / shape.area
        if min(share, 1 - share) * shape.area < _SLIVER_MM2:
            return ([region], []) if 2 * share > 1 else ([], [region])
        inside, outside = (
            [Region(piece, region.label) for piece in polygons(part)]
            for part in (shape & clear, shape - clear)
        )
        return inside, outside


ALL_MEMBERS = Ruling(True, "", expected=False, members_only=True)


def without_outfit(cut: Cut) -> Cut:
    """Leave out what its material, its name or its round shape shows to be no hull structure."""
    own_names = _ships_own_names(cut.regions)
    kept, left_out = [], []
    for region in cut.regions:
        if reason := _reason(region, own_names):
            left_out.append(Leftover(region.polygon, reason, region.label, reason.code == "cut.named"))
        else:
            kept.append(region)
    gone = {piece.label for piece in left_out} - {region.label for region in kept}
    return replace(
        cut,
        regions=tuple(kept),
        left_out=(*cut.left_out, *left_out),
        openings=tuple(hole for hole in cut.openings if hole.label not in gone),
        unproven=tuple(region for region in cut.unproven if region.label not in gone),
    )


def _names(label: Label) -> tuple[str, ...]:
    """In words, without their numbers."""
    return _in_words(label.name, label.layer, *label.assemblies)


@lru_cache(maxsize=4096)
def _in_words(*names: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(" ".join(_WORD.findall(name)).lower() for name in names))


def _ships_own_names(regions: Sequence[Region]) -> set[str]:
    areas: dict[str, float] = defaultdict(float)
    structural = [region for region in regions if region.label.structural]
    sizes = shapely.area([region.polygon for region in structural]).tolist()
    for region, size in zip(structural, sizes, strict=True):
        for name in _names(region.label):
            areas[name] += size
    whole = sum(sizes)
    return {name for name, area in areas.items() if area > MOST_NAMED_SHARE * whole}


def _reason(region: Region, own_names: set[str]) -> Message | None:
    label = region.label
    if not label.structural:
        return say("cut.not_metal", material=label.material)
    if is_pipe(region.polygon):
        return say("cut.pipe")
    kind = next(filter(None, (_named_kind(name) for name in _names(label) if name not in own_names)), "")
    return say("cut.named", kind=kind) if kind else None


@cache
def _named_kind(words: str) -> str:
    for kind, pattern in _NAMED.items():
        if re.search(rf"\b(?:{pattern})\b", words):
            rest = re.sub(rf"\b(?:{pattern})\b", "", words)
            placed = _PLACING.search(rest) or (kind == "outfit" and _OUTFIT_PLACING.search(rest))
            return "" if placed else kind
    return ""


def overruled(cut: Cut, rulings: Sequence[Ruling], centre_mm: float) -> tuple[Cut, list[Region], Notes]:
    """The cut with each ruling applied in turn, and the steel that the user has vouched for."""
    regions, left_out, notes = list(cut.regions), list(cut.left_out), Notes()
    vouched: list[Region] = []
    for ruling in rulings:
        zone = ruling.zone(centre_mm)
        held: list[Region] = []
        splits = [ruling.split(region, zone) for region in regions]
        standing = [piece for inside, _ in splits for piece in inside]
        waiting, left_out = left_out, []
        for piece in waiting:
            whole = Region(piece.polygon, piece.label)
            inside, outside = (
                ruling.split(whole, zone) if piece.member or not ruling.members_only else ([], [whole])
            )
            held += inside
            stays = outside if ruling.counts and piece.label.structural else [*inside, *outside]
            left_out += [replace(piece, polygon=region.polygon) for region in stays]
        if ruling.counts:
            restored = [region for region in held if region.label.structural]
            regions += restored
            vouched += standing + restored
            notes += _counted_notes(ruling, restored, [r for r in held if not r.label.structural])
        else:
            regions = [piece for _, outside in splits for piece in outside]
            reason = say("cut.ruled_out", reason=ruling.reason, ruling=ruling.source)
            left_out += [Leftover(region.polygon, reason, region.label, True) for region in standing]
        if ruling.expected and not held and not standing:
            notes = notes.warn("cut.idle_ruling", ruling=ruling.source)
    return replace(cut, regions=tuple(regions), left_out=tuple(left_out)), vouched, notes


def _counted_notes(ruling: Ruling, restored: Sequence[Region], refused: Sequence[Region]) -> Notes:
    notes = Notes()
    if restored:
        area = sum(region.polygon.area for region in restored)
        notes = notes.assume(
            "cut.counted", ruling=ruling.source, pieces=len(restored), area_mm2=area, reason=ruling.reason
        )
    if refused and ruling.names:
        notes = notes.warn("cut.cannot_count", ruling=ruling.source, material=refused[0].label.material)
    return notes

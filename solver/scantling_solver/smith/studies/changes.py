"""Changes to the scantlings of named members, in a section or in an element table."""

from __future__ import annotations

import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from difflib import get_close_matches
from numbers import Real
from typing import TypeVar

from scantling_solver.errors import InputError
from scantling_solver.notes import say
from scantling_solver.section.altering import altered
from scantling_solver.section.designation import profile_named
from scantling_solver.section.members import Plate, Section, Stiffener
from scantling_solver.section.naming import by_stable_name, nearest
from scantling_solver.section.profile import ClosedProfile, Profile
from scantling_solver.section.scantlings import with_thicknesses
from scantling_solver.section.validation import check_length, check_profile, check_thickness
from scantling_solver.smith.elements import Element, ElementGeometry, Elements
from scantling_solver.steel import plausible_yield

Item = Plate | Stiffener | Element
Subject = TypeVar("Subject", bound=Section | Elements)
# By member name, part name or pattern: a thickness, a profile's name, or some of the fields of `Change`.
Changes = Mapping[str, float | str | Mapping[str, float | str]]


class NoSuchMember(InputError):
    """A name that matches nothing."""


@dataclass(frozen=True)
class Change:
    """None leaves a value as it is.

    `thickness_mm` is a plate's or a stiffener's web's. A table's row is a stiffener together with its
    plating, and there it is the plating's.
    """

    thickness_mm: float | None = None
    yield_mpa: float | None = None
    height_mm: float | None = None
    web_thickness_mm: float | None = None
    flange_width_mm: float | None = None
    flange_thickness_mm: float | None = None
    profile: Profile | None = None
    span_mm: float | None = None

    @classmethod
    def of(cls, name: str, given: object) -> Change:
        lone = "profile" if isinstance(given, str) and given.strip()[:1].isalpha() else "thickness_mm"
        values = dict(given) if isinstance(given, Mapping) else {lone: given}
        profile = profile_named(str(values.pop("profile"))) if "profile" in values else None
        keys = [field.name for field in fields(cls)]
        numbers = {}
        for key, value in values.items():
            if key not in keys:
                raise InputError(f"{name}: {key!r} cannot be changed. Use {', '.join(keys)}.")
            if isinstance(value, bool) or not isinstance(value, Real) or not 0 < float(value) < math.inf:
                raise InputError(f"{name}: {key} is {value!r}. Give a number above zero.")
            numbers[key] = float(value)
            if "thickness" in key:
                check_thickness(numbers[key], key, name)
            elif key == "yield_mpa":
                plausible_yield(numbers[key], name)
            elif key == "span_mm":
                check_length(numbers[key], key, name)
        return cls(**numbers, profile=profile)

    @property
    def of_flange(self) -> bool:
        return bool(self.flange_width_mm or self.flange_thickness_mm)

    @property
    def of_profile(self) -> bool:
        return bool(self.height_mm or self.web_thickness_mm or self.of_flange or self.profile)

    def resized(self, name: str, profile: Profile) -> Profile:
        profile = self.profile or profile
        web, height = self.web_thickness_mm or profile.web_thickness_mm, self.height_mm
        if profile.kind == "bulb" and height:
            profile = Profile.bulb(height, web)
        flange = profile.flange_thickness_mm and (self.flange_thickness_mm or profile.flange_thickness_mm)
        width = profile.flange_width_mm and (self.flange_width_mm or profile.flange_width_mm)
        if isinstance(profile, ClosedProfile):
            profile = replace(profile, top_width_mm=profile.top_width_mm + width - profile.flange_width_mm)
        profile = with_thicknesses(profile, web, flange)
        return check_profile(
            altered(profile, height_mm=height or profile.height_mm, flange_width_mm=width), name
        )


def items_of(subject: Section | Elements) -> tuple[Item, ...]:
    return (*subject.plates, *subject.stiffeners) if isinstance(subject, Section) else subject.items


def with_items(subject: Subject, items: Sequence[Item]) -> Subject:
    if isinstance(subject, Elements):
        return replace(subject, items=tuple(item for item in items if isinstance(item, Element)))
    assert isinstance(subject, Section)
    plates = tuple([item for item in items if isinstance(item, Plate)])
    return replace(subject, plates=plates, stiffeners=tuple([i for i in items if isinstance(i, Stiffener)]))


def profile_of(item: Item) -> Profile | None:
    if isinstance(item, Plate):
        return None
    return item.profile if isinstance(item, Stiffener) else item.shape.profile


class Names:
    """Finds items by their number, stable name or part, or by a pattern with * and ?, in either case."""

    def __init__(self, items: Sequence[Item]) -> None:
        self._indices: dict[str, list[int]] = defaultdict(list)
        self._spellings: dict[str, str] = {}
        self._found: dict[str, list[int]] = {}
        self._members = [item for item in items if not isinstance(item, Element)]
        own = {item.name for item in items}
        for index, item in enumerate(items):
            # A half table's row names its mirror image too.
            other = item.name.removesuffix(" mirrored") if isinstance(item, Element) else item.part
            # A plate that was divided at a zone or a change of exposure still answers to its name.
            whole = re.sub(r"(\.\d+'*)+$", "", item.name) if isinstance(item, Plate) else ""
            for name in filter(None, (item.name, other, "" if whole in own else whole)):
                self._indices[_key(name)].append(index)
                self._spellings[_key(name)] = name

    def find(self, pattern: str) -> list[int]:
        if pattern not in self._found:
            self._found[pattern] = self._search(pattern)
        return list(self._found[pattern])

    def _search(self, pattern: str) -> list[int]:
        key = _key(pattern)
        if key not in self._indices and (placed := by_stable_name(self._members, pattern)) is not None:
            if not placed:
                other = nearest(self._members, pattern)
                raise NoSuchMember(say("overrides.no_such_place", name=pattern, nearest=other))
            return placed
        wild = re.sub(r"(\\\*)+", ".*", re.escape(key)).replace(r"\?", ".")
        matched = [key] if key in self._indices else list(filter(re.compile(wild).fullmatch, self._indices))
        if not matched:
            close = [self._spellings[name] for name in get_close_matches(key, self._indices)]
            hint = f"Did you mean {' or '.join(close)}?" if close else "Use the names in the report."
            raise NoSuchMember(f"No member is called {pattern!r}. {hint}")
        return sorted({index for name in matched for index in self._indices[name]})


def _key(name: str) -> str:
    """macOS saves an accent apart from its letter."""
    return unicodedata.normalize("NFKC", name).casefold()


def rescantled(subject: Subject, changes: Changes, names: Names | None = None) -> Subject:
    """Later changes win. One that would change nothing is refused: it is most likely a slip."""
    if not isinstance(changes, Mapping):
        raise InputError('Give the changes by name, such as {"Deck*": 16}.')
    items = list(items_of(subject))
    names = names or Names(items)
    for pattern, given in changes.items():
        change, indices = Change.of(pattern, given), names.find(str(pattern))
        profiles = [profile for index in indices if (profile := profile_of(items[index]))]
        if change.of_profile and not profiles:
            raise InputError(f"{pattern!r} names no stiffener. For plating, give thickness_mm or yield_mpa.")
        if change.of_flange and not any(profile.flange_area_mm2 for profile in profiles):
            raise InputError(
                f"{pattern!r} names only flat bars or V troughs, which have no flange. Leave the flange out."
            )
        resized: dict[Profile, Profile] = {}
        for index in indices:
            items[index] = changed(items[index], change, resized)
    return with_items(subject, items)


def changed(item: Item, change: Change, resized: dict[Profile, Profile] | None = None) -> Item:
    """`resized` keeps what this change has made of each stiffener's profile, as many have the same."""
    if isinstance(item, Element):
        return _changed_element(item, change)
    values = {"yield_mpa": change.yield_mpa or item.yield_mpa, "span_mm": change.span_mm or item.span_mm}
    if isinstance(item, Plate):
        return altered(item, thickness_mm=change.thickness_mm or item.thickness_mm, **values)
    resized = {} if resized is None else resized
    if (profile := resized.get(item.profile)) is None:
        if not change.profile:
            change = altered(change, web_thickness_mm=change.web_thickness_mm or change.thickness_mm)
        profile = change.resized(item.name, item.profile) if change.of_profile else item.profile
        resized[item.profile] = profile
    return altered(item, profile=profile, **values)


def reshaped(element: Element, shape: ElementGeometry) -> Element:
    """The element with other scantlings, carrying the same width of plating at the same place."""
    old = element.shape
    plating = element.area_mm2 - (old.profile.area_mm2 if old.profile else 0.0)
    if old.plate_thickness_mm:
        plating *= shape.plate_thickness_mm / old.plate_thickness_mm
    return altered(element, shape=shape, area_mm2=plating + (shape.profile.area_mm2 if shape.profile else 0))


def _changed_element(element: Element, change: Change) -> Element:
    shape = element.shape
    if change.thickness_mm:
        if not shape.plate_thickness_mm:
            raise InputError(
                f"The hard corner {element.name} has an area but no thickness to change. "
                "Give its row a plate_thickness_mm, or edit its area_mm2."
            )
        shape = shape._replace(plate_thickness_mm=change.thickness_mm)
    if shape.profile and change.of_profile:
        shape = shape._replace(profile=change.resized(element.name, shape.profile))
    if change.span_mm and shape.span_mm:
        shape = shape._replace(span_mm=change.span_mm)
    if change.yield_mpa:
        profile_yield = change.yield_mpa if shape.profile else 0.0
        shape = shape._replace(plate_yield_mpa=change.yield_mpa, profile_yield_mpa=profile_yield)
    return reshaped(element, shape)

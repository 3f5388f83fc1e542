"""Division of a section into stiffener, hard corner and plate elements (CSR Pt 1 Ch 5 App 2)."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import TypeVar

from scantling_solver.errors import InputError
from scantling_solver.notes import Notes
from scantling_solver.section.arcs import Curves
from scantling_solver.section.bends import KNUCKLE_RAD, whole_turn_rad
from scantling_solver.section.materials import foreign_members, same_material
from scantling_solver.section.members import Plate, Section, Stiffener
from scantling_solver.section.panels import Cuts, Panel, PanelEnd, panels_between, standing_on
from scantling_solver.section.properties import section_bounds
from scantling_solver.section.scantlings import corrodes, net, net_bar, net_plate
from scantling_solver.smith.elements import Element, Elements
from scantling_solver.smith.fields import STOCKY_OUTSTAND, Field, fields, from_far_end, halved, reaches
from scantling_solver.smith.lumping import Attached, Backing, Lump, corner_elements, plain, remainder, strips

Member = TypeVar("Member", Plate, Stiffener)

# All that a division takes from a member but its scantlings.
_PLATE_PLACE = attrgetter("name", "path", "buried_mm", "modulus_mpa")
_BAR_PLACE = attrgetter(
    "name", "y_mm", "z_mm", "angle_deg", "flange_side", "continuous", "modulus_mpa", "profile.base_width_mm"
)


def divide(section: Section) -> Elements:
    """Give every piece of continuous steel to exactly one element."""
    return _Division(section).elements()


def net_elements(subject: Section | Elements) -> Elements:
    """The elements of a section as built, less half its corrosion additions. A table's are net already."""
    return divide(net(subject)) if isinstance(subject, Section) else subject


class Divider:
    """Divides one section after another, exactly as the functions of the same names do.

    Where a section differs from the last only in scantlings, just the elements that they reach are made anew.
    """

    def __init__(self) -> None:
        self._last: _Division | None = None
        self._built_and_net: tuple[Section, Section] | None = None

    def __reduce__(self) -> tuple[type["Divider"], tuple[()]]:
        """A copy starts afresh, which is quicker than sending what this one remembers."""
        return Divider, ()

    def divide(self, section: Section) -> Elements:
        # An error must leave no half-changed division behind.
        division, self._last = self._last, None
        if division is None or not division.resize(section):
            division = _Division(section)
        self._last = division
        return division.elements()

    def net_elements(self, subject: Section | Elements) -> Elements:
        return self.divide(self._net(subject)) if isinstance(subject, Section) else subject

    def _net(self, section: Section) -> Section:
        if not corrodes(section):
            return section
        built, lean = self._built_and_net or (replace(section, plates=(), stiffeners=()),) * 2
        plates = _each(net_plate, section.plates, built.plates, lean.plates)
        stiffeners = _each(net_bar, section.stiffeners, built.stiffeners, lean.stiffeners)
        self._built_and_net = section, replace(section, plates=plates, stiffeners=stiffeners)
        return self._built_and_net[1]


def _each(
    change: Callable[[Member], Member],
    now: Sequence[Member],
    before: Sequence[Member],
    made: Sequence[Member],
) -> tuple[Member, ...]:
    """Each member changed, given what was `made` of those `before`."""
    if len(now) != len(before):
        return tuple(map(change, now))
    return tuple(
        [done if new is old else change(new) for new, old, done in zip(now, before, made, strict=True)]
    )


def _differing(now: Sequence[Member], before: Sequence[Member]) -> set[int]:
    pairs = enumerate(zip(now, before, strict=True))
    return {index for index, (new, old) in pairs if new is not old and new != old}


class _Division:
    """A section's panels and supports, with the elements that each gives.

    A panel is `settled` if it is shared out in a way that no thickness or yield stress can alter. Such a
    panel is not laid out again, so elements take their scantlings from the section and never from it.
    """

    def __init__(self, section: Section) -> None:
        if not section.plates:
            raise InputError("The section has no plating. Give a whole hull section.")
        starboard, keel, port, top = section_bounds(section)
        self._section, self._size = section, (max(port - starboard, 1.0), max(top - keel, 1.0))
        self._cuts, self._curves = Cuts(section, {}), Curves(section.plates)
        self._panels = list(panels_between(self._cuts))
        self._curved = {i for i, panel in enumerate(self._panels) if self._curves.reach(panel)}
        self._bent = [
            i
            for i, panel in enumerate(self._panels)
            if not plain(panel) and whole_turn_rad(panel.path) > KNUCKLE_RAD
        ]
        self._of_plate: list[list[int]] = [[] for _ in section.plates]
        # At each support: the index of each panel, and which of its ends is there.
        self._around: dict[PanelEnd, list[tuple[int, int]]] = defaultdict(list)
        for index, panel in enumerate(self._panels):
            for plate in panel.plates:
                self._of_plate[plate].append(index)
            for end, support in enumerate(panel.ends):
                self._around[support].append((index, end))
        corners = [support for support in self._around if support.corner]
        self._corner_names = {support: f"Corner {number}" for number, support in enumerate(corners, 1)}
        indices = {id(stiffener): index for index, stiffener in enumerate(section.stiffeners)}
        self._feet = {indices[id(stiffener)]: feet for stiffener, feet in standing_on(self._around)}
        self._bars = {
            support: [indices[id(stiffener)] for stiffener in support.stiffeners if stiffener.continuous]
            for support in self._around
        }
        self._one_material = all(member.modulus_mpa is None for member in section.members)

        self._rows: dict[int, list[Field]] = {}
        self._halved = [False] * len(self._panels)
        self._settled: set[int] = set()
        self._taken = [[0.0, 0.0] for _ in self._panels]
        self._arms: dict[PanelEnd, list[Attached]] = {}
        self._backings: dict[int, Backing] = {}
        self._lumps: dict[int, Lump] = {}
        # In the order in which they are listed: by corner or stiffener's index, then the strips by panel.
        self._held: dict[PanelEnd | int, list[Element]] = {}
        for support, bars in self._bars.items():
            if support.corner:
                self._held[support] = []
            for bar in bars:
                self._held[bar] = []
        self._strips: list[list[Element]] = [[] for _ in self._panels]
        self._make(
            self._lay_out(range(len(self._panels))), {bar for bar in self._held if isinstance(bar, int)}
        )

    def elements(self) -> Elements:
        items = tuple([item for own in (*self._held.values(), *self._strips) for item in own])
        return Elements(items, self._section.modulus_mpa, notes=self._notes + self._material_notes())

    def resize(self, section: Section) -> bool:
        """Take up a section of other scantlings. False, and nothing done, unless its panels are the same."""
        old = self._section
        if (len(section.plates), len(section.stiffeners)) != (len(old.plates), len(old.stiffeners)):
            return False
        plates, bars = _differing(section.plates, old.plates), _differing(section.stiffeners, old.stiffeners)
        if not (
            section.modulus_mpa == old.modulus_mpa
            and all(_PLATE_PLACE(section.plates[i]) == _PLATE_PLACE(old.plates[i]) for i in plates)
            and all(_BAR_PLACE(section.stiffeners[i]) == _BAR_PLACE(old.stiffeners[i]) for i in bars)
            and self._cuts.hold_for(section, plates, bars)
        ):
            return False
        self._section = section
        touched = {index for plate in plates for index in self._of_plate[plate]}
        loose = touched - self._settled
        for plate in plates:
            if section.plates[plate].span_mm != old.plates[plate].span_mm:
                loose.update(self._of_plate[plate])
        if self._curves.resize(section.plates):
            loose.update(
                i for i in self._curved if i not in self._settled or self._curves.arcs(self._panels[i])
            )
        for index in loose:
            self._panels[index] = self._panels[index].resized(section.plates)
        supports = self._lay_out(loose) if loose else set()
        supports.update([support for index in touched for support in self._panels[index].ends])
        self._make(supports, bars & self._backings.keys())
        return True

    def _lay_out(self, indices: Iterable[int]) -> set[PanelEnd]:
        """Share out these panels between their supports and their own strips. Gives those supports."""
        section, supports = self._section, set[PanelEnd]()
        for index in indices:
            panel = self._panels[index]
            arcs = self._curves.arcs(panel) if index in self._curved else []
            self._rows[index] = row = fields(panel, arcs, min(map(section.modulus_of, panel.pieces)))
            self._halved[index] = halved(panel, row)
            supports.update(panel.ends)
        bars: set[int] = set()
        for support in supports:
            if not self._back_plainly(support):
                self._reach_from(support)
                bars.update(self._bars[support])
        for bar in bars:
            feet = {foot: self._arms[foot] for foot in self._feet[bar]}
            self._backings[bar] = Backing.of(section, section.stiffeners[bar], feet)
        for index in {index for support in supports for index, _ in self._around[support]}:
            panel, (start, end) = self._panels[index], self._taken[index]
            rest = list(remainder(panel, self._rows[index], start, panel.width_mm - end))
            self._strips[index] = strips(section, panel.name, rest, self._size) if rest else []
            # The spacing of a stiffener at a corner depends on the thickness there.
            first, last = panel.ends
            at_corner = (first.corner and first.stiffeners) or (last.corner and last.stiffeners)
            if self._halved[index] and not rest and not at_corner:
                self._settled.add(index)
            else:
                self._settled.discard(index)
        self._notes = self._plating_notes()
        return supports

    def _back_plainly(self, support: PanelEnd) -> bool:
        """Most stiffeners stand alone between two flat panels, and simply take half of each."""
        places, bars = self._around[support], self._bars[support]
        if support.corner or len(places) != 2 or len(bars) != 1 or support.stiffeners[0].profile.closed:
            return False
        beside = [self._panels[index] for index, _ in places if self._halved[index]]
        if len(support.stiffeners) > 1 or len(beside) < 2 or not all(map(plain, beside)):
            return False
        self._backings[bars[0]] = Backing.between(support.point, beside)
        for (index, end), panel in zip(places, beside, strict=True):
            self._taken[index][end] = panel.width_mm / 2
        return True

    def _reach_from(self, support: PanelEnd) -> None:
        places = self._around[support]
        around = [self._panels[i].reversed() if end else self._panels[i] for i, end in places]
        rows = [from_far_end(self._rows[i]) if end else self._rows[i] for i, end in places]
        widths = reaches(support, around, rows)
        self._arms[support] = list(map(Attached.of, around, widths))
        for (index, end), width in zip(places, widths, strict=True):
            self._taken[index][end] = width

    def _make(self, supports: Iterable[PanelEnd], changed_bars: set[int]) -> None:
        """The elements at these supports, and of these stiffeners."""
        section, bars = self._section, set(changed_bars)
        for bar in changed_bars:
            self._lumps[bar] = Lump.of_bar(section.stiffeners[bar])
        for support in supports:
            bars.update(self._bars[support])
            if support.corner:
                arms = [arm.cut_from(section) for arm in self._arms[support]]
                self._held[support] = corner_elements(section, self._corner_names[support], arms, self._size)
        for bar in bars:
            self._held[bar] = [
                self._backings[bar].element(section, section.stiffeners[bar], self._lumps[bar])
            ]

    def _plating_notes(self) -> Notes:
        notes = Notes()
        unsettled = [panel for index, panel in enumerate(self._panels) if index not in self._settled]
        if slender := [
            p for p in unsettled if p.free_edges and p.width_mm > STOCKY_OUTSTAND * p.thickness_mm
        ]:
            notes = notes.assume("smith.free_edges", names=_names(slender))
        items = (item for own in self._strips for item in own)
        if curved := [name for item in items if item.shape.radius_mm for name in item.members]:
            notes = notes.assume("smith.curved_plating", names=curved)
        if bent := [self._panels[i] for i in self._bent if not any(each.radius_mm for each in self._rows[i])]:
            notes = notes.assume("smith.bent_plating", names=_names(bent))
        return notes

    def _material_notes(self) -> Notes:
        section = self._section
        if self._one_material or not (foreign := [member.name for member in foreign_members(section)]):
            return Notes()
        notes = Notes().assume("smith.transformed", names=foreign, modulus_mpa=section.modulus_mpa)
        mixed = [
            section.stiffeners[bar].name
            for bar, feet in self._feet.items()
            if not any(
                same_material(
                    section.modulus_of(section.stiffeners[bar]),
                    section.modulus_of(self._panels[index].pieces[-end]),
                )
                for foot in feet
                for index, end in self._around[foot]
            )
        ]
        return notes.warn("smith.mixed_element", names=mixed) if mixed else notes


def _names(some: Sequence[Panel]) -> list[str]:
    return [name for panel in some for name in panel.members]

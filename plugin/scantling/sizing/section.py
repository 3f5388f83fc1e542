"""A section as a problem for the search."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from scantling.rules.assess import assess
from scantling.rules.voluntary import without_additions
from scantling.section.loaded import LoadedSection
from scantling.section.studies.gauged import gauged
from scantling.section.studies.residual import after_damage
from scantling.sizing.groups import DrawnMember, Group, Size, entries_of, grouped
from scantling.sizing.spacing import respaced, spacings_of
from scantling.sizing.stock import Stock
from scantling.sizing.trials import worst_checks
from scantling_solver.arrays import Array
from scantling_solver.checks import Check
from scantling_solver.errors import InputError
from scantling_solver.notes import say
from scantling_solver.section.mass import member_t_per_m
from scantling_solver.section.members import Plate, Section
from scantling_solver.section.naming import Member, place_of
from scantling_solver.section.plating import feet
from scantling_solver.section.profile import Profile
from scantling_solver.section.properties import section_bounds
from scantling_solver.section.validation import validate
from scantling_solver.sizing.catalogue import bulk, no_less, same
from scantling_solver.sizing.neighbours import headroom_mm, images, runs
from scantling_solver.sizing.problem import Design, Outcome, Requirement, Variable
from scantling_solver.smith.collapse import collapse
from scantling_solver.smith.division import Divider
from scantling_solver.smith.studies.changes import Names, with_items

# A stiffener may grow to this share of the way to the next plating, which may carry one too.
ROOM = 0.45
RULE = "Sizing"


def size_of(member: Member) -> Size:
    return member.thickness_mm if isinstance(member, Plate) else member.profile


def full_checks(loaded: LoadedSection, divider: Divider) -> tuple[tuple[Check, ...], dict[str, str]]:
    """All that `scantling section` makes, and for each member why its local ones are not whole, or ""."""
    job = loaded.job
    bent = collapse(divider.net_elements(loaded.subject))
    found = assess(loaded.subject, bent, job, model=loaded.model, still_water=loaded.still_water)
    checks = found.checks
    if job.section.damage is not None:
        checks += after_damage(loaded, job.section.damage).checks
    if job.section.gauged is not None:
        checks += gauged(loaded, job.section.gauged).checks
    unlisted = say("sizing.no_local_rule")
    return checks, {m.name: found.local.gaps.get(m.name, unlisted) for m in loaded.need_members(RULE).members}


@dataclass(frozen=True, eq=False)
class _Layout:
    """The section at one choice of spacings, with the drawn sizes. `drawn` is each member's original."""

    section: Section
    drawn: Sequence[int]
    owners: dict[str, tuple[int, ...]]
    # For each group and unit of its bulk: mass, and area with its first and second moments.
    sums: Array


class SectionProblem:
    """The variables are the `groups`, and then the `spacings`."""

    def __init__(self, loaded: LoadedSection) -> None:
        self.drawn, self.loaded = loaded.need_members("A sized section"), loaded.afloat
        table, members = loaded.job.sizing, self.drawn.members
        self._divider = Divider()
        self.drawn_checks, gaps = full_checks(self.loaded, self._divider)
        if not self.drawn_checks:
            raise InputError(say("sizing.no_checks", source=loaded.source))
        self._pieces = self._drawn_pieces(gaps)
        pairs, offered = images(self.drawn), Stock.of(table)
        entries = entries_of(len(members), pairs, table, Names(members).find)
        self.groups: list[Group] = grouped(self._pieces, pairs, entries, table, offered)
        self.spacings, notes = spacings_of(loaded, self._pieces, entries)
        self.notes = offered.notes + notes
        self._group = {piece.name: g for g, group in enumerate(self.groups) for piece in group.pieces}
        self._bulks = [[bulk(each) for each in group.options] for group in self.groups]
        self._layouts: dict[Design, _Layout] = {}
        _, self._keel_mm, _, self._top_mm = section_bounds(self.drawn)

    def __getstate__(self) -> dict[str, object]:
        """What a worker needs for a trial. A CadQuery object is not among it, and may not pickle."""
        origin = self.loaded.origin if self.loaded.saved else None
        loaded = replace(self.loaded, origin=origin, recognition=None, all_members=None)
        return vars(self) | {"loaded": loaded, "drawn_checks": (), "_layouts": {}}

    def _drawn_pieces(self, gaps: dict[str, str]) -> list[DrawnMember]:
        section, overridden = self.drawn, {each.name for each in self.loaded.overrides if each.entry}
        lean = without_additions(section, self.loaded.job.rules.zones)
        room = [math.inf] * len(section.plates) + headroom_mm(section)
        return [
            DrawnMember(
                member.name,
                member.part,
                size_of(member),
                (member.yield_mpa, member.modulus_mpa),
                run,
                member.corrosion_mm + _thickness_mm(member) - _thickness_mm(bare),
                gaps[member.name],
                say("sizing.overridden") if member.name in overridden else "",
                ROOM * free,
            )
            for member, bare, run, free in zip(
                section.members, lean.members, runs(section), room, strict=True
            )
        ]

    @cached_property
    def variables(self) -> list[Variable]:
        spacings = [Variable.of_spacing(each.options_mm) for each in self.spacings]
        return [*(group.variable for group in self.groups), *spacings]

    @property
    def start(self) -> Design:
        return (*(group.start for group in self.groups), *(spacing.start for spacing in self.spacings))

    def _layout(self, design: Design) -> _Layout:
        key = design[len(self.groups) :]
        if key not in self._layouts:
            chosen = list(zip(self.spacings, key, strict=True))
            moved = {
                row: s.options_mm[k] for s, k in chosen for row in s.rows if s.options_mm[k] != s.typed_mm
            }
            self._layouts[key] = self._laid_out(respaced(self.loaded.job, moved) if moved else self.drawn)
        return self._layouts[key]

    def _laid_out(self, section: Section) -> _Layout:
        members, count = section.members, len(section.plates)
        drawn = list(range(len(members))) if section is self.drawn else self._originals(section)
        group = [self._group[self._pieces[index].name] for index in drawn]
        lines = [members[index].part for index in (*range(count), *(foot.plate for foot in feet(section)))]
        beneath = [()] * count + [(group[foot.plate],) for foot in feet(section)]
        owners, sums = {}, np.zeros((len(self.groups), 4))
        for member, g, line, under in zip(members, group, lines, beneath, strict=True):
            spaced = (len(self.groups) + k for k, each in enumerate(self.spacings) if line in each.lines)
            owners[member.name] = (g, *under, *spaced)
            mass = member_t_per_m(section, member, self.loaded.job.material.density_kg_m3)
            if isinstance(member, Plate):
                area, z = member.area_mm2, place_of(member)[1]
                own = (member.path[0][1] - member.path[-1][1]) ** 2 / 12
            else:
                area, z, own = member.profile.area_mm2, member.point(0.6 * member.profile.height_mm)[1], 0.0
            area *= section.modular_ratio(member)
            sums[g] += np.array([mass, area, area * z, area * (z**2 + own)]) / bulk(size_of(member))
        return _Layout(section, drawn, owners, sums)

    def _originals(self, section: Section) -> list[int]:
        """For each member of a respaced section, the nearest that was typed as it is."""
        alike: dict[object, list[int]] = {}
        for index, member in enumerate(self.drawn.members):
            alike.setdefault((member.part, size_of(member)), []).append(index)
        places = [place_of(member) for member in self.drawn.members]
        found = []
        for member in section.members:
            if not (among := alike.get((member.part, size_of(member)))):
                raise InputError(say("sizing.new_row", name=member.part))
            found.append(
                min(
                    zip(
                        map(math.dist, [place_of(member)] * len(among), (places[i] for i in among)),
                        among,
                        strict=True,
                    )
                )[1]
            )
        return found

    def totals(self, design: Design) -> Array:
        """The mass, and the stresses at the top and at the keel under one moment, and the flexibility."""
        bulks = [sizes[k] for sizes, k in zip(self._bulks, design, strict=False)]
        mass, area, first, second = (bulks @ self._layout(design).sums).tolist()
        axis = first / area
        inertia = second - area * axis**2
        levers = self._top_mm - axis, axis - self._keel_mm, 1.0
        return np.array([mass, *(math.log(lever / inertia) for lever in levers)])

    def spaced(self, design: Design) -> Section:
        """With the design's spacings, and the sizes as drawn."""
        return self._layout(design).section

    def section(self, design: Design) -> Section:
        layout, members = self._layout(design), list[Member]()
        for member, index in zip(layout.section.members, layout.drawn, strict=True):
            g = layout.owners[member.name][0]
            size = self.groups[g].size(self._pieces[index], design[g])
            if isinstance(member, Plate):
                members.append(replace(member, thickness_mm=bulk(size)))
            else:
                assert isinstance(size, Profile)
                members.append(replace(member, profile=size))
        return with_items(layout.section, members)

    def changes(self, design: Design) -> list[tuple[Member, Member]]:
        """Each member whose size is not that of its original: as drawn, and as sized."""
        pairs = zip(self._layout(design).section.members, self.section(design).members, strict=True)
        return [(old, new) for old, new in pairs if not same(size_of(old), size_of(new))]

    def checks(self, design: Design) -> tuple[Check, ...]:
        """A member that has been reduced, and is then no longer checked in full, fails."""
        section = self.section(design)
        validate(section)
        checks, gaps = full_checks(replace(self.loaded, subject=section, all_members=None), self._divider)
        widened = {
            len(self.groups) + number
            for number, each in enumerate(self.spacings)
            if each.options_mm[design[len(self.groups) + number]] > each.typed_mm
        }
        layout = self._layout(design)
        return checks + tuple(
            Check(RULE, "", say("sizing.lost_check", name=new.name), 1.2, 1.0, "", members=(new.name,))
            for old, new in zip(layout.section.members, section.members, strict=True)
            if gaps[new.name]
            and (not no_less(size_of(new), size_of(old)) or widened.intersection(layout.owners[new.name]))
        )

    def worst(self, design: Design, checks: Sequence[Check]) -> dict[Requirement, Check]:
        known = self._layout(design).owners

        def owners(check: Check) -> tuple[int, ...]:
            # The hull girder's modulus names the plating at which it is taken, but is of the whole.
            named = [known[name] for name in check.members if name in known and check.unit != "m³"]
            return tuple(dict.fromkeys(g for own in named for g in own))

        return worst_checks(checks, owners)

    def outcome(self, design: Design) -> Outcome | None:
        try:
            checks = self.checks(design)
        except InputError:
            if design == self.start:
                raise
            return None
        return {limit: check.utilisation for limit, check in self.worst(design, checks).items()}


def _thickness_mm(member: Member) -> float:
    return member.thickness_mm if isinstance(member, Plate) else member.profile.web_thickness_mm

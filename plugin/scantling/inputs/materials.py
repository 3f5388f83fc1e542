"""Each part's material: what the model says of it, and the choice between that, the table and the job."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from operator import attrgetter
from typing import Any

import numpy as np

from scantling.inputs.parts_table import Statement, labels_of
from scantling.job.model import MaterialTable
from scantling_geometry.model import Label, Model
from scantling_solver.arrays import Array
from scantling_solver.materials.catalogue import ALUMINIUM, STEEL, Family, Material, alike, metal_of
from scantling_solver.materials.names import Reading, designated, in_name, spelt, without_serials
from scantling_solver.notes import Message, Notes, say
from scantling_solver.steel import MILD_STEEL_YIELD_MPA

# A name or a material that holds more than this share of the model's surface is the ship's.
MOST_OF_SHIP = 0.5
# What CAD systems give a part whose material was never chosen.
_WATER_KG_M3 = 1000.0
# All that is read or written of a label, but its names.
_STATED = attrgetter("material", "yield_mpa", "modulus_mpa", "density_kg_m3", "structural", "lacks_yield")

# Each is the kind of a name, the name itself if it is a group's and in doubt, and what it says.
_Readings = tuple[tuple[str, str, Reading], ...]


@dataclass(frozen=True)
class Quantity:
    key: str
    name: str
    unit: str
    option: str


YIELD = Quantity("yield_mpa", "yield stress", "MPa", "--yield")
MODULUS = Quantity("modulus_mpa", "modulus", "MPa", "--modulus")
DENSITY = Quantity("density_kg_m3", "density", "kg/m³", "--density")


@dataclass(frozen=True)
class Own:
    """`doubt` is a material that a name may mean, and that was not taken. `fault` names no parts yet."""

    material: Material | None = None
    origin: str = ""
    modulus_mpa: float | None = None
    density_kg_m3: float | None = None
    doubt: Material | None = None
    doubted: str = ""
    fault: Message | None = None


@dataclass(frozen=True)
class _Made:
    """A part's material. `row` gave it, if the table did."""

    material: Material | None
    own: Own
    rows: Sequence[Statement]
    row: Statement | None = None

    @property
    def family(self) -> Family | None:
        return self.material.family if self.material else None


def with_materials(
    model: Model,
    given: MaterialTable,
    rows: Mapping[Label, Sequence[Statement]],
    wanted: Sequence[Quantity] = (YIELD, MODULUS, DENSITY),
) -> Model:
    """A label's value is None where the job's, or else steel's, applies. Notes keep to what is `wanted`."""
    labels, sizes = labels_of(model), _sizes(model)
    names = _Names(labels, sizes)
    # A ship has few kinds of part, and the first of each kind stands for all.
    kinds: dict[Hashable, int] = {}
    firsts = []
    for number, label in enumerate(labels):
        said = tuple((row, row.names(label)) for row in rows.get(label, ())) if rows else ()
        firsts.append(kinds.setdefault((names.readings(label), _STATED(label), said), number))
    made = {first: _made(names.own(labels[first]), rows.get(labels[first], ())) for first in kinds.values()}
    shares: dict[Family | None, float] = defaultdict(float)
    of_kinds = np.bincount(np.array(firsts, np.int64), sizes) / (sizes.sum() or 1.0)
    for first, kind in made.items():
        shares[kind.family] += float(of_kinds[first])
    assignment = _Assignment(given, shares, wanted)
    outcomes = {first: assignment.outcome(labels[first], kind) for first, kind in made.items()}
    changed = {}
    for label, first in zip(labels, firsts, strict=True):
        changes, named_in = outcomes[first]
        for parts in named_in:
            parts.append(label.name or label.layer or "unnamed")
        if changes:
            changed[id(label)] = Label(**vars(label) | changes)
    if changed:
        model = model.relabelled(lambda label: changed.get(id(label), label))
    return replace(model, notes=model.notes + assignment.notes(model.source))


def _sizes(model: Model) -> Array:
    """The surface of each part, with both sides of a sheet; then the girth of each region."""
    stack = model.stack
    surfaces = np.bincount(stack.owners, stack.areas, len(model.parts)) * np.where(stack.solid, 1, 2)
    return np.append(surfaces, [region.polygon.length for region in model.drawing])


def _made(own: Own, rows: Sequence[Statement]) -> _Made:
    """A row for every part does not turn timber or aluminium into steel."""
    family = own.material.family if own.material else None
    for row in rows:
        new = row.material
        if row.grade and not (row.for_all and family not in (None, new.family if new else STEEL)):
            if new and new.family == family:
                return _Made(new if new.designation else own.material, own, rows, row)
            return _Made(new, own, rows, row)
    return _Made(own.material, own, rows)


def _main_family(given: MaterialTable, shares: Mapping[Family | None, float]) -> Family:
    """What the job's values describe: the parts of no known material, or else most of the ship."""
    largest = max(shares, key=shares.__getitem__, default=None)
    if largest and not largest.structural and shares[largest] > MOST_OF_SHIP:
        return largest
    metals = [family for family in shares if family and family.structural]
    meant = metal_of(given.modulus_mpa, given.density_kg_m3)
    if None in shares or not metals:
        return meant or STEEL
    return meant if meant and meant in metals else max(metals, key=shares.__getitem__)


class _Assignment:
    def __init__(
        self, given: MaterialTable, shares: Mapping[Family | None, float], wanted: Sequence[Quantity]
    ) -> None:
        self._given, self._shares, self._wanted = given, shares, wanted
        self._main = _main_family(given, shares)
        # One note for all the parts that it holds for, by what it says without them and by its option.
        self._remarks: dict[tuple[Message, str], list[str]] = defaultdict(list)
        self._named_in: list[list[str]] = []
        self._replaced: dict[Quantity, set[float]] = defaultdict(set)

    def outcome(self, label: Label, made: _Made) -> tuple[dict[str, Any], list[list[str]]]:
        """What changes in the label of each part of this kind, and the notes' lists that must name it."""
        self._named_in = []
        family = made.family or self._main
        counted = family.structural or family == self._main
        values = {quantity: self._value(label, made, quantity) for quantity in (YIELD, MODULUS, DENSITY)}
        self._remark(label, made, values)
        of_job = family == self._main and (family == STEEL or self._given.yield_mpa or not made.material)
        new = {
            "material": made.row.grade
            if made.row
            else made.material.name
            if made.material
            else label.material,
            "yield_mpa": values[YIELD] if counted else None,
            "modulus_mpa": values[MODULUS] if counted else None,
            "density_kg_m3": values[DENSITY],
            "structural": counted,
            "lacks_yield": family != STEEL and family.structural and values[YIELD] is None and not of_job,
        }
        return {key: value for key, value in new.items() if value != getattr(label, key)}, self._named_in

    def notes(self, source: str) -> Notes:
        notes = Notes()
        for quantity, own in self._replaced.items():
            given = getattr(self._given, quantity.key)
            if own != {given} and quantity in self._wanted:
                values = {"source": source, "given": given, "stated": sorted(own)}
                notes = notes.warn("materials.replaced", **values, **vars(quantity))
        for (remark, option), parts in self._remarks.items():
            note = notes.assume if option else notes.warn
            notes = note(remark.code, **{**remark.values, "parts": list(dict.fromkeys(parts))})
        return notes

    def _say(self, code: str, /, **values: object) -> None:
        remark = say(code, **{**values, "parts": ()})
        self._named_in.append(self._remarks[remark, remark.option])

    def _value(self, label: Label, made: _Made, quantity: Quantity) -> float | None:
        """The table's, the job's, the model's own, the family's."""
        family, key = made.family or self._main, quantity.key
        own = self._own(made, quantity)
        as_close = True
        for row in made.rows:
            meant = row.material.family if row.material else self._main
            as_close = as_close and (not row.for_all or (made.row is not None and made.row.for_all))
            if key in row.values and (as_close or meant == family):
                if quantity == YIELD:
                    self._check_raised(label, made, row.values[key], row, "The parts table")
                return row.values[key]
            # Farther rows were written for whatever else they match.
            as_close = as_close and row is not made.row
        given: float | None = getattr(self._given, key)
        usual: float | None = getattr(family, key, None)
        if given is not None and family == self._main:
            if own is not None:
                self._replaced[quantity].add(own)
            if quantity == YIELD:
                self._check_raised(label, made, given, None, "--yield")
            elif made.material and usual and not alike(given, usual) and quantity in self._wanted:
                self._say("materials.unlike_family", given=given, family=family.name, **vars(quantity))
            return None
        by_default = family == self._main and (family == STEEL or made.material is None)
        if quantity == YIELD and own is None and family == STEEL and not by_default:
            own = MILD_STEEL_YIELD_MPA
        value = usual if own is None and not by_default else own
        # What a file states of the ship's own steel is no inference.
        if value and quantity in self._wanted and not (by_default and getattr(label, key) == value):
            self._assume_value(label, made, quantity, value)
        return value

    @staticmethod
    def _own(made: _Made, quantity: Quantity) -> float | None:
        if quantity == YIELD:
            return made.material.yield_mpa if made.material else None
        kept = made.row is None or made.own.material is None or made.family == made.own.material.family
        value: float | None = getattr(made.own, quantity.key)
        return value if kept else None

    def _assume_value(self, label: Label, made: _Made, quantity: Quantity, value: float) -> None:
        material = made.material.name if made.material else label.material
        origin = "the parts table" if made.row else made.own.origin or "the file"
        welded = quantity == YIELD and made.family == ALUMINIUM
        facts = {"material": material, "origin": origin, "value": value, "welded": welded, **vars(quantity)}
        if made.family == self._main:
            self._say("materials.main_value", **facts)
        else:
            given = getattr(self._given, quantity.key) is not None
            self._say("materials.other_value", given_for=self._main.name if given else "", **facts)

    def _check_raised(self, label: Label, made: _Made, value: float, row: Statement | None, by: str) -> None:
        """A yield stress above that of what the part is said to be."""
        if YIELD not in self._wanted:
            return
        own = made.own
        for material in dict.fromkeys((made.material, own.material or own.doubt)):
            if not material or not material.yield_mpa or value <= material.yield_mpa:
                continue
            if row and material is not made.material and row.names(label):
                continue
            stresses = {"given_mpa": value, "yield_mpa": material.yield_mpa}
            doubts = {"doubted": material is own.doubt, "welded": material.family == ALUMINIUM}
            self._say("materials.yield_raised", by=by, material=material.name, **stresses, **doubts)

    def _remark(self, label: Label, made: _Made, values: Mapping[Quantity, float | None]) -> None:
        own, row, family = made.own, made.row, made.family
        chosen = row is not None and not row.for_all
        if own.fault and not chosen:
            self._say(own.fault.code, **own.fault.values)
        if own.doubt and not chosen:
            self._doubt(made, own.doubt, values[YIELD])
        if row and own.material and own.material.family not in (family, STEEL) and not row.names(label):
            meant = in_name(row.pattern)
            if not meant or meant.material.family != own.material.family:
                facts = {"grade": row.grade, "origin": own.origin, "named": own.material.name}
                self._say("materials.row_against_model", pattern=row.pattern, **facts)
        if row and family is None and not (values[MODULUS] or self._given.modulus_mpa):
            self._say("materials.unknown", grade=row.grade, family=self._main.name)
        if row and row.infers_yield and YIELD in self._wanted and values[YIELD] == row.values["yield_mpa"]:
            self._assume_value(label, made, YIELD, row.values["yield_mpa"])
        if family and not family.structural:
            origin = "the parts table" if row else own.origin
            code = "materials.mostly_not_metal" if family == self._main else "materials.not_structure"
            self._say(code, family=family.name, origin=origin)
        if family is None and self._main == STEEL and self._shares.get(ALUMINIUM, 0.0) > MOST_OF_SHIP:
            self._say("materials.steel_among_aluminium")

    def _doubt(self, made: _Made, doubt: Material, yield_mpa: float | None) -> None:
        family = made.family or self._main
        if doubt.family == family:
            # With a yield stress from elsewhere, or the default one, the name would change nothing.
            settled = yield_mpa or self._given.yield_mpa or doubt.yield_mpa in (None, MILD_STEEL_YIELD_MPA)
            if settled or YIELD not in self._wanted:
                return
        # An assembly that is named for what some of its parts are made of has been understood.
        elif made.own.doubted and (doubt.family in self._shares or family != STEEL):
            return
        if made.own.doubted:
            self._say("materials.doubtful_group", name=made.own.doubted, material=doubt.name)
        else:
            self._say("materials.doubtful_name", material=doubt.name)


class _Names:
    """What the names of a model say of its materials. `sizes` are those of the parts with these labels."""

    def __init__(self, labels: Sequence[Label], sizes: Array) -> None:
        self._labels, self._sizes = labels, sizes
        groups = {(label.layer, label.assemblies) for label in labels}
        assemblies = {name for _, each in groups for name in each}
        names = {label.name for label in labels} | {layer for layer, _ in groups} | assemblies
        self._titles = names if len(names - {""}) == 1 else assemblies
        self._in_name = cache(partial(in_name, words_in_model=_Words(names)))
        self._of_groups = {group: self._group_readings(*group) for group in groups}

    def own(self, label: Label) -> Own:
        """What the file's materials or its names say of a part."""
        return _with_file(label, _named(self.readings(label)))

    def readings(self, label: Label) -> _Readings:
        """From the nearest name to the farthest."""
        farther, found = self._of_groups[label.layer, label.assemblies], self._reading(label.name)
        return (("name", "", found), *farther) if found else farther

    def _group_readings(self, layer: str, assemblies: tuple[str, ...]) -> _Readings:
        places = [("layer", layer), *(("assembly", name) for name in assemblies[::-1])]
        return tuple(
            (place, "" if found.sure else name, found)
            for place, name in places
            if (found := self._reading(name))
        )

    def _reading(self, name: str) -> Reading | None:
        found = self._in_name(without_serials(name))
        if found is None or name not in self._titles or name not in self._over_most:
            return found
        # "Timber Wolf" and "Aluminium tier study" say nothing certain of any part, and S460 is a yard number.
        designation = found.material.designation
        if designation and not designation.startswith("S"):
            return found
        return None if found.material == Material(STEEL) else replace(found, sure=False)

    @cached_property
    def _over_most(self) -> set[str]:
        """The names that hold most of the ship."""
        held: dict[str, float] = defaultdict(float)
        for label, size in zip(self._labels, self._sizes.tolist(), strict=True):
            for name in {label.name, label.layer, *label.assemblies}:
                held[name] += size
        most = MOST_OF_SHIP * self._sizes.sum()
        return {name for name, size in held.items() if size > most}


@dataclass
class _Words:
    """The words in these names. Few models are ever asked for one."""

    names: Collection[str]

    def __contains__(self, word: object) -> bool:
        return word in self._words

    @cached_property
    def _words(self) -> set[str]:
        return set(spelt(" ".join(self.names)).split())


def _named(readings: _Readings) -> Own:
    """The nearest name that is certain. A farther one may add the grade or the alloy."""
    own = Own()
    for place, name, reading in readings:
        new, known = reading.material, own.material
        if known and (known.designation or known.family != new.family or not new.designation):
            continue
        if not reading.sure:
            own = own if own.doubt else replace(own, doubt=new, doubted=name)
        # "Support" in a part's own name outweighs the "Timber deck" that it belongs to.
        elif new.family.structural or not own.doubt or own.doubt.family != new.family:
            own = replace(own, material=new, origin=f"the {place}")
    return own


def _with_file(label: Label, named: Own) -> Own:
    modulus, density = label.modulus_mpa, label.density_kg_m3
    stated = designated(label.material)
    metal = metal_of(modulus, density)
    if metal and (stated is None or (modulus and not alike(modulus, stated.family.modulus_mpa))):
        stated = Material(metal)
    if label.yield_mpa is not None:
        stated = replace(stated or Material(STEEL), yield_mpa=label.yield_mpa)

    own, by_name = named, named.material
    if stated:
        # Plain steel is what a CAD system gives every part until it is told otherwise.
        vague = stated.yield_mpa is None and not stated.designation
        other = by_name is not None and by_name.family != stated.family
        if not (by_name and vague and (stated.family == STEEL if other else by_name.designation)):
            own = Own(stated, "the file's material")
            if vague and named.doubt and stated.family in (STEEL, named.doubt.family):
                own = replace(own, doubt=named.doubt, doubted=named.doubted)
        regraded = (
            by_name and by_name.yield_mpa and stated.yield_mpa and by_name.yield_mpa != stated.yield_mpa
        )
        if by_name and own.material and (other or regraded):
            fault = say(
                "materials.file_against_name",
                parts=(),
                stated=label.material or stated.name,
                origin=named.origin,
                named=by_name.name,
                taken=own.material.name.capitalize(),
            )
            if own is not named:
                own = replace(own, modulus_mpa=modulus, density_kg_m3=density)
            return replace(own, fault=fault)
    return _with_density(replace(own, modulus_mpa=modulus), label)


def _with_density(own: Own, label: Label) -> Own:
    density = label.density_kg_m3
    if density is None:
        return own
    family = own.material.family if own.material else None
    if family is None and density != _WATER_KG_M3:
        fault = say("materials.odd_density", parts=(), density_kg_m3=density, material=label.material)
        return replace(own, density_kg_m3=density, fault=fault)
    if family and (
        alike(density, family.density_kg_m3) if family.structural else metal_of(None, density) != STEEL
    ):
        return replace(own, density_kg_m3=density)
    name = family.name if family else "a metal"
    return replace(own, fault=say("materials.density_ignored", parts=(), density_kg_m3=density, family=name))

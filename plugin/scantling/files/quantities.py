"""Numbers as people type them: with either decimal mark, and with or without a unit."""

import math
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

_INCH_M = 0.0254
_FOOT_M = 0.3048
_POUND_KG = 0.45359237
_TONNE_FORCE_KN = 9.80665
_POUND_FORCE_KN = _POUND_KG * _TONNE_FORCE_KN / 1000
_LONG_TON_T = 2.240 * _POUND_KG
_PSI_MPA = _POUND_FORCE_KN / _INCH_M**2 / 1000

_LENGTHS = {"mm": 1e-3, "cm": 1e-2, "dm": 0.1, "m": 1.0, "in": _INCH_M, "ft": _FOOT_M}
_FORCES = {"n": 1e-3, "kn": 1.0, "mn": 1e3, "gn": 1e6, "lbf": _POUND_FORCE_KN, "kip": 1e3 * _POUND_FORCE_KN}
# Loading manuals give forces and moments in tonnes.
_FORCES |= {"t": _TONNE_FORCE_KN, "tf": _TONNE_FORCE_KN, "ltf": _TONNE_FORCE_KN * _LONG_TON_T}

# The size of each unit in one of its kind, under the spelling that `_spelt` gives.
_SIZES: dict[str, dict[str, float]] = {
    "length": _LENGTHS,
    "area": {f"{name}2": size**2 for name, size in _LENGTHS.items()},
    "volume": {f"{name}3": size**3 for name, size in _LENGTHS.items()} | {"l": 1e-3},
    "second moment of area": {f"{name}4": size**4 for name, size in _LENGTHS.items()},
    "mass": {"kg": 1e-3, "t": 1.0, "lb": _POUND_KG / 1000, "lt": _LONG_TON_T},
    "moment of mass": {"tm": 1.0, "kgm": 1e-3, "ltft": _LONG_TON_T * _FOOT_M, "ftlt": _LONG_TON_T * _FOOT_M},
    "density": {"kg/m3": 1.0, "t/m3": 1e3, "g/cm3": 1e3, "kg/dm3": 1e3, "kg/l": 1e3}
    | {"lb/ft3": _POUND_KG / _FOOT_M**3, "lb/in3": _POUND_KG / _INCH_M**3},
    "force": _FORCES,
    "moment": {
        name: force_kn * _LENGTHS[length]
        for force, force_kn in _FORCES.items()
        for length in ("mm", "m", "ft")
        for name in (force + length, length + force if length == "ft" else force + length)
    },
    "stress or pressure": {"pa": 1e-6, "kpa": 1e-3, "mpa": 1.0, "gpa": 1e3, "bar": 0.1, "mbar": 1e-4}
    | {"n/mm2": 1.0, "kn/mm2": 1e3, "n/m2": 1e-6, "kn/m2": 1e-3, "mn/m2": 1.0, "t/m2": _TONNE_FORCE_KN / 1000}
    | {"kgf/mm2": _TONNE_FORCE_KN, "kgf/cm2": _TONNE_FORCE_KN / 100, "psi": _PSI_MPA, "ksi": 1e3 * _PSI_MPA},
    "acceleration": {"m/s2": 1.0, "ft/s2": _FOOT_M, "g": _TONNE_FORCE_KN},
    "angle": {"deg": 1.0, "rad": math.degrees(1)},
    "share": {"%": 1.0},
}
_WORDS = {
    r"millimet(re|er)s?": "mm",
    r"centimet(re|er)s?": "cm",
    r"met(re|er)s?": "m",
    r"inch(es)?|\"|′′": "in",
    r"foot|feet|'|′": "ft",
    r"tonnes?|te": "t",
    r"lbs": "lb",
    r"degrees?|°": "deg",
    r"percent": "%",
}


@dataclass(frozen=True)
class Unit:
    symbol: str
    kind: str

    def size_of(self, other: str) -> float | None:
        """How many of this unit make one of the other. None if that is no unit of this kind."""
        sizes = _SIZES[self.kind]
        size = sizes.get(_spelt(other))
        return None if size is None else size / sizes[_spelt(self.symbol)]


# The endings of keys and columns, each before any shorter one that it ends in.
_ENDINGS = {
    "kg_m3": Unit("kg/m³", "density"),
    "t_m3": Unit("t/m³", "density"),
    "kn_m2": Unit("kN/m²", "stress or pressure"),
    "t_m2": Unit("t/m²", "stress or pressure"),
    "m_s2": Unit("m/s²", "acceleration"),
    **{name: Unit(name, "length") for name in ("mm", "cm", "m")},
    **{f"{name}2": Unit(f"{name}²", "area") for name in ("mm", "cm", "m")},
    **{f"{name}3": Unit(f"{name}³", "volume") for name in ("mm", "cm", "m")},
    **{f"{name}4": Unit(f"{name}⁴", "second moment of area") for name in ("mm", "cm", "m")},
    **{name.lower(): Unit(name, "stress or pressure") for name in ("MPa", "kPa", "bar")},
    "kg": Unit("kg", "mass"),
    "t": Unit("t", "mass"),
    "tm": Unit("t m", "moment of mass"),
    "kn": Unit("kN", "force"),
    "knm": Unit("kN m", "moment"),
    "deg": Unit("deg", "angle"),
    "percent": Unit("%", "share"),
}

_GROUP_SPACE = re.compile(r"(?<=\d)[ _\u00a0\u2009\u202f'’](?=\d{3}(?!\d))")
# East Asian keyboards type full-width digits and signs.
_PLAIN = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)} | {ord("−"): ord("-")}
_FORMS = {
    point: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:\{group}\d{{3}})+)(?:\{point}\d*)?|\{point}\d+)(?:[eE][+-]?\d+)?"
    )
    for point, group in (".,", ",.")
}
_NUMBER_AND_UNIT = re.compile(r"([+-]?[\d.,]*\d[.,]?(?:[eE][+-]?\d+)?)\s*(.*)", re.DOTALL)


class Stated(float):
    """A number that came with its unit, so that it is never suspected of being in another."""


@lru_cache(1024)
def unit_of(key: str) -> Unit | None:
    """The unit in which the name of a key, a column or an argument ends."""
    if key.endswith("_per_m2"):
        return None
    return next((unit for ending, unit in _ENDINGS.items() if key.endswith(f"_{ending}")), None)


def stem(key: str) -> str:
    """The name without its unit."""
    return next((key.removesuffix(f"_{end}") for end in _ENDINGS if key.endswith(f"_{end}")), key)


# A table repeats its numbers, and each is read several times.
@lru_cache(1024)
def readings(text: str) -> Mapping[str, float]:
    """The finite value of the text under each country's decimal mark with which it is a number."""
    text = _tidy(text)
    values = {
        point: float(text.replace(group, "").replace(point, "."))
        for point, group in (".,", ",.")
        if _FORMS[point].fullmatch(text)
    }
    return {point: value for point, value in values.items() if math.isfinite(value)}


@lru_cache(1024)
def split_unit(text: str) -> tuple[str, str]:
    """The digits, and what follows them."""
    found = _NUMBER_AND_UNIT.fullmatch(_tidy(text))
    return (found[1], found[2]) if found else (text, "")


def converted(value: float, written: str, key: str) -> float:
    """A value in the unit `written`, if any, in that of the key. The ValueError completes "..., but"."""
    if not written:
        return value
    unit = unit_of(key)
    if unit is None:
        raise ValueError("it must be a number with no unit, such as 2.5")
    size = unit.size_of(written)
    if size is None:
        raise ValueError(f"'{written}' is no known unit of {unit.kind}. Give it in {unit.symbol}")
    # Rounded, so that 3.2 m is the same number as 3200 mm.
    return Stated(f"{value * size:.14g}")


@lru_cache(1024)
def quantity(text: str, key: str) -> float:
    """The value of "3.2 m" or "3200" in the key's unit. The ValueError completes "..., but"."""
    digits, written = split_unit(text)
    found = readings(digits)
    if not found:
        raise ValueError("it must be a number, such as 3200.5")
    if "," in digits and len(set(found.values())) > 1:
        small, large = sorted(found.values(), key=abs)
        raise ValueError(f"that may mean {small:g} or {large:g}. Write one of those")
    return converted(found.get(".", found.get(",", math.nan)), written, key)


def _tidy(text: str) -> str:
    return _GROUP_SPACE.sub("", text.strip().translate(_PLAIN))


def _spelt(unit: str) -> str:
    unit = re.sub(r"[\s.·⋅*^()\[\]-]", "", unicodedata.normalize("NFKC", unit).casefold())
    return next((name for words, name in _WORDS.items() if re.fullmatch(words, unit)), unit)

"""Reading a material from text: from a material's own name, or from a part's."""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass

from scantling_solver.materials.catalogue import (
    ALUMINIUM,
    STAINLESS,
    STEEL,
    WELDED_YIELD_MPA,
    Family,
    Material,
)
from scantling_solver.materials.grades import SOCIETIES, grade

ASTM_A36_MPA = 250.0
# Every number that means a material in a name. `without_serials` blanks all others.
_STRENGTHS, _EUROPEAN_YIELDS = "(?:27|32|36|40|47)", "(?:235|275|355|420|460|690)"
_ALLOYS, _STAINLESS_TYPES = "5(?:052|059|083|086|383|454|456|754)|6(?:005A?|06[013]|082)", "3(?:04|16|17)"


@dataclass(frozen=True)
class Reading:
    """One that is not `sure` may as well be a position, a part number or what the part serves."""

    material: Material
    sure: bool = True


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W\d])(?:{pattern})(?![^\W\d])")


_NON_METALS = {
    Family("timber"): _words(
        "TIMBERS?|(?:HARD|SOFT|PLY)?WOOD(?:EN)?|TEAK|OAK|IROKO|AZOBE|PLANKS?|PLANKING|HOLZ|HOUT|BOIS|MADERA|LEGNO"
    ),
    Family("cement"): _words("CEMENT|CONCRETE|SCREED|BETON|ASPHALT|BITUMEN|TILES|TILING"),
    Family("rubber"): _words("RUBBER|NEOPRENE|EPDM"),
    Family("insulation"): _words("INSULATION|ISOLIERUNG|(?:ROCK|GLASS|MINERAL) ?WOOL|FOAM|CORK"),
    Family("composite"): _words("GRP|FRP|[CG]FRP|GFK|FIB(?:RE|ER) ?GLASS|(?:CARBON|GLASS) FIB(?:RE|ER)"),
    Family("plastic"): _words("PLASTIC|PVC|HDPE|UHMW(?:PE)?|POLYETHYLENE|POLYURETHANE|NYLON|VINYL|LINOLEUM"),
    Family("glass"): _words("GLASS|GLAZING"),
}
_COVERING = _words("SHEATHING|DECK COVERING")
_STEEL = _words("STEEL|STAHL|STAAL|ACIER|ACERO|ACCIAIO")
_STAINLESS = _words(
    rf"STAINLESS|INOX|EDELSTAHL|(?:AISI|SUS|SS) ?{_STAINLESS_TYPES}(?:LN?)?"
    rf"|(?<!\d){_STAINLESS_TYPES}LN?|DUPLEX"
)
_STAINLESS_NUMBER = re.compile(r"(?:AISI )?(?:304|316|2205|1 4[345]\d\d)|X\d ?CR ?NI.*")
_ALUMINIUM = _words(r"ALUMINI?UM|ALL?UMINIO|ALU|ALUM|AL ?MG(?:SI)?")
_MAYBE_ALUMINIUM = _words("AL")
_ALLOY = re.compile(
    rf"(?:(?<![A-Z])(?P<prefix>AW|AA|AL|ALLOY) ?)?(?<!\d)(?P<alloy>{_ALLOYS})"
    r"(?!\d)(?: ?(?P<temper>H\d{2,3}|T[456]\d{0,2}|O)(?![A-Z\d]))?"
)

_END = r"(?:S|TM|TMCP|N|Z\d\d)?(?![A-Z\d])"
_MARKED = re.compile(rf"(?<![A-Z])((?:[ADEF]H ?|K[ADEF]|HT ?|YP ?){_STRENGTHS}){_END}")
_CLASSED = re.compile(
    rf"(?<![A-Z])(?:(?:{SOCIETIES}) ?(?:GRADE )?|(?P<plain>GRADE ?))"
    rf"(?P<grade>[ADEF] ?{_STRENGTHS}|[ABDE](?!\d)){_END}"
)
_UNMARKED = re.compile(rf"(?<![A-Z])([ADEF]{_STRENGTHS}){_END}")
_LETTER = re.compile(r"(?<![A-Z])(?:PL|T) ?\d+ ([ABDE])(?![A-Z\d])")
_EUROPEAN = re.compile(rf"(?<![A-Z])(S{_EUROPEAN_YIELDS})(J[R02]|K2|[NMQ]L?|MC|G\d+)?(?![A-Z\d])")
_ASTM = re.compile(r"ASTM ?A ?36(?!\d)")
_MILD = _words("MILD STEEL")
_AFTER_SIZE = re.compile(r"(?:(?<![A-Z])(?:PL|T) ?\d+(?: \d)?|\d ?X ?\d+(?: \d)?|\d ?MM|STEEL) ?$")
_AFTER_PLACE = re.compile(
    r"(?<![A-Z])(?:FR|FRAME|BLOCK|BLK|SECTION|UNIT|PANEL|POS|ITEM|PART|NO|DETAIL|STIFFENER|LONGITUDINAL) ?$"
)
# What follows these is a neighbour of the part, or may be.
_BESIDE = _words("UNDER|UNDERNEATH|BELOW|BENEATH|BEHIND|ABOVE|OVER|ON|AT|IWO|IN WAY OF")
_RELATED = _words("FOR|WITH|WITHOUT|TO|NO|NON")
# With one of these, a word such as cement may be what a steel part holds or carries.
_STEELWORK = _words(
    "(?:SUPPORT|SEAT|FOUNDATION|STANCHION|BRACKET|CLIP|LUG|PIN|STUD|SOCKET|HOLDER|RETAINER|BAR|FLATBAR|ANGLE|"
    "STIFFENER|GIRDER|LONGITUDINAL|FRAME|WEB|COAMING|BULKHEAD|BHD|SHELL|PLATE|TANK|HOLD|SILO|HOPPER|STORE|ROOM|"
    "LOCKER|TRUNK|CARRIER|BARGE|SHIP|VESSEL|CARGO|CHIP)S?|PLATING|RETAINING"
)
# A number after a lone H, T or Z may be a temper or a through-thickness quality. A grade follows a letter.
_SERIAL = re.compile(
    r"(?=\d\d)(?<!\d)(?<![\W\d_][HTZhtz])"
    rf"(?!(?:(?<!\d[\W_])(?:{_STRENGTHS}|{_EUROPEAN_YIELDS})|{_ALLOYS})(?!\d)|{_STAINLESS_TYPES})\d+"
)
_LONE_DIGIT = re.compile(r"[1-9](?<![^\W_].)(?!\d)")


def without_serials(name: str) -> str:
    """A name of which `in_name` says the same, and which most of a ship's parts share with many others."""
    return _LONE_DIGIT.sub("0", _SERIAL.sub("00", name))


def spelt(text: str) -> str:
    """In capitals, with single spaces between words: `DeckPlate_AH-36` is DECK PLATE AH 36."""
    return " ".join(
        re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", text))
    ).upper()


def designated(text: str) -> Material | None:
    """The material of a text that is known to name one, such as a cell under `grade`."""
    words = spelt(text)
    if non_metal := _non_metal(words):
        return Material(non_metal)
    if _STAINLESS.search(words) or _STAINLESS_NUMBER.fullmatch(words):
        return Material(STAINLESS)
    if light := _aluminium(words):
        return light.material
    if words in ("A", "B", "D", "E"):
        return _steel(words)
    grades = [
        reading.material
        for reading in _grades(words)
        if reading.sure or reading.material.designation != "AH36"
    ]
    if len({material.yield_mpa for material in grades}) == 1:
        return grades[0]
    return Material(STEEL) if _STEEL.search(words) else None


def in_name(name: str, words_in_model: Container[str] = ()) -> Reading | None:
    """The material in the name of a part, a layer or an assembly.

    A number whose neighbour is among `words_in_model` is one of a series, as S355 is beside S354.
    """
    words = spelt(name)
    own = _BESIDE.split(words)[0]
    head = _RELATED.split(own)[0]
    grades = list(_grades(words, words_in_model))
    certain = [reading for reading in grades if reading.sure]
    steel = bool(certain or _STEEL.search(head))
    light = _aluminium(head, words_in_model)
    stainless = _STAINLESS.search(head)
    non_metal = _non_metal(head)
    if stainless:
        return Reading(Material(STAINLESS), not (certain or light or non_metal or "CLAD" in words))
    if non_metal and not steel and not (light and light.sure and _STEELWORK.search(head)):
        return Reading(Material(non_metal), not _STEELWORK.search(head))
    if light and (light.sure or not steel):
        return Reading(light.material, light.sure and not steel)
    if grades:
        weakest = min(certain or grades, key=lambda reading: reading.material.yield_mpa or 0.0)
        return Reading(weakest.material, len({reading.material.yield_mpa for reading in certain}) == 1)
    if steel:
        return Reading(Material(STEEL))
    if _COVERING.search(head):
        return Reading(Material(Family("sheathing")), not _STEELWORK.search(head))
    if related := _non_metal(own) or (ALUMINIUM if _ALUMINIUM.search(own) else None):
        return Reading(Material(related), sure=False)
    return None


def _non_metal(words: str) -> Family | None:
    return next((family for family, pattern in _NON_METALS.items() if pattern.search(words)), None)


def _aluminium(words: str, series: Container[str] = ()) -> Reading | None:
    named = bool(_ALUMINIUM.search(words))
    if found := _ALLOY.search(words):
        alloy, temper = found["alloy"], found["temper"] or ""
        sure = named or bool(found["prefix"] or temper)
        if sure or not _in_series(alloy, series):
            designation = f"{alloy}-{temper}".rstrip("-")
            return Reading(Material(ALUMINIUM, designation, WELDED_YIELD_MPA.get((alloy, temper))), sure)
    return Reading(Material(ALUMINIUM), named) if named or _MAYBE_ALUMINIUM.search(words) else None


def _steel(name: str) -> Material:
    found = grade(re.sub(r"^([ADEF]) ?(?=\d)", r"\1H", name))
    return Material(STEEL, found.name, found.yield_mpa)


def _grades(words: str, series: Container[str] = ()) -> Iterator[Reading]:
    if _ASTM.search(words):
        yield Reading(Material(STEEL, "ASTM A36", ASTM_A36_MPA))
        return
    if _MILD.search(words):
        yield Reading(_steel("A"))
    yield from (Reading(_steel(found[1])) for found in _MARKED.finditer(words))
    # Without a society's mark, A36 may be the ASTM grade.
    for found in _CLASSED.finditer(words):
        yield Reading(
            _steel(found["grade"]), not (found["plain"] and found["grade"].replace(" ", "") == "A36")
        )
    for found in _UNMARKED.finditer(words):
        sure = found[1] != "A36" and bool(_AFTER_SIZE.search(words[: found.start()]))
        if not _in_series(found[1], series):
            yield Reading(_steel(found[1]), sure)
    for found in _EUROPEAN.finditer(words):
        if found[2] or not _in_series(found[1], series):
            # At the head of a longer name it may be the yard number.
            leads = found.start() == 0 and found.end() < len(words)
            placed = leads or _AFTER_PLACE.search(words[: found.start()])
            yield Reading(_steel(found[1]), bool(found[2]) or not placed)
    yield from (Reading(_steel(found[1]), sure=False) for found in _LETTER.finditer(words))


def _in_series(word: str, series: Container[str]) -> bool:
    found = re.fullmatch(r"([A-Z]?)(\d+)", word)
    return found is not None and any(f"{found[1]}{int(found[2]) + step}" in series for step in (-1, 1))

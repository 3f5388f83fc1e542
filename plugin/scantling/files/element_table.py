"""Tables with one Smith element a row."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Annotated, get_args

from scantling.files.plausible import Number
from scantling.files.table_extent import CENTRE_LINE_MM, half_signs
from scantling.files.tables import TableRow, csv_text, read_table
from scantling.files.text import folded
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes
from scantling_solver.section.materials import main_modulus, same_material
from scantling_solver.section.profile import CLOSED_SIZES, ClosedProfile, Kind, Profile
from scantling_solver.section.validation import check_length, check_modulus, check_profile, check_thickness
from scantling_solver.smith.elements import Element, ElementGeometry, Elements
from scantling_solver.steel import MILD_STEEL_YIELD_MPA, STEEL_MODULUS_MPA, plausible_yield

COLUMNS = (
    *("name", "kind", "z_mm", "plate_width_mm", "plate_thickness_mm", "web_height_mm", "web_thickness_mm"),
    *("flange_width_mm", "flange_thickness_mm", "area_mm2", "yield_mpa", "span_mm"),
)
EXTRA_COLUMNS = (
    "y_mm",
    "stiffener_yield_mpa",
    "free_edges",
    "modulus_mpa",
    *CLOSED_SIZES,
    "radius_mm",
    "bilge_share",
)
PROFILE_KINDS: dict[str, Kind] = {kind: kind for kind in get_args(Kind)}
# Anything smaller is an area in square metres.
LEAST_CORNER_MM2 = 1.0
# The solver's checks of sizes hold for the other columns, and for these at their lower ends.
_GREATEST = {
    "plate_width_mm": Annotated[float, Number("0 mm", "80 m", signed=True)],
    "area_mm2": Annotated[float, Number("0 mm2", "4 m2", signed=True)],
    "radius_mm": Annotated[float, Number("0 mm", "500 m", signed=True)],
}
# A section is no narrower than this share of its depth, nor wider than this many times it.
_BREADTHS = (0.01, 100.0)


def read_element_table(
    path: Path | str,
    *,
    half: bool | None = False,
    modulus_mpa: float | None = None,
    yield_mpa: float | None = None,
    span_mm: float | None = None,
) -> Elements:
    """Read a CSV file or workbook. `yield_mpa` and `span_mm` fill blank cells only.

    With `half` None the table is taken as whole, with a warning if it looks like one side.
    """
    sheet = read_table(path, ("kind", "z_mm"), COLUMNS + EXTRA_COLUMNS)
    default_yield = MILD_STEEL_YIELD_MPA if yield_mpa is None else yield_mpa
    items = [_element(row, number, default_yield, span_mm) for number, row in enumerate(sheet.rows, 1)]
    shapes = {item.shape: item.shape for item in items}
    items = [replace(item, shape=shapes[item.shape]) for item in items]
    notes = sheet.notes + _fill_notes(sheet.rows, yield_mpa, span_mm)
    if repeated := [name for name, count in Counter(item.name for item in items).items() if count > 1]:
        notes = notes.warn("table.repeated_names", source=sheet.source, names=repeated)
    unplaced = [row for row, item in zip(sheet.rows, items, strict=True) if math.isnan(item.y_mm)]
    if 0 < len(unplaced) < len(items):
        raise unplaced[0].error("y_mm is blank. Give it in every row or in none.")
    items, modulus, modulus_notes = _with_moduli(items, sheet.rows, modulus_mpa, sheet.source)
    notes += modulus_notes
    if half and not unplaced:
        items = _mirrored(items, sheet.source)
    notes = notes.assume("table.half" if half else "table.whole")
    elements = Elements(tuple(items), modulus, bool(half and unplaced), notes)
    _check_depth(elements, sheet.source)
    return replace(elements, notes=notes + half_signs(elements, sheet.source)) if half is None else elements


def element_table_text(elements: Elements) -> str:
    """The whole section as CSV. Columns beyond the basic twelve appear only where they are needed."""
    moduli = elements.moduli_mpa * (elements.moduli_mpa != STEEL_MODULUS_MPA).any()
    pairs = zip(elements, moduli.tolist(), strict=True)
    rows = [_cells(element, modulus) for element, modulus in pairs if element.area_mm2 >= LEAST_CORNER_MM2]
    if elements.half:
        rows += [row | {"name": f"{row['name']} mirrored"} for row in rows]
    header = [*COLUMNS, *(column for column in EXTRA_COLUMNS if any(column in row for row in rows))]
    return csv_text(header, ([row.get(column) for column in header] for row in rows))


def _cells(element: Element, modulus_mpa: float) -> dict[str, str | float]:
    shape, profile = element.shape, element.shape.profile
    sizes = {
        "plate_width_mm": shape.plate_width_mm,
        "plate_thickness_mm": shape.plate_thickness_mm,
        "yield_mpa": shape.plate_yield_mpa,
        "span_mm": shape.span_mm,
        "free_edges": shape.free_edges,
        "area_mm2": 0 if math.isclose(element.area_mm2, shape.area_mm2, rel_tol=1e-7) else element.area_mm2,
        "modulus_mpa": modulus_mpa,
        "radius_mm": shape.radius_mm,
        "bilge_share": shape.bilge_share,
    }
    if profile:
        sizes |= {
            "web_height_mm": profile.web_height_mm,
            "web_thickness_mm": profile.web_thickness_mm,
            "flange_width_mm": profile.flange_width_mm,
            "flange_thickness_mm": profile.flange_thickness_mm,
            **{column: getattr(profile, column) for column in CLOSED_SIZES},
        }
        if shape.profile_yield_mpa != shape.plate_yield_mpa:
            sizes["stiffener_yield_mpa"] = shape.profile_yield_mpa
    numbers = {column: size for column, size in sizes.items() if size} | {"z_mm": element.z_mm}
    if not math.isnan(element.y_mm):
        numbers["y_mm"] = element.y_mm
    rounded = {column: round(value, 4) + 0.0 for column, value in numbers.items()}
    return {
        "name": element.name,
        "kind": profile.kind if profile else shape.kind,
        **{column: int(value) if value.is_integer() else value for column, value in rounded.items()},
    }


def _element(row: TableRow, number: int, default_yield: float, default_span: float | None) -> Element:
    kind = _kind(row)
    for column, limits in _GREATEST.items():
        row.number(column, limits)
    plate_yield = plausible_yield(_given(row, "yield_mpa", default_yield), row.where)
    if kind == "corner":
        if thickness := _given(row, "plate_thickness_mm", 0.0):
            check_thickness(thickness, "plate_thickness_mm", row.where)
        shape = ElementGeometry("corner", plate_yield, 0.0, thickness)
    elif kind == "plate" or kind in PROFILE_KINDS:
        width = row.required_number("plate_width_mm")
        thickness = check_thickness(
            row.required_number("plate_thickness_mm"), "plate_thickness_mm", row.where
        )
        span = check_length(_given(row, "span_mm", default_span), "span_mm", row.where)
        if width <= 0 or (width < thickness and row.number("area_mm2") is None):
            raise row.error(f"plate_width_mm is {width:g}, less than the thickness. Give it in mm.")
        shape = ElementGeometry("plate", plate_yield, width, thickness, span, free_edges=_free_edges(row))
    else:
        kinds = ", ".join([*PROFILE_KINDS, "plate", "corner"])
        raise row.error(f"the kind '{row.text('kind')}' is not known. Use one of {kinds}.")
    if kind in PROFILE_KINDS:
        profile_yield = plausible_yield(_given(row, "stiffener_yield_mpa", plate_yield), row.where)
        profile = _profile(row, PROFILE_KINDS[kind])
        shape = shape._replace(kind="stiffener", profile=profile, profile_yield_mpa=profile_yield)
        if shape.plate_width_mm < profile.base_width_mm - 0.01:
            raise row.error("plate_width_mm is less than base_width_mm. Give the hat's whole pitch.")
    elif row.number("web_height_mm"):
        raise row.error(f"a {kind} has no web. Clear web_height_mm, or give the stiffener's kind.")
    shape = _curved(row, shape)
    name = row.text("name") or f"Element {number}"
    y, z = _given(row, "y_mm", math.nan), row.required_number("z_mm")
    return Element(name, y, z, _area(row, shape), shape, (name,))


def _kind(row: TableRow) -> str:
    return folded(row.text("kind")).rstrip(".")


def _given(row: TableRow, column: str, default: float | None) -> float:
    if default is not None and row.number(column) is None:
        return default
    return row.required_number(column)


def _free_edges(row: TableRow) -> int:
    count = _given(row, "free_edges", 0)
    if count not in (0, 1, 2) or (count and _kind(row) != "plate"):
        raise row.error(f"free_edges is {count:g}. Give 0, 1 or 2 for a plate, and nothing for a stiffener.")
    return int(count)


def _curved(row: TableRow, shape: ElementGeometry) -> ElementGeometry:
    radius, share = _given(row, "radius_mm", 0.0), _given(row, "bilge_share", 0.0)
    if (radius and shape.kind != "plate") or (share and not radius) or not 0 <= share <= 1:
        raise row.error("only a plate has a radius_mm, and with it a bilge_share from 0 to 1. Correct them.")
    if radius and radius < 2 * shape.plate_thickness_mm:
        raise row.error(f"radius_mm is {radius:g}, under twice the thickness. Give it in mm.")
    return shape._replace(radius_mm=radius, bilge_share=share)


def _profile(row: TableRow, kind: Kind) -> Profile:
    height, web = row.required_number("web_height_mm"), row.required_number("web_thickness_mm")
    width, flange = _given(row, "flange_width_mm", 0.0), _given(row, "flange_thickness_mm", 0.0)
    if kind == "bulb" and not width and not flange:
        return check_profile(Profile.bulb(height, web), row.where)
    base = _given(row, "base_width_mm", 0.0)
    top = _given(row, "top_width_mm", max(width - web, 0.0) if base else 0.0)
    sizes, closed = (height + flange, web, width, flange), (base, top, _given(row, "foot_width_mm", 0.0))
    profile = ClosedProfile(kind, *sizes, *closed) if any(closed) else Profile(kind, *sizes)
    return check_profile(profile, row.where)


def _area(row: TableRow, shape: ElementGeometry) -> float:
    """A stiffener may carry less than the whole plating of its curve, but never more."""
    area = _given(row, "area_mm2", None if shape.kind == "corner" else shape.area_mm2)
    if area <= 0 or (shape.kind == "corner" and area < LEAST_CORNER_MM2):
        raise row.error(f"area_mm2 is {area:g}. Give the element's area in mm².")
    if shape.profile and not 0.99 * shape.profile.area_mm2 <= area <= 1.01 * shape.area_mm2:
        raise row.error(
            f"area_mm2 is {area:g}, but the profile has {shape.profile.area_mm2:.0f} mm² alone and "
            f"{shape.area_mm2:.0f} mm² with its plating. Leave it blank to use the latter."
        )
    return area


def _with_moduli(
    items: list[Element], rows: tuple[TableRow, ...], option_mpa: float | None, source: str
) -> tuple[list[Element], float, Notes]:
    """The elements with their own moduli, and the table's.

    The option replaces a modulus that every row gives alike. Otherwise it fills the blank cells.
    """
    cells = [row.number("modulus_mpa") for row in rows]
    given = {
        check_modulus(cell, row.where) for cell, row in zip(cells, rows, strict=True) if cell is not None
    }
    option = None if option_mpa is None else check_modulus(option_mpa, source)
    notes, blank = Notes(), option or STEEL_MODULUS_MPA
    if not given:
        return items, blank, notes if option else notes.assume("table.modulus", modulus_mpa=blank)
    if len(given) == 1 and None not in cells:
        return items, option or given.pop(), notes
    if len(given) == 1 and option is None:
        # One filled cell has always stood for the whole table, but might be meant for its own rows.
        (only,) = given
        if not same_material(only, STEEL_MODULUS_MPA):
            notes = notes.warn(
                "table.modulus_shared", source=source, rows=cells.count(None), modulus_mpa=only
            )
        return items, only, notes
    if None in cells:
        notes = notes.assume("table.blank_modulus", rows=cells.count(None), modulus_mpa=blank)
    elif option:
        notes = notes.warn("table.modulus_unused")
    moduli = [cell or blank for cell in cells]
    main = main_modulus(zip(moduli, (item.area_mm2 for item in items), strict=True))
    if len(set(moduli)) > 1:
        notes = notes.assume("table.transformed_section", modulus_mpa=main)
    own = [
        item if modulus == main else replace(item, shape=item.shape._replace(modulus_mpa=modulus))
        for item, modulus in zip(items, moduli, strict=True)
    ]
    return own, main, notes


def _fill_notes(rows: tuple[TableRow, ...], yield_mpa: float | None, span_mm: float | None) -> Notes:
    notes = Notes()
    if blank := sum(row.number("yield_mpa") is None for row in rows):
        notes = notes.assume("table.blank_yield", rows=blank, yield_mpa=yield_mpa or MILD_STEEL_YIELD_MPA)
    elif yield_mpa is not None:
        notes = notes.warn("table.yield_unused")
    spanned = [row for row in rows if _kind(row) != "corner"]
    if span_mm is not None and all(row.number("span_mm") is not None for row in spanned):
        notes = notes.warn("table.span_unused")
    return notes


def _mirrored(items: list[Element], source: str) -> list[Element]:
    beside = [item for item in items if abs(item.y_mm) > CENTRE_LINE_MM]
    if len({item.y_mm > 0 for item in beside}) > 1:
        raise InputError(f"{source}: y_mm has both signs, so the table is not one side. Leave out --half.")
    return items + [replace(item, name=f"{item.name} mirrored", y_mm=-item.y_mm) for item in beside]


def _check_depth(elements: Elements, source: str) -> None:
    heights = [element.z_mm for element in elements]
    depth = max(heights) - min(heights)
    if not 100 <= depth <= 100_000:
        raise InputError(
            f"{source}: the elements span {depth:g} mm in height, which is no hull section. "
            "Give z_mm in millimetres, for the whole depth."
        )
    offsets = [element.y_mm for element in elements]
    # Zero if every y_mm is, and nan if none is given.
    breadth = max(offsets) - min(offsets)
    if 0 < breadth < _BREADTHS[0] * depth or breadth > _BREADTHS[1] * depth:
        raise InputError(
            f"{source}: the elements span {breadth:g} mm across and {depth:g} mm in height, which is no hull "
            "section. Give y_mm in millimetres."
        )

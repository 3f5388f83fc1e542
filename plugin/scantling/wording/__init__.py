"""The words of every note, and of the refusals that name an option.

The code `cut.station` is the key `station` of cut.toml. An entry is its text, or for an assumption
`[topic, option, text]`. All three are `str.format` templates, with these further specifications:

    {parts:quoted}  'a', 'b' and 3 more; `quoted4` shows four     {names:listed}  the same without quotes
    {points:places}  y = 1, z = 2 mm; ...                         {sizes:each g}  each number, with commas
    {count:?piece|pieces}  the first if the value is 1 or true, else the second; `$` in either is the value
    {names:+ Parts: $.}  nothing if the value is empty          {size:number} {hog:moment}  as in the report
    {xs:stations}  x = 1, 2 mm and 3 more; `stations3` shows three
"""

import re
import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Any

from scantling.wording.numbers import STATIONS_SHOWN, at, moment, number
from scantling_solver.notes import some_names

_NAMES_SHOWN = {"quoted": 8, "listed": 6}
_PLACES_SHOWN = 5


class _Filler(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec.startswith("?"):
            return format_spec[1:].split("|")[bool(value != 1)].replace("$", str(value))
        if format_spec.startswith("+"):
            return format_spec[1:].replace("$", str(value)) if value else ""
        if format_spec.startswith("each "):
            return ", ".join(format(each, format_spec.removeprefix("each ")) for each in value)
        if format_spec in ("number", "moment"):
            return number(value) if format_spec == "number" else moment(value)
        if format_spec.startswith("stations"):
            return at(value, int(format_spec.removeprefix("stations") or STATIONS_SHOWN))
        if format_spec == "places":
            shown = "; ".join(f"y = {y:z.0f}, z = {z:z.0f} mm" for y, z in value[:_PLACES_SHOWN])
            return shown + " and elsewhere" * (len(value) > _PLACES_SHOWN)
        if found := re.fullmatch(r"(quoted|listed)(\d*)", format_spec):
            names = (f"'{name}'" if found[1] == "quoted" else str(name) for name in value)
            return some_names(names, int(found[2] or _NAMES_SHOWN[found[1]]))
        return format(value, format_spec)


@cache
def entries(subject: str) -> dict[str, str | list[str]]:
    return tomllib.loads(Path(__file__).with_name(f"{subject}.toml").read_text("utf-8"))


def worded(code: str, values: Mapping[str, Any]) -> tuple[str, str, str]:
    """The text, and for an assumption its topic and option."""
    subject, key = code.split(".")
    entry = entries(subject)[key]
    topic, option, text = ("", "", entry) if isinstance(entry, str) else entry
    fill = _Filler().vformat
    return fill(" ".join(text.split()), (), values), fill(topic, (), values), fill(option, (), values)

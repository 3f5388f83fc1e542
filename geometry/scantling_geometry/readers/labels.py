"""How the names, layers and materials of an assembly come down to its bodies."""

import math
import re
from dataclasses import replace

from scantling_geometry.model import Label
from scantling_geometry.readers.layers import hidden, is_hidden
from scantling_geometry.readers.spelling import decoded

# What exporters write where the user gave no name.
_NO_NAME = re.compile(
    r"|\d+|NAUO\d*|=>.*|Open CASCADE .*|COMPOUND|COMPSOLID|SOLID|SHELL|FACE|ASSEMBLY|(?i:none|unknown)"
    r"|[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}(_part)?"
)
_INSTANCE = re.compile(r"[:.]\d+")
# Everything from foam to lead lies within a factor of 1,000 above this.
_LIGHTEST_KG_M3 = 25.0
_POUNDS_KG_M3 = {"in": 27_679.9, "ft": 16.0185}


def given_name(text: str) -> str:
    """The name, unless a program made it up."""
    name = decoded(text).strip(" \t\r\n")
    return "" if _NO_NAME.fullmatch(name) else name


def instance_label(assembly: Label, name: str, product: str, layer: str) -> Label:
    """The label of an instance, from its own name and its product's."""
    # "Deck:1" and "Deck.1" only number the instances of "Deck".
    if not name or (name.startswith(product) and _INSTANCE.fullmatch(name, len(product))):
        return assembly.within(product, layer)
    # The product's name may hold the grade where the instance's holds the place.
    return (assembly.within(product, "") if product and product != name else assembly).within(name, layer)


def body_label(part: Label, own: Label, *, several: bool) -> Label:
    """A part's only body goes by the part's name; several bodies go by their own."""
    name = (own.name or part.name) if several else (part.name or own.name)
    label = part if name == part.name else part.within(name, "")
    return replace(label, layer=inner_layer(own, part)) if own.layer else label


def face_label(shell: Label, own: Label) -> Label:
    return replace(shell, name=shell.name or own.name, layer=inner_layer(own, shell))


def inner_layer(own: Label, outer: Label) -> str:
    return (hidden(own) if is_hidden(outer) else own).layer if own.layer else outer.layer


def made_of(label: Label, name: str, density: float, unit: str = "") -> Label:
    """Exporters write g/cm³, kg/m³ and t/mm³ under any heading, so a metric density is told by its size."""
    density_kg_m3 = None
    if 0 < density < math.inf:
        pounds = [factor for length, factor in _POUNDS_KG_M3.items() if "lb" in unit and length in unit]
        factor = pounds[0] if pounds else 1000.0 ** -math.floor(math.log(density / _LIGHTEST_KG_M3, 1000))
        density_kg_m3 = round(density * factor, 3)
    return replace(label, material=decoded(name).strip(), density_kg_m3=density_kg_m3)

"""The names, layers and visibility that a STEP file gives to its records, as the kernel takes them."""

import re
from collections import defaultdict
from functools import cache

import numpy as np

from scantling_geometry.model import Label
from scantling_geometry.readers.labels import given_name
from scantling_geometry.readers.layers import hidden
from scantling_geometry.readers.spelling import decoded
from scantling_geometry.readers.step.records import unescaped
from scantling_geometry.readers.step.table import LINKS, NAME, NotPlain, Table
from scantling_solver.arrays import Indices

_KNOWN_ESCAPE = re.compile(r"\\X2\\(?:[0-9A-CEF][0-9A-F]{3})+\\X0\\|\\X\\[2-7A-F][0-9A-F]")
_HAS_ASCII = re.compile("[!-~]")
_LAYER = rf"PRESENTATION_LAYER_ASSIGNMENT\({NAME},{NAME},{LINKS}\)"
_STYLE = rf"STYLED_ITEM\({NAME},{LINKS},#\)"
_WHOLE_SHAPE = r".*REPRESENTATION\(.*"


def as_written(text: str) -> str:
    if "\\" in text and "\\" in _KNOWN_ESCAPE.sub("", text):
        raise NotPlain("a name in a code page")
    return text if text.isprintable() and "'" not in text and "\\" not in text else unescaped(text)


def names_at(table: Table, rows: Indices, *places: int) -> list[str]:
    """The first string at these places that the kernel does not take for a blank, or else the last."""

    @cache
    def name(texts: tuple[bytes, ...]) -> str:
        for text in texts:
            if _HAS_ASCII.search(found := as_written(text.decode())):
                break
        return given_name(found)

    return list(map(name, zip(*(table.strings(rows, place) for place in places), strict=True)))


class Layers:
    """Gives a record the first layer that it is on, apart if it is hidden."""

    def __init__(self, table: Table) -> None:
        rows = table.required(table.rows(r"PRESENTATION_LAYER_ASSIGNMENT\(.*"), _LAYER)
        items, owners = table.links(rows)
        unseen = table.required(table.links(table.all_of("INVISIBILITY", LINKS))[0], f"{_LAYER}|{_STYLE}")
        styled = table.link(unseen[table.are(unseen, _STYLE)], -1)
        marked = np.concatenate([items, styled])
        if table.are(marked, _WHOLE_SHAPE).any() or (
            len(marked) and "PRESENTATION_STYLE_BY_CONTEXT" in table.kinds
        ):
            raise NotPlain("layers or styles of instances or of whole shapes")
        names = [decoded(as_written(text.decode())) for text in table.strings(rows)]
        self._unseen_layers = {names[number] for number in np.flatnonzero(np.isin(rows, unseen))}
        self._unseen = set(styled.tolist())
        self._layers = defaultdict(list)
        for item, owner in zip(items.tolist(), owners.tolist(), strict=True):
            self._layers[item].append(names[owner])

    def label(self, name: str, row: int) -> Label:
        layers = self._layers.get(row, [])
        label = Label(name, layers[0] if layers else "")
        unseen = row in self._unseen or (layers and self._unseen_layers.issuperset(layers))
        return hidden(label) if unseen else label

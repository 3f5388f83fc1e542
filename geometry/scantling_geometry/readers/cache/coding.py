"""A model as JSON followed by the bytes of its arrays. Decoding builds only a model's own records.

Every JSON object stands for one value, and its key "" says of what kind. Values that were one object, such
as the triangles of a repeated part, are written once and stay one.
"""

import json
from dataclasses import fields, is_dataclass
from functools import cache
from typing import Any

import numpy as np
import shapely

from scantling_geometry import model
from scantling_solver.notes import Assumption, Message, Notes
from scantling_solver.section import profile

_RECORDS: dict[str, type] = {
    kind.__name__: kind
    for kind in (*vars(model).values(), *vars(profile).values(), Assumption, Notes)
    if isinstance(kind, type)
    and kind.__module__.startswith("scantling_")
    and (is_dataclass(kind) or issubclass(kind, tuple))
}
_PLAIN = frozenset({str, int, float, bool, type(None)})
_NUMBERS = {code: np.dtype(code) for code in (np.dtype(char).str for char in "?bBhHiIqQfd")}
# Arrays start at multiples of this, and the JSON's length takes as many bytes.
_WORD = 8


def encoded(value: object) -> bytes:
    """Raises `TypeError` for a value that could not be decoded as it is."""
    encoder = _Encoder()
    text = json.dumps(encoder.node(value), separators=(",", ":"), check_circular=False).encode()
    text += b" " * (-len(text) % _WORD)
    return b"".join([len(text).to_bytes(_WORD, "little"), text, *encoder.blocks])


def decoded(data: bytearray) -> Any:
    """Its arrays are views of `data`."""
    start = _WORD + int.from_bytes(data[:_WORD], "little")
    made: list[Any] = []

    def value_of(node: dict[str, Any]) -> Any:
        kind = node.pop("")
        value: Any
        if kind == "again":
            return made[node["number"]]
        if kind == "array":
            code, offset, order, *shape = node["of"]
            value = np.ndarray(shape, _NUMBERS[code], data, start + offset, None, order)
        elif kind in _RECORDS:
            value = _RECORDS[kind](**node)
        else:
            value = _OTHERS[kind](node["of"])
        made.append(value)
        return value

    return json.loads(data[_WORD:start], object_hook=value_of)


def _message(parts: list[Any]) -> Message:
    message = Message(parts[0])
    vars(message).update(parts[1])
    return message


_OTHERS: dict[str, Any] = {
    "tuple": tuple,
    "dict": dict,
    "message": _message,
    "number": lambda parts: _NUMBERS[parts[0]].type(parts[1]),
    "shape": shapely.from_wkb,
}


class _Encoder:
    def __init__(self) -> None:
        self.blocks: list[bytes] = []
        self._size = 0
        # By identity, each value's number in the order of decoding, and the value, to keep it alive.
        self._made: dict[int, tuple[int, object]] = {}

    def node(self, value: Any) -> Any:
        if type(value) in _PLAIN:
            return value
        if type(value) is list:
            return [self.node(each) for each in value]
        if id(value) in self._made:
            return {"": "again", "number": self._made[id(value)][0]}
        node = self._new(value)
        self._made[id(value)] = len(self._made), value
        return node

    def _new(self, value: Any) -> dict[str, Any]:
        kind: Any = type(value)
        if kind is np.ndarray and value.dtype.str in _NUMBERS:
            order = "F" if np.isfortran(value) else "C"
            place = [value.dtype.str, self._size, order, *value.shape]
            self.blocks += [value.tobytes(order), bytes(-value.nbytes % _WORD)]
            self._size += value.nbytes + len(self.blocks[-1])
            return {"": "array", "of": place}
        if kind in _RECORDS.values():
            stated = (
                (name, own) for name, usual in _defaults(kind) if (own := getattr(value, name)) is not usual
            )
            return {"": kind.__name__} | {name: self.node(own) for name, own in stated}
        if kind is tuple:
            return {"": "tuple", "of": self.node(list(value))}
        if kind is dict:
            return {"": "dict", "of": self.node([list(pair) for pair in value.items()])}
        if kind is Message:
            return {"": "message", "of": [str(value), self.node(vars(value))]}
        if isinstance(value, np.generic) and value.dtype.str in _NUMBERS:
            return {"": "number", "of": [value.dtype.str, value.item()]}
        if isinstance(value, shapely.Geometry):
            return {"": "shape", "of": value.wkb_hex}
        raise TypeError(f"a {kind.__name__} cannot be cached")


@cache
def _defaults(kind: Any) -> list[tuple[str, object]]:
    if is_dataclass(kind):
        # A private field holds what can be worked out again.
        return [(each.name, each.default) for each in fields(kind) if not each.name.startswith("_")]
    return [(name, ...) for name in kind.__match_args__]

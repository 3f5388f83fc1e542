"""Copies of members, profiles and elements with other values."""

from typing import TypeVar

Record = TypeVar("Record")


def altered(record: Record, /, **values: object) -> Record:
    """As `dataclasses.replace`, several times quicker, for a record that holds nothing but its fields."""
    copy = object.__new__(type(record))
    object.__setattr__(copy, "__dict__", {**record.__dict__, **values})
    return copy

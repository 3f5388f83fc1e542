"""Copies of members, profiles and elements with other values."""

from typing import TypeVar

Record = TypeVar("Record")


def altered(record: Record, /, **values: object) -> Record:
    """As `dataclasses.replace`, several times quicker, for a record that holds nothing but its fields."""
    copy = object.__new__(type(record))
    copy.__dict__.update(record.__dict__, **values)
    return copy

"""What shared work reads from the user's files travels with it: a worker's computer may not have them."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple, TypeVar, cast

Answer = TypeVar("Answer")


class NotCarried(BaseException):
    """A worker needs a file that has not been read for it. No `except Exception` may hide that."""


class _Luggage(NamedTuple):
    readings: dict[str, Any]
    away: bool


_luggage: ContextVar[_Luggage | None] = ContextVar("luggage", default=None)


def carried(key: object, read: Callable[[], Answer]) -> Answer:
    """What `read` gives. In shared work it is read once, at home, for each `repr` of a key."""
    if (luggage := _luggage.get()) is None:
        return read()
    if (name := repr(key)) not in luggage.readings:
        if luggage.away:
            raise NotCarried
        luggage.readings[name] = read()
    return cast("Answer", luggage.readings[name])


@contextmanager
def carrying(brought: dict[str, Any] | None = None) -> Iterator[dict[str, Any]]:
    """The readings so far, kept until the outermost block ends. A worker gives those it was `brought`."""
    luggage = (_luggage.get() or _Luggage({}, False)) if brought is None else _Luggage(brought, True)
    token = _luggage.set(luggage)
    try:
        yield luggage.readings
    finally:
        _luggage.reset(token)

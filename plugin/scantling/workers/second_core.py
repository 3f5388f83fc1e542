"""Two short pieces of work at once, the second in a fork: that has all our objects, and starts at once."""

import os
import pickle
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import NoReturn, TypeVar

First = TypeVar("First")
Second = TypeVar("Second")

_allowed = ContextVar("forking", default=False)


@contextmanager
def forking() -> Iterator[None]:
    """Only for the owner of the process, which the command is and a function of the API is not."""
    token = _allowed.set(True)
    try:
        yield
    finally:
        _allowed.reset(token)


def side_by_side(first: Callable[[], First], second: Callable[[], Second]) -> tuple[First, Second]:
    """`(first(), second())`, where `second` changes nothing and returns what can be pickled.

    It must need no solver or CAD kernel, since a fork has none of their threads.
    If the fork gives no answer, `second` is run here. So its errors are raised as if there had been no fork.
    """
    if not _can_fork():
        return first(), second()
    reading, writing = os.pipe()
    child = 0
    # Held until the child has no handler of ours, and we know its number.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, _stops())
    with os.fdopen(reading, "rb") as pipe:
        try:
            # Python warns of the idle threads of a library's pool.
            with suppress(OSError), warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                if not (child := os.fork()):
                    os.close(reading)
                    _answer(second, writing, mask)
            os.close(writing)
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
            own = first()
            with suppress(EOFError, pickle.UnpicklingError):
                return own, pickle.load(pipe)
        finally:
            if child:
                with suppress(ProcessLookupError, ChildProcessError):
                    os.kill(child, signal.SIGKILL)
                    os.waitpid(child, 0)
    return own, second()


def _can_fork() -> bool:
    """It is not safe on macOS, or beside a running thread, whose locks would stay held. Windows has none."""
    return (
        sys.platform == "linux"
        and _allowed.get()
        and threading.active_count() == 1
        and len(os.sched_getaffinity(0)) > 1
    )


def _stops() -> set[signal.Signals]:
    return {signal.SIGINT, signal.SIGTERM, signal.SIGHUP}


def _answer(work: Callable[[], object], writing: int, mask: set[int | signal.Signals]) -> NoReturn:
    try:
        _allowed.set(False)
        for number in _stops():
            if callable(signal.getsignal(number)):
                signal.signal(number, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        with os.fdopen(writing, "wb") as pipe:
            pipe.write(pickle.dumps(work(), pickle.HIGHEST_PROTOCOL))
    finally:
        os._exit(0)

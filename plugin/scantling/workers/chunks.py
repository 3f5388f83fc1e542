"""Work sent in chunks to any executor, whose workers may share neither files nor memory with us.

A chunk carries all that it needs, as bytes both ways. So each has its own copy of the work, even in a thread,
and no executor's own serialiser changes a value.
"""

import os
import pickle
import tempfile
import traceback
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from itertools import pairwise
from pathlib import Path
from typing import Generic, TypeVar, cast

from scantling.files.carried import NotCarried, carrying
from scantling.workers.clusters import sent_ahead
from scantling_geometry.readers.cache.versions import code_fingerprint
from scantling_solver.errors import InputError
from scantling_solver.notes import say

# On Windows, a wait with no end does not hear Ctrl-C.
_LOOK_S = 0.2
_STOPPING_S = 2.0
_STOP = "stop"
_PACKAGES = ("scantling", "scantling_geometry", "scantling_solver")

Item = TypeVar("Item")
Answer = TypeVar("Answer")

_watched: ContextVar[Path | None] = ContextVar("watched", default=None)


@dataclass(frozen=True)
class Ended(Generic[Answer]):
    """What the work returned for one item, or what it raised."""

    answer: Answer | None = None
    error: BaseException | None = None

    def result(self) -> Answer:
        if self.error is not None:
            raise self.error
        return cast("Answer", self.answer)


def as_they_end(
    work: Callable[[Item], Answer], items: Sequence[Item], executor: Executor, chunks: int
) -> Generator[tuple[int, Ended[Answer]]]:
    """Each item's index and end. The work is sent once with each of so many chunks of neighbouring items.

    However this is left, chunks that wait are cancelled, and those that run on this computer stop.
    """
    import cloudpickle

    if not (chunks := min(chunks, len(items))):
        return
    with carrying() as readings:
        packed = cast("bytes", sent_ahead(executor, cloudpickle.dumps((work, readings))))
    futures: dict[Future[bytes], int] = {}
    with tempfile.TemporaryDirectory(prefix="scantling-") as folder:
        try:
            for start, end in pairwise(len(items) * k // chunks for k in range(chunks + 1)):
                chunk = cloudpickle.dumps(items[start:end])
                with _blaming_the_executor():
                    futures[executor.submit(scantling_chunk, _our_code(), packed, chunk, folder)] = start
            while futures:
                ended = wait(futures, _LOOK_S, FIRST_COMPLETED).done
                # A pool that is shut down cancels its futures without waking those who wait.
                for future in ended or [future for future in futures if future.cancelled()]:
                    with _blaming_the_executor():
                        answers = future.result()
                    yield from enumerate(pickle.loads(answers), futures.pop(future))
        finally:
            running = [future for future in futures if not future.cancel()]
            with suppress(OSError):
                Path(folder, _STOP).touch()
            wait(running, _STOPPING_S)


def stop_asked() -> bool:
    """For long work to call: whether the chunk that it is part of is no longer wanted."""
    folder = _watched.get()
    return folder is not None and ((folder / _STOP).exists() or not folder.exists())


def scantling_chunk(code: str, work: bytes, items: bytes, folder: str) -> bytes:
    """The worker's side, by the name that a cluster's dashboard shows. Another computer has no `folder`."""
    if code != _our_code():
        raise RuntimeError("a worker has another version of Scantling")
    (do, readings), ended = pickle.loads(work), list[Ended[object]]()
    token = _watched.set(Path(folder) if os.access(folder, os.X_OK) else None)
    try:
        with carrying(readings):
            for item in pickle.loads(items):
                if stop_asked():
                    raise InterruptedError
                ended.append(_ended(do, item))
    finally:
        _watched.reset(token)
    return pickle.dumps(ended, pickle.HIGHEST_PROTOCOL)


def _ended(work: Callable[[Item], Answer], item: Item) -> Ended[Answer]:
    try:
        return Ended(work(item))
    except (InputError, NotCarried) as error:
        return Ended(error=error)
    except Exception as error:
        error.add_note(traceback.format_exc())
        return Ended(error=error)


@cache
def _our_code() -> str:
    """A worker with other code would give other answers, and say nothing."""
    try:
        return code_fingerprint(Path(import_module(package).__path__[0]) for package in _PACKAGES)
    except OSError:  # A program that was frozen has no source.
        return ""


@contextmanager
def _blaming_the_executor() -> Iterator[None]:
    """The work's own errors come back as answers, so any other is the executor's."""
    try:
        yield
    except Exception as error:
        said = f"{type(error).__name__}: {error}".removesuffix(": ")
        raise InputError(say("workers.failed", said=said)) from error

"""Our own worker processes, each of which is sent the work once."""

import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager
from multiprocessing import resource_tracker
from typing import Any, TypeVar

from scantling.files.caches import inherited

_WATCH_S = 0.5
_ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}

Item = TypeVar("Item")
Answer = TypeVar("Answer")

_kept: list[Callable[[Any], Any]] = []


def in_processes(work: Callable[[Item], Answer], items: Sequence[Item], workers: int) -> Generator[Answer]:
    """In the order given. However this is left, the workers are killed."""
    # Unlike multiprocessing's, these workers do not run the user's script again.
    from loky import ProcessPoolExecutor

    pool = ProcessPoolExecutor(
        workers, initializer=_keep, initargs=(work, os.getpid()), env=_ONE_THREAD | inherited()
    )
    try:
        # Not `pool.map`: if interrupted it cancels what is left, which the pool's shutdown trips over.
        with _interrupts_held():
            futures = [pool.submit(_do, item) for item in items]
        for future in futures:
            yield future.result()
    finally:
        pool.shutdown(kill_workers=True)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Workers started within the block are deaf to Ctrl-C from the first. We hear it afterwards.

    One that is cut off half started would print a traceback.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    heard: list[int] = []
    numbers = [n for n in (signal.SIGINT, signal.SIGTERM) if callable(signal.getsignal(n))]
    earlier = {n: signal.signal(n, lambda number, _: heard.append(number)) for n in numbers}
    # Windows has no masks. There a worker ignores Ctrl-C once it has started.
    if sys.platform != "win32":
        # Starting the tracker lifts the mask, so it must not be left to the first worker.
        resource_tracker.ensure_running()
        blocked = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        if sys.platform != "win32":
            signal.pthread_sigmask(signal.SIG_SETMASK, blocked)
        for number, handler in earlier.items():
            signal.signal(number, handler)
        if heard:
            signal.raise_signal(heard[0])


def _keep(work: Callable[[Any], Any], parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
    _kept.append(work)


def _end_with(parent: int) -> None:
    """A script that is killed cannot stop its workers. On Windows an orphan keeps its parent's number."""
    while sys.platform == "win32" or os.getppid() == parent:
        time.sleep(_WATCH_S)
    os._exit(1)


def _do(item: object) -> object:
    return _kept[0](item)

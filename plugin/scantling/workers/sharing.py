"""One function done for many items: here, in our own processes, or on the user's executor."""

from collections.abc import Callable, Generator, Sequence
from concurrent.futures import BrokenExecutor, Executor
from contextlib import closing, suppress
from typing import Any, TypeVar, cast

from scantling.files.carried import NotCarried, carrying
from scantling.progress import progress
from scantling.workers import clusters
from scantling.workers.chunks import Ended, as_they_end

# Starting a worker and sending it a model takes about this long.
START_UP_S = 1.5
# More would even out the load better, but each is sent the whole work.
CHUNKS_A_WORKER = 2

Item = TypeVar("Item")
Answer = TypeVar("Answer")


def shared(
    work: Callable[[Item], Answer],
    items: Sequence[Item],
    executor: Executor | None = None,
    workers: int | None = None,
    *,
    doing: str = "",
    done: int = 0,
) -> list[Answer]:
    """What `[work(item) for item in items]` returns or raises.

    With an `executor`, `workers` is how many it has, if that is known. With none, it is how many processes
    to start; by default none. The work must pickle, and read the user's files only through `carried`.
    Progress is told as `doing`, counting on from `done`.
    """
    executor = checked(executor)
    if executor is None:
        answers = _ourselves(work, items, min(workers or 1, len(items)))
    else:
        answers = _abroad(work, items, executor, CHUNKS_A_WORKER * (workers or width(executor)))
    found: list[Answer] = []
    with carrying(), closing(answers):
        for answer in answers:
            found.append(answer)
            if doing:
                progress(doing, done + len(found), done + len(items))
    return found


def checked(executor: Any) -> Executor | None:
    """A Dask client stands for its executor."""
    if hasattr(executor, "get_executor"):
        executor = executor.get_executor()
    if executor is not None and (isinstance(executor, type) or not hasattr(executor, "submit")):
        raise TypeError(
            f"executor is {executor!r}. Give an executor of concurrent.futures, or a Dask client."
        )
    return cast("Executor | None", executor)


def cores() -> int:
    from loky import cpu_count

    return int(cpu_count())


def worth_starting(work_s: float) -> int:
    """How many processes pay for their start on so much work."""
    return 1 if work_s < 2 * START_UP_S else min(cores(), int(work_s / START_UP_S))


def width(executor: Executor) -> int:
    """How many tasks it runs at once. No interface tells, so this is a guess, which moves no result."""
    return clusters.threads(executor) or int(getattr(executor, "_max_workers", 0)) or cores()


def _ourselves(work: Callable[[Item], Answer], items: Sequence[Item], workers: int) -> Generator[Answer]:
    """If workers cannot start, or die, this process does what is left."""
    done = 0
    if workers > 1:
        from scantling.workers.own import in_processes

        with suppress(BrokenExecutor, OSError), closing(in_processes(work, items, workers)) as answers:
            for answer in answers:
                yield answer
                done += 1
    yield from map(work, items[done:])


def _abroad(
    work: Callable[[Item], Answer], items: Sequence[Item], executor: Executor, chunks: int
) -> Generator[Answer]:
    """An item that needs one of the user's files is done here, and the rest go again with what it read."""
    done = 0
    while done < len(items):
        try:
            with closing(_in_order(work, items[done:], executor, chunks)) as answers:
                for answer in answers:
                    yield answer
                    done += 1
        except NotCarried:
            with carrying() as readings:
                before = len(readings)
                answer = work(items[done])
            # If the file could not be read, no worker would get any further.
            rest = items[done + 1 :] if len(readings) == before else ()
            yield answer
            yield from map(work, rest)
            done += 1 + len(rest)


def _in_order(
    work: Callable[[Item], Answer], items: Sequence[Item], executor: Executor, chunks: int
) -> Generator[Answer]:
    early: dict[int, Ended[Answer]] = {}
    with closing(as_they_end(work, items, executor, chunks)) as ends:
        for index in range(len(items)):
            while index not in early:
                early.update([next(ends)])
            yield early.pop(index).result()

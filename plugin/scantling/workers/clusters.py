"""What a Dask cluster can do beyond the interface of an executor. Without it all still works."""

from concurrent.futures import Executor
from contextlib import suppress

# Below this, sending the work with every chunk is quicker than asking the workers to keep it.
LARGE_BYTES = 1 << 20


def threads(executor: Executor) -> int:
    """In the whole cluster; 0 for any other executor."""
    with suppress(Exception):
        return int(sum(vars(executor)["_client"].nthreads().values()))
    return 0


def sent_ahead(executor: Executor, work: bytes) -> object:
    """What to submit in place of large work, which then leaves this computer only once."""
    if len(work) > LARGE_BYTES and threads(executor):
        with suppress(Exception):
            return vars(executor)["_client"].scatter(work, broadcast=True, hash=False)
    return work

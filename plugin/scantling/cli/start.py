"""The entry point: what must be in place before the commands are even loaded."""

import gc
import os
import signal

from scantling.cli.streams import guard_streams

# Imports make several hundred thousand objects and little garbage, so a short run never collects.
_OBJECTS_BETWEEN_COLLECTIONS = 1_000_000


def main() -> None:
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    # Pydantic would search every installed package for them.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    guard_streams()
    try:
        from scantling.cli import app
        from scantling.workers.second_core import forking

        with forking():
            app.main()
    except KeyboardInterrupt:
        raise SystemExit(128 + signal.SIGINT) from None
    finally:
        gc.freeze()

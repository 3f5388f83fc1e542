"""One run of CalculiX on a panel, in whatever thread or process, which can be stopped from outside."""

import hashlib
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from scantling_solver.errors import InputError
from scantling_solver.notes import say

TIME_LIMIT_S = 1800.0
_LOOK_S, _VERSION_S = 0.05, 20.0
_WORDS_SHOWN = 12
# The panels share the cores among them, and one thread gives the same digits every time.
_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBER_OF_CPUS")


class PanelOutput(NamedTuple):
    """What CalculiX printed if it finished, and otherwise the `complaint`: its own, if it `gave_up`."""

    dat: str = ""
    complaint: str = ""
    gave_up: bool = False


def ccx_identity(program: str) -> str:
    """Its version, or a digest of the program if it tells none."""
    try:
        with tempfile.TemporaryDirectory(prefix="scantling-") as folder:
            said = subprocess.run(
                [program, "-v"],
                cwd=folder,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=_VERSION_S,
                check=False,
            ).stdout
        found = re.search(rb"Version +(\d[\w.]*)", said)
        return found[1].decode() if found else hashlib.sha256(Path(program).read_bytes()).hexdigest()
    except (OSError, subprocess.TimeoutExpired) as error:
        said_by = error.strerror if isinstance(error, OSError) else "it does not answer"
        raise InputError(say("panels.ccx_broken", program=program, said=said_by)) from error


def run_panel(deck: str, program: str, stopped: Callable[[], bool]) -> PanelOutput:
    """It ends as soon as `stopped` says so."""
    if stopped():
        return PanelOutput(complaint="stopped")
    with tempfile.TemporaryDirectory(prefix="scantling-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        (folder / "panel.inp").write_text(deck, "ascii")
        with (folder / "panel.log").open("wb") as log:
            code = _wait(program, folder, log.fileno(), stopped)
        said, dat = (folder / "panel.log").read_text(errors="replace"), folder / "panel.dat"
        if code == 0 and "Job finished" in said and "*ERROR" not in said and dat.is_file():
            return PanelOutput(dat.read_text(errors="replace"))
    if "*ERROR" in said:
        first = said.partition("*ERROR")[2].partition("\n")[0].lstrip(": ")
        return PanelOutput(complaint=" ".join(first.split()[:_WORDS_SHOWN]), gave_up=True)
    return PanelOutput(complaint="out of time" if code is None else f"exit code {code}")


def _wait(program: str, folder: Path, log: int, stopped: Callable[[], bool]) -> int | None:
    environment = {key: value for key, value in os.environ.items() if not key.startswith("CCX_NPROC")}
    process = subprocess.Popen(
        [program, "panel"],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=log,
        stderr=log,
        env=environment | dict.fromkeys(_THREADS, "1"),
        # A group of its own, as the program may be a script that starts the real one.
        start_new_session=True,
    )
    try:
        end = time.monotonic() + TIME_LIMIT_S
        while not stopped() and time.monotonic() < end:
            with suppress(subprocess.TimeoutExpired):
                return process.wait(_LOOK_S)
        return None
    finally:
        if process.poll() is None:
            if sys.platform == "win32":
                process.kill()
            else:
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)
            process.wait()

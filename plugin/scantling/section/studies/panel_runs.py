"""Panels' decks shared among the cores, or taken from the cache."""

from __future__ import annotations

import os
import platform
from collections.abc import Callable, Collection, Generator, Mapping
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack, closing
from functools import partial
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from scantling.files.caches import curve_cache
from scantling.progress import progress
from scantling.workers.chunks import as_they_end, stop_asked
from scantling.workers.sharing import checked, cores
from scantling_geometry.readers.cache.store import Store
from scantling_solver.arrays import Array
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes, say
from scantling_solver.shell.solvers.ccx import VARIABLE, find_ccx
from scantling_solver.smith.panel_models.deck import PanelDeck, panel_deck
from scantling_solver.smith.panel_models.panel import Level, StiffenedPanel
from scantling_solver.smith.panel_models.running import PanelOutput, ccx_identity, run_panel

BAR_WIDTH = 20


class PanelCase(NamedTuple):
    panel: StiffenedPanel
    level: Level
    half_waves: int
    fineness: int = 1


class PanelRuns(NamedTuple):
    """Each case has one of `curves` or one of `complaints`. So many were `cached`."""

    curves: dict[PanelCase, Array]
    complaints: dict[PanelCase, str]
    cached: int
    notes: Notes


def panel_solver(given: str | PathLike[str] | None) -> str:
    try:
        return find_ccx(None if given is None else Path(given))
    except InputError as error:
        if given or os.environ.get(VARIABLE):
            raise
        raise InputError(say("panels.no_ccx")) from error


def run_panels(
    cases: Collection[PanelCase], program: str, workers: int | None = None, executor: Executor | None = None
) -> PanelRuns:
    """Each run is cached as it ends. One on which CalculiX gives up is tried once more, with inertia."""
    cache, solver, notes = curve_cache(), ccx_identity(program), Notes()
    curves = {case: curve for case in cases if cache and (curve := _cached(case, cache, solver)) is not None}
    cached, left = len(curves), [case for case in cases if case not in curves]
    complaints: dict[PanelCase, str] = {}
    for inertia in (False, True):
        decks, left = {case: panel_deck(*case, inertia=inertia) for case in left}, []
        _show(len(curves) + len(complaints), len(cases))
        with closing(_outputs(decks, partial(_run, program, solver), workers, executor)) as outputs:
            for case, output in outputs:
                if (curve := decks[case].curve(output.dat)) is not None:
                    curves[case] = curve
                    notes += _kept(cache, solver, decks[case], output.dat) if cache else Notes()
                elif output.gave_up and not inertia:
                    left.append(case)
                else:
                    complaints[case] = output.complaint or "its results stop short"
                _show(len(curves) + len(complaints), len(cases))
    return PanelRuns(curves, complaints, cached, notes)


def _cached(case: PanelCase, cache: Store, solver: str) -> Array | None:
    for inertia in (False, True):
        deck = panel_deck(*case, inertia=inertia)
        if (printed := cache.read(solver, deck.text)) is not None:
            return deck.curve(printed.decode())
    return None


def _kept(cache: Store, solver: str, deck: PanelDeck, printed: str) -> Notes:
    try:
        cache.write(printed.encode(), solver, deck.text)
    except OSError as error:
        return Notes().warn("panels.not_cached", folder=str(cache.folder), said=error.strerror)
    return Notes()


def _show(done: int, total: int) -> None:
    filled = BAR_WIDTH * done // max(total, 1)
    progress(f"[{'#' * filled:-<{BAR_WIDTH}}] Panel runs in CalculiX", done, total)


def _outputs(
    decks: Mapping[PanelCase, PanelDeck],
    run: Callable[[str], PanelOutput],
    workers: int | None,
    executor: Executor | None,
) -> Generator[tuple[PanelCase, PanelOutput]]:
    """As they end. However this is left, the runs that remain are stopped."""
    # The longest first, so that no core is left with one at the end.
    cases = sorted(decks, key=lambda case: -len(decks[case].text))
    texts = [decks[case].text for case in cases]
    with ExitStack() as stack:
        # Threads are enough: each only waits for its own CalculiX.
        executor = checked(executor) or stack.enter_context(ThreadPoolExecutor(workers or cores()))
        ended = stack.enter_context(closing(as_they_end(run, texts, executor, len(texts))))
        for index, output in ended:
            yield cases[index], output.result()


def _run(program: str, solver: str, deck: str) -> PanelOutput:
    """Another computer may keep CalculiX elsewhere. The curve is cached under our version of it."""
    if not os.access(program, os.X_OK):
        try:
            program = find_ccx()
        except InputError as error:
            raise InputError(say("panels.no_ccx_there", computer=platform.node())) from error
    if (own := ccx_identity(program)) != solver:
        raise InputError(say("panels.other_ccx", computer=platform.node(), theirs=own, ours=solver))
    return run_panel(deck, program, stop_asked)

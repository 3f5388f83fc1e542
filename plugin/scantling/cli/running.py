"""What every command does around its work: errors, output and the exit code."""

from __future__ import annotations

import os
import re
import sys
import traceback
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from importlib import import_module
from inspect import Parameter, Signature, signature
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

import typer

from scantling.cli.options import JOB, NO_CACHE, OUTPUT, Flag
from scantling.cli.stopping import stoppable
from scantling.cli.streams import NO_RESULT
from scantling.cli.terminal import hushed, say, showing_progress
from scantling.files.caches import no_cache
from scantling.files.opened import recording
from scantling.files.quantities import quantity
from scantling.progress import progress
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes

if TYPE_CHECKING:
    from scantling.result import Result

CHECK_FAILED = 1
_PDF = "report.pdf"
_MISSING_EXAMPLE = re.compile(r"examples[/\\].*: there is no such file")
_BLAS_THREADS = "OPENBLAS_NUM_THREADS"
DEBUG_VARIABLE = "SCANTLING_DEBUG"


def takes(*options: Parameter) -> Callable[[Callable[..., Result]], Callable[..., None]]:
    """Make a command of a function that returns a result. It is called with these options, by their keys.

    --out, --pdf and --json are added, and are handled here. The function also receives `out` if it names it.
    So is --no-cache, for a command that takes a job.
    """
    if JOB in options:
        options = (*options, NO_CACHE)

    def decorate(work: Callable[..., Result]) -> Callable[..., None]:
        def run(**typed: Any) -> None:
            with command(typed.get("model")), no_cache() if typed.get("no_cache") else nullcontext():
                _load_numpy()
                given, notes = _values((*options, *OUTPUT), typed)
                out, pdf, as_json = given.pop("out"), bool(given.pop("pdf")), given.pop("as_json")
                given.pop("no_cache", None)
                if "out" in signature(work).parameters:
                    given["out"] = out
                if out is not None:
                    from scantling.files.output import check_folder

                    check_folder(out, pdf)
                result = work(**given)
                if out is not None and not pdf and (out / _PDF).exists():
                    notes = notes.warn("command.earlier_files", files=[_PDF], folder=str(out))
                if notes.warnings:
                    result = replace(result, notes=notes + result.notes)
                result, written = _saved(result, out, pdf)
                text = result.to_json() if as_json else "\n\n".join([result.summary(), *written])
                failed = result.passed is False
            say(text)
            if failed:
                raise typer.Exit(CHECK_FAILED)

        # Typer reads a command's help and options from these.
        run.__doc__ = work.__doc__
        run.__annotations__ = {each.name: each.annotation for each in (*options, *OUTPUT)}
        run.__signature__ = Signature([*options, *OUTPUT])  # type: ignore[attr-defined]
        return run

    return decorate


def _load_numpy() -> None:
    """Without a thread for each core: our matrices are too small for them, and they spin as they wait.

    The user's own setting holds. SciPy's solvers and other programs keep their threads.
    """
    if not os.environ.keys() & {_BLAS_THREADS, "OMP_NUM_THREADS"}:
        os.environ[_BLAS_THREADS] = "1"
        try:
            import_module("numpy")
        finally:
            del os.environ[_BLAS_THREADS]


def _saved(result: Result, out: Path | None, pdf: bool) -> tuple[Result, list[str]]:
    """The result with any warning about its PDF, and the words that say where the reports are."""
    if out is None and not pdf:
        return result, []
    progress("Writing the report")
    if pdf and result.proof.notes.warnings:
        result = replace(result, notes=result.notes + result.proof.notes)
    if out is None:
        from scantling.files.output import write_file

        return result, [f"PDF: {write_file(_PDF, result.report_pdf(), result.notes.files)}"]
    return result, [f"Report: {result.save(out, pdf=pdf)}" + f"\nPDF: {out / _PDF}" * pdf]


def _values(options: Iterable[Parameter], typed: dict[str, Any]) -> tuple[dict[str, Any], Notes]:
    given, notes = dict(typed), Notes()
    for option in options:
        flag = next((each for each in get_args(option.annotation) if isinstance(each, Flag)), None)
        if flag is None or (words := typed[option.name]) is None:
            continue
        if isinstance(words, bool):
            # Typer cannot list the uses of a switch.
            words = [word for word in sys.argv[1:] if word in flag.names]
        else:
            values = [_number(word, flag, option.name) if flag.numeric else word for word in words]
            given[option.name] = values if flag.repeats else next(reversed(values), None)
        if len(words) > 1 and not flag.repeats:
            notes = notes.warn(
                "command.flag_twice", flag=flag.names[0], count=len(words), value=str(words[-1])
            )
    return given, notes


def _number(text: str, flag: Flag, key: str) -> float:
    try:
        return quantity(text, key)
    except ValueError as error:
        grade = " A grade such as AH36 goes in --parts, or under [material] in a job file." * (
            key == "yield_mpa"
        )
        raise InputError(f"{flag.names[0]} is {text!r}, but {error}.{grade}") from error


@contextmanager
def command(source: Path | None) -> Iterator[None]:
    """Run the block quietly, and turn any error into one message that names `source`."""
    debug = bool(os.environ.get(DEBUG_VARIABLE))
    try:
        with (
            stoppable(),
            hushed(2 if debug else None),
            showing_progress(),
            warnings.catch_warnings(),
            recording(),
        ):
            if not debug:
                warnings.simplefilter("ignore")
            yield
    except typer.Exit:
        raise
    except Exception as error:
        say(traceback.format_exc() if debug else f"Error: {_message(error, source)}", sys.stderr)
        raise typer.Exit(NO_RESULT) from None


def _message(error: Exception, source: Path | None) -> str:
    if isinstance(error, InputError):
        text = str(error)
        if _MISSING_EXAMPLE.match(text) and not Path("examples").exists():
            text += " `scantling examples` writes the manual's examples into this folder."
    elif isinstance(error, OSError) and error.filename:
        text = f"{error.filename}: {error.strerror}. Check the path and its permissions."
    elif isinstance(error, MemoryError):
        text = "the computer ran out of memory. Export a shorter part of the ship, or use a coarser mesh."
    else:
        text = (
            f"Scantling stopped on a fault of its own ({type(error).__name__}: {error}) and gives no result. "
            f"Run it again with {DEBUG_VARIABLE}=1 and report what that prints."
        )
    return text if source is None or source.name in text else f"{source.name}: {text}"

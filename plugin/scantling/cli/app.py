"""The `scantling` command. Nothing heavy is imported until a command runs."""

import sys
from collections.abc import Iterable
from functools import cache
from importlib import import_module
from typing import Annotated

import typer

import scantling
from scantling.cli.terminal import say

# Each is a function in the module of the same name, under `@takes`. A new command needs only its name here.
COMMANDS = (
    "section",
    "size",
    "scan",
    "compare",
    "verify",
    "bulkhead",
    "mesh",
    "weight",
    "hull",
    "stability",
    "subdivision",
    "loadline",
    "passengers",
    "lengthen",
    "report",
    "init",
)


def _show_version(asked: bool) -> None:
    if asked:
        say(f"scantling {scantling.__version__}")
        raise typer.Exit


def _scantling(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Hull girder strength, class rule checks and bulkhead meshes from a ship's CAD model.

    \b
    Examples:
      scantling section hold.step --yield 315 --out results
      scantling scan hull.step --job ship.toml --out results
      scantling bulkhead bulkhead.step --head 1840 --out results
      scantling mesh hold.step --moment 900000 --out results

    Exit code 0: done, and no check failed. 1: a check failed. 2: bad input, and no result.
    """


@cache
def _application(names: Iterable[str]) -> typer.Typer:
    app = typer.Typer(
        name="scantling",
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    app.callback()(_scantling)
    for name in names:
        app.command(name)(getattr(import_module(f"scantling.cli.{name}"), name))
    return app


def __getattr__(name: str) -> typer.Typer:
    """`app` has all the commands."""
    if name != "app":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return _application(COMMANDS)


def main() -> None:
    """Only the command that is named is built."""
    named = tuple(word for word in sys.argv[1:2] if word in COMMANDS)
    _application(named or COMMANDS)(prog_name="scantling")

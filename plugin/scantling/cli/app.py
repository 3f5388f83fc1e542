"""The `scantling` command. Nothing heavy is imported until a command runs."""

import sys
from collections.abc import Iterable
from functools import cache
from importlib import import_module
from typing import Annotated

import typer

import scantling
from scantling.cli.terminal import say

# Each is a function in the module of the same name, under `@takes`. A new command needs only its line here.
COMMANDS = {
    "section": "Members, ultimate strength and rule checks of a section.",
    "size": "The lightest scantlings that pass.",
    "scan": "The strength of every bay, and the weakest.",
    "compare": "What changed between two revisions, and its effect.",
    "verify": "CalculiX's run of a shell model, over the Smith curve.",
    "bulkhead": "Mesh, solve and check a bulkhead under water pressure.",
    "mesh": "A shell mesh of any block, with solver decks.",
    "weight": "Steel mass and centre of gravity.",
    "hull": "Hydrostatics, and loading conditions afloat.",
    "stability": "Righting levers, the intact criteria and the limiting KG.",
    "subdivision": "Floodable lengths and damage stability.",
    "loadline": "Freeboards and bow height by the Load Line Convention.",
    "passengers": "Passenger capacity from deck areas and seats.",
    "lengthen": "The ship before and after a parallel block is inserted.",
    "report": "One document of all that a job file describes.",
    "init": "Write a commented job file to start from.",
    "examples": "Write out the example models and job files.",
}


def _show_version(asked: bool) -> None:
    if asked:
        say(f"scantling {scantling.__version__}")
        raise typer.Exit


def _scantling(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Strength, class rule checks, shell meshes and stability from a ship's CAD model.

    \b
    Examples:
      scantling examples
      scantling section --job examples/tanker.toml --out results
      scantling section hold.step --yield 315 --out results
      scantling stability form.step --loading loads.csv --out results
      scantling section --help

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
        app.command(name, short_help=COMMANDS[name])(getattr(import_module(f"scantling.cli.{name}"), name))
    return app


def __getattr__(name: str) -> typer.Typer:
    """`app` has all the commands."""
    if name != "app":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return _application(tuple(COMMANDS))


def main() -> None:
    """Only the command that is named is built."""
    named = tuple(word for word in sys.argv[1:2] if word in COMMANDS)
    _application(named or tuple(COMMANDS))(prog_name="scantling")

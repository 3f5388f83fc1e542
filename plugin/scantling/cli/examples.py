"""`scantling examples`."""

from pathlib import Path
from typing import Annotated

import typer

from scantling.cli.running import command
from scantling.cli.terminal import say


def examples(
    folder: Annotated[Path, typer.Argument(help="The folder to write them into.")] = Path("examples"),
) -> None:
    """Write out the example models and job files that the manual uses. No file is ever replaced.

    \b
    Examples:
      scantling examples
      scantling section --job examples/tanker.toml --out results
    """
    with command(None):
        from scantling.files.examples import write_examples

        written, changed = write_examples(folder)
    say(f"Wrote {len(written)} of the example files into {folder}." if written else f"{folder} has them all.")
    if changed:
        say(f"Left as they are, though they differ from the examples: {', '.join(map(str, changed))}")
    say(f"Try: scantling section --job {folder / 'tanker.toml'} --out results")

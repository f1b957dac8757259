"""The `rulebook` command."""

from pathlib import Path

import click

import batas
from batas.command import options
from batas.command.console import say
from batas.command.options import PATH


@click.command()
@click.option("--out", type=PATH, required=True, metavar="DIR", help="The folder to write the site in.")
@options.rules
def rulebook(out: Path, rules: Path | None) -> None:
    """Write every regulation as a site that works offline."""
    say(f"The rulebook is written. Open {batas.load(rules).write_site(out)} in a browser.")

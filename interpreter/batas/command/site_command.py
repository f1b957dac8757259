"""The `rulebook` command."""

from pathlib import Path

import click

import batas
from batas.command import options
from batas.command.console import say
from batas.command.options import PATH
from batas.command.written import removal


@click.command()
@click.option("--out", type=PATH, required=True, metavar="DIR", help="The folder to write the site in.")
@options.rules
def rulebook(out: Path, rules: tuple[Path, ...]) -> None:
    """Write every regulation as a site that works offline."""
    before = sorted(out.glob("*.html"))
    front = batas.load(rules).write_site(out)
    removed = removal(path for path in before if not path.exists())
    say(f"The rulebook is written. Open {front} in a browser.{removed}")

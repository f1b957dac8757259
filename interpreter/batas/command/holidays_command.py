"""The command that shows a year's holidays."""

from pathlib import Path

import click

import batas
from batas.command import options
from batas.command.console import report, say


@click.command()
@click.argument("year", help="Such as 2027.")
@options.rules
def holidays(year: str, rules: tuple[Path, ...]) -> None:
    """Show a year's holidays and their sources."""
    found = batas.load(rules).holidays(year)
    say(str(found))
    report(found.warnings)

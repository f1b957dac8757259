"""The `template` command."""

from pathlib import Path

import click

import batas
from batas.command import options
from batas.command.console import say
from batas.command.options import PATH
from batas.terminal import command_line


@click.command()
@options.calculation
@click.option("--out", type=PATH, metavar="FILE", help="The workbook to write. It must not exist yet.")
@options.rules
def template(calculation: str, out: Path | None, rules: tuple[Path, ...]) -> None:
    """Write a blank workbook for a calculation's inputs."""
    path = batas.load(rules).template(calculation, out)
    run = command_line("batas", "run", calculation, "--data", path, *options.with_rules(rules))
    say(f"Written to {path}\nFill it in, then: {run}")

"""What commands print."""

from collections.abc import Iterable

import click

from batas.diagnostics import Diagnostic
from batas.terminal import printable


def say(text: object) -> None:
    click.echo(printable(str(text)))


def report(diagnostics: Iterable[Diagnostic]) -> None:
    for diagnostic in diagnostics:
        click.echo(printable(f"{diagnostic}\n"), err=True)

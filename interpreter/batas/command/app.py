"""What all commands share."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated

import click

import batas
from batas.command.declaring import Commands, Option
from batas.diagnostics import Diagnostic, UsageError
from batas.terminal import printable

app = Commands("batas", help="Exact, auditable calculations under Philippine electricity regulation.")
click.version_option(batas.__version__, message="batas %(version)s")(app)

Rules = Annotated[Path | None, Option(metavar="DIR", help="Your own rule files, laid over the shipped ones.")]


def say(text: object) -> None:
    click.echo(printable(str(text)))


def report(diagnostics: Iterable[Diagnostic]) -> None:
    for diagnostic in diagnostics:
        click.echo(printable(f"{diagnostic}\n"), err=True)


def pairs(texts: Sequence[str] | None, form: str) -> list[tuple[str, str]]:
    """Arguments written as NAME=VALUE. `form` is how the help spells them."""
    found = [text.partition("=") for text in texts or ()]
    for name, sign, value in found:
        if not (name and sign and value):
            raise UsageError.of(
                "usage", f"`{name}{sign}{value}` is not of the form {form}.", remedy=f"Write it as {form}."
            )
    return [(name.strip(), value.strip()) for name, _, value in found]


def settings(texts: Sequence[str] | None, form: str) -> dict[str, str]:
    """As `pairs`, where a name can have one value only."""
    found: dict[str, str] = {}
    for name, value in pairs(texts, form):
        if found.setdefault(name, value) != value:
            raise UsageError.of("usage", f"`{name}` is given twice.", remedy="Keep one.")
    return found

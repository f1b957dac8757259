"""The options and arguments that several commands share, and how their values are read."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

import click

from batas.diagnostics import UsageError

Callback = TypeVar("Callback", bound=Callable[..., None])

PATH = click.Path(path_type=Path)
COUNT = click.IntRange(min=0)

regulation = click.argument("regulation", help="One of those that `batas list` shows.")
calculation = click.argument("calculation", help="One of those that `batas list` shows.")
rules = click.option(
    "--rules",
    type=PATH,
    multiple=True,
    metavar="DIR",
    help="Your own rule files, laid over the shipped ones and an office's. Several are laid in order.",
)
sign = click.option("--sign", type=PATH, metavar="KEY.p12", help="Sign with this key or PKCS#12 certificate.")
data = click.option(
    "--data", type=PATH, metavar="DIR", help="A folder, zip or workbook with each table under its name."
)
inputs = click.option(
    "--input", "inputs", multiple=True, metavar="TABLE=PATH", help="A file, zip, folder or glob."
)
out = click.option("--out", type=PATH, metavar="DIR", help="Where to write the results.")
formats = click.option(
    "--format",
    "formats",
    multiple=True,
    metavar="FORMAT",
    help="csv, xlsx, parquet, json or html. May be repeated.",
)
only = click.option(
    "--only", multiple=True, metavar="TABLE", help="Compute only this output. May be repeated."
)
as_of = click.option("--as-of", metavar="DATE", help="Apply this date's law to every row.")
known_on = click.option("--known-on", metavar="DATE", help="Ignore instruments adopted after this date.")
readings = click.option(
    "--reading", "readings", multiple=True, metavar="NAME=CHOICE", help="Read an unclear text another way."
)
include_drafts = click.option("--include-drafts", is_flag=True, help="Apply draft instruments too.")
drafts = click.option(
    "--draft",
    "drafts",
    multiple=True,
    metavar="ID",
    help="Apply this draft, one of several. May be repeated.",
)
ledger = click.option(
    "--ledger",
    type=PATH,
    metavar="FILE",
    help="The ledger; by default the office's, or .batas/ledger.sqlite.",
)

# Each is named as the keyword of `Rulebook.run` that it sets.
_HOW_TO_READ = (
    click.option(
        "--from", "first_day", metavar="DATE", help="The first day. Windows still see earlier rows."
    ),
    click.option("--to", "last_day", metavar="DATE", help="The last day, which is included."),
    click.option("--allow-gaps", is_flag=True, help="Leave empty what depends on a missing interval."),
    click.option(
        "--interval-length",
        metavar="MINUTES",
        help="How long an interval lasts, if the data do not show it. For a change: '60, 5 from 2026-06-26'.",
    ),
    click.option("--dates", type=click.Choice(["day-first", "month-first"]), help="How to read 03/04/2026."),
    click.option("--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark in the files."),
    click.option("--encoding", metavar="NAME", help="The files' character encoding."),
    click.option(
        "--stamps", type=click.Choice(["start", "end"]), help="Which end of an interval its time names."
    ),
    click.option(
        "--map",
        "headers",
        multiple=True,
        metavar="TABLE.COLUMN=HEADER",
        callback=lambda _context, _option, texts: settings(texts, "TABLE.COLUMN=HEADER"),
        help="Read a column from under a header of your own. May be repeated.",
    ),
    click.option(
        "--row",
        "rows",
        multiple=True,
        metavar="NAME=keep|skip",
        callback=lambda _context, _option, texts: settings(texts, "NAME=keep or NAME=skip"),
        help="Say whether the rows with this name are data. May be repeated.",
    ),
)


def of_a_run(callback: Callback) -> Callback:
    """Which law applies, and how the data are read. An impact's baseline is a run, and takes the same."""
    for option in reversed((rules, as_of, known_on, readings, include_drafts, drafts, *_HOW_TO_READ)):
        callback = option(callback)
    return callback


def pairs(texts: Sequence[str], form: str) -> list[tuple[str, str]]:
    """Arguments written as NAME=VALUE. `form` is how the help spells them."""
    found = [text.partition("=") for text in texts]
    for name, sign, value in found:
        if not (name and sign and value):
            raise UsageError.of(
                "usage", f"`{name}{sign}{value}` is not of the form {form}.", remedy=f"Write it as {form}."
            )
    return [(name.strip(), value.strip()) for name, _, value in found]


def settings(texts: Sequence[str], form: str) -> dict[str, str]:
    """As `pairs`, where a name can have one value only."""
    found: dict[str, str] = {}
    for name, value in pairs(texts, form):
        if found.setdefault(name, value) != value:
            raise UsageError.of("usage", f"`{name}` is given twice.", remedy="Keep one.")
    return found


def sources(inputs: Sequence[str]) -> dict[str, list[str]]:
    """A table may be given several times, once for each of its files."""
    found: dict[str, list[str]] = {}
    for table, path in pairs(inputs, "TABLE=PATH"):
        found.setdefault(table, []).append(path)
    return found


def with_rules(rules: Sequence[Path]) -> list[str | Path]:
    """The words that give these folders to another command."""
    return [word for folder in rules for word in ("--rules", folder)]


def check_output(out: Path | None, formats: Sequence[str]) -> None:
    from batas.reports.export import check_formats

    check_formats(formats)
    if formats and not out:
        raise UsageError.of("usage", "--format has no effect without --out.", remedy="Add --out DIR.")

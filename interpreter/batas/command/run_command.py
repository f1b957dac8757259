"""The `run` command."""

from pathlib import Path
from typing import Any

import click

import batas
from batas.api.rulebook import workplace_of
from batas.command import options
from batas.command.console import report, say
from batas.command.options import check_output, settings, sources
from batas.command.written import written
from batas.diagnostics import UsageError


@click.command()
@options.calculation
@options.data
@options.inputs
@options.out
@options.only
@options.formats
@options.of_a_run
@options.ledger
@click.option("--no-ledger", is_flag=True, help="Do not record this run.")
@click.option("--note", metavar="TEXT", help="A few words for the record, which the log shows.")
@click.option("--scheduler", metavar="ADDRESS", help="Work on a Dask cluster; `local` starts one here.")
def run(
    calculation: str,
    inputs: tuple[str, ...],
    out: Path | None,
    formats: tuple[str, ...],
    rules: tuple[Path, ...],
    readings: tuple[str, ...],
    ledger: Path | None,
    no_ledger: bool,
    **keywords: Any,
) -> None:
    """Run a calculation on your data."""
    check_output(out, formats)
    if ledger and no_ledger:
        raise UsageError.of("usage", "--ledger and --no-ledger contradict each other.", remedy="Keep one.")
    book = batas.load(rules)
    ledger = None if no_ledger else ledger or book.ledger
    result = book.run(
        calculation, sources(inputs), readings=settings(readings, "NAME=CHOICE"), ledger=ledger, **keywords
    )
    doubts = workplace_of(book).other_offices([out] if out else ())
    removed = result.write(out, formats or "csv") if out else ()
    say(f"{result}\n")
    report(each for each in dict.fromkeys([*doubts, *result.warnings]) if not each.is_caveat)
    if out:
        say(written(out, removed))
    if ledger:
        say(f"Recorded as run {result.run_id} in {ledger}")

"""The `run` command."""

from pathlib import Path
from typing import Annotated, Literal

import batas
from batas.command.app import Rules, app, pairs, report, say, settings
from batas.command.declaring import Argument, Option
from batas.diagnostics import UsageError

Calculation = Annotated[str, Argument(help="One of those that `batas list` shows.")]
Data = Annotated[
    Path | None, Option(metavar="DIR", help="A folder, zip or workbook with each table under its name.")
]
Inputs = Annotated[
    list[str] | None, Option("--input", metavar="TABLE=PATH", help="A file, zip, folder or glob.")
]
Out = Annotated[Path | None, Option(metavar="DIR", help="Where to write the results.")]
Formats = Annotated[
    list[str] | None,
    Option("--format", metavar="FORMAT", help="csv, xlsx, parquet, json or html. May be repeated."),
]
Only = Annotated[list[str] | None, Option(metavar="TABLE", help="Compute only this output. May be repeated.")]
AsOf = Annotated[str | None, Option(metavar="DATE", help="Apply this date's law to every row.")]
KnownOn = Annotated[str | None, Option(metavar="DATE", help="Ignore instruments adopted after this date.")]
Readings = Annotated[
    list[str] | None,
    Option("--reading", metavar="NAME=CHOICE", help="Read an unclear text another way."),
]
Drafts = Annotated[bool, Option("--include-drafts", help="Apply draft instruments too.")]
Gaps = Annotated[bool, Option("--allow-gaps", help="Leave empty what depends on a missing interval.")]
Length = Annotated[
    str | None,
    Option(metavar="MINUTES", help="How long an interval lasts, if the data do not show it."),
]
Dates = Annotated[Literal["day-first", "month-first"] | None, Option(help="How to read 03/04/2026.")]
Decimal = Annotated[Literal["point", "comma"] | None, Option(help="The decimal mark in the files.")]
Encoding = Annotated[str | None, Option(metavar="NAME", help="The files' character encoding.")]
LedgerFile = Annotated[
    Path | None, Option("--ledger", metavar="FILE", help="The ledger; .batas/ledger.sqlite by default.")
]
NoLedger = Annotated[bool, Option("--no-ledger", help="Do not record this run.")]
Scheduler = Annotated[
    str | None, Option(metavar="ADDRESS", help="Work on a Dask cluster; `local` starts one here.")
]


def sources(inputs: list[str] | None) -> dict[str, list[str]]:
    """A table may be given several times, once for each of its files."""
    found: dict[str, list[str]] = {}
    for table, path in pairs(inputs, "TABLE=PATH"):
        found.setdefault(table, []).append(path)
    return found


def check_output(out: Path | None, formats: list[str] | None) -> None:
    from batas.reports.export import check_formats

    check_formats(formats or ())
    if formats and not out:
        raise UsageError.of("usage", "--format has no effect without --out.", remedy="Add --out DIR.")


@app.declare()
def run(
    calculation: Calculation,
    data: Data = None,
    inputs: Inputs = None,
    out: Out = None,
    only: Only = None,
    formats: Formats = None,
    rules: Rules = None,
    as_of: AsOf = None,
    known_on: KnownOn = None,
    readings: Readings = None,
    include_drafts: Drafts = False,
    allow_gaps: Gaps = False,
    interval_length: Length = None,
    dates: Dates = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    ledger: LedgerFile = None,
    no_ledger: NoLedger = False,
    scheduler: Scheduler = None,
) -> None:
    """Run a calculation on your data."""
    from batas.audit.store import DEFAULT_LEDGER

    check_output(out, formats)
    if ledger and no_ledger:
        raise UsageError.of("usage", "--ledger and --no-ledger contradict each other.", remedy="Keep one.")
    ledger = None if no_ledger else ledger or DEFAULT_LEDGER
    result = batas.load(rules).run(
        calculation,
        sources(inputs),
        data=data,
        only=only or (),
        as_of=as_of,
        known_on=known_on,
        readings=settings(readings, "NAME=CHOICE"),
        include_drafts=include_drafts,
        allow_gaps=allow_gaps,
        interval_length=interval_length,
        dates=dates,
        decimal=decimal,
        encoding=encoding,
        ledger=ledger,
        scheduler=scheduler,
    )
    if out:
        result.write(out, formats or "csv")
    report(result.warnings)
    say(f"{result}\n")
    if out:
        say(f"Written to {out}")
    if ledger:
        say(f"Recorded as run {result.run_id} in {ledger}")

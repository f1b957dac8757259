"""A run in a few lines."""

from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal
from textwrap import shorten

import polars as pl

from batas.audit.recording import Run
from batas.diagnostics import Diagnostic
from batas.engine.outputs import OutputTable
from batas.engine.provenance import Provenance
from batas.execution.running import Outcome
from batas.language.times import write_time
from batas.language.types import Kind
from batas.language.units import Numeral
from batas.reports.law_applied import caveat_lines, days_of, instrument_rows, provisions_of
from batas.rulebook.approval.local_files import HEADING, accounts_text, tag
from batas.terminal import counted, grid, wrapped

MOST_ROWS = 40
_LONGEST_VALUE = 44


def summary(run: Run) -> str:
    """The answer first, then what it rests on."""
    calculation, outcome = run.request.calculation, run.outcome
    evaluator, provenance, tables = outcome.evaluator, outcome.provenance, list(outcome.tables.values())
    means = evaluator.versions.declared.calculations[evaluator.calculation].means
    sections = {
        "Law applied": law_text(provenance, run.warnings, with_provisions=True),
        HEADING: accounts_text(run.local),
        "Parameters used": _parameters(provenance),
        "Readings": grid(list(provenance.readings.items())),
        "Tables": grid([(table.output.name, counted(table.height, "row")) for table in tables], right=[1]),
    }
    return "\n\n".join(
        [
            wrapped(f"{calculation}: {means}") + dates_line(outcome),
            *map(_rows, [table for table in tables if table.output.summary] or tables[:1]),
            *(f"{title}\n{body}" for title, body in sections.items() if body),
        ]
    )


def dates_line(outcome: Outcome) -> str:
    dates = outcome.evaluator.settings.dates
    return f"\nLimited to the dates {dates}" if dates else ""


def law_text(provenance: Provenance, warnings: Sequence[Diagnostic], with_provisions: bool = False) -> str:
    lines = []
    for version, row in zip(provenance.versions, grid(instrument_rows(provenance)).split("\n"), strict=False):
        lines += [row, wrapped(provisions_of(version, provenance) if with_provisions else "", 6)]
    lines += (f"  {line}" for line in caveat_lines(warnings, provenance.history.regulation))
    return "\n".join(filter(None, lines))


def _parameters(provenance: Provenance) -> str:
    """With the days of each value, where a parameter had more than one."""
    days = {each.name: set[str]() for each in provenance.parameters}
    for each in provenance.parameters:
        days[each.name].add(days_of(each, provenance))
    rows = [
        (
            each.name,
            shorten(each.value, _LONGEST_VALUE, placeholder=" ..."),
            f"{each.instrument}{tag(each.local)}: {each.cite}"
            + f" ({days_of(each, provenance)})" * (len(days[each.name]) > 1),
        )
        for each in provenance.parameters
    ]
    return grid(rows)


def _rows(table: OutputTable) -> str:
    output = table.output
    title = wrapped(f"{output.name}: {output.means}".rstrip(": "))
    if not table.height:
        return f"{title}\n  (none)"
    columns = output.keys + output.columns
    frame = pl.concat([piece.frame().head(MOST_ROWS) for piece in table.pieces[:MOST_ROWS]])
    frame = frame.select(column.header for column in columns).head(MOST_ROWS if output.summary else 10)
    frame = frame.cast({each.header: pl.String for each in columns if isinstance(each.unit, Numeral)})
    units = [column.unit.name for column in columns]
    rows = [
        frame.columns,
        *([units] if any(units) else []),
        *([cell_text(cell) for cell in row] for row in frame.rows()),
    ]
    numbers = [at for at, column in enumerate(columns) if column.formula.type.kind is Kind.NUMBER]
    more = f"\n  ... and {table.height - frame.height:,} more" if table.height > frame.height else ""
    return f"{title}\n{grid(rows, numbers)}{more}"


def cell_text(value: object) -> str:
    if isinstance(value, datetime):
        return write_time(value)
    if isinstance(value, Decimal):
        return f"{value:,f}"
    return (
        ""
        if value is None
        else str(value).lower()
        if isinstance(value, bool)
        else " ".join(str(value).split())
    )

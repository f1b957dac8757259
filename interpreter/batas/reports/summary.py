"""A run in a few lines."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from decimal import Decimal

import polars as pl

from batas.engine.outputs import OutputTable
from batas.engine.provenance import Version
from batas.execution.running import Outcome
from batas.language.times import write_time
from batas.language.types import Kind
from batas.language.units import Numeral
from batas.terminal import counted, grid, wrapped

MOST_ROWS = 40


def summary(
    calculation: str, outcome: Outcome, versions: Sequence[Version], readings: Mapping[str, str]
) -> str:
    evaluator = outcome.evaluator
    parts = [
        wrapped(f"{calculation}: {evaluator.versions.declared.calculations[evaluator.calculation].means}")
    ]
    if evaluator.settings.dates:
        parts.append(f"Limited to the dates {evaluator.settings.dates}")
    if versions:
        rows = [version_row(version, bool(evaluator.settings.as_of)) for version in versions]
        parts.append(f"Law applied\n{grid(rows)}")
    if readings:
        parts.append(f"Readings\n{grid(list(readings.items()))}")
    sizes = [(name, counted(table.height, "row")) for name, table in outcome.tables.items()]
    parts.append(f"Tables\n{grid(sizes, right=[1])}")
    shown = [table for table in outcome.tables.values() if table.output.summary] or list(
        outcome.tables.values()
    )[:1]
    return "\n\n".join([*parts, *map(_rows, shown)])


def version_row(version: Version, as_of: bool) -> tuple[str, str, str]:
    """The days that it governed, its title, and its standing."""
    days = f"as of {version.first}" if as_of else f"{version.first} to {version.last}"
    standing = f"{'draft' if version.draft else 'in force'} from {version.effective}"
    corrected = f", correcting {version.corrects}" * bool(version.corrects)
    return days, version.title, standing + " (provisional)" * version.provisional + corrected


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

"""Cells that cannot be read, in rows outside a run's dates. They refuse only a figure that needs them."""

from dataclasses import dataclass, replace
from datetime import date

import polars as pl

from batas.diagnostics import Diagnostic
from batas.language.times import DAY, day_count
from batas.language.types import Kind
from batas.tables.reading.header.headers import BoundColumn, WantedTable
from batas.tables.reading.values.cell_columns import ParsedCells


@dataclass(frozen=True)
class UnreadCells(Diagnostic):
    """A note for the engine, and not for the user: the keys of the rows with such a cell."""

    indexes: tuple[str, ...] = ()
    keys: tuple[tuple[object, ...], ...] = ()


def _start_of(day: date, kind: Kind) -> int:
    if kind is Kind.MONTH:
        return day.year * 12 + day.month - 1
    return day_count(day) * DAY + 1 if kind is Kind.INTERVAL else day_count(day)


def _is_outside(times: pl.Series, kind: Kind, first: date | None, last: date | None) -> pl.Series:
    before = times < _start_of(first, kind) if first else pl.Series([False])
    after = times >= _start_of(last, kind) + (DAY if kind is Kind.INTERVAL else 1) if last else False
    return (before | after).fill_null(False)


def without_outside_faults(
    columns: dict[BoundColumn, ParsedCells], request: WantedTable, notes: list[Diagnostic]
) -> dict[BoundColumn, ParsedCells]:
    """Such a cell becomes a null. A key that is refused stays so, since it says which row this is."""
    table, days = request.table, request.options.days
    keys = {column.field: values.series for column, values in columns.items() if column.field in table.keys}
    times = [key for key in keys if key.kind in (Kind.INTERVAL, Kind.DATE, Kind.MONTH)]
    if not any(days) or not times or table.spans or table.continues:
        return columns
    outside, unread, found = _is_outside(keys[times[0]], times[0].kind, *days), pl.Series([False]), {}
    for column, values in columns.items():
        series, refused = values.series, []
        for which, refusal in values.refused:
            # How a file writes its numbers bears on its other rows too.
            if column.field not in keys and not refusal.code.startswith("ambiguous"):
                excused = which.fill_null(False) & outside
                series, which = series.zip_with(~excused, series.clear(len(series))), which & ~outside
                unread = unread | excused
            refused += [(which, refusal)] if which.any() else []
        found[column] = replace(values, series=series, refused=refused)
    if unread.any():
        rows = pl.DataFrame({key.name: series.filter(unread) for key, series in keys.items()})
        message = "has a row for {} with a cell that cannot be read"
        notes.append(
            UnreadCells("unread-cell", message, indexes=tuple(rows.columns), keys=tuple(rows.rows()))
        )
    return found

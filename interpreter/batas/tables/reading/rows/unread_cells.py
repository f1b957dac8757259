"""Cells that cannot be read, in rows outside a run's dates. They refuse only a figure that needs them."""

from dataclasses import dataclass, replace
from datetime import date
from functools import reduce
from operator import or_

import polars as pl

from batas.diagnostics import Diagnostic
from batas.language.times import DAY, day_count
from batas.language.types import Kind
from batas.tables.reading.header.headers import BoundColumn, WantedTable
from batas.tables.reading.values.cell_columns import ParsedCells


@dataclass(frozen=True)
class UnreadCells(Diagnostic):
    """A note for the engine, and not for the user: the lines on which a column has such a cell."""

    column: str = ""
    lines: tuple[int, ...] = ()


def _start_of(day: date, kind: Kind) -> int:
    if kind is Kind.MONTH:
        return day.year * 12 + day.month - 1
    return day_count(day) * DAY + 1 if kind is Kind.INTERVAL else day_count(day)


def _is_outside(times: pl.Series, kind: Kind, first: date | None, last: date | None) -> pl.Series:
    if first and kind is Kind.MONTH and first.day > 1:
        # A billing month may have ended by then. The engine knows, and refuses the cell if not.
        times = times.zip_with(times != _start_of(first, kind), times - 1)
    before = times < _start_of(first, kind) if first else pl.Series([False])
    after = times >= _start_of(last, kind) + (DAY if kind is Kind.INTERVAL else 1) if last else False
    return (before | after).fill_null(False)


def without_outside_faults(
    columns: dict[BoundColumn, ParsedCells], lines: pl.Series, request: WantedTable, notes: list[Diagnostic]
) -> dict[BoundColumn, ParsedCells]:
    """Such a cell becomes a null. A key that is refused stays so, since it says which row this is."""
    table, days = request.table, request.options.days
    keys = {column.field: values.series for column, values in columns.items() if column.field in table.keys}
    times = [key for key in keys if key.kind in (Kind.INTERVAL, Kind.DATE, Kind.MONTH)]
    dating = {times[0]: keys[times[0]]} if times else {}
    # With no key of time, any column of dates may be the one that dates the rows. The engine knows which.
    dating = dating or {each.field: v.series for each, v in columns.items() if each.field.kind is Kind.DATE}
    if not any(days) or not dating or table.spans or table.continues:
        return columns
    outside = reduce(or_, (_is_outside(series, field.kind, *days) for field, series in dating.items()))
    found = {}
    for column, values in columns.items():
        series, refused, unread = values.series, [], pl.Series([False])
        for which, refusal in values.refused:
            # How a file writes its numbers bears on its other rows too.
            if column.field not in keys and not refusal.code.startswith("ambiguous"):
                excused = which.fill_null(False) & outside
                series, which = series.zip_with(~excused, series.clear(len(series))), which & ~outside
                unread = unread | excused
            refused += [(which, refusal)] if which.any() else []
        found[column] = replace(values, series=series, refused=refused)
        if unread.any():
            named = tuple(lines.filter(unread))
            notes.append(UnreadCells("unread-cell", "", column=column.field.name, lines=named))
    return found

"""Columns of days and months, as counts."""

from __future__ import annotations

from batas.columns.lazy_polars import pl
from batas.language.times import DAY
from batas.language.types import Kind


def days_of(counts: pl.Series, kind: Kind) -> pl.Series:
    """An interval belongs to the day in which it starts, and a month to its last day."""
    if kind is Kind.MONTH:
        return first_days(counts + 1) - 1
    return counts if kind is Kind.DATE else instants(counts, kind) // DAY


def instants(counts: pl.Series, kind: Kind) -> pl.Series:
    return counts - 1 if kind is Kind.INTERVAL else counts


def parts_of(days: pl.Series) -> pl.series.datetime.DateTimeNameSpace:
    return days.cast(pl.Int32).cast(pl.Date).dt


def first_days(months: pl.Series) -> pl.Series:
    return pl.select(pl.date(pl.lit(months // 12), pl.lit(months % 12 + 1), 1)).to_series().cast(pl.Int64)


def months_of(days: pl.Series) -> pl.Series:
    return parts_of(days).year().cast(pl.Int64) * 12 + parts_of(days).month().cast(pl.Int64) - 1

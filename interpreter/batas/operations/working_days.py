"""Counting the days of a calendar that leaves out weekends and holidays."""

from __future__ import annotations

from datetime import date
from typing import Any

from batas.columns.column import Column, repeated
from batas.columns.integers import broadcast_length
from batas.columns.lazy_polars import pl
from batas.diagnostics import Diagnostic
from batas.language.calendars import Calendar, Holidays
from batas.language.times import as_date, day_count
from batas.operations.context import Context

MOST_DAYS = 3_000
_THURSDAY = 3  # 1970-01-01


def add_days(context: Context, calendar: Calendar, start: Column, amount: Column) -> Column:
    """The count leaves out the day it starts from, and includes the day it ends on."""
    length = broadcast_length(len(start), len(amount))
    days, counts = repeated(start.series, length), repeated(amount.exact.as_whole(MOST_DAYS), length)
    odd = counts.is_null() & ~amount.values.is_null()
    if not (days + counts).is_not_null().any():
        return Column.derived(days + counts, start, amount).failing(odd)
    # Far enough for a calendar that is open one day a week, with a year to spare.
    reach = 7 * counts.abs().max() + 366
    open_days = _open_days(
        context,
        calendar,
        max(days.min() - reach, day_count(date.min)),
        min(days.max() + reach, day_count(date.max)),
    )
    forward = open_days.search_sorted(days, side="right").cast(pl.Int64) + counts - 1
    backward = open_days.search_sorted(days, side="left").cast(pl.Int64) + counts
    frame = pl.DataFrame(
        {"day": days, "count": counts, "at": forward.zip_with((counts > 0).fill_null(False), backward)}
    )
    sound = pl.col("day").is_not_null() & pl.col("at").is_between(0, len(open_days) - 1)
    found = open_days.gather(frame.select(pl.when(sound).then("at")).to_series())
    ends = days.zip_with((counts == 0).fill_null(False), found)
    _note_years(context, calendar.holidays, pl.concat([(days + counts.sign()).alias(""), ends.alias("")]))
    return Column.derived(ends, start, amount).failing(odd | (ends.is_null() & (days + counts).is_not_null()))


def _open_days(context: Context, calendar: Calendar, first: int, last: int) -> pl.Series:
    closed: set[date] = set()
    if holidays := calendar.holidays:
        published = context.published(holidays, range(as_date(first).year, as_date(last).year + 1))
        closed = {*published, *holidays.added} - holidays.removed.keys()
    days = pl.int_range(first, last + 1, eager=True)
    weekend = ((days + _THURSDAY) % 7).is_in(list(calendar.weekend))
    return days.filter(~weekend & ~days.is_in([day_count(day) for day in closed]))


def _note_years(context: Context, holidays: Holidays | None, days: pl.Series) -> None:
    ends: list[Any] = [days.min(), days.max()]
    if not holidays or ends[0] is None:
        return
    if as_date(ends[0]).year < holidays.complete.start:
        doubtful = f"before {holidays.complete.start}"
        context.note(_uncertain(holidays, doubtful))
    if as_date(ends[1]).year >= holidays.complete.stop:
        context.note(_uncertain(holidays, f"from {holidays.complete.stop} on"))


def _uncertain(holidays: Holidays, years: str) -> Diagnostic:
    message = f"Days were counted in years whose `{holidays.name}` holidays may be incomplete: {years}."
    remedy = "List the proclaimed days under `add`, then widen `complete_from` or `complete_until`."
    return Diagnostic("uncertain-holidays", message, remedy=remedy, severity="warning")

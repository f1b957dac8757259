"""Counting the days of a calendar that leaves out weekends and holidays."""

from __future__ import annotations

from datetime import date

from batas.columns.column import Column, repeated
from batas.columns.integers import broadcast_length
from batas.columns.lazy_polars import pl
from batas.language.calendars import Calendar, DaysOff
from batas.language.holiday_doubts import doubts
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
    first = max(days.min() - reach, day_count(date.min))
    last = min(days.max() + reach, day_count(date.max))
    closed, years = DaysOff((), (), ""), range(as_date(first).year, as_date(last).year + 1)
    if holidays := calendar.holidays:
        closed = holidays.days_off(years, context.published(holidays, years))
    open_days = _open_days(calendar, closed, first, last)
    forward = open_days.search_sorted(days, side="right").cast(pl.Int64) + counts - 1
    backward = open_days.search_sorted(days, side="left").cast(pl.Int64) + counts
    frame = pl.DataFrame(
        {"day": days, "count": counts, "at": forward.zip_with((counts > 0).fill_null(False), backward)}
    )
    sound = pl.col("day").is_not_null() & pl.col("at").is_between(0, len(open_days) - 1)
    found = open_days.gather(frame.select(pl.when(sound).then("at")).to_series())
    ends = days.zip_with((counts == 0).fill_null(False), found)
    counted = pl.DataFrame({"first": days + counts.sign(), "last": ends}).filter(counts != 0)
    _note_doubts(context, calendar, closed, counted)
    return Column.derived(ends, start, amount).failing(odd | (ends.is_null() & (days + counts).is_not_null()))


def _open_days(calendar: Calendar, closed: DaysOff, first: int, last: int) -> pl.Series:
    days = pl.int_range(first, last + 1, eager=True)
    weekend = ((days + _THURSDAY) % 7).is_in(list(calendar.weekend))
    return days.filter(~weekend & ~days.is_in([day_count(each.day) for each in closed.days]))


def _note_doubts(context: Context, calendar: Calendar, closed: DaysOff, counted: pl.DataFrame) -> None:
    """`counted` has the first and last day of each count, in either order."""
    if not calendar.holidays:
        return
    spans = counted.drop_nulls().unique()
    firsts, lasts = spans.min_horizontal(), spans.max_horizontal()
    for doubt in doubts(calendar.holidays, closed, calendar.weekend):
        if ((firsts <= day_count(doubt.last)) & (lasts >= day_count(doubt.first))).any():
            context.note(doubt.warning)

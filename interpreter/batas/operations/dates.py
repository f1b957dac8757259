"""Dates, times and their arithmetic."""

from fractions import Fraction
from typing import TYPE_CHECKING

import polars as pl

from batas.columns.column import Column
from batas.columns.days import days_of, first_days, instants, months_of, parts_of
from batas.columns.exact import Exact
from batas.language.times import DAY, HOUR, read_moment
from batas.language.tree import Node
from batas.language.types import Kind
from batas.language.units import DURATION, MONTHS
from batas.operations.calendars import add_days
from batas.operations.registry import rowwise

if TYPE_CHECKING:
    from batas.engine.evaluator import Evaluator

# How many steps of each kind of time make one hour, or one month.
STEPS = {
    Kind.MONTH: Fraction(1),
    Kind.DATE: Fraction(1, 24),
    Kind.TIME: Fraction(HOUR),
    Kind.INTERVAL: Fraction(HOUR),
}
_RANGES = {
    kind: (read_moment("1000-01-01 00:00"[:width])[1], read_moment("9000-01-01 00:00"[:width])[1])
    for kind, width in ((Kind.MONTH, 7), (Kind.DATE, 10), (Kind.TIME, 16), (Kind.INTERVAL, 16))
}


def counted(number: Column, kind: Kind) -> Column:
    """A number as a count of time. It fails unless it is whole, and between the years 1000 and 9000."""
    whole = number.exact.as_whole()
    odd = ~whole.is_between(*_RANGES[kind]).fill_null(number.values.is_null())
    return Column.derived(whole, number).failing(odd)


def between(node: Node, later: Column, earlier: Column) -> Column:
    return Column.derived(
        Exact.whole(later.series - earlier.series, 1 / STEPS[node.args[0].type.kind]), later, earlier
    )


def moved(evaluator: "Evaluator", node: Node, period: int, start: Column, amount: Column) -> Column:
    kind, dimension = node.type.kind, node.args[1].type.dimension
    if dimension not in (DURATION, MONTHS):
        return add_days(evaluator, evaluator.programs[period].calendars[dimension], start, amount)
    if kind is Kind.DATE and dimension == MONTHS:
        # The same day of the month, or the last day of a month that is too short.
        months = counted(
            Column.derived(Exact.whole(months_of(start.series)) + amount.exact, start, amount), Kind.MONTH
        )
        same = first_days(months.series) + (parts_of(start.series).day().cast(pl.Int64) - 1)
        last = days_of(months.series, Kind.MONTH)
        return Column.derived(pl.select(pl.min_horizontal(same, last)).to_series(), months)
    return counted(
        Column.derived(Exact.whole(start.series) + amount.exact.times(STEPS[kind]), start, amount), kind
    )


@rowwise("date_of", "last_day")
def _date_of(node: Node, moment: Column) -> Column:
    return Column(days_of(moment.series, node.args[0].type.kind), moment.faults)


@rowwise("month_of")
def _month_of(node: Node, moment: Column) -> Column:
    return Column(months_of(days_of(moment.series, node.args[0].type.kind)), moment.faults)


@rowwise("first_day")
def _first_day(node: Node, month: Column) -> Column:
    return Column(first_days(month.series), month.faults)


@rowwise("duration")
def _duration(node: Node, interval: Column, length: Column) -> Column:
    return length.blanked(interval.reasons())


@rowwise("start_of")
def _start_of(node: Node, moment: Column, length: Column | None = None) -> Column:
    if length is None:
        return Column(moment.series * DAY, moment.faults)
    return counted(
        Column.derived(Exact.whole(moment.series) - length.exact.times(HOUR), moment, length), Kind.TIME
    )


@rowwise("year_of", "month_number", "day_number", "weekday_number")
def _part(node: Node, moment: Column) -> Column:
    days = parts_of(days_of(moment.series, node.args[0].type.kind))
    part = {
        "year_of": days.year,
        "month_number": days.month,
        "day_number": days.day,
        "weekday_number": days.weekday,
    }
    return Column(Exact.whole(part[node.op]()), moment.faults)


@rowwise("hour_of")
def _hour_of(node: Node, moment: Column) -> Column:
    return Column(Exact.whole(instants(moment.series, node.args[0].type.kind) % DAY // HOUR), moment.faults)


@rowwise("date_from")
def _date_from(node: Node, year: Column, month: Column, day: Column) -> Column:
    stated = year.exact.times(12) + month.exact - Exact.constant(1)
    months = counted(Column.derived(stated, year, month), Kind.MONTH)
    days = counted(
        Column.derived(Exact.whole(first_days(months.series) - 1) + day.exact, months, day), Kind.DATE
    )
    month_is_real = month.exact.as_whole().is_between(1, 12).fill_null(month.values.is_null())
    return days.failing(~month_is_real | (months_of(days.series) != months.series))

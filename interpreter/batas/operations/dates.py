"""Dates, times and their arithmetic."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import ClassVar

from batas.columns.column import Column
from batas.columns.days import days_of, first_days, instants, months_of, parts_of
from batas.columns.exact import Exact
from batas.columns.lazy_polars import pl
from batas.columns.rows import Rows
from batas.columns.spacing import Spacing
from batas.language.checker import Checker
from batas.language.signatures import DAYS, SPAN, Call
from batas.language.times import DAY, HOUR, read_moment
from batas.language.tree import Node
from batas.language.types import DATE, DATED, MOMENTS, MONTH, NUMBER, TIME, Kind, Type
from batas.language.units import DURATION, MONTHS
from batas.operations.algebra import Algebra, Symbolic
from batas.operations.base import RowOperation, register
from batas.operations.context import Basis, Context
from batas.operations.working_days import MOST_DAYS, add_days

REAL_DATE = f"whole steps (on a calendar, at most {MOST_DAYS:,}) that lead to a real date"
# How many steps of each kind of time make one hour, or one month.
STEPS = {
    Kind.MONTH: Fraction(1),
    Kind.DATE: Fraction(1, 24),
    Kind.TIME: Fraction(HOUR),
    Kind.INTERVAL: Fraction(HOUR),
    Kind.TIME_OF_DAY: Fraction(HOUR),
    Kind.YEAR: Fraction(1, 12),
    Kind.FINANCIAL_YEAR: Fraction(1, 12),
}
_RANGES = {
    kind: (read_moment("1000-01-01 00:00"[:width])[1], read_moment("9000-01-01 00:00"[:width])[1])
    for kind, width in ((Kind.MONTH, 7), (Kind.DATE, 10), (Kind.TIME, 16), (Kind.INTERVAL, 16))
} | {Kind.TIME_OF_DAY: (0, DAY)}


def counted(number: Column, kind: Kind) -> Column:
    """A number as a count of time. It fails unless it is whole, and between the years 1000 and 9000."""
    whole = number.exact.as_whole()
    odd = ~whole.is_between(*_RANGES[kind]).fill_null(number.values.is_null())
    return Column.derived(whole, number).failing(odd)


def symbolic_count(algebra: Algebra, number: Symbolic, kind: Kind) -> Symbolic:
    """As `counted`, for the prover."""
    count, (first, last) = number.term, _RANGES[kind]
    odd = (algebra.floor(count) != count) | (count < first) | (count > last)
    return number.failing(number.is_known & odd)


def between(node: Node, later: Column, earlier: Column) -> Column:
    return Column.derived(
        Exact.whole(later.series - earlier.series, 1 / STEPS[node.args[0].type.kind]), later, earlier
    )


def moved(context: Context, node: Node, basis: Basis, start: Column, amount: Column) -> Column:
    kind, dimension = node.type.kind, node.args[1].type.dimension
    if dimension not in (DURATION, MONTHS):
        return add_days(context, context.calendar(dimension, basis), start, amount)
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


class OfMoment(RowOperation):
    """A function of one date or time."""

    takes: ClassVar[Sequence[Kind]]
    gives: ClassVar[Type]

    def typed(self, call: Call) -> Type:
        call.take(0, *self.takes)
        return self.gives

    def apply(self, node: Node, operands: Sequence[Column]) -> Column:
        counts = self.of(operands[0].series, node.args[0].type.kind)
        return Column(Exact.whole(counts) if self.gives == NUMBER else counts, operands[0].faults)

    def of(self, counts: pl.Series, kind: Kind) -> pl.Series:
        raise NotImplementedError(self.name)


@register
class DateOf(OfMoment):
    words = {"date_of": "The day in which something falls. An interval falls where it starts."}
    arguments, takes, gives = "time", DAYS, DATE

    def of(self, counts: pl.Series, kind: Kind) -> pl.Series:
        return days_of(counts, kind)


@register
class MonthOf(OfMoment):
    words = {"month_of": "The month in which something falls. An interval falls where it starts."}
    arguments, takes, gives = "date", DAYS, MONTH

    def of(self, counts: pl.Series, kind: Kind) -> pl.Series:
        return months_of(days_of(counts, kind))


@register
class EndOfMonth(OfMoment):
    words = {"first_day": "The first day of a month.", "last_day": "The last day of a month."}
    arguments, takes, gives = "month", (Kind.MONTH,), DATE

    def of(self, counts: pl.Series, kind: Kind) -> pl.Series:
        return first_days(counts) if self.name == "first_day" else days_of(counts, kind)


@register
class PartOfMonth(OfMoment):
    words = {"year_of": "The year, as a number.", "month_number": "The month, from 1 to 12."}
    arguments, takes, gives = "date", DATED, NUMBER

    def of(self, counts: pl.Series, kind: Kind) -> pl.Series:
        parts = parts_of(days_of(counts, kind))
        return parts.year() if self.name == "year_of" else parts.month()


@register
class FinancialYearOf(RowOperation):
    words = {
        "financial_year_of": "The financial year that starts in the month with this number and holds the "
        "date. It has the number of the calendar year in which it ends."
    }
    arguments, counts, is_count, keeps_unit = "date, first_month", (2,), True, False

    def typed(self, call: Call) -> Type:
        call.take(0, *DATED)
        call.span(1, ())
        return NUMBER

    def apply(self, node: Node, operands: Sequence[Column]) -> Column:
        moment, stated = operands
        first, months = stated.exact.as_whole(), months_of(days_of(moment.series, node.args[0].type.kind))
        years = Column.derived(Exact.whole((months + (13 - first) % 12) // 12), *operands)
        return years.failing(~first.is_between(1, 12).fill_null(stated.values.is_null()))

    def demand(self, context: Context, node: Node) -> str:
        return "a first month from 1 to 12"


@register
class PartOfDate(OfMoment):
    words = {"day_number": "The day of the month.", "weekday_number": "The day of the week. Monday is 1."}
    arguments, takes, gives = "date", DAYS, NUMBER

    def of(self, counts: pl.Series, kind: Kind) -> pl.Series:
        parts = parts_of(days_of(counts, kind))
        return parts.day() if self.name == "day_number" else parts.weekday()


@register
class HourOf(OfMoment):
    words = {"hour_of": "The hour of the day, from 0. An interval falls where it starts."}
    arguments, takes, gives = "time", MOMENTS, NUMBER

    def of(self, counts: pl.Series, kind: Kind) -> pl.Series:
        return instants(counts, kind) % DAY // HOUR


def changing_spacing(context: Context, length: Node) -> Spacing | None:
    spacing = context.lengths.get(length.value) if length.op == "length" else None
    return spacing if spacing and spacing.changes else None


def length_of(context: Context, length: Node, intervals: Column, rows: Rows, basis: Basis) -> Column:
    """`length` is what the checker found for the intervals' index."""
    if spacing := changing_spacing(context, length):
        return Column(Exact.whole(spacing.at(intervals.series), Fraction(1, HOUR)), intervals.faults)
    return context.evaluate(length, rows, basis)


class OfInterval(RowOperation):
    """If the first argument is an interval, the checker adds its length as the last."""

    arguments = "interval"

    def completed(self, checker: Checker, node: Node) -> Node:
        interval = node.args[0]
        if interval.type.kind is not Kind.INTERVAL:
            return node
        if len(candidates := checker.indexes_of_kind(interval, [Kind.INTERVAL])) != 1:
            message = f"The length of `{interval}` is not known."
            raise interval.error("index", message, "Name an interval index.")
        length = checker.scope.length(candidates[0], node)
        return replace(node, args=(*node.args, length), indexes=node.indexes | length.indexes)

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        stated = max(self.counts)
        operands = [context.evaluate(arg, rows, basis) for arg in node.args[:stated]]
        lengths = [length_of(context, length, operands[0], rows, basis) for length in node.args[stated:]]
        return self.apply(node, operands + lengths)


@register
class Duration(OfInterval):
    words = {"duration": "How long an interval lasts."}
    is_shown_by_value = True

    def typed(self, call: Call) -> Type:
        call.take(0, Kind.INTERVAL)
        return SPAN

    def apply(self, node: Node, operands: Sequence[Column]) -> Column:
        interval, length = operands
        return length.blanked(interval.reasons())


@register
class StartOf(OfInterval):
    words = {"start_of": "When an interval or a day starts."}

    def typed(self, call: Call) -> Type:
        call.take(0, Kind.INTERVAL, Kind.DATE)
        return TIME

    def apply(self, node: Node, operands: Sequence[Column]) -> Column:
        moment = operands[0]
        if len(operands) == 1:
            return Column(moment.series * DAY, moment.faults)
        start = Exact.whole(moment.series) - operands[1].exact.times(HOUR)
        return counted(Column.derived(start, *operands), Kind.TIME)

    def demand(self, context: Context, node: Node) -> str:
        return REAL_DATE


@register
class DateFrom(RowOperation):
    words = {"date_from": "The date with this year, month and day."}
    arguments, counts = "year, month, day", (3,)

    def typed(self, call: Call) -> Type:
        for position in range(3):
            call.span(position, ())
        return DATE

    def apply(self, node: Node, operands: Sequence[Column]) -> Column:
        year, month, day = operands
        stated = year.exact.times(12) + month.exact - Exact.constant(1)
        months = counted(Column.derived(stated, year, month), Kind.MONTH)
        days = counted(
            Column.derived(Exact.whole(first_days(months.series) - 1) + day.exact, months, day), Kind.DATE
        )
        month_is_real = month.exact.as_whole().is_between(1, 12).fill_null(month.values.is_null())
        return days.failing(~month_is_real | (months_of(days.series) != months.series))

    def demand(self, context: Context, node: Node) -> str:
        return REAL_DATE

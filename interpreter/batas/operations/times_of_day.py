"""Times of day, and which intervals lie between two of them."""

from __future__ import annotations

from collections.abc import Sequence

from batas.columns.column import Column
from batas.columns.lazy_polars import pl
from batas.diagnostics import Diagnostic
from batas.language.signatures import Call
from batas.language.times import DAY, HOUR
from batas.language.tree import Node
from batas.language.types import BOOLEAN, MOMENTS, TIME, TIME_OF_DAY, Kind, Type
from batas.operations.algebra import Algebra, Symbolic
from batas.operations.base import RowOperation, register
from batas.operations.context import Step, Trail
from batas.operations.dates import OfInterval


def _seconds(length: Sequence[Column]) -> pl.Series:
    """Of an interval's length, if there is one. A time has none."""
    return length[0].exact.times(HOUR).as_whole() if length else pl.Series([0])


@register
class TimeOfDay(OfInterval):
    words = {"time_of_day": "The time on the clock. For an interval, the time at which it starts."}
    arguments = "time"

    def typed(self, call: Call) -> Type:
        call.take(0, *MOMENTS)
        return TIME_OF_DAY

    def apply(self, node: Node, operands: Sequence[Column]) -> Column:
        return Column.derived((operands[0].series - _seconds(operands[1:])) % DAY, *operands)


@register
class During(OfInterval):
    words = {
        "during": "Whether an interval lies between two times of day, or a time is at or after the first and "
        "before the second. The hours can run past midnight. An interval that is partly inside is refused."
    }
    arguments, counts = "time, from, until", (3,)

    def typed(self, call: Call) -> Type:
        call.take(0, *MOMENTS)
        call.alike(call.node.args[1:], Kind.TIME_OF_DAY)
        return BOOLEAN

    def apply(self, node: Node, operands: Sequence[Column]) -> Column:
        (moment, opens, closes), length = (each.series for each in operands[:3]), _seconds(operands[3:])
        # From 00:00 to 24:00 is all day, and from any time to itself is none of it.
        width = closes - opens + (closes < opens).cast(pl.Int64) * DAY
        start = (moment - length - opens) % DAY
        is_inside = start < width
        is_cut = (is_inside & (start + length > width)) | (~is_inside & (start + length > DAY))
        return Column.derived(is_inside, *operands).failing((is_cut & (width % DAY != 0)).fill_null(False))

    def failure(self, trail: Trail, step: Step) -> Diagnostic:
        end, opens, closes = (trail.shown(step.into(arg)) for arg in step.node.args[:3])
        message = f"The interval that ends at {end} is only partly between {opens} and {closes}."
        remedy = "Give shorter intervals. Or compare `time_of_day(interval)`, which is when it starts."
        return Diagnostic("resolution", message, (step.node.span.place,), remedy)


@register
class TimeFrom(RowOperation):
    words = {"time_from": "The time at which the clock shows this on that day."}
    arguments, counts = "date, time_of_day", (2,)

    def typed(self, call: Call) -> Type:
        call.take(0, Kind.DATE)
        call.take(1, Kind.TIME_OF_DAY)
        return TIME

    def apply(self, node: Node, operands: Sequence[Column]) -> Column:
        return Column.derived(operands[0].series * DAY + operands[1].series, *operands)

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        day, clock = map(algebra.value, node.args)
        return algebra.derived(day.term * DAY + clock.term, day, clock)

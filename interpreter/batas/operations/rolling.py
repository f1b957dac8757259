"""Sums, means and extremes over a window of time, and sums so far."""

from __future__ import annotations

import operator
from dataclasses import replace

from batas.columns.column import Column, NoValue, compare, repeated
from batas.columns.exact import Exact
from batas.columns.integers import choose_series
from batas.columns.lazy_polars import pl
from batas.columns.rows import Rows
from batas.columns.timeline import Timeline
from batas.columns.windows import window_greatest, window_sums
from batas.language.checker import Checker
from batas.language.periods import year_holding
from batas.language.signatures import ORDERED, VALUES, Call
from batas.language.tree import Node
from batas.language.types import NUMBER, YEARS, Kind, Type
from batas.operations.base import register
from batas.operations.context import Basis, Context, Sources, Step, Trail
from batas.operations.series import SeriesOperation, Stretches


def _window_starts(line: Timeline, steps: Column) -> pl.Series:
    """The position of the first row of each window that is full."""
    sizes = repeated(steps.exact.as_whole(), len(line.order))
    first = line.count - sizes + 1 if line.is_even else line.holding(line.times - sizes * line.steps + 1)
    return first.zip_with((first >= line.last_where(~line.follows)).fill_null(False), first.clear(len(first)))


def _without_gaps(found: Column, operand: Column, first: pl.Series) -> Column:
    """A window that holds a row with no value has none, for the same reason."""
    if (reasons := operand.reasons()) is not None:
        for reason in NoValue:
            seen = window_sums(Exact.whole(reasons.eq_missing(int(reason)).cast(pl.Int64)), first)
            found = found.failing((~seen.is_zero()).fill_null(False), reason)
    return found


@register
class Rolling(SeriesOperation):
    words = {
        "rolling_sum": "The sum over the window that ends with this row. Unknown until it is full.",
        "rolling_average": "The mean over the window that ends with this row. Unknown until it is full.",
    }
    arguments, counts = "x, window", (2,)

    def typed(self, call: Call) -> Type:
        return call.take(0, Kind.NUMBER)

    def along(self, line: Timeline, operand: Column, steps: Column) -> Stretches:
        first, values, size = _window_starts(line, steps), operand.exact, steps.exact
        if line.is_even:
            total = window_sums(values, first)
        else:
            # A mean weighs each row by its time. A row in which the window starts counts for the part inside.
            lengths = Exact.whole(line.steps)
            values, size = values * lengths if self.name == "rolling_average" else values, size * lengths
            outside = Exact.whole(line.times - (line.times - line.steps).gather(first)) - size
            share = (outside / Exact.whole(line.steps.gather(first))).simplified()
            total = window_sums(values, first) - values.gather(first) * share
        found = Column(total / size if self.name == "rolling_average" else total)
        return Stretches(_without_gaps(found, operand, first), first, line.count)

    def sources(self, trail: Trail, step: Step, most: int) -> Sources:
        found = super().sources(trail, step, most)
        if not found.steps or trail.context.timeline(step.node.indexes, step.node.value, step.basis).is_even:
            return found
        return replace(found, note=f"{found.note} Each counts for its time inside the window.".strip())


@register
class RollingExtreme(SeriesOperation):
    words = {
        "rolling_min": "The least in the window that ends with this row. Unknown until it is full.",
        "rolling_max": "The greatest in the window that ends with this row. Unknown until it is full.",
    }
    arguments, counts = "x, window", (2,)

    def typed(self, call: Call) -> Type:
        return call.take(0, *ORDERED)

    def along(self, line: Timeline, operand: Column, steps: Column) -> Stretches:
        first, values = _window_starts(line, steps), operand.values
        ranks = values.order() if isinstance(values, Exact) else values
        best = window_greatest(ranks if self.name == "rolling_max" else ranks * -1, first)
        return Stretches(_without_gaps(Column(values.gather(best)), operand, first), first, line.count)


@register
class CumulativeSum(SeriesOperation):
    words = {
        "cumulative_sum": "The sum from the first row to this one. It starts again when a second value "
        "changes, or where a condition holds. After a hole in the rows it is unknown until then."
    }
    arguments, counts = "x, restart", (1, 2)
    # Like any sum, it must not charge for days before a rule began.
    looks_back = False

    def typed(self, call: Call) -> Type:
        call.alike(call.node.args[1:], *VALUES)
        return call.take(0, Kind.NUMBER)

    def completed(self, checker: Checker, node: Node) -> Node:
        node = self.with_time(checker, node)
        if len(node.args) == 1:
            return node
        (operand, restart), time = node.args, checker.scope.index(node.value, node)
        if restart.op == "index" and checker.scope.declared(restart.value).type.kind in YEARS:
            restart = year_holding(checker, restart.value, time) if time.type != NUMBER else restart
        if not restart.indexes <= operand.indexes or node.value not in restart.indexes:
            message = f"`{restart}` does not say when the sum along `{node.value}` starts again."
            remedy = f"Give an index of years, or a value of the same rows such as `year_of({node.value})`."
            raise restart.error("index", message, remedy)
        return replace(node, args=(operand, restart), indexes=operand.indexes)

    def setting(self, context: Context, node: Node, basis: Basis, line: Timeline) -> Column:
        """Whether the sum starts again in each row."""
        if len(node.args) == 1:
            return Column(line.starts)
        restart, height = node.args[1], line.rows.height
        now = context.evaluate(restart, line.rows, basis).gather(line.order).full(height)
        if restart.type.kind is Kind.BOOLEAN:
            return Column.derived(now.series | line.starts, now)
        # It is asked of the step before even if that has no row, to tell whether a hole matters.
        keys = line.rows.keys[line.order].with_columns((line.times - line.steps).alias(node.value))
        before = context.evaluate(restart, Rows(keys), basis).full(height)
        changes = compare(operator.ne, now.values, before.values)
        return Column(choose_series(line.follows, changes, changes.fill_null(False) | line.starts)).blanked(
            now.reasons()
        )

    def along(self, line: Timeline, operand: Column, steps: Column) -> Stretches:
        restarts = steps.series.fill_null(False)
        first = line.last_where(restarts | ~line.follows | steps.series.is_null())
        first = first.zip_with(restarts.gather(first), first.clear(len(first)))
        found = _without_gaps(Column(window_sums(operand.exact, first)), operand, first)
        return Stretches(found, first, line.count)

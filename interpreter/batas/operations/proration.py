"""The days of a period: counting them, and adding up or averaging a value with each day under its own law."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from batas.columns.column import Column, NoValue, repeated, worst
from batas.columns.exact import Exact
from batas.columns.keyed import Findable, Keyed
from batas.columns.keys import positions_in
from batas.columns.lazy_polars import pl
from batas.columns.rows import MOST_ROWS, Rows, select
from batas.diagnostics import DataError, Diagnostic, listed
from batas.language.checker import Checker
from batas.language.periods import first_and_last_day
from batas.language.signatures import Call, indexes_of
from batas.language.times import as_date
from batas.language.tree import Node
from batas.language.types import NUMBER, Kind, Type
from batas.operations.algebra import Algebra, Symbolic
from batas.operations.base import Operation, RowOperation, Write, register, written_call
from batas.operations.context import Basis, Context, Sources, Step, Trail
from batas.operations.grouping import Groups

_FIRST, _LAST, _CASE = "#first", "#last", "#case"
_DAYS_AT_ONCE = 4_000_000


class OfPeriod(Operation):
    """Its last arguments are the first and last day. Given a month or a year, the checker adds those."""

    def with_days(self, checker: Checker, node: Node) -> Node:
        if len(node.args) == min(self.counts):
            return replace(node, args=(*node.args, *first_and_last_day(checker, node.args[-1])))
        for day in node.args[-2:]:
            checker.call(node).expect(day, Kind.DATE)
        return node

    def stated(self, node: Node) -> tuple[Node, ...]:
        return node.args[:-2] if len(node.args) > max(self.counts) else node.args

    def written(self, node: Node, write: Write) -> str:
        return written_call(self.name, replace(node, args=self.stated(node)), write)


@register
class DaysIn(OfPeriod, RowOperation):
    words = {"days_in": "How many days a month or year has; or from a first to a last day, counting both."}
    arguments, counts, is_count, keeps_unit = "period", (1, 2), True, False

    def typed(self, call: Call) -> Type:
        return NUMBER

    def completed(self, checker: Checker, node: Node) -> Node:
        return self.with_days(checker, node)

    def apply(self, node: Node, operands: Sequence[Column]) -> Column:
        first, last = operands[-2:]
        return Column.derived(Exact.whole((last.series - first.series + 1).clip(0)), first, last)

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        first, last = map(algebra.value, node.args[-2:])
        count = last.term - first.term + 1
        return algebra.derived(algebra.pick(count < 0, algebra.constant(0), count), first, last)


@dataclass(frozen=True)
class _Days:
    """Under one law, the days of some cases: one to a row, or as many as have the same value."""

    # The operand's indexes, and `_CASE`, `_FIRST` and `_LAST`.
    frame: pl.DataFrame
    # None where no law is in force.
    basis: Basis | None
    values: Column


@register
class Proration(OfPeriod):
    """`value` is the operand's index of days, if it has one."""

    words = {
        "prorated": "The mean over all the days of a period, each day under its own law.",
        "daily_sum": "The sum over all the days of a period, each day under its own law.",
    }
    arguments, counts = "x, period", (2, 3)
    looks_across = has_own_line = True

    def typed(self, call: Call) -> Type:
        return call.take(0, Kind.NUMBER)

    def checked_arguments(self, checker: Checker, node: Node) -> tuple[Node, ...]:
        with checker.scope.day_by_day():
            operand = checker.each(node.args[:1])
        return operand + checker.each(node.args[1:])

    def completed(self, checker: Checker, node: Node) -> Node:
        operand, period = node.args[0], indexes_of(node.args[1:])
        days = checker.indexes_of_kind(operand, [Kind.DATE])
        if len(days) > 1 or period.intersection(days):
            names = listed(f"`{index}`" for index in days)
            message = f"It is not clear whether `{self.name}` is to go through the days of {names}."
            remedy = (
                "Give it a value with one index of days, and a period that does not vary by that index. "
                "For the days up to each day, use `rolling_sum` or `rolling_average`."
            )
            raise operand.error("index", message, remedy)
        indexes = node.indexes.difference(days)
        return replace(self.with_days(checker, node), value=days[0] if days else None, indexes=indexes)

    def is_prepared(self, node: Node) -> bool:
        return True

    def across(self, node: Node) -> tuple[frozenset[str], frozenset[str]]:
        # A piece of a table holds neither the other days nor their law.
        return frozenset([node.value or "day"]), node.indexes

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        # Values that agree under one law can differ on the days of another.
        return algebra.arbitrary(node, as_written=node.args[:1])

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        # Each period asks for its own rows, so working out all the rows for each would repeat the work.
        if context.has_whole_inputs and set(rows.keys.columns) == node.indexes:
            return self._in_rows(context, node, rows, basis)
        return super().evaluate(context, node, rows, basis)

    def prepare(self, context: Context, node: Node, basis: Basis) -> Findable:
        rows = context.rows_of(node.indexes, basis)
        return Keyed(rows, self._in_rows(context, node, rows, basis))

    def _in_rows(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        asked, reasons = _periods(context, node, rows, basis)
        # Rows with the same period and the same keys of the operand are one case.
        cases, positions = asked, None
        if reasons is not None or not node.indexes <= node.args[0].indexes:
            cases = asked.drop_nulls().unique(maintain_order=True)
            positions = positions_in(asked, cases)
        none = Exact.whole(pl.zeros(cases.height, pl.Int64, eager=True))
        parts = [Groups(pl.int_range(cases.height, eager=True).to_frame(_CASE), [none], None, None)]
        for days in _days(context, node, cases, basis):
            terms = days.values.exact * Exact.whole(days.frame[_LAST] - days.frame[_FIRST] + 1)
            parts.append(
                Groups(days.frame.select(_CASE), [terms], days.values.reasons(), None).reduced(["sum"])
            )
        sums = Groups.concat(parts).reduced(["sum"])
        found = Column(sums.values[0]).blanked(sums.reasons).gather(sums.keys[_CASE].arg_sort())
        if self.name == "prorated":
            count = cases[_LAST] - cases[_FIRST] + 1
            found = Column.derived(found.exact / Exact.whole(count), found).failing(count <= 0)
        return found.gather(positions).blanked(reasons)

    def _days_of(self, trail: Trail, step: Step) -> list[_Days]:
        rows = Rows.one(step.key, trail.context.kinds)
        asked, _ = _periods(trail.context, step.node, rows, step.basis)
        return list(_days(trail.context, step.node, asked.drop_nulls(), step.basis))

    def sources(self, trail: Trail, step: Step, most: int) -> Sources:
        node, steps, stretches, count = step.node, list[Step](), list[str](), 0
        others = [step.into(day) for day in self.stated(node)[1:]]
        for days in self._days_of(trail, step):
            first, last = days.frame[_FIRST][0], days.frame[_LAST][-1]
            stretches.append(f"{_counted(last - first + 1)} from {as_date(first)} to {as_date(last)}")
            count += last - first + 1
            if basis := days.basis:
                rows = Rows(select(days.frame, node.args[0].indexes))
                steps += (Step(node.args[0], rows.key(at), basis) for at in range(min(most, rows.height)))
                if (reasons := days.values.reasons()) is not None:
                    others.append(Step(node.args[0], rows.key(reasons.arg_max() or 0), basis))
        note = f"Of {', and '.join(stretches)}." if count else "It has no days."
        if node.value and count > len(steps):
            note += " The first of each are shown." if len(stretches) > 1 else " The first are shown."
        return Sources(steps, count, others, note)

    def failure(self, trail: Trail, step: Step) -> Diagnostic:
        for days in self._days_of(trail, step):
            if not days.basis:
                first, last = as_date(days.frame[_FIRST][0]), as_date(days.frame[_LAST][-1])
                message = f"`{trail.written(step.node)}` takes in {first} to {last}, when no law is in force."
                remedy = "To leave those days out, give the first and the last day. Or use --as-of."
                return Diagnostic("no-version", message, (step.node.span.place,), remedy)
        return super().failure(trail, step)

    def demand(self, context: Context, node: Node) -> str:
        return "a period of at least one day"


def _counted(days: int) -> str:
    return f"{days:,} day{'s' * (days != 1)}"


def _periods(context: Context, node: Node, rows: Rows, basis: Basis) -> tuple[pl.DataFrame, pl.Series | None]:
    """Each row's first and last day beside its keys of the operand, and why any has no such day."""
    first, last = (context.evaluate(day, rows, basis) for day in node.args[-2:])
    frame = select(rows.keys, node.args[0].indexes - {node.value}).with_columns(
        repeated(day.series, rows.height).alias(name) for name, day in ((_FIRST, first), (_LAST, last))
    )
    return frame, worst(first.reasons(), last.reasons())


def _days(context: Context, node: Node, cases: pl.DataFrame, basis: Basis) -> Iterator[_Days]:
    cases = cases.with_columns(pl.int_range(pl.len()).alias(_CASE))
    for first, last, law in context.laws(basis):
        within = cases.with_columns(pl.col(_FIRST).clip(first), pl.col(_LAST).clip(None, last))
        if (within := within.filter(pl.col(_FIRST) <= pl.col(_LAST))).is_empty():
            continue
        if not law:
            yield _Days(within, None, Column.constant(None, Kind.NUMBER, NoValue.FAILED).full(within.height))
            continue
        context.applied(law, *within.select(pl.min(_FIRST), pl.max(_LAST)).row(0))
        for frame in _one_by_one(node, within) if node.value else [within]:
            rows = Rows(select(frame, node.args[0].indexes))
            yield _Days(frame, law, context.evaluate(node.args[0], rows, law).full(rows.height))


def _one_by_one(node: Node, cases: pl.DataFrame) -> Iterator[pl.DataFrame]:
    counts: Any = (cases[_LAST] - cases[_FIRST] + 1).cum_sum()
    if counts[-1] > MOST_ROWS:
        message = f"`{node}` would go through {counts[-1]:,} days; the limit is {MOST_ROWS:,}."
        remedy = "Look for a mistyped date, or split the run."
        raise DataError.of("limit", message, node.span.place, remedy=remedy)
    start = 0
    for size in (counts // _DAYS_AT_ONCE).rle().struct.field("len"):
        days = pl.int_ranges(_FIRST, pl.col(_LAST) + 1).alias(node.value)
        frame = cases.slice(start, size).with_columns(days).explode(node.value)
        yield frame.with_columns(pl.col(node.value).alias(end) for end in (_FIRST, _LAST))
        start += size

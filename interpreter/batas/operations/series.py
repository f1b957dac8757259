"""Operations along time: neighbours, windows, runs and interpolation."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import ClassVar

from batas.columns.column import Column, NoValue, flagged, repeated, worst
from batas.columns.exact import Exact
from batas.columns.groups import window_sums
from batas.columns.integers import filled
from batas.columns.keyed import Findable, Keyed
from batas.columns.keys import positions_in
from batas.columns.lazy_polars import pl
from batas.columns.rows import Rows, matching
from batas.columns.timeline import Timeline
from batas.diagnostics import Diagnostic, listed
from batas.language.checker import Checker
from batas.language.signatures import VALUES, Call
from batas.language.tree import Node
from batas.language.types import NUMBER, STEPPED, Kind, Type
from batas.language.units import DURATION, MONTHS
from batas.language.wording import show_length
from batas.operations.base import Operation, check_settings, register
from batas.operations.context import BEFORE_THE_RULE, Basis, Context, Sources, Step, Trail
from batas.operations.dates import STEPS


@dataclass(frozen=True)
class Stretches:
    """In a timeline's order: each row's result, and the positions of the first and last row it rests on."""

    column: Column
    first: pl.Series
    last: pl.Series


@dataclass(frozen=True)
class _Traceable:
    keyed: Keyed
    line: Timeline
    first: pl.Series
    last: pl.Series
    # On which the operand was read.
    basis: Basis
    # Which rows have a value only because they looked back to before a rule, and what the run says of that.
    looked_back: Keyed | None = None
    notes: tuple[Diagnostic, ...] = ()

    def at(self, rows: Rows) -> Column:
        return self.keyed.at(rows)


def whole_steps(context: Context, time: str) -> str:
    length = f" ({show_length(context.lengths[time])})" if time in context.lengths else ""
    return f"a span of whole steps of `{time}`{length}"


class SeriesOperation(Operation):
    """One that works along its first argument's index of time. A second argument is a span of that time."""

    looks_across = has_own_line = True
    # Whether it may see a rule's first version on days before that rule began.
    looks_back: ClassVar[bool] = True
    # How many rows beyond its stretch bear on the result; and whether only the stretch's two ends do.
    margin: ClassVar[int] = 0
    uses_ends_only: ClassVar[bool] = False

    def along(self, line: Timeline, operand: Column, steps: Column) -> Stretches:
        """`operand` is in the line's order. `steps` is how many the span holds, or 1 if there is none."""
        raise NotImplementedError(self.name)

    def completed(self, checker: Checker, node: Node) -> Node:
        check_settings(node)
        operand = node.args[0]
        if len(along := checker.indexes_of_kind(operand, STEPPED)) != 1:
            message = f"`{node.op}` needs one index of time, and `{operand}` has {listed(along) or 'none'}."
            raise operand.error("index", message, "Use a value with one interval, date or month index.")
        if len(node.args) > 1:
            is_monthly = checker.scope.index(along[0], node).type.kind is Kind.MONTH
            checker.call(node).span(1, MONTHS if is_monthly else DURATION)
        return replace(node, value=along[0])

    def is_prepared(self, node: Node) -> bool:
        return True

    def across(self, node: Node) -> tuple[frozenset[str], frozenset[str]]:
        return frozenset([node.value]), node.indexes

    def prepare(self, context: Context, node: Node, basis: Basis) -> Findable:
        line = context.timeline(node.indexes, node.value, basis)
        steps = _steps_in_span(context, node, basis, line)

        def operand_on(basis: Basis) -> Column:
            return context.evaluate(node.args[0], line.rows, basis).gather(line.order).full(line.rows.height)

        own = operand = operand_on(basis)
        notes: tuple[Diagnostic, ...] = ()
        if self.looks_back and not basis.looking_back and own.worst_fault == NoValue.FAILED:
            with context.withholding(BEFORE_THE_RULE) as withheld:
                operand = operand_on(basis := replace(basis, looking_back=True))
            notes = tuple(withheld)
        found = self.along(line, operand, steps)
        column = found.column.blanked(steps.reasons()).full(line.rows.height)
        looked_back = None
        if notes:
            # Only what a row looks back at may come before the rule, and not the row itself.
            column = column.failing(own.has_failed() & ~operand.has_failed())
            needed = self.along(line, own, steps).column.has_failed() & ~column.has_failed()
            looked_back = Keyed(line.rows, Column(needed).gather(line.restore))
        keyed = Keyed(line.rows, column.gather(line.restore))
        return _Traceable(keyed, line, found.first, found.last, basis, looked_back, notes)

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        found = context.prepared(node, basis)
        if isinstance(found, _Traceable) and found.looked_back and found.looked_back.at(rows).series.any():
            context.note(*found.notes)
        return found.at(rows)

    def sources(self, trail: Trail, step: Step, most: int) -> Sources:
        found, (operand, *settings) = trail.context.prepared(step.node, step.basis), step.node.args
        assert isinstance(found, _Traceable), "it was prepared here"
        line, others = found.line, [step.into(setting) for setting in settings]
        if found.basis != step.basis and trail.value(step.into(operand)).has_failed().any():
            others += [step.into(operand)] * trail.value(step).has_failed().any()
        here = line.restore.filter(matching(line.rows.keys, step.key))
        first, last = (found.first[here[0]], found.last[here[0]]) if len(here) else (None, None)
        if first is None or last is None:
            return Sources([], 0, others, "The data do not reach that far.")
        shown = dict.fromkeys([first, last]) if self.uses_ends_only or last - first >= most else None
        steps = [
            Step(operand, line.rows.key(line.order[at]), found.basis)
            for at in shown or range(first, last + 1)
        ]
        around = line.order[max(0, first - self.margin) : last + self.margin + 1]
        if (
            reasons := trail.context.evaluate(operand, line.rows.take(around), found.basis).reasons()
        ) is not None:
            worst_row = line.rows.key(around[repeated(reasons, len(around)).arg_max() or 0])
            others.insert(len(settings), Step(operand, worst_row, found.basis))
        count = last - first + 1
        note = f"Of {count:,} rows; the first and last are shown." if count > len(steps) else ""
        return Sources(steps, count, others, note)

    def demand(self, context: Context, node: Node) -> str:
        return whole_steps(context, node.value)


def _steps_in_span(context: Context, node: Node, basis: Basis, line: Timeline) -> Column:
    """It fails unless that is a whole number above zero."""
    if len(node.args) == 1:
        return Column.constant(1, Kind.NUMBER)
    span = context.evaluate(node.args[1], Rows.keyless(1), basis)
    steps = Exact.whole(line.steps.unique() if line.steps.n_unique() == 1 else line.steps)
    count = Column.derived(span.exact.times(STEPS[context.kinds[node.value]]) / steps, span)
    return count.failing(~(count.exact.as_whole(2**31) > 0).fill_null(count.values.is_null()))


class Neighbour(SeriesOperation):
    arguments, counts = "x, span", (1, 2)

    def typed(self, call: Call) -> Type:
        return call.take(0, *VALUES)

    def along(self, line: Timeline, operand: Column, steps: Column) -> Stretches:
        offsets = steps.exact.as_whole() * line.steps * (-1 if self.looks_back else 1)
        keys = pl.DataFrame({"member": line.starts.cum_sum(), "time": line.times})
        positions = positions_in(keys.with_columns(time=line.times + offsets), keys)
        return Stretches(operand.gather(positions), positions, positions)


@register
class Previous(Neighbour):
    words = {"previous": "The value one step, or the stated span, earlier. Unknown beyond the data."}

    def prepare(self, context: Context, node: Node, basis: Basis) -> Findable:
        return (
            context.carried(node, basis)
            if context.carries(node, basis)
            else super().prepare(context, node, basis)
        )

    def sources(self, trail: Trail, step: Step, most: int) -> Sources:
        is_carried = trail.context.carries(step.node, step.basis)
        return trail.carried_sources(step) if is_carried else super().sources(trail, step, most)


def earlier_rows(context: Context, node: Node, basis: Basis) -> tuple[Timeline, Column, pl.Series]:
    """For each row of a `previous`: the position of the row it takes, and whether that is one step back."""
    line = context.timeline(node.indexes, node.value, basis)
    steps = _steps_in_span(context, node, basis, line)
    found = Previous(node.op).along(line, Column(line.order), steps).column.blanked(steps.reasons())
    is_one = Column((steps.exact.as_whole() == 1).fill_null(False)).gather(line.restore).series
    return line, found.gather(line.restore).full(line.rows.height), is_one


def with_own_previous(formula: Node, name: str, type: Type, indexes: frozenset[str], time: str) -> Node:
    """With each `unchanged` written out as `previous` of the rule that has the formula."""
    if formula.op == "unchanged":
        own = Node("rule", formula.span, (), name, type=type, indexes=indexes)
        return Node("previous", formula.span, (own,), time, type=type, indexes=indexes)
    args = tuple(with_own_previous(arg, name, type, indexes, time) for arg in formula.args)
    return formula if args == formula.args else replace(formula, args=args, indexes=formula.indexes | indexes)


@register
class Next(Neighbour):
    words = {"next": "The value one step, or the stated span, later. Unknown beyond the data."}
    looks_back = False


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
        sizes = repeated(steps.exact.as_whole(), len(line.order))
        first = line.count - sizes + 1
        is_full = (first >= line.last_where(~line.follows)).fill_null(False)
        total, reasons = Column.constant(None, Kind.NUMBER), operand.reasons()
        for size in sizes.drop_nulls().unique():
            sums = Column(window_sums(operand.exact, size))
            if reasons is not None:
                for reason in NoValue:
                    seen = window_sums(Exact.whole(reasons.eq_missing(int(reason)).cast(pl.Int64)), size)
                    sums = sums.failing(~seen.is_zero(), reason)
            total = sums.choose((sizes == size) & is_full, total)
        if self.name == "rolling_average":
            total = Column.derived(total.exact / steps.exact, total)
        return Stretches(total, first.zip_with(is_full, first.clear(len(first))), line.count)


@register
class Interpolation(SeriesOperation):
    words = {"interpolate": "The value, with gaps filled on the straight line between their neighbours."}
    uses_ends_only = True

    def typed(self, call: Call) -> Type:
        return call.take(0, Kind.NUMBER)

    def along(self, line: Timeline, operand: Column, steps: Column) -> Stretches:
        stands, failed = ~operand.is_absent(), repeated(operand.has_failed(), len(operand))
        before, after = line.last_where(stands | ~line.follows), line.next_where(stands | ~line.precedes)
        low, high = operand.gather(before), operand.gather(after)
        share = (Exact.whole(line.count - before) / Exact.whole(after - before)).simplified()
        between = Column(low.exact + (high.exact - low.exact) * share)
        between = between.failing(failed.gather(before) | failed.gather(after))
        return Stretches(operand.choose(stands, between), before, after)


class OfStretch(SeriesOperation):
    """Of the unbroken stretch in which a condition holds. An end next to an unknown row is unknown."""

    arguments, margin = "condition", 1
    needs_start: ClassVar[bool] = True
    needs_end: ClassVar[bool] = True

    def measured(self, line: Timeline, holds: pl.Series, first: pl.Series, last: pl.Series) -> Column:
        raise NotImplementedError(self.name)

    def along(self, line: Timeline, operand: Column, steps: Column) -> Stretches:
        holds = operand.series.fill_null(False)
        first = line.last_where(~(holds & holds.shift(fill_value=False) & line.follows))
        last = line.next_where(~(holds & holds.shift(-1, fill_value=False) & line.precedes))
        found = self.measured(line, holds, first, last)
        if (reasons := operand.reasons()) is not None:
            none = flagged(filled(False, len(holds), pl.Boolean), NoValue.UNKNOWN)
            before = reasons.shift().zip_with(line.follows & holds, none).gather(first)
            after = reasons.shift(-1).zip_with(line.precedes & holds, none).gather(last)
            found = found.blanked(
                worst(reasons, before if self.needs_start else None, after if self.needs_end else None)
            )
        return Stretches(found, first, last)


@register
class RunLength(OfStretch):
    words = {"run_length": "How many rows long the unbroken stretch is in which the condition holds."}
    is_count = True

    def typed(self, call: Call) -> Type:
        call.take(0, Kind.BOOLEAN)
        return NUMBER

    def measured(self, line: Timeline, holds: pl.Series, first: pl.Series, last: pl.Series) -> Column:
        return Column(Exact.whole((last - first + 1) * holds.cast(pl.Int64)))


class RunEdge(OfStretch):
    def typed(self, call: Call) -> Type:
        return call.take(0, Kind.BOOLEAN)

    def completed(self, checker: Checker, node: Node) -> Node:
        node = super().completed(checker, node)
        return replace(node, type=checker.scope.index(node.value, node).type)

    def measured(self, line: Timeline, holds: pl.Series, first: pl.Series, last: pl.Series) -> Column:
        return Column(line.times.gather(first if self.needs_start else last)).failing(~holds, NoValue.UNKNOWN)


@register
class RunStart(RunEdge):
    words = {"run_start": "The first row of the unbroken stretch in which the condition holds."}
    needs_end = False


@register
class RunEnd(RunEdge):
    words = {"run_end": "The last row of the unbroken stretch in which the condition holds."}
    needs_start = looks_back = False

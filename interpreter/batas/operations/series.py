"""Operations along time: neighbours, windows, runs and interpolation."""

from __future__ import annotations

import operator
from dataclasses import dataclass, replace
from typing import ClassVar

from batas.columns.column import Column, NoValue, compare, flagged, repeated, worst
from batas.columns.exact import Exact
from batas.columns.integers import choose_series, filled
from batas.columns.keyed import Findable, Keyed
from batas.columns.keys import positions_in
from batas.columns.lazy_polars import pl
from batas.columns.rows import Rows, matching
from batas.columns.timeline import Timeline
from batas.columns.windows import window_greatest, window_sums
from batas.diagnostics import Diagnostic, listed
from batas.language.checker import Checker
from batas.language.periods import year_holding
from batas.language.signatures import ORDERED, VALUES, Call
from batas.language.tree import Node
from batas.language.types import NUMBER, STEPPED, YEARS, Kind, Type
from batas.language.units import DURATION, MONTHS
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
    length = f" ({context.lengths[time]})" if time in context.lengths else ""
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
        node = self.with_time(checker, node)
        if len(node.args) > 1:
            is_in_months = checker.scope.declared(node.value).type.kind in (Kind.MONTH, *YEARS)
            checker.call(node).span(1, MONTHS if is_in_months else DURATION)
        return node

    def with_time(self, checker: Checker, node: Node) -> Node:
        operand = node.args[0]
        if len(along := checker.indexes_of_kind(operand, STEPPED)) != 1:
            message = f"`{node.op}` needs one index of time, and `{operand}` has {listed(along) or 'none'}."
            raise operand.error("index", message, "Use a value with one interval, date, month or year index.")
        return replace(node, value=along[0])

    def setting(self, context: Context, node: Node, basis: Basis, line: Timeline) -> Column:
        """What `along` gets as `steps`."""
        return _steps_in_span(context, node, basis, line)

    def is_prepared(self, node: Node) -> bool:
        return True

    def across(self, node: Node) -> tuple[frozenset[str], frozenset[str]]:
        return frozenset([node.value]), node.indexes

    def prepare(self, context: Context, node: Node, basis: Basis) -> Findable:
        line = context.timeline(node.indexes, node.value, basis)
        steps = self.setting(context, node, basis, line)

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
        if line.is_even:
            keys = pl.DataFrame({"member": line.starts.cum_sum(), "time": line.times})
            positions = positions_in(keys.with_columns(time=line.times + offsets), keys)
        else:
            # Going back it is the row that ends there, and going on the row that starts there.
            positions = line.holding(line.times + offsets - (0 if self.looks_back else line.steps - 1))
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
        places = line.count if line.is_even else line.times * 2 - line.steps
        start, end = places.gather(before), places.gather(after)
        share = (Exact.whole(places - start) / Exact.whole(end - start)).simplified()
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

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        found = super().evaluate(context, node, rows, basis)
        return Column(Exact.whole(found.series), found.faults) if node.type == NUMBER else found


@register
class RunStart(RunEdge):
    words = {"run_start": "The first row of the unbroken stretch in which the condition holds."}
    needs_end = False


@register
class RunEnd(RunEdge):
    words = {"run_end": "The last row of the unbroken stretch in which the condition holds."}
    needs_start = looks_back = False

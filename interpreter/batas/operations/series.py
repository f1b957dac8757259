"""Operations along time: what they share, neighbours and interpolation."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import ClassVar

from batas.columns.column import Column, NoValue, repeated
from batas.columns.exact import Exact
from batas.columns.keyed import Findable, Keyed
from batas.columns.keys import positions_in
from batas.columns.lazy_polars import pl
from batas.columns.rows import Rows, matching
from batas.columns.timeline import Timeline
from batas.diagnostics import Diagnostic, listed
from batas.language.checker import Checker
from batas.language.signatures import VALUES, Call
from batas.language.tree import Node
from batas.language.types import STEPPED, YEARS, Kind, Type
from batas.language.units import DURATION, MONTHS
from batas.operations.algebra import Algebra, Symbolic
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

    def completed(self, checker: Checker, node: Node) -> Node:
        """A rule has its opening under any other name too."""
        inner = node.args[0].unwrapped
        return super().completed(
            checker, replace(node, args=(inner, *node.args[1:])) if inner.op == "rule" else node
        )

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        # Only a bare rule can have an opening, so an equal formula is not the same here.
        return algebra.arbitrary(node, as_written=[arg for arg in node.args[:1] if arg.op == "rule"])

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

"""Operations along time: neighbours, windows, runs and interpolation."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import polars as pl

from batas.columns.column import Column, NoValue, flagged, repeated, worst
from batas.columns.exact import Exact
from batas.columns.groups import window_sums
from batas.columns.integers import filled
from batas.columns.keys import positions_in
from batas.columns.rows import Rows
from batas.language.times import HOUR
from batas.language.tree import Node
from batas.language.types import Kind
from batas.operations.dates import STEPS
from batas.operations.registry import operation

if TYPE_CHECKING:
    from batas.engine.evaluator import Evaluator

SERIES = (
    "previous",
    "next",
    "rolling_sum",
    "rolling_average",
    "interpolate",
    "run_length",
    "run_start",
    "run_end",
)


@dataclass(frozen=True)
class Timeline:
    """The rows of a space, sorted by entity and then time. Each series here is in that order."""

    # Each sorted row's position in the space; and, in the space's order, each row's sorted position.
    order: pl.Series
    restore: pl.Series
    times: pl.Series
    steps: pl.Series
    # Whether a row is its entity's first, and whether it comes one step after the row before it.
    starts: pl.Series
    follows: pl.Series

    @property
    def count(self) -> pl.Series:
        return pl.int_range(len(self.order), eager=True)

    def last_where(self, mask: pl.Series) -> pl.Series:
        """The sorted position of the nearest row, at or before each, that has the mask."""
        return self.count.zip_with(mask, self.count.clear(len(mask))).forward_fill()

    def next_where(self, mask: pl.Series) -> pl.Series:
        return self.count.zip_with(mask, self.count.clear(len(mask))).backward_fill()

    @property
    def precedes(self) -> pl.Series:
        return self.follows.shift(-1, fill_value=False)


@dataclass(frozen=True)
class Derived:
    """A result in the space's order, and the sorted positions of the first and last row it rests on."""

    column: Column
    first: pl.Series
    last: pl.Series


def timeline(evaluator: "Evaluator", indexes: frozenset[str], time: str, period: int) -> Timeline:
    evaluator.needs_all_rows(indexes)
    varies = evaluator.program.indexes[time].own_length is not None
    return evaluator.once(indexes, _timeline, indexes, time, period if varies else 0)


def _timeline(evaluator: "Evaluator", indexes: frozenset[str], time: str, period: int) -> Timeline:
    rows, entities = evaluator.space(indexes), sorted(indexes - {time})
    ordered = rows.keys.with_row_index("#at").sort(*(pl.col(index).to_physical() for index in entities), time)
    order, times = ordered["#at"], ordered[time]
    steps = repeated(_steps(evaluator, rows, time, period), rows.height).gather(order)
    changes = [pl.col(index).ne_missing(pl.col(index).shift()) for index in entities]
    starts = ordered.select(pl.any_horizontal(pl.int_range(pl.len()) == 0, *changes)).to_series()
    follows = ~starts & (times.diff() == steps).fill_null(False)
    return Timeline(order, order.arg_sort(), times, steps, starts, follows)


def _steps(evaluator: "Evaluator", rows: Rows, time: str, period: int) -> pl.Series:
    index = evaluator.program.indexes[time]
    if not index.own_length:
        return pl.Series([evaluator.lengths.get(index.same_as or time, 1)], dtype=pl.Int64)
    formula = evaluator.programs[period].indexes.get(time, index).own_length or index.own_length
    if not formula.indexes <= set(rows.keys.columns):
        raise formula.error(
            "index", f"Going along `{time}` needs the indexes of `{formula}`.", "Keep them in the rule."
        )
    return evaluator.evaluate(formula, rows, period).exact.times(HOUR).as_whole()


def derived(evaluator: "Evaluator", node: Node, period: int) -> Derived:
    return evaluator.once(node.indexes, _derive, node, period)


@operation(*SERIES)
def _along_time(evaluator: "Evaluator", node: Node, rows: Rows, period: int) -> Column:
    positions = rows.locate(evaluator.space(node.indexes))
    found = derived(evaluator, node, period).column.gather(positions)
    return found if positions is None else found.failing(positions.is_null(), NoValue.MISSING)


def _derive(evaluator: "Evaluator", node: Node, period: int) -> Derived:
    line, rows = timeline(evaluator, node.indexes, node.value, period), evaluator.space(node.indexes)
    operand = evaluator.evaluate(node.args[0], rows, period).gather(line.order).full(rows.height)
    if node.op in ("previous", "next"):
        found = _neighbour(evaluator, node, period, line, operand)
    elif node.op in ("rolling_sum", "rolling_average"):
        found = _rolling(node, line, operand, _count_of(evaluator, node, period, line))
    else:
        found = _interpolated(line, operand) if node.op == "interpolate" else _run(node, line, operand)
    return Derived(
        found.column.gather(line.restore), found.first.gather(line.restore), found.last.gather(line.restore)
    )


def _count_of(evaluator: "Evaluator", node: Node, period: int, line: Timeline) -> Column:
    """How many steps the span or window holds. It fails unless that is a whole number above zero."""
    if len(node.args) == 1:
        return Column.constant(1, Kind.NUMBER)
    span = evaluator.evaluate(node.args[1], Rows.keyless(1), period)
    steps = Exact.whole(line.steps.unique() if line.steps.n_unique() == 1 else line.steps)
    count = Column.derived(span.exact.times(STEPS[evaluator.kinds[node.value]]) / steps, span)
    return count.failing(~(count.exact.as_whole(2**31) > 0).fill_null(count.values.is_null()))


def _neighbour(evaluator: "Evaluator", node: Node, period: int, line: Timeline, operand: Column) -> Derived:
    count = _count_of(evaluator, node, period, line)
    offsets = count.exact.as_whole() * line.steps * (-1 if node.op == "previous" else 1)
    keys = pl.DataFrame({"entity": line.starts.cum_sum(), "time": line.times})
    positions = positions_in(keys.with_columns(time=line.times + offsets), keys)
    return Derived(operand.gather(positions).blanked(count.reasons()), positions, positions)


def _rolling(node: Node, line: Timeline, operand: Column, count: Column) -> Derived:
    sizes = repeated(count.exact.as_whole(), len(line.order))
    total, reasons = Column.constant(None, Kind.NUMBER), operand.reasons()
    for size in sizes.drop_nulls().unique():
        sums = Column(window_sums(operand.exact, size))
        for reason in NoValue if reasons is not None else ():
            seen = window_sums(Exact.whole(reasons.eq_missing(int(reason)).cast(pl.Int64)), size)  # type: ignore[union-attr]
            sums = sums.failing(~seen.is_zero(), reason)
        is_full = line.count - line.last_where(~line.follows) >= size - 1
        total = sums.choose((sizes == size) & is_full, total)
    if node.op == "rolling_average":
        total = Column.derived(total.exact / count.exact, total)
    return Derived(total.blanked(count.reasons()).full(len(sizes)), line.count - sizes + 1, line.count)


def _interpolated(line: Timeline, operand: Column) -> Derived:
    """Fills unknown and missing rows on the straight line between their known neighbours."""
    failed = pl.Series([False]) if operand.faults is None else operand.faults.eq_missing(int(NoValue.FAILED))
    stands = ~operand.values.is_null() | failed
    before, after = line.last_where(stands | ~line.follows), line.next_where(stands | ~line.precedes)
    low, high = operand.gather(before), operand.gather(after)
    share = (Exact.whole(line.count - before) / Exact.whole(after - before)).simplified()
    between = Column(low.exact + (high.exact - low.exact) * share)
    between = between.failing(
        repeated(failed, len(stands)).gather(before) | repeated(failed, len(stands)).gather(after)
    )
    return Derived(operand.choose(stands, between), before, after)


def _run(node: Node, line: Timeline, condition: Column) -> Derived:
    """Of the unbroken stretch of rows in which the condition holds.

    Next to an unknown row, its extent is unknown.
    """
    holds = condition.series.fill_null(False)
    first = line.last_where(~(holds & holds.shift(fill_value=False) & line.follows))
    last = line.next_where(~(holds & holds.shift(-1, fill_value=False) & line.precedes))
    if node.op == "run_length":
        found = Column(Exact.whole((last - first + 1) * holds.cast(pl.Int64)))
    else:
        found = Column(line.times.gather(first if node.op == "run_start" else last)).failing(
            ~holds, NoValue.UNKNOWN
        )
    if (reasons := condition.reasons()) is not None:
        none = flagged(filled(False, len(holds), pl.Boolean), NoValue.UNKNOWN)
        before = reasons.shift().zip_with(line.follows & holds, none).gather(first)
        after = reasons.shift(-1).zip_with(line.precedes & holds, none).gather(last)
        edges = {"run_start": [before], "run_end": [after]}.get(node.op, [before, after])
        found = found.blanked(worst(reasons, *edges))
    return Derived(found, first, last)

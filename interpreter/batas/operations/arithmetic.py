"""Arithmetic, comparison and rounding."""

import operator
from typing import TYPE_CHECKING

import polars as pl

from batas.columns.column import Column, choose, compare
from batas.columns.exact import Exact
from batas.columns.rows import Rows
from batas.language.times import HOUR
from batas.language.tree import Node
from batas.language.types import TEMPORAL
from batas.operations import dates
from batas.operations.registry import operation, rowwise

if TYPE_CHECKING:
    from batas.engine.evaluator import Evaluator

ROUNDINGS = ("round", "round_even", "round_down", "round_up", "floor", "ceiling")
_TESTS = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


@operation("+", "-")
def _add(evaluator: "Evaluator", node: Node, rows: Rows, period: int) -> Column:
    left, right = (evaluator.evaluate(arg, rows, period) for arg in node.args)
    if node.args[1].type.kind in TEMPORAL:
        return dates.between(node, left, right)
    amount = right.exact if node.op == "+" else -right.exact
    if node.type.kind in TEMPORAL:
        return dates.moved(evaluator, node, period, left, Column(amount, right.faults))
    return Column.derived(left.exact + amount, left, right)


@rowwise("*")
def _multiply(node: Node, left: Column, right: Column) -> Column:
    return Column.derived(left.exact * right.exact, left, right)


@rowwise("/")
def _divide(node: Node, left: Column, right: Column) -> Column:
    return Column.derived(left.exact / right.exact, left, right).failing(right.exact.is_zero())


@rowwise("minus", "abs", "sign")
def _unary(node: Node, operand: Column) -> Column:
    work = {"minus": Exact.__neg__, "abs": Exact.__abs__, "sign": Exact.sign}[node.op]
    return Column(work(operand.exact), operand.faults)


@rowwise(*_TESTS)
def _compare(node: Node, left: Column, right: Column) -> Column:
    return Column.derived(compare(_TESTS[node.op], left.values, right.values), left, right)


def extreme(node: Node, *operands: Column) -> Column:
    best = operands[0]
    for rival in operands[1:]:
        wins = compare(operator.lt if node.op == "min" else operator.gt, rival.values, best.values)
        # Where the test is unknown, take whichever side is the unknown one.
        wins = wins | rival.values.is_null() if rival.values.has_nulls() else wins
        best = Column.derived(choose(wins, rival.values, best.values), best, rival)
    return best


@rowwise(*ROUNDINGS)
def _round(node: Node, operand: Column, step: Column) -> Column:
    is_time = node.type.kind in TEMPORAL
    size = step.exact.times(HOUR) if is_time else step.exact
    count = Exact(((Exact.whole(operand.series) if is_time else operand.exact) / size).rounded(node.op))
    rounded = Column.derived(count * size, operand, step).failing(
        size.compare(operator.le, Exact.constant(0))
    )
    return dates.counted(rounded, node.type.kind) if is_time else rounded


@rowwise("&")
def _join(node: Node, left: Column, right: Column) -> Column:
    text = pl.select(pl.concat_str(left.series.cast(pl.String), right.series.cast(pl.String))).to_series()
    return Column.derived(text.cast(pl.Categorical), left, right)

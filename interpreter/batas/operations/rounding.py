"""Rounding a number or a time to a multiple of a step."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from fractions import Fraction

from batas.columns.column import Column
from batas.columns.exact import Exact
from batas.language.signatures import Call
from batas.language.times import HOUR
from batas.language.tree import Node
from batas.language.types import MOMENTS, Kind, Type
from batas.language.units import DURATION
from batas.operations import dates
from batas.operations.algebra import Algebra, Symbolic, Term
from batas.operations.base import RowOperation, register
from batas.operations.context import Context


@register
class Rounding(RowOperation):
    words = {
        "round": "The nearest multiple of the step. A half goes away from zero.",
        "round_even": "The nearest multiple of the step. A half goes to the even multiple.",
        "round_down": "The next multiple of the step toward zero.",
        "round_up": "The next multiple of the step away from zero.",
        "floor": "The multiple of the step at or below the value.",
        "ceiling": "The multiple of the step at or above the value.",
    }
    arguments, counts = "x, step", (2,)

    def typed(self, call: Call) -> Type:
        if call.take(0, Kind.NUMBER, *MOMENTS).kind is Kind.NUMBER:
            return call.alike(call.node.args, Kind.NUMBER)
        call.span(1, DURATION)
        return call.node.args[0].type

    def apply(self, node: Node, operands: Sequence[Column]) -> Column:
        (operand, step), is_time = operands, node.type.kind in MOMENTS
        size = step.exact.times(HOUR) if is_time else step.exact
        count = Exact(((Exact.whole(operand.series) if is_time else operand.exact) / size).rounded(self.name))
        rounded = Column.derived(count * size, operand, step)
        rounded = rounded.failing(size.compare(operator.le, Exact.constant(0)))
        return dates.counted(rounded, node.type.kind) if is_time else rounded

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        (operand, step), is_time = map(algebra.value, node.args), node.type.kind in MOMENTS
        size = step.term * HOUR if is_time else step.term
        rounded = algebra.derived(_whole(algebra, self.name, operand.term / size) * size, operand, step)
        rounded = rounded.failing(step.is_known & (size <= 0))
        return dates.symbolic_count(algebra, rounded, node.type.kind) if is_time else rounded

    def demand(self, context: Context, node: Node) -> str:
        return dates.REAL_DATE if node.type.kind in MOMENTS else "a step above zero"


def _whole(algebra: Algebra, mode: str, number: Term) -> Term:
    floor, half = algebra.floor, algebra.constant(Fraction(1, 2))
    down, up = floor(number), -floor(-number)
    half_up, half_down = floor(number + half), -floor(half - number)
    if mode == "round_even":
        return algebra.pick(floor(half_up / 2) * 2 == half_up, half_up, half_down)
    positive, negative = {
        "floor": (down, down),
        "ceiling": (up, up),
        "round_down": (down, up),
        "round_up": (up, down),
        "round": (half_up, half_down),
    }[mode]
    return algebra.pick(number < 0, negative, positive)

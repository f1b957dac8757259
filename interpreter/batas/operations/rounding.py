"""Rounding a number or a time to a multiple of a step."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from batas.columns.column import Column, NoValue
from batas.columns.exact import Exact
from batas.columns.rows import Rows
from batas.columns.surds import DIGITS
from batas.diagnostics import Diagnostic
from batas.language.checker import Checker
from batas.language.habits import step_for
from batas.language.signatures import Call
from batas.language.times import HOUR
from batas.language.tree import Node
from batas.language.types import MOMENTS, Kind, Type
from batas.language.units import DURATION
from batas.operations import dates
from batas.operations.algebra import Algebra, Symbolic, Term
from batas.operations.base import RowOperation, operation_of, register
from batas.operations.context import Basis, Context, Step, Trail
from batas.operations.powers import for_rounding, written_number
from batas.operations.real_numbers import in_each_row, is_real, steps_in

# The counts of decimal places that a spreadsheet's ROUND might be given.
PLACES = range(-9, 16)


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
            self._check_is_no_count(call)
            return call.alike(call.node.args, Kind.NUMBER)
        call.span(1, DURATION)
        return call.node.args[0].type

    def _check_is_no_count(self, call: Call) -> None:
        """To say only that the units differ would lead from `2` to `2 kg`, which is a wrong figure."""
        operand, step = call.node.args
        places = written_number(step)
        if operand.type.dimension and not step.type.dimension and places and places in PLACES:
            unit = operand.shown_unit(call.units).name
            message = (
                f"`{self.name}` takes a step, not a count of decimal places: "
                f"`{operand}` is in {unit}, but `{step}` is a plain number."
            )
            remedy = f"For what a spreadsheet means by {step}, write `{step_for(int(places), unit)}`."
            raise step.error("unit", message, remedy + f" For whole units, write `1 {unit}`." * (places == 1))

    def completed(self, checker: Checker, node: Node) -> Node:
        if node.type.kind is not Kind.NUMBER:
            return node
        return replace(node, args=(for_rounding(node.args[0]), node.args[1]))

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        if not is_real(node.args[0]):
            return super().evaluate(context, node, rows, basis)
        count = in_each_row(steps_in, context, node, rows, basis)
        step = context.evaluate(node.args[1], rows, basis)
        rounded = Column.derived(count.exact * step.exact, count, step)
        return rounded.failing(step.exact.compare(operator.le, Exact.constant(0)))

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
        return dates.REAL_DATE

    def failure(self, trail: Trail, step: Step) -> Diagnostic:
        node, (operand, size) = step.node, map(step.into, step.node.args)
        row = f" for {trail.describe(step.key)}" if step.key else ""
        if (value := trail.value(size).first()) is not None and value <= 0:
            message = f"`{trail.written(node)}` needs a step above zero, but its step "
            message += f"`{trail.written(size.node)}` " * (written_number(size.node) is None)
            message += f"is {trail.shown(size)}{row * bool(size.key)}."
            places = (*trail.places_behind(size), size.node.span.place)
            return Diagnostic(
                "out-of-range", message, places, "Give the multiple to round to, with its unit."
            )
        if not is_real(operand.node):
            return super().failure(trail, step)
        if cause := _first_failure(trail, operand):
            return operation_of(cause.node).failure(trail, cause)
        message = f"`{trail.written(node)}` cannot be settled within the limit of {DIGITS[-1]} digits{row}."
        remedy = (
            "It is huge, or all but on a boundary between two steps. Check it, or round an inner power first."
        )
        return Diagnostic("limit", message, (*trail.places_behind(step), node.span.place), remedy)


def _first_failure(trail: Trail, step: Step) -> Step | None:
    if trail.value(step).worst_fault != NoValue.FAILED:
        return None
    parts = operation_of(step.node).sources(trail, step, 1).steps if is_real(step.node) else ()
    return next(filter(None, (_first_failure(trail, part) for part in parts)), step)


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

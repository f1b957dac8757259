"""Arithmetic and comparison."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from itertools import islice

from batas.columns.column import Column, choose, compare
from batas.columns.rows import Rows
from batas.diagnostics import Diagnostic
from batas.language.checker import Checker
from batas.language.signatures import ORDERED, SPAN, VALUES, Call, check_choice
from batas.language.tree import Node
from batas.language.types import BOOLEAN, MONTH, NUMBER, TEMPORAL, Kind, Type
from batas.language.units import DURATION, MONTHS, multiplied
from batas.operations import dates
from batas.operations.algebra import Algebra, Symbolic
from batas.operations.base import Binding, Notation, Operation, RowOperation, Write, register
from batas.operations.context import Basis, Context, Step, Trail
from batas.operations.powers import check_sign_is_clear

TESTS = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


@register
class Addition(Operation):
    words = {
        "+": "The sum, or a date or time moved on.",
        "-": "The difference, or a date or time moved back.",
    }
    notation, binding = Notation.ARITHMETIC, Binding.SUM

    def typed(self, call: Call) -> Type:
        left, right = call.node.args
        if left.type.kind not in TEMPORAL:
            if right.type.kind in TEMPORAL:
                remedy = "Put it first, as in `start + 3 days`."
                raise right.error("type", f"`{right}` is a date or time.", remedy)
            return call.alike([left, right], Kind.NUMBER)
        if self.name == "-" and right.type.kind in TEMPORAL:
            return Type(Kind.NUMBER, MONTHS) if call.alike([left, right], *TEMPORAL) == MONTH else SPAN
        steps = {Kind.MONTH: [MONTHS], Kind.DATE: [DURATION, MONTHS, *call.calendars]}
        call.span(1, *steps.get(left.type.kind, [DURATION]))
        return left.type

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        left, right = (context.evaluate(arg, rows, basis) for arg in node.args)
        if node.args[1].type.kind in TEMPORAL:
            return dates.between(node, left, right)
        amount = right.exact if self.name == "+" else -right.exact
        if node.type.kind in TEMPORAL:
            return dates.moved(context, node, basis, left, Column(amount, right.faults))
        return Column.derived(left.exact + amount, left, right)

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        kind, dimension = node.args[0].type.kind, node.args[1].type.dimension
        if node.type.kind in TEMPORAL and dimension != (MONTHS if kind is Kind.MONTH else DURATION):
            return algebra.arbitrary(node)
        left, right = map(algebra.value, node.args)
        amount = right.term if self.name == "+" else -right.term
        steps = algebra.constant(dates.STEPS.get(kind, 1))
        if node.type.kind not in TEMPORAL:
            return algebra.derived((left.term + amount) / steps, left, right)
        return dates.symbolic_count(algebra, algebra.derived(left.term + amount * steps, left, right), kind)

    def demand(self, context: Context, node: Node) -> str:
        return dates.REAL_DATE


class Factors(RowOperation):
    notation, binding = Notation.ARITHMETIC, Binding.PRODUCT
    keeps_unit = False

    def typed(self, call: Call) -> Type:
        left, right = call.take(0, Kind.NUMBER), call.take(1, Kind.NUMBER)
        return Type(Kind.NUMBER, multiplied(left.dimension, right.dimension, 1 if self.name == "*" else -1))


@register
class Multiplication(Factors):
    words = {"*": "The product."}

    def apply(self, node: Node, operands: Sequence[Column]) -> Column:
        left, right = operands
        return Column.derived(left.exact * right.exact, left, right)

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        left, right = map(algebra.value, node.args)
        return algebra.derived(left.term * right.term, left, right)


@register
class Division(Factors):
    words = {"/": "The quotient. The run is refused if the divisor is zero."}

    def apply(self, node: Node, operands: Sequence[Column]) -> Column:
        left, right = operands
        return Column.derived(left.exact / right.exact, left, right).failing(right.exact.is_zero())

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        left, right = map(algebra.value, node.args)
        quotient = algebra.derived(left.term / right.term, left, right)
        return quotient.failing(right.is_known & (right.term == 0))

    def failure(self, trail: Trail, step: Step) -> Diagnostic:
        divisor = step.into(step.node.args[1])
        behind = "; ".join(
            f"`{cell.node.value[1]}` is {trail.shown(cell)}"
            + (f" for {trail.describe(cell.key)}" if cell.key != divisor.key else "")
            for cell in islice(trail.inputs_behind(divisor), 5)
            if cell.node.op == "column"
        )
        row = f" for {trail.describe(divisor.key)}" if divisor.key else ""
        message = f"The divisor `{trail.written(divisor.node)}` is zero{row}."
        message += f" Behind it: {behind}." if behind else ""
        places = (*trail.places_behind(divisor), divisor.node.span.place)
        return Diagnostic("zero-divisor", message, places, "Correct those inputs.")


@register
class Minus(RowOperation):
    words = {"minus": "The value with the opposite sign."}
    notation, binding, signs = Notation.PREFIX, Binding.SIGN, {"minus": "−"}

    def checked_arguments(self, checker: Checker, node: Node) -> tuple[Node, ...]:
        check_sign_is_clear(node)
        return checker.each(node.args)

    def typed(self, call: Call) -> Type:
        return call.take(0, Kind.NUMBER)

    def apply(self, node: Node, operands: Sequence[Column]) -> Column:
        return Column(-operands[0].exact, operands[0].faults)

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        operand = algebra.value(node.args[0])
        return algebra.derived(-operand.term, operand)

    def written(self, node: Node, write: Write) -> str:
        return f"-{write(node.args[0], self.binding + (node.args[0].op == '^'))}"


@register
class Magnitude(RowOperation):
    words = {"abs": "The size of a value, without its sign."}
    notation = Notation.BARS

    def typed(self, call: Call) -> Type:
        return call.take(0, Kind.NUMBER)

    def apply(self, node: Node, operands: Sequence[Column]) -> Column:
        return Column(abs(operands[0].exact), operands[0].faults)

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        operand = algebra.value(node.args[0])
        return algebra.derived(algebra.pick(operand.term < 0, -operand.term, operand.term), operand)


@register
class Sign(RowOperation):
    words = {"sign": "1, 0 or −1, as the value is above, at or below zero."}
    keeps_unit = False

    def typed(self, call: Call) -> Type:
        call.take(0, Kind.NUMBER)
        return NUMBER

    def apply(self, node: Node, operands: Sequence[Column]) -> Column:
        return Column(operands[0].exact.sign(), operands[0].faults)

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        operand, one = algebra.value(node.args[0]), algebra.constant(1)
        not_below = algebra.pick(operand.term > 0, one, algebra.constant(0))
        return algebra.derived(algebra.pick(operand.term < 0, -one, not_below), operand)


@register
class Comparison(RowOperation):
    words = dict.fromkeys(TESTS, "Whether the two values compare so.")
    notation, binding, signs = Notation.INFIX, Binding.COMPARISON, {"<>": "≠", "<=": "≤", ">=": "≥"}

    def typed(self, call: Call) -> Type:
        left, right = call.node.args
        call.alike([left, right], *(VALUES if self.name in ("=", "<>") else ORDERED))
        if left.op != "literal" or right.op != "literal":
            check_choice(left, right.type.choices)
            check_choice(right, left.type.choices)
        return BOOLEAN

    def apply(self, node: Node, operands: Sequence[Column]) -> Column:
        left, right = operands
        return Column.derived(compare(TESTS[self.name], left.values, right.values), left, right)

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        left, right = map(algebra.value, node.args)
        return algebra.derived(TESTS[self.name](left.term, right.term), left, right)


@register
class Extreme(RowOperation):
    words = {"min": "The least of several values.", "max": "The greatest of several values."}
    arguments, counts = "x, y, ...", range(2, 100)

    def typed(self, call: Call) -> Type:
        return call.alike(call.node.args, *ORDERED)

    def apply(self, node: Node, operands: Sequence[Column]) -> Column:
        best = operands[0]
        for rival in operands[1:]:
            wins = compare(operator.lt if self.name == "min" else operator.gt, rival.values, best.values)
            # Where the test is unknown, take whichever side is the unknown one.
            wins = wins | rival.values.is_null() if rival.values.has_nulls() else wins
            best = Column.derived(choose(wins, rival.values, best.values), best, rival)
        return best

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        operands = [algebra.value(arg) for arg in node.args]
        best, beats = operands[0].term, operator.lt if self.name == "min" else operator.gt
        for rival in operands[1:]:
            best = algebra.pick(beats(rival.term, best), rival.term, best)
        return algebra.derived(best, *operands)

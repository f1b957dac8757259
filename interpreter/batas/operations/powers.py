"""Powers. A whole exponent is exact. Any other needs a rounding around it."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, reduce

from batas.columns.column import Column, NoValue
from batas.columns.enclosures import MOST_EXPONENT, Unsettled
from batas.columns.exact import Exact
from batas.columns.integers import broadcast_length
from batas.columns.rows import Rows
from batas.columns.surds import MOST_POWER_BITS, Undefined, whole_power
from batas.diagnostics import DataError, Diagnostic
from batas.language.checker import Checker
from batas.language.habits import is_bracketed
from batas.language.signatures import Call
from batas.language.tree import Node
from batas.language.types import Kind, Type
from batas.language.units import DURATION, MONTHS, PLAIN, multiplied
from batas.operations.algebra import Algebra, Symbolic
from batas.operations.base import Binding, Notation, RowOperation, Write, register
from batas.operations.context import Basis, Context, Step, Trail
from batas.operations.real_numbers import ROUNDED, column_of, estimates, in_each_row, is_real, passed_on

_MOST_SMALL = 8
_MOST_COLUMN_BITS = 4_000_000_000
NEEDS_ROUNDING = (
    "Round it in the same formula, as in `round(x ^ y, 0.0001)`. "
    "Only arithmetic, `abs`, `min`, `max`, `otherwise` and the outcomes of `if` may stand between the two. "
    "In a sum over rows, round each term."
)


def written_number(node: Node) -> Fraction | None:
    """Of a number that is written out, with or without a sign."""
    if node.op == "minus" and (size := written_number(node.args[0])) is not None:
        return -size
    return node.value if node.op == "literal" and node.type.kind is Kind.NUMBER else None


def _small(exponent: Node) -> int | None:
    number = written_number(exponent)
    return int(number) if number is not None and number in range(-_MOST_SMALL, _MOST_SMALL + 1) else None


def for_rounding(node: Node) -> Node:
    """With its powers marked as going into a rounding, but for squares and their like."""
    args = tuple(for_rounding(arg) if at in passed_on(node) else arg for at, arg in enumerate(node.args))
    if node.op == "^" and _small(node.args[1]) is None:
        return replace(node, args=args, value=ROUNDED)
    return node if all(map(operator.is_, args, node.args)) else replace(node, args=args)


def exact_power(base: Fraction, exponent: Fraction) -> Fraction | NoValue:
    try:
        return whole_power(base, exponent.numerator) if exponent.denominator == 1 else NoValue.FAILED
    except (Undefined, Unsettled):
        return NoValue.FAILED


def check_sign_is_clear(minus: Node) -> None:
    if (power := minus.args[0]).op == "^" and not is_bracketed(power):
        base, exponent = power.args
        message = (
            f"`{minus}` has two readings: a spreadsheet takes the sign first, and mathematics the power."
        )
        raise minus.error("syntax", message, f"Write `-({power})` or `(-{base}) ^ {exponent}`.")


@register
class Power(RowOperation):
    words = {
        "^": "The value raised to a power. A whole exponent gives an exact result. Any other stands inside "
        "a rounding, which rounds the true value."
    }
    notation, binding, keeps_unit = Notation.ARITHMETIC, Binding.SIGN, False

    def checked_arguments(self, checker: Checker, node: Node) -> tuple[Node, ...]:
        base, exponent = node.args
        if exponent.op == "^" and not is_bracketed(exponent):
            middle, last = exponent.args
            message = (
                f"`{node}` has two readings: a spreadsheet starts at the left, and mathematics the right."
            )
            raise node.error(
                "syntax", message, f"Write `({base} ^ {middle}) ^ {last}` or `{base} ^ ({exponent})`."
            )
        if base.op == "quantity" and base.value[1] not in ("", "%") and not is_bracketed(base):
            remedy = f"Write `({base}) ^ {exponent}`. The square of a unit alone is written as in `kg*kg`."
            raise node.error("syntax", f"`{node}` could raise the number too, or only its unit.", remedy)
        return checker.each(node.args)

    def typed(self, call: Call) -> Type:
        (base, exponent), dimension = call.node.args, call.take(0, Kind.NUMBER).dimension
        if own := call.take(1, Kind.NUMBER).dimension:
            one = {DURATION: "day", MONTHS: "month"}.get(own) or call.units.natural(own)
            counted = f"{exponent}" if is_bracketed(exponent) or not exponent.args else f"({exponent})"
            what = "a duration" if own in (DURATION, MONTHS) else call.describe(exponent.type)
            message = f"An exponent is a plain number, but `{exponent}` is {what}."
            raise exponent.error(
                "unit", message, f"Divide it by `1 {one}`: `{base} ^ ({counted} / 1 {one})`."
            )
        if dimension and _small(exponent) is None:
            message = (
                f"`{base}` is {call.describe(base.type)}, so its exponent must be a whole number "
                f"that is written out, from -{_MOST_SMALL} to {_MOST_SMALL}."
            )
            remedy = f"Divide it by `1 {base.shown_unit(call.units)}` first, to get a plain number."
            raise exponent.error("unit", message, remedy)
        return Type(Kind.NUMBER, multiplied(PLAIN, dimension, _small(exponent) or 0))

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        if is_real(node):
            return in_each_row(estimates, context, node, rows, basis)
        return super().evaluate(context, node, rows, basis)

    def apply(self, node: Node, operands: Sequence[Column]) -> Column:
        base, exponent = operands
        if times := _small(node.args[1]):
            raised = reduce(operator.mul, [base.exact] * abs(times))
            if times > 0:
                return Column.derived(raised, base)
            return Column.derived(Exact.constant(1) / raised, base).failing(base.exact.is_zero())
        found = column_of(_powers(node, base, exponent))
        return Column.derived(found.values, found, base, exponent)

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        if (times := _small(node.args[1])) is None:
            return algebra.arbitrary(node)
        base, one = algebra.value(node.args[0]), algebra.constant(1)
        raised = reduce(operator.mul, [base.term] * abs(times), one)
        found = algebra.derived(raised if times >= 0 else one / raised, base)
        return found if times > 0 else found.failing(base.is_known & (base.term == 0))

    def failure(self, trail: Trail, step: Step) -> Diagnostic:
        node, parts = step.node, [step.into(arg) for arg in step.node.args]
        base, exponent = (trail.value(part).first() for part in parts)
        code, problem, remedy = why_no_power(node, base, exponent)
        values = " and ".join(
            f"`{trail.written(part.node)}` is {trail.shown(part)}"
            for part in parts
            if written_number(part.node) is None
        )
        row = f" for {trail.describe(step.key)}" if step.key else ""
        message = f"`{trail.written(node)}` {problem}." + (f" Here {values}{row}." if values else "")
        return Diagnostic(code, message, (*trail.places_behind(step), node.span.place), remedy)

    def written(self, node: Node, write: Write) -> str:
        base, exponent = (write(arg, Binding.TIGHTEST) for arg in node.args)
        # A value may stand in for a name, and bring its unit.
        is_quantity = base[0].isdigit() and base[-1].isalpha()
        return f"({base}) ^ {exponent}" if is_quantity else f"{base} ^ {exponent}"


def why_no_power(node: Node, base: Fraction | None, exponent: Fraction) -> tuple[str, str, str]:
    """The code, problem and remedy for a power that fails."""
    if base == 0 and exponent <= 0:
        problem = "divides by zero, raising it to a negative power"
        code, problem = (
            ("zero-divisor", problem) if exponent else ("out-of-range", "is 0 ^ 0, which has no value")
        )
        return code, problem, "Correct the value, or give that case its own outcome with `if`."
    if abs(exponent) > MOST_EXPONENT:
        return (
            "limit",
            f"has an exponent past the limit of {MOST_EXPONENT:,}",
            "Check the exponent and its unit.",
        )
    if exponent.denominator > 1 and base is not None and base < 0:
        return "out-of-range", "raises a negative number to a power that is not whole", "Correct the value."
    if exponent.denominator > 1 and node.value != ROUNDED:
        return "needs-rounding", "has an exponent that is not whole, so it needs a rounding", NEEDS_ROUNDING
    remedy = "Check the exponent and its unit." + " Or round the power." * (node.value != ROUNDED)
    return "limit", f"grows past the limit of {MOST_POWER_BITS:,} binary digits", remedy


def _powers(node: Node, base: Column, exponent: Column) -> list[Fraction | NoValue]:
    """Rows that are alike share one result."""
    length = broadcast_length(len(base), len(exponent))
    rows = list(zip(base.full(length).exact.pairs(), exponent.full(length).exact.pairs(), strict=True))

    @cache
    def size(below: tuple[int, int], above: tuple[int, int]) -> int:
        bits = sum(part.bit_length() for part in Fraction(*below).as_integer_ratio()) - 2
        bits *= abs(above[0]) // above[1]
        return bits if bits <= MOST_POWER_BITS else 0

    @cache
    def raised(below: tuple[int, int], above: tuple[int, int]) -> Fraction | NoValue:
        return exact_power(Fraction(*below), Fraction(*above))

    if sum(size(below, above) for below, above in rows if below and above) > _MOST_COLUMN_BITS:
        message = (
            f"The exact values of `{node}` go past the limit of {_MOST_COLUMN_BITS:,} binary digits in all."
        )
        raise DataError.of("limit", message, node.span.place, remedy="Round it in the same formula.")
    return [raised(below, above) if below and above else NoValue.UNKNOWN for below, above in rows]

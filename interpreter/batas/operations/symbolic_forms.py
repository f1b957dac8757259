"""Each operation's symbolic form."""

import operator
from collections.abc import Callable
from fractions import Fraction
from functools import reduce

from batas.columns.column import NoValue
from batas.language.times import HOUR
from batas.language.tree import Node
from batas.language.types import TEMPORAL, Kind
from batas.language.units import DURATION, MONTHS
from batas.operations.algebra import Algebra, Symbolic, Term
from batas.operations.arithmetic import _TESTS, ROUNDINGS
from batas.operations.dates import _RANGES, STEPS

Form = Callable[[Algebra, Node], Symbolic]
_FORMS: dict[str, Form] = {}


def symbolic(algebra: Algebra, node: Node) -> Symbolic:
    return _FORMS[node.op](algebra, node) if node.op in _FORMS and not node.over else algebra.arbitrary(node)


def _form(*names: str) -> Callable[[Form], Form]:
    def register(form: Form) -> Form:
        _FORMS.update(dict.fromkeys(names, form))
        return form

    return register


@_form("literal")
def _literal(algebra: Algebra, node: Node) -> Symbolic:
    return algebra.derived(algebra.constant(node.value))


@_form("index", "reading", "today", "gaps_allowed", "length")
def _setting(algebra: Algebra, node: Node) -> Symbolic:
    return algebra.free(node)


@_form("column")
def _column(algebra: Algebra, node: Node) -> Symbolic:
    return algebra.free(node, NoValue.MISSING)


@_form("table")
def _table(algebra: Algebra, node: Node) -> Symbolic:
    return algebra.free(node, NoValue.UNKNOWN)


@_form("rule")
def _rule(algebra: Algebra, node: Node) -> Symbolic:
    return algebra.named(node)


@_form("at")
def _at(algebra: Algebra, node: Node) -> Symbolic:
    # Targets that agree in every row can still differ for a key that has no row.
    return algebra.arbitrary(node, as_written=node.args)


@_form("unknown", "refuse")
def _no_value(algebra: Algebra, node: Node) -> Symbolic:
    return algebra.blank(node.type.kind, NoValue.FAILED if node.op == "refuse" else NoValue.UNKNOWN)


@_form("formula")
def _formula(algebra: Algebra, node: Node) -> Symbolic:
    return algebra.value(node.args[0])


@_form("if")
def _if(algebra: Algebra, node: Node) -> Symbolic:
    condition, chosen, other = map(algebra.value, node.args)
    outcome = algebra.choose(condition.term, chosen, other)
    return algebra.choose(condition.is_known, outcome, algebra.derived(outcome.term, condition))


@_form("otherwise")
def _otherwise(algebra: Algebra, node: Node) -> Symbolic:
    first, second = map(algebra.value, node.args)
    return algebra.choose(first.is_known | first.lacks(NoValue.FAILED), first, second)


@_form("given")
def _given(algebra: Algebra, node: Node) -> Symbolic:
    operand = algebra.value(node.args[0])
    return algebra.derived(operand.is_known).failing(operand.lacks(NoValue.FAILED))


def _settled_by(algebra: Algebra, settling: bool, sides: list[Symbolic]) -> Symbolic:
    settles, does_not = algebra.constant(settling), algebra.constant(not settling)
    tests = (side.is_known & (side.term == settles) for side in sides)
    settled = reduce(operator.or_, tests, algebra.constant(False))
    return algebra.choose(settled, algebra.derived(settles), algebra.derived(does_not, *sides))


@_form("and", "or")
def _connect(algebra: Algebra, node: Node) -> Symbolic:
    return _settled_by(algebra, node.op == "or", [algebra.value(arg) for arg in node.args])


@_form("not")
def _not(algebra: Algebra, node: Node) -> Symbolic:
    operand = algebra.value(node.args[0])
    return algebra.derived(~operand.term, operand)


@_form("in")
def _in(algebra: Algebra, node: Node) -> Symbolic:
    if (items := algebra.items(node.args[1])) is None:
        return algebra.arbitrary(node, as_written=node.args[1:])
    subject, *others = map(algebra.value, (node.args[0], *items))
    return _settled_by(
        algebra, True, [algebra.derived(subject.term == other.term, subject, other) for other in others]
    )


def _counted(algebra: Algebra, number: Symbolic, kind: Kind) -> Symbolic:
    count, (first, last) = number.term, _RANGES[kind]
    return number.failing(
        number.is_known & ((algebra.floor(count) != count) | (count < first) | (count > last))
    )


@_form("+", "-")
def _add(algebra: Algebra, node: Node) -> Symbolic:
    kind, other = node.args[0].type.kind, node.args[1].type
    if node.type.kind in TEMPORAL and other.dimension != (MONTHS if kind is Kind.MONTH else DURATION):
        return algebra.arbitrary(node)
    left, right = map(algebra.value, node.args)
    amount, steps = right.term if node.op == "+" else -right.term, algebra.constant(STEPS.get(kind, 1))
    if node.type.kind in TEMPORAL:
        return _counted(algebra, algebra.derived(left.term + amount * steps, left, right), kind)
    return algebra.derived((left.term + amount) / steps, left, right)


@_form("*")
def _multiply(algebra: Algebra, node: Node) -> Symbolic:
    left, right = map(algebra.value, node.args)
    return algebra.derived(left.term * right.term, left, right)


@_form("/")
def _divide(algebra: Algebra, node: Node) -> Symbolic:
    left, right = map(algebra.value, node.args)
    return algebra.derived(left.term / right.term, left, right).failing(right.is_known & (right.term == 0))


@_form("minus", "abs", "sign")
def _unary(algebra: Algebra, node: Node) -> Symbolic:
    operand = algebra.value(node.args[0])
    number = operand.term
    if node.op == "sign":
        below, zero, above = map(algebra.constant, (-1, 0, 1))
        return algebra.derived(
            algebra.pick(number < 0, below, algebra.pick(number > 0, above, zero)), operand
        )
    return algebra.derived(
        algebra.pick(number < 0, -number, number) if node.op == "abs" else -number, operand
    )


@_form(*_TESTS)
def _compare(algebra: Algebra, node: Node) -> Symbolic:
    left, right = map(algebra.value, node.args)
    return algebra.derived(_TESTS[node.op](left.term, right.term), left, right)


@_form("min", "max")
def _extreme(algebra: Algebra, node: Node) -> Symbolic:
    operands, beats = (
        [algebra.value(arg) for arg in node.args],
        operator.lt if node.op == "min" else operator.gt,
    )
    terms = (operand.term for operand in operands)
    return algebra.derived(
        reduce(lambda best, rival: algebra.pick(beats(rival, best), rival, best), terms), *operands
    )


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


@_form(*ROUNDINGS)
def _round(algebra: Algebra, node: Node) -> Symbolic:
    operand, step = map(algebra.value, node.args)
    is_time = node.type.kind in TEMPORAL
    size = step.term * HOUR if is_time else step.term
    rounded = algebra.derived(_whole(algebra, node.op, operand.term / size) * size, operand, step)
    rounded = rounded.failing(step.is_known & (size <= 0))
    return _counted(algebra, rounded, node.type.kind) if is_time else rounded

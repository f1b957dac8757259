"""Cases, conditions, lists, and what stands in for a value that is not there."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

from batas.columns.column import Column, NoValue, compare, worst
from batas.columns.lazy_polars import pl
from batas.columns.rows import Rows
from batas.language.annotations import CASE_TABLE, LOCAL_TERM
from batas.language.checker import Checker
from batas.language.signatures import VALUES, Call, check_choice
from batas.language.tree import Node
from batas.language.types import BOOLEAN, Kind, Type
from batas.operations.algebra import Algebra, Symbolic
from batas.operations.base import Binding, Notation, Operation, RowOperation, Write, register
from batas.operations.context import Basis, Context, Sources, Step, Trail


class Blank(Operation):
    notation = Notation.WORD

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        return Column.constant(None, node.type.kind)


@register
class Unknown(Blank):
    words = {"unknown": "No value. It is never taken as zero, and is written as an empty cell."}

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        return algebra.blank(node.type.kind, NoValue.UNKNOWN)


@register
class Unchanged(Blank):
    """The engine fills these rows in, once the rule's other rows are known."""

    words = {"unchanged": "The rule's own value one step earlier."}
    looks_across = True


class Choice(Operation):
    def needing_values(self, node: Node) -> Sequence[Node]:
        return node.args[:1]

    def completed(self, checker: Checker, node: Node) -> Node:
        return _settled(node, node.type)


def outcome_positions(node: Node) -> Sequence[int]:
    """Of the arguments that can be a node's whole value."""
    count = len(node.args)
    if node.op == CASE_TABLE:
        return [*range(1, count, 2), *[count - 1] * node.value.has_otherwise]
    return range({"if": 1, "otherwise": 1, "formula": 0, LOCAL_TERM: 0}.get(node.op, count), count)


def _settled(node: Node, type: Type) -> Node:
    """With the type of the cases given to those outcomes that have none of their own."""
    outcomes = outcome_positions(node)
    args = tuple(
        _settled(arg, type) if at in outcomes and arg.type.kind is Kind.ANY else arg
        for at, arg in enumerate(node.args)
    )
    return replace(node, args=args, type=type)


@register
class IfThenElse(Choice):
    words = {"if": "The first case whose condition holds. Only that one needs its inputs."}
    notation, binding = Notation.CASES, Binding.CASES

    def typed(self, call: Call) -> Type:
        call.take(0, Kind.BOOLEAN)
        return call.alike(call.node.args[1:], *VALUES)

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        condition, blank = context.evaluate(node.args[0], rows, basis), Column.constant(None, node.type.kind)
        taken = (condition.series.any(), not condition.series.all())
        outcomes = [
            context.evaluate(branch, rows, basis)
            for branch, used in zip(node.args[1:], taken, strict=True)
            if used
        ]
        if len(outcomes) == 2:
            outcomes = [outcomes[0].choose(condition.series, outcomes[1])]
        outcome = outcomes[0] if outcomes else blank
        if not condition.series.has_nulls():
            return outcome
        return outcome.choose(condition.series.is_not_null(), blank).blanked(condition.reasons())

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        condition, chosen, other = map(algebra.value, node.args)
        outcome = algebra.choose(condition.term, chosen, other)
        return algebra.choose(condition.is_known, outcome, algebra.derived(outcome.term, condition))

    def sources(self, trail: Trail, step: Step, most: int) -> Sources:
        condition, *branches = map(step.into, step.node.args)
        holds = trail.value(condition).first()
        return Sources([condition] if holds is None else [condition, branches[0 if holds else 1]])

    def written(self, node: Node, write: Write) -> str:
        return "if {} then {} else {}".format(*(write(arg, 0) for arg in node.args))


@register
class Fallback(Choice):
    words = {"otherwise": "The first of them that has a value."}
    notation, binding = Notation.INFIX, Binding.FALLBACK

    def typed(self, call: Call) -> Type:
        return call.alike(call.node.args, *VALUES)

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        first = context.evaluate(node.args[0], rows, basis)
        if not (absent := first.is_absent()).any():
            return first
        return context.evaluate(node.args[1], rows, basis).choose(absent, first)

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        first, second = map(algebra.value, node.args)
        return algebra.choose(first.is_known | first.lacks(NoValue.FAILED), first, second)

    def sources(self, trail: Trail, step: Step, most: int) -> Sources:
        first, second = map(step.into, step.node.args)
        if not trail.value(first).is_absent().any():
            return Sources([first])
        # Of several fallbacks, the last is the usual one to supply.
        return Sources([first, second], others=[second])

    def written(self, node: Node, write: Write) -> str:
        return f"{write(node.args[0], self.binding + 1)} otherwise {write(node.args[1], 0)}"


@register
class Given(RowOperation):
    words = {"given": "Whether there is a value, or whether the table has a row for this key."}

    def checked_arguments(self, checker: Checker, node: Node) -> tuple[Node, ...]:
        return (checker.value_or_table(node.args[0]),)

    def typed(self, call: Call) -> Type:
        return BOOLEAN

    def apply(self, node: Node, operands: Sequence[Column]) -> Column:
        return Column(~operands[0].is_absent()).failing(operands[0].has_failed())

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        operand = algebra.value(node.args[0])
        return algebra.derived(operand.is_known).failing(operand.lacks(NoValue.FAILED))


class Connective(Operation):
    """Either side can settle it alone, whatever the other is."""

    notation = Notation.INFIX

    def typed(self, call: Call) -> Type:
        return call.alike(call.node.args, Kind.BOOLEAN)

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        left, is_or = context.evaluate(node.args[0], rows, basis), self.name == "or"
        if not left.series.has_nulls() and (left.series.all() if is_or else not left.series.any()):
            return left
        right = context.evaluate(node.args[1], rows, basis)
        return Column.derived(
            left.series | right.series if is_or else left.series & right.series, left, right
        )

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        return _settled_by(algebra, self.name == "or", [algebra.value(arg) for arg in node.args])

    def sources(self, trail: Trail, step: Step, most: int) -> Sources:
        left, right = map(step.into, step.node.args)
        return Sources([left] if trail.value(left).first() is (self.name == "or") else [left, right])


def _settled_by(algebra: Algebra, settling: bool, sides: Sequence[Symbolic]) -> Symbolic:
    settles, does_not = algebra.constant(settling), algebra.constant(not settling)
    tests = (side.is_known & (side.term == settles) for side in sides)
    settled = reduce(operator.or_, tests, algebra.constant(False))
    return algebra.choose(settled, algebra.derived(settles), algebra.derived(does_not, *sides))


@register
class Conjunction(Connective):
    words = {"and": "Whether both hold."}
    binding = Binding.AND


@register
class Disjunction(Connective):
    words = {"or": "Whether either holds."}
    binding = Binding.OR


@register
class Negation(RowOperation):
    words = {"not": "Whether it does not hold."}
    notation, binding = Notation.PREFIX, Binding.NOT

    def typed(self, call: Call) -> Type:
        return call.take(0, Kind.BOOLEAN)

    def apply(self, node: Node, operands: Sequence[Column]) -> Column:
        return Column(~operands[0].series, operands[0].faults)

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        operand = algebra.value(node.args[0])
        return algebra.derived(~operand.term, operand)

    def written(self, node: Node, write: Write) -> str:
        return f"not {write(node.args[0], self.binding)}"


@register
class ListOfValues(RowOperation):
    words = {"list": "Several values, for `in` to look among."}
    notation = Notation.LIST

    def typed(self, call: Call) -> Type:
        call.alike(call.node.args, *VALUES)
        return Type(Kind.LIST)

    def apply(self, node: Node, operands: Sequence[Column]) -> Column:
        """Its length, with its items' faults, so that those can be traced."""
        return Column.constant(len(operands), Kind.LIST).blanked(worst(*(item.faults for item in operands)))

    def written(self, node: Node, write: Write) -> str:
        return f"[{', '.join(write(item, 0) for item in node.args)}]"


@register
class Membership(Operation):
    words = {"in": "Whether the value is one of these."}
    notation, binding, signs = Notation.INFIX, Binding.COMPARISON, {"in": "∈"}

    def typed(self, call: Call) -> Type:
        value, items = call.node.args
        call.take(1, Kind.LIST)
        call.alike([value, *items.args], *VALUES)
        for item in items.args:
            check_choice(item, value.type.choices)
        return BOOLEAN

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        return _among(context, context.evaluate(node.args[0], rows, basis), node.args[1], rows, basis)

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        if (items := algebra.items(node.args[1])) is None:
            return algebra.arbitrary(node, as_written=node.args[1:])
        subject, *others = map(algebra.value, (node.args[0], *items))
        tests = [algebra.derived(subject.term == other.term, subject, other) for other in others]
        return _settled_by(algebra, True, tests)


def _among(context: Context, value: Column, items: Node, rows: Rows, basis: Basis) -> Column:
    if items.op == "rule":
        return context.by_version(
            items,
            rows,
            basis,
            Kind.BOOLEAN,
            lambda formula, at, under: _among(context, value.gather(at), formula, rows.take(at), under),
        )
    others = [context.evaluate(item, rows, basis) for item in items.args]
    tests = (compare(operator.eq, value.values, other.values) for other in others)
    return Column.derived(reduce(operator.or_, tests, pl.Series([False])), value, *others)

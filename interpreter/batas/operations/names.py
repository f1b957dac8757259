"""What a name or a constant stands for: indexes, input columns, rules, readings and shared formulas."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

from batas.columns.column import Column, NoValue
from batas.columns.exact import Exact
from batas.columns.keyed import Findable
from batas.columns.rows import Rows
from batas.diagnostics import DataError
from batas.language.times import HOUR, day_count
from batas.language.tree import Node
from batas.language.types import Kind
from batas.operations.algebra import Algebra, Symbolic
from batas.operations.base import Notation, Operation, Write, register, written_call
from batas.operations.context import Basis, Context, Sources, Step, Trail
from batas.operations.spanned_cells import cells_in


class Name(Operation):
    notation = Notation.NAME

    def written(self, node: Node, write: Write) -> str:
        return str(node.value)


@lru_cache(maxsize=4096, typed=True)
def _constant(value: Any, kind: Kind) -> Column:
    return Column.constant(value, kind)


@register
class Constant(Operation):
    words = {"literal": "A number, date or text, as written."}
    notation = Notation.NAME

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        return _constant(node.value, node.type.kind)

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        return algebra.derived(algebra.constant(node.value))

    def written(self, node: Node, write: Write) -> str:
        return f'"{node.value}"' if isinstance(node.value, str) else super().written(node, write)


@register
class OfTheRun(Operation):
    words = {
        "today": "The day of the run, or the date whose law was asked for.",
        "gaps_allowed": "Whether the run was told to go on where intervals are missing.",
    }
    notation = Notation.WORD
    is_shown_by_value = True

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        value = day_count(context.today) if self.name == "today" else context.gaps_allowed
        return Column.constant(value, node.type.kind)

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        return algebra.free(node)


@register
class ChosenReading(Name):
    words = {"reading": "The way in which an unclear text is read."}
    has_own_line = True

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        if (choice := context.reading(node.value)) not in node.type.choices:
            message = f"`{choice}` is not a choice of `{node.value}` under the law that governs some rows."
            remedy = "Leave out those rows, choose another reading, or use --as-of."
            raise DataError.of("choice", message, node.span.place, remedy=remedy)
        return Column.constant(choice, Kind.TEXT)

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        return algebra.free(node)


@register
class IntervalLength(Name):
    words = {"length": "How long the intervals of an index last."}

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        # Where the length changes, only an interval can say which is meant: see `dates.length_of`.
        first, *later = context.lengths[node.value].lengths
        return Column.constant(None if later else Fraction(first, HOUR), Kind.NUMBER)

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        return algebra.free(node)


@register
class IndexMember(Name):
    words = {"index": "The row's own member of an index."}
    is_shown_by_value = True

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        keys = rows.keys[node.value]
        return Column(Exact.whole(keys) if node.type.kind is Kind.NUMBER else keys)

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        return algebra.free(node)


class OfInput(Operation):
    notation = Notation.NAME

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        return cells_in(context, node, rows, basis)

    def is_prepared(self, node: Node) -> bool:
        return True

    def operands(self, node: Node) -> Sequence[Node]:
        return node.during or ()

    def prepare(self, context: Context, node: Node, basis: Basis) -> Findable:
        return context.input(node, basis)


@register
class InputCell(OfInput):
    words = {"column": "A cell of an input table."}
    has_own_line = True

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        return algebra.free(node, NoValue.MISSING if node.during is None else NoValue.FAILED)


@register
class InputRow(OfInput):
    words = {"table": "Something where an input table has a row, for `given` to see."}

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        return algebra.free(node, NoValue.FAILED if node.during else NoValue.UNKNOWN)


@register
class RuleValue(Name):
    words = {"rule": "A rule or parameter, in the version that governs it."}
    has_own_line = True

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        return context.rule(node, rows, basis)

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        return algebra.named(node)

    def prepare(self, context: Context, node: Node, basis: Basis) -> Findable:
        return context.whole_rule(node, basis)

    def operands(self, node: Node) -> Sequence[Node]:
        return ()

    def sources(self, trail: Trail, step: Step, most: int) -> Sources:
        return trail.rule_sources(step)


class NamedPart(Operation):
    """A name that stands for its one argument."""

    notation = Notation.NAME
    has_own_line = True

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        return context.evaluate(node.args[0], rows, basis)

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        return algebra.value(node.args[0])


@register
class SharedFormulaCall(NamedPart):
    words = {"formula": "A shared formula, with its arguments put in."}

    def written(self, node: Node, write: Write) -> str:
        call = node.value
        return str(call.value) if call.op == "name" else written_call(call.value, call, write)

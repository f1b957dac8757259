"""Text: joining it, messages with values in them, and refusing a run with one."""

from __future__ import annotations

from collections.abc import Sequence

from batas.columns.column import Column, NoValue
from batas.columns.lazy_polars import pl
from batas.columns.rows import Rows
from batas.diagnostics import Diagnostic
from batas.language.checker import Checker
from batas.language.parser import parse_message
from batas.language.signatures import Call
from batas.language.tree import Node
from batas.language.types import ANY, TEXT, Kind, Type
from batas.operations.algebra import Algebra, Symbolic
from batas.operations.base import Binding, Notation, Operation, RowOperation, Write, register
from batas.operations.context import Basis, Context, Sources, Step, Trail


@register
class Joining(RowOperation):
    words = {"&": "The two texts joined."}
    notation, binding = Notation.INFIX, Binding.SUM

    def typed(self, call: Call) -> Type:
        call.alike(call.node.args, Kind.TEXT)
        return TEXT

    def apply(self, node: Node, operands: Sequence[Column]) -> Column:
        text = pl.select(pl.concat_str(operand.series.cast(pl.String) for operand in operands)).to_series()
        return Column.derived(text.cast(pl.Categorical), *operands)


@register
class Message(Operation):
    """Only ever filled in for one row, by the trail."""

    words = {"message": "Text and values, written one after the other."}
    notation = Notation.NAME

    def typed(self, call: Call) -> Type:
        return TEXT


@register
class Refusing(Operation):
    words = {"refuse": "The run stops with this message."}
    arguments = '"message"'

    def checked_arguments(self, checker: Checker, node: Node) -> tuple[Node, ...]:
        (text,) = node.args
        if text.op != "literal" or text.type.kind is not Kind.TEXT:
            return checker.each(node.args)
        return (checker.check(parse_message(text.span.source.part(text.span.start + 1, text.span.end - 1))),)

    def typed(self, call: Call) -> Type:
        call.take(0, Kind.TEXT)
        return ANY

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        return Column.constant(None, node.type.kind, NoValue.FAILED)

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        return algebra.blank(node.type.kind, NoValue.FAILED)

    def operands(self, node: Node) -> Sequence[Node]:
        return ()

    def sources(self, trail: Trail, step: Step, most: int) -> Sources:
        return Sources([])

    def failure(self, trail: Trail, step: Step) -> Diagnostic:
        wording = step.into(step.node.args[0])
        places = (*trail.places_behind(wording), step.node.span.place)
        return Diagnostic("refused", trail.message(wording), places, "Correct the data that it names.")

    def written(self, node: Node, write: Write) -> str:
        return str(node)

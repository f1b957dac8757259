"""Whether a column of spans changes."""

from __future__ import annotations

from collections.abc import Sequence

from batas.columns.column import Column
from batas.language.checker import Checker
from batas.language.signatures import Call
from batas.language.tree import Node
from batas.language.types import BOOLEAN, Type
from batas.operations.algebra import Algebra, Symbolic
from batas.operations.base import RowOperation, register
from batas.operations.context import Sources, Step, Trail


@register
class Varies(RowOperation):
    """A cell fails only where it has no single value, so this hides no other failure."""

    words = {"varies": "Whether the column has more than one value in the time in which it is read."}
    arguments = "column"

    def typed(self, call: Call) -> Type:
        return BOOLEAN

    def completed(self, checker: Checker, node: Node) -> Node:
        if (column := node.args[0]).op != "column":
            raise column.error("type", f"`{column}` is not a column.", "Name a column of a table of spans.")
        return super().completed(checker, node)

    def apply(self, node: Node, operands: Sequence[Column]) -> Column:
        return Column(operands[0].has_failed())

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        return algebra.arbitrary(node, as_written=node.args)

    def sources(self, trail: Trail, step: Step, most: int) -> Sources:
        return Sources([], note="Its spans differ." if trail.value(step).first() else "It does not change.")

"""The table from an operation's name to the code that carries it out."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from batas.columns.column import Column
from batas.columns.rows import Rows
from batas.language.tree import Node

if TYPE_CHECKING:
    from batas.engine.evaluator import Evaluator

Operation = Callable[["Evaluator", Node, Rows, int], Column]
OPERATIONS: dict[str, Operation] = {}


def operation(*names: str) -> Callable[[Operation], Operation]:
    def register(work: Operation) -> Operation:
        OPERATIONS.update(dict.fromkeys(names, work))
        return work

    return register


def rowwise(*names: str) -> Callable[[Callable[..., Column]], Callable[..., Column]]:
    """For `work(node, *columns)`, which needs only its arguments' values."""

    def register(work: Callable[..., Column]) -> Callable[..., Column]:
        def evaluate(evaluator: "Evaluator", node: Node, rows: Rows, period: int) -> Column:
            return work(node, *(evaluator.evaluate(arg, rows, period) for arg in node.args))

        operation(*names)(evaluate)
        return work

    return register

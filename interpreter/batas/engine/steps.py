"""Pointing at one value of a run, and at the faults that reach its results."""

from dataclasses import dataclass

from batas.columns.column import Column
from batas.columns.rows import Key, Rows
from batas.language.tree import Node


@dataclass(frozen=True)
class Step:
    """A part of a formula, in one row, under one period's law."""

    node: Node
    row: Key
    period: int

    @property
    def key(self) -> dict[str, object]:
        return {index: value for index, value in self.row.items() if index in self.node.indexes}

    def into(self, node: Node) -> "Step":
        return Step(node, self.row, self.period)


class Faulted(Exception):
    """Faults have reached a result. The run turns them into diagnostics, with all its rows at hand."""

    def __init__(self, *steps: Step) -> None:
        super().__init__(*steps)
        self.steps = steps


def raise_faults(node: Node, rows: Rows, period: int, column: Column) -> None:
    if column.faults is not None and rows.height:
        raise Faulted(
            *(Step(node, rows.key(at), period) for at in column.faults.is_not_null().arg_true().head(3))
        )

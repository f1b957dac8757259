"""Faults that have reached a result. The run words them, with all its rows at hand."""

from batas.columns.column import Column
from batas.columns.rows import Rows
from batas.language.tree import Node
from batas.operations.context import Basis, Step


class Faulted(Exception):
    """These values are missing, or have failed."""

    def __init__(self, *steps: Step) -> None:
        super().__init__(*steps)
        self.steps = steps


class Unfit(Exception):
    """A value cannot serve its purpose. `problem` ends the sentence that says what the value is."""

    def __init__(self, step: Step, code: str, problem: str) -> None:
        super().__init__(step, code, problem)
        self.step, self.code, self.problem = step, code, problem


def raise_faults(node: Node, rows: Rows, basis: Basis, column: Column) -> None:
    if column.faults is not None and rows.height:
        faulty = column.faults.is_not_null().arg_true().head(3)
        raise Faulted(*(Step(node, rows.key(at), basis) for at in faulty))

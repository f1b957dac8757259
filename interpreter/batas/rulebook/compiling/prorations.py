"""A proration goes through every day, but a sum or window inside it sees only the days that the data have."""

from batas.diagnostics import Diagnostic
from batas.language.tree import Node
from batas.language.types import Kind
from batas.operations import operation_of
from batas.operations.proration import Proration
from batas.operations.series import SeriesOperation
from batas.rulebook.model import Program


def proration_faults(program: Program) -> list[Diagnostic]:
    prorations = (
        node for root in program.roots() for node in root.walk() if isinstance(operation_of(node), Proration)
    )
    return [
        Diagnostic(
            "index",
            f"`{part}` works on the days that the run's tables have, but reads no table that has days.",
            (part.span.place,),
            f"Put `{node.op}` inside it, as in `sum({node.op}(x, month) over i)`.",
        )
        for node in prorations
        for part in node.args[0].walk()
        if node.value and _works_on_rows_of(node.value, part) and not _reads_dated_rows(program, part)
    ]


def _works_on_rows_of(day: str, node: Node) -> bool:
    if isinstance(operation_of(node), SeriesOperation):
        return bool(node.value == day)
    return bool(node.over) and day in node.inner and day not in node.over


def _reads_dated_rows(program: Program, node: Node) -> bool:
    tables = (program.tables[each.table] for each in program.reached((node,)) if each.table)
    return any(key.kind in (Kind.INTERVAL, Kind.DATE) for table in tables for key in table.keys)

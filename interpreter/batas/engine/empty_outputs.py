"""Saying why an output is empty, where the data are dated by one index and the output by another."""

from collections.abc import Iterable, Iterator

from batas.diagnostics import Diagnostic, listed
from batas.engine.evaluator import Evaluator
from batas.engine.in_force import applies, governing_periods
from batas.engine.outputs import OutputTable
from batas.engine.row_sets import members
from batas.language.types import STEPPED


def without_times(evaluator: Evaluator, tables: Iterable[OutputTable]) -> Iterator[Diagnostic]:
    program = evaluator.versions.declared
    given = {
        key.name
        for each in evaluator.inputs.values()
        if each.parts
        for key in each.table.keys
        if key.kind in STEPPED
    }
    declared = {field.index for each in evaluator.inputs.values() for field in each.table.fields}
    for table in (
        table for table in tables if given and not table.height and applies(evaluator, table.output.name)
    ):
        for name in sorted(table.output.indexes):
            index = program.indexes[program.indexes[name].base]
            sources = {index.name}.union(*(node.indexes for node in program.reached(index.sources, {})))
            if index.type.kind in STEPPED and not sources & declared and not _has_members(evaluator, name):
                message = f"`{table.output.name}` has no rows, since nothing in the run gives a `{name}`."
                names = listed(f"`{each}`" for each in sorted(given))
                remedy = f"Key a table by it, or use an index whose `from` takes {names}."
                yield Diagnostic("no-rows", message, remedy=remedy, severity="warning")


def _has_members(evaluator: Evaluator, index: str) -> bool:
    with evaluator.apart():
        return bool(
            len(
                members(evaluator, index, list(map(evaluator.versions.row_law, governing_periods(evaluator))))
            )
        )

"""Saying so where an output or a sum goes through an index of time that no table can give the run."""

from collections.abc import Iterator, Sequence

from batas.diagnostics import Diagnostic
from batas.engine.evaluator import Evaluator
from batas.engine.in_force import applies, governing_periods, periods_of
from batas.engine.row_sets import members
from batas.language.types import STEPPED

_REMEDY = (
    "Key a table that is not `extra` by it, or give it a `from`. For the days of a period, use `daily_sum`."
)


def absent_times(evaluator: Evaluator, outputs: Sequence[str]) -> Iterator[Diagnostic]:
    versions = evaluator.versions
    for name in (name for name in outputs if applies(evaluator, name)):
        for index in sorted(versions.first_output(name)[0].indexes):
            if evaluator.on_trial(_is_absent, index):
                yield _warning(f"`{name}` has no rows", index)
        for period in periods_of(evaluator, name):
            output = versions.output_in(period, name)
            for node in versions.programs[period].reached(output.parts if output else (), versions.using):
                for index in (index for index in node.over if evaluator.on_trial(_is_absent, index)):
                    yield _warning(f"`{node}` goes through no rows", index)


def _warning(what: str, index: str) -> Diagnostic:
    message = f"{what}, since nothing in the run gives a `{index}`."
    return Diagnostic("no-rows", message, remedy=_REMEDY, severity="warning")


def _is_absent(evaluator: Evaluator, name: str) -> bool:
    """A table that could give it, and is empty or left out, is no surprise."""
    program = evaluator.versions.declared
    index = program.indexes[program.indexes[name].base]
    sources = {name, index.name}.union(*(node.indexes for node in program.reached(index.sources)))
    tables = (each.table for each in evaluator.inputs.values() if each.table.rows != "extra")
    if index.type.kind not in STEPPED or any(
        field.index in sources for each in tables for field in each.fields
    ):
        return False
    laws = [evaluator.versions.row_law(period) for period in governing_periods(evaluator)]
    return members(evaluator, name, laws).is_empty()

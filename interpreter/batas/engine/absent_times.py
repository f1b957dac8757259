"""Saying so where an output or a sum would go through times that the run does not have."""

from collections.abc import Iterator, Sequence

from batas.diagnostics import Diagnostic
from batas.engine.evaluator import Evaluator
from batas.engine.in_force import applies, periods_of, run_members
from batas.engine.interval_lengths import stamps_of
from batas.language.tree import Node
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
                yield from _skipped_events(evaluator, node) if node.over else ()


def _skipped_events(evaluator: Evaluator, node: Node) -> Iterator[Diagnostic]:
    """An `extra` table adds no rows, so a sum misses those that fall in a hole of the run."""
    for table in sorted({each.table for each in node.walk() if each.table in evaluator.inputs}):
        source = evaluator.inputs[table]
        if not source.parts or source.table.rows != "extra" or source.table.spans or source.table.continues:
            continue
        for key in (key for key in source.table.keys if key.kind in STEPPED and key.name in node.over):
            if skipped := evaluator.on_trial(_in_holes, table, key.name):
                message = f"`{node}` leaves out the rows of `{source.name}` for "
                message += f"{evaluator.describe({key.name: skipped[0]})}, which the run does not have."
                message += f" There are {len(skipped):,} such times." * (len(skipped) > 1)
                yield Diagnostic("unused-rows", message, remedy=_REMEDY, severity="warning")


def _in_holes(evaluator: Evaluator, table: str, index: str) -> list[int]:
    own, theirs = run_members(evaluator, index).sort(), stamps_of([evaluator.inputs[table]], index)
    if own.is_empty():
        return []
    return theirs.filter(theirs.is_between(own[0], own[-1]) & ~theirs.is_in(own.implode())).to_list()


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
    return run_members(evaluator, name).is_empty()

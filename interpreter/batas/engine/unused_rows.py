"""Rows of a look-up table that match nothing: a typing slip, or another month's file."""

from collections.abc import Iterator

from batas.diagnostics import Diagnostic, listed
from batas.engine.evaluator import Evaluator
from batas.engine.in_force import run_members
from batas.language.types import Kind


def unused_rows(evaluator: Evaluator) -> Iterator[Diagnostic]:
    versions = evaluator.versions
    for source in evaluator.inputs.values():
        for key in source.table.keys if source.parts and source.table.rows == "extra" else ():
            is_name = key.kind is Kind.TEXT and not key.choices
            if versions.declared.indexes[key.name].same_as or not (is_name or key.kind is Kind.INTERVAL):
                continue
            known, named = run_members(evaluator, key.name), source.summary.members[key.name]
            unused = named.filter(~named.is_in(known.implode())).sort()
            if len(known) and len(unused) and (is_name or len(unused) == len(named)):
                message = f"No row of `{source.name}` falls in the intervals of this run."
                if is_name:
                    message = (
                        f"`{source.name}` has rows for {key.header} {listed(unused)}, "
                        "which no other table names."
                    )
                remedy = "They are not used. If they should be, correct them."
                yield Diagnostic("unused-rows", message, remedy=remedy, severity="warning")

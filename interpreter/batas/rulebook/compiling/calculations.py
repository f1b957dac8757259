"""Compiling calculations: the tables that go in and come out."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from batas.diagnostics import RuleError
from batas.language.signatures import fits, is_bare_zero
from batas.language.source import Span, Text
from batas.language.tree import Node
from batas.language.types import TEMPORAL, Kind
from batas.language.units import DEFAULT_PLACES, Numeral
from batas.operations import operation_of
from batas.rulebook.compiling.definitions import check_no_latch, checked_unit
from batas.rulebook.compiling.scope import LawScope, check_within
from batas.rulebook.loading.files import Entry, as_list, name_in
from batas.rulebook.model import Calculation, Output, OutputColumn
from batas.rulebook.shapes import Table

# Every output has this column: the latest instrument in force for the row.
VERSION_COLUMN = "instrument"


def declare_calculation(entry: Entry, scope: LawScope) -> None:
    # An amendment may have retired them all.
    if not entry.get("outputs") and not (
        "outputs" in entry.fields and entry.name in scope.earlier.calculations
    ):
        raise RuleError.of(
            "schema", f"`{entry.name}` has no outputs.", entry.name.place, remedy="Add `outputs:`."
        )
    required, optional = (_tables(as_list(entry.get(key)), scope) for key in ("inputs", "optional_inputs"))
    dated = scope.dating(entry.get("dated"))
    outputs: dict[str, Output] = {}
    for header, fields in entry.get("outputs").items():
        with scope.collecting(entry), scope.times.of(header):
            if (name := str(name_in(header))) in outputs:
                raise RuleError.of(
                    "repeated", f"`{name}` is an output twice.", header.place, remedy="Keep one."
                )
            outputs[name] = _as_first_written(_output(header, fields, dated, scope), entry.name, scope)
    using = {str(name): _stand_in(name, other, scope) for name, other in entry.get("using", {}).items()}
    calculation = Calculation(entry, required | optional, frozenset(optional), outputs, dated, using)
    _check_reach(calculation, scope)
    scope.program.calculations[calculation.name] = calculation


def _tables(names: list[Text], scope: LawScope) -> dict[str, Table]:
    tables = scope.program.tables
    for name in names:
        if name not in tables:
            raise scope.unknown(name, Span.whole(name), list(tables))
    return {tables[name].called or str(name): tables[name] for name in names}


def _output(header: Text, fields: Any, calculation_dated: Node | None, scope: LawScope) -> Output:
    keys = tuple(_column(label, key, {}, scope) for label, key in scope.keys(header))
    columns = []
    for label, stated in fields.get("columns", {}).items():
        if label == VERSION_COLUMN or any(label == key.header for key in keys):
            raise RuleError.of(
                "repeated", f"The output already has a `{label}`.", label.place, remedy="Rename it."
            )
        details = stated if isinstance(stated, dict) else {"formula": stated}
        columns.append(_column(str(label), scope.formula(details["formula"]), details, scope))
    where = scope.condition(fields["where"]) if "where" in fields else None
    dated = scope.dating(fields.get("dated"))
    output = Output(
        str(name_in(header)),
        str(fields.get("means", "")),
        keys,
        tuple(columns),
        where,
        dated,
        fields.get("summary") == "true",
    )
    check_no_latch(*output.parts)
    for part in output.parts:
        check_within(part, output.indexes, output.name)
    indexes = [scope.program.indexes[index] for index in output.indexes]
    has_date = any(each.type.kind in TEMPORAL or scope.program.indexes[each.base].dated for each in indexes)
    if not (dated or has_date or (calculation_dated and calculation_dated.indexes <= output.indexes)):
        message = f"Nothing says which date's law governs the rows of `{output.name}`."
        raise RuleError.of(
            "undated", message, header.place, remedy="Add `dated:` with a date from the data, or `today`."
        )
    return output


def _as_first_written(output: Output, calculation: str, scope: LawScope) -> Output:
    """An amendment in another unit must not change what a column's numbers mean. It may add places."""
    before = scope.earlier.calculations.get(calculation)
    if not before or output.name not in before.outputs:
        return output
    first = before.outputs[output.name]
    older = {column.header: column for column in first.keys + first.columns}

    def kept(columns: tuple[OutputColumn, ...]) -> tuple[OutputColumn, ...]:
        pairs = ((column, older.get(column.header, column)) for column in columns)
        return tuple(
            replace(new, unit=old.unit, places=max(old.places, new.places if new.unit == old.unit else 0))
            for new, old in pairs
        )

    return replace(output, keys=kept(output.keys), columns=kept(output.columns))


def _column(header: str, formula: Node, details: Mapping[str, Any], scope: LawScope) -> OutputColumn:
    if formula.type.kind is Kind.LIST:
        raise formula.error("type", f"`{formula}` is a list, which a cell cannot hold.", "Test it with `in`.")
    if formula.type.kind is Kind.BRACKETS:
        raise formula.error("type", f"`{formula}` is a table of brackets.", f"Write `bracket({formula}, x)`.")
    unit = checked_unit(formula, details.get("unit"), scope, inferring=True)
    rule = scope.program.rules[formula.value] if formula.op == "rule" else None
    index = scope.program.indexes[formula.value] if formula.op == "index" else None
    if "places" in details:
        places = int(details["places"])
    elif rule and rule.places is not None and rule.unit == unit:
        places = rule.places
    elif index or isinstance(unit, Numeral) or operation_of(rule.formula if rule else formula).is_count:
        places = 0
    else:
        places = scope.units.places.get(unit.name, DEFAULT_PLACES)
    means = details.get("means") or (rule.entry.get("means") if rule else index.means if index else "")
    return OutputColumn(header, formula, unit, places, str(means))


def _stand_in(name: Text, other: Text, scope: LawScope) -> str:
    usual, instead = (
        scope.resolve(Node("name", Span.whole(text), value=str(text))) for text in (name, other)
    )
    is_alike = usual.op == instead.op == "rule" and usual.indexes == instead.indexes
    # A list's items are its arguments.
    kinds = [max(usual.args, key=lambda item: not is_bare_zero(item)).type] if usual.args else []
    items_fit = all(fits(item, kind) for kind in kinds for item in instead.args)
    if not (is_alike and fits(instead, usual.type) and items_fit):
        message = f"`{other}` cannot stand in for `{name}`."
        raise instead.error("type", message, "Both must be rules with the same indexes and unit.")
    return str(other)


def _check_reach(calculation: Calculation, scope: LawScope) -> None:
    program, using = scope.program, calculation.using
    for name, other in using.items():
        for node in program.reached(program.rules[other].parts, using):
            if node.op == "rule" and node.value == name:
                message = f"In `{calculation.name}`, `{other}` stands in for `{name}` and also depends on it."
                raise node.error("cycle", message, "Break the circle.")
    checks = [check for check in program.checks.values() if calculation.name in check.calculations]
    roots = [part for owner in (*calculation.outputs.values(), *checks) for part in owner.parts]  # type: ignore[attr-defined]
    inputs = {table.name for table in calculation.inputs.values()}
    for node in program.reached((*roots, *filter(None, [calculation.dated])), using):
        if (table := node.table) and table not in inputs:
            raise RuleError.of(
                "missing-input",
                f"`{calculation.name}` uses `{node}`, but the table `{table}` is not among its inputs.",
                node.span.place,
                calculation.entry.name.place,
                remedy="Add it to `inputs` or `optional_inputs`, or name another rule under `using`.",
            )

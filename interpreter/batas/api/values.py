"""Parameters, and single formulas on plain values."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Any

from batas.columns.column import Column
from batas.diagnostics import DataError, UsageError, suggest
from batas.engine.plain import PlainEvaluator, looks_across_rows, name_of
from batas.engine.settings import Settings
from batas.language.tree import Node
from batas.language.types import BOOLEAN, Kind
from batas.language.units import Unit
from batas.rulebook.arguments import checked_readings, loose, plain_value, python_value
from batas.rulebook.compiling.definitions import checked_unit
from batas.rulebook.history import History, Period


@dataclass(frozen=True)
class Formula:
    node: Node
    unit: Unit
    # Each name that a caller can give a value for.
    names: Mapping[str, Node]


@lru_cache(maxsize=256)
def compiled(history: History, period: Period, text: str) -> Formula:
    program = period.program
    versions = [(each, each.program.rules[text]) for each in history.periods if text in each.program.rules]
    if versions and text not in program.rules:
        message = f"`{text}` is in force only from {versions[0][0].start} to {versions[-1][0].end}."
        raise DataError.of(
            "no-version", message.replace(f" to {date.max}", ""), remedy="Ask for a date in that time."
        )
    node = period.scope.formula(loose(text))
    names: dict[str, Node] = {}
    for used in program.reached((node,)):
        if used.op in ("rule", "column", "index", "table") or looks_across_rows(used):
            names[name_of(used)] = used
        if (
            used.op == "column"
            and len(period.scope.columns[used.value[1]]) == 1
            and used.value[1] not in program.indexes
        ):
            names[used.value[1]] = used
    # The first version's unit, so that an amendment in another unit cannot change what a number means.
    return Formula(
        node, versions[0][1].unit if versions else checked_unit(node, "", period.scope, inferring=True), names
    )


def evaluate_plain(
    history: History,
    text: str,
    values: Mapping[str, object],
    on: date,
    readings: Mapping[str, str] | None,
    length: Any = None,
) -> tuple[Any, Formula]:
    """The value as a column holds it; a list for a list."""
    period = history.on(on)
    formula, given = compiled(history, period, text), {}
    for name, value in values.items():
        if name not in formula.names:
            message = f"`{text}` does not use `{name}`."
            raise UsageError.of(
                "unknown-name", message, remedy=suggest(name, formula.names) or "Leave it out."
            )
        node = formula.names[name]
        type = BOOLEAN if node.op == "table" else node.type
        unit = (
            compiled(history, period, name).unit
            if node.op == "rule"
            else node.shown_unit(period.program.units)
        )
        held = plain_value(f"`{name}`", value, type, unit, period.program.units)
        given[name_of(node)] = Column.constant((held or None) if node.op == "table" else held, type.kind)
    settings = Settings(on, on, checked_readings(history, readings), interval_length=length)
    evaluator = PlainEvaluator(history, settings, given)
    if formula.node.type.kind is Kind.LIST:
        return [evaluator.value(item).first() for item in formula.node.args], formula
    return evaluator.value(formula.node).first(), formula


def as_python(value: Any, formula: Formula) -> Any:
    if isinstance(value, list):
        items = formula.node.args
        return tuple(
            python_value(held, item.type, items[0].unit or Unit())
            for held, item in zip(value, items, strict=True)
        )
    return python_value(value, formula.node.type, formula.unit)

"""Parameters, and single formulas on plain values."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Any

from batas.columns.column import Column
from batas.diagnostics import DataError, UsageError, listed, suggest
from batas.engine.plain import PlainEvaluator, givable
from batas.engine.settings import Settings
from batas.engine.versions import Versions
from batas.explaining.causes import plain_refusal
from batas.language.tree import Node
from batas.language.types import BOOLEAN, Kind
from batas.language.units import Unit
from batas.operations import operation_of
from batas.rulebook.arguments import checked_readings, loose, plain_value, python_value
from batas.rulebook.compiling.definitions import checked_unit
from batas.rulebook.history import History, Period


@dataclass(frozen=True)
class Formula:
    node: Node
    unit: Unit
    # Each value that a caller can give, by its full name.
    values: Mapping[str, Node]
    # Each way to write a name, with the full names that it could mean.
    meanings: Mapping[str, list[str]]

    @property
    def spellings(self) -> dict[str, str]:
        """Names as the rule has them, where that is a part of the full name and can mean nothing else."""
        return {
            names[0]: spelling
            for spelling, names in self.meanings.items()
            if len(names) == 1
            and self.values[names[0]].op != "column"
            and _words(spelling) < _words(names[0])
        }


def _words(text: str) -> set[str]:
    return set(re.findall(r"\w+", text))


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
    found = list(givable(program, node))
    meanings: dict[str, list[str]] = {}
    for name, used in found:
        is_plain = used.op == "column" and len(period.scope.columns[used.value[1]]) == 1
        short = used.value[1] if is_plain and used.value[1] not in program.indexes else name
        spelling = str(used) if operation_of(used).looks_across else short
        meanings[spelling] = list(dict.fromkeys([*meanings.get(spelling, []), name]))
    # The first version's unit, so that an amendment in another unit cannot change what a number means.
    unit = versions[0][1].unit if versions else checked_unit(node, "", period.scope, inferring=True)
    return Formula(node, unit, dict(found), meanings | {name: [name] for name, _ in found})


def _full_name(formula: Formula, text: str, name: str) -> str:
    if name not in formula.meanings:
        remedy = suggest(name, formula.meanings) or "Leave it out."
        raise UsageError.of("unknown-name", f"`{text}` does not use `{name}`.", remedy=remedy)
    if len(names := formula.meanings[name]) > 1:
        remedy = f"Give each its own: {listed((f'`{each}`' for each in names), most=20)}."
        raise UsageError.of("ambiguous", f"In `{text}`, `{name}` stands for several values.", remedy=remedy)
    return names[0]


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
    formula, given, units = compiled(history, period, text), {}, period.program.units
    for spelling, value in values.items():
        node = formula.values[name := _full_name(formula, text, spelling)]
        type = BOOLEAN if node.op == "table" else node.type
        unit = compiled(history, period, name).unit if node.op == "rule" else node.shown_unit(units)
        held = plain_value(f"`{spelling}`", value, type, unit, units)
        given[name] = Column.constant((held or None) if node.op == "table" else held, type.kind)
    settings = Settings(on, on, checked_readings(history, readings), interval_length=length)
    evaluator = PlainEvaluator(Versions(history, as_of=on), settings, given)

    def value_of(node: Node) -> Any:
        if (column := evaluator.value(node)).faults is not None:
            raise plain_refusal(evaluator, column.worst_fault, formula.spellings)
        return column.first()

    if formula.node.type.kind is Kind.BRACKETS:
        table = period.scope.body(formula.node)
        rows = zip(table.value, table.args, strict=True)
        return {bracket.written: value_of(node) for bracket, node in rows}, formula
    is_list = formula.node.type.kind is Kind.LIST
    return list(map(value_of, formula.node.args)) if is_list else value_of(formula.node), formula


def as_python(value: Any, formula: Formula) -> Any:
    if isinstance(value, dict):
        type = formula.node.type.parts[1]
        return {bound: python_value(held, type, formula.unit) for bound, held in value.items()}
    if isinstance(value, list):
        items = formula.node.args
        return tuple(
            python_value(held, item.type, items[0].unit or Unit())
            for held, item in zip(value, items, strict=True)
        )
    return python_value(value, formula.node.type, formula.unit)

"""Saying why a row has no value."""

from dataclasses import replace
from itertools import islice

from batas.columns.column import NoValue
from batas.diagnostics import Diagnostic, Place, listed
from batas.engine.blocks import PART
from batas.engine.evaluator import Evaluator
from batas.engine.steps import Step
from batas.engine.wording import describe_key, show_length
from batas.explaining import tracing
from batas.language.types import TEMPORAL, Kind
from batas.operations.printing import write
from batas.operations.series import SERIES
from batas.tables.piece import LINE


def diagnose(evaluator: Evaluator, step: Step) -> Diagnostic:
    """Follow a fault down to where it began."""
    fault, rule_step = tracing.value(evaluator, step).worst_fault, None
    while True:
        found = tracing.sources(evaluator, step, 1)
        # Of several fallbacks, the last is the usual one to supply.
        parts = found.steps[::-1] if step.node.op == "otherwise" else [*found.others, *found.steps]
        below = next((part for part in parts if tracing.value(evaluator, part).worst_fault == fault), None)
        if below is None:
            break
        rule_step, step = step if step.node.op == "rule" else rule_step, below
    diagnostic = _cause(evaluator, step, fault)
    if not rule_step or not (version := tracing.version(evaluator, rule_step)):
        return diagnostic
    row = f" for {evaluator.describe(rule_step.key)}" if rule_step.key else ""
    message = f"{diagnostic.message} So `{version[0].name}` cannot be computed{row}."
    return replace(diagnostic, message=message, cite=str(version[0].entry.get("cite")))


def _cause(evaluator: Evaluator, step: Step, fault: int) -> Diagnostic:
    node, here = step.node, (step.node.span.place,)
    if node.op == "column":
        return _missing_cell(evaluator, step)
    if node.op == "/":
        return _zero_divisor(evaluator, step.into(node.args[1]))
    if node.op == "refuse":
        wording = step.into(node.args[0])
        places = tracing.places_behind(evaluator, wording) + here
        return Diagnostic(
            "refused", tracing.message(evaluator, wording), places, "Correct the data that it names."
        )
    if fault == NoValue.MISSING:
        return _missing_rows(evaluator, step)
    if node.op == "rule":
        message = f"No version of `{node.value}` is in force for {evaluator.describe(step.key)}."
        return Diagnostic("no-version", message, here, "Leave out those rows, or use --as-of.")
    if node.op == "only":
        message = (
            f"`{write(node.args[0])}` has several values for {evaluator.describe(step.key)}, "
            "and must have one."
        )
        return Diagnostic(
            "conflicting-rows", message, tracing.places_behind(evaluator, step) + here, "Make them agree."
        )
    parts = (part for part in node.children if part.indexes <= node.indexes and part.op != "literal")
    values = listed(f"`{write(part)}` is {tracing.shown(evaluator, step.into(part))}" for part in parts)
    message = f"`{write(node)}` needs {_demand(evaluator, step)}" + (f", but {values}." if values else ".")
    return Diagnostic(
        "out-of-range",
        message,
        tracing.places_behind(evaluator, step) + here,
        "Correct the value or the rule.",
    )


def _demand(evaluator: Evaluator, step: Step) -> str:
    node = step.node
    if node.op in SERIES or node.op == "spread":
        length = f" ({show_length(evaluator.lengths[node.value])})" if node.value in evaluator.lengths else ""
        return f"a span of whole steps of `{node.value}`{length}"
    if node.op == "quantile":
        return "a share from 0% to 100%"
    if node.by:
        return "keys that are whole numbers"
    return "whole steps that lead to a real date" if node.type.kind in TEMPORAL else "a step above zero"


def _missing_cell(evaluator: Evaluator, step: Step) -> Diagnostic:
    table, column = step.node.value
    source = evaluator.inputs[table]
    key = describe_key(step.key, source.table.keys)
    if not source.parts:
        message, remedy = f"`{column}` is needed, from the table `{source.name}`.", f"Supply `{source.name}`."
        return Diagnostic("missing-input", message, (), remedy)
    block = source.block(step.key)
    if not block.rows.height or block.origins[LINE][0] is None:
        # The row that asks for it is as likely to hold the slip as this table is.
        askers = (
            other
            for other in evaluator.inputs.values()
            if step.key and step.key.keys() <= set(other.table.indexes)
        )
        places: tuple[Place | None, ...] = (
            source.file,
            *(other.place(step.key) for other in askers if other.parts),
        )
        message, code, remedy = (
            f"`{source.name}` has no row for {key}, where `{column}` is needed.",
            "missing-row",
            "Add it.",
        )
    elif column not in source.summary.columns[block.origins[PART][0]]:
        places = (source.place_of(block, 0),)
        message, code, remedy = (
            f"`{source.name}` has no column `{column}`, which {key} needs.",
            "missing-column",
            "Add it.",
        )
    else:
        places = (source.place_of(block, 0),)
        message, code, remedy = (
            f"In `{source.name}`, `{column}` is blank for {key}.",
            "blank",
            "Fill it in" + "; write 0 for zero" * (step.node.type.kind is Kind.NUMBER) + ".",
        )
    return Diagnostic(code, message, tuple(filter(None, places)), remedy)


def _zero_divisor(evaluator: Evaluator, divisor: Step) -> Diagnostic:
    cells = [
        cell for cell in islice(tracing.inputs_behind(evaluator, divisor), 5) if cell.node.op == "column"
    ]
    behind = "; ".join(
        f"`{cell.node.value[1]}` is {tracing.shown(evaluator, cell)}"
        + (f" for {evaluator.describe(cell.key)}" if cell.key != divisor.key else "")
        for cell in cells
    )
    row = f" for {evaluator.describe(divisor.key)}" if divisor.key else ""
    message = f"The divisor `{write(divisor.node)}` is zero{row}." + (
        f" Behind it: {behind}." if behind else ""
    )
    places = (*tracing.places_behind(evaluator, divisor), divisor.node.span.place)
    return Diagnostic("zero-divisor", message, places, "Correct those inputs.")


def _missing_rows(evaluator: Evaluator, step: Step) -> Diagnostic:
    node = step.node
    key = tracing.looked_up_key(evaluator, step) if node.op == "at" else step.key
    indexes = node.inner if node.over else node.args[0].indexes if node.op == "at" else node.indexes
    narrowed = f" where `{write(node.where)}`" if node.where else ""
    message = f"{evaluator.name_of(indexes).capitalize()} has no row for {evaluator.describe(key)}{narrowed}."
    return Diagnostic(
        "missing-row", message, (node.span.place,), "Supply the data; no row is not the same as zero."
    )

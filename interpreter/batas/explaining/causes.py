"""Saying why a row has no value, or fails a check."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

from batas.columns.column import NoValue
from batas.diagnostics import DataError, Diagnostic, Error, Place, UsageError
from batas.engine.blocks import PART
from batas.engine.checks import Breach
from batas.engine.dated_choices import not_a_choice
from batas.engine.evaluator import Evaluator
from batas.engine.faults import Faulted, Unfit
from batas.engine.limiting.spoilt_rows import refuse_if_spoilt
from batas.engine.plain import PlainEvaluator, name_of
from batas.explaining.span_causes import SpansMet
from batas.explaining.tracing import Tracer
from batas.language.times import as_date
from batas.language.types import Kind
from batas.operations import operation_of
from batas.operations.context import Step
from batas.operations.printing import write
from batas.rulebook.model import Check
from batas.rulebook.shapes import describe_key
from batas.tables.piece import LINE
from batas.tables.reading.unused.absent_columns import advice_on_absent


@contextmanager
def diagnosing(evaluator: Evaluator) -> Iterator[None]:
    """Turns faults that reach a result into a refusal that names their cause."""
    trail = Tracer(evaluator)
    try:
        yield
    except Faulted as faulted:
        raise DataError(*dict.fromkeys(_diagnosed(trail, step) for step in faulted.steps)) from None
    except Unfit as unfit:
        step = unfit.step
        message = (
            f"For {trail.describe(step.key)}, `{step.node}` is {trail.shown(step)}, which {unfit.problem}."
        )
        raise DataError.of(unfit.code, message, *trail.places_behind(step), remedy="Correct it.") from None


def _diagnosed(trail: Tracer, step: Step) -> Diagnostic:
    """Follow a fault down to where it began."""
    fault, rule_step = trail.value(step).worst_fault, None
    while True:
        found = trail.sources(step, 1)
        parts = (*found.others, *found.steps)
        if (below := next((part for part in parts if trail.value(part).worst_fault == fault), None)) is None:
            break
        rule_step, step = step if step.node.op == "rule" else rule_step, below
    diagnostic = _cause(trail, step, fault)
    if not rule_step or not (version := trail.version(rule_step)) or not version.rule:
        return diagnostic
    row = f" for {trail.describe(rule_step.key)}" if rule_step.key else ""
    if version.rule.is_parameter and step.node.span.source is version.rule.entry.name:
        remedy = f"Give it a value in `{version.rule.entry.file}`, or correct the member in the data."
        diagnostic = replace(diagnostic, remedy=remedy)
    message = f"{diagnostic.message} So `{version.rule.name}` cannot be computed{row}."
    return replace(diagnostic, message=message, cite=str(version.rule.entry.get("cite")))


def _cause(trail: Tracer, step: Step, fault: int) -> Diagnostic:
    if step.node.table and fault == NoValue.FAILED:
        refuse_if_spoilt(trail.context, step.node, step.key)
    if (spans := SpansMet.by(trail.context, step)) and (cause := spans.cause(fault)):
        return cause
    if step.node.op == "column" and fault == NoValue.FAILED:
        source, versions = trail.context.inputs[step.node.table], trail.context.versions
        return not_a_choice(versions, source, step.node.value[1], step.key, step.basis.period)
    if step.node.op == "column":
        return _missing_cell(trail.context, step)
    if fault == NoValue.MISSING:
        return _missing_rows(trail, step)
    if step.node.op == "rule":
        return _no_version(trail, step)
    return operation_of(step.node).failure(trail, step)


def _no_version(trail: Tracer, step: Step) -> Diagnostic:
    versions, found = trail.context.versions, trail.version(step)
    subject = trail.describe(step.key) if step.key else "the rows that use it"
    if (
        found
        and versions.dating_of_rule(step.node)
        and str(day := as_date(found.share.first_day)) not in subject
    ):
        subject += f", whose date is {day}"
    message = f"No version of `{versions.first_rule(step.node).name}` is in force for {subject}."
    remedy = "Leave out those rows, or use --as-of."
    if found and found.is_early:
        message += f" It begins on {versions.start(found.basis.period)}."
        remedy += (
            " If the earlier days are to count for nothing, say so in the rule that uses it, with `where`."
        )
    return Diagnostic("no-version", message, (step.node.span.place,), remedy)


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
            advice_on_absent(source.name, column, source.summary.notes),
        )
    else:
        places = (source.place_of(block, 0),)
        message, code, remedy = (
            f"In `{source.name}`, `{column}` is blank for {key}.",
            "blank",
            "Fill it in" + "; write 0 for zero" * (step.node.type.kind is Kind.NUMBER) + ".",
        )
    return Diagnostic(code, message, tuple(filter(None, places)), remedy)


def _missing_rows(trail: Tracer, step: Step) -> Diagnostic:
    node = step.node
    indexes, key = operation_of(node).wanted_rows(trail, step)
    narrowed = f" where `{write(node.where)}`" if node.where else ""
    message = f"{trail.context.name_of(indexes).capitalize()} has no row for {trail.describe(key)}{narrowed}."
    return Diagnostic(
        "missing-row", message, (node.span.place,), "Supply the data; no row is not the same as zero."
    )


def describe_breach(evaluator: Evaluator, breach: Breach) -> list[Diagnostic]:
    """An error names its first few rows, and anything less its first."""
    trail, is_error = Tracer(evaluator), breach.firsts[0][1].severity == "error"
    firsts = breach.firsts if is_error else breach.firsts[:1]
    shown = list(dict.fromkeys(_failed_check(trail, breach.name, *first) for first in firsts))
    if breach.count > len(firsts) and not shown[-1].is_caveat:
        shown[-1] = replace(
            shown[-1], message=f"{shown[-1].message} This holds for {breach.count:,} rows in all."
        )
    return shown


def _failed_check(trail: Tracer, name: str, step: Step, check: Check) -> Diagnostic:
    places: tuple[Place, ...] = ()
    if check.severity == "error":
        inputs = trail.context.inputs.values()
        own = (
            source.place(step.row)
            for source in inputs
            if step.row and set(source.table.indexes) == set(step.row)
        )
        places = trail.places_behind(step) or tuple(filter(None, own))
    remedy, cite = (str(check.entry.get(key)) for key in ("remedy", "cite"))
    message = trail.message(step.into(check.message))
    is_caveat = check.entry.get("caveat") == "true" and check.severity != "error"
    return Diagnostic(name.replace("_", "-"), message, places, remedy, cite, check.severity, is_caveat)


class _PlainTracer(Tracer):
    """There are no files to point to."""

    def inputs_behind(self, step: Step) -> Iterator[Step]:
        return iter(())


def plain_refusal(evaluator: PlainEvaluator, fault: int, spellings: Mapping[str, str]) -> Error:
    """Why a formula has no value on plain values. `spellings` has shorter ways to write some names."""
    step, rule = evaluator.origins[fault]
    node = step.node
    if fault != NoValue.MISSING:
        return DataError(operation_of(node).failure(_PlainTracer(evaluator), step))
    name = name_of(node, rule)
    what = f"`{write(node)}`" + (" looks across rows, so it" if node.children else "")
    remedy = f"Give a value for `{spellings.get(name, name)}`, or for a rule that it is part of."
    return UsageError.of("missing-input", f"{what} has no value here.", node.span.place, remedy=remedy)

"""The requirements that rule files place on the data."""

from dataclasses import replace

import polars as pl

from batas.columns.rows import Rows
from batas.diagnostics import DataError, Diagnostic, Place
from batas.engine import versions as dating
from batas.engine.evaluator import Evaluator
from batas.engine.steps import Faulted, Step, raise_faults
from batas.explaining import tracing

_MOST_ERRORS = 5


def run_checks(evaluator: Evaluator) -> None:
    """Raises for every check of severity `error` that fails, and notes the others."""
    errors: list[Diagnostic] = []
    for name in {name: None for program in evaluator.programs for name in program.checks}:
        versions = [program.checks[name] for program in evaluator.programs if name in program.checks]
        if not any(evaluator.calculation in check.calculations for check in versions):
            continue
        try:
            found = _failures(evaluator, name, frozenset(versions[0].indexes))
        except (Faulted, DataError):
            # What an earlier check has refused often leaves a later one nothing to work with.
            if not errors:
                raise
            break
        errors += (diagnostic for diagnostic in found if diagnostic.severity == "error")
        evaluator.record.note(*(diagnostic for diagnostic in found if diagnostic.severity != "error"))
    if errors:
        raise DataError(*errors)


def _failures(evaluator: Evaluator, name: str, indexes: frozenset[str]) -> list[Diagnostic]:
    dated = dating.dating_of(
        evaluator, indexes, lambda program: program.checks[name].dated if name in program.checks else None
    )
    counts, steps = 0, list[Step]()
    for count, some in evaluator.scan(indexes, _failing_rows, name, dated, evaluator.periods_in_play()):
        counts, steps = (
            counts + count,
            sorted([*steps, *some], key=lambda step: sorted(step.row.items()))[:_MOST_ERRORS],
        )
    found = list(dict.fromkeys(_diagnostic(evaluator, name, step) for step in steps))
    shown = found if found and found[0].severity == "error" else found[:1]
    if shown and counts > len(steps if shown is found else shown):
        shown[-1] = replace(shown[-1], message=f"{shown[-1].message} This holds for {counts:,} rows in all.")
    return shown


def _failing_rows(
    evaluator: Evaluator, rows: Rows, name: str, dated: dating.Dating | None, in_play: list[int]
) -> tuple[int, list[Step]]:
    failing: list[pl.DataFrame] = []
    steps: list[Step] = []
    for share in (
        dating.shares(evaluator, dated, rows) if dated else [dating.Share(period, None) for period in in_play]
    ):
        check = None if share.period is None else evaluator.programs[share.period].checks.get(name)
        if share.period is None or not check or evaluator.calculation not in check.calculations:
            continue
        some = rows.take(share.positions)
        holds = evaluator.evaluate(check.condition, some, share.period).full(some.height)
        raise_faults(check.condition, some, share.period, holds)
        failed = some.take((~holds.series).arg_true())
        first = Rows(failed.keys.sort(sorted(failed.keys.columns))) if failed.keys.columns else failed
        steps += (
            Step(check.condition, first.key(at), share.period)
            for at in range(min(_MOST_ERRORS, first.height))
        )
        failing.append(failed.keys)
    heights = [keys.height for keys in failing]
    return sum(heights) if dated else max(heights, default=0), steps


def _diagnostic(evaluator: Evaluator, name: str, step: Step) -> Diagnostic:
    check = evaluator.programs[step.period].checks[name]
    return Diagnostic(
        name.replace("_", "-"),
        tracing.message(evaluator, step.into(check.message)),
        _places(evaluator, step) if check.severity == "error" else (),
        str(check.entry.get("remedy")),
        str(check.entry.get("cite")),
        check.severity,
    )


def _places(evaluator: Evaluator, step: Step) -> tuple[Place, ...]:
    """The cells behind the condition, or else the row that it was asked of."""
    own = (
        source
        for source in evaluator.inputs.values()
        if step.row and set(source.table.indexes) == set(step.row)
    )
    return tracing.places_behind(evaluator, step) or tuple(
        filter(None, (source.place(step.row) for source in own))
    )

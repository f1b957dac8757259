"""Checks that use a total which the dates cut. They refuse no run that they would pass whole."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from batas.diagnostics import Diagnostic, Error
from batas.engine.checks import Breach, breaches
from batas.engine.evaluator import Evaluator
from batas.engine.faults import Faulted
from batas.engine.versions import CheckVersions
from batas.language.types import Kind


def uncut_for(evaluator: Evaluator, check: CheckVersions) -> Evaluator | None:
    """The evaluator that cuts no total, if the check could come out otherwise there."""
    if not evaluator.uncut or not (dates := evaluator.settings.dates):
        return None
    versions = evaluator.versions
    roots = [(each.condition, period) for period, each in check.by_period.items()]
    roots += [
        (where, period)
        for period in check.by_period
        for keys, where in versions.programs[period].rows.items()
        if keys <= check.indexes
    ]
    used = (node for root in roots for node in versions.reached(*root))
    return None if dates.cut_totals.isdisjoint(used) else evaluator.uncut


def kept_breaches(evaluator: Evaluator) -> Iterator[tuple[Evaluator, Breach]]:
    """Each with the evaluator that can word it."""
    for check in evaluator.versions.checks():
        if uncut := uncut_for(evaluator, check):
            yield from _tried_both_ways(evaluator, uncut, check)
        else:
            yield from ((evaluator, breach) for breach in breaches(evaluator, [check]))


def _tried_both_ways(
    evaluator: Evaluator, uncut: Evaluator, check: CheckVersions
) -> Iterator[tuple[Evaluator, Breach]]:
    dates = evaluator.settings.dates
    assert dates, "the caller has seen to that"
    try:
        found = list(breaches(evaluator, [check]))
    except Faulted:
        # A part of a period may leave nothing to test.
        if (whole := _in_whole(uncut, check)) is None:
            raise
        yield from ((uncut, breach) for breach in whole)
        return
    is_error = any(each.severity == "error" for each in check.by_period.values())
    is_of_days = any(evaluator.kinds[index] in (Kind.INTERVAL, Kind.DATE) for index in check.indexes)
    whole = _in_whole(uncut, check) if is_error and (found or is_of_days or dates.looks_outside) else None
    if found:
        yield evaluator, _as_warning(found[0]) if whole == [] else found[0]
    elif whole and is_of_days:
        yield uncut, whole[0]
    elif whole:
        message = (
            f"The check `{check.name.replace('_', '-')}` holds for the dates {dates}, but fails on all the "
            "data. Figures that look beyond the dates may use the rows at fault."
        )
        remedy = "Run without --from and --to, to see which they are."
        evaluator.note(Diagnostic("cut-off", message, remedy=remedy, severity="warning"))


def _in_whole(uncut: Evaluator, check: CheckVersions) -> list[Breach] | None:
    """None if a fault keeps it from being tried."""
    with suppress(Faulted, Error):
        return list(breaches(uncut, [check]))
    return None


def _as_warning(breach: Breach) -> Breach:
    return replace(breach, firsts=[(step, replace(each, severity="warning")) for step, each in breach.firsts])

"""A run that is limited to some dates, and may have faulty rows outside them.

Such rows are spoilt, and stop whatever reaches them. But a total of the whole run reaches every row, and
seldom turns on a given one: a facility's first month, say. So the figures are then worked out with those
rows and without, and stand if they are the same.
"""

from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import replace
from typing import Any

from batas.engine.evaluator import Evaluator
from batas.engine.limiting.outside_checks import Failures, failures_outside
from batas.engine.limiting.spoilt_rows import NeededGap, OutsideFault, spoil
from batas.engine.outputs import OutputTable
from batas.explaining.causes import diagnosing

Tables = Mapping[str, OutputTable]
# Gives a way to run again that gets round a gap, if there is one.
Avoiding = Callable[[NeededGap], object]


def within_dates(
    evaluator: Evaluator,
    checked: Callable[[Evaluator], Tables],
    unchecked: Callable[[Evaluator], Tables],
    avoid: Avoiding,
) -> tuple[Tables, Evaluator]:
    """The outputs, and the evaluator that gave them. A gap that the caller can avoid is left to it."""
    evaluator.uncut = _uncut(evaluator)
    with diagnosing(evaluator):
        failures = failures_outside(evaluator)
    strict, before = _variant(evaluator, failures) if failures else evaluator, evaluator.findings.flattened()
    try:
        return checked(strict), strict
    except OutsideFault as fault:
        if isinstance(fault, NeededGap) and avoid(fault):
            raise
        evaluator.findings = before
        without = unchecked(_variant(evaluator, failures, skips_faults=True))
        lenient = _variant(evaluator, (), spares_checks=True)
        if not _are_same(tables := checked(lenient), without):
            raise
        return tables, lenient


def _alike(evaluator: Evaluator, **changes: Any) -> Evaluator:
    """One that remembers nothing yet."""
    assert evaluator.settings.dates, "the caller has seen to that"
    settings = replace(evaluator.settings, dates=replace(evaluator.settings.dates, **changes))
    inputs = {name: copy(source) for name, source in evaluator.inputs.items()}
    fresh = type(evaluator)(evaluator.versions, settings, inputs)
    fresh.lengths, fresh.extent = evaluator.lengths, evaluator.extent
    return fresh


def _uncut(evaluator: Evaluator) -> Evaluator | None:
    dates = evaluator.settings.dates
    return _alike(evaluator, cut_totals=frozenset()) if dates and dates.cut_totals else None


def _variant(evaluator: Evaluator, failures: Failures, **changes: Any) -> Evaluator:
    fresh = _alike(evaluator, **changes)
    fresh.findings = evaluator.findings.flattened()
    for table, spoilt in failures:
        spoil(fresh, fresh.inputs[table], spoilt)
    fresh.uncut = _uncut(fresh)
    return fresh


def _are_same(one: Tables, other: Tables) -> bool:
    return all(table.frame().equals(other[name].frame()) for name, table in one.items())

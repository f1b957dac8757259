"""Checks that fail outside a run's dates. They refuse it only if a figure inside rests on those rows."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

import polars as pl

from batas.columns.rows import Rows, select
from batas.diagnostics import Diagnostic, Error, Severity, listed
from batas.engine.blocks import Spoilt
from batas.engine.evaluator import Evaluator
from batas.engine.faults import Faulted
from batas.engine.inputs import Input
from batas.engine.limiting.cut_checks import uncut_for
from batas.engine.limiting.date_limits import first_and_last_days
from batas.engine.limiting.kept_dates import KeptDates
from batas.engine.versions import CheckVersions, Dating
from batas.language.types import Kind
from batas.operations.context import Basis
from batas.rulebook.model import Check

Failures = Sequence[tuple[str, Spoilt]]


def failures_outside(evaluator: Evaluator) -> Failures:
    """The rows of each table that lie behind an error check which fails outside the dates."""
    dates = evaluator.settings.dates
    assert dates, "the caller has seen to that"
    with evaluator.apart():
        periods = _periods_outside(evaluator, dates)
    found: list[tuple[str, Spoilt]] = []
    for check in evaluator.versions.checks():
        whole = uncut_for(evaluator, check) or evaluator
        with whole.apart():
            found += ((source.table.name, spoilt) for source, spoilt in _spoilt(whole, check, periods))
    return found


def _times_outside(source: Input, dates: KeptDates) -> Iterator[pl.Series]:
    for index in source.table.indexes if source.parts else ():
        for members in source.members(index) if index in dates.times else ():
            yield members.filter(~members.is_between(*dates.times[index]))


def _periods_outside(evaluator: Evaluator, dates: KeptDates) -> set[int]:
    versions, found = evaluator.versions, set[int]()
    for times in (times for source in evaluator.inputs.values() for times in _times_outside(source, dates)):
        found.update(versions.periods_of(first_and_last_days(evaluator, times.name, times)[1]).unique())
    return found if versions.fixed is None or not found else {versions.fixed}


def warnings_outside(evaluator: Evaluator) -> Iterator[Diagnostic]:
    """A wrong unit on an earlier day spoils a window as surely as an error would."""
    dates = evaluator.settings.dates
    assert dates, "the caller has seen to that"
    if not dates.looks_outside:
        return
    said, codes = {note.code for note in evaluator.findings.flattened().notes}, []
    with evaluator.apart():
        periods = _periods_outside(evaluator, dates)
    for check in evaluator.versions.checks():
        code, whole = check.name.replace("_", "-"), uncut_for(evaluator, check) or evaluator
        # One of a whole month or year is about that period's own figures.
        if code not in said and any(
            evaluator.kinds[index] in (Kind.INTERVAL, Kind.DATE) for index in check.indexes
        ):
            with whole.apart():
                checks, failing = _failing_outside(whole, check, periods, "warning")
            codes += [f"`{code}`"] * bool(
                failing.height and checks[max(checks)].entry.get("caveat") != "true"
            )
    if codes:
        message = (
            f"Rows outside the dates would get the warnings {listed(codes)}. Kept figures may rest on them."
        )
        yield Diagnostic(
            "cut-off", message, remedy="Run without --from and --to, to see them.", severity="warning"
        )


def _failing_outside(
    evaluator: Evaluator, versions: CheckVersions, periods: set[int], severity: Severity
) -> tuple[dict[int, Check], pl.DataFrame]:
    """The versions that were tried, and the keys that fail them."""
    dates, dating = evaluator.settings.dates, versions.dating
    assert dates, "the caller has seen to that"
    if dating and not dating.formula.indexes:
        # One law governs all its rows, whatever their dates.
        periods = set(evaluator.reach(versions.indexes, dating).periods) if periods else periods
    checks = {
        at: check for at, check in versions.by_period.items() if at in periods and check.severity == severity
    }
    parts: list[pl.DataFrame] = []
    if checks and dating and not dates.times.keys().isdisjoint(versions.indexes):
        formulas = [
            (dating.formula, dating.basis),
            *((each.condition, Basis(at)) for at, each in checks.items()),
        ]
        # Whatever keeps a check from being tried refuses the figures that need it, by itself.
        with suppress(Faulted, Error):
            for some in evaluator.scan(
                versions.indexes, Basis(max(checks)), formulas, _failing, dating, checks
            ):
                parts += some
    return checks, pl.concat(parts) if parts else pl.DataFrame()


def _spoilt(
    evaluator: Evaluator, versions: CheckVersions, periods: set[int]
) -> Iterator[tuple[Input, Spoilt]]:
    dates = evaluator.settings.dates
    checks, failing = _failing_outside(evaluator, versions, periods, "error")
    assert dates, "the caller has seen to that"
    if failing.is_empty():
        return
    code, check = versions.name.replace("_", "-"), checks[max(checks)]
    problem = f"has a row for {{}} that fails the check `{code}`"
    used = {node.table for at in checks for node in evaluator.versions.reached(checks[at].condition, at)}
    for source in (source for name, source in evaluator.inputs.items() if name in used):
        for times in _times_outside(source, dates):
            keys = _keys_in(evaluator, source, times, failing)
            yield source, Spoilt(keys, code, problem, str(check.entry.get("remedy")))


def _failing(
    evaluator: Evaluator, rows: Rows, dating: Dating, checks: Mapping[int, Check]
) -> list[pl.DataFrame]:
    assert evaluator.settings.dates, "the caller has seen to that"
    rows = evaluator.extent.own(rows)
    rows, found = rows.take(evaluator.settings.dates.is_outside(rows.keys).arg_true()), []
    for share in evaluator.versions.shares(evaluator, dating, rows):
        if share.period is not None and share.period in checks:
            some = rows.take(share.positions)
            holds = evaluator.evaluate(checks[share.period].condition, some, Basis(share.period))
            keys = select(some.keys, some.keys.columns)
            found.append(keys.filter(~holds.full(some.height).series.fill_null(True)))
    return found


def _keys_in(evaluator: Evaluator, source: Input, times: pl.Series, failing: pl.DataFrame) -> pl.DataFrame:
    """The table's keys behind some failing rows. With another index of time, all those of the same days."""
    if times.name in failing.columns:
        return select(failing, set(failing.columns) & set(source.table.indexes)).unique()
    assert evaluator.settings.dates, "the caller has seen to that"
    index = min(evaluator.settings.dates.times.keys() & set(failing.columns))
    firsts, lasts = first_and_last_days(evaluator, index, failing[index].unique().sort())
    starts, ends = first_and_last_days(evaluator, times.name, times)
    nearest = lasts.search_sorted(starts).clip(None, len(lasts) - 1)
    return times.filter((firsts.gather(nearest) <= ends) & (lasts.gather(nearest) >= starts)).to_frame()

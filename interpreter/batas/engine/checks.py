"""The requirements that rule files place on the data."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import polars as pl

from batas.columns.column import repeated
from batas.columns.keys import positions_in
from batas.columns.rows import Rows, select
from batas.engine import in_force
from batas.engine.evaluator import Evaluator
from batas.engine.faults import raise_faults
from batas.engine.limiting.kept_dates import kept_rows, spared
from batas.engine.outputs import scan_output
from batas.engine.row_sets import possible_periods
from batas.engine.versions import CheckVersions
from batas.operations.context import Basis, Step
from batas.rulebook.model import Check, Output

MOST_SHOWN = 5
# For each output that shares an index with a check: the members that have rows under each period.
MembersByPeriod = Sequence[Mapping[int, pl.DataFrame]]


@dataclass(frozen=True)
class Breach:
    """How many rows fail a check, and the first few with the version that each fails."""

    name: str
    count: int
    firsts: list[tuple[Step, Check]]


@dataclass(frozen=True)
class _FailingRows:
    count: int
    firsts: list[Step]
    # Kept for a check with no date, where one row may fail under several periods.
    keys: pl.DataFrame | None


def breaches(evaluator: Evaluator, checks: Iterable[CheckVersions]) -> Iterator[Breach]:
    for versions in checks:
        parts = list(_dated(evaluator, versions) if versions.dating else _undated(evaluator, versions))
        steps = sorted(
            (step for part in parts for step in part.firsts), key=lambda step: sorted(step.row.items())
        )
        if steps:
            keys = [part.keys for part in parts if part.keys is not None]
            count = sum(part.count for part in parts) if versions.dating else 1
            count = pl.concat(keys).n_unique() if keys and versions.indexes else count
            firsts = [(step, versions.by_period[step.basis.period]) for step in steps[:MOST_SHOWN]]
            yield Breach(versions.name, count, firsts)


def _dated(evaluator: Evaluator, versions: CheckVersions) -> Iterator[_FailingRows]:
    indexes, dating, checks = versions.indexes, versions.dating, versions.by_period
    assert dating, "the caller has seen to that"
    is_added = min(checks) > evaluator.versions.first_period
    if is_added and checks.keys().isdisjoint(possible_periods(evaluator, indexes, dating)):
        return
    periods = [period for period in evaluator.reach(indexes, dating).periods if period in checks]
    formulas = [(dating.formula, dating.basis), *((checks[at].condition, Basis(at)) for at in periods)]
    for parts in evaluator.scan(indexes, dating, formulas, _by_date, versions):
        yield from parts


def _by_date(evaluator: Evaluator, rows: Rows, versions: CheckVersions) -> list[_FailingRows]:
    assert versions.dating, "the caller has seen to that"
    return [
        _failing(evaluator, rows.take(share.positions), versions.by_period[share.period], Basis(share.period))
        for share in evaluator.versions.shares(evaluator, versions.dating, rows)
        if share.period is not None and share.period in versions.by_period
    ]


def _undated(evaluator: Evaluator, versions: CheckVersions) -> Iterator[_FailingRows]:
    periods = in_force.governing_periods(evaluator)
    members = evaluator.on_trial(_membership, versions.indexes) if len(periods) > 1 else []
    for period in sorted(versions.by_period.keys() & set(periods)):
        check, basis = versions.by_period[period], Basis(period)
        formulas = [(check.condition, basis)]
        yield from evaluator.scan(versions.indexes, basis, formulas, _unless_spared, check, basis, members)


def _membership(evaluator: Evaluator, indexes: frozenset[str]) -> MembersByPeriod:
    found = []
    for name in in_force.applying(evaluator):
        if shared := indexes & evaluator.versions.first_output(name)[0].indexes:
            pairs = [pair for piece in scan_output(evaluator, name, _members_of, shared) for pair in piece]
            found.append(
                {at: pl.concat(keys for period, keys in pairs if period == at).unique() for at in dict(pairs)}
            )
    return found


def _members_of(
    evaluator: Evaluator, rows: Rows, output: Output, basis: Basis, indexes: frozenset[str]
) -> tuple[int, pl.DataFrame]:
    return basis.period, select(rows.keys, indexes).unique()


def _unless_spared(
    evaluator: Evaluator, rows: Rows, check: Check, basis: Basis, members: MembersByPeriod
) -> _FailingRows:
    rows = kept_rows(evaluator, evaluator.extent.own(rows))
    here = anywhere = repeated(pl.Series([False]), rows.height)
    for period, keys in (pair for output in members for pair in output.items()):
        has_rows = positions_in(rows.keys, keys).is_not_null()
        here, anywhere = here | has_rows if period == basis.period else here, anywhere | has_rows
    return _failing(
        evaluator,
        rows.take((here | ~anywhere).arg_true() if members else None),
        check,
        basis,
        keeps_keys=True,
    )


def _failing(
    evaluator: Evaluator, rows: Rows, check: Check, basis: Basis, keeps_keys: bool = False
) -> _FailingRows:
    evaluator.findings.periods.add(basis.period)
    holds = evaluator.evaluate(check.condition, rows, basis).full(rows.height)
    holds = spared(evaluator, holds, str(check.entry.name))
    raise_faults(check.condition, rows, basis, holds)
    failed = rows.take((~holds.series).arg_true())
    first = Rows(failed.keys.sort(sorted(failed.keys.columns))) if failed.keys.columns else failed
    steps = [Step(check.condition, first.key(at), basis) for at in range(min(MOST_SHOWN, first.height))]
    return _FailingRows(failed.height, steps, select(failed.keys, check.indexes) if keeps_keys else None)

"""Which periods a run's outputs fall in, and refusing rows that have no law."""

import polars as pl

from batas.columns.rows import Rows
from batas.diagnostics import DataError
from batas.engine.dated_choices import check_choices, is_ever_lacking
from batas.engine.evaluator import Evaluator
from batas.engine.faults import raise_faults
from batas.engine.row_sets import members, possible_periods
from batas.engine.versions import Dating
from batas.language.times import as_date, day_count


def governing_periods(evaluator: Evaluator) -> list[int]:
    """Those of the calculation's output rows, asked for or not; or today's, if there are no rows."""
    versions = evaluator.versions
    if len(versions.programs) == 1 or versions.fixed is not None:
        return [versions.fixed or 0]
    periods = {period for name in applying(evaluator) for period in periods_of(evaluator, name)}
    return sorted(periods) or [versions.standing_on(evaluator.today)]


def run_members(evaluator: Evaluator, index: str) -> pl.Series:
    """Under the laws that govern the run."""
    if len(laws := evaluator.versions.row_laws) > 1:
        laws = [evaluator.versions.row_law(period) for period in governing_periods(evaluator)]
    return members(evaluator, index, laws)


def periods_of(evaluator: Evaluator, name: str) -> list[int]:
    return evaluator.on_trial(_periods_of, name)


def _periods_of(evaluator: Evaluator, name: str) -> list[int]:
    versions = evaluator.versions
    reach = evaluator.reach(versions.first_output(name)[0].indexes, versions.dating_of_output(name))
    return [period for period in reach.periods if versions.output_in(period, name)]


def applying(evaluator: Evaluator) -> list[str]:
    """The calculation's outputs, but for those that an amendment added after all of this run's rows."""
    versions = evaluator.versions
    names = list(versions.declared.calculations[versions.calculation].outputs)
    found = [name for name in names if versions.output_in(versions.first_period, name)]
    for name in names[len(found) :]:
        output, first = versions.first_output(name)
        possible = possible_periods(evaluator, output.indexes, versions.dating_of_output(name))
        if max(possible, default=0) >= first or any(
            period >= first for other in found for period in periods_of(evaluator, other)
        ):
            found.append(name)
    return found


def applies(evaluator: Evaluator, name: str) -> bool:
    versions = evaluator.versions
    return bool(versions.output_in(versions.first_period, name)) or name in applying(evaluator)


def check_in_force(evaluator: Evaluator, name: str) -> None:
    versions = evaluator.versions
    (output, first), dating = versions.first_output(name), versions.dating_of_output(name)
    # An output that an amendment adds has nothing to say about earlier rows.
    start = day_count(versions.start(first)) if first > versions.first_period else None
    reach = evaluator.reach(output.indexes, dating)
    shares = [share for share in reach.shares if start is None or share.last_day >= start]
    if reach.has_undated or not all(versions.output_in(share.period, name) for share in shares):
        list(evaluator.scan(output.indexes, dating, [(dating.formula, dating.basis)], _refuse, dating, start))
    for share in shares:
        evaluator.findings.governs(share.period or 0, share.first_day, share.last_day)
        evaluator.findings.outputs.add((name, share.period or 0))
    if any(is_ever_lacking(versions, source.table) for source in evaluator.inputs.values()):
        evaluator.on_trial(check_choices, tuple(governing_periods(evaluator)))


def _refuse(evaluator: Evaluator, rows: Rows, dating: Dating, start: int | None) -> None:
    """If any of these rows has no date, or no law."""
    versions = evaluator.versions
    if not versions.as_of and rows.height:
        days = versions.days(evaluator, dating, rows)
        raise_faults(dating.formula, rows, dating.basis, days)
        if days.values.has_nulls():
            row = evaluator.describe(rows.key(days.values.is_null().arg_true()[0]))
            message = f"`{dating.formula}` is not known for {row}, so no law can be chosen."
            raise DataError.of("no-version", message, remedy="Supply the data, or use --as-of.")
    for share in versions.shares(evaluator, dating, rows):
        day = as_date(share.first_day)
        if start is not None and share.last_day < start:
            continue
        if share.period is None:
            some = rows.take(share.positions)
            earliest = some.key(versions.days(evaluator, dating, some).series.arg_min() or 0)
            raise versions.history.not_in_force(f"{day} ({evaluator.describe(earliest)})", day)
        if not versions.calculation_in(share.period):
            message = f"No version of `{versions.calculation}` is in force for {day}. " + (
                f"The first date that has one is {versions.start(versions.first_period)}."
                if share.period < versions.first_period
                else "The instrument that made it has been set aside."
            )
            raise DataError.of("no-version", message, remedy="Leave out those rows, or use --as-of.")

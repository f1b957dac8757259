"""The dates to which a run is limited.

The inputs keep their other rows, so that windows, latches and balances give what they would in a whole run.
Only outputs, checks and the totals of a period that the dates cut are held to the dates.
"""

import operator
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import reduce
from typing import TYPE_CHECKING, Any, TypeVar

import polars as pl

from batas.columns.column import Column, repeated
from batas.columns.keys import positions_in
from batas.columns.rows import Rows, as_key
from batas.diagnostics import Diagnostic, Error
from batas.engine.faults import Faulted
from batas.engine.versions import Dating
from batas.language.times import day_count
from batas.language.tree import Node
from batas.language.types import STEPPED, Kind
from batas.operations.context import Basis

if TYPE_CHECKING:
    from batas.engine.evaluator import Evaluator

Answer = TypeVar("Answer")
# Stands for an end that is left open.
OPEN = 2**60
GAPS_REMEDY = "Supply the rows; or use --allow-gaps, which leaves empty the results that depend on them."


@dataclass(frozen=True)
class KeptDates:
    first: date | None
    last: date | None
    # For each index of time: the first and last member with a day inside, and those with days outside too.
    times: Mapping[str, tuple[int, int]]
    cut: Mapping[str, tuple[int, ...]]
    # What dates the rows that have no index of time.
    datings: tuple[Dating, ...] = ()
    # The totals that take only rows inside the dates. All others are as in a whole run.
    cut_totals: frozenset[Node] = frozenset()
    # The outputs that have no row for a period that is cut.
    whole_outputs: frozenset[str] = frozenset()
    # For each output, the indexes of the cut periods whose whole totals it gathers.
    taken_whole: Mapping[str, frozenset[str]] = field(default_factory=dict)
    # The outputs with dated rows that rest on totals of the dates alone.
    relative_outputs: frozenset[str] = frozenset()
    # The indexes of whatever some figure reads at other times than its own.
    read_afar: frozenset[frozenset[str]] = frozenset()
    # Whether any figure reads other times than its own, or a total of them.
    looks_outside: bool = False
    # For each other index: the members that no row inside the dates names.
    absent: Mapping[str, pl.Series] = field(default_factory=dict)
    # Of those, the ones that have only earlier rows, and only later ones.
    gone: Mapping[str, pl.Series] = field(default_factory=dict)
    to_come: Mapping[str, pl.Series] = field(default_factory=dict)
    # Whether a gap outside the dates refuses what needs it. If not, it is like any other.
    bars_gaps: bool = True
    # For learning whether faulty rows outside matter: totals of the whole run leave them out.
    skips_faults: bool = False
    # Whether a check passes over the rows in which it rests on such a fault.
    spares_checks: bool = False

    def __str__(self) -> str:
        return " ".join(f"{word} {day}" for word, day in (("from", self.first), ("to", self.last)) if day)

    @property
    def days(self) -> tuple[int, int]:
        return day_count(self.first) if self.first else -OPEN, day_count(self.last) if self.last else OPEN

    def sides(self, keys: pl.DataFrame) -> tuple[pl.Series, pl.Series]:
        """Which rows come before the dates, and which after, by their indexes of time."""
        before = after = repeated(pl.Series([False]), keys.height)
        for index in self.times.keys() & set(keys.columns):
            before |= (keys[index] < self.times[index][0]).fill_null(False)
            after |= (keys[index] > self.times[index][1]).fill_null(False)
        return before, after

    def is_outside(self, keys: pl.DataFrame) -> pl.Series:
        """A row with no time is outside if its member is."""
        if self.times.keys().isdisjoint(keys.columns):
            return are_among(keys, self.absent)
        before, after = self.sides(keys)
        return before | after

    def dating_of(self, indexes: frozenset[str], own: Dating | None = None) -> Dating | None:
        fitting = [each for each in self.datings if each.formula.indexes <= indexes]
        if not fitting or not self.times.keys().isdisjoint(indexes):
            return None
        return own if own in fitting else fitting[0]


def are_among(keys: pl.DataFrame, members: Mapping[str, Any]) -> pl.Series:
    """Which rows have one of these members, in any index."""
    found: pl.Series = repeated(pl.Series([False]), keys.height)
    for index in members.keys() & set(keys.columns):
        if len(members[index]):
            found |= keys[index].is_in(pl.Series(members[index]).implode()).fill_null(False)
    return found


def _outside(evaluator: "Evaluator", dates: KeptDates, rows: Rows, own: Dating | None = None) -> pl.Series:
    if not rows.height or not (dating := dates.dating_of(frozenset(rows.keys.columns), own)):
        return dates.is_outside(rows.keys)
    # A row with no date stays, and is refused for that.
    days = evaluator.versions.days(evaluator, dating, rows).full(rows.height).series
    return ~days.is_between(*dates.days).fill_null(True)


def _without(rows: Rows, unwanted: pl.Series) -> Rows:
    return rows.take((~unwanted).arg_true()) if unwanted.any() else rows


def kept_rows(evaluator: "Evaluator", rows: Rows, dating: Dating | None = None) -> Rows:
    """Those that outputs and checks have."""
    dates = evaluator.settings.dates
    return _without(rows, _outside(evaluator, dates, rows, dating)) if dates else rows


def kept_by_key(evaluator: "Evaluator", rows: Rows) -> Rows:
    """As `kept_rows` with no formula evaluated, for use while rows are being decided."""
    dates = evaluator.settings.dates
    return _without(rows, dates.is_outside(rows.keys)) if dates else rows


def kept_unmatched(evaluator: "Evaluator", keys: pl.DataFrame, indexes: frozenset[str]) -> pl.DataFrame:
    """Of the keys that get no row of these indexes. Those outside matter only if a figure may look there."""
    dates, kept = evaluator.settings.dates, kept_by_key(evaluator, Rows(keys)).keys
    if dates and kept.height < keys.height and indexes in dates.read_afar:
        first = evaluator.describe(keys.filter(dates.is_outside(keys)).sort(keys.columns).row(0, named=True))
        message = (
            f"Outside the dates {dates}, one table has rows that another lacks, first for {first}. "
            "Figures that look back or ahead that far do not see them."
        )
        evaluator.note(
            Diagnostic("cut-off", message, remedy="Add the rows, if they should count.", severity="warning")
        )
    return kept


def lost_in_whole_run(evaluator: "Evaluator", lost: pl.DataFrame, node: Node, basis: Basis) -> pl.DataFrame:
    """Of the totals that have no row. The others lack it only because the dates cut their period."""
    if not evaluator.uncut or lost.is_empty():
        return lost
    try:
        has_row = positions_in(lost, evaluator.uncut.rows_of(node.indexes, basis).keys).is_not_null()
    except (Faulted, Error):
        return lost
    if has_row.any() and (dates := evaluator.settings.dates) and node in dates.cut_totals:
        first = evaluator.describe(lost.filter(has_row).sort(lost.columns).row(0, named=True))
        message = f"The dates {dates} alone give no row for {first}, so its amounts inside them are left out."
        evaluator.note(_divided(message, node))
    return lost.filter(~has_row)


def kept_values(evaluator: "Evaluator", node: Node, rows: Rows, basis: Basis) -> Column:
    """For an output or its rows: empty where only the cutting of a period leaves a formula no value."""
    values = evaluator.evaluate(node, rows, basis)
    if not evaluator.uncut or values.faults is None:
        return values
    try:
        whole = evaluator.uncut.evaluate(node, rows, basis).full(rows.height)
    except (Faulted, Error):
        return values
    empty = repeated(values.faults.is_not_null(), rows.height)
    if not (empty := empty if whole.faults is None else empty & whole.faults.is_null()).any():
        return values
    key = rows.key(empty.arg_true()[0])
    first = f", first for {evaluator.describe(key)}" if key else ""
    message = (
        f"The dates {evaluator.settings.dates} alone give `{node}` no value{first}, "
        "though all the data do. It is left empty."
    )
    evaluator.note(_divided(message, node))
    return Column.constant(None, node.type.kind).choose(empty, values)


def _divided(message: str, node: Node) -> Diagnostic:
    return Diagnostic("divided-period", message, (node.span.place,), "Use wider dates.", severity="warning")


def spared(evaluator: "Evaluator", holds: Column, name: str) -> Column:
    """A check's outcome. No figure rests on a fault that only the check reaches."""
    dates = evaluator.settings.dates
    if not dates or not dates.spares_checks or not (failed := holds.has_failed()).any():
        return holds
    message = (
        f"The check `{name.replace('_', '-')}` is not tried where it needs rows that are missing or faulty, "
        f"outside the dates {dates}."
    )
    evaluator.note(Diagnostic("cut-off", message, remedy="Supply or correct those rows.", severity="warning"))
    return Column.constant(None, Kind.BOOLEAN).choose(failed, holds)


def kept_in_output(evaluator: "Evaluator", rows: Rows, name: str) -> Rows:
    dates = evaluator.settings.dates
    if not dates or name not in dates.whole_outputs:
        return rows
    return _without(rows, are_among(rows.keys.select(finest(evaluator, rows.keys.columns)), dates.cut))


def finest(evaluator: "Evaluator", indexes: Iterable[str]) -> list[str]:
    """Of those of time."""
    by_kind = ([index for index in sorted(indexes) if evaluator.kinds[index] is kind] for kind in STEPPED)
    return next(filter(None, by_kind), [])


def on_kept_rows(
    dating: Dating, task: Callable[..., Answer], evaluator: "Evaluator", rows: Rows, *args: Any
) -> Answer:
    return task(evaluator, kept_rows(evaluator, evaluator.extent.own(rows), dating), *args)


def kept_in_total(evaluator: "Evaluator", rows: Rows, node: Node, basis: Basis) -> Rows:
    """A total for the whole run, or for a period that is cut, takes only the rows inside the dates."""
    dates = evaluator.settings.dates
    if not dates or not rows.height:
        return rows
    timed, by_time = dates.times.keys() & node.inner, dates.times.keys() & node.indexes
    is_whole = node not in dates.cut_totals
    if _passes_over_faults(evaluator, dates, node):
        rows = _without_failures_outside(evaluator, dates, rows, node, basis)
    if (timed and timed.isdisjoint(node.over)) or (is_whole and not by_time):
        return rows
    outside = dates.is_outside(rows.keys) if is_whole else _outside(evaluator, dates, rows)
    if not by_time or not outside.any():
        return _without(rows, outside)
    labels = {
        index: as_key(evaluator.evaluate(key, rows, basis)).full(rows.height).series
        for index, key in node.by
        if index in by_time
    }
    groups = pl.DataFrame(
        {index: labels[index] if index in labels else rows.keys[index] for index in by_time}
    )
    unwanted = _are_far_strays(dates, rows.keys[min(timed)], groups) if timed else pl.Series([False])
    return _without(rows, outside & (unwanted if is_whole else unwanted | are_among(groups, dates.cut)))


def _passes_over_faults(evaluator: "Evaluator", dates: KeptDates, node: Node) -> bool:
    """As a total for the whole run does that is written to take only the rows that are given."""
    spoilt = [each for shape in evaluator.shapes.values() for each in shape.spoilt]
    # A gap that is allowed must reach the figure, which is then worked out as a whole run would.
    if evaluator.gaps_allowed and any(each.remedy == GAPS_REMEDY for each in spoilt):
        return False
    if node.op == "only":
        return True
    times = dates.times.keys()
    if node in dates.cut_totals or times & node.indexes or times.isdisjoint(node.over):
        return False
    return dates.skips_faults or bool(node.where and any(each.op == "given" for each in node.where.walk()))


def _without_failures_outside(
    evaluator: "Evaluator", dates: KeptDates, rows: Rows, node: Node, basis: Basis
) -> Rows:
    if not (outside := dates.is_outside(rows.keys)).any():
        return rows
    failed = (evaluator.evaluate(part, rows, basis).full(rows.height).has_failed() for part in node.children)
    unwanted = outside & reduce(operator.or_, failed)
    # Where good rows all have the same value, no one of them is needed.
    if node.op != "only" and unwanted.any():
        message = (
            "A total of all the data leaves out some rows that are missing or faulty, outside the dates "
            f"{dates}. Figures inside them use that total."
        )
        remedy = "Supply or correct those rows, if they should count."
        evaluator.note(Diagnostic("cut-off", message, (node.span.place,), remedy, severity="warning"))
    return _without(rows, unwanted)


def _are_far_strays(dates: KeptDates, times: pl.Series, groups: pl.DataFrame) -> pl.Series:
    """A row whose period is not known would spoil every total. It counts only beside those of kept ones."""
    strays = groups.select(pl.any_horizontal(pl.all().is_null())).to_series()
    if not strays.any() or (placed := times.filter(~strays & ~dates.is_outside(groups))).is_empty():
        return strays
    before, after = times.filter(times < placed.min()).max(), times.filter(times > placed.max()).min()
    far = (times < (-OPEN if before is None else before)) | (times > (OPEN if after is None else after))
    return strays & far

"""What a first and a last day mean for a calculation, read from its formulas and its inputs' keys."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

import polars as pl

from batas.columns.days import days_of
from batas.columns.rows import Rows
from batas.diagnostics import DataError, Diagnostic, UsageError, listed
from batas.engine.evaluator import Evaluator
from batas.engine.in_force import applies, run_members
from batas.engine.inputs import Input
from batas.engine.limiting.kept_dates import OPEN, KeptDates, are_among, finest
from batas.engine.versions import Dating, Versions
from batas.language.times import DAY, as_date, day_count
from batas.language.tree import Node
from batas.language.types import STEPPED, Kind
from batas.operations import operation_of
from batas.operations.proration import Proration
from batas.tables.piece import Piece

# How coarse some rows are in time: a position in STEPPED, or this if they have no time.
_TIMELESS = len(STEPPED)
_DAILY = STEPPED.index(Kind.DATE)


def kept_dates(evaluator: Evaluator, first: date | None, last: date | None) -> KeptDates:
    """The evaluator has the inputs, and no dates yet."""
    times, cut = {}, {}
    for name, kind in evaluator.kinds.items():
        if kind in STEPPED:
            (low, cut_low), (high, cut_high) = (
                _holding(evaluator, name, day, side) for side, day in enumerate((first, last))
            )
            times[name] = low, high
            cut[name] = tuple(dict.fromkeys([low] * cut_low + [high] * cut_high))
    uses = _Uses(evaluator.versions)
    dates = KeptDates(
        first,
        last,
        times,
        cut,
        uses.datings,
        frozenset(uses.whole),
        uses.whole_outputs(),
        frozenset(uses.relative),
        frozenset(uses.afar),
    )
    tables = [source.table for source in evaluator.inputs.values()]
    if not dates.datings and all(times.keys().isdisjoint(table.indexes) for table in tables):
        message = f"The rows of `{evaluator.calculation}` have no dates to choose by."
        raise UsageError.of(
            "usage", message, remedy="Leave out --from and --to. For a day's law, use --as-of."
        )
    return _with_members(dates, evaluator)


def first_and_last_days(evaluator: Evaluator, name: str, members: pl.Series) -> list[pl.Series]:
    """Of some members of an index of time."""
    basis = evaluator.versions.as_declared(name)
    if not (bounds := evaluator.versions.programs[basis.period].indexes[name].bounds):
        return [days_of(members, evaluator.kinds[name])] * 2
    rows = Rows(members.to_frame(name))
    with evaluator.apart():
        return [evaluator.evaluate(day, rows, basis).full(rows.height).series for day in bounds]


def _holding(evaluator: Evaluator, name: str, day: date | None, side: int) -> tuple[int, bool]:
    """The first (`side` 0) or last (1) member that holds a day, and whether it goes on beyond that day."""
    if day is None:
        return OPEN if side else -OPEN, False
    kind, count = evaluator.kinds[name], day_count(day)
    if kind in (Kind.INTERVAL, Kind.DATE):
        return count if kind is Kind.DATE else (count + side) * DAY + 1 - side, False
    near = day.year * 12 + day.month - 1 if kind is Kind.MONTH else day.year
    members = pl.int_range(near - 13, near + 14, eager=True)
    days = first_and_last_days(evaluator, name, members)
    if not len(found := ((days[0] <= count) & (count <= days[1])).arg_true()):
        # The rule files do not say which days it has, so the calendar's are the best guess.
        return near, True
    return members[found[0]], days[side][found[0]] != count


@dataclass(frozen=True)
class _Way:
    """How an output comes to use a formula."""

    grain: int
    # Whether by way of other times than the row's own; and whether through no finer rows.
    is_across: bool = False
    is_direct: bool = True


class _Uses:
    """Which totals must take all the data, for each output's figures to be those of a whole run."""

    def __init__(self, versions: Versions) -> None:
        self._versions = versions
        self.outputs = list(versions.declared.calculations[versions.calculation].outputs)
        self.whole: set[Node] = set()
        self.relative: set[str] = set()
        self.afar: set[frozenset[str]] = set()
        self.datings: tuple[Dating, ...] = ()
        self._dated = [name for name in self.outputs if self._is_dated_by_column(name)]
        self.datings = tuple(dict.fromkeys(map(versions.dating_of_output, self._dated)))
        self.direct = {name: self._walk(name, _Way(self.grain_of(name))) for name in self.outputs}
        # One figure must not set a total of all the data against another of the dates alone.
        pending = [name for name in self.outputs if self.grain_of(name) == _TIMELESS]
        while mixed := [name for name in pending if self.whole & self.direct[name]]:
            pending.remove(mixed[0])
            self._walk(mixed[0], _Way(0))

    def _grain(self, indexes: frozenset[str]) -> int:
        kinds = (self._versions.declared.indexes[index].type.kind for index in indexes)
        is_dated = any(each.formula.indexes <= indexes for each in self.datings)
        grains = [STEPPED.index(kind) for kind in kinds if kind in STEPPED]
        return min(grains, default=_DAILY if is_dated else _TIMELESS)

    def grain_of(self, output: str) -> int:
        return self._grain(self._versions.first_output(output)[0].indexes)

    def _roots(self, name: str) -> Iterator[tuple[Node, int]]:
        versions, dating = self._versions, self._versions.dating_of_output(name)
        yield dating.formula, dating.basis.period
        for period in range(len(versions.programs)):
            output = versions.output_in(period, name)
            yield from ((part, period) for part in (output.parts if output else ()))

    def _is_dated_by_column(self, name: str) -> bool:
        """One that sums over time is limited by that time, and not by the date that chooses its law."""
        versions = self._versions
        if self.grain_of(name) < _TIMELESS or not versions.dating_of_output(name).formula.indexes:
            return False
        used = (node for root in self._roots(name) for node in versions.reached(*root))
        return all(self._grain(frozenset(node.over)) == _TIMELESS for node in used if node.over)

    def _is_of_one_period(self, name: str) -> bool:
        """Whether it only itemises a result for the run as a whole, such as a true-up's instalments."""
        if self.grain_of(name) == _TIMELESS or self._versions.dating_of_output(name).formula.indexes:
            return False
        return any(self.grain_of(other) == _TIMELESS for other in self.outputs)

    def _is_total_over_time(self, node: Node) -> bool:
        return bool(node.over) and self._grain(node.inner) < self._grain(node.indexes) > _DAILY

    def _walk(self, name: str, start: _Way) -> set[Node]:
        """Notes the whole totals, and gives the totals and prorations that are for the output's own rows."""
        versions, direct = self._versions, set[Node]()
        pending, seen = [(node, period, start) for node, period in self._roots(name)], set[object]()
        while pending:
            if (item := pending.pop()) in seen:
                continue
            seen.add(item)
            node, period, way = item
            grain, operation, parts = self._grain(node.indexes), operation_of(node), node.children
            way = replace(way, is_direct=way.is_direct and grain >= way.grain)
            is_total = self._is_total_over_time(node)
            self.afar.update([node.indexes] * (way.is_across and grain < _TIMELESS))
            # A period's figure must not rest on its whole total even by way of finer rows.
            is_own = grain == way.grain and (way.is_direct or (is_total and grain < _TIMELESS))
            if is_own and (is_total or isinstance(operation, Proration)):
                direct.add(node)
            if node.op == "rule":
                rule = versions.programs[period].rules.get(versions.using.get(node.value, node.value))
                parts += rule.parts if rule else ()
                is_across = bool(rule and (rule.latches or rule.circle))
            elif node.over:
                is_across = grain > way.grain or (is_total and way.is_across and grain < _TIMELESS)
                if is_across and is_total and grain == _TIMELESS and self._is_of_one_period(name):
                    self.relative.add(name)
                    is_across = False
                self.whole.update([node] * is_across)
            else:
                along = operation.across(node)[0] & versions.declared.indexes.keys()
                # To look up the period that holds the row is not to look at another time.
                along -= {index for index, key in node.by if key in versions.declared.indexes[index].sources}
                is_across = self._grain(along) < _TIMELESS
            way = replace(way, is_across=way.is_across or is_across)
            pending += ((part, period, way) for part in parts)
        return direct

    def whole_outputs(self) -> frozenset[str]:
        """Those that cannot give a figure for a part of their period."""
        return frozenset(
            name
            for name, direct in self.direct.items()
            if self.whole & direct
            or (self.grain_of(name) < _TIMELESS and not (direct and all(node.over for node in direct)))
        )


def _sides_of_members(dates: KeptDates, names: Mapping[str, str], piece: Piece) -> list[pl.DataFrame]:
    before, after = dates.sides(piece.frame)
    side = (after.cast(pl.Int8) - before.cast(pl.Int8)).alias("#side")
    named = (name for name in names if name in piece.frame.columns)
    return [piece.frame.select(pl.col(name).alias(names[name]), side).unique() for name in named]


def _with_members(dates: KeptDates, evaluator: Evaluator) -> KeptDates:
    found: dict[str, list[pl.DataFrame]] = {}
    for source in (evaluator.inputs[name] for name in sorted(evaluator.listing)):
        names = {
            each.name: each.index for each in source.table.fields if each.index not in ("", *dates.times)
        }
        for frames in source.map(partial(_sides_of_members, dates, names)) if names else ():
            for frame in frames:
                found.setdefault(frame.columns[0], []).append(frame)
    absent, gone, to_come = {}, {}, {}
    for index, frames in found.items():
        sides = pl.concat(frames).drop_nulls().group_by(index).agg(pl.col("#side").unique())
        sides = sides.filter(~pl.col("#side").list.contains(0))
        absent[index] = sides[index]
        gone[index] = sides.filter(pl.col("#side").list.max() < 0)[index]
        to_come[index] = sides.filter(pl.col("#side").list.min() > 0)[index]
    return replace(dates, absent=absent, gone=gone, to_come=to_come)


def refuse_if_empty(evaluator: Evaluator, dates: KeptDates) -> None:
    """Dates that hold no data are a slip."""
    given = [
        source for name, source in evaluator.inputs.items() if name in evaluator.listing and source.height
    ]
    timed = [(source, index) for source in given for index in source.table.indexes if index in dates.times]
    if dates.datings or not timed or any(_has_rows(dates, *each) for each in timed):
        return
    source, index = timed[0]
    every = source.summary.members[index].sort()
    ends = " to ".join(evaluator.describe({index: each}) for each in (every[0], every[-1]))
    message = f"The data have no row in the dates {dates}. `{source.name}` runs from {ends}."
    raise DataError.of("no-rows", message, source.file, remedy="Correct --from or --to.")


def _has_rows(dates: KeptDates, source: Input, index: str) -> bool:
    return bool(source.summary.members[index].is_between(*dates.times[index]).any())


def cut_periods(evaluator: Evaluator, outputs: Sequence[str]) -> Iterator[Diagnostic]:
    """What must be said of the figures that do not cover just what their keys say."""
    if not (dates := evaluator.settings.dates):
        return
    versions, effects = evaluator.versions, dict[str, list[str]]()
    for name in (name for name in outputs if applies(evaluator, name)):
        indexes = versions.first_output(name)[0].indexes
        if name in dates.relative_outputs:
            message = (
                f"`{name}` rests on totals of the dates {dates} alone, so other dates give other figures."
            )
            yield Diagnostic("divided-period", message, severity="note")
        is_whole = name in dates.whole_outputs
        effect = f"`{name}` has no row for it" if is_whole else f"the totals in `{name}` cover only that part"
        if not (keys := finest(evaluator, indexes)) and not dates.dating_of(indexes):
            if is_whole:
                yield _takes_all(name)
                continue
            effect = f"`{name}` takes in whole whatever the data give for that period as one figure"
            keys = sorted(_summed_over(evaluator, name))
        for index in keys:
            effects.setdefault(index, []).append(effect)
    for index in sorted(index for index in effects if dates.cut.get(index)):
        present = evaluator.on_trial(run_members, index).unique().sort().to_frame(index)
        for key in present.filter(are_among(present, dates.cut)).iter_rows(named=True):
            message = f"The dates {dates} hold only a part of {evaluator.describe(key)}, so "
            remedy = "For the whole of it, " + _whole_of(evaluator, index, key[index], dates)
            yield Diagnostic(
                "divided-period", f"{message}{listed(effects[index])}.", (), remedy, severity="warning"
            )


def _summed_over(evaluator: Evaluator, name: str) -> frozenset[str]:
    versions = evaluator.versions
    outputs = ((period, versions.output_in(period, name)) for period in range(len(versions.programs)))
    parts = ((part, period) for period, output in outputs if output for part in output.parts)
    return frozenset(index for part in parts for node in versions.reached(*part) for index in node.over)


def _takes_all(name: str) -> Diagnostic:
    message = f"`{name}` covers all the data, and not only the dates, since dated figures rest on its totals."
    remedy = "To total the dates alone, give only their rows."
    return Diagnostic("divided-period", message, remedy=remedy, severity="warning")


def _whole_of(evaluator: Evaluator, index: str, member: int, dates: KeptDates) -> str:
    first, last = (days[0] for days in first_and_last_days(evaluator, index, pl.Series([member])))
    options = [f"--from {as_date(first)}"] * (first < dates.days[0])
    options += [f"--to {as_date(last)}"] * (last > dates.days[1])
    return f"use {' '.join(options) or 'wider dates'}."

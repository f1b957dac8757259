"""Which law governs what. No other module chooses a period; docs/versions.md gives the rules."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any

import polars as pl

from batas.columns.column import Column
from batas.columns.days import days_of
from batas.columns.rows import Rows
from batas.diagnostics import Diagnostic
from batas.language.source import Span, Text
from batas.language.times import day_count
from batas.language.tree import Node
from batas.language.types import NUMBER, STEPPED, WHOLES, Kind
from batas.operations.context import Basis, Context
from batas.rulebook.history import History
from batas.rulebook.model import Calculation, Check, Output, Program, Rule
from batas.rulebook.shapes import Table

_LONG_AGO, _FAR_AHEAD = -(2**40), 2**40


@dataclass(frozen=True)
class Dating:
    """The formula that dates a row. It is read as first written, so that no amendment moves a row."""

    formula: Node
    basis: Basis
    # Other indexes of the row that have as good a claim to date it.
    passed_over: tuple["Dating", ...] = ()
    # Where it decides rows: the period whose tables their user has, and sees at any date.
    seen_from: int = 0


@dataclass(frozen=True)
class Share:
    """The rows under one law. `period` is None where no law is in force; `positions` is None for all rows."""

    period: int | None
    positions: pl.Series | None = None
    first_day: int = 0
    last_day: int = 0


@dataclass(frozen=True)
class Governed:
    """Some rows of a rule, with the version that applies to them, if any does."""

    share: Share
    rule: Rule | None
    basis: Basis
    # Whether they come before the rule's first version.
    is_early: bool = False

    @property
    def is_in_force(self) -> bool:
        return self.rule is not None and not self.is_early


@dataclass(frozen=True)
class CheckVersions:
    """Those versions of a check that have the same rows, dates and severity, by period."""

    name: str
    indexes: frozenset[str]
    dating: Dating | None
    by_period: Mapping[int, Check]


class Versions:
    """A regulation's history as one calculation sees it. A period is named by its position there."""

    def __init__(self, history: History, calculation: str = "", as_of: date | None = None) -> None:
        self.history, self.calculation, self.as_of = history, calculation, as_of
        self.programs = [period.program for period in history.periods]
        # Every index, table, reading and output of any period.
        self.declared = history.latest
        self.fixed = None if as_of is None else history.periods.index(history.on(as_of))
        found = self.declared.calculations.get(calculation)
        self.using = found.using if found else {}
        self.first_period = self.first(lambda program: calculation in program.calculations) if found else 0
        self._rules: dict[str, tuple[Rule, int, Dating | None]] = {}

    def first(self, has: Callable[[Program], object]) -> int:
        return next(period for period, program in enumerate(self.programs) if has(program))

    def start(self, period: int) -> date:
        return self.history.periods[period].start

    def calculation_in(self, period: int) -> Calculation | None:
        return self.programs[period].calculations.get(self.calculation)

    def output_in(self, period: int | None, name: str) -> Output | None:
        calculation = None if period is None else self.calculation_in(period)
        return calculation.outputs.get(name) if calculation else None

    def first_output(self, name: str) -> tuple[Output, int]:
        return next(
            (found, period) for period in range(len(self.programs)) if (found := self.output_in(period, name))
        )

    def tables_in(self, period: int) -> Mapping[str, Table]:
        """The calculation's inputs. Before it began, its sums can still take in rows of its first ones."""
        period = max(period, self.first_period)
        # Once it is set aside its rows must still be seen, to be refused.
        calculation = self.calculation_in(period) or self.declared.calculations.get(self.calculation)
        return {table.name: table for table in calculation.inputs.values()} if calculation else {}

    def lasting_defaults(self, table: Table) -> dict[str, object]:
        """Of the columns that have the same one under every law."""
        found: dict[str, set[object]] = {}
        for program in self.programs:
            for column in program.tables[table.name].columns if table.name in program.tables else ():
                default = program.defaults.get((table.name, column.name))
                found.setdefault(column.name, set()).add(default and default.value)
        return {name: each.pop() for name, each in found.items() if len(each) == 1 and None not in each}

    def table_start(self, name: str) -> date | None:
        """The day before which nothing is asked of an input that an amendment added."""
        first = next(period for period in range(len(self.programs)) if name in self.tables_in(period))
        return self.start(first) if first and self.fixed is None else None

    def reached(self, node: Node, period: int) -> Iterator[Node]:
        return self.programs[period].reached((node,), self.using)

    def is_within_reach(self, node: Node, period: int) -> bool:
        """Whether this calculation has every table that a formula uses."""
        tables = self.tables_in(period)
        return all(used.table in tables for used in self.reached(node, period) if used.table)

    def standing_on(self, day: date) -> int:
        """The period that holds a day, or else the nearest one before it, or else the calculation's first."""
        begun = sum(period.start <= day for period in self.history.periods)
        return max(begun - 1, self.first_period)

    def input_periods(self) -> list[int]:
        """The last period of each stretch in which input files are read in one way."""
        ways = [
            (self.tables_in(period), program.layouts, program.units, program.utc_offset_minutes)
            for period, program in enumerate(self.programs)
        ]
        return [
            at for at in range(self.first_period, len(ways)) if ways[at : at + 1] != ways[at + 1 : at + 2]
        ]

    # What dates a row

    def dating_of_rows(self, indexes: Iterable[str]) -> Dating | None:
        """By the calculation's `dated`, or else the finest index of time, or else an index with `dated`."""
        present, calculation = sorted(indexes), self.calculation_in(self.first_period)
        if calculation and calculation.dated and calculation.dated.indexes <= set(present):
            return _as_written(calculation.dated, self.first_period)
        declared = self.declared.indexes
        times = [index for kind in STEPPED for index in present if declared[index].type.kind is kind]
        others = [index for index in present if index not in times and declared[declared[index].base].dated]
        if not times and not others:
            return None
        finest = [index for index in times if declared[index].type.kind is declared[times[0]].type.kind]
        chosen, *rivals = (*finest, *others)
        return replace(self.dating_of_index(chosen), passed_over=tuple(map(self.dating_of_index, rivals)))

    def as_declared(self, index: str) -> Basis:
        """On which an index's own formulas are read before any row has a date."""
        first = self.first(lambda program: index in program.indexes)
        return Basis(first if self.fixed is None else max(first, self.fixed))

    def dating_of_index(self, name: str) -> Dating:
        period = self.first(lambda program: name in program.indexes)
        indexes, span = self.programs[period].indexes, Span.whole(Text(name))
        index, own = indexes[name], frozenset([name])
        type = NUMBER if index.type.kind in WHOLES else index.type
        formula = index.dated or Node("index", span, value=name, type=type, indexes=own)
        if not index.dated and (of_base := indexes[index.base].dated):
            by = ((index.base, formula),)
            formula = Node("at", of_base.span, (of_base,), by=by, type=of_base.type, indexes=own)
        return _as_written(formula, period)

    def _dating(self, own: Node | None, period: int, indexes: Iterable[str]) -> Dating | None:
        return _as_written(own, period) if own else self.dating_of_rows(indexes)

    def dating_of_output(self, name: str) -> Dating:
        output, period = self.first_output(name)
        dating = self._dating(output.dated, period, output.indexes)
        assert dating, "the compiler refuses an output that nothing dates"
        return dating

    def dating_of_rule(self, node: Node) -> Dating | None:
        """None if it follows whatever uses it."""
        return self._rule(node)[2]

    def first_rule(self, node: Node) -> Rule:
        """The first version of the rule that a name stands for. All versions have its indexes and type."""
        return self._rule(node)[0]

    def _rule(self, node: Node) -> tuple[Rule, int, Dating | None]:
        if (name := self.using.get(node.value, node.value)) not in self._rules:
            period = self.first(lambda program: name in program.rules)
            rule = self.programs[period].rules[name]
            dating = None if rule.is_parameter else self._dating(rule.dated, period, rule.indexes)
            self._rules[name] = rule, period, dating
        return self._rules[name]

    def checks(self) -> Iterator[CheckVersions]:
        alike: dict[tuple[str, frozenset[str], Node | None, str], dict[int, Check]] = {}
        for period, program in enumerate(self.programs):
            for name, check in program.checks.items():
                if self.calculation in check.calculations:
                    key = (name, frozenset(check.indexes), check.dated, check.severity)
                    alike.setdefault(key, {})[period] = check
        for (name, indexes, dated, _), by_period in alike.items():
            yield CheckVersions(name, indexes, self._dating(dated, min(by_period), indexes), by_period)

    # Rows by period

    @cached_property
    def all_time(self) -> list[Share]:
        """The periods, and the stretches with no law around them."""
        if self.as_of:
            return [Share(self.fixed, None, day_count(self.as_of), day_count(self.as_of))]
        found, start = [], _LONG_AGO
        for position, period in enumerate(self.history.periods):
            first, last = day_count(period.start), day_count(period.end)
            found += [Share(None, None, start, first - 1), Share(position, None, first, last)]
            start = last + 1
        found.append(Share(None, None, start, _FAR_AHEAD))
        return [share for share in found if share.first_day <= share.last_day]

    def day_by_day(self, basis: Basis) -> list[tuple[int, int, Basis | None]]:
        """The first and last day of each law, for a formula that follows each day's own."""
        if self.as_of:
            return [(_LONG_AGO, _FAR_AHEAD, basis)]
        return [
            (
                each.first_day,
                each.last_day,
                None if each.period is None else replace(basis, period=each.period),
            )
            for each in self.all_time
        ]

    def days(self, context: Context, dating: Dating, rows: Rows) -> Column:
        found = context.evaluate(dating.formula, rows, dating.basis)
        return Column.derived(days_of(found.series, dating.formula.type.kind), found)

    def shares(self, context: Context, dating: Dating, rows: Rows) -> list[Share]:
        """Every row is in exactly one share, except that a row with no date is in none."""
        if self.as_of:
            return self.all_time
        if not rows.height:
            return []
        for rival in dating.passed_over:
            one, other = (self.periods_of(self.days(context, each, rows).series) for each in (dating, rival))
            if (one != other).any():
                context.note(_passed_over(dating, rival))
        if dating.formula.op == "index" and not (keys := rows.keys[dating.formula.value]).has_nulls():
            # Most often all the rows fall in one period, which their first and last show.
            ends = days_of(pl.Series([keys.min(), keys.max()]), dating.formula.type.kind)
            if len(found := self._split(ends)) == 1:
                return found
        return self._split(self.days(context, dating, rows).series)

    def periods_of(self, days: pl.Series) -> pl.Series:
        """The latest period begun by each day, or the first for an earlier day."""
        starts = pl.Series([day_count(period.start) for period in self.history.periods])
        return (
            starts.search_sorted(days, side="right").cast(pl.Int64).clip(1).zip_with(days.is_not_null(), days)
            - 1
        )

    def _split(self, days: pl.Series) -> list[Share]:
        ends: list[Any] = [days.min(), days.max()]
        found = []
        for stretch in self.all_time if ends[0] is not None else ():
            first, last = stretch.first_day, stretch.last_day
            if first <= ends[0] and ends[1] <= last and not days.has_nulls():
                return [Share(stretch.period, None, *ends)]
            if first <= ends[1] and ends[0] <= last and len(at := days.is_between(first, last).arg_true()):
                inside: Any = days.gather(at)
                found.append(Share(stretch.period, at, inside.min(), inside.max()))
        return found

    def governed(self, context: Context, node: Node, rows: Rows, basis: Basis) -> list[Governed]:
        """The versions of a rule that apply to some of its rows, for a user on this basis."""
        dating = self.dating_of_rule(node)
        return self.governing(node, self.shares(context, dating, rows) if dating else (), basis)

    def governing(self, node: Node, shares: Sequence[Share], basis: Basis) -> list[Governed]:
        """As `governed`, from the shares of the rule's dating, if it has one."""
        rule, first, dating = self._rule(node)
        found, start = [], day_count(self.start(first))
        for share in shares if dating else [Share(basis.period)]:
            if share.last_day < start if share.period is None else share.period < first:
                seen = rule if basis.looking_back and self.fixed is None else None
                found.append(Governed(share, seen, Basis(first, looking_back=True), is_early=True))
            elif share.period is None:
                found.append(Governed(share, None, basis))
            else:
                version = self.programs[share.period].rules.get(rule.name)
                found.append(Governed(share, version, Basis(share.period) if dating else basis))
        return found

    def as_used(self, node: Node, basis: Basis) -> Basis:
        """As little of a user's basis as can change a rule's values, so that its users share the work."""
        if not self.dating_of_rule(node):
            return basis
        rows = self.deciding_rows(node.indexes, basis)
        return replace(
            rows if isinstance(rows, Basis) else Basis(rows.seen_from), looking_back=basis.looking_back
        )

    # Which rows exist

    @cached_property
    def _row_laws(self) -> list[int]:
        """For each period, the first of the unbroken stretch in which one law decides which rows exist."""
        laws: list[int] = []
        before: object = None
        for period in range(len(self.programs)):
            laws.append(laws[-1] if (now := self._deciding_rows(period)) == before else period)
            before = now
        return laws

    def _deciding_rows(self, period: int) -> object:
        program = self.programs[period]
        stated: list[tuple[Hashable, Node]] = [*program.rows.items()]
        stated += ((name, source) for name, index in program.indexes.items() for source in index.sources)
        stated = [(owner, node) for owner, node in stated if self.is_within_reach(node, period)]
        used = [each for _, node in stated for each in self.reached(node, period)]
        names = {self.using.get(node.value, node.value) for node in used if node.op == "rule"}
        rules = {
            name: (rule.entry.origin.key, rule.parts) for name, rule in program.rules.items() if name in names
        }
        calendars = [program.calendars.get(node.type.dimension) for node in used]
        defaults = [program.defaults.get(node.value) for node in used if node.op == "column"]
        choices = [program.indexes.get(name, index).type for name, index in self.declared.indexes.items()]
        return stated, rules, calendars, defaults, self._naming_members(period), choices

    def _naming_members(self, period: int) -> dict[str, list[str]]:
        tables = self.tables_in(period).items()
        return {name: [field.name for field in table.fields if field.index] for name, table in tables}

    @cached_property
    def _table_laws(self) -> list[int]:
        """For each period, the first that has the same tables. They can only be added to."""
        tables = list(map(self._naming_members, range(len(self.programs))))
        return list(map(tables.index, tables))

    def row_law(self, period: int) -> Basis:
        return Basis(self._row_laws[period])

    @property
    def row_laws(self) -> list[Basis]:
        periods = range(len(self.programs)) if self.fixed is None else [self.fixed]
        return list(dict.fromkeys(map(self.row_law, periods)))

    def deciding_rows(self, indexes: frozenset[str], under: Basis | Dating) -> Basis | Dating:
        """The one law that says which rows these indexes have, or else what dates each row."""
        if self.fixed is not None or not self._row_laws[-1]:
            return self.row_law(self.fixed or 0)
        if isinstance(under, Basis) and under.as_written:
            return replace(self.row_law(under.period), as_written=True)
        if not (dating := self.dating_of_rows(indexes)):
            return under if isinstance(under, Dating) else self.row_law(under.period)
        seen_from = under.seen_from if isinstance(under, Dating) else self._table_laws[under.period]
        return replace(dating, seen_from=seen_from)

    def is_under(self, law: Basis, days: pl.Series) -> pl.Series:
        """Which days' rows one of the `row_laws` decides. The first also takes those with no date or law."""
        later = [each.period for each in self.row_laws if each.period > law.period]
        first = day_count(self.start(law.period)) if law.period else _LONG_AGO
        last = day_count(self.start(later[0])) - 1 if later else _FAR_AHEAD
        return days.fill_null(_LONG_AGO).is_between(first, last)


def _as_written(formula: Node, period: int) -> Dating:
    return Dating(formula, Basis(period, as_written=True))


def _passed_over(dating: Dating, rival: Dating) -> Diagnostic:
    message = f"Some rows follow the law of `{dating.formula}`, though `{rival.formula}` falls under another."
    remedy = "Give those rules and outputs a `dated:` of their own, to say which is meant."
    return Diagnostic("two-dates", message, remedy=remedy, severity="warning")


def merged(parts: Sequence[tuple[pl.Series | None, Column]], height: int, kind: Kind) -> Column:
    """The columns of some shares, each with its positions, as one. A row in no share is unknown."""
    placed = [(positions, column) for positions, column in parts if positions is not None]
    if not placed:
        return parts[0][1] if parts else Column.constant(None, kind)
    positions = pl.concat([at.alias("") for at, _ in placed])
    order = positions.clear(height).scatter(positions, pl.int_range(len(positions), eager=True))
    return Column.concat([column.full(len(at)) for at, column in placed]).gather(order)

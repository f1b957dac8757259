"""Which rows exist for a set of indexes.

All rules with the same indexes have the same rows. They come from the input tables and `rows`
declarations that have the most of those indexes, joined; any index left over is taken in full.
Where an amendment changes any of that, `versions.py` says whose law decides each row.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce
from math import prod
from typing import TYPE_CHECKING

import polars as pl

from batas.columns.column import dtype_of
from batas.columns.room import check_room
from batas.columns.rows import Rows, as_key
from batas.diagnostics import Diagnostic, Error, listed
from batas.engine.dated_choices import follows_its_user, rows_under
from batas.engine.faults import Faulted, raise_faults
from batas.engine.limiting.kept_dates import kept_by_key, kept_unmatched, kept_values
from batas.engine.versions import Dating, merged
from batas.language.tree import Node
from batas.language.types import Kind
from batas.operations import operation_of
from batas.operations.context import Basis
from batas.operations.proration import Proration
from batas.rulebook.shapes import Table

if TYPE_CHECKING:
    from batas.engine.evaluator import Evaluator
    from batas.engine.inputs import Input


def crossed(frames: Sequence[pl.DataFrame]) -> pl.DataFrame:
    sizes = (f"{frame.height:,} of {listed(frame.columns)}" for frame in frames)
    check_room(prod(frame.height for frame in frames), " by ".join(sizes))
    return reduce(
        lambda left, right: left.join(right, how="cross", maintain_order="left_right"),
        frames,
        pl.DataFrame(height=1),
    )


def seen_members(evaluator: "Evaluator", name: str, law: Basis | None = None) -> pl.Series:
    """The members that the inputs name, or else the declared choices. With no law, every input counts."""
    index = evaluator.versions.declared.indexes[name]
    none = pl.Series(name, [], dtype=dtype_of(index.type.kind))
    tables = _listing(evaluator, len(evaluator.versions.programs) - 1 if law is None else law.period)
    named = [members for table in tables for members in evaluator.inputs[table.name].members(name, table)]
    seen = pl.concat([none, *named]).unique().sort()
    if law and (then := evaluator.versions.programs[law.period].indexes.get(name, index)).type != index.type:
        index, seen = then, seen.filter(seen.is_in(then.type.choices))
    return seen if len(seen) or index.sources else pl.Series(name, index.type.choices, dtype=none.dtype)


def _listing(evaluator: "Evaluator", period: int) -> list[Table]:
    return [
        table for name, table in evaluator.versions.tables_in(period).items() if name in evaluator.listing
    ]


def _conditions(evaluator: "Evaluator", period: int) -> dict[frozenset[str], Node]:
    stated = evaluator.versions.programs[period].rows.items()
    return {keys: where for keys, where in stated if evaluator.versions.is_within_reach(where, period)}


def _listed_keys(evaluator: "Evaluator", period: int, tables: int = 0) -> set[frozenset[str]]:
    given = (frozenset(table.indexes) for table in _listing(evaluator, max(period, tables)))
    return {keys for keys in (*given, *evaluator.once(_conditions, period)) if keys}


def _prorated_days(evaluator: "Evaluator", period: int | None) -> frozenset[str]:
    """The indexes of days that some proration goes through, in a period or in any."""
    programs = evaluator.versions.programs
    roots = {
        root for program in (programs if period is None else [programs[period]]) for root in program.roots()
    }
    nodes = (node for root in roots for node in root.walk())
    return frozenset(node.value for node in nodes if isinstance(operation_of(node), Proration) and node.value)


def _open_days(
    evaluator: "Evaluator", indexes: frozenset[str], period: int, law: int | None
) -> frozenset[str]:
    """Those of the indexes that are prorated and that nothing lists, so that a rule has every day of them."""
    days = frozenset(index for index in indexes if evaluator.kinds[index] is Kind.DATE)
    if not days or any(keys <= indexes and keys & days for keys in evaluator.once(_listed_keys, period)):
        return frozenset()
    return days & evaluator.once(_prorated_days, law)


def _are_in_a_list(evaluator: "Evaluator", indexes: frozenset[str], period: int) -> bool:
    return not indexes or any(keys <= indexes for keys in evaluator.once(_listed_keys, period))


def are_listed(evaluator: "Evaluator", indexes: frozenset[str], period: int) -> bool:
    """Whether a table or a `rows` entry has a say in their rows, which are otherwise all the members."""
    return _are_in_a_list(evaluator, indexes, period) and not _open_days(evaluator, indexes, period, None)


def has_any_key(evaluator: "Evaluator", formula: Node, indexes: frozenset[str], period: int) -> bool:
    """Whether nothing lists the rows of these indexes, and the formula needs none but its own."""
    ranging = filter(ranges_over_rows, evaluator.versions.reached(formula, period))
    if days := _open_days(evaluator, indexes, period, period):
        return not any(days & node.indexes for node in ranging)
    return not _are_in_a_list(evaluator, indexes, period) and not any(ranging)


def is_of_parameters(evaluator: "Evaluator", formula: Node) -> bool:
    first_rule = evaluator.versions.first_rule
    return not any(
        node.table or ranges_over_rows(node) or (node.op == "rule" and not first_rule(node).is_parameter)
        for node in formula.walk()
    )


def ranges_over_rows(node: Node) -> bool:
    """Whether its value depends on which other rows there are. A look-up's does not."""
    return operation_of(node).looks_across and node.op != "at"


def _members(evaluator: "Evaluator", name: str, law: Basis, tables: Basis) -> pl.Series:
    versions = evaluator.versions
    if base := versions.declared.indexes[name].same_as:
        return evaluator.once(_members, base, law, tables).alias(name)
    found, index = [seen_members(evaluator, name, tables)], versions.programs[law.period].indexes.get(name)
    for source in index.sources if index else ():
        if versions.is_within_reach(source, law.period):
            found += evaluator.scan(source.indexes, tables, [(source, law)], _values_of, source, law, name)
    every = pl.concat(found).drop_nulls().unique().sort()
    if name in evaluator.lengths and len(every):
        spacing = evaluator.lengths[name]
        ends = " to ".join(evaluator.describe({name: each}) for each in (every[0], every[-1]))
        places = (
            source.place({name: each})
            for each in (every[0], every[-1])
            for source in _giving(evaluator, name)
        )
        check_room(spacing.count(every[0], every[-1]), ends, places)
        return spacing.grid(every[0] - 1, every[-1]).alias(name)
    return every


def _giving(evaluator: "Evaluator", index: str) -> list["Input"]:
    inputs = evaluator.inputs.items()
    return [source for name, source in inputs if name in evaluator.listing and index in source.table.indexes]


def _values_of(evaluator: "Evaluator", rows: Rows, source: Node, law: Basis, name: str) -> pl.Series:
    # A row that has no such value adds no member; whatever needs that value reports it.
    return as_key(evaluator.evaluate(source, rows, law)).series.head(rows.height).unique().alias(name)


def members(evaluator: "Evaluator", name: str, laws: Sequence[Basis]) -> pl.Series:
    """Under any of these laws."""
    return pl.concat([evaluator.once(_members, name, law, law) for law in laws])


@dataclass(frozen=True)
class _Recipe:
    law: Basis
    narrows: bool = True
    # If given, the conditions are put only to the rows that it dates under the law. The others are kept.
    dating: Dating | None = None
    # A later period whose added tables count too: a sum there must not lose their earlier rows.
    seen_from: int = 0

    @property
    def tables(self) -> Basis:
        return Basis(self.seen_from) if self.seen_from > self.law.period else self.law


def rows_of(evaluator: "Evaluator", indexes: frozenset[str], deciding: Basis | Dating) -> Rows:
    if isinstance(deciding, Basis):
        return evaluator.once(_built, indexes, _Recipe(deciding))
    return evaluator.once(_each_by_its_date, indexes, deciding)


def are_being_decided(evaluator: "Evaluator", indexes: frozenset[str]) -> bool:
    return evaluator.is_pending(_built, indexes) or evaluator.is_pending(_each_by_its_date, indexes)


def _given_exactly(evaluator: "Evaluator", indexes: frozenset[str], period: int) -> list[str]:
    return [table.name for table in _listing(evaluator, period) if indexes and set(table.indexes) == indexes]


def is_same_under_all(evaluator: "Evaluator", indexes: frozenset[str]) -> bool:
    """Whether the same tables give these rows whatever the law."""
    versions = evaluator.versions
    first, *later = (_given_exactly(evaluator, indexes, at) for at in range(len(versions.programs)))
    is_fixed = not any(follows_its_user(versions, evaluator.shapes[name].table) for name in first)
    return bool(first) and is_fixed and all(each == first for each in later)


def _each_by_its_date(evaluator: "Evaluator", indexes: frozenset[str], dating: Dating) -> Rows:
    if is_same_under_all(evaluator, indexes):
        return evaluator.once(_built, indexes, _Recipe(Basis(0)))
    laws = sorted(evaluator.on_trial(_candidates, indexes, dating))
    if len(laws) == 1:
        return evaluator.once(_built, indexes, _Recipe(laws[0], seen_from=dating.seen_from))
    found = []
    for law in laws:
        rows = evaluator.once(_built, indexes, _Recipe(law, dating=dating, seen_from=dating.seen_from))
        found.append(rows.keys.filter(_is_under(evaluator, rows, law, dating)))
    return Rows(pl.concat([keys.select(sorted(indexes)) for keys in found]))


def _is_under(evaluator: "Evaluator", rows: Rows, law: Basis, dating: Dating) -> pl.Series:
    days = evaluator.versions.days(evaluator, dating, rows).full(rows.height)
    return evaluator.versions.is_under(law, days.series)


def _candidates(evaluator: "Evaluator", indexes: frozenset[str], dating: Dating) -> dict[Basis, Rows]:
    """The rows before any `rows` condition, under each law that some of them fall under."""
    versions, tried, reached = evaluator.versions, dict[Basis, Rows](), set[Basis]()
    for law in versions.row_laws:
        # A law that cannot even list its rows says so only if another's rows lead to it.
        tried[law] = Rows(pl.DataFrame())
        with suppress(Faulted, Error):
            recipe = _Recipe(law, narrows=False, seen_from=dating.seen_from)
            rows = evaluator.once(_built, indexes, recipe)
            days = versions.days(evaluator, dating, rows).series.head(rows.height).unique()
            reached.update(each for each in versions.row_laws if versions.is_under(each, days).any())
            tried[law] = rows
    return {law: tried[law] for law in reached or [versions.row_law(versions.first_period)]}


def possible_periods(evaluator: "Evaluator", indexes: frozenset[str], dating: Dating) -> list[int]:
    """Those that such rows could fall in, found without applying the law of any other."""
    return evaluator.on_trial(_possible_periods, indexes, dating)


def _possible_periods(evaluator: "Evaluator", indexes: frozenset[str], dating: Dating) -> list[int]:
    if evaluator.versions.as_of or is_same_under_all(evaluator, indexes):
        return evaluator.reach(indexes, dating).periods
    candidates = evaluator.once(_candidates, indexes, dating).values()
    shares = (share for rows in candidates for share in evaluator.versions.shares(evaluator, dating, rows))
    return sorted({share.period for share in shares if share.period is not None})


def _built(evaluator: "Evaluator", indexes: frozenset[str], recipe: _Recipe) -> Rows:
    period, tables = recipe.law.period, recipe.tables.period
    if exact := [
        rows_under(evaluator.versions, evaluator.shapes[table].table, evaluator.block(table).rows, period)
        for table in _given_exactly(evaluator, indexes, tables)
    ]:
        return (
            exact[0]
            if len(exact) == 1
            else Rows(pl.concat([each.keys for each in exact]).unique(maintain_order=True))
        )
    smaller = {keys for keys in evaluator.once(_listed_keys, period, tables) if keys < indexes}
    largest = sorted((keys for keys in smaller if not any(keys < other for other in smaller)), key=sorted)
    frames = [evaluator.once(_built, keys, recipe).keys for keys in largest]
    joined = [reduce(lambda left, right: _joined(evaluator, left, right), frames)] if frames else []
    rest = [
        evaluator.once(_members, index, recipe.law, recipe.tables)
        for index in sorted(indexes.difference(*largest))
    ]
    rows = Rows(crossed([*joined, *(each.to_frame() for each in rest)]))
    where = evaluator.once(_conditions, period).get(indexes)
    return _narrowed(evaluator, rows, where, recipe) if where and recipe.narrows else rows


def _joined(evaluator: "Evaluator", left: pl.DataFrame, right: pl.DataFrame) -> pl.DataFrame:
    if not (shared := sorted(set(left.columns) & set(right.columns))):
        return crossed([left, right])
    for one, other in ((left, right), (right, left)):
        alone = one.select(shared).unique().join(other, on=shared, how="anti").sort(shared)
        alone = evaluator.extent.own(Rows(alone)).keys
        if (alone := kept_unmatched(evaluator, alone, frozenset([*left.columns, *right.columns]))).height:
            names = "; ".join(evaluator.describe(key) for key in alone.head(3).iter_rows(named=True))
            message = (
                f"{evaluator.name_of(one.columns).capitalize()} has rows for "
                f"{names}{'; and more' * (alone.height > 3)}, "
                f"but {evaluator.name_of(other.columns)} has none. "
                "Results that need both have no row for these."
            )
            evaluator.note(Diagnostic("unmatched-rows", message, severity="warning"))
    if len(shared) < min(left.width, right.width):
        counts = left.group_by(shared).len("#left").join(right.group_by(shared).len("#right"), on=shared)
        what = " by ".join(evaluator.name_of(each.columns) for each in (left, right))
        check_room(int((counts["#left"].cast(pl.Int128) * counts["#right"]).sum()), what)
    return left.join(right, on=shared, maintain_order="left_right")


def _narrowed(evaluator: "Evaluator", rows: Rows, where: Node, recipe: _Recipe) -> Rows:
    positions, dating = None, recipe.dating
    if dating and dating.formula.indexes <= set(rows.keys.columns):
        positions = _is_under(evaluator, rows, recipe.law, dating).arg_true()
    judged = rows.take(positions)
    exists = kept_values(evaluator, where, judged, recipe.law)
    # Outside the run's dates, a row that cannot be judged stays, and has the same fault in its values.
    if exists.faults is not None:
        inside = kept_by_key(evaluator, judged)
        raise_faults(where, inside, recipe.law, exists.full(judged.height).gather(inside.locate(judged)))
    evaluator.findings.periods.add(recipe.law.period)
    kept = merged([(positions, exists)], rows.height, Kind.BOOLEAN).full(rows.height).series.fill_null(True)
    return Rows(rows.take(kept.arg_true()).keys)

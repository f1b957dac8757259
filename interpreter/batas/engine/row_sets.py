"""Which rows exist for a set of indexes.

All rules with the same indexes have the same rows. They come from the input tables and `rows`
declarations that have the most of those indexes, joined; any index left over is taken in full.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from math import prod
from typing import TYPE_CHECKING

import polars as pl

from batas.columns.column import dtype_of
from batas.columns.integers import filled
from batas.columns.rows import MOST_ROWS, Rows, as_key
from batas.diagnostics import DataError, Diagnostic, listed
from batas.engine.steps import raise_faults
from batas.language.tree import Node
from batas.language.types import Kind

if TYPE_CHECKING:
    from batas.engine.evaluator import Evaluator


def limited(count: int, what: str) -> None:
    if count > MOST_ROWS:
        message = f"There would be {count:,} rows for {what}; the limit is {MOST_ROWS:,}."
        raise DataError.of("limit", message, remedy="Look for a mistyped date or name, or split the run.")


def crossed(frames: Sequence[pl.DataFrame]) -> pl.DataFrame:
    limited(
        prod(frame.height for frame in frames), listed(name for frame in frames for name in frame.columns)
    )
    return reduce(
        lambda left, right: left.join(right, how="cross", maintain_order="left_right"),
        frames,
        pl.DataFrame(height=1),
    )


def seen_members(evaluator: "Evaluator", name: str) -> pl.Series:
    """The members that the inputs name, or else the declared choices."""
    index = evaluator.program.indexes[name]
    sources = [source for source in evaluator.inputs.values() if source.table.rows != "extra"]
    none = pl.Series(name, [], dtype=dtype_of(index.type.kind))
    seen = (
        pl.concat([none, *(members for source in sources for members in source.members(name))])
        .unique()
        .sort()
    )
    return seen if len(seen) or index.sources else pl.Series(name, index.type.choices, dtype=none.dtype)


def members(evaluator: "Evaluator", name: str) -> pl.Series:
    if base := evaluator.program.indexes[name].same_as:
        return evaluator.once(frozenset(), members, base).alias(name)
    found = [seen_members(evaluator, name)]
    for period in evaluator.periods_in_play():
        index = evaluator.programs[period].indexes.get(name)
        for source in filter(evaluator.is_within_reach, index.sources if index else ()):
            found += evaluator.scan(source.indexes, _values_of, source, period, name)
    every = pl.concat(found).drop_nulls().unique().sort()
    if name in evaluator.lengths and len(every):
        length = evaluator.lengths[name]
        limited((every[-1] - every[0]) // length, name)
        return pl.int_range(every[0], every[-1] + length, length, eager=True).alias(name)
    return every


def unused_rows(evaluator: "Evaluator") -> Iterator[Diagnostic]:
    """Rows of a look-up table that match nothing: a typing slip, or another month's file."""
    for source in evaluator.inputs.values():
        for key in source.table.keys if source.parts and source.table.rows == "extra" else ():
            is_name = key.kind is Kind.TEXT and not key.choices
            if evaluator.program.indexes[key.name].same_as or not (is_name or key.kind is Kind.INTERVAL):
                continue
            known, (named,) = evaluator.once(frozenset(), members, key.name), source.members(key.name)
            unused = named.filter(~named.is_in(known.implode())).sort()
            if len(known) and len(unused) and (is_name or len(unused) == len(named)):
                message = f"No row of `{source.name}` falls in the intervals of this run."
                if is_name:
                    message = (
                        f"`{source.name}` has rows for {key.header} {listed(unused)}, "
                        "which no other table names."
                    )
                remedy = "They are not used. If they should be, correct them."
                yield Diagnostic("unused-rows", message, remedy=remedy, severity="warning")


def _values_of(evaluator: "Evaluator", rows: Rows, source: Node, period: int, name: str) -> pl.Series:
    # A row that has no such value adds no member; whatever needs that value reports it.
    return as_key(evaluator.evaluate(source, rows, period)).series.head(rows.height).unique().alias(name)


def space(evaluator: "Evaluator", indexes: frozenset[str]) -> Rows:
    tables = [source for source in evaluator.inputs.values() if source.parts and source.table.rows != "extra"]
    exact = [
        evaluator.block(source.table.name).rows for source in tables if set(source.table.indexes) == indexes
    ]
    if exact and indexes:
        return (
            exact[0]
            if len(exact) == 1
            else Rows(pl.concat([rows.keys for rows in exact]).unique(maintain_order=True))
        )
    declared = [keys for keys, where in evaluator.program.rows.items() if evaluator.is_within_reach(where)]
    given = [frozenset(source.table.indexes) for source in tables]
    smaller = {keys for keys in (*given, *declared) if keys and keys < indexes}
    largest = sorted((keys for keys in smaller if not any(keys < other for other in smaller)), key=sorted)
    frames = [evaluator.space(keys).keys for keys in largest]
    joined = [reduce(lambda left, right: _joined(evaluator, left, right), frames)] if frames else []
    rest = [evaluator.once(frozenset(), members, index) for index in sorted(indexes.difference(*largest))]
    rows = Rows(crossed([*joined, *(each.to_frame() for each in rest)]))
    return _narrowed(evaluator, rows, indexes) if indexes in declared else rows


def _joined(evaluator: "Evaluator", left: pl.DataFrame, right: pl.DataFrame) -> pl.DataFrame:
    if not (shared := sorted(set(left.columns) & set(right.columns))):
        return crossed([left, right])
    for one, other in ((left, right), (right, left)):
        alone = one.select(shared).unique().join(other, on=shared, how="anti").sort(shared)
        if alone.height:
            names = "; ".join(evaluator.describe(key) for key in alone.head(3).iter_rows(named=True))
            message = (
                f"{evaluator.name_of(one.columns).capitalize()} has rows for "
                f"{names}{'; and more' * (alone.height > 3)}, "
                f"but {evaluator.name_of(other.columns)} has none. "
                "Results that need both have no row for these."
            )
            evaluator.record.note(Diagnostic("unmatched-rows", message, severity="warning"))
    return left.join(right, on=shared, maintain_order="left_right")


def _narrowed(evaluator: "Evaluator", rows: Rows, indexes: frozenset[str]) -> Rows:
    kept = filled(False, rows.height, pl.Boolean)
    periods = [period for period in evaluator.periods_in_play() if indexes in evaluator.programs[period].rows]
    for period in periods or [len(evaluator.programs) - 1]:
        where = evaluator.programs[period].rows[indexes]
        exists = evaluator.evaluate(where, rows, period)
        raise_faults(where, rows, period, exists)
        kept |= exists.series.fill_null(True)
    return Rows(rows.keys.filter(kept))

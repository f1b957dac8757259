"""Operations with `over`, which gather many rows into one.

Most are reduced a piece at a time, and the pieces' groups are then reduced again in the same way.
"""

import operator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import polars as pl

from batas.columns.column import Column, NoValue, Values, compare, flagged, repeated, worst
from batas.columns.exact import Exact
from batas.columns.groups import Reduction, reduce
from batas.columns.integers import choose_series, filled
from batas.columns.keys import positions_in
from batas.columns.rows import Rows, as_key, select
from batas.diagnostics import DataError
from batas.engine import row_sets
from batas.language.times import HOUR
from batas.language.tree import Node
from batas.language.types import Kind
from batas.operations.arithmetic import extreme
from batas.operations.registry import operation

if TYPE_CHECKING:
    from batas.engine.evaluator import Evaluator

_REDUCTIONS: dict[str, tuple[Reduction, ...]] = {
    "sum": ("sum",),
    "spread": ("sum",),
    "count": ("sum",),
    "average": ("sum", "sum"),
    "min": ("min",),
    "max": ("max",),
    "all": ("min",),
    "any": ("max",),
    "only": ("min", "max"),
    "quantile": (),
}
# What these give where there is no row at all. The others are then missing: no data is not zero.
_OF_NOTHING = {"count": 0, "any": False, "all": True}
LENGTH = "#length"


@dataclass(frozen=True)
class Terms:
    """What each inner row brings to its group."""

    keys: pl.DataFrame
    # Null in the rows that `where` leaves out.
    values: Values
    reasons: pl.Series | None
    # None if `where` takes every row.
    taken: pl.Series | None


@dataclass(frozen=True)
class Groups:
    keys: pl.DataFrame
    values: list[Values]
    reasons: pl.Series | None
    taken: pl.Series | None

    @property
    def height(self) -> int:
        return self.keys.height


@dataclass(frozen=True)
class Gathered:
    rows: Rows
    column: Column
    # Rows whose group is not known cast doubt on every group they might belong to.
    stray_rows: Rows
    stray_reasons: pl.Series


def terms(evaluator: "Evaluator", rows: Rows, node: Node, period: int) -> Terms:
    operand = (
        evaluator.evaluate(node.args[0], rows, period) if node.args else Column.constant(True, Kind.BOOLEAN)
    )
    labels = {index: as_key(evaluator.evaluate(key, rows, period)) for index, key in node.by}
    if node.op == "spread":
        hours = evaluator.evaluate(node.args[1], rows, period)
        labels[LENGTH] = as_key(Column(hours.exact.times(HOUR), hours.faults))
    keys = select(rows.keys, node.inner - set(node.over))
    keys = keys.with_columns(
        repeated(label.series, rows.height).alias(index) for index, label in labels.items()
    )
    reasons, taken = worst(operand.reasons(), *(label.reasons() for label in labels.values())), None
    if node.where:
        condition = evaluator.evaluate(node.where, rows, period)
        taken = repeated(condition.series.fill_null(False), rows.height)
        operand = Column(
            operand.choose(
                taken, Column.constant(None, node.args[0].type.kind if node.args else Kind.BOOLEAN)
            ).values
        )
        reasons = worst(
            None if reasons is None else choose_series(taken, reasons, reasons.clear(1)), condition.reasons()
        )
    reasons = None if reasons is None else repeated(reasons, rows.height)
    return Terms(keys, repeated(operand.values, rows.height), reasons, taken)


def _reduced(node: Node, groups: Groups) -> Groups:
    extras: list[tuple[Reduction, Values]] = [
        ("max", flags) for flags in (groups.reasons, groups.taken) if flags is not None
    ]
    keys, found = reduce(groups.keys, [*zip(_REDUCTIONS[node.op], groups.values, strict=True), *extras])
    taken: Any = None if groups.taken is None else found.pop()
    reasons: Any = None if groups.reasons is None else found.pop()
    return Groups(keys, found, reasons, taken)


def _of_piece(evaluator: "Evaluator", rows: Rows, node: Node, period: int) -> Groups:
    found = terms(evaluator, rows, node, period)
    values = [found.values] * len(_REDUCTIONS[node.op])
    if node.op == "count":
        values = [Exact.whole(Column(found.values).series.cast(pl.Int64))]
    elif node.op == "average":
        values[1] = Exact.whole((~found.values.is_null()).cast(pl.Int64))
    return _reduced(node, Groups(found.keys, values, found.reasons, found.taken))


def _merged(node: Node, parts: list[Groups]) -> Groups:
    if len(parts) == 1:
        return parts[0]
    keys = (
        pl.concat([part.keys for part in parts])
        if parts[0].keys.columns
        else pl.DataFrame(height=sum(part.height for part in parts))
    )
    values = [
        Column.concat([Column(each) for each in column]).values
        for column in zip(*(part.values for part in parts), strict=True)
    ]
    reasons = [
        pl.Series(dtype=pl.Int8).clear(part.height) if part.reasons is None else part.reasons.alias("")
        for part in parts
    ]
    taken = pl.concat([part.taken for part in parts if part.taken is not None]) if node.where else None
    return _reduced(
        node,
        Groups(
            keys,
            values,
            pl.concat(reasons) if any(part.reasons is not None for part in parts) else None,
            taken,
        ),
    )


def _all_groups(evaluator: "Evaluator", node: Node, period: int) -> Groups:
    parts: list[Groups] = []
    for part in evaluator.scan(node.inner, _of_piece, node, period):
        parts.append(part)
        # Merging as they come keeps memory near the size of the answer.
        if sum(later.height for later in parts[1:]) > max(parts[0].height, 2_000_000):
            parts = [_merged(node, parts)]
    return _merged(node, parts)


def _spread_out(evaluator: "Evaluator", node: Node, groups: Groups) -> Groups:
    """Each long interval's total, in equal parts over the short intervals within it."""
    time, step = node.value, evaluator.lengths[node.args[2].value]
    lengths = groups.keys[LENGTH]
    counts = (lengths // step).fill_null(1).clip(1)
    reasons = worst(
        groups.reasons, flagged(lengths % step != 0, NoValue.FAILED) if (lengths % step != 0).any() else None
    )
    slots = (
        groups.keys.with_row_index("#at")
        .with_columns(pl.int_ranges(0, counts).alias("#back"))
        .explode("#back")
    )
    at = slots["#at"]
    keys = slots.with_columns(pl.col(time) - pl.col("#back") * step).drop("#at", "#back", LENGTH)
    parts = (Column(groups.values[0]).exact / Exact.whole(counts)).simplified().gather(at)
    taken = None if groups.taken is None else groups.taken.gather(at)
    return _reduced(node, Groups(keys, [parts], None if reasons is None else reasons.gather(at), taken))


def _finished(node: Node, groups: Groups) -> Column:
    first = Column(groups.values[0])
    if node.op in ("any", "all"):
        settled = first.series.eq_missing(node.op == "any")
        return Column(first.series.fill_null(node.op == "all")).blanked(
            None
            if groups.reasons is None
            else choose_series(settled, groups.reasons.clear(1), groups.reasons)
        )
    if node.op == "average":
        first = Column(first.exact / Column(groups.values[1]).exact)
    empty = (
        first.values.is_null()
        if groups.reasons is None
        else first.values.is_null() & groups.reasons.is_null()
    )
    if node.op == "only":
        first = first.failing(compare(operator.ne, *groups.values))
    return first.failing(empty, NoValue.MISSING).blanked(groups.reasons)


def _quantiles(evaluator: "Evaluator", node: Node, period: int) -> Groups:
    """As a spreadsheet's PERCENTILE.INC: on the straight line between the two nearest ranks."""
    found = terms(evaluator, evaluator.space(node.inner), node, period)
    share, values = evaluator.evaluate(node.args[1], Rows.keyless(1), period), Column(found.values).exact
    groups = _reduced(
        node, Groups(found.keys.with_columns(pl.lit(0).alias("#all")), [], found.reasons, found.taken)
    )
    frame = found.keys.with_columns(pl.lit(0).alias("#all"), values.order().alias("#value")).with_row_index(
        "#at"
    )
    ranked = frame.drop_nulls("#value").sort("#value").group_by(groups.keys.columns).agg("#at")
    members = groups.keys.join(
        ranked, on=groups.keys.columns, how="left", nulls_equal=True, maintain_order="left"
    )["#at"]
    odd = ~(
        share.exact.compare(operator.ge, Exact.constant(0))
        & share.exact.compare(operator.le, Exact.constant(1))
    )
    share = share.failing(odd)
    rank = Exact.whole(members.list.len().cast(pl.Int64) - 1) * share.exact
    low, high = (
        values.gather(members.list.get(Exact(rank.rounded(mode)).as_whole())) for mode in ("floor", "ceiling")
    )
    reasons = worst(groups.reasons, share.reasons())
    between = low + (high - low) * (rank - Exact(rank.rounded("floor")))
    keys = select(groups.keys, found.keys.columns)
    return Groups(
        keys, [between], None if reasons is None else repeated(reasons, groups.height), groups.taken
    )


def _gather(evaluator: "Evaluator", node: Node, period: int) -> Gathered:
    groups = (
        _quantiles(evaluator, node, period) if node.op == "quantile" else _all_groups(evaluator, node, period)
    )
    groups = _spread_out(evaluator, node, groups) if node.op == "spread" else groups
    kept = select(groups.keys, node.inner - set(node.over))
    stray = filled(False, groups.height, pl.Boolean)
    for index, _ in node.by:
        stray |= groups.keys[index].is_null()
    reasons = pl.Series(dtype=pl.Int8).clear(groups.height) if groups.reasons is None else groups.reasons
    strays = kept.filter(stray) if kept.columns else pl.DataFrame(height=int(stray.sum()))
    stray_keys, (stray_reasons,) = reduce(strays, [("max", reasons.filter(stray))])
    if node.op in ("sum", "spread"):
        _check_placed(evaluator, node, groups.keys, ~stray if groups.taken is None else ~stray & groups.taken)
    return Gathered(
        Rows(groups.keys), _finished(node, groups), Rows(stray_keys), Column(stray_reasons).series
    )


def _check_placed(evaluator: "Evaluator", node: Node, keys: pl.DataFrame, counts: pl.Series) -> None:
    """A total that no row can look up would vanish without a word."""
    if not node.indexes or evaluator.is_pending(row_sets.space, node.indexes):
        return
    lost = keys.filter(counts & positions_in(keys, evaluator.space(node.indexes).keys).is_null())
    if lost.height:
        key = lost.sort(lost.columns).row(0, named=True)
        message = (
            f"{evaluator.name_of(node.inner).capitalize()} has amounts for {evaluator.describe(key)}, "
            f"but {evaluator.name_of(node.indexes)} has no such row, so they would be lost."
        )
        sources = [
            source
            for source in evaluator.inputs.values()
            if set(source.table.indexes) == node.inner and not node.by
        ]
        places = (*(source.place(key) for source in sources), node.span.place)
        raise DataError.of("unmatched-rows", message, *places, remedy="Add that row, or remove the amounts.")


@operation(*_REDUCTIONS)
def _aggregate(evaluator: "Evaluator", node: Node, rows: Rows, period: int) -> Column:
    if not node.over:
        return extreme(node, *(evaluator.evaluate(arg, rows, period) for arg in node.args))
    evaluator.needs_all_rows(node.indexes)
    gathered = evaluator.once(node.indexes, _gather, node, period)
    positions = positions_in(rows.keys, gathered.rows.keys)
    found, reasons = gathered.column.gather(positions), None
    if gathered.stray_rows.height:
        reasons = gathered.stray_reasons.gather(positions_in(rows.keys, gathered.stray_rows.keys))
    if node.op in _OF_NOTHING:
        found = found.choose(positions.is_not_null(), Column.constant(_OF_NOTHING[node.op], node.type.kind))
    else:
        found = found.failing(
            positions.is_null() if reasons is None else positions.is_null() & reasons.is_null(),
            NoValue.MISSING,
        )
    return found.blanked(reasons)


@operation("rank")
def _rank(evaluator: "Evaluator", node: Node, rows: Rows, period: int) -> Column:
    evaluator.needs_all_rows(node.inner)
    positions = rows.locate(evaluator.space(node.inner))
    found = evaluator.once(node.inner, _ranks, node, period).gather(positions)
    return found if positions is None else found.failing(positions.is_null(), NoValue.MISSING)


def _ranks(evaluator: "Evaluator", node: Node, period: int) -> Column:
    """The largest is 1. Of equals, the one whose key sorts first comes first."""
    rows = evaluator.space(node.inner)
    found, group = terms(evaluator, rows, node, period), [*sorted(node.inner - set(node.over)), "#all"]
    order = found.values.order() if isinstance(found.values, Exact) else found.values
    reasons = pl.lit(None, pl.Int8) if found.reasons is None else pl.lit(found.reasons)
    frame = rows.keys.with_columns(
        order.alias("#value"), reasons.alias("#reason"), pl.lit(0).alias("#all")
    ).with_row_index("#at")
    ranked = (
        frame.sort("#value", *node.over, descending=[True] + [False] * len(node.over), nulls_last=True)
        .with_columns(
            pl.int_range(1, pl.len() + 1).over(group).alias("#rank"), pl.col("#reason").max().over(group)
        )
        .sort("#at")
    )
    left_out = ranked["#value"].is_null() & ranked["#reason"].is_null()
    return Column(Exact.whole(ranked["#rank"])).failing(left_out, NoValue.MISSING).blanked(ranked["#reason"])

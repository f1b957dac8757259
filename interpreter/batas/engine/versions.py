"""Which period's law governs each row."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import polars as pl

from batas.columns.column import Column
from batas.columns.days import days_of
from batas.columns.rows import Rows
from batas.language.source import Span, Text
from batas.language.times import day_count
from batas.language.tree import Node
from batas.language.types import STEPPED, Kind
from batas.rulebook.model import Program

if TYPE_CHECKING:
    from batas.engine.evaluator import Evaluator


@dataclass(frozen=True)
class Dating:
    """The formula that dates a row. It is read as first written, so that no amendment moves a row."""

    formula: Node
    period: int


@dataclass(frozen=True)
class Share:
    """The rows under one law. `period` is None where no law is in force; `positions` is None for all rows."""

    period: int | None
    positions: pl.Series | None
    first_day: int = 0
    last_day: int = 0


def dating_of(
    evaluator: "Evaluator", indexes: Iterable[str], own: Callable[[Program], Node | None]
) -> Dating | None:
    """By its own `dated`, or else the calculation's, or else its finest index of time."""
    present = frozenset(indexes)

    def of_calculation(program: Program) -> Node | None:
        found = program.calculations.get(evaluator.calculation)
        return found.dated if found and found.dated and found.dated.indexes <= present else None

    times = [index for kind in STEPPED for index in sorted(present) if evaluator.kinds[index] is kind]

    def of_index(program: Program) -> Node | None:
        return program.indexes[times[0]].dated if times and times[0] in program.indexes else None

    for stated in (own, of_calculation, of_index):
        for period, program in enumerate(evaluator.programs):
            if formula := stated(program):
                return Dating(formula, period)
    if not times:
        return None
    span, type = Span.whole(Text(times[0])), evaluator.program.indexes[times[0]].type
    return Dating(Node("index", span, value=times[0], type=type, indexes=frozenset(times[:1])), 0)


def days(evaluator: "Evaluator", dating: Dating, rows: Rows) -> Column:
    found = evaluator.evaluate(dating.formula, rows, dating.period)
    return Column.derived(days_of(found.series, dating.formula.type.kind), found)


def shares(evaluator: "Evaluator", dating: Dating, rows: Rows) -> list[Share]:
    """Every row is in exactly one share, except that a row with no date is in none."""
    if evaluator.fixed_period is not None and evaluator.settings.as_of:
        day = day_count(evaluator.settings.as_of)
        return [Share(evaluator.fixed_period, None, day, day)]
    if not rows.height:
        return []
    if dating.formula.op == "index":
        # Most often all the rows fall in one period, which their first and last show.
        keys = rows.keys[dating.formula.value]
        first_day, last_day = days_of(pl.Series([keys.min(), keys.max()]), dating.formula.type.kind)
        for period, first, last in _stretches(evaluator):
            if first <= first_day and last_day <= last:
                return [Share(period, None, first_day, last_day)]
    dated = days(evaluator, dating, rows).series
    ends: list[Any] = [dated.min(), dated.max()]
    if ends[0] is None:
        return []
    found = []
    for period, first, last in _stretches(evaluator):
        if first <= ends[0] and ends[1] <= last and not dated.has_nulls():
            return [Share(period, None, *ends)]
        if (
            first <= ends[1]
            and ends[0] <= last
            and len(positions := dated.is_between(first, last).arg_true())
        ):
            inside: Any = dated.gather(positions)
            found.append(Share(period, positions, inside.min(), inside.max()))
    return found


def _stretches(evaluator: "Evaluator") -> Iterable[tuple[int | None, int, int]]:
    """All of time: the periods, and the stretches with no law around them."""
    start = -(2**40)
    for position, period in enumerate(evaluator.history.periods):
        yield None, start, day_count(period.start) - 1
        yield position, day_count(period.start), day_count(period.end)
        start = day_count(period.end) + 1
    yield None, start, 2**40


def merged(parts: list[tuple[Share, Column]], height: int, kind: Kind) -> Column:
    """The shares' columns as one. A row in no share is unknown."""
    if not parts:
        return Column.constant(None, kind)
    if parts[0][0].positions is None:
        return parts[0][1]
    positions = pl.concat([share.positions for share, _ in parts if share.positions is not None])
    order = positions.clear(height).scatter(
        positions, pl.int_range(len(positions), dtype=pl.UInt32, eager=True)
    )
    return Column.concat(
        [column.full(len(share.positions if share.positions is not None else ())) for share, column in parts]
    ).gather(order)

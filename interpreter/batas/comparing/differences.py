"""One output table under two sets of rules: the rows that differ, and their totals.

Polars' decimals round and wrap in silence, so figures are counted in units of their last place.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

import polars as pl

from batas.diagnostics import DataError
from batas.engine.outputs import MOST_DIGITS, OutputTable
from batas.isolation import EXACT
from batas.language.types import TEMPORAL, Kind
from batas.language.units import DURATION, Unit, Units, multiplied
from batas.rulebook.model import OutputColumn

SIDES = ("baseline", "alternative")
# Every column made here has a dot in its name, so that none can be a key's.
ROWS, ONLY_IN, _REPEAT = "rows.compared", "row.only_in", "row.repeat"


@dataclass(frozen=True)
class Measure:
    """How a column is compared."""

    header: str
    kind: Literal["amount", "rate", "yes/no", "other"]
    unit: Unit = field(default_factory=Unit)
    places: int = 0

    def col(self, part: str) -> pl.Expr:
        return pl.col(f"{self.header}.{part}")


@dataclass(frozen=True)
class Differences:
    name: str
    # The keys that are not time.
    groups: tuple[str, ...]
    measures: tuple[Measure, ...]
    rows: pl.DataFrame
    totals: pl.DataFrame
    overall: pl.DataFrame


def adds_up(unit: Unit, units: Units) -> bool:
    """Not so a plain number, a ratio, or a flow: something that a declared unit multiplies by time."""
    is_flow = any(other.dimension == multiplied(unit.dimension, DURATION) for other in units.named.values())
    return bool(unit.dimension) and all(power > 0 for _, power in unit.dimension) and not is_flow


def compare(tables: Sequence[OutputTable | None], units: Units, counts: Collection[str]) -> Differences:
    """The baseline's table and the alternative's; one may be None. The columns in `counts` are totalled."""
    outputs = [table.output for table in tables if table]
    name, keys = outputs[0].name, [key.header for key in outputs[0].keys]
    if len({tuple((key.header, key.formula.type.kind) for key in output.keys) for output in outputs}) > 1:
        raise _unlike(f"The keys of `{name}`")
    headers = dict.fromkeys(column.header for output in outputs for column in output.columns)
    measures = [
        _measure(
            [column for output in outputs for column in output.columns if column.header == header],
            units,
            header in counts,
        )
        for header in headers
    ]
    frames = [
        _counted(table, side, measures) if table else None for table, side in zip(tables, SIDES, strict=True)
    ]
    joined = _joined(frames, keys, measures)
    groups = [key.header for key in outputs[0].keys if key.formula.type.kind not in TEMPORAL]
    sums = [
        pl.col(ONLY_IN).is_null().sum().alias(ROWS),
        *(pl.col(ONLY_IN).eq(side).sum().alias(f"rows.{side}_only") for side in SIDES),
        *(total for measure in measures for total in _totals(measure)),
    ]
    overall = joined.select(sums)
    totals = joined.group_by(groups, maintain_order=True).agg(sums) if groups else overall
    rows = joined.filter(differs_in(measures))
    rows, totals, overall = (_as_decimals(frame, measures) for frame in (rows, totals, overall))
    return Differences(name, tuple(groups), tuple(measures), rows, totals, overall)


def differs_in(measures: Iterable[Measure]) -> pl.Expr:
    """Whether only one side has a row, or the two disagree in one of these."""
    unlike = (each.col("baseline").ne_missing(each.col("alternative")) for each in measures)
    return pl.any_horizontal(pl.col(ONLY_IN).is_not_null(), *unlike)


def _unlike(subject: str) -> DataError:
    message = f"{subject} cannot be compared: the two sets of rules do not agree on the type or unit."
    return DataError.of("changed-shape", message, remedy="Leave that output out, with --only.")


def _measure(versions: Sequence[OutputColumn], units: Units, is_count: bool) -> Measure:
    header, kind = versions[0].header, versions[0].formula.type.kind
    if len({(column.formula.type.kind, column.unit.dimension) for column in versions}) > 1:
        raise _unlike(f"`{header}`")
    if kind is not Kind.NUMBER:
        return Measure(header, "yes/no" if kind is Kind.BOOLEAN else "other")
    # The smaller unit and the finer places hold both sides' figures exactly.
    unit = min((column.unit for column in versions), key=lambda unit: unit.factor)
    for places in range(MOST_DIGITS):
        measure = Measure(header, "amount" if is_count or adds_up(unit, units) else "rate", unit, places)
        if all(_scale(column, measure).denominator == 1 for column in versions):
            return measure
    raise _unlike(f"`{header}`")


def _scale(column: OutputColumn, measure: Measure) -> Fraction:
    return column.unit.factor / measure.unit.factor * Fraction(10) ** (measure.places - column.places)


def _counted(table: OutputTable, side: str, measures: Sequence[Measure]) -> pl.DataFrame:
    frame, by_header = table.frame(), {measure.header: measure for measure in measures}
    columns = [frame[key.header] for key in table.output.keys]
    for column in table.output.columns:
        values, measure = frame[column.header], by_header[column.header]
        if measure.kind in ("amount", "rate"):
            values, scale = values.to_physical(), int(_scale(column, measure))
            largest: Any = values.abs().max() or 1
            if 2 * largest * scale * frame.height >= 10**MOST_DIGITS:
                message = f"The totals of `{column.header}` could pass the limit of {MOST_DIGITS} digits."
                raise DataError.of("limit", message, remedy="Look for a mistyped input.")
            values = values * pl.Series([scale], dtype=pl.Int128)
        columns.append(values.alias(f"{column.header}.{side}"))
    return pl.DataFrame(columns)


def _joined(
    frames: Sequence[pl.DataFrame | None], keys: list[str], measures: Sequence[Measure]
) -> pl.DataFrame:
    blank = next(frame for frame in frames if frame is not None).select(keys).clear()
    # Keys that are formulas can repeat. Such rows are paired in order.
    count = pl.int_range(pl.len())
    old, new = (
        (blank if frame is None else frame).with_columns(
            (count.over(keys) if keys else count).alias(_REPEAT), count.alias(f"row.{side}")
        )
        for frame, side in zip(frames, SIDES, strict=True)
    )
    joined = old.join(
        new, on=[*keys, _REPEAT], how="full", coalesce=True, nulls_equal=True, maintain_order="left_right"
    )
    columns = []
    for measure in measures:
        names = [f"{measure.header}.{side}" for side in SIDES]
        dtype = next(joined.schema[name] for name in names if name in joined.schema)
        both = [pl.col(name) if name in joined.schema else pl.lit(None, dtype).alias(name) for name in names]
        columns += both
        if measure.kind in ("amount", "rate"):
            columns.append((both[1] - both[0]).alias(f"{measure.header}.difference"))
    only_in = (
        pl.when(pl.col("row.alternative").is_null())
        .then(pl.lit("baseline"))
        .when(pl.col("row.baseline").is_null())
        .then(pl.lit("alternative"))
    )
    return joined.select(*keys, *columns, only_in.alias(ONLY_IN))


def _totals(measure: Measure) -> list[pl.Expr]:
    """Over the rows that have a value on both sides. The others are only counted."""
    old, new, difference = measure.col("baseline"), measure.col("alternative"), measure.col("difference")
    known, paired = old.is_not_null() & new.is_not_null(), pl.col(ONLY_IN).is_null()
    totals = {"changed": (old != new).sum()}
    if measure.kind == "amount":
        totals |= {
            "baseline": old.filter(known).sum(),
            "alternative": new.filter(known).sum(),
            "difference": difference.sum(),
        }
    elif measure.kind == "rate":
        moved = difference.filter(old != new)
        totals |= {"higher": (new > old).sum(), "lower": (new < old).sum()}
        totals |= {"least_difference": moved.min(), "greatest_difference": moved.max()}
    elif measure.kind == "yes/no":
        totals |= {"true_in_baseline": (old & known).sum(), "true_in_alternative": (new & known).sum()}
        totals |= {"turned_true": (known & new & ~old).sum(), "turned_false": (known & old & ~new).sum()}
    totals["became_known"] = (paired & old.is_null() & new.is_not_null()).sum()
    totals["became_unknown"] = (paired & old.is_not_null() & new.is_null()).sum()
    totals["unknown_in_both"] = (paired & old.is_null() & new.is_null()).sum()
    return [total.alias(f"{measure.header}.{name}") for name, total in totals.items()]


def _as_decimals(frame: pl.DataFrame, measures: Sequence[Measure]) -> pl.DataFrame:
    places = {measure.header: measure.places for measure in measures}
    return frame.with_columns(
        (
            series.cast(pl.Decimal(MOST_DIGITS, 0))
            * pl.Series([EXACT.scaleb(1, -count)], dtype=pl.Decimal(MOST_DIGITS, count))
        ).alias(series.name)
        for series in frame.select(pl.col(pl.Int128))
        for count in [places[series.name.rpartition(".")[0]]]
    ).with_columns(pl.col(pl.UInt32, pl.UInt64).cast(pl.Int64))

"""A column of any type, in which a row can be unknown or can have failed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cache
from typing import Any, TypeAlias

from batas.columns.exact import Exact
from batas.columns.integers import broadcast_length, choose_series, filled, position_type
from batas.columns.lazy_polars import pl
from batas.language.types import Kind

Values: TypeAlias = "Exact | pl.Series"


class NoValue(IntEnum):
    """Why a row has no value. Where two reasons meet, the greater stands."""

    UNKNOWN = 1  # An empty result.
    MISSING = 2  # An input is absent. `otherwise` can make up for it.
    FAILED = 3  # A zero divisor, say.


def dtype_of(kind: Kind) -> type[pl.DataType]:
    return pl.Categorical if kind is Kind.TEXT else pl.Boolean if kind is Kind.BOOLEAN else pl.Int64


@dataclass(frozen=True)
class Column:
    """A fault is a value, like a spreadsheet's #DIV/0!: it stops a run only if it reaches a result.

    `faults` holds MISSING or FAILED for some rows whose value is null. It is as long as `values`, and
    None where no row has a fault. A column of one row stands for the same value in every row.
    """

    values: Values
    faults: pl.Series | None = None

    @classmethod
    def constant(cls, value: Any, kind: Kind, fault: NoValue | None = None) -> Column:
        values = Exact.constant(value) if kind is Kind.NUMBER else pl.Series([value], dtype=dtype_of(kind))
        return cls(values, None if fault is None else pl.Series([int(fault)], dtype=pl.Int8))

    @classmethod
    def derived(cls, values: Values, *operands: Column) -> Column:
        """Values worked out from the operands. Where they are null, the operands' faults carry over."""
        faults = worst(*(operand.faults for operand in operands))
        if faults is None:
            return cls(values)
        values = repeated(values, broadcast_length(len(values), len(faults)))
        return cls(values, _some(choose_series(values.is_null(), faults, _no_fault())))

    def __len__(self) -> int:
        return len(self.values)

    @property
    def exact(self) -> Exact:
        assert isinstance(self.values, Exact), "the checker lets only numbers get here"
        return self.values

    @property
    def series(self) -> pl.Series:
        assert isinstance(self.values, pl.Series), "the checker lets no number get here"
        return self.values

    def reasons(self) -> pl.Series | None:
        """A `NoValue` for each row that has no value."""
        if not self.values.has_nulls():
            return None
        return worst(self.faults, flagged(self.values.is_null(), NoValue.UNKNOWN))

    def blanked(self, reasons: pl.Series | None) -> Column:
        """Without a value in the rows that have a reason."""
        if reasons is None or reasons.null_count() == len(reasons):
            return self
        values = choose(reasons.is_null(), self.values, self._blank())
        faults = choose_series(reasons > NoValue.UNKNOWN, reasons, _no_fault())
        return Column.derived(values, self, Column(values, faults))

    def failing(self, mask: pl.Series, reason: NoValue = NoValue.FAILED) -> Column:
        return self.blanked(flagged(mask, reason)) if mask.any() else self

    def has_failed(self) -> pl.Series:
        return pl.Series([False]) if self.faults is None else self.faults.eq_missing(int(NoValue.FAILED))

    def is_absent(self) -> pl.Series:
        """Unknown or missing. A failure is neither: nothing may hide it."""
        return self.values.is_null() if self.faults is None else self.values.is_null() & ~self.has_failed()

    def _blank(self) -> Values:
        return Exact.constant(None) if isinstance(self.values, Exact) else self.values.clear(1)

    def gather(self, positions: pl.Series | None) -> Column:
        """Unknown at a null position. None keeps the rows as they are."""
        if positions is None or (len(self) == 1 and not positions.has_nulls()):
            return self
        if len(self) == 1:
            positions = positions * 0
        return Column(
            self.values.gather(positions),
            None if self.faults is None else _some(self.faults.gather(positions)),
        )

    def full(self, length: int) -> Column:
        if len(self) == length:
            return self
        return Column(
            repeated(self.values, length),
            None if self.faults is None else _some(repeated(self.faults, length)),
        )

    def choose(self, mask: pl.Series, other: Column) -> Column:
        """This where the mask is true, and the other elsewhere."""
        values = choose(mask, self.values, other.values)
        if self.faults is None and other.faults is None:
            return Column(values)
        faults = choose_series(
            mask, *(_no_fault() if side.faults is None else side.faults for side in (self, other))
        )
        return Column(values, _some(repeated(faults, len(values))))

    def first(self) -> Any:
        """The first value as a Fraction, bool, str or count of time; or None."""
        return (self.values if len(self) == 1 else self.values.gather(pl.Series([0]))).to_list()[0]

    @property
    def worst_fault(self) -> int:
        return 0 if self.faults is None else int(self.faults.fill_null(0).max() or 0)  # type: ignore[arg-type]

    @staticmethod
    def concat(columns: Sequence[Column]) -> Column:
        if len(columns) == 1:
            return columns[0]
        values: Values
        if isinstance(columns[0].values, Exact):
            values = Exact.concat([column.exact for column in columns])
        else:
            values = pl.concat([column.series.alias("") for column in columns], rechunk=True)
        if all(column.faults is None for column in columns):
            return Column(values)
        faults = [
            _no_fault().clear(len(column)) if column.faults is None else column.faults.alias("")
            for column in columns
        ]
        return Column(values, pl.concat(faults))


@cache
def _no_fault() -> pl.Series:
    return pl.Series([None], dtype=pl.Int8)


def _some(faults: pl.Series) -> pl.Series | None:
    return faults if faults.null_count() < len(faults) else None


def flagged(mask: pl.Series, reason: NoValue) -> pl.Series:
    return choose_series(mask, pl.Series([int(reason)], dtype=pl.Int8), _no_fault())


def worst(*reasons: pl.Series | None) -> pl.Series | None:
    some = [series for series in reasons if series is not None]
    if len(some) < 2:
        return some[0] if some else None
    return pl.select(pl.max_horizontal(some)).to_series()


def repeated(values: Any, length: int) -> Any:
    if len(values) == length:
        return values
    return (
        values.new_from_index(0, length)
        if isinstance(values, pl.Series)
        else values.gather(filled(0, length, position_type()))
    )


def choose(mask: pl.Series, chosen: Any, other: Any) -> Values:
    return chosen.choose(mask, other) if isinstance(chosen, Exact) else choose_series(mask, chosen, other)


def compare(test: Callable[[Any, Any], Any], left: Any, right: Any) -> pl.Series:
    found: pl.Series = left.compare(test, right) if isinstance(left, Exact) else test(left, right)
    return found

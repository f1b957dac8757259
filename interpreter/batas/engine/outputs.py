"""Output tables: dated row by row, and rounded once, as they are written."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import polars as pl

from batas.columns.column import Column, repeated
from batas.columns.exact import Exact
from batas.columns.integers import Integers
from batas.columns.rows import Rows
from batas.diagnostics import DataError
from batas.engine.evaluator import Evaluator
from batas.engine.faults import raise_faults
from batas.engine.in_force import applies
from batas.engine.limiting.kept_dates import kept_in_output, kept_values
from batas.language.times import write_moment
from batas.language.types import MOMENTS, Kind
from batas.operations.context import Basis
from batas.rulebook.attribution import latest_behind
from batas.rulebook.compiling.calculations import VERSION_COLUMN
from batas.rulebook.model import Output, OutputColumn
from batas.tables.frame_store import FrameStore, StoredFrame

Answer = TypeVar("Answer")
MOST_DIGITS = 38


@dataclass(frozen=True)
class OutputTable:
    """Numbers are Decimal, text is Categorical, and a month is text. A large table comes in pieces."""

    output: Output
    pieces: tuple[StoredFrame, ...]
    height: int

    def frame(self) -> pl.DataFrame:
        return pl.concat([piece.frame() for piece in self.pieces]).with_columns(
            pl.col(pl.Categorical).cast(pl.String)
        )


def scan_output(
    evaluator: Evaluator, name: str, task: Callable[..., Answer], *args: Any
) -> Iterator[list[Answer]]:
    """`task(evaluator, rows, output, basis, *args)` for the rows under each period that has the output."""
    versions = evaluator.versions
    indexes, dating = versions.first_output(name)[0].indexes, versions.dating_of_output(name)
    formulas = [(dating.formula, dating.basis)]
    for period in evaluator.reach(indexes, dating).periods:
        output = versions.output_in(period, name)
        formulas += ((part, Basis(period)) for part in (output.parts if output else ()))
    return evaluator.scan(indexes, dating, formulas, _by_period, name, task, args)


def _by_period(
    evaluator: Evaluator, rows: Rows, name: str, task: Callable[..., Answer], args: tuple[Any, ...]
) -> list[Answer]:
    versions, rows = evaluator.versions, kept_in_output(evaluator, rows, name)
    return [
        task(evaluator, rows.take(share.positions), output, Basis(share.period), *args)
        for share in versions.shares(evaluator, versions.dating_of_output(name), rows)
        if share.period is not None and (output := versions.output_in(share.period, name))
    ]


def evaluate_output(evaluator: Evaluator, latest: Output, frames: FrameStore) -> OutputTable:
    latest = _with_places_used(evaluator, latest)
    columns = latest.keys + latest.columns
    blanks = [_written(column, Column.constant(None, column.formula.type.kind)) for column in columns]
    empty = pl.DataFrame([*blanks, pl.Series(VERSION_COLUMN, [None], dtype=pl.Categorical)]).clear()
    pieces, height = [], 0
    for parts in (
        scan_output(evaluator, latest.name, _frame, columns) if applies(evaluator, latest.name) else [[]]
    ):
        frame = pl.concat([empty, *parts])
        pieces.append(frames.put(frame if evaluator.is_in_pieces(latest.indexes) else _sorted(frame, latest)))
        height += frame.height
    return OutputTable(latest, tuple(pieces), height)


def _with_places_used(evaluator: Evaluator, latest: Output) -> Output:
    """Places that an amendment adds do not show in a run that ends before it."""
    versions, name = evaluator.versions, latest.name
    periods = (
        evaluator.reach(latest.indexes, versions.dating_of_output(name)).periods
        if applies(evaluator, name)
        else []
    )
    outputs = filter(None, (versions.output_in(period, name) for period in sorted(periods)))
    places = {column.header: column.places for output in outputs for column in output.columns}
    columns = (replace(column, places=places.get(column.header, column.places)) for column in latest.columns)
    return replace(latest, columns=tuple(columns))


def _frame(
    evaluator: Evaluator, rows: Rows, output: Output, basis: Basis, columns: Sequence[OutputColumn]
) -> pl.DataFrame:
    if output.where:
        wanted = kept_values(evaluator, output.where, rows, basis)
        raise_faults(output.where, rows, basis, wanted)
        rows = rows.take(repeated(wanted.series.fill_null(True), rows.height).arg_true())
    stated = {column.header: column for column in output.keys + output.columns}
    cells = []
    for column in columns:
        # A column is empty before an amendment adds it, and after one retires it.
        values = Column.constant(None, column.formula.type.kind)
        if own := stated.get(column.header):
            values = kept_values(evaluator, own.formula, rows, basis)
            raise_faults(own.formula, rows, basis, values)
            if own.places < column.places:
                step = own.unit.factor / 10**own.places
                values = Column.derived(Exact(rounded(own, values), step), values)
        cells.append(_written(column, values))
    instrument = evaluator.once(_instrument, output.name, basis.period)
    cells.append(pl.Series(VERSION_COLUMN, [instrument], dtype=pl.Categorical))
    return pl.DataFrame([repeated(cell, rows.height) for cell in cells])


def _instrument(evaluator: Evaluator, output: str, position: int) -> str:
    period = evaluator.history.periods[position]
    if evaluator.settings.names_latest_instrument:
        return period.instrument.id
    calculation = period.program.calculations[evaluator.calculation]
    return latest_behind(evaluator.history, period, calculation, calculation.outputs[output]).id


def rounded(column: OutputColumn, values: Column) -> Integers:
    """In units of the last written place."""
    return values.exact.times(10**column.places / column.unit.factor).rounded()


def _written(column: OutputColumn, values: Column) -> pl.Series:
    kind = column.formula.type.kind
    if kind is Kind.NUMBER:
        digits = rounded(column, values)
        digits = digits if digits.bound < 10**MOST_DIGITS else Integers.of(digits.data)
        if digits.bound >= 10**MOST_DIGITS:
            message = (
                f"A value of `{column.header}` has more than the {MOST_DIGITS} digits that a table can hold."
            )
            raise DataError.of(
                "limit", message, column.formula.span.place, remedy="Look for a mistyped input."
            )
        one = f"0.{1:0{column.places}}" if column.places else "1"
        last_place = pl.Series([one]).cast(pl.Decimal(MOST_DIGITS, column.places))
        series = digits.stored(pl.Int128).cast(pl.Decimal(MOST_DIGITS, 0)) * last_place
    elif kind is Kind.MONTH:
        year, month = (pl.lit(part).cast(pl.String) for part in (values.series // 12, values.series % 12 + 1))
        series = (
            pl.select(pl.concat_str(year, month.str.zfill(2), separator="-")).to_series().cast(pl.Categorical)
        )
    elif kind is Kind.TIME_OF_DAY:
        texts = {each: write_moment(kind, each) for each in values.series.drop_nulls().unique()}
        series = values.series.replace_strict(texts, default=None, return_dtype=pl.String).cast(
            pl.Categorical
        )
    elif kind in MOMENTS:
        series = (values.series * 1_000_000).cast(pl.Datetime("us"))
    else:
        series = values.series.cast(pl.Int32).cast(pl.Date) if kind is Kind.DATE else values.series
    return series.alias(column.header)


def _sorted(frame: pl.DataFrame, output: Output) -> pl.DataFrame:
    """By its keys. Declared choices keep their declared order."""
    order = []
    for key in output.keys:
        column = pl.col(key.header)
        if key.formula.type.kind is Kind.TEXT:
            present = frame[key.header].unique().drop_nulls().cast(pl.String).sort()
            choices = pl.Series(key.formula.type.choices, dtype=pl.String)
            column = column.cast(pl.Enum(pl.concat([choices, present.alias("")]).unique(maintain_order=True)))
        order.append(column)
    return frame.sort(order, maintain_order=True) if order else frame

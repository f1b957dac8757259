"""Output tables: dated row by row, and rounded once, as they are written."""

from dataclasses import dataclass
from decimal import Decimal

import polars as pl

from batas.columns.column import Column, repeated
from batas.columns.integers import Integers
from batas.columns.rows import Rows
from batas.diagnostics import DataError
from batas.engine import versions as dating
from batas.engine.evaluator import Evaluator
from batas.engine.steps import raise_faults
from batas.language.times import as_date
from batas.language.tree import Node
from batas.language.types import MOMENTS, Kind
from batas.rulebook.compiling.calculations import VERSION_COLUMN
from batas.rulebook.model import Output, OutputColumn, Program
from batas.tables.frame_store import FrameStore, StoredFrame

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


def output_in(evaluator: Evaluator, program: Program, name: str) -> Output | None:
    calculation = program.calculations.get(evaluator.calculation)
    return calculation.outputs.get(name) if calculation else None


def dating_of(evaluator: Evaluator, output: Output) -> dating.Dating:
    def own(program: Program) -> Node | None:
        found = output_in(evaluator, program, output.name)
        return found.dated if found else None

    dated = dating.dating_of(evaluator, output.indexes, own)
    assert dated, "the compiler refuses an output that nothing dates"
    return dated


def check_in_force(evaluator: Evaluator, output: Output) -> None:
    for _ in evaluator.scan(output.indexes, _check_rows, dating_of(evaluator, output)):
        pass


def _check_rows(evaluator: Evaluator, rows: Rows, dated: dating.Dating) -> None:
    if evaluator.fixed_period is None and rows.height and dated.formula.op != "index":
        days = dating.days(evaluator, dated, rows)
        raise_faults(dated.formula, rows, dated.period, days)
        if days.values.has_nulls():
            row = evaluator.describe(rows.key(days.values.is_null().arg_true()[0]))
            message = f"`{dated.formula}` is not known for {row}, so no law can be chosen."
            raise DataError.of("no-version", message, remedy="Supply the data, or use --as-of.")
    for share in dating.shares(evaluator, dated, rows):
        day = as_date(share.first_day)
        if share.period is None:
            some = rows.take(share.positions)
            earliest = some.key(dating.days(evaluator, dated, some).series.arg_min() or 0)
            raise evaluator.history.not_in_force(f"{day} ({evaluator.describe(earliest)})", day)
        if evaluator.calculation not in evaluator.programs[share.period].calculations:
            first = evaluator.history.periods[
                evaluator.first_period(lambda later: evaluator.calculation in later.calculations)
            ]
            message = (
                f"No version of `{evaluator.calculation}` is in force for {day}. "
                f"The first date that has one is {first.start}."
            )
            raise DataError.of("no-version", message, remedy="Leave out those rows, or use --as-of.")
        evaluator.record.governs(share.period, share.first_day, share.last_day)


def evaluate_output(evaluator: Evaluator, output: Output, frames: FrameStore) -> OutputTable:
    pieces, height = [], 0
    in_one_piece = not evaluator.is_in_pieces(output.indexes)
    for frame in evaluator.scan(output.indexes, _frame, output, dating_of(evaluator, output)):
        pieces.append(frames.put(_sorted(frame, output) if in_one_piece else frame))
        height += frame.height
    return OutputTable(output, tuple(pieces), height)


def _frame(evaluator: Evaluator, rows: Rows, latest: Output, dated: dating.Dating) -> pl.DataFrame:
    columns = latest.keys + latest.columns
    nothing = [_written(column, Column.constant(None, column.formula.type.kind)) for column in columns]
    frames = [pl.DataFrame([*nothing, pl.Series(VERSION_COLUMN, [None], dtype=pl.Categorical)]).clear()]
    for share in dating.shares(evaluator, dated, rows):
        period = share.period
        # An output or column that an amendment adds has nothing to say about earlier rows.
        if period is None or not (output := output_in(evaluator, evaluator.programs[period], latest.name)):
            continue
        some = rows.take(share.positions)
        if output.where:
            wanted = evaluator.evaluate(output.where, some, period)
            raise_faults(output.where, some, period, wanted)
            some = some.take(repeated(wanted.series.fill_null(True), some.height).arg_true())
        formulas = {column.header: column.formula for column in output.keys + output.columns}
        cells = []
        for column, blank in zip(columns, nothing, strict=True):
            if formula := formulas.get(column.header):
                values = evaluator.evaluate(formula, some, period)
                raise_faults(formula, some, period, values)
            cells.append(repeated(_written(column, values) if formula else blank, some.height))
        version = pl.Series(
            VERSION_COLUMN, [evaluator.history.periods[period].instrument.id], dtype=pl.Categorical
        )
        frames.append(pl.DataFrame([*cells, repeated(version, some.height)]))
    return pl.concat(frames)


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
        last_place = pl.Series([f"{Decimal(1).scaleb(-column.places):f}"]).cast(
            pl.Decimal(MOST_DIGITS, column.places)
        )
        series = digits.stored(pl.Int128).cast(pl.Decimal(MOST_DIGITS, 0)) * last_place
    elif kind is Kind.MONTH:
        year, month = (pl.lit(part).cast(pl.String) for part in (values.series // 12, values.series % 12 + 1))
        series = (
            pl.select(pl.concat_str(year, month.str.zfill(2), separator="-")).to_series().cast(pl.Categorical)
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
            members = (
                key.formula.type.choices or frame[key.header].unique().drop_nulls().cast(pl.String).sort()
            )
            column = column.cast(pl.Enum(members))
        order.append(column)
    return frame.sort(order, maintain_order=True) if order else frame

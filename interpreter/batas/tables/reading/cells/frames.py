"""Tables whose cells have types: frames, lists of dicts and Parquet."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal
from fractions import Fraction
from numbers import Number
from typing import Any, TypeVar

import polars as pl

from batas.diagnostics import DataError, Place, UsageError
from batas.isolation import EXACT, decimal_context
from batas.tables.piece import LINE, Piece
from batas.tables.reading.header.header_search import find_header
from batas.tables.reading.header.headers import NUMERIC, HeaderMatch, WantedTable, is_required
from batas.tables.reading.origins import Origin
from batas.tables.reading.rows.data_rows import Cells
from batas.tables.reading.shape.reshaping import piece_of
from batas.tables.reading.shape.wide_sheets import cell_place
from batas.tables.reading.values.conventions import Conventions

# The most that a file may hold if it has to be read whole.
MOST_LOADED_BYTES = 1 << 30
_SIXTY_DIGITS = decimal_context(60)
BYTES_PER_CELL = 10

T = TypeVar("T")


def row_place(label: str, row: int) -> Place:
    """Where there are no lines, rows count from 1."""
    return cell_place(row, lambda line: Place(f"{label}, row {line}"))


@dataclass(frozen=True, eq=False)
class FramePart:
    request: WantedTable
    label: str
    cells: Cells

    @property
    def size(self) -> int:
        return self.cells.frame.height * len(self.cells.binding.columns) * BYTES_PER_CELL

    def read(self) -> Piece:
        return piece_of(self.cells.closed(), self.request, lambda rows: [self.place(row) for row in rows])

    def place(self, line: int) -> Place:
        return row_place(self.label, line)


@dataclass(frozen=True)
class ParquetPart:
    request: WantedTable
    origin: Origin
    binding: HeaderMatch
    conventions: Conventions
    rows: range

    @property
    def size(self) -> int:
        return len(self.rows) * len(self.binding.columns) * BYTES_PER_CELL

    def read(self) -> Piece:
        def load(rows: pl.LazyFrame) -> pl.DataFrame:
            rows = _by_position(rows, self.binding, self.origin.label).slice(self.rows.start, len(self.rows))
            return rows.with_row_index(LINE, self.rows.start + 1).collect()

        cells = Cells(_with_parquet(self.origin, load), self.binding, self.conventions)
        return FramePart(self.request, self.origin.label, cells).read()

    def place(self, line: int) -> Place:
        return row_place(self.origin.label, line)


def _with_parquet(origin: Origin, use: Callable[[pl.LazyFrame], T]) -> T:
    source = origin.read_whole(MOST_LOADED_BYTES) if origin.members else origin.path
    try:
        with origin.open():
            return use(pl.scan_parquet(source, glob=False))
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException) as error:
        raise origin.unreadable(error) from None


def parquet_parts(origin: Origin, request: WantedTable, part_bytes: int) -> list[ParquetPart]:
    def plan(rows: pl.LazyFrame) -> list[ParquetPart]:
        binding = _binding(rows.collect_schema().names(), origin.label, request)
        conventions = Conventions.given(binding, request.options)
        conventions = conventions.after_cells(_by_position(rows, binding, origin.label), binding)
        height = rows.select(pl.len()).collect().item()
        shares = _shares(height, binding, part_bytes)
        return [ParquetPart(request, origin, binding, conventions, share) for share in shares]

    return _with_parquet(origin, plan)


def _shares(height: int, binding: HeaderMatch, part_bytes: int) -> list[range]:
    step = max(1, part_bytes // (len(binding.columns) * BYTES_PER_CELL))
    return [range(start, min(start + step, height)) for start in range(0, height or 1, step)]


def _binding(headers: Sequence[object], label: str, request: WantedTable) -> HeaderMatch:
    return find_header([(Place(label), [str(header) for header in headers])], request)[1]


def _by_position(rows: pl.LazyFrame, binding: HeaderMatch, label: str) -> pl.LazyFrame:
    dtypes = rows.collect_schema().dtypes()
    used = {column.position for column in binding.columns} | {used.position for used in binding.filters}
    columns = []
    for position in binding.positions:
        dtype = dtypes[position]
        if not (dtype.is_nested() or dtype in (pl.Object, pl.Binary, pl.Duration)):
            columns.append(pl.nth(position).alias(str(position)))
        elif position in used:
            message = f"Column `{binding.headers[position]}` holds values of type {dtype}."
            raise DataError.of(
                "bad-cell", message, Place(label), remedy="Give numbers, text, dates or booleans."
            )
        else:
            columns.append(pl.lit(None, pl.String).alias(str(position)))
    return rows.select(columns)


def memory_parts(source: Any, request: WantedTable, part_bytes: int) -> list[FramePart]:
    label = f"`{request.name}`"
    if isinstance(source, Mapping | list | tuple):
        cells = cells_of_records(source, label, request)
    elif type(source).__module__.partition(".")[0] == "pandas" and hasattr(source, "columns"):
        cells = _cells_of_pandas(source, label, request)
    elif isinstance(source, pl.DataFrame | pl.LazyFrame) or hasattr(source, "__arrow_c_stream__"):
        rows = source if isinstance(source, pl.LazyFrame) else pl.DataFrame(source).lazy()
        binding = _binding(rows.collect_schema().names(), label, request)
        frame = _by_position(rows, binding, label).with_row_index(LINE, 1).collect()
        cells = Cells(
            frame, binding, Conventions.given(binding, request.options).after_cells(frame.lazy(), binding)
        )
    else:
        message = f"Table `{request.name}` was given as {type(source).__name__}."
        remedy = "Give a path, a Polars, pandas or Arrow table, or a list of dicts."
        raise UsageError.of("bad-source", message, remedy=remedy)
    return [
        FramePart(
            request, label, Cells(cells.frame[share.start : share.stop], cells.binding, cells.conventions)
        )
        for share in _shares(cells.frame.height, cells.binding, part_bytes)
    ]


def _cells_of_pandas(table: Any, label: str, request: WantedTable) -> Cells:
    if any(name is not None and name not in table.columns for name in table.index.names):
        table = table.reset_index()
    binding = _binding(list(table.columns), label, request)
    columns: dict[int, pl.Series | Sequence[object]] = {}
    for position in binding.positions:
        values = table.iloc[:, position]
        try:
            typed = None if values.dtype == object else pl.from_pandas(values.rename("cell"))
        except (ImportError, TypeError, ValueError, pl.exceptions.PolarsError):
            typed = None
        if isinstance(typed, pl.Series) and not (
            typed.dtype.is_nested() or typed.dtype in (pl.Object, pl.Duration)
        ):
            columns[position] = typed
        else:
            columns[position] = values.astype(object).where(values.notna(), None).tolist()
    return _cells_of_columns(columns, binding, label, request)


def cells_of_records(source: Any, label: str, request: WantedTable) -> Cells:
    """From a list of rows as dicts, one such row, or a dict of columns."""
    if isinstance(source, Mapping):
        lengths = {len(values) if isinstance(values, list | tuple) else None for values in source.values()}
        if len(lengths) == 1 and None not in lengths:
            binding = _binding(list(source), label, request)
            lists = list(source.values())
            return _cells_of_columns({at: lists[at] for at in binding.positions}, binding, label, request)
        source = [source]
    for number, record in enumerate(source, 1):
        if not isinstance(record, Mapping):
            remedy = "Give each row as names with their values."
            raise DataError.of(
                "bad-row", "The row does not name its columns.", row_place(label, number), remedy=remedy
            )
    headers = list(dict.fromkeys(header for record in source for header in record))
    if not source:
        fields = request.table.fields
        headers = [field.header for field in fields if is_required(field) or field in request.table.keys]
        headers = headers or [fields[0].header]
    binding = _binding(headers, label, request)
    columns = {at: [record.get(headers[at]) for record in source] for at in binding.positions}
    return _cells_of_columns(columns, binding, label, request)


def _cells_of_columns(
    columns: Mapping[int, pl.Series | Sequence[object]],
    binding: HeaderMatch,
    label: str,
    request: WantedTable,
) -> Cells:
    used = {column.position for column in binding.columns}
    texts: list[pl.Series] = []
    numerals: list[pl.Series] = []
    for position, values in columns.items():
        if isinstance(values, pl.Series):
            texts.append(values.alias(str(position)))
            continue
        spelt = [spelt_cell(value) for value in values]
        if position in used and None in spelt:
            row = spelt.index(None)
            message = f"Column `{binding.headers[position]}` holds a {type(values[row]).__name__}."
            remedy = "Give a number that can be written in decimals, text, a date or a boolean."
            raise DataError.of("bad-cell", message, row_place(label, row + 1), remedy=remedy)
        for side, kept in enumerate((texts, numerals)):
            kept.append(pl.Series(str(position), [pair and pair[side] for pair in spelt], dtype=pl.String))
    return cells_of_mixed(
        pl.DataFrame(texts).with_row_index(LINE, 1), pl.DataFrame(numerals), binding, request
    )


def spelt_cell(value: object) -> tuple[str | None, str | None] | None:
    """As text or as a numeral with a decimal point, or not at all if a cell cannot hold it."""
    if value is None or isinstance(value, str):
        return value, None
    if isinstance(value, bool) or type(value).__name__ in ("bool", "bool_", "datetime64"):
        return str(value), None
    if isinstance(value, date | time):
        return value.isoformat(" ") if isinstance(value, datetime) else value.isoformat(), None
    if isinstance(value, int | Fraction):
        # Past any limit on digits, yet short enough to be quoted in the refusal.
        decimal = _SIXTY_DIGITS.divide(value.numerator, value.denominator)
        return (None, EXACT.to_sci_string(decimal)) if decimal == value or isinstance(value, int) else None
    if isinstance(value, Number):
        numeral = EXACT.to_sci_string(value) if isinstance(value, Decimal) else str(value).removesuffix(".0")
        return None, None if numeral == "nan" else numeral
    return None


def cells_of_mixed(
    texts: pl.DataFrame, numerals: pl.DataFrame, binding: HeaderMatch, request: WantedTable
) -> Cells:
    """One frame from the cells that are text and those that are numbers, which no convention may alter."""
    conventions = Conventions.given(binding, request.options).after_cells(texts.lazy(), binding)
    numeric = [str(column.position) for column in binding.columns if column.field.kind in NUMERIC]
    marked = (
        texts[name].cast(pl.String).str.contains("[.,]").any()
        for name in numeric
        if not texts[name].dtype.is_numeric()
    )
    if conventions.decimal != "point" and not any(marked):
        conventions = Conventions("point", conventions.dates)
    for column in numerals:
        if column.name in numeric and conventions.decimal == "comma":
            column = column.str.replace(".", ",", literal=True)
        elif column.name in numeric and conventions.decimal is None:
            column = pl.Series(
                column.name, [numeral and _without_mark(numeral) for numeral in column], dtype=pl.String
            )
        texts = texts.with_columns(pl.coalesce(pl.col(column.name), column))
    return Cells(texts, binding, conventions)


def _without_mark(numeral: str) -> str:
    mantissa, _, exponent = numeral.lower().partition("e")
    whole, point, fraction = mantissa.partition(".")
    return (
        f"{whole}{fraction}e{int(exponent or 0) - len(fraction)}" if point and fraction.isdigit() else numeral
    )

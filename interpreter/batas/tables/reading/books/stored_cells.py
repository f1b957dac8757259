"""From what a workbook stores to what its sheet shows. Every format's reader ends here."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta

import polars as pl

from batas.diagnostics import Diagnostic
from batas.tables.reading.books.format_meanings import as_exported, is_telling
from batas.tables.reading.books.number_formats import order_in, sections_of
from batas.tables.reading.books.sheets import DAYS_TO_1904, FormattedNumbers, Remark, SheetCells
from batas.tables.reading.origins import Origin
from batas.tables.reading.values.time_spellings import DAY, EPOCH, SERIAL_EPOCH

MOST_CELLS = 50_000_000
# Longer stretches of blank rows and columns are cut to these, so that a stray cell costs nothing.
_BLANK_ROWS, _BLANK_COLUMNS = 1000, 100
# What a spreadsheet shows and exports of a float's 17 digits.
_SHOWN_DIGITS = 15
_LAST_SERIAL = date.max.toordinal() - SERIAL_EPOCH

# Rows and columns count from 0. A cell has a text or a number, and `style` is a position in the styles.
CELL_TYPES = pl.Schema(
    {"row": pl.Int64, "column": pl.Int64, "style": pl.Int64, "text": pl.String, "number": pl.Float64}
)
# What a cell of those types holds, as text.
CELL_TEXT = pl.coalesce("text", pl.col("number").cast(pl.String).str.strip_suffix(".0"))
StoredCell = tuple[int, int, int, str | None, float | None]
Area = tuple[range, range]
# As the binary formats number them.
ERROR_NAMES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}

_HIDDEN = Diagnostic(
    "hidden-rows",
    "Rows that are hidden or filtered out are read like the others. This is the first.",
    remedy="Delete any that should not count, and show the others.",
    severity="warning",
)
_STALE = Diagnostic(
    "stale-formulas",
    "The workbook was saved without calculating its formulas, so their values may be out of date.",
    remedy="Open it, set calculation to automatic, and save it.",
    severity="warning",
)
_STRUCK = Diagnostic(
    "struck-out",
    "Cells that are struck through are read like the others. This is the first.",
    remedy="Delete any row that should not count.",
    severity="warning",
)
_INDENTED = Diagnostic(
    "doubtful-total",
    "Rows that are indented, like parts of the row above, are read like the others. This is the first.",
    remedy="Delete any row whose figure is already in another.",
    severity="warning",
)


@dataclass(frozen=True)
class CellStyle:
    number_format: str = ""
    is_struck: bool = False
    is_indented: bool = False


@dataclass(frozen=True)
class StoredSheet:
    """Only the cells that hold something, as `CELL_TYPES` has them."""

    cells: pl.DataFrame
    styles: Sequence[CellStyle]
    merged: Sequence[Area] = ()
    hidden_rows: Sequence[int] = ()
    from_1904: bool = False
    # Number formats that apply only while some formula holds.
    conditional: Sequence[tuple[Area, str]] = ()
    # Rows with formulas that were not worked out again after the last change.
    stale_rows: Sequence[int] = ()
    # What each text outside the cells is, such as "A comment", and its words.
    margins: Sequence[tuple[str, str]] = ()
    hidden_columns: Sequence[range] = ()


def cell_frame(cells: Iterable[StoredCell]) -> pl.DataFrame:
    columns = zip(*cells, strict=True)
    return pl.DataFrame(dict(zip(CELL_TYPES, columns, strict=False)) or None, CELL_TYPES)


def stamp_of(iso: str) -> str:
    """A date or time in ISO 8601, spelt as one that is stored as a number would be."""
    day = "" if iso[:4].isdigit() else "1899-12-31T"
    try:
        moment = datetime.fromisoformat(day + iso.removeprefix("T")) + timedelta(milliseconds=500)
    except (ValueError, OverflowError):
        return iso
    # Excel marks some with Z, though it knows no zones and shows them as they stand.
    return str(moment.replace(microsecond=0, tzinfo=moment.tzinfo if moment.utcoffset() else None))


def check_extent(rows: int, columns: int, origin: Origin) -> None:
    if rows * columns > MOST_CELLS:
        message = (
            f"The sheet fills {rows:,} rows by {columns:,} columns, past the limit of {MOST_CELLS:,} cells."
        )
        raise origin.refusal("too-large", message, "Clear the cells far from the table, or save it as CSV.")


def as_shown(stored: StoredSheet, origin: Origin) -> SheetCells:
    cells = stored.cells.filter((pl.col("text") != "") | pl.col("number").is_not_null())
    rows, columns = _kept(cells["row"], _BLANK_ROWS), _kept(cells["column"], _BLANK_COLUMNS)
    check_extent(len(rows), len(columns), origin)
    blank = pl.Series(dtype=pl.String).clear(len(rows))
    texts, numerals = (dict.fromkeys(range(len(columns)), blank) for _ in range(2))
    formatted: list[FormattedNumbers] = []
    remarks = [
        Remark(note, None, pl.Series(marked, dtype=pl.UInt32) + 1)
        for note, marked in ((_HIDDEN, stored.hidden_rows), (_STALE, stored.stale_rows))
    ]
    struck = [number for number, style in enumerate(stored.styles) if style.is_struck]
    indented = [number for number, style in enumerate(stored.styles) if style.is_indented]
    dated = [number for number, style in enumerate(stored.styles) if _shows_no_time(style.number_format)]
    codes = enumerate(style.number_format for style in stored.styles)
    orders = {number: order_in(code) for number, code in codes if sections_of(code)[0].is_date}
    bare_dates, date_formats, hidden = {}, {}, set()
    for (column,), own in cells.partition_by("column", as_dict=True).items():
        position = columns.search_sorted(column)
        lines = (own["row"] + 1).cast(pl.UInt32)
        if struck:
            remarks.append(Remark(_STRUCK, position, lines.filter(own["style"].is_in(struck))))
        if indented:
            is_indented = own["style"].is_in(indented) & own["text"].is_not_null()
            remarks.append(Remark(_INDENTED, position, lines.filter(is_indented), is_contrast=True))
        remarks += _conditional(stored, column, position, lines.filter(own["number"].is_not_null()))
        if rows[-1] >= len(rows):
            own = own.with_columns(row=rows.search_sorted(own["row"]))
        texts[position], numerals[position], telling = _column(own, position, blank, stored)
        formatted += telling
        if dated:
            bare_dates[position] = own["row"].filter(own["style"].is_in(dated))
        styles = own["style"].filter(own["number"].is_not_null()).unique(maintain_order=True)
        if shown := [orders[style] for style in styles if style in orders]:
            date_formats[position] = next(filter(None, shown), None)
        if any(column in span for span in stored.hidden_columns):
            hidden.add(position)
    kept = (rows.to_list(), columns.to_list()) if stored.merged else ([], [])
    merged = [(_within(down, kept[0]), _within(across, kept[1])) for down, across in stored.merged]
    return SheetCells(
        pl.DataFrame({str(at): column for at, column in texts.items()}),
        pl.DataFrame({str(at): column for at, column in numerals.items()}),
        (rows + 1).cast(pl.UInt32),
        [area for area in merged if all(area)],
        formatted,
        stored.from_1904,
        remarks,
        bare_dates=bare_dates,
        date_formats=date_formats,
        hidden_columns=frozenset(hidden),
    )


def _shows_no_time(code: str) -> bool:
    return sections_of(code)[0].is_date and not re.search("(?i)[hs]", re.sub(r'"[^"]*"|\[\$[^]]*]', "", code))


def _kept(filled: pl.Series, most_blank: int) -> pl.Series:
    """The rows or columns that are filled, and the blank ones that come shortly before each."""
    at = pl.col(filled.name)
    first = pl.max_horizontal(at.shift(fill_value=-1) + 1, at - most_blank)
    spans = filled.unique().sort().to_frame().select(pl.int_ranges(first, at + 1))
    return spans.to_series().explode().drop_nulls()


def _within(span: range, kept: Sequence[int]) -> range:
    return range(bisect_left(kept, span.start), bisect_left(kept, span.stop))


def _column(
    cells: pl.DataFrame, position: int, blank: pl.Series, stored: StoredSheet
) -> tuple[pl.Series, pl.Series, list[FormattedNumbers]]:
    texts, numerals, formatted = blank.clone().scatter(cells["row"], cells["text"]), blank.clone(), []
    codes = [style.number_format for style in stored.styles]
    numbers = cells.drop_nulls("number").with_columns(
        code=pl.col("style").replace_strict(dict(enumerate(codes)), default="", return_dtype=pl.String)
    )
    for (code,), rest in numbers.partition_by("code", as_dict=True).items():
        for section in (*sections_of(code), *sections_of("")):
            taken = section.takes(rest["number"])
            own, rest = rest.filter(taken), rest.filter(~taken)
            if own.is_empty():
                continue
            if section.is_date:
                texts.scatter(own["row"], _stamps(own["number"], stored.from_1904))
                continue
            own = own.with_columns(held=_spelt(own["number"]), sign=pl.col("number").sign())
            numerals.scatter(own["row"], own["held"])
            for sign in (sign for sign in (1, -1, 0) if is_telling(section, sign)):
                if (signed := own.filter(sign=sign)).height:
                    numerals.scatter(signed["row"], as_exported(signed["held"], section))
                    formatted.append(FormattedNumbers(section, sign, position, signed["row"], signed["held"]))
    return texts, numerals, formatted


def _spelt(numbers: pl.Series) -> pl.Series:
    numerals = numbers.cast(pl.String).str.strip_suffix(".0")
    # A long whole number may be an id, which rounding would turn into another.
    long = ((numerals.str.len_bytes() > _SHOWN_DIGITS) & (numbers != numbers.floor())).arg_true()
    if long.is_empty():
        return numerals
    return numerals.scatter(
        long, [f"{number:.{_SHOWN_DIGITS}g}" for number in numbers.gather(long).to_list()]
    )


def _stamps(serials: pl.Series, from_1904: bool) -> pl.Series:
    """A stamp is a fraction of a day, which only comes near the second that a spreadsheet shows."""
    distinct = serials.unique()
    serial = pl.col(serials.name)
    seconds = (serial * DAY).round(mode="half_away_from_zero").cast(pl.Int64, strict=False)
    # Excel counts a 29 February 1900, and a bare time up to 24:00 is on its day zero in either system.
    is_early = seconds.is_between(0, DAY if from_1904 else 60 * DAY - 1)
    days = SERIAL_EPOCH - EPOCH + pl.when(is_early).then(1).otherwise(DAYS_TO_1904 * from_1904)
    shown = pl.when(serial.is_between(0, _LAST_SERIAL - DAYS_TO_1904)).then(
        seconds + days.cast(pl.Int64) * DAY
    )
    stamps = (shown * 1000).cast(pl.Datetime("ms")).dt.strftime("%Y-%m-%d %H:%M:%S").fill_null("####")
    return serials.replace_strict(distinct, distinct.to_frame().select(stamps).to_series())


def _conditional(stored: StoredSheet, column: int, position: int, lines: pl.Series) -> Iterator[Remark]:
    for (rows, columns), code in stored.conditional:
        if column in columns and any(each.words or each.comma_power for each in sections_of(code)):
            message = f"Conditional formatting may show numbers as `{code}`. That is ignored."
            remedy = "Check that the cells hold their numbers in the column's unit."
            note = Diagnostic("number-format", message, remedy=remedy, severity="warning")
            yield Remark(note, position, lines.filter(lines.is_between(rows.start + 1, rows.stop)))

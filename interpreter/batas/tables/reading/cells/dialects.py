"""A delimited file's separator and header, and its rows split into cells."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice, pairwise
from typing import TYPE_CHECKING

import polars as pl

from batas.diagnostics import DataError, Place
from batas.tables.piece import LINE
from batas.tables.reading.cells.loose_quotes import refuse_swallowed_rows, with_dittos_quoted
from batas.tables.reading.cells.text_files import MOST_ROW_BYTES, as_utf8, undecodable
from batas.tables.reading.header.header_search import header_among
from batas.tables.reading.header.headers import MOST_TITLE_ROWS, HeaderMatch, Row, WantedTable
from batas.tables.reading.origins import Origin
from batas.tables.reading.rows.data_rows import Locate
from batas.tables.reading.rows.footnotes import first_cell, with_notes_in_first
from batas.tables.reading.unused.file_names import with_file_name
from batas.tables.reading.values.conventions import Conventions

if TYPE_CHECKING:
    from _csv import Reader

SEPARATORS = ",;\t|"
_SAMPLE_ROWS = 30


@dataclass(frozen=True)
class Dialect:
    """Files of one dialect can be read as if they were one."""

    separator: str
    binding: HeaderMatch
    conventions: Conventions
    # Cells in a row, counting the blank ones after a trailing separator.
    width: int
    # The lines and bytes down to the end of the header.
    lines: int = field(compare=False)
    offset: int = field(compare=False)


def dialect_of(start: bytes, origin: Origin, request: WantedTable) -> Dialect:
    """From the first chunk of a file."""
    if re.search(rb"[\x00-\x08]", start[:16]) or start.lstrip()[:5].lower() in (
        b"<!doc",
        b"<html",
        b"<?xml",
        b"%pdf-",
    ):
        remedy = "Save it as CSV or as an Excel workbook."
        raise origin.refusal(
            "unreadable-file", "The file is not a table in a format that can be read.", remedy
        )
    raw_lines = list(islice(io.BytesIO(start), MOST_TITLE_ROWS + _SAMPLE_ROWS))
    if len(raw_lines) > 1 and len(start) >= MOST_ROW_BYTES // 4 and not raw_lines[-1].endswith(b"\n"):
        raw_lines.pop()
    try:
        text = as_utf8(b"".join(raw_lines), origin, request.options.encoding)[0].removeprefix(codecs.BOM_UTF8)
    except UnicodeDecodeError as error:
        place = Place(origin.label, error.object.count(b"\n", 0, error.start) + 1)
        raise undecodable(place, origin, request.options.encoding) from None
    if not text.strip():
        remedy = f"Even with no rows, `{request.name}` needs a header."
        raise origin.refusal("empty-file", "The file is empty.", remedy)
    lines = text.decode().replace("\r", "").split("\n")
    try:
        separator, header_end, binding = _header_of(lines, origin, request)
        if len(binding.headers) == 1 and any(
            re.fullmatch(r"[^,]*\d,\d[^,]*", line) for line in lines[header_end:]
        ):
            separator = ";"
        sample = list(islice(_reader(iter(lines[header_end:]), separator), _SAMPLE_ROWS))
    except csv.Error as error:
        raise origin.unreadable(error) from None
    binding = with_file_name(binding, origin, request)
    conventions = Conventions.given(binding, request.options, separator != ";" or len(binding.headers) == 1)
    width = len(binding.headers)
    if all(len(row) > width for row in sample[:1]):
        widths = (len(row) for row in sample if row and not _could_be_split(row, separator))
        width = max(width, min(widths, default=0))
    offset = sum(map(len, raw_lines[:header_end]))
    return Dialect(separator, binding, conventions.after_rows(sample, binding), width, header_end, offset)


def _header_of(lines: list[str], origin: Origin, request: WantedTable) -> tuple[str, int, HeaderMatch]:
    """The separator, the header's last line, and what it says."""
    # A folder's files mostly open with one header, and then a row that can only be data.
    opens_plainly = len(lines) > 1 and re.match(r'"?[1-9]', lines[1])
    if opens_plainly and (known := request.known_headers.get(lines[0])):
        return known[0], 1, known[1]
    separators = [sign for sign in SEPARATORS if any(sign in line for line in lines)] or [","]
    grids = [_top_rows(lines, separator, origin) for separator in separators]
    which, last, binding = header_among([rows for rows, _ in grids], request)
    separator, end = separators[which] if len(binding.headers) > 1 else ",", grids[which][1][last]
    if opens_plainly and end == 1 and not any(note.places for note in binding.notes):
        request.known_headers[lines[0]] = separator, binding
    return separator, end, binding


def _top_rows(lines: list[str], separator: str, origin: Origin) -> tuple[list[Row], list[int]]:
    """The rows among which the header is, and the line on which each ends."""
    rows: list[Row] = []
    ends = [0]
    while (start := ends[-1]) < min(len(lines), MOST_TITLE_ROWS):
        if '"' not in lines[start]:
            cells, end = lines[start].split(separator), start + 1
        else:
            reader = _reader(iter(lines[start:]), separator)
            cells, end = next(reader, []), start + reader.line_num
            # Quotes may carry a header over several lines, but one left open in a title must not swallow it.
            if end > start + 1 and _is_malformed([f"{line}\n" for line in lines[start:end]], separator):
                cells, end = lines[start].split(separator), start + 1
        rows.append((Place(origin.label, start + 1, text=lines[start]), cells))
        ends.append(end)
    return rows, ends[1:]


def _reader(lines: Iterator[str], separator: str) -> "Reader":
    return csv.reader((f"{line}\n" for line in lines), delimiter=separator, skipinitialspace=True)


def split_rows(data: bytes, dialect: Dialect, first: int, locate: Locate) -> tuple[pl.DataFrame, int]:
    """The cells of UTF-8 rows that each end in LF, and the number of lines. `LINE` counts on from `first`."""
    data = with_dittos_quoted(data, dialect.separator, dialect.width)
    frame, lines = _split_regular(data, dialect, first) or _split_irregular(data, dialect, first, locate)
    if frame.height < lines:
        refuse_swallowed_rows(data, dialect.separator, dialect.width, lambda at: locate([first + at])[0])
    return frame, lines


def _split_regular(data: bytes, dialect: Dialect, first: int) -> tuple[pl.DataFrame, int] | None:
    """Polars refuses a row with too many cells only when it is asked for every column."""
    binding = dialect.binding
    quoted = b'"' in data
    if quoted and _has_stray_quote(data, dialect.separator):
        return None
    try:
        frame = pl.read_csv(
            data,
            has_header=False,
            separator=dialect.separator,
            quote_char='"' if quoted else None,
            schema=dict.fromkeys(map(str, range(dialect.width)), pl.String),
            missing_columns="insert",
        )
    except (pl.exceptions.PolarsError, OSError):
        return None
    if any(
        frame[name].null_count() < frame.height and (frame[name] != "").any()
        for name in frame.columns[_named_width(binding) :]
    ):
        return None
    lines = pl.int_range(first, first + frame.height, dtype=pl.UInt32, eager=True)
    count = data.count(b"\n") if quoted else frame.height
    if count != frame.height:
        breaks = frame.select(pl.sum_horizontal(pl.all().str.count_matches("\n", literal=True))).to_series()
        lines += breaks.cum_sum() - breaks
    frame = with_notes_in_first(frame, binding.positions)
    return frame.with_columns(lines.alias(LINE)), count


def _has_stray_quote(data: bytes, separator: str) -> bool:
    """Polars drops some quotes that do not enclose a whole cell, which would turn `"1"2"3"` into 123."""
    cell = rf'(?:"(?:[^"]|"")*"|[^"\n{separator}]*)'
    return (
        not pl.Series([data]).cast(pl.String).str.contains(rf"\A(?:{cell}(?:[{separator}]|\r?\n))*\z").item()
    )


def _named_width(binding: HeaderMatch) -> int:
    return max(position for position, header in enumerate(binding.headers) if header) + 1


def _split_irregular(data: bytes, dialect: Dialect, first: int, locate: Locate) -> tuple[pl.DataFrame, int]:
    """Row by row, for stray quotes, ragged rows and mixed line ends."""
    lines = io.StringIO(data.decode(), newline="").readlines()
    numbers = (pl.Series(lines, dtype=pl.String).str.ends_with("\n").cum_sum() + first).shift(
        fill_value=first
    )
    # A line past the end shows whether a quote was left open: it would be swallowed.
    reader = csv.reader(chain(lines, ["\n"]), delimiter=dialect.separator, skipinitialspace=True)
    positions, named = dialect.binding.positions, _named_width(dialect.binding)
    rows, starts, start, width = [], [], 0, dialect.width
    try:
        for cells in reader:
            if cells:
                if reader.line_num > len(lines) or (
                    reader.line_num > start + 1
                    and _is_malformed(lines[start : reader.line_num], dialect.separator)
                ):
                    raise csv.Error
                if len(cells) > named and _has_shifted(cells, named, dialect):
                    raise _too_many_cells(cells, named, locate([numbers[start]])[0], dialect.separator)
                cells[0] = first_cell(cells, positions) or ""
                rows.append([*cells[:width], *[None] * (width - len(cells))])
                starts.append(start)
            start = reader.line_num
    except csv.Error:
        message = (
            f"A quote on this line is not closed at the end of its cell, or within {MOST_ROW_BYTES:,} bytes."
        )
        remedy = "Close the quote. Inside quotes, write a quote twice."
        raise DataError.of("open-quote", message, *locate([numbers[start]]), remedy=remedy) from None
    frame = pl.DataFrame(rows, schema=dict.fromkeys(map(str, range(width)), pl.String), orient="row")
    return frame.with_columns(numbers.gather(starts).cast(pl.UInt32).alias(LINE)), data.count(b"\n")


def _is_malformed(lines: list[str], separator: str) -> bool:
    """Whether an open quote was closed only by the opening quote of a later row."""
    try:
        list(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return True
    return False


def _could_be_split(cells: list[str], separator: str) -> bool:
    return separator == "," and any(
        re.search(r"(?<![\d.:])\d{1,3}$", left) and re.fullmatch(r"\d{3}(\.\d+)?\)?", right)
        for left, right in pairwise(cells)
    )


def _has_shifted(cells: list[str], named: int, dialect: Dialect) -> bool:
    """Whether cells past the header's last name may be there because one was split at a separator."""
    if _could_be_split(cells, dialect.separator) and len(cells) > dialect.width:
        return True
    unnamed = [cell.strip() for cell in cells[named:]]
    if len(cells) > len(dialect.binding.headers):
        return any(unnamed)
    # Under a blank header, a remark is harmless, but digits may be the end of a number.
    return unnamed[0][:1].isdigit()


def _too_many_cells(cells: list[str], named: int, place: Place, separator: str) -> DataError:
    message = f"The row has {len(cells)} cells, but the header names {named}."
    remedy = f"Put quotes around any cell that holds a {separator!r}, and give each column a header."
    return DataError.of("ragged-row", message, place, remedy=remedy)

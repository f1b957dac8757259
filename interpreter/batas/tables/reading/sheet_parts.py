"""A sheet of a workbook as a table."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Protocol

import polars as pl

from batas.diagnostics import DataError, Place, listed, suggest
from batas.tables.piece import LINE, Piece
from batas.tables.reading.data_rows import checked
from batas.tables.reading.footnotes import with_notes_in_first
from batas.tables.reading.frames import MOST_LOADED_BYTES, cells_of_mixed
from batas.tables.reading.headers import (
    MOST_TITLE_ROWS,
    NUMERIC,
    HeaderMatch,
    WantedTable,
    find_header,
    folded,
)
from batas.tables.reading.origins import Origin
from batas.tables.reading.sheets import SheetCells


class WorkbookReader(Protocol):
    names: list[str]

    def sheet(self, name: str) -> SheetCells: ...


def workbook_at(origin: Origin) -> WorkbookReader:
    data = origin.read_whole(MOST_LOADED_BYTES)
    if data.startswith(b"PK"):
        from batas.tables.reading.xlsx import Xlsx

        return Xlsx(data, origin)
    from batas.tables.reading.xls import Xls

    return Xls(data, origin)


@dataclass(frozen=True)
class SheetPart:
    """`LINE` is the row's number in the sheet."""

    request: WantedTable
    origin: Origin
    sheet: str

    @property
    def size(self) -> int:
        return self.origin.size * 2

    def read(self) -> Piece:
        sheet = workbook_at(self.origin).sheet(self.sheet)
        top, binding = self.header(sheet)
        names = [str(position) for position in binding.positions]
        numeric = {column.position for column in binding.columns if column.field.kind in NUMERIC}
        # A label merged down several rows belongs to each. An amount might be their sum, so it does not.
        merged = [(rows, at) for rows, at in sheet.merged if rows.start > top and at not in numeric]
        worded = with_notes_in_first(sheet.texts, binding.positions, sheet.numerals)
        texts, numerals = (
            _filled(cells.select(names), merged)[top + 1 :] for cells in (worded, sheet.numerals)
        )
        cells = cells_of_mixed(texts.with_row_index(LINE, top + 2), numerals, binding, self.request)
        return checked(
            cells.closed(self.place(0)), self.request, lambda rows: [self.place(row) for row in rows]
        )

    def place(self, line: int) -> Place:
        return Place(f"{self.origin.label}#{self.sheet}", line)

    def header(self, sheet: SheetCells) -> tuple[int, HeaderMatch]:
        rows = sheet.texts.head(MOST_TITLE_ROWS).fill_null("").rows()
        if not rows:
            remedy = f"Even with no rows, `{self.request.name}` needs a header."
            raise DataError.of("empty-file", "The sheet is empty.", self.place(0), remedy=remedy)
        return find_header(((self.place(number), row) for number, row in enumerate(rows, 1)), self.request)


def _filled(cells: pl.DataFrame, merged: Sequence[tuple[range, int]]) -> pl.DataFrame:
    for name in {str(position) for _, position in merged}.intersection(cells.columns):
        sources = list(range(cells.height))
        for rows in (rows for rows, position in merged if str(position) == name):
            sources[rows.start : rows.stop] = [rows.start] * len(sources[rows.start : rows.stop])
        cells = cells.with_columns(cells[name].gather(sources))
    return cells


def table_on(sheet: str) -> str:
    """A table too long for one sheet is on `name (1 of 3)` and those after it."""
    return re.sub(r" \(\d+ of \d+\)$", "", sheet)


def tables_on(sheets: list[str]) -> list[str]:
    """Excel keeps the name `history` for itself, so a template has that table on `history 2`."""
    tables = dict.fromkeys(map(table_on, sheets))
    is_free = "history" not in map(folded, tables)
    return ["history" if table == "history 2" and is_free else table for table in tables]


def sheet_parts(origin: Origin, request: WantedTable) -> list[SheetPart]:
    book = workbook_at(origin)
    wanted = request.name if origin.sheet is None else origin.sheet
    names = [name for name in book.names if folded(table_on(name)) == folded(wanted)]
    if not names and folded(wanted) == "history" and "history 2" in book.names:
        wanted = "history 2"
    if all(name == table_on(name) for name in names):
        return [_only_sheet(book, wanted, origin, request)]
    whole = [f"{table_on(names[0])} ({number} of {len(names)})" for number in range(1, len(names) + 1)]
    if set(names) != set(whole):
        message = f"The sheets {listed(f'`{name}`' for name in names)} are not the whole of one table."
        raise origin.refusal("no-such-sheet", message, "Restore any that is missing, and remove the others.")
    return [SheetPart(request, origin, name) for name in whole]


def _only_sheet(book: WorkbookReader, wanted: str, origin: Origin, request: WantedTable) -> SheetPart:
    """The sheet that was chosen, or is named after the table, or is the only one with its columns."""
    names = (
        [wanted] if wanted in book.names else [name for name in book.names if folded(name) == folded(wanted)]
    )
    if not names and origin.sheet is not None:
        raise origin.refusal(
            "no-such-sheet", f"The workbook has no sheet `{wanted}`.", suggest(wanted, book.names)
        )
    if not names and len(book.names) > 1:
        for name in book.names:
            with suppress(DataError):
                SheetPart(request, origin, name).header(book.sheet(name))
                names.append(name)
    if len(candidates := names or book.names) != 1:
        verdict = "could each hold" if names else "are not named after, and lack the columns of,"
        message = f"The sheets {listed(f'`{name}`' for name in candidates)} {verdict} table `{request.name}`."
        remedy = f"Choose one, as in `{origin.label}#{next(iter(candidates), 'Sheet1')}`."
        raise origin.refusal("no-such-sheet", message, remedy)
    return SheetPart(request, origin, candidates[0])

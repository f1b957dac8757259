"""A sheet of a workbook as a table."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from batas.diagnostics import DataError, Place
from batas.tables.piece import LINE, Piece
from batas.tables.reading.data_rows import checked
from batas.tables.reading.frames import cells_of_mixed
from batas.tables.reading.headers import (
    MOST_TITLE_ROWS,
    NUMERIC,
    HeaderMatch,
    WantedTable,
    find_header,
)
from batas.tables.reading.origins import Origin
from batas.tables.reading.sheet_choice import ChosenSheet, chosen_sheets
from batas.tables.reading.sheets import SheetCells


@dataclass(frozen=True)
class SheetPart:
    """`LINE` is the row's number in the sheet."""

    request: WantedTable
    sheet: ChosenSheet

    @property
    def size(self) -> int:
        return self.sheet.origin.size * 2

    def read(self) -> Piece:
        sheet = self.sheet.cells()
        top, binding = self.header(sheet)
        names = [str(position) for position in binding.positions]
        numeric = {column.position for column in binding.columns if column.field.kind in NUMERIC}
        # A label merged down several rows belongs to each. An amount might be their sum, so it does not.
        merged = [(rows, at[0]) for rows, at in sheet.merged if rows.start > top and at[0] not in numeric]
        texts, numerals = (
            _filled(cells.select(names), merged)[top + 1 :] for cells in (sheet.texts, sheet.numerals)
        )
        lines = sheet.lines[top + 1 :].alias(LINE)
        cells = cells_of_mixed(texts.with_columns(lines), numerals, binding, self.request)
        piece = checked(
            cells.closed(self.place(0)), self.request, lambda rows: [self.place(row) for row in rows]
        )
        return sheet.noted(piece, [column.position for column in binding.columns], self.place)

    def place(self, line: int) -> Place:
        return self.sheet.place(line)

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


def sheet_parts(origin: Origin, request: WantedTable) -> list[SheetPart]:
    sheets = chosen_sheets(origin, request.name, lambda sheet, cells: SheetPart(request, sheet).header(cells))
    return [SheetPart(request, sheet) for sheet in sheets]

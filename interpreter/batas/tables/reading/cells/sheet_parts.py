"""A sheet of a workbook as a table."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import polars as pl

from batas.diagnostics import DataError, Place
from batas.language.types import TEMPORAL
from batas.tables.piece import LINE, Piece
from batas.tables.reading.books.sheet_choice import ChosenSheet, chosen_sheets
from batas.tables.reading.books.sheets import SheetCells, from_1900
from batas.tables.reading.cells.frames import cells_of_mixed
from batas.tables.reading.header.header_search import find_header
from batas.tables.reading.header.headers import MOST_TITLE_ROWS, NUMERIC, HeaderMatch, Merged, WantedTable
from batas.tables.reading.origins import Origin
from batas.tables.reading.rows.footnotes import with_notes_in_first
from batas.tables.reading.shape.reshaping import piece_of
from batas.tables.reading.shape.wide_sheets import cell_place, lines_of
from batas.tables.reading.unused.file_names import with_file_name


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
        sheet = sheet.read_as([*binding.columns, *filter(None, [binding.day])], self.request.units)
        binding = replace(
            binding,
            asides=(*binding.asides, *sheet.asides),
            date_formats=tuple(sheet.date_formats.items()),
            hidden=sheet.hidden_columns,
            merged=() if binding.across else sheet.merged_lines(),
        )
        binding = with_file_name(binding, self.sheet.origin, self.request)
        names = [str(position) for position in binding.positions]
        numeric = {column.position for column in binding.columns if column.field.kind in NUMERIC}
        # A label merged down several rows belongs to each. An amount might be their sum, so it does not.
        merged = [(rows, at[0]) for rows, at in sheet.merged if rows.start > top and at[0] not in numeric]
        worded = with_notes_in_first(sheet.texts, binding.positions, sheet.numerals)
        texts, numerals = (
            _filled(cells.select(names), merged)[top + 1 :] for cells in (worded, sheet.numerals)
        )
        lines = sheet.lines[top + 1 :].alias(LINE)
        cells = cells_of_mixed(texts.with_columns(lines), numerals, binding, self.request)
        unread = (name for name in worded.columns if name not in names)
        spare = (worded[name].fill_null(sheet.numerals[name])[top + 1 :] for name in unread)
        cells = replace(cells, frame=cells.frame.with_columns(spare))
        piece = piece_of(
            cells.closed(self.place(0)),
            replace(self.request, is_whole=True),
            lambda rows: [self.place(row) for row in rows],
        )
        by_line = replace(piece, frame=lines_of(piece.frame[LINE]).to_frame())
        return replace(piece, notes=sheet.noted(by_line, binding.used, self.place).notes)

    def place(self, line: int) -> Place:
        return cell_place(line, self.sheet.place)

    def header(self, sheet: SheetCells, only_plain: bool = False) -> tuple[int, HeaderMatch]:
        rows = _top_rows(sheet)
        if not rows:
            remedy = f"Even with no rows, `{self.request.name}` needs a header."
            raise DataError.of("empty-file", "The sheet is empty.", self.place(0), remedy=remedy)

        def found(rows: list[list[str]]) -> tuple[int, HeaderMatch]:
            placed = [(self.place(number), row) for number, row in enumerate(rows, 1)]
            return find_header(placed, self.request, only_plain)

        # Numbers that head the columns may be dates that have lost their format, or else ids.
        if sheet.from_1904:
            later = pl.DataFrame(list(map(from_1900, sheet.numerals.head(MOST_TITLE_ROWS))))
            with suppress(DataError):
                top, binding = found(
                    _top_rows(replace(sheet, numerals=later, texts=sheet.texts[: len(later)]))
                )
                if binding.across and binding.across.field.kind in TEMPORAL:
                    return top, binding
        return found(rows)


def _top_rows(sheet: SheetCells) -> list[list[str]]:
    """A merged cell is in each of its columns. Down its rows it is left blank, as a CSV file has it."""
    both = zip(*(cells.head(MOST_TITLE_ROWS).rows() for cells in (sheet.texts, sheet.numerals)), strict=True)
    rows = [[text or numeral or "" for text, numeral in zip(*pair, strict=True)] for pair in both]
    for down, along in sheet.merged:
        for row in rows[down.start : down.start + 1]:
            if len(cells := row[along.start : along.stop]) > 1:
                row[along.start : along.stop] = [cells[0], *[Merged(cells[0])] * (len(cells) - 1)]
    return rows


def _filled(cells: pl.DataFrame, merged: Sequence[tuple[range, int]]) -> pl.DataFrame:
    for name in {str(position) for _, position in merged}.intersection(cells.columns):
        sources = list(range(cells.height))
        for rows in (rows for rows, position in merged if str(position) == name):
            sources[rows.start : rows.stop] = [rows.start] * len(sources[rows.start : rows.stop])
        cells = cells.with_columns(cells[name].gather(sources))
    return cells


def sheet_parts(origin: Origin, request: WantedTable) -> list[SheetPart]:
    def header(sheet: ChosenSheet, cells: SheetCells, only_plain: bool) -> object:
        return SheetPart(request, sheet).header(cells, only_plain)

    return [SheetPart(request, sheet) for sheet in chosen_sheets(origin, request, header)]

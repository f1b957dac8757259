"""Workbooks in the format of Excel 97 to 2003, which holds at most 65,536 rows."""

import io
import struct
from collections.abc import Iterator
from typing import Any

import xlrd  # type: ignore[import-untyped]

from batas.tables.reading.books.number_formats import BUILT_IN_FORMATS
from batas.tables.reading.books.raised_digits import with_raised
from batas.tables.reading.books.stored_cells import (
    ERROR_NAMES,
    CellStyle,
    StoredCell,
    StoredSheet,
    cell_frame,
)
from batas.tables.reading.origins import Origin

# The library spells these with a dollar sign, but Excel shows the currency of whoever opens them.
_LOCAL_CURRENCY = (5, 6, 7, 8, 42, 44)
# And these with the month first, but Excel shows that reader's own order.
_LOCAL_DATES = (14, 22)
_SUPERSCRIPT = 1


class Xls:
    def __init__(self, data: bytes, origin: Origin) -> None:
        try:
            self._book = xlrd.open_workbook(
                file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
            )
        # The library has no one error for a damaged file.
        except (
            xlrd.XLRDError,
            xlrd.compdoc.CompDocError,
            struct.error,
            LookupError,
            ValueError,
            AssertionError,
        ):
            message = "The file is damaged, has a password or is not an Excel workbook."
            raise origin.refusal(
                "unreadable-file", message, "Save it again as .xlsx, with no password."
            ) from None
        self.names: list[str] = self._book.sheet_names()
        self.hidden = {sheet.name for sheet in self._book.sheets() if sheet.visibility}

    def sheet(self, name: str) -> StoredSheet:
        sheet = self._book.sheet_by_name(name)
        return StoredSheet(
            cell_frame(_cells(sheet)),
            list(map(self._style, self._book.xf_list)),
            [(range(top, bottom), range(left, right)) for top, bottom, left, right in sheet.merged_cells],
            [row for row, settings in sheet.rowinfo_map.items() if settings.hidden],
            bool(self._book.datemode),
            margins=[("A comment", note.text) for note in sheet.cell_note_map.values()],
            hidden_columns=[
                range(at, at + 1)
                for at, column in sheet.colinfo_map.items()
                if column.hidden or not column.width
            ],
        )

    def _style(self, style: Any) -> CellStyle:
        key, fonts = style.format_key, self._book.font_list
        code = getattr(self._book.format_map.get(key), "format_str", None) or BUILT_IN_FORMATS.get(key, "")
        if key in _LOCAL_CURRENCY and code == xlrd.formatting.std_format_strings[key]:
            code = ""
        if key in _LOCAL_DATES:
            code = BUILT_IN_FORMATS[key]
        is_struck = style.font_index < len(fonts) and bool(fonts[style.font_index].struck_out)
        return CellStyle(code, is_struck, bool(style.alignment.indent_level))


def _text(sheet: Any, row: int, column: int) -> str:
    text: str = sheet.cell_value(row, column)
    if not (runs := sheet.rich_text_runlist_map.get((row, column))):
        return text
    fonts = enumerate(sheet.book.font_list)
    return with_raised(text, runs, {number for number, font in fonts if font.escapement == _SUPERSCRIPT})


def _cells(sheet: Any) -> Iterator[StoredCell]:
    for row in filter(sheet.row_len, range(sheet.nrows)):
        for column, cell in enumerate(sheet.row(row)):
            match cell.ctype:
                case xlrd.XL_CELL_TEXT:
                    yield row, column, cell.xf_index, _text(sheet, row, column), None
                case xlrd.XL_CELL_BOOLEAN:
                    yield row, column, cell.xf_index, "true" if cell.value else "false", None
                case xlrd.XL_CELL_ERROR:
                    yield row, column, cell.xf_index, ERROR_NAMES.get(cell.value, "#VALUE!"), None
                case xlrd.XL_CELL_NUMBER | xlrd.XL_CELL_DATE:
                    yield row, column, cell.xf_index, None, float(cell.value)

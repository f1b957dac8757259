"""Workbooks in the format of Excel 97 to 2003, which holds at most 65,536 rows."""

import io
import struct
from datetime import datetime, timedelta
from typing import Any

import polars as pl
import xlrd  # type: ignore[import-untyped]

from batas.tables.reading.origins import Origin
from batas.tables.reading.sheets import SheetCells, as_shown, changes_meaning
from batas.tables.reading.time_spellings import DAY

_LAST_SERIAL = 2_000_000


class Xls:
    def __init__(self, data: bytes, origin: Origin) -> None:
        try:
            self._book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())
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
        formats = self._book.format_map
        self._meanings = [
            changes_meaning(formats[style.format_key].format_str or "") if style.format_key in formats else ""
            for style in self._book.xf_list
        ]

    def sheet(self, name: str) -> SheetCells:
        sheet = self._book.sheet_by_name(name)
        columns = {str(position): sheet.col(position) for position in range(sheet.ncols)}
        texts, numerals = (
            pl.DataFrame(
                {position: [spell(cell) for cell in cells] for position, cells in columns.items()},
                schema=dict.fromkeys(columns, pl.String),
            )
            for spell in (self._text, self._numeral)
        )
        return SheetCells(
            texts,
            numerals,
            [(range(top, bottom), range(left, right)) for top, bottom, left, right in sheet.merged_cells],
        )

    def _text(self, cell: Any) -> str | None:
        match cell.ctype:
            case xlrd.XL_CELL_TEXT:
                return str(cell.value)
            case xlrd.XL_CELL_BOOLEAN:
                return "true" if cell.value else "false"
            case xlrd.XL_CELL_ERROR:
                return str(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
            case xlrd.XL_CELL_DATE if 0 <= cell.value < _LAST_SERIAL:
                epoch = datetime(1904, 1, 1) if self._book.datemode else datetime(1899, 12, 30)
                return str(epoch + timedelta(seconds=round(cell.value * DAY)))
            case xlrd.XL_CELL_DATE:
                return "####"
        return None

    def _numeral(self, cell: Any) -> str | None:
        if cell.ctype != xlrd.XL_CELL_NUMBER:
            return None
        return as_shown(repr(cell.value).removesuffix(".0"), self._meanings[cell.xf_index])

"""Writing workbooks row by row, with every value kept as it is."""

import re
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import IO, Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from batas.diagnostics import DataError
from batas.tables.locks import Scratch

# Excel's own limits.
MOST_ROWS = 1_048_576
MOST_DIGITS = 15
MOST_CHARACTERS = 32_767
MOST_NAME_LENGTH = 31
# Spreadsheets disagree about the days before it.
_FIRST_DAY = date(1900, 3, 1)

MONTH_FORMAT, DATE_FORMAT, TIME_FORMAT = "yyyy-mm", "yyyy-mm-dd", "yyyy-mm-dd hh:mm"
# Set to the right, but clear of a filter's button and of the next column.
INSET = "inset"
# LibreOffice would show 1 and 0.
_TRUTH_FORMAT = '"TRUE";"TRUE";"FALSE"'
STYLES: dict[str, dict[str, Any]] = {
    "plain": {},
    "title": {"bold": True, "font_size": 14, "font_color": "#1F3A5F"},
    "note": {"font_color": "#595959", "text_wrap": True, "valign": "top"},
    "prose": {"text_wrap": True, "valign": "top"},
    "header": {
        **{"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F3A5F"},
        **{"text_wrap": True, "valign": "vcenter"},
    },
    "heading": {"bold": True, "bg_color": "#E8EDF4", "text_wrap": True, "valign": "top"},
    "total": {"bold": True, "top": 1, "text_wrap": True, "valign": "top"},
    "optional": {"bold": True, "bg_color": "#D5DEEA", "text_wrap": True, "valign": "vcenter"},
}
_LINE_HEIGHT = 15


@contextmanager
def workbook(target: Path | IO[bytes], title: str, mark: str = "") -> Iterator["WorkbookWriter"]:
    """Its bytes depend on its contents alone. `mark` is printed at the foot of every page."""
    with closing(Scratch()) as scratch:
        book = xlsxwriter.Workbook(
            target, {"constant_memory": True, "tmpdir": str(scratch.path), "use_zip64": True}
        )
        book.set_properties({"title": " ".join(title.split())[:255], "created": datetime(2000, 1, 1)})
        try:
            yield WorkbookWriter(book, mark)
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None
        finally:
            for sheet in book.worksheets():
                sheet.row_data_fh.close()


class WorkbookWriter:
    def __init__(self, book: Any, mark: str) -> None:
        self._book, self.mark = book, mark
        self._formats: dict[tuple[str, str, str, bool], Any] = {}
        # Excel keeps this name for itself.
        self._names = {"history"}
        # For each sheet, how many of its numbers and dates had to be written as text.
        self.kept_as_text = Counter[str]()

    def sheet(self, name: str, widths: Sequence[int], suffix: str = "") -> "SheetWriter":
        stem = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", name).strip() or "Sheet"
        name, count = stem[: MOST_NAME_LENGTH - len(suffix)] + suffix, 1
        while name.lower() in self._names:
            count += 1
            ending = f" {count}{suffix}"
            name = stem[: MOST_NAME_LENGTH - len(ending)] + ending
        self._names.add(name.lower())
        return SheetWriter(self, self._book.add_worksheet(name), widths)

    def format(self, style: str = "plain", shown: str = "", align: str = "", marked: bool = False) -> Any:
        if (key := (style, shown, align, marked)) not in self._formats:
            own: dict[str, Any] = {"num_format": shown, "align": align, "bg_color": "#FFF2CC" * marked}
            if align == INSET:
                own |= {"align": "right", "indent": 2}
            self._formats[key] = self._book.add_format(STYLES[style] | {k: v for k, v in own.items() if v})
        return self._formats[key]


class Month(date):
    """The first day of a month, standing for all of it."""

    def __str__(self) -> str:
        return self.isoformat()[:7]


class SheetWriter:
    """Rows are added from the top down. `native` is XlsxWriter's worksheet."""

    def __init__(self, book: WorkbookWriter, native: Any, widths: Sequence[int]) -> None:
        self.book, self.native, self.widths, self.height = book, native, widths, 0
        self.name: str = native.name
        for position, width in enumerate(widths):
            native.set_column(position, position, width)
        native.set_paper(9)
        native.fit_to_pages(1, 0)
        native.set_footer(f"&L&A{book.mark and '&C'}{book.mark}&RPage &P of &N")
        if sum(widths) > 110:
            native.set_landscape()

    def add(self, cells: Sequence[object] = (), style: str = "plain", aligns: Sequence[str] = ()) -> None:
        if "text_wrap" in STYLES[style]:
            self._make_room(cells, self.widths)
        for position, value in enumerate(cells):
            self._write(position, value, style, aligns[position] if aligns else "")
        self.height += 1

    def add_across(self, text: str, style: str) -> None:
        """One text over the whole width."""
        self._make_room([text], [sum(self.widths)])
        if style == "title":
            self.native.set_row(self.height, 24)
        elif len(self.widths) > 1:
            last = len(self.widths) - 1
            self.native.merge_range(self.height, 0, self.height, last, "", self.book.format(style))
        self._write(0, text, style, "")
        self.height += 1

    def add_header(self, headers: Sequence[str], aligns: Sequence[str], rows: int) -> None:
        """It stays in view, and filters the rows that follow."""
        self.native.freeze_panes(self.height + 1, 0)
        self.native.repeat_rows(self.height)
        self.native.autofilter(self.height, 0, self.height + rows, len(headers) - 1)
        self.add(headers, "header", aligns)

    def _make_room(self, cells: Sequence[object], widths: Sequence[int]) -> None:
        """Not every spreadsheet fits a row to its wrapped text by itself."""
        texts = [(cell, width) for cell, width in zip(cells, widths, strict=False) if isinstance(cell, str)]
        lines = max((_lines(text, width) for text, width in texts), default=1)
        if lines > 1:
            self.native.set_row(self.height, min(409, _LINE_HEIGHT * lines + 2))

    def _write(self, column: int, value: object, style: str, align: str) -> None:
        native, row, format = self.native, self.height, self.book.format
        if isinstance(value, str) and value:
            self._write_text(column, value, format(style, "", align))
        elif isinstance(value, Decimal):
            whole, _, fraction = (text := f"{value:f}").partition(".")
            if len(text) > MOST_DIGITS and len((whole + fraction).strip("-0")) > MOST_DIGITS:
                self._keep_as_text(column, text, style)
            else:
                shown = f"#,##0.{'0' * len(fraction)}_)" if fraction else "#,##0_)"
                native.write_number(row, column, value, format(style, shown, align))
        elif isinstance(value, bool):
            native.write_boolean(row, column, value, format(style, _TRUTH_FORMAT, align or "left"))
        elif isinstance(value, date):
            if value.toordinal() < _FIRST_DAY.toordinal():
                self._keep_as_text(column, str(value), style)
            else:
                native.write_datetime(row, column, value, format(style, _date_format(value), align or "left"))
        elif style != "plain":
            native.write_blank(row, column, None, format(style))

    def _keep_as_text(self, column: int, text: str, style: str) -> None:
        self.book.kept_as_text[self.name] += 1
        self._write_text(column, text, self.book.format(style, "@", "right", marked=True))

    def _write_text(self, column: int, text: str, format: Any) -> None:
        if len(text) > MOST_CHARACTERS:
            message = (
                f"A text for sheet `{self.name}` is past Excel's limit of {MOST_CHARACTERS:,} characters."
            )
            raise DataError.of("limit", message, remedy=f"Shorten `{text[:30]}...`, or use another format.")
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take it for markup of its own.
            self.native.write_rich_string(self.height, column, text[0], text[1], text[2:], format)
        else:
            self.native.write_string(self.height, column, text, format)


def _date_format(value: date) -> str:
    if isinstance(value, datetime):
        return TIME_FORMAT + ":ss" * bool(value.second)
    return MONTH_FORMAT if isinstance(value, Month) else DATE_FORMAT


def _lines(text: str, width: int) -> int:
    return sum(len(textwrap.wrap(line, max(width - 1, 1))) or 1 for line in text[:4000].split("\n"))

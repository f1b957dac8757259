"""Excel's binary workbooks. The records' numbers and fields are those of Microsoft's [MS-XLSB]."""

from collections.abc import Iterator
from functools import cached_property
from struct import pack, unpack, unpack_from

from batas.tables.reading.books.number_formats import BUILT_IN_FORMATS
from batas.tables.reading.books.raised_digits import with_raised
from batas.tables.reading.books.stored_cells import (
    ERROR_NAMES,
    CellStyle,
    StoredCell,
    StoredSheet,
    cell_frame,
)
from batas.tables.reading.books.zipped_books import ZippedBook

_ROW, _SHARED_STRING, _FONT, _FORMAT, _STYLE, _COLUMNS = 0, 19, 43, 44, 47, 60
_END_OF_CELLS, _SETTINGS, _SHEET, _MERGED, _CELL_STYLES = 146, 153, 156, 176, 617
_BLANK, _PACKED_NUMBER, _ERROR, _TRUTH, _NUMBER, _TEXT, _SHARED_TEXT = range(1, 8)
_RICH_TEXT = 62
# A formula's record starts as that of its value does.
_FORMULAS = {8: _TEXT, 9: _NUMBER, 10: _TRUTH, 11: _ERROR}
# These follow the cell before them, and are otherwise like the kinds from `_BLANK` on.
_SHORT_CELLS = range(12, 19)


class Xlsb:
    def __init__(self, book: ZippedBook, part: str) -> None:
        self._book, self._part = book, part
        self._paths: dict[str, str] = {}
        self.hidden: set[str] = set()
        self._from_1904 = False
        with book.reading():
            links = book.links(part)
            for kind, record in _records(book.read(part)):
                if kind == _SETTINGS:
                    self._from_1904 = bool(record[0] & 1)
                elif kind == _SHEET and record[8:12] != b"\xff" * 4:
                    link = _text(record, 8)
                    name = _text(record, 12 + 2 * len(link))
                    if links[link][0] == "worksheet":
                        self._paths[name] = links[link][1]
                        self.hidden |= {name} if record[0] else set()
        self.names = list(self._paths)

    def sheet(self, name: str) -> StoredSheet:
        cells: list[StoredCell] = []
        hidden, hidden_columns, row, column = [], [], 0, -1
        with self._book.reading():
            records = _records(self._book.read(self._paths[name]))
            for kind, record in records:
                if kind in _SHORT_CELLS:
                    kind, record = kind - _SHORT_CELLS.start + _BLANK, pack("<I", column + 1) + record
                kind = _FORMULAS.get(kind, kind)
                if kind == _ROW:
                    row, column = unpack_from("<I", record)[0], -1
                    hidden += [row] if record[11] & 0x10 else []
                elif kind <= _SHARED_TEXT or kind == _RICH_TEXT:
                    column, style = unpack_from("<II", record)
                    if kind != _BLANK:
                        cells.append((row, column, style & 0xFFFFFF, *self._value(kind, record)))
                elif kind == _COLUMNS:
                    first, last, width, _, flags = unpack_from("<4IH", record)
                    hidden_columns += [range(first, last + 1)] if flags & 1 or not width else []
                elif kind == _END_OF_CELLS:
                    break
            else:
                raise EOFError("the sheet is cut short")
            corners = [unpack_from("<4I", record) for kind, record in records if kind == _MERGED]
            merged = [
                (range(top, bottom + 1), range(left, right + 1)) for top, bottom, left, right in corners
            ]
            return StoredSheet(
                cell_frame(cells),
                self._styles,
                merged,
                hidden,
                self._from_1904,
                hidden_columns=hidden_columns,
            )

    def _value(self, kind: int, record: bytes) -> tuple[str | None, float | None]:
        if kind == _NUMBER:
            return None, unpack_from("<d", record, 8)[0]
        if kind == _PACKED_NUMBER:
            # Two flags, below either a whole number or the top of a float.
            (bits,) = unpack_from("<i", record, 8)
            number = bits >> 2 if bits & 2 else unpack("<d", pack("<ii", 0, bits & ~3))[0]
            return None, number / (100 if bits & 1 else 1)
        if kind == _SHARED_TEXT:
            return self._strings[unpack_from("<I", record, 8)[0]], None
        if kind == _TRUTH:
            return "true" if record[8] else "false", None
        if kind == _ERROR:
            return ERROR_NAMES.get(record[8], "#VALUE!"), None
        return self._rich_text(record, 8) if kind == _RICH_TEXT else _text(record, 8), None

    def _linked(self, kind: str) -> Iterator[tuple[int, bytes]]:
        part = self._book.linked(self._part, kind, f"xl/{kind}.bin")
        return _records(self._book.read(part) if part else b"")

    @cached_property
    def _strings(self) -> list[str]:
        records = self._linked("sharedStrings")
        return [self._rich_text(record, 0) for kind, record in records if kind == _SHARED_STRING]

    def _rich_text(self, record: bytes, at: int) -> str:
        """Flags, the text, and then where each run of it starts and its font."""
        text = _text(record, at + 1)
        if not record[at] & 1:
            return text
        at += 5 + 2 * unpack_from("<I", record, at + 1)[0]
        runs = [
            unpack_from("<HH", record, at + 4 + 4 * run) for run in range(unpack_from("<I", record, at)[0])
        ]
        return with_raised(text, runs, self._raised_fonts)

    @cached_property
    def _raised_fonts(self) -> set[int]:
        fonts = (record for kind, record in self._linked("styles") if kind == _FONT)
        return {number for number, record in enumerate(fonts) if record[6:8] == b"\x01\x00"}

    @cached_property
    def _styles(self) -> list[CellStyle]:
        formats = dict(BUILT_IN_FORMATS)
        struck: dict[int, bool] = {}
        styles: list[CellStyle] = []
        for kind, record in self._linked("styles"):
            if kind == _FORMAT:
                formats[unpack_from("<H", record)[0]] = _text(record, 2)
            elif kind == _FONT:
                struck[len(struck)] = bool(record[2] & 8)
            elif kind == _CELL_STYLES:
                # Those so far were of named styles, which no cell refers to.
                styles.clear()
            elif kind == _STYLE:
                number, font = unpack_from("<HH", record, 2)
                styles.append(CellStyle(formats.get(number, ""), struck.get(font, False)))
        return styles


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(data):
        kind, at = _varying(data, at)
        size, at = _varying(data, at)
        yield kind, data[at : (at := at + size)]


def _varying(data: bytes, at: int) -> tuple[int, int]:
    """A number of seven bits to the byte, and where it ends."""
    number = 0
    for shift in (0, 7, 14, 21):
        byte, at = data[at], at + 1
        number |= (byte & 0x7F) << shift
        if byte < 0x80:
            break
    return number, at


def _text(record: bytes, at: int) -> str:
    (length,) = unpack_from("<I", record, at)
    return record[at + 4 : at + 4 + 2 * length].decode("utf-16-le", "replace")

"""OpenDocument spreadsheets, as LibreOffice saves them (OASIS OpenDocument 1.3, part 3)."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from math import log10
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import polars as pl

from batas.tables.reading.books.raised_digits import RAISING
from batas.tables.reading.books.stored_cells import (
    Area,
    CellStyle,
    StoredCell,
    StoredSheet,
    cell_frame,
    check_extent,
    stamp_of,
)
from batas.tables.reading.books.zipped_books import ZippedBook
from batas.tables.reading.values.refusals import NO_STORED_VALUE, SPREADSHEET_ERROR
from batas.tables.reading.values.time_spellings import DAY

_OFFICE, _TABLE, _TEXT, _STYLE, _NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle")
)
_MANIFEST = "META-INF/manifest.xml"
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
# The style of a time of day or a duration, which is held as Excel would hold it.
_CLOCK = "#clock"
_MOST_COLUMNS = 1 << 14
_MOST_SPACES = 100


@dataclass
class _OdsTable:
    cells: list[StoredCell] = field(default_factory=list)
    # How many rows each cell stands for.
    repeats: list[int] = field(default_factory=list)
    merged: list[Area] = field(default_factory=list)
    comments: list[tuple[str, str]] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    column_styles: list[str] = field(default_factory=list)
    height: int = 0
    count: int = 0


class Ods:
    """All the sheets are in one part, so all are gone through at once."""

    def __init__(self, book: ZippedBook) -> None:
        self._origin = book.origin
        self._tables: dict[str, _OdsTable] = {}
        self.hidden: set[str] = set()
        self._definitions: dict[tuple[bool, str], Element] = {}
        self._used: dict[tuple[str, bool], int] = {}
        self._from_1904 = False
        with book.reading():
            if _MANIFEST in book and b"encryption-data" in book.read(_MANIFEST):
                raise book.origin.refusal("unreadable-file", "The file has a password.", "Save it with none.")
            if "styles.xml" in book:
                self._define(book.xml("styles.xml").iterfind(f"{_OFFICE}styles/*"))
            self._go_through(book.read("content.xml"))
            self._styles = [self._style(*used) for used in self._used]
            self._conditional = [
                (number, self._style(choice.get(f"{_STYLE}apply-style-name", ""), False).number_format)
                for (name, _), number in self._used.items()
                for choice in self._definitions.get((False, name), ())
                if choice.tag == f"{_STYLE}map"
            ]
        self.names = list(self._tables)

    def sheet(self, name: str) -> StoredSheet:
        table = self._tables[name]
        cells = cell_frame(table.cells)
        if table.cells:
            rows = pl.int_ranges("row", pl.col("row") + pl.Series(table.repeats))
            cells = cells.with_columns(row=rows).explode("row")
        hidden = [row for rows in table.hidden_rows for row in rows]
        conditional = [
            ((range(own["row"][0], own["row"][-1] + 1), range(column, column + 1)), code)
            for style, code in self._conditional
            for (column,), own in cells.filter(style=style).partition_by("column", as_dict=True).items()
        ]
        return StoredSheet(
            cells,
            self._styles,
            table.merged,
            hidden,
            self._from_1904,
            conditional,
            margins=table.comments,
            hidden_columns=table.hidden_columns,
        )

    def _define(self, styles: Iterator[Element]) -> None:
        for style in styles:
            if style.get(f"{_STYLE}family", "table") in ("table", "table-cell", "text"):
                self._definitions[style.tag.startswith(_NUMBER), style.get(f"{_STYLE}name", "")] = style

    def _go_through(self, content: bytes) -> None:
        table = _OdsTable()
        for _, element in ElementTree.iterparse(io.BytesIO(content)):
            if not element.tag.startswith((_TABLE, f"{_OFFICE}automatic-styles")):
                continue
            match element.tag.rpartition("}")[2]:
                case "automatic-styles":
                    self._define(iter(element))
                case "null-date":
                    self._from_1904 = element.get(f"{_TABLE}date-value", "").startswith("1904")
                case "table-column":
                    count = min(_count(element, "columns-repeated"), _MOST_COLUMNS - len(table.column_styles))
                    if element.get(f"{_TABLE}visibility", "visible") != "visible":
                        first = len(table.column_styles)
                        table.hidden_columns.append(range(first, first + count))
                    table.column_styles += [element.get(f"{_TABLE}default-cell-style-name", "")] * count
                case "table-row":
                    self._add_row(element, table)
                    element.clear()
                case "table":
                    name = element.get(f"{_TABLE}name", "")
                    self._tables[name], table = table, _OdsTable()
                    style = self._definitions.get((False, element.get(f"{_TABLE}style-name", "")), ())
                    if any(each.get(f"{_TABLE}display") == "false" for each in style):
                        self.hidden.add(name)

    def _add_row(self, row: Element, table: _OdsTable) -> None:
        top, column, repeats, filled = table.height, 0, _count(row, "rows-repeated"), len(table.cells)
        table.height += repeats
        for cell in row:
            count = _count(cell, "columns-repeated")
            down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if down * across > 1:
                table.merged.append((range(top, top + down), range(column, column + across)))
            self._mark(cell, table)
            kind, text, number = _value(cell)
            if text or number is not None:
                own = cell.get(f"{_TABLE}style-name") or row.get(f"{_TABLE}default-cell-style-name")
                for at in range(column, min(column + count, _MOST_COLUMNS)):
                    name = _CLOCK if kind == "time" else own or "".join(table.column_styles[at : at + 1])
                    style = self._used.setdefault((name, kind == "percentage"), len(self._used))
                    table.cells.append((top, at, style, text, number))
                    table.repeats.append(repeats)
            column += count
        if (width := len(table.cells) - filled) > 0:
            table.count += width * repeats
            check_extent(table.count // width, width, self._origin)
        if width and row.get(f"{_TABLE}visibility", "visible") != "visible":
            table.hidden_rows.append(range(top, table.height))

    def _mark(self, cell: Element, table: _OdsTable) -> None:
        """Take its comment, and raise any digits that its styles raise."""
        for part in cell:
            if part.tag == f"{_OFFICE}annotation":
                table.comments.append(("A comment", " ".join(map(_text, part.iterfind(f"{_TEXT}p")))))
            for span in part.iter(f"{_TEXT}span") if len(part) else ():
                style = self._definitions.get((False, span.get(f"{_TEXT}style-name", "")), ())
                if any(re.match("super|[1-9]", each.get(f"{_STYLE}text-position", "")) for each in style):
                    span.text = (span.text or "").translate(RAISING)

    def _style(self, name: str, is_percentage: bool) -> CellStyle:
        if name == _CLOCK:
            return CellStyle("h:mm")
        lineage: list[Element] = []
        while (style := self._definitions.get((False, name))) is not None and style not in lineage:
            lineage.append(style)
            name = style.get(f"{_STYLE}parent-style-name", "")
        data = next(filter(None, (style.get(f"{_STYLE}data-style-name") for style in lineage)), "")
        lines = (each.get(f"{_STYLE}text-line-through-style") for style in lineage for each in style)
        code = self._number_format(data) or "0%" * is_percentage
        return CellStyle(code, next(filter(None, lines), "none") != "none")

    def _number_format(self, name: str) -> str:
        """As Excel would spell it."""
        if (style := self._definitions.get((True, name))) is None:
            return ""
        sections = []
        for choice in style.iterfind(f"{_STYLE}map"):
            condition = choice.get(f"{_STYLE}condition", "").replace("value()", "").replace("!=", "<>")
            chosen = self._definitions.get((True, choice.get(f"{_STYLE}apply-style-name", "")))
            sections.append(f"[{condition.strip()}]{'General' if chosen is None else _section(chosen)}")
        return ";".join([*sections, _section(style)])


def _section(style: Element) -> str:
    if style.tag == f"{_NUMBER}date-style" and style.find(f"{_NUMBER}hours") is None:
        return "yyyy-mm-dd"
    if style.tag in (f"{_NUMBER}date-style", f"{_NUMBER}time-style", f"{_NUMBER}boolean-style"):
        return "General"
    code = ""
    for part in style:
        match part.tag.rpartition("}")[2]:
            case "number":
                code += _digits(part)
            case "scientific-number" | "fraction":
                code += "0.0"
            case "text-content":
                code += "@"
            case "text" | "currency-symbol":
                text = (part.text or "").replace('"', "")
                is_percentage = style.tag == f"{_NUMBER}percentage-style"
                code += f'"{text}"'.replace("%", '"%"' if is_percentage else "%")
            case "text-properties" if any(key.endswith("}color") for key in part.attrib):
                code += "[Red]"
    return code.replace('""', "")


def _digits(number: Element) -> str:
    places = list("0" * min(int(number.get(f"{_NUMBER}min-integer-digits", 1)), _MOST_SPACES) or "#")
    for text in number.iterfind(f"{_NUMBER}embedded-text"):
        after = min(int(text.get(f"{_NUMBER}position", 0)), _MOST_SPACES)
        places = ["#"] * (after + 1 - len(places)) + places
        places[-after - 1] += f'"{text.text or ""}"'
    grouping = "#," * (number.get(f"{_NUMBER}grouping") == "true")
    decimals = ".0" * (number.get(f"{_NUMBER}decimal-places", "0") != "0")
    commas = "," * round(log10(float(number.get(f"{_NUMBER}display-factor", 1))) / 3)
    return grouping + "".join(places) + decimals + commas


def _count(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))


def _value(cell: Element) -> tuple[str | None, str | None, float | None]:
    """The cell's kind, and its text or number."""
    kind, has_formula = cell.get(f"{_OFFICE}value-type"), f"{_TABLE}formula" in cell.attrib
    is_number = kind in ("float", "percentage", "currency")
    shown = "" if is_number and not has_formula else "\n".join(map(_text, cell.iterfind(f"{_TEXT}p")))
    # An error is stored as 0 or as no text, and shows only in the cell's paragraph.
    is_error = "error" in (value for key, value in cell.items() if key.endswith("}value-type"))
    if is_error or (has_formula and shown.strip("#") and re.match(SPREADSHEET_ERROR, shown)):
        return None, shown if re.match(SPREADSHEET_ERROR, shown) else "#VALUE!", None
    if is_number:
        return kind, None, float(cell.get(f"{_OFFICE}value", ""))
    if kind == "date":
        return kind, stamp_of(cell.get(f"{_OFFICE}date-value", shown)), None
    if kind == "boolean":
        return kind, cell.get(f"{_OFFICE}boolean-value", shown), None
    if kind == "time" and (found := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", ""))):
        parts = zip(found.groups("0")[1:], (DAY, 3600, 60, 1), strict=True)
        return kind, None, sum(float(found[1] + part) * seconds for part, seconds in parts) / DAY
    if has_formula and kind is None and cell.find(f"{_TEXT}p") is None:
        return None, NO_STORED_VALUE, None
    return None, cell.get(f"{_OFFICE}string-value") or shown, None


def _text(element: Element) -> str:
    if element.tag == f"{_TEXT}s":
        return " " * min(int(element.get(f"{_TEXT}c", 1)), _MOST_SPACES)
    if element.tag in (f"{_TEXT}tab", f"{_TEXT}line-break"):
        return "\t" if element.tag.endswith("tab") else "\n"
    inner = (_text(each) * each.tag.startswith(_TEXT) + (each.tail or "") for each in element)
    return (element.text or "") + "".join(inner)

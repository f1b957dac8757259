"""Excel's workbooks of XML, transitional or strict (ECMA-376, part 1, 18).

The libraries that read these drop number formats, errors or the date system, or fill in every blank cell.
"""

import re
from collections.abc import Iterator
from functools import cached_property
from xml.etree.ElementTree import Element

import polars as pl

from batas.tables.reading.books.number_formats import BUILT_IN_FORMATS
from batas.tables.reading.books.stored_cells import CELL_TYPES, Area, CellStyle, StoredSheet, stamp_of
from batas.tables.reading.books.xlsx_cells import YES, position_of, text_in, written_sheet
from batas.tables.reading.books.zipped_books import ZippedBook
from batas.tables.reading.values.refusals import NO_STORED_VALUE, SPREADSHEET_ERROR

# Those for fonts, positions, the date and the page's number.
_PAGE_CODES = re.compile(r'Page &P(?: of &N)?|&(?:"[^"]*"|K\w{6}|\d+|[A-Z])')


class Xlsx:
    def __init__(self, book: ZippedBook, part: str) -> None:
        self._book, self._part = book, part
        self._paths: dict[str, str] = {}
        self.hidden: set[str] = set()
        with book.reading():
            root, links = book.xml(part), book.links(part)
            for sheet in root.iterfind("{*}sheets/{*}sheet"):
                link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
                # A sheet of macros may have no part at all.
                if link and links[link][0] == "worksheet":
                    self._paths[sheet.get("name", "")] = links[link][1]
                    if sheet.get("state", "visible") != "visible":
                        self.hidden.add(sheet.get("name", ""))
        self.names = list(self._paths)
        self._from_1904 = any(each.get("date1904") in YES for each in root.iterfind("{*}workbookPr"))
        settings = dict(pair for each in root.iterfind("{*}calcPr") for pair in each.items())
        # A program that cannot calculate stores 0 for each formula, and asks the next one to do it.
        self._is_uncalculated = settings.get("fullCalcOnLoad") in YES
        self._is_stale = settings.get("calcMode") == "manual" and settings.get("calcOnSave", "1") not in YES

    def sheet(self, name: str) -> StoredSheet:
        with self._book.reading():
            written, hidden_rows, rest = written_sheet(self._book.read(self._paths[name]))
            cells = pl.concat([CELL_TYPES.to_frame(), *map(self._values, written)])
            merged = [_area(each.get("ref", "")) for each in rest.iterfind("{*}mergeCells/{*}mergeCell")]
            conditional = list(self._conditional_formats(rest))
            stale = [row for each in written if self._is_stale for row in each.filter("has_formula")["row"]]
            margins = list(self._margins(self._paths[name], rest))
            hidden = [
                range(int(each.get("min", 1)) - 1, int(each.get("max", 0)))
                for each in rest.iterfind("{*}cols/{*}col")
                if each.get("hidden") in YES or not float(each.get("width", 1))
            ]
            return StoredSheet(
                cells, self._styles, merged, hidden_rows, self._from_1904, conditional, stale, margins, hidden
            )

    def _margins(self, part: str, sheet: Element) -> Iterator[tuple[str, str]]:
        for each in sheet.iterfind("{*}headerFooter/*"):
            if re.search(r"[^\W\d]", words := _PAGE_CODES.sub(" ", each.text or "")):
                yield "The page's header or footer", words
        for kind, target in self._book.links(part).values():
            if kind == "comments":
                texts = self._book.xml(target).iterfind("{*}commentList/{*}comment/{*}text")
                yield from (("A comment", text_in(each)) for each in texts)
            elif kind == "drawing":
                boxes = self._book.xml(target).iterfind(".//{*}txBody/{*}p")
                yield from (("A text box", "".join(each.itertext())) for each in boxes)

    def _values(self, written: pl.DataFrame) -> pl.DataFrame:
        return pl.concat(
            [CELL_TYPES.to_frame()]
            + [
                cells.select("row", "column", "style", *self._text_and_number(kind, cells))
                for (kind,), cells in written.partition_by("kind", as_dict=True).items()
            ]
        )

    def _text_and_number(self, kind: str, cells: pl.DataFrame) -> tuple[pl.Expr, pl.Expr]:
        value = cells["value"]
        if kind not in ("str", "inlineStr"):
            value = value.str.strip_chars().replace("", None)
        # A formula may well have come to the empty text, but not to no value.
        is_missing = value.is_null() | (value == "0" if self._is_uncalculated and kind == "n" else False)
        is_missing = (cells["has_formula"] & is_missing).fill_null(False)
        text, number = value, value.clear(len(value)).cast(pl.Float64)
        if kind == "n":
            number = value.cast(pl.Float64, strict=False).set(is_missing, None)
            text = value.set(number.is_not_null(), None)
        elif kind == "s":
            text = self._strings.gather(value.cast(pl.UInt32))
        elif kind == "b":
            text = value.is_in(YES).cast(pl.String)
        elif kind == "e":
            text = value.set(~value.str.contains(SPREADSHEET_ERROR).fill_null(False), "#VALUE!")
        elif kind == "d":
            text = value.replace({iso: stamp_of(iso) for iso in value.drop_nulls().unique()})
        else:
            text = _unescaped(value)
        return pl.lit(text.set(is_missing, NO_STORED_VALUE)).alias("text"), pl.lit(number).alias("number")

    def _linked(self, kind: str) -> Element:
        part = self._book.linked(self._part, kind, f"xl/{kind}.xml")
        return self._book.xml(part) if part else Element(kind)

    @cached_property
    def _strings(self) -> pl.Series:
        items = self._linked("sharedStrings").iterfind("{*}si")
        return _unescaped(pl.Series(list(map(text_in, items)), dtype=pl.String))

    @cached_property
    def _style_sheet(self) -> Element:
        return self._linked("styles")

    @cached_property
    def _styles(self) -> list[CellStyle]:
        root = self._style_sheet
        formats = BUILT_IN_FORMATS | {
            int(each.get("numFmtId", 0)): each.get("formatCode", "")
            for each in root.iterfind("{*}numFmts/{*}numFmt")
        }
        struck = {
            str(number)
            for number, font in enumerate(root.iterfind("{*}fonts/{*}font"))
            if any(each.get("val", "1") in YES for each in font.iterfind("{*}strike"))
        }
        return [
            CellStyle(
                formats.get(int(style.get("numFmtId", 0)), ""),
                style.get("fontId") in struck,
                any(each.get("indent", "0") != "0" for each in style.iterfind("{*}alignment")),
            )
            for style in root.iterfind("{*}cellXfs/{*}xf")
        ]

    def _conditional_formats(self, sheet: Element) -> Iterator[tuple[Area, str]]:
        formats = {
            str(number): each.get("formatCode", "")
            for number, style in enumerate(self._style_sheet.iterfind("{*}dxfs/{*}dxf"))
            for each in style.iterfind("{*}numFmt")
        }
        for group in sheet.iterfind("{*}conditionalFormatting"):
            for code in filter(None, (formats.get(rule.get("dxfId", "")) for rule in group)):
                yield from ((_area(cells), code) for cells in group.get("sqref", "").split())


def _area(reference: str) -> Area:
    """Of `B2`, `B2:C5`, `B:C` or `2:5`."""
    corners = [re.findall(r"([A-Z]*)(\d*)", end)[0] for end in reference.replace("$", "").upper().split(":")]
    (left, top), (right, bottom) = corners[0], corners[-1]
    rows = range(int(top or 1) - 1, int(bottom or 1 << 20))
    return rows, range(position_of(left or "A"), position_of(right or "XFD") + 1)


def _unescaped(texts: pl.Series) -> pl.Series:
    """What XML cannot hold is written like `_x000D_`."""
    escape = r"_x(00[0-9A-Fa-f]{2})_"
    escaped = texts.filter(texts.str.contains(escape)).unique()
    plain = [re.sub(escape, lambda found: chr(int(found[1], 16)), text) for text in escaped]
    return texts.replace(escaped, plain) if plain else texts

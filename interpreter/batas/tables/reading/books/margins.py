"""The words that a workbook has around a sheet's cells: its name, comments, and other sheets of notes."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from batas.diagnostics import Place
from batas.tables.reading.books.stored_cells import CELL_TEXT, StoredSheet
from batas.tables.reading.header.headers import Aside
from batas.tables.reading.origins import Origin

if TYPE_CHECKING:
    from batas.tables.reading.books.sheet_choice import WorkbookReader

_OF_NOTES = re.compile(
    r"(?i)\b(?:(?:foot)?notes?|legend|cover|remarks|assumptions|instructions|info(?:rmation)?|read ?me|guide"
    r"|metadata|definitions|dictionary|tala|paalala)\b"
)
# A template's own, which gives the unit of each column of every table.
OUR_NOTES = "Read me"
# In a larger workbook, only a sheet's name can show that it holds notes.
_MOST_SEARCHED_BYTES = 256 << 10
_MOST_NOTES = 200


def margins_of(book: "WorkbookReader", name: str, sheet: StoredSheet, origin: Origin) -> Iterator[Aside]:
    place = Place(f"{origin.label}#{name}")
    yield Aside(name, "The sheet's name", "sheet", place)
    for source, text in sheet.margins[:_MOST_NOTES]:
        if text := " ".join(text.split()):
            yield Aside(text, source, "title", place)
    for other in (each for each in book.names if each != name and each not in book.hidden):
        is_named = other != OUR_NOTES and _OF_NOTES.search(other)
        if not is_named and origin.size > _MOST_SEARCHED_BYTES:
            continue
        cells = book.sheet(other).cells.sort("row", "column")
        rows = cells.group_by("row", maintain_order=True).agg(CELL_TEXT.drop_nulls()).head(_MOST_NOTES).rows()
        # A sheet of notes has only lines of words, and such as `Unit:` with its value.
        if is_named or all(len(texts) < 2 or texts[0].strip().endswith(":") for _, texts in rows):
            for row, texts in (each for each in rows if each[1]):
                where = Place(f"{origin.label}#{other}", row + 1)
                yield Aside(" ".join(" ".join(texts).split()), f"The sheet `{other}`", "book", where)

"""Which sheets of a workbook hold a table."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cache
from typing import Protocol

from batas.diagnostics import DataError, Diagnostic, Place, listed, suggest
from batas.tables.reading.books.margins import OUR_NOTES, margins_of
from batas.tables.reading.books.ods import Ods
from batas.tables.reading.books.sheets import SheetCells
from batas.tables.reading.books.stored_cells import StoredSheet, as_shown
from batas.tables.reading.books.xlsb import Xlsb
from batas.tables.reading.books.xlsx import Xlsx
from batas.tables.reading.books.zipped_books import ZippedBook
from batas.tables.reading.cells.frames import MOST_LOADED_BYTES
from batas.tables.reading.header.headers import WantedTable, folded
from batas.tables.reading.origins import Origin

_LONGEST_NAME = 31
_NEXT_PAGE = r"(?:cont(?:d|inued|inuation)?|p(?:age|art|g)?(?=\d))\d*"
_MORE = (
    rf"(?:{_NEXT_PAGE}|\d\d?|copy(?:of)?|rev(?:ised)?\d*|v\d+|new|final|corrected|updated|add(?:itiona)?l)"
)


class _Fit(IntEnum):
    NONE = 0
    # It has the table's columns under a faulty header, or is named as its next page.
    DOUBTFUL = 1
    RESHAPED = 2
    PLAIN = 3


class WorkbookReader(Protocol):
    names: list[str]
    hidden: set[str]

    def sheet(self, name: str) -> StoredSheet: ...


def workbook_at(origin: Origin) -> WorkbookReader:
    data = origin.read_whole(MOST_LOADED_BYTES)
    if not data:
        raise origin.refusal("empty-file", "The file is empty.", "Fetch or save it again.")
    if not data.startswith(b"PK"):
        from batas.tables.reading.books.xls import Xls

        return Xls(data, origin)
    book = ZippedBook(data, origin)
    if "mimetype" in book or "content.xml" in book:
        return Ods(book)
    with book.reading():
        part = book.linked("", "officeDocument", "xl/workbook.bin") or "xl/workbook.xml"
    return Xlsb(book, part) if part.lower().endswith(".bin") else Xlsx(book, part)


@dataclass(frozen=True)
class ChosenSheet:
    origin: Origin
    name: str
    # About the choice.
    notes: tuple[Diagnostic, ...] = ()

    def cells(self) -> SheetCells:
        book = workbook_at(self.origin)
        stored = book.sheet(self.name)
        asides = list(margins_of(book, self.name, stored, self.origin))
        return replace(as_shown(stored, self.origin), notes=self.notes, asides=asides)

    def place(self, line: int) -> Place:
        return Place(f"{self.origin.label}#{self.name}", line)


# Raises `DataError` if the sheet lacks the table's columns. The flag allows no other shape.
FindHeader = Callable[[ChosenSheet, SheetCells, bool], object]


def table_on(sheet: str) -> str:
    """A table too long for one sheet is on `name (1 of 3)` and those after it."""
    return re.sub(r" \(\d+ of \d+\)$", "", sheet)


def sheet_name_of(table: str, sheets: Sequence[str]) -> str:
    """What the workbook calls a table. Excel cuts long names short, and keeps `history` for itself."""
    held = {folded(table_on(sheet)) for sheet in sheets}
    forms = (table, table[:_LONGEST_NAME], *(["history 2"] if folded(table) == "history" else []))
    return next((form for form in forms if folded(form) in held), table)


def chosen_sheets(origin: Origin, request: WantedTable, find_header: FindHeader) -> list[ChosenSheet]:
    book, table = workbook_at(origin), request.name
    if not book.names:
        raise origin.refusal("no-such-sheet", "The file has no worksheets.", "Give a spreadsheet, or CSV.")

    @cache
    def fit(name: str) -> _Fit:
        try:
            return _fit_of(ChosenSheet(origin, name), as_shown(book.sheet(name), origin), table, find_header)
        except DataError:
            return _Fit.NONE

    wanted = sheet_name_of(table if origin.sheet is None else origin.sheet, book.names)
    named = [name for name in book.names if folded(table_on(name)) == folded(wanted)]
    if any(name != table_on(name) for name in named):
        chosen, rivals = _in_sequence(named, origin), list[str]()
    elif origin.sheet is None:
        name, rivals = _likeliest(book, [wanted] * (wanted in named) or named, origin, table, fit)
        chosen = [name]
    else:
        named = [wanted] * (wanted in book.names) or named
        named = named or [name for name in book.names if folded(name) == folded(wanted)]
        if not named:
            message = f"The workbook has no sheet `{wanted}`."
            raise origin.refusal("no-such-sheet", message, suggest(wanted, book.names))
        chosen = [_only(named, "could each hold", origin, table)]
    notes: tuple[Diagnostic, ...] = ()
    if origin.sheet is None:
        rivals += (
            name
            for name in unclaimed(book, request.options.tables - {table})
            if name not in chosen and fit(name)
        )
        others = [name for name in dict.fromkeys(rivals) if name not in chosen]
        notes = tuple(_choice_notes(book, chosen[0], others, origin, table))
    return [ChosenSheet(origin, name, notes * (name == chosen[0])) for name in chosen]


def unclaimed(book: WorkbookReader, tables: Iterable[str]) -> list[str]:
    """The sheets in sight that are not named after one of the tables."""
    claimed = {folded(form) for table in (*tables, OUR_NOTES) for form in (table, table[:_LONGEST_NAME])}
    return [name for name in book.names if name not in book.hidden and folded(table_on(name)) not in claimed]


def continues(name: str, table: str) -> bool:
    """Whether a sheet or file is named as more of the table, or as another version of it."""
    rest = folded(name).replace(folded(table), "", 1)
    return rest != folded(name) and bool(re.fullmatch(_MORE, rest))


def _fit_of(sheet: ChosenSheet, cells: SheetCells, table: str, find_header: FindHeader) -> _Fit:
    for fit in (_Fit.PLAIN, _Fit.RESHAPED):
        try:
            find_header(sheet, cells, fit is _Fit.PLAIN)
        except DataError as error:
            if error.diagnostics[0].code not in ("missing-column", "empty-file"):
                return _Fit.DOUBTFUL
        else:
            return fit
    is_more = continues(sheet.name, table) or re.fullmatch(_NEXT_PAGE, folded(sheet.name))
    return _Fit.DOUBTFUL if is_more and cells.lines.len() else _Fit.NONE


def _in_sequence(names: list[str], origin: Origin) -> list[str]:
    whole = [f"{table_on(names[0])} ({number} of {len(names)})" for number in range(1, len(names) + 1)]
    if set(names) != set(whole):
        message = f"The sheets {_quoted(names)} are not the whole of one table."
        raise origin.refusal("no-such-sheet", message, "Restore any that is missing, and remove the others.")
    return whole


def copies_of(sheet: str, sheets: Sequence[str]) -> list[str]:
    """As spreadsheets name them: `costs (2)`, `costs_2` or `Copy of costs`."""
    stems = {name: re.sub(r"(?i)^copy of |(?: ?\(\d+\))+$|_\d$", "", name) for name in sheets}
    return [name for name, stem in stems.items() if stem != name and folded(stem) == folded(sheet)]


def _likeliest(
    book: WorkbookReader, named: list[str], origin: Origin, table: str, fit: Callable[[str], _Fit]
) -> tuple[str, list[str]]:
    """The sheet named after the table, or else the only one with its columns. Then its rivals."""
    visible = [name for name in book.names if name not in book.hidden]
    hidden = [name for name in book.names if name in book.hidden]
    if named:
        copies = [name for name in copies_of(table, visible) if fit(name) >= _Fit.RESHAPED]
        found = [name for name in named if name in visible] or copies or named
        rivals = [*named, *copies]
    else:
        rivals = [name for name in book.names if len(book.names) == 1 or fit(name) is _Fit.PLAIN]
        found = [name for name in rivals if name in visible] or rivals
        # A sheet with the table's own columns outranks one that could be reshaped into it.
        if not found:
            rivals = [name for name in book.names if fit(name) is _Fit.RESHAPED]
            found = [name for name in rivals if name in visible] or rivals
    verdict = "could each hold" if found else "are not named after, and lack the columns of,"
    return _only(found or visible or hidden, verdict, origin, table), rivals


def _choice_notes(
    book: WorkbookReader, name: str, others: list[str], origin: Origin, table: str
) -> Iterator[Diagnostic]:
    if name not in book.hidden and not others:
        return
    message = f"Table `{table}` is read from the sheet `{name}`" + ", which is hidden" * (name in book.hidden)
    remedy = f"To choose for yourself, name the sheet, as in `{origin.label}#{table_on(name)}`."
    if others:
        message += f", and not from the {'hidden ' * book.hidden.issuperset(others)}{_quoted(others)}"
        remedy += " If the table runs over several, put its rows on one."
    yield Diagnostic("sheet-chosen", f"{message}.", (Place(origin.label),), remedy, severity="warning")


def _only(names: list[str], verdict: str, origin: Origin, table: str) -> str:
    if len(names) != 1:
        message = f"The sheets {_quoted(names)} {verdict} table `{table}`."
        remedy = (
            f"Choose one, as in `{origin.label}#{names[0]}`. If it runs over several, give --input for each."
        )
        raise origin.refusal("no-such-sheet", message, remedy)
    return names[0]


def _quoted(names: Sequence[str]) -> str:
    return listed(f"`{name}`" for name in names)

"""Which sheets of a workbook hold a table."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Protocol

from batas.diagnostics import DataError, Diagnostic, Place, listed, suggest
from batas.tables.reading.books.margins import margins_of
from batas.tables.reading.books.ods import Ods
from batas.tables.reading.books.sheets import SheetCells
from batas.tables.reading.books.stored_cells import StoredSheet, as_shown
from batas.tables.reading.books.xlsb import Xlsb
from batas.tables.reading.books.xlsx import Xlsx
from batas.tables.reading.books.zipped_books import ZippedBook
from batas.tables.reading.cells.frames import MOST_LOADED_BYTES
from batas.tables.reading.header.headers import folded
from batas.tables.reading.origins import Origin

_LONGEST_NAME = 31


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


# Raises `DataError` if the sheet lacks the table's columns.
FindHeader = Callable[[ChosenSheet, SheetCells], object]


def table_on(sheet: str) -> str:
    """A table too long for one sheet is on `name (1 of 3)` and those after it."""
    return re.sub(r" \(\d+ of \d+\)$", "", sheet)


def sheet_name_of(table: str, sheets: Sequence[str]) -> str:
    """What the workbook calls a table. Excel cuts long names short, and keeps `history` for itself."""
    held = {folded(table_on(sheet)) for sheet in sheets}
    forms = (table, table[:_LONGEST_NAME], *(["history 2"] if folded(table) == "history" else []))
    return next((form for form in forms if folded(form) in held), table)


def chosen_sheets(origin: Origin, table: str, find_header: FindHeader) -> list[ChosenSheet]:
    book = workbook_at(origin)
    if not book.names:
        raise origin.refusal("no-such-sheet", "The file has no worksheets.", "Give a spreadsheet, or CSV.")

    def fits(name: str) -> bool:
        try:
            find_header(ChosenSheet(origin, name), as_shown(book.sheet(name), origin))
        except DataError:
            return False
        return True

    wanted = sheet_name_of(table if origin.sheet is None else origin.sheet, book.names)
    named = [name for name in book.names if folded(table_on(name)) == folded(wanted)]
    if any(name != table_on(name) for name in named):
        return _in_sequence(named, origin)
    named = [name for name in book.names if name == wanted] or named
    if origin.sheet is None:
        return [_likeliest(book, named, origin, table, fits)]
    named = named or [name for name in book.names if folded(name) == folded(wanted)]
    if not named:
        message = f"The workbook has no sheet `{wanted}`."
        raise origin.refusal("no-such-sheet", message, suggest(wanted, book.names))
    return [ChosenSheet(origin, _only(named, "could each hold", origin, table))]


def _in_sequence(names: list[str], origin: Origin) -> list[ChosenSheet]:
    whole = [f"{table_on(names[0])} ({number} of {len(names)})" for number in range(1, len(names) + 1)]
    if set(names) != set(whole):
        message = f"The sheets {_quoted(names)} are not the whole of one table."
        raise origin.refusal("no-such-sheet", message, "Restore any that is missing, and remove the others.")
    return [ChosenSheet(origin, name) for name in whole]


def copies_of(sheet: str, sheets: Sequence[str]) -> list[str]:
    """As spreadsheets name them: `costs (2)`, `costs_2` or `Copy of costs`."""
    stems = {name: re.sub(r"(?i)^copy of |(?: ?\(\d+\))+$|_\d$", "", name) for name in sheets}
    return [name for name, stem in stems.items() if stem != name and folded(stem) == folded(sheet)]


def _likeliest(
    book: WorkbookReader, named: list[str], origin: Origin, table: str, fits: Callable[[str], bool]
) -> ChosenSheet:
    """The sheet named after the table, or else the only one with its columns. A hidden one comes last."""
    visible = [name for name in book.names if name not in book.hidden]
    hidden = [name for name in book.names if name in book.hidden]
    if named:
        copies = [name for name in copies_of(table, visible) if fits(name)]
        found = [name for name in named if name in visible] or copies or named
        rivals = [*named, *copies]
    else:
        rivals = [name for name in book.names if len(book.names) == 1 or fits(name)]
        found = [name for name in rivals if name in visible] or rivals
    verdict = "could each hold" if found else "are not named after, and lack the columns of,"
    name = _only(found or visible or hidden, verdict, origin, table)
    if name in hidden:
        message = f"Table `{table}` is read from the sheet `{name}`, which is hidden."
    elif others := [other for other in rivals if other != name]:
        unseen = "hidden " * all(other in hidden for other in others)
        message = (
            f"Table `{table}` is read from the sheet `{name}`, and not from the {unseen}{_quoted(others)}."
        )
    else:
        return ChosenSheet(origin, name)
    remedy = f"To choose for yourself, name the sheet, as in `{origin.label}#{name}`."
    note = Diagnostic("sheet-chosen", message, (Place(origin.label),), remedy, severity="warning")
    return ChosenSheet(origin, name, (note,))


def _only(names: list[str], verdict: str, origin: Origin, table: str) -> str:
    if len(names) != 1:
        message = f"The sheets {_quoted(names)} {verdict} table `{table}`."
        remedy = f"Choose one, as in `{origin.label}#{names[0]}`."
        raise origin.refusal("no-such-sheet", message, remedy)
    return names[0]


def _quoted(names: Sequence[str]) -> str:
    return listed(f"`{name}`" for name in names)

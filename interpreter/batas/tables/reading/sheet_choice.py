"""Which sheets of a workbook hold a table."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Protocol

from batas.diagnostics import DataError, Place, listed, suggest
from batas.tables.reading.frames import MOST_LOADED_BYTES
from batas.tables.reading.headers import folded
from batas.tables.reading.origins import Origin
from batas.tables.reading.sheets import SheetCells


class WorkbookReader(Protocol):
    names: list[str]

    def sheet(self, name: str) -> SheetCells: ...


def workbook_at(origin: Origin) -> WorkbookReader:
    data = origin.read_whole(MOST_LOADED_BYTES)
    if data.startswith(b"PK"):
        from batas.tables.reading.xlsx import Xlsx

        return Xlsx(data, origin)
    from batas.tables.reading.xls import Xls

    return Xls(data, origin)


@dataclass(frozen=True)
class ChosenSheet:
    origin: Origin
    name: str

    def cells(self) -> SheetCells:
        return workbook_at(self.origin).sheet(self.name)

    def place(self, line: int) -> Place:
        return Place(f"{self.origin.label}#{self.name}", line)


# Raises `DataError` if the sheet lacks the table's columns.
FindHeader = Callable[[ChosenSheet, SheetCells], object]


def table_on(sheet: str) -> str:
    """A table too long for one sheet is on `name (1 of 3)` and those after it."""
    return re.sub(r" \(\d+ of \d+\)$", "", sheet)


def tables_on(sheets: list[str]) -> list[str]:
    """Excel keeps the name `history` for itself, so a template has that table on `history 2`."""
    tables = dict.fromkeys(map(table_on, sheets))
    is_free = "history" not in map(folded, tables)
    return ["history" if table == "history 2" and is_free else table for table in tables]


def chosen_sheets(origin: Origin, table: str, find_header: FindHeader) -> list[ChosenSheet]:
    book = workbook_at(origin)
    wanted = table if origin.sheet is None else origin.sheet
    names = [name for name in book.names if folded(table_on(name)) == folded(wanted)]
    if not names and folded(wanted) == "history" and "history 2" in book.names:
        wanted = "history 2"
    if all(name == table_on(name) for name in names):
        return [_only_sheet(book, wanted, origin, table, find_header)]
    whole = [f"{table_on(names[0])} ({number} of {len(names)})" for number in range(1, len(names) + 1)]
    if set(names) != set(whole):
        message = f"The sheets {listed(f'`{name}`' for name in names)} are not the whole of one table."
        raise origin.refusal("no-such-sheet", message, "Restore any that is missing, and remove the others.")
    return [ChosenSheet(origin, name) for name in whole]


def _only_sheet(
    book: WorkbookReader, wanted: str, origin: Origin, table: str, find_header: FindHeader
) -> ChosenSheet:
    """The sheet that was chosen, or is named after the table, or is the only one with its columns."""
    names = (
        [wanted] if wanted in book.names else [name for name in book.names if folded(name) == folded(wanted)]
    )
    if not names and origin.sheet is not None:
        raise origin.refusal(
            "no-such-sheet", f"The workbook has no sheet `{wanted}`.", suggest(wanted, book.names)
        )
    if not names and len(book.names) > 1:
        for name in book.names:
            with suppress(DataError):
                find_header(ChosenSheet(origin, name), book.sheet(name))
                names.append(name)
    if len(candidates := names or book.names) != 1:
        verdict = "could each hold" if names else "are not named after, and lack the columns of,"
        message = f"The sheets {listed(f'`{name}`' for name in candidates)} {verdict} table `{table}`."
        remedy = f"Choose one, as in `{origin.label}#{next(iter(candidates), 'Sheet1')}`."
        raise origin.refusal("no-such-sheet", message, remedy)
    return ChosenSheet(origin, candidates[0])

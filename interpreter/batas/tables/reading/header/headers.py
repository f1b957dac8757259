"""What a header comes to: which column feeds which field, and how each is to be read."""

import dataclasses
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from batas.diagnostics import Diagnostic, Place
from batas.language.types import Kind
from batas.language.units import Unit, Units
from batas.rulebook.shapes import DateOrder, End, Field, Layout, Table
from batas.tables.piece import ReadOptions
from batas.tables.reading.header.statements import RAISED
from batas.tables.reading.header.statements import unit_spelt as unit_spelt

NUMERIC = (Kind.NUMBER, Kind.WHOLE)
# How far down a header may be, below titles and notes.
MOST_TITLE_ROWS = 50

Row = tuple[Place, Sequence[str]]

_IGNORED_IN_NAMES = re.compile(r"[\s_\-.:*()\[\]'\"\u200b\ufeff]+")


class Merged(str):
    """The text of a merged cell, in a column after its first."""


@dataclass(frozen=True)
class WantedTable:
    """The table that is wanted, and all that helps to read it."""

    name: str
    table: Table
    layouts: tuple[Layout, ...]
    units: Units
    options: ReadOptions
    # Whether the rows at hand are all of one file or sheet.
    is_whole: bool = False
    # First lines that were found to be whole headers, with their separator.
    known_headers: dict[str, tuple[str, "HeaderMatch"]] = dataclasses.field(
        default_factory=dict, compare=False, repr=False
    )

    @property
    def mapped(self) -> dict[str, str]:
        """Our headers for which the caller has named the files' own."""
        named = ((*ours.partition("."), theirs) for ours, theirs in self.options.headers)
        return {column: theirs for table, _, column, theirs in named if table == self.name}

    @property
    def interval(self) -> Field | None:
        return next((key for key in self.table.keys if key.kind is Kind.INTERVAL), None)

    def map_option(self, ours: str, theirs: str) -> str:
        return f'--map "{self.name}.{ours}={" ".join(theirs.split())}"'

    def layout_text(self, keys: str) -> str:
        """Where a layout goes, and its whole rule file on one line."""
        text = f"`{{format: 1, layouts: {{our_{self.name}: {{table: {self.name}, {keys}}}}}}}`"
        return f"a file in your --rules folder, in a subfolder named after the regulation: {text}"


@dataclass(frozen=True)
class BoundColumn:
    field: Field
    position: int
    # As the file writes it.
    header: str
    # Of a bare number in this column.
    unit: Unit
    unit_in_header: bool = False
    # Such as `UTC`, where the header names one for its stamps.
    zone: str = ""
    # Which end of an interval the file, or else the caller, says that a stamp marks.
    stamps: End | None = None
    # What the sheet multiplies its figures by. `unit` includes it.
    scale: int = 1
    # In a wide sheet, the member whose figures these are.
    member: str = ""

    @property
    def stamps_start(self) -> bool:
        return self.stamps == "start"


@dataclass(frozen=True)
class RowFilter:
    position: int
    header: str
    values: tuple[str, ...]
    keeps: bool


@dataclass(frozen=True)
class Aside:
    """Words that are neither a header nor a cell that is read."""

    text: str
    # Such as "A comment".
    source: str
    # A `title` states nothing, and is listed. Those of an unread `column` may give that column's own unit,
    # and those of the `book` another table's.
    scope: Literal["title", "sheet", "cell", "column", "book"]
    place: Place | None = dataclasses.field(default=None, compare=False)


@dataclass(frozen=True)
class UnreadHeaders(Diagnostic):
    """Keeps the headers that it names, for the advice to a rule that finds a column absent."""

    headers: tuple[str, ...] = ()


@dataclass(frozen=True)
class SubtotalLeftOut(Diagnostic):
    """Tells the engine that the table has groups, or may have."""


@dataclass(frozen=True)
class HeaderMatch:
    """A header row, matched to a table."""

    headers: tuple[str, ...]
    columns: tuple[BoundColumn, ...]
    filters: tuple[RowFilter, ...] = ()
    layout: Layout | None = None
    notes: tuple[Diagnostic, ...] = ()
    # The column of dates, where the interval's own may hold only the hour.
    day: BoundColumn | None = None
    # The key whose members head the columns of a wide sheet. Its position is past the last.
    across: BoundColumn | None = None
    # Columns that give each row's unit, with the name of the field if they are for only one.
    unit_columns: tuple[tuple[int, str], ...] = ()
    asides: tuple[Aside, ...] = ()
    # As a hint such as `dd/mm/yyyy` gives it.
    dates: DateOrder | None = None
    # A workbook's columns of stored dates, each with the order that its format shows, if it shows one.
    date_formats: tuple[tuple[int, DateOrder | None], ...] = ()
    # A workbook's columns that are out of sight.
    hidden: frozenset[int] = frozenset()
    # The lines and positions of each of a workbook's merged areas.
    merged: tuple[tuple[range, range], ...] = ()
    # Columns whose cells have been joined to another's.
    joined: tuple[int, ...] = ()

    @property
    def used(self) -> set[int]:
        read = (*self.columns, *self.filters, self.day)
        return {*(each.position for each in read if each), *(at for at, _ in self.unit_columns), *self.joined}

    @property
    def positions(self) -> list[int]:
        """The columns to read. The first is among them because totals are labelled there."""
        return sorted({0, *self.used})


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """A name without what people vary in typing it: case, spacing and punctuation."""
    return _IGNORED_IN_NAMES.sub("", unicodedata.normalize("NFKC", RAISED.sub("", text)).casefold())


def is_required(field: Field) -> bool:
    return not field.optional and not field.default


def reading_note(message: str, *places: Place, remedy: str = "") -> Diagnostic:
    """Says how something was understood, where that is plain but is not how a clean file has it."""
    return Diagnostic("read-as", message, places, remedy, severity="note")

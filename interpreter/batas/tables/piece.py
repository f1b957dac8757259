"""What a reader hands to the evaluator: checked cells, a piece of a table at a time."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import Literal, Protocol

import polars as pl

from batas.diagnostics import Diagnostic, Place
from batas.rulebook.shapes import DateOrder, End

LINE = "#line"
# The code of the note on a piece whose stamps are starts. Only the engine knows where such an interval ends,
# so until then it is named by its first second: no end is ever a second past the minute.
START_STAMPS = "start-stamps"


@dataclass(frozen=True)
class ReadOptions:
    """What settles a file that could be read in two ways."""

    dates: DateOrder | None = None
    decimal: Literal["point", "comma"] | None = None
    encoding: str | None = None
    # Which end of an interval its stamp names. None is the end, unless a file says otherwise.
    stamps: End | None = None
    # `TABLE.COLUMN` as users call them, and the header that the files have for it.
    headers: tuple[tuple[str, str], ...] = ()
    # Of local time, to which stamps that carry an offset of their own are converted.
    utc_offset_minutes: int | None = None
    # Names whose rows are data whatever they look like, and names whose rows are not.
    kept: frozenset[str] = frozenset()
    skipped: frozenset[str] = frozenset()
    # The first and last day of a run that is limited to some.
    days: tuple[date | None, date | None] = (None, None)
    # How long the caller says that every interval lasts, for files that only number them.
    interval_seconds: int | None = None
    # The headers of each of the rules' own outputs, which draw no remark when it is read back as an input.
    results: frozenset[frozenset[str]] = frozenset()
    # What the rules call their inputs and outputs. A sheet with such a name is no other table's.
    tables: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Piece:
    """Some rows of an input table.

    `frame` has a column for each field that the source has, named by `Field.name`, and `LINE` (UInt32),
    which `Part.place` turns into a place. Text is Categorical, yes/no is Boolean, a blank cell is null,
    and whole numbers and times are Int64 (see `Kind`). A number column holds Int64 or Int128 integers:
    times its entry in `scales`, they are the values in base units. A required cell is null only in
    a row that may be a total, which `engine/vetting/total_rows.py` leaves out or refuses.
    """

    frame: pl.DataFrame
    scales: Mapping[str, Fraction]
    notes: tuple[Diagnostic, ...] = ()
    # In seconds, of the intervals that are written with both their ends.
    lengths: frozenset[int] = frozenset()


class Part(Protocol):
    """A share of a source that can be read alone, in any process that sees the same files."""

    @property
    def size(self) -> int:
        """Roughly how many bytes it would take as CSV."""

    def read(self) -> Piece:
        """Raises `DataError` for cells that their field refuses."""

    def place(self, line: int) -> Place:
        """The file and line behind a value of `LINE`. It may read the file again."""

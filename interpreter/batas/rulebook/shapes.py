"""The shapes of input tables, and of the other people's files that can feed them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal

from batas.diagnostics import Place
from batas.language.tree import Node
from batas.language.types import STEPPED, Kind, Type
from batas.language.units import Unit
from batas.language.wording import show_value

DateOrder = Literal["day-first", "month-first"]
End = Literal["start", "end"]
# The columns that bound a span.
FROM, UNTIL = "from", "until"


@dataclass(frozen=True)
class Field:
    """One column of an input table."""

    # What formulas call it. For a key, this is the index.
    name: str
    # What files call it.
    header: str
    kind: Kind
    unit: Unit = field(default_factory=Unit)
    choices: tuple[str, ...] = ()
    means: str = ""
    symbol: str = ""
    # Whether cells may be blank and the column absent.
    optional: bool = False
    # The formula that stands in where the column or the row is absent.
    default: str = ""
    # Both inclusive, in base units.
    minimum: Fraction | None = None
    maximum: Fraction | None = None
    # The index whose members this column names, if any.
    index: str = ""
    place: Place | None = None
    # For a share: a bare number is a percentage, unless it is below 1 and has more places than these.
    percent_places: int | None = None


@dataclass(frozen=True)
class Table:
    name: str
    keys: tuple[Field, ...]
    columns: tuple[Field, ...]
    means: str = ""
    # `listed`: the rows are what the file lists. `complete`: one for every combination of keys.
    # `continuous`: some in every interval. `gappy`: as complete, but the rules deal with absent ones.
    # `extra`: look-ups and events, which add no rows to a calculation.
    rows: Literal["listed", "complete", "continuous", "gappy", "extra"] = "listed"
    # What users call it, if not by its name.
    called: str = ""
    place: Place | None = None
    # If its rows are spans: the kind of their FROM and UNTIL, which are its first columns.
    spans: Kind | None = None
    # What becomes of a day, month or interval that spans cover only in part.
    partly: Literal["refused", "counts", "ignored"] = "refused"
    # The table of spans outside which it needs no row, as read in its own rows.
    within: Node | None = None
    # The table whose series its rows extend.
    continues: str = ""
    # What to tell a user who leaves out rows that it needs.
    remedy: str = ""

    @property
    def manner(self) -> tuple[object, ...]:
        """All that decides which rows it stands for."""
        return self.indexes, self.rows, self.spans, self.partly, str(self.within), self.continues

    @property
    def stamp(self) -> Field | None:
        """In a table of spans, the key that a file may have in place of FROM and UNTIL."""
        return next((key for key in self.keys if key.kind in STEPPED), None) if self.spans else None

    @property
    def as_spans(self) -> "Table":
        return replace(self, keys=tuple(key for key in self.keys if key != self.stamp))

    @property
    def indexes(self) -> tuple[str, ...]:
        return tuple(key.name for key in self.keys)

    @property
    def fields(self) -> tuple[Field, ...]:
        return self.keys + self.columns


@dataclass(frozen=True)
class Layout:
    """How a publisher's file maps onto an input table. It is recognised by its headers."""

    name: str
    # The name of a table, or what users call one or several.
    table: str
    # Our header, and the publisher's headers of which the file has one.
    columns: Mapping[str, tuple[str, ...]]
    means: str = ""
    dates: DateOrder | None = None
    # Whether an interval stamped with a bare date is the one that ends at 00:00 of that date.
    bare_midnight: bool = False
    # Our header, then the publisher's spelling and ours.
    values: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    # The publisher's header, and the only values to keep or the values to leave out.
    keep: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    skip: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    # The line that closes a whole file.
    last_line: str = ""
    # Said by every run that reads such a file.
    warning: str = ""
    place: Place | None = None
    # Our header, and the unit of its figures with any scale, as a sheet would write it.
    units: Mapping[str, str] = field(default_factory=dict)
    zone: str = ""
    stamps: End | None = None
    # In a wide sheet: the key whose members head the columns, and the column that their cells hold.
    across: tuple[str, str] | None = None
    # The headers of a wide sheet that are no members.
    ignore: tuple[str, ...] = ()

    def feeds(self, table: Table) -> bool:
        """Of the tables that users know by one name, it feeds each that has the columns that it names."""
        named = {*self.columns, *self.values, *self.units, *(self.across or ())}
        return self.table in (table.name, table.called) and named <= {each.header for each in table.fields}


def describe_key(key: Mapping[str, object], fields: Iterable[Field]) -> str:
    """Such as `month 2026-06, zone North`."""
    parts = [
        f"{field.header} {show_value(key[field.name], Type(field.kind))}"
        for field in fields
        if field.name in key
    ]
    return ", ".join(parts) or "the whole run"

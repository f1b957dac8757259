"""The kinds of value that a formula can have."""

from dataclasses import dataclass
from enum import StrEnum

from batas.language.units import PLAIN, Dimension


class Kind(StrEnum):
    """In a column, each kind of time is a 64-bit count, in local time with no zone."""

    NUMBER = "number"
    WHOLE = "whole number"  # In tables and indexes only: a formula sees a number.
    BOOLEAN = "yes/no"
    TEXT = "text"
    DATE = "date"  # Days since 1970-01-01.
    MONTH = "month"  # Twelve times the year, plus the month, less one.
    TIME = "time"  # Seconds since 1970-01-01 00:00.
    INTERVAL = "interval"  # Its end, as a time.
    TIME_OF_DAY = "time of day"  # Seconds since midnight, up to 24:00.
    # In tables and indexes only: a formula sees the number of the calendar year in which it ends.
    YEAR = "year"
    FINANCIAL_YEAR = "financial year"
    LIST = "list"
    BRACKETS = "table of brackets"
    ANY = "any"  # Of `unknown`, `unchanged` and `refuse`, which fit wherever a value does.


MOMENTS = (Kind.TIME, Kind.INTERVAL)
YEARS = (Kind.YEAR, Kind.FINANCIAL_YEAR)
WHOLES = (Kind.WHOLE, *YEARS)  # What a formula sees as a number.
STEPPED = (Kind.INTERVAL, Kind.DATE, Kind.MONTH, *YEARS)  # What an index of time can be, from the finest.
DATED = (Kind.DATE, Kind.MONTH, *MOMENTS)  # What has a place in the calendar.
TEMPORAL = (*DATED, Kind.TIME_OF_DAY)


@dataclass(frozen=True)
class Type:
    kind: Kind
    dimension: Dimension = PLAIN
    # For text: every value that it can take, where that is known.
    choices: tuple[str, ...] = ()
    # For a table of brackets: the type of its bounds, and of its values.
    parts: tuple["Type", ...] = ()


NUMBER = Type(Kind.NUMBER)
BOOLEAN = Type(Kind.BOOLEAN)
TEXT = Type(Kind.TEXT)
DATE = Type(Kind.DATE)
MONTH = Type(Kind.MONTH)
TIME = Type(Kind.TIME)
TIME_OF_DAY = Type(Kind.TIME_OF_DAY)
ANY = Type(Kind.ANY)

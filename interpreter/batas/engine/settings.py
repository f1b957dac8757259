"""What a run is asked to do, and what it notes on the way."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction

from batas.diagnostics import Diagnostic

# The name of a list of holidays, then each date and what it marks.
HolidayLists = Mapping[str, Mapping[date, str]]


@dataclass(frozen=True)
class Settings:
    today: date
    as_of: date | None = None
    readings: Mapping[str, str] = field(default_factory=dict)
    allow_gaps: bool = False
    # In hours; None lets the data decide.
    interval_length: Fraction | None = None
    # Stands in for the `holidays` package, so that a replay counts the days that the run counted.
    holidays: HolidayLists | None = None


@dataclass
class Record:
    """What the results rest on."""

    # Each rule, with the position of each period in which it was evaluated.
    rules: set[tuple[str, int]] = field(default_factory=set)
    readings: set[str] = field(default_factory=set)
    # The position of each period that governs a row, with the first and last such day.
    days: dict[int, tuple[int, int]] = field(default_factory=dict)
    # The package's holidays in every year consulted.
    holidays: dict[str, dict[date, str]] = field(default_factory=dict)
    notes: list[Diagnostic] = field(default_factory=list)

    def governs(self, period: int, first: int, last: int) -> None:
        earliest, latest = self.days.get(period, (first, last))
        self.days[period] = (min(first, earliest), max(last, latest))

    def note(self, *notes: Diagnostic) -> None:
        self.notes += [note for note in dict.fromkeys(notes) if note not in self.notes]

    def absorb(self, other: "Record") -> None:
        self.rules |= other.rules
        self.readings |= other.readings
        for period, (first, last) in other.days.items():
            self.governs(period, first, last)
        for name, days in other.holidays.items():
            self.holidays.setdefault(name, {}).update(days)
        self.note(*other.notes)

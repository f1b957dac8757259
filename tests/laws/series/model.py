"""One made-up supply charge whose dates, lengths, spans and data vary. `slot` lasts some hours."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta

HOUR, ONE_DAY = timedelta(hours=1), timedelta(days=1)


@dataclass(frozen=True)
class Contract:
    meter: str
    first: date | None
    last: date | None
    seller: str
    price: int


@dataclass(frozen=True)
class Outage:
    meter: str
    start: datetime
    end: datetime


@dataclass(frozen=True)
class Reading:
    meter: str
    start: datetime
    end: datetime
    drawn: int


@dataclass(frozen=True)
class Supply:
    hours: tuple  # An interval's length before `resized`, and from then on.
    resized: date
    is_resized_by_law: bool  # Or else by the run's option.
    rates: tuple
    repriced: date
    partly: str
    window: int  # In hours.
    contracts: tuple
    outages: tuple
    readings: tuple
    run: tuple  # The start and end of the run. Readings outside it are in the table that continues it.

    def in_run(self, reading):
        return self.run[0] <= reading.start < self.run[1]

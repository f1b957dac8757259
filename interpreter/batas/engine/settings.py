"""What a run is asked to do."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from batas.engine.holiday_lists import HolidayLists
from batas.engine.limiting.kept_dates import KeptDates
from batas.language.times import StatedLength


@dataclass(frozen=True)
class Settings:
    today: date
    as_of: date | None = None
    readings: Mapping[str, str] = field(default_factory=dict)
    allow_gaps: bool = False
    # In hours; None lets the data decide.
    interval_length: StatedLength | None = None
    # Stands in for the `holidays` package, so that a replay counts the days that the run counted.
    holidays: HolidayLists | None = None
    # Names and stamps whose rows are data, whatever they look like.
    kept: frozenset[str] = frozenset()
    dates: KeptDates | None = None
    # For replaying a run of the first release, whose column `instrument` had the latest one in force.
    names_latest_instrument: bool = False

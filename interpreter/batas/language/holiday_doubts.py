"""The stretches of days in which a count of a calendar's days is not sure, and what it then says."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import MAXYEAR, MINYEAR, date, timedelta
from itertools import pairwise

from batas.diagnostics import Diagnostic
from batas.language.calendars import NEAR_DAYS, DaysOff, Holidays

_UNCERTAIN, _UNCONFIRMED = "uncertain-holidays", "unconfirmed-holidays"


@dataclass(frozen=True)
class DoubtfulDays:
    first: date
    last: date
    warning: Diagnostic


def doubts(holidays: Holidays, found: DaysOff, weekend: Collection[int] = ()) -> Iterator[DoubtfulDays]:
    yield from _unlisted_years(holidays, found.package)
    yield from _listed_years(holidays)
    years = {year for year, listed in holidays.years.items() if not listed.is_confirmed}
    for each in found.days:
        is_weekday = each.day.weekday() not in weekend
        if each.status == "estimated":
            message = f"{each.name} is counted on {each.day}, which is only an estimate."
            remedy = f"Once it is proclaimed, give its date and that name under `add` in `{holidays.name}`."
            near = timedelta(days=NEAR_DAYS)
            yield DoubtfulDays(each.day - near, each.day + near, _warning(message, remedy))
        elif each.status == "unconfirmed" and each.day.year not in years and is_weekday:
            message = f"The holiday of {each.day} ({each.name}) is unconfirmed."
            yield DoubtfulDays(each.day, each.day, _caveat(message, each.day.year))
    for estimate, stated in found.presumed:
        message = (
            f"{stated.day} ({stated.name}) is taken to be {estimate.name}, "
            f"so the estimate of {estimate.day} is not counted."
        )
        remedy = f"If it is, put {estimate.day} under `remove`. If not, add {estimate.name} by that name."
        first, last = sorted((estimate.day, stated.day))
        yield DoubtfulDays(first, last, _warning(message, remedy))


def _listed_years(holidays: Holidays) -> Iterator[DoubtfulDays]:
    for year, listed in holidays.years.items():
        whose, bounds = f"The `{holidays.name}` holidays of {year}", (date(year, 1, 1), date(year, 12, 31))
        if not listed.is_confirmed:
            message = f"{whose}{f' ({listed.source})' * bool(listed.source)} are unconfirmed."
            yield DoubtfulDays(*bounds, _caveat(message, year))
        stated = {each.day for each in (*listed.days, *holidays.added)}
        for day in sorted(day for day in holidays.removed - stated if day.year == year):
            message = f"{day} is under `remove`, but is not one of the `{holidays.name}` holidays."
            yield DoubtfulDays(*bounds, _warning(message, "Correct the date, or take it out."))
        if lacking := holidays.lacking(year):
            remedy = "List each by name under the year's `days`, or under `estimated` until it is proclaimed."
            yield DoubtfulDays(*bounds, _warning(f"{whose} lack {', '.join(lacking)}.", remedy))


def _unlisted_years(holidays: Holidays, package: str) -> Iterator[DoubtfulDays]:
    """One for each unbroken stretch of them, so that a run over many years says little."""
    edges = {MINYEAR, MAXYEAR + 1, holidays.complete.start, holidays.complete.stop}
    edges.update(edge for year in holidays.years for edge in (year, year + 1))
    for first, stop in pairwise(sorted(edge for edge in edges if edge >= MINYEAR)):
        if first in holidays.years:
            continue
        years, bounds = _years(first, stop - 1), (date(first, 1, 1), date(stop - 1, 12, 31))
        origin = f" They come from {package}, which no seal covers." * bool(holidays.country)
        remedy = "List each year's proclaimed days under `years`."
        if first not in holidays.complete:
            message = f"The `{holidays.name}` holidays{years} are not listed, and may be incomplete.{origin}"
            yield DoubtfulDays(*bounds, _warning(message, remedy))
        elif holidays.country:
            message = f"The `{holidays.name}` holidays{years} come from {package}, which no seal covers."
            note = Diagnostic("unlisted-holidays", message, remedy=remedy, severity="note", is_caveat=True)
            yield DoubtfulDays(*bounds, note)


def _years(first: int, last: int) -> str:
    if first == MINYEAR:
        return f" before {last + 1}" * (last < MAXYEAR)
    if last == MAXYEAR:
        return f" from {first} on"
    return f" of {first}" + f" to {last}" * (last > first)


def _warning(message: str, remedy: str) -> Diagnostic:
    return Diagnostic(_UNCERTAIN, message, remedy=remedy, severity="warning")


def _caveat(message: str, year: int) -> Diagnostic:
    remedy = f"Compare `batas holidays {year}` with the proclamation, then write `confirmed: true`."
    return Diagnostic(_UNCONFIRMED, message, remedy=remedy, severity="warning", is_caveat=True)

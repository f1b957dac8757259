"""The holidays that a run consults and records, from the rule files and the `holidays` package."""

import warnings
from collections.abc import Iterable, Mapping
from datetime import date
from functools import cache

from batas.diagnostics import RuleError
from batas.language.calendars import Holidays, with_version

# The name under which a list is recorded, then each date and what it marks.
HolidayLists = Mapping[str, Mapping[date, str]]


def recorded_name(holidays: Holidays, every: Iterable[Holidays]) -> str:
    """An amendment can change which of the package's days a name stands for. Those must be kept apart."""
    namesakes = [each for each in every if each.name == holidays.name]
    marks = []
    if len({(each.country, each.categories) for each in namesakes}) > 1:
        marks += [holidays.country, *holidays.categories]
    if len({frozenset(each.years) for each in namesakes}) > 1:
        marks.append(f"listing {' '.join(map(str, sorted(holidays.years))) or 'no year'}")
    return f"{holidays.name} ({', '.join(marks)})" if marks else holidays.name


def published(
    holidays: Holidays, years: range, name: str, recorded: HolidayLists | None
) -> Mapping[date, str]:
    """As the rule files list each year, or else as the package does."""
    if recorded is not None and (name in recorded or holidays.name not in recorded):
        return recorded.get(name, {})
    days: dict[date, str] = {}
    for year in years:
        if listed := holidays.years.get(year):
            days |= {each.day: each.name for each in listed.days}
        elif holidays.country:
            days |= _of_year(holidays.country, holidays.categories, year)
    if recorded is None:
        return days
    # Some ledgers hold a name's lists merged, and only the package can tell them apart.
    return {day: title for day, title in recorded[holidays.name].items() if day in days}


@cache
def _of_year(country: str, categories: tuple[str, ...], year: int) -> Mapping[date, str]:
    import holidays
    from holidays.version import __version__

    try:
        with warnings.catch_warnings(action="ignore"):
            found = holidays.country_holidays(
                country, years=year, categories=categories or None, language="en_US"
            )
        return {day: with_version(title, __version__) for day, title in found.items()}
    except (NotImplementedError, ValueError) as error:
        remedy = "Correct `country` or `categories` under `holidays`."
        raise RuleError.of(
            "holidays", f"The holidays package refuses this list: {error}.", remedy=remedy
        ) from None

"""The holidays that the `holidays` package lists, or that it listed when a run was recorded."""

import warnings
from collections.abc import Iterable, Mapping
from datetime import date
from functools import cache

from batas.diagnostics import RuleError
from batas.language.calendars import Holidays

# The name under which a list is recorded, then each date and what it marks.
HolidayLists = Mapping[str, Mapping[date, str]]


def recorded_name(holidays: Holidays, every: Iterable[Holidays]) -> str:
    """An amendment can point one name at other lists of the package, and those must be kept apart."""
    if len({(each.country, each.categories) for each in every if each.name == holidays.name}) == 1:
        return holidays.name
    return f"{holidays.name} ({', '.join([holidays.country, *holidays.categories])})"


def published(
    holidays: Holidays, years: range, name: str, recorded: HolidayLists | None
) -> Mapping[date, str]:
    if recorded is not None and (name in recorded or holidays.name not in recorded):
        return recorded.get(name, {})
    listed = (_of_year(holidays.country, holidays.categories, year) for year in years if holidays.country)
    days = {day: title for year in listed for day, title in year.items()}
    if recorded is None:
        return days
    # Some ledgers hold a name's lists merged, and only the package can tell them apart.
    return {day: title for day, title in recorded[holidays.name].items() if day in days}


@cache
def _of_year(country: str, categories: tuple[str, ...], year: int) -> Mapping[date, str]:
    import holidays

    try:
        with warnings.catch_warnings(action="ignore"):
            return dict(
                holidays.country_holidays(
                    country, years=year, categories=categories or None, language="en_US"
                )
            )
    except (NotImplementedError, ValueError) as error:
        remedy = "Correct `country` or `categories` under `holidays`."
        raise RuleError.of(
            "holidays", f"The holidays package refuses this list: {error}.", remedy=remedy
        ) from None

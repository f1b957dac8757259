"""Calendars, whose days are a unit that dates can be moved by."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

# How far a proclaimed day may lie from its estimate: in general, and if it has the same name.
NEAR_DAYS, _NAMESAKE_DAYS = 3, 31
_ESTIMATED = " (estimated)"
_PACKAGE = "the holidays package"
_VERSIONED = re.compile(r"(.*) \[holidays (\S+)\]")


@dataclass(frozen=True)
class Holiday:
    day: date
    name: str
    source: str = field(compare=False)
    # `unlisted` is the package's word, and no rule file's.
    status: Literal["confirmed", "unconfirmed", "estimated", "unlisted"] = "confirmed"
    # The rule file that states it, if any.
    file: str = field(default="", compare=False, repr=False)


@dataclass(frozen=True)
class ListedYear:
    days: tuple[Holiday, ...]
    is_confirmed: bool
    source: str = field(compare=False)
    checked_against: str = field(compare=False)


@dataclass(frozen=True)
class DaysOff:
    """The holidays of some years."""

    days: Sequence[Holiday]
    # Each estimate that gave way to a nearby day of another name, and that day.
    presumed: Sequence[tuple[Holiday, Holiday]]
    # What gave the years that are not listed, with its version if that is known.
    package: str


@dataclass(frozen=True)
class Holidays:
    name: str
    country: str
    categories: tuple[str, ...]
    # The years that need not be listed to be trusted.
    complete: range
    years: Mapping[int, ListedYear]
    added: tuple[Holiday, ...]
    removed: frozenset[date]
    # Names of holidays without which a listed year is not whole.
    every_year: tuple[str, ...] = ()

    def lacking(self, year: int) -> list[str]:
        days = [*self.years[year].days, *(each for each in self.added if each.day.year == year)]
        return [name for name in self.every_year if not any(_is_named(each, name) for each in days)]

    def days_off(self, years: range, published: Mapping[date, str]) -> DaysOff:
        """`published` has the package's titles, which count only in years that are not listed."""
        titles = {day: title for day, title in published.items() if day.year not in self.years}
        added = {each.day for each in self.added}
        others = [each for year, listed in self.years.items() if year in years for each in listed.days]
        others += (each for day, title in titles.items() for each in _from_package(day, title))
        every = [each for each in others if each.day not in added or each.status == "estimated"]
        every = [each for each in (*every, *self.added) if each.day not in self.removed]
        stated = [each for each in every if each.file and each.status != "estimated"]
        days, presumed = [], []
        for holiday in every:
            if holiday.status != "estimated":
                days.append(holiday)
            elif not any(_is_same_feast(holiday, each) for each in stated):
                if beside := next((each for each in stated if _is_entered_beside(holiday, each)), None):
                    presumed += [(holiday, beside)] * (beside.day != holiday.day)
                else:
                    days.append(holiday)
        package = next((_package_of(title) for title in titles.values()), _PACKAGE)
        return DaysOff([each for each in days if each.day.year in years], presumed, package)


@dataclass(frozen=True)
class Calendar:
    name: str
    # Monday is 0.
    weekend: frozenset[int]
    holidays: Holidays | None


def with_version(title: str, version: str) -> str:
    """One of the package's titles, as a run records it."""
    return f"{title} [holidays {version}]"


def _package_of(title: str) -> str:
    return f"{_PACKAGE} {found[2]}" if (found := _VERSIONED.fullmatch(title)) else _PACKAGE


def _from_package(day: date, title: str) -> Iterator[Holiday]:
    # A ledger with no version in its titles counted every estimate, and so must its replay.
    found, package = _VERSIONED.fullmatch(title), _package_of(title)
    for name in found[1].split("; ") if found else [title]:
        status: Literal["estimated", "unlisted"] = "estimated" if found and _ESTIMATED in name else "unlisted"
        yield Holiday(day, name.replace(_ESTIMATED, ""), package, status)


def _is_named(holiday: Holiday, name: str) -> bool:
    """Short words are left out, since those are where transliterations differ."""
    words, others = (set(re.findall(r"\w{4,}", each.casefold())) for each in (name, holiday.name))
    return words <= others if words else name.casefold() in holiday.name.casefold()


def _is_same_feast(estimate: Holiday, stated: Holiday) -> bool:
    return abs((stated.day - estimate.day).days) <= _NAMESAKE_DAYS and _is_named(stated, estimate.name)


def _is_entered_beside(estimate: Holiday, stated: Holiday) -> bool:
    """Whoever lists a day beside their own estimate, or in another year, means both."""
    is_near = abs((stated.day - estimate.day).days) <= NEAR_DAYS
    return is_near and stated.file != estimate.file and stated.day.year == estimate.day.year

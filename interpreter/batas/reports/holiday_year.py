"""One year's holidays and their sources, as each regulation's law has them at the end of that year."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date

from batas.diagnostics import Diagnostic, UsageError, listed
from batas.engine.holiday_lists import published
from batas.language.calendars import Holiday, Holidays
from batas.language.holiday_doubts import doubts
from batas.rulebook.approval.local_files import LocalFile, local_text
from batas.rulebook.library import Library
from batas.terminal import grid, wrapped

_YEARS = range(1900, 3000)


@dataclass(frozen=True)
class HolidayYear:
    """`lists` has each list's days in order. `warnings` are those that a count in the year can give."""

    year: int
    lists: Mapping[str, tuple[Holiday, ...]]
    warnings: tuple[Diagnostic, ...]
    _checked_against: Mapping[str, str] = field(repr=False)
    # The user's own files that state a list, or stand in for a shared file.
    local_files: tuple[LocalFile, ...] = ()

    def __str__(self) -> str:
        parts = (part for name in self.lists for part in self._parts(name))
        return "\n\n".join(filter(None, [*parts, local_text(self.local_files)]))

    def _parts(self, name: str) -> Iterator[str]:
        rows = [
            (str(each.day), f"{each.day:%a}", each.name, each.source, each.status.removeprefix("confirmed"))
            for each in self.lists[name]
        ]
        yield f"Holidays of {self.year}: {name}\n{grid(rows) or '  None.'}"
        if checked := self._checked_against[name]:
            yield wrapped(f"Checked against: {checked}", 2)


def holiday_year(library: Library, year: int | str) -> HolidayYear:
    if not (text := str(year).strip()).isdecimal() or len(text) != 4 or int(text) not in _YEARS:
        message = f"`{year}` is not a year from {_YEARS[0]} to {_YEARS[-1]}."
        raise UsageError.of("date", message, remedy="Write it as 2026.")
    first, last = date(int(text), 1, 1), date(int(text), 12, 31)
    years, lists, checked, warnings = range(first.year, first.year + 1), {}, {}, list[Diagnostic]()
    for name, holidays in _distinct_lists(library, last):
        found = holidays.days_off(years, published(holidays, years, name, None))
        lists[name] = tuple(sorted(found.days, key=lambda each: each.day))
        checked[name] = holidays.years[first.year].checked_against if first.year in holidays.years else ""
        of_year = (each for each in doubts(holidays, found) if each.first <= last and each.last >= first)
        warnings += (each.warning for each in of_year)
    files = (file for name in library.regulations for file in library.files(name) if not file.is_draft)
    local = dict.fromkeys(
        each
        for file in files
        for each in file.local
        if file.get("holidays") or (file.is_shared and each.corrects)
    )
    return HolidayYear(first.year, lists, tuple(dict.fromkeys(warnings)), checked, tuple(local))


def _distinct_lists(library: Library, day: date) -> Iterator[tuple[str, Holidays]]:
    """A list on which regulations differ is named with those that have it."""
    users: list[tuple[Holidays, dict[str, None]]] = []
    for regulation in library.regulations:
        periods = library.history(regulation).periods or library.history(regulation, drafts=True).periods
        begun = [period for period in periods if period.start <= day]
        for period in begun[-1:] or periods[:1]:
            for holidays in filter(None, (each.holidays for each in period.program.calendars.values())):
                if all(holidays != other for other, _ in users):
                    users.append((holidays, {}))
                next(names for other, names in users if other == holidays)[regulation] = None
    for holidays, names in users:
        is_alone = sum(other.name == holidays.name for other, _ in users) == 1
        yield holidays.name if is_alone else f"{holidays.name}, in {listed(names, most=20)}", holidays

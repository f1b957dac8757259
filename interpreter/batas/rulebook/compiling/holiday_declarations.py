"""Compiling lists of holidays."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePath

from batas.diagnostics import RuleError, suggest
from batas.language.calendars import Holiday, Holidays, ListedYear
from batas.language.source import Text
from batas.rulebook.compiling.scope import LawScope
from batas.rulebook.loading.documents import Map
from batas.rulebook.loading.files import Entry, as_list, read_date


def holidays_of(entry: Entry, scope: LawScope) -> Holidays:
    added = tuple(_holiday(day, stated, "") for day, stated in entry.get("add", {}).items())
    removed = frozenset(map(read_date, entry.get("remove", {})))
    if both := removed.intersection(each.day for each in added):
        places = [entry.get(key).key(str(min(both))).place for key in ("add", "remove")]
        raise RuleError.of("repeated", f"{min(both)} is both added and removed.", *places, remedy="Keep one.")
    used = {calendar.get("holidays") for calendar in scope.law.section("calendars").values()}
    if entry.name not in used:
        remedy = suggest(entry.name, filter(None, used), "Name it under `holidays:` in a calendar.")
        raise RuleError.of(
            "unknown-name", f"No calendar uses the holidays `{entry.name}`.", entry.name.place, remedy=remedy
        )
    return Holidays(
        str(entry.name),
        str(entry.get("country")),
        tuple(map(str, as_list(entry.get("categories")))),
        range(int(entry.get("complete_from", 1)), int(entry.get("complete_until", 9999)) + 1),
        dict(_listed_year(year, fields) for year, fields in entry.get("years", {}).items()),
        added,
        removed,
        tuple(map(str, as_list(entry.get("every_year")))),
    )


def _listed_year(year: Text, fields: Map) -> tuple[int, ListedYear]:
    if not re.fullmatch("[12][0-9]{3}", year):
        raise RuleError.of("date", f"`{year}` is not a year.", year.place, remedy="Write it as 2026.")
    if not fields.get("days"):
        remedy = "List all its holidays under `days`. For a few more than the package has, use `add`."
        raise RuleError.of("schema", f"The year {year} has no `days`.", year.place, remedy=remedy)
    for day in (*fields["days"], *fields.get("estimated", ())):
        if read_date(day).year != int(year):
            remedy = "Correct it, or move it to its own year."
            raise RuleError.of("date", f"{day} is not in {year}.", day.place, remedy=remedy)
    source, is_confirmed = str(fields.get("source", "")), fields.get("confirmed") != "false"
    days = tuple(_days_of(fields, source, is_confirmed))
    return int(year), ListedYear(days, is_confirmed, source, str(fields.get("checked_against", "")))


def _days_of(fields: Map, source: str, is_confirmed: bool) -> Iterator[Holiday]:
    # A day that a later file enters under a listed year does not come from that year's proclamation.
    for day, stated in fields["days"].items():
        is_own = "source" in fields and fields["source"].file == day.file
        yield _holiday(day, stated, source if is_own else "", is_confirmed)
    for day, name in fields.get("estimated", {}).items():
        yield replace(_holiday(day, name, "not yet proclaimed"), status="estimated")


def _holiday(day: Text, stated: Map | Text, source: str, is_confirmed: bool = True) -> Holiday:
    fields = stated if isinstance(stated, Map) else {"name": stated}
    is_confirmed = fields["confirmed"] == "true" if "confirmed" in fields else is_confirmed
    return Holiday(
        read_date(day),
        str(fields["name"]),
        str(fields.get("source", source or PurePath(day.file).name)),
        "confirmed" if is_confirmed else "unconfirmed",
        day.file,
    )

"""A regulation's instruments and lapses in order, with what each instrument changed."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from batas.reports.site.cards import FORMULA_KEYS, Card, card_of
from batas.reports.site.period_pages import Edition, Regulation
from batas.reports.site.terms import KINDS, Glossary
from batas.rulebook.body_text import BODY_KEYS
from batas.rulebook.changes import EntryChange, changes
from batas.rulebook.history import Period
from batas.rulebook.loading.documents import value_text
from batas.rulebook.loading.files import Entry, RuleFile, as_list

_DAY = timedelta(days=1)
_ALWAYS_SHOWN = ("value", "cite", "means", *FORMULA_KEYS, *BODY_KEYS)


@dataclass(frozen=True)
class Shown:
    """One side of a change, and the page on which it is in force."""

    card: Card
    url: str
    # Settings that the other side lacks, or has otherwise.
    settings: list[tuple[str, str]]


@dataclass(frozen=True)
class Altered:
    kind: str
    old: Shown | None
    new: Shown | None


@dataclass(frozen=True)
class Instrument:
    day: date
    file: RuleFile
    # None if it opens no version, as when it only ends the regulation.
    version: Edition | None
    changes: list[Altered]


@dataclass(frozen=True)
class Lapse:
    day: date
    # None if nothing has revived the regulation.
    last_day: date | None


def timeline_of(regulation: Regulation, glossaries: Mapping[Edition, Glossary]) -> list[Instrument | Lapse]:
    events: list[Instrument | Lapse] = []
    for file in regulation.files:
        opened = (
            each for each in regulation.versions if file.key in (own.key for own in each.period.opening)
        )
        version = next(opened, None)
        if file.dates:
            altered = list(_changes(version, file, regulation, glossaries)) if version else []
            events.append(Instrument(file.dates.effective, file, version, altered))
    events += _lapses(regulation.law.periods or regulation.with_drafts.periods)
    return sorted(events, key=lambda event: event.day)


def _lapses(periods: tuple[Period, ...]) -> Iterator[Lapse]:
    for period, following in zip(periods, (*periods[1:], None), strict=True):
        if period.end != (last_day := following.start - _DAY if following else date.max):
            yield Lapse(period.end + _DAY, last_day if following else None)


def _changes(
    version: Edition, file: RuleFile, regulation: Regulation, glossaries: Mapping[Edition, Glossary]
) -> Iterator[Altered]:
    if not version.before:
        return
    alike = [each for each in regulation.versions if each.period.start == version.before.start]
    earlier = next((each for each in alike if each.period is version.before), alike[0])

    def shown(side: Edition, entry: Entry | None, other: Entry | None) -> Shown | None:
        if not entry:
            return None
        card = card_of(entry, glossaries[side], side.page.url)
        stated = {key: value for key, value in entry.fields.items() if key not in _ALWAYS_SHOWN}
        return Shown(card, side.page.url, list(_differing(stated, other.fields)) if other else [])

    found = [
        each for each in changes(version.before, version.period) if _author(each, version).key == file.key
    ]
    for section in KINDS:
        for change in (each for each in found if each.section == section):
            old, new = change.old, change.new
            yield Altered(change.kind, shown(earlier, old, new), shown(version, new, old))


def _author(change: EntryChange, version: Edition) -> RuleFile:
    """Of those that take effect together, the last to set or repeal an entry."""
    together = version.period.opening[::-1]
    for file in together:
        repealed = (re.split(r"[.\[]", name)[0] for name in as_list(file.get("repeals")))
        if change.name in (*(entry.name for entry in file.entries()), *repealed):
            return file
    return next((file for file in together if file.get("sets_aside")), version.opened_by)


def _differing(own: Mapping[Any, Any], other: Mapping[Any, Any]) -> Iterator[tuple[str, str]]:
    for key, value in own.items():
        if isinstance(value, dict) and isinstance(other.get(key), dict):
            yield from ((f"{key}: {inner}", text) for inner, text in _differing(value, other[key]))
        elif value != other.get(key):
            yield str(key), value_text(value)

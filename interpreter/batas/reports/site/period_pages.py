"""The pages of a regulation: one for each period of its law, and for each period under its drafts."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any
from urllib.parse import quote

from batas.rulebook.approval.local_files import LocalFile
from batas.rulebook.history import History, Period, dates_of
from batas.rulebook.library import Library
from batas.rulebook.loading.files import RuleFile


@dataclass(frozen=True)
class Page:
    """Pages lie side by side in one folder. No regulation's name has a dot, so none can clash."""

    regulation: str
    name: str

    @property
    def file(self) -> str:
        return f"{self.regulation}.{self.name}.html"

    @property
    def url(self) -> str:
        return quote(self.file)


@dataclass(frozen=True, eq=False)
class Edition:
    page: Page
    period: Period
    # Whether it rests on a draft.
    is_draft: bool
    # The period that it follows.
    before: Period | None

    @property
    def opened_by(self) -> RuleFile:
        """The regulation's own instrument, where a shared file takes effect on the same day."""
        own = self.period.instrument
        return own if dates_of(own).effective == self.period.start else self.period.opened_by

    @property
    def provisional(self) -> str:
        return dates_of(self.opened_by).provisional

    @property
    def last_day(self) -> date | None:
        return None if self.period.end == date.max else self.period.end

    def has_ended(self, day: date) -> bool:
        return self.period.end < day

    def holds(self, day: date) -> bool:
        return self.period.start <= day <= self.period.end


@dataclass(frozen=True, eq=False)
class Regulation:
    name: str
    title: str
    files: tuple[RuleFile, ...]
    versions: tuple[Edition, ...]
    law: History
    with_drafts: History
    # The version that links lead to: the last to have begun, and a draft only if there is no other.
    current: Edition
    local: tuple[LocalFile, ...]

    @property
    def is_draft(self) -> bool:
        return not self.law.periods

    @property
    def has_drafts(self) -> bool:
        return any(version.is_draft for version in self.versions)

    @property
    def has_clauses(self) -> bool:
        return any(file.get("clauses") for file in self.files)

    @property
    def provisions(self) -> list[tuple[RuleFile, Any]]:
        """Those that are not computation, each with its file."""
        files = sorted(self.files, key=lambda file: file.dates.effective if file.dates else date.min)
        return [(file, item) for file in files for item in file.get("not_computed")]

    def page(self, name: str) -> Page:
        return Page(self.name, name)

    def choices(self) -> list[dict[str, object]]:
        """What the date picker needs to find a day's page."""
        return [
            {
                "start": str(version.period.start),
                "end": str(version.period.end),
                "draft": version.is_draft,
                "url": version.page.url,
            }
            for version in self.versions
        ]


def regulation_of(library: Library, name: str, today: date) -> Regulation:
    law, *drafted = library.histories(name)
    with_drafts, enacted, drafts = (drafted or [law])[0], list(_versions(law, "")), list[Edition]()
    for number, history in enumerate(drafted, 1):
        own = [file for file in (*law.left_out, *history.instruments) if file.id in history.selection.drafts]
        first = min(dates_of(file).effective for file in own)
        # Rival drafts may open periods on one day.
        editions = _versions(history, "-draft" + f"-{number}" * (number > 1))
        drafts += (version for version in editions if version.period.start >= first)
    if not (candidates := enacted or drafts):
        raise with_drafts.not_in_force("any date")
    begun = [version for version in candidates if version.period.start <= today]
    current = (begun or candidates[:1])[-1]
    versions, local = (*enacted, *drafts), tuple(library.local_files(name))
    return Regulation(name, library.title(name), law.files, versions, law, with_drafts, current, local)


def _versions(history: History, suffix: str) -> Iterator[Edition]:
    for before, period in zip((None, *history.periods), history.periods, strict=False):
        page = Page(history.regulation, f"{period.start}{suffix}")
        yield Edition(page, period, bool(suffix), before)

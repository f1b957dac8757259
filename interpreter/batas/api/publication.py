"""Recording a publication date, and what that moves."""

from contextlib import suppress
from datetime import date

from batas.audit.store import Store
from batas.comparing.moved_days import moved_dates, moved_days
from batas.diagnostics import Error, UsageError
from batas.isolation import isolated
from batas.reports.publication_summary import publication_summary
from batas.rulebook.approval.office import default_ledger, find_office
from batas.rulebook.arguments import Day, Folders, as_day, as_folders
from batas.rulebook.drafting.amendments import drafting_in
from batas.rulebook.drafting.publications import DateCorrection, record_publication
from batas.rulebook.loading.files import dates_of


@isolated
def published(
    regulation: str,
    id: str,
    day: Day,
    rules: Folders = None,
    *,
    source: str,
    after: int | None = None,
    by: str | None = None,
) -> "Publication":
    """Write a correction that dates an instrument from its publication. `after` is its delay in days."""
    if not (when := as_day(day)):
        raise UsageError.of("date", "No day is given.", remedy="Write it as 2026-06-25.")
    folder, library = drafting_in(rules)
    correction = record_publication(library, folder, regulation, id, when, source, after, by)
    return Publication(correction, Store(default_ledger(find_office(as_folders(rules)))))


class Publication:
    """Get one from `published`. `runs` are the recorded ones that reach the days that move, or later."""

    def __init__(self, correction: DateCorrection, ledger: Store) -> None:
        self._correction, (old, new) = correction, correction.instruments
        self.path, self.warnings = correction.path, correction.warnings
        self.effective: date = dates_of(new).effective
        self._days = tuple(moved_days(*correction.histories, old.id))
        self._dates = tuple(moved_dates(*correction.histories, old, new))
        self.runs: tuple[str, ...] = ()
        with suppress(Error):
            for days in self._days[:1]:
                self.runs = tuple(ledger.reaching(correction.histories[0].regulation, days.first))

    def __repr__(self) -> str:
        return f"<batas.Publication in {self.path}>"

    @isolated
    def __str__(self) -> str:
        return publication_summary(*self._correction.instruments, self._days, self._dates, self.runs)

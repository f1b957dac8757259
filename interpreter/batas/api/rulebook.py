"""The rulebook: the entry point for programs."""

from collections.abc import Mapping, Sequence
from datetime import timedelta
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from batas.diagnostics import Diagnostic
from batas.isolation import isolated
from batas.rulebook.approval.office import default_ledger, find_office, layers, office_named
from batas.rulebook.approval.overlooked import Workplace
from batas.rulebook.arguments import (
    Day,
    Folders,
    as_day,
    as_folders,
    as_length,
    as_names,
    check_is_parameter,
    split_name,
    today,
)
from batas.rulebook.library import Library
from batas.rulebook.loading.folders import find_sources

if TYPE_CHECKING:
    from batas.api.each_reading import EachReading
    from batas.api.result import Result
    from batas.audit.sealing import Sealing
    from batas.audit.signing_keys import SigningKey
    from batas.comparing.diff import Diff, Revision
    from batas.execution.worked_examples import ExampleResult
    from batas.reports.holiday_year import HolidayYear
    from batas.rulebook.approval.seals import Seal

Location = str | PathLike[str]


@isolated
def load(rules: Folders = None, *, office: Location | Literal[False] | None = None) -> "Rulebook":
    """The shipped rules, then an office's, then those in `rules`. Later edits to the files do not reach it.

    The office is the one around the working folder, unless another is named; with False, there is none.
    """
    named = as_folders(rules)
    chosen = office_named(office if office is None or office is False else Path(office))
    found = find_office(named, chosen)
    roots = layers(found, named)
    library = Library(find_sources(*roots), cached=True, trust=found.trust if found else None)
    return Rulebook(library, Workplace(found, roots, is_chosen=chosen is not None))


def library_in(book: "Rulebook") -> Library:
    return book._library


def workplace_of(book: "Rulebook") -> Workplace:
    return book._workplace


def signing_key(path: Location | None, password: str | None) -> "SigningKey | None":
    if path is None:
        return None
    from batas.audit.signing_keys import load_key

    return load_key(Path(path), password)


class Rulebook:
    """Get one from `load`. Names are dotted, as in `regulation.calculation`."""

    def __init__(self, library: Library, workplace: Workplace | None = None) -> None:
        self._library, self._workplace = library, workplace or Workplace()

    def __repr__(self) -> str:
        return f"<batas.Rulebook of {', '.join(self._library.regulations)}>"

    @property
    @isolated
    def calculations(self) -> tuple[str, ...]:
        """Everything that can be run, drafts included."""
        library = self._library
        return tuple(f"{name}.{each}" for name in library.regulations for each in library.calculations(name))

    @property
    def office(self) -> Path | None:
        """The office's folder, if it was loaded with one."""
        return office.folder if (office := self._workplace.office) else None

    @property
    def ledger(self) -> Path:
        """Where the command would record its runs."""
        return default_ledger(self._workplace.office)

    @isolated
    def as_edited(self) -> "Rulebook":
        """With every change that still lacks its seal or signature, for trying it. Its results say so."""
        return Rulebook(self._library.edited(), self._workplace)

    @isolated
    def as_sealed(self) -> "Rulebook":
        """Without any change that lacks its seal, for measuring such a change against."""
        return Rulebook(self._library.as_sealed(), self._workplace)

    @isolated
    def show(self, name: str | None = None, *, on: Day | None = None) -> str:
        """A regulation, calculation, rule, parameter or reading in words. With no name, a list of them."""
        from batas.reports import catalogue

        if name is None:
            return catalogue.listing(self._library)
        history = self._library.history(name.partition(".")[0], drafts=True)
        return catalogue.description(self._library, name, as_day(on), today(history))

    @isolated
    def check(self, *, warnings: bool = False) -> tuple[Diagnostic, ...]:
        """Every fault in the rule files and the form of their examples; with `warnings`, those too."""
        from batas.checking.review import all_faults

        regulations = self._library.regulations if warnings else ()
        misplaced = (each for name in regulations for each in self._workplace.misplaced_instruments(name))
        return (*all_faults(self._library, warnings=warnings), *dict.fromkeys(misplaced))

    @isolated
    def test(self, regulation: str | None = None) -> tuple["ExampleResult", ...]:
        """Run the worked examples, on your files as they now are."""
        from batas.checking.review import find_examples
        from batas.execution.worked_examples import try_example

        library = self._library.edited()
        return tuple(try_example(library, example) for example in find_examples(library, regulation))

    @isolated
    def template(self, calculation: str, out: Location | None = None) -> Path:
        """Write a blank workbook for a calculation's inputs, and give its path. It never overwrites."""
        from batas.reports.template_file import template

        return template(self._library, calculation, out)

    @isolated
    def holidays(self, year: int | str) -> "HolidayYear":
        """A year's holidays, each with its source and how sure it is."""
        from batas.reports.holiday_year import holiday_year

        return holiday_year(self._library, year)

    @isolated
    def history(self, name: str) -> tuple["Revision", ...]:
        """Every version of a parameter, rule or check, drafts included."""
        from batas.comparing.diff import history

        return history(self._library, name)

    @isolated
    def diff(
        self,
        regulation: str,
        before: Day,
        after: Day,
        *,
        include_drafts: bool = False,
        drafts: str | Sequence[str] = (),
    ) -> "Diff":
        """What differs in meaning. Each side is a date or an instrument's id."""
        from batas.comparing.diff import diff

        return diff(self._library, regulation, before, after, include_drafts, as_names(drafts))

    @isolated
    def each_reading(self, baseline: "Result") -> "EachReading":
        """Run one of this book's results again under every other choice of every reading, and rank them."""
        from batas.api.each_reading import EachReading

        return EachReading(self._library, baseline)

    @isolated
    def seal(
        self,
        files: str | Sequence[str] = (),
        *,
        by: str | None = None,
        correct: str | Sequence[str] = (),
        reason: str | None = None,
        drafter: str | None = None,
        document: Location | None = None,
        include_drafts: bool = False,
        sign: Location | None = None,
        password: str | None = None,
    ) -> "Sealing":
        """Seal your own files as they were loaded, and give the new seals. A correction needs a reason."""
        from batas.audit.sealing import SealRequest, seal

        attached, key = None if document is None else Path(document), signing_key(sign, password)
        request = SealRequest(
            as_names(files),
            as_names(correct),
            reason,
            by,
            drafter,
            attached,
            include_drafts,
            key,
            self.ledger,
        )
        return seal(self._library, request, self._workplace.office, self._workplace.roots)

    @isolated
    def seals(self, file: str) -> tuple["Seal", ...]:
        """Each sealed text of `regulation/file`, oldest first."""
        from batas.audit.sealing import seals_of

        return seals_of(self._library, file)

    @isolated
    def write_site(self, folder: Location) -> Path:
        """Every regulation as a static site that works offline. Returns its front page."""
        from batas.reports.site.publishing import write_site

        return write_site(self._library, Path(folder))

    @isolated
    def parameter(
        self,
        name: str,
        *,
        on: Day | None = None,
        known_on: Day | None = None,
        include_drafts: bool = False,
        drafts: str | Sequence[str] = (),
    ) -> Any:
        """Its value on a date, today by default. A number is in the unit in which it was first set."""
        check_is_parameter(self._library, name)
        return self.evaluate(name, on=on, known_on=known_on, include_drafts=include_drafts, drafts=drafts)

    @isolated
    def evaluate(
        self,
        name: str,
        values: Mapping[str, object] | None = None,
        *,
        on: Day | None = None,
        known_on: Day | None = None,
        readings: Mapping[str, str] | None = None,
        include_drafts: bool = False,
        drafts: str | Sequence[str] = (),
    ) -> Any:
        """One rule, unrounded, on plain values for the inputs or rules that it uses."""
        from batas.execution.plain_values import as_python, evaluate_plain

        regulation, short = split_name(self._library, name)
        history = self._library.chosen(regulation, include_drafts, as_names(drafts), as_day(known_on))
        self._library.check_signed(regulation)
        return as_python(
            *evaluate_plain(history, short, values or {}, as_day(on) or today(history), readings)
        )

    @isolated
    def run(
        self,
        calculation: str,
        inputs: Mapping[str, Any] | None = None,
        *,
        data: Location | None = None,
        only: str | Sequence[str] = (),
        first_day: Day | None = None,
        last_day: Day | None = None,
        as_of: Day | None = None,
        known_on: Day | None = None,
        readings: Mapping[str, str] | None = None,
        include_drafts: bool = False,
        drafts: str | Sequence[str] = (),
        allow_gaps: bool = False,
        interval_length: str | timedelta | None = None,
        dates: Literal["day-first", "month-first"] | None = None,
        decimal: Literal["point", "comma"] | None = None,
        encoding: str | None = None,
        stamps: Literal["start", "end"] | None = None,
        headers: Mapping[str, str] | None = None,
        rows: Mapping[str, Literal["keep", "skip"]] | None = None,
        bring_forward: Mapping[str, Day] | None = None,
        ledger: Location | None = None,
        note: str | None = None,
        scheduler: str | None = None,
    ) -> "Result":
        """Each input is a path, a Polars, pandas or Arrow table, or a list of dicts."""
        from batas.api.result import Result
        from batas.audit.recording import perform
        from batas.execution.requests import Request
        from batas.rulebook.drafting.new_files import one_line
        from batas.tables.piece import ReadOptions
        from batas.tables.reading.rows.side_rows import kept_and_skipped
        from batas.tables.reading.sources import sources_in

        kept, skipped = kept_and_skipped(rows or {})
        request = Request(
            calculation,
            inputs or {},
            None if data is None else Path(data),
            as_names(only),
            as_day(as_of),
            as_day(known_on),
            readings or {},
            include_drafts,
            allow_gaps,
            as_length(interval_length),
            ReadOptions(
                dates, decimal, encoding, stamps, tuple((headers or {}).items()), kept=kept, skipped=skipped
            ),
            scheduler=scheduler,
            drafts=as_names(drafts),
            first_day=as_day(first_day),
            last_day=as_day(last_day),
            bring_forward={id: day for id, given in (bring_forward or {}).items() if (day := as_day(given))},
        )
        given = (data, ledger, *(each for source in request.inputs.values() for each in sources_in(source)))
        paths = [Path(each) for each in given if isinstance(each, str | PathLike)]
        doubts = [
            *self._workplace.other_offices(paths),
            *self._workplace.misplaced_instruments(calculation.partition(".")[0]),
        ]
        return Result(perform(self._library, request, ledger, one_line(note), doubts))

"""A regulation through time: which law stands in which period."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial
from itertools import pairwise

from batas.diagnostics import DataError, Diagnostic, Place, RuleError, suggest
from batas.rulebook.compiling.compiler import compile_law
from batas.rulebook.compiling.consistency import changed_shapes, misspelt
from batas.rulebook.compiling.scope import LawScope
from batas.rulebook.law import Law
from batas.rulebook.loading.files import DATED_SECTIONS, Dates, RuleFile
from batas.rulebook.model import Program

_DAY = timedelta(days=1)


@dataclass(frozen=True, eq=False)
class Period:
    """A stretch of days under one law. `end` is its last day, or `date.max`."""

    start: date
    end: date
    # The regulation's latest instrument.
    instrument: RuleFile
    # The file that opens the period: that instrument, or a dated shared file.
    opened_by: RuleFile
    scope: LawScope

    @property
    def law(self) -> Law:
        return self.scope.law

    @property
    def program(self) -> Program:
        return self.scope.program


@dataclass(frozen=True, eq=False)
class History:
    regulation: str
    periods: tuple[Period, ...]
    # Drafts, and instruments adopted after the date of knowledge.
    left_out: tuple[RuleFile, ...]

    @property
    def latest(self) -> Program:
        if not self.periods:
            raise self.not_in_force("any date")
        return self.periods[-1].program

    def position(self, day: date) -> int | None:
        """The position in `periods` of the one that holds this day."""
        found = bisect_right(self.periods, day, key=lambda period: period.start) - 1
        return found if found >= 0 and day <= self.periods[found].end else None

    def on(self, day: date) -> Period:
        if (found := self.position(day)) is None:
            raise self.not_in_force(str(day), day)
        return self.periods[found]

    def not_in_force(self, subject: str, day: date = date.min, *places: Place) -> DataError:
        message = f"No version of `{self.regulation}` is in force for {subject}."
        remedy = "Leave out those rows, or use --as-of to apply another date's law."
        if ended := [period.end for period in self.periods if period.end < day]:
            message += f" It expired after {ended[-1]}."
        if later := [period.start for period in self.periods if period.start > day]:
            message += f" The {'next' if ended else 'first'} date that has one is {later[0]}."
        if skipped := [file for file in self.left_out if dates_of(file).effective <= day or not self.periods]:
            file = skipped[0]
            if file.is_draft:
                message, remedy = f"{message} {file.title} is a draft.", "Add --include-drafts to apply it."
            else:
                message += f" {file.title} is known only from {dates_of(file).known_from}."
                remedy = "Give a later --known-on."
        return DataError.of("no-version", message, *places, remedy=remedy)


def dates_of(file: RuleFile) -> Dates:
    assert file.dates, "only instruments are placed in time"
    return file.dates


def build_history(regulation: str, files: Sequence[RuleFile], drafts: bool, known_on: date | None) -> History:
    """Raises `RuleError` with every fault of every period."""
    dated = sorted(
        (file for file in files if file.dates), key=lambda file: (dates_of(file).effective, file.key)
    )
    wanted = [
        file
        for file in dated
        if (drafts or not file.is_draft) and dates_of(file).known_from <= (known_on or date.max)
    ]
    faults = [*_clashes(wanted), *_unknown_predecessors(dated)]
    stages = list(_stages([file for file in files if not file.dates], wanted, faults))
    periods: list[Period] = []
    for start, end, instrument, opened_by, law in stages:
        scope = compile_law(law, partial(_absence, stages, start), periods[-1].scope if periods else None)
        periods.append(Period(start, end, instrument, opened_by, scope))
        faults += scope.faults
    programs = [period.program for period in periods]
    faults += changed_shapes(programs)
    faults += () if faults else misspelt(programs)
    if faults:
        # An inherited fault shows in every later period; the first time is the one to report.
        first = {(fault.code, fault.places or fault.message): fault for fault in reversed(faults)}
        raise RuleError(
            *sorted(first.values(), key=lambda fault: [(at.file, at.line) for at in fault.places[-1:]])
        )
    return History(regulation, tuple(periods), tuple(file for file in dated if file not in wanted))


Stage = tuple[date, date, RuleFile, RuleFile, Law]


def _stages(
    undated: Sequence[RuleFile], dated: Sequence[RuleFile], faults: list[Diagnostic]
) -> Iterator[Stage]:
    law, expires, instrument = Law(), date.max, None
    for file in undated:
        law = law.amended(file, faults)
    for position, file in enumerate(dated, 1):
        dates, law = dates_of(file), law.amended(file, faults)
        if not file.is_shared:
            if dates.effective > expires and not dates.expires:
                message = f"The regulation expired after {expires}, before this takes effect."
                remedy = "To revive it, add `expires:` with a new last day, or `never`."
                faults.append(Diagnostic("dates", message, (file.get("effective").place,), remedy))
            instrument, expires = file, dates.expires or expires
        end = min([expires, *(dates_of(later).effective - _DAY for later in dated[position : position + 1])])
        if instrument and dates.effective <= end:
            yield dates.effective, end, instrument, file, law


def _clashes(files: Sequence[RuleFile]) -> Iterator[Diagnostic]:
    for shared in (True, False):
        for first, second in pairwise(file for file in files if file.is_shared == shared):
            if (day := dates_of(first).effective) == dates_of(second).effective:
                message = f"`{first.id}` and `{second.id}` both take effect on {day}, so neither comes first."
                places = (first.get("effective").place, second.get("effective").place)
                yield Diagnostic(
                    "clashing-dates", message, places, "Correct a date, or put both in one file."
                )


def _unknown_predecessors(files: Sequence[RuleFile]) -> Iterator[Diagnostic]:
    for position, file in enumerate(files):
        earlier = [other.id for other in files[:position]]
        if (amended := file.get("amends")) and amended not in earlier:
            message = f"`{amended}` is not an instrument that takes effect before this one."
            yield Diagnostic(
                "unknown-name", message, (amended.place,), suggest(amended, earlier) or "Remove it."
            )


def _absence(stages: Sequence[Stage], start: date, name: str) -> str:
    spans = [
        (first, last)
        for first, last, _, _, law in stages
        if any((s, name) in law.entries for s in DATED_SECTIONS)
    ]
    if later := [first for first, _ in spans if first > start]:
        return f"This is in force from {start}, but `{name}` only from {later[0]}."
    if spans and spans[-1][1] < start:
        return f"This is still in force on {start}, but `{name}` ends on {spans[-1][1]}."
    return ""

"""A regulation through time: which law stands in which period."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property, partial
from itertools import accumulate, groupby, takewhile

from batas.diagnostics import DataError, Diagnostic, Place, RuleError
from batas.rulebook.compiling.accumulating import accumulated
from batas.rulebook.compiling.compiler import compile_law
from batas.rulebook.compiling.consistency import changed_declarations, changed_shapes, misspelt
from batas.rulebook.compiling.scope import LawScope
from batas.rulebook.law import Law
from batas.rulebook.loading.files import DATED_SECTIONS, Entry, RuleFile, dates_of
from batas.rulebook.loading.members import FORMER
from batas.rulebook.model import Program
from batas.rulebook.succession import LawFilter, Succession

__all__ = ["History", "Period", "build_history", "dates_of"]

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
    # The instruments and corrections that make its law, in order.
    standing: tuple[RuleFile, ...] = ()

    @property
    def opening(self) -> list[RuleFile]:
        """Those that take effect on its first day."""
        return [file for file in self.standing if dates_of(file).effective == self.start] or [self.opened_by]

    def can_build_on_former(self, entry: Entry) -> bool:
        """Whether `former` in it would be the version before, and no name or word of the regulation's own."""
        return FORMER not in (*self.scope.definitions, *self.scope.columns) and not entry.get("type")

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
    # The undated files, then every instrument and correction in order, with its dates as corrected.
    files: tuple[RuleFile, ...]
    selection: LawFilter

    @property
    def instruments(self) -> list[RuleFile]:
        return [file for file in self.files if file.dates]

    @cached_property
    def declared(self) -> tuple[Program, ...]:
        """Each period's program, with any indexes, tables, readings and outputs of earlier ones."""
        return tuple(accumulate((period.program for period in self.periods), accumulated))

    @property
    def latest(self) -> Program:
        if not self.periods:
            raise self.not_in_force("any date")
        return self.declared[-1]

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
        left_out = (file for file in self.left_out if not file.is_correction or file.get("effective"))
        if skipped := [file for file in left_out if dates_of(file).effective <= day or not self.periods]:
            file = skipped[0]
            if file.is_draft:
                message += f" {file.title} is a draft."
                remedy = f"Add --include-drafts to apply it, or --draft {file.id}."
            else:
                message += f" {file.title} is known only from {dates_of(file).known_from}."
                remedy = "Give a later --known-on."
        return DataError.of("no-version", message, *places, remedy=remedy)


def build_history(regulation: str, files: Sequence[RuleFile], selection: LawFilter) -> History:
    """Raises `RuleError` with every fault of every period."""
    undated, succession = [file for file in files if not file.dates], Succession(files, selection)
    faults = list(succession.faults)
    stages = list(_stages(undated, succession, faults))
    periods: list[Period] = []
    for start, end, standing, law in stages:
        scope = compile_law(law, partial(_absence, stages, start), periods[-1].scope if periods else None)
        instruments = [file for file in standing if not file.is_correction]
        own = next(file for file in reversed(instruments) if not file.is_shared)
        periods.append(Period(start, end, own, instruments[-1], scope, standing))
        faults += scope.faults
    programs = [period.program for period in periods]
    faults += changed_shapes(programs)
    faults += () if faults else changed_declarations([period.scope for period in periods])
    faults += () if faults else misspelt(programs)
    if faults:
        # An inherited fault shows in every later period; the first time is the one to report.
        first = {(fault.code, fault.places or fault.message): fault for fault in reversed(faults)}
        raise RuleError(
            *sorted(first.values(), key=lambda fault: [(at.file, at.line) for at in fault.places[-1:]])
        )
    left_out = tuple(file for file in succession.files if file not in succession.admitted)
    return History(regulation, tuple(periods), left_out, (*undated, *succession.files), selection)


Stage = tuple[date, date, tuple[RuleFile, ...], Law]


def _stages(undated: Sequence[RuleFile], succession: Succession, faults: list[Diagnostic]) -> Iterator[Stage]:
    ids, base = {file.id for file in succession.files}, Law()
    for file in undated:
        base = base.amended(file, faults)
    # Each day on which other instruments stand than on the day before.
    days: dict[date, list[RuleFile]] = {}
    for day in succession.days:
        if (standing := succession.standing(day)) != next(reversed(days.values()), None):
            days[day] = standing
    # The law after each of the files that were last laid, which serves until one is set aside.
    laid, laws = list[RuleFile](), [base]
    for (day, standing), following in zip(days.items(), [*list(days)[1:], None], strict=False):
        kept = len(list(takewhile(lambda pair: pair[0] is pair[1], zip(laid, standing, strict=False))))
        del laws[kept + 1 :]
        faults += succession.clashes(standing[kept:] if kept == len(laid) else standing)
        for file in (laid := standing)[kept:]:
            uncorrected = laws[standing.index(file.instrument)] if file.is_correction else None
            laws.append(laws[-1].amended(file, faults, uncorrected, ids))
        own = [file for file in standing if not file.is_shared]
        end = min(_last_day(own, faults), following - _DAY if following else date.max)
        if own and day <= end:
            yield day, end, tuple(standing), laws[-1]


def _last_day(instruments: Sequence[RuleFile], faults: list[Diagnostic]) -> date:
    expires = date.max
    for day, files in groupby(instruments, lambda file: dates_of(file).effective):
        together = list(files)
        stated = [last for file in together if (last := dates_of(file).expires)]
        if day > expires and not stated:
            message = f"The regulation expired after {expires}, before this takes effect."
            remedy = "To revive it, add `expires:` with a new last day, or `never`."
            faults.append(Diagnostic("dates", message, (together[0].get("effective").place,), remedy))
        expires = stated[-1] if stated else expires
    return expires


def _absence(stages: Sequence[Stage], start: date, name: str) -> str:
    spans = [
        (first, last)
        for first, last, _, law in stages
        if any((s, name) in law.entries for s in DATED_SECTIONS)
    ]
    if later := [first for first, _ in spans if first > start]:
        return f"This is in force from {start}, but `{name}` only from {later[0]}."
    if spans and spans[-1][1] < start:
        return f"This is still in force on {start}, but `{name}` ends on {spans[-1][1]}."
    return ""

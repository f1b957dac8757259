"""One run of a calculation, from the parts of its inputs to its output tables."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property, partial

from batas.columns.room import TooManyRows
from batas.diagnostics import DataError, Diagnostic, listed
from batas.engine.absent_times import absent_times
from batas.engine.blank_columns import blank_columns
from batas.engine.blocks import Shape
from batas.engine.continuing import continued
from batas.engine.evaluator import Evaluator
from batas.engine.faults import Faulted
from batas.engine.in_force import applies, check_in_force, governing_periods
from batas.engine.inputs import Input, Workers
from batas.engine.intervals import settle_time
from batas.engine.law_warnings import warnings_of
from batas.engine.limiting.cut_checks import kept_breaches
from batas.engine.limiting.date_limits import cut_periods, kept_dates, refuse_if_empty
from batas.engine.limiting.outside_checks import warnings_outside
from batas.engine.limiting.spoilt_rows import NeededGap
from batas.engine.limiting.stray_rows import lone_rows, strays_outside
from batas.engine.member_spans import unused_spans
from batas.engine.mid_period import changes_inside
from batas.engine.outputs import OutputTable, evaluate_output
from batas.engine.provenance import Provenance
from batas.engine.settings import Settings
from batas.engine.span_inputs import SpanInput, input_of
from batas.engine.unused_rows import unused_rows
from batas.engine.versions import Versions
from batas.engine.vetting.row_vetting import vet_rows, vet_tables, with_doubts
from batas.execution.coverage import Coverage, Horizon
from batas.execution.limited_runs import Avoiding, Tables, within_dates
from batas.execution.pieces import PiecewiseEvaluator
from batas.execution.start_stamps import with_end_stamps
from batas.execution.watching import Stamps
from batas.execution.workers import Threads
from batas.explaining.causes import describe_breach, diagnosing
from batas.rulebook.model import Program
from batas.tables.frame_store import FrameStore
from batas.tables.piece import Part

# Opens the inputs as one period's law declares them. Keyed by what users call each table that was given.
Opener = Callable[[Program], Mapping[str, Sequence[Part]]]


@dataclass(frozen=True)
class Outcome:
    tables: Mapping[str, OutputTable]
    # Kept for explanations. Its `findings` say what the tables rest on.
    evaluator: Evaluator
    # Holds the temporary files of large tables for as long as the outcome is in use.
    frames: FrameStore
    # The files behind the inputs.
    read: Stamps = field(default_factory=dict)

    @cached_property
    def provenance(self) -> Provenance:
        return Provenance(self.evaluator)

    @cached_property
    def warnings(self) -> tuple[Diagnostic, ...]:
        return warnings_of(self.provenance)


@dataclass(frozen=True)
class Runner:
    versions: Versions
    # What users call each table that was given.
    given: Sequence[str]
    opened: Opener
    settings: Settings
    only: Sequence[str]
    workers: Workers | None = None
    # The first and the last day, where the run is limited to some.
    days: tuple[date | None, date | None] = (None, None)

    def outcome(self) -> Outcome:
        """Files are read before their rows have dates, so first by the latest law.

        If that law proves to govern nothing, they are read again by the one that does.
        """
        *earlier, last = self.versions.input_periods()
        try:
            outcome = self._reading_as_in(last)
        except DataError:
            for period in filter(self._can_hide_nothing, reversed(earlier)):
                if found := self._if_all_within(period):
                    return found
            raise
        within = [period for period in earlier if period >= outcome.evaluator.findings.last_period]
        return (self._if_all_within(within[0]) if within else None) or outcome

    def _if_all_within(self, period: int) -> Outcome | None:
        try:
            outcome = self._reading_as_in(period)
        except DataError:
            return None
        return outcome if outcome.evaluator.findings.last_period <= period else None

    def _can_hide_nothing(self, period: int) -> bool:
        """A table that cannot be read may hold the very rows of an output that came with it."""
        programs = self.versions.history.declared
        then, now = (programs[at].calculations[self.versions.calculation] for at in (period, -1))
        return then.outputs.keys() == now.outputs.keys() or all(name in then.inputs for name in self.given)

    def _reading_as_in(self, period: int) -> Outcome:
        parts, frames = self.opened(self.versions.history.declared[period]), FrameStore()
        whole = PiecewiseEvaluator(self.versions, self.settings, self._inputs(parts, frames, Horizon()))
        inputs, doubts = with_end_stamps(whole, self.workers or Threads(frames))
        parts = {source.name: source.parts for source in inputs.values() if source.name in parts}
        horizon: Horizon | None = Horizon()
        while horizon:
            if horizon != Horizon():
                frames = FrameStore()
                inputs = self._inputs(parts, frames, horizon)
            evaluator = self._evaluator(inputs, horizon)
            if horizon == Horizon():
                strays = strays_outside(evaluator)
            evaluator.settings = replace(evaluator.settings, kept=self.settings.kept.union(strays))
            if (nearer := horizon.short_of_strays(evaluator)) is not horizon:
                horizon = nearer
                continue
            coverage = Coverage(evaluator)
            evaluator.note(*doubts, *strays.values(), *horizon.notes, *coverage.shortfalls())
            try:
                return self._computed(evaluator, parts, frames, partial(horizon.avoiding, coverage))
            except NeededGap as gap:
                horizon, refusal = horizon.avoiding(coverage, gap), DataError(*gap.diagnostics)
            except TooManyRows as error:
                located = error.located(
                    () if error.diagnostics[0].places else evaluator.files_with(evaluator.kinds)
                )
                raise coverage.with_shared_dates(located) from None
            except DataError as error:
                refusal = coverage.with_shared_dates(error)
                horizon = horizon.within_the_law(coverage, self.versions.start(self.versions.first_period))
        raise refusal

    def _evaluator(self, inputs: Mapping[str, Input], horizon: Horizon) -> PiecewiseEvaluator:
        evaluator = PiecewiseEvaluator(self.versions, self.settings, inputs)
        if not any(self.days):
            return evaluator
        dates = replace(kept_dates(evaluator, *self.days), bars_gaps=horizon.bars_gaps)
        refuse_if_empty(evaluator, dates)
        return PiecewiseEvaluator(self.versions, replace(self.settings, dates=dates), inputs)

    def _computed(
        self, evaluator: Evaluator, parts: Mapping[str, Sequence[Part]], frames: FrameStore, avoid: Avoiding
    ) -> Outcome:
        versions = self.versions
        calculation = versions.declared.calculations[versions.calculation]
        if unread := [f"`{name}`" for name in self.given if name not in parts]:
            message = f"{listed(unread)} is not read: the law that governs this run has no such input."
            evaluator.note(Diagnostic("unused-rows", message, severity="warning"))
        for source in evaluator.inputs.values():
            if source.parts and not source.height and source.name not in calculation.optional:
                message = f"`{source.name}` has a header and no rows."
                evaluator.note(Diagnostic("no-rows", message, remedy="Fill it in.", severity="warning"))
            if source.parts:
                evaluator.note(*vet_rows(evaluator, source), *blank_columns(source))
            if isinstance(source, SpanInput):
                source.check_spans()
        vet_tables(evaluator)
        evaluator.note(*lone_rows(evaluator))
        try:
            return self._evaluated(evaluator, frames, avoid)
        except DataError as error:
            raise with_doubts(error, evaluator) from None

    def _evaluated(self, evaluator: Evaluator, frames: FrameStore, avoid: Avoiding) -> Outcome:
        with diagnosing(evaluator):
            settle_time(evaluator)
            evaluator = continued(evaluator)
        checked, unchecked = partial(self._checked, frames), partial(self._tables, frames)
        if evaluator.settings.dates:
            tables, evaluator = within_dates(evaluator, checked, unchecked, avoid)
            evaluator.note(*warnings_outside(evaluator))
        else:
            tables = checked(evaluator)
        if evaluator.uncut:
            evaluator.findings.consulted(evaluator.uncut.findings.flattened().holidays)
        evaluator.findings = evaluator.findings.flattened()
        return Outcome(tables, evaluator, frames)

    def _checked(self, frames: FrameStore, evaluator: Evaluator) -> Tables:
        with diagnosing(evaluator):
            evaluator.note(*unused_rows(evaluator), *unused_spans(evaluator))
            for name in self.only:
                if applies(evaluator, name):
                    check_in_force(evaluator, name)
            _run_checks(evaluator)
            if len(self.versions.input_periods()) > 1:
                # How the files are read must not depend on which outputs were asked for.
                evaluator.findings.periods.update(governing_periods(evaluator))
            tables = self._tables(frames, evaluator)
            evaluator.note(*changes_inside(evaluator, self.only), *absent_times(evaluator, self.only))
            evaluator.note(*cut_periods(evaluator, self.only))
        return tables

    def _tables(self, frames: FrameStore, evaluator: Evaluator) -> Tables:
        outputs = self.versions.declared.calculations[self.versions.calculation].outputs
        with diagnosing(evaluator):
            return {name: evaluate_output(evaluator, outputs[name], frames) for name in self.only}

    def _inputs(
        self, parts: Mapping[str, Sequence[Part]], frames: FrameStore, horizon: Horizon
    ) -> dict[str, Input]:
        versions, inputs, faults = self.versions, {}, list[Diagnostic]()
        for called, table in versions.declared.calculations[versions.calculation].inputs.items():
            shape = Shape(table, versions.lasting_defaults(table))
            try:
                inputs[table.name] = input_of(
                    called,
                    shape,
                    horizon.parts(table, parts.get(called, ())),
                    self.workers or Threads(frames),
                )
            except DataError as error:
                faults += error.diagnostics
        if faults:
            raise DataError(*faults)
        return inputs


def _run_checks(evaluator: Evaluator) -> None:
    """Raises for every check of severity `error` that fails, and notes the others."""
    errors: list[Diagnostic] = []
    try:
        for judge, breach in kept_breaches(evaluator):
            found = describe_breach(judge, breach)
            errors += (diagnostic for diagnostic in found if diagnostic.severity == "error")
            evaluator.note(*(diagnostic for diagnostic in found if diagnostic.severity != "error"))
    except (Faulted, DataError):
        # What an earlier check has refused often leaves a later one nothing to work with.
        if not errors:
            raise
    if errors:
        raise DataError(*errors)

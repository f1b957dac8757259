"""From a caller's request to a result."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from fractions import Fraction
from pathlib import Path
from typing import Any

from batas.diagnostics import DataError, Diagnostic, UsageError, listed, suggest
from batas.engine.holiday_lists import HolidayLists
from batas.engine.settings import Settings
from batas.engine.versions import Versions
from batas.execution.running import Outcome, Runner
from batas.execution.watching import watched
from batas.execution.workers import workers_for
from batas.language.times import HOUR, StatedLength
from batas.rulebook.arguments import checked_readings, split_name, today
from batas.rulebook.history import History
from batas.rulebook.library import Library
from batas.rulebook.model import Calculation, Program
from batas.rulebook.succession import LawFilter
from batas.tables.piece import Part, ReadOptions
from batas.tables.reading.sources import check_mapped, find_inputs, parts_of, stray_inputs


@dataclass(frozen=True)
class Request:
    """With the rule texts, everything that decides a run's results."""

    calculation: str
    # What users call each table, and a source for it.
    inputs: Mapping[str, Any] = field(default_factory=dict)
    data: Path | None = None
    only: Sequence[str] = ()
    as_of: date | None = None
    known_on: date | None = None
    readings: Mapping[str, str] = field(default_factory=dict)
    include_drafts: bool = False
    allow_gaps: bool = False
    interval_length: StatedLength | None = None
    read_options: ReadOptions = field(default_factory=ReadOptions)
    today: date | None = None
    holidays: HolidayLists | None = None
    # Only the order of a large output's rows can depend on this.
    part_bytes: int | None = None
    # Where the work is done, which decides nothing.
    scheduler: str | None = None
    # The ids of drafts that apply, beside all of them under `include_drafts`.
    drafts: Sequence[str] = ()
    # Both are included.
    first_day: date | None = None
    last_day: date | None = None
    names_latest_instrument: bool = False
    # Instruments to try out before they take effect, each with the day from which it then stands.
    bring_forward: Mapping[str, date] = field(default_factory=dict)


def calculation_for(library: Library, request: Request) -> tuple[History, Calculation]:
    regulation, name = split_name(library, request.calculation)
    if request.bring_forward:
        instruments = [file.id for file in library.files(regulation) if file.dates and not file.is_correction]
        for id in (id for id in request.bring_forward if id not in instruments):
            message = f"`{id}` is not an instrument of `{regulation}` that can be brought forward."
            raise UsageError.of("unknown-name", message, remedy=suggest(id, instruments))
        library = library.under(LawFilter(early=tuple(sorted(request.bring_forward.items()))))
    history = library.chosen(regulation, request.include_drafts, request.drafts, request.known_on)
    if history.periods and name in history.latest.calculations:
        return history, history.latest.calculations[name]
    every = library.calculations(regulation)
    if name not in every:
        remedy = suggest(request.calculation, [f"{regulation}.{known}" for known in every])
        raise UsageError.of(
            "unknown-name", f"There is no calculation `{request.calculation}`.", remedy=remedy
        )
    needed = [
        file for file in history.left_out if file.key == every[name].entry.origin.key
    ] or history.left_out
    raise replace(history, periods=(), left_out=tuple(needed)).not_in_force(f"`{name}`")


def resolved(library: Library, request: Request) -> Request:
    """The same request with nothing left to look up: every source named, every output listed, today fixed."""
    history, calculation = calculation_for(library, request)
    for kind, names, known in (
        ("input", request.inputs, calculation.inputs),
        ("output", request.only, calculation.outputs),
    ):
        for name in names:
            if name not in known:
                raise UsageError.of(
                    "unknown-name",
                    f"`{request.calculation}` has no {kind} `{name}`.",
                    remedy=suggest(name, known),
                )
    if request.first_day and request.last_day and request.first_day > request.last_day:
        message = f"The first day, {request.first_day}, is after the last, {request.last_day}."
        raise UsageError.of("usage", message, remedy="Correct --from or --to.")
    wanted = [name for name in calculation.inputs if name not in request.inputs]
    inputs = {**(find_inputs(request.data, wanted) if request.data else {}), **request.inputs}
    check_mapped(request.read_options, calculation.inputs, inputs)
    if absent := [
        name for name in calculation.inputs if name not in inputs and name not in calculation.optional
    ]:
        message = f"`{request.calculation}` needs the table(s) {listed(f'`{name}`' for name in absent)}."
        remedy = f"Put {absent[0]}.csv in the --data folder, or give --input {absent[0]}=PATH."
        raise DataError(
            *DataError.of("missing-input", message, remedy=remedy).diagnostics, *_strays(request, calculation)
        )
    return replace(
        request,
        inputs={name: inputs[name] for name in calculation.inputs if name in inputs},
        only=tuple(name for name in calculation.outputs if name in request.only or not request.only),
        readings=checked_readings(history, request.readings),
        today=request.today or today(history),
    )


def _strays(request: Request, calculation: Calculation) -> list[Diagnostic]:
    return stray_inputs(request.data, list(calculation.inputs)) if request.data else []


def execute(library: Library, request: Request) -> Outcome:
    """The request has been `resolved`."""
    history, calculation = calculation_for(library, request)
    size = {"part_bytes": request.part_bytes} if request.part_bytes else {}
    settings = Settings(
        request.today or today(history),
        request.as_of,
        request.readings,
        request.allow_gaps,
        request.interval_length,
        request.holidays,
        kept=request.read_options.kept,
        names_latest_instrument=request.names_latest_instrument,
    )

    days = request.first_day, request.last_day

    def opened(program: Program) -> dict[str, list[Part]]:
        tables, layouts = program.calculations[calculation.name].inputs, list(program.layouts.values())
        options = replace(request.read_options, utc_offset_minutes=program.utc_offset_minutes, days=days)
        outputs = (output for each in program.calculations.values() for output in each.outputs.values())
        results = frozenset(frozenset(each.header for each in out.keys + out.columns) for out in outputs)
        names = (name for each in program.calculations.values() for name in (*each.inputs, *each.outputs))
        options = replace(options, results=results, tables=frozenset(names))
        if isinstance(request.interval_length, Fraction):
            options = replace(options, interval_seconds=int(request.interval_length * HOUR))
        return {
            name: parts_of(source, tables[name], layouts, program.units, options, name=name, **size)
            for name, source in request.inputs.items()
            if name in tables
        }

    versions, workers = Versions(history, calculation.name, request.as_of), workers_for(request.scheduler)
    with watched(request.inputs) as read:
        outcome = Runner(
            versions, list(request.inputs), opened, settings, request.only, workers, days
        ).outcome()
    outcome.evaluator.note(*_strays(request, calculation))
    return replace(outcome, read=read)

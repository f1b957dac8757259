"""One run of a calculation, from the parts of its inputs to its output tables."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from batas.diagnostics import DataError, Diagnostic
from batas.engine.blocks import Shape
from batas.engine.checks import run_checks
from batas.engine.evaluator import Evaluator
from batas.engine.inputs import Input
from batas.engine.intervals import settle_time
from batas.engine.outputs import OutputTable, check_in_force, evaluate_output
from batas.engine.repeats import settle_repeats
from batas.engine.row_sets import unused_rows
from batas.engine.settings import Settings
from batas.engine.steps import Faulted
from batas.execution.pieces import PiecewiseEvaluator
from batas.execution.workers import Threads, Workers
from batas.explaining.causes import diagnose
from batas.rulebook.history import History
from batas.tables.frame_store import FrameStore
from batas.tables.piece import Part


@dataclass(frozen=True)
class Outcome:
    tables: Mapping[str, OutputTable]
    # Kept for explanations. Its `record` says what the tables rest on.
    evaluator: Evaluator
    # Holds the temporary files of large tables for as long as the outcome is in use.
    frames: FrameStore


@contextmanager
def diagnosing(evaluator: Evaluator) -> Iterator[None]:
    try:
        yield
    except Faulted as faulted:
        raise DataError(*dict.fromkeys(diagnose(evaluator, step) for step in faulted.steps)) from None


def run_calculation(
    history: History,
    name: str,
    parts: Mapping[str, Sequence[Part]],
    settings: Settings,
    only: Sequence[str],
    workers: Workers | None = None,
) -> Outcome:
    """`parts` is keyed by what users call each table, and lacks the optional ones that were not given."""
    program, frames = history.latest, FrameStore()
    calculation, inputs, faults = program.calculations[name], {}, list[Diagnostic]()
    for called, table in calculation.inputs.items():
        defaults = {
            column: node.value for (owner, column), node in program.defaults.items() if owner == table.name
        }
        try:
            inputs[table.name] = Input(
                called, Shape(table, defaults), parts.get(called, ()), workers or Threads(frames)
            )
        except DataError as error:
            faults += error.diagnostics
    if faults:
        raise DataError(*faults)
    evaluator = PiecewiseEvaluator(history, name, settings, inputs)
    for source in inputs.values():
        if source.parts and not source.height and source.name not in calculation.optional:
            message = f"`{source.name}` has a header and no rows."
            evaluator.record.note(Diagnostic("no-rows", message, remedy="Fill it in.", severity="warning"))
        if source.parts:
            evaluator.record.note(*source.summary.notes, *settle_repeats(source))
    outputs = [calculation.outputs[output] for output in only]
    with diagnosing(evaluator):
        settle_time(evaluator)
        evaluator.record.note(*unused_rows(evaluator))
        for output in outputs:
            check_in_force(evaluator, output)
        run_checks(evaluator)
        tables = {output.name: evaluate_output(evaluator, output, frames) for output in outputs}
    return Outcome(tables, evaluator, frames)

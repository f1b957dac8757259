"""Giving their ends to intervals that a file has stamped with their starts."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import partial

import polars as pl

from batas.columns.column import repeated
from batas.columns.keys import positions_in
from batas.columns.spacing import Spacing
from batas.diagnostics import Diagnostic, Place
from batas.engine.evaluator import Evaluator
from batas.engine.inputs import Input, Workers
from batas.engine.interval_lengths import closest_of, settle_lengths, stamps_of
from batas.engine.intervals import own_lengths
from batas.engine.key_summaries import entity_keys, time_key
from batas.engine.span_inputs import SpanInput
from batas.engine.vetting.coarse_logs import refuse_coarse_starts
from batas.engine.vetting.repeats import settle_repeats
from batas.engine.wide_spacing import LENGTH
from batas.explaining.causes import diagnosing
from batas.language.times import DAY, HOUR
from batas.language.types import Kind
from batas.rulebook.shapes import Table
from batas.tables.piece import START_STAMPS, Part, Piece

_MINUTE = 60


def with_end_stamps(evaluator: Evaluator, workers: Workers) -> tuple[dict[str, Input], list[Diagnostic]]:
    """Its inputs, with each such table read again; and any doubt about the lengths that were added."""
    inputs = dict(evaluator.inputs)
    if not (started := [source for source in inputs.values() if _has_starts(source)]):
        return inputs, []
    trial = _trial_of(evaluator)
    # Starts and ends lie on one grid, so either shows how long the intervals last.
    edges = [_Edges(source) for source in inputs.values() if source.parts]
    with diagnosing(trial):
        settle_lengths(trial, edges)
        for source in started:
            time = time_key(source.table) or ""
            spacing = trial.lengths.get(trial.versions.declared.indexes[time].base)
            if spacing and source.table.stamp:
                allowed = [int(each * HOUR) for each in trial.versions.declared.indexes[time].lengths]
                refuse_coarse_starts(source, time, max(spacing.lengths), allowed)
            lengths = spacing or _each_own(source, time, trial)
            parts = [_Ended(part, time, lengths) for part in source.parts]
            inputs[source.table.name] = Input(source.name, source.shape, parts, workers)
    # The ends will raise any doubt again, except that of a lone start which is on more grids than its end.
    is_lone = any(len(stamps_of(edges, time_key(source.table) or "")) == 1 for source in started)
    return inputs, [note for note in trial.findings.notes if is_lone and note.code == "resolution"]


def _has_starts(source: Input) -> bool:
    return bool(source.parts) and any(note.code == START_STAMPS for note in source.summary.notes)


def _is_start(stamps: pl.Series) -> pl.Series:
    return stamps % _MINUTE == 1


def _trial_of(evaluator: Evaluator) -> Evaluator:
    """One that can look lengths up, in copies of the tables: the run has yet to check them itself."""
    copies = {name: copy(source) for name, source in evaluator.inputs.items()}
    for source in (each for each in copies.values() if each.parts and not time_key(each.table)):
        settle_repeats(source)
        if isinstance(source, SpanInput):
            source.check_spans()
    return type(evaluator)(evaluator.versions, evaluator.settings, copies)


class _Edges(Input):
    """A table whose stamps are as its files have them, be they starts or ends."""

    def __init__(self, source: Input) -> None:
        vars(self).update(vars(source))
        # One that continues another may have lengths of its own.
        if source.table.continues:
            self.table = replace(source.table, rows="listed")

    def members(self, index: str, table: Table | None = None) -> list[pl.Series]:
        found = super().members(index, table)
        return [each - _is_start(each).cast(pl.Int64) for each in found] if _has_starts(self) else found


@dataclass(frozen=True, eq=False)
class _OwnLengths:
    # The `LENGTH` of each member at each time, which is the first second of so long a `step`.
    frame: pl.DataFrame
    step: int


def _each_own(source: Input, time: str, trial: Evaluator) -> _OwnLengths:
    """A member's length can change only where a span ends."""
    step = _MINUTE if any(each.table.spans is Kind.TIME for each in trial.inputs.values()) else DAY
    entities = entity_keys(source.table)
    keys = pl.concat(source.map(partial(_distinct_steps, entities, time, step))).unique()
    # A member with no length, such as an unregistered meter, is for the run to report. It goes by its stamps.
    lenient = _Edges(source)
    lenient.table = replace(source.table, rows="gappy")
    lengths = own_lengths(lenient, trial.versions.declared.indexes[time], keys, trial)
    known = pl.col(LENGTH).max().over(entities or pl.lit(0))
    filled = pl.col(LENGTH).fill_null(known).fill_null(closest_of(stamps_of([lenient], time)))
    return _OwnLengths(keys.with_columns(lengths.alias(LENGTH)).with_columns(filled), step)


def _steps(entities: Sequence[str], time: str, step: int, piece: Piece) -> pl.DataFrame:
    return piece.frame.select(*entities, (pl.col(time) - 1) // step * step + 1)


def _distinct_steps(entities: Sequence[str], time: str, step: int, piece: Piece) -> pl.DataFrame:
    return _steps(entities, time, step, piece).unique()


@dataclass(frozen=True, eq=False)
class _Ended:
    part: Part
    time: str
    lengths: Spacing | _OwnLengths

    @property
    def size(self) -> int:
        return self.part.size

    def read(self) -> Piece:
        piece, lengths = self.part.read(), self.lengths
        if (stamps := piece.frame[self.time]).is_empty():
            return piece
        if isinstance(lengths, Spacing):
            each = repeated(lengths.at(stamps), len(stamps))
        else:
            keys = lengths.frame.drop(LENGTH)
            steps = _steps(keys.columns[:-1], self.time, lengths.step, piece)
            each = lengths.frame[LENGTH].gather(positions_in(steps, keys))
        ends = (stamps - 1 + each).zip_with(_is_start(stamps), stamps)
        return replace(piece, frame=piece.frame.with_columns(ends.alias(self.time)))

    def place(self, line: int) -> Place:
        return self.part.place(line)

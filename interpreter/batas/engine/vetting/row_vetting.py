"""What is asked of the inputs' rows once all their pieces are read, and before any time line is built."""

from collections import Counter
from collections.abc import Iterable, Iterator

from batas.diagnostics import DataError, Diagnostic
from batas.engine.evaluator import Evaluator
from batas.engine.inputs import Input
from batas.engine.key_summaries import time_key
from batas.engine.limiting.spoilt_rows import reading_notes, settle_repeats_outside
from batas.engine.vetting.lookalike_ids import lookalike_ids
from batas.engine.vetting.repeats import settle_repeats
from batas.engine.vetting.stray_times import refuse_stray_times
from batas.engine.vetting.total_rows import settle_totals
from batas.language.wording import show_length
from batas.tables.reading.header.headers import UnreadHeaders
from batas.tables.reading.rows.side_rows import MOST_ROW_NOTES, ROW_NOTES
from batas.tables.reading.unused.doubted_columns import DOUBTED_COLUMNS

_DOUBTS = (
    "lookalike-ids",
    "doubtful-total",
    "unheeded-note",
    "unread-column",
    DOUBTED_COLUMNS,
    "swapped-date",
    "hidden-column",
)


def vet_rows(evaluator: Evaluator, source: Input) -> list[Diagnostic]:
    """Leave out totals and repeats. Gives all that there is to say of the table's reading."""
    totals = settle_totals(source, evaluator.settings.kept, evaluator.settings.dates)
    settle_repeats_outside(evaluator, source)
    return [*_each_once([*reading_notes(evaluator, source), *totals], source.name), *settle_repeats(source)]


def vet_tables(evaluator: Evaluator) -> None:
    kept = evaluator.settings.kept
    evaluator.note(*lookalike_ids(evaluator.inputs, evaluator.versions.declared, kept))
    refuse_stray_times(list(evaluator.inputs.values()), kept)


def with_doubts(error: DataError, evaluator: Evaluator) -> DataError:
    """A name spelt in two ways or a column left unread is often the cause of a refusal, which tells of it."""
    doubts = [
        note for note in evaluator.findings.notes if note.code in _DOUBTS and note.severity == "warning"
    ]
    return DataError(*error.diagnostics, *doubts) if doubts else error


def refuse_other_lengths(evaluator: Evaluator) -> None:
    """A range stands for one interval, so it must be as long as those of the run."""
    for source in (source for source in evaluator.inputs.values() if source.parts):
        index = evaluator.versions.declared.indexes.get(time_key(source.table) or "")
        spacing = evaluator.lengths.get(index.base) if index else None
        if spacing and (odd := source.summary.lengths - set(spacing.lengths)):
            message = (
                f"`{source.name}` has an interval written as a range of {show_length(min(odd))}, "
                f"but intervals last {spacing}."
            )
            remedy = "Give a row for each interval, or their length with --interval-length."
            remedy += " For an offset from UTC, write it like 03:15:00-05:00."
            raise DataError.of("resolution", message, source.file, remedy=remedy)


def _each_once(notes: Iterable[Diagnostic], table: str) -> Iterator[Diagnostic]:
    """Every piece tells of its own first such row, but only the table's first is wanted."""
    said, counts = set[str](), Counter[str]()
    for note in notes:
        if note.code == "unused-text":
            counts[note.code] += 1
            yield from [note] * (counts[note.code] == 1)
        elif note.code == DOUBTED_COLUMNS and isinstance(note, UnreadHeaders):
            columns = {f"{note.places[0].file} {header}" for header in note.headers or [""]}
            yield from [note] * (not columns <= said)
            said |= columns
        elif note.code not in (*ROW_NOTES, "doubtful-total"):
            yield note
        elif note.message not in said:
            said.add(note.message)
            counts[kind := f"{note.code} {note.severity}"] += 1
            if counts[kind] <= MOST_ROW_NOTES:
                yield note
            elif counts[kind] == MOST_ROW_NOTES + 1:
                message = f"`{table}` has more such rows than these {MOST_ROW_NOTES}."
                yield Diagnostic(note.code, message, severity=note.severity)

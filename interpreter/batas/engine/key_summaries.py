"""Enough about the keys of a table to check them without looking at its rows again."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import polars as pl

from batas.columns.keys import packed
from batas.diagnostics import Diagnostic
from batas.engine.blocks import PART
from batas.language.types import Kind
from batas.rulebook.shapes import Field, Table
from batas.tables.piece import LINE, Piece

FIRST, LAST, COUNT, SUSPECT = "#first", "#last", "#count", "#suspect"


def time_key(table: Table) -> str | None:
    return next((key.name for key in table.keys if key.kind is Kind.INTERVAL), None)


def entity_keys(table: Table) -> list[str]:
    """The keys other than time. Each combination of them has a series of rows."""
    return [index for index in table.indexes if index != time_key(table)]


def free_texts(table: Table) -> list[Field]:
    """The keys and columns in which any name may stand."""
    return [field for field in table.fields if field.kind is Kind.TEXT and not field.choices]


def lacking(fields: Sequence[Field], piece: Piece) -> list[Field]:
    """The required fields with a null, which the reader leaves only in a row that may be a total."""
    frame = piece.frame
    needed = (field for field in fields if field.name in frame and not field.optional)
    return [] if frame[LINE].has_nulls() else [field for field in needed if frame[field.name].has_nulls()]


@dataclass(frozen=True)
class Summary:
    # For each entity: its FIRST and LAST interval, its COUNT of rows, and SUSPECT if it may have a repeat.
    spans: pl.DataFrame
    # For each key, and each column of names or of an index's members: its distinct values.
    members: Mapping[str, pl.Series]
    # The number of each part that has rows, and the columns that it has.
    columns: Mapping[int, tuple[str, ...]]
    notes: tuple[Diagnostic, ...]
    lacks_cells: bool
    # As in a piece.
    lengths: frozenset[int]


def summarise(table: Table, piece: Piece) -> Summary:
    frame, time, entities = piece.frame, time_key(table), entity_keys(table)
    stamp = pl.col(time) if time else pl.lit(0, pl.Int64)
    measures = [stamp.min().alias(FIRST), stamp.max().alias(LAST), pl.len().cast(pl.Int64).alias(COUNT)]
    spans = _by_entity(frame, entities, measures)
    members = {
        field.name: (spans if field.name in entities else frame)[field.name].unique().drop_nulls()
        for field in table.fields
        if (field.index or field in free_texts(table)) and field.name in frame.columns
    }
    distinct = _distinct(frame.select(*entities, time)) if time else spans.height
    suspect = (pl.col(COUNT) > 1) & (distinct < frame.height)
    columns = {part: tuple(frame.columns) for part in frame[PART].head(1).drop_nulls()}
    spans = spans.with_columns(suspect.alias(SUSPECT))
    return Summary(spans, members, columns, piece.notes, bool(lacking(table.fields, piece)), piece.lengths)


def _distinct(keys: pl.DataFrame) -> int:
    return (keys if (codes := packed(keys)) is None else codes).n_unique()


def _by_entity(frame: pl.DataFrame, entities: list[str], measures: list[pl.Expr]) -> pl.DataFrame:
    return frame.group_by(entities).agg(measures) if entities else frame.select(measures).head(frame.height)


def merged(table: Table, summaries: Sequence[Summary]) -> Summary:
    """Two pieces can share a key only where an entity's spans overlap."""
    if len(summaries) == 1:
        return summaries[0]
    entities = entity_keys(table)
    spans = pl.concat([summary.spans for summary in summaries])
    spans = spans.sort(*(pl.col(index).to_physical() for index in entities), FIRST)
    overlaps = pl.all_horizontal(
        pl.col(FIRST) <= pl.col(LAST).shift(), *(pl.col(index) == pl.col(index).shift() for index in entities)
    )
    spans = spans.with_columns(pl.col(SUSPECT) | overlaps.fill_null(False))
    measures = [pl.min(FIRST), pl.max(LAST), pl.sum(COUNT), pl.col(SUSPECT).any()]
    members = {
        name: pl.concat([summary.members[name] for summary in summaries if name in summary.members]).unique()
        for name in {name for summary in summaries for name in summary.members}
    }
    columns = {part: names for summary in summaries for part, names in summary.columns.items()}
    notes = tuple(dict.fromkeys(note for summary in summaries for note in summary.notes))
    lacks_cells = any(summary.lacks_cells for summary in summaries)
    lengths = frozenset[int]().union(*(summary.lengths for summary in summaries))
    return Summary(_by_entity(spans, entities, measures), members, columns, notes, lacks_cells, lengths)

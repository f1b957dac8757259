"""An input table in pieces, with what is known of its keys."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeVar

import polars as pl

from batas.diagnostics import Diagnostic, Place
from batas.evaluation.blocks import PART, Block, Shape
from batas.evaluation.rows import Key, matching, packed
from batas.evaluation.workers import Workers
from batas.language.types import Kind
from batas.progress import reporting
from batas.rulebook.shapes import Table
from batas.tables.piece import LINE, Part, Piece

Answer = TypeVar("Answer")
FIRST, LAST, COUNT = "#first", "#last", "#count"


def time_key(table: Table) -> str | None:
    return next((key.name for key in table.keys if key.kind is Kind.INTERVAL), None)


def entity_keys(table: Table) -> list[str]:
    """The keys other than time. Each combination of them has a series of rows."""
    return [index for index in table.indexes if index != time_key(table)]


@dataclass(frozen=True)
class Summary:
    """Enough about a piece to check the table's keys without looking at it again."""

    # For each entity: FIRST and LAST interval, and COUNT of rows.
    spans: pl.DataFrame
    members: Mapping[str, pl.Series]
    columns: tuple[str, ...]
    has_repeats: bool
    notes: tuple[Diagnostic, ...]


def summarise(table: Table, piece: Piece) -> tuple[Piece, Summary]:
    frame, time, entities = piece.frame, time_key(table), entity_keys(table)
    stamp = pl.col(time) if time else pl.lit(0, pl.Int64)
    measures = [stamp.min().alias(FIRST), stamp.max().alias(LAST), pl.len().cast(pl.Int64).alias(COUNT)]
    spans = (
        frame.group_by(entities).agg(measures)
        if entities
        else frame.select(measures).filter(pl.col(COUNT) > 0)
    )
    members: dict[str, pl.Series] = {}
    for column in table.fields:
        if column.index and column.name in frame.columns:
            seen = (
                (spans if column.name in entities else frame)[column.name]
                .unique()
                .drop_nulls()
                .alias(column.index)
            )
            members[column.index] = pl.concat([members.get(column.index, seen.clear()), seen])
    distinct = packed(frame.select(table.indexes)).n_unique() if time else spans.height
    return piece, Summary(spans, members, tuple(frame.columns), distinct < frame.height, piece.notes)


def _read(table: Table, numbered: tuple[int, Part]) -> tuple[Piece, Summary]:
    piece = numbered[1].read()
    return summarise(
        table, replace(piece, frame=piece.frame.with_columns(pl.lit(numbered[0], pl.UInt32).alias(PART)))
    )


def _without(dropped: pl.DataFrame, task: Callable[[Piece], Answer], piece: Piece) -> Answer:
    frame = piece.frame.join(dropped, on=[PART, LINE], how="anti", maintain_order="left")
    return task(replace(piece, frame=frame))


def _summary(table: Table, piece: Piece) -> Summary:
    return summarise(table, piece)[1]


def _whole(piece: Piece) -> Piece:
    return piece


def _with_key(key: Key, piece: Piece) -> Piece:
    return replace(piece, frame=piece.frame.filter(matching(piece.frame, key)))


def _of_entities(entities: pl.DataFrame, piece: Piece) -> Piece:
    return replace(
        piece, frame=piece.frame.join(entities, on=entities.columns, how="semi", maintain_order="left")
    )


@dataclass
class Input:
    name: str
    shape: Shape
    parts: Sequence[Part]
    workers: Workers
    handles: list[Any] = field(default_factory=list)
    summaries: list[Summary] = field(default_factory=list)
    # PART and LINE of rows that only repeat another.
    dropped: pl.DataFrame | None = None

    @property
    def table(self) -> Table:
        return self.shape.table

    @property
    def height(self) -> int:
        return sum(int(summary.spans[COUNT].sum()) for summary in self.summaries)

    def read(self) -> None:
        kept = self.workers.keep(partial(_read, self.table), list(enumerate(self.parts)))
        self._add(reporting(kept, f"Reading {self.name}", len(self.parts)))

    def fill(self, keys: pl.DataFrame) -> None:
        """Add rows of unknown values."""
        self._add(self.workers.keep(partial(summarise, self.table), [self.shape.placeholders(keys)]))

    def _add(self, kept: Iterator[tuple[Any, Summary]]) -> None:
        for handle, summary in kept:
            self.handles.append(handle)
            self.summaries.append(summary)

    def drop(self, origins: pl.DataFrame) -> None:
        self.dropped = origins
        self.summaries = list(self.map(partial(_summary, self.table)))

    def map(
        self, task: Callable[[Piece], Answer], start: int = 0, stop: int | None = None
    ) -> Iterator[Answer]:
        task = task if self.dropped is None else partial(_without, self.dropped, task)
        return self.workers.map(task, self.handles[start:stop])

    def block(self, key: Key | None = None) -> Block:
        """All the rows, or those with a key."""
        return Block.joined(self.shape, list(self.map(_whole if key is None else partial(_with_key, key))))

    def block_of(self, entities: pl.DataFrame) -> Block:
        return (
            Block.joined(self.shape, list(self.map(partial(_of_entities, entities))))
            if entities.columns
            else self.block()
        )

    def spans(self) -> pl.DataFrame:
        """For each entity, across all the pieces: FIRST, LAST and COUNT."""
        spans, entities = pl.concat([summary.spans for summary in self.summaries]), entity_keys(self.table)
        measures = [pl.col(FIRST).min(), pl.col(LAST).max(), pl.col(COUNT).sum()]
        return (
            spans.group_by(entities).agg(measures).sort(entities)
            if entities
            else spans.select(measures).drop_nulls()
        )

    def members(self, index: str) -> list[pl.Series]:
        return [summary.members[index] for summary in self.summaries if index in summary.members]

    def place_of(self, block: Block, position: int) -> Place | None:
        part, line = block.origins.row(position)
        return None if line is None else self.parts[part].place(line)

    def place(self, key: Key) -> Place | None:
        """Of the first row that agrees with the key."""
        block = self.block(key)
        return self.place_of(block, 0) if block.rows.height else None

    @property
    def file(self) -> Place | None:
        """The source, if it is one file."""
        files = {part.place(1).file for part in (*self.parts[:1], *self.parts[-1:])}
        return Place(files.pop()) if len(files) == 1 else None

"""An input table in pieces."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Protocol, TypeVar

import polars as pl

from batas.columns.rows import Key, matching
from batas.diagnostics import Place
from batas.engine.blocks import PART, Block, Shape
from batas.engine.key_summaries import COUNT, SUSPECT, Summary, entity_keys, merged, summarise
from batas.rulebook.shapes import Table
from batas.tables.piece import Part, Piece

Item = TypeVar("Item")
Answer = TypeVar("Answer")
# Gives a piece's rows without some that are not to count.
Sieve = Callable[[pl.DataFrame], pl.DataFrame]


class Workers(Protocol):
    """Answers come in the order of the items, and the first item to fail raises its error."""

    def keep(
        self,
        make: Callable[[Item], Piece],
        items: Sequence[Item],
        summarise: Callable[[Piece], Answer],
        merge: Callable[[Sequence[Answer]], Answer],
        label: str,
    ) -> tuple[list[Any], Answer]:
        """Make a piece of each item and hold on to it. Gives their handles, and one merged summary."""

    def map(self, task: Callable[[Piece], Answer], handles: Sequence[Any]) -> Iterator[Answer]: ...


def _read(numbered: tuple[int, Part]) -> Piece:
    piece = numbered[1].read()
    return replace(piece, frame=piece.frame.with_columns(pl.lit(numbered[0], pl.UInt32).alias(PART)))


def _without(dropped: pl.DataFrame, frame: pl.DataFrame) -> pl.DataFrame:
    return frame.join(dropped, on=dropped.columns, how="anti", maintain_order="left")


def _sifted(sieves: Sequence[Sieve], task: Callable[[Piece], Answer], piece: Piece) -> Answer:
    for sieve in sieves:
        piece = replace(piece, frame=sieve(piece.frame))
    return task(piece)


def _reread(recast: Callable[[Piece], Piece], numbered: tuple[int, Part]) -> Piece:
    return recast(_read(numbered))


def _whole(piece: Piece) -> Piece:
    return piece


def _with_key(key: Key, piece: Piece) -> Piece:
    return replace(piece, frame=piece.frame.filter(matching(piece.frame, key)))


def _of_entities(entities: pl.DataFrame, piece: Piece) -> Piece:
    frame = piece.frame.join(entities, on=entities.columns, how="semi", maintain_order="left")
    return replace(piece, frame=frame)


class Input:
    """`name` is what users call the table. An optional table that was not given has no parts."""

    def __init__(self, name: str, shape: Shape, parts: Sequence[Part], workers: Workers) -> None:
        self.name, self.shape, self.table, self.parts, self._workers = (
            name,
            shape,
            shape.table,
            parts,
            workers,
        )
        self.handles: list[Any] = []
        # Whether it may be worked on a piece at a time.
        self.is_split = len(parts) > 1 and not self.table.spans
        self._summary: Summary | None = None
        self._sieves: tuple[Sieve, ...] = ()
        if parts:
            self._keep(_read, list(enumerate(parts)))

    def _keep(self, make: Callable[[Any], Piece], items: Sequence[Any]) -> None:
        merge = partial(merged, self.table)
        handles, summary = self._workers.keep(
            make, items, partial(summarise, self.table), merge, f"Reading {self.name}"
        )
        self.handles += handles
        self._summary = merge([self._summary, summary]) if self._summary else summary

    @property
    def summary(self) -> Summary:
        assert self._summary, "only a table that was given is asked about"
        return self._summary

    @property
    def height(self) -> int:
        return int(self.summary.spans[COUNT].sum())

    def fill(self, keys: pl.DataFrame) -> None:
        """Add rows of unknown values."""
        self._keep(_whole, [self.shape.placeholders(keys)])

    def absorb(self, other: "Input", recast: Callable[[Piece], Piece]) -> None:
        """Take in another table's rows. Its parts are read again, so that no piece has to travel."""
        recast = partial(_sifted, other._sieves, recast)
        self._keep(partial(_reread, recast), list(enumerate(other.parts)))
        self.parts, self.is_split = [*self.parts, *other.parts], self.is_split or other.is_split

    def drop(self, origins: pl.DataFrame) -> None:
        """By PART and LINE, and any keys that tell apart the rows of one line."""
        self.sift(partial(_without, origins))

    def sift(self, sieve: Sieve) -> None:
        self._sieves += (sieve,)
        self._summary = merged(self.table, list(self.map(partial(summarise, self.table))))

    def map(
        self, task: Callable[[Piece], Answer], start: int = 0, stop: int | None = None
    ) -> Iterator[Answer]:
        task = partial(_sifted, self._sieves, task) if self._sieves else task
        return self._workers.map(task, self.handles[start:stop])

    def block(self, key: Key | None = None) -> Block:
        """All the rows, or those with a key."""
        return Block.joined(self.shape, list(self.map(_whole if key is None else partial(_with_key, key))))

    def whole(self) -> Block:
        """As formulas read it."""
        return self.block()

    def identities(self, block: Block) -> pl.DataFrame:
        """What no two rows may share."""
        return block.rows.keys

    def block_of(self, entities: pl.DataFrame) -> Block:
        if not entities.columns:
            return self.block()
        return Block.joined(self.shape, list(self.map(partial(_of_entities, entities))))

    def spans(self, only_suspects: bool = False) -> pl.DataFrame:
        """As in the summary, in the order of the entities' names."""
        spans = self.summary.spans.filter(pl.col(SUSPECT) | (not only_suspects)).drop(SUSPECT)
        return spans.sort(entities) if (entities := entity_keys(self.table)) else spans

    def members(self, index: str, table: Table | None = None) -> list[pl.Series]:
        """Those that each key and column names. `table` has the columns in force, if not all are."""
        names = [field.name for field in (table or self.table).fields if field.index == index]
        found = self.summary.members if self.parts else {}
        return [found[name].alias(index) for name in names if name in found]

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
        places = [part.place(1) for part in (*self.parts[:1], *self.parts[-1:])]
        files = {place.file for place in places if place.line}
        return Place(files.pop()) if len(files) == 1 else None

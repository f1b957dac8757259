"""Evaluating the largest table a piece at a time.

A rule with that table's indexes is worked out within each piece. Whatever has fewer indexes (totals, and
the windows and latches on them) is worked out once, on all its rows, and lent to the pieces. So nothing
has to be carried from one piece to the next, and their order and size cannot change a result. A rule that
looks from one row of the large table to another gets the table whole.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

import polars as pl

from batas.columns.rows import Key, Rows
from batas.engine.blocks import Block, Shape
from batas.engine.evaluator import Evaluator
from batas.engine.inputs import Input
from batas.engine.settings import Record, Settings
from batas.progress import reporting
from batas.rulebook.history import History
from batas.tables.piece import Piece

Answer = TypeVar("Answer")
_SAMPLE_ROWS = 256


class _NeedsAllRows(Exception):
    pass


class _NeedsLoan(Exception):
    """Its arguments are those of a call of `once` that a piece cannot answer itself."""


@dataclass(frozen=True)
class _Context:
    """All that a piece needs from the run. It may travel to another process."""

    history: History
    calculation: str
    settings: Settings
    shapes: Mapping[str, Shape]
    lengths: dict[str, int]
    table: str
    loans: dict[Hashable, Any]


class _PieceEvaluator(Evaluator):
    def __init__(self, context: _Context, block: Block, lender: Evaluator | None = None) -> None:
        super().__init__(context.history, context.calculation, context.settings, {})
        self.shapes, self.lengths = context.shapes, context.lengths
        self._context, self._block, self._lender = context, block, lender
        self._indexes = frozenset(context.shapes[context.table].table.indexes)

    def once(self, indexes: frozenset[str], work: Callable[..., Answer], *args: Hashable) -> Answer:
        if indexes >= self._indexes:
            return super().once(indexes, work, *args)
        loans, key = self._context.loans, (work, *args)
        if key not in loans:
            if not self._lender:
                raise _NeedsLoan(indexes, work, *args)
            loans[key] = self._lender.once(indexes, work, *args)
        answer: Answer = loans[key]
        return answer

    def space(self, indexes: Iterable[str]) -> Rows:
        if (wanted := frozenset(indexes)) == self._indexes:
            return self._block.rows
        self.needs_all_rows(wanted)
        return super().space(wanted)

    def block(self, table: str) -> Block:
        return self._block if table == self._context.table else super().block(table)

    def needs_all_rows(self, indexes: Iterable[str]) -> None:
        if self._indexes.issubset(indexes):
            raise _NeedsAllRows


def _on_piece(
    context: _Context, task: Callable[..., Answer], args: tuple[Any, ...], piece: Piece
) -> tuple[Answer, Record]:
    block = Block.of(context.shapes[context.table], piece)
    evaluator = _PieceEvaluator(context, block)
    return task(evaluator, block.rows, *args), evaluator.record


def _sample(piece: Piece) -> Piece:
    return replace(piece, frame=piece.frame.head(_SAMPLE_ROWS).rechunk())


def _height(piece: Piece) -> int:
    return piece.frame.height


class PiecewiseEvaluator(Evaluator):
    def __init__(
        self, history: History, calculation: str, settings: Settings, inputs: Mapping[str, Input]
    ) -> None:
        super().__init__(history, calculation, settings, inputs)
        self._large = _largest(self)
        self._found: tuple[Key, Block] | None = None

    def is_in_pieces(self, indexes: frozenset[str]) -> bool:
        return self._large is not None and indexes == frozenset(self._large.table.indexes)

    def _context(self, large: Input) -> _Context:
        return _Context(
            self.history, self.calculation, self.settings, self.shapes, self.lengths, large.table.name, {}
        )

    def scan(self, indexes: frozenset[str], task: Callable[..., Answer], *args: Any) -> Iterator[Answer]:
        if not self._large or not self.is_in_pieces(indexes):
            return super().scan(indexes, task, *args)
        large = self._large
        return reporting(self._scan(large, task, args), f"Evaluating {large.name}", len(large.handles))

    def _scan(self, large: Input, task: Callable[..., Answer], args: tuple[Any, ...]) -> Iterator[Answer]:
        context, done = self._context(large), 0
        try:
            # A few rows here show what to lend, which spares most of the restarts below.
            sample = Block.of(large.shape, next(large.map(_sample, 0, 1)))
            task(_PieceEvaluator(context, sample, self), sample.rows, *args)
            while done < len(large.handles):
                try:
                    for answer, record in large.map(partial(_on_piece, context, task, args), done):
                        self.record.absorb(record)
                        done += 1
                        yield answer
                except _NeedsLoan as need:
                    loan = {need.args[1:]: self.once(*need.args)}
                    context = replace(context, loans=context.loans | loan)
        except _NeedsAllRows:
            rows, start = self.space(large.table.indexes), sum(large.map(_height, 0, done))
            yield task(
                self,
                rows.take(pl.int_range(start, rows.height, dtype=pl.UInt32, eager=True) if done else None),
                *args,
            )

    def at_key(self, indexes: frozenset[str], key: Key, task: Callable[..., Answer], *args: Any) -> Answer:
        if self._large and self.is_in_pieces(indexes):
            if not self._found or self._found[0] != key:
                self._found = (key, self._large.block(key))
            try:
                return task(
                    _PieceEvaluator(self._context(self._large), self._found[1], self),
                    Rows.one(key, self.kinds),
                    *args,
                )
            except _NeedsAllRows:
                pass
        return super().at_key(indexes, key, task, *args)


def _largest(evaluator: Evaluator) -> Input | None:
    """The input with the most rows, if it comes in pieces and alone gives the rows of its indexes."""
    defining = [
        source for source in evaluator.inputs.values() if source.parts and source.table.rows != "extra"
    ]
    large = max(defining, key=lambda source: source.height, default=None)
    if not large or len(large.parts) < 2 or not (indexes := frozenset(large.table.indexes)):
        return None
    is_alone = sum(set(source.table.indexes) == indexes for source in defining) == 1
    return large if is_alone else None

"""Evaluating the largest table a piece at a time, where the plan allows it.

A rule with that table's indexes is worked out within each piece. Whatever has fewer indexes (totals, and
the windows and latches on them) is worked out once, on all its rows, and sent to the pieces. So nothing
has to be carried from one piece to the next, and their order and size cannot change a result.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

import polars as pl

from batas.columns.keyed import Findable
from batas.columns.room import TooManyRows
from batas.columns.rows import Key, Rows
from batas.columns.spacing import Spacing
from batas.diagnostics import Error, Place
from batas.engine.blocks import Block, Shape
from batas.engine.context_rows import RunExtent
from batas.engine.evaluator import Evaluator, Formulas, Reach, reach_of
from batas.engine.faults import Faulted
from batas.engine.findings import Findings
from batas.engine.inputs import Input
from batas.engine.limiting.kept_dates import on_kept_rows
from batas.engine.row_sets import is_same_under_all
from batas.engine.settings import Settings
from batas.engine.versions import Dating, Versions
from batas.execution.plan import Plan, is_in_piece, plan
from batas.language.tree import Node
from batas.operations.context import Basis
from batas.progress import reporting
from batas.tables.piece import Piece

Answer = TypeVar("Answer")


@dataclass(frozen=True)
class _Sent:
    """One of a plan's needs. It may be for a case that no row takes, so a refusal waits until it is used."""

    values: Findable | Error | Faulted
    findings: Findings


@dataclass(frozen=True)
class _Job:
    """All that a piece needs from the run. It may travel to another process."""

    versions: Versions
    settings: Settings
    shapes: Mapping[str, Shape]
    listing: frozenset[str]
    lengths: dict[str, Spacing]
    table: str
    sent: Callable[[tuple[Node, Basis]], _Sent]
    extent: RunExtent


class _PieceEvaluator(Evaluator):
    def __init__(self, job: _Job, block: Block) -> None:
        super().__init__(job.versions, job.settings, {})
        self.shapes, self.listing, self.lengths = job.shapes, job.listing, job.lengths
        self._job, self._block, self.extent = job, block, job.extent
        self._indexes = frozenset(job.shapes[job.table].table.indexes)

    def prepared(self, node: Node, basis: Basis) -> Findable:
        if is_in_piece(node, self._job.table, self._indexes):
            return super().prepared(node, basis)
        sent = self._job.sent((node, basis))
        if isinstance(sent.values, Exception):
            raise sent.values
        self.findings.add(sent.findings)
        return sent.values

    def rows_of(self, indexes: frozenset[str], under: Basis | Dating) -> Rows:
        assert indexes == self._indexes, "the plan sends whatever has other rows"
        return self._block.rows

    def block(self, table: str) -> Block:
        return self._block


def _on_piece(
    job: _Job, task: Callable[..., Answer], args: tuple[Any, ...], piece: Piece
) -> tuple[Answer, Findings]:
    block = Block.of(job.shapes[job.table], piece)
    evaluator = _PieceEvaluator(job, block)
    return task(evaluator, block.rows, *args), evaluator.findings.flattened()


class PiecewiseEvaluator(Evaluator):
    def __init__(self, versions: Versions, settings: Settings, inputs: Mapping[str, Input]) -> None:
        super().__init__(versions, settings, inputs)
        self._large = _largest(self)
        self._found: tuple[Key, Block] | None = None

    def is_in_pieces(self, indexes: frozenset[str]) -> bool:
        return self._large is not None and indexes == frozenset(self._large.table.indexes)

    def prepared(self, node: Node, basis: Basis) -> Findable:
        try:
            return super().prepared(node, basis)
        except TooManyRows as refusal:
            raise refusal.located([node.span.place, *self.files_with(node.inner | node.indexes)]) from None

    def files_with(self, indexes: Iterable[str]) -> list[Place | None]:
        given = (source for name, source in self.inputs.items() if name in self.listing)
        return [source.file for source in given if not set(source.table.indexes).isdisjoint(indexes)]

    def _plan(self, large: Input, formulas: Formulas) -> Plan:
        indexes = frozenset(large.table.indexes)
        if (dates := self.settings.dates) and (dating := dates.dating_of(indexes)):
            formulas = [*formulas, (dating.formula, dating.basis)]
        with self.apart():
            if self.extent.tables or dates:
                # `reach` leaves out the rows that continue the run, and those outside its dates.
                return plan(self, large.table.name, formulas)
            return plan(self, large.table.name, formulas, lambda dating: self.reach(indexes, dating).shares)

    def _sent(self, need: tuple[Node, Basis]) -> _Sent:
        values: Findable | Error | Faulted
        with self.apart() as findings:
            try:
                values = self.prepared(*need)
            except (Error, Faulted) as refusal:
                values = refusal
        return _Sent(values, findings.flattened())

    def _job(self, large: Input, sent: Callable[[tuple[Node, Basis]], _Sent]) -> _Job:
        return _Job(
            self.versions,
            self.settings,
            self.shapes,
            self.listing,
            self.lengths,
            large.table.name,
            sent,
            self.extent,
        )

    def scan(
        self,
        indexes: frozenset[str],
        under: Basis | Dating,
        formulas: Formulas,
        task: Callable[..., Answer],
        *args: Any,
    ) -> Iterator[Answer]:
        large = self._large
        if (
            not large
            or not self.is_in_pieces(indexes)
            or not (planned := self._plan(large, formulas)).splits_anywhere
        ):
            yield from super().scan(indexes, under, formulas, task, *args)
            return
        job = self._job(large, {need: self._sent(need) for need in planned.needs}.__getitem__)
        task = partial(on_kept_rows, under, task) if isinstance(under, Dating) else task
        done = large.map(partial(_on_piece, job, task, args))
        for answer, findings in reporting(done, f"Evaluating {large.name}", len(large.handles)):
            self.findings.add(findings)
            yield answer

    def scan_dates(self, indexes: frozenset[str], dating: Dating) -> Iterator[Reach]:
        keys = dating.formula.indexes
        if not self._large or not self.is_in_pieces(indexes) or len(keys) > 1 or keys == indexes:
            return super().scan_dates(indexes, dating)
        if self.settings.dates and not keys & self.settings.dates.times.keys():
            return super().scan_dates(indexes, dating)
        # The table's summary has each key's members, which spares a pass over its rows.
        members = pl.DataFrame([self._large.summary.members[index] for index in keys])
        rows = Rows(members) if keys else Rows.keyless(min(1, self._large.height))
        return iter([on_kept_rows(dating, reach_of, self, rows, dating)])

    def at_key(self, key: Key, formulas: Formulas, task: Callable[..., Answer], *args: Any) -> Answer:
        large = self._large
        if (
            not large
            or not self.is_in_pieces(frozenset(key))
            or not self._plan(large, formulas).splits_anywhere
        ):
            return super().at_key(key, formulas, task, *args)
        if not self._found or self._found[0] != key:
            self._found = (key, large.block(key))
        return task(
            _PieceEvaluator(self._job(large, self._sent), self._found[1]), Rows.one(key, self.kinds), *args
        )


def _largest(evaluator: Evaluator) -> Input | None:
    """The input with the most rows, if it comes in pieces and alone gives the rows of its indexes."""
    listing = [source for name, source in evaluator.inputs.items() if name in evaluator.listing]
    large = max(listing, key=lambda source: source.height, default=None)
    if not large or not large.is_split or not (indexes := frozenset(large.table.indexes)):
        return None
    is_alone = sum(set(source.table.indexes) == indexes for source in listing) == 1
    return large if is_alone and is_same_under_all(evaluator, indexes) else None

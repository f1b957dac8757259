"""An input whose rows each hold from one date or time until another."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import polars as pl

from batas.columns.column import Column, repeated
from batas.columns.keyed import Findable
from batas.columns.rows import Rows
from batas.columns.spans import FAR, Spans, SpanValues, Stretch, beginnings, endings, no_value
from batas.diagnostics import DataError, Diagnostic, Place
from batas.engine.blocks import Block, Shape
from batas.engine.inputs import Input, Workers
from batas.language.times import write_moment
from batas.language.tree import Node
from batas.language.types import Kind
from batas.rulebook.shapes import FROM, UNTIL, Table, describe_key
from batas.tables.piece import Part, Piece

ALWAYS = "with no `from` or `until`"
_MOST_SHOWN = 5


@dataclass(frozen=True)
class SpanBlock(Block):
    """`rows` has each key once. Everything else has a row for each span."""

    spans: Spans
    table: Table

    @property
    def presence(self) -> Findable:
        something = Column.constant(1, Kind.WHOLE)
        return self._of(something, Column.constant(None, Kind.WHOLE), Kind.WHOLE)

    def keyed(self, cells: Column, kind: Kind, default: Node | None) -> Findable:
        absent = Column.constant(default.value, kind) if default else no_value(kind)
        return self._of(cells, absent, kind)

    def _of(self, column: Column, absent: Column, kind: Kind) -> SpanValues:
        return SpanValues.of(self.spans, column, absent, kind, self.table.partly)


class SpanInput(Input):
    """It is always held whole: it has a row for each change, and not for each interval."""

    @cached_property
    def lines(self) -> Block:
        """A row for each span. Ask only once the repeats are settled."""
        return self.block()

    def whole(self) -> SpanBlock:
        block = self.lines
        spans = Spans.of(block.rows.keys, self.stretch(block))
        return SpanBlock(
            Rows(spans.members.keys), block.columns, block.origins, block.omitted, spans, self.table
        )

    def stretch(self, block: Block) -> Stretch:
        kind = self.table.spans
        assert kind, "only such a table is read in this way"
        first, last = _bounds(block)
        return Stretch(beginnings(first, kind).fill_null(-FAR), endings(last, kind).fill_null(FAR))

    def describe_span(self, block: Block, position: int) -> str:
        """Such as `from 2026-06-01 until 2026-06-14`."""
        ends = zip((FROM, UNTIL), (each[position] for each in _bounds(block)), strict=True)
        kind = self.table.spans or Kind.DATE
        words = [f"{word} {write_moment(kind, count)}" for word, count in ends if count is not None]
        return " ".join(words) or ALWAYS

    def identities(self, block: Block) -> pl.DataFrame:
        return block.rows.keys.with_columns(_bounds(block))

    def check_spans(self) -> None:
        """Refuse those that hold no time, and those of one key that overlap."""
        block = self.lines
        stretch = self.stretch(block)
        if len(empty := (stretch.start >= stretch.end).arg_true()):
            raise DataError(*(self._backwards(block, at, stretch) for at in empty.head(_MOST_SHOWN)))
        spans = Spans.of(block.rows.keys, stretch)
        if len(clashes := (spans.ends > spans.starts.shift(-1)).arg_true()):
            pairs = ((spans.order[at], spans.order[at + 1]) for at in clashes.head(_MOST_SHOWN))
            raise DataError(*(self._overlap(block, *pair) for pair in pairs))

    def _backwards(self, block: Block, at: int, stretch: Stretch) -> Diagnostic:
        problem, remedy = "ends before it begins", "Correct `from` or `until`."
        if self.table.spans is Kind.TIME and stretch.start[at] == stretch.end[at]:
            problem = "lasts no time"
            remedy = "`from` is when it begins, so for one interval give that interval's start and its end."
        span = f"{self._whose(block, at)} {self.describe_span(block, at)}"
        message = f"`{self.name}` has a span{span}, which {problem}."
        return Diagnostic("backwards-span", message, self.places_of(block, [at]), remedy)

    def _overlap(self, block: Block, one: int, other: int) -> Diagnostic:
        message = (
            f"`{self.name}` has two spans{self._whose(block, one)} that overlap: "
            f"one {self.describe_span(block, one)}, and one {self.describe_span(block, other)}."
        )
        remedy = "Give the earlier an `until` that is no later than the other's `from`."
        if self.table.spans is not Kind.TIME:
            remedy = "Both ends are included, so give the earlier an `until` before the other's `from`."
        return Diagnostic("overlapping-spans", message, self.places_of(block, [one, other]), remedy)

    def _whose(self, block: Block, at: int) -> str:
        return f" for {describe_key(block.rows.key(at), self.table.keys)}" if self.table.keys else ""

    def places_of(self, block: Block, positions: Sequence[int]) -> tuple[Place, ...]:
        return tuple(filter(None, (self.place_of(block, at) for at in positions)))


def _bounds(block: Block) -> list[pl.Series]:
    return [
        repeated(block.columns[name].series, block.rows.height).alias(f"#{name}") for name in (FROM, UNTIL)
    ]


@dataclass(frozen=True)
class _Alike:
    """A part of a table that may come in either shape, held to the shape of the first."""

    part: Part
    name: str
    stamp: str
    is_stamped: bool
    first: Place

    @property
    def size(self) -> int:
        return self.part.size

    def read(self) -> Piece:
        if (self.stamp in (piece := self.part.read()).frame.columns) != self.is_stamped:
            message = f"Some files of `{self.name}` have a row for each `{self.stamp}`, and some have spans."
            places = (Place(place.file) for place in (self.first, self.place(1)))
            raise DataError.of(
                "mixed-shapes", message, *places, remedy="The two cannot mix. Give all in one shape."
            )
        return piece

    def place(self, line: int) -> Place:
        return self.part.place(line)


def input_of(name: str, shape: Shape, parts: Sequence[Part], workers: Workers) -> Input:
    """In the shape that the files have."""
    table = shape.table
    if not table.spans or (table.stamp and not parts):
        return Input(name, shape, parts, workers)
    if stamp := table.stamp:
        is_stamped = stamp.name in parts[0].read().frame.columns
        parts = [_Alike(part, name, stamp.name, is_stamped, parts[0].place(1)) for part in parts]
        if is_stamped:
            return Input(name, shape, parts, workers)
        shape = replace(shape, table=table.as_spans)
    return SpanInput(name, shape, parts, workers)

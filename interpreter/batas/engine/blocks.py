"""Rows of an input table as the evaluator holds them."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass

import polars as pl

from batas.columns.column import Column, NoValue, dtype_of
from batas.columns.exact import Exact
from batas.columns.integers import filled
from batas.columns.keyed import Findable, Keyed
from batas.columns.keys import positions_in
from batas.columns.rows import Rows, select
from batas.language.tree import Node
from batas.language.types import WHOLES, Kind
from batas.rulebook.compiling.scope import type_of
from batas.rulebook.shapes import Field, Table
from batas.tables.piece import LINE, Piece

PART = "#part"


@dataclass(frozen=True)
class Spoilt:
    """Rows that refuse whatever needs them. `problem` has a place for the key of one."""

    keys: pl.DataFrame
    code: str
    problem: str
    remedy: str
    # The one column that is in doubt. If none is named, so are all, and whether the rows are there.
    column: str = ""


@dataclass(frozen=True)
class Shape:
    """A table, with the value of each column that had a default from the start."""

    table: Table
    defaults: Mapping[str, object]
    spoilt: tuple[Spoilt, ...] = ()

    def are_spoilt(self, keys: pl.DataFrame) -> dict[str, pl.Series]:
        found: dict[str, pl.Series] = {}
        for each in (each for each in self.spoilt if each.keys.height):
            found[each.column] = positions_in(keys, each.keys).is_not_null() | found.get(each.column, False)
        return found

    def absent(self, column: Field) -> Column:
        """What a column holds where a file lacks it."""
        kind = type_of(column).kind
        if column.name in self.defaults:
            return Column.constant(self.defaults[column.name], kind)
        return Column.constant(None, kind, NoValue.MISSING)

    def placeholders(self, keys: pl.DataFrame | None = None) -> Piece:
        """Rows that stand for gaps. They have no line, and all their values are unknown."""
        schema = {field.name: dtype_of(field.kind) for field in self.table.fields} | {
            LINE: pl.UInt32,
            PART: pl.UInt32,
        }
        frame = pl.DataFrame(schema=schema).clear(0 if keys is None else keys.height)
        return Piece(frame if keys is None else frame.with_columns(keys), {})


@dataclass(frozen=True)
class Block:
    rows: Rows
    columns: Mapping[str, Column]
    # PART and LINE of each row.
    origins: pl.DataFrame
    # For each column that some file lacks: the rows of such files.
    omitted: Mapping[str, pl.Series]
    _: KW_ONLY
    spoilt: Mapping[str, pl.Series] | None = None

    @property
    def presence(self) -> Findable:
        """Something for each row that is in a file."""
        return Keyed(
            self.rows, self._unless_spoilt(Column(self.origins[LINE])), Column(self.origins[LINE].clear(1))
        )

    def keyed(self, cells: Column, kind: Kind, default: Node | None) -> Findable:
        """`default` is the one in force, which an amendment may have brought."""
        absent = Column.constant(default.value, kind) if default else None
        return Keyed(self.rows, self._unless_spoilt(cells), absent)

    def _unless_spoilt(self, cells: Column, name: str = "") -> Column:
        marks = (self.spoilt or {}).get(name)
        return cells if marks is None else cells.full(self.rows.height).failing(marks)

    def cells(self, name: str, kind: Kind, default: Node | None) -> Column:
        column = self.columns[name]
        if default and column.faults is not None and name in self.omitted:
            column = Column.constant(default.value, kind).choose(self.omitted[name], column)
        return self._unless_spoilt(column, name)

    @classmethod
    def of(cls, shape: Shape, piece: Piece) -> "Block":
        frame = piece.frame
        columns = {field.name: _column(shape, field, piece) for field in shape.table.columns}
        omitted = {name: pl.Series([True]) for name in columns if name not in frame.columns}
        keys = select(frame, shape.table.indexes)
        return cls(Rows(keys), columns, frame.select(PART, LINE), omitted, spoilt=shape.are_spoilt(keys))

    @classmethod
    def joined(cls, shape: Shape, pieces: Sequence[Piece]) -> "Block":
        blocks = [cls.of(shape, piece) for piece in pieces or [shape.placeholders()]]
        if len(blocks) == 1:
            return blocks[0]
        origins = pl.concat([block.origins for block in blocks])
        keys = (
            pl.concat([block.rows.keys for block in blocks], rechunk=True)
            if shape.table.keys
            else select(origins, ())
        )
        columns = {
            name: Column.concat([block.columns[name].full(block.rows.height) for block in blocks])
            for name in blocks[0].columns
        }
        omitted = {
            name: pl.concat([filled(name in each.omitted, each.rows.height, pl.Boolean) for each in blocks])
            for name in columns
            if any(name in block.omitted for block in blocks)
        }
        return cls(Rows(keys), columns, origins, omitted, spoilt=shape.are_spoilt(keys))


def _column(shape: Shape, field: Field, piece: Piece) -> Column:
    if field.name not in piece.frame.columns:
        return shape.absent(field)
    cells = piece.frame[field.name]
    if field.kind in (Kind.NUMBER, *WHOLES):
        column = Column(Exact.whole(cells, piece.scales.get(field.name, field.unit.factor)))
    else:
        column = Column(cells)
    return (
        column.failing(cells.is_null() & piece.frame[LINE].is_not_null(), NoValue.MISSING)
        if cells.has_nulls()
        else column
    )

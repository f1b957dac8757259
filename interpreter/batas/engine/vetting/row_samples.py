"""The rows of a table that are searched for totals, as plain numbers. They do not depend on its pieces."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

import polars as pl

from batas.columns.exact import common_scale
from batas.columns.integers import ends
from batas.engine.blocks import PART
from batas.engine.inputs import Input
from batas.engine.vetting.row_sums import FigureColumn
from batas.language.types import Kind
from batas.rulebook.shapes import Field
from batas.tables.piece import LINE, Piece

# Of a longer table, only some months or intervals are searched: a total that is in one is in each.
MOST_SEARCHED_ROWS = 5_000
# Where a label or an outsize figure gives cause, a longer one is still taken whole.
MOST_SUMMED_ROWS = 250_000
_MOST_GROUPS = 12
# So many times the mean.
_OUTSIZE = 1_000


@dataclass(frozen=True)
class RowSample:
    """Rows of a table, in the order of its files."""

    keys: Mapping[str, list[object]]
    columns: Sequence[FigureColumn]
    origins: Sequence[tuple[int, int]]
    is_whole: bool

    def groups(self, key: str) -> list[list[int]]:
        """The rows that differ only in this key."""
        others, groups = [each for name, each in self.keys.items() if name != key], dict[object, list[int]]()
        for row, group in enumerate(zip(*others, strict=True) if others else [()] * len(self.origins)):
            groups.setdefault(group, []).append(row)
        return list(groups.values())

    def rows_by_name(self, keys: Sequence[str]) -> dict[tuple[str, str], list[int]]:
        found: dict[tuple[str, str], list[int]] = {}
        for key in keys:
            for row, member in enumerate(self.keys[key]):
                if isinstance(member, str):
                    found.setdefault((key, member), []).append(row)
        return found

    def nameless(self, keys: Sequence[str]) -> list[int]:
        return [row for row in range(len(self.origins)) if all(self.keys[key][row] is None for key in keys)]

    def has_amount(self, row: int) -> bool:
        return any(column.values[row] for column in self.columns if not column.is_rate)


def sample_of(source: Input, keys: Sequence[str], has_cause: bool) -> RowSample:
    figures = [field for field in source.table.columns if field.kind in (Kind.NUMBER, Kind.WHOLE)]
    amounts = [field.name for field in figures if not _is_rate(field)]
    is_whole = source.height <= (MOST_SUMMED_ROWS if has_cause else MOST_SEARCHED_ROWS)
    pieces: list[Piece] = []
    if is_whole:
        pieces = list(source.map(partial(_rows_with, None)))
    elif amounts and (chosen := _some_groups(source, keys)) is not None:
        pieces = list(source.map(partial(_rows_with, chosen)))
    elif amounts and source.height <= MOST_SUMMED_ROWS and _has_outsize(source, amounts):
        pieces = list(source.map(partial(_rows_with, None)))
    frames = [piece.frame for piece in pieces]
    return RowSample(
        {key: [each for frame in frames for each in frame[key].to_list()] for key in source.table.indexes},
        [_figures(field, pieces) for field in figures if any(field.name in frame for frame in frames)],
        [origin for frame in frames for origin in frame.select(PART, LINE).rows()],
        is_whole,
    )


def _some_groups(source: Input, keys: Sequence[str]) -> pl.Series | None:
    """Some months or intervals, evenly spread, if there is room for the rows of one."""
    others = [
        each
        for key, each in source.summary.members.items()
        if key in source.table.indexes and key not in keys
    ]
    members = max(sorted(others, key=lambda each: each.name), key=len, default=pl.Series([]))
    count = min(_MOST_GROUPS, MOST_SEARCHED_ROWS * len(members) // source.height)
    return members.sort().gather_every(-(-len(members) // count)) if count else None


def _rows_with(members: pl.Series | None, piece: Piece) -> Piece:
    if members is None:
        return piece
    return Piece(piece.frame.filter(pl.col(members.name).is_in(members.implode())), piece.scales)


def _has_outsize(source: Input, amounts: Sequence[str]) -> bool:
    """Whether some figure is as large as a total of thousands of rows would be."""
    pieces = list(source.map(partial(_sizes, amounts)))
    sizes = ([each[name] for each in pieces if name in each] for name in amounts)
    return any(
        max(peak for peak, _ in each) * source.height > _OUTSIZE * sum(whole for _, whole in each)
        for each in sizes
        if each
    )


def _sizes(amounts: Sequence[str], piece: Piece) -> dict[str, tuple[Fraction, Fraction]]:
    """Each column's largest figure and its sum, signs aside."""
    sizes = {name: piece.frame[name].cast(pl.Int128).abs() for name in amounts if name in piece.frame}
    return {
        name: (ends(each)[1] * piece.scales[name], abs(int(each.sum())) * piece.scales[name])
        for name, each in sizes.items()
    }


def _is_rate(field: Field) -> bool:
    return "/" in field.unit.name or field.unit.name == "%"


def _figures(field: Field, pieces: Sequence[Piece]) -> FigureColumn:
    scales = [piece.scales[field.name] for piece in pieces if field.name in piece.frame]
    scale, values = common_scale([field.unit.factor, *scales]), list[int]()
    for piece in pieces:
        if field.name in piece.frame:
            factor = int(piece.scales[field.name] / scale)
            values += (each * factor if each else 0 for each in piece.frame[field.name].to_list())
        else:
            values += [0] * piece.frame.height
    return FigureColumn(values, int(field.unit.factor / scale), _is_rate(field), not field.unit.name)

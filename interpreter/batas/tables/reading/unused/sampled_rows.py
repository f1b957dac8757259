"""The rows on which unread columns are judged: what was read from each, and the texts beside it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import polars as pl

from batas.language.types import MOMENTS, TEMPORAL, Kind
from batas.tables.piece import LINE, Piece
from batas.tables.reading.header.headers import NUMERIC, BoundColumn, HeaderMatch, WantedTable
from batas.tables.reading.rows.total_labels import MAY_BE_LABEL, Wording, wording_of
from batas.tables.reading.values.cell_columns import trimmed
from batas.tables.reading.values.refusals import NOT_GIVEN

# A longer part gives so many of its first rows, and as many again evenly spread.
UNBROKEN_ROWS = 500
_MOST_RARE = 20
_ON_DAYS = (Kind.DATE, Kind.MONTH, *MOMENTS)


@dataclass(frozen=True)
class SampledRows:
    """Each sequence has an item for each row."""

    lines: Sequence[int]
    # As `--row` would know it.
    names: Sequence[str]
    # Its keys other than those of time, and those of time.
    members: Sequence[object]
    periods: Sequence[object]
    # In base units.
    figures: Mapping[BoundColumn, Sequence[float | None]]
    times: Mapping[BoundColumn, Sequence[int | None]]
    choices: Sequence[Sequence[object]]
    # By position, the unread columns. A blank or a dash is "".
    texts: Mapping[int, Sequence[str]]


def sampled_rows(
    frame: pl.DataFrame,
    unread: Sequence[int],
    piece: Piece,
    binding: HeaderMatch,
    request: WantedTable,
) -> SampledRows:
    """`frame` has the file's cells, and `piece` a row for each of its lines that was read as data."""
    columns = [each for each in binding.columns if each.field.name in piece.frame and not each.member]
    naming = [each.field.name for each in columns if each.field.kind is Kind.TEXT and not each.field.choices]
    read = _chosen(piece.frame, frame, unread)
    name = pl.col(naming[0]).cast(pl.String).fill_null("") if naming else pl.repeat("", pl.len())
    # A total's row stays until its arithmetic is known.
    names = read.select(name).to_series()
    labels = names.filter(names.str.contains(MAY_BE_LABEL)).unique()
    is_data = ~names.is_in([each for each in labels if wording_of(each) >= Wording.LOOSE])
    read = read.filter(is_data)
    cells = frame[frame[LINE].search_sorted(read[LINE])].select(trimmed(pl.col(str(at))) for at in unread)
    cells = cells.select(pl.when(~pl.all().str.contains(NOT_GIVEN)).then(pl.all()).fill_null(""))

    def keys(of_time: bool) -> Sequence[object]:
        own = [each.field for each in columns if each.field in request.table.keys]
        chosen = [key.name for key in own if (key.kind in TEMPORAL) == of_time]
        return read.select(chosen).rows() if chosen else [()] * read.height

    def figures(name: str) -> list[float | None]:
        scale = float(piece.scales.get(name, 1))
        return [each and each * scale for each in read[name].to_list()]

    return SampledRows(
        read[LINE].to_list(),
        names.filter(is_data).to_list(),
        keys(of_time=False) if request.table.keys else read[LINE].to_list(),
        keys(of_time=True),
        {each: figures(each.field.name) for each in columns if each.field.kind in NUMERIC},
        {each: read[each.field.name].to_list() for each in columns if each.field.kind in _ON_DAYS},
        [read[each.field.name].to_list() for each in columns if each.field.kind is Kind.TEXT],
        {int(each.name): each.to_list() for each in cells},
    )


def _chosen(read: pl.DataFrame, frame: pl.DataFrame, unread: Sequence[int]) -> pl.DataFrame:
    if read.height <= 2 * UNBROKEN_ROWS:
        return read
    step = read.height / UNBROKEN_ROWS
    # Uneven steps, since even ones could fall on the same hour of every day.
    rows = {*range(UNBROKEN_ROWS), *(int((at + at * 0.618 % 1) * step) for at in range(UNBROKEN_ROWS))}
    for cells in (frame[str(at)] for at in unread):
        # One mark in a column that is otherwise all alike is quickly found, and a sample would miss it.
        if cells.head(UNBROKEN_ROWS).n_unique() == 1:
            lines = frame[LINE].gather(cells.ne_missing(cells.head(1)).arg_true().head(_MOST_RARE))
            rows.update(read[LINE].search_sorted(lines).clip(upper_bound=read.height - 1))
    return read[sorted(rows)]

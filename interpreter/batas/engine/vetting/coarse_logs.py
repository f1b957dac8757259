"""A log stamped with starts, whose rows may each stand for more than one of the run's intervals."""

from collections.abc import Sequence

import polars as pl

from batas.diagnostics import DataError
from batas.engine.inputs import Input
from batas.engine.key_summaries import entity_keys
from batas.language.wording import show_length
from batas.rulebook.shapes import FROM, UNTIL
from batas.tables.piece import Piece


def refuse_coarse_starts(source: Input, time: str, own: int, allowed: Sequence[int]) -> None:
    """If all of a member's starts lie on the grid of a longer interval, nothing shows where its rows end."""
    starts = pl.concat(source.map(_frame_of), how="diagonal_relaxed").filter(pl.col(time) % 60 == 1)
    members = starts.group_by(entity_keys(source.table) or pl.lit(0).alias("#all"))
    for length in sorted((each for each in allowed if each > own), reverse=True):
        if members.agg((pl.col(time) % length == 1).all())[time].any():
            message = (
                f"`{source.name}` is stamped with starts that fall every {show_length(length)}, but "
                f"intervals last {show_length(own)}. Nothing shows how long each row lasts."
            )
            remedy = f"Give each row a `{FROM}` and an `{UNTIL}` in place of its start."
            raise DataError.of("resolution", message, source.file, remedy=remedy)


def _frame_of(piece: Piece) -> pl.DataFrame:
    return piece.frame

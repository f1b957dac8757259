"""A column that is there but blank throughout, as in a template, does not take its default."""

from collections.abc import Iterator
from functools import partial

from batas.diagnostics import Diagnostic, listed
from batas.engine.inputs import Input
from batas.tables.piece import Piece


def blank_columns(source: Input) -> Iterator[Diagnostic]:
    present = {name for names in source.summary.columns.values() for name in names}
    columns = [each for each in source.table.columns if each.optional and each.name in present]
    if not (names := frozenset(each.name for each in columns if each.name in source.shape.defaults)):
        return
    if blank := names.difference(*source.map(partial(_filled, names))):
        headers = listed(f"`{each.header}`" for each in columns if each.name in blank)
        message = (
            f"In `{source.name}`, every cell of {headers} is blank. A blank is not known, and does not take "
            "the column's default, so whatever needs it may be empty or untested."
        )
        remedy = "Fill it in, or delete the column to use its default."
        yield Diagnostic(
            "blank-column", message, tuple(filter(None, [source.file])), remedy, severity="warning"
        )


def _filled(names: frozenset[str], piece: Piece) -> set[str]:
    return {name for name in names if name in piece.frame.columns and piece.frame[name].count()}

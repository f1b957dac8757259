"""Choices that only some periods have. Files are read with them all; here each row is held to its law."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import polars as pl

from batas.columns.rows import Key, Rows
from batas.diagnostics import DataError, Diagnostic
from batas.engine.blocks import Block
from batas.engine.inputs import Input
from batas.engine.versions import Dating, Versions
from batas.language.tree import Node
from batas.operations.context import Basis
from batas.rulebook.shapes import Field, Table, describe_key
from batas.tables.piece import Piece

if TYPE_CHECKING:
    from batas.engine.evaluator import Evaluator


def lacking(versions: Versions, table: str, field: str, period: int) -> list[str]:
    """The choices of a key or column that a period does not have."""
    tables = versions.declared.tables.get(table), versions.programs[period].tables.get(table)
    every, then = ({each.name: each.choices for each in side.fields} if side else {} for side in tables)
    return [choice for choice in every.get(field, ()) if choice not in then.get(field, every[field])]


def _ever_lacking(versions: Versions, table: Table, field: Field) -> list[str]:
    periods = range(len(versions.programs)) if field.choices else ()
    return sorted({choice for at in periods for choice in lacking(versions, table.name, field.name, at)})


def follows_its_user(versions: Versions, table: Table) -> bool:
    """Whether its rows have no date, and a key has a choice in some periods only."""
    return any(_ever_lacking(versions, table, key) for key in table.keys) and not versions.dating_of_rows(
        table.indexes
    )


def rows_under(versions: Versions, table: Table, rows: Rows, period: int) -> Rows:
    """A row with no date is not there for a law that lacks its member."""
    for key in table.keys if follows_its_user(versions, table) else ():
        if absent := lacking(versions, table.name, key.name, period):
            rows = Rows(rows.keys.filter(~pl.col(key.name).is_in(absent)))
    return rows


def barred_choices(versions: Versions, node: Node, basis: Basis) -> list[str]:
    """A cell with no date fails for a law that lacks its choice."""
    if not node.type.choices or basis.as_written:
        return []
    if versions.dating_of_rows(versions.declared.tables[node.table].indexes):
        return []
    return lacking(versions, node.table, node.value[1], basis.period)


def wanted_keys(evaluator: "Evaluator", table: Table, keys: pl.DataFrame) -> pl.DataFrame:
    """Of the keys that a complete table lacks, those whose members exist on their dates."""
    versions = evaluator.versions
    changing = [key for key in table.keys if key.name in keys.columns and _ever_lacking(versions, table, key)]
    dating = versions.dating_of_rows(keys.columns) if changing else None
    if not dating or keys.is_empty():
        return keys
    unwanted = []
    for share in versions.shares(evaluator, dating, Rows(keys)):
        some = Rows(keys).take(share.positions).keys
        for key in changing if share.period is not None else ():
            absent = lacking(versions, table.name, key.name, share.period or 0)
            unwanted.append(some.filter(pl.col(key.name).is_in(absent)))
    return keys.join(pl.concat([keys.clear(), *unwanted]), on=keys.columns, how="anti")


def check_choices(evaluator: "Evaluator", governing: tuple[int, ...]) -> None:
    """Refuses a row whose own law lacks its choice; or, if it has no date, each law that governs the run."""
    versions = evaluator.versions
    for source in (source for source in evaluator.inputs.values() if source.parts):
        for field in source.table.fields:
            if not (doubtful := _ever_lacking(versions, source.table, field)):
                continue
            block = Block.joined(source.shape, list(source.map(partial(_using, field.name, doubtful))))
            is_key = field.name not in block.columns
            cells = block.rows.keys[field.name] if is_key else block.columns[field.name].series
            if not block.rows.height:
                continue
            absent = {at: lacking(versions, source.table.name, field.name, at) for at in governing}
            found = [
                (governing[0], cells.is_in(list(set(doubtful).intersection(*absent.values()))).arg_true())
            ]
            if datings := _datings(versions, source.table):
                shares = (
                    each for dating in datings for each in versions.shares(evaluator, dating, block.rows)
                )
                found = []
                for share in (share for share in shares if share.period is not None):
                    at = cells.is_in(
                        lacking(versions, source.table.name, field.name, share.period or 0)
                    ).arg_true()
                    inside = at if share.positions is None else at.filter(at.is_in(share.positions.implode()))
                    found.append((share.period or 0, inside))
            for period, positions in found:
                if len(positions):
                    key = block.rows.key(positions[0])
                    raise DataError(not_a_choice(versions, source, field.name, key, period))


def _using(name: str, choices: list[str], piece: Piece) -> Piece:
    frame = piece.frame
    return replace(piece, frame=frame.filter(pl.col(name).is_in(choices)) if name in frame else frame.clear())


def _datings(versions: Versions, table: Table) -> list[Dating]:
    """What dates a table's rows: as any rows, or else as the outputs that have the same rows."""
    if dating := versions.dating_of_rows(table.indexes):
        return [dating]
    outputs = versions.declared.calculations[versions.calculation].outputs.values()
    return [versions.dating_of_output(each.name) for each in outputs if each.indexes == set(table.indexes)]


def is_ever_lacking(versions: Versions, table: Table) -> bool:
    return any(_ever_lacking(versions, table, field) for field in table.fields)


def not_a_choice(versions: Versions, source: Input, name: str, key: Key, period: int) -> Diagnostic:
    block, table = source.block(key), source.table
    choice = key[name] if name in key else block.columns[name].first()
    message = (
        f"In `{source.name}`, {describe_key(key, table.keys)} has `{choice}`, "
        f"which is not a choice of `{name}` under the law from {versions.start(period)}."
    )
    later = range(period + 1, len(versions.programs))
    if having := [at for at in later if choice not in lacking(versions, table.name, name, at)]:
        message += f" It is one from {versions.start(having[0])}."
    places = tuple(filter(None, [source.place_of(block, 0)]))
    return Diagnostic("choice", message, places, "Correct it, leave out those rows, or use --as-of.")

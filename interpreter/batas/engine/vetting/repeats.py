"""Rows of an input that have the same key."""

import operator

import polars as pl

from batas.columns.column import compare, repeated
from batas.columns.integers import row_numbers
from batas.columns.rows import select
from batas.diagnostics import DataError, Diagnostic, listed
from batas.engine.blocks import Block
from batas.engine.inputs import Input
from batas.engine.key_summaries import COUNT, entity_keys
from batas.language.wording import show_value
from batas.rulebook.compiling.scope import type_of
from batas.rulebook.shapes import describe_key

_BATCH_ROWS = 4_000_000


def settle_repeats(source: Input) -> list[Diagnostic]:
    """Refuse rows that conflict. A row that only says the same again counts once, with a warning."""
    dropped, example = [], None
    for entities in _suspects(source):
        block = source.block_of(entities)
        keys = source.identities(block)
        numbered = keys.with_columns(row_numbers(block.rows.height).alias("#at"))
        earliest = pl.col("#at").min()
        pairs = numbered.select(
            "#at", (earliest.over(keys.columns) if keys.columns else earliest).alias("#twin")
        )
        later, first = pairs.filter(pl.col("#at") != pl.col("#twin"))
        if len(later):
            refuse_conflicts(source, block, first, later, f"`{source.name}` has two rows")
            dropped.append(block.origins.hstack(block.rows.keys.get_columns())[later])
            example = example or (
                block.rows.key(later[0]),
                [source.place_of(block, at[0]) for at in (first, later)],
            )
    if not example:
        return []
    source.drop(origins := pl.concat(dropped))
    message = (
        f"`{source.name}` has {origins.height:,} row(s) that repeat another exactly, and each counts once. "
        f"The first is for {describe_key(example[0], source.table.keys)}."
    )
    return [Diagnostic("repeated-row", message, tuple(filter(None, example[1])), severity="warning")]


def _suspects(source: Input) -> list[pl.DataFrame]:
    """The entities that may have a repeat, in batches that fit in memory."""
    batch = (pl.col(COUNT).cum_sum() // _BATCH_ROWS).alias("#batch")
    batches = source.spans(only_suspects=True).with_columns(batch).partition_by("#batch")
    return [select(entities, entity_keys(source.table)) for entities in batches]


def refuse_conflicts(
    source: Input, block: Block, first: pl.Series, later: pl.Series, lead: str, skips_omitted: bool = False
) -> None:
    """For pairs of positions. With `skips_omitted`, a column that one file lacks is no difference."""
    faults: dict[int, Diagnostic] = {}
    for field in source.table.columns:
        sides = [block.columns[field.name].gather(at).full(len(at)) for at in (first, later)]
        one, other = (side.values for side in sides)
        differs = repeated(
            compare(operator.ne, one, other).fill_null(one.is_null() != other.is_null()), len(later)
        )
        if skips_omitted and (omitted := block.omitted.get(field.name)) is not None:
            differs &= ~omitted.gather(first) & ~omitted.gather(later)
        for at in differs.arg_true().head(5):
            shown = (
                show_value(side.gather(pl.Series([at])).first(), type_of(field), field.unit, "blank")
                for side in sides
            )
            message = (
                f"{lead} for "
                f"{describe_key(block.rows.key(later[at]), source.table.keys)}, "
                f"which differ in `{field.header}`: {listed(shown)}."
            )
            places = tuple(filter(None, (source.place_of(block, rows[at]) for rows in (first, later))))
            remedy = "Keep the right one, and remove the other."
            if source.table.spans and not source.table.stamp:
                remedy = "If the value changed, give each row its `from` and `until`. If not, remove one."
            faults.setdefault(at, Diagnostic("conflicting-rows", message, places, remedy))
    if faults:
        raise DataError(*(faults[at] for at in sorted(faults)[:5]))

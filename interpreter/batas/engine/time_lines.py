"""The rows of some indexes in order of time, with the length of each one's step."""

from typing import TYPE_CHECKING

import polars as pl

from batas.columns.rows import Rows
from batas.columns.timeline import Timeline
from batas.engine.versions import Dating, Share, merged
from batas.language.times import HOUR
from batas.language.types import Kind
from batas.operations.context import Basis

if TYPE_CHECKING:
    from batas.engine.evaluator import Evaluator


def timeline(evaluator: "Evaluator", indexes: frozenset[str], time: str, under: Basis | Dating) -> Timeline:
    rows, index = evaluator.rows_of(indexes, under), evaluator.versions.declared.indexes[time]
    if spacing := evaluator.lengths.get(index.base):
        return Timeline.of(rows, time, spacing.at(rows.keys[time]))
    if not index.own_length:
        return Timeline.of(rows, time, pl.Series([1], dtype=pl.Int64))
    if not index.own_length.indexes <= indexes:
        message = f"Going along `{time}` needs the indexes of `{index.own_length}`."
        raise index.own_length.error("index", message, "Keep them in the rule.")
    return Timeline.of(rows, time, _own_steps(evaluator, rows, time))


def _own_steps(evaluator: "Evaluator", rows: Rows, time: str) -> pl.Series:
    """Each as the law of its own interval has it."""
    versions, parts = evaluator.versions, []
    declared, dating = versions.as_declared(time), versions.dating_of_index(time)
    for share in versions.shares(evaluator, dating, rows) or [Share(None)]:
        basis = Basis(max(share.period or 0, declared.period))
        formula = versions.programs[basis.period].indexes[time].own_length
        assert formula, "an index is declared once"
        parts.append((share.positions, evaluator.evaluate(formula, rows.take(share.positions), basis)))
    return merged(parts, rows.height, Kind.NUMBER).exact.times(HOUR).as_whole()

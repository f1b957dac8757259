"""A total that no row can look up would vanish without a word, so it is refused."""

from typing import TYPE_CHECKING

import polars as pl

from batas.columns.keys import positions_in
from batas.columns.rows import Rows
from batas.diagnostics import DataError
from batas.engine import row_sets
from batas.language.tree import Node
from batas.operations import operation_of
from batas.operations.context import Basis
from batas.rulebook.model import Program

if TYPE_CHECKING:
    from batas.engine.evaluator import Evaluator


def check_placed(evaluator: "Evaluator", node: Node, keys: pl.DataFrame, basis: Basis) -> None:
    if row_sets.are_being_decided(evaluator, node.indexes):
        return
    lost = keys.filter(positions_in(keys, evaluator.rows_of(node.indexes, basis).keys).is_null())
    lost = evaluator.extent.needing_rows(lost, evaluator.rows_of(node.indexes, basis))
    if lost.height and (lost := _under_this_law(evaluator, node, Rows(lost), basis)).height:
        key = lost.sort(lost.columns).row(0, named=True)
        message = (
            f"{evaluator.name_of(node.inner).capitalize()} has amounts for {evaluator.describe(key)}, "
            f"but {evaluator.name_of(node.indexes)} has no such row, so they would be lost."
        )
        sources = [
            source
            for source in evaluator.inputs.values()
            if set(source.table.indexes) == node.inner and not node.by
        ]
        places = (*(source.place(key) for source in sources), node.span.place)
        raise DataError.of("unmatched-rows", message, *places, remedy="Add that row, or remove the amounts.")


def _under_this_law(evaluator: "Evaluator", node: Node, lost: Rows, basis: Basis) -> pl.DataFrame:
    """Without the keys that would follow another period's law, and are not lost under it."""
    versions = evaluator.versions
    dating = versions.dating_of_rows(node.indexes)
    if not dating or not _serves_only_its_own_date(evaluator, node, basis.period):
        return lost.keys
    kept = pl.Series([True]).new_from_index(0, lost.height)
    for share in versions.shares(evaluator, dating, lost):
        if share.period is None or share.period == basis.period:
            continue
        if _has(versions.programs[share.period], node) and not evaluator.is_preparing(
            node, Basis(share.period)
        ):
            evaluator.prepared(node, Basis(share.period))
        kept = kept & False if share.positions is None else kept.scatter(share.positions, False)
    return lost.keys.filter(kept)


def _has(program: Program, node: Node) -> bool:
    return any(node in root.walk() for root in program.roots())


def _serves_only_its_own_date(evaluator: "Evaluator", node: Node, period: int) -> bool:
    """Whether a total is used only by rows that have its keys and are dated by them."""
    versions, program = evaluator.versions, evaluator.versions.programs[period]
    dating = versions.dating_of_rows(node.indexes)
    alike = {
        rule.formula
        for rule in program.rules.values()
        if not rule.dated and versions.dating_of_rows(rule.indexes) == dating
    }
    others = [rule.formula for rule in program.rules.values() if rule.formula not in alike or rule.dated]
    others += (root for root in program.roots() if root not in alike)
    others += (
        child
        for root in alike
        for each in root.walk()
        if operation_of(each).looks_across
        for child in each.children
    )
    return not any(node in root.walk() for root in others)

"""No amount may vanish from its totals, or be in two of them, without a word."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import polars as pl

from batas.columns.keys import positions_in
from batas.columns.rows import Rows, as_key, select
from batas.diagnostics import DataError
from batas.engine import row_sets
from batas.engine.limiting.kept_dates import kept_unmatched, lost_in_whole_run
from batas.engine.versions import Dating, Versions
from batas.language.tree import Node
from batas.operations import operation_of
from batas.operations.context import Basis
from batas.rulebook.model import Program

if TYPE_CHECKING:
    from batas.engine.evaluator import Evaluator


def check_placed(evaluator: "Evaluator", node: Node, keys: pl.DataFrame, basis: Basis) -> None:
    if row_sets.are_being_decided(evaluator, node.indexes):
        return
    _check_sorted_alike(evaluator, node, basis)
    lost = keys.filter(positions_in(keys, evaluator.rows_of(node.indexes, basis).keys).is_null())
    lost = lost_in_whole_run(evaluator, kept_unmatched(evaluator, lost, node.indexes), node, basis)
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
    if (
        not dating
        or _is_dated_by_sorting(node, dating)
        or not _serves_only_its_own_date(evaluator, node, basis.period)
    ):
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


def _is_dated_by_sorting(node: Node, dating: Dating) -> bool:
    """Whether its `by` decides under which law an amount is totalled."""
    return not dating.formula.indexes.isdisjoint(dict(node.by))


def _check_sorted_alike(evaluator: "Evaluator", node: Node, basis: Basis) -> None:
    """Where an amendment moves the line between two totals, an amount could be in both or in neither."""
    versions = evaluator.versions
    dating = versions.dating_of_rows(node.indexes)
    if not basis.period or not dating or not _is_dated_by_sorting(node, dating):
        return
    for period in evaluator.reach(node.indexes, dating).periods:
        earlier = _counterpart(versions, node, basis.period, period) if period < basis.period else None
        if not earlier or _sorting(versions, earlier, period) == _sorting(versions, node, basis.period):
            continue
        sides = [(earlier, Basis(period)), (node, basis)]
        rows = evaluator.rows_of(node.inner, basis)
        (old, by_old), (new, by_new) = (_totalled_under(evaluator, rows, *side, dating) for side in sides)
        twice, never = (
            (by_old == period) & (by_new == basis.period),
            (by_old == basis.period) & (by_new == period),
        )
        if len(odd := (twice | never).arg_true()):
            at = odd[0]
            message = (
                f"Under the law from {versions.start(basis.period)}, {evaluator.describe(rows.key(at))} "
                f"counts toward {evaluator.describe(new.key(at))}; under the law before, toward "
                f"{evaluator.describe(old.key(at))}. It would be in {'both' if twice[at] else 'neither'}."
            )
            remedy = "Sort the rows by a rule of their own, so that each follows the law of its own date."
            raise DataError.of("unmatched-rows", message, node.span.place, remedy=remedy)


def _counterpart(versions: Versions, node: Node, period: int, other: int) -> Node | None:
    """The same total in another period: at the same place in the files, or in the same rule."""

    def shape(total: Node) -> object:
        return total.op, total.over, total.inner, total.indexes

    def alike(roots: Iterable[Node]) -> list[Node]:
        return [each for root in roots for each in root.walk() if shape(each) == shape(node)]

    rules, others = versions.programs[period].rules, versions.programs[other]
    for name, rule in rules.items():
        if name in others.rules and node in (own := alike([rule.formula])):
            return dict(zip(own, alike([others.rules[name].formula]), strict=False)).get(node)
    return next((each for each in alike(others.roots()) if each.span.place == node.span.place), None)


def _sorting(versions: Versions, node: Node, period: int) -> object:
    """All that its keys rest on, but for rules that follow their own rows' dates."""
    keys = [key for _, key in node.by]
    used = (each for key in keys for each in versions.reached(key, period))
    program, found = versions.programs[period], list[object](keys)
    for each in used:
        found.append(program.calendars.get(each.type.dimension))
        if each.op == "rule" and not versions.dating_of_rule(each):
            found.append((rule := program.rules.get(versions.first_rule(each).name)) and rule.formula)
    return found


def _totalled_under(
    evaluator: "Evaluator", rows: Rows, node: Node, basis: Basis, dating: Dating
) -> tuple[Rows, pl.Series]:
    """The key of each row's total, and the period that governs that total."""
    labels = (
        as_key(evaluator.evaluate(key, rows, basis)).full(rows.height).series.alias(index)
        for index, key in node.by
    )
    totals = Rows(select(rows.keys, node.inner - set(node.over)).with_columns(labels))
    days = evaluator.versions.days(evaluator, dating, totals).full(rows.height).series
    return totals, evaluator.versions.periods_of(days)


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

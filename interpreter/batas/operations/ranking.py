"""Operations that sort a group's rows, and so need them all at once."""

from __future__ import annotations

import operator
from dataclasses import replace

from batas.columns.column import Column, NoValue, repeated, worst
from batas.columns.exact import Exact
from batas.columns.keyed import Findable, Keyed
from batas.columns.lazy_polars import pl
from batas.columns.rows import Rows, select
from batas.language.checker import Checker
from batas.language.signatures import ORDERED, Call
from batas.language.tree import Node
from batas.language.types import NUMBER, Kind, Type
from batas.operations.base import register
from batas.operations.context import Basis, Context
from batas.operations.grouping import GroupOperation, Groups


def _one_group() -> pl.Expr:
    """A key that all rows share, for when they have no other."""
    return pl.lit(0).alias("#all")


@register
class Quantile(GroupOperation):
    words = {
        "quantile": "The value that share of the way up the sorted rows, as a spreadsheet's PERCENTILE.INC."
    }
    arguments, counts = "x, share", (2,)

    def typed(self, call: Call) -> Type:
        call.span(1, ())
        return call.take(0, Kind.NUMBER)

    def completed(self, checker: Checker, node: Node) -> Node:
        """A share in % does not make the result a percentage."""
        return replace(super().completed(checker, node), unit=node.args[0].unit)

    def groups(self, context: Context, node: Node, basis: Basis) -> Groups:
        """On the straight line between the two nearest ranks."""
        rows = context.gathered(context.rows_of(node.inner, basis), node, basis)
        terms = self.terms(context, rows, node, basis)
        share, values = context.evaluate(node.args[1], Rows.keyless(1), basis), Column(terms.values[0]).exact
        keys = terms.keys.with_columns(_one_group())
        groups = replace(terms, keys=keys, values=[]).reduced(())
        frame = keys.with_columns(values.order().alias("#value")).with_row_index("#at")
        ranked = frame.drop_nulls("#value").sort("#value").group_by(keys.columns).agg("#at")
        joined = groups.keys.join(
            ranked, on=keys.columns, how="left", nulls_equal=True, maintain_order="left"
        )
        members, low, high = joined["#at"], Exact.constant(0), Exact.constant(1)
        share = share.failing(share.exact.compare(operator.lt, low) | share.exact.compare(operator.gt, high))
        rank = Exact.whole(members.list.len().cast(pl.Int64) - 1) * share.exact
        below, above = (Exact(rank.rounded(mode)) for mode in ("floor", "ceiling"))
        low, high = (values.gather(members.list.get(whole.as_whole())) for whole in (below, above))
        reasons = worst(groups.reasons, share.reasons())
        return Groups(
            select(groups.keys, terms.keys.columns),
            [low + (high - low) * (rank - below)],
            None if reasons is None else repeated(reasons, groups.height),
            groups.taken,
        )

    def demand(self, context: Context, node: Node) -> str:
        return "a share from 0% to 100%"


@register
class Rank(GroupOperation):
    words = {"rank": "Each row's place, with 1 for the largest. A tie goes to the key that sorts first."}
    keeps_unit, is_count = False, True

    def typed(self, call: Call) -> Type:
        call.take(0, *ORDERED)
        return NUMBER

    def completed(self, checker: Checker, node: Node) -> Node:
        node = super().completed(checker, node)
        if node.by:
            raise node.error("arguments", "`rank` takes no `by`.", "Narrow its rows with `where`.")
        return replace(node, indexes=node.inner)

    def prepare(self, context: Context, node: Node, basis: Basis) -> Findable:
        rows, group = context.rows_of(node.inner, basis), [*sorted(node.inner - set(node.over)), "#all"]
        rows = context.gathered(rows, node, basis)
        terms = self.terms(context, rows, node, basis)
        order = values.order() if isinstance(values := terms.values[0], Exact) else values
        ranked = (
            rows.keys.with_columns(order.alias("#value"), terms.each_reason.alias("#reason"), _one_group())
            .with_row_index("#at")
            .sort("#value", *node.over, descending=[True] + [False] * len(node.over), nulls_last=True)
            .with_columns(
                pl.int_range(1, pl.len() + 1).over(group).alias("#rank"), pl.col("#reason").max().over(group)
            )
            .sort("#at")
        )
        left_out = ranked["#value"].is_null() & ranked["#reason"].is_null()
        ranks = Column(Exact.whole(ranked["#rank"]))
        return Keyed(rows, ranks.failing(left_out, NoValue.MISSING).blanked(ranked["#reason"]))

"""A sum that divides long intervals among the short ones within them."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from batas.columns.column import Column, NoValue, flagged, worst
from batas.columns.exact import Exact
from batas.columns.lazy_polars import pl
from batas.columns.room import check_room
from batas.columns.rows import Rows, as_key
from batas.language.checker import Checker
from batas.language.signatures import Call
from batas.language.times import HOUR
from batas.language.tree import Node
from batas.language.types import Kind, Type
from batas.operations.base import register
from batas.operations.context import Basis, Context
from batas.operations.dates import length_of
from batas.operations.grouping import GroupOperation, Groups
from batas.operations.series import whole_steps

_LENGTH = "#length"


@register
class Spread(GroupOperation):
    """The checker adds the long and the short length as arguments, and the short index as `value`."""

    words = {"spread": "A sum, with each long interval divided evenly among the short ones in it."}
    reductions, must_be_placed = ("sum",), True

    def typed(self, call: Call) -> Type:
        return call.take(0, Kind.NUMBER)

    def completed(self, checker: Checker, node: Node) -> Node:
        node = super().completed(checker, node)
        found = [(index, key) for index, key in node.by if key.type.kind is Kind.INTERVAL]
        if len(found) != 1 or found[0][1].op != "index":
            usage = "Write `spread(x over long_interval by short_interval = long_interval)`."
            raise node.error("arguments", "`spread` needs one interval index to spread onto.", usage)
        index, key = found[0]
        lengths = (checker.scope.length(key.value, node), checker.scope.length(index, node))
        if lengths[1].indexes or not lengths[0].indexes <= node.inner:
            remedy = "Spread onto an index that has one."
            raise node.error("index", f"`{index}` has no single length.", remedy)
        return replace(node, args=(*node.args, *lengths), value=index)

    def labels(self, context: Context, rows: Rows, node: Node, basis: Basis) -> dict[str, Column]:
        ends = context.evaluate(dict(node.by)[node.value], rows, basis)
        hours = length_of(context, node.args[1], ends, rows, basis)
        seconds = as_key(Column(hours.exact.times(HOUR), hours.faults))
        return {**super().labels(context, rows, node, basis), _LENGTH: seconds}

    def groups(self, context: Context, node: Node, basis: Basis) -> Groups:
        long, short = super().groups(context, node, basis), context.lengths[node.args[2].value]
        ends, lengths = long.keys[node.value], long.keys[_LENGTH]
        starts, last = ends - lengths, short.numbers(ends)
        counts = (last - short.numbers(starts)).fill_null(1).clip(1)
        uneven = ((starts % short.at(starts) != 0) | (ends % short.at(ends) != 0)).fill_null(False)
        reasons = worst(long.reasons, flagged(uneven, NoValue.FAILED) if uneven.any() else None)
        check_room(int(counts.sum()), f"the short intervals of `{node}`")
        slots = long.keys.with_row_index("#at").with_columns(pl.int_ranges(0, counts).alias("#back"))
        slots = slots.explode("#back")
        at = slots["#at"]
        # An interval that does not divide keeps its own end, where its failure is looked for.
        within = short.ends(last.gather(at) - slots["#back"]).zip_with(slots["#back"] > 0, slots[node.value])
        slots = slots.with_columns(within.alias(node.value))
        shares = (Exact.whole(short.at(within)) / Exact.whole(lengths.gather(at).fill_null(1))).simplified()
        return Groups(
            slots.drop("#at", "#back", _LENGTH),
            [Column(long.values[0]).exact.gather(at) * shares],
            None if reasons is None else reasons.gather(at),
            None if long.taken is None else long.taken.gather(at),
        ).reduced(self.reductions)

    def is_in_group(self, terms: Groups, node: Node, index: str, member: Any) -> pl.Series:
        if index != node.value:
            return super().is_in_group(terms, node, index, member)
        is_within: pl.Series = (terms.keys[index] >= member) & (
            terms.keys[index] - terms.keys[_LENGTH] < member
        )
        return is_within

    def demand(self, context: Context, node: Node) -> str:
        return whole_steps(context, node.value)

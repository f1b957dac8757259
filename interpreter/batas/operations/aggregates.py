"""Sums, counts, extremes and their like, across rows."""

from __future__ import annotations

import operator
from collections.abc import Sequence

from batas.columns.column import Column, Values, compare
from batas.columns.exact import Exact
from batas.columns.integers import choose_series
from batas.columns.lazy_polars import pl
from batas.diagnostics import Diagnostic
from batas.language.checker import Checker
from batas.language.signatures import ORDERED, VALUES, Call
from batas.language.tree import Node
from batas.language.types import NUMBER, Kind, Type
from batas.operations.base import Notation, register
from batas.operations.context import Step, Trail
from batas.operations.grouping import GroupOperation, Groups


@register
class Total(GroupOperation):
    words = {
        "sum": "∑ adds up the rows that differ in the indexes written under it. "
        "“where” narrows the rows, and “by” gives one total for each member of a further index."
    }
    notation, reductions, must_be_placed = Notation.SIGMA, ("sum",), True

    def typed(self, call: Call) -> Type:
        return call.take(0, Kind.NUMBER)


@register
class Product(GroupOperation):
    words = {"product": "Multiplies together the rows that differ in the indexes written under it."}
    reductions, keeps_unit = ("product",), False

    def typed(self, call: Call) -> Type:
        if call.take(0, Kind.NUMBER).dimension:
            factor = call.node.args[0]
            message = f"`product` takes plain numbers, but `{factor}` is {call.describe(factor.type)}."
            remedy = (
                f"Divide it by `1 {factor.shown_unit(call.units)}`, or multiply by it outside the product."
            )
            raise factor.error("unit", message, remedy)
        return NUMBER


@register
class Average(GroupOperation):
    words = {"average": "The plain mean of the rows that differ in the indexes written under it."}
    reductions = ("sum", "sum")

    def typed(self, call: Call) -> Type:
        return call.take(0, Kind.NUMBER)

    def reducible(self, values: Values) -> list[Values]:
        return [values, Exact.whole((~values.is_null()).cast(pl.Int64))]

    def result(self, reduced: Sequence[Column]) -> Column:
        return Column(reduced[0].exact / reduced[1].exact)


@register
class Least(GroupOperation):
    words = {"min": "With an index written under it, the least across those rows."}
    reductions = ("min",)

    def typed(self, call: Call) -> Type:
        return call.take(0, *ORDERED)


@register
class Greatest(GroupOperation):
    words = {"max": "With an index written under it, the greatest across those rows."}
    reductions = ("max",)

    def typed(self, call: Call) -> Type:
        return call.take(0, *ORDERED)


@register
class Count(GroupOperation):
    words = {"count": "How many rows there are, or in how many the condition holds."}
    arguments, counts, reductions, of_nothing, is_count = "condition", (0, 1), ("sum",), 0, True

    def typed(self, call: Call) -> Type:
        call.alike(call.node.args, Kind.BOOLEAN)
        return NUMBER

    def check_varies(self, checker: Checker, node: Node) -> None:
        for index in node.over if not node.args else ():
            if checker.scope.index(index, node).type.kind is Kind.INTERVAL and (
                whose := checker.scope.length(index, node).indexes - node.inner
            ):
                message = f"`{node}` would count the intervals of every `{min(whose)}` together."
                remedy = "Say whose to count, as in `count(given(table) over index)`."
                raise node.error("index", message, remedy)

    def reducible(self, values: Values) -> list[Values]:
        return [Exact.whole(Column(values).series.cast(pl.Int64))]

    def is_counted(self, terms: Groups) -> pl.Series | bool:
        return Column(terms.values[0]).series.fill_null(True) & super().is_counted(terms)


class Quantifier(GroupOperation):
    """One row can settle it, whatever the others are."""

    arguments = "condition"

    def typed(self, call: Call) -> Type:
        return call.take(0, Kind.BOOLEAN)

    def finished(self, groups: Groups) -> Column:
        found, reasons = Column(groups.values[0]).series, groups.reasons
        if reasons is not None:
            reasons = choose_series(found.eq_missing(not self.of_nothing), reasons.clear(1), reasons)
        return Column(found.fill_null(self.of_nothing)).blanked(reasons)


@register
class Some(Quantifier):
    words = {"any": "Whether the condition holds in some row."}
    reductions, of_nothing = ("max",), False


@register
class Every(Quantifier):
    words = {"all": "Whether the condition holds in every row."}
    reductions, of_nothing = ("min",), True


@register
class OnlyValue(GroupOperation):
    words = {"only": "The value that all the rows share. The run is refused if they differ."}
    reductions = ("min", "max")

    def typed(self, call: Call) -> Type:
        return call.take(0, *VALUES)

    def result(self, reduced: Sequence[Column]) -> Column:
        least, greatest = reduced
        return least.failing(compare(operator.ne, least.values, greatest.values))

    def failure(self, trail: Trail, step: Step) -> Diagnostic:
        subject, row = trail.written(step.node.args[0]), trail.describe(step.key)
        message = f"`{subject}` has several values for {row}, and must have one."
        places = (*trail.places_behind(step), step.node.span.place)
        return Diagnostic("conflicting-rows", message, places, "Make them agree.")

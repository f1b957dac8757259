"""A table of brackets, and what it gives for an amount."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

from batas.columns.column import Column, NoValue, compare
from batas.columns.exact import Exact
from batas.columns.lazy_polars import pl
from batas.columns.rows import Rows
from batas.diagnostics import Diagnostic
from batas.language.annotations import BRACKET_TABLE, Bracket
from batas.language.checker import Checker
from batas.language.parser import text_literal
from batas.language.signatures import ORDERED, Call, fits
from batas.language.tree import Node
from batas.language.types import TEXT, Kind, Type
from batas.language.units import multiplied
from batas.operations.algebra import Algebra, Symbolic, Term
from batas.operations.base import Notation, Operation, Write, register
from batas.operations.case_tables import version_of
from batas.operations.context import Basis, Context, Sources, Step, Trail


@register
class BracketTable(Operation):
    words = {BRACKET_TABLE: "A value for each range of some amount."}
    notation = Notation.NAME

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        """Its length. Only the brackets that an amount reaches need their values."""
        return Column.constant(len(node.args), Kind.BRACKETS)

    def sources(self, trail: Trail, step: Step, most: int) -> Sources:
        return Sources([])

    def written(self, node: Node, write: Write) -> str:
        rows = zip(node.value, node.args, strict=True)
        return "; ".join(f"{bracket.written}: {write(value, 0)}" for bracket, value in rows)


@dataclass(frozen=True)
class BandUsed:
    """A bracket that bears on one amount. `part` is how much of the amount lies in it, if that counts."""

    bracket: Bracket
    value: Step
    part: Fraction | None = None


class OfBrackets(Operation):
    arguments, counts = "table, x", (2,)
    has_own_line = reads_formula = True

    def typed(self, call: Call) -> Type:
        table, amount = call.node.args
        if table.op != "rule" or table.type.kind is not Kind.BRACKETS:
            message = f"`{table}` is not a parameter with `brackets`."
            raise table.error("type", message, f"Name the table first, as in `{self.usage}`.")
        bounds, values = table.type.parts
        call.take(1, *ORDERED)
        if not fits(amount, bounds):
            message = f"`{amount}` is {call.describe(amount.type)}, "
            message += f"but each bound of `{table}` is {call.describe(bounds)}."
            raise amount.error("unit", message, "Give both the same unit; a factor may be missing.")
        return values

    def outcomes(self, table: Node) -> Sequence[Node]:
        return table.args

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        amount, kind = context.evaluate(node.args[1], rows, basis), node.type.kind

        def work(table: Node, positions: pl.Series | None, under: Basis) -> Column:
            here, own = amount.gather(positions), rows.take(positions)
            found = self.found(context, table, here, own, under, kind)
            if not here.values.has_nulls():
                return found
            return Column.constant(None, kind).choose(here.values.is_null(), found).blanked(here.reasons())

        return context.by_version(node.args[0], rows, basis, kind, work)

    def found(
        self, context: Context, table: Node, amount: Column, rows: Rows, basis: Basis, kind: Kind
    ) -> Column:
        column, placed = Column.constant(None, kind, NoValue.FAILED), pl.Series([False])
        for bracket, outcome in zip(table.value, self.outcomes(table), strict=True):
            within = _is_within(amount, bracket)
            if (mask := within & ~placed).any():
                column = context.evaluate(outcome, rows, basis).choose(mask, column)
            placed = within
        return column

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        if not (table := algebra.formula_of(node.args[0])):
            return algebra.arbitrary(node, as_written=node.args[:1])
        amount = algebra.value(node.args[1])
        found = self.found_symbolically(algebra, table, amount.term, node.type.kind)
        return algebra.choose(amount.is_known, found, algebra.derived(found.term, amount))

    def found_symbolically(self, algebra: Algebra, table: Node, amount: Term, kind: Kind) -> Symbolic:
        found = algebra.blank(kind, NoValue.FAILED)
        for bracket, outcome in reversed(list(zip(table.value, self.outcomes(table), strict=True))):
            found = algebra.choose(_within(algebra, amount, bracket), algebra.value(outcome), found)
        return found

    def bands(self, trail: Trail, step: Step) -> list[BandUsed]:
        version, amount = (
            version_of(trail, step, step.node.args[0]),
            trail.value(step.into(step.node.args[1])),
        )
        if not version or amount.first() is None:
            return []
        rows = zip(version.node.value, self.outcomes(version.node), strict=True)
        return [
            BandUsed(bracket, version.into(value))
            for bracket, value in rows
            if _is_within(amount, bracket)[0]
        ][:1]

    def sources(self, trail: Trail, step: Step, most: int) -> Sources:
        values = (band.value for band in self.bands(trail, step) if band.value.node.op != "literal")
        return Sources([*map(step.into, step.node.args), *values])

    def failure(self, trail: Trail, step: Step) -> Diagnostic:
        table, amount = map(step.into, step.node.args)
        version = version_of(trail, step, table.node)
        assert version, "a table that is not in force fails by itself"
        row = f" for {trail.describe(amount.key)}" if amount.key else ""
        message = f"`{trail.written(amount.node)}` is {trail.shown(amount)}{row}, "
        message += f"which is in no bracket of `{table.node}`."
        if _is_within(trail.value(amount), last := version.node.value[-1])[0]:
            message, remedy = (
                f"{message} The first band starts at 0.",
                "Correct the data, or use `max(x, 0)`.",
            )
        else:
            message, remedy = (
                f"{message} The last is `{last.written}`.",
                "Correct the data, or add `the rest`.",
            )
        return Diagnostic("no-bracket", message, (*trail.places_behind(amount), step.node.span.place), remedy)


def _is_within(amount: Column, bracket: Bracket) -> pl.Series:
    """Whether it is in this bracket or a lower one."""
    if bracket.bound is None:
        return pl.Series([True])
    bound = Column.constant(bracket.bound, Kind.NUMBER if isinstance(amount.values, Exact) else Kind.TIME)
    test = operator.le if bracket.includes_bound else operator.lt
    return compare(test, amount.values, bound.values).fill_null(False)


def _within(algebra: Algebra, amount: Term, bracket: Bracket) -> Term:
    if bracket.bound is None:
        return algebra.constant(True)
    bound = algebra.constant(bracket.bound)
    return amount <= bound if bracket.includes_bound else amount < bound


@register
class WholeAmount(OfBrackets):
    words = {"bracket": "The value of the one bracket of the table that the whole amount falls in."}

    def completed(self, checker: Checker, node: Node) -> Node:
        values = checker.scope.body(node.args[0]).args
        return replace(node, type=checker.call(node).alike(values, *Kind), unit=node.args[0].unit)


@register
class BracketLabel(OfBrackets):
    words = {"bracket_label": "The label of the bracket of the table that the amount falls in."}

    def completed(self, checker: Checker, node: Node) -> Node:
        names = dict.fromkeys(bracket.name for bracket in checker.scope.body(node.args[0]).value)
        return replace(node, type=replace(TEXT, choices=tuple(names)), unit=None)

    def outcomes(self, table: Node) -> Sequence[Node]:
        return [text_literal(bracket.name, table.span) for bracket in table.value]


def _bands(table: Node) -> list[tuple[Bracket, Node, Fraction, Fraction | None]]:
    """Those that reach above 0, each with its value and its two ends."""
    ends = [
        Fraction(0),
        *(None if each.bound is None else max(each.bound, Fraction(0)) for each in table.value),
    ]
    rows = zip(table.value, table.args, pairwise(ends), strict=True)
    return [
        (bracket, value, low, high) for bracket, value, (low, high) in rows if low is not None and low != high
    ]


@register
class MarginalTotal(OfBrackets):
    words = {
        "marginal": "The sum, over the brackets, of each one's value times the part of the amount in it."
    }
    keeps_unit = False

    def typed(self, call: Call) -> Type:
        values, (table, _) = super().typed(call), call.node.args
        call.take(1, Kind.NUMBER)
        if values.kind is not Kind.NUMBER:
            message = f"Each value of `{table}` is {call.describe(values)}, which cannot be multiplied."
            raise table.error("type", message, "Use `bracket`.")
        return Type(Kind.NUMBER, multiplied(values.dimension, table.type.parts[0].dimension, 1))

    def completed(self, checker: Checker, node: Node) -> Node:
        return node if node.args[0].type.dimension else replace(node, unit=node.args[1].unit)

    def found(
        self, context: Context, table: Node, amount: Column, rows: Rows, basis: Basis, kind: Kind
    ) -> Column:
        total, exact = Column.constant(0, Kind.NUMBER), amount.exact
        for _, value, low, high in _bands(table):
            if not (reaches := exact.compare(operator.gt, Exact.constant(low)).fill_null(False)).any():
                break
            top = exact
            if high is not None:
                top = Exact.constant(high).choose(exact.compare(operator.gt, Exact.constant(high)), exact)
            rate = context.evaluate(value, rows, basis)
            more = Column.derived(total.exact + (top - Exact.constant(low)) * rate.exact, total, rate)
            total = more.choose(reaches, total)
        is_negative = exact.compare(operator.lt, Exact.constant(0)).fill_null(False)
        return total.failing(is_negative | ~_is_within(amount, table.value[-1]))

    def found_symbolically(self, algebra: Algebra, table: Node, amount: Term, kind: Kind) -> Symbolic:
        total = algebra.derived(algebra.constant(0))
        for _, value, low, high in _bands(table):
            start, rate, top = algebra.constant(low), algebra.value(value), amount
            if high is not None:
                top = algebra.pick(amount > algebra.constant(high), algebra.constant(high), amount)
            more = algebra.derived(total.term + (top - start) * rate.term, total, rate)
            total = algebra.choose(amount > start, more, total)
        return total.failing((amount < 0) | ~_within(algebra, amount, table.value[-1]))

    def bands(self, trail: Trail, step: Step) -> list[BandUsed]:
        version, amount = (
            version_of(trail, step, step.node.args[0]),
            trail.value(step.into(step.node.args[1])),
        )
        if (
            not version
            or (size := amount.first()) is None
            or not _is_within(amount, version.node.value[-1])[0]
        ):
            return []
        return [
            BandUsed(bracket, version.into(value), (size if high is None else min(size, high)) - low)
            for bracket, value, low, high in _bands(version.node)
            if size > low
        ]

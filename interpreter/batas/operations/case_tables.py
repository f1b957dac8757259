"""A rule's `cases`, the label of the one that applied, and a rule's own named terms."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from itertools import islice

from batas.columns.column import Column, NoValue, worst
from batas.columns.lazy_polars import pl
from batas.columns.rows import Rows
from batas.diagnostics import Diagnostic, listed
from batas.language.annotations import CASE_TABLE, LOCAL_TERM, CaseList
from batas.language.checker import Checker
from batas.language.parser import text_literal
from batas.language.signatures import VALUES, Call, indexes_of
from batas.language.tree import Node
from batas.language.types import Kind, Type
from batas.operations.algebra import Algebra, Symbolic
from batas.operations.base import Binding, Notation, Operation, Write, operation_of, register
from batas.operations.context import Basis, Context, Sources, Step, Trail
from batas.operations.logic import Choice, outcome_positions
from batas.operations.names import NamedPart


def conditions_of(table: Node) -> tuple[Node, ...]:
    return table.args[:-1:2]


def outcomes_of(table: Node) -> tuple[Node, ...]:
    """One for each row, with that of `otherwise`."""
    return tuple(table.args[at] for at in outcome_positions(table))


def labels_of(table: Node) -> Node:
    """The same cases, each giving its label."""
    names = dict(zip(outcome_positions(table), (row.name for row in table.value.rows), strict=True))
    args = tuple(
        text_literal(names[at], arg.span) if at in names else arg for at, arg in enumerate(table.args)
    )
    type = Type(Kind.TEXT, choices=tuple(dict.fromkeys(names.values())))
    return replace(table, args=args, type=type, unit=None, indexes=indexes_of(args))


def cases_taken(context: Context, table: Node, rows: Rows, basis: Basis) -> list[tuple[pl.Series, Node]]:
    """Each outcome that some row takes, with those rows."""
    numbers = {at: text_literal(str(at), table.span) for at in outcome_positions(table)}
    args = tuple(numbers.get(at, arg) for at, arg in enumerate(table.args))
    taken = context.evaluate(replace(table, args=args, type=Type(Kind.TEXT)), rows, basis).series
    return [(mask, table.args[at]) for at in numbers if (mask := taken.eq_missing(str(at))).any()]


def version_of(trail: Trail, step: Step, rule: Node) -> Step | None:
    """The whole formula of the version of a rule that governs the step's row."""
    found = trail.in_row(step, _versions, rule, step.basis)
    return Step(found[0][0], step.row, found[0][1]) if found else None


def _versions(context: Context, rows: Rows, rule: Node, basis: Basis) -> list[tuple[Node, Basis]]:
    found = []

    def note(formula: Node, positions: pl.Series | None, under: Basis) -> Column:
        found.append((formula, under))
        return Column.constant(True, Kind.BOOLEAN)

    context.by_version(rule, rows, basis, Kind.BOOLEAN, note)
    return found


@register
class CaseTable(Choice):
    """A case that holds applies even if another's condition has no value, as in `true or x`."""

    words = {CASE_TABLE: "The one case whose condition holds. Only that one needs its inputs."}
    notation, binding = Notation.NAME, Binding.CASES

    def needing_values(self, node: Node) -> Sequence[Node]:
        return conditions_of(node)

    def typed(self, call: Call) -> Type:
        for condition in conditions_of(call.node):
            if condition.type.kind is not Kind.BOOLEAN:
                raise condition.error(
                    "type", f"`{condition}` is not a condition.", "Compare it, as in `x > 0`."
                )
        return call.alike(outcomes_of(call.node), *VALUES)

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        cases: CaseList = node.value
        failed = Column.constant(None, node.type.kind, NoValue.FAILED)
        masks, reasons = [], []
        settled = clash = chosen = pl.Series([False])
        for condition in conditions_of(node):
            found = context.evaluate(condition, rows, basis)
            holds, reason = found.series.fill_null(False), found.reasons()
            if cases.is_ordered:
                masks.append(holds & ~settled)
                if reason is not None:
                    reasons.append(_only_where(reason, ~settled))
                settled = settled | found.series.fill_null(True)
            else:
                masks.append(holds)
                reasons += [] if reason is None else [reason]
                clash, settled = clash | (chosen & holds), settled | found.series.fill_null(True)
            chosen = chosen | masks[-1]
            if cases.is_ordered and settled.all():
                break
        outcomes = outcomes_of(node)
        column = Column.constant(None, node.type.kind)
        if not settled.all():
            rest = context.evaluate(outcomes[-1], rows, basis) if cases.has_otherwise else failed
            column = rest.choose(~settled, column)
        column = column.blanked(worst(*reasons))
        for mask, outcome in zip(masks, outcomes, strict=False):
            if mask.any():
                column = context.evaluate(outcome, rows, basis).choose(mask, column)
        return failed.choose(clash, column) if clash.any() else column

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        cases: CaseList = node.value
        conditions = [algebra.value(each) for each in conditions_of(node)]
        outcomes = [algebra.value(each) for each in outcomes_of(node)]
        found = outcomes[-1] if cases.has_otherwise else algebra.blank(node.type.kind, NoValue.FAILED)
        pairs = list(zip(conditions, outcomes, strict=False))
        if cases.is_ordered:
            for condition, outcome in reversed(pairs):
                found = algebra.choose(condition.term, outcome, found)
                found = algebra.choose(condition.is_known, found, algebra.derived(found.term, condition))
            return found
        are_known = reduce(operator.and_, (each.is_known for each in conditions))
        found = algebra.choose(are_known, found, algebra.derived(found.term, *conditions))
        chosen = clash = algebra.constant(False)
        for condition, outcome in pairs:
            holds = condition.is_known & condition.term
            found, clash, chosen = (
                algebra.choose(holds, outcome, found),
                clash | (chosen & holds),
                chosen | holds,
            )
        return found.failing(clash)

    def applying(self, trail: Trail, step: Step) -> tuple[list[int], list[Step]]:
        """The positions of the cases that the row meets, and the conditions which show that."""
        cases: CaseList = step.node.value
        conditions = list(map(step.into, conditions_of(step.node)))
        truths = [trail.value(each).first() for each in conditions]
        if cases.is_ordered and (stops := [at for at, truth in enumerate(truths) if truth is not False]):
            return stops[:1] if truths[stops[0]] else [], conditions[: stops[0] + 1]
        if holding := [at for at, truth in enumerate(truths) if truth]:
            return holding, [conditions[at] for at in holding]
        return [len(conditions)] * (cases.has_otherwise and None not in truths), conditions

    def sources(self, trail: Trail, step: Step, most: int) -> Sources:
        met, conditions = self.applying(trail, step)
        if len(met) != 1:
            return Sources(conditions)
        outcome = step.into(outcomes_of(step.node)[met[0]])
        return Sources([*conditions, outcome], note=f"By {step.node.value.title(met[0])}.")

    def failure(self, trail: Trail, step: Step) -> Diagnostic:
        cases: CaseList = step.node.value
        met, conditions = self.applying(trail, step)
        named = [
            f"{cases.title(at)}, `{each.node}`"
            for at, each in zip(met or range(len(conditions)), conditions, strict=True)
        ]
        values = listed(
            (
                f"`{trail.written(part)}` is {trail.shown(step.into(part))}"
                for part in _quantities(conditions)
            ),
            most=8,
        )
        row = f"The row for {trail.describe(step.row)}" if step.row else "The row"
        message = f"{row} meets {'more than one case' if met else 'none of the cases'}: {'; '.join(named)}."
        message += f" Here {values}." if values else ""
        cells = dict.fromkeys(place for each in conditions for place in trail.places_behind(each))
        places = (*islice(cells, 3), *(each.node.span.place for each in conditions[:4]))
        if met:
            remedy = "Narrow a condition; or add `order: first`, if the first that holds is meant."
            return Diagnostic("overlapping-cases", message, places, remedy)
        return Diagnostic("no-case", message, places, "Correct the data, or add a case or an `otherwise`.")

    def written(self, node: Node, write: Write) -> str:
        conditions, outcomes = (
            [write(each, 0) for each in side(node)] for side in (conditions_of, outcomes_of)
        )
        rows = [f"when {when} then {then}" for when, then in zip(conditions, outcomes, strict=False)]
        rows += [f"otherwise {outcomes[-1]}"] * node.value.has_otherwise
        # An explanation leaves out the cases that have no bearing on its row.
        return "; ".join(row for row in rows if row not in ("when … then …", "otherwise …"))


def _only_where(reasons: pl.Series, mask: pl.Series) -> pl.Series:
    return Column(reasons).choose(mask, Column(reasons.clear(1))).series


def _quantities(conditions: Sequence[Step]) -> list[Node]:
    """The names and totals that some conditions speak of."""
    pending, found = [each.node for each in reversed(conditions)], dict[Node, None]()
    while pending:
        operation = operation_of(node := pending.pop())
        if node.type.kind not in VALUES:
            continue
        if operation.has_own_line or operation.is_shown_by_value:
            found[node] = None
        else:
            pending += reversed(operation.operands(node))
    return list(found)


@register
class CaseOf(Operation):
    words = {"case_of": "The label of the case of that rule which applies."}
    arguments = "rule"
    has_own_line = reads_formula = True

    def typed(self, call: Call) -> Type:
        return Type(Kind.TEXT)

    def completed(self, checker: Checker, node: Node) -> Node:
        (rule,) = node.args
        if rule.op != "rule" or (table := checker.scope.body(rule)).op != CASE_TABLE:
            message = f"`{rule}` is not a rule with `cases`."
            raise rule.error("type", message, "Name one. For another row's case, write `case_of(rule)[...]`.")
        if not _can_label(table):
            message = f"The conditions of `{rule}` use its own earlier value, so `case_of` cannot read them."
            raise rule.error("type", message, "Give those conditions a rule of their own.")
        return replace(node, type=labels_of(table).type, unit=None)

    def evaluate(self, context: Context, node: Node, rows: Rows, basis: Basis) -> Column:
        def labels(formula: Node, positions: pl.Series | None, under: Basis) -> Column:
            if not _can_label(formula):
                return Column.constant(None, Kind.TEXT, NoValue.FAILED)
            return context.evaluate(labels_of(formula), rows.take(positions), under)

        return context.by_version(node.args[0], rows, basis, Kind.TEXT, labels)

    def symbolic(self, algebra: Algebra, node: Node) -> Symbolic:
        table = algebra.formula_of(node.args[0])
        if table and _can_label(table):
            return algebra.value(labels_of(table))
        # Rules with equal values can have other labels.
        return algebra.arbitrary(node, as_written=node.args)

    def sources(self, trail: Trail, step: Step, most: int) -> Sources:
        if not (version := version_of(trail, step, step.node.args[0])):
            return Sources([step.into(step.node.args[0])])
        return Sources([version.into(labels_of(version.node))] if _can_label(version.node) else [])

    def failure(self, trail: Trail, step: Step) -> Diagnostic:
        row = f" for {trail.describe(step.key)}" if step.key else ""
        message = f"The version of `{step.node.args[0]}` that is in force{row} has no cases to name."
        return Diagnostic("no-case", message, (step.node.span.place,), "Write that version with `cases` too.")


def _can_label(formula: Node) -> bool:
    """`unchanged` has a value only while its own rule is being computed."""
    return formula.op == CASE_TABLE and not any(
        node.op == "unchanged" for condition in conditions_of(formula) for node in condition.walk()
    )


@register
class LocalTerm(NamedPart):
    words = {LOCAL_TERM: "A part of a rule's formula that has a name in that rule."}

    def written(self, node: Node, write: Write) -> str:
        return str(node.value.name)

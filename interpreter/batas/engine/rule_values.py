"""A rule's values: each row under its own version, with what stays unchanged carried along time."""

from dataclasses import KW_ONLY, dataclass, replace
from typing import TYPE_CHECKING

import polars as pl

from batas.columns.column import Column, NoValue
from batas.columns.keyed import Keyed
from batas.columns.rows import Rows
from batas.columns.timeline import Timeline
from batas.diagnostics import Diagnostic
from batas.engine import row_sets
from batas.engine.versions import Governed, Versions, merged
from batas.language.annotations import CASE_TABLE
from batas.language.source import Span
from batas.language.tree import Node
from batas.language.types import STEPPED, Kind
from batas.operations.case_tables import cases_taken
from batas.operations.context import BEFORE_THE_RULE, Basis, UnderVersion
from batas.operations.series import with_own_previous
from batas.rulebook.model import Rule

if TYPE_CHECKING:
    from batas.engine.evaluator import Evaluator


@dataclass(frozen=True)
class Latched(Keyed):
    """For each row of a rule that can stay unchanged: the row that decided it, and whether by its opening."""

    _: KW_ONLY
    deciders: pl.Series
    opens: pl.Series


def is_inline(rule: Rule) -> bool:
    """Whether it is worked out afresh in whatever rows ask for it, and so has a value for any key."""
    return rule.is_parameter or rule.type.kind is Kind.LIST


def in_rows(evaluator: "Evaluator", node: Node, rows: Rows, basis: Basis) -> Column:
    if is_inline(evaluator.versions.first_rule(node)):
        return _computed(evaluator, node, rows, evaluator.versions.governed(evaluator, node, rows, basis))
    if _is_under_way(evaluator, node, basis):
        return _in_these_rows(evaluator, node, rows, basis)
    whole = evaluator.prepared(node, basis)
    assert isinstance(whole, Keyed), "`in_all_rows` made it"
    found = whole.at(rows)
    if found.faults is None or row_sets.are_listed(evaluator, node.indexes, 0):
        return found
    if (positions := rows.locate(whole.rows)) is None or not positions.has_nulls():
        return found
    absent = positions.is_null().arg_true()
    beyond = _beyond_the_data(evaluator, node, rows.take(absent), basis)
    return found.choose(positions.is_not_null(), merged([(absent, beyond)], rows.height, node.type.kind))


def _is_under_way(evaluator: "Evaluator", node: Node, basis: Basis) -> bool:
    """So it is when an amendment turns round which of two rules uses the other."""
    return evaluator.is_pending(_in_all_rows, _unspelt(node), evaluator.versions.as_used(node, basis))


def _in_these_rows(evaluator: "Evaluator", node: Node, rows: Rows, basis: Basis) -> Column:
    parts = evaluator.versions.governed(evaluator, node, rows, basis)
    if any(part.rule and (part.rule.latches or part.rule.circle) for part in parts):
        return evaluator.prepared(node, basis).at(rows)
    found, positions = (
        _computed(evaluator, node, rows, parts),
        rows.locate(evaluator.rows_of(node.indexes, basis)),
    )
    missing = Column.constant(None, node.type.kind, NoValue.MISSING)
    return found if positions is None else found.choose(positions.is_not_null(), missing)


def versions_with_any_key(evaluator: "Evaluator", node: Node, parts: list[Governed]) -> list[Governed]:
    return [
        part
        for part in parts
        if part.rule
        and evaluator.once(row_sets.has_any_key, part.rule.formula, node.indexes, part.basis.period)
    ]


def _beyond_the_data(evaluator: "Evaluator", node: Node, rows: Rows, basis: Basis) -> Column:
    """Whether another member happens to bring a key into the data must not decide this member's result."""
    with evaluator.apart() as findings:
        parts = versions_with_any_key(
            evaluator, node, evaluator.versions.governed(evaluator, node, rows, basis)
        )
    missing = Column.constant(None, node.type.kind, NoValue.MISSING)
    if not parts:
        return missing
    evaluator.findings.add(findings)
    marks = [(part.share.positions, Column.constant(True, Kind.BOOLEAN)) for part in parts]
    has_value = merged(marks, rows.height, Kind.BOOLEAN).series.fill_null(False)
    return _computed(evaluator, node, rows, parts).choose(has_value, missing)


def node_of(rule: Rule) -> Node:
    """One node for all the ways in which a rule may be named."""
    type, indexes = replace(rule.type, choices=()), frozenset(rule.indexes)
    return Node("rule", Span.whole(rule.entry.name), value=rule.name, type=type, indexes=indexes)


def as_running(evaluator: "Evaluator", formula: Node, rule: Node) -> Node:
    return with_own_previous(
        formula, rule.value, rule.type, rule.indexes, time_index(evaluator.versions, rule)
    )


def in_all_rows(evaluator: "Evaluator", node: Node, basis: Basis) -> Keyed:
    return evaluator.once(_in_all_rows, _unspelt(node), evaluator.versions.as_used(node, basis))


def _unspelt(node: Node) -> Node:
    return Node(
        "rule", node.span, value=node.value, type=replace(node.type, choices=()), indexes=node.indexes
    )


def _in_all_rows(evaluator: "Evaluator", node: Node, basis: Basis) -> Keyed:
    rows = evaluator.rows_of(node.indexes, basis)
    parts = evaluator.versions.governed(evaluator, node, rows, basis)
    if any(part.rule and part.rule.circle for part in parts):
        # Its steps are evaluators too, so that module comes after this one.
        from batas.engine.balances import stepped

        return stepped(evaluator, node, basis)
    column = _computed(evaluator, node, rows, parts)
    if not any(part.rule and part.rule.latches for part in parts):
        return Keyed(rows, column)
    line = evaluator.timeline(node.indexes, time_index(evaluator.versions, node), basis)
    return _latched(evaluator, line, parts, column.full(rows.height), node.type.kind)


def with_deciders(evaluator: "Evaluator", node: Node, basis: Basis) -> Latched:
    """For explaining a rule that is a latch in some of its versions."""
    if isinstance(whole := in_all_rows(evaluator, node, basis), Latched):
        return whole
    line = evaluator.timeline(node.indexes, time_index(evaluator.versions, node), basis)
    parts = evaluator.versions.governed(evaluator, node, whole.rows, basis)
    return _latched(evaluator, line, parts, whole.column.full(whole.rows.height), node.type.kind)


def by_version(
    evaluator: "Evaluator", node: Node, rows: Rows, basis: Basis, kind: Kind, work: UnderVersion
) -> Column:
    return _each(evaluator, node, rows, evaluator.versions.governed(evaluator, node, rows, basis), kind, work)


def _computed(evaluator: "Evaluator", node: Node, rows: Rows, parts: list[Governed]) -> Column:
    def work(formula: Node, positions: pl.Series | None, basis: Basis) -> Column:
        return evaluator.evaluate(formula, rows.take(positions), basis)

    return _each(evaluator, node, rows, parts, node.type.kind, work)


def _each(
    evaluator: "Evaluator", node: Node, rows: Rows, parts: list[Governed], kind: Kind, work: UnderVersion
) -> Column:
    columns, dating = [], evaluator.versions.dating_of_rule(node)
    for part in parts:
        if not part.rule:
            columns.append((part.share.positions, Column.constant(None, kind, NoValue.FAILED)))
            continue
        evaluator.findings.rules.add((part.rule.name, part.basis.period))
        if dating and not part.is_early:
            evaluator.findings.governs_rule(
                part.rule.name, part.basis.period, part.share.first_day, part.share.last_day
            )
        if part.is_early:
            evaluator.note(_looked_back(evaluator.versions, part.rule, part.basis))
        columns.append((part.share.positions, work(part.rule.formula, part.share.positions, part.basis)))
    found = merged(columns, rows.height, kind)
    if dating and rows.height and (not parts or parts[0].share.positions is not None):
        return found.blanked(evaluator.versions.days(evaluator, dating, rows).reasons())
    return found


def _looked_back(versions: Versions, rule: Rule, basis: Basis) -> Diagnostic:
    message = (
        f"A window looks back to before {versions.start(basis.period)}, when `{rule.name}` began. "
        "Its first version is applied to those earlier rows."
    )
    return Diagnostic(BEFORE_THE_RULE, message, cite=str(rule.entry.get("cite")), severity="warning")


def time_index(versions: Versions, node: Node) -> str:
    return next(index for index in node.indexes if versions.declared.indexes[index].type.kind in STEPPED)


def _holds(evaluator: "Evaluator", node: Node, rows: Rows, basis: Basis) -> pl.Series:
    """Where the outcome is `unchanged`."""
    node = node.unwrapped
    if node.op == CASE_TABLE:
        holds = pl.Series([False])
        for taken, outcome in cases_taken(evaluator, node, rows, basis):
            holds = holds | (taken & _holds(evaluator, outcome, rows, basis))
        return holds
    if node.op != "if" or not any(inner.op == "unchanged" for inner in node.walk()):
        return pl.Series([node.op == "unchanged"])
    condition = evaluator.evaluate(node.args[0], rows, basis).series
    holds = pl.Series([False])
    for taken, branch in ((condition, node.args[1]), (~condition, node.args[2])):
        if taken.any():
            holds = holds | (taken.fill_null(False) & _holds(evaluator, branch, rows, basis))
    return holds


def _latched(
    evaluator: "Evaluator", line: Timeline, parts: list[Governed], column: Column, kind: Kind
) -> Latched:
    rows = line.rows

    def in_order(masks: list[tuple[pl.Series | None, pl.Series]]) -> pl.Series:
        mask = merged([(at, Column(each)) for at, each in masks], rows.height, Kind.BOOLEAN).series
        return Column(mask.fill_null(False)).full(rows.height).series.gather(line.order)

    latches = [
        (part.rule, part.share.positions, part.basis) for part in parts if part.rule and part.rule.latches
    ]
    held = in_order(
        [(at, _holds(evaluator, rule.formula, rows.take(at), basis)) for rule, at, basis in latches]
    )
    outside = in_order([(part.share.positions, pl.Series([not part.is_in_force])) for part in parts])
    starts = line.starts | (outside.shift(fill_value=False) & ~outside)
    # After a hole in the rows, the last value is not known: such a row decides itself, as unknown.
    decides = ~held | starts | ~line.follows
    deciders = line.order.zip_with(decides, line.order.clear(rows.height)).forward_fill().gather(line.restore)
    opens = (held & starts).gather(line.restore)
    openings = [
        (at, evaluator.evaluate(rule.opening, rows.take(at), basis))
        for rule, at, basis in latches
        if rule.opening and (opens if at is None else opens.gather(at)).any()
    ]
    column = merged(openings, rows.height, kind).choose(opens, column).full(rows.height)
    return Latched(rows, column.gather(deciders), deciders=deciders, opens=opens.gather(deciders))

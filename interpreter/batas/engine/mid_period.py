"""A month or a year follows the law of its last day. This says so where the law changed inside it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import polars as pl

from batas.columns.rows import Rows
from batas.diagnostics import Diagnostic, listed
from batas.engine.evaluator import Evaluator
from batas.engine.in_force import applies
from batas.engine.row_sets import members
from batas.engine.versions import Dating, Versions
from batas.language.times import as_date, day_count
from batas.language.tree import Node
from batas.language.types import Kind
from batas.operations import operation_of
from batas.operations.proration import Proration
from batas.rulebook.changes import fingerprint
from batas.rulebook.model import Index, Program

_COMBINING = ("+", "-", "*", "/", "minus", "if", "min", "max")
# A month has one due date, which cannot be shared out among its days.
_DEADLINES = (Kind.DATE, Kind.TIME)


@dataclass(frozen=True)
class _PeriodFigure:
    """A rule or an output, under one period's law."""

    name: str
    is_rule: bool
    indexes: frozenset[str]
    dating: Dating
    period: int

    def formulas(self, versions: Versions, period: int | None) -> Sequence[Node]:
        if self.is_rule:
            rule = None if period is None else versions.programs[period].rules.get(self.name)
            found = [rule.formula] if rule else []
        else:
            output = versions.output_in(period, self.name)
            found = [column.formula for column in output.columns] if output else []
        return [formula for formula in found if formula.type.kind not in _DEADLINES]


def changes_inside(evaluator: Evaluator, outputs: Sequence[str]) -> list[Diagnostic]:
    """Once these outputs have been worked out."""
    if evaluator.versions.as_of:
        return []
    used, found = evaluator.findings.flattened().rules, dict[tuple[int, str], set[str]]()
    with evaluator.apart():
        for figure in _figures(evaluator, outputs, used):
            for day, member, names in _changes(evaluator, figure):
                found.setdefault((day, member), set()).update(names)
    remedy = "If each day is to follow its own law, say so in the rule, as in `prorated(rate, month)`."
    return [
        Diagnostic(
            "law-changed-inside",
            f"{listed(f'`{name}`' for name in sorted(names))} began, changed or ended on {as_date(day)}, "
            f"inside {member}, which is computed wholly under the later law.",
            remedy=remedy,
            severity="warning",
        )
        for (day, member), names in sorted(found.items())
        if names
    ]


def _figures(
    evaluator: Evaluator, outputs: Sequence[str], used: set[tuple[str, int]]
) -> Iterator[_PeriodFigure]:
    versions = evaluator.versions
    for name in outputs:
        indexes, dating = versions.first_output(name)[0].indexes, versions.dating_of_output(name)
        if _period_index(versions, dating) and applies(evaluator, name):
            yield from (
                _PeriodFigure(name, False, indexes, dating, at)
                for at in evaluator.on_trial(_all_periods, indexes, dating)
            )
    for name, period in used:
        rule = versions.programs[period].rules[name]
        of_rule = versions.dating_of_rule(Node("rule", rule.formula.span, value=name))
        if of_rule and _period_index(versions, of_rule):
            yield _PeriodFigure(name, True, frozenset(rule.indexes), of_rule, period)


def _all_periods(evaluator: Evaluator, indexes: frozenset[str], dating: Dating) -> list[int]:
    """Also those in which the output is retired."""
    return evaluator.reach(indexes, dating).periods


def _period_index(versions: Versions, dating: Dating) -> Index | None:
    """The index of months or years that alone dates a row."""
    indexes = [versions.declared.indexes[name] for name in dating.formula.indexes]
    return indexes[0] if len(indexes) == 1 and indexes[0].bounds else None


def _dated_members(evaluator: Evaluator, dating: Dating, period: int) -> pl.DataFrame:
    versions, index = evaluator.versions, _period_index(evaluator.versions, dating)
    assert index and index.bounds, "only such figures are asked about"
    rows = Rows(members(evaluator, index.name, [versions.row_law(period)]).to_frame())
    declared, own = versions.as_declared(index.name), rows
    if (end := dating.formula.unwrapped).op == "last_day" and index.type.kind is Kind.MONTH:
        # A row that is dated by the end of another month, as when it is billed in the next, is that month's.
        own = Rows(
            evaluator.evaluate(end.args[0], rows, dating.basis).full(rows.height).series.to_frame(index.name)
        )
    first, last = (
        evaluator.evaluate(day, own, declared).full(rows.height).series
        for day in versions.programs[declared.period].indexes[index.name].bounds
    )
    dated = versions.days(evaluator, dating, rows).full(rows.height).series
    return pl.DataFrame({"member": own.keys[index.name], "first": first, "last": last, "dated": dated})


def _changes(evaluator: Evaluator, figure: _PeriodFigure) -> Iterator[tuple[int, str, list[str]]]:
    """Each day inside one of the figure's months or years, with what differs for it since the day before."""
    versions, (index,) = evaluator.versions, figure.dating.formula.indexes
    frame = evaluator.once(_dated_members, figure.dating, figure.period)
    last = next(share.last_day for share in versions.all_time if share.period == figure.period)
    start = day_count(versions.start(figure.period))
    cut = frame.filter(pl.col("first") < start, pl.col("dated").is_between(start, last))
    for member, first, end, dated in cut.iter_rows():
        shares = evaluator.reach(figure.indexes, figure.dating).shares
        if not any(share.first_day <= dated <= share.last_day for share in shares):
            continue
        for before, after in pairwise(versions.all_time):
            if first < after.first_day <= min(start, end) and after.period is not None:
                names = _differing(versions, figure, before.period, after.period)
                yield after.first_day, evaluator.describe({index: member}), list(names)


def _differing(versions: Versions, figure: _PeriodFigure, before: int | None, after: int) -> Iterator[str]:
    """Of what the figure takes under its own law. A rule with a date answers for itself."""
    old, new = Program() if before is None else versions.programs[before], versions.programs[after]
    if figure.is_rule and _is_reworded(figure.formulas(versions, before), figure.formulas(versions, after)):
        yield figure.name
    if not figure.is_rule and (was_there := versions.output_in(before, figure.name)):
        stays = versions.output_in(after, figure.name)
        kept = [column.header for column in stays.columns] if stays else []
        yield from (f"{figure.name}.{each.header}" for each in was_there.columns if each.header not in kept)
    pending, seen = list(figure.formulas(versions, figure.period)), set[str]()
    while pending:
        node = pending.pop()
        pending += node.children[isinstance(operation_of(node), Proration) :]
        for index in node.over if before is not None else ():
            if len({law.indexes[index].type.choices for law in (old, new) if index in law.indexes}) > 1:
                yield index
        if node.op == "column" and before is not None:
            if old.defaults.get(node.value) != new.defaults.get(node.value):
                yield node.value[1]
        elif node.op == "rule" and not versions.dating_of_rule(node):
            name = versions.first_rule(node).name
            if name in seen or not (rule := versions.programs[figure.period].rules.get(name)):
                continue
            seen.add(name)
            pending.append(rule.formula)
            was, now = ([law.rules[name].formula] if name in law.rules else [] for law in (old, new))
            if _is_reworded(was, now):
                yield name


def _is_reworded(old: Sequence[Node], new: Sequence[Node]) -> bool:
    """Each has one formula or none. A new rule counts only if it takes an amount as it stands."""
    if not new or (old and fingerprint(old[0]) == fingerprint(new[0])):
        return False
    if old:
        # To begin to prorate the same formula is to give each day its own law.
        return fingerprint(old[0]) != fingerprint(_prorations_as(new[0], lambda node: node.args[0]))
    rest = _prorations_as(new[0], lambda node: replace(node, args=()))
    parts = (part for node in rest.walk() if node.op in _COMBINING for part in node.args)
    amounts = (node for node in (rest, *parts) if node.type.kind is Kind.NUMBER)
    return any(node.op == "column" or (node.op == "literal" and node.value) for node in amounts)


def _prorations_as(node: Node, stand_in: Callable[[Node], Node]) -> Node:
    if isinstance(operation_of(node), Proration):
        return stand_in(node)
    return replace(node, args=tuple(_prorations_as(arg, stand_in) for arg in node.args))

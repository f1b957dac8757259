"""From one value back to the values that it came from, a row at a time.

Explanations and messages about faults both follow this trail. They ask the same evaluator as the run did.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import TYPE_CHECKING

import polars as pl

from batas.columns.column import Column, NoValue, repeated
from batas.columns.exact import Exact
from batas.columns.integers import filled
from batas.columns.rows import Key, Rows, matching
from batas.diagnostics import Place
from batas.engine import versions as dating
from batas.engine.steps import Step
from batas.engine.wording import show_value
from batas.language.tree import Node
from batas.operations import aggregates, references, series
from batas.rulebook.model import Rule

if TYPE_CHECKING:
    from batas.engine.evaluator import Evaluator

_NO_VALUE = {0: "unknown", NoValue.MISSING: "not given", NoValue.FAILED: "not computable"}


@dataclass(frozen=True)
class Sources:
    steps: list[Step]
    # For an operation across rows: how many it took, of which `steps` has a few.
    count: int | None = None
    # Other parts that bear on it, such as the row with the worst fault.
    others: list[Step] = field(default_factory=list)


def _evaluate(evaluator: "Evaluator", rows: Rows, node: Node, period: int) -> Column:
    return evaluator.evaluate(node, rows, period)


def value(evaluator: "Evaluator", step: Step) -> Column:
    return evaluator.at_key(step.node.indexes, step.key, _evaluate, step.node, step.period)


def shown(evaluator: "Evaluator", step: Step) -> str:
    column = value(evaluator, step)
    return show_value(
        column.first(),
        step.node.type,
        step.node.shown_unit(evaluator.program.units),
        _NO_VALUE[column.worst_fault],
    )


def message(evaluator: "Evaluator", step: Step) -> str:
    """A message with its values filled in."""
    return " ".join("".join(shown(evaluator, step.into(part)) for part in step.node.args).split())


def _shares(evaluator: "Evaluator", rows: Rows, dated: dating.Dating) -> list[dating.Share]:
    return dating.shares(evaluator, dated, rows)


def version(evaluator: "Evaluator", step: Step) -> tuple[Rule, int] | None:
    """The version of a rule that governs the step's row, with its period."""
    name = evaluator.using.get(step.node.value, step.node.value)
    period: int | None = step.period
    if dated := references.versions_of(evaluator, name)[1]:
        found = evaluator.at_key(step.node.indexes, step.key, _shares, dated)
        period = references.governing(evaluator, name, found[0]) if found else None
    return None if period is None else (evaluator.programs[period].rules[name], period)


def _position(evaluator: "Evaluator", rows: Rows, indexes: frozenset[str]) -> int | None:
    positions = rows.locate(evaluator.space(indexes))
    return 0 if positions is None else positions[0]


def has_row(evaluator: "Evaluator", indexes: frozenset[str], key: Key) -> bool:
    return evaluator.at_key(indexes, key, _position, indexes) is not None


def decider(evaluator: "Evaluator", step: Step, rule: Rule) -> Key | None:
    """The row that last set a rule which can stay unchanged; None if it has its opening value."""
    deciders = references.evaluated(evaluator, rule.name, step.period).deciders
    position = _position(evaluator, Rows.one(step.key, evaluator.kinds), step.node.indexes)
    if deciders is None or position is None:
        return step.key
    return None if deciders[position] is None else evaluator.space(step.node.indexes).key(deciders[position])


def last_change(evaluator: "Evaluator", step: Step, rule: Rule) -> Key | None:
    """The row since which a rule that can stay unchanged has had its present value."""
    indexes = step.node.indexes
    if (position := _position(evaluator, Rows.one(step.key, evaluator.kinds), indexes)) is None:
        return None
    line = series.timeline(evaluator, indexes, references.time_index(evaluator, indexes), step.period)
    values = references.evaluated(evaluator, rule.name, step.period).column.gather(line.order).values
    order = repeated(values.order() if isinstance(values, Exact) else values, len(line.order))
    first = line.last_where(order.ne_missing(order.shift()) | ~line.follows)[line.restore[position]]
    return evaluator.space(indexes).key(line.order[first])


def sources(evaluator: "Evaluator", step: Step, most: int = 3) -> Sources:
    node = step.node
    if node.op == "rule":
        return Sources(_of_rule(evaluator, step))
    if node.op == "at":
        return _of_look_up(evaluator, step)
    if node.over:
        return _of_group(evaluator, step, most)
    if node.op in series.SERIES:
        return _of_series(evaluator, step, most)
    parts = node.args
    if node.op == "if":
        condition = value(evaluator, step.into(parts[0])).first()
        parts = parts[:1] if condition is None else (parts[0], parts[1 if condition else 2])
    elif node.op in ("otherwise", "and", "or"):
        first = value(evaluator, step.into(parts[0]))
        settled = first.first() is not None if node.op == "otherwise" else first.first() is (node.op == "or")
        parts = parts[:1] if settled else parts
    return Sources([step.into(part) for part in (() if node.op == "refuse" else parts)])


def _of_rule(evaluator: "Evaluator", step: Step) -> list[Step]:
    if not (found := version(evaluator, step)):
        dated = references.versions_of(evaluator, evaluator.using.get(step.node.value, step.node.value))[1]
        return [Step(dated.formula, step.key, dated.period)] if dated else []
    rule, period = found
    if not rule.is_parameter and not has_row(evaluator, step.node.indexes, step.key):
        return []
    if not rule.latches:
        return [Step(rule.formula, step.key, period)]
    if (key := decider(evaluator, step, rule)) is None:
        return [Step(rule.opening, step.key, period)] if rule.opening else []
    rule, period = version(evaluator, Step(step.node, key, period)) or found
    return [Step(rule.formula, key, period)]


def _moved_key(evaluator: "Evaluator", rows: Rows, node: Node, period: int) -> Key:
    return references.looked_up(evaluator, node, rows, period)[0].key(0)


def looked_up_key(evaluator: "Evaluator", step: Step) -> Key:
    return evaluator.at_key(step.node.indexes, step.key, _moved_key, step.node, step.period)


def _of_look_up(evaluator: "Evaluator", step: Step) -> Sources:
    target, key = step.node.args[0], looked_up_key(evaluator, step)
    exists = None not in key.values() and (target.op == "column" or has_row(evaluator, target.indexes, key))
    return Sources(
        [Step(target, key, step.period)] if exists else [], None, [step.into(by) for _, by in step.node.by]
    )


def _group_rows(
    evaluator: "Evaluator", rows: Rows, step: Step, most: int
) -> tuple[int, pl.DataFrame, pl.DataFrame]:
    """How many rows the group takes, the first few, and the one with the worst reason."""
    node = step.node
    key = {index: at for index, at in step.key.items() if node.op != "rank" or index not in node.over}
    rows = rows.take(
        matching(rows.keys, {index: key[index] for index in node.inner - set(node.over)}).arg_true()
    )
    found = aggregates.terms(evaluator, rows, node, step.period)
    inside = filled(True, rows.height, pl.Boolean)
    for index, _ in node.by:
        labels = found.keys[index]
        is_spread = node.op == "spread" and index == node.value
        inside &= (
            (labels >= key[index]) & (labels - found.keys[aggregates.LENGTH] < key[index])
            if is_spread
            else labels == key[index]
        )
    taken = inside.fill_null(False) & (True if found.taken is None else found.taken)
    if node.op == "count":
        taken &= Column(found.values).series.fill_null(True)
    reasons = pl.Series(dtype=pl.Int8).clear(rows.height) if found.reasons is None else found.reasons
    doubted = rows.keys.with_columns(reasons.alias("#reason")).filter(
        inside.fill_null(True) & reasons.is_not_null()
    )
    by = sorted(rows.keys.columns)
    return int(taken.sum()), rows.keys.filter(taken).sort(by).head(most), _worst_first(doubted).head(1)


def _worst_first(doubted: pl.DataFrame) -> pl.DataFrame:
    return doubted.sort(-pl.col("#reason"), *sorted(doubted.drop("#reason").columns))


def _of_group(evaluator: "Evaluator", step: Step, most: int) -> Sources:
    node = step.node
    counts, firsts, doubted = zip(*evaluator.scan(node.inner, _group_rows, step, most), strict=True)
    keys = pl.concat(firsts).sort(sorted(node.inner)).head(most).iter_rows(named=True)
    worst = _worst_first(pl.concat(doubted)).drop("#reason").head(1).iter_rows(named=True)
    others = [
        Step(part, key, step.period)
        for key in worst
        for part in (*filter(None, [node.where]), *node.children)
    ]
    terms = [Step(node.args[0], key, step.period) for key in keys] if node.args else []
    return Sources(
        terms, sum(counts), others + [step.into(setting) for setting in node.args[1:] if not setting.indexes]
    )


def _of_series(evaluator: "Evaluator", step: Step, most: int) -> Sources:
    node, rows = step.node, evaluator.space(step.node.indexes)
    settings = [step.into(setting) for setting in node.args[1:]]
    position = _position(evaluator, Rows.one(step.key, evaluator.kinds), node.indexes)
    found, line = (
        series.derived(evaluator, node, step.period),
        series.timeline(evaluator, node.indexes, node.value, step.period),
    )
    is_window = node.op.startswith("rolling")
    if position is None or (first := found.first[position]) is None or (last := found.last[position]) is None:
        return Sources([], 0, settings)
    if is_window and (first < 0 or not line.follows[first + 1 : last + 1].all()):
        return Sources([], 0, settings)
    ends = [first, last] if node.op == "interpolate" or last - first >= most else range(first, last + 1)
    steps = [Step(node.args[0], rows.key(line.order[at]), step.period) for at in dict.fromkeys(ends)]
    margin = node.op.startswith("run")
    around = line.order[max(0, first - margin) : last + margin + 1]
    faults = evaluator.evaluate(node.args[0], rows.take(around), step.period).reasons()
    if faults is not None:
        settings.append(
            Step(node.args[0], rows.key(around[repeated(faults, len(around)).arg_max() or 0]), step.period)
        )
    return Sources(steps, last - first + 1, settings)


def inputs_behind(evaluator: "Evaluator", step: Step) -> Iterator[Step]:
    """The first few input cells that a value rests on."""
    pending, seen = [step], set[object]()
    for _ in range(200):
        if not pending:
            return
        at = pending.pop()
        if at.node.op not in ("column", "table"):
            pending += reversed(sources(evaluator, at, 2).steps)
        elif (name := (at.node.value, *sorted(at.key.items()))) not in seen:
            seen.add(name)
            yield at


def place_of(evaluator: "Evaluator", step: Step) -> Place | None:
    """The file and line of an input cell."""
    table = step.node.table
    return evaluator.inputs[table].place(step.key) if table in evaluator.inputs else None


def places_behind(evaluator: "Evaluator", step: Step) -> tuple[Place, ...]:
    places = (place_of(evaluator, cell) for cell in islice(inputs_behind(evaluator, step), 4))
    return tuple(dict.fromkeys(filter(None, places)))[:3]

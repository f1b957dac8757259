"""From one value back to the values that it came from, a row at a time.

Explanations and messages about faults both follow this trail. They ask the same evaluator as the run did.
"""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, TypeVar

from batas.columns.column import Column, NoValue, repeated
from batas.columns.exact import Exact
from batas.columns.rows import Key, Rows, matching
from batas.diagnostics import Place
from batas.engine import rule_values
from batas.engine.carrying import carrying
from batas.engine.evaluator import Evaluator
from batas.engine.rule_values import Latched
from batas.engine.versions import Governed
from batas.explaining.span_causes import SpansMet
from batas.language.tree import Node
from batas.language.units import Unit
from batas.language.wording import show_value
from batas.operations import operation_of
from batas.operations.context import Basis, Sources, Step
from batas.operations.printing import write

Answer = TypeVar("Answer")
_NO_VALUE = {0: "unknown", NoValue.MISSING: "not given", NoValue.FAILED: "not computable"}
_MOST_STEPS = 200


def _evaluate(evaluator: Evaluator, rows: Rows, node: Node, basis: Basis) -> Column:
    return evaluator.evaluate(node, rows, basis)


def _governed(evaluator: Evaluator, rows: Rows, node: Node, basis: Basis) -> list[Governed]:
    return evaluator.versions.governed(evaluator, node, rows, basis)


def _has_row(evaluator: Evaluator, rows: Rows, node: Node, basis: Basis) -> bool:
    positions = rows.locate(evaluator.rows_of(node.indexes, basis)) if node.indexes else None
    return positions is None or not positions.has_nulls()


class Tracer:
    """Operations know it as their `Trail`."""

    def __init__(self, evaluator: Evaluator) -> None:
        self.context = evaluator

    def in_row(self, step: Step, task: Callable[..., Answer], *args: Any) -> Answer:
        return self.context.at_key(step.key, [(step.node, step.basis)], task, *args)

    def value(self, step: Step) -> Column:
        return self.in_row(step, _evaluate, step.node, step.basis)

    def unit(self, step: Step) -> Unit:
        return step.node.shown_unit(self.context.versions.programs[step.basis.period].units)

    def shown(self, step: Step) -> str:
        column = self.value(step)
        return show_value(column.first(), step.node.type, self.unit(step), _NO_VALUE[column.worst_fault])

    def message(self, step: Step) -> str:
        parts = step.node.args if step.node.op == "message" else [step.node]
        return " ".join("".join(self.shown(step.into(part)) for part in parts).split())

    def written(self, node: Node) -> str:
        return write(node)

    def describe(self, key: Key) -> str:
        return self.context.describe(key)

    def sources(self, step: Step, most: int = 3) -> Sources:
        return operation_of(step.node).sources(self, step, most)

    def version(self, step: Step) -> Governed | None:
        """What governs a rule in the step's row; None if that has no date."""
        return next(iter(self.in_row(step, _governed, step.node, step.basis)), None)

    def has_row(self, step: Step) -> bool:
        """Whether a rule has a row for this key, or a value without one."""
        found = self.version(step)
        if rule_values.is_inline(self.context.versions.first_rule(step.node)):
            return True
        if found and rule_values.versions_with_any_key(self.context, step.node, [found]):
            return True
        return self.in_row(step, _has_row, step.node, step.basis)

    def rule_sources(self, step: Step) -> Sources:
        if not self.has_row(step):
            return Sources([])
        if not (found := self.version(step)):
            dating = self.context.versions.dating_of_rule(step.node)
            return Sources([Step(dating.formula, step.key, dating.basis)] if dating else [])
        key, opens = self.decider(step) if found.rule and found.rule.latches else (step.key, False)
        if key != step.key and not (found := self.version(Step(step.node, key, step.basis))):
            return Sources([])
        if not found.rule:
            return Sources([Step(step.node, key, step.basis)] if key != step.key else [])
        formula = found.rule.opening if opens else found.rule.formula
        return Sources([Step(formula, key, found.basis)] if formula else [])

    def carried_sources(self, step: Step) -> Sources:
        every, (operand, *span) = self.context.once(carrying, step.node, step.basis), step.node.args
        others = [step.into(each) for each in span]
        at = matching(every.rows.keys, step.key).arg_true()
        if len(at) and every.opens[at[0]]:
            found = self.version(step.into(operand))
            if not found or not found.rule:
                return Sources([step.into(operand)])
            steps = [Step(found.rule.opening, step.key, found.basis)] if found.rule.opening else []
            return Sources(steps, 1, [], "This is the first row, so it takes the opening value.")
        if not len(at) or (earlier := every.earlier.series[at[0]]) is None:
            return Sources([], 0, others, "The data do not reach that far.")
        return Sources([Step(operand, every.rows.key(earlier), step.basis)], 1, others, is_carried=True)

    def _latched(self, step: Step) -> tuple[Latched, int | None]:
        whole = self.context.once(rule_values.with_deciders, step.node, step.basis)
        positions = Rows.one(step.key, self.context.kinds).locate(whole.rows)
        return whole, None if positions is None else positions[0]

    def decider(self, step: Step) -> tuple[Key, bool]:
        """The row that last set a rule which can stay unchanged, and whether it did so by its opening."""
        whole, at = self._latched(step)
        if at is None:
            return step.key, False
        return whole.rows.key(whole.deciders[at]), whole.opens[at]

    def last_change(self, step: Step) -> Key | None:
        """The row since which a rule that can stay unchanged has had its present value."""
        whole, at = self._latched(step)
        if at is None:
            return None
        time = rule_values.time_index(self.context.versions, step.node)
        line = self.context.timeline(step.node.indexes, time, step.basis)
        values = whole.column.gather(line.order).values
        order = repeated(values.order() if isinstance(values, Exact) else values, len(line.order))
        first = line.last_where(order.ne_missing(order.shift()) | ~line.follows)[line.restore[at]]
        return whole.rows.key(line.order[first])

    def inputs_behind(self, step: Step) -> Iterator[Step]:
        pending, seen = [step], set[object]()
        for _ in range(_MOST_STEPS):
            if not pending:
                return
            if not (at := pending.pop()).node.table:
                pending += reversed(self.sources(at, 2).steps)
            elif (name := (at.node.value, *sorted(at.key.items()))) not in seen:
                seen.add(name)
                yield at

    def place_of(self, step: Step) -> Place | None:
        """The file and line of an input cell."""
        if spans := SpansMet.by(self.context, step):
            return spans.place
        source = self.context.inputs.get(step.node.table)
        return source.place(step.key) if source else None

    def places_behind(self, step: Step) -> tuple[Place, ...]:
        places = map(self.place_of, islice(self.inputs_behind(step), 4))
        return tuple(dict.fromkeys(filter(None, places)))[:3]

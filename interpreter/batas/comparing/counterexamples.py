"""Looking for inputs on which two formulas differ. The evaluator itself gives both results."""

import random
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from batas.columns.column import Column, NoValue
from batas.columns.rows import Rows
from batas.comparing.pairs import Pair
from batas.engine.plain import PlainEvaluator
from batas.engine.settings import Settings
from batas.engine.versions import Versions
from batas.language.times import DAY, day_count
from batas.language.tree import Node
from batas.language.types import MOMENTS, Kind
from batas.language.units import Unit
from batas.language.wording import show_value
from batas.operations import operation_of
from batas.operations.context import Basis
from batas.operations.printing import write
from batas.rulebook.changes import fingerprint
from batas.rulebook.history import History, Period
from batas.rulebook.model import Check
from batas.rulebook.shapes import Field

MOST_TRIALS = 400
MOST_STEPS = 15_000
_PLAIN = (100, 10, 3, 1, 7, 1000, 25_000, 1_000_000)
_AWKWARD = ("0", "-1", "-100", "0.5", "2.5", "-2.5", "0.125", "1234.56789", "0.00049")
_NAMES = ("column", "table", "index", "reading", "rule", "today", "gaps_allowed")
_NO_VALUE = {NoValue.UNKNOWN: "unknown", NoValue.MISSING: "missing", NoValue.FAILED: "refused"}

# A period, and the history that has it.
Side = tuple[History, Period]


@dataclass(frozen=True)
class Counterexample:
    given: Mapping[str, str]
    old: str
    new: str


class _Trial(PlainEvaluator):
    """Takes the values of inputs from `supply`, which gives None for anything else."""

    def __init__(self, side: Side, supply: Callable[[Node], Column | None]) -> None:
        super().__init__(Versions(side[0], as_of=side[1].start), Settings(side[1].start, side[1].start), {})
        self._supply, self.steps = supply, 0

    def evaluate(self, node: Node, rows: Rows, basis: Basis) -> Column:
        self.steps += 1
        supplied = self._supply(node)
        return super().evaluate(node, rows, basis) if supplied is None else supplied

    def outcome(self, node: Node) -> Any:
        """Its value, or the `NoValue` that stands for it."""
        column = self.value(node)
        value = column.first()
        return NoValue(column.worst_fault or NoValue.UNKNOWN) if value is None else value


def constant_value(side: Side, node: Node) -> Any:
    """None if it depends on the row, the run or the data."""
    varying = (each for each in side[1].program.reached((node,)) if each.op != "rule")
    if any(each.op in (*_NAMES, "length") or operation_of(each).looks_across for each in varying):
        return None
    value = _Trial(side, lambda _: None).outcome(node)
    return None if isinstance(value, NoValue) else value


def counterexample(pair: Pair, before: Side, after: Side, unit: Unit) -> Counterexample | None:
    search = _Search(pair, before, after)
    if not search.has_free_inputs():
        return None
    steps = 0
    for trial in range(MOST_TRIALS):
        given: dict[Hashable, Any] = {}
        outcomes = []
        for side, node in ((before, pair.old), (after, pair.new)):
            evaluator = _Trial(side, search.supplier(given, trial))
            outcome = evaluator.outcome(node)
            # A check passes where its condition is unknown.
            outcomes.append(True if outcome is NoValue.UNKNOWN and isinstance(pair.owner, Check) else outcome)
            steps += evaluator.steps
        if outcomes[0] != outcomes[1] or isinstance(outcomes[0], NoValue) != isinstance(outcomes[1], NoValue):
            old, new = (_shown(outcome, pair.new, unit) for outcome in outcomes)
            nodes = [(search.inputs[key], value) for key, value in given.items()]
            return Counterexample(
                {_name(node): _shown(value, node, search.unit(node)) for node, value in nodes}, old, new
            )
        if steps > MOST_STEPS:
            break
    return None


def _name(node: Node) -> str:
    if node.op == "table":
        return f"given({node.value})"
    return write(node, lambda part: ".".join(part.value) if part.op == "column" else None)


def _shown(value: Any, node: Node, unit: Unit) -> str:
    if node.op == "table":
        return str(value is True).lower()
    return _NO_VALUE[value] if isinstance(value, NoValue) else show_value(value, node.type, unit)


class _Search:
    def __init__(self, pair: Pair, before: Side, after: Side) -> None:
        self.pair, self.after, self.random = pair, after, random.Random(0)
        self._sides = [
            {fingerprint(node): node for node in self._leaves(root, set())} for root in (pair.old, pair.new)
        ]
        self.inputs = self._sides[0] | self._sides[1]
        self._constants = [
            node
            for side, root in ((before, pair.old), (after, pair.new))
            for node in side[1].program.reached((root,))
            if node.op == "literal"
        ]

    def _leaves(self, node: Node, seen: set[str]) -> Iterator[Node]:
        """Rules are followed down to their inputs, so that an example cannot contradict them."""
        if node.op == "rule" and (self.pair.has_one_formula(node.value) or node.type.kind is Kind.LIST):
            if node.value not in seen:
                seen.add(node.value)
                yield from self._leaves(self.pair.rule(node.value).formula, seen)
        elif node.op in _NAMES or operation_of(node).looks_across:
            yield node
        else:
            for child in node.children:
                yield from self._leaves(child, seen)

    def has_free_inputs(self) -> bool:
        """Where each side has a figure from other rows that the other lacks, the two may be tied together.

        So it is with `sum(a + b)` and `sum(a) + sum(b)`: values picked for them would show nothing.
        """
        old, new = ({key for key, node in side.items() if self._is_derived(node)} for side in self._sides)
        return old <= new or new <= old

    def _is_derived(self, node: Node) -> bool:
        return operation_of(node).looks_across or (
            node.op == "rule" and not self.pair.rule(node.value).is_parameter
        )

    def unit(self, node: Node) -> Unit:
        return node.shown_unit(self.pair.after.units)

    def supplier(self, given: dict[Hashable, Any], trial: int) -> Callable[[Node], Column | None]:
        def supply(node: Node) -> Column | None:
            if (key := fingerprint(node)) not in self.inputs:
                return None
            if key not in given:
                given[key] = self._picked(self.inputs[key], trial, given)
            value, kind = given[key], Kind.BOOLEAN if node.op == "table" else node.type.kind
            if isinstance(value, NoValue):
                return Column.constant(None, kind, None if value is NoValue.UNKNOWN else value)
            return Column.constant(value, kind)

        return supply

    def _picked(self, node: Node, trial: int, given: Mapping[Hashable, Any]) -> Any:
        """Round figures first, then those at the edges, and absent ones last."""
        if node.op == "table":
            return self.random.choice([True, NoValue.UNKNOWN])
        if node.op == "rule" and (fixed := constant_value(self.after, node)) is not None:
            return fixed
        field = self._field(node)
        if trial > MOST_TRIALS // 2 and self.random.random() < 0.3:
            if field and field.optional and not field.default:
                return NoValue.MISSING
            if node.op in ("previous", "next", "rolling_sum", "rolling_average", "unchanged"):
                return NoValue.UNKNOWN
        options = self._ordinary(node)
        if trial >= 10 and node.type.kind is not Kind.BOOLEAN and not node.type.choices:
            others = [
                value
                for key, value in given.items()
                if self.inputs[key].type == node.type and not isinstance(value, NoValue)
            ]
            options += [*self._edges(node), *others * 4]
        if node.type.kind is Kind.NUMBER:
            lowest, highest = (field.minimum, field.maximum) if field else (None, None)
            options = [each if lowest is None else max(each, lowest) for each in options]
            options = [each if highest is None else min(each, highest) for each in options]
            if node.op == "index" or (field and field.kind is Kind.WHOLE) or self._is_derived(node):
                # A count or a rank cannot be just any number.
                options = [
                    each for each in options if each > 0 and (each / self.unit(node).factor).denominator == 1
                ] or options
        return self.random.choice(options)

    def _field(self, node: Node) -> Field | None:
        if node.op != "column":
            return None
        tables = {**self.pair.before.tables, **self.pair.after.tables}
        return next(field for field in tables[node.value[0]].columns if field.name == node.value[1])

    def _ordinary(self, node: Node) -> list[Any]:
        kind, start = node.type.kind, self.after[1].start
        if kind is Kind.NUMBER:
            return [count * self.unit(node).factor for count in _PLAIN]
        if kind is Kind.BOOLEAN:
            return [True, False]
        if kind is Kind.TEXT:
            return list(node.type.choices or ("A", "B"))
        if kind is Kind.MONTH:
            return [start.year * 12 + start.month + later for later in range(12)]
        days = [day_count(start) + later for later in (*range(1, 9), 15, 31, 45, 100)]
        return (
            [day * DAY + hour * DAY // 24 for day in days for hour in (0, 9, 18)] if kind in MOMENTS else days
        )

    def _edges(self, node: Node) -> list[Any]:
        like = [
            each.value
            for each in self._constants
            if (each.type.kind, each.type.dimension) == (node.type.kind, node.type.dimension)
        ]
        if node.type.kind is Kind.TEXT:
            return like
        step = self.unit(node).factor if node.type.kind is Kind.NUMBER else 1
        edges = [value + side * step for value in dict.fromkeys(like) for side in (0, 0, 1, -1)]
        return edges + [Fraction(each) * step for each in _AWKWARD if node.type.kind is Kind.NUMBER]

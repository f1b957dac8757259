"""The values of parameters, and of formulas of them, with no data and no columns.

It reads each operation's symbolic form, so it has no arithmetic of its own.
"""

import math
import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import product
from typing import Any

from batas.columns.column import NoValue
from batas.columns.integers import MOST_BITS
from batas.language.source import Text
from batas.language.times import read_moment
from batas.language.tree import Node
from batas.language.types import TEMPORAL, Kind
from batas.operations import operation_of
from batas.operations.algebra import Symbolic, Term
from batas.operations.powers import exact_power
from batas.operations.real_numbers import Cell, is_real, steps_in
from batas.operations.rounding import Rounding
from batas.rulebook.loading.members import formula_of
from batas.rulebook.model import Program, Rule

_MOST_READINGS = 256


class NotConstant(Exception):
    """Only a run can tell the value of this node."""

    def __init__(self, node: Node) -> None:
        super().__init__(node)
        self.node = node


def _lifted(apply: Callable[..., Any]) -> Any:
    return lambda *terms: _Known(apply(*(each.value if isinstance(each, _Known) else each for each in terms)))


@dataclass(eq=False)
class _Known:
    """A `Term` that is one value."""

    value: Any

    __add__, __sub__, __mul__ = map(_lifted, (operator.add, operator.sub, operator.mul))
    __neg__, __invert__ = _lifted(operator.neg), _lifted(operator.not_)
    __and__, __or__ = _lifted(operator.and_), _lifted(operator.or_)
    __lt__, __le__, __gt__, __ge__ = map(_lifted, (operator.lt, operator.le, operator.gt, operator.ge))
    __eq__, __ne__ = _lifted(operator.eq), _lifted(operator.ne)
    __radd__, __rmul__, __rsub__ = __add__, __mul__, _lifted(lambda second, first: first - second)
    # The operation itself marks a zero divisor as a failure.
    __truediv__ = _lifted(lambda top, bottom: Fraction(top) / bottom if bottom else top)


@dataclass(frozen=True)
class Constants:
    """An `Algebra` for one member of each index in `key`, and one choice of each reading."""

    program: Program
    key: Mapping[str, Any] = field(default_factory=dict)
    readings: Mapping[str, str] = field(default_factory=dict)
    _values: dict[object, Symbolic] = field(default_factory=dict)

    def of(self, node: Node) -> Any:
        """A Fraction, bool, str or count of time; None if it has no value. Raises `NotConstant`."""
        found = self.value(node)
        return found.term.value if found.is_known.value else None

    def value(self, node: Node) -> Symbolic:
        name = (node, *sorted(self.key.items()))
        if name not in self._values:
            self._values[name] = found = self._worked_out(node)
            number = found.term.value
            if (
                isinstance(number, Fraction)
                and sum(map(int.bit_length, number.as_integer_ratio())) > MOST_BITS
            ):
                raise NotConstant(node)
        return self._values[name]

    def _worked_out(self, node: Node) -> Symbolic:
        operation = operation_of(node)
        if node.op == "if" and (holds := self.of(node.args[0])) is not None:
            return self.value(node.args[1 if holds else 2])
        if isinstance(operation, Rounding) and is_real(node.args[0]):
            count, step = steps_in(node, self._cells)(0), self.of(node.args[1])
            if isinstance(count, NoValue):
                return self._outcome(count)
            return self._outcome(count * step if step > 0 else NoValue.FAILED)
        return operation.symbolic(self, node)

    def _cells(self, node: Node) -> Callable[[int], Cell]:
        def cell(row: int) -> Cell:
            if (found := self.of(node)) is None:
                return max(reason for reason in NoValue if self.value(node).lacks(reason).value)
            return found if isinstance(found, bool) else (found.numerator, found.denominator)

        return cell

    def _outcome(self, found: Fraction | NoValue) -> Symbolic:
        return self.blank(Kind.NUMBER, found) if isinstance(found, NoValue) else self.derived(_Known(found))

    def items(self, node: Node) -> Sequence[Node] | None:
        return self.items(self._formula(node)) if node.op == "rule" else node.args

    def _formula(self, node: Node) -> Node:
        if not (rule := self.program.rules[node.value]).is_parameter:
            raise NotConstant(node)
        return rule.formula

    def formula_of(self, node: Node) -> Node | None:
        return self._formula(node)

    def named(self, node: Node) -> Symbolic:
        return self.value(self._formula(node))

    def free(self, node: Node, worst: NoValue | None = None) -> Symbolic:
        known = self.key if node.op == "index" else self.readings if node.op == "reading" else {}
        if node.value not in known:
            raise NotConstant(node)
        return self.derived(self.constant(known[node.value]))

    def arbitrary(self, node: Node, as_written: Sequence[Node] = ()) -> Symbolic:
        if node.op == "refuse":
            return self.blank(node.type.kind, NoValue.FAILED)
        if node.op == "at":
            keys = {index: self.of(key) for index, key in node.by}
            if None not in keys.values():
                return replace(self, key={**self.key, **keys}).value(node.args[0])
        if node.op == "^":
            base, exponent = map(self.value, node.args)
            if not (lacking := self.derived(base.term, base, exponent)).is_known.value:
                return lacking
            return self._outcome(exact_power(base.term.value, exponent.term.value))
        raise NotConstant(node)

    def constant(self, value: Fraction | int | bool | str) -> Term:
        return _Known(value if isinstance(value, bool | str) else Fraction(value))

    def derived(self, term: Term, *operands: Symbolic) -> Symbolic:
        reasons = (any(each.lacks(reason).value for each in operands) for reason in NoValue)
        return Symbolic(term, tuple(map(_Known, reasons)))

    def blank(self, kind: Kind, reason: NoValue) -> Symbolic:
        term = self.constant("" if kind is Kind.TEXT else False if kind is Kind.BOOLEAN else 0)
        return Symbolic(term, tuple(_Known(level <= reason) for level in NoValue))

    def pick(self, condition: Term, chosen: Term, other: Term) -> Term:
        return chosen if condition.value else other

    def choose(self, condition: Term, chosen: Symbolic, other: Symbolic) -> Symbolic:
        return chosen if condition.value else other

    def floor(self, number: Term) -> Term:
        return self.constant(math.floor(number.value))


@dataclass(frozen=True)
class StatedValue:
    """What a parameter's file gives for one member of each of its indexes."""

    rule: Rule
    members: tuple[Text, ...]
    text: Any

    @property
    def name(self) -> str:
        return self.rule.name + f"[{', '.join(self.members)}]" * bool(self.members)

    @property
    def formula(self) -> Node:
        """What gives it, for its `key`."""
        table = self.rule.formula
        if self.rule.type.kind is not Kind.BRACKETS:
            return table
        rows = zip(table.value, table.args, strict=True)
        return next(value for row, value in rows if row.written.split() == self.members[0].split())

    def key(self, program: Program) -> dict[str, Any]:
        key = {}
        for index, member in zip(self.rule.indexes, self.members, strict=False):
            kind = program.indexes[index].type.kind
            try:
                key[index] = (
                    str(member)
                    if kind is Kind.TEXT
                    else read_moment(member)[1]
                    if kind in TEMPORAL
                    else int(member)
                )
            except ValueError:
                # A member that is written as a formula leaves the value to the run.
                continue
        return key


def stated_values(rule: Rule) -> Iterator[StatedValue]:
    def below(value: Any, members: tuple[Text, ...]) -> Iterator[StatedValue]:
        if not isinstance(value, dict):
            yield StatedValue(rule, members, value)
            return
        for member, inner in value.items():
            yield from below(inner, (*members, member))

    rows = {bound: formula_of(row) for bound, row in rule.entry.get("brackets", {}).items()}
    return below(rows or rule.entry.get("value"), ())


def every_reading(program: Program, key: Mapping[str, Any], *nodes: Node) -> Iterator[Constants]:
    """One for each way of reading the unclear texts that the nodes rest on."""
    used = {node.value: node for node in program.reached(nodes) if node.op == "reading"}
    choices = [program.readings[name].choices for name in used]
    if math.prod(map(len, choices)) > _MOST_READINGS:
        raise NotConstant(nodes[0])
    for chosen in product(*choices):
        yield Constants(program, key, dict(zip(used, chosen, strict=True)))


def possible_values(program: Program, node: Node) -> list[Any]:
    """Each value of a formula of parameters, across their members; none if it rests on anything else."""
    reached = list(program.reached((node,)))
    rules = [program.rules[each.value] for each in reached if each.op == "rule"]
    if any(each.table for each in reached) or not all(rule.is_parameter for rule in rules):
        return []
    keys: list[dict[str, Any]] = [{}]
    if node.indexes:
        tables = [rule for rule in rules if set(rule.indexes) >= node.indexes]
        keys = [stated.key(program) for rule in tables[:1] for stated in stated_values(rule)]
    try:
        found = [each.of(node) for key in keys for each in every_reading(program, key, node)]
    except NotConstant:
        return []
    return [value for value in found if value is not None]

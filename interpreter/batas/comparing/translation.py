"""Formulas as z3 terms, for one row. Each operation gives its own form, in terms of this algebra."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import z3

from batas.columns.column import NoValue
from batas.language.tree import Node
from batas.language.types import Kind
from batas.operations import operation_of
from batas.operations.algebra import Symbolic, Term
from batas.rulebook.changes import fingerprint, outline


@dataclass(frozen=True)
class Variable:
    node: Node
    value: Symbolic


class Translation:
    """An `Algebra`. Put `facts` beside any condition on its values to make a `Question`.

    A variable can take every outcome that a run can give it, and more. So what cannot hold here never
    happens, but what can hold here has yet to be tried on the evaluator.

    `formula_of` gives the formula that may stand for a rule, if any. `always_equal` says whether an operand
    of an operation is known to equal another in every row.
    """

    def __init__(
        self,
        formula_of: Callable[[Node], Node | None],
        always_equal: Callable[[Node, Node, Node], bool] = lambda *_: False,
    ) -> None:
        self._formula_of, self._always_equal, self._context = formula_of, always_equal, z3.Context()
        self._true, self._false = (z3.BoolVal(truth, self._context) for truth in (True, False))
        self.variables: dict[Hashable, Variable] = {}
        self.facts: list[Term] = []
        # The number that stands for a text is its position here.
        self.words: list[str] = []
        self._values: dict[Hashable, Symbolic] = {}
        self._as_written: set[tuple[str, Node]] = set()

    def value(self, node: Node) -> Symbolic:
        if (key := fingerprint(node)) not in self._values:
            self._values[key] = operation_of(node).symbolic(self, node)
        return self._values[key]

    def items(self, node: Node) -> Sequence[Node] | None:
        if node.op != "rule":
            return node.args
        formula = self._formula_of(node)
        return None if formula is None else self.items(formula)

    def formula_of(self, node: Node) -> Node | None:
        return self._formula_of(node)

    def named(self, node: Node) -> Symbolic:
        formula = self._formula_of(node)
        return self._variable(node, NoValue.FAILED) if formula is None else self.value(formula)

    def free(self, node: Node, worst: NoValue | None = None) -> Symbolic:
        found = self._variable(node, worst)
        if node.type.choices:
            self.facts.append(self.is_among(found.term, node.type.choices))
        return found

    def arbitrary(self, node: Node, as_written: Sequence[Node] = ()) -> Symbolic:
        self._as_written.update((node.op, operand) for operand in as_written)
        twins = (each.value for each in self.variables.values() if self._match(node, each.node))
        return next(twins, None) or self._variable(node, NoValue.FAILED)

    def _match(self, node: Node, other: Node) -> bool:
        if outline(node) != outline(other) or len(node.children) != len(other.children):
            return False
        return all(
            (one.indexes, one.type.kind, one.type.dimension)
            == (two.indexes, two.type.kind, two.type.dimension)
            and (
                (one.op, fingerprint(one)) == (two.op, fingerprint(two))
                or (
                    self._as_written.isdisjoint([(node.op, one), (node.op, two)])
                    and self._always_equal(node, one, two)
                )
            )
            for one, two in zip(node.children, other.children, strict=True)
        )

    def _variable(self, node: Node, worst: NoValue | None) -> Symbolic:
        name = f"x{len(self.variables)}"
        term = (z3.Bool if node.type.kind is Kind.BOOLEAN else z3.Real)(name, self._context)
        reasons, reason = [], self._true
        for level in NoValue:
            possible = worst is not None and level <= worst
            reason = reason & z3.Bool(f"{name} {level.name}", self._context) if possible else self._false
            reasons.append(reason)
        found = Symbolic(term, tuple(reasons))
        self.variables[fingerprint(node)] = Variable(node, found)
        return found

    def constant(self, value: Fraction | int | bool | str) -> Term:
        if isinstance(value, bool):
            return self._true if value else self._false
        if isinstance(value, str):
            self.words += [value] if value not in self.words else []
            value = self.words.index(value)
        return z3.RealVal(str(value), self._context)

    def derived(self, term: Term, *operands: Symbolic) -> Symbolic:
        return Symbolic(
            term, tuple(self.any_of([each.lacks(level) for each in operands]) for level in NoValue)
        )

    def blank(self, kind: Kind, reason: NoValue) -> Symbolic:
        term = self.constant(False if kind is Kind.BOOLEAN else 0)
        return Symbolic(term, tuple(self.constant(level <= reason) for level in NoValue))

    def pick(self, condition: Term, chosen: Term, other: Term) -> Term:
        return chosen if chosen.eq(other) else z3.If(condition, chosen, other)

    def choose(self, condition: Term, chosen: Symbolic, other: Symbolic) -> Symbolic:
        reasons = (self.pick(condition, chosen.lacks(level), other.lacks(level)) for level in NoValue)
        return Symbolic(self.pick(condition, chosen.term, other.term), tuple(reasons))

    def floor(self, number: Term) -> Term:
        return z3.ToReal(z3.ToInt(number))

    def is_among(self, term: Term, values: Sequence[Any]) -> Term:
        return self.any_of([term == self.constant(value) for value in values])

    def differ(self, one: Symbolic, other: Symbolic) -> Term:
        """In their values, or in why they have none."""
        reasons = (one.lacks(level) != other.lacks(level) for level in NoValue)
        return self.any_of([*reasons, one.is_known & (one.term != other.term)])

    def passed(self, condition: Symbolic) -> Symbolic:
        """As a check reads it: an unknown condition passes."""
        is_unknown = condition.lacks() & ~condition.lacks(NoValue.MISSING)
        return self.choose(is_unknown, self.derived(self._true), condition)

    def all_of(self, truths: list[Term]) -> Term:
        return z3.And(self._true, *truths)

    def any_of(self, truths: list[Term]) -> Term:
        some = [truth for truth in truths if truth is not self._false]
        return z3.Or(some) if len(some) > 1 else some[0] if some else self._false

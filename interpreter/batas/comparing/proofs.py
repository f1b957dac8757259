"""Proving that two formulas agree for every input, including where they have no value and why.

Each operation here mirrors the evaluator's. One that is not modelled stands for an arbitrary value.
"""

import operator
from collections.abc import Hashable
from dataclasses import dataclass
from functools import reduce
from typing import Any

import sympy

from batas.columns.column import NoValue
from batas.comparing.cases import Budget, Case, TooMuchWorkError, combined
from batas.comparing.pairs import Pair
from batas.language.tree import Node
from batas.language.types import TEMPORAL, Kind
from batas.operations import operation_of
from batas.operations.rounding import Rounding
from batas.rulebook.changes import fingerprint, outline

MOST_INPUTS = 30
MOST_STEPS = 300_000
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_SIGNS = {"=": (0,), "<>": (-1, 1), "<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1)}
_ALWAYS_KNOWN = ("index", "reading", "today", "gaps_allowed", "length")


@dataclass(frozen=True)
class Value:
    """`held` counts only if none of `reasons` applies. Each is a `NoValue`, or an input that may have one."""

    held: Any
    reasons: frozenset[Any] = frozenset()


_FAILED = Value(None, frozenset([NoValue.FAILED]))


def proved_same(pair: Pair) -> bool:
    """False says nothing. The names that the formulas use have the same values on both sides."""
    try:
        return any(_Proof(pair, deep).agree(pair.old, pair.new, inside=False) for deep in (False, True))
    except (TooMuchWorkError, RecursionError):
        return False


class _Proof:
    def __init__(self, pair: Pair, deep: bool) -> None:
        self.pair, self.deep, self.budget, self.steps = pair, deep, Budget(), 0
        self._symbols: dict[Hashable, Any] = {}
        self._gatherings: list[tuple[Node, Any]] = []

    def agree(self, old: Node, new: Node, inside: bool) -> bool:
        if fingerprint(old) == fingerprint(new):
            return True
        return old.type.kind is new.type.kind and self.budget.always(
            lambda case: _Walk(self, case, inside).agree(old, new)
        )

    def is_written_out(self, name: str, inside: bool) -> bool:
        """A rule keeps its own rows and dates, so it is its formula only where those are its user's."""
        pair, rule = self.pair, self.pair.rule(name)
        if not pair.has_one_formula(name) or pair.is_replaceable(name):
            return False
        if rule.is_parameter:
            return True
        alike = set(rule.indexes) == set(pair.owner.indexes) and not (
            inside or rule.dated or pair.owner.dated
        )
        return alike and (self.deep or not pair.is_on_both_sides(name))

    def symbol(self, key: Hashable) -> Any:
        if key not in self._symbols:
            if len(self._symbols) >= MOST_INPUTS:
                raise TooMuchWorkError
            self._symbols[key] = sympy.Symbol(f"x{len(self._symbols):02}")
        return self._symbols[key]

    def input(self, node: Node) -> Any:
        """Two like operations share a symbol if their operands agree in every row."""
        key = fingerprint(node)
        if key not in self._symbols and node.children and node.op not in ("at", "rule"):
            twin = next((symbol for other, symbol in self._gatherings if self._are_twins(node, other)), None)
            self._symbols[key] = self.symbol(key) if twin is None else twin
            self._gatherings.append((node, self._symbols[key]))
        return self.symbol(key)

    def _are_twins(self, one: Node, other: Node) -> bool:
        return (
            outline(one) == outline(other)
            and len(one.children) == len(other.children)
            and all(
                (left.indexes, left.type.dimension) == (right.indexes, right.type.dimension)
                and self.agree(left, right, inside=True)
                for left, right in zip(one.children, other.children, strict=True)
            )
            and [fingerprint(key) for _, key in one.by] == [fingerprint(key) for _, key in other.by]
        )


class _Walk:
    """The formulas' values in one case."""

    def __init__(self, proof: _Proof, case: Case, inside: bool) -> None:
        self.proof, self.case, self.inside = proof, case, inside

    def agree(self, old: Node, new: Node) -> bool:
        one, other = self.value(old), self.value(new)
        if one == other:
            return True
        if self.reaches(one) or self.reaches(other):
            return one.reasons == other.reasons or all(
                self.reaches(one, reason) == self.reaches(other, reason) for reason in NoValue
            )
        if new.type.kind in (Kind.BOOLEAN, Kind.TEXT):
            return self._equal(new.type.kind, one.held, other.held)
        return self.case.is_zero(combined(operator.sub, one.held, other.held))

    def reaches(self, value: Value, least: NoValue = NoValue.UNKNOWN) -> bool:
        """Whether it has no value, for this reason or a worse one."""
        if any(isinstance(reason, NoValue) and reason >= least for reason in value.reasons):
            return True
        inputs = sorted((reason for reason in value.reasons if not isinstance(reason, NoValue)), key=str)
        return any(
            all(self.case.ask((each, reason.name), (False, True)) for reason in NoValue if reason <= least)
            for each in inputs
        )

    def value(self, node: Node) -> Value:
        self.proof.steps += 1
        if self.proof.steps > MOST_STEPS:
            raise TooMuchWorkError
        match node.op:
            case "literal":
                return Value(node.value if isinstance(node.value, bool | str) else sympy.Rational(node.value))
            case "unknown":
                return Value(None, frozenset([NoValue.UNKNOWN]))
            case "refuse":
                return _FAILED
            case "formula":
                return self.value(node.args[0])
            case "rule" if node.type.kind is not Kind.LIST and self.proof.is_written_out(
                node.value, self.inside
            ):
                return self.value(self.proof.pair.rule(node.value).formula)
            case "if" | "otherwise" | "given" | "and" | "or" | "in":
                return self._logical(node)
        if self._is_modelled(node):
            return self._strict(node.op, node.args[0].type.kind, [self.value(arg) for arg in node.args])
        return self._input(node)

    def _input(self, node: Node) -> Value:
        if node.type.kind is Kind.LIST:
            raise TooMuchWorkError
        symbol = self.proof.input(node)
        if node.op in ("reading", "index") and node.type.choices:
            return Value(str(self.case.ask((symbol, "word"), node.type.choices)))
        return Value(symbol, frozenset() if node.op in _ALWAYS_KNOWN else frozenset([symbol]))

    def _is_modelled(self, node: Node) -> bool:
        if operation_of(node).looks_across:
            return False
        kinds = {arg.type.kind for arg in node.args}
        if node.op in (*_SIGNS, "min", "max"):
            return len(kinds) == 1 and (node.op in ("=", "<>") or kinds <= {Kind.NUMBER, *TEMPORAL})
        on_numbers = node.op in (*_ARITHMETIC, *Rounding.words, "minus", "abs", "sign") and kinds == {
            Kind.NUMBER
        }
        return on_numbers or node.op == "not"

    def _logical(self, node: Node) -> Value:
        first = self.value(node.args[0])
        if node.op == "if":
            if self.reaches(first):
                return Value(None, first.reasons)
            return self.value(node.args[1 if self._truth(first.held) else 2])
        if node.op in ("and", "or"):
            return self._connected(node.op == "or", first, self.value(node.args[1]))
        if node.op == "in":
            if not node.args[1].args:
                return self._input(node)
            tests = [
                self._strict("=", node.args[0].type.kind, [first, self.value(item)])
                for item in node.args[1].args
            ]
            return reduce(lambda left, right: self._connected(True, left, right), tests)
        if not self.reaches(first):
            return Value(True) if node.op == "given" else Value(first.held)
        if self.reaches(first, NoValue.FAILED):
            return _FAILED
        return Value(False) if node.op == "given" else self.value(node.args[1])

    def _connected(self, settling: bool, left: Value, right: Value) -> Value:
        if any(not self.reaches(side) and self._truth(side.held) == settling for side in (left, right)):
            return Value(settling)
        return Value(not settling, left.reasons | right.reasons)

    def _truth(self, held: Any) -> bool:
        return held if isinstance(held, bool) else self.case.ask((held, "truth"), (True, False))

    def _equal(self, kind: Kind, left: Any, right: Any) -> bool:
        if kind is Kind.BOOLEAN:
            return self._truth(left) == self._truth(right)
        if isinstance(left, str) and isinstance(right, str):
            return left == right
        # Text is known only by whether it equals other text.
        return left is right or self.case.ask(frozenset([repr(left), repr(right)]), (True, False))

    def _strict(self, op: str, kind: Kind, operands: list[Value]) -> Value:
        """An operation that has no value if any operand has none."""
        blank = Value(None, frozenset().union(*(operand.reasons for operand in operands)))
        held = [operand.held for operand in operands]
        # These fail even where the other operand has no value.
        if op in ("/", *Rounding.words) and not self.reaches(operands[1]):
            sign = self.case.sign(held[1])
            if sign == 0 or (sign < 0 and op != "/"):
                return _FAILED
        if self.reaches(blank):
            return blank
        return Value(self._result(op, kind, held))

    def _result(self, op: str, kind: Kind, held: list[Any]) -> Any:
        first = held[0]
        if op in _ARITHMETIC:
            return combined(_ARITHMETIC[op], *held)
        if op in Rounding.words:
            count = self.proof.symbol((op, combined(operator.truediv, *held)))
            return combined(operator.mul, count, held[1])
        if op in _SIGNS and kind in (Kind.BOOLEAN, Kind.TEXT):
            return self._equal(kind, *held) == (op == "=")
        if op in _SIGNS:
            return self.case.sign(combined(operator.sub, *held)) in _SIGNS[op]
        if op in ("min", "max"):
            wins = 1 if op == "max" else -1
            return reduce(
                lambda best, rival: (
                    rival if self.case.sign(combined(operator.sub, rival, best)) == wins else best
                ),
                held,
            )
        if op == "not":
            return not self._truth(first)
        if op == "sign":
            return sympy.Integer(self.case.sign(first))
        return combined(operator.mul, first, sympy.Integer(-1 if op == "minus" else self.case.sign(first)))

"""Asking z3 a question, so that every machine gets the same answer, and soon."""

from collections.abc import Iterator
from fractions import Fraction
from math import prod
from typing import Any, NamedTuple

import z3

from batas.operations.algebra import Term

# Limits in z3's own steps, not in seconds. Each takes well under a second as a rule.
STEPS_FOR_SUMS = 20_000_000
STEPS_FOR_ROUNDINGS = 1_500_000
STEPS_FOR_PRODUCTS = 400_000
STEPS_FOR_A_GLANCE = 50_000
MOST_FACTORS = 2_000
# z3 counts a step as one however large its polynomials are, and its search among large ones takes seconds.
# With these settings it sees each product as a number of its own, which can only lose an answer.
_LINEAR = {"arith.solver": 2, "arith.nl": False}


class _Size(NamedTuple):
    """Of a term, once it is multiplied out. `factors` counts constants too."""

    degree: int
    summands: int
    factors: int
    is_rounding: bool = False

    @property
    def steps(self) -> int:
        if self.degree > 1 or self.factors > MOST_FACTORS:
            return STEPS_FOR_PRODUCTS if self.factors <= MOST_FACTORS else 0
        return STEPS_FOR_ROUNDINGS if self.is_rounding else STEPS_FOR_SUMS

    @property
    def is_small(self) -> bool:
        return self.degree <= 4 or (self.degree <= 10 and self.summands <= 8)


class Question:
    """Whether some conditions can all hold.

    z3's search follows the order in which terms were made, so each question has a context of its own.
    """

    def __init__(self, *conditions: Term) -> None:
        self._context = z3.Context()
        self._conditions = [condition.translate(self._context) for condition in conditions]
        self._steps, self._settings = STEPS_FOR_SUMS, dict[str, Any]()
        for size in _sizes(self._conditions):
            self._steps = min(self._steps, size.steps)
            self._settings = self._settings if size.is_small else _LINEAR
            if not self._steps:
                break
        self._steps_left = 4 * self._steps
        self._model: Any = None

    def can_hold(self) -> bool | None:
        """None if z3 cannot tell within its limit."""
        return self._check(self._conditions, self._steps)

    def prefer(self, wish: Term) -> bool:
        """After `can_hold` said yes: add a condition, if all can still be seen to hold."""
        wish = wish.translate(self._context)
        granted = z3.is_true(self._model.eval(wish, model_completion=True)) or self._check(
            [*self._conditions, wish], self._steps // 20
        )
        self._conditions += [wish] if granted else []
        return bool(granted)

    def value(self, term: Term) -> Fraction | bool:
        """In the latest case found. An irrational number gives a fraction near it."""
        found = self._model.eval(term.translate(self._context), model_completion=True)
        if z3.is_bool(found):
            return bool(z3.is_true(found))
        return Fraction((found.approx(12) if z3.is_algebraic_value(found) else found).as_fraction())

    def _check(self, conditions: list[Term], steps: int) -> bool | None:
        if self._steps_left <= 0:
            return None
        # Multiplied out and sorted, equal polynomials are one term, even inside a rounding.
        tidy = z3.With(z3.Tactic("simplify", self._context), som=True, sort_sums=True)
        solver = z3.Then(tidy, z3.With(z3.Tactic("smt", self._context), **self._settings)).solver()
        solver.set(rlimit=steps, random_seed=0)
        solver.add(*conditions)
        before = _steps_taken(solver)
        answer = solver.check()
        self._steps_left -= _steps_taken(solver) - before
        if answer == z3.sat:
            self._model = solver.model()
        return None if answer == z3.unknown else bool(answer == z3.sat)


class Premises:
    """Small questions on the same facts, in one context. The same series gives the same answers."""

    def __init__(self, facts: Term) -> None:
        self._facts, self._solver = facts, z3.SimpleSolver(facts.ctx)
        self._solver.set(rlimit=STEPS_FOR_A_GLANCE, random_seed=0, **_LINEAR)
        self._solver.add(facts)

    def allow(self, condition: Term) -> bool | None:
        """None if z3 cannot tell within its limit."""
        if (answer := self._solver.check(condition)) == z3.unknown:
            return Question(condition, self._facts).can_hold()
        return bool(answer == z3.sat)


def _steps_taken(solver: Any) -> int:
    """In the solver's whole context."""
    counts = solver.statistics()
    return int(counts.get_key_value("rlimit count")) if "rlimit count" in counts.keys() else 0  # noqa: SIM118


def _sizes(terms: list[Term]) -> Iterator[_Size]:
    """Of every part."""
    sizes: dict[int, _Size] = {}
    pending: list[tuple[Term, list[Term] | None]] = [(term, None) for term in terms]
    while pending:
        term, children = pending.pop()
        if children is not None:
            sizes[term.get_id()] = _size(term, [sizes[child.get_id()] for child in children])
            yield sizes[term.get_id()]
        elif term.get_id() not in sizes:
            children = term.children()
            pending += [(term, children), *((child, None) for child in children)]


def _size(term: Term, parts: list[_Size]) -> _Size:
    kind = term.decl().kind()
    if z3.is_bool(term) or not parts:
        return _Size(int(kind == z3.Z3_OP_UNINTERPRETED), 1, 1)
    degrees, summands, factors, _ = zip(*parts, strict=True)
    if kind in (z3.Z3_OP_MUL, z3.Z3_OP_DIV):
        # A quotient is no sum, even with a constant on top.
        degrees += (int(kind == z3.Z3_OP_DIV and degrees[1] > degrees[0]),)
        return _Size(sum(degrees), prod(summands), sum(factors))
    is_sum = kind in (z3.Z3_OP_ADD, z3.Z3_OP_SUB)
    return _Size(
        max(degrees), sum(summands) if is_sum else max(summands), max(factors), kind == z3.Z3_OP_TO_INT
    )

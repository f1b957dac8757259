"""Going through every case that some formulas distinguish.

A case is a list of answers: whether an input has a value, which word it is, what sign a polynomial has.
Cases that cannot occur may be visited too. That can cost a proof, but never makes a false one.
"""

from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache
from typing import Any, TypeVar

import sympy

MOST_CASES = 3_000
MOST_TERMS = 40
MOST_DEGREE = 8
_MOST_BOUNDS = 200

Answer = TypeVar("Answer")
# A sum of terms with rational coefficients, known to be positive (True) or else not negative (False).
Bound = tuple[dict[Any, Any], bool]


class TooMuchWorkError(Exception):
    pass


class Case:
    def __init__(self, path: Sequence[int]) -> None:
        self._path, self.taken = path, list[int]()
        self.other_paths: list[list[int]] = []
        self.answers: dict[Hashable, Any] = {}
        self.signs: dict[Any, int] = {}

    def ask(self, question: Hashable, options: Sequence[Answer]) -> Answer:
        """One of the options, the same each time. The others get cases of their own."""
        if question not in self.answers:
            if len(self.taken) < len(self._path):
                choice = self._path[len(self.taken)]
            else:
                choice = 0
                self.other_paths += [[*self.taken, other] for other in range(1, len(options))]
            self.taken.append(choice)
            self.answers[question] = options[choice]
        answer: Answer = self.answers[question]
        return answer

    def sign(self, number: Any) -> int:
        """Of a ratio of polynomials whose divisors are not zero in this case."""
        sign, factors = _factored(number)
        for factor, power, divides in factors:
            self.signs[factor] = self.ask(factor, (1, -1) if divides else (1, -1, 0))
            sign *= self.signs[factor] ** power
        return sign

    def is_zero(self, number: Any) -> bool:
        """Whether that follows from the equations of this case."""
        above, zeros = sympy.fraction(number)[0], [factor for factor, sign in self.signs.items() if not sign]
        if above.is_number or not zeros:
            return bool(above == 0)
        if len(zeros) > 1 and all(sympy.total_degree(zero) == 1 for zero in zeros):
            symbols = sorted(sympy.Tuple(above, *zeros).free_symbols, key=str)
            return bool(sympy.groebner(zeros, *symbols, domain="QQ").reduce(above)[1] == 0)
        return bool(sympy.reduced(above, zeros, domain="QQ")[1] == 0)

    def is_impossible(self) -> bool:
        """By Fourier-Motzkin elimination, with each product of inputs taken as a variable of its own."""
        bounds: list[Bound] = [
            ({term: side * count for term, count in factor.as_coefficients_dict().items()}, bool(sign))
            for factor, sign in self.signs.items()
            for side in ([sign] if sign else [1, -1])
        ]
        for term in sorted({term for terms, _ in bounds for term in terms if term != 1}, key=str):
            lower = [bound for bound in bounds if bound[0].get(term, 0) > 0]
            upper = [bound for bound in bounds if bound[0].get(term, 0) < 0]
            if len(lower) * len(upper) > _MOST_BOUNDS:
                return False
            bounds = [bound for bound in bounds if not bound[0].get(term, 0)]
            bounds += [_without(term, low, high) for low in lower for high in upper]
        constants = ((terms.get(sympy.S.One, 0), strict) for terms, strict in bounds)
        return any(constant < 0 or (strict and constant == 0) for constant, strict in constants)


def _without(term: Any, low: Bound, high: Bound) -> Bound:
    terms = {
        each: low[0].get(each, 0) * -high[0][term] + high[0].get(each, 0) * low[0][term]
        for each in {*low[0], *high[0]}
    }
    return terms, low[1] or high[1]


class Budget:
    """Counted in cases rather than seconds, so that every machine reaches the same verdict."""

    def __init__(self) -> None:
        self._left = MOST_CASES

    def always(self, holds: Callable[[Case], bool]) -> bool:
        paths: list[list[int]] = [[]]
        while paths:
            self._left -= 1
            if self._left < 0:
                raise TooMuchWorkError
            case = Case(paths.pop())
            if not holds(case) and not case.is_impossible():
                return False
            paths += case.other_paths
        return True


@lru_cache(maxsize=10_000)
def combined(operation: Callable[[Any, Any], Any], left: Any, right: Any) -> Any:
    """In lowest terms, so that equal ratios are the same expression."""
    result = sympy.cancel(operation(left, right))
    for part in sympy.fraction(result):
        if len(sympy.Add.make_args(part)) > MOST_TERMS or (
            not part.is_number and sympy.total_degree(part) > MOST_DEGREE
        ):
            raise TooMuchWorkError
    return result


@lru_cache(maxsize=10_000)
def _factored(number: Any) -> tuple[int, list[tuple[Any, int, bool]]]:
    sign, factors = 1, []
    for part, divides in zip(sympy.fraction(number), (False, True), strict=True):
        constant, found = (part, []) if part.is_number else sympy.factor_list(part)
        sign *= int(sympy.sign(constant))
        factors += [(factor, int(power), divides) for factor, power in found]
    return sign, factors

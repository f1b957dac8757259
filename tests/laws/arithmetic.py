"""The oracle's operations on plain values, as docs/language.md and docs/cases.md have them."""

import math
import operator
from enum import IntEnum
from fractions import Fraction

OPERATORS = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "^": operator.pow,
    "<": operator.lt, "<=": operator.le, ">": operator.gt,
}  # fmt: skip
FOLDS = {"sum": sum, "count": sum, "product": math.prod, "min": min, "max": max}


class Absent(IntEnum):
    """Why there is no value. Where two meet, the greater spreads."""

    UNKNOWN = 1
    MISSING = 2
    NO_LAW = 3
    OUTSIDE_BRACKETS = 4
    NO_CASE = 5
    TWO_CASES = 6


class UnsettledError(Exception):
    """The docs do not say what happens here."""


def worst(values):
    return max((value for value in values if isinstance(value, Absent)), default=None)


def both_hold(left, right):
    if left is False or right is False:
        if (worst([left, right]) or 0) > Absent.MISSING and left is not False:
            raise UnsettledError("`and` has a fault before a condition that is false")
        return False
    return worst([left, right]) or True


def chosen_case(conditions, first_wins, has_otherwise):
    """The number of the case that applies, counting `otherwise` as the last."""
    seen = []
    for at, holds in enumerate(conditions):
        if first_wins and holds is not False:
            return worst([holds]) or at
        seen.append(holds)
    conditions = seen
    holding = [at for at, holds in enumerate(conditions) if holds is True]
    if len(holding) > 1:
        return Absent.TWO_CASES
    if holding and (worst(conditions) or 0) > Absent.MISSING:
        raise UnsettledError("one case holds and another's condition has a fault")
    if holding:
        return holding[0]
    return worst(conditions) or (len(conditions) if has_otherwise else Absent.NO_CASE)


def bands(table):
    """Each row as its top, whether that is included, and its value, from the lowest."""
    return sorted(
        (math.inf if name == "the rest" else Fraction(name.split()[-1]), name.startswith("up to"), value)
        for name, value in table.items()
    )


def bracket(table, amount):
    fitting = (value for top, included, value in bands(table) if amount < top or (included and amount == top))
    return next(fitting, Absent.OUTSIDE_BRACKETS)


def marginal(table, amount):
    if amount < 0 or bracket(table, amount) is Absent.OUTSIDE_BRACKETS:
        return Absent.OUTSIDE_BRACKETS
    total, bottom = Fraction(0), 0
    for top, _, value in bands(table):
        total += value * max(min(amount, top) - bottom, 0)
        bottom = top
    return total


def rounded(value, step):
    return math.floor(abs(value) / step + Fraction(1, 2)) * step * (1 if value > 0 else -1)


def root_in_hundredths(value):
    return Fraction((math.isqrt(math.floor(4 * value * 100**2)) + 1) // 2, 100)


FUNCTIONS = {
    "abs": abs, "min": min, "max": max, "round": rounded, "root": root_in_hundredths,
    "bracket": bracket, "marginal": marginal,
}  # fmt: skip

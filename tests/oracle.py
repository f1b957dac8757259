"""A naive evaluator on Fractions, one row at a time. It shares no code with batas.

A formula is a nested tuple. `text` writes it in the rule language, and `evaluate` works it out.
"""

import math
import operator
from fractions import Fraction

UNKNOWN, MISSING, FAILED = "unknown", "missing", "failed"
REASONS = [UNKNOWN, MISSING, FAILED]
BINARY = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv,
    "<": operator.lt, "<=": operator.le, "=": operator.eq, "<>": operator.ne, ">": operator.gt,
}  # fmt: skip


def half_away(x):
    return math.floor(abs(x) + Fraction(1, 2)) * (1 if x >= 0 else -1)


ROUNDINGS = {
    "round": half_away,
    "round_even": round,
    "round_down": math.trunc,
    "round_up": lambda x: math.ceil(x) if x > 0 else math.floor(x),
    "floor": math.floor,
    "ceiling": math.ceil,
}


def median(values):
    ordered = sorted(values)
    return (ordered[(len(ordered) - 1) // 2] + ordered[len(ordered) // 2]) / 2


ACROSS = {
    "sum": sum,
    "min": min,
    "max": max,
    "average": lambda values: sum(values) / len(values),
    "quantile": median,
}


def text(formula):
    match formula:
        case ("number", value):
            return f"({value.numerator} / {value.denominator})"
        case ("column", name):
            return name
        case ("if", test, yes, no):
            return f"(if {text(test)} then {text(yes)} else {text(no)})"
        case (op, left, right) if op in (*BINARY, "and", "or", "otherwise"):
            return f"({text(left)} {op} {text(right)})"
        case ("not", operand):
            return f"(not {text(operand)})"
        case ("across", op, operand, where):
            share = ", 50%" if op == "quantile" else ""
            return f"{op}({text(operand)} + nothing{share} over site where {text(where)})"
        case ("along", op, operand, steps):
            return f"{op}({text(operand)} + nothing, {5 * steps} min)"
        case (name, *arguments):
            return f"{name}({', '.join(map(text, arguments))})"


def worst(*values):
    return max((value for value in values if isinstance(value, str)), key=REASONS.index, default=None)


def evaluate(formula, data, time, site):
    """`data[time][site]` maps column names to Fractions, or to None for a blank."""

    def here(part):
        return evaluate(part, data, time, site)

    match formula:
        case ("number", value):
            return value
        case ("column", name):
            return MISSING if data[time][site][name] is None else data[time][site][name]
        case ("if", test, yes, no):
            return worst(decided := here(test)) or here(yes if decided else no)
        case ("otherwise", first, second):
            return here(second) if (found := here(first)) in (UNKNOWN, MISSING) else found
        case ("given", operand):
            return FAILED if (found := here(operand)) == FAILED else not worst(found)
        case ("and" | "or" as op, left, right):
            sides = here(left), here(right)
            return op == "or" if any(side is (op == "or") for side in sides) else worst(*sides) or op == "and"
        case ("across", op, operand, where):
            tests = [evaluate(where, data, time, other) for other in range(len(data[time]))]
            values = [
                evaluate(operand, data, time, other) for other, test in enumerate(tests) if test is True
            ]
            empty = Fraction(0) if op == "sum" else MISSING
            return worst(*tests, *values) or (ACROSS[op](values) if values else empty)
        case ("along", "previous" | "next" as op, operand, steps):
            other = time - steps if op == "previous" else time + steps
            return evaluate(operand, data, other, site) if 0 <= other < len(data) else UNKNOWN
        case ("along", op, operand, steps):
            if time + 1 < steps:
                return UNKNOWN
            values = [evaluate(operand, data, other, site) for other in range(time + 1 - steps, time + 1)]
            return worst(*values) or sum(values) / (steps if op == "rolling_average" else 1)
    op, values = formula[0], [here(part) for part in formula[1:]]
    if op == "/" and values[1] == 0:
        return FAILED
    if reason := worst(*values):
        return reason
    if op in ROUNDINGS:
        return ROUNDINGS[op](values[0] / values[1]) * values[1]
    return (BINARY | {"abs": abs, "min": min, "max": max, "not": operator.not_})[op](*values)

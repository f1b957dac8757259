"""What someone who knows spreadsheets may write, and what this language has in its place."""

import re
from fractions import Fraction

from batas.language.tree import Node
from batas.language.types import NUMBER, TEMPORAL, Kind
from batas.language.units import DURATION, Units

_CASES = "Write `if condition then a else b`."
_FUNCTIONS = {
    name: advice
    for names, advice in [
        ("if ifs switch choose", _CASES),
        ("and or", "Write `a and b`, or `a or b`."),
        ("not", "Write `not a`."),
        ("iferror ifna", "For a blank, write `x otherwise y`. For a zero divisor, test it with `if`."),
        ("isblank isnumber isna", "`given(x)` says whether there is a value."),
        ("power pow", "Write `x ^ n`."),
        ("sqrt", "Write `x ^ 0.5`, inside a rounding."),
        ("mround", "Write `round(x, step)`."),
        ("roundup", "Write `round_up(x, 0.01)`: it takes a step, not a count of places."),
        ("rounddown trunc", "Write `round_down(x, 0.01)`: it takes a step, not a count of places."),
        ("int", "Write `floor(x, 1)`."),
        ("mod", "Write `x - floor(x, divisor)`."),
        ("vlookup hlookup xlookup lookup index match", "Write a look-up as `x[index = key]`."),
        ("sumif sumifs", "Write `sum(x over index where condition)`."),
        ("countif countifs counta", "Write `count(condition over index)`."),
        ("averageif averageifs", "Write `average(x over index where condition)`."),
        ("sumproduct", "Write `sum(a * b over index)`."),
        ("median percentile", "Write `quantile(x, 50% over index)`."),
        ("concat concatenate", "Join text with `&`."),
        ("today now", "Write `today`, with no brackets."),
        ("date", "Write `2026-06-25`, or `date_from(year, month, day)`."),
        ("year", "Write `year_of(date)`."),
        ("month", "Write `month_number(date)` for 1 to 12, or `month_of(date)` for the month itself."),
        ("day", "Write `day_number(date)`."),
        ("edate", "Write `date + 3 months`."),
        ("eomonth", "Write `last_day(month_of(date))`."),
        ("days datedif", "Write `(later - earlier) / 1 day`."),
        ("workday", "Add the days of a calendar, as in `date + 3 working_days`."),
    ]
    for name in names.split()
}
_COMPARING = r"(?:<=|>=|<>|[<>=≤≥])"
_CAPITALISED = r"(?=[A-Z])(?i:if|then|else|and|or|not|in|otherwise|over|where|by)\b"
# Each is matched against the formula, with a NUL put in at the place where the parser stopped.
_SLIPS = [
    (r"^\s*\0=", "Leave out the `=` at the start."),
    (r"\*\0\*", "Write a power as `x ^ n`."),
    (r"=\0=", "Compare with a single `=`."),
    (r"=\0[<>]", "Write `>=` or `<=`."),
    (r"\0[\u2010-\u2014]", "That is a dash. For a minus sign, type `-`."),
    (r"\0;", "Put a comma between values."),
    (r"\0\.\d", "Put a 0 before the point, as in `0.5`."),
    (r"\0%", "`%` follows only a written number. Give the value itself as `12%`, and use its name alone."),
    (r"\0[$₱€£¥]\s*\d|\b[A-Z]{3} +\0\d", "Put the unit after the number, as in `100 kg`."),
    (r"\0\$|\b[A-Z]\d+\0:", "A formula has no cells. Use the name of a column, parameter or rule."),
    (r"\0#", "A comment cannot stand inside a formula. Put it on a line above the key."),
    (r"\d +\0\d{3}\b", "Write a number without spaces."),
    (rf"\0{_CAPITALISED}|\b{_CAPITALISED} +\0", "Write the language's words in lower case."),
    (r"[\d)] *\0\(|[\d)] *[xX] +\0|[\w)] +\0[xX] +[\w(]", "To multiply, write `*`."),
    (r"\bif *\([^\0]*\0,(?!.*\bthen\b)", _CASES),
    (r"\0(and|or) *\(", _FUNCTIONS["and"]),
    (rf"\b(and|or) +\0{_COMPARING}", "Name the value again, as in `x > a and x < b`."),
    (rf"{_COMPARING}[^<>=]*\0{_COMPARING}", "Compare two values at a time, as in `a < x and x < b`."),
]


def function_advice(name: str) -> str:
    return _FUNCTIONS.get(name.lower(), "")


def syntax_advice(formula: str, position: int) -> str:
    marked = f"{formula[max(0, position - 200) : position]}\0{formula[position : position + 200]}"
    return next((advice for slip, advice in _SLIPS if re.search(slip, marked, re.DOTALL)), "")


def unit_advice(name: str) -> str:
    if re.fullmatch(r"[eE]\d*", name):
        return "Write the number out in full, or as `1.5 * 10 ^ 6`."
    return "To multiply, write `*`." if re.fullmatch(r"[xX]\d*", name) else ""


def operand_advice(op: str, operand: Node) -> str:
    """For an operand of the wrong type."""
    if op == "+" and operand.type.kind is Kind.TEXT:
        return _FUNCTIONS["concat"]
    if op in ("+", "-", "*", "sum") and operand.type.kind is Kind.BOOLEAN:
        return "A condition is not 1 or 0. Write `if condition then x else 0`, or use `count`."
    is_asked = op in ("if", "and", "or", "not") and operand.type.kind is Kind.NUMBER
    return f"A number is not a yes/no. Compare it, as in `{operand} <> 0`." if is_asked else ""


def mismatch_advice(first: Node, second: Node, units: Units) -> str:
    """For two values that must be alike, of which one is written out."""
    written, other = (second, first) if second.op == "literal" else (first, second)
    if written.op != "literal":
        return ""
    if written.value == "":
        return "A blank is not empty text. Test for one with `given(x)`, and leave one with `unknown`."
    if written.type.kind is Kind.TEXT and other.type.kind in TEMPORAL:
        return "Write a date without quotes, as 2026-06-25."
    if written.type != NUMBER or not other.type.dimension:
        return ""
    if written.unit and written.unit.name == "%":
        return f"For a share of it, multiply: `{other} * {written}`."
    if other.type.dimension == DURATION:
        return f"Give the number its unit, as in `{written} days` or `{written} h`."
    return f"Give the number its unit, as in `{written} {other.shown_unit(units)}`."


def step_for(places: int, unit: str) -> str:
    """The step that keeps so many decimal places."""
    number = f"0.{'1'.zfill(places)}" if places > 0 else str(Fraction(10) ** -places)
    return f"{number} {unit}".strip().replace(" %", "%")


def is_bracketed(node: Node) -> bool:
    """Whether it was written with brackets around the whole of it."""
    text, depth = re.sub(r'"[^"]*"', '""', str(node)), 0
    for position, character in enumerate(text, 1):
        depth += (character == "(") - (character == ")")
        if not depth:
            return position == len(text) > 1
    return False

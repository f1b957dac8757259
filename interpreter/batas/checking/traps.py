"""Formulas that load, but hardly mean what their author did."""

import re
from collections.abc import Iterator
from fractions import Fraction

from batas.checking.formula_walk import Spot, is_written_in, spots
from batas.diagnostics import Diagnostic
from batas.language.habits import is_bracketed, step_for
from batas.language.parser import parse
from batas.language.tree import Node
from batas.language.types import WHOLES, Kind
from batas.language.units import DURATION, MONTHS
from batas.language.wording import show_value
from batas.operations import operation_of
from batas.operations.powers import exact_power, why_no_power, written_number
from batas.operations.real_numbers import ROUNDED
from batas.operations.rounding import PLACES, Rounding
from batas.rulebook.changes import fingerprint
from batas.rulebook.constants import possible_values, stated_values
from batas.rulebook.history import History
from batas.rulebook.model import Program
from batas.rulebook.shapes import FROM, UNTIL

_ARITHMETIC = {"+": "sum", "-": "difference", "*": "product", "/": "quotient", "^": "power"}
_LIKELY_PLACES = range(2, 10)
_WHOLE = ("year_of", "month_number", "day_number", "weekday_number", "hour_of", "sign")
_FRACTION = re.compile(r"(\d+)/(\d+) ?([%A-Za-z][\w*/]*)")
_DATE = re.compile(r"\d\d?([/-])\d\d?\1(19|20)\d\d|(19|20)\d\d([/-])\d\d?\4\d\d?|\d\d?/\d\d?/\d\d")


def _values(spot: Spot, node: Node) -> list[Fraction]:
    """Of a constant. There are none if a case around it asks about the parameters that it rests on."""

    def names(*nodes: Node) -> set[object]:
        reached = spot.program.reached(nodes)
        return {each.value for each in reached if each.op in ("rule", "reading")}.union(
            *(each.indexes for each in nodes)
        )

    values = possible_values(spot.program, node)
    is_guarded = names(node) & names(*spot.conditions) or any(
        node in condition.walk() and not condition.indexes for condition in spot.conditions
    )
    return [] if values and is_guarded else values


def rounding_steps(history: History) -> Iterator[Diagnostic]:
    for spot in spots(history):
        if not isinstance(operation_of(node := spot.node), Rounding):
            continue
        (operand, step), units = node.args, spot.program.units
        unit = (step if step.type.dimension else operand).shown_unit(units)
        for value in _values(spot, step):
            shown = show_value(value, step.type, step.shown_unit(units))
            number = value / step.shown_unit(units).factor
            meant = step_for(int(number), unit.name) if number in PLACES else ""
            if value <= 0:
                named = f"`{step}` " * (written_number(step) is None)
                message = f"`{node.op}` needs a step above zero, but its step {named}is {shown}."
                remedy = "A step is the multiple to round to, not a count of decimal places"
                remedy += f": write `{meant}`." if meant else "."
                yield spot.says("rounding-step", message, remedy, step.span.place, severity="error")
            elif number in _LIKELY_PLACES and _counts_places(spot.program, operand, step, number):
                message = f"This rounds to a multiple of {shown}, not to {number} decimal places."
                remedy = f"For {number} places, the step is `{meant}`. If multiples are meant, "
                remedy += f"write `{number}.0` for `{number}`."
                yield spot.says("rounding-places", message, remedy, step.span.place)


def _counts_places(program: Program, operand: Node, step: Node, number: Fraction) -> bool:
    """Whether a step from 2 to 9 is more likely a spreadsheet's count of places."""
    if step.type.dimension in (DURATION, MONTHS, *program.calendars) or _is_whole(program, operand):
        return False
    written = str(step)
    if step.op == "rule":
        entry = program.rules[step.value].entry
        if not re.search(
            r"places|decimals?|digits|precision|(\b|_)dp\b", f"{entry.name} {entry.get('means')}", re.I
        ):
            return False
        written = str(entry.get("value"))
    elif step.op != "literal":
        return False
    # Fives of a unit are a usual step.
    return "." not in written and not (number == 5 and step.unit and step.unit.name)


def _is_whole(program: Program, node: Node) -> bool:
    """Nobody asks for decimal places of these."""
    if node.op == "index" or node.op in _WHOLE or operation_of(node).is_count:
        return True
    if node.op == "column":
        table, name = node.value
        return any(each.name == name and each.kind in WHOLES for each in program.tables[table].columns)
    if node.op in ("+", "-", "*", "minus", "abs", "min", "max", "sum"):
        return all(_is_whole(program, arg) for arg in node.args)
    number = written_number(node)
    return number is not None and number.denominator == 1 and not node.type.dimension


def exponents(history: History) -> Iterator[Diagnostic]:
    for spot in spots(history):
        if (node := spot.node).op == "^":
            yield from _failing_power(spot)
        if node.op == "/" and (power := node.args[0]).op == "^" and is_written_in(power, node):
            base, exponent = power.args
            if not is_bracketed(power) and (
                written_number(exponent) in (1, -1) or _is_year(node.args[1], exponent)
            ):
                message = f"This divides the whole power by `{node.args[1]}`, not only its exponent."
                remedy = f"Write `{base} ^ ({exponent} / {node.args[1]})`, or put brackets around the power."
                yield spot.says("exponent-brackets", message, remedy)


def _is_year(divisor: Node, exponent: Node) -> bool:
    return written_number(divisor) in (12, 360, 365, 366) and written_number(exponent) is None


def _failing_power(spot: Spot) -> Iterator[Diagnostic]:
    node = spot.node
    bases = set(_values(spot, node.args[0]))
    base = bases.pop() if len(bases) == 1 else None
    for exponent in _values(spot, node.args[1]):
        code, problem, remedy = why_no_power(node, base, exponent)
        # A rounding can do without the exact value of a large power, but not without a sound exponent.
        sample = Fraction(1) if base is None or node.value == ROUNDED else base
        if code != "limit" or not isinstance(exact_power(sample, Fraction(int(exponent))), Fraction):
            yield spot.says(code, f"`{node}` {problem}.", remedy, severity="error")


def wide_fallbacks(history: History) -> Iterator[Diagnostic]:
    for spot in spots(history):
        if (node := spot.node).op != "otherwise":
            continue
        first, second = node.args
        if _is_open(first, node) and second.op not in ("unknown", "refuse"):
            last = first
            while _is_open(last, node):
                last = last.args[1]
            head, whole = str(first).removesuffix(str(last)), _ARITHMETIC[first.op]
            message = f"If any part of `{first}` has no value, `{second}` replaces the whole {whole}."
            narrow = f"`{head}({last} otherwise {second})`" if last.op != "literal" else ""
            remedy = f"Put brackets around the part that may be blank{narrow and ', as in '}{narrow}. "
            yield spot.says(
                "wide-otherwise",
                message,
                f"{remedy}If the whole is meant, write `({first}) otherwise {second}`.",
            )
        lead = second
        while _is_open(lead, node):
            lead = lead.args[0]
        number = written_number(lead)
        if lead is not second and number is not None and _goes_on(second, number):
            message = f"All of `{second}` is the fallback, so none of it counts where `{first}` has a value."
            remedy = f"Write `({first} otherwise {lead}){str(second).removeprefix(str(lead))}`. "
            yield spot.says(
                "wide-otherwise",
                message,
                f"{remedy}If the whole is meant, write `otherwise ({second})`.",
                second.span.place,
            )


def _is_open(part: Node, node: Node) -> bool:
    return part.op in _ARITHMETIC and is_written_in(part, node) and not is_bracketed(part)


def _goes_on(fallback: Node, lead: Fraction) -> bool:
    """`otherwise 0 - fee` reads as a fallback of 0. `otherwise 1/12` and `otherwise 2 * x` do not."""
    is_written_out = all(each.op == "literal" or each.op in _ARITHMETIC for each in fallback.walk())
    if lead == 0 or fallback.op in ("+", "-"):
        return True
    return lead == 1 and (fallback.op == "*" or not is_written_out)


def misread_constants(history: History) -> Iterator[Diagnostic]:
    """Dates, fractions, wildcards and negative amounts as a spreadsheet has them."""
    for spot in spots(history):
        if spot.node.op == "/" and (found := _FRACTION.fullmatch(str(spot.node).strip("()"))):
            top, bottom, unit = found.groups()
            message = f"`{found[0]}` divides {top} by `{spot.node.args[1]}`, unit and all."
            remedy = f"Write `{top} {unit} / {bottom}`. If it is right, put spaces around the `/`."
            yield spot.says("fraction-unit", message, remedy.replace(" %", "%"))
        for side in spot.node.args if spot.node.op in ("=", "<>") else ():
            if side.op == "literal" and re.fullmatch(r"\*\w.*|.*\w\*", str(side.value)):
                message = f"The `*` in {side} is no wildcard: text is compared exactly."
                remedy = 'List the values, as in `x in ["a", "b"]`.'
                yield spot.says("wildcard", message, remedy, side.span.place)
        if spot.node.op in ("/", "-") and _DATE.fullmatch(text := str(spot.node).strip("()")):
            message = f"`{text}` is worked out as a {_ARITHMETIC[spot.node.op]}, and is not a date."
            yield spot.says(
                "not-a-date",
                message,
                "Write a date as 2026-06-05. In arithmetic, put spaces around the signs.",
            )
    for period in history.periods:
        for rule in period.program.rules.values():
            for stated in stated_values(rule) if rule.is_parameter and rule.type.kind is Kind.NUMBER else ():
                if found := re.fullmatch(r"\(\s*([\d.]+ ?[\w%/]*)\s*\)", stated.text):
                    message = f"Brackets do not make `{stated.name}` negative."
                    remedy = f"Write `-{found[1]}`, or leave the brackets out."
                    cite = str(rule.entry.get("cite"))
                    yield Diagnostic("not-negative", message, (stated.text.place,), remedy, cite, "warning")


def calendar_ends(history: History) -> Iterator[Diagnostic]:
    for spot in spots(history):
        node = spot.node
        if node.op in ("first_day", "last_day") and (month := node.args[0]).op == "index":
            index = spot.program.indexes[month.value]
            if index.division and index.division.starts and is_written_in(month, node):
                if any(node in each.walk() for each in (*index.bounds, index.dated) if each):
                    continue
                message = f"`{node}` is a day of the calendar month, but `{month}` has other days."
                remedy = f"Its own first day is `{index.division.starts}`. If the calendar's is meant, "
                remedy += f"write `{node.op}({month} + 0 months)`."
                yield spot.says("calendar-month", message, remedy)


def repriced_sums(history: History) -> Iterator[Diagnostic]:
    """A parameter follows the row being computed, which in a sum so far is the last."""
    programs = [period.program for period in history.periods]
    for spot in (spot for spot in spots(history) if spot.node.op == "cumulative_sum"):
        for used in (each for each in spot.node.args[0].walk() if each.op == "rule"):
            rules = [program.rules.get(used.value) for program in programs]
            versions = {rule and fingerprint(rule.formula) for rule in rules}
            if spot.program.rules[used.value].is_parameter and len(versions) > 1:
                message = f"When `{used}` begins or changes, this sum applies it to all its earlier rows too."
                remedy = "Make the amount a rule of its own, which keeps each row's law, and sum that."
                yield spot.says("repriced", message, remedy, used.span.place)


def timeless_spans(history: History) -> Iterator[Diagnostic]:
    for spot in spots(history):
        node, program = spot.node, spot.program
        if not node.table or node.during or not program.tables[node.table].spans:
            continue
        lengths = (index.own_length for index in program.indexes.values() if index.own_length)
        is_an_end = node.op == "column" and node.value[1] in (FROM, UNTIL)
        if not (is_an_end or any(node in each.walk() for each in lengths) or _is_all_bracketed(node)):
            message = f"`{node}` is read with no time, so it counts before and after its span too."
            remedy = f"Give the rule an index of time, or write `{node}[day = ...]`. "
            remedy += "If it holds at all times, put the whole formula in brackets."
            yield spot.says("timeless-span", message, remedy)


def _is_all_bracketed(node: Node) -> bool:
    return bool(re.fullmatch(r"\(.*\)", node.span.source.strip(), re.DOTALL)) and is_bracketed(
        parse(node.span.source)
    )

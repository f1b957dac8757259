"""Values of the wrong size: a percentage without its sign, or a number left over from another unit."""

import re
from collections.abc import Iterator
from fractions import Fraction

from batas.checking.formula_walk import spots
from batas.diagnostics import Diagnostic
from batas.language.annotations import BRACKET_TABLE
from batas.language.source import Text
from batas.language.tree import Node
from batas.language.types import NUMBER
from batas.language.wording import show_number
from batas.operations.arithmetic import TESTS
from batas.operations.powers import written_number
from batas.rulebook.compiling.bounds import BOUNDS
from batas.rulebook.constants import stated_values
from batas.rulebook.history import History
from batas.rulebook.jumps import jumps
from batas.rulebook.model import Rule

_ALIKE = (BRACKET_TABLE, "+", "-", "min", "max", "if", "otherwise", "list", *TESTS)


def wrong_sizes(history: History) -> Iterator[Diagnostic]:
    yield from (found := list(jumps(history)))
    reported = {jump.places[0] for jump in found}
    yield from (each for each in _bare_percentages(history) if each.places[0] not in reported)


def _is_percentage(node: Node) -> bool:
    return node.type == NUMBER and node.unit is not None and node.unit.name == "%"


def _bare(node: Node) -> Fraction | None:
    """A number above 1 that is written with no unit."""
    number = written_number(node)
    return number if number and abs(number) > 1 and not (node.unit and node.unit.name) else None


def _sign_lacking(number: Fraction, beside: str) -> tuple[str, str]:
    digits, whole = (show_number(each).replace(",", "") for each in (number, number * 100))
    message = f"`{digits}` is {show_number(number * 100)}%, and stands beside {beside}."
    return message, f"Write `{digits}%`. If it is right, write `{whole}%`."


def _bare_percentages(history: History) -> Iterator[Diagnostic]:
    for spot in spots(history):
        node = spot.node
        if node.op in _ALIKE and not node.over:
            parts = list(_outcomes(node)) if node.op == "if" else node.args
            if other := next(filter(_is_percentage, parts), None):
                for part in parts:
                    if number := _bare(part):
                        yield spot.says(
                            "percent", *_sign_lacking(number, f"the percentage `{other}`"), part.span.place
                        )
        elif node.op == "/" and _bare(node.args[1]) == 100:
            top = node.args[0]
            factors = top.args if top.op == "*" else [top]
            if share := next((each for each in factors if _is_percentage(each) and not each.args), None):
                message = f"`{share}` is a percentage, so it is already in hundredths."
                remedy = "Leave out `/ 100`. If it is right, write `* 1%`."
                yield spot.says("percent", message, remedy, node.args[1].span.place)
    for period in history.periods:
        for rule in period.program.rules.values():
            if rule.is_parameter and rule.type == NUMBER and rule.unit.name == "%":
                yield from _bare_in_entry(rule)


def _outcomes(node: Node) -> Iterator[Node]:
    while node.op == "if":
        yield node.args[1]
        node = node.args[2]
    yield node


def _bare_in_entry(rule: Rule) -> Iterator[Diagnostic]:
    texts = [(stated.text, "`unit: %`") for stated in stated_values(rule) if rule.entry.get("unit")]
    texts += [(rule.entry.get(side), f"the percentage `{rule.name}`") for side in BOUNDS]
    for text, beside in texts:
        if isinstance(text, Text) and re.fullmatch(r"\d+(\.\d+)?", text) and (number := Fraction(text)) > 1:
            message, remedy = _sign_lacking(number, beside)
            yield Diagnostic(
                "percent", message, (text.place,), remedy, str(rule.entry.get("cite")), "warning"
            )

"""Values of the wrong size: a percentage without its sign, or a number left over from another unit."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from batas.checking.formula_walk import spots
from batas.diagnostics import Diagnostic, Place, RuleError
from batas.language.annotations import BRACKET_TABLE
from batas.language.source import Text
from batas.language.tree import Node
from batas.language.types import NUMBER, Kind
from batas.language.units import Unit
from batas.language.wording import show_number, show_value
from batas.operations.arithmetic import TESTS
from batas.operations.powers import written_number
from batas.rulebook.changes import settings_of
from batas.rulebook.compiling.bounds import BOUNDS
from batas.rulebook.constants import Constants, NotConstant, stated_values
from batas.rulebook.history import History, Period
from batas.rulebook.model import Rule

_ALIKE = (BRACKET_TABLE, "+", "-", "min", "max", "if", "otherwise", "list", *TESTS)


@dataclass(frozen=True)
class _Figure:
    """A number that a file states, in base units, and the unit in which it is written."""

    rule: Rule
    name: str
    value: Fraction
    unit: Unit
    place: Place

    @property
    def is_percentage(self) -> bool:
        return self.unit.name.startswith("%")

    def __str__(self) -> str:
        return show_value(self.value, NUMBER, self.unit)


def wrong_sizes(history: History) -> Iterator[Diagnostic]:
    yield from (jumps := list(_jumps(history)))
    reported = {jump.places[0] for jump in jumps}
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


def _jumps(history: History) -> Iterator[Diagnostic]:
    """Each figure against the one that it replaces. To go back from a doubtful one is no jump."""
    earlier: dict[object, list[_Figure]] = {}
    for period in history.periods:
        for key, new in _figures(period):
            olds = earlier.get(key, [])
            if olds and olds[-1].place == new.place:
                continue
            doubts = [_doubt(old, new) for old in olds]
            if doubts and all(doubts) and not _has_new_bound(olds[-1].rule, new.rule):
                yield from filter(None, doubts[-1:])
                earlier[key] = [olds[0], new]
            else:
                earlier[key] = [new]


def _figures(period: Period) -> Iterator[tuple[object, _Figure]]:
    """Each with what it has in common with its other versions."""
    program = period.program
    for rule in program.rules.values():
        if not rule.is_parameter or rule.type.kind is Kind.LIST:
            nodes = list(rule.formula.walk())
            shape = " ".join(node.op for node in nodes)
            for at, node in enumerate(nodes):
                if node.op == "literal" and node.unit and node.span.source.file == rule.entry.name.file:
                    figure = _Figure(rule, rule.name, node.value, node.unit, node.span.place)
                    yield (rule.name, shape, at, node.type), figure
        else:
            for stated in (each for each in stated_values(rule) if each.formula.type.kind is Kind.NUMBER):
                unit = _written_unit(period, stated.text)
                # One number needs no search through all the members.
                formula = period.scope.formula(stated.text) if unit else stated.formula
                try:
                    value = Constants(program, stated.key(program)).of(formula)
                except NotConstant:
                    continue
                if value is not None:
                    yield stated.name, _Figure(rule, stated.name, value, unit or rule.unit, stated.text.place)


def _written_unit(period: Period, text: str) -> Unit | None:
    """Of a value that is one number."""
    found = re.fullmatch(r"[-−(\s]*[\d.]+\s*([%A-Za-z][\w*/]*)?\)?", text)
    try:
        return period.program.units.parse(found[1] or "") if found else None
    except RuleError:
        return None


def _has_new_bound(old: Rule, new: Rule) -> bool:
    before, after = settings_of(old.entry), settings_of(new.entry)
    return any(before.get(side) != after.get(side) for side in BOUNDS)


def _doubt(old: _Figure, new: _Figure) -> Diagnostic | None:
    ratio = abs(new.value / old.value) if old.value and new.value else Fraction(1)
    fold = max(ratio, 1 / ratio)
    digits = show_number(new.value / new.unit.factor).replace(",", "")
    code, hint = "percent", ""
    if old.is_percentage and not new.unit.name and (ratio > 10 or abs(old.value) <= 1 < abs(new.value)):
        hint = f"Write `{digits}%`."
    elif new.is_percentage and not old.unit.name and ratio < Fraction(1, 10):
        hint = f"`{new}` is {show_number(new.value)}. Leave out the `%`, or move the point."
    elif (old.is_percentage and new.is_percentage and 30 <= fold <= 300) or (
        not old.unit.name and not new.unit.name and new.rule.is_parameter and 50 <= fold <= 200
    ):
        hint = "A share is written as `12%` or `0.12`, never as `0.12%` or `12`."
    elif fold >= (200 if old.unit.factor == new.unit.factor else 50):
        code = "magnitude"
        hint = (
            f"Is it `{digits} {old.unit}`?"
            if old.unit.factor != new.unit.factor
            else "Check its unit and its decimal point."
        )
    if not hint:
        return None
    subject = f"`{new.name}`" if new.rule.is_parameter else f"A number in `{new.name}`"
    shown = (
        f"{new}, which is {show_value(new.value, NUMBER, old.unit)}"
        if old.unit.factor != new.unit.factor
        else f"{new}"
    )
    message = f"{subject} goes from {old} to {shown}."
    if fold > 1:
        message += (
            f" That is about {show_number(Fraction(round(fold)))} times {'more' if ratio > 1 else 'less'}."
        )
    how = "give it a new `minimum` or `maximum` here" if new.rule.is_parameter else "make it a parameter"
    cite = str(new.rule.entry.get("cite"))
    return Diagnostic(
        code, message, (new.place, old.place), f"{hint} If it is right, {how}.", cite, "warning"
    )

"""A number that an amendment makes so different that its unit, its `%` or its sign is in doubt."""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass
from fractions import Fraction

from batas.diagnostics import Diagnostic, Place, RuleError
from batas.language.types import NUMBER, Kind
from batas.language.units import Unit
from batas.language.wording import show_number, show_value
from batas.rulebook.changes import settings_of
from batas.rulebook.compiling.bounds import BOUNDS
from batas.rulebook.constants import Constants, NotConstant, stated_values
from batas.rulebook.history import History, Period
from batas.rulebook.model import Rule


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


def jumps(history: History, names: Container[str] | None = None) -> Iterator[Diagnostic]:
    """Each figure against the one that it replaces. To go back from a doubtful one is no jump."""
    earlier: dict[object, list[_Figure]] = {}
    for period in history.periods:
        for key, new in _figures(period, names):
            olds = earlier.get(key, [])
            if olds and olds[-1].place == new.place:
                continue
            doubts = [_doubt(old, new) for old in olds]
            if doubts and all(doubts) and not _has_new_bound(olds[-1].rule, new.rule):
                yield from filter(None, doubts[-1:])
                earlier[key] = [olds[0], new]
            else:
                earlier[key] = [new]


def _figures(period: Period, names: Container[str] | None) -> Iterator[tuple[object, _Figure]]:
    """Each with what it has in common with its other versions."""
    program = period.program
    for rule in (each for each in program.rules.values() if names is None or each.name in names):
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
                formula = period.scope.formula(stated.text) if unit and rule.indexes else stated.formula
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
    elif new.rule.is_parameter and old.value * new.value < 0:
        code, hint, fold = "magnitude", "Check its sign.", Fraction(1)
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

"""Compiling what rules rest on: units, calendars, readings and shared formulas."""

import re
from dataclasses import replace
from typing import Any

from batas.diagnostics import RuleError, suggest
from batas.language.calendars import Calendar
from batas.language.checker import CONSTANTS, SharedFormula
from batas.language.parser import KEYWORDS, parse
from batas.language.signatures import fits
from batas.language.source import Span, Text
from batas.language.tree import Node
from batas.language.types import Kind, Type
from batas.language.units import Unit
from batas.rulebook.compiling.holiday_declarations import holidays_of
from batas.rulebook.compiling.scope import LawScope
from batas.rulebook.loading.files import Entry, as_list, name_in
from batas.rulebook.model import Reading

_WEEK = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
# The functions that format 1 began with. Any later one yields to a shared formula of its name.
_RESERVED = frozenset(
    re.findall(
        r"\w+",
        "abs all any average ceiling count date_from date_of day_number duration first_day floor given "
        "hour_of interpolate last_day max min month_number month_of next only previous quantile rank refuse "
        "rolling_average rolling_sum round round_down round_even round_up run_end run_length run_start sign "
        "spread start_of sum weekday_number year_of",
    )
)


def check_free(name: Text) -> None:
    if name in KEYWORDS or name in CONSTANTS or name_in(name) != name:
        raise RuleError.of("name", f"`{name}` cannot be a name here.", name.place, remedy="Choose another.")


def unit_of(text: Any, scope: LawScope) -> Unit:
    return scope.units.parse(str(text), text.place) if text else Unit()


def constant(source: Text, type: Type, scope: LawScope) -> Node:
    node = scope.formula(source)
    if node.op == "minus" and node.args[0].op == "literal":
        node = replace(node.args[0], value=-node.args[0].value, span=node.span)
    if node.op != "literal" or not fits(node, type):
        example = (
            f"`1 {scope.units.natural(type.dimension)}`".replace(" `", "`")
            if type.kind is Kind.NUMBER
            else type.kind
        )
        raise node.error("unit", f"`{source}` does not fit here.", f"Write a plain constant: {example}.")
    return node


def _add_unit(name: Text, unit: Unit, scope: LawScope) -> None:
    check_free(name)
    if name in scope.units.named:
        raise RuleError.of(
            "repeated", f"`{name}` is already a unit.", name.place, remedy="Choose another name."
        )
    scope.units = replace(scope.units, named={**scope.units.named, str(name): replace(unit, name=str(name))})


def declare_unit(entry: Entry, scope: LawScope) -> None:
    name = str(entry.name)
    if re.search(r"[*/]", name):
        unit_of(entry.name, scope)
    elif entry.get("equals"):
        size = scope.formula(entry.get("equals"))
        if size.op != "literal" or size.type.kind is not Kind.NUMBER or not size.value:
            raise size.error("unit", "A unit equals one quantity.", "Write it as `0.001 kg`.")
        _add_unit(entry.name, Unit(name, size.value, size.type.dimension), scope)
    else:
        _add_unit(entry.name, Unit(name, dimension=((name, 1),)), scope)
    spellings = {**scope.units.spellings, **dict.fromkeys(map(str, as_list(entry.get("spellings"))), name)}
    places = {**scope.units.places, **({name: int(entry.get("places"))} if entry.get("places") else {})}
    scope.units = replace(scope.units, spellings=spellings, places=places)


def declare_clock(entry: Entry, scope: LawScope) -> None:
    offset = entry.get("utc_offset")
    scope.program.utc_offset_minutes = (int(offset[1:3]) * 60 + int(offset[4:])) * int(f"{offset[0]}1")


def declare_calendar(entry: Entry, scope: LawScope) -> None:
    name, lists, chosen = str(entry.name), scope.law.section("holidays"), entry.get("holidays")
    dimension = ((name, 1),)
    for spelling in filter(None, (entry.name, entry.get("singular"))):
        _add_unit(spelling, Unit(name, dimension=dimension), scope)
    scope.units = replace(scope.units, places={**scope.units.places, name: 0})
    scope.calendars |= {dimension}
    if chosen and chosen not in lists:
        raise scope.unknown(chosen, Span.whole(chosen), list(lists))
    weekend = frozenset(_WEEK.index(day) for day in entry.get("weekend"))
    scope.program.calendars[dimension] = Calendar(
        name, weekend, holidays_of(lists[chosen], scope) if chosen else None
    )


def declare_reading(entry: Entry, scope: LawScope) -> None:
    check_free(entry.header)
    choices, default = (
        {str(name): str(means) for name, means in entry.get("choices").items()},
        entry.get("default"),
    )
    if default not in choices:
        raise RuleError.of(
            "choice",
            f"`{default}` is not one of the choices.",
            default.place,
            remedy=suggest(default, choices),
        )
    reading = Reading(
        str(entry.name), choices, str(default), str(entry.get("reason")), str(entry.get("cite"))
    )
    scope.program.readings[reading.name] = reading


def declare_formula(entry: Entry, scope: LawScope) -> None:
    head = parse(entry.header)
    if (
        head.op != "call"
        or any(arg.op != "name" for arg in head.args)
        or head.where
        or head.by
        or len(head.over) > 1
    ):
        remedy = "Write `name(a, b)` or `name(a, b over items)`."
        raise head.error("syntax", f"`{entry.header}` is not a name with arguments.", remedy)
    if entry.name in _RESERVED:
        raise head.error("name", f"`{entry.name}` is a built-in function.", "Choose another name.")
    arguments, body = tuple(arg.value for arg in head.args), parse(entry.get("formula"))
    formula = SharedFormula(
        entry.name, arguments, "".join(head.over), body, str(entry.get("means")), str(entry.get("cite"))
    )
    scope.program.formulas[str(entry.name)] = formula


def check_formula_names(entry: Entry, scope: LawScope) -> None:
    """Its types are checked at each call; a misspelt name should not wait for one."""
    if formula := scope.formulas.get(entry.name):
        for node in formula.body.walk():
            if node.op == "name" and node.value not in (*formula.arguments, *CONSTANTS):
                scope.resolve(node)

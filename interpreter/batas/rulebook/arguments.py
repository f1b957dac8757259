"""Reading what a caller passes: dates, dotted names, readings and plain values."""

import re
from collections.abc import Mapping, Sequence
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from os import PathLike
from pathlib import Path
from typing import Any

from batas.diagnostics import RuleError, UsageError, suggest
from batas.language.parser import MOST_DIGITS
from batas.language.source import Text
from batas.language.times import StatedLength, as_date, as_time, changing_length, read_moment, write_moment
from batas.language.types import MOMENTS, TEMPORAL, Kind, Type
from batas.language.units import DURATION, Unit, Units
from batas.rulebook.history import History
from batas.rulebook.library import Library

Day = date | str
Folders = str | PathLike[str] | Sequence[str | PathLike[str]] | None
_QUANTITY = re.compile(
    rf"([-+]?\d{{1,{MOST_DIGITS}}}(?:\.\d{{1,{MOST_DIGITS}}}|/0*[1-9]\d{{0,{MOST_DIGITS}}})?)\s*([A-Za-z%].*)?"
)
_TRUTHS = {"true": True, "yes": True, "false": False, "no": False}


def as_day(given: Day | None) -> date | None:
    if given is None or isinstance(given, date):
        return given.date() if isinstance(given, datetime) else given
    try:
        return date.fromisoformat(given)
    except (TypeError, ValueError):
        raise UsageError.of("date", f"`{given}` is not a date.", remedy="Write it as 2026-06-25.") from None


def as_names(given: str | Sequence[str]) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(given)


def as_folders(given: Folders) -> list[Path]:
    return [Path(given)] if isinstance(given, str | PathLike) else [Path(each) for each in given or ()]


def today(history: History) -> date:
    """By the rule files' clock, whatever the machine's zone."""
    offset = history.periods[-1].program.utc_offset_minutes if history.periods else 0
    return (datetime.now(UTC) + timedelta(minutes=offset or 0)).date()


def split_name(library: Library, name: str) -> tuple[str, str]:
    """`regulation.name` as its two parts."""
    regulation, _, rest = name.partition(".")
    if not rest:
        remedy = f"Start with one of {', '.join(library.regulations)}; `batas list` shows the names."
        raise UsageError.of("unknown-name", f"`{name}` is not of the form REGULATION.NAME.", remedy=remedy)
    return regulation, rest


def check_is_parameter(library: Library, name: str) -> None:
    regulation, short = split_name(library, name)
    periods = [period for history in library.histories(regulation) for period in history.periods]
    known = {each for period in periods for each, rule in period.program.rules.items() if rule.is_parameter}
    if short not in known:
        remedy = suggest(name, [f"{regulation}.{each}" for each in known])
        raise UsageError.of("unknown-name", f"There is no parameter `{name}`.", remedy=remedy)


def checked_readings(history: History, chosen: Mapping[str, str] | None) -> dict[str, str]:
    declared, checked = history.latest.readings, {}
    for given, choice in (chosen or {}).items():
        name = given.removeprefix(f"{history.regulation}.")
        if name not in declared:
            raise UsageError.of(
                "unknown-name",
                f"There is no reading `{name}`.",
                remedy=suggest(name, declared) or "Leave it out.",
            )
        if choice not in declared[name].choices:
            message = f"`{choice}` is not a choice of `{name}`."
            raise UsageError.of("choice", message, remedy=suggest(choice, declared[name].choices))
        checked[str(name)] = str(choice)
    return checked


def as_length(given: str | timedelta | None) -> StatedLength | None:
    """In hours. A bare number is minutes."""
    if given is None:
        return None
    text = f"{given // timedelta(seconds=1)} s" if isinstance(given, timedelta) else given
    return changing_length(text, _hours) if re.search(",|from", str(text)) else _hours(text)


def _hours(text: str) -> Fraction:
    length: Fraction = plain_value(
        "the interval length", text, Type(Kind.NUMBER, DURATION), Units().parse("min"), Units()
    )
    return length


def plain_value(name: str, given: object, type: Type, unit: Unit, units: Units) -> Any:
    """A caller's value as a column holds it. A bare number is in the given unit."""
    if given is None or (given == "unknown" and type.kind is not Kind.TEXT):
        return None
    # A float is read by its shortest decimal spelling.
    text = (
        f"{Decimal(str(given)):f}"
        if isinstance(given, float | Decimal) and abs(Decimal(str(given)).adjusted()) < 100
        else str(given).strip()
    )
    try:
        if type.kind is Kind.NUMBER and (found := _QUANTITY.fullmatch(text)):
            stated = units.parse(found[2]) if found[2] else unit
            if stated.dimension == type.dimension:
                return Fraction(found[1]) * stated.factor
        elif type.kind in TEMPORAL:
            kind, count = read_moment(text)
            if kind is type.kind or (kind is Kind.TIME and type.kind in MOMENTS):
                return count
        elif type.kind is Kind.BOOLEAN:
            return _TRUTHS[text.lower()]
        elif type.kind is Kind.TEXT and (not type.choices or text in type.choices):
            return text
    except (KeyError, ValueError, RuleError):
        pass
    wanted = (
        f"a number such as `1234.5 {unit}`".replace(" `.", "`.")
        if type.kind is Kind.NUMBER
        else f"a value of type {type.kind}"
    )
    raise UsageError.of(
        "type", f"`{text}` does not fit {name}.", remedy=suggest(text, type.choices) or f"Give {wanted}."
    )


def python_value(value: Any, type: Type, unit: Unit) -> Any:
    """A number is a Decimal if one holds it exactly, and otherwise a Fraction."""
    if value is None or type.kind in (Kind.BOOLEAN, Kind.TEXT):
        return value
    if type.kind is not Kind.NUMBER:
        return (
            as_date(value)
            if type.kind is Kind.DATE
            else write_moment(type.kind, value)
            if type.kind in (Kind.MONTH, Kind.TIME_OF_DAY)
            else as_time(value)
        )
    number = value / unit.factor
    places = next((count for count in range(2 * MOST_DIGITS) if 10**count % number.denominator == 0), None)
    if places is None:
        return number
    sign, digits, _ = Decimal(int(number * 10**places)).as_tuple()
    return Decimal((sign, digits, -places))


def loose(text: str) -> Text:
    return Text.loose(text, "the formula")

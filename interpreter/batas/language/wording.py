"""Values as people read them."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

from batas.language.times import write_moment
from batas.language.types import TEMPORAL, Kind, Type
from batas.language.units import Numeral, Unit

_MOST_PLACES = 12


def show_number(value: Fraction, least_places: int = 0) -> str:
    """In full if it ends within twelve places. Otherwise cut short, with an ellipsis to say so."""
    counts = range(least_places, max(least_places, _MOST_PLACES) + 1)
    places = next((count for count in counts if 10**count % value.denominator == 0), counts[-1])
    digits, rest = divmod(abs(value.numerator) * 10**places, value.denominator)
    shown = Decimal((value < 0, Decimal(digits).as_tuple().digits, -places))
    return f"{shown:,f}{'…' if rest else ''}"


def show_value(value: Any, type: Type, unit: Unit | None = None, unknown: str = "unknown") -> str:
    if value is None:
        return unknown
    if isinstance(unit, Numeral):
        return str(value)
    if type.kind is Kind.NUMBER:
        unit = unit or Unit()
        return f"{show_number(value / unit.factor)} {unit.name}".strip().replace(" %", "%")
    if type.kind in TEMPORAL:
        return write_moment(type.kind, value)
    return str(value).lower() if type.kind is Kind.BOOLEAN else str(value)


def show_length(seconds: int) -> str:
    return f"{show_number(Fraction(seconds, 60))} min"

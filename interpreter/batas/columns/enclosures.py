"""A real number known to lie between two decimals. Every operation rounds outward."""

from __future__ import annotations

import decimal
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache

MOST_EXPONENT = 1_000_000
_MOST_MAGNITUDE = 300_000
_ZERO, _ONE = Decimal(0), Decimal(1)
_MODES = {
    "round": decimal.ROUND_HALF_UP,
    "round_even": decimal.ROUND_HALF_EVEN,
    "round_down": decimal.ROUND_DOWN,
    "round_up": decimal.ROUND_UP,
    "floor": decimal.ROUND_FLOOR,
    "ceiling": decimal.ROUND_CEILING,
}


class Unsettled(Exception):
    """This way of working cannot give the answer, though another may."""


@cache
def _contexts(digits: int) -> tuple[decimal.Context, decimal.Context]:
    """One that rounds down and one that rounds up. They take nothing from the caller's."""
    down, up = (
        decimal.Context(digits, mode, decimal.MIN_EMIN, decimal.MAX_EMAX, 1, 0, [], [])
        for mode in (decimal.ROUND_FLOOR, decimal.ROUND_CEILING)
    )
    return down, up


@dataclass(slots=True)
class Enclosure:
    low: Decimal
    high: Decimal
    digits: int

    @classmethod
    def of(cls, top: int, bottom: int, digits: int) -> Enclosure:
        down, up = _contexts(digits)
        return cls(down.divide(top, bottom), up.divide(top, bottom), digits)

    def __add__(self, other: Enclosure) -> Enclosure:
        down, up = _contexts(self.digits)
        return Enclosure(down.add(self.low, other.low), up.add(self.high, other.high), self.digits)

    def __neg__(self) -> Enclosure:
        return Enclosure(self.high.copy_negate(), self.low.copy_negate(), self.digits)

    def __sub__(self, other: Enclosure) -> Enclosure:
        return self + -other

    def __abs__(self) -> Enclosure:
        return self.greater(-self).greater(Enclosure(_ZERO, _ZERO, self.digits))

    def __mul__(self, other: Enclosure) -> Enclosure:
        down, up = _contexts(self.digits)
        if self.low >= _ZERO <= other.low:
            low, high = down.multiply(self.low, other.low), up.multiply(self.high, other.high)
        else:
            corners = [(one, two) for one in (self.low, self.high) for two in (other.low, other.high)]
            low, high = (
                min(down.multiply(*at) for at in corners),
                max(up.multiply(*at) for at in corners),
            )
        return Enclosure(low, high, self.digits)

    def __truediv__(self, divisor: Enclosure) -> Enclosure:
        if divisor.high < _ZERO:
            return -self / -divisor
        if divisor.low <= _ZERO:
            raise Unsettled
        down, up = _contexts(self.digits)
        low = down.divide(self.low, divisor.high if self.low >= _ZERO else divisor.low)
        high = up.divide(self.high, divisor.low if self.high >= _ZERO else divisor.high)
        return Enclosure(low, high, self.digits)

    def __pow__(self, exponent: Enclosure) -> Enclosure:
        return _power(self.low, self.high, exponent.low, exponent.high, self.digits)

    def greater(self, other: Enclosure) -> Enclosure:
        return Enclosure(max(self.low, other.low), max(self.high, other.high), self.digits)

    def rounded(self, mode: str) -> int:
        """No rounding ever decreases, so ends that agree settle all that lies between them."""
        down, _ = _contexts(self.digits)
        low, high = (end.to_integral_value(_MODES[mode], down) for end in (self.low, self.high))
        if low != high or (low and low.adjusted() > self.digits):
            raise Unsettled
        return int(low)

    def estimate(self) -> Fraction:
        return Fraction(self.low)


@lru_cache(maxsize=16_384)
def _power(low: Decimal, high: Decimal, least: Decimal, most: Decimal, digits: int) -> Enclosure:
    base, (down, up) = Enclosure(low, high, digits), _contexts(digits)
    if least < -MOST_EXPONENT or most > MOST_EXPONENT or (low <= _ZERO <= high and least <= _ZERO):
        raise Unsettled
    if least == most == int(least):
        found = _whole_power(base, int(least))
    elif low == high == _ZERO or low == high == _ONE:
        found = base
    elif low > _ZERO:
        # `ln` and `exp` give the nearest decimal whatever the context asks, so one more step encloses.
        scaled = _logarithm(low, high, digits) * Enclosure(least, most, digits)
        found = Enclosure(down.next_minus(down.exp(scaled.low)), up.next_plus(up.exp(scaled.high)), digits)
    else:
        raise Unsettled
    if any(end and abs(end.adjusted()) > _MOST_MAGNITUDE for end in (found.low, found.high)):
        raise Unsettled
    return found


@lru_cache(maxsize=16_384)
def _logarithm(low: Decimal, high: Decimal, digits: int) -> Enclosure:
    down, up = _contexts(digits)
    nearest = down.ln(low)
    # The curve lies below its tangent, which saves a second logarithm.
    rise = up.divide(up.subtract(high, low), low)
    return Enclosure(down.next_minus(nearest), up.add(up.next_plus(nearest), rise), digits)


def _whole_power(base: Enclosure, exponent: int) -> Enclosure:
    found = one = Enclosure(_ONE, _ONE, base.digits)
    for bit in f"{abs(exponent):b}":
        found *= found
        if bit == "1":
            found *= base
    return one / found if exponent < 0 else found

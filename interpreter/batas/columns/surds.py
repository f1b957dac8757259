"""Exact arithmetic on roots of fractions, to learn whether a result is itself a fraction.

Roots of which no two have a rational ratio are linearly independent (Besicovitch, Mordell). So once like
roots are merged, a sum of them is zero only if it has no terms.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import lcm

from batas.columns.enclosures import MOST_EXPONENT, Enclosure, Unsettled

MOST_POWER_BITS = 1_000_000
# The precisions that are tried in turn.
DIGITS = (40, 160, 640)
_MOST_ROOT_BITS = 100_000
_MOST_TERMS = 200


class Undefined(Exception):
    """The operation has no result, as with a zero divisor."""


def _bits(value: Fraction) -> int:
    return max(0, value.numerator.bit_length() - 1) + value.denominator.bit_length() - 1


def whole_power(base: Fraction, exponent: int, most_bits: int = MOST_POWER_BITS) -> Fraction:
    if not base and exponent <= 0:
        raise Undefined
    if abs(exponent) > MOST_EXPONENT or _bits(base) * abs(exponent) > most_bits:
        raise Unsettled
    return base**exponent


def _whole_root(number: int, degree: int) -> int | None:
    if number == 1 or degree == 1:
        return number
    if degree >= number.bit_length():
        return None
    root = _floor_root(number, degree)
    return root if root**degree == number else None


def _floor_root(number: int, degree: int) -> int:
    """Newton's method, from the root of the leading half of the digits."""
    if (shift := number.bit_length() // degree // 2) == 0:
        root = 4
    else:
        root = (_floor_root(number >> (shift * degree), degree) + 1) << shift
    while (better := ((degree - 1) * root + number // root ** (degree - 1)) // degree) < root:
        root = better
    return root


@dataclass(frozen=True)
class _Radical:
    """`factor * radicand ^ (1 / degree)`, with a positive radicand."""

    factor: Fraction
    radicand: Fraction = Fraction(1)
    degree: int = 1

    def __mul__(self, other: _Radical) -> _Radical:
        degree = lcm(self.degree, other.degree)
        mine, theirs = (
            whole_power(each.radicand, degree // each.degree, _MOST_ROOT_BITS) for each in (self, other)
        )
        return _Radical(self.factor * other.factor, mine * theirs, degree).simplified()

    def simplified(self) -> _Radical:
        """With degree 1, if it is a fraction."""
        top = _whole_root(self.radicand.numerator, self.degree)
        bottom = top and _whole_root(self.radicand.denominator, self.degree)
        return _Radical(self.factor * Fraction(top, bottom)) if top and bottom else self

    def ratio(self, other: _Radical) -> Fraction | None:
        found = self * _Radical(1 / other.factor, 1 / other.radicand, other.degree)
        return found.factor if found.degree == 1 else None

    def times(self, factor: Fraction | int) -> _Radical:
        return _Radical(self.factor * factor, self.radicand, self.degree)

    def raised(self, exponent: Fraction) -> _Radical:
        if self.factor < 0 and exponent.denominator > 1:
            raise Undefined
        found = _Radical(Fraction(1))
        for base, power in ((self.factor, exponent), (self.radicand, exponent / self.degree)):
            if base == 1:
                continue
            whole, rest = divmod(power.numerator, power.denominator)
            radicand = whole_power(base, rest, _MOST_ROOT_BITS)
            found *= _Radical(whole_power(base, whole), radicand, power.denominator)
        return found

    def enclosure(self, digits: int) -> Enclosure:
        factor, radicand = (
            Enclosure.of(*each.as_integer_ratio(), digits) for each in (self.factor, self.radicand)
        )
        return factor * radicand ** Enclosure.of(1, self.degree, digits)


Radicals = tuple[_Radical, ...]
_ONE: Radicals = (_Radical(Fraction(1)),)


def _merged(terms: Iterable[_Radical]) -> Radicals:
    found: list[_Radical] = []
    for term in terms:
        for position, other in enumerate(found):
            if (ratio := term.ratio(other)) is not None:
                found[position : position + 1] = [other.times(1 + ratio)] if ratio != -1 else []
                break
        else:
            found.append(term)
    return tuple(found)


def _multiplied(left: Radicals, right: Radicals) -> Radicals:
    if left is _ONE or right is _ONE:
        return right if left is _ONE else left
    if len(left) * len(right) > _MOST_TERMS:
        raise Unsettled
    return _merged(one * two for one in left for two in right)


def _is_positive(terms: Radicals) -> bool:
    if all(term.factor > 0 for term in terms) or all(term.factor < 0 for term in terms):
        return terms[0].factor > 0
    for digits in DIGITS:
        total = sum((term.enclosure(digits) for term in terms), Enclosure.of(0, 1, digits))
        if total.low > 0 or total.high < 0:
            return total.low > 0
    raise Unsettled


@dataclass(frozen=True)
class Surd:
    """One sum of roots over another. A root of such a sum is beyond it."""

    top: Radicals
    bottom: Radicals = _ONE

    @classmethod
    def of(cls, top: int, bottom: int) -> Surd:
        return cls((_Radical(Fraction(top, bottom)),) if top else ())

    def __add__(self, other: Surd) -> Surd:
        top = _merged(_multiplied(self.top, other.bottom) + _multiplied(other.top, self.bottom))
        return Surd(top, _multiplied(self.bottom, other.bottom))

    def __neg__(self) -> Surd:
        return Surd(tuple(term.times(-1) for term in self.top), self.bottom)

    def __sub__(self, other: Surd) -> Surd:
        return self + -other

    def __abs__(self) -> Surd:
        return -self if self._is_negative() else self

    def __mul__(self, other: Surd) -> Surd:
        return Surd(_multiplied(self.top, other.top), _multiplied(self.bottom, other.bottom))

    def __truediv__(self, divisor: Surd) -> Surd:
        if not divisor.top:
            raise Undefined
        return self * Surd(divisor.bottom, divisor.top)

    def __pow__(self, other: Surd) -> Surd:
        if abs(exponent := other.fraction()) > MOST_EXPONENT:
            raise Unsettled
        if not self.top:
            if exponent <= 0:
                raise Undefined
            return self
        if len(self.top) == len(self.bottom) == 1:
            return Surd(((self.top[0] * self.bottom[0].raised(Fraction(-1))).raised(exponent),))
        if exponent.denominator > 1:
            return Surd.of(*self.fraction().as_integer_ratio()) ** other
        if abs(exponent) > _MOST_TERMS:
            raise Unsettled
        found = Surd(_ONE)
        for _ in range(abs(exponent.numerator)):
            found = found * self if exponent > 0 else found / self
        return found

    def _is_negative(self) -> bool:
        return bool(self.top) and _is_positive(self.top) != _is_positive(self.bottom)

    def greater(self, other: Surd) -> Surd:
        return other if (self - other)._is_negative() else self

    def fraction(self) -> Fraction:
        """Raises `Unsettled` if it is none."""
        if not self.top:
            return Fraction(0)
        ratio = next(filter(None, (term.ratio(self.bottom[0]) for term in self.top)), None)
        if ratio is None or _merged(self.top + tuple(term.times(-ratio) for term in self.bottom)):
            raise Unsettled
        return ratio

    def rounded(self, mode: str) -> int:
        # Only the whole part matters, and where the rest stands against a half.
        value = self.fraction()
        whole, rest = divmod(value.numerator, value.denominator)
        quarters = 4 * whole + (rest > 0) + (2 * rest >= value.denominator) + (2 * rest > value.denominator)
        return Enclosure.of(quarters, 4, quarters.bit_length() // 3 + 4).rounded(mode)

    def estimate(self) -> Fraction:
        return self.fraction()

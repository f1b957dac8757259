"""Units. Every quantity is held in base units, so a unit is a factor and a dimension."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from batas.diagnostics import Place, RuleError, suggest

# Base units with their powers, sorted by name.
Dimension = tuple[tuple[str, int], ...]

PLAIN: Dimension = ()
DURATION: Dimension = (("h", 1),)
# Months differ in length, so they never convert to hours.
MONTHS: Dimension = (("month", 1),)
DEFAULT_PLACES = 6


def multiplied(left: Dimension, right: Dimension, power: int = 1) -> Dimension:
    powers = Counter(dict(left))
    for base, exponent in right:
        powers[base] += exponent * power
    return tuple(sorted((base, exponent) for base, exponent in powers.items() if exponent))


def needs_day_count(one: Dimension, other: Dimension) -> bool:
    """Whether they would be the same if months converted to hours."""
    ratio = dict(multiplied(one, other, -1))
    return ratio.keys() == {"h", "month"} and not sum(ratio.values())


@dataclass(frozen=True)
class Unit:
    name: str = ""
    factor: Fraction = Fraction(1)
    dimension: Dimension = PLAIN

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class Numeral(Unit):
    """Of a number that names something, as a year does, and so is written with no commas."""


BUILT_IN: Mapping[str, Unit] = {
    name: Unit(name, Fraction(factor), dimension)
    for names, factor, dimension in [
        ("%", "1/100", PLAIN),
        ("s second seconds", "1/3600", DURATION),
        ("min minute minutes", "1/60", DURATION),
        ("h hour hours", "1", DURATION),
        ("day days", "24", DURATION),
        ("week weeks", "168", DURATION),
        ("month months", "1", MONTHS),
        ("year years", "12", MONTHS),
    ]
    for name in names.split()
}


@dataclass(frozen=True)
class Units:
    """The units that rule files declare, on top of the built-in ones."""

    named: Mapping[str, Unit] = field(default_factory=lambda: BUILT_IN)
    # Other ways in which data files write a unit, such as a currency sign.
    spellings: Mapping[str, str] = field(default_factory=dict)
    # The decimal places with which results in a unit are written.
    places: Mapping[str, int] = field(default_factory=dict)

    def parse(self, text: str, place: Place | None = None) -> Unit:
        """Read a unit such as `kg/m/s` or `kg*m`, from left to right."""
        if text in self.named:
            return self.named[text]
        factor, dimension = Fraction(1), PLAIN
        parts = re.split(r"\s*([*/])\s*", "*" + text.strip())[1:] if text else []
        parts = parts[2:] if parts[1:3] == ["1", "/"] else parts
        for operator, name in zip(parts[::2], parts[1::2], strict=True):
            if name not in self.named:
                remedy = "Declare it under `units`. If it is a value's name, put spaces around `*` and `/`."
                message = f"`{name}` is not a unit."
                raise RuleError.of("unknown-unit", message, place, remedy=suggest(name, self.named, remedy))
            power = 1 if operator == "*" else -1
            factor *= self.named[name].factor ** power
            dimension = multiplied(dimension, self.named[name].dimension, power)
        return Unit(text, factor, dimension)

    @cached_property
    def _familiar(self) -> dict[Dimension, Unit]:
        units = map(self.parse, reversed([*self.places, *self.named]))
        return {unit.dimension: unit for unit in units if unit.dimension and unit.factor == 1}

    def natural(self, dimension: Dimension) -> Unit:
        """The most familiar spelling of a dimension in base units, for messages."""
        if dimension in self._familiar:
            return self._familiar[dimension]
        above = "*".join(base for base, power in dimension for _ in range(power))
        below = "".join(f"/{base}" * -power for base, power in dimension)
        return Unit((above or "1" * bool(below)) + below, Fraction(1), dimension)

"""What to make of a number whose format says more than the cell holds: obey it, or say that it was not."""

import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import polars as pl

from batas.diagnostics import Diagnostic, Severity
from batas.isolation import EXACT
from batas.language.types import Kind
from batas.language.units import Unit, Units
from batas.tables.reading.books.number_formats import FormatSection
from batas.tables.reading.header.headers import NUMERIC, BoundColumn, folded, unit_spelt
from batas.tables.reading.values.numbers import is_top_of, unit_beside

_AS_HELD = "Each number is read as the cell holds it"
_SCALES = {
    -3: r"k|th|thousands?|['’]?000s?",
    -6: r"m|mm|mn|mil|millions?",
    -9: r"b|bn|billions?",
}


@dataclass(frozen=True)
class FormatMeaning:
    """The cells as text, and what is to be said of them."""

    numerals: pl.Series
    notes: tuple[Diagnostic, ...] = ()


def is_telling(section: FormatSection, sign: int) -> bool:
    """Whether it shows more or less than the number, which is of that sign."""
    changes = section.words or section.percent_power or section.comma_power or section.mask
    return bool(changes or _sign_fault(section, sign))


def as_exported(held: pl.Series, section: FormatSection) -> pl.Series:
    """As a CSV would have them, though unrounded. It stands until the column's meaning is known."""
    if section.percent_power:
        return _shifted(held, section.percent_power) + "%"
    says_unit = section.words and section.has_digits and not section.comma_power
    return _masked(held, section, otherwise=f" {section.words}" if says_unit else "")


def meaning_in(
    column: BoundColumn, held: pl.Series, section: FormatSection, sign: int, units: Units
) -> FormatMeaning:
    field = column.field
    if field.kind in NUMERIC:
        return _FormattedFigures(column, section, sign, units).meaning(held)
    if section.percent_power:
        return FormatMeaning(as_exported(held, section))
    is_shown = field.kind in (Kind.TEXT, Kind.TIME_OF_DAY) and not held.is_in(field.choices).all()
    return FormatMeaning(_masked(held, section) if is_shown else held)


class _FormattedFigures:
    def __init__(self, column: BoundColumn, section: FormatSection, sign: int, units: Units) -> None:
        self._column, self._section, self._sign, self._units = column, section, sign, units
        self._notes: list[Diagnostic] = []

    def meaning(self, held: pl.Series) -> FormatMeaning:
        section = self._section
        if fault := _sign_fault(section, self._sign):
            self._report(f"{fault}. {_AS_HELD}", "Check them in the General format.")
        power, words = self._scaling() if section.comma_power and self._sign else (0, section.words)
        if section.percent_power:
            self._ignore(words)
            numerals = _shifted(held, power + section.percent_power) + "%"
        else:
            numerals = _shifted(held, power) + self._unit(words.strip(" .:"))
        return FormatMeaning(numerals, tuple(self._notes))

    def _report(self, what: str, remedy: str = "", severity: Severity = "warning") -> None:
        name = self._column.field.header
        message = f"Column `{name}` has the number format `{self._section.code}`, which {what}."
        self._notes.append(Diagnostic("number-format", message, remedy=remedy, severity=severity))

    def _scaling(self) -> tuple[int, str]:
        """The power of ten to apply, and the words that are left. A unit may be that of the number shown."""
        column, power = self._column, self._section.comma_power
        scale = rf"(?i)(?<![^\W\d])(?:{_SCALES.get(power, '$^')})(?!\w)"
        words, is_named = re.subn(scale, "", self._section.words, count=1)
        is_headed = column.unit_in_header and (not is_named or re.match(scale, column.unit.name))
        if is_headed and self._is_multiple(column.unit):
            self._report(
                f"shows numbers in {column.unit}. They are read as shown, unrounded", severity="note"
            )
            return power, words
        if not is_named and self._is_multiple(unit_spelt(words, self._units)):
            return power, words
        if is_named:
            return 0, words
        self._report(f"divides by {10**-power:,}. {_AS_HELD}", "Check that they are in the column's unit.")
        return 0, ""

    def _is_multiple(self, shown: Unit | None) -> bool:
        """Whether the format's commas turn some unit into this one, as those of `0.0,"kg"` do to grams."""
        unit = self._column.field.unit
        if shown is None or shown.dimension != unit.dimension:
            return False
        held = shown.factor * Fraction(10) ** self._section.comma_power
        known = (unit, *self._units.named.values())
        return any((each.dimension, each.factor) == (unit.dimension, held) for each in known)

    def _unit(self, words: str) -> str:
        """What is to follow the number. Of `x/kg`, only `/kg` may be known."""
        column, usual = self._column, self._column.field.unit
        top, *per = re.split(r"(?=/|\bper )", words, maxsplit=1)
        for known, rest in ((words, ""), ("".join(per), top.strip())):
            unit = unit_beside(known, usual, self._units) if known else None
            if not unit or not (unit.dimension == usual.dimension or is_top_of(unit, usual)):
                continue
            self._ignore(rest)
            if unit.name == "%":
                return "%"
            # The column's own unit adds nothing, and must not undo a scale such as `thousand kg`.
            is_own = unit.factor == column.unit.factor or column.unit.name.endswith(f" {unit}")
            if is_own or unit.dimension != usual.dimension:
                return ""
            if column.unit_in_header:
                what = f"shows `{unit}` in a column of `{column.unit}`. The numbers are read in `{unit}`"
                self._report(what, "Correct one of them.")
            return f" {known}"
        self._ignore(words)
        return ""

    def _ignore(self, words: str) -> None:
        field = self._column.field
        # The header or title may have given the same scale.
        scale = self._column.unit.name.partition(" ")[0]
        if any(
            all(re.fullmatch(f"(?i){each}", text) for text in (words, scale)) for each in _SCALES.values()
        ):
            return
        # A count may show what it counts.
        if not words or (len(stem := folded(words).removesuffix("s")) > 2 and stem in folded(field.header)):
            return
        if self._sign:
            wanted = f"`{field.unit}`" if field.unit.name else "a plain number"
            remedy = (
                "Check what the numbers mean. If they are right as they stand, take that out of the format."
            )
            self._report(f"shows `{words}`. That is ignored, as it does not convert to {wanted}", remedy)
        elif not self._section.has_digits:
            what = f"shows `{words}` where the cell holds 0. It is read as 0"
            self._report(what, "Clear the cell if the number is not known.")


def _sign_fault(section: FormatSection, sign: int) -> str:
    if sign and not section.has_digits:
        return "hides numbers"
    if sign > 0 and section.has_minus:
        return "shows positive numbers as negative"
    if sign < 0 and section.for_negatives and not (section.has_minus or section.has_colour):
        return "shows negative numbers with no sign"
    return ""


def _shifted(numerals: pl.Series, power: int) -> pl.Series:
    if not power:
        return numerals
    distinct = numerals.unique()
    return numerals.replace(distinct, [f"{EXACT.scaleb(Decimal(each, EXACT), power):f}" for each in distinct])


def _masked(numerals: pl.Series, section: FormatSection, otherwise: str = "") -> pl.Series:
    if not section.mask:
        return numerals + otherwise
    distinct = numerals.unique()
    shown = [section.masked(each) if each.isdigit() else each + otherwise for each in distinct]
    return numerals.replace(distinct, shown)

"""What docs/versions.md says a run gives, worked out row by row on Fractions. It shares no code with batas.

A row is a dict of keys, in which a month is its first day. A law is how many instruments have taken effect.
"""

import operator
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from enum import IntEnum
from fractions import Fraction
from itertools import product

from laws.model import COLUMNS, PERIOD_SITE, SITE, Binary, Gather, If, InList, LookUp, Wait, Window

ONE_DAY, HALF_DAY = timedelta(days=1), timedelta(hours=12)
NATIONAL_HOLIDAYS = {date(2025, 12, day) for day in (24, 25, 30, 31)} | {date(2026, 1, 1)}
OPERATORS = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv,
    "<": operator.lt, "<=": operator.le, ">": operator.gt,
}  # fmt: skip


class Absent(IntEnum):
    """Why there is no value. Where two meet, the greater spreads."""

    UNKNOWN = 1
    MISSING = 2
    NO_LAW = 3


class UnsettledError(Exception):
    """The docs do not say what happens here."""


def worst(values):
    return max((value for value in values if isinstance(value, Absent)), default=None)


def month_before(day):
    return (day.replace(day=1) - ONE_DAY).replace(day=1)


STEP_BACK = {"slot": lambda slot: slot - HALF_DAY, "day": lambda day: day - ONE_DAY, "period": month_before}
INDEX_DATES = {
    "slot": lambda slot: (slot - HALF_DAY).date(),
    "day": lambda day: day,
    "period": lambda first: (first + 31 * ONE_DAY).replace(day=1) - ONE_DAY,
    "year": lambda year: date(year, 1, 1),
}
PHRASES = {
    "day_number(day)": lambda row: Fraction(row["day"].day),
    "month_number(period)": lambda row: Fraction(row["period"].month),
    "day - 1 day": lambda row: row["day"] - ONE_DAY,
    "day + 1 day": lambda row: row["day"] + ONE_DAY,
    "date_of(slot)": lambda row: INDEX_DATES["slot"](row["slot"]),
    "date_of(slot) + 1 day": lambda row: INDEX_DATES["slot"](row["slot"]) + ONE_DAY,
    "month_of(day)": lambda row: row["day"].replace(day=1),
    "month_of(day) - 1 month": lambda row: month_before(row["day"]),
    "period - 1 month": lambda row: month_before(row["period"]),
    "first_day(period)": lambda row: row["period"],
    "year_of(day)": lambda row: row["day"].year,
    "year_of(period)": lambda row: row["period"].year,
    "year - 1": lambda row: row["year"] - 1,
    "date_from(year, 12, 31)": lambda row: date(row["year"], 12, 31),
    "2024": lambda row: 2024,
    '"A"': lambda row: "A",
    '"S"': lambda row: "S",
}


@dataclass(frozen=True)
class Context:
    law: int
    may_look_back: bool = False
    rule: str | None = None


def keys(row, shape):
    return {index: row[index] for index in shape}


def step_back(row, shape):
    return keys(row, shape) | {shape[0]: STEP_BACK[shape[0]](row[shape[0]])}


class Oracle:
    def __init__(self, regulation, data, as_of=None):
        self.regulation, self.instruments, self.data, self.as_of = (
            regulation,
            regulation.instruments,
            data,
            as_of,
        )
        self.cells = {
            "used": {(row.day, row.site): row.used for row in data.usage},
            "flow": {
                (datetime.combine(row.day, time()) + half * HALF_DAY, row.site): flow
                for row in data.usage
                for half, flow in enumerate(row.flows, 1)
            },
            "size": {(name,): site.size for name, site in data.sites.items()},
            "cpi": {(year,): cpi for year, cpi in data.cpi.items()},
        }
        days = sorted({row.day for row in data.usage})
        self.members = {
            "day": days,
            "period": sorted({day.replace(day=1) for day in days}),
            "site": sorted(data.sites),
        }
        self.looked_back = False
        self.remembered = {}

    # Which law governs

    def law_on(self, day):
        return sum(instrument.effective <= (self.as_of or day) for instrument in self.instruments)

    def setter(self, section, name, law):
        """The instrument whose version stands under a law, if any does."""
        for instrument in reversed(self.instruments[:law]):
            if name in instrument.repeals:
                return None
            if name in getattr(instrument, section):
                return instrument
        return None

    def first_law(self, section, name):
        return next(law for law, it in enumerate(self.instruments, 1) if name in getattr(it, section))

    def first_version(self, section, name):
        return getattr(self.instruments[self.first_law(section, name) - 1], section)[name]

    def parameter(self, name, law):
        name = self.regulation.using.get(name, name)
        return self.setter("parameters", name, law).parameters[name]

    def date_of(self, row, dated=None, first_law=1):
        if dated == "day - lag":
            return row["day"] - self.parameter("lag", first_law) * ONE_DAY
        if dated == "since":
            return self.data.sites[row["site"]].since
        if dated:
            return PHRASES[dated](row) if dated in PHRASES else date.fromisoformat(dated)
        return next((day_of(row[index]) for index, day_of in INDEX_DATES.items() if index in row), None)

    def date_under(self, section, name, row):
        first = self.first_version(section, name)
        return self.date_of(keys(row, first.shape), first.dated, self.first_law(section, name))

    def precedes(self, name, row):
        day = self.date_under("rules", name, row)
        return day is not None and self.law_on(day) < self.first_law("rules", name)

    # Which rows there are

    def listed(self, shape):
        return next((self.cells[name] for name, own in COLUMNS.items() if own == shape != SITE), None)

    def rows(self, shape, law=None):
        """`law` is that of the row that uses them."""
        combinations = self.listed(shape) or product(*(self.members[index] for index in shape))
        rows = [dict(zip(shape, combination, strict=True)) for combination in combinations]
        if self.regulation.narrowed and shape in (self.regulation.narrowed, PERIOD_SITE):
            return [row for row in rows if self.is_covered(row, law)]
        return rows

    def is_covered(self, row, law):
        if day := self.date_of(row):
            law = self.law_on(day)
        if not law:
            raise UnsettledError("a `rows` condition on a day with no law")
        return self.data.sites[row["site"]].size >= self.parameter("threshold", law)

    # Values

    def value(self, formula, row, context):
        match formula:
            case int():
                return Fraction(formula)
            case "unchanged":
                return self.unchanged(row, context)
            case "day >= effectivity_date":
                return row["day"] >= self.holder(context).effective
            case "area":
                return self.data.sites[row["site"]].zone
            case str():
                return PHRASES[formula](row) if formula in PHRASES else self.named(formula, row, context)
            case Binary(left, "otherwise", right):
                first = self.value(left, row, context)
                return self.value(right, row, context) if worst([first]) in (1, 2) else first
            case Binary(left, sign, right):
                both = [self.value(side, row, context) for side in (left, right)]
                return worst(both) or OPERATORS[sign](*both)
            case If(condition, then, otherwise):
                holds = self.value(condition, row, context)
                return worst([holds]) or self.value(then if holds else otherwise, row, context)
            case InList(name):
                return self.value("area", row, context) in self.parameter(name, context.law)
            case Wait(days):
                return self.wait(row["day"], days, context.law)
            case LookUp(name, index, key):
                return self.named(name, row | {index: self.value(key, row, context)}, context)
            case Gather():
                return self.gather(formula, row, context)
            case Window():
                return self.window(formula, row, context)
        raise TypeError(formula)

    def holder(self, context):
        return self.setter("rules", context.rule, context.law) or self.setter(
            "checks", context.rule, context.law
        )

    def named(self, name, row, context):
        if name in COLUMNS:
            cell = self.cells[name].get(tuple(row[index] for index in COLUMNS[name]))
            return Absent.MISSING if cell is None else Fraction(cell)
        if name not in self.instruments[0].parameters:
            return self.rule(self.regulation.using.get(name, name), row, context)
        value = self.parameter(name, context.law)
        return Fraction(value[row[name.removeprefix("by_")]] if isinstance(value, dict) else value)

    def rule(self, name, row, context):
        shape = self.first_version("rules", name).shape
        row = keys(row, shape)
        is_listed = self.listed(shape) or shape == self.regulation.narrowed
        day = self.date_under("rules", name, row)
        law = context.law if day is None else self.law_on(day)
        if is_listed and row not in self.rows(shape, context.law):
            if not self.setter("rules", name, law):
                raise UnsettledError("a look-up finds neither a row nor a rule")
            return Absent.MISSING
        if day is None:
            return self.apply(row, replace(context, rule=name))
        if self.precedes(name, row) and context.may_look_back:
            self.looked_back = True
            return self.apply(row, Context(self.first_law("rules", name), True, name))
        if not self.setter("rules", name, law):
            return Absent.NO_LAW
        found = self.apply(row, Context(law, False, name))
        if found is Absent.NO_LAW and context.may_look_back:
            raise UnsettledError("a window reaches a rule in force that needs one that is not")
        return found

    def apply(self, row, context):
        key = (*row.items(), context)
        if key not in self.remembered:
            formula = self.holder(context).rules[context.rule].formula
            self.remembered[key] = self.watched(formula, row, context)
        found, looked_back = self.remembered[key]
        self.looked_back |= looked_back
        return found

    def watched(self, formula, row, context):
        """A value, and whether it looked back before a rule. The run is not told."""
        before, self.looked_back = self.looked_back, False
        found = self.value(formula, row, context), self.looked_back
        self.looked_back = before
        return found

    def unchanged(self, row, context):
        name = context.rule
        rule = self.holder(context).rules[name]
        if self.precedes(name, row):
            raise UnsettledError("a window sees a latch before it opens")
        along, *others = rule.shape
        earlier = [
            other
            for other in self.rows(rule.shape)
            if keys(other, others) == keys(row, others)
            and other[along] < row[along]
            and not self.precedes(name, other)
        ]
        if not earlier:
            return self.value(rule.opening, row, context)
        last = step_back(row, rule.shape)
        return self.rule(name, last, context) if last in earlier else Absent.UNKNOWN

    def wait(self, start, count, law):
        holidays = set(NATIONAL_HOLIDAYS)
        for instrument in self.instruments[:law]:
            holidays = (holidays | set(instrument.holidays_added)) - set(instrument.holidays_removed)
        day = start
        while count:
            day += ONE_DAY
            count -= day.weekday() < 5 and day not in holidays
        return Fraction((day - start).days)

    def gather(self, node, row, context):
        kept = [index for index in node.shape if index not in node.over]
        group = [
            other
            for other in self.rows(node.shape, context.law)
            if keys(other, kept) == keys(row, kept)
            and (not node.by or PHRASES[node.by[1]](other) == row[node.by[0]])
        ]
        chosen = [other for other in group if not node.where or self.value(node.where, other, context)]
        values = [self.value(node.body, other, context) for other in chosen]
        if absent := worst(values):
            return absent
        if node.function == "max":
            return max(values, default=Absent.MISSING)
        return Fraction(sum(values)) if group or node.function == "count" else Absent.MISSING

    def window(self, node, row, context):
        own = keys(row, node.shape)
        span = [own]
        for _ in range(node.steps if node.function == "previous" else node.steps - 1):
            span.append(step_back(span[-1], node.shape))
        rows, back = self.rows(node.shape), replace(context, may_look_back=True)
        if node.function == "previous":
            if span[-1] in rows and any(other not in rows for other in span):
                raise UnsettledError("`previous` steps over a hole")
            span = [own, span[-1]]
        earlier = [self.watched(node.body, other, back) for other in span[1:] if other in rows]
        values = [found for found, _ in earlier]
        looked_back = any(did for _, did in earlier)
        if node.function != "previous":
            values.append(self.value(node.body, own, context))
        elif self.watched(node.body, own, context)[0] is Absent.NO_LAW:
            raise UnsettledError("`previous` in a row that is itself before the rule")
        if len(earlier) < len(span) - 1:
            if worst(values) in (Absent.MISSING, Absent.NO_LAW):
                raise UnsettledError("a window that is not full holds a fault")
            return Absent.UNKNOWN
        self.looked_back |= looked_back
        return worst(values) or sum(values)

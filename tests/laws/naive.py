"""What docs/versions.md says a run gives, worked out row by row on Fractions. It shares no code with batas.

A row is a dict of keys, in which a month is its first day. A law is how often the law has changed so far.
"""

from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from itertools import product

from laws.arithmetic import FOLDS, FUNCTIONS, OPERATORS, Absent, UnsettledError, both_hold, chosen_case, worst
from laws.consolidating import days_of_change, standing_on
from laws.model import (
    COLUMNS,
    PERIOD_SITE,
    SITE,
    Binary,
    Call,
    Cases,
    Cumulative,
    Daily,
    Gather,
    If,
    InCase,
    InList,
    LookUp,
    Since,
    Switch,
    Term,
    Wait,
    Window,
    is_latch,
)

ONE_DAY, HALF_DAY = timedelta(days=1), timedelta(hours=12)
NATIONAL_HOLIDAYS = {date(2025, 12, day) for day in (8, 24, 25, 30, 31)} | {date(2026, 1, 1)}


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
    "true": lambda row: True,
    "false": lambda row: False,
    '"A"': lambda row: "A",
    '"S"': lambda row: "S",
}


@dataclass(frozen=True)
class Context:
    law: int
    may_look_back: bool = False
    rule: str | None = None
    wants_case: bool = False  # The number of the rule's case, in place of its value.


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
        self.changes = days_of_change(regulation)
        self.standing = [[], *(standing_on(regulation, day) for day in self.changes)]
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
        self.met = set()  # Every kind of absence met on the way.
        self.reached = set()  # The features that were worked out.

    # Which law governs

    def law_on(self, day):
        return sum(change <= (self.as_of or day) for change in self.changes)

    def setter(self, section, name, law):
        """The instrument whose version stands under a law, if any does."""
        for instrument in reversed(self.standing[law]):
            if name in instrument.repeals:
                return None
            if name in getattr(instrument, section):
                return instrument
        return None

    def first_law(self, section, name):
        return next(law for law in range(len(self.standing)) if self.setter(section, name, law))

    def first_version(self, section, name):
        return getattr(self.setter(section, name, self.first_law(section, name)), section)[name]

    def parameter(self, name, law):
        name = self.regulation.using.get(name, name)
        value = self.setter("parameters", name, law).parameters[name]
        if isinstance(value, dict):
            return {key: self.value(it, {}, Context(law)) for key, it in value.items()}
        return value if isinstance(value, list) or name == "lag" else self.value(value, {}, Context(law))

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
        found = self.worked_out(formula, row, context)
        if isinstance(found, Absent):
            self.met.add(found)
        else:
            self.reached.add(
                getattr(formula, "function", getattr(formula, "operator", type(formula).__name__))
            )
        return found

    def worked_out(self, formula, row, context):
        match formula:
            case int():
                return Fraction(formula)
            case "unchanged":
                return self.unchanged(row, context)
            case Since(day):
                return row["day"] >= day
            case "sum(by_tier over tier)":
                tiers = self.parameter("by_tier", context.law)
                self.reached |= {"a new choice"} if tiers.keys() - {"t0", "t1", "t2"} else set()
                return sum(tiers.values())
            case "bands":
                return self.parameter("bands", context.law)
            case "area":
                area = self.regulation.area(self.data.sites[row["site"]], row["day"])
                if area not in self.parameter("by_zone", context.law):
                    raise UnsettledError("a rule with an earlier date meets a new choice")
                self.reached |= {"a new choice in the data"} if area == "E" else set()
                return area
            case str():
                return PHRASES[formula](row) if formula in PHRASES else self.named(formula, row, context)
            case Binary(left, "otherwise", right):
                first = self.value(left, row, context)
                return self.value(right, row, context) if worst([first]) in (1, 2) else first
            case Binary(left, "and", right):
                return both_hold(self.value(left, row, context), self.value(right, row, context))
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
            case Cumulative():
                return self.cumulative(formula, row, context)
            case Daily():
                return self.daily(formula, row, context)
            case Call(function, arguments):
                values = [self.value(it, row, context) for it in arguments]
                return worst(values) or FUNCTIONS[function](*values)
            case Term(body):
                return self.value(body, row, context)
            case Cases(conditions, outcomes, first_wins):
                inner = replace(context, wants_case=False)
                holding = (self.value(it, row, inner) for it in conditions)
                at = chosen_case(holding, first_wins, len(outcomes) > len(conditions))
                return worst([at]) or (at if context.wants_case else self.value(outcomes[at], row, inner))
            case InCase(name, number):
                at = self.rule(name, row, replace(context, wants_case=True))
                return worst([at]) or at == number
            case Switch(starts_when, ends_when, "starts"):
                return self.value(If(starts_when, "true", If(ends_when, "false", "unchanged")), row, context)
            case Switch(starts_when, ends_when, "ends"):
                return self.value(If(ends_when, "false", If(starts_when, "true", "unchanged")), row, context)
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
            exists = self.setter("rules", name, law)
            return self.apply(row, replace(context, rule=name)) if exists else Absent.NO_LAW
        if self.precedes(name, row) and context.may_look_back:
            self.looked_back = True
            return self.apply(row, Context(self.first_law("rules", name), True, name, context.wants_case))
        if not self.setter("rules", name, law):
            if context.may_look_back:
                raise UnsettledError("a window reaches a rule after its repeal")
            return Absent.NO_LAW
        found = self.apply(row, Context(law, False, name, context.wants_case))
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
            return self.opening(rule, row, context)
        last, latest = step_back(row, rule.shape), max(earlier, key=lambda other: other[along])
        laws = range(*(self.law_on(self.date_under("rules", name, it)) for it in (latest, row)))
        if not all(self.setter("rules", name, law) for law in laws):
            return self.opening(rule, row, context)
        return self.rule(name, last, context) if last in earlier else Absent.UNKNOWN

    def opening(self, rule, row, context):
        if not is_latch(rule.formula):
            is_late = row[rule.shape[0]] > min(other[rule.shape[0]] for other in self.rows(rule.shape))
            self.reached |= {"a balance that opens late"} if is_late else {"a balance"}
        return self.value(rule.opening, row, context)

    def balance_context(self, node, row):
        """If this is `previous` of a balance, the context of the balance's own row."""
        if (node.function, node.steps) != ("previous", 1) or not isinstance(node.body, str):
            return None
        name = self.regulation.using.get(node.body, node.body)
        if not any(
            name in it.rules and it.rules[name].opening and not is_latch(it.rules[name].formula)
            for it in self.instruments
        ):
            return None
        law = self.law_on(self.date_under("rules", name, row))
        if not (setter := self.setter("rules", name, law)):
            raise UnsettledError("`previous` of a balance, in a row that it does not have")
        return Context(law, False, name) if setter.rules[name].opening else None

    def cumulative(self, node, row, context):
        own, along = keys(row, node.shape), node.shape[0]
        rows, values = self.rows(node.shape), []
        if own not in rows:
            raise UnsettledError("a cumulative sum for a row that does not exist")
        first = min(it[along] for it in rows if keys(it, node.shape[1:]) == keys(own, node.shape[1:]))
        while own in rows:
            values.append(self.value(node.body, own, context))
            before = step_back(own, node.shape)
            if node.restart == "month_of(day)":
                restarts = own["day"].day == 1
            else:
                restarts = node.restart and self.value(node.restart, own, context)
            if restarts or own[along] == first:
                return worst(values) or sum(values)
            own = before
        if worst(values) not in (None, Absent.UNKNOWN):
            raise UnsettledError("a cumulative sum after a hole holds a fault")
        return Absent.UNKNOWN

    def daily(self, node, row, context):
        if node.period == "period":
            first, last = row["period"], INDEX_DATES["period"](row["period"])
        elif node.period == "day - 2 days, day":
            first, last = row["day"] - 2 * ONE_DAY, row["day"]
        else:
            first, last = self.date_of(row, "since"), date(2026, 1, 2)
        days = [first + count * ONE_DAY for count in range((last - first).days + 1)]
        if node.function == "days_in":
            return Fraction(len(days))
        values = [
            self.value(node.body, row | {"day": day}, replace(context, law=law)) if law else Absent.NO_LAW
            for day in days
            for law in [self.law_on(day)]
        ]
        if context.may_look_back and worst(values) is Absent.NO_LAW:
            raise UnsettledError("a window prorates over days with no law")
        return worst(values) or Fraction(sum(values), len(days) if node.function == "prorated" else 1)

    def wait(self, start, count, law):
        holidays = set(NATIONAL_HOLIDAYS)
        for instrument in self.standing[law]:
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
        return Fraction(FOLDS[node.function](values)) if group or node.function == "count" else Absent.MISSING

    def window(self, node, row, context):
        own = keys(row, node.shape)
        if own in self.rows(node.shape) and (balance := self.balance_context(node, own)):
            return self.unchanged(own, balance)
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
        elif (
            not str(context.rule).endswith("c") and self.watched(node.body, own, context)[0] is Absent.NO_LAW
        ):
            raise UnsettledError("`previous` in a row that is itself before the rule")
        if len(earlier) < len(span) - 1:
            if worst(values) not in (None, Absent.UNKNOWN):
                raise UnsettledError("a window that is not full holds a fault")
            return Absent.UNKNOWN
        self.looked_back |= looked_back
        return worst(values) or FOLDS.get(node.function.removeprefix("rolling_"), sum)(values)

"""Strategies for whole regulations and their data. Dates crowd around the turn of a year and a month."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import partial
from operator import ne

from hypothesis import strategies as st

from laws import formulas
from laws.formulas import Known, Scope, small
from laws.model import (
    DAY,
    DAY_SITE,
    PERIOD,
    PERIOD_SITE,
    SITE,
    SLOT_SITE,
    WHOLE,
    YEAR,
    Binary,
    Check,
    Data,
    Instrument,
    Output,
    Regulation,
    Rule,
    Site,
    Usage,
    words_in,
)

LONG_AGO, FAR_OFF = date(2020, 1, 1), date(2030, 1, 1)
DAYS = [date(2025, 12, 28) + timedelta(days) for days in range(8)]
AMENDMENT_DAYS = [*DAYS[3:7], *DAYS[1:6], date(2025, 6, 1), date(2026, 1, 31), date(2026, 2, 1), FAR_OFF]
SHAPES = [DAY_SITE, PERIOD_SITE, SITE, DAY, PERIOD, YEAR, WHOLE, *[DAY_SITE] * 3]
EARLIER_DATES = {"day": ["day - 1 day", "day - lag"], "period": ["first_day(period)"]}
LATER_DATES = {"day": ["day + 1 day"], "slot": ["date_of(slot) + 1 day"], "year": ["date_from(year, 12, 31)"]}

positive = st.integers(1, 6)
zones = st.sampled_from([["N"], ["S"], ["N", "S"]])
PARAMETERS = {
    "rate": positive,
    "start": positive,
    "other_rate": positive,
    "threshold": positive,
    "lag": st.integers(0, 2),
    "zones": zones,
    "other_zones": zones,
    "by_zone": st.fixed_dictionaries({"N": small, "S": small}),
    "by_year": st.fixed_dictionaries({2024: small, 2025: small, 2026: small}),
}


def one_in(draw, count):
    return draw(st.sampled_from([False] * (count - 1) + [True]))


@dataclass(frozen=True)
class Plan:
    """What a rule or a check keeps under all its versions. `life` is the instruments that it stands under."""

    known: Known
    life: range
    dated: str | None


def own_date(draw, scope, shape, earlier=True, later=True):
    if not shape or not one_in(draw, 4):
        return None
    choices = EARLIER_DATES.get(shape[0], []) * earlier + LATER_DATES.get(shape[0], []) * later
    if shape == SITE != scope.narrowed and scope.looks_ahead:
        choices = ["since"]
    return draw(st.sampled_from(choices)) if choices else None


def shapes(scope):
    return st.sampled_from(SHAPES + [SLOT_SITE] * 3 * scope.has_slots)


@st.composite
def plans(draw, scope, dates):
    shape = draw(shapes(scope))
    first = draw(st.sampled_from([0] * (len(dates) - 1) + list(range(len(dates)))))
    end = draw(st.integers(first + 1, len(dates))) if one_in(draw, 6) else len(dates)
    starts_late = dates[first] > LONG_AGO
    dated = own_date(draw, scope, shape, earlier=scope.careless or not starts_late, later=scope.looks_ahead)
    return Plan(Known("", shape, one_in(draw, 4), starts_late), range(first, end), dated)


def newcomers(draw, dates):
    """Often a daily rule that begins among the data. It comes first, so that any other can use it."""
    among_the_data = [at for at, day in enumerate(dates) if day in DAYS]
    if not among_the_data or not draw(st.booleans()):
        return []
    life = range(draw(st.sampled_from(among_the_data)), len(dates))
    return [Plan(Known("", DAY_SITE, one_in(draw, 4), starts_late=True), life, None)]


def named(prefix, drawn):
    return [replace(plan, known=replace(plan.known, name=f"{prefix}{at}")) for at, plan in enumerate(drawn)]


def rule(draw, scope, plan, replaced):
    shape = plan.known.shape
    scope = replace(scope, within_row=plan.known.within_row)
    # A replacement inherits `opening`, so a latch stays one.
    was_latch = replaced and replaced.opening
    if was_latch or (not scope.within_row and scope.carries_along(shape) and one_in(draw, 3)):
        return Rule(shape, formulas.latch(draw, scope, shape), plan.dated, "start")
    if (
        not scope.within_row
        and not one_in(draw, 3)
        and (back := list(formulas.reaching_back(draw, scope, shape)))
    ):
        return Rule(shape, draw(st.sampled_from(back)), plan.dated)
    return Rule(shape, formulas.formula(draw, scope, shape), plan.dated)


def check(draw, scope, plan, replaced):
    scope = replace(scope, in_rule=False)
    shape, severity = plan.known.shape, "error" if one_in(draw, 4) else "warning"
    value = formulas.spanning(draw, scope, shape, 1) if shape else formulas.formula(draw, scope, shape, 1)
    # A limit near the values makes the outcome turn on which version judges which row.
    limit = Binary(draw(st.sampled_from(formulas.PARAMETERS)), "*", 8 if severity == "error" else 2)
    return Check(shape, Binary(value, "<", limit), severity, plan.dated)


def outputs(draw, scope, rules, law_starts):
    wanted = dict.fromkeys(plan.known.shape for plan in rules)
    if law_starts > LONG_AGO and not scope.careless:
        wanted = [PERIOD_SITE, PERIOD]
    found = {}
    for shape in wanted:
        dated = own_date(draw, scope, shape, earlier=scope.looks_ahead)
        if shape in (SITE, WHOLE):
            dated = dated or str(draw(st.sampled_from(DAYS)))
        found["_".join(["each", *shape])] = Output(shape, dated)
    return found


def stand_ins(draw, rules, life):
    pairs = [("rate", "other_rate"), ("zones", "other_zones")]
    lasting = [plan.known for plan in rules if plan.life == life]
    # The stand-in comes earlier, so it cannot use the rule that it replaces.
    alike = [
        (it.name, other.name)
        for at, it in enumerate(lasting)
        for other in lasting[:at]
        if (it.shape, it.within_row) == (other.shape, other.within_row)
    ]
    return dict(pair for pair in pairs + alike[:1] if one_in(draw, 2))


def entries(draw, scope, at, drawn, rules, standing, strategy):
    """The rules or checks that one instrument states. A rule uses only earlier ones, so none is circular."""
    ending = {plan.known.name for plan in rules if plan.life.stop == at}
    found = {}
    for plan in drawn:
        name = plan.known.name
        if at in plan.life and (name not in standing or words_in(standing[name]) & ending or one_in(draw, 2)):
            earlier = rules[: rules.index(plan)] if plan in rules else rules
            usable = tuple(other.known for other in earlier if at in other.life)
            found[name] = strategy(draw, replace(scope, rules=usable), plan, standing.get(name))
    return found


def columns(draw, scope, at, rules, tables, count):
    """Each rule that is never repealed gets a column from the instrument that brings it in."""
    lasting = [plan for plan in rules if plan.life.stop == count]
    found = {}
    for name, output in tables.items():
        new = [plan.known for plan in lasting if plan.life.start == at and plan.known.shape == output.shape]
        found[name] = {known.name: known.name for known in new}
        if at == 0:
            usable = tuple(
                plan.known for plan in lasting if plan.life.start == 0 and not plan.known.starts_late
            )
            found[name]["own"] = formulas.output_column(draw, replace(scope, rules=usable), output.shape)
    return {name: gained for name, gained in found.items() if gained}


def parameters(draw, standing):
    """An amended value always differs, since an equal one could not show which version was used."""
    return {
        name: draw(values.filter(partial(ne, standing.get(name))))
        for name, values in PARAMETERS.items()
        if name not in standing or draw(st.sampled_from([False, True, True]))
    }


def some_of(days):
    return st.lists(st.sampled_from(days), unique=True, max_size=2).map(tuple)


@st.composite
def regulations(draw, looks_ahead=True, across_sites=True, amended=False, last=None, using=True):
    """`last` is the date of a last instrument, after all the others."""
    first = draw(st.sampled_from(DAYS[1:4])) if one_in(draw, 8) else LONG_AGO
    later = [day for day in AMENDMENT_DAYS if first < day < (last or date.max)]
    count = draw(st.sampled_from([1, 2, 3, 2] if amended else [1, 0, 2, 3, 1, 2, 3, 2])) - bool(last)
    amendments = st.lists(st.sampled_from(later), unique=True, min_size=max(count, 0), max_size=max(count, 0))
    dates = [first, *sorted(draw(amendments)), *([last] if last else [])]
    scope = Scope(
        narrowed=draw(st.sampled_from([None, SITE, None, SITE] + [PERIOD_SITE] * across_sites)),
        has_slots=one_in(draw, 3),
        looks_ahead=looks_ahead,
        across_sites=across_sites,
        careless=one_in(draw, 5),
    )
    rules = named("r", newcomers(draw, dates) + draw(st.lists(plans(scope, dates), min_size=3, max_size=9)))
    checks = named("c", draw(st.lists(plans(scope, dates), max_size=3)))
    tables = outputs(draw, scope, rules, first)
    instruments, standing = [], {}
    for at, effective in enumerate(dates):
        instrument = Instrument(
            f"order{at}",
            effective,
            parameters=parameters(draw, standing),
            rules=entries(draw, scope, at, rules, rules, standing, rule),
            checks=entries(draw, scope, at, checks, rules, standing, check),
            columns=columns(draw, scope, at, rules, tables, len(dates)),
            repeals=tuple(plan.known.name for plan in rules + checks if plan.life.stop == at),
            holidays_added=draw(some_of([DAYS[1], DAYS[5], date(2026, 1, 5), date(2026, 1, 6)])),
            holidays_removed=draw(some_of(DAYS[2:5])),
        )
        standing |= instrument.parameters | instrument.rules | instrument.checks
        instruments.append(instrument)
    replaced = stand_ins(draw, rules, range(len(dates))) if using else {}
    return Regulation(tuple(instruments), tables, replaced, scope.narrowed, scope.has_slots)


@st.composite
def datasets(draw, least_sites=1):
    """Site A has a row on every day. The others may start late, stop early or skip a day."""
    days = DAYS[draw(st.sampled_from([2, 3, 1, 0, 0])) : draw(st.sampled_from([5, 4, 6, 7, 8, 8]))]
    served = {"A": days}
    for name in "BC"[: draw(st.integers(least_sites - 1, 2))]:
        own = days[draw(st.integers(0, len(days) - 1)) :]
        skipped = draw(st.sampled_from(own[1:])) if own[1:] and one_in(draw, 3) else None
        served[name] = [day for day in own if day != skipped]
    usage = [
        Usage(day, name, draw(small), (draw(small), draw(small)))
        for day in days
        for name, own in served.items()
        if day in own
    ]
    site = st.builds(Site, positive, st.sampled_from("NS"), st.sampled_from(DAYS))
    return Data(tuple(usage), {name: draw(site) for name in served}, {2025: draw(small), 2026: draw(small)})

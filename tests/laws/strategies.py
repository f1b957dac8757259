"""Strategies for whole regulations and their data. Dates crowd around the turn of a year and a month."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

from hypothesis import strategies as st

from laws import formulas, parameters
from laws.consolidating import inherited, written_out
from laws.formulas import Known, Scope, one_in, small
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
from laws.parameters import positive

LONG_AGO, FAR_OFF = date(2020, 1, 1), date(2030, 1, 1)
DAYS = [date(2025, 12, 28) + timedelta(days) for days in range(8)]
AMENDMENT_DAYS = [*DAYS[3:7], *DAYS[1:6], date(2025, 6, 1), date(2026, 1, 31), date(2026, 2, 1), FAR_OFF]
SHAPES = [DAY_SITE, PERIOD_SITE, SITE, DAY, PERIOD, YEAR, WHOLE, *[DAY_SITE] * 3]
EARLIER_DATES = {"day": ["day - 1 day", "day - lag"], "period": ["first_day(period)"]}
LATER_DATES = {"day": ["day + 1 day"], "slot": ["date_of(slot) + 1 day"], "year": ["date_from(year, 12, 31)"]}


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
    kinds = ["plain"] * 4 + ["cases"] + ["balance", "switch", "balance"] * scope.carries_along(shape)
    kind = draw(st.sampled_from(kinds))
    within_row = kind in ("plain", "cases") and one_in(draw, 3)
    known = Known("", shape, within_row, starts_late, kind)
    return Plan(known, range(first, end), None if kind == "balance" else dated)


def newcomers(draw, dates):
    """Often a daily rule that begins among the data. It comes first, so that any other can use it."""
    among_the_data = [at for at, day in enumerate(dates) if day in DAYS]
    if not among_the_data or not draw(st.booleans()):
        return []
    life = range(draw(st.sampled_from(among_the_data)), len(dates))
    return [Plan(Known("", DAY_SITE, one_in(draw, 4), starts_late=True), life, None)]


def named(prefix, drawn):
    return [replace(plan, known=replace(plan.known, name=f"{prefix}{at}")) for at, plan in enumerate(drawn)]


def with_carriers(draw, drawn):
    for plan in drawn:
        if plan.known.kind == "balance" and draw(st.booleans()):
            yield replace(plan, known=replace(plan.known, name=f"{plan.known.name}c", kind="carrier"))
        yield plan


def rule(draw, scope, plan, replaced, may_be_relative):
    shape, kind = plan.known.shape, plan.known.kind
    scope = replace(scope, within_row=plan.known.within_row)
    if kind == "carrier":
        return Rule(shape, formulas.carried(draw, plan.known.name.removesuffix("c"), shape))
    if kind == "switch":
        return Rule(
            shape, formulas.switch(draw, scope, shape), plan.dated, draw(st.sampled_from(["false", "true"]))
        )
    is_relative = may_be_relative and (kind == "balance" or not replaced.opening) and one_in(draw, 3)
    if kind == "cases":
        found = formulas.listed_cases(draw, scope, shape)
        outcomes = ("former", *found.outcomes[1:]) if is_relative else found.outcomes
        return Rule(shape, replace(found, outcomes=outcomes), plan.dated)
    if is_relative:
        return Rule(shape, Binary("former", "+", formulas.formula(draw, scope, shape, 1)), plan.dated)
    if kind == "balance" and (replaced or not one_in(draw, 4)):
        opening = draw(st.sampled_from(["size"] * ("site" in shape) + ["start", 3]))
        return Rule(shape, formulas.balance(draw, scope, plan.known), None, opening)
    # A replacement inherits `opening`, so a latch stays one.
    was_latch = replaced and replaced.opening
    may_latch = kind == "plain" and scope.latches and not scope.within_row and scope.carries_along(shape)
    if was_latch or (may_latch and one_in(draw, 4)):
        return Rule(shape, formulas.latch(draw, scope, shape), plan.dated, "start")
    if (
        not scope.within_row
        and not one_in(draw, 3)
        and (back := list(formulas.reaching_back(draw, scope, shape)))
    ):
        return Rule(shape, draw(st.sampled_from(back)), plan.dated)
    return Rule(shape, formulas.formula(draw, scope, shape), plan.dated)


def check(draw, scope, plan, replaced, may_be_relative):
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
    lasting = [plan.known for plan in rules if plan.life == life and plan.known.kind == "plain"]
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
            relative = name in standing and not words_in(standing[name]) & ending
            found[name] = strategy(draw, replace(scope, rules=usable), plan, standing.get(name), relative)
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


def some_of(days):
    return st.lists(st.sampled_from(days), unique=True, max_size=2).map(tuple)


@st.composite
def chains(
    draw, looks_ahead=True, across_sites=True, amended=False, last=None, using=True, most=3, new_zone=False
):
    """A regulation with its scope and its rules' plans. `last` is the date of a last instrument."""
    first = draw(st.sampled_from(DAYS[1:4])) if one_in(draw, 8) else LONG_AGO
    later = [day for day in AMENDMENT_DAYS if first < day < (last or date.max)]
    count = draw(st.sampled_from([1, 2, 3, 2] if amended else [1, 0, 2, 3, 1, 2, 3, 2])) - bool(last)
    count = min(max(count, 0), most)
    amendments = st.lists(st.sampled_from(later), unique=True, min_size=count, max_size=count)
    dates = [first, *sorted(draw(amendments)), *([last] if last else [])]
    scope = Scope(
        narrowed=draw(st.sampled_from([None, SITE, None, SITE] + [PERIOD_SITE] * across_sites)),
        has_slots=one_in(draw, 3),
        looks_ahead=looks_ahead,
        across_sites=across_sites,
        careless=one_in(draw, 5),
    )
    rules = named("r", newcomers(draw, dates) + draw(st.lists(plans(scope, dates), min_size=3, max_size=9)))
    rules = list(with_carriers(draw, rules))
    checks = named("c", draw(st.lists(plans(scope, dates), max_size=3)))
    tables = outputs(draw, scope, rules, first)
    instruments, standing, rezoned = [], {}, None
    for at, effective in enumerate(dates):
        values = parameters.amended(draw, standing) if at else parameters.first(draw, scope.careless)
        offered = {"tier": f"t{at + 2}"} | ({"zone": "E"} if new_zone and not rezoned else {})
        new_choices = {index: choice for index, choice in offered.items() if at and draw(st.booleans())}
        for index, choice in new_choices.items():
            values[f"by_{index}"] = parameters.members(draw, f"by_{index}", True) | {choice: draw(positive)}
        if "zone" in new_choices:
            rezoned = effective - timedelta(draw(st.integers(0, 1)) if scope.careless else 0)
        ends_a_tier = at == 1 and isinstance(values.get("by_tier", {}), dict) and draw(st.booleans())
        instrument = Instrument(
            f"order{at}",
            effective,
            parameters=values,
            new_choices=new_choices,
            in_parts=one_in(draw, 4),
            rules=entries(draw, scope, at, rules, rules, standing, rule),
            checks=entries(draw, scope, at, checks, rules, standing, check),
            columns=columns(draw, scope, at, rules, tables, len(dates)),
            repeals=tuple(plan.known.name for plan in rules + checks if plan.life.stop == at)
            + ("tier[t0]", "by_tier[t0]") * ends_a_tier,
            holidays_added=draw(some_of([DAYS[1], DAYS[5], date(2026, 1, 5), date(2026, 1, 6)])),
            holidays_removed=draw(some_of(DAYS[2:5])),
        )
        standing |= {name: inherited(value, standing.get(name)) for name, value in values.items()}
        standing |= {
            name: written_out(it, standing.get(name), effective) for name, it in instrument.rules.items()
        }
        standing |= instrument.checks
        instruments.append(instrument)
    replaced = stand_ins(draw, rules, range(len(dates))) if using else {}
    return (
        Regulation(tuple(instruments), tables, replaced, scope.narrowed, scope.has_slots, rezoned=rezoned),
        scope,
        rules,
    )


def regulations(**options):
    """Each instrument amends the one before, on a later day."""
    return chains(**options).map(lambda chain: chain[0])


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

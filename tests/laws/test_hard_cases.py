"""Cases that few generated regulations hit, held against the same oracle on every run."""

from dataclasses import replace
from datetime import date

import pytest

from laws.comparing import assert_agrees
from laws.model import (
    DAY,
    DAY_SITE,
    PERIOD,
    PERIOD_SITE,
    SITE,
    YEAR,
    Binary,
    Check,
    Data,
    Gather,
    If,
    InList,
    Instrument,
    LookUp,
    Output,
    Regulation,
    Rule,
    Site,
    Usage,
    Wait,
    Window,
)
from laws.running import Trial
from laws.strategies import DAYS, FAR_OFF, LONG_AGO

NEW_YEAR = date(2026, 1, 1)
# Site B starts on the day after the amendment.
DATA = Data(
    tuple(Usage(day, site, 2, (1, 1)) for site, days in [("A", DAYS[2:7]), ("B", DAYS[5:7])] for day in days),
    {"A": Site(5, "N", DAYS[0]), "B": Site(2, "N", DAYS[0])},
    {2025: 1, 2026: 2},
)
FIRST = {
    "rate": 1,
    "start": 1,
    "threshold": 4,
    "lag": 0,
    "zones": ["S"],
    "other_zones": ["N"],
    "by_zone": {"N": 1, "S": 2},
    "by_year": {2025: 1, 2026: 2},
}
LATER = Instrument("later", NEW_YEAR, {"rate": 9, "start": 9, "threshold": 1, "lag": 2})
LATCH = Rule(DAY_SITE, If(Binary("used", ">", 5), "used", "unchanged"), opening="start")
SET_IN_DECEMBER = replace(LATCH, formula=If(Binary("day_number(day)", ">", 20), "used", "unchanged"))
SIZES = Gather("sum", "size", SITE, SITE)


def case(shape, formula, later=LATER, rules=None, checks=None, **more):
    first = Instrument("order", LONG_AGO, FIRST, rules or {}, checks or {}, {"out": {"own": formula}})
    return Regulation((first, later), {"out": Output(shape)}, **more)


def bringing_in(name, rule):
    return replace(LATER, rules={name: rule}, columns={"out": {name: name}})


def usage_check(shape, severity, require=None):
    return {"limit": Check(shape, require or Binary("used", "<", 0), severity)}


CASES = {
    "a late member opens under its own law": case(DAY_SITE, "level", rules={"level": LATCH}),
    "a new latch opens when it begins": case(DAY_SITE, 0, bringing_in("level", SET_IN_DECEMBER)),
    "undated rows follow their user": case(DAY, SIZES, narrowed=SITE),
    "undated rows ignore a far amendment": case(DAY, SIZES, replace(LATER, effective=FAR_OFF), narrowed=SITE),
    "dated rows follow their own date": case(PERIOD_SITE, "size", narrowed=SITE),
    "a list has a stand-in": case(DAY_SITE, If(InList("zones"), 1, 0), using={"zones": "other_zones"}),
    "a parameter needs no rows": case(DAY, LookUp("by_zone", "zone", '"S"')),
    "a parameter varies by a whole number": case(DAY, LookUp("by_year", "year", "year_of(day)")),
    "a rule within its row needs no rows": case(
        PERIOD, LookUp("tariff", "period", "period - 1 month"), rules={"tariff": Rule(PERIOD, "rate")}
    ),
    "a year has its own date": case(
        DAY,
        LookUp("tariff", "year", "year_of(day)"),
        replace(LATER, effective=DAYS[5]),
        {"tariff": Rule(YEAR, "rate")},
    ),
    "no amendment moves a row's date": case(DAY, "fee", rules={"fee": Rule(DAY, "rate", "day - lag")}),
    "a holiday counts only for later rows": case(DAY, Wait(1), replace(LATER, holidays_added=(DAYS[5],))),
    "a window looks back before a rule": case(
        DAY_SITE,
        "recent",
        replace(
            LATER,
            rules={
                "levy": Rule(DAY_SITE, "rate"),
                "recent": Rule(DAY_SITE, Window("rolling_sum", "levy", DAY_SITE, 2)),
            },
        ),
        {"recent": Rule(DAY_SITE, 0)},
    ),
    "a warning becomes an error": case(
        DAY_SITE,
        0,
        replace(LATER, checks=usage_check(DAY_SITE, "error")),
        checks=usage_check(DAY_SITE, "warning"),
    ),
    "a member is spared an earlier period's check": case(
        DAY_SITE, 0, checks=usage_check(SITE, "error", Binary("size", ">", "threshold"))
    ),
    "an undated check applies in each period": case(
        DAY_SITE, 0, checks=usage_check(SITE, "warning", Binary("size", ">", "rate"))
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_a_hard_case_gives_what_the_oracle_gives(name):
    trial = Trial(CASES[name], DATA, shown=False)
    assert_agrees(trial.run(), trial.expected())


def test_a_window_sees_a_new_rule_that_reads_a_balance():
    credit = Rule(DAY_SITE, Binary(Window("previous", "credit", DAY_SITE, 1), "+", "used"), opening="start")
    later = replace(LATER, rules={"levy": Rule(DAY_SITE, Binary("credit", "+", 1))})
    later = replace(later, columns={"out": {"last": Window("previous", "levy", DAY_SITE, 1)}})
    trial = Trial(case(DAY_SITE, 0, later, {"credit": credit}), DATA, shown=False)
    assert_agrees(trial.run(), trial.expected())


def test_diff_judges_a_rule_that_used_a_latch_now_repealed():
    later = replace(LATER, rules={"fee": Rule(DAY_SITE, 2)}, repeals=("level",))
    regulation = case(DAY_SITE, "fee", later, {"level": LATCH, "fee": Rule(DAY_SITE, "level")})
    diff = Trial(regulation, DATA, shown=False).book.diff("toy", str(LONG_AGO), str(NEW_YEAR))
    assert "run.out.own" in diff.outputs

"""Law 2: nothing is computed under a rule before that rule exists, but for a window that says so."""

from datetime import date, timedelta

from hypothesis import given
from hypothesis import strategies as st

from laws.formulas import BY_PERIOD
from laws.model import (
    DAY,
    DAY_SITE,
    PERIOD,
    Binary,
    Gather,
    Instrument,
    Output,
    Regulation,
    Rule,
    Window,
)
from laws.running import Trial, codes, examples
from laws.strategies import DAYS, LONG_AGO, datasets

SETTINGS = {"rate": 3, "zones": ["N"]}
LEVY = {"levy": Rule(DAY_SITE, Binary("used", "*", "rate"))}
starts = st.sampled_from(DAYS[1:4])


def brought_in(start, is_amendment, user):
    """The levy, and a rule that uses it, begin on one day."""
    outputs, columns = {"out": Output(user.shape)}, {"out": {"user": "user"}}
    if not is_amendment:
        return Regulation(
            (Instrument("order", start, SETTINGS, LEVY | {"user": user}, {}, columns),), outputs
        )
    first = Instrument("order", LONG_AGO, SETTINGS, {"user": Rule(user.shape, 0)}, {}, columns)
    return Regulation((first, Instrument("later", start, rules=LEVY | {"user": user})), outputs)


def monthly_total(body, where=None):
    return Rule(PERIOD, Gather("sum", body, DAY_SITE, DAY_SITE, BY_PERIOD, where))


@examples(3)
@given(starts, st.booleans(), st.sampled_from(["levy", Binary("levy", "otherwise", 0)]), datasets())
def test_a_sum_is_refused_just_when_it_takes_in_a_day_before_the_rule(start, is_amendment, body, data):
    outcome = Trial(brought_in(start, is_amendment, monthly_total(body)), data).run()
    assert codes(outcome.refusals) == ({"no-version"} if data.usage[0].day < start else set())


@examples(2)
@given(starts, st.booleans(), datasets())
def test_a_sum_may_leave_out_the_days_before_the_rule(start, is_amendment, data):
    total = monthly_total("levy", "day >= effectivity_date")
    outcome = Trial(brought_in(start, is_amendment, total), data).run()
    charged = sum(3 * row.used for row in data.usage if start <= row.day < date(2026, 1, 1))
    assert outcome.tables["out"][(date(2025, 12, 1),)]["user"] == charged
    assert "before-the-rule" not in codes(outcome.warnings)


@examples(2)
@given(starts, datasets())
def test_a_window_sees_the_first_version_before_the_rule_and_the_run_says_so(start, data):
    start = max(start, data.usage[0].day)
    yesterday = Rule(DAY, Window("previous", Gather("sum", "levy", DAY_SITE, ("site",)), DAY, 1))
    outcome = Trial(brought_in(start, True, yesterday), data).run()
    eve = [3 * row.used for row in data.usage if row.day == start - timedelta(days=1)]
    assert outcome.tables["out"][(start,)].get("user") == (sum(eve) if eve else None)
    assert ("before-the-rule" in codes(outcome.warnings)) == bool(eve)

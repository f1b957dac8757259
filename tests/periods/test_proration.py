"""The days of a period, and the warning for law that changes inside one."""

from fractions import Fraction

import pytest

from made_up_time import book, fault_in, figures, parameters, refusal, said, to_six
from toy import as_csv, instrument, rules, run_in_pieces, value

USAGE = {"usage[billing_month, site]": {"columns": {"used": {}}}}
ROWS = [
    {"billing_month": month, "site": site, "used": used}
    for month in ("2026-02", "2026-03", "2026-04")
    for site, used in (("A", 280), ("B", 28))
]
RISE = instrument("2026-03-11", parameters(rate=12))
INSIDE = "law-changed-inside"


def bills(formula, more=None, rise=RISE):
    order = parameters(rate=10, other=1) + rules({"charge[billing_month, site]": formula, **(more or {})})
    return book(USAGE, "billing_month, site", {"charge": "charge"}, order, rise=rise)


@pytest.mark.parametrize(
    ("formula", "more"),
    [
        ("used * prorated(rate, billing_month)", {}),
        ("prorated(used * rate, billing_month)", {}),
        ("used * prorated(daily, billing_month)", {"daily[day]": "rate"}),
        ("used * prorated(undated, billing_month)", {"undated": "rate * other"}),
        ("daily_sum(used * rate, billing_month) / days_in(billing_month)", {}),
        ("used * prorated(rate, billing_month_start(billing_month), billing_month_end(billing_month))", {}),
        (
            "daily_sum(daily, billing_month)",
            {
                "daily[day, site]": "used[billing_month = billing_month_of(day)] * rate"
                " / days_in(billing_month_of(day))"
            },
        ),
    ],
)
def test_each_day_follows_its_own_law(formula, more, tmp_path):
    rulebook, inputs = bills(formula, more), {"usage": as_csv(ROWS, tmp_path)}
    for result in (rulebook.run("toy.run", inputs), run_in_pieces(rulebook, inputs, 40)):
        # 13 days at 10 and 15 at 12.
        assert sorted(figures(result, "charge")) == [280, 310, 336, 2800, 3100, 3360]
        assert said(result, INSIDE) == []
    assert set(figures(rulebook.run("toy.run", inputs, as_of="2026-01-01"), "charge")) == {280, 2800}


def test_an_explanation_gives_the_days_under_each_law():
    result = bills("used * prorated(rate, billing_month)").run("toy.run", {"usage": ROWS})
    text = " ".join(str(result.explain("out.charge", {"billing_month": "2026-03", "site": "A"})).split())
    assert "13 days from 2026-02-26 to 2026-03-10, and 15 days from 2026-03-11 to 2026-03-25" in text
    assert "rate = 10" in text
    assert "rate = 12" in text


def test_a_daily_rule_of_listed_members_has_every_day(tmp_path):
    dates = {"type": "date"}
    tables = {"bills[month, site]": {"columns": {"amount": {}, "due": dates, "paid": dates}}}
    order = parameters(rate="10%/year") + rules(
        {
            "daily[day, month, site]": "amount * rate * 1 year / days_in(year_of(day))",
            "owed[month, site]": "daily_sum(daily, due + 1 day, paid)",
        }
    )
    rise = instrument("2024-01-03", parameters(rate="20%/year"))
    rulebook = book(tables, "month, site", {"owed": "owed"}, order, rise=rise)
    rows = [
        {"month": "2023-11", "site": site, "amount": 1000, "due": "2023-12-29", "paid": paid}
        for site, paid in (("A", "2024-01-05"), ("B", "2023-12-01"))
    ]
    expected = [Fraction(200, 365) + Fraction(200, 366) + Fraction(600, 366), 0]
    for size in (30, 10_000):
        result = run_in_pieces(rulebook, {"bills": as_csv(rows, tmp_path)}, size)
        assert figures(result, "owed") == to_six(expected)
    assert "2024-01-03" in str(result.explain("out.owed", {"month": "2023-11", "site": "A"}))


def test_an_absent_day_of_a_daily_input_is_not_zero():
    tables = {"prices[day]": {"columns": {"price": {}}}, "usage[month]": {"columns": {"used": {}}}}
    rulebook = book(tables, "month", {"mean": "prorated(price, month)"})
    prices = [{"day": f"2026-02-{day:02}", "price": day} for day in range(1, 29)]
    inputs = {"usage": [{"month": "2026-02", "used": 1}]}
    assert figures(rulebook.run("toy.run", inputs | {"prices": prices}), "mean") == [Fraction(29, 2)]
    del prices[9]
    assert "2026-02-10" in refusal(lambda: rulebook.run("toy.run", inputs | {"prices": prices})).message


def test_a_day_with_no_law_is_refused():
    rows = [{"billing_month": "2020-01", "site": "A", "used": 1}]
    fault = refusal(lambda: bills("prorated(rate, billing_month)").run("toy.run", {"usage": rows}))
    assert (fault.code, "2019-12-26 to 2019-12-31" in fault.message) == ("no-version", True)


@pytest.mark.parametrize(
    ("formula", "days"),
    [
        ("days_in(2024-02)", 29),
        ("days_in(2024-02 + 1 year)", 28),
        ("days_in(2024) + days_in(year_of(2100-03-01))", 731),
        ("days_in(financial_year_of(2023-07-01, 7))", 366),
        ("days_in(billing_month_of(2026-02-26))", 28),
        ("days_in(2026-01-30, 2026-02-01)", 3),
        ("days_in(2026-01-30, 2026-01-01)", 0),
    ],
)
def test_the_days_of_a_period_are_counted(formula, days):
    assert value(formula) == days


def test_months_that_may_not_be_the_calendars_must_say_when_they_start():
    cycle = "  cycle: {type: month, dated: 'day_of_month(20, cycle)'}\n"
    assert "`starts:`" in fault_in("days_in(cycle)", keys="cycle", indexes=cycle).remedy
    assert fault_in("prorated(x, day - 3 days, day)", keys="day").code == "index"
    assert fault_in("days_in(due)").code == "type"


@pytest.mark.parametrize(
    ("formula", "more", "rise", "names"),
    [
        ("used * rate", {}, RISE, "`rate`"),
        ("used * undated", {"undated": "rate * 2"}, RISE, "`rate`"),
        ("used * monthly", {"monthly[billing_month]": "rate"}, RISE, "`rate`"),
        ("used * prorated(other, billing_month) * rate", {}, RISE, "`rate`"),
        (
            "used",
            {},
            instrument("2026-03-25", rules({"charge[billing_month, site]": "2 * used"})),
            "`charge`",
        ),
        ("used * other", {}, RISE, None),
        ("used * rate", {}, instrument("2026-03-11", parameters(rate=10)), None),
        ("used * rate", {}, instrument("2026-03-26", parameters(rate=12)), None),
        ("used * rate", {}, instrument("2026-05-11", parameters(rate=12)), None),
    ],
)
def test_a_month_says_when_its_law_changed_inside_it(formula, more, rise, names):
    messages = said(bills(formula, more, rise).run("toy.run", {"usage": ROWS}), INSIDE)
    assert [each.split(" began")[0] for each in messages] == ([names] if names else [])
    assert all("billing_month 2026-03" in each for each in messages)


@pytest.mark.parametrize(("term", "warns"), [("daily", False), ("x * rate", True)])
def test_a_sum_warns_only_if_its_terms_follow_the_later_law(term, warns):
    order = parameters(rate=10) + rules(
        {"daily[day]": "x * rate", "total[year]": f"sum({term} over day by year)"}
    )
    years = "  year: {type: year, from: day}\n"
    rulebook = book(
        {"data[day]": {"columns": {"x": {}}}}, "year", {"total": "total"}, order, years, rise=RISE
    )
    result = rulebook.run("toy.run", {"data": [{"day": "2026-03-10", "x": 1}, {"day": "2026-03-11", "x": 1}]})
    assert (figures(result, "total"), bool(said(result, INSIDE))) == ([24 if warns else 22], warns)

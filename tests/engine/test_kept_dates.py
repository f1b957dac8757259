"""A run that is limited to some dates."""

from datetime import datetime
from fractions import Fraction

import pytest

import batas
from engine.numbered_days import (
    CHECK,
    DAILY,
    FAULTS,
    FEBRUARY,
    HOURLY,
    KEPT,
    book,
    day,
    days,
    figures,
    hours,
    said,
)
from toy import HEAD, as_csv, book_of, regulation, rules, run_in_pieces

BALANCE = 'rules:\n  b[day, site]: {opening: "0", formula: previous(b) + x, cite: S, means: M.}\n'
LATCH = rules({"b[day, site]": "if x = 7 then 70 else if x = 42 then 420 else unchanged"})


@pytest.mark.parametrize(
    ("formula", "stated", "expected"),
    [
        ("x", "", KEPT),
        ("rolling_sum(x, 3 days)", "", [3 * n - 3 for n in KEPT]),
        ("next(x, 2 days)", "", [n + 2 for n in KEPT]),
        ("cumulative_sum(x)", "", [n * (n + 1) // 2 for n in KEPT]),
        ("b", BALANCE, [n * (n + 1) // 2 for n in KEPT]),
        ("b", LATCH, [70, 420, 420]),
        ("interpolate(if x > 30 and x < 50 then unknown else x)", "", KEPT),
        ("run_length(x > 20 and x <= 60)", "", [40] * 3),
        ("sum(x over day)", "", [90 * 91 // 2] * 3),
        ("1 / (x - 5) * (x - 5)", "", [1] * 3),
    ],
)
def test_kept_figures_are_those_of_a_whole_run(formula, stated, expected):
    result = book({"out[day, site]": formula}, stated).run("toy.run", {"data": days()}, **FEBRUARY)
    assert (figures(result), said(result)) == (expected, {})


@pytest.mark.parametrize("code", FAULTS)
def test_a_fault_outside_refuses_only_a_figure_that_rests_on_it(code):
    def run(window):
        formula = f"rolling_sum(x, {window} days) otherwise 0"
        return book({"out[day, site]": formula}, CHECK).run("toy.run", {"data": FAULTS[code]}, **FEBRUARY)

    assert (figures(result := run(11))[:: 1 + (code == "missing-row")], said(result)) == (
        [11 * n - 55 for n in KEPT],
        {},
    )
    with pytest.raises(batas.DataError, match=rf"\[{code}\].*2026-01-30.*outside the dates"):
        run(12)


@pytest.mark.parametrize("code", FAULTS)
def test_a_fault_inside_refuses(code):
    with pytest.raises(batas.DataError) as refusal:
        book({"out[day, site]": "x"}, CHECK).run("toy.run", {"data": FAULTS[code]}, first_day="2026-01-30")
    assert "outside" not in str(refusal.value)


def test_a_value_that_all_rows_share_needs_no_one_of_them():
    data = [row | {"x": 5} for row in FAULTS["missing-row"]]
    assert (
        figures(book({"out[day, site]": "only(x over day)"}).run("toy.run", {"data": data}, **FEBRUARY))
        == [5] * 6
    )


def test_a_total_of_the_rows_that_are_given_says_what_it_leaves_out():
    summing = book({"out[day, site]": "sum(x over day where given(x))"})
    result = summing.run("toy.run", {"data": FAULTS["missing-row"]}, **FEBRUARY)
    assert figures(result) == [4095 - 30, 4095] * 3 and "leaves out some rows" in said(result)["cut-off"]


def test_a_gap_that_is_allowed_is_named_only_if_it_matters():
    def run(window):
        rolling = book({"out[day, site]": f"rolling_sum(x, {window} days)"})
        return rolling.run("toy.run", {"data": FAULTS["missing-row"]}, allow_gaps=True, **FEBRUARY)

    assert said(run(11)) == {}
    assert figures(result := run(12))[0] is None and "2026-01-30" in said(result)["gaps"]


MONTHLY = "sum(x over day by month)"
MONTHS = {"first_day": "2026-01-20", "last_day": "2026-02-28"}


def by_month(outputs, stated=""):
    text = regulation(DAILY, {name: {"columns": {"y": formula}} for name, formula in outputs.items()})
    text = text.replace("indexes:\n", "indexes:\n  month: {type: month, from: month_of(day)}\n")
    return book_of(regulation=text, order=HEAD + stated).run("toy.run", {"data": days()}, **MONTHS)


def test_a_month_that_is_cut_has_only_its_days_inside_and_says_so():
    result = by_month({"out[month, site]": MONTHLY})
    assert figures(result) == [sum(range(20, 32)), sum(range(32, 60))]
    assert "month 2026-01, so the totals in `out` cover only that part" in said(result)["divided-period"]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [(f"cumulative_sum({MONTHLY})", sum(range(60))), ("daily_sum(x, month)", sum(range(32, 60)))],
)
def test_a_cut_month_that_must_be_whole_has_no_row(formula, expected):
    result = by_month({"out[month, site]": formula})
    assert figures(result) == [expected] and "`out` has no row for it" in said(result)["divided-period"]


def test_a_total_that_days_look_up_is_that_of_the_whole_month():
    result = by_month({"out[day, site]": f"{MONTHLY}[month = month_of(day)]", "months[month, site]": "1"})
    assert figures(result) == [sum(range(32))] * 12 + [sum(range(32, 60))] * 28


def test_a_cut_month_may_look_up_its_own_total():
    result = by_month({"out[month, site]": f"sum({MONTHLY}[month = month_of(day)] over day by month)"})
    assert figures(result) == [12 * sum(range(20, 32)), 28 * sum(range(32, 60))]


def test_a_billing_month_is_cut_at_its_own_days():
    billed = book({"out[billing_month]": "sum(aa over interval by billing_month)"}, tables=HOURLY)
    inputs = {name: hours(name, 24, 27) for name in "ab"}
    result = billed.run("toy.run", inputs, last_day="2026-01-25")
    assert figures(result) == [48] and "divided-period" not in said(result)
    assert figures(billed.run("toy.run", inputs, first_day="2026-01-25", last_day="2026-01-26")) == [24, 24]


def test_a_total_of_the_run_takes_the_dates_and_their_members():
    data = days() + days(range(70, 91), "B")
    result = book({"out[site]": "average(x over day)"}).run("toy.run", {"data": data}, **FEBRUARY)
    assert figures(result) == [42] and "site B" in said(result)["holes"]


def test_a_member_with_rows_on_both_sides_is_missed_inside():
    data = days() + days((n for n in range(1, 91) if n not in KEPT), "B")
    with pytest.raises(batas.DataError, match="no row for day 2026-02-10, site B"):
        book({"out[day, site]": "x"}).run("toy.run", {"data": data}, **FEBRUARY)


def test_a_total_that_dated_figures_share_says_that_it_takes_all():
    outputs = {
        "shares[day, site]": "x / sum(x over day)",
        "out[site]": "sum(x over day) / count(x > 0 over day)",
    }
    result = book(outputs).run("toy.run", {"data": days()}, **FEBRUARY)
    assert figures(result) == [Fraction(91, 2)] and "all the data" in said(result)["divided-period"]


def test_a_calculation_with_one_date_is_of_the_dates_alone():
    outputs = {"out[day, site]": "sum(x over day) - x", "total[site]": "sum(x over day)"}
    result = book(outputs, dated="max(day over day)").run("toy.run", {"data": days()}, **FEBRUARY)
    assert (figures(result), figures(result, "total")) == ([85, 84, 83], [126])
    assert "totals of the dates" in said(result)["divided-period"]


def test_rows_with_no_time_are_chosen_by_their_date():
    tables = {"data[site]": {"columns": {"x": {}, "paid": {"type": "date"}}}}
    outputs = {
        "out[site]": {"columns": {"y": "x"}},
        "all": {"columns": {"y": "sum(x over site)"}, "dated": "today"},
    }
    dated = book_of(regulation=regulation(tables, outputs, calculation={"dated": "paid"}), order=HEAD)
    data = [{"site": f"S{n}", "x": n, "paid": day(n)} for n in range(30, 50)]
    result = dated.run("toy.run", {"data": data}, **FEBRUARY)
    assert (figures(result), figures(result, "all")) == (KEPT, [sum(KEPT)])


def test_tables_of_different_spans_are_told_the_dates_that_work():
    rolling = book({"out[interval]": "rolling_sum(aa + bb, 2 h)"}, tables=HOURLY)
    inputs = {"a": hours("a", 1, 6), "b": hours("b", 3, 9)[5:]}
    with pytest.raises(batas.DataError, match=r"use --from 2026-01-04 --to 2026-01-06$"):
        rolling.run("toy.run", inputs)
    result = rolling.run("toy.run", inputs, first_day="2026-01-04", last_day="2026-01-06")
    assert figures(result) == [4] * 72 and "cut-off" not in said(result)


def test_a_figure_that_looks_back_past_a_tables_start_is_not_silent():
    summing = book({"out[interval]": "cumulative_sum(aa + bb)"}, tables=HOURLY)
    result = summing.run("toy.run", {"a": hours("a", 1, 4), "b": hours("b", 3, 4)}, first_day="2026-01-04")
    assert figures(result)[0] == 50 and "before 2026-01-03 01:00" in said(result)["cut-off"]


@pytest.mark.parametrize(("formula", "expected"), [("{}", 41), ("cumulative_sum({})", 40 + 41)])
def test_earlier_amounts_with_no_row_are_named_only_if_a_figure_looks_back(formula, expected):
    tables = {"data[day, site]": {"columns": {"x": {}}}, "opened[day]": {"columns": {"z": {}}}}
    inputs = {"data": days(), "opened": [{"day": day(n), "z": 0} for n in range(40, 91)]}
    result = book({"out[day]": formula.format("sum(x over site)")}, tables=tables).run(
        "toy.run", inputs, **FEBRUARY
    )
    assert (figures(result)[0], "cut-off" in said(result)) == (expected, expected != 41)


def test_a_row_years_away_is_not_filled_up_to():
    inputs = {"a": [*hours("a", 1, 2), {"interval": datetime(2199, 1, 1), "aa": 1}], "b": hours("b", 1, 2)}
    dates = {"first_day": "2026-01-01", "last_day": "2026-01-01"}
    result = book({"out[interval]": "aa"}, tables=HOURLY).run("toy.run", inputs, **dates)
    assert figures(result) == [1] * 24 and "2199-01-01" in said(result)["stray-time"]


@pytest.mark.parametrize("size", [200, 10**6])
def test_pieces_change_nothing(size, tmp_path):
    outputs = {"out[day, site]": "x", "total[site]": "sum(x over day)"}
    path = as_csv([row for row in days(at5=999, at80="abc") if row["x"] != 30], tmp_path)
    result = run_in_pieces(book(outputs, CHECK), {"data": path}, size, first_day=day(41), last_day=day(43))
    assert (figures(result), figures(result, "total")) == (KEPT, [sum(KEPT)])
    assert result._outcome.evaluator.is_in_pieces(frozenset(["day", "site"])) == (size == 200)


@pytest.mark.parametrize(
    ("dates", "message"),
    [
        ({"first_day": "2026-02-02", "last_day": "2026-02-01"}, "is after the last"),
        ({"first_day": "2027-01-01"}, "no row in the dates from 2027-01-01"),
        ({"last_day": "1 Feb"}, "is not a date"),
    ],
)
def test_dates_that_hold_nothing_are_refused(dates, message):
    with pytest.raises(batas.Error, match=message):
        book({"out[day, site]": "x"}).run("toy.run", {"data": days()}, **dates)

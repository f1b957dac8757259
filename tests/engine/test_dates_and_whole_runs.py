"""Limited dates, where rules, rows and checks use totals of the whole run. The data are made up."""

from datetime import datetime, timedelta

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
from toy import HEAD, book_of, regulation

LISTED = {"data[day, site]": {"columns": {"x": {}}}}


def check(rows, condition):
    return (
        f"checks:\n  sound{rows}: {{in: [run], require: '{condition}', message: No., cite: S, means: M.}}\n"
    )


def run(outputs, data, stated="", tables=DAILY, extra="", **dates):
    outputs = {name: {"columns": {"y": formula}} for name, formula in outputs.items()}
    text = regulation(tables, outputs).replace(
        "indexes:\n",
        "indexes:\n  month: {type: month, from: month_of(day)}\n  year: {type: year, from: month}\n",
    )
    inputs = data if isinstance(data, dict) else {"data": data}
    return book_of(regulation=text + extra, order=HEAD + stated).run("toy.run", inputs, **dates or FEBRUARY)


@pytest.mark.parametrize("condition", ["max(x over day) = 90", "x <= max(x over day)"])
def test_a_check_of_days_sees_the_whole_total_though_an_output_cuts_it(condition):
    outputs = {"out[day, site]": "x", "top[site]": "max(x over day)"}
    result = book(outputs, check("[day, site]", condition)).run("toy.run", {"data": days()}, **FEBRUARY)
    assert (figures(result), figures(result, "top")) == (KEPT, [43])


def test_a_check_that_fails_only_on_a_part_of_its_period_warns():
    result = run({"out[day, site]": "x"}, days(), check("[month, site]", "count(over day by month) > 27"))
    assert figures(result) == KEPT and "sound" in said(result)


def test_a_check_of_the_run_asks_of_each_kept_day_what_a_whole_run_would():
    with pytest.raises(batas.DataError, match="sound"):
        run({"out[day, site]": "x"}, days(), check("[site]", "all(x * 2 > max(x over day) over day)"))


@pytest.mark.parametrize(("formula", "is_said"), [("x", False), ("cumulative_sum(x)", True)])
def test_a_check_of_the_run_that_fails_outside_is_named_if_a_figure_looks_there(formula, is_said):
    result = run({"out[day, site]": formula}, days(at30=999), check("[site]", "all(x < 900 over day)"))
    assert ("cut-off" in said(result)) == is_said


def test_rows_that_a_total_of_the_run_decides_are_those_of_the_whole_run():
    tables = {"data[day]": {"columns": {"x": {}}}, "sites[site]": {"columns": {"z": {}}}}
    inputs = {"data": [{"day": day(n), "x": n} for n in range(1, 91)], "sites": [{"site": "A", "z": 80}]}
    extra = "rows:\n  reached[day, site]: {where: max(x over day) > z}\n"
    assert figures(run({"out[day, site]": "x"}, inputs, tables=tables, extra=extra)) == KEPT


def test_a_cut_period_that_gives_no_value_is_empty():
    result = run({"out[month, site]": "1 / (sum(x over day by month) - 126)"}, days())
    assert figures(result) == [None] and any("left empty" in each.message for each in result.warnings)


def test_a_cut_period_that_loses_its_row_says_so():
    extra = "rows:\n  busy[month, site]: {where: any(x = 50 or x = 1 or x = 90 over day by month)}\n"
    result = run(
        {"out[month, site]": "sum(x over day by month)"}, days() + days(site="B", at42=50), extra=extra
    )
    assert figures(result) == [134] and any("left out" in each.message for each in result.warnings)


def test_a_failed_check_outside_refuses_only_if_it_moves_a_total_of_the_run():
    assert figures(run({"out[day, site]": "x - min(x over day)"}, FAULTS["small"], CHECK)) == [40, 41, 42]
    for total in ("max", "sum"):
        with pytest.raises(batas.DataError, match=r"\[small\].*outside the dates"):
            run({"out[day, site]": f"x - {total}(x over day)"}, FAULTS["small"], CHECK)


@pytest.mark.parametrize("code", ["missing-row", "conflicting-rows", "unread-cell"])
def test_a_value_that_is_not_known_might_move_any_total(code):
    with pytest.raises(batas.DataError, match=rf"\[{code}\].*outside the dates"):
        run({"out[day, site]": "x - min(x over day)"}, FAULTS[code])


@pytest.mark.parametrize("code", ["conflicting-rows", "unread-cell"])
def test_a_bad_cell_leaves_the_rest_of_its_row_good(code):
    tables = {"data[day, site]": {"columns": {"x": {}, "z": {}}}}
    data = [row | {"z": 2} for row in FAULTS[code]]
    result = run({"out[day, site]": "sum(z over day) + count(given(data) over day)"}, data, tables=tables)
    assert (figures(result), said(result)) == ([270] * 3, {})


def test_a_figure_that_rests_on_a_failed_check_is_not_just_left_empty():
    outputs = {"out[day, site]": "cumulative_sum(x)", "months[month, site]": "sum(x over day by month)"}
    with pytest.raises(batas.DataError, match=r"\[small\].*outside the dates"):
        run(outputs, FAULTS["small"], CHECK)


def test_a_fault_that_only_a_check_reaches_refuses_nothing():
    stated = check("[day, site]", "rolling_sum(x, 12 days) > 0")
    result = run({"out[day, site]": "x"}, FAULTS["unread-cell"], stated)
    assert figures(result) == KEPT and "`sound` is not tried" in said(result)["cut-off"]


def test_an_allowed_gap_counts_as_in_a_whole_run():
    summing = book({"out[day, site]": "sum(x otherwise 5 over day where given(x otherwise 5))"})
    result = summing.run("toy.run", {"data": FAULTS["missing-row"]}, allow_gaps=True, **FEBRUARY)
    assert figures(result)[0] == 4095 - 30 + 5


def test_a_year_has_no_row_if_it_would_take_in_the_whole_of_a_cut_month():
    monthly = "sum(x over day by month)"
    outputs = {"out[year]": f"sum({monthly} over month, site by year)"}
    outputs["months[month, site]"] = f"cumulative_sum({monthly})"
    assert figures(run(outputs, days())) == []
    assert figures(run(outputs, days(), first_day="2026-02-01", last_day="2026-02-28")) == [
        sum(range(32, 60))
    ]


@pytest.mark.parametrize("cell", ["#N/A", None])
def test_a_bad_cell_is_outside_by_the_column_that_dates_its_row(cell):
    tables = {"data[site]": {"columns": {"x": {}, "paid": {"type": "date"}, "due": {"type": "date"}}}}
    text = regulation(tables, {"out[site]": {"columns": {"y": "x"}}}, calculation={"dated": "paid"})

    def paying(bad):
        rows = [{"site": f"S{n}", "x": cell if n == bad else n, "paid": day(n)} for n in range(38, 46)]
        data = [row | {"due": day(80)} for row in rows]
        return book_of(regulation=text, order=HEAD).run("toy.run", {"data": data}, **FEBRUARY)

    assert figures(paying(39)) == KEPT
    with pytest.raises(batas.DataError, match="`x` is blank or cannot be read"):
        paying(42)


def test_a_date_that_was_meant_for_the_dates_is_not_cut_off():
    rows = hours("a", 1, 3)
    rows[30]["interval"] = rows[30]["interval"].replace(year=2062)
    adding, inputs = book({"out[interval]": "aa"}, tables=HOURLY), {"a": rows, "b": hours("b", 1, 3)}
    with pytest.raises(batas.DataError, match=r"\[stray-time\].*2062-01-02") as refusal:
        adding.run("toy.run", inputs, first_day="2026-01-02", last_day="2026-01-02")
    assert "different spans" not in str(refusal.value)
    result = adding.run("toy.run", inputs, first_day="2026-01-03", last_day="2026-01-03")
    assert figures(result) == [1] * 24 and "2062-01-02" in said(result)["stray-time"]


@pytest.mark.parametrize(("sites", "is_named"), [("B", True), ("A", False)])
def test_a_lone_row_of_last_year_is_named_if_the_dates_lack_it(sites, is_named):
    data = days() + days([42 - 365], sites)
    assert ("stray-time" in said(run({"out[day, site]": "x"}, data, tables=LISTED))) == is_named


def test_an_event_decades_away_is_named_in_any_run():
    tables = DAILY | {"paid[day, site]": {"rows": "extra", "columns": {"p": {"default": 0}}}}
    inputs = {"data": days(), "paid": [{"day": "2062-01-05", "site": "A", "p": 1}]}
    result = book({"out[day, site]": "x - p"}, tables=tables).run("toy.run", inputs)
    assert "2062-01-05" in said(result)["stray-time"]


def test_tables_of_different_lengths_are_not_told_to_use_other_dates():
    quarters = [
        {"interval": datetime(2026, 1, 1) + timedelta(minutes=15 * n), "bb": 1} for n in range(1, 193)
    ]
    with pytest.raises(batas.DataError, match="different lengths") as refusal:
        tables = {name: table | {"rows": "listed"} for name, table in HOURLY.items()}
        book({"out[interval]": "aa + bb"}, tables=tables).run(
            "toy.run", {"a": hours("a", 1, 2), "b": quarters}
        )
    assert "--from" not in str(refusal.value)


@pytest.mark.parametrize(("formula", "is_said"), [("rolling_sum(x, 5 days)", True), ("x", False)])
def test_a_warning_of_earlier_days_is_named_if_a_figure_looks_there(formula, is_said):
    early = check("[day, site]", "day >= 2026-02-01").replace("cite: S", "severity: warning, cite: S")
    result = run({"out[day, site]": formula}, days(), early)
    assert any("`sound`" in each.message for each in result.warnings) == is_said

"""Years, financial years, times of day, rates, and a regulation's own clock."""

from datetime import UTC, datetime, timedelta
from fractions import Fraction

import pytest

from batas.checking.day_counts import unstated_day_counts
from made_up_time import book, fault_in, figures, parameters, refusal, stamps
from toy import as_csv, instrument, rules, value

YEARS = "  year: {type: year}\n  fy: {type: financial year, starts: July, from: month}\n"
MONTHLY = {"data[month]": {"columns": {"x": {}}}}
MONTHS = [{"month": f"{2025 + at // 12}-{at % 12 + 1:02}", "x": at + 1} for at in range(20)]


def test_years_are_read_dated_and_gone_along(tmp_path):
    columns = {
        "growth": "cpi / previous(cpi)",
        "same": "cpi[year = year - 1] otherwise 0",
        "pair": "rolling_sum(cpi, 2 years)",
        "since": "run_start(cpi > 100)",
        "rate": "rate",
        "days": "days_in(year)",
    }
    later = instrument("2025-01-01", parameters(rate=2))
    tables = {"prices[year]": {"columns": {"cpi": {}}}}
    rulebook = book(tables, "year", columns, parameters(rate=1), YEARS, later=later)
    rows = [{"year": year, "cpi": cpi} for year, cpi in ((2023, 100), (2024, 110), (2025, 132))]
    for source in (rows, as_csv(rows, tmp_path)):
        result = rulebook.run("toy.run", {"prices": source})
        assert [figures(result, name) for name in ("year", *columns)] == [
            [2023, 2024, 2025],
            [None, Fraction("1.1"), Fraction("1.2")],
            [0, 100, 110],
            [None, 210, 242],
            [None, 2024, 2024],
            [1, 1, 2],
            [365, 366, 365],
        ]
    assert "year 2024" in str(result.explain("out.growth", {"year": 2025}))
    assert (
        refusal(lambda: rulebook.run("toy.run", {"prices": [{"year": "2024-25", "cpi": 1}]})).code
        == "bad-time"
    )


def test_months_are_summed_by_financial_year():
    later = instrument("2025-07-01", parameters(rate=2))
    columns = {"total": "sum(x over month by fy)", "rate": "rate"}
    result = book(MONTHLY, "fy", columns, parameters(rate=1), YEARS, later=later).run(
        "toy.run", {"data": MONTHS}
    )
    assert [figures(result, name) for name in ("fy", *columns)] == [
        [2025, 2026, 2027],
        [sum(range(1, 7)), sum(range(7, 19)), 19 + 20],
        [1, 2, 2],
    ]


def test_a_month_looks_up_its_financial_year():
    tables = MONTHLY | {"caps[fy]": {"columns": {"cap": {}}}}
    caps = [{"fy": fy, "cap": cap} for fy, cap in (("2024-25", 1), ("FY2026", 2), ("2026/2027", 3))]
    result = book(tables, "month", {"cap": "cap[fy = month]"}, "", YEARS).run(
        "toy.run", {"data": MONTHS, "caps": caps}
    )
    assert figures(result, "cap") == [1] * 6 + [2] * 12 + [3] * 2


def test_names_of_a_regulations_own_come_first():
    tables = {"data[month, year]": {"columns": {"of": {"type": "year"}}}}
    order = parameters(week=4) + "formulas:\n  days_in(a): {formula: a + 1, means: M}\n"
    columns = {"a": "days_in(of)", "b": "100%/year", "c": "8 / 50%/week"}
    rulebook = book(tables, "month, year", columns, order, "  year: {type: whole number}\n")
    result = rulebook.run("toy.run", {"data": [{"month": "2026-01", "year": 2, "of": 3}]})
    assert [figures(result, name) for name in columns] == [[4], [Fraction(1, 2)], [4]]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("12%/year * 6 months", Fraction(6, 100)),
        ("1%/month * 1 year = 12%", True),
        ("73%/year * 1 year / 365 days * 10 days", Fraction(2, 100)),
        ("financial_year_of(2025-06-30, 7) * 2 - financial_year_of(2025-07, 7)", 2024),
        ("financial_year_of(2025-12-31, 1)", 2025),
        ("08:00 + 90 min", "09:30"),
        ("21:00 - 8:00 = 13 h", True),
        ("time_of_day(2026-03-01 08:00)", "08:00"),
        ("during(2026-03-01 08:00, 08:00, 21:00) and not during(2026-03-01 21:00, 08:00, 21:00)", True),
        ("during(2026-03-01 23:59, 00:00, 24:00) and not during(2026-03-01 08:00, 08:00, 08:00)", True),
    ],
)
def test_values(formula, expected):
    assert value(formula) == expected


@pytest.mark.parametrize("unit", ["", "PHP"])
@pytest.mark.parametrize("factor", ["12%/year * (due - due)", "(due - due) / 1 year"])
def test_days_against_a_year_ask_for_a_day_count(factor, unit):
    fault = fault_in(f"1 PHP * {factor}", unit)
    assert "365 days" in fault.remedy
    assert "h/month" not in fault.message + fault.remedy


def test_an_output_left_with_days_against_a_year_gets_a_warning():
    columns = {"a": "x * 1 PHP * 12%/year * 3 days", "b": "x * 1 MWh / 1 month"}
    history = book(MONTHLY, "month", columns)._library.history("toy")
    assert [warning.code for warning in unstated_day_counts(history)] == ["day-count"]


def test_a_column_can_be_a_rate(tmp_path):
    tables = {"data[month]": {"columns": {"rate": {"unit": "%/year"}}}}
    rows = [{"month": f"2026-0{at}", "rate": text} for at, text in enumerate(["12", "6%", "1 %/month"], 1)]
    result = book(tables, "month", {"a": "rate * 1 year"}).run("toy.run", {"data": as_csv(rows, tmp_path)})
    assert figures(result, "a") == [Fraction(12, 100), Fraction(6, 100), Fraction(12, 100)]


@pytest.mark.parametrize("minutes", [5, 30, 60])
def test_a_peak_takes_the_intervals_that_lie_inside_it(minutes):
    tables = {"data[interval]": {"columns": {"x": {}}}}
    columns = {
        "peak": "during(interval, opens, 21:00)",
        "same": "time_of_day(interval) >= opens and time_of_day(interval) < 21:00",
        "night": "during(interval, 21:00, opens)",
        "clock": "time_of_day(interval)",
    }
    ends = stamps("2026-03-01", minutes, 24 * 60 // minutes)
    rulebook = book(tables, "interval", columns, parameters(opens="08:00"))
    out = rulebook.run("toy.run", {"data": [{"interval": end, "x": 1} for end in ends]})["out"]
    expected = [datetime(2026, 3, 1, 8) < end <= datetime(2026, 3, 1, 21) for end in ends]
    assert out["peak"].to_list() == out["same"].to_list() == (~out["night"]).to_list() == expected
    assert out["clock"][0] == "00:00"


def test_times_of_day_are_read_and_an_interval_that_they_cut_is_refused():
    tables = {"data[interval]": {"columns": {"opens": {"type": "time of day"}}}}
    rulebook = book(tables, "interval", {"opens": "opens", "peak": "during(interval, opens, 23:00)"})

    def run(*texts):
        rows = zip(stamps("2026-03-01 08:00", 60, len(texts)), texts, strict=True)
        inputs = {"data": [{"interval": end, "opens": text} for end, text in rows]}
        return rulebook.run("toy.run", inputs, interval_length="60")["out"]["opens"].to_list()

    read = run("8:00", "9 PM", "12:00 am", "24:00", "0.375", datetime(2026, 1, 1, 7).time())
    assert read == ["08:00", "21:00", "00:00", "24:00", "09:00", "07:00"]
    assert "only partly" in refusal(lambda: run("08:30")).message
    assert {refusal(lambda text=text: run(text)).code for text in ("8", "25:00", "2026-03-01 08:00")} == {
        "bad-time"
    }


def test_a_regulation_has_its_own_clock_and_lengths():
    own = "  interval: {type: interval, lasts: [10 min]}\nclock: {local: {utc_offset: '-11:00', means: M}}\n"
    columns = {"hours": "sum(x * duration(interval) over interval by day)", "now": "today"}
    rulebook = book({"data[interval]": {"columns": {"x": {}}}}, "day", columns, "", own)
    rows = [{"interval": f"2026-03-02T11:{minute}0Z", "x": 6} for minute in range(3)]
    before = (datetime.now(UTC) - timedelta(hours=11)).date()
    result = rulebook.run("toy.run", {"data": rows})
    assert ([day.day for day in result["out"]["day"]], figures(result, "hours")) == ([1, 2], [1, 2])
    assert before <= result["out"]["now"][0] <= (datetime.now(UTC) - timedelta(hours=11)).date()


def test_a_latch_goes_along_years():
    order = rules({"on[year]": "latch(x > 5, x < 1)"})
    rulebook = book({"data[year]": {"columns": {"x": {}}}}, "year", {"on": "on"}, order, YEARS)
    rows = [{"year": 2021 + at, "x": x} for at, x in enumerate([0, 9, 3, 0])]
    assert rulebook.run("toy.run", {"data": rows})["out"]["on"].to_list() == [False, True, True, False]

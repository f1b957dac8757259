"""Operations across rows, and what is refused of the data."""

import random
from datetime import datetime, timedelta
from decimal import Decimal

import polars as pl
import pytest

import batas
from toy import HEAD, book_of, column, regulation, rules

START = datetime(2026, 3, 2)


def stamp(step, minutes=5):
    return START + timedelta(minutes=minutes * (step + 1))


def series(formula, values, rows="gappy"):
    """The formula along one made-up series. None leaves the row out."""
    book = book_of(
        regulation=regulation(
            {"data[interval]": {"rows": rows, "columns": {"x": {}}}},
            {"out[interval]": {"columns": {"y": "y"}}},
        ),
        order=HEAD + rules({"y[interval]": formula}),
    )
    data = [{"interval": stamp(step), "x": x} for step, x in enumerate(values) if x is not None]
    return column(book.run("toy.run", {"data": data}), "out", "y")


@pytest.mark.parametrize(
    ("formula", "values", "expected"),
    [
        ("interpolate(x)", [1, None, None, 2, 5], ["1", "1.333333", "1.666667", "2", "5"]),
        ("run_length(not given(x))", [1, None, None, 2, None, 1], ["0", "2", "2", "0", "1", "0"]),
        ("run_length(x > 0)", [1, 1, None, 0, 1], [None, None, None, "0", "1"]),
        ("run_start(x > 0)", [0, 1, 1], [None, stamp(1), stamp(1)]),
        ("run_end(x > 0)", [1, 1, 0], [stamp(1), stamp(1), None]),
        ("rolling_average(x, 10 min)", [1, 2, None, 4, 6], [None, "1.5", None, None, "5"]),
        (
            "latch(x > 5, x < 5)",
            [5, 6, 5, 4, 5, None, 5, 6],
            [None, True, True, False, False, None, None, True],
        ),
        ("x otherwise previous(x) otherwise 0", [1, None, None, 4], ["1", "1", "0", "4"]),
        ("quantile(x, 25% over interval)", [4, 1, 3, 2], ["1.75"] * 4),
        ("rank(x over interval)", [2, 7, 2], ["2", "1", "3"]),
        ("count(x > 1 over interval)", [1, 2, 3], ["2"] * 3),
        ("any(x > 2 over interval)", [1, None, 3], [True] * 3),
        ("all(x > 0 over interval)", [1, None, 3], [None] * 3),
        ("allocate(1, x, 0.01 over interval)", [1, 1, 1], ["0.34", "0.33", "0.33"]),
        ("allocate(-1, x, 0.01 over interval)", [1, 0, 2], ["-0.33", "0", "-0.67"]),
        ("weighted_average(x, x over interval where x < 9)", [1, 3, 9], ["2.5"] * 3),
    ],
)
def test_along_a_series(formula, values, expected):
    assert series(formula, values) == expected


def test_nothing_is_carried_over_a_hole():
    assert series("rolling_sum(x, 10 min)", [1, 2, None, 4, 5], "listed") == [None, "3", None, "9"]
    assert series("previous(x)", [1, None, 4], "listed") == [None, None]
    assert series("latch(x > 5, x < 5)", [6, None, 5], "listed") == [True, None]


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("only(x over interval)", "several values"),
        ("rolling_sum(x, 7 min)", "whole steps of `interval`"),
        ("x[interval = interval + 1 day]", "no row for interval 2026-03-03 00:05"),
        ("1 / sum(x - 2 over interval)", "`x` is 1 for interval 2026-03-02 00:05"),
    ],
)
def test_a_fault_across_rows_is_traced(formula, words):
    with pytest.raises(batas.DataError) as refusal:
        series(formula, [1, 3])
    assert words in str(refusal.value)


NODAL = book_of(
    regulation=regulation(
        {
            "data[interval, site]": {
                "rows": "continuous",
                "columns": {"zone": {"type": "zone"}, "mw": {"unit": "MW"}},
            },
            "fees[site]": {
                "rows": "extra",
                "columns": {"fee": {"default": "1"}, "extra": {"optional": "true"}},
            },
        },
        {
            "zones[interval, zone]": {"columns": {"energy": "energy"}},
            "sites[interval, site]": {"columns": {"due": "due"}},
        },
        optional=["fees"],
    ),
    order=HEAD
    + rules(
        {
            "energy[interval, zone]": ("sum(mw * duration(interval) over site by data.zone)", "MWh"),
            "due[interval, site]": "if mw > 100 MW then extra else fee",
        }
    ),
)


def nodal(steps, minutes=5, mw=12):
    return [
        {"interval": stamp(step, minutes), "site": site, "zone": "N", "mw": mw}
        for step in steps
        for site in "AB"
    ]


def refusal_of(data, **more):
    with pytest.raises(batas.DataError) as refusal:
        NODAL.run("toy.run", {"data": data} | more)
    return refusal.value.diagnostics[0]


def test_a_missing_interval_is_refused_by_name_or_leaves_only_its_results_empty():
    assert "interval 2026-03-02 00:15" in refusal_of(nodal([0, 1, 3])).message
    result = NODAL.run("toy.run", {"data": nodal([0, 1, 3])}, allow_gaps=True)
    assert column(result, "zones", "energy") == ["2", "2", None, "2"]
    assert [warning.code for warning in result.warnings] == ["gaps"]


def test_a_hole_in_one_series_is_a_warning():
    data = nodal(range(3))
    del data[3]
    assert "site B" in NODAL.run("toy.run", {"data": data}).warnings[0].message


def test_the_data_or_the_user_set_the_length_of_an_interval():
    result = NODAL.run("toy.run", {"data": nodal(range(2), 60)})
    assert (column(result, "zones", "energy"), result.warnings[0].code) == (["24", "24"], "resolution")
    assert column(
        NODAL.run("toy.run", {"data": nodal([0], 15)}, interval_length="15"), "zones", "energy"
    ) == ["6"]


def test_the_wrong_resolution_is_refused():
    assert refusal_of(nodal(range(5), 10)).code == "resolution"
    assert "2026-03-02 00:07" in refusal_of(nodal([0], 7)).message


def test_a_repeated_row_counts_once_and_a_conflicting_one_is_refused():
    result = NODAL.run("toy.run", {"data": nodal([0, 1, 1])})
    assert (column(result, "zones", "energy"), result.warnings[0].code) == (["2", "2"], "repeated-row")
    fault = refusal_of(nodal([0, 1]) + nodal([1], mw=13))
    assert "interval 2026-03-02 00:10, site A" in fault.message
    assert "12 MW, 13 MW" in fault.message


def test_a_blank_an_absent_column_and_zero_are_three_things():
    large = nodal([0], mw=200)
    assert refusal_of(large).code == "missing-input"
    assert refusal_of(large, fees=[{"site": "A", "fee": 2}]).code == "missing-column"
    assert refusal_of(large, fees=[{"site": "A", "extra": None}]).code == "blank"
    assert refusal_of(large, fees=[{"site": "A", "extra": 0}]).code == "missing-row"
    fees = [{"site": site, "extra": 0} for site in "AB"]
    assert column(NODAL.run("toy.run", {"data": large, "fees": fees}), "sites", "due") == ["0", "0"]
    assert column(
        NODAL.run("toy.run", {"data": nodal([0]), "fees": [{"site": "A", "fee": 0}]}), "sites", "due"
    ) == ["0", "1"]


def test_a_look_up_row_that_matches_nothing_is_a_warning():
    result = NODAL.run("toy.run", {"data": nodal([0]), "fees": [{"site": "a", "fee": 2}]})
    assert "rows for site a, which no other table names" in result.warnings[-1].message


def test_a_column_that_is_nearly_a_defaulted_one_is_a_warning():
    result = NODAL.run("toy.run", {"data": nodal([0]), "fees": [{"site": "A", "fees": 2}]})
    assert "`fee`" in result.warnings[0].message


def test_a_sum_of_no_rows_is_not_zero():
    data = nodal([0, 1])
    data[0]["zone"] = "S"
    assert "no row for interval 2026-03-02 00:10, zone S" in refusal_of(data).message


def test_a_result_and_its_explanation_do_not_depend_on_what_else_was_asked():
    key = {"interval": "2026-03-02 00:05", "zone": "N"}
    alone, together = (NODAL.run("toy.run", {"data": nodal([0, 1])}, only=only) for only in ("zones", ()))
    assert alone["zones"].equals(together["zones"])
    assert (
        alone.explain("zones.energy", key)
        == together.explain("zones.energy", key)
        == alone.explain("zones.energy", key)
    )


@pytest.mark.slow
def test_a_million_rows_add_up_the_same_in_any_order():
    book = book_of(
        regulation=regulation(
            {"data[n]": {"columns": {"x": {}}}},
            {"out": {"columns": {"y": "sum(x over n)"}, "dated": "today"}},
            "  n: {type: whole number}\n",
        ),
        order=HEAD,
    )
    count = 1_000_000
    frame = pl.DataFrame({"n": range(count)}).with_columns(
        x=pl.col("n").cast(pl.Decimal(20, 1)) + Decimal("9000000000000.1")
    )
    expected = count * (count - 1) // 2 + count * Decimal("9000000000000.1")
    for seed in range(2):
        assert (
            book.run("toy.run", {"data": frame.sample(fraction=1, shuffle=True, seed=seed)})["out"]["y"][0]
            == expected
        )


SPREAD = book_of(
    regulation=regulation(
        {
            "sites[site]": {"columns": {"span": {"unit": "min"}, "zone": {"type": "zone"}}},
            "data[interval = long, site]": {"rows": "complete", "columns": {"x": {}}},
            "clock[interval]": {"rows": "complete", "columns": {"t": {}}},
        },
        {
            "out[interval, zone]": {
                "columns": {"y": "spread(x over long, site by interval = long, sites.zone)"}
            }
        },
        "  long: {type: interval, lasts: span}\n",
    ),
    order=HEAD,
)


def spread(data, steps=6):
    sites = [{"site": "A", "span": 15, "zone": "N"}, {"site": "B", "span": 30, "zone": "N"}]
    rows = [{"interval": stamp(step), "site": site, "x": x} for site, step, x in data]
    random.Random(0).shuffle(rows)
    return SPREAD.run(
        "toy.run",
        {"sites": sites, "data": rows, "clock": [{"interval": stamp(step), "t": 0} for step in range(steps)]},
    )


def test_long_intervals_are_spread_evenly():
    result = spread([("A", 2, 3), ("A", 5, 1), ("B", 5, 12)])
    assert column(result, "out", "y") == ["3", "3", "3", "2.333333", "2.333333", "2.333333"]
    assert "x [long 2026-03-02 00:15, site A] = 3" in str(
        result.explain("out.y", {"interval": stamp(0), "zone": "N"})
    )


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ([("A", 2, 3), ("B", 5, 12)], "no row for interval 2026-03-02 00:30, site A"),
        ([("A", 2, 3), ("A", 5, 1)], "no row for interval 2026-03-02 00:30, site B"),
        ([("A", 2, 3), ("A", 4, 1), ("B", 5, 12)], "does not end an interval of 15 min"),
        ([("A", 2, 3), ("A", 5, 1), ("B", 5, 12), ("C", 5, 1)], "`sites` has no row for site C"),
    ],
)
def test_a_series_of_its_own_length_must_be_whole(data, words):
    with pytest.raises(batas.DataError) as refusal:
        spread(data)
    assert words in str(refusal.value)


def test_an_amount_with_no_row_to_receive_it_is_refused():
    book = book_of(
        regulation=regulation(
            {"parts[month, site]": {"columns": {"x": {}}}, "months[month]": {"columns": {"t": {}}}},
            {"out[month]": {"columns": {"y": "sum(x over site)"}}},
        ),
        order=HEAD,
    )
    parts = [{"month": month, "site": "A", "x": 1} for month in ("2026-01", "2026-02")]
    with pytest.raises(batas.DataError, match="amounts for month 2026-02, but `months` has no such row"):
        book.run("toy.run", {"parts": parts, "months": [{"month": "2026-01", "t": 0}]})

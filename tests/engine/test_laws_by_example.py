"""The four laws of docs/versions.md, with one small case for each kind of dated thing."""

import json
from datetime import date
from fractions import Fraction

import pytest

import batas
from batas.api.result import run_of
from batas.columns.integers import Integers
from support import write_files
from toy import HEAD, as_csv, book_of, column, instrument, regulation, rules, run_in_pieces

DAILY = {"data[day, site]": {"columns": {"x": {}}}}
BY_DAY = {"out[day, site]": {"columns": {"y": "y"}}}
BY_SITE = {"out[site]": {"dated": "max(day over day)", "columns": {"y": "y"}}}


def days(**sites):
    return [
        {"day": f"2026-03-{day:02}", "site": site, "x": x}
        for site, values in sites.items()
        for day, x in values.items()
    ]


def section(name, entries):
    return f"{name}: {json.dumps(entries)}\n"


def parameters(**values):
    return section(
        "parameters", {name: {"value": each, "cite": "S", "means": "M"} for name, each in values.items()}
    )


def check(header, condition, **more):
    return section(
        "checks", {header: {"in": "run", "cite": "S", "require": condition, "message": "No.", **more}}
    )


def ys(book, data, **options):
    return column(
        book.run("toy.run", data if isinstance(data, dict) else {"data": data}, **options), "out", "y"
    )


def codes(result):
    return [warning.code for warning in result.warnings]


def refusal(book, data, **options):
    with pytest.raises(batas.DataError) as caught:
        ys(book, data, **options)
    return caught.value.diagnostics[0]


# An instrument changes nothing before its date

LARGE_SITES = {
    "regulation": regulation(
        DAILY | {"sizes[site]": {"rows": "extra", "columns": {"size": {}}}},
        {"out[day]": {"columns": {"y": "sum(size over site)"}}},
        section("rows", {"large[site]": {"where": "size >= least"}}),
    ),
    "order": HEAD + parameters(least="50"),
}
SIZED = {
    "data": days(A={1: 1, 20: 1}, B={1: 1, 20: 1}),
    "sizes": [{"site": "A", "size": 70}, {"site": "B", "size": 30}],
}


@pytest.mark.parametrize(
    ("effective", "totals"), [("2031-01-01", ["70", "70"]), ("2026-03-10", ["70", "100"])]
)
def test_rows_with_no_date_follow_the_law_of_their_user(effective, totals):
    assert ys(book_of(**LARGE_SITES, later=instrument(effective, parameters(least="10"))), SIZED) == totals


@pytest.mark.parametrize(
    ("output", "expected"),
    [
        ({"out[day, site]": {}}, [(1, "A"), (20, "A"), (20, "B")]),
        ({"out[site]": {"dated": "joined"}}, [("A",), ("C",)]),
    ],
)
def test_each_dated_row_exists_under_its_own_law(output, expected):
    tables = {
        "data[day, zone]": {"columns": {"x": {}}},
        "sizes[site, zone]": {"columns": {"weight": {}}},
        "sites[site]": {"rows": "extra", "columns": {"size": {}, "joined": {"type": "date"}}},
    }
    outputs = {header: fields | {"columns": {"y": "size"}} for header, fields in output.items()}
    book = book_of(
        regulation=regulation(tables, outputs, section("rows", {"large[site]": {"where": "size >= least"}})),
        order=HEAD + parameters(least="50"),
        later=instrument("2026-03-10", parameters(least="25" if len(expected) == 3 else "10")),
    )
    sites = [("A", 70, "2026-03-01"), ("B", 30, "2026-03-01"), ("C", 20, "2026-03-20")]
    inputs = {
        "data": [{"day": f"2026-03-{day:02}", "zone": "N", "x": 1} for day in (1, 20)],
        "sizes": [{"site": site, "zone": "N", "weight": 1} for site in "ABC"],
        "sites": [dict(zip(("site", "size", "joined"), row, strict=True)) for row in sites],
    }
    found = book.run("toy.run", inputs)["out"].drop("y", "instrument").rows()
    assert [tuple(getattr(key, "day", key) for key in row) for row in found] == expected


UNDATABLE = {"dated": "max(day + (1 / 0) * 1 day over day)", "columns": {"z": "1"}}
FUTURES = {
    "check": check("small[site]", "sum(x over day) < 0"),
    "check that cannot be computed": check("sound", "1 / sum(x * 0 over day, site) > 0"),
    "check with another date": check("sane[day, site]", "x < 0", dated="day + 9 working_days"),
    "rows": section("rows", {"none[zone]": {"where": "false"}}),
    "output": section("calculations", {"run": {"outputs": {"more[site]": UNDATABLE}}}),
    "column": section("tables", {"data[day, site]": {"columns": {"remark": {"optional": "true"}}}}),
    "bound": section("tables", {"data[day, site]": {"columns": {"x": {"maximum": "0"}}}}),
    "inferred rule": "rules:\n  y[day, site]: {formula: '1', inferred: Why., cite: S, means: M}\n",
}


@pytest.mark.parametrize("future", FUTURES)
def test_a_future_amendment_leaves_no_trace(future):
    files = {
        "regulation": regulation(DAILY, BY_DAY),
        "order": HEAD + rules({"y[day, site]": "x * count(over zone)"}) + check("sane[day, site]", "x > 0"),
    }
    data = {"data": [{"day": "2026-12-28", "site": "A", "x": 5, "remark": "estimated"}]}
    plain, amended = (
        book_of(**files, **more).run("toy.run", data)
        for more in ({}, {"z": instrument("2031-01-01", FUTURES[future])})
    )
    assert column(amended, "out", "y") == ["10"]
    assert (amended.warnings, amended.versions) == (plain.warnings, plain.versions)


def test_an_added_table_brings_rows_and_demands_only_from_its_date():
    added = section("tables", {"more[day, site]": {"rows": "complete", "columns": {"z": {}}}})
    added += section("calculations", {"run": {"optional_inputs": ["more"]}})
    book = book_of(
        regulation=regulation(DAILY, BY_DAY),
        order=HEAD + rules({"y[day, site]": "x otherwise 0"}),
        later=instrument("2026-03-10", added),
    )
    more = [
        {"day": f"2026-03-{day:02}", "site": site, "z": 1} for day, site in [(1, "B"), (20, "A"), (20, "B")]
    ]
    assert ys(book, {"data": days(A={1: 5, 20: 6}), "more": more}) == ["5", "6", "0"]


@pytest.mark.parametrize(
    ("effective", "total"), [("2026-01-01", "111"), ("2026-03-20", "111"), ("2026-04-01", "0")]
)
def test_a_later_sum_takes_in_all_of_an_added_table(effective, total):
    added = section("tables", DAILY) + section("calculations", {"run": {"optional_inputs": ["data"]}})
    added += rules({"y[month, site]": "sum(x over day by month = month_of(day)) otherwise 0"})
    book = book_of(
        regulation=regulation(
            {"base[month, site]": {"columns": {"z": {}}}}, {"out[month, site]": {"columns": {"y": "y"}}}
        ),
        order=HEAD + rules({"y[month, site]": "0"}),
        later=instrument(effective, added),
    )
    base = [{"month": "2026-03", "site": "A", "z": 0}]
    assert ys(book, {"base": base, "data": days(A={10: 100, 13: 10, 26: 1})}) == [total]


@pytest.mark.parametrize(("lag", "fate"), [("-3 days", "neither"), ("3 days", "both")])
def test_an_amount_is_in_one_total_when_an_amendment_moves_the_line_between_them(lag, fate):
    data = [
        {"day": day, "site": "A", "x": 1} for day in ("2026-03-10", "2026-03-30", "2026-04-02", "2026-04-10")
    ]

    def book(key):
        formulas = {
            "billed[day]": "month_of(day + lag)",
            "y[month]": f"sum(x over day, site by month = {key})",
        }
        return book_of(
            regulation=regulation(
                DAILY,
                {"out[month]": {"columns": {"y": "y"}}},
                "  month: {type: month, from: month_of(day)}\n",
            ),
            order=HEAD + parameters(lag="0 days") + rules(formulas),
            later=instrument("2026-04-01", parameters(lag=lag)),
        )

    assert f"It would be in {fate}." in refusal(book("month_of(day + lag)"), data).message
    assert ys(book("billed"), data) == (["3", "1"] if fate == "neither" else ["2", "2"])


def test_an_undated_check_counts_the_rows_that_fail_under_any_period():
    book = book_of(
        regulation=regulation(DAILY, BY_DAY),
        order=HEAD
        + rules({"y[day, site]": "x"})
        + check("small[site]", "sum(x over day) < 10", severity="warning"),
        later=instrument("2026-03-10"),
    )
    result = book.run("toy.run", {"data": days(A={1: 50}, B={20: 50}, C={1: 50, 20: 1})})
    assert [warning.message for warning in result.warnings] == ["No. This holds for 3 rows in all."]


def test_a_default_applies_from_the_amendment_that_brings_it():
    tables = {"data[day, site]": {"columns": {"x": {}, "z": {"optional": "true"}}}}
    book = book_of(
        regulation=regulation(tables, BY_DAY),
        order=HEAD + rules({"y[day, site]": "z otherwise x"}),
        later=instrument(
            "2026-03-10", section("tables", {"data[day, site]": {"columns": {"z": {"default": "9"}}}})
        ),
    )
    assert ys(book, days(A={1: 5, 20: 6})) == ["5", "9"]


def test_an_amendment_cannot_give_a_column_a_unit():
    later = section("tables", {"data[day, site]": {"columns": {"x": {"unit": "kWh"}}}})
    book = book_of(
        regulation=regulation(DAILY, BY_DAY),
        order=HEAD + rules({"y[day, site]": "x"}),
        z=instrument("2031-01-01", later),
    )
    assert "changed-shape" in [fault.code for fault in book.check()]


def test_an_undated_check_spares_a_member_whose_rows_are_all_earlier():
    book = book_of(
        regulation=regulation(DAILY, BY_DAY),
        order=HEAD + rules({"y[day, site]": "x"}),
        later=instrument("2026-03-10", check("small[site]", "sum(x over day) < 10")),
    )
    assert ys(book, days(A={1: 50}, B={20: 1})) == ["50", "1"]
    assert refusal(book, days(A={1: 1}, B={20: 50})).code == "small"


def test_a_check_that_becomes_an_error_is_not_hidden_by_its_earlier_warnings():
    book = book_of(
        regulation=regulation(DAILY, BY_DAY),
        order=HEAD + rules({"y[day, site]": "x"}) + check("small[day, site]", "x < 10", severity="warning"),
        later=instrument("2026-03-10", check("small[day, site]", "x < 10")),
    )
    assert refusal(book, days(A=dict.fromkeys(range(1, 11), 50))).code == "small"


def test_a_new_total_is_not_lost_for_earlier_rows_but_is_for_later_ones():
    tables = DAILY | {"parts[day, site, zone]": {"columns": {"z": {}}}}
    book = book_of(
        regulation=regulation(tables, BY_DAY),
        order=HEAD + rules({"y[day, site]": "x"}),
        later=instrument("2026-03-10", rules({"y[day, site]": "sum(z over zone)"})),
    )

    def inputs(stray_day):
        parts = [
            {"day": f"2026-03-{day:02}", "site": site, "zone": "N", "z": 3}
            for day, site in [(20, "A"), (stray_day, "B")]
        ]
        return {"data": days(A={1: 5, 20: 6}), "parts": parts}

    assert ys(book, inputs(1)) == ["5", "3"]
    assert refusal(book, inputs(20)).code == "unmatched-rows"


def test_the_rows_can_vary_with_a_date_that_is_itself_taken_from_the_rows():
    files = LARGE_SITES | {
        "regulation": LARGE_SITES["regulation"].replace('"inputs"', '"dated": "max(day over day)", "inputs"')
    }
    assert ys(book_of(**files, later=instrument("2026-03-10", parameters(least="10"))), SIZED) == [
        "100",
        "100",
    ]


# Nothing is computed before its rule exists


def with_surcharge(outputs, header, formula):
    return book_of(
        regulation=regulation(DAILY, outputs),
        order=HEAD + rules({header: "0"}),
        later=instrument("2026-03-02", rules({"extra[day, site]": "x / 10", header: formula})),
    )


@pytest.mark.parametrize(
    "formula",
    [
        "sum(extra over day)",
        "sum(extra otherwise 0 over day)",
        "count(given(extra) over day)",
        "extra[day = 2026-03-01]",
        "sum(rolling_sum(extra, 1 day) over day)",
        "sum(next(extra) otherwise 0 over day where day < 2026-03-02) + extra[day = min(day over day)]",
    ],
)
def test_a_day_before_a_rule_is_refused_by_name(formula):
    fault = refusal(with_surcharge(BY_SITE, "y[site]", formula), days(A={1: 700, 2: 30}))
    assert fault.code == "no-version"
    assert "`extra` is in force for day 2026-03-01, site A. It begins on 2026-03-02." in fault.message


def test_a_sum_can_say_that_it_takes_only_the_later_days():
    book = with_surcharge(BY_SITE, "y[site]", "sum(extra over day where day >= effectivity_date)")
    assert ys(book, days(A={1: 700, 2: 30})) == ["3"]


def test_a_window_looks_back_and_the_run_and_the_explanation_say_so():
    book = with_surcharge(BY_DAY, "y[day, site]", "rolling_sum(extra, 2 days)")
    result = book.run("toy.run", {"data": days(A={1: 700, 2: 30})})
    assert (column(result, "out", "y"), codes(result)) == (["0", "73"], ["before-the-rule"])
    assert "before this rule began" in str(result.explain("out.y", {"day": "2026-03-02", "site": "A"}))
    assert codes(book.run("toy.run", {"data": days(A={2: 30, 3: 10})})) == []


def test_a_rule_in_force_gets_no_leave_to_look_back_from_a_window_that_uses_it():
    formulas = {"extra[day, site]": "x", "lagged[day, site]": "extra[day = day - 1 day] otherwise 0"}
    book = book_of(
        regulation=regulation(DAILY, BY_DAY),
        order=HEAD + rules({"y[day, site]": "0"}),
        later=instrument("2026-03-02", rules(formulas)),
        last=instrument("2026-03-03", rules({"y[day, site]": "previous(lagged)"})),
    )
    assert refusal(book, days(A={1: 1, 2: 2, 3: 3})).code == "no-version"


def test_a_window_that_stays_within_its_rule_gives_no_warning():
    formula = "if day < 2026-03-03 then 0 else previous(extra)"
    book = book_of(
        regulation=regulation(DAILY, BY_DAY),
        order=HEAD + rules({"y[day, site]": "0"}),
        later=instrument("2026-03-02", rules({"extra[day, site]": "x"})),
        last=instrument("2026-03-03", rules({"y[day, site]": formula})),
    )
    result = book.run("toy.run", {"data": days(A={1: 1, 2: 2, 3: 3})})
    assert (column(result, "out", "y"), codes(result)) == (["0", "0", "2"], [])


def test_a_latch_that_is_brought_back_opens_again():
    latch = (
        "  on[day, site]: {{formula: 'if x > 9 then x else unchanged', opening: '{}', cite: S, means: M}}\n"
    )
    book = book_of(
        regulation=regulation(DAILY, BY_DAY),
        order=HEAD + rules({"y[day, site]": "on"}) + latch.format(5),
        later=instrument("2026-03-02", rules({"y[day, site]": "0"}), "repeals: [on]"),
        last=instrument("2026-03-03", rules({"y[day, site]": "on"}) + latch.format(7)),
    )
    assert ys(book, days(A={1: 50, 2: 0, 3: 0})) == ["50", "0", "7"]


def test_a_new_latch_opens_on_its_first_day():
    latch = "  on[day, site]: {formula: 'if x > 9 then 1 else unchanged', opening: '5', cite: S, means: M}\n"
    book = book_of(
        regulation=regulation(DAILY, BY_DAY),
        order=HEAD + rules({"y[day, site]": "0"}),
        later=instrument("2026-03-02", rules({"y[day, site]": "on"}) + latch),
    )
    assert ys(book, days(A={1: 50, 2: 0, 3: 50, 4: 0})) == ["0", "5", "1", "1"]


def test_a_stand_in_is_not_applied_before_it_exists():
    added = {"inputs": ["data"], "using": {"rate": "own_rate"}, "outputs": BY_SITE | {}}
    book = book_of(
        regulation=regulation(DAILY, {"out[day, site]": {"columns": {"y": "fee"}}}),
        order=HEAD
        + parameters(rate="2")
        + rules({"fee[day, site]": "x * rate", "y[site]": "sum(fee over day)"}),
        later=instrument("2026-03-02", parameters(own_rate="3") + section("calculations", {"own": added})),
    )
    assert column(book.run("toy.own", {"data": days(A={2: 1, 3: 10})}), "out", "y") == ["33"]
    with pytest.raises(batas.DataError, match="No version of `own_rate`"):
        book.run("toy.own", {"data": days(A={1: 1, 3: 10})})


YEARS = "  year: {type: whole number, dated: 'date_from(year, 1, 1)'}\n  other_year: {same_as: year}\n"


@pytest.mark.parametrize("index", ["year", "other_year"])
def test_any_index_can_date_its_rows(index):
    outputs = {
        "out[day, site]": {"columns": {"y": f"tariff[{index} = year_of(day)]"}},
        f"years[{index}]": {"columns": {"y": "tariff"}},
    }
    book = book_of(
        regulation=regulation(DAILY | {"levels[year]": {"columns": {"level": {}}}}, outputs, YEARS),
        order=HEAD + parameters(base="2") + rules({f"tariff[{index}]": "base"}),
        later=instrument("2026-03-10", parameters(base="3")),
    )
    result = book.run(
        "toy.run",
        {"data": days(A={1: 1, 20: 1}), "levels": [{"year": each, "level": 1} for each in (2026, 2027)]},
    )
    assert (column(result, "out", "y"), column(result, "years", "y")) == (["2", "2"], ["2", "3"])


@pytest.mark.parametrize(
    ("index", "earlier", "same"), [("year", 2025, 2026), ("other_day", "2025-01-01", "2026-01-01")]
)
def test_a_row_with_two_dates_says_so_where_it_matters(index, earlier, same):
    tables, outputs = (
        {f"data[day, {index}]": {"columns": {"x": {}}}},
        {f"out[day, {index}]": {"columns": {"y": "x"}}},
    )
    book = book_of(
        regulation=regulation(tables, outputs, YEARS + "  other_day: {type: date}\n"),
        order=HEAD,
        later=instrument("2025-06-01"),
    )
    for key, expected in ((earlier, ["two-dates"]), (same, [])):
        assert codes(book.run("toy.run", {"data": [{"day": "2026-03-01", index: key, "x": 1}]})) == expected


# A member's result is its own


def test_each_member_opens_under_the_law_of_its_own_first_row():
    fields = {"formula": "if x > 0 then x else unchanged", "opening": "start + x", "cite": "S", "means": "M"}
    latch = section("rules", {"y[day, site]": fields})
    book = book_of(
        regulation=regulation(DAILY, BY_DAY),
        order=HEAD + parameters(start="7") + latch,
        later=instrument("2026-03-03", parameters(start="40")),
    )
    result = book.run("toy.run", {"data": days(A={2: -1, 3: -2}, B={3: -3, 4: -4})})
    assert column(result, "out", "y") == ["6", "6", "37", "37"]
    (rule,) = result.explain("out.y", {"day": "2026-03-03", "site": "A"}).parts
    assert (rule.working, rule.parts[0].value) == ("7 + (-1)", "7")


@pytest.mark.parametrize(
    "formula",
    ['rate[zone = "S"] * 2', '(rate * 2)[zone = "S"]', 'doubled[zone = "S"]', "by_day[day = day - 1 day]"],
)
def test_a_look_up_in_the_law_alone_needs_no_other_members_rows(formula, tmp_path):
    rates = section("parameters", {"rate[zone]": {"value": {"N": "1", "S": "4"}, "cite": "S", "means": "M"}})
    book = book_of(
        regulation=regulation(
            {"data[day, zone]": {"columns": {"x": {}}}}, {"out[day, zone]": {"columns": {"y": "x * k"}}}
        ),
        order=HEAD + rates + rules({"doubled[zone]": "rate * 2", "by_day[day]": "8", "k[day]": formula}),
    )
    data = [{"day": f"2026-03-{day:02}", "zone": "N", "x": 1} for day in (5, 7, 9)]
    result = run_in_pieces(book, {"data": as_csv(data, tmp_path)}, 30)
    assert column(result, "out", "y") == ["8"] * 3
    assert result.explain("out.y", {"day": "2026-03-05", "zone": "N"}).exact == "8"
    if "day" in formula:
        # That day may be under another law.
        with pytest.raises(batas.UsageError, match="looks across rows"):
            book.evaluate("toy.k", {"day": "2026-03-05"}, on="2026-03-05")
    else:
        assert book.evaluate("toy.k", on="2026-03-05") == 8


def test_a_total_for_a_day_with_no_data_is_still_missing():
    formulas = {
        "n[day]": "count(x > 0 over site)",
        "m[day]": "n * 2",
        "y[day, site]": "m[day = day - 1 day] otherwise -1",
    }
    book = book_of(regulation=regulation(DAILY, BY_DAY), order=HEAD + rules(formulas))
    assert ys(book, days(A={1: 1, 2: 1})) == ["-1", "2"]


def test_explaining_changes_nothing_in_the_result():
    idle = "  idle[day]: {formula: '1', inferred: Why., cite: S, means: M}\n"
    outputs = BY_DAY | {"more[day]": {"columns": {"y": "idle"}}}
    book = book_of(regulation=regulation(DAILY, outputs), order=HEAD + rules({"y[day, site]": "x"}) + idle)
    result = book.run("toy.run", {"data": days(A={1: 1})}, only="out")
    result.explain("more.y", {"day": "2026-03-01"})
    assert run_of(result).description()["warnings"] == []


# Run, evaluate and explain agree


def test_a_stand_in_replaces_a_list():
    lists = {
        name: {"value": [each], "cite": "S", "means": "M"} for name, each in [("usual", "1"), ("own", "2")]
    }
    book = book_of(
        regulation=regulation(DAILY, BY_DAY, calculation={"using": {"usual": "own"}}),
        order=HEAD + section("parameters", lists) + rules({"y[day, site]": "x in usual"}),
    )
    result = book.run("toy.run", {"data": days(A={1: 1, 2: 2})})
    assert column(result, "out", "y") == [False, True]
    assert result.explain("out.y", {"day": "2026-03-02", "site": "A"}).parts[0].working == "2 in [2]"


def test_a_list_that_is_a_dated_rule_follows_its_own_rows():
    book = book_of(
        regulation=regulation(DAILY, BY_SITE),
        order=HEAD + rules({"good[day]": "[1]", "y[site]": "count(x in good over day)"}),
        later=instrument("2026-03-02", rules({"good[day]": "[2]"})),
    )
    assert ys(book, days(A={1: 1, 2: 2})) == ["2"]


def test_two_uses_of_a_shared_formula_are_two_values():
    formula = "pro_rata(60, x over site) + pro_rata(10, x * x over site)"
    book = book_of(regulation=regulation(DAILY, BY_DAY), order=HEAD + rules({"y[day, site]": formula}))
    result = book.run("toy.run", {"data": days(A={1: 1}, B={1: 2})})
    explained = result.explain("out.y", {"day": "2026-03-01", "site": "A"})
    assert explained.exact == "22"
    assert [part.parts[-1].value for part in explained.parts[0].parts] == ["3", "5"]
    assert "As above" not in str(explained)
    assert (
        book.evaluate("toy.y", {"x": 1, "sum(x over site)": 3, "sum(x * x over site)": 5}, on="2026-03-01")
        == 22
    )
    with pytest.raises(batas.UsageError, match="stands for several values"):
        book.evaluate("toy.y", {"x": 1, "sum(weight over items)": 3}, on="2026-03-01")
    assert book.evaluate("toy.pro_rata(60, x over site)", {"x": 1, "sum(weight over items)": 7}) == Fraction(
        60, 7
    )


def test_two_latches_each_keep_their_own_value():
    held = "if x > 9 then x else unchanged"
    book = book_of(
        regulation=regulation(DAILY, BY_DAY),
        order=HEAD + rules({"a[day, site]": held, "b[day, site]": held, "y[day, site]": "a - b"}),
    )
    assert book.evaluate("toy.y", {"x": 0, "a.unchanged": 5, "b.unchanged": 3}) == 2
    assert book.evaluate("toy.a", {"x": 0, "unchanged": 5}) == 5


def test_a_value_in_a_case_that_does_not_apply_is_still_shown_where_it_does():
    book = book_of(
        regulation=regulation(DAILY, BY_DAY),
        order=HEAD + rules({"y[day, site]": "largest_remainder(x, 1 over site)"}),
    )
    explained = book.run("toy.run", {"data": days(A={1: 3})}).explain(
        "out.y", {"day": "2026-03-01", "site": "A"}
    )
    assert explained.parts[0].parts[0].working == "floor(3, 1) + (if 1 * 1 <= 0 then … else 0)"


CALENDAR = section("holidays", {"own": {"country": "PH", "categories": ["public"], "complete_until": "2024"}})
CALENDAR += section("calendars", {"open_days": {"weekend": ["Saturday", "Sunday"], "holidays": "own"}})


def test_pieces_report_what_they_used_and_a_replay_keeps_two_lists_of_holidays_apart(tmp_path):
    due = "rules:\n  y[day, site]: {formula: day + 1 open_days, inferred: Why., cite: S, means: M}\n"
    files = {
        "regulation": regulation(DAILY, BY_DAY, CALENDAR),
        "order": HEAD + due,
        "later": instrument(
            "2025-09-01", section("holidays", {"own": {"categories": ["public", "workday"]}})
        ),
    }
    # 25 February 2025 was a working holiday, and 30 December a day off.
    data = as_csv(
        [{"day": day, "site": site, "x": 1} for day in ("2025-02-24", "2025-12-29") for site in "AB"],
        tmp_path,
    )
    result = run_in_pieces(book_of(**files), {"data": data}, 20)
    assert column(result, "out", "y") == [date(2025, 2, 25)] * 2 + [date(2026, 1, 2)] * 2
    assert codes(result) == ["inferred", "uncertain-holidays"]
    assert "2025-12-30" in json.dumps(run_of(result).description()["holidays"])
    folder = write_files(tmp_path / "own", {f"toy/{name}.yaml": text for name, text in files.items()})
    batas.load(folder).run("toy.run", {"data": data}, ledger=tmp_path / "ledger")
    assert batas.Ledger(tmp_path / "ledger").replay()["out"].equals(result["out"])


def test_places_that_an_amendment_adds_are_written_from_its_date_only():
    def thirds(places):
        return section(
            "rules", {"y[day, site]": {"formula": "x / 3", "places": places, "cite": "S", "means": "M"}}
        )

    book = book_of(
        regulation=regulation(DAILY, BY_DAY),
        order=HEAD + thirds(1),
        later=instrument("2026-03-10", thirds(3)),
    )
    across, before = (book.run("toy.run", {"data": days(A=each)}) for each in ({9: 1, 10: 1}, {9: 1}))
    assert list(map(str, across["out"]["y"])) == ["0.300", "0.333"]
    assert list(map(str, before["out"]["y"])) == ["0.3"]


def test_a_shared_instrument_that_expires_gives_way_to_what_it_replaced(tmp_path):
    files = {
        "toy/regulation.yaml": regulation(DAILY, BY_DAY),
        "toy/order.yaml": HEAD + rules({"y[day, site]": "x * share"}),
        "formulas/share.yaml": "format: 1\n" + parameters(share="2"),
        "formulas/relief.yaml": instrument("2026-03-10", parameters(share="1"), "expires: 2026-03-11"),
    }
    book = batas.load(write_files(tmp_path, files))
    result = book.run("toy.run", {"data": days(A=dict.fromkeys(range(9, 13), 1))})
    assert column(result, "out", "y") == ["2", "1", "1", "2"]


def test_a_holiday_that_one_instrument_adds_can_be_withdrawn_and_brought_back():
    def holiday(key):
        return section("holidays", {"own": {key: {"2026-03-17": "Made up"}}})

    book = book_of(
        regulation=regulation(DAILY, BY_DAY, CALENDAR),
        order=HEAD + holiday("add") + rules({"y[day, site]": "2026-03-16 + 1 open_days"}),
        second=instrument("2026-03-10", holiday("remove")),
        third=instrument("2026-03-11", holiday("add")),
    )
    result = book.run("toy.run", {"data": days(A=dict.fromkeys(range(9, 12), 1))})
    assert [each.day for each in column(result, "out", "y")] == [18, 17, 18]


def test_a_quantile_is_written_in_the_unit_of_its_values():
    outputs = {"out[site]": {"dated": "max(day over day)", "columns": {"y": "quantile(x, 50% over day)"}}}
    book = book_of(regulation=regulation(DAILY, outputs), order=HEAD)
    assert column(book.run("toy.run", {"data": days(A={1: 1, 2: 2})}), "out", "y") == ["1.5"]


@pytest.mark.parametrize("bits", [63, 127])
def test_a_difference_of_two_integers_that_just_fit_does_not_wrap(bits):
    big = 2**bits - 1
    left, right = Integers.of([big, -big]), Integers.of([-big, big])
    assert (left - right).to_list() == [2 * big, -2 * big]

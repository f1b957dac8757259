"""Tables whose rows hold from one date or time until another. All the data are made up."""

import pickle
import random
from datetime import date, datetime, timedelta
from itertools import pairwise

import pytest

import batas
from toy import HEAD, as_csv, book_of, column, instrument, regulation, rules, run_in_pieces

SITES = {"spans": "dates", "columns": {"owner": {"type": "firm"}, "rate": {"default": "0"}}}
USE = {"columns": {"x": {}}}
FIRM = "  firm: {}\n"


def book_with(outputs, tables=None, formulas=None, extra="", **files):
    tables = {"sites[site]": SITES, "use[interval, site]": USE} if tables is None else tables
    outputs = {header: {"columns": columns} for header, columns in outputs.items()}
    order = HEAD + rules(formulas or {})
    return book_of(regulation=regulation(tables, outputs, FIRM + extra), order=order, **files)


def span(start, end, owner="Old", rate=1, site="A"):
    return {"site": site, "from": start, "until": end, "owner": owner, "rate": rate}


def hours(start, count, site="A", x=1):
    first = datetime.fromisoformat(start)
    return [
        {"interval": f"{first + timedelta(hours=n):%F %H:%M}", "site": site, "x": x} for n in range(count)
    ]


def refusal(book, inputs, **options):
    with pytest.raises(batas.Error) as raised:
        book.run("toy.run", inputs, **options)
    return raised.value.diagnostics[0]


SWITCH = [span(None, "2026-06-14"), span("2026-06-15", None, "New", 3)]
MIDNIGHT = hours("2026-06-14 23:00", 3)
PRICED = {"out[interval, site]": {"v": "x * rate"}}


def test_the_interval_that_ends_at_midnight_belongs_to_the_day_before():
    book = book_with(
        PRICED | {"days[day, site]": {"owner": "owner", "since": "sites.from otherwise unknown"}}
    )
    result = book.run("toy.run", {"sites": SWITCH, "use": MIDNIGHT})
    assert column(result, "out", "v") == ["1", "1", "3"]
    assert column(result, "days", "owner") == ["Old", "New"]
    assert column(result, "days", "since") == [None, date(2026, 6, 15)]


def test_a_sum_reads_the_span_of_each_row_that_it_gathers():
    total = "sum(x over interval, site by billing_month, sites.owner)"
    result = book_with({"out[billing_month, firm]": {"v": total}}).run(
        "toy.run", {"sites": SWITCH, "use": MIDNIGHT}
    )
    assert (column(result, "out", "firm"), column(result, "out", "v")) == (["New", "Old"], ["1", "2"])


def test_a_look_up_reads_a_day_that_the_run_lacks():
    book = book_with({"out[billing_month, site]": {"v": "owner[day = 2020-01-01] & owner[day = 2030-01-01]"}})
    assert column(book.run("toy.run", {"sites": SWITCH, "use": MIDNIGHT}), "out", "v") == ["OldNew"]


def test_a_file_with_no_ends_holds_always():
    sites = [{"site": "A", "owner": "Old", "rate": 2}]
    assert (
        column(book_with(PRICED).run("toy.run", {"sites": sites, "use": MIDNIGHT}), "out", "v") == ["2"] * 3
    )


def test_outside_every_span_a_column_takes_its_default_or_is_missing(tmp_path):
    inputs = {"sites": as_csv(SWITCH[1:], tmp_path), "use": MIDNIGHT}
    result = book_with({"out[interval, site]": {"v": "rate", "is": "given(sites)"}}).run("toy.run", inputs)
    assert (column(result, "out", "v"), column(result, "out", "is")) == (
        ["0", "0", "3"],
        [False, False, True],
    )
    assert "No span holds" in str(result.explain("out.v", {"interval": "2026-06-15 00:00", "site": "A"}))
    fault = refusal(book_with({"out[interval, site]": {"v": "owner"}}), inputs)
    assert (fault.code, fault.places[0].line) == ("missing-row", 2)
    assert "from 2026-06-15" in fault.message


@pytest.mark.parametrize(
    ("rows", "code", "lines"),
    [
        ([span(None, "2026-06-15"), span("2026-06-15", None, "New")], "overlapping-spans", [2, 3]),
        (
            [span("2026-06-03", "2026-06-04"), span(None, None, site="B"), span(None, None)],
            "overlapping-spans",
            [4, 2],
        ),
        ([span(None, None), span(None, None, "New")], "conflicting-rows", [2, 3]),
        ([span("2026-06-15", "2026-06-14")], "backwards-span", [2]),
    ],
)
def test_spans_that_cannot_all_be_true_are_refused(rows, code, lines, tmp_path):
    fault = refusal(book_with(PRICED), {"sites": as_csv(rows, tmp_path), "use": MIDNIGHT})
    assert (fault.code, [place.line for place in fault.places]) == (code, lines)


def test_an_exact_repeat_counts_once():
    result = book_with(PRICED).run("toy.run", {"sites": SWITCH * 2, "use": MIDNIGHT})
    assert column(result, "out", "v") == ["1", "1", "3"]
    assert "repeated-row" in [warning.code for warning in result.warnings]


def test_a_month_has_a_value_only_if_it_is_the_same_throughout():
    book, use = book_with({"out[billing_month, site]": {"v": "rate"}}), hours("2026-06-25 23:00", 3)
    same = [
        span(None, "2026-06-14"),
        span("2026-06-15", "2026-06-25", "New"),
        span("2026-06-26", None, rate=3),
    ]
    assert column(book.run("toy.run", {"sites": same, "use": use}), "out", "v") == ["1", "3"]
    fault = refusal(book, {"sites": SWITCH, "use": use})
    assert (fault.code, "changes inside billing_month 2026-06" in fault.message) == ("changing-value", True)
    assert refusal(book, {"sites": [span("2026-05-27", None)], "use": use}).code == "part-covered"
    assert (
        column(book.run("toy.run", {"sites": [span("2026-05-26", None)], "use": use}), "out", "v")
        == ["1"] * 2
    )


def test_a_rule_with_no_time_needs_the_spans_to_agree():
    book = book_with({"out[interval, site]": {"v": "fixed"}}, formulas={"fixed[site]": "rate"})
    assert refusal(book, {"sites": SWITCH, "use": MIDNIGHT}).code == "changing-value"
    agreeing = [span(None, "2026-06-01", rate=4), span("2026-06-15", None, "New", 4)]
    assert column(book.run("toy.run", {"sites": agreeing, "use": MIDNIGHT}), "out", "v") == ["4"] * 3


def test_spans_in_months():
    tables = {"sites[site]": SITES | {"spans": "months"}, "use[interval, site]": USE}
    sites = [span(None, "2026-06"), span("2026-07", "2026-07", rate=3)]
    result = book_with(PRICED, tables).run("toy.run", {"sites": sites, "use": hours("2026-06-30 23:00", 3)})
    assert column(result, "out", "v") == ["1", "1", "3"]


def outage_book(**keys):
    tables = {"stops[interval, site]": {"spans": "times", "rows": "extra"} | keys, "use[interval, site]": USE}
    return book_with({"out[interval, site]": {"v": "given(stops)"}}, tables)


def stopped(stops, **keys):
    result = outage_book(**keys).run("toy.run", {"stops": stops, "use": hours("2026-06-01 06:00", 4)})
    return column(result, "out", "v")


def stop(start, end):
    return {"site": "A", "from": f"2026-06-01 {start}", "until": f"2026-06-01 {end}"}


def test_times_cover_the_intervals_between_them_and_either_shape_serves():
    expected = [False, True, True, False]
    assert stopped([stop("06:00", "08:00")]) == expected
    assert stopped([stop("06:00", "06:20"), stop("06:20", "08:00")]) == expected
    assert stopped([row | {"from": "North"} for row in hours("2026-06-01 07:00", 2)]) == expected
    assert stopped([]) == [False] * 4


def test_an_interval_that_is_covered_in_part_is_refused_unless_the_table_says():
    assert stopped([stop("06:10", "08:10")], partly="counts") == [False, True, True, True]
    assert stopped([stop("06:10", "08:10")], partly="ignored") == [False, False, True, False]
    with pytest.raises(batas.Error, match="covers only part of interval 2026-06-01 07:00"):
        stopped([stop("06:10", "06:20")])


@pytest.mark.parametrize(
    ("stops", "code"),
    [
        ([stop("06:00", "06:00")], "backwards-span"),
        ([{"site": "A", "intervl": "2026-06-01 07:00"}], "missing-column"),
        ([{"site": "A", "from": "2026-06-01 07:00", "to": "2026-06-01 08:00"}], "missing-column"),
        ([[stop("06:00", "07:00")], hours("2026-06-01 08:00", 1)], "mixed-shapes"),
    ],
)
def test_a_log_that_could_be_misread_is_refused(stops, code):
    assert refusal(outage_book(), {"stops": stops, "use": hours("2026-06-01 06:00", 4)}).code == code


def test_a_table_with_no_other_key():
    tables = {"prices": {"spans": "dates", "columns": {"rate": {}}}, "use[interval, site]": USE}
    inputs = {"prices": SWITCH, "use": MIDNIGHT}
    assert column(book_with(PRICED, tables).run("toy.run", inputs), "out", "v") == ["1", "1", "3"]


def test_a_complete_table_needs_no_row_outside_the_spans_that_it_is_within():
    tables = {"sites[site]": SITES, "use[interval, site]": USE | {"rows": "complete", "within": "sites"}}
    book, sites = book_with(PRICED, tables), [span(None, None), span("2026-06-15", None, rate=5, site="B")]
    use = [*MIDNIGHT, *hours("2026-06-15 01:00", 1, "B")]
    assert column(book.run("toy.run", {"sites": sites, "use": use}), "out", "v") == ["1", "1", "1", "5"]
    assert "2026-06-15 01:00, site B." in refusal(book, {"sites": sites, "use": MIDNIGHT}).message


def test_intervals_can_take_their_length_from_a_table_of_spans():
    tables = {
        "sites[site]": {"spans": "dates", "columns": SITES["columns"] | {"minutes": {"unit": "min"}}},
        "use[interval = reading, site]": USE | {"rows": "complete"},
        "stops": {"spans": "times", "rows": "extra"},
    }
    outputs = {"out[reading, site]": {"v": "if given(stops) then 0 else rate"}}
    book = book_with(outputs, tables, extra="  reading: {type: interval, lasts: minutes}\n")
    stops = [{"from": "2026-06-14 23:00", "until": "2026-06-15 00:00"}]
    inputs = {"sites": [row | {"minutes": 60} for row in SWITCH], "use": MIDNIGHT, "stops": stops}
    assert column(book.run("toy.run", inputs), "out", "v") == ["1", "0", "3"]


def test_an_explanation_names_the_line_of_the_span(tmp_path):
    book = book_with({"out[interval, site]": {"v": "if given(sites) then x * rate else 0"}})
    result = book.run("toy.run", {"sites": as_csv(SWITCH, tmp_path), "use": MIDNIGHT})
    text = " ".join(str(result.explain("out.v", {"interval": "2026-06-15 01:00", "site": "A"})).split())
    assert (text.count("data.csv, line 3"), "line 2" in text) == (2, False)
    assert "By the span from 2026-06-15." in text


def test_pieces_agree_with_plain_arithmetic(tmp_path):
    dice, sites, use, expected = random.Random(5), [], [], {}
    for site in "ABCDE":
        cuts = sorted(dice.sample(range(1, 8), 4))
        own = [(first, after - 1, dice.choice("PQ"), dice.randint(1, 9)) for first, after in pairwise(cuts)]
        own.pop(dice.randrange(3))
        sites += [span(f"2026-06-0{a}", f"2026-06-0{b}", owner, rate, site) for a, b, owner, rate in own]
        use += hours("2026-06-01 01:00", 7 * 24, site, x := dice.randint(1, 9))
        for first, last, owner, rate in own:
            expected[owner] = expected.get(owner, 0) + (last - first + 1) * 24 * x * rate
    total = "sum(x * rate over interval, site where given(sites) by billing_month, sites.owner)"
    dice.shuffle(sites)
    book = book_with({"out[billing_month, firm]": {"v": total}})
    result = run_in_pieces(book, {"sites": sites, "use": as_csv(use, tmp_path)}, 4000)
    assert column(result, "out", "v") == [str(expected[owner]) for owner in "PQ"]
    assert (
        pickle.loads(pickle.dumps(result._outcome.evaluator.block("sites").presence)).spans.members.height
        == 5
    )


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"t[day, site]": {"spans": "dates"}}, "both `spans` and the key"),
        ({"t[site]": {"spans": "dates", "rows": "complete"}}, "cannot be `complete`"),
        ({"t[site]": {"spans": "dates", "columns": {"until": {}}}}, "has `until` already"),
        ({"t[site]": {"partly": "counts"}}, "Only a table with `spans`"),
        ({"t[day, zone]": {"rows": "complete", "within": "sites"}}, "does not give spans"),
        ({"t[day, site]": {"within": "sites"}}, "Only a `complete` or `gappy`"),
    ],
)
def test_declarations_that_make_no_sense_are_refused(table, words):
    book = book_with(PRICED, {"sites[site]": SITES, "use[interval, site]": USE} | table)
    assert words in book.check()[0].message


def test_two_indexes_of_time_of_one_kind_are_not_chosen_between():
    book = book_with({"out[day, due, site]": {"v": "rate"}}, extra="  due: {type: date}\n")
    assert book.check()[0].code == "ambiguous"


@pytest.mark.parametrize(
    ("old", "new", "verdict"),
    [
        ("rate", "fixed", "changed"),
        ("rate", "previous(rate) otherwise rate", "changed"),
        ("rate", "rate * 1", "same"),
    ],
)
def test_diff_sees_that_a_value_can_change_over_time(old, new, verdict):
    later = instrument("2026-01-01", rules({"v[interval, site]": new}))
    formulas = {"v[interval, site]": old, "fixed[site]": "rate"}
    book = book_with({"out[interval, site]": {"v": "v"}}, formulas=formulas, later=later)
    (change,) = book.diff("toy", "2025-01-01", "2026-01-01").changes
    assert change.kind == verdict


def test_evaluate_takes_a_plain_value():
    book = book_with(PRICED, formulas={"v[interval, site]": "if given(sites) then x * rate else 0"})
    assert book.evaluate("toy.v", {"x": 2, "rate": 3, "sites": True}, on="2026-01-01") == 6


def test_a_log_of_another_time_gets_a_warning():
    def warned(start):
        inputs = {"stops": [stop("06:00", "08:00")], "use": hours(start, 2)}
        return "unused-rows" in [each.code for each in outage_book().run("toy.run", inputs).warnings]

    assert (warned("2026-06-01 08:00"), warned("2026-06-01 09:00")) == (False, True)


def test_a_layout_names_the_ends():
    layout = "format: 1\nlayouts:\n  log: {table: stops, columns: {site: UNIT, from: TRIPPED, until: BACK}}\n"
    tables = {"stops[interval, site]": {"spans": "times", "rows": "extra"}, "use[interval, site]": USE}
    book = book_with({"out[interval, site]": {"v": "given(stops)"}}, tables, layouts=layout)
    stops = [{"UNIT": "A", "TRIPPED": "2026-06-14 23:00", "BACK": None}]
    assert column(book.run("toy.run", {"stops": stops, "use": MIDNIGHT}), "out", "v") == [False, True, True]


@pytest.mark.slow
def test_a_cluster_reads_spans_and_history(tmp_path):
    tables = {"sites[site]": SITES, "use[interval, site]": USE, "history": {"continues": "use"}}
    total = "sum(x * rate over interval, site by day)"
    book = book_with({"out[day]": {"v": total, "before": f"previous({total})"}}, tables)
    use = as_csv(hours("2026-06-15 01:00", 48), tmp_path)
    inputs = {"sites": SWITCH, "use": use, "history": hours("2026-06-14 01:00", 24)}
    result = run_in_pieces(book, inputs, 400, scheduler="local")
    assert (column(result, "out", "v"), column(result, "out", "before")) == (["72", "72"], ["24", "72"])


def test_a_proration_reads_a_span_on_each_day():
    tables = {"sites[site]": SITES | {"partly": "counts"}, "use[month, site]": USE}
    book = book_with({"out[month, site]": {"v": "x * prorated(rate, month)"}}, tables)
    late = span("2026-06-21", None, rate=6, site="B")
    use = [{"month": "2026-06", "site": site, "x": 30} for site in "AB"]
    result = book.run("toy.run", {"sites": [*SWITCH, late], "use": use})
    assert column(result, "out", "v") == [str(14 * 1 + 16 * 3), str(10 * 6)]


def test_a_term_reads_a_span_at_the_time_of_each_place_where_it_is_used():
    tables = {"sites[site]": SITES | {"partly": "counts"}, "use[day, site]": USE, "bills[month, site]": {}}
    rule = "rules:\n  v[month, site]: {cite: S, means: M, terms: {t: rate}, "
    rule += "formula: 't * 100 + sum(x * t over day by month = month_of(day))'}\n"
    outputs = {"out[month, site]": {"columns": {"v": "v"}}}
    book = book_of(regulation=regulation(tables, outputs, FIRM), order=HEAD + rule)
    use = [{"day": f"2026-06-{day}", "site": "A", "x": 1} for day in (14, 15)]
    result = book.run(
        "toy.run",
        {
            "sites": [span("2026-06-15", None, rate=3)],
            "use": use,
            "bills": [{"month": "2026-06", "site": "A"}],
        },
    )
    assert column(result, "out", "v") == ["303"]


def test_a_count_inside_a_proration_is_refused_if_no_table_gives_it_days():
    tables = {"sites[site]": SITES, "use[month, site]": USE}
    inputs = {"sites": SWITCH, "use": [{"month": "2026-06", "site": "A", "x": 1}]}
    inside = book_with({"out[month]": {"v": "daily_sum(count(over site where rate > 1), month)"}}, tables)
    outside = book_with(
        {"out[month]": {"v": "sum(daily_sum(if rate > 1 then 1 else 0, month) over site)"}}, tables
    )
    assert "reads no table that has days" in refusal(inside, inputs).message
    assert column(outside.run("toy.run", inputs), "out", "v") == ["16"]


@pytest.mark.parametrize(("formula", "codes"), [("rate * 2", ["timeless-span"]), ("(rate * 2)", [])])
def test_a_span_that_is_read_with_no_time_gets_a_warning(formula, codes):
    book = book_with({"out[interval, site]": {"v": "x * own + rate"}}, formulas={"own[site]": formula})
    assert [each.code for each in book.check(warnings=True)] == codes


def test_a_count_of_days_in_a_run_that_has_none_gets_a_warning():
    tables = {"sites[site]": SITES, "use[month, site]": USE}
    book = book_with({"out[month, site]": {"v": "count(over day where rate > 1)"}}, tables)
    result = book.run("toy.run", {"sites": SWITCH, "use": [{"month": "2026-06", "site": "A", "x": 1}]})
    assert "nothing in the run gives a `day`" in str(*result.warnings)


def test_a_sum_that_skips_an_event_in_a_hole_of_the_run_says_so():
    tables = {"use[day, site]": USE, "events[day, site]": {"rows": "extra", "columns": {"k": {}}}}
    book = book_with({"out[day, site]": {"v": "sum(k over day where given(events))"}}, tables)
    use = [{"day": f"2026-03-0{day}", "site": "A", "x": 1} for day in (6, 9)]
    events = [{"day": f"2026-03-0{day}", "site": "A", "k": 1} for day in (1, 6, 7)]
    [warning] = book.run("toy.run", {"use": use, "events": events}).warnings
    assert "`events` for day 2026-03-07, which" in warning.message

"""Two tables read as one series. All the data are made up."""

import random
from datetime import datetime, timedelta

import fastexcel
import pytest
import xlsxwriter

import batas
from toy import HEAD, as_csv, book_of, column, instrument, regulation, rules, run_in_pieces

USE = {"rows": "complete", "columns": {"x": {}, "note": {"type": "text", "optional": "true"}}}


def book_with(outputs, main=USE, order=HEAD, extra="", tables=None, **files):
    tables = {"history": {"continues": "use"}, "use[interval, site]": main} if tables is None else tables
    outputs = {header: {"columns": columns} for header, columns in outputs.items()}
    return book_of(regulation=regulation(tables, outputs, extra, ["history"]), order=order, **files)


def hours(start, values, site="A"):
    first = datetime.fromisoformat("2026-06-01 01:00") + timedelta(hours=start)
    return [
        {"interval": f"{first + timedelta(hours=n):%F %H:%M}", "site": site, "x": x}
        for n, x in enumerate(values)
        if x is not None
    ]


def codes(result):
    return {warning.code for warning in result.warnings} - {"resolution"}


BEFORE = {"out[interval, site]": {"v": "previous(x)"}}


@pytest.mark.parametrize(("first", "last", "size"), [(3, 30, None), (7, 20, None), (24, 30, 300)])
def test_no_result_depends_on_where_the_run_was_cut(first, last, size):
    dice = random.Random(first)
    values = {site: [5, *(dice.choice([None, 1, 4, 9, 9]) for _ in range(28)), 5] for site in "AB"}
    formulas = {
        "filled[interval, site]": "interpolate(x)",
        "high[interval, site]": "latch(filled > 8, filled < 2)",
        "total[interval]": "sum(filled over site)",
    }
    columns = {"a": "filled", "b": "high", "c": "run_length(filled > 3)", "d": "next(filled)"}
    outputs = {"out[interval, site]": columns, "all[interval]": {"v": "rolling_sum(total, 5 h)"}}
    book = book_with(outputs, USE | {"rows": "gappy"}, HEAD + rules(formulas))
    for each in values.values():
        each[first] = each[last - 1] = 5

    def rows(start, end):
        return [row for site, each in values.items() for row in hours(start, each[start:end], site)]

    whole = book.run("toy.run", {"use": rows(0, 30)})
    cut = run_in_pieces(book, {"use": rows(first, last), "history": rows(0, first) + rows(last, 30)}, size)
    assert sorted(cut["out"].rows()) == whole["out"][2 * first : 2 * last].rows()
    assert cut["all"].rows() == whole["all"][first:last].rows()


@pytest.mark.parametrize("size", [None, 200])
def test_outputs_sums_and_checks_have_only_the_rows_of_the_run(size):
    check = "checks:\n  small[interval, site]: {in: [run], cite: S, require: x < 50, message: Large.}\n"
    outputs = {
        "days[day, site]": {"v": "daily", "before": "previous(daily)"},
        "months[billing_month]": {
            "v": "sum(x over interval, site by billing_month)",
            "all": "sum(x over interval, site where given(history) or given(use) by billing_month)",
            "sites": "count(over site)",
            "median": "quantile(x, 0.5 over interval, site)",
        },
    }
    order = HEAD + rules({"daily[day, site]": "sum(x over interval by day)"}) + check
    history = hours(0, [100] * 24) + hours(0, [7], "Gone")
    inputs = {"use": hours(24, [1] * 24), "history": history}
    result = run_in_pieces(book_with(outputs, {"columns": USE["columns"]}, order), inputs, size)
    assert (column(result, "days", "v"), column(result, "days", "before")) == (["24"], ["2400"])
    assert [column(result, "months", name) for name in ("v", "all", "sites", "median")] == [
        ["24"],
        ["2431"],
        ["1"],
        ["1"],
    ]


def test_a_day_that_the_cut_divides_counts_only_the_run():
    book = book_with({"days[day, site]": {"v": "sum(x over interval by day)"}})
    result = book.run("toy.run", {"use": hours(2, [1, 1]), "history": hours(0, [100, 100])})
    assert (column(result, "days", "v"), codes(result)) == (["2"], {"divided-period"})


def test_other_tables_need_no_rows_for_the_history():
    tables = {
        "history": {"continues": "use"},
        "use[interval, site]": USE,
        "prices[interval]": {"rows": "complete", "columns": {"p": {}}},
    }
    book = book_with({"out[interval]": {"v": "p * sum(previous(x) over site)"}}, tables=tables)
    prices = [{"interval": row["interval"], "p": 10} for row in hours(2, [1, 1])]
    result = book.run("toy.run", {"use": hours(2, [3, 4]), "history": hours(0, [1, 2]), "prices": prices})
    assert (column(result, "out", "v"), codes(result)) == (["20", "30"], set())


def test_a_key_in_both_must_agree(tmp_path):
    (tmp_path / "old").mkdir()
    book, use = book_with(BEFORE), as_csv([row | {"note": "Read"} for row in hours(2, [3, 4])], tmp_path)
    result = book.run("toy.run", {"use": use, "history": hours(0, [1, 2, 3])})
    assert (column(result, "out", "v"), codes(result)) == (["2", "3"], set())
    with pytest.raises(batas.Error) as raised:
        book.run("toy.run", {"use": use, "history": as_csv(hours(0, [1, 2, 3.5]), tmp_path / "old")})
    (fault,) = raised.value.diagnostics
    assert fault.code == "conflicting-rows"
    assert [("old" in place.file, place.line) for place in fault.places] == [(False, 2), (True, 4)]


def test_history_fills_no_gap_inside_the_run():
    book = book_with({"out[interval, site]": {"v": "x"}}, USE | {"rows": "gappy"})
    result = book.run("toy.run", {"use": hours(0, [1, 2, None, 4]), "history": hours(2, [3])})
    assert (column(result, "out", "v"), codes(result)) == (["1", "2", None, "4"], {"unused-rows"})


def test_a_hole_at_the_join_is_a_gap_like_any_other():
    inputs = {"use": hours(3, [4, 5]), "history": hours(0, [1, 2])}
    with pytest.raises(batas.Error, match=r"`history` continues `use`.*no row for interval 2026-06-01 03:00"):
        book_with(BEFORE).run("toy.run", inputs)
    assert column(book_with(BEFORE).run("toy.run", inputs, allow_gaps=True), "out", "v") == [None, "4"]


def test_an_explanation_names_the_file_that_has_the_row(tmp_path):
    history = as_csv(hours(0, [1, 1, 2])[:1] + hours(0, [1, 2]), tmp_path)
    result = book_with(BEFORE).run("toy.run", {"use": hours(2, [3, 4]), "history": history})
    assert "data.csv, line 4" in str(result.explain("out.v", {"interval": "2026-06-01 03:00", "site": "A"}))


@pytest.mark.parametrize("size", [None, 200])
def test_history_follows_the_law_of_its_own_dates_and_needs_none_unless_it_is_used(size):
    first, later = (
        instrument(day, rules({"y[interval, site]": formula}))
        for day, formula in (("2026-06-02", "x"), ("2026-06-03", "10 * x"))
    )
    book = book_with({"out[interval]": {"v": "previous(sum(y over site))"}}, order=first, later=later)
    result = run_in_pieces(book, {"use": hours(48, [2, 3]), "history": hours(0, [1] * 48)}, size)
    assert column(result, "out", "v") == ["1", "20"]


def test_it_can_have_an_index_and_columns_of_its_own():
    history = {"continues": "use", "columns": {"x": {}, "y": {}}}
    tables = {"history[interval = past, site]": history, "use[interval, site]": USE}
    outputs = {"out[interval, site]": {"v": "previous(use.x)", "y": "y[past = interval - 2 h]"}}
    book = book_with(outputs, tables=tables, extra="  past: {type: interval, lasts: [60 min]}\n")
    result = book.run(
        "toy.run", {"use": hours(2, [3, 4]), "history": [row | {"y": 7} for row in hours(0, [1, 2])]}
    )
    assert (column(result, "out", "v"), column(result, "out", "y")) == (["2", "3"], ["7", "7"])


def test_months_continue_too():
    tables = {"history": {"continues": "use"}, "use[month, site]": USE}
    book = book_with({"out[month, site]": {"v": "rolling_sum(x, 3 months)"}}, tables=tables)
    rows = [{"month": f"2026-0{month}", "site": "A", "x": month} for month in range(1, 5)]
    assert column(book.run("toy.run", {"use": rows[2:], "history": rows[:2]}), "out", "v") == ["6", "9"]


@pytest.mark.parametrize(
    ("history", "words"),
    [
        ({"history": {"continues": "usage"}}, "`usage` is not defined"),
        ({"history": {"continues": "history"}}, "itself continues"),
        ({"history[interval]": {"continues": "use"}}, "must have the keys"),
        ({"history": {"continues": "use", "columns": {"x": {"unit": "kW"}}}}, "does not hold"),
    ],
)
def test_declarations_that_make_no_sense_are_refused(history, words):
    book = book_with(BEFORE, tables=history | {"use[interval, site]": USE})
    assert any(words in fault.message for fault in book.check())


def test_the_sheet_that_a_template_has_for_history_is_read(tmp_path):
    book = book_with(BEFORE)
    name = fastexcel.read_excel(book.template("toy.run", tmp_path / "blank.xlsx")).sheet_names[-1]
    with xlsxwriter.Workbook(tmp_path / "filled.xlsx") as filled:
        for sheet, (row,) in (("use", hours(1, [2])), (name, hours(0, [1]))):
            cells = filled.add_worksheet(sheet)
            cells.write_row(0, 0, row)
            cells.write_row(1, 0, row.values())
    result = book.run("toy.run", data=tmp_path / "filled.xlsx")
    assert (column(result, "out", "v"), codes(result)) == (["1"], set())


def test_history_can_have_shorter_intervals_than_the_run():
    midnight = datetime(2026, 6, 1)
    quarters = [
        {"interval": f"{midnight - timedelta(minutes=15 * n):%F %H:%M}", "site": "A", "x": 7}
        for n in range(14)
    ]
    result = book_with(BEFORE).run("toy.run", {"use": hours(0, range(14)), "history": quarters})
    assert column(result, "out", "v") == ["7", *map(str, range(13))]

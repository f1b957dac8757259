"""Columns that are not read and may change what the figures mean, and columns that are read and hidden."""

import pytest
import xlsxwriter
import xlwt

from batas.language.types import Kind
from batas.rulebook.shapes import Layout, Table
from made_up_sheets import run, told
from tables import made_up_books
from tables.reading import GRIDS, all_notes, field, notes, read

WEIGHTS = Table("weights", (field("farm", Kind.TEXT),), (field("weight", unit="kg"),))
FARMS = [["Abra", 512], ["Bago", 37], ["Cabo", 2210], ["Daet", 96], ["Elba", 405], ["Faro", 71]]
BOTH = pytest.mark.parametrize("kind", ["csv", "xlsx"])


def beside(header, cells, farms=FARMS):
    return [["farm", "weight", header], *([*row, cell] for row, cell in zip(farms, cells, strict=True))]


def third(usual, odd):
    return [usual, usual, odd, usual, usual, usual]


@BOTH
@pytest.mark.parametrize(
    ("header", "usual", "odd"),
    [
        ("Counted", "Y", "N"),
        ("Counted", 1, 0),
        ("Paid", "", "x"),
        ("Paid", "", "✓"),
        ("Shared?", "Fully", "Partly"),
        ("Status", "Active", "Closed"),
        ("O/U", "O", "U"),
        ("Dr/Cr", "Dr", "Cr"),
        ("Over / Under", "O", "U"),
        ("Remarks", "OK", "Entered twice"),
        ("Per auditor", "", "Same as Bago"),
        ("Per auditor", "-", "Same as Bago"),
        ("", "", "Same as Bago"),
    ],
)
def test_the_odd_row_is_named_until_it_is_skipped_or_kept(tmp_path, kind, header, usual, odd):
    path = GRIDS[kind](tmp_path, beside(header, third(usual, odd)))
    (note,) = notes(path, WEIGHTS)
    assert (note.severity, [place.line for place in note.places]) == ("warning", [4])
    assert header in note.message
    assert f"`{odd}` (Cabo, line 4)" in note.message
    assert '--row "Cabo=skip"' in note.remedy
    assert len(read(path, WEIGHTS)) == 6
    for option in ("skipped", "kept"):
        assert not any("Cabo," in each.message for each in notes(path, WEIGHTS, **{option: {"Cabo"}}))


def doubts(folder, kind, rows, table=WEIGHTS, **options):
    found = notes(GRIDS[kind](folder, rows), table, **options)
    return [note for note in found if note.severity == "warning"]


@BOTH
@pytest.mark.parametrize(
    ("header", "cells", "shape"),
    [
        ("Nature", third("Collect", "Return"), "sets some rows apart"),
        ("Type", third("G", "L"), "sets some rows apart"),
        ("Last year", third("", 44), "is filled in on only some rows"),
        ("Island", ["North", "", "", "South", "", ""], "is filled in on only some rows"),
        ("Basis", ["weighed when wet"] * 6, "has a remark"),
        ("Seen", [f"weighed again by {name}" for name in "ABCDEF"], "has remarks"),
        ("Trucks", [1, 0, 2, 1, 1, 0], "has figures of its own"),
        ("Dry", [f"{weight * 0.88:.2f}" for _, weight in FARMS], "has figures like those of `weight`"),
    ],
)
def test_a_column_is_doubted_for_its_shape_whatever_its_words(tmp_path, kind, header, cells, shape):
    (note,) = doubts(tmp_path, kind, beside(header, cells))
    assert (note.code, f"Column `{header}` {shape}" in note.message) == ("unheeded-column", True)


@BOTH
@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Status", third("Active", "ACTIVE")),
        ("Spare", third("", "-")),
        ("Owner", ["Ana", "Ben", "Cora", "Dan", "Eva", "Fe"]),
        ("Address 2", third("", "Second floor")),
        ("Invoice", [f"SI-{at * 37}" for at in range(6)]),
        ("Account", [70413, 10229, 55018, 90377, 31164, 48802]),
        ("No.", [1, 2, 3, 1, 2, 3]),
        ("Fee (PHP)", [700, 90, 1800, 120, 333, 64]),
        ("Tariff", [12.5] * 6),
        ("Copy (g)", [weight * 1000 for _, weight in FARMS]),
        ("So far", [512, 549, 2759, 2855, 3260, 3331]),
        ("Part", [f"{weight / 3331:.1%}" for _, weight in FARMS]),
    ],
)
def test_a_column_that_is_harmless_by_its_shape_is_only_listed(tmp_path, kind, header, cells):
    path = GRIDS[kind](tmp_path, beside(header, cells))
    (note,) = all_notes(path, WEIGHTS)
    assert (note.code, note.headers) == ("unused-text", (header,))


@pytest.mark.parametrize(
    "worked", [lambda a, b, _: a + b, lambda a, b, _: a - b, lambda a, _, c: a * c, lambda a, b, _: b / a]
)
def test_arithmetic_on_what_is_read_is_harmless_unless_one_row_departs(tmp_path, worked):
    columns = (*WEIGHTS.columns, field("tare", unit="kg"), field("price", unit="PHP/kg"))
    table, header = Table("weights", WEIGHTS.keys, columns), ["farm", "weight", "tare", "price", "Worked"]
    rows = [[*row, 11 + 3 * at, 7.25 + at] for at, row in enumerate(FARMS)]
    rows = [[*row, round(worked(*row[1:]), 4)] for row in rows]
    assert doubts(tmp_path, "csv", [header, *rows], table) == []
    rows[3][-1] *= 2
    assert len(doubts(tmp_path, "csv", [header, *rows], table)) == 1


@pytest.mark.parametrize(
    ("cell", "shape"),
    [
        (lambda day, farm: "Out" if (day, farm) == (3, "Bago") else "In", "changes over time"),
        (lambda day, farm: f"2026-06-{day + 9}", "has dates like those of `day`"),
        (lambda day, farm: ["Mon", "Tue", "Wed", "Thu"][day - 1], None),
        (lambda day, farm: f"June {day}, 2026", None),
        (lambda day, farm: "2026-07-15", None),
        (lambda day, farm: f"{farm} Estate", None),
    ],
)
def test_a_column_beside_days(tmp_path, cell, shape):
    table = Table("weights", (field("day", Kind.DATE), *WEIGHTS.keys), WEIGHTS.columns)
    rows = [[f"2026-06-0{day}", *row, cell(day, row[0])] for day in (1, 2, 3, 4) for row in FARMS]
    found = doubts(tmp_path, "csv", [["day", "farm", "weight", "Other"], *rows], table)
    assert [f"Column `Other` {shape}" in note.message for note in found] == [True] * bool(shape)


def test_one_warning_has_every_column_and_each_remedy_works(tmp_path):
    rows = beside("Dry", [450, 33, 1945, 84, 356, 62])
    rows = [[*row, cell] for row, cell in zip(rows, ["Nature", *third("In", "Out")], strict=True)]
    (note,) = doubts(tmp_path, "csv", rows)
    assert note.headers == ("Dry", "Nature")
    assert '--map "weights.weight=Dry"' in note.remedy
    assert 'columns: {weight: "weight"}' in note.remedy
    assert doubts(tmp_path, "csv", rows, layouts=[Layout("ours", "weights", {"weight": ("weight",)})]) == []


def test_a_like_column_is_offered_first_for_one_that_the_file_lacks(tmp_path):
    table = Table("weights", WEIGHTS.keys, (*WEIGHTS.columns, field("tare", unit="kg", optional=True)))
    (note,) = doubts(tmp_path, "csv", beside("Dry", [450, 33, 1945, 84, 356, 62]), table)
    assert '--map "weights.tare=Dry" or --map "weights.weight=Dry"' in note.remedy


def test_one_word_of_sign_in_every_row_is_reported(tmp_path):
    assert "`Over-recovery`" in doubts(tmp_path, "csv", beside("Nature", ["Over-recovery"] * 6))[0].message


def test_an_output_of_the_rules_has_accounted_for_its_columns(tmp_path):
    results = (frozenset({"farm", "weight", "capped"}),)
    assert doubts(tmp_path, "csv", beside("capped", third("false", "true")), results=results) == []


@BOTH
@pytest.mark.parametrize(
    "known",
    [
        {"results": (frozenset({"farm", "weight", "capped"}),)},
        {"layouts": [Layout("ours", "weights", {"weight": ("weight",)})]},
    ],
)
def test_nothing_accounts_for_words_with_no_header(tmp_path, kind, known):
    rows = beside("", third("", "In thousand kg"))
    assert "In thousand kg" in doubts(tmp_path, kind, rows, **known)[0].message


def test_a_page_number_is_no_scale(tmp_path):
    assert doubts(tmp_path, "csv", [["farm", "weight"], *FARMS, [], ["Note: page 2 of 10"]]) == []


def test_a_run_warns_once_however_the_file_is_cut(tmp_path):
    rows = "".join(f"2026-07,S{at},{at * at + 5},2,{'In' if at % 9 else 'Out'}\n" for at in range(300))
    for size in (None, 1500):
        result = run(tmp_path, f"month,site,kwh,rate,Way\n{rows}", size=size)
        assert [code for code, _ in told(result)].count("unheeded-column") == 1


def test_a_totals_blank_is_no_mark(tmp_path):
    rows = [*beside("Counted", "YYYYYY"), ["Total", 3331, ""]]
    assert not any("Counted" in note.message for note in notes(GRIDS["csv"](tmp_path, rows), WEIGHTS))


@pytest.mark.parametrize(("header", "usual", "odd"), [("Counted", "Y", "N"), ("Per auditor", "", "Twice")])
def test_one_mark_in_a_long_file_is_found(tmp_path, header, usual, odd):
    cells = [odd if at == 12_345 else usual for at in range(30_000)]
    path = GRIDS["csv"](tmp_path, beside(header, cells, [[f"F{at}", 5] for at in range(30_000)]))
    (note,) = notes(path, WEIGHTS, part_bytes=100_000)
    assert f"`{odd}` (F12345, line 12347)" in note.message


def test_no_option_is_offered_that_would_skip_other_rows_too(tmp_path):
    table = Table("weights", (), (*WEIGHTS.keys, *WEIGHTS.columns))
    rows = beside("Counted", "YYN", [["Abra", 5], ["Bago", 7], ["Abra", 5]])
    (note,) = notes(GRIDS["csv"](tmp_path, rows), table)
    assert "--row" not in note.remedy


def with_hidden(folder, kind, rows, at):
    path = folder / f"t.{kind}"
    if kind == "xlsx":
        with xlsxwriter.Workbook(path) as book:
            sheet = book.add_worksheet()
            sheet.set_column(at, at, options={"hidden": True})
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    elif kind == "xls":
        sheet = (book := xlwt.Workbook()).add_sheet("s")
        sheet.col(at).hidden = True
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(number, column, cell)
        book.save(path)
    elif kind == "ods":
        columns = "<table:table-column/>" * at + '<table:table-column table:visibility="collapse"/>'
        made_up_books.ods(path, {"s": [columns, *rows]})
    else:
        made_up_books.xlsb(path, {"s": rows}, hidden_columns=[at])
    return path


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods", "xlsb"])
def test_a_hidden_column_is_warned_of_if_it_is_read(tmp_path, kind):
    rows = beside("Reweighed", [515, 39, 2200, 95, 400, 70])
    (note,) = notes(with_hidden(tmp_path, kind, rows, 1), WEIGHTS)
    assert (note.code, note.severity) == ("hidden-column", "warning")
    assert '--map "weights.weight=Reweighed"' in note.remedy
    assert notes(with_hidden(tmp_path, kind, rows, 2), WEIGHTS) == []

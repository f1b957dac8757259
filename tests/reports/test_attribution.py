"""Results name the instruments behind what they used. The regulation is made up."""

from datetime import date
from decimal import Decimal

import openpyxl
import pytest

import batas
from toy import book_of, column, instrument, regulation

TABLES = {"usage[day, site]": {"columns": {"used": {"unit": "kWh"}}}}
OUTPUTS = {
    "bills[day, site]": {"columns": {"bill": "bill"}, "summary": True},
    "fines[day, site]": {"columns": {"fine": "fine"}},
}
PERIOD = "  period: {type: month, from: month_of(day)}\n"
BILL = "bill[day, site]: {formula: used * rate, unit: PHP, cite: Art. 3 §1, means: The bill.}"
PARAMETERS = """
parameters:
  rate: {value: 2 PHP/kWh, cite: Art. 1, means: The rate.}
  fine: {value: 5 PHP, cite: Art. 2, means: The fine.}
"""
FIRST = instrument("2020-01-01", f"{PARAMETERS}rules:\n  {BILL}\n")
LOCAL = " [local file, not sealed]"
ASSUMING = "assumes: {from: later, because: Its text is lost., entries: [bill]}"
LATER = instrument("2024-01-01", f"rules:\n  {BILL}\n")


def setting(effective, name, value, head=""):
    return instrument(effective, f"parameters:\n  {name}: {{value: {value}, cite: Art. 9}}\n", head)


def run(days, only=(), outputs=OUTPUTS, **files):
    book = book_of(regulation=regulation(TABLES, outputs, PERIOD), **{"first": FIRST, **files})
    return book.run("toy.run", {"usage": [{"day": day, "site": "A", "used": 10} for day in days]}, only=only)


def ids(result):
    return [version.id for version in result.versions]


def test_an_instrument_that_sets_nothing_used_is_not_named():
    files = {
        "second": setting("2021-01-01", "rate", "3 PHP/kWh"),
        "third": setting("2022-01-01", "fine", "9 PHP"),
    }
    both, bills = (run(["2020-06-01", "2021-06-01", "2022-06-01"], only, **files) for only in ((), "bills"))
    assert column(both, "bills", "instrument") == ["first", "second", "second"]
    assert column(both, "fines", "instrument") == ["first", "first", "third"]
    assert (ids(both), ids(bills)) == (["first", "second", "third"], ["first", "second"])
    assert [(each.name, each.value, each.instrument, each.cite, each.last) for each in bills.parameters] == [
        ("rate", "2 PHP/kWh", "first", "Art. 1", date(2020, 6, 1)),
        ("rate", "3 PHP/kWh", "second", "Art. 9", date(2022, 6, 1)),
    ]


def test_a_relative_value_names_what_it_builds_on():
    second, third = setting("2021-01-01", "fine", "10 PHP"), setting("2022-01-01", "fine", "former * 110%")
    result = run(["2022-06-01"], "fines", second=second, third=third)
    assert (ids(result), [each.value for each in result.parameters]) == (["second", "third"], ["11 PHP"])


def test_a_total_names_the_law_of_the_rows_that_it_sums():
    outputs = {"total[period]": {"columns": {"total": "sum(bill over day, site by period)"}}}
    result = run(
        ["2021-01-10", "2021-01-20"], outputs=outputs, second=setting("2021-01-15", "rate", "3 PHP/kWh")
    )
    assert column(result, "total", "total") == ["50"]
    assert [(each.value, each.first.day) for each in result.parameters] == [
        ("2 PHP/kWh", 10),
        ("3 PHP/kWh", 20),
    ]


def test_the_law_of_days_outside_the_dates_is_marked():
    second = setting("2021-01-15", "rate", "3 PHP/kWh")
    book = book_of(regulation=regulation(TABLES, OUTPUTS, PERIOD), first=FIRST, second=second)
    usage = [{"day": day, "site": "A", "used": 10} for day in ("2021-01-14", "2021-01-15")]
    lines = str(book.run("toy.run", {"usage": usage}, only="bills", last_day="2021-01-14")).split("\n")
    assert f"  rate  2 PHP/kWh  first{LOCAL}: Art. 1 (2021-01-14 to 2021-01-14)" in lines
    assert f"  rate  3 PHP/kWh  second{LOCAL}: Art. 9 (2021-01-15 to 2021-01-15, outside the dates)" in lines


def test_an_extension_is_named_until_something_newer_applies():
    files = {
        "first": FIRST + "expires: 2020-12-31\n",
        "second": instrument("2021-01-01", head="expires: never"),
        "third": setting("2022-01-01", "rate", "3 PHP/kWh"),
    }
    assert [ids(run([day], "bills", **files)) for day in ("2021-06-01", "2022-06-01")] == [
        ["first", "second"],
        ["first", "third"],
    ]


def test_the_summary_starts_with_the_answer_and_gives_a_caveat_one_line():
    check = "checks:\n  suggested: {in: [run], cite: Art. 4, require: 'false', message: It is only advice., "
    result = run(["2020-06-01"], first=FIRST + check + "severity: warning, caveat: true}\n")
    lines = str(result).split("\n")
    assert lines.index("bills") < lines.index("Law applied") < lines.index("  [suggested] It is only advice.")
    assert f"  rate  2 PHP/kWh  first{LOCAL}: Art. 1" in lines
    assert [(each.code, each.severity, each.is_caveat) for each in result.warnings] == [
        ("suggested", "warning", True)
    ]


def test_a_workbook_lists_the_parameters_and_rules_used(tmp_path):
    run(["2020-06-01"], "bills").write(tmp_path / "out", "xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "out/toy-run.xlsx")["About"].values)
    source = f"Made-up Order of 2020-01-01{LOCAL}"
    assert ("rate", "2 PHP/kWh", f"{source}: Art. 1 (2020-06-01 to 2020-06-01)") in rows
    assert ("bill", "2020-06-01 to 2020-06-01", f"{source}: Art. 3 §1") in rows


ASSUMED = {"first": instrument("2020-01-01", PARAMETERS, ASSUMING), "later": LATER}


def test_an_assumed_rule_is_marked_until_its_own_instrument_applies():
    early, late = (run([day], "bills", **ASSUMED) for day in ("2023-06-01", "2024-06-01"))
    assert (column(early, "bills", "bill"), column(late, "bills", "bill")) == (["20"], ["20"])
    assert ([each.code for each in early.warnings], late.warnings) == (["assumed"], ())
    assert "Assumed from Made-up Order of 2024-01-01: Art. 3." in str(early)
    assert "Assumed from" in str(early.explain("bills.bill", {"day": "2023-06-01", "site": "A"}))
    assert ("Applied: Art. 3." in str(late), "ssumed" in str(late)) == (True, False)
    assert (ids(early), ids(late)) == (["first"], ["first", "later"])


def test_an_assumed_rule_applies_although_its_instrument_was_not_yet_known():
    later = LATER.replace("adopted: 2019-01-01", "adopted: 2023-12-01")
    book = book_of(regulation=regulation(TABLES, OUTPUTS), **ASSUMED | {"later": later})
    assert book.evaluate("toy.bill", {"used": 4}, on="2022-01-01", known_on="2022-01-01") == Decimal(8)


def test_a_run_says_where_a_restatement_ends_an_amendment():
    own = instrument("2022-01-01", f"rules:\n  {BILL.replace('rate', 'rate * 2')}\n")
    result = run(["2023-06-01", "2024-06-01"], "bills", **ASSUMED, own=own)
    assert column(result, "bills", "bill") == ["40", "20"]
    assert [each.code for each in result.warnings] == ["lost-change"]


@pytest.mark.parametrize(
    ("wrong", "said"), [("[bill]", "states no `bil`"), ("later", "no other instrument `late`")]
)
def test_a_misspelt_assumption_is_refused(wrong, said):
    head = ASSUMING.replace(wrong, {"[bill]": "[bil]", "later": "late"}[wrong])
    with pytest.raises(batas.RuleError, match=said):
        run(["2023-06-01"], first=instrument("2020-01-01", PARAMETERS, head), later=LATER)


def test_a_run_questions_a_value_that_an_amendment_makes_a_thousand_times_larger():
    files = {"second": setting("2021-01-01", "rate", "2000 PHP/kWh")}
    codes = ([each.code for each in run([day], **files).warnings] for day in ("2020-06-01", "2021-06-01"))
    assert list(codes) == [[], ["magnitude"]]


def test_stating_what_was_assumed_is_no_change():
    found = book_of(regulation=regulation(TABLES, OUTPUTS), **ASSUMED).diff("toy", "first", "later")
    assert (found.changes, "were assumed" in str(found)) == ((), True)


def test_an_assumed_rule_can_be_copied_into_an_amendment(tmp_path):
    written = batas.amend("spc", tmp_path, id="ours", effective="2024-01-01", edit="is_capped", cite="S1")
    assert "is_capped[interval, region]:" in written.path.read_text()

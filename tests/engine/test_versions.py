from datetime import date
from fractions import Fraction

import pytest

import batas
from toy import book_of, column, instrument, regulation, rules

OUTPUTS = {
    "each[interval]": {"columns": {"fee": "fee", "recent": "recent", "high": "high"}},
    "monthly[billing_month]": {"columns": {"fees": "fees", "flat": "flat"}},
}
REGULATION = regulation({"data[interval]": {"rows": "complete", "columns": {"used": {}}}}, OUTPUTS)
RULES = rules(
    {
        "fee[interval]": "used * rate",
        "recent[interval]": "rolling_sum(fee, 10 min)",
        "high[interval]": "latch(fee > 5, fee < 2)",
        "fees[billing_month]": "sum(fee over interval by billing_month)",
        "flat[billing_month]": "rate",
    }
)
DATA = {
    "data": [
        {"interval": f"2026-03-{stamp}", "used": used}
        for stamp, used in [("01 23:55", 3), ("02 00:00", 2), ("02 00:05", 1)]
    ]
}


def rate(value):
    return f"parameters:\n  rate: {{value: {value}, cite: S, means: M}}\n"


def book(head="", **more):
    return book_of(regulation=REGULATION, order=instrument("2020-01-01", rate(2) + RULES, head), **more)


def fees(rulebook, **options):
    return column(rulebook.run("toy.run", DATA, **options), "each", "fee")


def test_each_row_follows_its_own_date_and_windows_and_latches_carry_across():
    result = book(amendment=instrument("2026-03-02", rate(3))).run("toy.run", DATA)
    assert column(result, "each", "fee") == ["6", "4", "3"]
    assert column(result, "each", "recent") == [None, "10", "7"]
    assert column(result, "each", "high") == [True, True, True]
    assert column(result, "each", "instrument") == ["order", "order", "amendment"]
    assert [(version.id, version.first) for version in result.versions] == [
        ("order", date(2026, 3, 1)),
        ("amendment", date(2026, 3, 2)),
    ]


@pytest.mark.parametrize(("effective", "flat"), [("2026-03-25", "3"), ("2026-03-26", "2")])
def test_a_longer_period_takes_the_law_of_its_last_day(effective, flat):
    result = book(amendment=instrument(effective, rate(3))).run("toy.run", DATA)
    assert (column(result, "monthly", "fees"), column(result, "monthly", "flat")) == (["12"], [flat])


def test_the_explanation_of_a_latch_points_to_where_it_was_set():
    data = [
        {"interval": f"2026-03-01 00:{5 * at:02}", "used": used} for at, used in enumerate([0, 3, 4, 2], 1)
    ]
    found = book().run("toy.run", {"data": data}).explain("each.high", {"interval": "2026-03-01 00:20"})
    assert found.parts[0].note == (
        "It took this value at interval 2026-03-01 00:10. "
        "Unchanged since it was last set at interval 2026-03-01 00:15."
    )
    assert "used [interval 2026-03-01 00:15] = 4" in str(found)


def test_a_future_amendment_holds_until_superseded_in_any_file_order():
    rulebook = book(a=instrument("2040-01-01", rate("1/12")), z=instrument("2030-01-01", rate(5)))
    days = ["2029-12-31", "2030-01-01", "2039-12-31", "2040-01-01"]
    assert [rulebook.parameter("toy.rate", on=day) for day in days] == [2, 5, 5, Fraction(1, 12)]
    assert fees(rulebook) == ["6", "4", "2"]
    assert fees(rulebook, as_of="2030-01-01") == ["15", "10", "5"]


def test_known_on_ignores_what_was_adopted_later():
    rulebook = book(late=instrument("2026-01-01", rate(3)).replace("2019-01-01", "2025-12-01"))
    assert fees(rulebook, known_on="2025-11-30") == ["6", "4", "2"]
    assert fees(rulebook, known_on="2025-12-01") == ["9", "6", "3"]


def test_a_draft_applies_only_on_request():
    rulebook = book(draft=instrument("2026-01-01", rate(3), "status: draft"))
    assert fees(rulebook) == ["6", "4", "2"]
    assert fees(rulebook, include_drafts=True) == ["9", "6", "3"]
    assert "draft" in [
        warning.code for warning in rulebook.run("toy.run", DATA, include_drafts=True).warnings
    ]
    with pytest.raises(batas.DataError, match="is a draft"):
        fees(book("status: draft"))


@pytest.mark.parametrize(
    ("published", "last", "warned"), [("unknown", "3", True), ("2026-02-16", "2", False)]
)
def test_an_unknown_publication_makes_the_earliest_date_provisional(published, last, warned):
    text = (
        "format: 1\ninstrument: T\nadopted: 2026-02-15\neffective: "
        f"{{published: {published}, after: 15 days}}\n"
    )
    result = book(amendment=text + rate(3)).run("toy.run", DATA)
    assert column(result, "each", "fee") == ["6", "4", last]
    assert any(warning.code == "provisional-date" for warning in result.warnings) is warned


def test_an_expired_version_is_no_fallback():
    rulebook = book("expires: 2026-03-01", revival=instrument("2026-04-01", head="expires: never"))
    with pytest.raises(
        batas.DataError, match=r"2026-03-02 00:05.*expired after 2026-03-01.*next date.*2026-04-01"
    ):
        fees(rulebook)
    assert rulebook.parameter("toy.rate", on="2026-04-01") == 2


def test_a_date_before_any_law_is_refused_naming_the_first():
    with pytest.raises(batas.DataError, match="first date that has one is 2020-01-01"):
        book().run("toy.run", {"data": [{"interval": "2020-01-01 00:00", "used": 1}]})


def test_an_amendment_can_add_a_rule_and_an_output_column():
    added = rules({"double[interval]": "2 * used", "fee[interval]": "previous(double)"})
    added += "calculations:\n  run:\n    outputs:\n      each[interval]:\n        columns: {double: double}\n"
    result = book(amendment=instrument("2026-03-02", added)).run("toy.run", DATA)
    assert column(result, "each", "double") == [None, None, "2"]
    assert column(result, "each", "fee") == ["6", "4", "4"]


def test_a_reading_is_chosen_and_recorded():
    reading = "readings:\n  basis: {choices: {net: N, gross: G}, default: net, reason: R, cite: S}\n"
    rulebook = book(
        later=instrument(
            "2021-01-01", reading + rules({"fee[interval]": 'if basis = "net" then used else 9'})
        )
    )
    assert rulebook.run("toy.run", DATA).readings == {"basis": "net"}
    assert fees(rulebook, readings={"basis": "gross"}) == ["9", "9", "9"]
    with pytest.raises(batas.UsageError, match="Did you mean `gross`"):
        fees(rulebook, readings={"basis": "gros"})


def test_past_a_review_date_there_is_a_result_and_a_warning():
    check = (
        "checks:\n  review_is_due[interval]:\n    "
        "{in: run, cite: S, severity: warning, message: Due., require: date_of(interval) < 2026-03-02}\n"
    )
    result = book(later=instrument("2021-01-01", check)).run("toy.run", DATA)
    assert [(warning.code, warning.message) for warning in result.warnings] == [("review-is-due", "Due.")]
    assert result["each"].height == 3


def test_an_output_column_keeps_its_unit_when_an_amendment_uses_another():
    size = "parameters:\n  size: {{value: {}, cite: S, means: M}}\n"
    rulebook = book_of(
        regulation=regulation(
            {"data[interval]": {"columns": {"used": {}}}}, {"each[interval]": {"columns": {"size": "size"}}}
        ),
        order=instrument("2020-01-01", size.format("500 kW")),
        amendment=instrument("2026-03-02", size.format("2 MW")),
    )
    assert column(rulebook.run("toy.run", DATA), "each", "size") == ["500", "500", "2000"]


def test_a_parameter_keeps_its_first_unit_for_programs():
    later = "parameters:\n  size: {value: 2 MW, cite: S}\n"
    rulebook = book(
        a=instrument("2021-01-01", later.replace("2 MW,", "500 kW, means: M,")),
        b=instrument("2022-01-01", later),
    )
    assert [rulebook.parameter("toy.size", on=day) for day in ("2021-01-01", "2022-01-01")] == [500, 2000]

"""A parameter's `minimum` and `maximum`."""

import json
from datetime import date

import pytest

import batas
from batas.reports.site.pages import site_files
from support import write_files
from toy import HEAD, book_of, instrument, regulation

REGULATION = regulation(
    {"data[month]": {"columns": {"x": {}}}},
    {"out[month]": {"columns": {"x": "x"}}},
    "  tier: {type: whole number}\n",
)
READING = "readings:\n  basis: {choices: {net: N, gross: G}, default: net, reason: R, cite: S}\n"


def parameters(entries):
    documented = {name: {"cite": "S", "means": "M", **each} for name, each in entries.items()}
    return f"parameters: {json.dumps(documented)}\n"


def book_with(entries, later=None):
    more = {"later": instrument("2021-01-01", parameters(later))} if later else {}
    others = {"base": {"value": "4"}, "by_zone[zone]": {"value": {"N": "1", "S": "9"}}}
    return book_of(regulation=REGULATION, order=HEAD + READING + parameters(others | entries), **more)


@pytest.mark.parametrize(
    ("name", "fields", "words"),
    [
        ("p", {"value": "12", "maximum": "100%"}, "`p` is 1,200%, above its maximum of 100%"),
        ("p", {"value": "-1 PHP", "minimum": "0"}, "-1 PHP, below its minimum"),
        ("p", {"value": "8000 PHP/kWh", "maximum": "32000 PHP/MWh"}, "8,000,000 PHP/MWh"),
        ("p", {"value": "base * 3 / 2", "maximum": "base + 1"}, "is 6, above its maximum of 5"),
        ("p", {"value": "round(base * 2 ^ 0.5, 0.1)", "maximum": "base ^ -1"}, "is 5.7, above"),
        ("p", {"value": 'by_zone[zone = "S"]', "maximum": "8"}, "is 9"),
        ("p", {"value": 'if basis = "net" then 1 else 7', "maximum": "5"}, "is 7"),
        ("p", {"value": "2026-01-01 + 2 days", "maximum": "2026-01-02"}, "is 2026-01-03"),
        ("p", {"value": ["1", "7"], "maximum": "5"}, "is 7"),
        ("p[zone]", {"value": {"N": "1", "S": "7"}, "maximum": "5"}, "`p[S]` is 7"),
        ("p[zone]", {"value": {"N": "2", "S": "7"}, "maximum": "by_zone"}, "`p[N]` is 2"),
        ("p[zone]", {"value": {"N": "2", "S": "7"}, "minimum": {"S": "8"}}, "`p[S]` is 7, below"),
        ("p[tier]", {"value": {"1": "2", "2": "7"}, "maximum": "5"}, "`p[2]` is 7"),
        ("p[zone]", {"value": {"N": "2"}, "minimum": {"S": "8"}}, "a bound but no value"),
        ("p", {"value": "1", "minimum": {"S": "8"}}, "not a bound"),
        ("p", {"value": "1", "minimum": ""}, "not a bound"),
        ("p", {"value": "1 PHP", "maximum": "5"}, "a plain number"),
        ("p", {"value": "a", "type": "text", "maximum": "5"}, "no least or greatest"),
        ("p", {"value": "1", "maximum": "1 / 0"}, "has no value"),
        ("p", {"value": "today", "maximum": "2030-01-01"}, "only a run"),
    ],
)
def test_a_value_outside_its_bounds_stops_the_rules_from_loading(name, fields, words):
    with pytest.raises(batas.RuleError) as caught:
        book_with({name: fields}).parameter("toy.base", on="2020-06-01")
    (fault,) = caught.value.diagnostics
    assert words in fault.message


def test_the_bounds_themselves_are_allowed_and_are_shown():
    book = book_with({"p": {"value": "1/8", "minimum": "12.5%", "maximum": "0.125"}})
    assert book.check() == ()
    assert "minimum  12.5%" in book.show("toy.p")
    assert "12.5%" in dict(site_files(book._library, [], date(2026, 3, 3)))["toy.2020-01-01.html"]


def test_later_versions_inherit_them_and_can_move_or_lift_them():
    first = {"p": {"value": "base", "maximum": "5"}}
    for later in ({"p": {"value": "6"}}, {"base": {"value": "6"}}):
        (fault,) = book_with(first, later).check()
        assert "toy/later.yaml" in {place.file for place in fault.places}
    for bound in ("6", "none"):
        assert book_with(first, {"p": {"value": "6", "maximum": bound}}).check() == ()


def test_amend_writes_nothing_outside_them(tmp_path):
    order = HEAD + parameters({"p": {"value": "12%", "maximum": "100%"}})
    write_files(tmp_path, {"toy/regulation.yaml": REGULATION, "toy/order.yaml": order})
    with pytest.raises(batas.RuleError, match="above its maximum"):
        batas.amend("toy", tmp_path, id="later", effective="2030-01-01", set={"p": "120%"})
    assert not (tmp_path / "toy/later.yaml").exists()


def test_a_new_parameter_that_serves_only_as_a_bound_is_not_idle():
    later = {"levy_rate": {"value": "2", "maximum": "levy_rate_max"}, "levy_rate_max": {"value": "3"}}
    assert book_with({"levy_rate": {"value": "1"}}, later).check() == ()

"""Faults in rule files, found with no data."""

import pytest

import batas
from support import write_files
from toy import HEAD, book_of, instrument, regulation, rules

TABLES = {"data[interval, site]": {"columns": {"mw": {"unit": "MW"}, "zone": {"type": "zone"}}}}
REGULATION = regulation(TABLES, {"out[interval, site]": {"columns": {"mw": "mw"}}})
RATE = "parameters:\n  rate: {value: 2 PHP/MWh, cite: S, means: M}\n"


def faults_of(body, **more):
    return book_of(regulation=REGULATION, order=HEAD + body, **more).check()


def only(faults):
    assert len(faults) == 1, "\n".join(map(str, faults))
    return faults[0]


def test_a_sound_regulation_has_no_faults():
    assert (
        faults_of(RATE + rules({"cost[site]": ("sum(mw * duration(interval) * rate over interval)", "PHP")}))
        == ()
    )


def test_a_message_has_file_line_caret_citation_and_remedy():
    body = (
        RATE
        + "rules:\n  cost:\n    cite: Section 3.10\n    means: M\n"
        + "    formula: >\n      1 +\n        2 * rat\n"
    )
    assert str(only(faults_of(body))) == (
        "error[unknown-name]: `rat` is not defined.\n"
        "  --> toy/order.yaml, line 13\n"
        "   13 |         2 * rat\n"
        "      |             ^^^\n"
        "  see: Section 3.10\n"
        "  fix: Did you mean `rate`?"
    )


@pytest.mark.parametrize(
    ("formulas", "code", "words"),
    [
        ({"x[site]": ("sum(mw over interval)", "MWh")}, "unit", "in MW, but the unit is given as MWh"),
        ({"x[interval, site]": "mw"}, "unit", "unit: MW"),
        ({"x[interval]": ("mw", "MW")}, "index", "varies by `site`"),
        ({"x[intervl]": "1"}, "unknown-name", "Did you mean `interval`"),
        ({"x[interval, site]": ("sum(mw over zone)", "MW")}, "index", "Nothing in"),
        ({"x[interval, site]": ('mw[zone = "N"]', "MW")}, "index", "does not vary by `zone`"),
        ({"x[interval, site]": 'data.zone = "North"'}, "choice", "N, S"),
        ({"x[site]": "previous(site)"}, "index", "one index of time"),
        ({"x[interval, site]": ("rolling_sum(mw, 3)", "MW")}, "unit", "3 days"),
        ({"x[interval, site]": "not latch(mw > 0, mw < 0)"}, "type", "an `opening`"),
        ({"x": "latch(true, false)"}, "index", "one index of time"),
        ({"x": "if 1 then 2 else 3"}, "type", "yes/no"),
        ({"x": "rond(1, 1)"}, "unknown-name", "Did you mean `round`"),
        ({"x": ("1 MWH", "MWh")}, "unknown-unit", "Did you mean `MWh`"),
        ({"x": "(1 + 2"}, "syntax", "Add `)`"),
        ({"x": "a", "a": "b + 1", "b": "x"}, "cycle", "x -> a -> b -> x"),
        ({"mw": "1"}, "repeated", "both a column and a rule"),
        ({"site": "1"}, "repeated", "defined twice"),
        ({"today": "1"}, "name", "cannot be a name"),
    ],
)
def test_a_bad_rule(formulas, code, words):
    fault = only(faults_of(rules(formulas)))
    assert fault.code == code
    assert words in str(fault)
    assert all(place.line and place.column for place in fault.places)
    assert fault.remedy


def test_all_faults_are_reported_at_once_and_each_only_once():
    body = (
        rules({"x": "nope + nada", "y": "1 + true", "z": "x + y"})
        + "parameters:\n  p: {value: 1, means: M}\n"
    )
    found = faults_of(body, later=instrument("2021-01-01"), latest="format: 1\nefective: 2022-01-01\n")
    assert sorted(fault.code for fault in found) == ["missing-cite", "schema", "type"]
    found = faults_of(body, later=instrument("2021-01-01"))
    assert [fault.code for fault in found] == ["unknown-name", "unknown-name", "type", "missing-cite"]


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        (HEAD.replace("effective", "efective"), "schema", "Did you mean `effective`"),
        (HEAD + "cite: S\n", "schema", "wrong depth"),
        (HEAD + "parameters:\n  p:\n    value: 1\n    effective: 2021-01-01\n", "schema", "top of the file"),
        (HEAD + "parameters:\n  p: {value: 7,415, cite: S, means: M}\n", "schema", "without commas"),
        (HEAD + "parameters:\n\tp: 1\n", "yaml", "Indent with spaces"),
        (HEAD + "about: !!python/object:os.system x\n", "yaml", "tag"),
        (HEAD + "---\nformat: 1\n", "yaml", "one set"),
        ("", "yaml", "format: 1"),
        (HEAD.replace("format: 1", "format: 2"), "format", "format 2"),
        (HEAD.replace("format: 1\n", ""), "schema", "no `format`"),
        (
            HEAD.replace("effective: 2020-01-01", "effective: 2019-12-31"),
            "retroactive",
            "before its adoption",
        ),
        (HEAD.replace("effective: 2020-01-01", "effective: 2020-02-30"), "date", "not a date"),
        (
            HEAD.replace("effective: 2020-01-01", "effective: {published: unknown}"),
            "instrument",
            "does not settle",
        ),
        ("format: 1\n" + RATE, "instrument", "Only an instrument"),
        (HEAD + "about: " + "[" * 50 + "]" * 50, "limit", "nesting"),
        (HEAD + "a: &a [x]\nb: [" + "*a, " * 101 + "]", "limit", "aliases"),
        (
            HEAD + "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40)),
            "limit",
            "values",
        ),
    ],
    ids=range(17),
)
def test_a_bad_file(text, code, words):
    fault = only(book_of(regulation=REGULATION, first=instrument("2019-01-01"), order=text).check())
    assert (fault.code, words in str(fault)) == (code, True), str(fault)


def test_a_repeated_key_or_date_is_refused_with_both_lines():
    fault = only(faults_of(RATE + "  rate: {value: 3 PHP/MWh, cite: S, means: M}\n"))
    assert [place.line for place in fault.places] == [6, 7]
    fault = only(faults_of(RATE, twin=instrument("2020-01-01", RATE)))
    assert (fault.code, [str(place) for place in fault.places]) == (
        "clashing-dates",
        ["toy/twin.yaml, line 7", "toy/order.yaml, line 6"],
    )


def test_a_rule_in_force_before_or_after_what_it_uses_is_reported_with_the_dates():
    uses = rules({"x": ("rate", "PHP/MWh")})
    fault = only(faults_of(uses, later=instrument("2021-06-01", RATE)))
    assert fault.message == "This is in force from 2020-01-01, but `rate` only from 2021-06-01."
    fault = only(faults_of(RATE + uses, later=instrument("2021-06-01", head="repeals: rate")))
    assert fault.message == "This is still in force on 2021-06-01, but `rate` ends on 2021-05-31."


def test_a_fault_is_found_in_a_draft_and_in_a_superseded_period():
    assert (
        only(faults_of("", draft=instrument("2030-01-01", rules({"x": "1 + true"}), "status: draft"))).code
        == "type"
    )
    assert (
        only(faults_of(rules({"x": "1 + true"}), later=instrument("2021-01-01", rules({"x": "1"})))).code
        == "type"
    )


def test_an_amendment_cannot_change_what_a_parameter_measures():
    assert (
        only(faults_of(RATE, later=instrument("2021-01-01", RATE.replace("2 PHP/MWh", "2")))).code
        == "changed-shape"
    )


def test_an_amendment_with_a_misspelt_name_is_not_idle():
    fault = only(faults_of(RATE, later=instrument("2021-01-01", RATE.replace("rate", "rates"))))
    assert (fault.code, fault.remedy) == ("unused", "Did you mean `rate`?")


def test_a_count_of_uneven_intervals_must_say_whose():
    uneven = "indexes:\n  long: {type: interval, lasts: span}\n"
    body = uneven + rules({"span[site]": ("5 min", "min"), "x[site]": "count(over long)"})
    assert "of every `site` together" in only(faults_of(body)).message


def test_a_shared_formula_cannot_blow_up():
    doubling = "".join(f"  f{n + 1}(x): {{formula: f{n}(x) + f{n}(x), means: M}}\n" for n in range(60))
    assert (
        only(
            faults_of("formulas:\n  f0(x): {formula: x, means: M}\n" + doubling + rules({"x": "f60(1)"}))
        ).code
        == "limit"
    )


def test_a_value_cannot_grow_without_end():
    squares = {"x0": "3"} | {f"x{n + 1}": f"x{n} * x{n}" for n in range(40)}
    with pytest.raises(batas.DataError, match="limit"):
        book_of(regulation=REGULATION, order=HEAD + rules(squares)).evaluate("toy.x40")


def test_scalars_keep_their_spelling():
    words = "".join(
        f"  p{at}: {{value: {word}, type: text, cite: 3.10, means: M}}\n"
        for at, word in enumerate(["NO", "ON", "3.10", "010", "16:05"])
    )
    book = book_of(regulation=REGULATION, order=HEAD + "parameters:\n" + words)
    assert [book.parameter(f"toy.p{at}") for at in range(5)] == ["NO", "ON", "3.10", "010", "16:05"]
    assert "3.10" in book.show("toy.p0")


@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r\n"), ("utf-8", "\r")]
)
def test_files_from_windows_editors_load_the_same(tmp_path, encoding, line_end):
    write_files(tmp_path, {"toy/regulation.yaml": REGULATION})
    text = (
        HEAD + "parameters:\n  p:\n    value:\xa02 × 3\n    cite: §2\n    means: >\n      Año\n      uno.\n"
    )
    (tmp_path / "toy/order.YAML").write_bytes(text.replace("\n", line_end).encode(encoding))
    book = batas.load(tmp_path)
    assert book.parameter("toy.p") == 6
    assert "Año uno." in book.show("toy.p")


@pytest.mark.parametrize("name", ["order.yaml", "spc/order.yaml.txt", "spc/old/2020/order.yaml"])
def test_a_rule_file_that_would_not_apply_is_refused(tmp_path, name):
    with pytest.raises(batas.RuleError, match="would not apply"):
        batas.load(write_files(tmp_path, {name: HEAD}))


def test_a_file_past_the_size_limit_is_refused(tmp_path):
    with pytest.raises(batas.RuleError, match="1,000,000 bytes"):
        batas.load(write_files(tmp_path, {"spc/big.yaml": "#" * 1_000_001}))

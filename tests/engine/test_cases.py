"""Cases, brackets, terms and latches, through every stage."""

import itertools
from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

import batas
from batas.reports.catalogue import description
from batas.reports.site.pages import site_files
from cased import body, book_with, cases, data
from toy import as_csv, column, run_in_pieces

BANDS = cases(("x <= 20 kWh", "1", "low"), ("x > 20 kWh and x <= 50 kWh", "2", "middle"), "3")
RATES = {
    "brackets": {
        "the rest": "7 PHP/kWh",
        "up to 20 kWh": {"value": "2 PHP/kWh", "label": "first", "cite": "S9"},
        "below 0.1 MWh": "3 PHP/kWh",
    }
}
ROW = {"month": "2020-03", "site": "s000"}


def run(book, rows):
    return book.run("toy.run", {"data": rows})


def refusal(error, *arguments, **options):
    with pytest.raises(error) as caught:
        run(book_with(*arguments, **options), data(20))
    return caught.value.diagnostics[0]


def test_each_row_takes_its_case_and_its_label():
    result = run(book_with(body({"r": BANDS}), columns=("r", "case_of(r)")), data(20, "20.5", 50, 51))
    assert column(result, "out", "c0") == ["1", "2", "2", "3"]
    assert column(result, "out", "c1") == ["low", "middle", "middle", "S3"]
    assert "By case 1 (low, S1)." in str(result.explain("out.c0", ROW))
    assert "By case 1 (low, S1)." in str(result.explain("out.c1", ROW))


@pytest.mark.parametrize("order", [{}, {"order": "first"}])
@pytest.mark.parametrize("rest", [(), ("3",)])
def test_every_mix_of_true_false_and_unknown_conditions(order, rest):
    stated = cases(("x > 0", "1"), ("n > 0", "2"), *rest, **order)
    book = book_with(body({"r": stated}))
    for first, second in itertools.product((1, 0, None), repeat=2):
        if order:
            expected = (
                1 if first else None if first is None else 2 if second else None if second is None else "rest"
            )
        else:
            expected = (
                "overlapping-cases"
                if first and second
                else 1
                if first
                else 2
                if second
                else None
                if None in (first, second)
                else "rest"
            )
        expected = (3 if rest else "no-case") if expected == "rest" else expected
        try:
            found = book.evaluate("toy.r", {"x": first, "n": second}, on="2020-03-01")
        except batas.DataError as error:
            found = error.diagnostics[0].code
        assert found == expected, (first, second)


@pytest.mark.parametrize(
    ("order", "expected"),
    [({}, ["1", "2", "3", "2", None, None]), ({"order": "first"}, ["1", "2", "3", None, None, None])],
)
def test_rows_whose_conditions_have_no_value_among_others(order, expected):
    stated = cases(
        ("known > 0", "1"), ("x = 2 kWh", "2"), "3", terms={"known": "n otherwise unknown"}, **order
    )
    rows = [
        row | {"n": n} for row, n in zip(data(1, 2, 3, 2, 3, 1), [1, 0, 0, None, None, None], strict=True)
    ]
    assert column(run(book_with(body({"r": stated})), rows), "out", "c0") == expected


def test_brackets_of_dates_and_words():
    table = {"type": "text", "brackets": {"below 2020-04": "early", "the rest": "late"}}
    book = book_with(body({}, {"t": table}), columns=("bracket(t, month)",))
    assert column(run(book, data(1) + data(1, month="2020-04")), "out", "c0") == ["early", "late"]


def test_an_amount_with_no_value_is_in_no_bracket_and_is_not_refused():
    columns = [f"{name}(t, n otherwise unknown)" for name in ("bracket", "marginal", "bracket_label")]
    book = book_with(body({}, {"t": {"brackets": {"up to 5": "2"}}}), columns=columns)
    result = run(book, [row | {"n": n} for row, n in zip(data(1, 1), [3, None], strict=True)])
    assert [column(result, "out", f"c{at}") for at in range(3)] == [
        ["2", None],
        ["6", None],
        ["up to 5", None],
    ]


def test_a_row_with_two_cases_or_none_is_refused_with_its_values_and_their_citations():
    both = refusal(batas.DataError, body({"r": cases(("x <= 20 kWh", "1"), ("x >= 20 kWh", "2"))}))
    neither = refusal(batas.DataError, body({"r": cases(("x < 20 kWh", "1"), ("x > 20 kWh", "2"))}))
    assert (both.code, neither.code) == ("overlapping-cases", "no-case")
    for fault in (both, neither):
        assert all(part in fault.message for part in ("site s000", "`x` is 20 kWh", "(S1)", "(S2)"))


def test_a_case_that_holds_needs_no_other_cases_inputs():
    book = book_with(body({"r": cases(("not given(n)", "1"), ("n > 0", "2"), ("n <= 0", 'refuse("No.")'))}))
    assert column(run(book, data(1)), "out", "c0") == ["1"]


def test_a_label_follows_the_version_of_its_own_row():
    later = cases(("x <= 5 kWh", "1", "tiny"), "3")
    looked_up = "case_of(r)[month = 2020-12]"
    book = book_with(body({"r": BANDS}), body({"r": later}), columns=("case_of(r)", looked_up))
    result = run(book, data(3, month="2020-12") + data(3, month="2021-01"))
    assert (column(result, "out", "c0"), column(result, "out", "c1")) == (["low", "tiny"], ["low", "low"])


def test_a_label_that_an_amendment_drops_is_caught():
    first = body({"r": BANDS, "s": 'case_of(r) = "middle"'})
    assert refusal(batas.RuleError, first, body({"r": cases(("x <= 5 kWh", "1"), "3")})).code == "choice"


def test_the_label_of_a_rule_with_fewer_indexes_reaches_every_piece(tmp_path):
    monthly = cases(("sum(x over site) > 100 kWh", "1", "busy"), "0")
    book = book_with(
        body({"r[month]": monthly}, {"t": RATES}), columns=("case_of(r) & site", "marginal(t, x)")
    )
    rows = data(*range(20)) + data(1, 2, month="2020-04")
    whole, pieces = run(book, rows), run_in_pieces(book, {"data": as_csv(rows, tmp_path)}, 60)
    assert column(pieces, "out", "c0")[19:21] == ["busys019", "S2s000"]
    assert pieces["out"].equals(whole["out"])


def test_brackets_give_the_whole_amounts_value_and_the_marginal_total():
    amounts = ["0", "19.5", "20", "20.01", "99.99", "100", "250"]
    book = book_with(
        body({}, {"t": RATES}), columns=("bracket(t, x)", "marginal(t, x)", "bracket_label(t, x)")
    )
    result = run(book, data(*amounts))
    expected = [
        2 * min(x, 20) + 3 * max(min(x, 100) - 20, 0) + 7 * max(x - 100, 0) for x in map(Fraction, amounts)
    ]
    assert column(result, "out", "c0") == ["2", "2", "2", "3", "3", "7", "7"]
    assert list(map(Fraction, column(result, "out", "c1"))) == expected
    assert column(result, "out", "c2")[2:6] == ["first", "below 0.1 MWh", "below 0.1 MWh", "the rest"]
    explained = str(result.explain("out.c1", ROW | {"site": "s006"}))
    assert all(
        part in explained
        for part in ("20 kWh * 2 PHP/kWh", "80 kWh * 3 PHP/kWh", "150 kWh * 7 PHP/kWh", "S9")
    )
    assert book.parameter("toy.t", on="2020-01-01") == {
        "up to 20 kWh": 2,
        "below 0.1 MWh": 3,
        "the rest": Decimal(7),
    }


@pytest.mark.parametrize(
    "formula", ["bracket(t, x)", "marginal(t, x)", "bracket_label(t, x)", "marginal(t, -x)"]
)
def test_an_amount_in_no_bracket_is_refused(formula):
    fault = refusal(
        batas.DataError, body({}, {"t": {"brackets": {"below 20 kWh": "5%"}}}), columns=(formula,)
    )
    assert fault.code == "no-bracket"


def test_an_amendment_adds_and_changes_brackets():
    rows = [{"up to 100 kWh": "4 PHP/kWh", "up to  20 kWh": "1 PHP/kWh"}, {"the rest": "9 PHP/kWh"}]
    book = book_with(
        body({}, {"t": RATES}),
        *(body({}, {"t": {"brackets": each}}) for each in rows),
        columns=("bracket(t, x)",),
    )
    found = [list(book.parameter("toy.t", on=f"{year}-06-01").values()) for year in range(2020, 2023)]
    assert found == [[2, 3, 7], [1, 3, 4, 7], [1, 3, 4, 9]]
    diff = book.diff("toy", "order", "a1")
    assert [each.split(" (")[0] for each in diff.changes[0].details] == [
        "up to 20 kWh: 2 PHP/kWh -> 1 PHP/kWh",
        "up to 100 kWh: added, at 4 PHP/kWh",
    ]
    assert diff.outputs == ("run.out.c0",)


@pytest.mark.parametrize(
    ("rule", "table", "code"),
    [
        ("bracket(t, n)", RATES["brackets"], "unit"),
        ("bracket(x, t)", RATES["brackets"], "type"),
        ("t", RATES["brackets"], "type"),
        ("x in t", RATES["brackets"], "type"),
        ("1", {"above 5 kWh": "1"}, "syntax"),
        ("1", {"up to 1 MWh": "1", "up to 1000 kWh": "2"}, "repeated"),
        ("1", {"up to 1 MWh": "1", "up to 2 PHP": "2"}, "unit"),
        ("1", {"up to 1 MWh": "1 PHP", "the rest": "2%"}, "unit"),
        ("1", {"up to 1 MWh": "x"}, "type"),
        ("1", {"the rest": "1"}, "schema"),
        ("case_of(t)", RATES["brackets"], "type"),
    ],
)
def test_faults_in_brackets(rule, table, code):
    assert refusal(batas.RuleError, body({"r": rule}, {"t": {"brackets": table}})).code == code


@pytest.mark.parametrize(
    ("rule", "code"),
    [
        ({}, "schema"),
        (BANDS | {"formula": "1"}, "schema"),
        ({"formula": "1", "order": "first"}, "schema"),
        ({"starts_when": "true"}, "schema"),
        ({"cases": []}, "schema"),
        ({"cases": [{"when": "true"}]}, "schema"),
        (cases("1", ("true", "2")), "schema"),
        (cases(("x", "1")), "type"),
        (cases(("x > 0", "1"), "true"), "type"),
        ({"formula": "a", "terms": {"a": "b", "b": "a"}}, "cycle"),
        ({"formula": "a", "terms": {"a": "1", "b": "2"}}, "unused"),
        ({"formula": "n", "terms": {"n": "1"}}, "repeated"),
        ({"formula": "r", "terms": {"r": "1"}}, "repeated"),
    ],
)
def test_faults_in_a_rules_body(rule, code):
    assert refusal(batas.RuleError, body({"r": rule})).code == code


def test_terms_are_shown_by_name_and_belong_to_their_rule():
    terms = {"half": {"formula": "double / 4", "means": "One half.", "cite": "S7"}, "double": "2 * x"}
    rules = {
        "r": {"formula": "half + sum(double over site)", "terms": terms, "unit": "kWh"},
        "s": {"formula": "r + sum(double over site)", "terms": {"double": "x + x + x"}, "unit": "kWh"},
    }
    book = book_with(body(rules), columns=("s",))
    result = run(book, data(10, 4))
    assert column(result, "out", "c0") == ["75", "72"]
    assert all(part in str(result.explain("out.c0", ROW)) for part in ("half [", "One half.", "S7"))
    with pytest.raises(batas.UsageError, match="several values"):
        book.evaluate("toy.s", {"x": 1, "sum(double over site)": 1}, on="2020-03-01")


@pytest.mark.parametrize(
    ("both", "expected"), [({}, [0, 1, 1, 1, 0, 0]), ({"when_both": "ends"}, [0, 1, 1, 0, 0, 0])]
)
def test_a_latch_starts_and_ends(both, expected):
    latch = {"starts_when": "x >= 10 kWh", "ends_when": "x = 0 or x > 90 kWh", "opening": "false", **both}
    rows = [data(x, month=f"2020-0{at}")[0] for at, x in enumerate([5, 10, 5, 99, 0, 5], 1)]
    result = run(book_with(body({"r": latch})), rows)
    assert column(result, "out", "c0") == list(map(bool, expected))
    assert "starts when x >= 10 kWh; ends when x = 0 or x > 90 kWh" in str(result.explain("out.c0", ROW))


def test_a_case_can_leave_the_value_unchanged():
    stated = cases(("x >= 10 kWh", "x"), ("x = 0", "0"), "unchanged", opening="1 kWh", unit="kWh")
    rows = [data(x, month=f"2020-0{at}")[0] for at, x in enumerate([5, 12, 5, 0, 5], 1)]
    result = run(book_with(body({"r": stated}), columns=("r", "case_of(r)")), rows)
    assert column(result, "out", "c0") == ["1", "12", "12", "0", "0"]
    assert column(result, "out", "c1") == ["S3", "S1", "S3", "S2", "S3"]


@pytest.mark.parametrize(
    ("later", "columns", "kind"),
    [
        ("if x <= 20 kWh then 1 else if x <= 50 kWh then 2 else 3", ("r",), "same"),
        (cases(("x <= 20 kWh", "1"), ("x <= 50 kWh", "2"), "3", order="first"), ("r",), "same"),
        (cases(("x <= 20 kWh", "1"), ("x <= 50 kWh", "2"), "3"), ("r",), "changed"),
        (cases(("x <= 20 kWh", "1"), ("x <= 50 kWh", "2"), "3", order="first"), ("case_of(r)",), "changed"),
        (
            {
                "formula": "if small then 1 else if x <= 50 kWh then 2 else 3",
                "terms": {"small": "x <= 20 kWh"},
            },
            ("r",),
            "same",
        ),
        ("bracket(t, x)", ("r",), "same"),
        ("bracket(t, x - 1 kWh)", ("r",), "changed"),
    ],
)
def test_diff_sees_through_every_form(later, columns, kind):
    table = {"brackets": {"up to 20 kWh": "1", "up to 50 kWh": "2", "the rest": "3"}}
    book = book_with(body({"r": BANDS}, {"t": table}), body({"r": later}), columns=columns)
    assert [each.kind for each in book.diff("toy", "order", "a1").changes] == [kind]


def test_diff_proves_a_marginal_total_equal_to_its_arithmetic():
    def version(formula):
        return {"r": {"formula": formula, "unit": "PHP"}}

    by_hand = 'if x < 0 then refuse("No.") else 2 PHP/kWh * x + 1 PHP/kWh * max(x - 20 kWh, 0)'
    by_hand += " + {} PHP/kWh * max(x - 100 kWh, 0)"
    book = book_with(
        body(version("marginal(t, x)"), {"t": RATES}),
        *(body(version(by_hand.format(rate))) for rate in (4, 5)),
    )
    assert [book.diff("toy", "order", each).changes[0].kind for each in ("a1", "a2")] == ["same", "changed"]


def test_every_form_is_shown_and_typeset():
    rules = {
        "r": BANDS,
        "s": {
            "formula": "2 * part",
            "terms": {"part": {"formula": "marginal(t, x)", "means": "A part."}},
            "unit": "PHP",
        },
        "on": {"starts_when": "x > 9 kWh", "ends_when": "x = 0", "opening": "false"},
    }
    book = book_with(body(rules, {"t": RATES}), body({"r": cases(("x > 0", "1", "any use"), "0")}))
    library, day = book._library, date(2020, 3, 1)
    pages = dict(site_files(library, [], day))
    assert all(
        part in pages["toy.2020-01-01.html"] for part in ("middle", "below 0.1 MWh", "A part.", "Starts when")
    )
    assert "any use" in pages["toy.timeline.html"]
    assert "when x <= 20 kWh then 1 [low, S1]" in description(library, "toy.r", day, day)
    assert "up to 20 kWh: 2 PHP/kWh" in description(library, "toy", day, day)
    assert "where part = marginal(t, x)" in book.history("toy.s")[0].text


def test_a_users_own_formula_keeps_its_name():
    own = body({"r": "bracket(1, 2)"}, formulas={"bracket(a, b)": {"formula": "a + b", "means": "M"}})
    assert column(run(book_with(own), data(1)), "out", "c0") == ["3"]

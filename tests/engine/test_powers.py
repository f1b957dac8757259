"""Powers and products, against integer arithmetic."""

import decimal
import random
from datetime import date
from fractions import Fraction
from math import floor, isqrt, prod

import pytest

import batas
from batas.reports.site.pages import site_files
from toy import HEAD, as_csv, book_of, instrument, regulation, rules, run_in_pieces, value

TABLES = {"data[month, site]": {"columns": {"p": {}, "b": {"optional": "true"}, "n": {}}}}
MODES = ("round", "round_even", "round_down", "round_up", "floor", "ceiling")


def book_with(formula, header="[month, site]", body="", **more):
    outputs = {f"out{header}": {"columns": {"y": {"formula": "y", "places": "12"}}}}
    order = HEAD + body + rules({f"y{header}": formula})
    return book_of(regulation=regulation(TABLES, outputs), order=order, **more)


def data(rows):
    return [
        {"month": "2026-01", "site": f"s{at:04}", "p": str(p), "b": b and str(b), "n": str(n)}
        for at, (p, b, n) in enumerate(rows)
    ]


def figures(result):
    return [cell and Fraction(cell) for cell in result["out"].sort("site")["y"]]


def run(formula, *rows):
    return figures(book_with(formula).run("toy.run", {"data": data(rows)}))


def refusal(formula, *rows):
    with pytest.raises(batas.DataError) as caught:
        run(formula, *rows)
    return str(caught.value)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("2 * 3 ^ 2", 18),
        ("1 - 2 ^ 2", -3),
        ("-(2 ^ 2)", -4),
        ("(-2) ^ 3", -8),
        ("2 ^ -2", "1/4"),
        ("(2 ^ 3) ^ 2", 64),
        ("2 ^ (3 ^ 2)", 512),
        ("(-3) ^ (0 - 11)", Fraction(-1, 3**11)),
        ("7 ^ 0 + 0 ^ 12", 1),
        ("10% ^ 2", "1/100"),
        ("(3 kW) ^ 2 / (1 MW * 1 kW)", "9/1000"),
        ("(2 h) ^ -1 * 1 day", 12),
        ("round(2.25 ^ 0.5, 1)", 2),
        ("round_even(6.25 ^ 0.5, 1)", 2),
        ("round(-(2.25 ^ 0.5), 1)", -2),
        ("floor(8 ^ (1/3), 1) + ceiling(8 ^ (1/3), 1)", 4),
        ("floor((1/27) ^ (-2/3), 1)", 9),
        ("floor(2 ^ 0.5 * 2 ^ 0.5, 1)", 2),
        ("ceiling(2 ^ 0.5 * 8 ^ 0.5, 1)", 4),
        ("round_up(18 ^ 0.5 - 3 * 2 ^ 0.5, 1)", 0),
        ("floor((1.12 ^ (1/12)) ^ 12, 0.01)", "1.12"),
        ("floor(1.12 ^ (100/365) * 1.12 ^ (265/365), 0.01)", "1.12"),
        ("floor((1 + 2 ^ 0.5) ^ 2 / (3 + 8 ^ 0.5), 1)", 1),
        ("floor(max(2 ^ 0.5, 1) * min(2 ^ 0.5, 3) * abs(-(3 ^ 0.5)) / 3 ^ 0.5, 1)", 2),
        ("round(0 ^ 0.5 + 1 ^ 0.1234567, 1)", 1),
        ("round((1 + 2 ^ 0.5) ^ 0.5, 0.001)", "1.554"),
        ("round(2 ^ (2 ^ 0.5), 0.0001)", "2.6651"),
        ("floor((4 - 1 / 10 ^ 90) ^ 0.5, 1)", 1),
        ("floor((10 ^ 101) ^ 0.5, 1)", isqrt(10**101)),
        ("vat(100 PHP * 2 ^ 0.5) / 1 PHP", "16.97"),
    ],
)
def test_a_value(formula, expected):
    assert value(formula) == Fraction(expected)


def test_the_callers_decimal_context_has_no_say():
    with decimal.localcontext(prec=2, traps=[decimal.Inexact]):
        assert value("floor(3 ^ 0.5, 0.000000001)") == Fraction(isqrt(3 * 10**18), 10**9)


@pytest.mark.parametrize("mode", MODES)
def test_a_root_is_correctly_rounded(mode):
    draw = random.Random(mode)
    rows = [
        (draw.choice([-1, 1]) * draw.randint(1, 10**7), draw.choice(["1.12", "0.5", "1.5", "64"]), days)
        for days in [0, 12, 24, 6, 4, -12, -6, *(draw.randint(-40, 40) for _ in range(60))]
    ]
    for (p, b, n), found in zip(rows, run(f"{mode}(p * b ^ (n / 12), 1)", *rows), strict=True):
        # Twelfth powers are fractions, and are in the same order.
        true, size, half = abs(p) ** 12 * Fraction(b) ** n, abs(found), Fraction(1, 2)
        way = {
            "floor": "round_down" if p > 0 else "round_up",
            "ceiling": "round_up" if p > 0 else "round_down",
        }
        low, high = {"round_down": (0, 1), "round_up": (-1, 0)}.get(way.get(mode, mode), (-half, half))
        below, above = max(size + low, 0) ** 12, (size + high) ** 12
        assert found * p >= 0
        assert below <= true <= above
        if true in (below, above):
            assert size % 2 == 0 if mode == "round_even" else (true == above) == (high == 0)


def test_a_whole_exponent_may_differ_by_row_and_agrees_inside_a_rounding(tmp_path):
    draw = random.Random(1)
    rows = [
        (draw.randint(1, 10**6), f"1.000{draw.randint(0, 9)}", draw.randint(-50, 1000)) for _ in range(80)
    ]
    true = [p * (Fraction(b) ** n - 1) for p, b, n in rows]
    assert run("floor(p * (b ^ n - 1), 0.01)", *rows) == [Fraction(floor(each * 100), 100) for each in true]
    pieces = run_in_pieces(book_with("p * (b ^ n - 1)"), {"data": as_csv(data(rows), tmp_path)}, 500)
    assert figures(pieces) == [round(each, 12) for each in true]


def test_cases_and_blanks_inside_a_rounding():
    rows = [(1, "2", 1), (1, None, 1), (1, "-2", 0)]
    assert run("round(if n > 0 then b ^ 0.5 otherwise 7 else 9, 0.1)", *rows) == [Fraction("1.4"), 7, 9]
    assert run("round((b otherwise unknown) ^ (n / 2), 1)", *rows) == [1, None, 1]
    assert "`b` is blank" in refusal("round(b ^ 0.5, 1)", *rows[:2])
    assert "`b` is blank" in refusal("b ^ n", *rows[:2])


@pytest.mark.parametrize(
    ("formula", "row", "words"),
    [
        ("b ^ n", (1, "0", 0), "0 ^ 0"),
        ("b ^ n", (1, "0", -1), "divides by zero"),
        ("b ^ -1", (1, "0", 1), "divides by zero"),
        ("b ^ n", (1, "4", "0.5"), "needs a rounding"),
        ("b ^ n", (1, "2", 10**12), "limit of 1,000,000"),
        ("b ^ n", (1, "1.0001", 900_000), "binary digits"),
        ("round(b ^ n, 1)", (1, "2", 10**15), "limit of 1,000,000"),
        ("round(p * b ^ n, 1)", (1, "0", 0), "0 ^ 0"),
        ("round(p * b ^ n otherwise 0, 1)", (1, "-8", "0.5"), "negative number"),
        ("round(1 / (b ^ n - 2), 1)", (1, "4", "0.5"), "is zero"),
        ("round(b ^ n, 1)", (1, "10", "5000.5"), "cannot be settled"),
        ("round(b ^ n, p)", (0, "2", "0.5"), "its step `p` is 0"),
        ("round(sign(b ^ n), 1)", (1, "2", "0.5"), "needs a rounding"),
    ],
)
def test_a_failure_names_its_cause_and_row(formula, row, words):
    said = refusal(formula, (1, "3", 2), row)
    assert words in said
    assert "site s0001" in said
    assert "s0000" not in said
    with pytest.raises(batas.DataError) as caught:
        used = {
            name: str(each)
            for name, each in zip("pbn", row, strict=True)
            if name in formula.replace("round", "").replace("sign", "")
        }
        book_with(formula).evaluate(
            "toy.y", used | ({"n": str(row[2])} if "^ n" in formula else {}), on="2026-01-01"
        )
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("-p ^ 2", "`-(p ^ 2)` or `(-p) ^ 2`"),
        ("p ^ 3 ^ 2", "`(p ^ 3) ^ 2` or `p ^ (3 ^ 2)`"),
        ("2 kW ^ 2", "`(2 kW) ^ 2`"),
        ("p ^ (today - 2020-01-01)", "`p ^ ((today - 2020-01-01) / 1 day)`"),
        ("(p * 1 kW) ^ n", "Divide it by `1 MW`"),
        ("p ^ 0.5", "needs a rounding"),
        ("p ^ (1/12)", "needs a rounding"),
        ("p * 0 ^ 0", "0 ^ 0"),
        ("round(p * (-8) ^ (1/3), 1)", "negative number"),
        ("p ^ 10000000", "limit"),
        ("product(p * 1 kW over site)", "plain numbers"),
    ],
)
def test_check_refuses(formula, words):
    (fault,) = book_with(formula).check()
    assert words in str(fault)


def test_an_explanation_gives_the_rounded_figure_and_claims_no_exact_root():
    shared = "formulas:\n  root(x): {formula: x ^ 0.5, means: M}\n"
    result = book_with("round(p * root(b), 0.01)", body=shared).run("toy.run", {"data": data([(10, "2", 0)])})
    (rule,) = result.explain("out.y", {"month": "2026-01", "site": "s0000"}).parts
    assert (rule.value, rule.parts[1].value, rule.parts[1].exact) == ("14.14", "1.414213562373…", "")


def test_diff_proves_a_square_and_tells_a_root_from_another():
    def verdict(before, after):
        book = book_with(before, later=instrument("2030-01-01", rules({"y[month, site]": after})))
        return book.diff("toy", "order", "later").changes[0].kind

    assert verdict("(p + 1) ^ 2", "p * p + 2 * p + 1") == "same"
    assert verdict("p ^ 0", "1 + 0 * p") != "same"
    assert verdict("round(p ^ 0.5, 0.01)", "round(p ^ 0.25, 0.01)") != "same"


def test_a_power_is_typeset_as_a_superscript():
    pages = dict(site_files(book_with("(1 + p) ^ -n / 2")._library, [], date(2026, 3, 3)))
    assert '<mfrac><msup><mrow><mo stretchy="false">(</mo>' in pages["toy.2020-01-01.html"]


def test_a_product_is_exact_whole_and_in_pieces(tmp_path):
    draw = random.Random(2)
    rows = [
        {"month": f"2026-{month:02}", "site": site, "p": draw.randint(-3, 9), "b": f"1.0{month}", "n": month}
        for month in range(1, 13)
        for site in "ABC"
    ]
    book = book_of(
        regulation=regulation(
            TABLES,
            {"out[site]": {"columns": {"y": {"formula": "y", "places": "12"}}}},
            calculation={"dated": "today"},
        ),
        order=HEAD + rules({"y[site]": 'product(b / n * 6 over month where p > 0 and site <> "C")'}),
    )
    expected = [
        round(
            prod(Fraction(row["b"]) / row["n"] * 6 for row in rows if row["site"] == site and row["p"] > 0),
            12,
        )
        for site in "AB"
    ]
    assert figures(book.run("toy.run", {"data": rows})) == [*expected, 1]
    assert figures(run_in_pieces(book, {"data": as_csv(rows, tmp_path)}, 100)) == [*expected, 1]


def test_a_product_keeps_zeros_signs_and_blanks():
    assert run("product(p over site)", (-2, "1", 1), (3, "1", 1)) == [-6, -6]
    assert run("product(p over site)", (0, "1", 1), (3, "1", 1)) == [0, 0]
    assert "`b` is blank" in refusal("product(b over site)", (0, "0", 1), (3, None, 1))


def test_a_formula_of_ones_own_may_be_called_product():
    book = book_with("product(p, n)", body="formulas:\n  product(u, v): {formula: u * v, means: M}\n")
    assert figures(book.run("toy.run", {"data": data([(2, "1", 3)])})) == [6]


@pytest.mark.parametrize("power", ["b ^ n", "round(b ^ n, 1)", "product(b over site)"])
def test_no_rows_give_no_rows(power):
    outputs = {"out[month, site]": {"where": "p > 5", "columns": {"y": power}}}
    book = book_of(regulation=regulation(TABLES, outputs), order=HEAD)
    assert figures(book.run("toy.run", {"data": data([(1, "2", 1), (1, "0", 0)])})) == []

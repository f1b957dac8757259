"""Running balances, against loops on Fractions."""

import json
import random
from fractions import Fraction

import pytest

import batas
from toy import HEAD, as_csv, book_of, column, instrument, regulation, run_in_pieces

TABLES = {
    "data[month, site]": {"columns": {"x": {}}},
    "sites[site]": {"rows": "extra", "columns": {"start": {"default": "0"}}},
}


def rules(**formulas):
    """Each is a formula, or a formula and an opening. `pool` has no site."""
    entries = {
        f"{name}[month{'' if name == 'pool' else ', site'}]": {"cite": "S", "means": "M"}
        | dict(zip(("formula", "opening"), [stated] if isinstance(stated, str) else stated, strict=False))
        for name, stated in formulas.items()
    }
    return f"rules: {json.dumps(entries)}\n"


def rate(value):
    return f"parameters: {{rate: {{value: {value}, cite: S, means: M}}}}\n"


def book(first, **later):
    outputs = {"out[month, site]": {"columns": {"y": {"formula": "y", "places": 12}}}}
    more = {name: instrument(f"2026-{name[1:]}-01", body) for name, body in later.items()}
    return book_of(regulation=regulation(TABLES, outputs, optional=["sites"]), order=HEAD + first, **more)


def months(**sites):
    return [
        {"month": f"2026-{month:02}", "site": site, "x": x}
        for site, values in sites.items()
        for month, x in values.items()
    ]


def ys(rulebook, data, **more):
    return column(rulebook.run("toy.run", {"data": data, **more}), "out", "y")


@pytest.mark.parametrize("earlier", ["previous(y)", "unchanged", "previous(y, 1 month)"])
def test_each_member_opens_in_its_own_first_row(earlier):
    credit = book(rules(y=(f"max({earlier} - x, 0)", "start")))
    data = months(A={1: -5, 2: 3, 3: 9}, B={2: 1, 3: -2})
    assert ys(credit, data, sites=[{"site": "B", "start": 10}]) == ["5", "2", "9", "0", "11"]


def test_a_circle_can_pass_through_other_rules_of_any_type_and_through_a_total():
    loans = book(
        rules(
            is_late="previous(owed) > 10",
            pool="sum(previous(owed) over site)",
            fee="if is_late then pool / 10 else 0",
            owed=("previous(owed) + x + fee", "0"),
            y="owed - previous(owed)",
        )
    )
    # February: A owes 20 of a pool of 25. March: A owes 23.5 and B 11, of 34.5.
    assert ys(loans, months(A={1: 20, 2: 1, 3: 0}, B={1: 5, 2: 6, 3: 0})) == [
        "20",
        "5",
        "3.5",
        "6",
        "3.45",
        "3.45",
    ]


@pytest.mark.parametrize("seed", range(3))
def test_interest_is_exact_across_an_amendment_in_any_order_and_in_pieces(seed, tmp_path):
    rng = random.Random(seed)
    data = {site: {month: rng.randint(1, 999) for month in range(rng.randint(1, 6), 13)} for site in "ABCD"}
    formula = "previous(y) + previous(y) * rate / x + x"
    rulebook, expected = book(rate("1/3") + rules(y=(formula, "rate")), m05=rate("7%")), {}
    for site, values in data.items():
        balance = Fraction(1, 3) if min(values) < 5 else Fraction(7, 100)
        for month, x in values.items():
            balance += balance * (Fraction(1, 3) if month < 5 else Fraction(7, 100)) / x + x
            expected[f"2026-{month:02}", site] = balance
    rows = months(**data)
    result = run_in_pieces(rulebook, {"data": as_csv(rng.sample(rows, len(rows)), tmp_path)}, 100)
    found = {(month, site): Fraction(y) for month, site, y, _ in result["out"].rows()}
    assert found == {key: round(value, 12) for key, value in expected.items()}
    assert (
        Fraction(result.explain("out.y", {"month": "2026-12", "site": "D"}).exact) == expected["2026-12", "D"]
    )


def test_a_longer_lag_and_a_formula_can_be_carried():
    assert ys(
        book(rules(y="x + (previous(y, 2 months) otherwise 0)")), months(A={1: 1, 2: 2, 3: 4, 4: 8})
    ) == ["1", "2", "5", "10"]
    assert ys(book(rules(y="x + (previous(y * x) otherwise 0)")), months(A={1: 2, 2: 3, 3: 4})) == [
        "2",
        "7",
        "25",
    ]


def test_a_hole_makes_the_balance_unknown_and_says_so():
    result = book(rules(y=("previous(y) + x", "0"))).run("toy.run", {"data": months(A={1: 1, 3: 1, 4: 1})})
    assert column(result, "out", "y") == ["1", None, None]
    assert "cannot be carried to month 2026-03, site A" in result.warnings[0].message


def test_a_new_balance_opens_on_its_first_day_and_an_old_rule_is_carried_on():
    data = months(A={1: 1, 2: 2, 3: 4})
    added = book(rules(y="0"), m02=rules(y="total", total=("previous(total) + x", "100")))
    assert ys(added, data) == ["0", "102", "106"]
    assert ys(book(rules(y="x * 10"), m02=rules(y=("previous(y) + x", "100"))), data) == ["10", "12", "16"]
    assert ys(book(rules(y=("previous(y) + x", "100")), m03=rules(y="x")), data) == ["101", "103", "4"]


def test_a_latch_can_become_a_balance():
    latch = rules(y=("if x > 1 then x else unchanged", "7"))
    result = book(latch, m04=rules(y="unchanged + x")).run(
        "toy.run", {"data": months(A={1: 0, 2: 3, 3: 0, 4: 5})}
    )
    assert column(result, "out", "y") == ["7", "3", "3", "8"]
    for month, working in (("01", "7"), ("03", "if 3 > 1 then 3 else …")):
        (rule,) = result.explain("out.y", {"month": f"2026-{month}", "site": "A"}).parts
        assert rule.working == working


def test_an_amendment_can_turn_round_which_rule_uses_the_other():
    rulebook = book(rules(y="z + 1", z="x"), m02=rules(y="x * 10", z="y - 1"))
    assert ys(rulebook, months(A={1: 1, 2: 2})) == ["2", "20"]


def test_cases_terms_and_a_rounded_power_can_be_part_of_a_balance():
    cases = [
        {"when": "before > 100", "then": "round(before * growth, 1) + x", "label": "with interest"},
        {"otherwise": "before + x", "label": "plain"},
    ]
    terms = {"before": "previous(owed)", "growth": "1.21 ^ 0.5"}
    owed = {"opening": "0", "terms": terms, "cases": cases, "cite": "S", "means": "M"}
    y = {"formula": 'if case_of(owed) = "plain" then owed else -owed', "cite": "S", "means": "M"}
    rulebook = book(f"rules: {json.dumps({'owed[month, site]': owed, 'y[month, site]': y})}\n")
    assert ys(rulebook, months(A={1: 60, 2: 60, 3: 1})) == ["60", "120", "-133"]


def test_an_explanation_goes_back_only_a_few_steps():
    result = book(rules(y=("previous(y) + x", "0"))).run(
        "toy.run", {"data": months(A=dict.fromkeys(range(1, 13), 1))}
    )
    text = str(result.explain("out.y", {"month": "2026-12", "site": "A"}, terms=2))
    assert "Carried from month 2026-09, site A. Explain that row" in text
    assert "2026-08" not in text


def test_a_fault_is_traced_to_the_month_in_which_it_began():
    with pytest.raises(batas.DataError, match="divisor `x` is zero for month 2026-02"):
        ys(
            book(rules(y="if month = 2026-04 then z else 0", z=("previous(z) + 1 / x", "0"))),
            months(A={1: 1, 2: 0, 3: 1, 4: 1}),
        )


def test_evaluate_explain_and_diff_know_the_earlier_value():
    rulebook = book(
        rules(y=("previous(y) + x", "5")), m06=rules(y="x + unchanged"), m07=rules(y="x + 2 * unchanged")
    )
    assert rulebook.evaluate("toy.y", {"x": 1, "previous(y)": 4}, on="2026-01-01") == 5
    assert rulebook.evaluate("toy.y", {"x": 1, "unchanged": 4}, on="2026-07-01") == 9
    text = str(
        rulebook.run("toy.run", {"data": months(A={1: 1, 2: 2})}).explain(
            "out.y", {"month": "2026-02", "site": "A"}
        )
    )
    assert "= 6 + 2" in text
    assert "takes the opening value" in text
    kinds = [rulebook.diff("toy", "order", later).changes[0].kind for later in ("m06", "m07")]
    assert kinds == ["same", "changed"]


@pytest.mark.parametrize(
    ("formulas", "words"),
    [
        ({"y": ("previous(y) + z", "0"), "z": "y"}, "depend on each other"),
        ({"y": ("previous(y) + rolling_sum(y, 2 months)", "0")}, "take earlier values with `previous`"),
        ({"y": ("previous(y) + sum(y over month)", "0")}, "take earlier values with `previous`"),
        ({"y": ("previous(y) + x", "y")}, "`opening` or `dated`"),
        ({"y": ("previous(y) + x", "true")}, "yes/no"),
        ({"y": ("previous(z)", "0"), "z": "y + x"}, "named in `previous"),
        ({"y": ("x", "0")}, "does not use its own earlier value"),
    ],
)
def test_a_circle_that_cannot_be_computed_is_refused(formulas, words):
    assert words in str(batas.RuleError(*book(rules(**formulas)).check()))

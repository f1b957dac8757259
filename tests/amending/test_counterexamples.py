from fractions import Fraction

import pytest

import batas
from toy import rules
from two_versions import Y, book, change, change_of, compared, parameters, repeated, toy, versions


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("a * b / b", "a"),
        ("a / b / c", "a / (b * c)"),
        ("a > 5", "a >= 5"),
        ("a >= b", "a > b"),
        ("a + 0 * c", "a"),
        ("c otherwise 0", "c"),
        ("round(a, 1)", "round_even(a, 1)"),
        ("round(a, 0.01) * 3", "round(a * 3, 0.01)"),
        ("min(a, 123456)", "a"),
        ("3 * a + 7 * b = 1234.5 and a - b = 0.5", "false and a > b"),
        ("used * part > 17 MWh", "used * part >= 17 MWh"),
        ("part > 0.5%", "part >= 0.5%"),
        ("d + 30 days > 2024-03-01", "d + 30 days >= 2024-03-01"),
        ("day_number(d) <= 25", "day_number(d) <= 26"),
        ('site = "Mill"', 'site = "Mine"'),
        ("sum(a over site)", "sum(a * 2 over site)"),
        ("sum(a over site)", "max(a over site)"),
        ("sum(a over site) > 750", "sum(a over site) >= 750"),
        ("average(a over site)", "sum(a over site) / 2"),
        ("rolling_sum(a, 12 months)", "rolling_sum(a, 11 months)"),
        ("previous(a)", "next(a)"),
        ("a[month = month - 1 month] otherwise 0", "a"),
        ("if p then a else unchanged", "if p or q then a else unchanged"),
    ],
)
def test_a_change_has_an_example_that_can_be_repeated(old, new):
    both = book(*versions(old, new))
    [found] = both.diff("toy", "first", "second").changes
    assert found.kind == "changed"
    was, now = repeated(both, found.example)
    assert was != now


def test_an_example_is_as_plain_as_it_can_be():
    assert change("a + c", "a + 2 * c").example == {"data.a": "100", "data.c": "100"}
    assert change("a + (c otherwise 0)", "a + c").example == {"data.a": "100", "data.c": "missing"}
    assert change("a > 5", "a >= 5").example == {"data.a": "5"}


@pytest.mark.slow
def test_one_moved_bracket_among_many_is_found():
    old = " else ".join(f"if a < {step * 10} then b * {step}" for step in range(100)) + " else 0"
    assert change(old, old.replace("a < 670", "a < 671")).example["data.a"] == "670"


def test_an_example_keeps_to_what_is_declared():
    assert change("n > 250.5", "n > 251.5").example == {"data.n": "251"}
    assert change('size = "small"', 'size = "small" or a > 0').example["data.size"] == "large"


def test_no_value_is_above_the_greatest():
    assert change("a", "min(a, max(a over site))").kind == "undecided"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("min(n, 300)", "n"),
        ("max(n, 200)", "n"),
        ("floor(n, 1)", "n"),
        ("a otherwise 0", "a"),
        ("p or not p", "true"),
        ("a * a = 2", "a * a = 3"),
        ("day_number(d) <= 31", "day_number(d) <= 32"),
        ("min(a, max(a over site))", "a + 0 * max(a over site)"),
        ("max(a over site) >= min(a over site)", "true"),
        ("sum(abs(a) over site) >= 0", "true"),
        ("count(p over site) >= 0", "true"),
        ("count(p over site) > 0", "count(p over site) >= 1"),
        ("sum(a + b over site)", "sum(a over site) + sum(b over site)"),
        ("a[site = site]", "a"),
        ("rolling_sum(a, 2 months)", "a + previous(a)"),
        (
            "if p then 1 else unchanged",
            "if p then 1 else if previous(p) otherwise false then 1 else unchanged",
        ),
    ],
)
def test_no_example_is_given_that_cannot_occur(old, new):
    found = compared(*versions(old, new))
    assert (found.changes[0].kind, found.dependents, found.outputs) == ("undecided", ("y",), ("run.out.y",))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("was", "now"),
    [("abs(a)", "abs(a) + 1"), ("if p then abs(a) else unchanged",) * 2, ("sum(abs(a) over site)",) * 2],
)
def test_a_rule_is_not_free_of_its_formula(was, now):
    first, second = ({"h[month, site]": h, "x[month, site]": x} for h, x in ((was, "h"), (now, "max(h, 0)")))
    assert change_of("x", compared(rules(first | Y), rules(second))).kind == "undecided"


def test_figures_from_other_rows_fit_one_another():
    example = change("max(a over site) - a", "a - min(a over site)").example
    low, own, high = (Fraction(example[name]) for name in ("min(a over site)", "data.a", "max(a over site)"))
    assert low <= own <= high


def test_an_example_has_the_value_that_a_stand_in_gives():
    first = rules({"h[month, site]": "a", "g[month, site]": "abs(a)", "x[month, site]": "h", **Y})
    second = rules({"x[month, site]": "max(h, 0)"})
    assert change_of("x", compared(first, second)).kind == "changed"
    assert change_of("x", compared(first, second, toy(using={"h": "g"}))).kind == "undecided"


def test_a_parameter_is_tried_for_each_key():
    first = parameters(base_by_zone={"N": "1", "S": "2"}) + rules(
        {"x[month, site]": "a", "idle[zone]": "base", **Y}
    )
    found = change_of("idle", compared(first, rules({"idle[zone]": "min(base, 1)"})))
    assert (found.kind, found.example) == ("changed", {"zone": "S"})


def test_the_same_question_gets_the_same_answer():
    def asked():
        return change("a * b > c + 123.4", "a * b > c + 123.5")

    first = asked()
    change("round(a * c, 0.5)", "round(a * b, 0.5)")
    assert (first.kind, asked()) == ("changed", first)


@pytest.mark.slow
def test_the_shipped_changes_of_formula_have_examples():
    found = batas.load().diff("spc", "2017-res-04", "2021-res-07")
    assert [change_of(name, found).kind for name in ("island_of", "imposed")] == ["changed", "changed"]

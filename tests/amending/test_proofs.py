import pytest

from toy import rules
from two_versions import Y, book, change, change_of, compared, parameters, toy, versions


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("a * (b + c)", "c * a + b * a"),
        ("a / b / b", "a / (b * b)"),
        ("a * 12%", "0.12 * a"),
        ("max(a, b)", "if a > b then a else b"),
        ("max(a, b, c)", "max(max(c, b), a)"),
        ("max(a - b, 0)", "a - min(a, b)"),
        ("abs(a)", "max(a, -a)"),
        ("if a > 5 then 2 else if a > 3 then 1 else 0", "if a <= 3 then 0 else if a <= 5 then 1 else 2"),
        ("not (p and q)", "not q or not p"),
        ("c otherwise 0", "if given(c) then c else 0"),
        ("round(a * 2, 0.01)", "round(a + a, 1 / 100)"),
        ("sum(a * b over site) + a", "a + sum(b * a over site)"),
        ('site in ["A", "B"]', 'site = "B" or site = "A"'),
        ("sum(a over site where a > b)", "sum(a over site where not a <= b)"),
        ("previous(sum(a + b over site))", "previous(sum(b + a over site))"),
        ("round(a * (b + c), 0.01)", "round(c * a + b * a, 0.01)"),
        ("a * b * c * n * a / b", "(a * n / b) * (c * a * b)"),
        (" * ".join(["(a + b + c + 1)"] * 9), " * ".join(["(1 + a + b + c)"] * 9)),
        ("ceiling(a, 5)", "-floor(-a, 5)"),
        ('size = "small"', 'size <> "large"'),
        ("d + 2 days > d + 1 day", "d + 1 day < d + 48 h"),
        ("year_of(max(d, 2020-01-01))", "year_of(max(2020-01-01, d))"),
        ("if p then a else unchanged", "if not p then unchanged else a"),
    ],
)
def test_a_rewriting_is_proved(old, new):
    found = compared(*versions(old, new))
    assert ([each.kind for each in found.changes], found.outputs) == (["same"], ())


def test_a_step_moved_into_a_new_rule_is_the_same():
    assert change("(a - b) * 2", "excess * 2", excess="a - b").kind == "same"


def test_a_parameter_is_its_value_even_inside_a_window():
    first, second = versions("rolling_sum(a * 2, 2 months)", "rolling_sum(a * twice, 2 months)")
    assert change_of("x", compared(first, parameters(twice="2") + second)).kind == "same"


def test_a_rule_is_not_its_formula_inside_a_window():
    formulas = {"fee[day, site]": "a * rate", "x[day, site]": "rolling_sum(fee, 2 days)", "y[day, site]": "x"}
    first = parameters(rate="1") + rules(formulas)
    second = parameters(rate="10") + rules({"x[day, site]": "rolling_sum(a * rate, 2 days)"})
    both = book(first, second, toy(time="day"))
    assert change_of("x", both.diff("toy", "first", "second")).kind != "same"
    # The fee of 31 December keeps the old rate, and the written-out formula does not.
    cells = {
        "a": 1,
        "b": 1,
        "n": 200,
        "p": True,
        "q": True,
        "d": "2020-01-01",
        "size": "small",
        "used": 1,
        "part": "1%",
    }
    data = [{"day": day, "site": "A", **cells} for day in ("2020-12-31", "2021-01-01")]
    books = book(first, parameters(rate="10"), toy(time="day")), both
    assert [each.run("toy.run", {"data": data})["out"]["y"][-1] for each in books] == [11, 20]


@pytest.mark.slow
@pytest.mark.parametrize(
    "user",
    ["sum({} over month)", "previous({})", "({})[month = month - 1 month]", "count(over month where {} > 0)"],
)
def test_a_rule_is_not_its_formula_in_other_rows(user):
    helper = rules({"fee[month, site]": "a * rate", "x[month, site]": user.format("fee"), **Y})
    second = parameters(rate="-10") + rules({"x[month, site]": user.format("a * rate")})
    assert change_of("x", compared(parameters(rate="1") + helper, second)).kind != "same"


@pytest.mark.parametrize(
    ("header", "dated", "same"),
    [("fee[month, site]", "", True), ("fee[month, site]", ", dated: d", False), ("fee[month]", "", False)],
)
def test_a_rule_is_its_formula_only_with_the_rows_and_dates_of_its_user(header, dated, same):
    fee = f"  {header}: {{formula: rate * 2, cite: S, means: M.{dated}}}\n"
    first = parameters(rate="1") + rules({"x[month, site]": "a * fee", **Y}) + fee
    found = change_of("x", compared(first, rules({"x[month, site]": "a * rate * 2"})))
    assert found.kind == ("same" if same else "undecided")


@pytest.mark.parametrize(
    ("usual", "other", "old", "new"),
    [("2", "3", "a * usual", "a * 2"), (["1", "2"], ["3"], "a in usual", "a in [1, 2]")],
)
def test_a_name_with_a_stand_in_is_not_its_formula(usual, other, old, new):
    first, second = versions(old, new)
    first = parameters(usual=usual, other=other) + first
    assert change_of("x", compared(first, second)).kind == "same"
    assert change_of("x", compared(first, second, toy(using={"usual": "other"}))).kind != "same"


def test_a_list_that_changes_is_not_its_items():
    first, second = versions("a in sizes", "a in [1, 2]")
    found = compared(parameters(sizes=["1", "2"]) + first, parameters(sizes=["3"]) + second)
    assert change_of("x", found).kind != "same"


def test_a_look_up_of_a_column_is_not_one_of_a_formula():
    # For a key with no row, only the column itself gives its default.
    frame = toy().replace('"b": {}', '"b": {"default": "0"}')
    found = compared(*versions('b[site = "Z"]', '(b + 0)[site = "Z"]'), frame)
    assert found.changes[0].kind != "same"


def test_a_sum_in_a_case_that_never_applies_still_counts():
    # Only a rule that works within its row has a value for a key that the data lack.
    assert change("if true then a else sum(a over site)", "a").kind == "undecided"


def test_a_check_passes_where_it_is_unknown():
    def check(condition):
        return f"checks:\n  sane[month, site]: {{in: [run], cite: S, require: {condition}, message: No.}}\n"

    first = rules({"x[month, site]": "a", **Y}) + check("if p then a > 0 else unknown")
    assert compared(first, check("if p then a > 0 else true")).changes[0].kind == "same"


def power(base, count):
    return " * ".join([f"({base})"] * count)


U, V = "a * b + c + 1", "a * c - b"
CUBES = [power(f"floor({name}, 1)", 3) for name in "abc"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "never",
    [
        # No cube is the sum of two others.
        "min(a, b, c) >= 1 and {} + {} = {}".format(*CUBES),
        # u² + v² is never less than uv.
        f"{power(U, 6)} + {power(V, 6)} < {power(U, 3)} * {power(V, 3)}",
        f"{power('a + b + c + 1', 40)} < 0",
    ],
    ids=range(3),
)
def test_a_hard_formula_ends_as_undecided(never):
    assert change(f"if {never} then 1 else 0", f"if {never} then 2 else 0").kind == "undecided"

import itertools
import json
import random
from fractions import Fraction

import pytest

import batas
from batas.columns.column import Column, NoValue
from batas.comparing.counterexamples import _Trial
from batas.language.types import Kind
from batas.rulebook.arguments import loose
from toy import HEAD, book_of, instrument, regulation, rules

COLUMNS = {"a": {}, "b": {}, "c": {"optional": "true"}, "p": {"type": "yes/no"}, "q": {"type": "yes/no"}}
TOY = regulation({"data[month, site]": {"columns": COLUMNS}}, {"out[month, site]": {"columns": {"y": "y"}}})
Y = {"y[month, site]": "x"}


def book(first, second):
    return book_of(regulation=TOY, first=HEAD + first, second=instrument("2021-01-01", second))


def compared(first, second):
    return book(first, second).diff("toy", "first", "second")


def versions(old, new, **added):
    helpers = {f"{name}[month, site]": formula for name, formula in added.items()}
    return rules({"x[month, site]": old, **Y}), rules({"x[month, site]": new, **helpers})


def change(old, new, **added):
    return compared(*versions(old, new, **added)).changes[0]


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
        ("if p then a else unchanged", "if not p then unchanged else a"),
    ],
)
def test_a_rewriting_is_proved(old, new):
    found = compared(*versions(old, new))
    assert ([each.kind for each in found.changes], found.outputs) == (["same"], ())


def test_a_step_moved_into_a_new_rule_is_the_same():
    assert change("(a - b) * 2", "excess * 2", excess="a - b").kind == "same"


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
    ],
)
def test_a_change_has_an_example_that_can_be_repeated(old, new):
    found, both = change(old, new), book(*versions(old, new))
    assert found.kind == "changed"
    given = {name: value.replace(",", "") for name, value in found.example.items() if value != "missing"}

    def outcome(formula, on):
        try:
            return both.evaluate("toy.x", {name: given[name] for name in given if name[-1] in formula}, on=on)
        except batas.Error as error:
            return error.diagnostics[0].code

    assert outcome(old, "2020-06-01") != outcome(new, "2021-06-01")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("sum(a + b over site)", "sum(a over site) + sum(b over site)"),
        ("sum(a over site)", "sum(a * 2 over site)"),
        ("round(round(a, 1), 1)", "round(a, 1)"),
        ("p or not p", "true"),
        (" * ".join(["(a + b + c + 1)"] * 9), " * ".join(["(1 + a + b + c)"] * 9)),
    ],
    ids=range(5),
)
def test_what_cannot_be_shown_is_undecided(old, new):
    found = compared(*versions(old, new))
    assert (found.changes[0].kind, found.dependents, found.outputs) == ("undecided", ("y",), ("run.out.y",))


def number(dice, depth):
    if not depth:
        return dice.choice(["a", "a", "c", "c", "0", "1"])
    x, y, z, w = (number(dice, dice.randrange(depth)) for _ in range(4))
    test = dice.choice(
        [f"{x} > {y}", f"{x} = {y}", f"given({x})", f"{x} < 1 or {y} >= 0", f"{x} <> 0 and {y} < 0"]
    )
    forms = [f"({x} {sign} {y})" for sign in ("+", "-", "*", "/", "otherwise")]
    return dice.choice(
        [*forms, f"max({x}, {y})", f"abs({x})", f"round({x}, {y})", f"(if {test} then {z} else {w})"]
    )


def test_the_evaluator_agrees_with_every_proof():
    from batas.comparing.pairs import Pair
    from batas.comparing.proofs import proved_same

    dice = random.Random(5)
    texts = sorted({number(dice, dice.choice([1, 2])) for _ in range(90)})
    history = book(rules({"x[month, site]": "a", **Y}), "")._library.history("toy")
    period = history.periods[0]
    values = [Column.constant(Fraction(each), Kind.NUMBER) for each in ("-2", "0", "1/2", "1")]
    values += [
        Column.constant(None, Kind.NUMBER, reason) for reason in (None, NoValue.MISSING, NoValue.FAILED)
    ]
    grid = list(itertools.product(values, repeat=2))
    columns = {name: Column.concat([row[at] for row in grid]) for at, name in enumerate("ac")}
    trial = _Trial((history, period), lambda node: columns[node.value[1]] if node.op == "column" else None)
    outcomes = {}
    for text in texts:
        node = period.scope.formula(loose(text))
        column = trial.value(node).full(len(grid))
        reasons = column.reasons()
        outcomes[node] = list(
            zip(column.values.to_list(), [None] * len(grid) if reasons is None else reasons, strict=True)
        )
    # The pairs most likely to fool a proof are those that differ in few places.
    near = sorted(
        (sum(map(tuple.__ne__, outcomes[one], outcomes[other])), str(one), str(other), one, other)
        for one, other in itertools.combinations(outcomes, 2)
    )
    proved = 0
    for unlike, _, _, one, other in [each for each in near if not each[0]][:40] + [
        each for each in near if each[0]
    ][:100]:
        if proved_same(Pair(one, other, period.program, period.program, period.program.rules["x"])):
            assert not unlike, (str(one), str(other))
            proved += 1
    assert proved >= 10


def parameters(**values):
    entries = {
        name.replace("_by_zone", "[zone]"): {"value": value, "cite": "S", "means": "M."}
        for name, value in values.items()
    }
    return f"parameters: {json.dumps(entries)}\n"


def test_values_are_compared_whatever_their_unit():
    first = parameters(
        rate="0.25 PHP/kWh",
        span="3 days",
        share="10%",
        fee_by_zone={"N": "1 PHP", "S": "2 PHP"},
        sizes=["1", "2"],
    )
    second = parameters(
        rate="250 PHP/MWh",
        span="90 h",
        share="12%",
        fee_by_zone={"S": "1 PHP", "N": "1 PHP"},
        sizes=["3", "1"],
    )
    found = compared(first + rules({"x[month, site]": "a * share", **Y}), second)
    assert {each.name: (each.kind, *each.details) for each in found.changes} == {
        "rate": ("same",),
        "span": ("changed", "72 h -> 90 h (up 18 h, 25.00%)"),
        "share": ("changed", "10% -> 12% (up 2 percentage points)"),
        "fee": ("changed", "S: 2 PHP -> 1 PHP (down 1 PHP, 50.00%)"),
        "sizes": ("changed", "2: removed", "3: added"),
    }
    assert (found.dependents, found.outputs) == (("x", "y"), ("run.out.y",))


def test_checks_repeals_and_dates():
    def check(condition, severity):
        fields = f"in: [run], cite: S, require: {condition}, message: No., severity: {severity}"
        return f"checks:\n  sane[month, site]: {{{fields}}}\n"

    first = rules({"x[month, site]": "a", "idle": "1", **Y}) + check("a > 0", "error")
    both = book(first, "repeals: [idle]\n" + check("0 < a", "warning"))
    found = both.diff("toy", "2020-12-31", "2021-01-01")
    assert [(each.name, each.kind) for each in found.changes] == [("idle", "repealed"), ("sane", "changed")]
    assert "`severity` goes from error to warning." in str(found)
    assert both.diff("toy", "2020-01-01", "2020-12-31").changes == ()
    with pytest.raises(batas.UsageError, match="Did you mean `second`"):
        both.diff("toy", "first", "secnd")
    with pytest.raises(batas.DataError, match="The first date that has one is 2020-01-01"):
        both.diff("toy", "2019-01-01", "second")


def test_a_copied_formula_changes_with_its_effectivity_date():
    formula = "first_day(month) >= effectivity_date"
    assert change(formula, formula).kind != "same"

import subprocess
import sys

import pytest

import batas
from toy import rules
from two_versions import Y, book, change, change_of, compared, parameters, toy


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
    assert {each.kind for each in both.diff("toy", "2019-01-01", "second").changes} == {"added"}


def test_a_copied_formula_changes_with_its_effectivity_date():
    formula = "first_day(month) >= effectivity_date"
    assert change(formula, formula).kind != "same"


def test_a_value_is_not_the_same_if_a_stand_in_makes_it_another():
    first = parameters(base="1", other="5", rate="base * 2") + rules({"x[month, site]": "a * rate", **Y})
    assert change_of("rate", compared(first, parameters(rate="2"))).kind == "same"
    found = change_of("rate", compared(first, parameters(rate="2"), toy(using={"base": "other"})))
    assert (found.kind, found.example) == ("changed", {"base": "5"})


@pytest.mark.slow
def test_z3_is_loaded_only_for_a_proof():
    script = "import sys, batas; batas.load().diff('spc', '2014-res-14', '2014-res-20')"
    script += "; print('z3' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "False\n"

"""What `check` proves of cases, and what it finds in chains of `if`."""

import random
from itertools import pairwise

import pytest

from batas.checking.case_proofs import case_faults
from batas.rulebook.library import Library
from batas.rulebook.loading.folders import find_sources
from cased import body, book_with, cases, faults_of


def codes(rule, **more):
    return [each.code for each in faults_of(book_with(body({"r": rule, **more.pop("rules", {})}, **more)))]


def when(*conditions, **more):
    return cases(*((each, str(at)) for at, each in enumerate(conditions)), **more)


@pytest.mark.parametrize(
    ("conditions", "expected"),
    [
        (["x <= 20 kWh", "x > 0.02 MWh"], []),
        (["x >= 0 and x <= 20 kWh", "x > 20 kWh"], []),
        (["x <= 20 kWh", "x >= 20 kWh"], ["overlapping-cases"]),
        (["x <= 20 kWh", "x >= 21 kWh"], ["no-case"]),
        (["n <= 20", "n >= 21"], []),
        (["not given(n)", "n > 0", "n <= 0"], []),
        (["given(n) and n > 0", "given(n) and n <= 0"], ["no-case"]),
        (['kind = "a"', 'kind in ["b", "c"]'], []),
        (['kind = "a"', 'kind = "b"'], ["no-case"]),
        (["month_number(month) <= 6", "month_number(month) >= 7"], []),
        (["month_number(month) <= 6", "month_number(month) >= 8"], ["no-case"]),
        (["month >= 2020-01"], []),
        (["month >= 2020-02"], ["no-case"]),
        (["sum(x over site) <= 5 kWh", "sum(x over site) > 6 kWh"], ["no-case"]),
        (["previous(n) <= 5", "previous(n) >= 6"], []),
        (["max(x over site) >= min(x over site)"], ["undecided-cases"]),
        (["3 * x < 1 kWh", "3 * x > 1 kWh"], ["undecided-cases"]),
        (["x < 0", "x >= 0"], ["unreachable-case"]),
    ],
)
def test_cases_are_proved_or_refuted(conditions, expected):
    assert codes(when(*conditions)) == expected


def test_a_fault_has_its_input_and_only_the_period_that_has_it():
    first = body({"r": when("x <= limit", "x > 20 kWh")}, {"limit": "20 kWh"})
    (fault,) = faults_of(book_with(first, body({}, {"limit": "19 kWh"})))
    assert (fault.code, fault.severity) == ("no-case", "error")
    assert "`x` is 20 kWh" in fault.message
    assert "from 2021-01-01" in fault.message


def test_a_stand_in_is_put_in():
    first = body({"r": when("x <= limit", "x > 20 kWh")}, {"limit": "20 kWh", "other": "30 kWh"})
    assert [each.code for each in faults_of(book_with(first, using={"limit": "other"}))] == [
        "overlapping-cases"
    ]


def test_a_row_that_a_check_refuses_is_no_gap():
    check = {"in": ["run"], "cite": "S", "require": "x <= 50 kWh", "message": "Too much."}
    assert codes(when("x <= 50 kWh"), checks={"c[month, site]": check}) == []
    assert codes(when("x <= 50 kWh"), checks={"c[month, site]": check | {"severity": "warning"}}) == [
        "no-case"
    ]


def test_the_labels_of_another_rule_are_known():
    other = cases(("x < 5 kWh", "1", "low"), ("x >= 5 kWh", "1", "high"))
    assert codes(when('case_of(s) = "low"', "x >= 5 kWh"), rules={"s": other}) == []


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("if x <= 50 kWh then 1 else if x <= 20 kWh then 2 else 0", ["unreachable-case"]),
        ('if kind = "a" then 1 else if kind = "a" then 2 else 0', ["repeated-case"]),
        ('if kind in ["a", "b"] then 1 else if kind = "b" then 2 else 0', ["unreachable-case"]),
        ("if x > 50 kWh and x < 20 kWh then 1 else 0", ["unreachable-case"]),
        ("if x < 0 then 1 else 0", ["unreachable-case"]),
        ("if x <= 20 kWh then (if x > 30 kWh then 1 else 2) else 0", ["unreachable-case"]),
        ("if x <= 50 kWh then 1 else if x > 20 kWh then 2 else 0", ["unreachable-case"]),
        ("sum(if x > 1 kWh then 1 else if x > 2 kWh then 2 else 0 over site)", ["unreachable-case"]),
        ("if x <= high then 1 else if x <= low then 2 else 0", ["unreachable-case"]),
        ("tiers(x)", ["unreachable-case"]),
        ("if x <= 20 kWh then 1 else if x >= 21 kWh and x <= 50 kWh then 2 else 0", ["gap-between-cases"]),
        ("if x >= 20.01 kWh then 1 else if x <= low then 2 else 0", ["gap-between-cases"]),
        ("if x < 20 kWh then 1 else if x > 20 kWh and x < high then 2 else 0", ["gap-between-cases"]),
        ("if x <= 20 kWh then 1 else if x > 30 kWh and x < high then 2 else 0", ["gap-between-cases"]),
        (
            'if kind = "a" and x <= 20 kWh then 1 else if kind = "a" and x >= 21 kWh then 2 else 0',
            ["gap-between-cases"],
        ),
        ("if small then 1 else if x >= 21 kWh then 2 else 0", ["gap-between-cases"]),
        ("if n <= 20 then 1 else if n >= 21 and n <= 50 then 2 else 0", []),
        ("if x <= 20 kWh then 1 else if x <= 21 kWh then 2 else 0", []),
        ("if x < low then 1 else if x > high then 2 else 0", []),
        ("if n < 0 then 1 else if n > 0 then 2 else 0", []),
        ('if kind = "a" then 1 else if kind = "b" then 2 else if kind = "c" then 3 else 0', []),
        ('if x < 0 then refuse("No.") else 1', []),
        ("if switch and x > low then 1 else if x > high then 2 else 0", []),
    ],
)
def test_slips_in_a_chain_of_if(formula, expected):
    parameters = {"low": "20 kWh", "high": "50 kWh", "switch": "false"}
    formulas = {"tiers(q)": {"formula": "if q > 1 kWh then 1 else if q > 2 kWh then 2 else 0", "means": "M"}}
    assert (
        codes(formula, rules={"small": "x <= 20 kWh"}, parameters=parameters, formulas=formulas) == expected
    )


def test_a_gap_that_otherwise_would_hide():
    assert codes(cases(("x <= 20 kWh", "1"), ("x >= 21 kWh and x < 50 kWh", "2"), "0")) == [
        "gap-between-cases"
    ]


@pytest.mark.slow
def test_random_ranges_against_trying_every_value():
    dice = random.Random(1)
    for _ in range(25):
        cuts = [-99, *sorted(dice.sample(range(12), 2)), 99]
        ranges = [(low + dice.choice((0, 1, 1, 1, 2)), high) for low, high in pairwise(cuts)]
        conditions = [
            f"n <= {ranges[0][1]}",
            "n >= {} and n <= {}".format(*ranges[1]),
            f"n >= {ranges[2][0]}",
        ]
        counts = {sum(low <= n <= high for low, high in ranges) for n in range(-5, 20)}
        found = codes(when(*conditions))
        assert ("no-case" in found, "overlapping-cases" in found) == (0 in counts, max(counts) > 1)


@pytest.mark.slow
def test_the_shipped_rules_raise_no_alarm():
    library = Library(find_sources())
    assert [
        each for name in library.regulations for each in case_faults(library.history(name, drafts=True))
    ] == []

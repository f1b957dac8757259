"""Where kinds of instrument meet balances, brackets and proration. All of it is made up."""

import json
from datetime import date

import pytest

import batas
from toy import HEAD, book_of, column, instrument, regulation, rules

MONTHLY = regulation({"data[month]": {"columns": {"x": {}}}}, {"out[month]": {"columns": {"y": "y"}}})
RATE = "parameters:\n  rate: {value: 31, cite: S, means: M}\n"


def run(*months, **files):
    data = [{"month": f"2026-{month:02}", "x": 10} for month in months]
    return book_of(regulation=MONTHLY, **files).run("toy.run", {"data": data})


def stating(**sections):
    return "".join(f"{name}: {json.dumps(entries)}\n" for name, entries in sections.items())


def test_former_can_stand_for_a_running_balance():
    first = "rules:\n  y[month]: {opening: 0, formula: previous(y) + x, cite: S, means: M}\n"
    result = run(
        1, 2, 3, order=HEAD + first, later=instrument("2026-02-01", rules({"y[month]": "former - 1"}))
    )
    assert column(result, "out", "y") == ["10", "19", "28"]


def test_former_finds_a_bracket_under_another_spelling_and_a_repeal_ends_them_all():
    def steps(rows):
        return stating(parameters={"steps": {"brackets": rows, "cite": "S", "means": "M"}})

    result = run(
        *(1, 2, 3),
        order=HEAD
        + steps({"up to 1 MWh": 5, "the rest": 6})
        + rules({"y[month]": "bracket(steps, x * 1 kWh)"}),
        second=instrument("2026-02-01", steps({"up to 1000 kWh": "former * 90%"})),
        third=instrument("2026-03-01", 'repeals: ["steps[up to 1000 kWh]"]'),
    )
    assert column(result, "out", "y") == ["5", "4.5", "6"]


def test_a_default_that_was_set_aside_governs_only_its_own_days():
    def adding(default):
        return stating(tables={"data[month]": {"columns": {"z": {"default": default}}}}) + rules(
            {"y[month]": "z"}
        )

    result = run(
        *(1, 2, 3),
        order=HEAD + rules({"y[month]": "x"}),
        second=instrument("2026-02-01", adding(7)),
        third=instrument("2026-03-01", adding(9), "sets_aside: second"),
    )
    assert column(result, "out", "y") == ["10", "7", "9"]


@pytest.mark.parametrize(
    "declaring",
    [
        lambda n: stating(indexes={"cycle": {"type": "month", "starts": f"first_day(cycle) + {n} days"}}),
        lambda n: stating(units={"sack": {"equals": f"{n} kWh"}}),
        lambda n: stating(
            calculations={"run": {"outputs": {f"more[month = month + {n} months]": {"columns": {"x": "x"}}}}}
        ),
    ],
    ids=["index", "unit", "output"],
)
def test_what_was_set_aside_cannot_come_back_in_another_shape(declaring):
    files = {"order": HEAD + rules({"y[month]": "x"}), "second": instrument("2026-02-01", declaring(1))}
    assert (
        run(1, third=instrument("2026-03-01", declaring(1), "sets_aside: second"), **files)["out"].height == 1
    )
    with pytest.raises(batas.RuleError, match="comes back"):
        run(1, third=instrument("2026-03-01", declaring(2), "sets_aside: second"), **files)


@pytest.mark.parametrize(
    ("before", "amendment", "warns"),
    [
        ("rate", rules({"y[month]": "prorated(rate, month)"}), False),
        ("rate", rules({"y[month]": "prorated(rate, month) + 100"}), True),
        ("count(over zone)", stating(indexes={"zone": {"choices": ["E"]}}), True),
        ("prorated(count(over zone), month)", stating(indexes={"zone": {"choices": ["E"]}}), False),
    ],
)
def test_a_month_says_so_when_anything_that_is_not_prorated_changed_inside_it(before, amendment, warns):
    result = run(
        3, order=HEAD + RATE + rules({"y[month]": before}), later=instrument("2026-03-15", amendment)
    )
    assert ("law-changed-inside" in [each.code for each in result.warnings]) is warns


def test_a_run_lists_every_instrument_that_a_proration_applied():
    order = HEAD + RATE + rules({"y[month]": "prorated(rate, month)"})
    result = run(3, order=order, later=instrument("2026-03-15", RATE.replace("31", "62")))
    assert column(result, "out", "y") == [str(14 * 1 + 17 * 2)]
    assert [(each.id, each.first, each.last) for each in result.versions] == [
        ("order", date(2026, 3, 1), date(2026, 3, 14)),
        ("later", date(2026, 3, 15), date(2026, 3, 31)),
    ]

"""Where kinds of instrument meet balances, brackets and proration. All of it is made up."""

import json
from datetime import date

import pytest

import batas
from support import write_files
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


def steps(rows):
    return stating(parameters={"steps": {"brackets": rows, "cite": "S", "means": "M"}})


STEPPED = HEAD + steps({"up to 1 MWh": 5, "the rest": 6}) + rules({"y[month]": "bracket(steps, x * 1 kWh)"})


def test_a_bracket_can_build_on_its_former_value_and_be_repealed():
    second = instrument("2026-02-01", steps({"up to 1 MWh": "former * 90%"}))
    third = instrument("2026-03-01", 'repeals: ["steps[up to 1 MWh]"]\n' + steps({"up to 5 kWh": 1}))
    assert column(run(1, 2, 3, order=STEPPED, second=second, third=third), "out", "y") == ["5", "4.5", "6"]


def test_a_bound_has_one_spelling_in_all_instruments():
    with pytest.raises(batas.RuleError, match="Write it as `up to 1 MWh`"):
        run(1, order=STEPPED, second=instrument("2026-02-01", steps({"up to 1000 kWh": 1})))


def test_a_bare_number_takes_the_unit_of_the_member_that_it_replaces(tmp_path):
    sizes = {
        "size[site]": {"value": {"A": "2 kWh", "B": "2 MWh"}, "cite": "S", "means": "M"},
        "shares": {"brackets": {"up to 1 kWh": "5%", "the rest": "0"}, "cite": "S", "means": "M"},
    }
    order = HEAD + stating(parameters=sizes) + rules({"y[month]": "x"})
    folder = write_files(tmp_path, {"toy/regulation.yaml": MONTHLY, "toy/order.yaml": order})
    with pytest.raises(batas.UsageError, match="not clear in which unit"):
        batas.amend("toy", folder, id="later", effective="2030-01-01", set={"size[C]": 3})
    values = {"size[A]": 3, "size[B]": 4, "shares[up to 1 kWh]": 6, "shares[the rest]": 7}
    text = batas.amend("toy", folder, id="later", effective="2030-01-01", set=values).path.read_text()
    assert all(each in text for each in ("A: 3 kWh", "B: 4 MWh", "up to 1 kWh: 6%", "the rest: 7%"))


def test_a_cumulative_sum_does_not_charge_for_days_before_its_rule():
    later = instrument("2026-02-01", rules({"y[month]": "cumulative_sum(levy)", "levy[month]": "x"}))
    with pytest.raises(batas.DataError, match="No version of `levy`"):
        run(1, 2, order=HEAD + rules({"y[month]": "x"}), later=later)


def test_only_the_previous_value_of_a_bare_balance_is_its_opening():
    def showing(formula, **more):
        return stating(rules={"y[month]": {"formula": formula, "cite": "S", "means": "M", **more}})

    balance = {"owed[month]": {"opening": 100, "formula": "previous(owed) + x", "cite": "S", "means": "M"}}
    book = book_of(
        regulation=MONTHLY,
        order=HEAD + stating(rules=balance | {"y[month]": {"formula": "x", "cite": "S", "means": "M"}}),
        bare=instrument("2021-01-01", showing("previous(owed)")),
        product=instrument("2022-01-01", showing("previous(owed * 100%)")),
        term=instrument("2023-01-01", showing("previous(own)", terms={"own": "owed"})),
    )
    for sides in (("bare", "product"), ("product", "bare")):
        assert book.diff("toy", *sides).changes[0].kind != "same"
    assert column(book.run("toy.run", {"data": [{"month": "2026-01", "x": 1}]}), "out", "y") == ["100"]


def test_a_diff_shows_what_an_erratum_of_a_unit_or_a_date_moves():
    def adding(**fields):
        return stating(tables={"data[month]": {"columns": {"z": fields}}})

    erratum = "format: 1\ninstrument: Made-up Erratum\ncorrects: second\nadopted: 2026-06-01\n"
    book = book_of(
        regulation=MONTHLY,
        order=HEAD + rules({"y[month]": "x"}),
        second=instrument("2026-02-01", adding(unit="kWh", optional=True) + rules({"y[month]": "z / 1 kWh"})),
        erratum=erratum + "effective: 2026-02-02\nretroactive: Made up.\n" + adding(unit="MWh"),
    )
    diff = book.diff("toy", "second", "erratum")
    assert diff.outputs == ("run.out.y",)
    assert (diff.changes[-1].name, diff.changes[-1].after) == ("second.effective", "2026-02-02")


def test_the_calendars_last_day_of_a_billing_month_gets_a_warning():
    def codes(formula):
        order = HEAD + rules({"y[month]": "x", "end[billing_month]": formula})
        return [each.code for each in book_of(regulation=MONTHLY, order=order).check(warnings=True)]

    assert codes("last_day(billing_month)") == ["calendar-month"]
    assert codes("last_day(billing_month + 0 months)") == []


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
        ("rate", "repeals: [run.out.y]", True),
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
    assert [each.id for each in result.versions] == ["order", "later"]
    assert [(each.instrument, each.first, each.last) for each in result.parameters] == [
        ("order", date(2026, 3, 1), date(2026, 3, 14)),
        ("later", date(2026, 3, 15), date(2026, 3, 31)),
    ]


def test_a_sum_so_far_that_would_take_a_new_rate_for_old_rows_gets_a_warning():
    def codes(formula):
        later = instrument("2026-03-01", RATE.replace("31", "32"))
        book = book_of(regulation=MONTHLY, order=HEAD + RATE + rules({"y[month]": formula}), later=later)
        return [each.code for each in book.check(warnings=True)]

    assert (codes("cumulative_sum(x * rate)"), codes("cumulative_sum(x) * rate")) == (["repriced"], [])


@pytest.mark.parametrize(
    ("first", "later", "limits", "code"),
    [
        ("50%", "40", {}, "percent"),
        ("6 PHP/kWh", "6 PHP/MWh", {}, "magnitude"),
        ("6 PHP/kWh", "21 PHP/kWh", {"maximum": "20 PHP/kWh"}, "bounds"),
    ],
)
def test_the_values_of_brackets_are_checked_like_any_other(first, later, limits, code):
    table = {"brackets": {"up to 1 MWh": first, "the rest": first}, "cite": "S", "means": "M", **limits}
    order = HEAD + stating(parameters={"steps": table}) + rules({"y[month]": "x"})
    assert book_of(regulation=MONTHLY, order=order).check(warnings=True) == ()
    book = book_of(
        regulation=MONTHLY, order=order, later=instrument("2026-02-01", steps({"the rest": later}))
    )
    assert [each.code for each in book.check(warnings=True)] == [code]


def test_the_rulebook_says_what_a_relative_bracket_comes_to(tmp_path):
    second = instrument("2026-02-01", steps({"up to 1 MWh": "former * 90%"}))
    book_of(regulation=MONTHLY, order=STEPPED, second=second).write_site(tmp_path)
    assert any(
        "up to 1 MWh: It comes to 4.5." in page.read_text("utf-8") for page in tmp_path.rglob("*.html")
    )


def test_a_new_rule_that_only_reads_a_balance_can_be_looked_back_at():
    first = "rules:\n  y[month]: {formula: owed, cite: S, means: M}\n"
    first += "  owed[month]: {opening: 0, formula: previous(owed) + x, cite: S, means: M}\n"
    later = instrument("2026-02-01", rules({"more[month]": "owed + 1", "y[month]": "previous(more)"}))
    result = run(1, 2, 3, order=HEAD + first, later=later)
    assert column(result, "out", "y") == ["10", "11", "21"]
    assert "before-the-rule" in [each.code for each in result.warnings]


def test_a_bare_number_follows_former_back_to_its_unit_and_is_refused_for_a_share_of_doubtful_unit(tmp_path):
    def parameters(**values):
        return stating(
            parameters={
                name.replace("size", "size[site]"): {"value": each, "cite": "S", "means": "M"}
                for name, each in values.items()
            }
        )

    files = {
        "toy/regulation.yaml": MONTHLY,
        "toy/order.yaml": HEAD
        + parameters(size={"A": "2 kWh", "B": "2 MWh"}, one="10%", two="one * 2")
        + rules({"y[month]": "x"}),
        "toy/second.yaml": instrument("2026-01-01", parameters(size="former * 105%")),
    }
    folder = write_files(tmp_path, files)
    with pytest.raises(batas.UsageError, match="not clear in which unit"):
        batas.amend("toy", folder, id="later", effective="2030-01-01", set={"two": 25})
    written = batas.amend("toy", folder, id="later", effective="2030-01-01", set={"size[B]": 4})
    assert "B: 4 MWh" in written.path.read_text()


def test_a_bracket_keeps_its_label_and_an_only_bound_can_move():
    first = steps({"up to 20 kWh": {"value": 1, "label": "low"}})
    order = HEAD + first + rules({"y[month]": "bracket_label(steps, x * 1 kWh)"})
    second = instrument("2026-02-01", steps({"up to 20 kWh": 2}))
    third = instrument("2026-03-01", 'repeals: ["steps[up to 20 kWh]"]\n' + steps({"up to 30 kWh": 2}))
    result = run(1, 2, 3, order=order, second=second, third=third)
    assert column(result, "out", "y") == ["low", "low", "up to 30 kWh"]


def test_an_output_by_a_time_that_the_data_do_not_give_says_why_it_is_empty():
    outputs = {
        "out[billing_month]": {"columns": {"y": "sum(x over day by billing_month = billing_month_of(day))"}}
    }
    book = book_of(regulation=regulation({"data[day]": {"columns": {"x": {}}}}, outputs), order=HEAD)
    result = book.run("toy.run", {"data": [{"day": "2026-03-01", "x": 1}]})
    assert (result["out"].height, [each.code for each in result.warnings]) == (0, ["no-rows"])


def test_an_explanation_names_the_instrument_that_set_an_inherited_bracket():
    result = run(2, order=STEPPED, second=instrument("2026-02-01", steps({"the rest": 7})))
    pending, versions = [result.explain("out.y", {"month": "2026-02"})], {}
    while pending:
        pending += (part := pending.pop()).parts
        versions[part.name] = part.version
    assert "2020-01-01" in versions["up to 1 MWh"]
    assert "2026-02-01" in versions["steps"]

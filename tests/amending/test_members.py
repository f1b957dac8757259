from datetime import date

import pytest

import batas
from amending.orders import FIRST, REGULATION, fault, figures, order, sets, tariff, usage, warnings
from batas.rulebook.law import Law
from batas.rulebook.loading.files import rule_file
from batas.rulebook.loading.yaml_loader import load_document
from toy import as_csv, column, run_in_pieces

NEW_TIER = "indexes: {tier: {choices: [c]}}\n" + sets(share="{c: 4}")
NEW_KIND = "tables: {'usage[month, user]': {columns: {kind: {choices: [mill]}}}}"
APRIL = {"month": "2026-04", "user": "A"}


def parameter(header, value):
    return f"parameters:\n  {header}: {{value: {value}, cite: S, means: M}}\n"


def lines(explanation):
    yield explanation
    for part in explanation.parts:
        yield from lines(part)


def test_a_member_is_put_down_to_the_instrument_that_set_it():
    book = tariff(third=order(3, sets(share="{b: former * 3}")))
    assert figures(book, "total") == [3, 3, 7, 7]
    found = lines(book.run("toy.run", usage()).explain("out.total", APRIL))
    assert [
        (each.name, each.value, each.cite, each.version[:15])
        for each in found
        if each.name in ("share", "former")
    ] == [
        ("share", "1", "S2", "Made-up Order 1"),
        ("share", "6", "New", "Made-up Order 3"),
        ("former", "2", "S2", "Made-up Order 1"),
    ]
    assert book.history("toy.share")[-1].notes == (
        "a: as set by Made-up Order 1 (first), S2.",
        "b: It comes to 6. `former` is 2, as set by Made-up Order 1 (first), S2.",
    )
    assert book.diff("toy", "first", "third").changes[0].details[0].startswith("b: 2 -> 6")


def test_nested_members_are_inherited_in_either_order_of_indexes():
    book = tariff(
        a=order(2, parameter("fee[tier, user]", "{a: {X: 1, Y: 2}, b: {X: 3, Y: 4}}")),
        b=order(3, parameter("fee[user, tier]", "{X: {b: former + 10}}")),
        c=order(4, repeals="['fee[a, Y]']"),
    )

    def fee(tier, user):
        return book.evaluate("toy.fee", {"tier": tier, "user": user}, on="2026-04-01")

    assert [fee(*key) for key in ("aX", "bX", "bY")] == [1, 13, 4]
    with pytest.raises(batas.DataError, match="no value for Y"):
        fee("a", "Y")


def test_an_inherited_or_former_date_of_effectivity_does_not_move():
    book = tariff(
        a=order(2, parameter("start[tier]", "{a: effectivity_date, b: effectivity_date}")),
        b=order(3, parameter("start[tier]", "{b: former + 1 day}")),
    )
    found = [book.evaluate("toy.start", {"tier": tier}, on="2026-04-01") for tier in "ab"]
    assert found == [date(2026, 2, 1), date(2026, 2, 2)]


def test_a_rule_builds_on_its_former_formula_whichever_that_is():
    def due(month, formula, **head):
        return order(month, f"rules:\n  due[month, user]: {{formula: {formula}, cite: S, means: M}}", **head)

    book = tariff(a=due(2, "former + 1"), b=due(3, "former * 2"), c=order(4, sets(rate=7), sets_aside="a"))
    assert figures(book, "due") == [10, 11, 22, 14]
    assert book.evaluate("toy.due", {"kind": "shop"}, on="2026-03-01") == 42
    assert "due" in [each.name for each in book.diff("toy", "b", "c").changes if each.kind == "changed"]
    assert "former [month 2026-04, user A] = 7" in str(book.run("toy.run", usage()).explain("out.due", APRIL))


def test_a_relative_value_keeps_its_unit():
    steps = {name: order(month, parameter("price", "former * 110%")) for name, month in (("b", 3), ("c", 4))}
    book = tariff(a=order(2, parameter("price", "2 PHP/kWh")), **steps)
    assert book.diff("toy", "b", "c").changes[0].details[0].startswith("2.2 PHP/kWh -> 2.42 PHP/kWh")


def test_former_yields_to_a_name_and_needs_something_to_replace():
    first = order(1, FIRST.replace("rules:", "  former: {value: 3, cite: S, means: M}\nrules:"))
    assert figures(tariff(first=first, a=order(2, sets(rate="former * 2"))))[1] == 6
    assert "no earlier" in fault(tariff(a=order(2, parameter("rates", "former * 2")))).message
    assert "`share[c]` has no earlier" in fault(tariff(a=order(2, NEW_TIER.replace("4", "former")))).message


def test_brackets_are_merged_by_row_and_give_way_to_a_value():
    law, faults, found = Law(), [], []
    for month, fields in enumerate(
        [
            "brackets: {up to 1: 1, up to 2: {value: 2, cite: S}}",
            "brackets: {up to 2: 5, up to 3: 3}",
            "value: 1",
            "brackets: {up to 9: 9}",
        ],
        1,
    ):
        text = order(month, f"parameters: {{p: {{{fields}}}}}")
        law = law.amended(rule_file(f"toy/{month}.yaml", text, load_document(text, str(month))), faults)
        found.append(dict(law.section("parameters")["p"].fields))
    assert found[1:] == [
        {"brackets": {"up to 1": "1", "up to 2": "5", "up to 3": "3"}},
        {"value": "1"},
        {"brackets": {"up to 9": "9"}},
    ]


def test_a_sum_takes_in_the_choices_of_its_own_time():
    book = tariff(a=order(2, NEW_TIER), b=order(4, repeals="['share[a]', 'tier[a]']"))
    assert (figures(book, "total"), warnings(book)) == ([3, 7, 7, 6], [])
    assert figures(book, "total", as_of="2026-01-01") == [3] * 4
    book = tariff(a=order(2, "indexes: {tier: {choices: [c]}}"))
    assert [code for code, _ in warnings(book)] == ["no-value"]
    assert book.diff("toy", "first", "a").outputs == ("run.out.total",)
    with pytest.raises(batas.DataError, match=r"Give it a value in `toy/first\.yaml`"):
        figures(book)


def test_a_row_cannot_use_a_choice_before_it_exists(tmp_path):
    book = tariff(third=order(3, NEW_KIND))
    rows = [
        {"month": f"2026-0{month}", "user": f"U{user}", "kind": "home"}
        for month in (1, 3)
        for user in range(30)
    ]
    rows[-1]["kind"] = "mill"
    assert column(run_in_pieces(book, {"usage": as_csv(rows, tmp_path)}, 200), "out", "due")[-2:] == [
        "10",
        "20",
    ]
    rows[20]["kind"] = "mill"
    with pytest.raises(batas.DataError, match=r"(?s)U20 has `mill`.*It is one from 2026-03-01.*line 22"):
        run_in_pieces(book, {"usage": as_csv(rows, tmp_path)}, 200)
    assert book.run("toy.run", {"usage": rows}, as_of="2026-03-01")["out"].height == 60


def with_table(table, formula):
    regulation = REGULATION.replace("calculations:", f"  {table}\ncalculations:").replace(
        "[usage]", "[usage, more]"
    )
    return {"regulation": regulation, "first": order(1, FIRST.replace("sum(share over tier)", formula))}


def test_a_row_with_no_date_is_held_to_the_law_that_uses_it():
    files = with_table("more[user]: {columns: {band: {type: tier}}}", "'share[more.band]'")
    book, more = (
        tariff(**files, third=order(3, NEW_TIER)),
        [{"user": "A", "band": "a"}, {"user": "B", "band": "c"}],
    )
    rows = [{"month": "2026-01", "user": "A"}, {"month": "2026-03", "user": "B"}]
    assert column(book.run("toy.run", {"usage": rows, "more": more}), "out", "total") == ["1", "4"]
    for some in ([*rows, {"month": "2026-02", "user": "B"}], rows[:1]):
        with pytest.raises(batas.DataError, match="user B has `c`, which is not a choice"):
            book.run("toy.run", {"usage": some, "more": more})
    book = tariff(
        **with_table("more[tier]: {columns: {size: {}}}", "sum(size over tier)"), third=order(3, NEW_TIER)
    )
    more = [{"tier": tier, "size": size} for tier, size in zip("abc", (1, 10, 100), strict=True)]
    assert column(book.run("toy.run", usage([1, 3]) | {"more": more}), "out", "total") == ["11", "111"]


def test_a_complete_table_needs_no_rows_for_a_member_before_it_exists():
    files = with_table(
        "more[month, tier]: {rows: complete, columns: {size: {}}}", "sum(size * share over tier)"
    )
    book = tariff(**files, third=order(3, NEW_TIER))
    more = [{"month": f"2026-0{key[0]}", "tier": key[1], "size": 1} for key in ("1a", "1b", "3a", "3b", "3c")]
    assert column(book.run("toy.run", usage([1, 3]) | {"more": more}), "out", "total") == ["3", "7"]
    with pytest.raises(batas.DataError, match="no row for month 2026-03, tier b"):
        book.run("toy.run", usage([1, 3]) | {"more": more[:3] + more[4:]})


def test_a_reading_gains_a_choice_for_later_rows():
    reading = "readings: {way: {choices: {one: M, two: M}, default: one, reason: R, cite: S}}\n"
    first = order(1, reading + FIRST.replace('kind = "home"', 'way = "one"'))
    book = tariff(first=first, third=order(3, "readings: {way: {choices: {three: M}}}"))
    assert column(book.run("toy.run", usage([3]), readings={"way": "three"}), "out", "due") == ["20"]
    with pytest.raises(batas.DataError, match="`three` is not a choice"):
        figures(book, readings={"way": "three"})


def test_a_retired_column_is_empty_and_a_retired_output_has_no_rows():
    book = tariff(b=order(2, repeals="[due, run.out.due]"), d=order(4, repeals="run.out"))
    result = book.run("toy.run", usage())
    assert result["out"].columns == book.run("toy.run", usage([4]))["out"].columns
    assert (column(result, "out", "due"), column(result, "out", "rate")) == (["10", None, None], ["10"] * 3)
    assert result.explain("out.due", {"month": "2026-02", "user": "A"}).value == "unknown"
    assert "due` is gone" in str(book.diff("toy", "first", "b"))


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("repeals: [run.out.dew]", "Use one of: due, rate"),
        ("repeals: ['share[z]']", "not in force"),
        ("repeals: ['rate[a]']", "not in force"),
        ("repeals: ['share[a]', 'share[b]']", "none is left"),
        ("repeals: [usage]", "one of the tables"),
        ("indexes: {user: {choices: [A]}}", "would alter earlier results"),
        ("indexes: {tier: {dated: today}}", "would alter earlier results"),
        ("readings: {way: {choices: {one: M}}}", "has no `default`"),
        (
            "repeals: run.out.due\n"
            "calculations: {run: {outputs: {'out[month, user]': {columns: {due: today}}}}}",
            "another type",
        ),
        (sets(share="{a: {x: 1}}"), "does not match the indexes"),
        (sets(share=3), "does not match the indexes"),
    ],
)
def test_a_wrong_change_is_refused_with_its_cause(body, words):
    assert words in str(fault(tariff(second=order(2, body))))

import random
from fractions import Fraction

import pytest

import batas
from amending.orders import FIRST, fault, figures, order, sets, tariff, usage, warnings
from toy import column


def erratum(of, body="", adopted="2026-06-01", **head):
    return order(None, body, adopted, corrects=of, **head)


def test_a_correction_takes_effect_with_its_instrument_and_a_later_value_wins():
    book = tariff(slip=erratum("first", sets(rate=11)), third=order(3, sets(rate=30)))
    assert figures(book) == [11, 11, 30, 30]
    assert figures(book, known_on="2026-05-31") == [10, 10, 30, 30]
    result = book.run("toy.run", usage())
    assert [(each.id, each.corrects) for each in result.versions] == [
        ("first", ""),
        ("slip", "first"),
        ("third", ""),
    ]
    assert "correcting Made-up Order 1" in str(result.explain("out.rate", {"month": "2026-01", "user": "A"}))
    assert [each.corrects for each in book.history("toy.rate")] == ["first", ""]
    assert [(each.name, each.kind) for each in book.diff("toy", "first", "slip").changes] == [
        ("rate", "changed")
    ]
    assert warnings(book) == []


def test_a_correction_is_named_for_as_long_as_it_has_an_effect():
    book = tariff(
        slip=erratum("first", sets(share="{a: 5}"), amends="first"), third=order(3, sets(share="{b: 7}"))
    )
    assert [each.id for each in book.run("toy.run", usage([4])).versions] == ["first", "slip", "third"]


def test_corrections_of_corrections_apply_in_turn():
    book = tariff(z=erratum("first", sets(rate=11)), a=erratum("z", sets(rate=12), "2026-07-01"))
    assert [figures(book, known_on=f"2026-0{month}-15")[0] for month in (5, 6, 7)] == [10, 11, 12]
    assert (
        fault(tariff(z=erratum("first", sets(rate=11)), a=erratum("first", sets(rate=12)))).code
        == "clashing-dates"
    )


@pytest.mark.parametrize(
    ("head", "known_on", "expected"),
    [
        ({"effective": "2026-02-01"}, None, [10, 30, 30, 30]),
        ({"effective": "2026-02-01"}, "2026-05-01", [10, 10, 30, 30]),
        (
            {"effective": "{published: unknown, after: 15 days}", "corrected_adoption": "2026-03-20"},
            None,
            [10, 10, 10, 30],
        ),
    ],
)
def test_a_correction_moves_dates(head, known_on, expected):
    book = tariff(third=order(3, sets(rate=30)), slip=erratum("third", **head))
    assert figures(book, known_on=known_on) == expected


def test_a_correction_lifts_an_end_and_mends_a_faulty_text():
    first = order(1, FIRST.replace("2 * rate", "2 * rat"), expires="2026-02-01")
    mended = "rules:\n  due[month, user]: {formula: rate + 1}"
    assert figures(tariff(first=first, slip=erratum("first", mended, expires="never")), "due") == [11] * 4


def test_a_correction_changes_what_its_instrument_declared_and_nothing_older():
    added = "calculations: {run: {outputs: {'out[month, user]': {columns: {%s}}}}}"
    third = order(3, added % "more: '1'")
    assert figures(tariff(third=third, slip=erratum("third", added % "more: '2'")), "more") == [
        None,
        None,
        2,
        2,
    ]
    assert fault(tariff(third=third, slip=erratum("third", added % "rate: '2'"))).code == "changed-shape"


def test_a_retroactive_order_sets_aside_one_that_would_follow_it():
    late = {"adopted": "2026-06-01", "retroactive": "Made up."}
    files = {"third": order(3, sets(rate=30)), "slip": erratum("third", sets(rate=31), "2026-04-01")}
    book = tariff(**files, late=order(2, sets(rate=20), **late))
    assert [code for code, _ in warnings(book)] == ["overridden"]
    assert [[each.code for each in book.run("toy.run", usage([at])).warnings] for at in (2, 3)] == [
        [],
        ["overridden"],
    ]
    book = tariff(**files, late=order(2, sets(rate=20), sets_aside="third", **late))
    assert (figures(book), warnings(book)) == ([10, 20, 20, 20], [])
    assert figures(book, known_on="2026-05-01") == [10, 10, 31, 31]
    assert book.diff("toy", "first", "third").changes[0].after == "31"
    book = tariff(**files, late=order(2, sets(rate=20), **late), undo=erratum("third", sets(rate="former")))
    assert (figures(book), warnings(book)) == ([10, 20, 20, 20], [])


def test_what_a_set_aside_order_declared_serves_its_own_days_only():
    body = """
indexes: {tier: {choices: [c]}}
readings: {way: {choices: {one: M, two: M}, default: one, reason: R, cite: S}}
tables:
  extras[month, user]: {columns: {extra: {}}}
  usage[month, user]: {columns: {size: {default: 7}, kind: {choices: [mill]}}}
calculations:
  run:
    optional_inputs: [extras]
    outputs:
      out[month, user]: {columns: {more: 'if way = "one" then extra + size else 0'}}
      other[month, user]: {columns: {rate: rate}}
  second: {inputs: [usage], outputs: {'out[month, user]': {columns: {rate: rate}}}}
"""
    book = tariff(second=order(2, body + sets(share="{c: 4}")), third=order(3, sets_aside="[second]"))
    result = book.run("toy.run", usage(size=1) | {"extras": [{"month": "2026-02", "user": "A", "extra": 5}]})
    assert column(result, "out", "more") == [None, "6", None, None]
    assert column(result, "out", "total") == ["3", "7", "3", "3"]
    assert column(result, "other", "month") == ["2026-02"]
    assert "out.total" in str(book.diff("toy", "second", "third"))
    with pytest.raises(batas.DataError, match="set aside"):
        book.run("toy.second", usage([2, 3]))
    with pytest.raises(batas.DataError, match="`mill`, which is not a choice"):
        book.run("toy.run", usage([3], kind="mill"))
    uses = order(2, "rules:\n  due[month, user]: {formula: size, cite: S, means: M}", amends="second")
    book = tariff(
        second=order(2, body + sets(share="{c: 4}")), uses=uses, third=order(3, sets_aside="[second]")
    )
    assert "`size`" in fault(book).message


def test_instruments_share_a_day_unless_they_set_one_thing_in_no_order():
    files = {"z": order(2, sets(share="{a: 10}")), "a": order(2, sets(share="{b: 20}", rate=5))}
    result = tariff(**files).run("toy.run", usage([2]))
    assert column(result, "out", "total") == ["30"]
    assert [each.id for each in result.versions] == ["first", "a", "z"]
    assert "`share[a]`" in fault(tariff(**files, m=order(2, sets(share="{a: 3}")))).message
    assert fault(tariff(**files, m=order(2, repeals="['share[b]']"))).code == "clashing-dates"
    book = tariff(**files, m=order(2, sets(share="former * 2"), amends="[a, z]"))
    assert figures(book, "total") == [3, 60, 60, 60]
    assert [each.name for each in book.diff("toy", "z", "m").changes] == ["share"]


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"a": erratum("frist")}, "Did you mean `first`"),
        ({"a": erratum("b"), "b": erratum("a")}, "itself"),
        ({"a": order(2, sets_aside="b"), "b": order(3, sets_aside="a")}, "itself"),
        ({"a": order(2, amends="b"), "b": order(2, amends="a")}, "itself"),
        ({"a": order(2, amends="a")}, "itself"),
        ({"a": order(2, amends="b"), "b": order(3)}, "use `sets_aside`"),
        ({"a": order(2, repeals="first")}, "is an instrument"),
        ({"a": order(2, corrected_adoption="2025-01-01")}, "Only a correction"),
        ({"a": erratum("first", effective="2025-01-01")}, "before its adoption"),
        ({"a": erratum("first", expires="never"), "b": order(2, sets_aside="a")}, "corrects `expires`"),
        ({"a": erratum("first", sets_aside="a")}, "corrects"),
    ],
)
def test_a_wrong_link_is_refused_with_its_cause(files, words):
    assert words in str(fault(tariff(**files)))


def test_an_amendment_written_from_an_older_text_is_warned_of():
    second = order(2, sets(rate=20, share="{a: 5}"), amends="first")
    assert [
        [code for code, _ in warnings(tariff(second=second, third=order(3, body, amends=amends)))]
        for body, amends in [
            (sets(rate=30), "first"),
            (sets(rate=30), "second"),
            (sets(rate="former + 1", share="{b: 9}"), "first"),
        ]
    ] == [["lost-change"], [], []]


@pytest.fixture
def rivals():
    draft = {"status": "draft"}
    return tariff(
        low=order(2, sets(rate=5), **draft),
        high=order(2, sets(rate=50), **draft),
        more=order(3, sets(rate="former + 1"), amends="high", **draft),
        aside=order(4, sets(share="{a: 8}"), **draft),
        examples_drafts="format: 1\nexamples:\n"
        "  - {name: N, source: S, evaluate: rate, as_of: 2026-02-01, drafts: [low], expect: 5}\n",
    )


def test_rival_drafts_apply_one_at_a_time(rivals, tmp_path):
    assert (rivals.check(), rivals.test()[0].faults) == ((), ())
    assert [figures(rivals, drafts=each)[2] for each in ((), "low", ["high", "aside"], "more")] == [
        10,
        5,
        50,
        51,
    ]
    assert sorted(each.text for each in rivals.history("toy.rate")) == ["10", "5", "50", "former + 1"]
    assert rivals.diff("toy", "low", "high").changes[0].details[0].startswith("5 -> 50")
    assert "low" in rivals.show("toy") and "toy.run" in rivals.show()
    for options in ({"include_drafts": True}, {"drafts": ["low", "high"]}):
        with pytest.raises(batas.RuleError, match=r"(?s)are rivals.*both set `rate`"):
            figures(rivals, **options)
    with pytest.raises(batas.UsageError, match="Did you mean `high`"):
        figures(rivals, drafts="hihg")
    run = rivals.run("toy.run", usage([2]), drafts="low", ledger=tmp_path / "ledger")
    assert column(batas.Ledger(tmp_path / "ledger").replay(run.run_id), "out", "rate") == ["5"]


def test_a_fault_in_one_rival_is_found():
    draft = {"status": "draft"}
    book = tariff(a=order(2, sets(rate=5), **draft), b=order(2, sets(rate="rte"), **draft))
    assert [each.code for each in book.check()] == ["unknown-name"]


@pytest.mark.slow
def test_the_site_shows_every_kind_of_instrument(tmp_path):
    book = tariff(
        slip=erratum("first", sets(rate=11)),
        a=order(2, sets(share="{a: former * 2}")),
        b=order(2, repeals="[run.out.due]"),
        c=order(3, sets_aside="[a]"),
        low=order(4, sets(rate=5), status="draft"),
        high=order(4, sets(rate=50), status="draft"),
        parts_head=order(5),
        parts_rest="format: 1\n" + sets(rate="former + 1"),
    )
    folder = book.write_site(tmp_path / "site").parent
    timeline = next(folder.rglob("toy.timeline.html")).read_text("utf-8")
    assert "It corrects Made-up Order 1" in timeline and "It sets aside a" in timeline
    assert len(list(folder.rglob("toy.2026-04-01-draft*.html"))) == 2
    assert "toy/parts/rest.yaml:3" in next(folder.rglob("toy.2026-05-01.html")).read_text("utf-8")


@pytest.mark.parametrize("seed", range(25))
def test_generated_histories_agree_with_the_definitions(seed):
    """Each order amends all before it. A change is a member, whether it is relative, and a number."""
    chance, orders, files = random.Random(seed), [], {}

    def change():
        return {
            member: (chance.random() < 0.5, chance.randint(2, 9))
            for member in chance.sample("ab", chance.randint(1, 2))
        }

    def written(changes):
        values = (
            f"{member}: {'former * ' * relative}{number}" for member, (relative, number) in changes.items()
        )
        return sets(share=f"{{{', '.join(values)}}}")

    for number in range(6):
        month, changes, name = chance.randint(1, 4), change(), f"n{9 - number}"
        aside = [each[0] for each in orders if chance.random() < 0.25]
        amends = ", ".join(["first", *(each[0] for each in orders if each[1] <= month)])
        files[name] = order(month, written(changes), amends=f"[{amends}]", sets_aside=f"[{', '.join(aside)}]")
        if chance.random() < 0.4:
            files[f"fix{number}"] = erratum(name, written(fixes := change()))
            changes |= fixes
        orders.append((name, month, changes, aside))

    def total(month):
        standing, values = [], {"a": Fraction(1), "b": Fraction(2)}
        for each in reversed(orders):
            if each[1] <= month and not any(each[0] in other[3] for other in standing):
                standing.insert(0, each)
        for _, _, changes, _ in sorted(standing, key=lambda each: each[1]):
            for member, (relative, number) in changes.items():
                values[member] = values[member] * number if relative else number
        return sum(values.values())

    assert figures(tariff(**files), "total") == [total(month) for month in (1, 2, 3, 4)]

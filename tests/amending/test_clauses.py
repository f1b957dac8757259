"""What an instrument does to other documents, and a diff from before the first instrument."""

from datetime import date
from string import ascii_lowercase

import pytest

import batas
from support import write_files

FILES = {
    "toll/regulation.yaml": """
        format: 1
        regulation: Made-up toll
        tables:
          trips[month]: {columns: {count: {}}}
        calculations:
          bills:
            inputs: [trips]
            outputs:
              bills[month]: {columns: {due: due}}
        """,
    "toll/first/order.yaml": """
        format: 1
        instrument: First Order
        adopted: 2020-01-01
        effective: 2020-02-01
        parameters:
          fee: {value: 5 PHP, cite: Section 1, means: The fee for a trip.}
        rules:
          due[month]: {unit: PHP, cite: Section 1, means: The fees., formula: count * fee}
        clauses:
          - {cite: Section 1, document: Road Code, clause: 3.10, action: amends, becomes: 3.9,
             says: A <b>fee</b>., rules: [fee, due]}
        """,
    "toll/first/rest.yaml": """
        format: 1
        clauses:
          - {cite: Section 2, document: Bridge Code, clause: 7, action: deletes, says: It was on ferries.}
        """,
    "toll/second.yaml": """
        format: 1
        instrument: Second Order
        adopted: 2021-01-01
        effective: 2021-02-01
        expires: 2021-12-31
        parameters:
          fee: {value: 6 PHP, cite: Item 1}
        clauses:
          - {cite: Item 1, document: Road Code, clause: 3.9, action: amends, says: The fee rises., rules: fee}
        """,
}


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    return batas.load(write_files(tmp_path_factory.mktemp("rules"), FILES))


@pytest.mark.parametrize("after", ["2020-02-01", "first"])
def test_a_diff_from_before_the_first_instrument_lists_its_clauses_and_rules(book, after):
    diff = book.diff("toll", date(2020, 1, 31), after)
    assert (diff.before, diff.after, diff.outputs) == (None, "first", ("bills.bills.due",))
    assert [(each.document, each.clause, each.action, each.becomes, each.rules) for each in diff.clauses] == [
        ("Road Code", "3.10", "amends", "3.9", ("fee", "due")),
        ("Bridge Code", "7", "deletes", None, ()),
    ]
    assert {each.name: each.kind for each in diff.changes} == dict.fromkeys(
        ["trips", "bills", "fee", "due"], "added"
    )
    for words in ("earlier text is not at hand", "3.10: amended, and renumbered 3.9", "Rules added\n  due"):
        assert words in str(diff)


def test_a_later_diff_lists_only_the_later_instruments_clauses(book):
    diff = book.diff("toll", "first", "second")
    assert [(each.instrument, each.cite) for each in diff.clauses] == [("second", "Item 1")]
    assert "not at hand" not in str(diff)
    assert len(book.diff("toll", "2019-01-01", "second").clauses) == 3


def test_either_side_or_both_can_be_before_the_first_instrument(book):
    backward, empty = (book.diff("toll", day, "2019-01-01") for day in ("first", "2018-01-01"))
    assert ({each.kind for each in backward.changes}, backward.after) == ({"repealed"}, None)
    assert (empty.changes, empty.clauses, str(empty).count("No rules on")) == ((), (), 2)


def test_a_day_after_the_regulation_expired_is_still_refused(book):
    with pytest.raises(batas.DataError, match="expired"):
        book.diff("toll", "first", "2022-01-01")


def test_a_regulation_that_is_only_a_draft(tmp_path):
    files = {name: text for name, text in FILES.items() if "second" not in name}
    files["toll/first/order.yaml"] += "status: draft\n"
    book = batas.load(write_files(tmp_path, files))
    assert [len(book.diff("toll", day, "first").clauses) for day in ("2019-01-01", "2022-01-01")] == [2, 2]
    with pytest.raises(batas.DataError, match="is a draft"):
        book.diff("toll", "2019-01-01", "2022-01-01")


@pytest.mark.slow
def test_check_finds_a_rule_that_does_not_exist_and_a_number_that_does_not_fit(tmp_path):
    rest = """
        format: 1
        clauses:
          - {cite: A, document: Code, clause: 1, action: amends, says: Words., rules: [dues]}
          - {cite: B, document: Code, clause: 2, action: renumbers, says: Words.}
          - {cite: C, document: Code, clause: 3, action: deletes, becomes: 4, says: Words.}
    """
    faults = batas.load(write_files(tmp_path, FILES | {"toll/first/rest.yaml": rest})).check()
    assert [(each.code, each.places[0].line) for each in faults] == [
        ("unknown-name", 3),
        ("schema", 4),
        ("schema", 5),
    ]
    assert "`due`" in faults[0].remedy


def test_only_an_instrument_has_clauses(tmp_path):
    files = FILES | {"toll/loose.yaml": FILES["toll/first/rest.yaml"]}
    with pytest.raises(batas.RuleError, match="Only an instrument can have `clauses`"):
        batas.load(write_files(tmp_path, files)).parameter("toll.fee", on="2020-03-01")


@pytest.mark.slow
def test_the_rulebook_links_each_clause_to_its_own_version_of_a_rule(book, tmp_path):
    book.write_site(tmp_path)
    page = (tmp_path / "toll.clauses.html").read_text("utf-8")
    for words in ("toll.2020-02-01.html#rule-due", "toll.2021-02-01.html#parameter-fee", "A &lt;b&gt;fee"):
        assert words in page
    assert "toll.clauses.html#clause-2" in (tmp_path / "search.html").read_text("utf-8")


def test_the_retail_circular_has_each_of_its_lettered_items_once():
    letters = [letter * times for times in (1, 2, 3) for letter in ascii_lowercase]
    last = {"1.1": "d", "1.2": "c", "1.3": "a", "2.1": "vvv", "2.2": "g", "2.3": "x", "2.4": "s", "2.5": "mm"}
    assert [each.cite for each in batas.load().diff("retail", "2021-07-16", "2021-07-17").clauses] == [
        f"Section {section}({letter})"
        for section, end in last.items()
        for letter in letters[: letters.index(end) + 1]
    ]

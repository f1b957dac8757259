"""A made-up regulation with a lapse, a repeal, a draft, and markup wherever text can stand."""

import json

import pytest

from support import batas_command, write_files

MARKUP = '</script></mi><img src=x onerror="window.ran=1"> `<b>` &amp; {{ 7*7 }} \''
FILES = {
    "toll/regulation.yaml": """
        format: 1
        regulation: MARKUP
        indexes:
          truck: {means: MARKUP}
          lane: {choices: [slow, MARKUP], means: A lane.}
        tables:
          trips[month, truck]:
            means: MARKUP
            columns:
              count: {symbol: MARKUP, means: MARKUP}
        calculations:
          bills:
            means: MARKUP
            inputs: [trips]
            outputs:
              bills[month, truck]:
                columns: {due: {formula: due, means: MARKUP}}
        """,
    "toll/first.yaml": """
        format: 1
        instrument: First Order
        adopted: 2020-01-01
        effective: 2020-02-01
        expires: 2020-12-31
        parameters:
          fee: {value: 1500 PHP, cite: Section 1, means: The fee for a trip.}
          rebate: {value: 5 PHP, cite: Section 2, means: What is taken off.}
          floor_fee: {value: 1 PHP, cite: Section 2, means: The least that is due.}
          sign_on[lane]: {type: text, value: {slow: MARKUP, MARKUP: go}, cite: MARKUP, means: MARKUP}
        readings:
          manner: {choices: {one: MARKUP, other: Another way.}, default: one, reason: MARKUP, cite: MARKUP}
        rules:
          due[month, truck]:
            unit: PHP
            symbol: D_t
            cite: Section 3
            means: What a truck owes.
            formula: max(count * fee - rebate, floor_fee)
          noted[truck]:
            symbol: MARKUP
            cite: MARKUP
            means: MARKUP
            inferred: MARKUP
            formula: manner = "one" and truck = "</math><img src=x onerror='window.ran=1'>"
        checks:
          counted[month, truck]:
            {in: [bills], cite: MARKUP, require: count >= 0, message: <img src=x>, remedy: MARKUP}
        not_computed:
          - {cite: Section 9, says: The operator shall keep the señalization lit., because: A duty.}
          - {cite: MARKUP, says: MARKUP, because: MARKUP}
        """,
    "toll/second #2.yaml": """
        format: 1
        instrument: Second Order
        about: MARKUP
        source: MARKUP
        adopted: 2021-02-01
        effective: {provisional: 2021-03-01, because: MARKUP}
        expires: never
        repeals: [rebate]
        parameters:
          fee: {value: 2750 PHP, cite: Section 1}
          floor_fee: {value: 1 PHP, cite: Section 2}
        rules:
          due[month, truck]:
            {cite: Section 3, means: What is owed., formula: "max(vat(count * fee), floor_fee)", places: 3}
        """,
    "toll/proposal.yaml": """
        format: 1
        instrument: MARKUP
        status: draft
        adopted: unknown
        effective: 2023-01-01
        parameters:
          fee: {value: 9100 PHP, cite: Section 1}
        """,
    "toll/examples/trips.yaml": """
        format: 1
        examples:
          - name: Two trips
            source: 2 x 1,500 - 5
            evaluate: due
            as_of: 2020-06-01
            given: {count: 2}
            expect: 2995 PHP
          - name: MARKUP
            source: MARKUP
            run: bills
            given:
              trips: |
                month              | truck       | count
                2020-03 to 2020-04 | <img src=x> | 1
            row_counts: {bills: 2}
        """,
}


@pytest.fixture(scope="session")
def markup():
    return MARKUP


@pytest.fixture(scope="session")
def own_rules(tmp_path_factory):
    files = {name: text.replace("MARKUP", json.dumps(MARKUP)) for name, text in FILES.items()}
    return write_files(tmp_path_factory.mktemp("rules"), files)


@pytest.fixture(scope="session")
def site(own_rules, tmp_path_factory):
    """The shipped regulations and the made-up one."""
    folder = tmp_path_factory.mktemp("site") / "a rulebook"
    done = batas_command("rulebook", "--out", folder, "--rules", own_rules, cwd=folder.parent)
    assert (done.returncode, done.stderr) == (0, "")
    assert str(folder / "index.html") in done.stdout
    return folder

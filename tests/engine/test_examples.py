"""Worked examples must be able to fail."""

import pytest

import batas
from toy import HEAD, book_of, regulation, rules

FILES = {
    "regulation": regulation(
        {"data[month]": {"columns": {"x": {"unit": "PHP"}}}}, {"out[month]": {"columns": {"y": "y"}}}
    ),
    "order": HEAD + rules({"y[month]": ("x * (1 PHP / x) * (x / 1 PHP)", "PHP")}),
}
RUN = "    run: run\n    given:\n      data: |\n        month | x\n        2026-01 to 2026-03 | {}\n"
EXPECT = "    expect:\n      out: |\n        month | y\n        {} | {}\n"
EVALUATE = "    evaluate: y\n    as_of: 2026-01-01\n    given: {x: 25000000000}\n"


def faults_of(body):
    text = "format: 1\nexamples:\n  - name: N\n    source: S\n" + body
    (result,) = book_of(**FILES, examples_one=text).test()
    return "\n".join(map(str, result.faults))


@pytest.mark.parametrize(
    "body",
    [
        RUN.format(25000000000)
        + EXPECT.format("2026-01; 2026-03", "25,000,000,000.00")
        + "    row_counts: {out: 3}\n",
        RUN.format(0) + "    refused: zero-divisor\n    naming: 2026-01\n",
        EVALUATE + "    expect: 25000000000 PHP\n",
    ],
)
def test_an_example_passes(body):
    assert faults_of(body) == ""


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (
            RUN.format(25000000000) + EXPECT.format("2026-02", "25000000000.01"),
            "is 25000000000.00, not 25000000000.01",
        ),
        (RUN.format(0.5) + EXPECT.format("2026-02", ""), "not empty"),
        (RUN.format(1) + EXPECT.format("2026-04", 1), "no row for month 2026-04"),
        (RUN.format(1) + "    expect: {out: month | y}\n", "no particular row"),
        (RUN.format(1) + "    row_counts: {out: 2}\n", "has 3 rows"),
        (RUN.format(1) + "    refused: zero-divisor\n", "but it ran"),
        (RUN.format(0) + "    refused: blank\n", "it was refused"),
        (RUN.format(0) + "    refused: zero-divisor\n    naming: 2027\n", "no message holds"),
        (RUN.format(1) + "    warns: draft\n", "no warning"),
        (EVALUATE + "    expect: 25000000000.01 PHP\n", "not 25000000000.01 PHP"),
    ],
)
def test_an_example_fails(body, words):
    assert words in faults_of(body)


def test_an_example_that_expects_nothing_is_refused():
    with pytest.raises(batas.RuleError, match="expects nothing"):
        faults_of(RUN.format(1))

"""Each operation goes through a run, `evaluate`, `explain`, `diff` and the rulebook."""

import json
import re
from datetime import date, datetime
from fractions import Fraction

import pytest

import batas
from batas.operations import OPERATIONS, operation_of
from batas.reports.site.pages import site_files
from toy import HEAD, as_csv, book_of, instrument, regulation, run_in_pieces

# In the intervals that end at 00:05, 00:10 and 00:15 on Tuesday 3 March 2026.
X = {"A": [1, 4, 2], "B": [3, None, 5]}
ROW = {"interval": "2026-03-03 00:15", "site": "A"}
# A formula, and its value in that row.
SAMPLES = {
    "x + 1 - -x * 3 / 4": Fraction(9, 2),
    "abs(1 - x) + sign(0 - x)": 0,
    "min(x, 1, 7) + max(x, 10)": 11,
    "round(x / 4, 1) + round_even(x / 4, 1)": 1,
    "round_down(-x / 4, 1) + round_up(-x / 8, 1)": -1,
    "floor(-x / 4, 1) * 10 + ceiling(x / 8, 1)": -9,
    "x = 2 and x <> 3 and x < 3 and x <= 2": True,
    "x > 2 or not x >= 2": False,
    "x ^ 3 + x ^ -x": Fraction(33, 4),
    "round(10 * x ^ 0.5, 0.01)": Fraction(1414, 100),
    "product(x over interval)": 8,
    "x in [1, 2]": True,
    'site & "!"': "A!",
    "(if x > 2 then 1 else unknown) otherwise 7": 7,
    'if x > 9 then refuse("{x} is too much.") else x': 2,
    "if x = 4 then x else unchanged": 4,
    "given(x) and given(data)": True,
    "x * rate": 6,
    "varies(x)": False,
    "bracket(bands, x) + marginal(bands, x)": 11,
    "bracket_label(bands, x) & case_of(banded)": "the restlow",
    'rates[zone = "S"] * x': 10,
    'x[site = "B"]': 5,
    "pro_rata(14, x over site)": 4,
    'if basis = "net" and not gaps_allowed and today > 2020-01-01 then x else 0': 2,
    "date_of(interval) + 1 day": date(2026, 3, 4),
    "last_day(month_of(interval)) - first_day(month_of(interval)) = 30 days": True,
    "year_of(interval) + month_number(interval)": 2029,
    "day_number(interval) * 10 + weekday_number(interval) + hour_of(interval)": 32,
    "start_of(interval) + 2 * duration(interval)": datetime(2026, 3, 3, 0, 20),
    "date_from(2026, x, 28) + 1 working_day": date(2026, 3, 2),
    "sum(x over site)": 7,
    "average(x over site)": Fraction(7, 2),
    "min(x over site)": 2,
    "max(x over interval)": 4,
    "count(x > 1 over interval)": 2,
    "any(x > 4 over site)": True,
    "all(x > 4 over site)": False,
    "only(x > 0 over site)": True,
    "quantile(x, 25% over interval)": Fraction(3, 2),
    "rank(x over interval)": 2,
    "spread(bulk over quarter by interval = quarter)": 10,
    "previous(x)": 4,
    "next(x) otherwise 0": 0,
    "rolling_sum(x, 10 min)": 6,
    "rolling_average(x, 15 min)": Fraction(7, 3),
    'interpolate(blanks)[site = "B", interval = 2026-03-03 00:10]': 4,
    "rolling_min(x, 15 min) + rolling_max(x, 10 min)": 5,
    "cumulative_sum(x)": 7,
    "prorated(x * rate, 2026-02) + daily_sum(x, 2026-03-01, 2026-03-03)": 12,
    "days_in(month_of(interval)) + financial_year_of(interval, 3)": 2058,
    "during(interval, 00:10, 08:00)": True,
    "time_from(date_of(interval), time_of_day(interval))": datetime(2026, 3, 3, 0, 10),
    "run_length(x > 1)": 2,
    "run_start(x > 1)": datetime(2026, 3, 3, 0, 10),
    "run_end(x > 1)": datetime(2026, 3, 3, 0, 15),
}
NAMES = {formula: f"r{number}" for number, formula in enumerate(SAMPLES)}
TABLES = {
    "data[interval, site]": {"columns": {"x": {}, "blanks": {"optional": "true"}}},
    "long[quarter]": {"columns": {"bulk": {}}},
}
DATA = [
    {"interval": f"2026-03-03 00:{5 * step:02}", "site": site, "x": 6 if x is None else x, "blanks": x}
    for site, values in X.items()
    for step, x in enumerate(values, 1)
]
LONG = [{"quarter": "2026-03-03 00:15", "bulk": 30}]
DECLARED = """
parameters:
  rate: {value: 3, cite: S, means: M}
  rates[zone]: {value: {N: 2, S: 5}, cite: S, means: M}
  bands: {brackets: {up to 1: 1, the rest: 5}, cite: S, means: M}
readings:
  basis: {choices: {net: N, gross: G}, default: net, reason: R, cite: S}
"""


def version(rewritten):
    entries = {
        f"{name}[interval, site]": {"formula": rewritten(formula), "cite": "S", "means": "M"}
        for formula, name in NAMES.items()
    }
    rows = [{"when": "half < 2", "then": "1", "label": "low"}, {"otherwise": "2"}]
    entries["banded[interval, site]"] = {"cases": rows, "terms": {"half": "x / 2"}, "cite": "S", "means": "M"}
    return f"rules: {json.dumps(entries)}\n"


@pytest.fixture(scope="module")
def book():
    outputs = {"out[interval, site]": {"columns": {name: name for name in NAMES.values()}}}
    return book_of(
        regulation=regulation(TABLES, outputs, "  quarter: {type: interval, lasts: [15 min]}\n"),
        order=HEAD + DECLARED + version(str),
        same=instrument("2030-01-01", version(lambda formula: f"if 1 < 2 then ({formula}) else unknown")),
        other=instrument("2031-01-01", version(lambda formula: f"if 1 > 2 then ({formula}) else unknown")),
    )


@pytest.fixture(scope="module")
def results(book, tmp_path_factory):
    inputs = {"data": as_csv(DATA, tmp_path_factory.mktemp("data")), "long": LONG}
    return book.run("toy.run", inputs), run_in_pieces(book, inputs, 60)


@pytest.fixture(scope="module")
def verdicts(book):
    diffs = (book.diff("toy", "order", later) for later in ("same", "other"))
    return [{change.name: change.kind for change in diff.changes} for diff in diffs]


def test_the_samples_use_every_operation(book):
    program = book._library.history("toy").periods[0].program
    used = {operation_of(node) for rule in program.rules.values() for node in rule.formula.walk()}
    assert [key for key, operation in OPERATIONS.items() if operation not in used] == []


@pytest.mark.parametrize("formula", SAMPLES)
def test_a_run_gives_its_value_and_an_explanation_agrees(formula, results):
    expected = SAMPLES[formula]
    is_number = type(expected) in (int, Fraction)
    for result in results:
        (row,) = result["out"].filter(interval=datetime(2026, 3, 3, 0, 15), site="A").iter_rows(named=True)
        written = row[NAMES[formula]]
        assert Fraction(written) == round(Fraction(expected), 6) if is_number else written == expected
    whole, in_pieces = (result.explain(f"out.{NAMES[formula]}", ROW) for result in results)
    assert whole == in_pieces
    assert (
        whole.exact == str(expected) if is_number else str(expected).lower().startswith(whole.value.lower())
    )


@pytest.mark.parametrize("formula", SAMPLES)
def test_evaluate_gives_the_same_once_it_has_what_it_asks_for(formula, book, results):
    name, values = NAMES[formula], {}
    known = {"data.x": 2, "data": True, f"{name}.unchanged": 4, **ROW}
    pending = [results[0].explain(f"out.{name}", ROW)]
    while pending:
        part = pending.pop()
        known.setdefault(part.name, part.exact or part.value)
        pending += part.parts
    if formula.startswith("given"):
        # `given` asks for nothing.
        values = {"x": 2, "data": True}
    for _ in range(5):
        try:
            found = book.evaluate(f"toy.{name}", values, on="2026-03-03")
            break
        except batas.UsageError as error:
            wanted = re.search("Give a value for `(.*?)`", error.diagnostics[0].remedy)[1]
            values[wanted] = known.get(wanted) or known[f"{name}.{wanted}"]
    assert found == SAMPLES[formula]


@pytest.mark.parametrize("formula", SAMPLES)
def test_diff_tells_a_rewording_from_a_change(formula, verdicts):
    same, other = (verdict[NAMES[formula]] for verdict in verdicts)
    assert same == "same"
    assert other in ("changed", "undecided")


def test_the_rulebook_typesets_each_function_and_says_what_it_means(book):
    pages = dict(site_files(book._library, [], date(2026, 3, 3)))
    drawn = "".join(re.findall(r"<math.*?</math>", pages["toy.2020-01-01.html"], re.DOTALL))
    for operation in OPERATIONS.values():
        if operation.is_function:
            assert {"sum": "∑", "abs": "|"}.get(operation.name, f">{operation.name}<") in drawn
            assert f'id="{operation.name}"' in pages["notation.html"]

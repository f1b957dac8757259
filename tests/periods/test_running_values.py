"""Cumulative sums and rolling extremes, against plain loops."""

import random
from fractions import Fraction

import pytest

from made_up_time import book, fault_in, figures, to_six

TABLES = {"data[month, site]": {"columns": {"x": {}, "y": {}}}}
YEARS = "  fy: {type: financial year, starts: July}\n"


@pytest.mark.parametrize("term", ["x", "x / y"])
@pytest.mark.parametrize("seed", range(3))
def test_they_agree_with_plain_loops(seed, term):
    dice = random.Random(seed)
    data = {
        (at, site): (dice.randrange(10 ** dice.choice([2, 18])), dice.randrange(1, 10**9))
        for at in range(40)
        for site in "AB"
        if dice.random() < 0.9
    }
    values = {key: Fraction(x, 1 if term == "x" else y) for key, (x, y) in data.items()}
    columns = {
        "all": f"cumulative_sum({term})",
        "yearly": f"cumulative_sum({term}, year_of(month))",
        "fiscal": f"cumulative_sum({term}, fy)",
        "july": f"cumulative_sum({term}, month_number(month) = 7)",
        "least": f"rolling_min({term}, 3 months)",
        "most": f"rolling_max({term}, 5 months)",
    }
    rows = [
        {"month": f"{2021 + at // 12}-{at % 12 + 1:02}", "site": site, "x": str(x), "y": y}
        for (at, site), (x, y) in data.items()
    ]
    result = book(TABLES, "month, site", columns, "", YEARS).run("toy.run", {"data": rows})
    opens = {site: min(at for at, other in data if other == site) for site in "AB"}

    def over(how, start):
        windows = ([values.get((each, site)) for each in range(start(at, site), at + 1)] for at, site in data)
        return to_six(None if None in window else how(window) for window in windows)

    assert figures(result, "all") == over(sum, lambda at, site: opens[site])
    assert figures(result, "yearly") == over(sum, lambda at, site: max(opens[site], at - at % 12))
    fiscal = over(sum, lambda at, site: max(opens[site], at - (at - 6) % 12))
    assert figures(result, "fiscal") == figures(result, "july") == fiscal
    assert figures(result, "least") == over(min, lambda at, site: at - 2)
    assert figures(result, "most") == over(max, lambda at, site: at - 4)


def test_a_restart_must_vary_with_time():
    assert fault_in("cumulative_sum(x, 12 months)").code == "index"


def test_no_rows_give_no_rows():
    columns = {"a": "cumulative_sum(x, fy)", "b": "rolling_max(x, 1 year)", "c": "prorated(x, month)"}
    assert book(TABLES, "month, site", columns, "", YEARS).run("toy.run", {"data": []})["out"].is_empty()

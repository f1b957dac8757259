import csv
from decimal import Decimal

import pytest

import batas
from toy import HEAD, book_of, regulation, rules

TABLE = {"data[month, site]": {"columns": {"used": {"unit": "kWh"}}}}
DATA = [
    {"month": month, "site": site, "used": used}
    for month, site, used in [
        ("2026-01", "=A", 10),
        ("2026-02", "=A", 30),
        ("2026-01", "B", 5),
        ("2026-02", "B", 100),
    ]
]


def run(formula, unit, where="true", data=DATA, column="x"):
    outputs = {"out[month, site]": {"columns": {column: "x"}, "where": where}}
    book = book_of(
        regulation=regulation(TABLE, outputs), order=HEAD + rules({"x[month, site]": (formula, unit)})
    )
    return book.run("toy.run", {"data": data})


def totals(found, *names):
    return (
        found.totals["out"].select("site", *(name if "." in name else f"x.{name}" for name in names)).rows()
    )


def test_amounts_are_totalled_by_the_keys_that_are_not_time(tmp_path):
    found = batas.impact(run("used * 2 PHP/kWh", "PHP"), run("max(used * 1.5 PHP/kWh, 20 PHP)", "PHP"))
    assert totals(found, "changed", "baseline", "alternative", "difference") == [
        ("=A", 1, 80, 65, -15),
        ("B", 2, 210, 170, -40),
    ]
    assert "All 3 290.00 235.00 -55.00" in " ".join(str(found).split())
    found.write(tmp_path)
    rows = list(csv.DictReader((tmp_path / "out-differences.csv").read_text().splitlines()))
    assert [(row["site"], row["x.difference"]) for row in rows] == [
        ("B", "10.00"),
        ("'=A", "-15.00"),
        ("B", "-50.00"),
    ]


@pytest.mark.parametrize(
    ("per", "unit"), [("1 PHP/kWh / 1 kWh", "PHP/kWh"), ("1 kW / 1 kWh", "kW"), ("1 / 1 kWh", "")]
)
def test_prices_flows_and_plain_numbers_get_a_range_and_no_sum(per, unit):
    found = batas.impact(run(f"used * ({per})", unit), run(f"10 kWh * ({per})", unit))
    assert totals(found, "higher", "lower", "least_difference", "greatest_difference") == [
        ("=A", 0, 1, -20, -20),
        ("B", 1, 1, -90, 5),
    ]
    assert "x.difference" not in found.totals["out"].columns


def test_flips_are_counted_each_way():
    found = batas.impact(run("used > 20 kWh", ""), run("used < 50 kWh", ""))
    assert totals(found, "turned_true", "turned_false") == [("=A", 1, 0), ("B", 1, 1)]


def test_unknown_and_absent_rows_are_never_zero():
    found = batas.impact(
        run("used", "kWh"), run("if used > 50 kWh then unknown else used * 2", "kWh", where="used <> 10 kWh")
    )
    assert totals(found, "baseline", "difference", "became_unknown", "rows.baseline_only") == [
        ("=A", 30, 30, 0, 1),
        ("B", 5, 5, 1, 0),
    ]
    assert "1 row only under the baseline" in str(found)
    assert "1 row known only under the baseline" in str(found)


def test_another_unit_is_no_difference():
    assert "out: no difference in 4 rows" in str(batas.impact(run("used", "kWh"), run("used", "MWh")))


def test_a_column_of_one_side_is_unknown_on_the_other():
    found = batas.impact(run("used", "kWh"), run("used", "kWh", column="z"))
    assert totals(found, "became_unknown", "z.became_known") == [("=A", 2, 2), ("B", 2, 2)]


def test_large_totals_are_exact_or_refused():
    def difference(size):
        formula = f"used * {size} PHP/kWh"
        return totals(
            batas.impact(run(formula, "PHP"), run(f"{formula} * 2 + 0.01 PHP", "PHP")), "difference"
        )[0][1]

    assert difference(10**30) == Decimal(f"{40 * 10**30}.02")
    with pytest.raises(batas.DataError, match="38 digits"):
        difference(10**33)


def test_unlike_columns_are_refused():
    with pytest.raises(batas.DataError, match="`x` cannot be compared"):
        batas.impact(run("used", "kWh"), run("used * 1 PHP/kWh", "PHP"))


def test_a_count_is_totalled_unless_it_repeats_along_a_key():
    def counted(least):
        outputs = {"out[month, site]": {"columns": {"own": "own", "repeated": "repeated"}}}
        formulas = {
            "own[month, site]": (f"count(used > {least} kWh over zone)", ""),
            "repeated[month]": (f"count(used > {least} kWh over zone, site)", ""),
        }
        table = {"data[month, site, zone]": TABLE["data[month, site]"]}
        book = book_of(regulation=regulation(table, outputs), order=HEAD + rules(formulas))
        return book.run("toy.run", {"data": [row | {"zone": "N"} for row in DATA]})

    found = batas.impact(counted(0), counted(50))
    assert totals(found, "own.baseline", "own.difference") == [("=A", 2, -2), ("B", 2, -1)]
    assert "repeated.difference" not in found.totals["out"].columns


def test_a_comparison_replaces_another_but_not_a_run(tmp_path):
    result = run("used", "kWh")
    found = batas.impact(result, result)
    for _ in range(2):
        found.write(tmp_path / "comparison")
    result.write(tmp_path / "run")
    with pytest.raises(batas.DataError, match="results of a run"):
        found.write(tmp_path / "run")
    assert (tmp_path / "run/out.csv").exists()

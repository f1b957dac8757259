"""The ancillary services rate on seeded random data, against the resolution's formulas in plain fractions."""

import random
import shutil
from decimal import Decimal
from fractions import Fraction
from math import floor

import pytest

import batas
from support import ROOT

BOOK = batas.load()
MONTHS = ["2026-10", "2026-11", "2026-12", "2027-01"]
CLASSES = {"Residential": ("kwh", "0.5125"), "Commercial": ("both", "0.3"), "Industrial": ("kw", "0.1875")}


def rounded(value, places):
    return Fraction(floor(abs(value) * 10**places + Fraction(1, 2)), 10**places) * (-1 if value < 0 else 1)


def number(rng, low, high, places):
    return Decimal(rng.randint(int(low * 10**places), int(high * 10**places))).scaleb(-places)


def exact(row):
    return {name: Fraction(value) if isinstance(value, Decimal) else value for name, value in row.items()}


def run_shuffled(rng, calculation, tables, **options):
    return BOOK.run(
        calculation, {name: rng.sample(rows, len(rows)) for name, rows in tables.items()}, **options
    )


def picked(frame, keys, columns):
    return {
        tuple(row[key] for key in keys): tuple(Fraction(row[column]) for column in columns)
        for row in frame.to_dicts()
    }


@pytest.mark.parametrize("seed", range(3))
def test_rates_follow_formulas_3a_to_3c(seed):
    rng = random.Random(seed)
    costs = {month: number(rng, 10**6, 3 * 10**9, 2) for month in MONTHS[:-1]}
    classes = [
        {
            "month": month,
            "class": name,
            "basis": basis,
            "cp": Decimal(cp),
            "input_kwh": number(rng, 1, 2 * 10**9, 1),
            "sales_kwh": number(rng, 0, 10**9, 1),
            "demand_kw": number(rng, 1, 4 * 10**6, 2),
            "u": number(rng, 0, 0.2, 4),
            "tkr": number(rng, 0, 1, 4),
        }
        for month in costs
        for name, (basis, cp) in CLASSES.items()
    ]
    adjusted = rng.sample([(month, name) for month in MONTHS[1:] for name in CLASSES], 5)
    oasca = {key: number(rng, -1, 1, 4) for key in adjusted}
    expected = {}
    for row in map(exact, classes):
        key = (MONTHS[MONTHS.index(row["month"]) + 1], row["class"])
        asc, demand = Fraction(costs[row["month"]]) * row["cp"], row["demand_kw"] * (1 + row["u"])
        extra = Fraction(oasca.get(key, 0))
        formula_3c = (asc - row["sales_kwh"] * row["tkr"]) / demand
        rates = {
            "kwh": (asc / row["input_kwh"] + extra, 0, asc / row["input_kwh"], 0),
            "kw": (0, asc / demand + extra, 0, asc / demand),
            "both": (row["tkr"], formula_3c + extra, row["tkr"], formula_3c),
        }[row["basis"]]
        expected[key] = tuple(rounded(rate, 4) for rate in rates)
    tables = {
        "costs": [{"month": month, "as_total": cost} for month, cost in costs.items()],
        "classes": classes,
        "adjustments": [
            {"month": month, "class": name, "oasca": oasca[month, name]} for month, name in oasca
        ],
    }
    result = run_shuffled(rng, "ascr.rates", tables)
    columns = ["per_kwh", "per_kw", "per_kwh_before_oasca", "per_kw_before_oasca"]
    assert picked(result["rates"], ["month", "class"], columns) == expected
    # Every class is given a tkr, even the one billed per kW alone.
    codes = {"provisional-date", "unused-tkr"}
    if any(per_kw_before_oasca < 0 for *_, per_kw_before_oasca in expected.values()):
        codes.add("negative-rate")
    # Nor are such figures plausible.
    assert {each.code for each in result.warnings if not each.code.startswith("implausible-")} == codes


@pytest.mark.parametrize("reading", ["allowable", "as_printed"])
@pytest.mark.parametrize("seed", range(2))
def test_the_true_up_follows_formulas_9_and_10(seed, reading):
    rng = random.Random(seed)
    costs = [
        {
            "month": month,
            "as_total": number(rng, 10**9, 3 * 10**9, 2),
            "input_kwh": number(rng, 4 * 10**9, 5 * 10**9, 1),
            "sales_kwh": number(rng, 3 * 10**9, 4 * 10**9, 1),
        }
        for month in MONTHS
    ]
    billed = [
        {
            "month": month,
            "class": name,
            "per_kwh": number(rng, 0, basis != "kw", 4),
            "per_kw": number(rng, 0, 200 * (basis != "kwh"), 4),
            "sales_kwh": number(rng, 0, 2 * 10**9, 1),
            "demand_kw": number(rng, 0, 4 * 10**6, 2),
        }
        for month in MONTHS
        for name, (basis, _) in CLASSES.items()
    ]
    classes = [
        {
            "class": name,
            "basis": basis,
            "cp": Decimal(cp),
            "balance": number(rng, -(10**7), 10**7, 2),
            "recovery_kwh": number(rng, 1, 10**10, 1),
            "recovery_kw": number(rng, 1, 10**7, 2),
        }
        for name, (basis, cp) in CLASSES.items()
    ]
    expected = {}
    for row in map(exact, classes):
        formula_9 = row["basis"] == "kwh"
        cost = row["cp"] * sum(
            month["as_total"]
            * (1 if formula_9 and reading == "as_printed" else month["sales_kwh"] / month["input_kwh"])
            for month in map(exact, costs)
        )
        revenue = sum(
            bill["per_kwh"] * bill["sales_kwh"] + bill["per_kw"] * bill["demand_kw"]
            for bill in map(exact, billed)
            if bill["class"] == row["class"]
        )
        rate = (cost - revenue + row["balance"]) / row["recovery_kwh" if formula_9 else "recovery_kw"]
        expected[(row["class"],)] = (rounded(cost, 2), rounded(revenue, 2), rounded(rate, 4))
    tables = {"costs": costs, "billed": billed, "classes": classes}
    result = run_shuffled(rng, "ascr.recovery", tables, readings={"formula_9_cost": reading})
    assert picked(result["recovery"], ["class"], ["allowable", "revenue", "rate"]) == expected
    assert result["adjustments"]["month"].unique().sort().to_list() == [
        "2027-02",
        "2027-03",
        "2027-04",
        "2027-05",
    ]


@pytest.mark.parametrize("seed", range(3))
def test_a_grid_bill_is_the_sum_of_its_rounded_lines(seed):
    rng = random.Random(seed)
    bills = [{"month": "2026-07", "customer": customer} for customer in "AB"]
    charges = [
        bill
        | {
            "source": source,
            "reserve": reserve,
            "rate": number(rng, 0, 200, 4),
            "determinant": number(rng, 0, 10**6, 2),
            "renewable_share": number(rng, 2, 100, 2),
        }
        for bill in bills
        for source in ("ASPA", "AS-RM")
        for reserve in ("Regulating", "Contingency", "Dispatchable")
    ]
    lines = {("A",): [], ("B",): []}
    for row in map(exact, charges):
        amount = rounded(row["rate"] * row["determinant"], 2)
        zero_rated = rounded(amount * row["renewable_share"] / 100, 2)
        vat = rounded((amount - zero_rated) * Fraction(12, 100), 2)
        lines[(row["customer"],)].append((amount, zero_rated, amount - zero_rated, vat, amount + vat))
    tables = {"charges": charges, "bills": [bill | {"due_date": "2026-08-25"} for bill in bills]}
    totals = run_shuffled(rng, "ascr.grid_bill", tables)["totals"]
    assert picked(totals, ["customer"], ["amount", "zero_rated", "vatable", "vat", "total"]) == {
        key: tuple(map(sum, zip(*figures, strict=True))) for key, figures in lines.items()
    }


def test_each_output_file_feeds_the_next_calculation_as_it_is(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path, dirs_exist_ok=True)
    (tmp_path / "ascr-recovery" / "rates.csv").unlink()
    BOOK.run("ascr.rates", data=tmp_path / "ascr-rates").write(tmp_path / "first")
    past = {"rates": tmp_path / "first" / "rates.csv"}
    BOOK.run("ascr.recovery", past, data=tmp_path / "ascr-recovery").write(tmp_path / "true-up")
    BOOK.run("ascr.reconciliation", data=tmp_path / "ascr-grid-bill").write(tmp_path / "bill")
    residential = {"class": "Residential", "basis": "kwh", "cp": 1, "input_kwh": 100_000}

    # Revenue is 21,244,000 x 0.6000 + 21,756,000 x 0.6449, although July was billed at 0.5850. The true-up is
    # (53,700,000 x 0.94 x 0.55 - 26,776,844.40 - 120,000) / 43,000,000 = 0.0201.
    assert "Residential,27762900.00,26776844.40," in (tmp_path / "true-up" / "recovery.csv").read_text(
        "utf-8"
    )
    others = [residential | {"class": name, "cp": 0} for name in ("Commercial", "Industrial")]
    inputs = {
        "costs": [{"month": "2026-08", "as_total": 60_000}],
        "classes": [row | {"month": "2026-08"} for row in (residential, *others)],
        "adjustments": tmp_path / "true-up" / "adjustments.csv",
    }
    assert BOOK.run("ascr.rates", inputs)["rates"]["per_kwh"][-1] == Decimal("0.6201")

    inputs = {"costs": tmp_path / "bill" / "costs.csv", "classes": [residential | {"month": "2026-07"}]}
    assert BOOK.run("ascr.rates", inputs)["rates"]["per_kwh"].to_list() == [Decimal("0.8759")]

    inputs = {"rates": tmp_path / "first" / "rates.csv", "usage": tmp_path / "ascr-line-item" / "usage.csv"}
    assert picked(BOOK.run("ascr.line_item", inputs)["line_items"], ["consumer"], ["charge"])[
        ("House 12",)
    ] == (117,)

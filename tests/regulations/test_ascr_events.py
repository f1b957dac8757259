"""A made-up half year in which classes come and go and the law is amended; and inputs in the wrong unit."""

import csv
import random
from decimal import Decimal
from fractions import Fraction
from math import floor

import openpyxl
import pytest

import batas
from support import ROOT, write_files

BOOK = batas.load()
MONTHS = [f"2026-{number:02}" for number in range(3, 13)]
# The months whose costs are billed, each in the next; and so the recovery period.
DATA, PERIOD = MONTHS[:6], MONTHS[1:7]
# Basis, and the first and last month billed.
CLASSES = {
    "Homes": ("kwh", "2026-01", "2026-12"),
    "Shops": ("both", "2026-01", "2026-12"),
    "Mines": ("kw", "2026-01", "2026-06"),
    "Chargers": ("kw", "2026-08", "2026-12"),
}
AMENDMENT = """
    format: 1
    instrument: Made-up Resolution
    adopted: 2026-06-10
    effective: 2026-07-01
    rules:
      class_demand[month, class]: {cite: Section 1, means: Demand as billed., formula: classes.demand_kw}
      class_input[month, class]: {cite: Section 2, means: Less a hundredth., formula: former * 99%}
"""


def rounded(value, places):
    return Fraction(floor(abs(value) * 10**places + Fraction(1, 2)), 10**places) * (-1 if value < 0 else 1)


def faults(result):
    return {each.code for each in result.warnings if not each.is_caveat} - {"provisional-date", "inferred"}


def alive(month):
    return [name for name, (_, first, last) in CLASSES.items() if first <= month <= last]


@pytest.mark.slow
def test_a_half_year_from_rates_to_true_up(tmp_path):
    rng, book = random.Random(0), batas.load(write_files(tmp_path, {"ascr/later.yaml": AMENDMENT}))
    cost = {month: rng.randint(22_000_000, 29_000_000) for month in MONTHS}
    classes, expected, tkr, u = [], {}, Fraction("0.11"), Fraction("0.0725")
    for month, billed in zip(DATA, PERIOD, strict=True):
        shares = dict.fromkeys(alive(billed), 15) | {"Shops": 30}
        shares["Homes"] += 100 - sum(shares.values())
        for name, share in shares.items():
            basis, energy, demand = CLASSES[name][0], rng.randint(9, 12) * 10**6, rng.randint(28_000, 33_000)
            figures = {"input_kwh": 2 * energy, "sales_kwh": energy, "demand_kw": demand, "u": "0.0725"}
            figures["tkr"] = "0.11" if basis == "both" else None
            classes.append({"month": month, "class": name, "basis": basis, "cp": f"{share}%", **figures})
            asc, is_amended = Fraction(cost[month] * share, 100), billed >= "2026-07"
            d, kwh = (demand, 2 * energy * Fraction("0.99")) if is_amended else (demand * (1 + u), 2 * energy)
            rates = {"kwh": (asc / kwh, 0), "kw": (0, asc / d), "both": (tkr, (asc - energy * tkr) / d)}
            expected[billed, name] = (*(rounded(rate, 4) for rate in rates[basis]), billed <= "2026-05")
    costs = [{"month": month, "as_total": cost[month]} for month in DATA]
    result = book.run("ascr.rates", {"costs": costs, "classes": classes})
    written = result["rates"].select("month", "class", "per_kwh", "per_kw", "in_transition").rows()
    assert {row[:2]: row[2:] for row in written} == expected
    assert faults(result) == set()

    sold = {key: (rng.randint(9, 20) * 10**6, rng.randint(28_000, 33_000)) for key in expected}
    energy = {month: (rng.randint(44, 46) * 10**6, rng.randint(40, 43) * 10**6) for month in PERIOD}
    cp, over = {"Homes": 58, "Shops": 30, "Mines": 7, "Chargers": 5}, {"kwh": 90_000_000, "kw": 180_000}
    inputs = {
        "rates": result["rates"],
        "costs": [
            {"month": month, "as_total": cost[month], "input_kwh": bought, "sales_kwh": sales}
            for month, (bought, sales) in energy.items()
        ],
        "billed": [
            {"month": month, "class": name, "sales_kwh": sales, "demand_kw": demand}
            for (month, name), (sales, demand) in sold.items()
        ],
        "classes": [
            {
                "class": name,
                "basis": basis,
                "cp": f"{cp[name]}%",
                "balance": -5000,
                "from": first,
                "until": last,
            }
            | {f"recovery_{unit}": None if name == "Mines" else each for unit, each in over.items()}
            for name, (basis, first, last) in CLASSES.items()
        ],
    }
    allowed = sum(Fraction(cost[month] * sales, bought) for month, (bought, sales) in energy.items())
    true_ups = {}
    for name, (basis, *_) in CLASSES.items():
        own = [key for key in sold if key[1] == name]
        revenue = sum(expected[key][0] * sold[key][0] + expected[key][1] * sold[key][1] for key in own)
        owed = allowed * cp[name] / 100 - revenue - 5000
        rate = None if name == "Mines" else rounded(owed / over["kwh" if basis == "kwh" else "kw"], 4)
        true_ups[name] = (rounded(owed, 2), rate)
    result = book.run("ascr.recovery", inputs)
    assert {
        row[0]: row[1:] for row in result["recovery"].select("class", "to_collect", "rate").rows()
    } == true_ups
    assert sorted(result["adjustments"]["class"]) == sorted(["Homes", "Shops", "Chargers"] * 6)
    assert faults(result) == {"ended-class"}


def test_an_amendment_inside_a_month_is_reported_for_the_month_billed(tmp_path):
    book = batas.load(write_files(tmp_path, {"ascr/later.yaml": AMENDMENT.replace("07-01", "08-15")}))
    result = book.run("ascr.rates", data=ROOT / "examples" / "ascr-rates")
    (message,) = (each.message for each in result.warnings if each.code == "law-changed-inside")
    assert "on 2026-08-15, inside month 2026-08" in message


@pytest.mark.slow
def test_the_invoice_labels_vat_with_each_months_own_rate(tmp_path):
    amendment = """
        format: 1
        instrument: Made-up Act
        adopted: 2026-07-10
        effective: 2026-08-01
        parameters:
          vat_rate: {value: 7.5%, cite: Section 1}
    """
    book = batas.load(write_files(tmp_path / "rules", {"ascr/vat.yaml": amendment}))
    bills = [{"month": month, "customer": "A", "due_date": "2026-09-25"} for month in ("2026-07", "2026-08")]
    line = {"source": "ASPA", "reserve": "Regulating", "rate": 2, "determinant": 100, "renewable_share": 0}
    book.run("ascr.grid_bill", {"bills": bills, "charges": [bill | line for bill in bills]}).write(
        tmp_path / "out", "xlsx"
    )
    rows = openpyxl.load_workbook(tmp_path / "out" / "power_bill.xlsx")["Invoice"].iter_rows(values_only=True)
    assert [(row[0], row[3]) for row in rows if str(row[0]).endswith("%")] == [
        ("VAT-12%", 24),
        ("VAT-7.5%", 15),
    ]


SAMPLES = {
    "rates": ("rates", "costs classes adjustments"),
    "recovery": ("recovery", "costs billed classes rates"),
    "line_item": ("line-item", "rates usage"),
    "grid_bill": ("grid-bill", "charges bills"),
    "reconciliation": ("grid-bill", "charges printed"),
}
# A calculation, a table, a column and a row of its sample, and the directions in which a slip can be told.
SLIPS = """
    rates costs as_total 0 up down
    rates classes input_kwh 0 up down
    rates classes sales_kwh 1 up down
    rates classes demand_kw 1 up down
    rates classes demand_kw 2 up down
    rates classes u 2 up down
    rates classes tkr 1 up down
    rates adjustments oasca 0 up
    rates adjustments oasca 1 up
    recovery costs as_total 0 up down
    recovery costs input_kwh 0 up down
    recovery costs sales_kwh 0 up down
    recovery billed sales_kwh 0 up down
    recovery billed sales_kwh 1 up down
    recovery billed demand_kw 1 up down
    recovery billed demand_kw 2 up down
    recovery rates per_kwh_before_oasca 1 up down
    recovery rates per_kw_before_oasca 1 up down
    recovery classes balance 0 up
    recovery classes recovery_kwh 0 up down
    recovery classes recovery_kw 1 up down
    line_item rates per_kwh 0 up down
    line_item rates per_kw 2 up down
    line_item usage kwh 1 up down
    line_item usage demand_kw 1 up down
    grid_bill charges rate 0 up
    grid_bill charges determinant 0 up down
    reconciliation printed amount 0 up down
"""


def sample(calculation):
    folder, tables = SAMPLES[calculation]
    paths = {name: ROOT / "examples" / f"ascr-{folder}" / f"{name}.csv" for name in tables.split()}
    return {name: list(csv.DictReader(path.read_text("utf-8").splitlines())) for name, path in paths.items()}


@pytest.mark.parametrize("calculation", SAMPLES)
def test_a_sample_gives_no_warning_but_of_what_it_shows(calculation):
    shown = {"bill-differs"} if calculation == "reconciliation" else set()
    assert faults(BOOK.run(f"ascr.{calculation}", sample(calculation))) == shown


@pytest.mark.slow
@pytest.mark.parametrize("slip", [line.strip() for line in SLIPS.strip().splitlines()])
def test_one_cell_that_is_out_by_a_thousand_is_questioned(slip):
    calculation, table, column, row, *directions = slip.split()
    for direction in directions:
        cells = (inputs := sample(calculation))[table][int(row)]
        cells[column] = f"{Decimal(cells[column]).scaleb(3 if direction == 'up' else -3):f}"
        assert faults(BOOK.run(f"ascr.{calculation}", inputs)) - {"bill-differs"}, direction

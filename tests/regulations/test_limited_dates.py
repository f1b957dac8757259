"""Shipped calculations limited to one billing month, on made-up data in which things change at its edge.

Each kept row is that of the whole run, and a fault in the other month changes nothing.
"""

import random
from datetime import date, datetime, timedelta

import pytest

import batas

BOOK = batas.load()
DAYS = [date(2026, 6, 24) + timedelta(n) for n in range(4)]
MONTHS = {"2026-06": (date(2026, 5, 26), DAYS[1]), "2026-07": (DAYS[2], date(2026, 7, 25))}
SEEDS = range(2)


def ends(days, minutes):
    starts = (datetime(day.year, day.month, day.day) for day in days)
    return [start + timedelta(minutes=n) for start in starts for n in range(minutes, 1441, minutes)]


def day_of(end):
    return (end - timedelta(minutes=1)).date()


def stretches(rng, has_ends):
    """One or two, as their days and their `from` and `until`."""
    first, last = sorted(rng.choices(range(4), k=2)) if has_ends else (0, 3)
    cut = rng.randint(first, last)
    for low, high in [(first, cut), (cut + 1, last)][: 1 + (cut < last)]:
        span = {"from": DAYS[low] if low else None, "until": DAYS[high] if high < 3 else None}
        yield DAYS[low : high + 1], span


def pumped_storage(rng):
    """Facilities start and end, and tariffs and units change."""
    tables = {"facilities": [], "capacity": [], "nodes": []}
    for name in ("Ridge", "Cove", "Falls"):
        for days, span in stretches(rng, name != "Ridge"):
            award = {"tariff": rng.randint(2, 5), "pmax_kw": rng.choice([120_000, 150_000])}
            tables["facilities"].append({"facility": name, **span, **award})
            for end in ends(days, 60):
                key, price = {"interval": end, "facility": name}, rng.randint(2000, 9000)
                schedule = {"energy_kw": 60_000, "reserve_kw": 30_000, "reserve_amount": rng.randint(1, 9999)}
                tables["capacity"].append(key | schedule | {"nominated_kw": 120_000, "unavailable_kw": 0})
                flows = {"gesq": 60 * (end.hour > 4), "gecsq": 70 * (end.hour <= 4)}
                tables["nodes"].append(key | flows | {"node": f"{name} 1", "fedp": price, "fecp": price})
    tables["buyers"] = [
        {"billing_month": month, "buyer": buyer, "gesq": rng.randint(1000, 9000), "grsq": rng.randint(1, 900)}
        for month in MONTHS
        for buyer in ("City", "Coop", f"Mill of {month}")
    ]
    return tables


def customers(rng):
    """They come, leave, switch and move. One has two meters, of which one injects at noon."""
    tables = {"meters": [], "readings": []}
    for customer, meters in (("Mall", ["M1", "M2"]), ("Mill", ["M3"]), ("Inn", ["M4"])):
        for days, span in stretches(rng, customer != "Mall"):
            state = {"supplier": rng.choice(["Sun", "Wind", "Sea", "Sky"]), "offtake": rng.choice("NS")}
            state |= {"customer": customer, "direct_member": rng.random() < 0.2, "minutes": 60}
            for meter in meters:
                tables["meters"].append({"meter": meter, **span, **state})
                for end in ends(days, 60):
                    kwh = rng.randint(600, 1200) * (-1 if (meter, end.hour) == ("M2", 12) else 1)
                    tables["readings"].append({"interval": end, "meter": meter, "kwh": kwh})
    tables["offtakes"] = [
        {"interval": end, "offtake": point, "utility": f"DU {point}", "kwh": rng.randint(900, 1100)}
        for point in "NS"
        for end in ends(DAYS, 5)
    ]
    return tables


def dispatch(rng):
    """Prices that set off the cap, and a plant that runs on some days only."""
    days = [DAYS[0] - timedelta(n) for n in (3, 2, 1)] + DAYS
    plants = [("Coal", "LUZON", days), ("Geo", "VISAYAS", days), ("Hydro", "MINDANAO", days)]
    plants.append(("Peaker", "LUZON", next(stretches(rng, True))[0]))
    rows = [
        {"interval": end, "resource": name, "region": region, "price": rng.randint(2000, 23000), "mw": 100}
        for name, region, own in plants
        for end in ends(own, 60)
    ]
    return {"dispatch": rows}


# The data, and a column of the table in which to make faults.
CALCULATIONS = {
    "psh.settlement": (pumped_storage, "nodes", "gesq"),
    "retail.quantities": (customers, "readings", "kwh"),
    "retail.settlement": (customers, "offtakes", "kwh"),
    "spc.prices": (dispatch, "dispatch", "price"),
}


def run(name, tables, month=None):
    dates = dict(zip(("first_day", "last_day"), MONTHS[month], strict=True)) if month else {}
    result = BOOK.run(name, tables, include_drafts=True, **dates)
    return {output: result[output].sort(result[output].columns).to_dicts() for output in result}


def month_of(row):
    if "billing_month" in row:
        return row["billing_month"]
    time = next(cell for cell in row.values() if isinstance(cell, date))
    return "2026-06" if (day_of(time) if isinstance(time, datetime) else time) <= DAYS[1] else "2026-07"


def within(outputs, month):
    return {name: [row for row in rows if month_of(row) == month] for name, rows in outputs.items()}


def faults(rng, tables, table, column, month):
    rows = tables[table]
    at = rng.choice(
        [at for at, row in enumerate(rows) if month_of(row) == month and row["interval"].hour == 15]
    )
    for instead in ([], [{column: "#N/A"}], [{column: None}], [{}, {column: rows[at][column] + 1}]):
        yield tables | {table: [*rows[:at], *(rows[at] | each for each in instead), *rows[at + 1 :]]}
    if "buyers" in tables:
        yield tables | {"buyers": [row for row in tables["buyers"] if month_of(row) != month]}
        excess = (
            row | {"energy_kw": 999_999} if month_of(row) == month else row for row in tables["capacity"]
        )
        yield tables | {"capacity": list(excess)}


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", CALCULATIONS)
def test_a_month_has_the_rows_of_the_whole_run_whatever_is_wrong_in_another(name, seed):
    (made_up, table, column), rng = CALCULATIONS[name], random.Random(seed)
    whole = run(name, tables := made_up(rng))
    for month in MONTHS:
        assert run(name, tables, month) == within(whole, month)
    # The cap looks back, and an episode goes on to its end.
    if name == "spc.prices":
        return
    month, other = rng.sample(list(MONTHS), 2)
    for faulty in rng.sample(list(faults(rng, tables, table, column, other)), 3):
        assert run(name, faulty, month) == within(whole, month)


@pytest.mark.slow
@pytest.mark.parametrize("short", ["offtakes", "readings"])
def test_a_table_with_its_own_intervals_may_end_early(short):
    tables = customers(random.Random(5))
    whole = run("retail.quantities", tables)
    tables[short] = [row for row in tables[short] if day_of(row["interval"]) < DAYS[3]]
    # A supplier that comes only on the last day may have rows of 0 in one run alone.
    found, expected = (
        [row for row in outputs["gesq"] if row["mwh"] != 0]
        for outputs in (run("retail.quantities", tables, "2026-06"), within(whole, "2026-06"))
    )
    assert found == expected

"""Pumped-storage settlement on seeded random data, against the circular's formulas in plain fractions."""

import random
from collections import defaultdict
from datetime import datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from math import floor

import pytest

import batas

BOOK = batas.load()
JULY_ENDS = datetime(2026, 7, 26)


def centavos(pesos):
    return floor(abs(pesos) * 100 + Fraction(1, 2)) * (-1 if pesos < 0 else 1)


def shares(pool, weights):
    exact = {
        name: abs(pool) * Fraction(weight) / Fraction(sum(weights.values()))
        for name, weight in weights.items()
    }
    whole = {name: floor(share) for name, share in exact.items()}
    queue = sorted(exact, key=lambda name: (whole[name] - exact[name], name))
    for name in queue[: abs(pool) - sum(whole.values())]:
        whole[name] += 1
    return {name: -share if pool < 0 else share for name, share in whole.items()}


def number(rng, low, high, places):
    return Decimal(rng.randint(low * 10**places, high * 10**places)).scaleb(-places)


def made_up_buyers(rng):
    # Few distinct quantities, so that remainders tie.
    quantities = [number(rng, 1, 900_000, 3) for _ in range(2)]
    return [
        {
            "billing_month": month,
            "buyer": buyer,
            "gesq": rng.choice([*quantities, Decimal(0)]) if place else quantities[0],
            "grsq": rng.choice([*quantities, Decimal(0)]) if place else quantities[1],
        }
        for month in ("2026-07", "2026-08")
        for place, buyer in enumerate(rng.sample("ABCDEFGHIJKL", rng.randint(1, 12)))
    ]


def made_up_market(rng, minutes, steps=20):
    tables = {"facilities": [], "capacity": [], "nodes": [], "buyers": made_up_buyers(rng)}
    # One tariff is high and one low, so that both shortfalls and flowbacks occur.
    for facility, tariff in (("North", number(rng, 4, 9, 4)), ("South", number(rng, 0, 1, 4))):
        pmax = rng.randint(100_000, 600_000)
        tables["facilities"].append({"facility": facility, "tariff": tariff, "pmax_kw": pmax})
        for step in range(-steps, steps):
            key = {"interval": JULY_ENDS + timedelta(minutes=step * minutes), "facility": facility}
            nominated = rng.choice([0, pmax + 5, -pmax, rng.randint(-pmax, pmax), rng.randint(1, pmax)])
            unavailable = rng.choice([0, 0, 0, pmax // 4, pmax])
            available = min(abs(nominated), pmax - unavailable)
            energy = rng.randint(0, available)
            tables["capacity"].append(
                key
                | {
                    "nominated_kw": nominated,
                    "unavailable_kw": unavailable,
                    "energy_kw": energy,
                    "reserve_kw": rng.choice([available - energy, rng.randint(0, available - energy)]),
                    "reserve_amount": number(rng, 0, 900 * minutes, 2),
                }
            )
            tables["nodes"] += (
                key
                | {
                    "node": f"{facility} {unit}",
                    "fedp": number(rng, -1000, 12_000, 4),
                    "gesq": number(rng, 0, minutes, 3),
                    "fecp": number(rng, -1000, 5000, 4),
                    "gecsq": number(rng, 0, minutes, 3),
                }
                for unit in (1, 2)
            )
    return tables


def expected_totals(tables, minutes, netting):
    awards = {row["facility"]: row for row in tables["facilities"]}
    traded, months = defaultdict(Fraction), defaultdict(list)
    for row in tables["nodes"]:
        traded[row["interval"], row["facility"]] += Fraction(
            row["fedp"] * row["gesq"] - row["fecp"] * row["gecsq"]
        )
    for row in tables["capacity"]:
        award = awards[row["facility"]]
        tac = min(abs(row["nominated_kw"]), award["pmax_kw"] - row["unavailable_kw"])
        geaa = tac * Fraction(award["tariff"]) * Fraction(minutes, 60)
        tta = traded[row["interval"], row["facility"]] + Fraction(row["reserve_amount"])
        month = "2026-07" if row["interval"] <= JULY_ENDS else "2026-08"
        months[month, row["facility"]].append((geaa, tta, tac, row))
    totals = {}
    for key, intervals in months.items():
        owed, earned = sum(each[0] for each in intervals), sum(each[1] for each in intervals)
        counted = [
            ((tta - geaa) / tac, row)
            for geaa, tta, tac, row in intervals
            if tac and (netting == "all_intervals" or (tta - geaa) * (earned - owed) > 0)
        ]
        energy = centavos(sum(per_kw * row["energy_kw"] for per_kw, row in counted))
        reserve = centavos(sum(per_kw * row["reserve_kw"] for per_kw, row in counted))
        totals[key] = {
            "gea_amount": centavos(owed),
            "trading_amount": centavos(earned),
            "energy_pool": energy,
            "reserve_pool": reserve,
            "unallocated": centavos(earned) - centavos(owed) - energy - reserve,
        }
    return totals


def assert_shared_exactly(result, buyers, pool, amount, quantity):
    allocations = result["allocations"].to_dicts()
    for total in result["totals"].to_dicts():
        month, facility = total["billing_month"], total["facility"]
        got = {
            row["buyer"]: row[amount] * 100
            for row in allocations
            if (row["billing_month"], row["facility"]) == (month, facility)
        }
        weights = {row["buyer"]: row[quantity] for row in buyers if row["billing_month"] == month}
        assert sum(got.values()) == total[pool] * 100
        assert got == shares(int(total[pool] * 100), weights)


def shuffled(rng, tables):
    return {name: rng.sample(rows, len(rows)) for name, rows in tables.items()}


@pytest.mark.parametrize("netting", ["all_intervals", "matching_intervals"])
@pytest.mark.parametrize("minutes", [5, 15, 60])
def test_shares_add_up_to_each_pool_in_any_row_order(minutes, netting):
    rng = random.Random(f"{minutes} {netting}")
    tables = made_up_market(rng, minutes)
    result, reordered = (
        BOOK.run("psh.settlement", inputs, include_drafts=True, readings={"netting": netting})
        for inputs in (tables, shuffled(rng, tables))
    )
    columns = ("gea_amount", "trading_amount", "energy_pool", "reserve_pool", "unallocated")
    assert {
        (row["billing_month"], row["facility"]): {column: row[column] * 100 for column in columns}
        for row in result["totals"].to_dicts()
    } == expected_totals(tables, minutes, netting)
    assert_shared_exactly(result, tables["buyers"], "energy_pool", "energy_amount", "gesq")
    assert_shared_exactly(result, tables["buyers"], "reserve_pool", "reserve_amount", "grsq")
    for table in ("totals", "allocations", "intervals"):
        assert reordered[table].equals(result[table])


@pytest.mark.parametrize("seed", range(3))
def test_geothermal_and_hydro_share_their_whole_difference(seed):
    rng = random.Random(seed)
    amounts = []
    for month in ("2026-07", "2026-08"):
        # The last three have fewer centavos to share than there may be buyers.
        for place, difference in enumerate(
            [number(rng, -(10**8), 10**8, 2), *map(Decimal, ("-0.01", "0", "0.05"))]
        ):
            owed = number(rng, 0, 10**9, 2)
            key = {"billing_month": month, "facility": f"Plant {place}"}
            amounts.append(key | {"gea_amount": owed, "trading_amount": owed + difference})
    tables = {"amounts": amounts, "buyers": made_up_buyers(rng)}
    result = BOOK.run("psh.geothermal_hydro", shuffled(rng, tables), include_drafts=True)
    assert result["totals"]["energy_pool"].to_list() == [
        row["trading_amount"] - row["gea_amount"] for row in amounts
    ]
    assert_shared_exactly(result, tables["buyers"], "energy_pool", "energy_amount", "gesq")


@pytest.mark.slow
def test_only_a_part_of_a_billing_month_is_called_partial():
    def warnings(hours):
        keys = [{"interval": JULY_ENDS - timedelta(hours=hour), "facility": "Lake"} for hour in hours]
        capacity = {
            "nominated_kw": 1,
            "unavailable_kw": 0,
            "energy_kw": 1,
            "reserve_kw": 0,
            "reserve_amount": 0,
        }
        tables = {
            "facilities": [{"facility": "Lake", "tariff": 1, "pmax_kw": 1}],
            "capacity": [key | capacity for key in keys],
            "nodes": [key | {"node": "U1", "fedp": 0, "gesq": 0, "fecp": 0, "gecsq": 0} for key in keys],
            "buyers": [{"billing_month": "2026-07", "buyer": "A", "gesq": 1, "grsq": 1}],
        }
        return {warning.code for warning in BOOK.run("psh.settlement", tables, include_drafts=True).warnings}

    assert warnings(range(30 * 24)) == {"draft", "provisional-date", "inferred", "resolution"}
    assert "partial-month" in warnings(range(1, 30 * 24))
    assert "partial-month" in warnings(range(30 * 24 - 1))

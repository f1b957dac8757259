"""A made-up month in which a plant starts, another retires, and a third gains a unit and a new tariff."""

import random
from collections import defaultdict
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from math import floor

import pytest

import batas

BOOK = batas.load()
CAVEATS = {"draft", "provisional-date", "inferred"}
# The facility, its first and last day, its tariff, and how many units of 150 MW it has.
AWARDS = [
    ("Ridge", None, date(2026, 9, 9), "3.1407", 2),
    ("Ridge", date(2026, 9, 10), None, "3.2291", 3),
    ("Cove", date(2026, 9, 17), None, "0.4113", 1),
    ("Falls", None, date(2026, 9, 2), "5.0002", 1),
]
BUYERS = {"City": (812_345, 9_100), "Coop": (101_777, 0), "Mill": (55_001, 1_313)}
MONTH_STARTS = datetime(2026, 8, 26)


def made_up(first, count, minutes, awards=AWARDS):
    rng, tables = random.Random(minutes), defaultdict(list)
    for facility, since, until, tariff, units in awards:
        award = {"from": since, "until": until, "tariff": Decimal(tariff), "pmax_kw": units * 150_000}
        tables["facilities"].append({"facility": facility} | award)
        for start in (first + timedelta(minutes=minutes * step) for step in range(count)):
            if not (since or date.min) <= start.date() <= (until or date.max):
                continue
            key = {"interval": start + timedelta(minutes=minutes), "facility": facility}
            running = units - (rng.random() < 0.05)
            way = -1 if 10 <= start.hour < 15 else 1 if 17 <= start.hour < 21 else 0
            mw = [rng.randrange(120, 151, 3) * way * (unit < running) for unit in range(units)]
            energy = abs(sum(mw)) * 1000
            reserve = rng.randint(0, running * 150_000 - energy) // 3
            tables["capacity"].append(
                key
                | {
                    "nominated_kw": (way or 1) * (units * 150_000 + 500),
                    "unavailable_kw": (units - running) * 150_000,
                    "energy_kw": energy,
                    "reserve_kw": reserve,
                    "reserve_amount": Decimal(reserve * minutes * 2) / 100,
                }
            )
            for unit, power in enumerate(mw, 1):
                price = Decimal(rng.randint(-(10**7), 3 * 10**7) + (way + 1) * 5 * 10**7) / 10**4
                mwh = Decimal(power * minutes) / 60
                figures = {"fedp": price, "gesq": max(mwh, 0), "fecp": price + 11, "gecsq": max(-mwh, 0)}
                tables["nodes"].append(key | {"node": f"{facility} {unit}"} | figures)
    tables["assignments"] = [{"node": "Ridge 3", "facility": "Ridge", "from": date(2026, 9, 10)}]
    tables["buyers"] = [
        {"billing_month": "2026-09", "buyer": name, "gesq": gesq, "grsq": grsq}
        for name, (gesq, grsq) in BUYERS.items()
    ]
    return dict(tables)


def pesos(amount):
    return Fraction(floor(abs(amount) * 100 + Fraction(1, 2)), 100) * (-1 if amount < 0 else 1)


def by_the_text(tables, minutes):
    """Each hour's amounts, for each facility."""
    sold, bought, intervals = defaultdict(Fraction), defaultdict(Fraction), defaultdict(list)
    for row in tables["nodes"]:
        sold[row["interval"], row["facility"]] += Fraction(row["fedp"]) * Fraction(row["gesq"])
        bought[row["interval"], row["facility"]] += Fraction(row["fecp"]) * Fraction(row["gecsq"])
    for row in tables["capacity"]:
        key, start = (row["interval"], row["facility"]), row["interval"] - timedelta(minutes=minutes)
        ((tariff, units),) = (
            (Fraction(tariff), units)
            for facility, since, until, tariff, units in AWARDS
            if facility == key[1] and (since or date.min) <= start.date() <= (until or date.max)
        )
        tac = min(abs(row["nominated_kw"]), units * 150_000 - row["unavailable_kw"])
        geaa = tac * tariff * Fraction(minutes, 60)
        tta = sold[key] - bought[key] + Fraction(row["reserve_amount"])
        intervals[key[1]].append((start.replace(minute=0) + timedelta(hours=1), geaa, tta, tac, row))
    hours = defaultdict(lambda: defaultdict(Fraction))
    for facility, rows in intervals.items():
        month = sum(tta - geaa for _, geaa, tta, _, _ in rows)
        for hour, geaa, tta, tac, row in rows:
            per_kw = (tta - geaa) / tac if tac and (tta - geaa) * month > 0 else 0
            amounts = hours[hour, facility]
            amounts["gea_amount"] += geaa
            amounts["trading_amount"] += tta
            amounts["energy_pool"] += per_kw * row["energy_kw"]
            amounts["reserve_pool"] += per_kw * row["reserve_kw"]
            amounts["pumping_cost"] += bought[row["interval"], facility]
    return hours


def codes(result):
    return {warning.code for warning in result.warnings} - CAVEATS


def settle(tables, book=BOOK, **options):
    return book.run("psh.settlement", tables, include_drafts=True, **options)


@pytest.mark.slow
def test_a_month_with_events_is_as_the_text_has_it():
    tables = made_up(MONTH_STARTS, 31 * 96, 15)
    hours, result = by_the_text(tables, 15), settle(tables, interval_length="15 min")
    columns = list(next(iter(hours.values())))
    assert {
        (row["settlement_interval"], row["facility"]): [row[column] for column in columns]
        for row in result["settlement_intervals"].to_dicts()
    } == {key: [pesos(amounts[column]) for column in columns] for key, amounts in hours.items()}
    assert {row["facility"]: [row[column] for column in columns] for row in result["totals"].to_dicts()} == {
        name: [pesos(sum(hours[key][column] for key in hours if key[1] == name)) for column in columns]
        for name in ("Ridge", "Cove", "Falls")
    }
    gesq, grsq = map(sum, zip(*BUYERS.values(), strict=True))
    assert {
        (row["settlement_interval"], row["facility"], row["buyer"]): (
            row["energy_amount"],
            row["reserve_amount"],
        )
        for row in result["settlement_allocations"].to_dicts()
    } == {
        (*key, buyer): (
            pesos(each["energy_pool"] * energy / gesq),
            pesos(each["reserve_pool"] * reserve / grsq),
        )
        for key, each in hours.items()
        for buyer, (energy, reserve) in BUYERS.items()
    }
    assert set(result["totals"]["outcome"]) == {"shortfall", "flowback"}
    assert codes(result) == {"pools-exceed-difference"}


DAY = made_up(datetime(2026, 9, 20), 24, 60, AWARDS[1:2])


def scaled(factor, *columns):
    return {
        name: [
            row | {key: row[key] * Decimal(factor) for key in row if f"{name}.{key}" in columns}
            for row in rows
        ]
        for name, rows in DAY.items()
    }


CAPACITIES = [f"capacity.{name}_kw" for name in ("nominated", "unavailable", "energy", "reserve")]
SLIPS = [
    ("implausible-tariff", "1000", ["facilities.tariff"]),
    ("implausible-tariff", "0.001", ["facilities.tariff"]),
    ("capacity-far-below-pmax", "1000", ["facilities.pmax_kw"]),
    ("capacity-far-below-pmax", "0.001", CAPACITIES),
    ("capacity-far-below-pmax", "0.001", ["capacity.energy_kw"]),
    ("capacity-far-below-pmax", "0.001", ["capacity.reserve_kw"]),
    ("energy-above-pmax", "0.001", [*CAPACITIES, "facilities.pmax_kw"]),
    ("nomination-above-pmax", "1000", ["capacity.nominated_kw"]),
    ("implausible-reserve-amount", "0.001", ["capacity.reserve_amount"]),
    ("implausible-reserve-amount", "1000", ["capacity.reserve_amount"]),
    ("implausible-price", "0.001", ["nodes.fedp"]),
    ("implausible-price", "1000", ["nodes.fecp"]),
    ("energy-above-pmax", "1000", ["nodes.gecsq"]),
    ("generation-unlike-dispatch", "0.001", ["nodes.gesq"]),
    ("pumping-unlike-dispatch", "0.001", ["nodes.gecsq"]),
    ("negative-generation", "-1", ["nodes.gesq"]),
    ("implausible-purchase", "1000", ["buyers.gesq"]),
]


@pytest.mark.slow
def test_a_column_in_the_wrong_unit_is_questioned():
    assert not codes(settle(DAY)) & {code for code, _, _ in SLIPS}
    found = (codes(settle(scaled(factor, *columns), only=["totals"])) for _, factor, columns in SLIPS)
    assert [slip for slip, warned in zip(SLIPS, found, strict=True) if slip[0] not in warned] == []


@pytest.mark.slow
def test_a_whole_billing_month_without_rows_is_a_gap_between_two_that_have_them():
    days = (datetime(2026, 7, 25), datetime(2026, 8, 26))
    ridge = made_up(days[0], 33 * 24, 60, [("Ridge", None, None, "3", 1)])
    for name in ("capacity", "nodes"):
        ridge[name] = [
            row
            for row in ridge[name]
            if (row["interval"] - timedelta(hours=1)).date() in map(datetime.date, days)
        ]
    del ridge["assignments"]
    with pytest.raises(
        batas.DataError, match="`capacity` has no row for facility Ridge, interval 2026-07-26 01:00"
    ):
        settle(ridge)


def test_energy_outside_a_nodes_assignment_is_refused():
    early = [{"node": "Ridge 3", "facility": "Ridge", "until": date(2026, 9, 1)}]
    with pytest.raises(batas.DataError, match="node-assigned-elsewhere"):
        settle(DAY | {"assignments": early})


@pytest.mark.slow
def test_an_amendment_of_a_facilitys_tariff_or_of_its_nodes_amounts_applies(tmp_path):
    (tmp_path / "psh").mkdir()
    (tmp_path / "psh/ours.yaml").write_text("""
format: 1
instrument: Made-up order
status: draft
adopted: unknown
effective: 2026-01-01
rules:
  awarded_tariff[facility]: {formula: "2 * tariff[award = facility]", cite: S, means: M}
  interval_energy_amount[interval, facility]:
    {formula: sum(fedp * nodes.gesq over node by facility = facility_of), cite: S, means: M}
""")
    (before,), (after,) = (settle(DAY, book)["totals"].to_dicts() for book in (BOOK, batas.load(tmp_path)))
    assert after["gea_amount"] == 2 * before["gea_amount"]
    sold = sum(Fraction(row["fedp"]) * Fraction(row["gesq"]) for row in DAY["nodes"])
    assert after["energy_trading_amount"] == pesos(sold)


def test_an_amendment_of_the_one_tariff_is_refused_where_the_tariff_changes(tmp_path):
    (tmp_path / "psh").mkdir()
    (tmp_path / "psh/ours.yaml").write_text(
        "format: 1\ninstrument: Made-up order\nstatus: draft\nadopted: unknown\neffective: 2026-01-01\n"
        "rules:\n  awarded_tariff[facility]: {formula: former * 2, cite: S, means: M}\n"
    )
    two_days, award = made_up(datetime(2026, 9, 20), 48, 60, AWARDS[1:2]), DAY["facilities"][0]
    awards = [award | {"until": "2026-09-20"}, award | {"from": "2026-09-21", "tariff": 9}]
    with pytest.raises(batas.DataError, match="amendment-reaches-each-day"):
        settle(two_days | {"facilities": awards}, batas.load(tmp_path))


def test_the_operators_nodal_file_is_read_as_it_comes(tmp_path):
    """Made-up figures in the operator's layout. In 5 minutes, 120 MW is 10 MWh."""
    (tmp_path / "nodal.csv").write_text(
        "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,PRICING_FLAG,LMP,SCHED_MW,\n"
        "9/20/2026 11:55:00 PM,LUZON,RIDGE_G1,OK,4000.5,120,\n"
        "9/20/2026 11:55:00 PM,LUZON,TOWN_L1,OK,4100,-80,\n"
        "9/21/2026,LUZON,RIDGE_G1,OK,1500,-120,\nEOF\n"
    )
    row = {"facility": "Ridge", "nominated_kw": 150_000, "energy_kw": 120_000}
    row |= dict.fromkeys(("unavailable_kw", "reserve_kw", "reserve_amount"), 0)
    tables = {
        "facilities": DAY["facilities"],
        "buyers": DAY["buyers"],
        "capacity": [row | {"interval": stamp} for stamp in ("2026-09-20 23:55", "2026-09-21 00:00")],
        "assignments": [{"node": "RIDGE_G1", "facility": "Ridge"}],
        "schedules": tmp_path / "nodal.csv",
    }
    result = BOOK.run("psh.from_schedules", tables, include_drafts=True)
    assert result["totals"].select("trading_amount", "pumping_cost").rows() == [(40_005 - 15_000, 15_000)]
    assert [each.is_caveat for each in result.warnings if each.code == "schedules-not-metered"] == [True]
    tables["capacity"].append(row | {"interval": "2026-09-21 00:05"})
    gappy = BOOK.run("psh.from_schedules", tables, include_drafts=True, allow_gaps=True)
    assert gappy["totals"]["trading_amount"].to_list() == [None]


def test_one_day_priced_per_kwh_is_questioned():
    tables = made_up(datetime(2026, 9, 20), 48, 60, AWARDS[1:2])
    second = datetime(2026, 9, 21)
    tables["nodes"] = [row | {"fedp": 4} if row["interval"] > second else row for row in tables["nodes"]]
    assert "implausible-price" in codes(settle(tables))


def test_a_gap_in_a_node_that_moves_is_named():
    nodes = [row | {"facility": "Other"} if row is DAY["nodes"][0] else row for row in DAY["nodes"]]
    nodes = [row | {"node": "Mover"} if row["node"] == nodes[0]["node"] else row for row in nodes]
    award = DAY["facilities"][0]
    nodes.remove([row for row in nodes if row["node"] == "Mover"][5])
    with pytest.raises(batas.DataError, match=r"no row for Mover.*`assignments`"):
        settle(DAY | {"nodes": nodes, "facilities": [award, award | {"facility": "Other"}]})

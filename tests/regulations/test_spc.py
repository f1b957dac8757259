"""The price cap on seeded random data, against its trigger, islands and method in plain fractions."""

import random
from datetime import datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import groupby
from math import floor
from statistics import mean, quantiles
from textwrap import dedent

import pytest

import batas
from support import ROOT, write_files

BOOK = batas.load()
REGIONS = ["LUZON", "VISAYAS", "MINDANAO"]
HOUR = timedelta(hours=1)
WINDOW = 72
AMENDED = datetime(2025, 12, 11)


def rounded(value, places):
    return Fraction(floor(value * 10**places + Fraction(1, 2)), 10**places)


def exact(value):
    return None if value is None else Fraction(value)


def island_of(region, links_out):
    islands = [["LUZON"]]
    for link, neighbour in [("VISLUZ", "VISAYAS"), ("MINVIS", "MINDANAO")]:
        if link in links_out:
            islands.append([])
        islands[-1].append(neighbour)
    return next(island for island in islands if region in island)


def random_market(rng):
    """Prices that swing about each threshold, and outages that start once the first window is decided."""
    stamps = [datetime(2025, 12, 4) + HOUR * (n + 1) for n in range(384)]
    market, outages, links_out = [], [], set()
    for n, stamp in enumerate(stamps):
        if n % 24 == 0:
            centre = 9000 if stamp <= AMENDED - 48 * HOUR else 12413
            levels = {region: centre + rng.randint(-6000, 6000) for region in REGIONS}
        if n > WINDOW and rng.random() < 0.12:
            links_out = {link for link in ("VISLUZ", "MINVIS") if rng.random() < 0.45}
        market.append({r: (levels[r] + rng.randint(-999, 999), rng.randint(500, 1500)) for r in REGIONS})
        outages.append(links_out)
    return stamps, market, outages


def expected_status(stamps, market, outages, trigger, averaging):
    def weighted(hours, island):
        pairs = [hour[region] for hour in hours for region in island]
        return Fraction(sum(price * mw for price, mw in pairs), sum(mw for _, mw in pairs))

    def average(n, island):
        if n < WINDOW - 1:
            return None
        hours = market[n - WINDOW + 1 : n + 1]
        if averaging == "energy_weighted":
            return weighted(hours, island)
        return mean(weighted([hour], island) for hour in hours)

    system, state, status, highest = None, dict.fromkeys(REGIONS), {}, {}
    for n, stamp in enumerate(stamps):
        threshold = 12413 if stamp > AMENDED else 9000
        if n >= WINDOW and (before := average(n - 1, REGIONS)) != threshold:
            system = before > threshold
        for region in REGIONS:
            island = island_of(region, outages[n])
            if not outages[n]:
                state[region] = system
            elif trigger == "scenarios_only" and system and not outages[n - 1]:
                state[region] = True
            elif (own := average(n - 1, island)) < threshold:
                state[region] = False
            elif (trigger == "system_breach" and system) or (trigger == "own_average" and own > threshold):
                state[region] = True
            now = average(n, island)
            status[stamp, region] = (now and rounded(now, 4), state[region])
            if state[region]:
                own = average(n - 1, island)
                highest[stamp, region] = rounded(max(now, before if own < threshold else own), 4)
    return status, highest


@pytest.mark.parametrize(
    ("seed", "trigger", "averaging"),
    [
        (1, "system_breach", "energy_weighted"),
        (2, "scenarios_only", "energy_weighted"),
        (3, "own_average", "energy_weighted"),
        (4, "system_breach", "simple_mean"),
    ],
)
def test_status_prices_and_episodes_across_the_amendment(seed, trigger, averaging):
    rng = random.Random(seed)
    stamps, market, outages = random_market(rng)
    dispatch = [
        {"interval": stamp, "resource": region, "region": region, "price": price, "mw": mw}
        for stamp, hour in zip(stamps, market, strict=True)
        for region, (price, mw) in hour.items()
    ]
    links = [{"interval": s, "link": link} for s, out in zip(stamps, outages, strict=True) for link in out]
    result = BOOK.run(
        "spc.prices",
        {"dispatch": rng.sample(dispatch, len(dispatch)), "outages": links},
        readings={"island_trigger": trigger, "rolling_average": averaging},
    )

    status, highest = expected_status(stamps, market, outages, trigger, averaging)
    assert {imposed for _, imposed in status.values()} == {None, True, False}
    assert {
        (row["interval"], row["region"]): (exact(row["rolling_gwap"]), row["imposed"])
        for row in result["status"].to_dicts()
    } == status

    prices = {(row["interval"], row["resource"]): row["price"] for row in result["prices"].to_dicts()}
    for row in dispatch:
        key, cap = (row["interval"], row["region"]), 7423 if row["interval"] > AMENDED else 6245
        above_cap = {True: cap, False: row["price"], None: None}[status[key][1]]
        assert prices[key] == (above_cap if row["price"] > cap else row["price"])

    episodes = set()
    for region in REGIONS:
        for imposed, group in groupby(stamps, key=lambda stamp, region=region: status[stamp, region][1]):
            if imposed:
                run = list(group)
                episodes.add((region, run[0], run[-1], max(highest[stamp, region] for stamp in run)))
    assert {
        (row["region"], row["start"], row["end"], exact(row["peak"])) for row in result["episodes"].to_dicts()
    } == episodes


def raw_tables(rng):
    """One week from each of three summers, as (start of the hour, price, demand)."""
    weeks = [datetime(year, 5, 1) for year in (2023, 2024, 2025)]
    hours = [
        (week + n * HOUR, rng.randint(2000, 15000), rng.randint(9000, 16000))
        for week in weeks
        for n in range(168)
    ]
    return hours, {
        "lwap": [{"interval": start + HOUR, "lwap": price} for start, price, _ in hours],
        "demand": [{"interval": start + HOUR, "area": "SYSTEM", "mw": mw} for start, _, mw in hours],
    }


@pytest.mark.parametrize("averaging", ["load_weighted", "simple_mean"])
def test_the_method_on_raw_hours(averaging):
    hours, tables = raw_tables(random.Random(5))
    tables["lwap"] += [{"interval": datetime(2024, 1, 1, 1) + n * HOUR, "lwap": 99999} for n in range(24)]
    tables["demand"] += [{"interval": r["interval"], "area": "SYSTEM", "mw": 1} for r in tables["lwap"][-24:]]
    result = BOOK.run("spc.parameters", tables, as_of="2026-01-01", readings={"class_average": averaging})

    def quartiles(key):
        loads = {
            k: mean(Fraction(mw) for s, _, mw in hours if key(s) == k) for k in {key(h[0]) for h in hours}
        }
        cuts = quantiles(loads.values(), n=4, method="inclusive")
        return {k: sum(load > cut for cut in cuts) for k, load in loads.items()}

    by_hour = quartiles(lambda start: start.hour)

    def price(quartile):
        rows = [
            (p, mw if averaging == "load_weighted" else 1)
            for s, p, mw in hours
            if by_hour[s.hour] == quartile
        ]
        return Fraction(sum(p * weight for p, weight in rows), sum(weight for _, weight in rows))

    (row,) = result["parameters"].to_dicts()
    assert exact(row["cap"]) == rounded((price(2) + price(3)) / 2, 0)
    assert exact(row["threshold"]) == rounded((price(0) + price(1) + price(2) + 32000) / 4, 0)
    assert row["window"] == Decimal(72)
    names = ["first_off_peak", "second_off_peak", "peak", "spike"]
    assert list(result["hours"]["class"]) == [names[by_hour[hour]] for hour in range(24)]
    by_day = quartiles(datetime.weekday)
    assert list(result["weekdays"]["class"]) == [names[by_day[day]] for day in range(7)]
    assert {"data-are-from-summer", "data-cover-three-summers"} <= {w.code for w in result.warnings}


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda t: (t["lwap"].pop(5), t["demand"].pop(5)), "only part of 2023-05-01"),
        (lambda t: t["demand"].pop(5), "`demand` has no row for 2023-05-01 06:00"),
        (lambda t: t["lwap"].pop(5), "`lwap` has no row for 2023-05-01 06:00"),
        (lambda t: t["demand"].append({**t["demand"][0], "area": "LUZON"}), "lacks an area|counted twice"),
        (lambda t: t["demand"].extend([{**row, "area": "LUZON"} for row in t["demand"]]), "counted twice"),
    ],
)
def test_the_method_refuses_lopsided_data(spoil, message):
    _, tables = raw_tables(random.Random(6))
    spoil(tables)
    with pytest.raises(batas.Error, match=message):
        BOOK.run("spc.parameters", tables, as_of="2026-01-01")


@pytest.mark.parametrize("short", ["lwap", "demand"])
def test_with_gaps_allowed_the_method_uses_the_hours_that_both_tables_have(short):
    hours, tables = raw_tables(random.Random(7))
    del tables[short][5], hours[5]
    result = BOOK.run("spc.parameters", tables, as_of="2026-01-01", allow_gaps=True)
    loads = [mean(Fraction(mw) for start, _, mw in hours if start.hour == hour) for hour in range(24)]
    places = result["hours"]["load"].dtype.scale
    assert [exact(load) for load in result["hours"]["load"]] == [rounded(load, places) for load in loads]
    assert ["2023-05-01" in w.message for w in result.warnings if w.code == "gaps-are-left-out"] == [True]


@pytest.mark.parametrize(
    ("table", "column", "factor", "code"),
    [
        ("lwap", "lwap", Decimal("0.001"), "lwap-is-plausible"),
        ("lwap", "lwap", 1000, "lwap-is-plausible"),
        ("demand", "mw", Decimal("0.001"), "demand-is-plausible"),
        ("demand", "mw", 1000, "demand-is-plausible"),
    ],
)
def test_the_method_warns_of_a_day_in_another_unit(table, column, factor, code):
    _, tables = raw_tables(random.Random(8))
    for row in tables[table][:24]:
        row[column] *= factor
    assert code in [w.code for w in BOOK.run("spc.parameters", tables, as_of="2026-01-01").warnings]


@pytest.mark.parametrize(
    ("calculation", "sample", "codes"),
    [
        ("prices", "spc", ["resolution"]),
        ("monitor", "spc-monitor", ["island-breach-is-not-capped"]),
        ("compensation", "spc-compensation", []),
        ("parameters", "spc-parameters", ["data-cover-three-summers"]),
        ("parameters_from_averages", "spc-parameters-from-averages", []),
    ],
)
def test_a_sample_has_at_most_one_warning_about_its_data(calculation, sample, codes):
    warnings = BOOK.run(f"spc.{calculation}", data=ROOT / "examples" / sample).warnings
    about_the_law = ("provisional-date", "secondary-source", "inferred")
    assert [w.code for w in warnings if not w.is_caveat and w.code not in about_the_law] == codes


def test_an_amended_rolling_average_still_decides_the_trigger(tmp_path):
    amendment = """
        format: 1
        instrument: Made-up Order
        amends: 2025-res-26
        adopted: 2025-12-01
        effective: 2025-12-12
        rules:
          window_gwap[interval, island]: {cite: Section 1, means: Half of it., formula: former / 2}
    """
    book = batas.load(write_files(tmp_path, {"spc/order.yaml": dedent(amendment)}))
    assert set(book.run("spc.prices", data=ROOT / "examples/spc", only="episodes")["episodes"]["cap"]) == {
        6245
    }


def test_a_cap_stated_per_kwh_is_still_written_per_mwh(tmp_path):
    values = {"cap": "7.1 PHP/kWh", "threshold": "12 PHP/kWh"}
    batas.amend("spc", tmp_path, id="per-kwh", effective="2025-12-13", set=values)
    result = batas.load(tmp_path).run("spc.prices", data=ROOT / "examples/spc")
    assert set(result["episodes"]["cap"]) == {6245, 7100}
    assert set(result["regional_prices"]["cap"]) == {6245, 7423, 7100}
    assert set(result["status"]["threshold"]) == {9000, 12413, 12000}


@pytest.mark.slow
def test_the_parameters_weigh_time_and_not_rows_where_the_intervals_change_length():
    """Seven hourly days at 5,000 and seven 5-minute days at 10,000, under like demand, average 7,500."""
    rows = [
        {
            "interval": start + step,
            "area": "A",
            "lwap": price,
            "mw": 9000 + 100 * start.hour + start.weekday(),
        }
        for day, step, price in [(12, timedelta(hours=1), 5000), (19, timedelta(minutes=5), 10000)]
        for start in (datetime(2021, 6, day) + count * step for count in range(timedelta(days=7) // step))
    ]
    tables = {"lwap": [{key: row[key] for key in ("interval", "lwap")} for row in rows], "demand": rows}
    assert BOOK.run("spc.parameters", tables, only="parameters")["parameters"]["cap"].to_list() == [7500]


def test_half_a_day_priced_per_kwh_is_questioned_although_it_spans_midnight():
    rows = [
        {
            "interval": datetime(2026, 3, 1) + timedelta(hours=hour),
            "resource": "A",
            "region": "LUZON",
            "mw": 9,
        }
        | {"price": 16 if 18 <= hour < 32 else 16_000}
        for hour in range(1, 49)
    ]
    result = BOOK.run("spc.prices", {"dispatch": rows}, only="gwap")
    assert "prices-are-plausible" in [each.code for each in result.warnings]

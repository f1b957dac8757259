"""A made-up billing month of the price cap, with outages and absent regions, in plain fractions."""

import random
from datetime import datetime, timedelta
from fractions import Fraction
from itertools import groupby
from math import floor

import pytest

import batas

REGIONS = ["LUZON", "VISAYAS", "MINDANAO"]
STEP, WINDOW = timedelta(minutes=5), 72 * 12
# Four days before the billing month of December 2025, in which the cap and the threshold rose.
START, FIRST, END = datetime(2025, 11, 22), datetime(2025, 11, 26), datetime(2025, 12, 26)
AMENDED, JOINS = datetime(2025, 12, 11), datetime(2025, 11, 29)
SUSPENDED = datetime(2025, 12, 17, 6), datetime(2025, 12, 17, 9)
STAMPS = [START + STEP * (n + 1) for n in range((END - START) // STEP)]
OUTAGES = [
    ("VISLUZ", datetime(2025, 12, 5, 6, 3), datetime(2025, 12, 6, 11, 42)),
    ("MINVIS", datetime(2025, 12, 6, 2), datetime(2025, 12, 9, 20)),
    ("MINVIS", datetime(2025, 12, 16, 13, 30), datetime(2025, 12, 24)),
]
# The days of December on which a region is dear.
DEAR = {"LUZON": [3, 4, 5, 9, 10, 14, 15, 16, 17], "VISAYAS": [4, 15, 16], "MINDANAO": [15, 21, 22, 23]}


def rounded(value):
    return Fraction(floor(value * 10**4 + Fraction(1, 2)), 10**4)


def is_trading(region, stamp):
    if region == "VISAYAS":
        return not SUSPENDED[0] < stamp <= SUSPENDED[1]
    return region == "LUZON" or stamp > JOINS


def made_up_market(rng):
    """Each region's (price, MW) for a plant and a battery, which sometimes charges."""
    market = {}
    for stamp in STAMPS:
        for region, size in zip(REGIONS, (9000, 2000, 2200), strict=True):
            level = 21000 if stamp.month == 12 and stamp.day in DEAR[region] else 4500
            outputs = size + rng.randint(-400, 400), rng.randint(-150, 150)
            plants = [(level + rng.randint(-5000, 5000), mw) for mw in outputs]
            market[stamp, region] = plants if is_trading(region, stamp) else []
    return market


def island_of(region, stamp):
    out = {link for link, start, end in OUTAGES if start < stamp and stamp - STEP < end}
    sides = [0, "VISLUZ" in out, len(out)]
    return [other for other, side in zip(REGIONS, sides, strict=True) if side == sides[REGIONS.index(region)]]


def by_the_text(market, trigger):
    """Whether each region is capped in each interval."""
    value, energy = ({region: [0] for region in REGIONS} for _ in range(2))
    for (_, region), plants in market.items():
        value[region].append(value[region][-1] + sum(price * max(mw, 0) for price, mw in plants))
        energy[region].append(energy[region][-1] + sum(max(mw, 0) for _, mw in plants))

    def average_before(n, island):
        return Fraction(*(sum(sums[r][n] - sums[r][n - WINDOW] for r in island) for sums in (value, energy)))

    system, state, capped = None, dict.fromkeys(REGIONS), {}
    for n, stamp in enumerate(STAMPS):
        threshold = 12413 if stamp > AMENDED else 9000
        if n >= WINDOW and average_before(n, REGIONS) != threshold:
            system = average_before(n, REGIONS) > threshold
        for region in REGIONS:
            island = island_of(region, stamp)
            if not is_trading(region, stamp):
                state[region] = False
            elif island == REGIONS:
                state[region] = system
            elif (own := average_before(n, island)) < threshold:
                state[region] = False
            elif system if trigger == "system_breach" else own > threshold:
                state[region] = True
            capped[stamp, region] = state[region]
    return capped


@pytest.mark.slow
@pytest.mark.parametrize("trigger", ["system_breach", "own_average"])
def test_a_month_with_an_amendment_outages_and_regions_that_come_and_go(trigger):
    market = made_up_market(random.Random(26))
    tables = {
        "dispatch": [
            {"interval": stamp, "resource": f"{region} {n}", "region": region, "price": price, "mw": mw}
            for (stamp, region), plants in market.items()
            for n, (price, mw) in enumerate(plants)
        ],
        "outages": [{"link": link, "from": start, "until": end} for link, start, end in OUTAGES],
        "regions": [
            {"region": "MINDANAO", "from": JOINS, "until": None},
            {"region": "VISAYAS", "from": None, "until": SUSPENDED[0]},
            {"region": "VISAYAS", "from": SUSPENDED[1], "until": None},
        ],
    }
    result = batas.load().run("spc.prices", tables, readings={"island_trigger": trigger})

    capped = by_the_text(market, trigger)
    assert {(row["interval"], row["region"]): row["imposed"] for row in result["status"].to_dicts()} == capped
    warns = "island-breach-is-not-capped" in [warning.code for warning in result.warnings]
    assert warns == (trigger == "system_breach")

    stretches = set()
    for region in REGIONS:
        for is_on, group in groupby(STAMPS, key=lambda stamp, region=region: capped[stamp, region]):
            stamps = list(group)
            stretches |= {(region, stamps[0], stamps[-1])} if is_on else set()
    assert set(result["episodes"].select("region", "start", "end").rows()) == stretches

    december = [row for row in result["monthly"].to_dicts() if row["whole_month"]]
    assert [row["region"] for row in december] == REGIONS
    for row in december:
        stamps = [stamp for stamp in STAMPS if stamp > FIRST and capped[stamp, row["region"]]]
        sales = [
            (price, min(price, 7423 if stamp > AMENDED else 6245), max(mw, 0))
            for stamp in stamps
            for price, mw in market[stamp, row["region"]]
        ]
        energy = sum(mw for _, _, mw in sales)
        assert (row["capped_intervals"], row["unknown_intervals"]) == (len(stamps), 0)
        assert [Fraction(row["average_without_cap"]), Fraction(row["average_with_cap"])] == [
            rounded(Fraction(sum(sale[at] * sale[2] for sale in sales), energy)) for at in (0, 1)
        ]

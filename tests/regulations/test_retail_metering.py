"""From readings to settlement on seeded random data, against the circular's steps in plain fractions."""

import random
from collections import Counter, defaultdict
from datetime import datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from math import floor

import pytest

import batas

BOOK = batas.load()
STEP, HOUR, DAY = timedelta(minutes=5), timedelta(hours=1), timedelta(days=1)
# A billing month ends here, at midnight between a Sunday and a Monday.
TURN = datetime(2024, 2, 26)
UTILITIES = {"NORTH": "CITY", "SOUTH": "COOP", "EMPTY": "CITY"}


def written(value):
    if value is None:
        return None
    return Decimal(floor(abs(value) * 10**6 + Fraction(1, 2)) * (-1 if value < 0 else 1)).scaleb(-6)


def kwh(rng, low, high):
    return Decimal(rng.randint(low * 1000, high * 1000)).scaleb(-3)


def stamps(start, end, minutes):
    step = timedelta(minutes=minutes)
    return [start + step * count for count in range(1, (end - start) // step + 1)]


def slots(end, minutes):
    return stamps(end - timedelta(minutes=minutes), end, 5)


def made_up_meters(rng):
    return [
        {
            "meter": f"M{number}",
            "customer": f"C{number // 2}",
            "supplier": rng.choice(["SUN", "WIND", "CITY"]),
            "offtake": rng.choice(["NORTH", "SOUTH"]),
            "direct_member": number // 2 % 3 == 0,
            "minutes": minutes,
            "embedded_generation": rng.random() < 0.5,
        }
        for number, minutes in enumerate(rng.sample([5, 15, 15, 15, 30, 30, 60, 60], 8))
    ]


def made_up_offtakes(rng, start, end, low):
    return [
        {"interval": stamp, "offtake": offtake, "utility": utility, "kwh": kwh(rng, low, 9000)}
        for offtake, utility in UTILITIES.items()
        for stamp in stamps(start, end, 5)
    ]


def settled(meters, values, offtakes):
    """Exact MWh by interval, off-take point and participant."""
    gesq, net, traced = defaultdict(Fraction), defaultdict(Fraction), defaultdict(Fraction)
    for meter in meters:
        participant = meter["customer"] if meter["direct_member"] else meter["supplier"]
        for end, value in values[meter["meter"]].items():
            part = Fraction(value) / (meter["minutes"] // 5) / 1000
            for slot in slots(end, meter["minutes"]):
                node = slot, meter["offtake"], participant, meter["customer"]
                net[node] += part
                for key in (node, node[:2]) if meter["embedded_generation"] else ():
                    traced[key] += min(part, 0)
    for row in offtakes:
        point = row["interval"], row["offtake"]
        gesq[*point, row["utility"]] += max(Fraction(row["kwh"]) / 1000, traced[point])
    for node, mwh in net.items():
        gesq[node[:3]] += max(mwh, traced[node])
        gesq[*node[:2], UTILITIES[node[1]]] -= max(mwh, traced[node])
    return gesq


def assert_settled(result, gesq):
    monthly = defaultdict(Fraction)
    for (slot, _, participant), mwh in gesq.items():
        monthly["2024-02" if slot <= TURN else "2024-03", participant] += mwh
    for table, expected in (("gesq", gesq), ("monthly", monthly)):
        found = {row[:-2]: row[-2] for row in result[table].iter_rows()}
        assert found == {key: written(mwh) for key, mwh in expected.items()}


def settlement_ready(seed, low):
    rng, start, end = random.Random(seed), TURN - 2 * HOUR, TURN + 3 * HOUR
    meters = made_up_meters(rng)
    values = {
        meter["meter"]: {stamp: kwh(rng, low, 500) for stamp in stamps(start, end, meter["minutes"])}
        for meter in meters
    }
    readings = [
        {"interval": stamp, "meter": name, "kwh": value}
        for name, series in values.items()
        for stamp, value in series.items()
    ]
    rng.shuffle(readings)
    return values, {
        "meters": meters,
        "readings": readings,
        "offtakes": made_up_offtakes(rng, start, end, low),
    }


@pytest.mark.parametrize("seed", range(4))
def test_quantities_agree_with_fractions(seed):
    values, inputs = settlement_ready(seed, low=-200)
    assert_settled(
        BOOK.run("retail.quantities", inputs), settled(inputs["meters"], values, inputs["offtakes"])
    )


@pytest.mark.parametrize("seed", range(4))
def test_energy_is_conserved_exactly(seed):
    """Inputs are whole watt-hours, the last written place, so the totals must match with no tolerance."""
    values, inputs = settlement_ready(seed, low=0)
    totals, drawn = Counter(), Counter()
    for row in BOOK.run("retail.quantities", inputs)["monthly"].iter_rows(named=True):
        totals[row["participant"]] += row["mwh"] * 1000
    for meter in inputs["meters"]:
        participant = meter["customer"] if meter["direct_member"] else meter["supplier"]
        drawn[participant] += sum(values[meter["meter"]].values())
    assert sum(totals.values()) == sum(row["kwh"] for row in inputs["offtakes"])
    for participant in (totals.keys() | drawn.keys()) - set(UTILITIES.values()):
        assert totals[participant] == drawn[participant]


def mean(values):
    known = [value for value in values if value is not None]
    return sum(known) / len(known) if known else None


def ratio(pairs):
    both = [pair for pair in pairs if None not in pair]
    return sum(top for top, _ in both) / sum(bottom for _, bottom in both) if both else None


def first(*options):
    return next(((value, name) for name, value in options if value is not None), (None, "missing"))


def estimated(meter, rows, history, drawn, grid):
    """Appendix D for one meter: each interval's value and method. `drawn` is its off-take point's series."""
    minutes = meter["minutes"]
    recorded, backup = (
        {stamp: Fraction(row[column]) for stamp, row in rows.items() if row[column] is not None}
        for column in ("kwh", "backup_kwh")
    )
    good = {
        stamp: value
        for stamp, value in recorded.items()
        if value <= meter["max_kwh"] and not rows[stamp]["uncertain"]
    }
    past = {stamp: Fraction(value) for stamp, value in history.items()} | good
    by_day = defaultdict(list)
    for stamp, value in past.items():
        by_day[(stamp - STEP).date()].append(value)

    daily = {stamp: (good.get(stamp), "measured") for stamp in grid}
    for stamp in recorded.keys() - good.keys():
        daily[stamp] = first(
            ("daily_last_week", past.get(stamp - 7 * DAY)),
            ("daily_previous_day", past.get(stamp - DAY)),
            ("daily_previous_day_average", mean(by_day[(stamp - STEP - DAY).date()])),
            ("daily_backup", backup.get(stamp)),
            ("daily_previous_hour", past.get(stamp - HOUR)),
        )

    offtake = {stamp: sum(drawn[slot] for slot in slots(stamp, minutes)) for stamp in grid} if drawn else {}
    gain = ratio((backup.get(stamp), value) for stamp, value in good.items())
    factor = ratio((value, offtake.get(stamp)) for stamp, value in good.items())
    known = [at for at, stamp in enumerate(grid) if daily[stamp][0] is not None]
    found = dict(daily)
    for at in set(range(len(grid))) - set(known):
        stamp, options = grid[at], []
        before = max((other for other in known if other < at), default=-1)
        after = min((other for other in known if other > at), default=len(grid))
        if (after - before - 1) * minutes <= 60 and before >= 0 and after < len(grid):
            low, high = daily[grid[before]][0], daily[grid[after]][0]
            options.append(("interpolation", low + (high - low) * (at - before) / (after - before)))
        elif gain and stamp in backup and abs(gain - 1) <= Fraction(2, 1000):
            options.append(("backup", backup[stamp]))
        elif gain and stamp in backup and abs(gain - 1) <= Fraction(6, 1000):
            options.append(("backup_corrected", backup[stamp] / gain))
        if not meter["variable_load"]:
            is_weekend = [(stamp - STEP - back * DAY).weekday() >= 5 for back in range(8)]
            options += [
                ("offtake_factor", offtake[stamp] * factor if factor else None),
                ("history_same_day_type", past.get(stamp - is_weekend.index(is_weekend[0], 1) * DAY)),
                ("history_last_week", past.get(stamp - 7 * DAY)),
                ("history_three_weeks", mean(past.get(stamp - 7 * weeks * DAY) for weeks in (1, 2, 3))),
            ]
        found[stamp] = first(*options)
    return found


def spoilt_rows(rng, meter, grid):
    gain, rows, gap = rng.choice([1, Decimal("1.004"), Decimal("0.995"), Decimal("1.01")]), {}, 0
    for stamp in grid:
        gap = gap - 1 if gap else rng.choice([1, 2, 4, 5, 13]) * (rng.random() < 0.08)
        value = kwh(rng, 1, 500)
        if not gap or rng.random() < 0.7 or stamp in (grid[0], grid[-1]):
            rows[stamp] = {
                "interval": stamp,
                "meter": meter["meter"],
                "kwh": None if gap else value,
                "backup_kwh": value * gain if rng.random() < 0.6 else None,
                "uncertain": rng.random() < 0.08,
            }
    return rows


def as_collected(seed, *, with_offtakes):
    """The inputs, and what estimation should make of each meter."""
    rng, start, end = random.Random(seed), TURN - DAY, TURN + 6 * HOUR
    offtakes = made_up_offtakes(rng, start, end, 0) if with_offtakes else []
    inputs, expected = {"meters": made_up_meters(rng), "readings": [], "history": []}, {}
    for meter in inputs["meters"]:
        # With the off-take meter at hand, only a variable load could keep a gap.
        meter |= {"max_kwh": 470, "variable_load": not with_offtakes and rng.random() < 0.2}
        name, grid = meter["meter"], stamps(start, end, meter["minutes"])
        rows = spoilt_rows(rng, meter, grid)
        earlier = {stamp - back * DAY for stamp in grid for back in (3, 7, 14, 21)}
        history = {stamp: kwh(rng, 1, 470) for stamp in sorted(earlier) if rng.random() < 0.3}
        drawn = {
            row["interval"]: Fraction(row["kwh"]) for row in offtakes if row["offtake"] == meter["offtake"]
        }
        expected[name] = estimated(meter, rows, history, drawn, grid)
        inputs["readings"] += rows.values()
        inputs["history"] += [{"interval": at, "meter": name, "kwh": value} for at, value in history.items()]
    orphan = {"interval": TURN, "meter": "STRAY", "kwh": Decimal(5), "backup_kwh": None, "uncertain": False}
    inputs["readings"].append(orphan)
    rng.shuffle(inputs["readings"])
    return inputs | ({"offtakes": offtakes} if with_offtakes else {}), expected


def assert_estimated(result, inputs, expected):
    found = {
        row[:2]: row[2:] for row in result["readings"].select("meter", "interval", "kwh", "method").rows()
    }
    assert found == {
        (name, stamp): (written(value), method)
        for name, series in expected.items()
        for stamp, (value, method) in series.items()
    }
    sent = {(row["meter"], row["interval"]) for row in inputs["readings"] if row["kwh"] is not None}
    trouble = {row[:2]: row[2] for row in result["trouble"].select("meter", "interval", "category").rows()}
    assert trouble == dict.fromkeys(found.keys() - sent, "missing") | {("STRAY", TURN): "orphan"}


def test_estimates_agree_with_fractions():
    methods = set()
    for seed in range(3):
        inputs, expected = as_collected(seed, with_offtakes=False)
        result = BOOK.run("retail.estimation", inputs)
        assert_estimated(result, inputs, expected)
        methods |= set(result["readings"]["method"])
    # Five daily methods, six monthly ones that need no off-take meter or phases, measured and missing.
    assert len(methods) == 13


@pytest.mark.parametrize("seed", range(2))
def test_the_chain_settles_unrounded_estimates(seed):
    inputs, expected = as_collected(seed, with_offtakes=True)
    result = BOOK.run("retail.settlement", inputs)
    assert_estimated(result, inputs, expected)
    assert "offtake_factor" in result["readings"]["method"]
    values = {name: {stamp: value for stamp, (value, _) in each.items()} for name, each in expected.items()}
    assert_settled(result, settled(inputs["meters"], values, inputs["offtakes"]))

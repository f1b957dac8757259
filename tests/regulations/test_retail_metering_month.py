"""A made-up billing month in which things change, against the circular's steps in plain fractions."""

import random
from collections import defaultdict
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from math import floor

import pytest

import batas

BOOK = batas.load()
STEP, HOUR, DAY = timedelta(minutes=5), timedelta(hours=1), timedelta(days=1)
START, END = datetime(2025, 1, 26), datetime(2025, 2, 26)
UTILITIES = {"NORTH": "CITY", "SOUTH": "COOP"}
HEADERS = ("meter", "customer", "supplier", "offtake", "direct_member", "minutes", "from", "until")


def february(day):
    return date(2025, 2, day)


REGISTER = [
    dict(zip(HEADERS, row, strict=True)) | {"embedded_generation": row[0] == "SOLAR", "max_kwh": 900}
    for row in [
        ("SWITCH", "MALL", "SUN", "NORTH", False, 15, None, february(9)),
        ("SWITCH", "MALL", "WIND", "NORTH", False, 15, february(10), None),
        ("JOINS", "MILL", "SUN", "NORTH", False, 30, None, february(11)),
        ("JOINS", "MILL", "SUN", "NORTH", True, 30, february(12), None),
        ("MOVES", "PORT", "WIND", "NORTH", False, 60, None, february(10)),
        ("MOVES", "PORT", "WIND", "SOUTH", False, 60, february(11), None),
        ("FASTER", "HOTEL", "SUN", "SOUTH", False, 60, None, february(10)),
        ("FASTER", "HOTEL", "SUN", "SOUTH", False, 15, february(11), None),
        ("OLD", "BANK", "TIDE", "SOUTH", False, 30, None, february(9)),
        ("NEW", "BANK", "TIDE", "SOUTH", False, 15, february(10), february(20)),
        ("LOAD", "FARM", "WIND", "SOUTH", False, 15, None, None),
        ("ROOF", "FARM", "WIND", "SOUTH", False, 60, None, None),
        ("SOLAR", "PARK", "SUN", "SOUTH", True, 30, None, None),
    ]
]


def written(value):
    return Decimal(floor(abs(value) * 10**6 + Fraction(1, 2)) * (-1 if value < 0 else 1)).scaleb(-6)


def stamps(start, end, minutes):
    step = timedelta(minutes=minutes)
    return [start + step * count for count in range(1, (end - start) // step + 1)]


def due(start, end):
    """For each meter, the stamps that it should have, each with the row of the register that holds then."""
    found = defaultdict(dict)
    for row in REGISTER:
        for stamp in stamps(start, end, row["minutes"]):
            if (row["from"] or date.min) <= (stamp - STEP).date() <= (row["until"] or date.max):
                found[row["meter"]][stamp] = row
    return found


def slots(stamp, row):
    return stamps(stamp - timedelta(minutes=row["minutes"]), stamp, 5)


def collected(rng, start, end, *, gaps, faults=0.0):
    """`gaps` are the lengths, in readings, of those that may come."""
    readings = []
    for meter, series in due(start, end).items():
        gap = 0
        for at, stamp in enumerate(series):
            gap = gap - 1 if gap else rng.choice(gaps) * (rng.random() < 0.03)
            value = rng.randint(-600, 100) if meter in ("ROOF", "SOLAR") else rng.randint(100, 500)
            is_out = rng.random() < faults
            value = 0 if is_out else value
            readings.append(
                {
                    "interval": stamp,
                    "meter": meter,
                    "kwh": 999 if rng.random() < faults else value,
                    "backup_kwh": None if faults and rng.random() < 0.4 else value * Decimal("1.004"),
                    "uncertain": rng.random() < faults,
                    "outage": is_out,
                }
                | ({"kwh": None} if gap and 0 < at < len(series) - 1 else {})
            )
    offtakes = [
        {"interval": stamp, "offtake": offtake, "utility": utility, "kwh": rng.randint(low, 2000)}
        for (offtake, utility), low in zip(UTILITIES.items(), (500, -200), strict=True)
        for stamp in stamps(start, end, 5)
    ]
    return readings, offtakes


def filled(series, rows):
    """Appendix D, C.1 and C.2. The backup reads 0.4% high, so corrected it gives the true value."""
    order = list(series)
    known = [at for at, stamp in enumerate(order) if rows[stamp]["kwh"] is not None]
    values = {order[at]: Fraction(rows[order[at]]["kwh"]) for at in known}
    length = {stamp: row["minutes"] for stamp, row in series.items()}
    middle = {stamp: (stamp - START) // timedelta(minutes=1) - Fraction(length[stamp], 2) for stamp in order}
    for before, after in pairwise(known):
        gap, one, other = order[before + 1 : after], order[before], order[after]
        low, high = values[one] / length[one], values[other] / length[other]
        for stamp in gap:
            share = (middle[stamp] - middle[one]) / (middle[other] - middle[one])
            values[stamp] = (low + (high - low) * share) * length[stamp]
            if sum(length[each] for each in gap) > 60:
                values[stamp] = Fraction(rows[stamp]["backup_kwh"]) / Fraction("1.004")
    return values


def settled(readings, offtakes):
    """Retail Rules 3.3.2 and WESM Rules 3.13.6(a), (e) and (f), in kWh."""
    rows, net, traced = defaultdict(dict), defaultdict(Fraction), defaultdict(Fraction)
    for row in readings:
        rows[row["meter"]][row["interval"]] = row
    for meter, series in due(START, END).items():
        for stamp, value in filled(series, rows[meter]).items():
            row = series[stamp]
            participant = row["customer"] if row["direct_member"] else row["supplier"]
            for slot in slots(stamp, row):
                net[slot, row["offtake"], participant, row["customer"]] += value * 5 / row["minutes"]
                if meter == "SOLAR":
                    traced[slot, row["offtake"]] += min(value, 0) * 5 / row["minutes"]
    gesq = defaultdict(Fraction)
    for row in offtakes:
        at = row["interval"], row["offtake"]
        gesq[*at, row["utility"]] = max(Fraction(row["kwh"]), traced[at])
    for (slot, offtake, participant, customer), value in net.items():
        counted = value if customer == "PARK" else max(value, 0)
        gesq[slot, offtake, participant] += counted
        gesq[slot, offtake, UTILITIES[offtake]] -= counted
    return gesq


@pytest.mark.slow
def test_a_month_of_changes_agrees_with_fractions():
    readings, offtakes = collected(random.Random(12), START, END, gaps=[1, 2, 4, 5, 9])
    for row in readings:
        # A short gap where the meter's readings become shorter.
        if (row["meter"], row["interval"]) == ("FASTER", datetime(2025, 2, 11, 0, 15)):
            row["kwh"] = None
    gesq, monthly = settled(readings, offtakes), defaultdict(Fraction)
    for (_, _, participant), kwh in gesq.items():
        monthly[participant] += kwh
    result = BOOK.run("retail.settlement", {"meters": REGISTER, "readings": readings, "offtakes": offtakes})
    found = result["gesq"].select("interval", "offtake", "participant", "mwh").rows()
    assert {row[:3]: row[3] for row in found if row[3]} == {
        key: mwh for key, kwh in gesq.items() if (mwh := written(kwh / 1000))
    }
    assert dict(result["monthly"].select("participant", "mwh").rows()) == {
        participant: written(kwh / 1000) for participant, kwh in monthly.items()
    }


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_a_meter_has_the_same_figures_wherever_the_run_is_cut(seed):
    rng, start, end = random.Random(seed), datetime(2025, 2, 3), datetime(2025, 2, 14)
    readings, offtakes = collected(rng, start, end, gaps=[1, 2, 3, 4, 5, 9, 30], faults=0.05)
    drawn = {(row["interval"], row["offtake"]): row["kwh"] for row in offtakes}
    register, others = due(start, end), {"meters": REGISTER} | ({"offtakes": offtakes} if seed else {})
    # A missing value may be a blank or no row at all.
    readings = [row for row in readings if row["kwh"] is not None or row["backup_kwh"] or rng.random() < 0.5]

    def with_offtake(row):
        state = register[row["meter"]][row["interval"]]
        energy = sum(drawn[slot, state["offtake"]] for slot in slots(row["interval"], state))
        return row | {"offtake_kwh": energy if seed else None}

    def figures(inputs):
        found = BOOK.run("retail.estimation", inputs, only=["readings"])["readings"]
        return {row[:2]: row[2:] for row in found.select("interval", "meter", "kwh", "method").rows()}

    whole = figures(others | {"readings": readings})
    assert len({method for _, method in whole.values()}) >= 8
    # Each cut is inside a gap, or beside a doubtful value.
    troubled = sorted(stamp for (stamp, _), (_, method) in whole.items() if method != "measured")
    hours = [stamp for stamp in troubled if not stamp.minute]
    for _ in range(2):
        first = rng.choice([stamp for stamp in hours if stamp < start + 8 * DAY])
        last = rng.choice([stamp for stamp in hours if stamp > first + DAY])
        inside = {
            name: [row for row in rows if first < row["interval"] <= last]
            for name, rows in (others | {"readings": readings}).items()
            if name != "meters"
        }
        history = [with_offtake(row) for row in readings if not first < row["interval"] <= last]
        cut = figures(inside | {"meters": REGISTER, "history": history})
        assert cut == {key: found for key, found in whole.items() if first < key[0] <= last}


MALL = {"meter": "M1", "customer": "MALL", "offtake": "NORTH", "direct_member": False, "minutes": 60}
MIDNIGHT = datetime(2025, 2, 10)
SWITCH = {
    "meters": [
        MALL | {"supplier": "SUN", "from": None, "until": february(9)},
        MALL | {"supplier": "WIND", "from": february(10), "until": None},
    ],
    "readings": [{"interval": MIDNIGHT + hours * HOUR, "meter": "M1", "kwh": 1200} for hours in (0, 1)],
    "offtakes": [
        {"interval": stamp, "offtake": "NORTH", "utility": "CITY", "kwh": 1000}
        for stamp in stamps(MIDNIGHT - HOUR, MIDNIGHT + HOUR, 5)
    ],
}


def amended(folder, rule, formula):
    (folder / "retail").mkdir()
    (folder / "retail" / "ours.yaml").write_text(
        "format: 1\ninstrument: Made-up Order\nadopted: 2024-01-02\neffective: 2024-02-01\n"
        f"rules:\n  {rule}:\n    cite: Section 1\n    means: Made up.\n    formula: >\n      {formula}\n",
        "utf-8",
    )
    return batas.load(folder)


@pytest.mark.slow
def test_an_amendment_of_who_settles_also_governs_a_meter_that_changes_hands(tmp_path):
    result = amended(tmp_path, "settled_with[meter]", "meters.customer").run("retail.quantities", SWITCH)
    assert dict(result["monthly"].select("participant", "mwh").rows()) == {
        "MALL": Decimal("2.4"),
        "CITY": Decimal("21.6"),
    }


@pytest.mark.slow
def test_one_that_cannot_say_who_settles_on_each_day_is_refused(tmp_path):
    with pytest.raises(batas.DataError) as refusal:
        amended(tmp_path, "settled_with[meter]", "meters.supplier").run("retail.quantities", SWITCH)
    assert refusal.value.diagnostics[0].code == "changing-value"


@pytest.mark.slow
def test_an_amendment_of_the_method_alone_changes_the_value(tmp_path):
    book = amended(
        tmp_path, "method[reading, meter]", 'if former = "interpolation" then "history_last_week" else former'
    )
    readings = [{"interval": MIDNIGHT + hours * HOUR, "meter": "M1", "kwh": 100} for hours in (1, 3)]
    history = [{"interval": MIDNIGHT + 2 * HOUR - 7 * DAY, "meter": "M1", "kwh": 70}]
    result = book.run("retail.estimation", {"meters": [MALL], "readings": readings, "history": history})
    assert result["estimates"].select("kwh", "method").rows() == [(70, "history_last_week")]


@pytest.mark.slow
def test_a_figure_after_a_switch_is_explained_by_its_own_row_of_the_register():
    result = BOOK.run("retail.settlement", SWITCH)
    key = {"interval": MIDNIGHT + STEP, "offtake": "NORTH", "participant": "WIND"}
    assert result.explain("gesq.mwh", key).exact == "1/10"

"""Security and switching on seeded random data, against plain counting; and the sample data."""

import random
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from math import floor

import holidays
import pytest

import batas
from support import ROOT

BOOK = batas.load()
HOLIDAYS = holidays.country_holidays("PH")
HOLIDAYS["2022-12-26"] = "Proclamation 115, which the package lacks"
SAMPLES = {
    "quantities": "quantities",
    "metering": "validation estimation settlement shared_meters conversion_review bilateral_contracts "
    "late_data existing_meters",
    "switching": "security switch_deadlines switch_decision relocation last_resort",
    "registration": "registration pre_registration report_dates",
}


def counted(day, count):
    step = timedelta(days=1 if count > 0 else -1)
    for _ in range(abs(count)):
        day += step
        while day.weekday() >= 5 or day in HOLIDAYS:
            day += step
    return day


def codes(result):
    return {warning.code for warning in result.warnings}


def test_deadlines_agree_with_counting_day_by_day():
    rng, requests = random.Random(0), []
    for number in range(400):
        received = date(2021, 7, 17) + timedelta(days=rng.randrange(1900))
        steps = (
            "effective",
            "notified",
            "prudential_notified",
            "found_lacking",
            "utility_notified",
            "confirmed",
        )
        dates = {step: received + timedelta(days=rng.randrange(20)) for step in steps}
        requests.append({"request": f"R{number:03}", "received": received, **dates})
    result = BOOK.run("retail.switch_deadlines", {"requests": requests})
    assert result["deadlines"].drop("instrument").to_dicts() == [
        {
            "request": row["request"],
            "latest_filing": counted(row["effective"], -7),
            "timely": row["received"] <= counted(row["effective"], -7),
            "assessment_due": counted(row["received"], 2),
            "cure_due": counted(row["notified"], 2),
            "prudential_due": counted(row["prudential_notified"], 2),
            "posting_due": counted(row["prudential_notified"] or row["notified"], 2),
            "utility_notice_due": counted(row["found_lacking"], 2),
            "utility_answer_due": counted(row["utility_notified"], 2),
            "metering_due": counted(row["utility_notified"], 15),
            "approval_due": counted(row["confirmed"], 2),
            "refusal_notice_due": counted(row["notified"], 2 + 3),
        }
        for row in requests
    ]
    assert "uncertain-holidays" not in codes(result)


def test_an_ordinary_request_warns_only_of_the_provisional_date():
    request = {"request": "R1", "received": "2024-08-13", "effective": "2024-09-26"}
    assert codes(BOOK.run("retail.switch_deadlines", {"requests": [request]})) == {"provisional-date"}


@pytest.mark.parametrize(("basis", "days"), [("as_printed", Fraction(35, 30)), ("thirty_five_days", 35)])
def test_security_agrees_with_fractions(basis, days):
    rng, customers, expected = random.Random(0), [], []
    for number in range(200):
        hmq, aamp = Decimal(rng.randrange(10**8)).scaleb(-3), Decimal(rng.randrange(10**6)).scaleb(-2)
        covered, percent = rng.randint(1, 366), rng.randint(0, 100)
        customers.append(
            {
                "customer": f"C{number:03}",
                "requested": "2023-05-02",
                "hmq_mwh": hmq,
                "days": covered,
                "exposure": f"{percent}%",
                "aamp": aamp,
            }
        )
        pesos = Fraction(hmq) / covered * days * Fraction(percent, 100) * Fraction(aamp)
        expected.append(Decimal(floor(pesos * 100 + Fraction(1, 2))).scaleb(-2))
    result = BOOK.run("retail.security", {"customers": customers}, readings={"security_basis": basis})
    assert result["security"]["amount"].to_list() == expected


@pytest.mark.parametrize(
    ("folder", "calculation"), [(folder, name) for folder, names in SAMPLES.items() for name in names.split()]
)
def test_the_sample_data_runs(folder, calculation):
    result = BOOK.run(f"retail.{calculation}", data=ROOT / "examples" / f"retail-{folder}")
    assert len(result) > 0
    assert [name for name in result if result[name].is_empty()] == []


@pytest.mark.parametrize(("hours", "expected"), [(31 * 24, set()), (31 * 24 - 1, {"partial-month"})])
def test_only_a_whole_billing_month_passes_without_a_warning(hours, expected):
    stamps = [datetime(2024, 3, 26) + timedelta(minutes=5 * count) for count in range(1, hours * 12 + 1)]
    meter = {"meter": "M1", "customer": "MILL", "offtake": "NORTH", "direct_member": True, "minutes": 60}
    inputs = {
        "meters": [meter],
        "readings": [{"interval": stamp, "meter": "M1", "kwh": 1} for stamp in stamps[11::12]],
        "offtakes": [
            {"interval": stamp, "offtake": "NORTH", "utility": "CITY", "kwh": 9} for stamp in stamps
        ],
    }
    assert codes(BOOK.run("retail.quantities", inputs)) - {"provisional-date"} == expected


def test_estimated_readings_feed_the_quantities():
    folder = ROOT / "examples" / "retail-metering"
    readings = BOOK.run("retail.estimation", data=folder)["readings"]
    inputs = {"meters": folder / "meters.csv", "offtakes": folder / "offtakes.csv", "readings": readings}
    apart, chained = BOOK.run("retail.quantities", inputs), BOOK.run("retail.settlement", data=folder)
    assert apart["gesq"].equals(chained["gesq"])

"""A made-up month of switch requests and notices, against the circular read in plain Python."""

import random
from datetime import date, timedelta

import pytest

import batas
from support import ROOT

BOOK = batas.load()
# Holy Week, the Day of Valour and Eid al-Fitr.
DAYS_OFF = {date(2024, 3, 28), date(2024, 3, 29), date(2024, 4, 9), date(2024, 4, 10)}
CONDITIONS = [
    "certified",
    "supplier_registered",
    "supply_contract",
    "wheeling_agreement",
    "metering_agreement",
]
PAPERS = ["contract_attested", "wheeling_attested", "metering_attested", "balance_attested", "projections"]


def counted(day, count):
    step = timedelta(days=1 if count > 0 else -1)
    for _ in range(abs(count)):
        day += step
        while day.weekday() >= 5 or day in DAYS_OFF:
            day += step
    return day


def made_up_request(rng):
    """What truly happened, with every notice dated."""
    received = date(2024, 3, 11) + timedelta(days=rng.randrange(20))
    notice = counted(received, rng.randint(0, 2))
    decided = notice + timedelta(days=rng.randrange(9))
    row = {
        "received": received,
        "effective": received + timedelta(days=rng.randint(9, 30)),
        "decided": decided,
    }
    row |= {name: rng.random() < 0.98 for name in CONDITIONS} | dict.fromkeys(PAPERS, True)
    row |= {name: rng.random() < 0.9 for name in ("metering_ready", "utility_information")}
    row |= {"outstanding_balance": rng.random() < 0.03, "direct_member": rng.random() < 0.3}
    row |= dict.fromkeys(["notified", "rectified", "prudential_notified", "prudential_posted"])
    row["prudential_met"] = True
    for done, unmet in (("rectified", rng.choice(PAPERS)), ("prudential_posted", "prudential_met")):
        if rng.random() < 0.5:
            day, row["notified"] = notice + timedelta(days=rng.randrange(7)), notice
            row |= {done: day} if day <= decided else {unmet: False}
    return row


def decided_by_the_text(row):
    if row["received"] > counted(row["effective"], -7) or row["outstanding_balance"]:
        return "refused"
    if not all(row[name] for name in CONDITIONS):
        return "refused"
    is_open = not all(row[name] for name in (*PAPERS, "prudential_met"))
    days = [day for day in (row["rectified"], row["prudential_posted"], is_open and row["decided"]) if day]
    if days and max(days) > counted(row["notified"], 2):
        return "refused"
    return "approved" if not is_open and row["metering_ready"] and row["utility_information"] else "pending"


def decisions(rows):
    table = [row | {"request": f"R{number:03}"} for number, row in enumerate(rows)]
    result = BOOK.run("retail.switch_decision", {"requests": table, "conditions": table})
    return result["decisions"].select("decision", "untested").rows()


def test_a_month_of_requests_is_decided_as_the_text_says():
    rng = random.Random(0)
    rows = [made_up_request(rng) for _ in range(300)]
    expected = [decided_by_the_text(row) for row in rows]
    assert set(expected) == {"approved", "pending", "refused"}
    assert decisions(rows) == [(decision, "none") for decision in expected]


@pytest.mark.parametrize("lost", ["notified", "rectified"])
def test_a_lost_date_changes_no_decision_in_silence(lost):
    rng = random.Random(1)
    rows = [made_up_request(rng) for _ in range(300)]
    # With security to explain the notice, nothing would show that there had been another shortcoming.
    rows = [
        row for row in rows if lost == "notified" or (row["prudential_met"] and not row["prudential_posted"])
    ]
    found = decisions([row | {lost: None} for row in rows])
    changed = [
        untested
        for row, (given, untested) in zip(rows, found, strict=True)
        if given != decided_by_the_text(row)
    ]
    assert changed
    assert "none" not in changed


def test_a_request_with_no_conditions_leaves_only_itself_undecided():
    rng = random.Random(2)
    rows = [made_up_request(rng) | {"request": name, "effective": date(2024, 5, 26)} for name in "AB"]
    inputs = {"requests": rows, "conditions": rows[:1]}
    with pytest.raises(batas.DataError, match="`conditions` has no row for request B"):
        BOOK.run("retail.switch_decision", inputs)
    found = BOOK.run("retail.switch_decision", inputs, allow_gaps=True)["decisions"]
    assert found["decision"].to_list() == [decided_by_the_text(rows[0]), None]


def test_a_utility_answers_only_for_notices_that_are_sent_or_due():
    rng, today, notices = random.Random(0), date(2024, 4, 5), []
    for number in range(200):
        validated = date(2024, 3, 1) + timedelta(days=rng.randrange(31))
        sent = validated + timedelta(days=rng.randrange(40))
        notice = {"customer": f"C{number:03}", "utility": "CITY", "validated": validated}
        notices.append(notice | {"notified": sent if sent <= today else None})
    in_time = [(row["notified"] or today) <= counted(row["validated"], 15) for row in notices]
    waiting = sum(ok and not row["notified"] for ok, row in zip(in_time, notices, strict=True))
    found = BOOK.run("retail.pre_registration", {"notices": notices}, as_of=today)["compliance"]
    assert 0 < waiting < sum(in_time) < 200
    assert found.select("customers", "timely", "not_yet_due").rows() == [
        (200 - waiting, sum(in_time) - waiting, waiting)
    ]


@pytest.mark.parametrize(
    ("folder", "names"),
    [
        ("switching", "security switch_deadlines switch_decision relocation last_resort"),
        ("registration", "registration pre_registration report_dates"),
    ],
)
def test_the_samples_give_no_warning_about_their_data(folder, names):
    for name in names.split():
        result = BOOK.run(f"retail.{name}", data=ROOT / "examples" / f"retail-{folder}")
        assert {each.code for each in result.warnings if not each.is_caveat} <= {"provisional-date"}, name

"""Made-up days on which energy could be invented or lost. Each customer draws a flat 600 kWh an hour."""

from datetime import date, datetime, timedelta

import pytest

import batas

pytestmark = pytest.mark.slow

BOOK = batas.load()
START = datetime(2025, 3, 11)
FIRST, SECOND, THIRD = (date(2025, 3, day) for day in (11, 12, 13))
ROUTINE = {"provisional-date", "suggested-tests", "suggested-methods", "partial-month", "missing-values"}


def meter(name, start=None, until=None, **others):
    usual = {"customer": "MALL", "supplier": "SUN", "offtake": "NORTH", "direct_member": False, "minutes": 60}
    return usual | {"meter": name, "from": start, "until": until} | others


def hours(name, start, end, kwh=600, **others):
    stamps = (START + timedelta(hours=hour + 1) for hour in range(start, end))
    return [{"interval": stamp, "meter": name, "kwh": kwh} | others for stamp in stamps]


def offtakes(start, end, name="NORTH", kwh=500):
    stamps = (START + timedelta(minutes=5 * (step + 1)) for step in range(12 * start, 12 * end))
    return [{"interval": stamp, "offtake": name, "utility": "CITY", "kwh": kwh} for stamp in stamps]


def settled(meters, readings, *, allow_gaps=False, **others):
    """Each participant's kWh, and the codes of the warnings that are not routine."""
    inputs = {"meters": meters, "readings": readings, "offtakes": offtakes(0, 72)} | others
    result = BOOK.run("retail.settlement", inputs, allow_gaps=allow_gaps)
    totals = {name: mwh and mwh * 1000 for name, mwh in result["monthly"].select("participant", "mwh").rows()}
    return totals, {warning.code for warning in result.warnings} - ROUTINE


EXCHANGE, BOTH = [meter("A", until=SECOND), meter("B", SECOND)], [meter("A"), meter("B")]
GAP = hours("A", 0, 30) + hours("A", 36, 72)


@pytest.mark.parametrize(
    ("meters", "readings", "others"),
    [
        (EXCHANGE, hours("A", 0, 33) + hours("B", 24, 33, 0) + hours("B", 33, 72), {}),
        (EXCHANGE, hours("A", 0, 24) + hours("B", 24, 72), {}),
        ([meter("A"), meter("B", SECOND)], hours("A", 0, 24) + hours("B", 24, 72), {}),
        ([*BOTH, meter("C")], hours("A", 0, 24) + hours("B", 24, 72) + hours("C", 0, 72), {}),
        (BOTH, hours("B", 0, 72), {"history": hours("A", -24, 0, offtake_kwh=6000)}),
    ],
)
def test_a_meter_is_not_estimated_for_its_successors_time(meters, readings, others):
    with pytest.raises(batas.DataError) as refusal:
        settled(meters, readings, **others)
    assert refusal.value.diagnostics[0].code == "replaced-meter"


def test_history_shows_that_two_meters_have_separate_loads():
    history = hours("A", -48, 0) + hours("B", -48, 0)
    totals, codes = settled(BOTH, hours("A", 0, 36) + hours("B", 36, 72), history=history)
    assert totals["SUN"] == 2 * 72 * 600
    assert "estimate-may-double" not in codes


def test_an_ordinary_gap_beside_another_meter_is_only_missing():
    totals, codes = settled(BOTH, GAP + hours("B", 0, 72))
    assert (totals["SUN"], codes) == (2 * 72 * 600, set())


def test_zeros_at_an_exchange_are_in_range_and_no_guide_to_the_load():
    readings = hours("A", 0, 33) + hours("A", 33, 48, 0) + hours("B", 24, 33, 0) + hours("B", 33, 50)
    totals, codes = settled([row | {"min_kwh": 100} for row in EXCHANGE], readings + hours("B", 56, 72))
    assert (totals["SUN"], codes) == (72 * 600, set())


def test_a_new_customer_is_not_estimated_from_the_last_ones_load():
    meters = [meter("A", until=FIRST, customer="MILL", supplier="WIND"), meter("A", SECOND)]
    assert settled(meters, hours("A", 0, 24, 3000) + GAP[24:])[0]["SUN"] == 48 * 600


def test_a_phase_with_a_few_volts_is_lost():
    phases = [
        {"interval": row["interval"], "meter": "A", "phase": phase, "volts": volts, "amps": 30}
        for row in hours("A", 30, 36)
        for phase, volts in zip("RST", (12, 7600, 7600), strict=True)
    ]
    assert settled([meter("A")], GAP + hours("A", 30, 36, 400), phases=phases)[0]["SUN"] == 72 * 600


def test_a_gap_at_the_offtake_point_does_not_change_the_method():
    rows = offtakes(0, 32) + offtakes(33, 72)
    assert settled([meter("A")], GAP, offtakes=rows, allow_gaps=True)[0]["SUN"] is None


def backed(start, end, kwh, backup):
    return hours("A", start, end, kwh, backup_kwh=backup)


BACKED_GAP = backed(24, 30, 600, 600) + backed(30, 36, None, 600) + backed(36, 72, 600, 600)
WARNED = [
    ("estimate-may-double", EXCHANGE, hours("A", 0, 34) + hours("B", 33, 72), {}),
    (
        "estimate-may-double",
        [meter("A"), meter("B", SECOND, SECOND)],
        hours("A", 0, 24) + hours("B", 24, 48) + hours("A", 48, 72),
        {},
    ),
    ("hole-in-register", [meter("A", until=FIRST), meter("A", THIRD)], GAP[:24] + GAP[-24:], {}),
    ("divided-customer", [meter("A"), meter("B", supplier="WIND")], GAP + hours("B", 0, 72), {}),
    ("readings-are-plausible", [meter("A"), meter("B", customer="MILL")], GAP + hours("B", 0, 72, 0.6), {}),
    ("day-is-plausible", [meter("A")], hours("A", 0, 24, 0.6) + hours("A", 24, 72), {}),
    (
        "offtake-day-is-plausible",
        [meter("A")],
        GAP,
        {"offtakes": offtakes(0, 48) + offtakes(48, 72, kwh=0.5)},
    ),
    ("history-is-plausible", [meter("A")], GAP, {"history": hours("A", -24, 0, 0.6)}),
    ("past-offtake-is-plausible", [meter("A")], GAP, {"history": hours("A", -24, 0, offtake_kwh=500)}),
    ("silent-backup", [meter("A")], backed(0, 66, 600, 600) + backed(66, 72, None, 0), {}),
    ("backup-is-plausible", [meter("A")], backed(0, 24, 600, 0) + BACKED_GAP, {}),
    ("past-backup-is-plausible", [meter("A")], BACKED_GAP, {"history": backed(-24, 0, 600, 0.6)}),
]


@pytest.mark.parametrize(("code", "meters", "readings", "others"), WARNED, ids=[case[0] for case in WARNED])
def test_a_doubtful_figure_is_reported(code, meters, readings, others):
    assert code in settled(meters, readings, **others)[1]


def test_a_point_that_starts_late_is_told_to_have_zeros():
    with pytest.raises(batas.DataError, match="rows with 0 kWh"):
        settled([meter("A")], GAP, offtakes=offtakes(0, 72) + offtakes(24, 72, "SOUTH"))

"""Interval lengths that change inside a run, and spacing that must not be misread in silence."""

import random
from datetime import datetime, timedelta
from fractions import Fraction

import pytest

import batas
from made_up_time import book, figures, parameters, refusal, said, stamps, to_six
from toy import as_csv, instrument, rules, run_in_pieces

CHANGE = datetime(2026, 3, 2)
ENDS = stamps("2026-03-01 10:00", 60, 14) + stamps("2026-03-02", 5, 48)
MINUTES = [60 if end <= CHANGE else 5 for end in ENDS]
X = random.Random(1).choices(range(1, 100), k=len(ENDS))
ROWS = [{"interval": end, "site": "A", "x": x} for end, x in zip(ENDS, X, strict=True)]
HOURS = {"hours": {"formula": "x * duration(interval)", "unit": "min"}}


def table(rows="listed", **column):
    return {"data[interval, site]": {"rows": rows, "columns": {"x": column}}}


def run(columns, rows=ROWS, kind="listed", order="", **options):
    return book(table(kind), "interval, site", columns, order).run("toy.run", {"data": rows}, **options)


def series(ends, site="A"):
    return [{"interval": end, "site": site, "x": 1} for end in ends]


@pytest.mark.parametrize("kind", ["listed", "complete", "continuous", "gappy"])
def test_each_interval_has_its_own_length(kind, tmp_path):
    rulebook, inputs = book(table(kind), "interval, site", HOURS), {"data": as_csv(ROWS, tmp_path)}
    for result in (rulebook.run("toy.run", inputs), run_in_pieces(rulebook, inputs, 400)):
        assert figures(result, "hours") == [x * minutes for x, minutes in zip(X, MINUTES, strict=True)]
        assert [each.code for each in result.warnings] == ["resolution"]
    assert "60 min, then 5 min from 2026-03-02" in result.warnings[0].message
    assert "0.083333" in str(result.explain("out.hours", {"interval": ENDS[-1], "site": "A"}))


def test_windows_are_measured_in_time():
    names = ("sum", "average", "min", "max")
    columns = {name: f"rolling_{name}(x, 3 h)" for name in names}
    result = run(columns | {"before": "previous(x)", "after": "next(x)", "back": "previous(x, 2 h)"})
    # The row that each five minutes belong to.
    slots = [at for at, minutes in enumerate(MINUTES) for _ in range(minutes // 5)]
    expected = {name: [] for name in (*names, "back")}
    for at in range(len(ENDS)):
        end = sum(MINUTES[: at + 1]) // 5
        window = slots[end - 36 : end] if end >= 36 else None
        expected["sum"].append(window and sum(Fraction(X[row] * 5, MINUTES[row]) for row in window))
        expected["average"].append(window and Fraction(sum(X[row] for row in window), 36))
        expected["min"].append(window and min(X[row] for row in window))
        expected["max"].append(window and max(X[row] for row in window))
        expected["back"].append(X[slots[end - 25]] if end > 24 else None)
    assert {name: figures(result, name) for name in expected} == {
        name: to_six(values) for name, values in expected.items()
    }
    assert (figures(result, "before"), figures(result, "after")) == ([None, *X[:-1]], [*X[1:], None])


def test_latches_and_running_sums_carry_across_the_change():
    order = rules({"on[interval, site]": "if interval = 2026-03-01 11:00 then true else unchanged"})
    result = run({"on": "on", "total": "cumulative_sum(x)"}, order=order)
    assert result["out"]["on"].all(ignore_nulls=False)
    assert figures(result, "total")[-1] == sum(X)


@pytest.mark.parametrize("kind", ["complete", "continuous"])
def test_gaps_are_named_at_each_length(kind):
    message = refusal(lambda: run(HOURS, ROWS[:1] + ROWS[2:15] + ROWS[16:], kind)).message
    assert (message.count("interval 2026"), "03-01 12:00" in message, "03-02 00:10" in message) == (
        2,
        True,
        True,
    )


def test_a_long_interval_is_spread_by_time():
    tables = table() | {"bulk[block]": {"columns": {"amount": {}}}}
    columns = {"share": "spread(amount over block by interval = block)"}
    rulebook = book(tables, "interval, site", columns, "", "  block: {type: interval, lasts: [2 h]}\n")
    bulk = [{"block": end, "amount": 240} for end in stamps("2026-03-01 10:00", 120, 9)]
    result = rulebook.run("toy.run", {"data": ROWS, "bulk": bulk})
    assert figures(result, "share") == [2 * minutes for minutes in MINUTES]


def test_the_caller_can_state_a_change():
    rows = series(stamps("2026-03-01", 60, 2) + stamps("2026-03-01 02:00", 5, 2))
    result = run(HOURS, rows, interval_length="60, 5 min from 2026-03-01 02:00")
    assert (figures(result, "hours"), result.warnings) == ([60, 60, 5, 5], ())
    for text in ("60, 5", "5 from 2026-03-01", "60, 5 from 2026-03-01 02:05", "60, 7.5 from 2026-03-02", "0"):
        assert refusal(lambda text=text: run(HOURS, rows, interval_length=text)).code == "resolution"


def test_a_stated_change_is_replayed(tmp_path):
    rows = series(stamps("2026-03-01 23:00", 60, 1) + stamps("2026-03-02", 5, 1))
    run(HOURS, rows, interval_length="1 h, then 5 from 2026-03-02", ledger=tmp_path / "ledger")
    assert figures(batas.Ledger(tmp_path / "ledger").replay(), "hours") == [60, 5]


def test_the_law_can_state_a_change():
    own, later = (
        "  interval: {type: interval, lasts: step}\n",
        instrument("2026-03-02", parameters(step="5 min")),
    )
    columns = {"hours": {"formula": "sum(duration(interval) over interval by billing_month)", "unit": "min"}}
    rulebook = book(table("complete"), "billing_month", columns, parameters(step="1 h"), own, later=later)
    result = rulebook.run("toy.run", {"data": ROWS})
    assert (figures(result, "hours"), result.warnings) == ([sum(MINUTES)], ())
    assert refusal(lambda: rulebook.run("toy.run", {"data": ROWS}, interval_length="5")).code == "resolution"
    assert (
        refusal(lambda: rulebook.run("toy.run", {"data": series(stamps("2026-03-01", 5, 9))})).code
        == "resolution"
    )


def test_a_first_stamp_at_midnight_hides_no_change():
    rows = series(stamps("2026-02-28 23:30", 30, 49) + stamps("2026-03-02", 5, 4))
    assert figures(run(HOURS, rows), "hours") == [30] * 49 + [5] * 4


def test_a_change_in_the_morning_is_not_taken_for_one_at_midnight_in_silence():
    rows = series(stamps("2026-03-01", 60, 28) + stamps("2026-03-02 04:00", 5, 9))
    assert "60 min apart" in said(run(HOURS, rows), "resolution")[-1]


def test_half_hours_are_read_as_such():
    assert figures(run(HOURS, series(stamps("2026-03-01", 30, 3))), "hours") == [30] * 3


def test_a_steady_pace_that_is_not_allowed_is_refused_only_if_the_length_counts():
    rows = series(stamps("2026-03-01", 10, 20))
    assert "every 10 min" in refusal(lambda: run(HOURS, rows)).message
    assert said(run({"x": "x"}, rows), "resolution")
    assert not run(HOURS, rows, interval_length="5").warnings


FINE = stamps("2026-03-01", 5, 288)


@pytest.mark.parametrize(
    "rows",
    [
        series(stamps("2026-03-01", 10, 2)),
        series(stamps("2026-03-01", 120, 12)),
        series(stamps("2026-03-01 21:00", 60, 3) + stamps("2026-03-02", 5, 3)),
        series(stamps("2026-03-01", 60, 8) + stamps("2026-03-01 08:00", 5, 30)),
        series(FINE + stamps("2026-03-02", 60, 24) + stamps("2026-03-03", 5, 30)),
        series(FINE) + series(stamps("2026-03-01", 60, 3), "B"),
        series(FINE) + series(stamps("2026-03-01", 10, 40), "B"),
        series(FINE) + series(stamps("2026-03-01", 60, 12) + FINE[144:], "B"),
    ],
)
@pytest.mark.parametrize("kind", ["listed", "gappy"])
def test_no_steady_pace_is_misread_in_silence(rows, kind):
    assert said(run(HOURS, rows, kind), "resolution")


@pytest.mark.parametrize("seed", range(5))
def test_scattered_events_draw_no_complaint(seed):
    dice, ends = random.Random(seed), stamps("2026-03-01", 5, 2000)
    rows = [row for site in "ABC" for row in series(dice.sample(ends, dice.choice([1, 2, 8, 60])), site)]
    rows += series([CHANGE + timedelta(days=20, hours=hours) for hours in (3, 4)], "D")
    result = run(HOURS, rows)
    assert (set(figures(result, "hours")), result.warnings) == ({5}, ())

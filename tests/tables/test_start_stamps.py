"""Start stamps, the caller's own headers and layouts, through whole runs."""

from datetime import datetime, timedelta

import pytest

import batas
from made_up_time import book, refusal, said, stamps
from tables.reading import saved

FLOWS = {"flows[interval, site]": {"columns": {"x": {}}, "called": "readings"}}
MIDNIGHT = datetime(2026, 3, 2)


def rows(times, header="interval", site="a"):
    return [{header: time, "site": site, "x": number} for number, time in enumerate(times)]


def run(readings, order="", **options):
    return book(FLOWS, "interval, site", {"y": "x"}, order).run("toy.run", {"readings": readings}, **options)


def ends(result):
    return result["out"].sort("site", "y")["interval"].to_list()


@pytest.mark.parametrize("minutes", [5, 15, 60])
@pytest.mark.parametrize(
    ("header", "asked"), [("interval", "start"), ("Interval Start", None), ("interval (start)", "end")]
)
def test_a_start_becomes_its_end(minutes, header, asked):
    expected = stamps("2026-03-02", minutes, 4)
    result = run(rows([end - timedelta(minutes=minutes) for end in expected], header), stamps=asked)
    assert ends(result) == expected
    assert said(result, "start-stamps")


def test_lengths_that_change_inside_the_run():
    expected = stamps("2026-03-01", 60, 24) + stamps("2026-03-02", 5, 24)
    assert ends(run(rows([datetime(2026, 3, 1), *expected[:-1]]), stamps="start")) == expected


def test_files_that_stamp_different_ends():
    times = stamps("2026-03-02", 15, 4)
    sources = [rows([MIDNIGHT, *times[:-1]]), rows(times, "Interval End", "b")]
    assert ends(run(sources, stamps="start")) == times * 2


def test_each_member_has_its_own_length():
    tables = {
        "sites[site]": {"columns": {"minutes": {"unit": "min"}}},
        "flows[interval = step, site]": {"columns": {"x": {}}, "rows": "complete"},
    }
    rules = book(
        tables, "interval = step, site", {"y": "x"}, indexes="  step: {type: interval, lasts: minutes}\n"
    )
    flows = rows([MIDNIGHT, MIDNIGHT + timedelta(minutes=30)]) + rows([MIDNIGHT], site="b")
    sites = [{"site": "a", "minutes": 30}, {"site": "b", "minutes": 60}, {"site": "b", "minutes": 60}]
    result = rules.run("toy.run", {"flows": flows, "sites": sites}, stamps="start")
    assert ends(result) == [MIDNIGHT + timedelta(minutes=each) for each in (30, 60, 60)]
    assert said(result, "repeated-row")


def test_the_bounds_of_spans_never_shift():
    tables = {
        "flows[interval, site]": {"columns": {"x": {}}},
        "rates[site]": {"columns": {"rate": {}}, "spans": "times"},
    }
    one = MIDNIGHT + timedelta(hours=1)
    rates = [
        {"site": "a", "from": None, "until": one, "rate": 1},
        {"site": "a", "from": one, "until": None, "rate": 2},
    ]
    inputs = {"flows": rows([MIDNIGHT, one]), "rates": rates}
    result = book(tables, "interval, site", {"y": "rate"}).run("toy.run", inputs, stamps="start")
    assert result["out"]["y"].to_list() == [1, 2]


def test_a_layout_names_the_table_as_users_do_or_as_rules_do():
    for table in ("readings", "flows"):
        order = (
            f"layouts:\n  ours: {{table: {table}, columns: {{interval: When}}, stamps: start, zone: UTC}}\n"
        )
        result = run(rows([MIDNIGHT, MIDNIGHT + timedelta(hours=1)], "When"), order)
        assert ends(result) == stamps("2026-03-02 08:00", 60, 2)


@pytest.mark.parametrize("ours", ["readings.z", "flows.x", "x"])
def test_a_map_must_name_a_column_of_the_run(ours):
    with pytest.raises(batas.UsageError, match="--map names"):
        run(rows([MIDNIGHT]), headers={ours: "x"})


def test_a_wide_sheet_is_explained_and_refused_by_cell(tmp_path):
    text = "interval,s1,s2\n2026-03-02 00:05,1,2\n2026-03-02 00:10,3,4\n"
    result = run(saved(tmp_path / "t.csv", text))
    assert "line 3, column C" in str(result.explain("out.y", {"interval": "2026-03-02 00:10", "site": "s2"}))
    # Only the repeated cell is dropped, and not the rest of its line.
    assert (
        len(run(saved(tmp_path / "t.csv", text.replace("3,4", "3,") + "2026-03-02 00:10,3,4\n"))["out"]) == 4
    )
    found = refusal(lambda: run(saved(tmp_path / "t.csv", text + "2026-03-02 00:10,3,5\n")))
    assert [(place.line, place.letters) for place in found.places] == [(3, "C"), (4, "C")]


def log_run(log):
    tables = {**FLOWS, "stops[interval, site]": {"spans": "times", "rows": "extra", "columns": {"z": {}}}}
    flows = rows(stamps("2026-03-02", 5, 36))
    return book(tables, "interval, site", {"y": "x"}).run("toy.run", {"readings": flows, "stops": log})


def test_a_log_of_starts_that_may_be_coarser_than_the_run_is_refused():
    log = [{"Interval Start": f"2026-03-02 0{hour}:00", "site": "a", "z": 1} for hour in (0, 1)]
    with pytest.raises(batas.Error, match="fall every 60 min"):
        log_run(log)
    assert said(log_run([*log, {**log[0], "Interval Start": "2026-03-02 01:05"}]), "start-stamps")


def test_a_log_and_spans_cannot_mix(tmp_path):
    text = "interval,site,z,from,until\n2026-03-02 00:05,a,1,,\n,a,1,2026-03-02 01:00,2026-03-02 02:00\n"
    with pytest.raises(batas.Error, match="cannot mix"):
        log_run(saved(tmp_path / "stops.csv", text))
